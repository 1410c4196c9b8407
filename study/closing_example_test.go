package study_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"sync/atomic"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// What is the volatility adjustment worth? Two closings share their random numbers.
func ExampleClose() {
	book, err := sample.Savings(30, 100)
	if err != nil {
		log.Fatal(err)
	}
	with, err := study.Close(context.Background(), book, study.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	other := book.Clone()
	other.Curve.VA = 0
	without, err := study.Close(context.Background(), other, study.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	gap := with.Ratio.Sub(without.Ratio)
	fmt.Printf("ratio %.0f%%, of which %.0f points from the VA\n", 100*with.Ratio.Value, 100*gap.Value)
	// Output:
	// ratio 201%, of which 3 points from the VA
}

func ExampleClose_precision() {
	book, err := sample.Savings(10, 20)
	if err != nil {
		log.Fatal(err)
	}
	c, err := study.Close(context.Background(), book, study.Settings{Precision: 0.01}) // one point of ratio
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Ratio.StdErr <= 0.01)
	// Output: true
}

// In how many scenarios is the PPB empty after ten years?
func ExamplePrepareCentral() {
	book, err := sample.Savings(10, 20)
	if err != nil {
		log.Fatal(err)
	}
	central, err := study.PrepareCentral(context.Background(), book, study.Settings{Sampling: esg.Sampling{Scenarios: 64}})
	if err != nil {
		log.Fatal(err)
	}
	var empty atomic.Int64
	_, err = central.Follow(context.Background(), func(fund, scenario, year int, y *alm.Year) {
		if year == 10 && slices.Max(y.PPB) == 0 {
			empty.Add(1)
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(empty.Load(), "of", central.Scenarios)
	// Output: 15 of 64
}

func ExampleValue() {
	book, err := sample.Savings(30, 100)
	if err != nil {
		log.Fatal(err)
	}
	v, err := study.Value(context.Background(), book, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("best estimate %.0f million, effective duration %.1f\n", v.BestEstimate.Value/1e6, v.LiabilityDuration.Value)
	// Output:
	// best estimate 8480 million, effective duration 4.1
}

func ExampleParseRegime() {
	fmt.Println(study.RegimeNames())
	_, err := study.ParseRegime("basel")
	fmt.Println(err)
	// Output:
	// [ics ics-2019 sii sii-2027]
	// unknown regime "basel": want ics, ics-2019, sii, sii-2027
}
