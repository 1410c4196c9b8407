package sample

import (
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
)

// The expected figures are those of Jonglez (2022), in millions.
func TestJonglezInsurerFitsHisDescription(t *testing.T) {
	split, r, err := study.Canton{}.Split(t.Context(), Jonglez(), study.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	split.ALM.Funds[0].Rules.InvestmentExpenseBase = alm.AllAssets // the basis on which the surrenders were set to his duration
	v, err := study.Value(t.Context(), split, study.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	both := func(of func(ringfence.Fund) float64) float64 { return (of(r.Canton) + of(r.General)) / 1e6 }
	bonds := r.Targets.CantonBonds // a fair share has the pool's profile
	var yields float64             // his financial income has no dividend and no rent
	for _, l := range Jonglez().ALM.Funds[0].IndexLines {
		yields += l.IncomeYield
	}
	for name, c := range map[string]struct{ got, want, tolerance float64 }{
		"book value":          {both(func(f ringfence.Fund) float64 { return f.BookValue() }), 722, 1e-6},
		"market value":        {both(func(f ringfence.Fund) float64 { return f.MarketValue() }), 825.5, 1e-6},
		"policy reserves":     {both(func(f ringfence.Fund) float64 { return f.PolicyReserves }), 625, 1e-6},
		"capital":             {r.General.Capital / 1e6, 62.6, 1e-6},
		"retirement reserves": {r.Canton.PolicyReserves / 1e6, 80, 1e-6},
		"income yields":       {yields, 0, 0},
		"savings duration":    {v.Funds[0].MacaulayDuration.Value, 14.4, 0.05},
		"bond duration":       {bonds.Duration, 7.47, 0.01},
		"bond gain rate":      {bonds.GainRate, 0.134, 0.0005},
		"rating score":        {bonds.Score, 2.986, 0.01},
	} {
		if !(math.Abs(c.got-c.want) <= c.tolerance) {
			t.Errorf("%s = %.6g, want %v", name, c.got, c.want)
		}
	}
}
