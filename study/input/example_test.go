package input_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func Example() {
	folder, err := os.MkdirTemp("", "book")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	book, err := sample.Savings(10, 10)
	if err != nil {
		log.Fatal(err)
	}
	if err := input.Write(folder, book); err != nil {
		log.Fatal(err)
	}
	// A colleague types a rate of 2.5 where 2,5 % was meant.
	if err := os.WriteFile(filepath.Join(folder, "lapse.csv"), []byte("Seniority;Total;Partial\n0;1 %;2,5\n"), 0o600); err != nil {
		log.Fatal(err)
	}
	_, err = input.Read(context.Background(), folder)
	fmt.Println(err)
	// Output: lapse.csv, row 2, partial: got 2.5, want 0 to 1 (a decimal: 2.5% is 0.025)
}

func ExampleReadMortality() {
	tables, _, err := input.ReadMortality("../../alm/testdata/book/mortality.csv")
	if err != nil {
		log.Fatal(err)
	}
	rates, err := tables[0].DeathRates(1960, 65)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("q(65) = %.6f\n", rates[0])
	// Output: q(65) = 0.006972
}

func ExampleReadWorkbookFrom() {
	folder, err := os.MkdirTemp("", "book")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	book, err := sample.Savings(10, 10)
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(folder, "book.xlsx")
	if err := input.Write(path, book); err != nil {
		log.Fatal(err)
	}
	upload, err := os.Open(path) // in a service, the body of a request
	if err != nil {
		log.Fatal(err)
	}
	defer upload.Close()
	book, err = input.ReadWorkbookFrom(context.Background(), "upload.xlsx", upload)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(book.ALM.Funds[0].Savings), "model points from", book.Sources[0].Name)
	// Output: 10 model points from upload.xlsx
}
