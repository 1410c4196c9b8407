package input_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
)

// One fault, as a Go caller reads it and as the author of the files does.
func ExampleBookFile_Place() {
	ctx := context.Background()
	file, err := input.ReadBook(ctx, "../../testdata/v1/short", nil)
	if err != nil {
		log.Fatal(err)
	}
	file.Book.ICS.Representative = nil
	_, err = study.Close(ctx, file.Book, study.Settings{Regime: study.ICS2024()})
	fmt.Println(err)
	fmt.Println(file.Place(err))
	// Output:
	// field ICS.Representative: the ICS needs the corrected spreads of the currency's representative portfolio, if only one of 0
	// ics_spreads.csv: the ICS needs the corrected spreads of the currency's representative portfolio, if only one of 0
}

func ExampleCanWrite() {
	fmt.Println(input.CanWrite("book.xlsx", 1_000_000, 500) == nil, input.CanWrite("book", 1_000_000, 500) == nil)
	// Output: false true
}
