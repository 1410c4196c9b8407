package input_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study/input"
)

func ExampleReadCurve() {
	file, err := input.ReadCurve("testdata/examples/quotes.csv", "")
	if err != nil {
		log.Fatal(err)
	}
	file.Recipe.UFR, file.Recipe.LLP = 0.033, 20
	curves, err := file.Build(60)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f%% at 40 years\n", 100*curve.Spot(curves.Basic, 40))
	// Output: 3.375% at 40 years
}

func ExampleReadCharges() {
	file, err := input.ReadCharges("testdata/examples/charges.csv")
	if err != nil {
		log.Fatal(err)
	}
	requirement, err := scr.Current().Aggregate(scr.Figures{Charges: file.Charges})
	if err != nil {
		log.Fatal(file.Place(err)) // with the row at fault
	}
	fmt.Printf("%.1f\n", requirement.Total) // √(300² + 100² + 2 × 0.25 × 300 × 100)
	// Output: 339.1
}

func ExampleReadAgeShifts() {
	shifts, err := input.ReadAgeShifts("testdata/examples/shifts.csv")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", shifts)
	// Output: [{From:16 Years:-3} {From:60 Years:-1}]
}

func ExampleReadFS() {
	book, err := input.ReadFS(context.Background(), os.DirFS("../../testdata/v1/short")) // or an embed.FS, or a zip.Reader
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(book.ALM.Funds[0].Savings), "model points")
	// Output: 3 model points
}

// A file of scenarios takes from the book its curve, and what it does not say itself.
func ExampleReadScenarios() {
	ctx := context.Background()
	book, err := input.Read(ctx, "../../testdata/v1/short")
	if err != nil {
		log.Fatal(err)
	}
	options, err := input.ScenarioOptionsFor(ctx, book, nil)
	if err != nil {
		log.Fatal(err)
	}
	file, err := input.ReadScenarios(ctx, "../../testdata/v1/scenarios.csv", options)
	if err != nil {
		log.Fatal(err)
	}
	book.Sources = append(book.Sources, file.Sources...) // and file.Source goes into study.Settings.Imported
	fmt.Println(book.Sources[len(book.Sources)-1].Name)
	// Output: scenarios.csv
}

func ExampleTables() {
	for _, t := range input.Tables() {
		if !t.Optional {
			fmt.Println(t.Name)
		}
	}
	// Output:
	// bonds
	// index_lines
	// reinvestment
	// parameters
}
