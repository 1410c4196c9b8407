package alm_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func usualRules() alm.Management {
	return alm.Management{
		Target:     alm.TargetFunc(alm.Position.UsualTarget),
		Levers:     alm.LeverFunc(alm.Position.UsualLevers),
		Allocation: alm.AllocationFunc(alm.Position.UsualWeights),
	}
}

func TestTheUsualRulesChangeNoBit(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c, scenarios := d.book(), d.curve(), d.scenarios()
		for i := range book.Funds {
			book.Funds[i].Management = alm.Management{}
		}
		m := newModel(t, book, c, scenarios)
		shock := d.shock(m, c)
		want := run(t, m, shock)
		book.Funds = slices.Clone(book.Funds)
		for i := range book.Funds {
			book.Funds[i].Management = usualRules()
		}
		if path, differ := deep.Diff(run(t, newModel(t, book, c, scenarios), shock), want); differ {
			t.Errorf("the valuation differs at %s", path)
		}
	})
}

// At rates of 2%, cash of 90 and equity of 20 that cost 10 back savings of 100 and a PPB of 0.4. The
// cash earns 1.8, of which policyholders get 85%, or 1.53. The target of 2% lacks 0.47.
func TestLeversInAnyOrder(t *testing.T) {
	const ppb, gains, margin = alm.DrawPPB, alm.RealiseGains, alm.GiveUpMargin
	for _, want := range []struct {
		order              [3]alm.Lever
		draw, gain, margin float64
	}{
		{[3]alm.Lever{}, 0.4, 0.07 / 0.85, 0},
		{[3]alm.Lever{ppb, margin, gains}, 0.4, 0, 0.07},
		{[3]alm.Lever{margin, ppb, gains}, 0.2, 0, 0.27},
		{[3]alm.Lever{margin, gains, ppb}, 0, 0.2 / 0.85, 0.27},
		{[3]alm.Lever{gains, margin, ppb}, 0, 0.47 / 0.85, 0},
	} {
		c := worked(0)
		c.book.Horizon, c.curve, c.TargetRate, c.Rules.FinancialShare = 1, curve.Flat(0.02), new(0.02), 0.85
		c.Cash, c.PPB, c.IndexLines = 90, []float64{0.4}, []alm.IndexLine{{Class: alm.Equity, Cost: 10, Market: 20}}
		c.Management.Levers = alm.LeverFunc(func(alm.Position) alm.Levers {
			return alm.Levers{PPBLimit: 1, GainLimit: 1, MarginLimit: 1, Order: want.order}
		})
		y, what := c.years(t)[0], fmt.Sprint(want.order, ": ")
		near(t, what+"PPB drawn", y.PPBDraw, want.draw, 1e-12)
		near(t, what+"gains", y.GainsForTarget, want.gain, 1e-12)
		near(t, what+"margin", y.MarginGiven, want.margin, 1e-12)
		near(t, what+"rate served", y.Points[0].ServedRate, 0.02, 1e-14)
	}
}

// What a rule sees in year 3 is what the trace shows of the close of year 2, and of year 3.
func TestPositionIsTheFundsOwn(t *testing.T) {
	book, c := referenceCase(t)
	var seen map[string]float64
	book.Funds[0].Management.Target = alm.TargetFunc(func(p alm.Position) float64 {
		if p.Year() == 3 {
			seen = map[string]float64{"reserves": p.Reserves(), "units": p.Units(), "PPB": p.PPB(), "yield": p.BookYield(),
				"rate": p.ZeroRate(30), "equity": p.IndexReturn(esg.Equity), "result": p.LastYear().NetResult,
				"bond gains": p.BondGains(), "gains": p.MarketValue() - p.BookValue() - p.UnrealisedGains(), "weight": p.Weights().Equity,
				"expected": p.ExpectedRate(), "reserve": p.CapitalisationReserve()}
		}
		return 0.01 * float64(p.Year())
	})
	years := trace(t, newModel(t, book, c, forward()), risk.Shock{}, 0)[0].Years
	last, y := years[1], years[2]
	for name, want := range map[string]float64{"reserves": last.Euro, "units": last.Units, "PPB": sum(last.PPB),
		"yield": y.RecurringIncome / (last.Cash + last.BondBook + last.IndexBook), "rate": math.Pow(c.Discount(3)/c.Discount(33), 1.0/30) - 1,
		"equity": c.Discount(2)/c.Discount(3) - 1, "result": last.NetResult, "bond gains": y.BondMarket - y.BondBook,
		"gains": y.BondMarket - y.BondBook, "weight": 0.1, "expected": y.ExpectedRate, "reserve": y.CapitalisationReserve} {
		near(t, name, seen[name], want, 1e-10)
	}
	near(t, "target", y.TargetRate, 0.03, 1e-16)
}

