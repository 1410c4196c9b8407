package study_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

var (
	certainty = study.Settings{CertaintyEquivalent: true}
	fewest    = study.Settings{Sampling: esg.Sampling{Scenarios: 32, Batches: 2}}
)

// baseBook returns a synthetic book of two model points, with no VA.
func baseBook(t testing.TB) study.Book { return must(input.Read(t.Context(), "testdata/base"))(t) }

// otherWarnings leaves out two that are true of the samples: on mass lapse, since their bonds are
// below book value, and on debt in dollars with no curve, which weighs much among a few bonds.
func otherWarnings(warnings []string) []string {
	return slices.DeleteFunc(slices.Clone(warnings), func(w string) bool {
		return strings.Contains(w, "mass lapse is over half") || strings.Contains(w, "with no curve of its own")
	})
}

// The reference undertaking applies no VA: EIOPA's guideline 2 on long-term guarantee measures, and Q&A 2350.
// So the margin to expect is that of the same book with none.
func TestRiskMarginIgnoresTheVA(t *testing.T) {
	method := func(m scr.Margin) study.Book {
		b := baseBook(t)
		b.SCR.Margin = m
		return b
	}
	reinsured := must(sample.Mixed(5, 10))(t)
	reinsured.SCR.UnitLinkedExpenses, reinsured.SCR.Margin.Method = nil, scr.ByDrivers
	reinsured.ALM.Funds[0].TermDeath[0].Reinsurer = risk.Security{Issuer: "Another", Rating: risk.BB}
	reinsured.OtherAssets = []risk.Holding{{ID: "stated", Class: risk.Reinsurance, Value: 1e6, Duration: 3, Security: risk.Security{Rating: risk.A}}}
	fitted := baseBook(t)
	fitted.Calibration.Swaptions = []esg.SwaptionQuote{{Expiry: 5, Tenor: 5, Volatility: 0.008}, {Expiry: 10, Tenor: 10, Volatility: 0.006}}
	imported := study.Settings{Imported: must(study.PrepareScenarios(t.Context(), baseBook(t), fewest))(t).Source}
	matched := fewest
	matched.MatchMoments = true

	for name, c := range map[string]struct {
		book     study.Book
		settings study.Settings
	}{
		"method 1":        {method(scr.Margin{Method: scr.ByDrivers}), fewest},
		"method 2":        {baseBook(t), certainty},
		"method 3":        {method(scr.Margin{Method: scr.ByDuration}), certainty},
		"method 4":        {method(scr.Margin{Method: scr.ByPercentage, Percentage: 0.01}), certainty},
		"2027":            {baseBook(t), under2027(fewest)},
		"reinsured":       {reinsured, certainty},
		"fitted":          {fitted, fewest},
		"imported":        {baseBook(t), imported},
		"matched moments": {baseBook(t), matched},
	} {
		t.Run(name, func(t *testing.T) {
			c.book.Curve.VA = 0
			want := closing(t, c.book, c.settings)
			for _, c.book.Curve.VA = range []float64{0.0014, 0.005} {
				got := closing(t, c.book, c.settings)
				what := fmt.Sprint("with a VA of ", c.book.Curve.VA)
				within(t, "margin "+what, got.RiskMargin.Value, want.RiskMargin.Value, 1e-9*want.RiskMargin.Value)
				within(t, "its error "+what, got.RiskMargin.StdErr, want.RiskMargin.StdErr, 1e-9*want.RiskMargin.Value)
				if got.BestEstimate.Value == want.BestEstimate.Value {
					t.Errorf("the best estimate does not move %s", what)
				}
			}
		})
	}
}

// Guarantees and surrenders vary, so that each lapse scenario is retained in turn, and not always the same on both curves.
func TestRiskMarginIgnoresTheVAWhicheverLapseIsRetained(t *testing.T) {
	base := baseBook(t)
	base.ALM.Horizon = 20
	reference.Check(t, func(r *rapid.T) {
		b := base.Clone()
		f := &b.ALM.Funds[0]
		for i := range f.Savings {
			f.Savings[i].Guarantee = 0.001 * float64(rapid.IntRange(0, 40).Draw(r, "guarantee"))
		}
		b.ALM.Lapses[0].Total = 0.01 * float64(rapid.IntRange(0, 30).Draw(r, "surrenders"))
		want := closing(t, b, certainty).RiskMargin.Value
		b.Curve.VA = 0.0001 * float64(rapid.IntRange(-20, 100).Draw(r, "va"))
		if got := closing(t, b, certainty).RiskMargin.Value; math.Abs(got-want) > 1e-9*want {
			r.Fatalf("got a margin of %v, and %v with no VA", got, want)
		}
	})
}

