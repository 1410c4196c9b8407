package study_test

import (
	"math"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// Claims paid in four years, with a bond of that term for the net part and a treaty for
// the rest, bear next to no interest risk: the two sides move together.
func TestMatchedNonLifeBearsNoInterestRisk(t *testing.T) {
	book, certain := savings(t, 5, 5), study.Settings{CertaintyEquivalent: true}
	base := closing(t, book, certain)
	valuation := must(book.Curve.Curve())(t)
	book.OtherAssets = []risk.Holding{
		{Class: risk.Debt, Value: 100e6, Duration: 4, Security: risk.Security{Kind: risk.Government}},
		{Class: risk.Reinsurance, Value: 50e6, Duration: 4, Security: risk.Security{Rating: risk.AA}},
	}
	book.SCR.NonLife = []scr.Business{{Segment: risk.Fire, BestEstimate: 100e6, Ceded: 50e6, Regions: []scr.RegionVolumes{{Claims: 100e6}}}}
	for year := range 4 {
		book.SCR.NonLifeRunOff = append(book.SCR.NonLifeRunOff, 100e6/valuation.Discount(float64(year)))
	}
	c := closing(t, book, certain)
	for _, item := range []string{"interest_up", "interest_down"} {
		assets := explained(t, &c.Explain, "requirement", item, "asset_fall") - explained(t, &base.Explain, "requirement", item, "asset_fall")
		claims := explained(t, &c.Explain, "requirement", item, "nonlife_rise")
		// A modified duration of 4 is a term of 4·(1 + rate): the gap is of the order of the rate.
		if math.Abs(assets) < 1e6 || math.Abs(assets+claims) > 0.05*math.Abs(assets) {
			t.Errorf("%s: the assets fall by %.0f and the claims rise by %.0f, want them to offset", item, assets, claims)
		}
	}
}
