package grid_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/grid"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// Every example that opens it needs a database.
var address = os.Getenv("SOLVENCY_DATABASE")

// A closing on the workers. It waits until one runs.
func ExampleOpen() {
	ctx := context.Background()
	book, err := sample.Savings(sample.Points, sample.Bonds)
	if err != nil {
		log.Fatal(err)
	}
	g, err := grid.Open(ctx, address, grid.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	closing, err := study.Close(ctx, book, study.Settings{Valuer: g.Valuer})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(closing)
}

// Any study that runs closings can use the workers.
func ExampleGrid_Valuer() {
	ctx := context.Background()
	g, err := grid.Open(ctx, address, grid.Settings{JobTimeout: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	fmt.Println(study.CompareRegimes(ctx, sample.Carrot(), study.Settings{Valuer: g.Valuer}))
}

// Law belongs in a package that both the caller and the worker import.
var Law = grid.LapseLaw{Name: "linear/1", Law: alm.LapseFunc(linear)}

func linear(_, _, gap, _, _ float64) float64 { return min(max(-2*gap, 0), 0.3) }

// A worker that knows a law of the insurer's own.
func ExampleGrid_Work() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	g, err := grid.Open(ctx, address, grid.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	err = g.Work(ctx, grid.Worker{LapseLaws: []grid.LapseLaw{Law}}) // in the worker
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleGrid_Clean() {
	ctx := context.Background()
	g, err := grid.Open(ctx, address, grid.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	fmt.Println(g.Clean(ctx, 24*time.Hour))
}

func ExampleGrid_Cancel() {
	ctx := context.Background()
	g, err := grid.Open(ctx, address, grid.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	fmt.Println(g.Cancel(ctx))
}

// A named law is a law like any other, in-process too.
func ExampleLapseLaw() {
	book := sample.Carrot()
	book.ALM.LapseLaw = Law // in the caller
	rates := make([]float64, 1)
	err := book.ALM.LapseLaw.Rates(rates, 60, 10, []float64{-0.02}, []float64{0.03}, []float64{50_000})
	fmt.Println(rates, err)
	// Output: [0.04] <nil>
}

// A worker takes the same value in [grid.Worker.ExpectedRates].
func ExampleExpectedRate() {
	book := sample.Carrot()
	book.ALM.ExpectedRate = grid.ExpectedRate{Name: "ten-year/1", Law: alm.ExpectedFunc(func(p alm.Past) float64 { return p.ZeroRate(p.Now(), 10) })}
	_, err := study.Value(context.Background(), book, study.Settings{CertaintyEquivalent: true})
	fmt.Println(err)
	// Output: <nil>
}

// A worker takes the same value in [grid.Worker.Management].
func ExampleManagement() {
	board := grid.Management{Name: "board-2026", TargetRule: alm.TargetFunc(func(p alm.Position) float64 { return p.ZeroRate(10) })}
	var fund alm.Fund
	fund.Management = board.Rules()
	fmt.Println(fund.Management.Target != nil, fund.Management.Allocation != nil)
	// Output: true false
}
