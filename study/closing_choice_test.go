package study_test

import (
	"slices"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// The expected choice is the exact one: shock one group, and see whether the whole best estimate rises.
func TestAnnuitantsTakeTheShockThatCostsMoney(t *testing.T) {
	book, err := sample.Mixed(150, 10)
	if err != nil {
		t.Fatal(err)
	}
	valuation, err := book.Curve.Curve()
	if err != nil {
		t.Fatal(err)
	}
	model, err := alm.New(book.ALM, valuation, esg.CertaintyEquivalent(book.Generator), alm.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	chosen := map[string][]int{}
	for _, s := range closing(t, book, study.Settings{CertaintyEquivalent: true}).SolvencyII.Shocks {
		for _, p := range s.Policies {
			chosen[s.Name] = append(chosen[s.Name], p.Groups...)
		}
	}
	for name, change := range map[string]float64{"mortality": 0.15, "longevity": -0.2} {
		shocks, groups := []risk.Shock{{}}, []int{}
		for i, g := range model.Insurer().Groups {
			if g.Block != "" {
				groups, shocks = append(groups, i), append(shocks, risk.Shock{Policies: []risk.PolicyChange{{Groups: []int{i}, Mortality: change}}})
			}
		}
		alone, err := model.Run(t.Context(), shocks)
		if err != nil || len(groups) < 10 {
			t.Fatalf("got %d annuitant groups and error %v", len(groups), err)
		}
		for i, g := range groups {
			rise := alone[i+1].BestEstimate.Value - alone[0].BestEstimate.Value
			if slices.Contains(chosen[name], g) != (rise > 0) {
				t.Errorf("%s: group %d moves the best estimate by %v, and is chosen: %v", name, g, rise, rise <= 0)
			}
		}
	}
}
