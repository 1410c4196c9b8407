package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func ExampleCompareRegimes() {
	book, err := sample.Savings(20, 100)
	if err != nil {
		log.Fatal(err)
	}
	c, err := study.CompareRegimes(context.Background(), book, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range c.Variants {
		fmt.Printf("%s: %+.0f points\n", v.Name, 100*v.Gap.Ratio.Value)
	}
	// Output:
	// Solvency II, 2027 review: -3 points
	// ICS 2024: +77 points
}