func TestRiskMarginRunsOnlyWhatItNeeds(t *testing.T) {
	for _, va := range []float64{0, 0.0014} {
		b, s := baseBook(t), certainty
		var again []string
		s.Valuer = func(p study.Projection) (risk.Valuer, error) {
			return risk.ValuerFunc(func(ctx context.Context, shock risk.Shock) (risk.Balance, error) {
				if shock.ValuationCurves != nil {
					again = append(again, shock.Name)
				}
				balances, err := p.Model.Value(ctx, []risk.Shock{shock})
				return balances[0], err
			}), nil
		}
		b.Curve.VA = va
		got := closing(t, b, s).RiskMargin.Value
		within(t, "margin", got, closing(t, baseBook(t), certainty).RiskMargin.Value, 1e-9)
		needed := []string{"central", "mortality", "longevity", "lapse_mass", "expense", "life_catastrophe"}
		if (va == 0) != (len(again) == 0) || slices.ContainsFunc(again, func(name string) bool { return !slices.Contains(needed, name) }) {
			t.Errorf("with a VA of %v, got the runs %q on the basic curve", va, again)
		}
	}
}

func TestValuerThatIgnoresTheBasicCurveIsTold(t *testing.T) {
	b, s := baseBook(t), certainty
	s.Valuer = func(p study.Projection) (risk.Valuer, error) {
		return risk.ValuerFunc(func(ctx context.Context, shock risk.Shock) (risk.Balance, error) {
			shock.ValuationCurves = nil
			balances, err := p.Model.Value(ctx, []risk.Shock{shock})
			return balances[0], err
		}), nil
	}
	b.Curve.VA = 0.0014
	if c := closing(t, b, s); !warns(c.Basis, "Shock.ValuationCurves") {
		t.Errorf("got the warnings %q", c.Warnings)
	}
}

func TestMassLapseInTheRiskMargin(t *testing.T) {
	for _, c := range []struct {
		name   string
		price  float64 // of the bonds, for a book value of 1
		margin scr.Margin
		shock  float64
		warned bool
	}{
		{"bonds at a loss", 0.9, scr.Margin{}, 0.4, true},
		{"method 1", 0.9, scr.Margin{Method: scr.ByDrivers}, 0.4, true},
		{"method 3", 0.9, scr.Margin{Method: scr.ByDuration}, 0.4, true},
		{"method 4", 0.9, scr.Margin{Method: scr.ByPercentage, Percentage: 0.01}, 0.4, false},
		{"bonds at a gain", 1.01, scr.Margin{}, 0.4, false},
		{"another lapse scenario", 0.9, scr.Margin{}, 0.001, false},
	} {
		b, s, regime := baseBook(t), certainty, study.SolvencyII{Rules: scr.Current()}
		for i := range b.ALM.Funds[0].Bonds {
			bond := &b.ALM.Funds[0].Bonds[i]
			bond.Market = c.price * bond.Book
		}
		b.SCR.Margin, regime.Rules.Life.MassLapse = c.margin, c.shock
		s.Regime = regime
		got := closing(t, b, s).Basis
		if (warns(got, "mass lapse") && warns(got, "risk margin")) != c.warned {
			t.Errorf("%s: got the warnings %q", c.name, got.Warnings)
		}
	}
}

// Mass lapse is made the only lapse scenario, so that its size alone decides.
func TestMassLapseWarnsFromHalfTheReferenceSCR(t *testing.T) {
	var sides [2]bool
	for _, shock := range []float64{0.01, 0.02, 0.03, 0.04, 0.06} {
		s, regime := certainty, study.SolvencyII{Rules: scr.Current()}
		life := &regime.Rules.Life
		life.MassLapse, life.LapseUp, life.LapseDown = shock, 0, 0
		s.Regime = regime
		c := closing(t, baseBook(t), s)
		undertaking, _ := c.Explain.Find("reference_scr")
		charge, _ := undertaking.Find("lapse_mass")
		over := charge.Value > undertaking.Value/2
		if warns(c.Basis, "mass lapse") != over {
			t.Errorf("a charge of %v in an SCR of %v: got the warnings %q", charge.Value, undertaking.Value, c.Warnings)
		}
		sides[0], sides[1] = sides[0] || !over, sides[1] || over
	}
	if sides != [2]bool{true, true} {
		t.Errorf("the cases do not lie on both sides of the limit: %v", sides)
	}
}

// The figures are those of the first release with no VA and retail policies. It counted the expenses of all
// assets, and its shock spared commissions.
func TestFiguresOfTheBaseBook(t *testing.T) {
	b, s := baseBook(t), certainty
	f := &b.ALM.Funds[0]
	f.Rules.InvestmentExpenseBase = alm.AllAssets
	f.Savings[0].NonRetail, f.Savings[1].NonRetail = true, true
	s.Valuer = func(p study.Projection) (risk.Valuer, error) {
		return risk.ValuerFunc(func(ctx context.Context, shock risk.Shock) (risk.Balance, error) {
			shock.Policies = slices.Clone(shock.Policies)
			for i := range shock.Policies {
				shock.Policies[i].Commission = 0
			}
			balances, err := p.Model.Value(ctx, []risk.Shock{shock})
			return balances[0], err
		}), nil
	}
	mass, _ := closing(t, b, s).Explain.Find("lapse_mass")
	within(t, "mass lapse", mass.Value, 79.7, 0.05)
	for _, b.Curve.VA = range []float64{0, 0.0014, 0.005} {
		within(t, "margin", closing(t, b, s).RiskMargin.Value, 15.70, 0.005)
		within(t, "margin from 2027", closing(t, b, under2027(s)).RiskMargin.Value, 9.47, 0.005)
	}
}