func TestFaultyRulesNameTheFundYearAndScenario(t *testing.T) {
	book, c := referenceCase(t)
	scenarios := generator(esg.Sampling{Scenarios: 40, Batches: 2})
	marked := trace(t, newModel(t, book, c, scenarios), risk.Shock{}, 37)[0].Years[3].ExpectedRate
	target := func(bad func(alm.Position) float64) alm.Management {
		return alm.Management{Target: alm.TargetFunc(func(p alm.Position) float64 {
			if p.ExpectedRate() == marked {
				return bad(p)
			}
			return p.UsualTarget()
		})}
	}
	weights := func(bad alm.Weights) alm.Management {
		return alm.Management{Allocation: alm.AllocationFunc(func(p alm.Position) alm.Weights {
			if p.ExpectedRate() == marked {
				return bad
			}
			return alm.Weights{}
		})}
	}
	levers := func(bad alm.Levers) alm.Management {
		return alm.Management{Levers: alm.LeverFunc(func(p alm.Position) alm.Levers {
			if p.ExpectedRate() == marked {
				return bad
			}
			return alm.Levers{}
		})}
	}
	book.Funds[0].IndexLines, book.Funds[0].Rules.Allocation = book.Funds[0].IndexLines[:3], nil // no bond fund
	for want, m := range map[string]alm.Management{
		"target rule returned NaN":           target(func(alm.Position) float64 { return math.NaN() }),
		"target rule returned 2.5":           target(func(alm.Position) float64 { return 2.5 }),
		"target rule panicked: no":           target(func(alm.Position) float64 { panic("no") }),
		"panicked: runtime error: index":     target(func(p alm.Position) float64 { return []float64{}[p.Year()] }),
		"rate at 31 years, want 1 to 30":     target(func(p alm.Position) float64 { _ = p.ZeroRate(31); return 0 }),
		`asked for the index "gold"`:         target(func(p alm.Position) float64 { return p.IndexReturn("gold") }),
		"past for the rate at 20 years":      target(func(p alm.Position) float64 { _ = p.Past().ZeroRate(1, 20); return 0 }),
		"Target.Years: got 0, want 1":        target(alm.PPBTarget{Level: 0.03}.Target),
		"High: got 0, want more than Low":    target(func(p alm.Position) float64 { return alm.BufferedEquity{Most: 0.1}.Weights(p).Equity }),
		"want a sum of 1 at most":            weights(alm.Weights{Bonds: 0.9, Equity: 0.2}),
		"equity -0.1":                        weights(alm.Weights{Equity: -0.1}),
		"bonds NaN":                          weights(alm.Weights{Bonds: math.NaN()}),
		"has no line to invest in":           weights(alm.Weights{BondFunds: 0.1}),
		"lever rule returned the limits 50,": levers(alm.Levers{PPBLimit: 50}),
		"once each":                          levers(alm.Levers{Order: [3]alm.Lever{alm.DrawPPB, alm.DrawPPB, alm.GiveUpMargin}}),
	} {
		book.Funds[0].Management = m
		_, err := newModel(t, book, c, scenarios).Run(t.Context(), []risk.Shock{{}})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), `fund "general", year 4, scenario 37: `) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func TestARuleCannotReadEquityThatTheBookDoesNotFollow(t *testing.T) {
	c := worked(0)
	c.Management.Target = alm.TargetFunc(func(p alm.Position) float64 { _ = p.Past().EquityReturn(0); return 0 })
	if _, err := c.model(t).Run(t.Context(), []risk.Shock{{}}); err == nil || !strings.Contains(err.Error(), `the index "equity"`) {
		t.Errorf("got error %v", err)
	}
}

