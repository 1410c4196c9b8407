package grid_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/grid"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// This example needs a database and a worker.
func Example() {
	ctx := context.Background()
	g, err := grid.Open(ctx, os.Getenv("SOLVENCY_DATABASE"), grid.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	book, err := sample.Savings(sample.Points, sample.Bonds)
	if err != nil {
		log.Fatal(err)
	}
	closing, err := study.Close(ctx, book, study.Settings{Valuer: g.Valuer})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(closing)
}

// law belongs in a package that both the caller and the worker import.
var law = grid.LapseLaw{Name: "linear/1", Law: alm.LapseFunc(func(_, _, gap, _, _ float64) float64 {
	return min(max(-2*gap, 0), 0.3)
})}

// A worker that knows a law of the insurer's own.
func ExampleGrid_Work() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	g, err := grid.Open(ctx, os.Getenv("SOLVENCY_DATABASE"), grid.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	if err := g.Work(ctx, grid.Worker{LapseLaws: []grid.LapseLaw{law}}); err != nil {
		log.Fatal(err)
	}
}

// A named law is a law like any other, in-process too.
func ExampleLapseLaw() {
	book := alm.Book{LapseLaw: law}
	rates := make([]float64, 1)
	err := book.LapseLaw.Rates(rates, 60, 10, []float64{-0.02}, []float64{0.03}, []float64{50_000})
	fmt.Println(rates, err)
	// Output: [0.04] <nil>
}
