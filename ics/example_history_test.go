package ics_test

import (
	"fmt"
	"log"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
)

// Ten years of flat monthly curves, whose level swings about 2%.
func ExampleEstimateNelsonSiegel() {
	var history []curve.Curve
	for month := range 120 {
		history = append(history, curve.Flat(0.02+0.01*math.Sin(float64(month)/3)))
	}
	model, err := ics.EstimateNelsonSiegel(history, 1.0/12, 0.4, 20)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("level: mean %.1f%%, volatility %.2f%%\n", 100*model.Mean[0], 100*model.Sigma[0][0])
	// Output: level: mean 2.2%, volatility 0.82%
}
