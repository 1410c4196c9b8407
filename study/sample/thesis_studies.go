package sample

import (
	"fmt"

	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
)

// carrotStudies holds his plan of chapter 5, some of his single levers and his two packages, and his tests of the UFR.
func carrotStudies() study.Studies {
	plan := CarrotPlan()
	business := plan.NewBusiness
	business.Volume = 0
	s := study.Studies{NewBusiness: &business, FixedRules: true, Floor: 1}
	for _, year := range plan.Path {
		s.Plan = append(s.Plan, study.PlanYear{Equity: new(year.Equity), Property: new(year.Property), Inflation: new(year.Inflation),
			Volume: new(plan.NewBusiness.Volume), Payout: new(plan.Payout)})
	}
	standard := study.StandardPackage()
	for _, l := range standard.Levers {
		s.Levers = append(s.Levers, study.TriedLever{Lever: l})
	}
	s.Levers = append(s.Levers, study.TriedLever{Lever: study.Lever{Decision: study.PurchaseMaturity, By: -5}})
	for _, p := range []study.Package{standard, study.ExtremePackage()} {
		for _, l := range p.Levers {
			s.Levers = append(s.Levers, study.TriedLever{Package: p.Name, Lever: l})
		}
	}
	s.Sensitivities = []study.Sensitivity{
		{Name: "UFR -45 bp", UFR: -0.0045}, {Name: "UFR +45 bp", UFR: 0.0045},
		{Name: "Equity -30%", Equity: -0.3}, {Name: "Property -30%", Property: -0.3},
		{Name: "Swap rates -50 bp", Swaps: -0.005}, {Name: "Swap rates +50 bp", Swaps: 0.005},
	}
	return s
}

// chenStudies holds the savers and the PPBs of her tables 5.7 and 5.8. Her shifts of age and seniority are
// rounded, and the wealth of active savers is model-chosen.
func chenStudies() study.Studies {
	named := func(name string) study.Sensitivity { return study.Sensitivity{Name: name} }
	situations := []study.Situation{
		{Sensitivity: named("Passive savers"), Age: 3, Seniority: -2},
		{Sensitivity: named("Active savers"), Age: -3, Seniority: 2, Wealth: 2},
	}
	for _, percent := range []float64{0, 2, 4, 8} {
		situations = append(situations, study.Situation{Sensitivity: named(fmt.Sprintf("PPB of %v%%", percent)), PPB: new(percent / 100)})
	}
	return study.Studies{Situations: situations, TippingPoint: true}
}

// jonglezStudies holds his three splits, his two moves of rates, and his run with guarantees at 0.
func jonglezStudies() study.Studies {
	splits := []ringfence.Split{ringfence.FairShare, ringfence.Horizon, ringfence.Attractiveness}
	s := study.Studies{Canton: &study.CantonStudy{Splits: splits}}
	for _, move := range study.RatesDownAndUp() {
		s.Situations = append(s.Situations, study.Situation{Sensitivity: move})
	}
	s.Situations = append(s.Situations, study.Situation{Sensitivity: study.Sensitivity{Name: "Guarantees at 0%"}, NoGuarantees: true})
	return s
}
