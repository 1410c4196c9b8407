package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// Who pays for a canton?
func ExampleRingFencing() {
	x := study.RingFencing{Conversion: new(study.ConvertToPER(0.6)), Splits: []ringfence.Split{ringfence.Attractiveness}}
	cantons, err := x.Run(context.Background(), sample.Jonglez(), study.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	split := cantons.Cases[0].Splits[0]
	for _, f := range split.Funds {
		fmt.Printf("policies of fund %s: %+.0f million\n", f.Name, f.BestEstimate.Gap.Value/1e6)
	}
	fmt.Printf("shareholders: %+.0f million\n", split.Treatments[0].Gap.PVFP.Value/1e6)
	// Output:
	// policies of fund general: +2 million
	// policies of fund canton: -1 million
	// shareholders: -1 million
}

// The split book is like any other: input.Write saves it, and Close runs it.
func ExampleCanton_Split() {
	canton := study.Canton{Name: "PER", Options: ringfence.Options{Split: ringfence.Horizon}}
	book, division, err := canton.Split(context.Background(), sample.Jonglez(), study.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range book.ALM.Funds {
		fmt.Printf("%s: %.0f million\n", f.Name, f.BookValue()/1e6)
	}
	fmt.Printf("key %.0f%%, bonds within tolerance: %v\n", 100*division.Targets.Key, division.Fit.Distance < 1)
	// Output:
	// general: 638 million
	// PER: 84 million
	// key 13%, bonds within tolerance: true
}

func ExampleConvertToPER() {
	book, err := study.ConvertToPER(0.6, "Madelin").Apply(context.Background(), sample.Jonglez(), study.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range book.ALM.Funds[0].Retirement {
		fmt.Println(p.ID, p.AnnuityShare, p.Annuity.TechnicalRate)
	}
	// Output:
	// article 83 1 0.0125
	// Madelin 0.6 0
}
