package lapse_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/lapse"
	"github.com/solvency/solvency/study/sample"
)

func ExampleCalibrate() {
	book, err := sample.Thesis("chen-2022", 10)
	if err != nil {
		log.Fatal(err)
	}
	book.ALM.LapseLaw = fuzzy.Chen{MedianWealth: 300_000}
	settings := study.Settings{CertaintyEquivalent: true} // for a quick example; calibrate on scenarios
	c, err := lapse.Calibrate(context.Background(), settings, alm.MeanCorridor(), lapse.ChenKnots(), book)
	if err != nil {
		log.Fatal(err)
	}
	a := c.Books[0]
	fmt.Printf("over the corridor's best estimate: %.3f, then %.3f\n", a.Before.Value/a.Target.Value, a.After.Value/a.Target.Value)
	if book.ALM.LapseLaw, err = c.Apply(book.ALM.LapseLaw); err != nil {
		log.Fatal(err)
	}
	// Output:
	// over the corridor's best estimate: 0.987, then 1.000
}

func ExampleCompareOperators() {
	book, err := sample.Thesis("chen-2022", 10)
	if err != nil {
		log.Fatal(err)
	}
	saver := lapse.Saver{Age: 58, Seniority: 12, Rate10: 0.022, Savings: 300_000}
	o, err := lapse.CompareOperators(context.Background(), book, study.Settings{CertaintyEquivalent: true}, saver)
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range o.Choices {
		fmt.Printf("%s: %+.1f million\n", c.Name, c.Gap.Value/1e6)
	}
	// Output:
	// Mamdani, centroid: +0.0 million
	// Larsen, centroid: -4.3 million
	// Mamdani, mean of maxima: -7.7 million
	// Larsen, mean of maxima: -12.9 million
}
