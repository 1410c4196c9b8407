package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// What does transferability cost after the rise in rates of 2022?
func ExampleTransferability() {
	book, err := sample.Chen(2022, 20)
	if err != nil {
		log.Fatal(err)
	}
	chen := study.Transferability{Situations: []study.Sensitivity{study.Profile("Active savers", -3, 2, 2), study.PPBLevel(0)}}
	transfers, err := chen.Run(context.Background(), book, study.Settings{Sampling: esg.Sampling{Scenarios: 128}})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range transfers.Cases {
		fmt.Printf("%s: best estimate %+.0f million\n", c.Name, c.Gap.BestEstimate.Value/1e6)
	}
	// Output:
	// The book: best estimate +21 million
	// Active savers: best estimate +28 million
	// PPB of 0%: best estimate +28 million
}

func ExampleTransferability_TippingPoint() {
	for _, year := range []int{2020, 2022} {
		book, err := sample.Chen(year, 10)
		if err != nil {
			log.Fatal(err)
		}
		p, err := study.Transferability{}.TippingPoint(context.Background(), book, study.Settings{CertaintyEquivalent: true})
		if err != nil {
			log.Fatal(err)
		}
		if p.Found {
			fmt.Printf("%d: surrenders times %.0f\n", year, p.Size.Value)
		} else {
			fmt.Printf("%d: none\n", year)
		}
	}
	// Output:
	// 2020: none
	// 2022: surrenders times 21
}

// Any book can be valued under her laws.
func ExampleChenLaws() {
	book, err := sample.Savings(30, 100)
	if err != nil {
		log.Fatal(err)
	}
	if _, book.ALM.LapseLaw, err = study.ChenLaws(&book.ALM); err != nil {
		log.Fatal(err)
	}
	v, err := study.Value(context.Background(), book, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("best estimate %.1f billion\n", v.BestEstimate.Value/1e9)
	// Output: best estimate 8.5 billion
}
