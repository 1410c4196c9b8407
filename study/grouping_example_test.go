package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func ExampleGroup() {
	book, err := sample.Savings(5000, 50)
	if err != nil {
		log.Fatal(err)
	}
	g, err := study.Group(context.Background(), book, study.Settings{CertaintyEquivalent: true}, alm.Grouping{Ages: []float64{50, 60, 70, 80}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d model points, error %.2f%%\n", g.ModelPoints, 100*g.Error.Value)
	// Output: 924 model points, error -0.01%
}
