package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func ExampleValueBySupport() {
	v, err := study.ValueBySupport(context.Background(), sample.Carrot(), study.Settings{CertaintyEquivalent: true})
	if err != nil {
		log.Fatal(err)
	}
	p := v.ModelPoints[0]
	fmt.Printf("%s: %.1f in euros, %.1f in units\n", p.ID, p.Euro.Value, p.Units.Value)
	// Output:
	// MP1: 27.4 in euros, 7.3 in units
}

func ExampleExtrapolationGaps() {
	months := []study.Month{{Name: "December 2020", Curve: sample.Carrot().Curve}}
	gaps, err := study.ExtrapolationGaps(months, curve.EIOPA2020Alpha)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.2f point at %d years\n", gaps[0].Month, 100*gaps[0].Peak, gaps[0].PeakAt)
	// Output: December 2020: 0.37 point at 40 years
}

// The canton releases its PPB faster than the pool did. The second case has no guarantee above 0%.
func ExampleNoGuarantees() {
	book, err := sample.Thesis("jonglez", 0)
	if err != nil {
		log.Fatal(err)
	}
	own := book.ALM.Funds[0].Rules
	own.PPBRelease, own.PPBDeadline = 0.75, 15
	cantons, err := study.RingFencing{
		Canton:     study.Canton{Rules: &own, Options: ringfence.Options{Allocator: ringfence.Search{Rounds: 50}}},
		Situations: []study.Sensitivity{study.NoGuarantees()},
	}.Run(context.Background(), book, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range cantons.Cases {
		fmt.Printf("%s: the plans get %+.1f point in year 1\n", c.Name, 100*c.Splits[0].Funds[1].Served[0].Gap.Value)
	}
	// Output:
	// The book: the plans get +1.1 point in year 1
	// Guarantees at 0%: the plans get +1.2 point in year 1
}