func TestNilRulesAreRefused(t *testing.T) {
	for want, m := range map[string]alm.Management{
		"Funds[0].Management.Levers: got a nil alm.LeverFunc":           {Levers: alm.LeverFunc(nil)},
		"Funds[0].Management.Allocation: got a nil *alm.BufferedEquity": {Allocation: (*alm.BufferedEquity)(nil)},
	} {
		c := worked(0)
		c.Management = m
		if err := c.book.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func TestLongestRateIsForOwnRules(t *testing.T) {
	ready := alm.PPBTarget{Years: 1}
	for _, want := range []struct {
		rule    alm.TargetRule
		longest int
	}{{nil, 10}, {ready, 10}, {&ready, 10}, {struct{ *alm.PPBTarget }{&ready}, 20}} {
		c := worked(0)
		c.Management = alm.Management{Target: want.rule, LongestRate: 20}
		m := c.model(t)
		warned := strings.Contains(fmt.Sprint(run(t, m, risk.Shock{}).Warnings), "LongestRate")
		if got := m.Request().Maturities; got != want.longest || warned != (got == 10) {
			t.Errorf("%T: reads rates to %d years, want %d; warned: %v", want.rule, got, want.longest, warned)
		}
	}
}

func TestPPBTarget(t *testing.T) {
	c := worked(0)
	c.curve, c.PPB, c.Cash = curve.Flat(0.023), []float64{7}, 107 // savers expect 2%
	c.Management.Target = alm.PPBTarget{Level: 0.03, Years: 4}
	near(t, "with a PPB 4 points above its level", c.years(t)[0].TargetRate, 0.03, 1e-12)
	c.PPB = nil
	near(t, "with none", c.years(t)[0].TargetRate, 0.0125, 1e-12)
	c.Management.Target = &alm.PPBTarget{Level: 0.03}
	if err := c.book.Validate(); err == nil || !strings.Contains(err.Error(), "Funds[0].Management.Target.Years: got 0") {
		t.Errorf("got error %v", err)
	}
}

// A PPB of 4 and gains of 6 are buffers of 10%, halfway from Low to High.
func TestBufferedEquity(t *testing.T) {
	c := worked(0)
	c.PPB, c.Cash, c.IndexLines = []float64{4}, 190, []alm.IndexLine{{Class: alm.Equity, Cost: 4, Market: 10}}
	c.Reinvestment, c.Rules.Allocation = []alm.Reinvestment{{Weight: 1, Maturity: 5}}, []alm.Weights{{Bonds: 0.9, Equity: 0.05}}
	rule := alm.BufferedEquity{Least: 0.1, Most: 0.2, Low: 0.05, High: 0.15}
	for pace, equity := range map[float64]float64{0: 0.15, 0.02: 0.07} {
		rule.Pace = pace
		c.Management.Allocation = rule
		y := c.years(t)[0]
		near(t, "equity", y.IndexMarket, 200*equity, 1e-12)
		near(t, "bonds", y.BondMarket, 200*(0.95-equity), 1e-12)
	}
}

func TestAdvanceFollowsAndKeepsTheRules(t *testing.T) {
	c := worked(0)
	c.Management.Target = alm.TargetFunc(func(p alm.Position) float64 { return p.ZeroRate(30) })
	step := alm.Step{Opening: c.curve, Closing: curve.Flat(0.04), Returns: []alm.IndexReturn{{Index: esg.Equity}, {Index: esg.Property}}}
	roll, err := alm.Advance(t.Context(), c.book, step)
	if err != nil || roll.Book.Funds[0].Management.Target == nil {
		t.Fatalf("got error %v, or the rule is lost", err)
	}
	near(t, "target", *roll.Book.Funds[0].TargetRate, 0.04, 1e-14)
}
