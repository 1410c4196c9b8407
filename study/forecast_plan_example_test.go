package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func ExamplePlan_SteadyVolumes() {
	plan := sample.CarrotPlan()
	plan.Years = 3
	volumes, err := plan.SteadyVolumes(context.Background(), sample.Carrot(), study.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	plan.NewBusiness.Volume, plan.NewBusiness.Volumes = 0, volumes
	fmt.Printf("%.3f %v\n", volumes, plan.Validate(sample.Carrot()))
	// Output:
	// [0.048 0.053 0.047] <nil>
}

func ExampleFollowLevers() {
	plan := sample.CarrotPlan()
	plan.Years = 2
	lessEquity := study.Package{Levers: []study.Lever{{Decision: study.EquityWeight, By: -0.04}}}
	ranking, err := study.FollowLevers(context.Background(), sample.Carrot(), study.Settings{CertaintyEquivalent: true},
		plan, []study.Package{lessEquity})
	if err != nil {
		log.Fatal(err)
	}
	for _, path := range ranking.Paths {
		last := path.Years[2]
		fmt.Printf("%s: PPB %.1f, unrealised gains %.1f\n", path.Package, last.PPB, last.UnrealisedGains)
	}
	// Output:
	// No lever: PPB 5.4, unrealised gains 12.7
	// equity weight -4%: PPB 5.6, unrealised gains 12.1
}

func ExampleClosing_Modules() {
	closing, err := study.Close(context.Background(), sample.Carrot(), study.Settings{CertaintyEquivalent: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range closing.Modules()[0].Parts[:4] {
		fmt.Printf("%s: %.1f gross, %.1f net\n", m.Label, m.Gross.Value, m.Net.Value)
	}
	// Output:
	// Interest rate: 0.1 gross, 0.0 net
	// Equity: 3.7 gross, 1.5 net
	// Property: 0.6 gross, 0.2 net
	// Spread: 5.3 gross, 2.5 net
}

func ExampleBook_Curves() {
	curves, err := sample.Carrot().Curves(context.Background(), study.Settings{Regime: study.SolvencyII2027()})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("10 years: %.2f%%, and %.2f%% after the fall\n", 100*curve.Spot(curves.Basic, 10), 100*curve.Spot(curves.Down, 10))
	// Output:
	// 10 years: -0.37%, and -0.83% after the fall
}
