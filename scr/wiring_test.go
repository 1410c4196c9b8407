package scr_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

func wantWarning(t *testing.T, warnings []string, words string) {
	t.Helper()
	if !slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, words) }) {
		t.Errorf("warnings %q, want one with %q", warnings, words)
	}
}

// composite adds claims worth 100 net of reinsurance, all paid in the third year, and 30 ceded.
func composite() (*toy, scr.Input) {
	m, in := savings()
	treaty := holding(risk.Reinsurance, "", "Re", risk.AA, 30)
	m.insurer.Holdings, m.sharing = append(m.insurer.Holdings, treaty), 0
	in.Insurer = m.insurer
	in.NonLife = []scr.Business{{Segment: risk.Fire, Regions: []scr.RegionVolumes{{Claims: 100}}, BestEstimate: 100, Ceded: 30}}
	in.NonLifeRunOff = []float64{1, 1.02, 1.02 * 1.02}
	return m, in
}

func TestNonLifeProvisionsMoveWithRates(t *testing.T) {
	_, in := composite()
	res := assess(scr.Current(), in)
	in.NonLife, in.NonLifeRunOff = nil, nil
	life := assess(scr.Current(), in)
	for item, rate := range map[string]float64{"interest_up": 0.03, "interest_down": 0.01} {
		near(t, item, find(t, res.Explain, "requirement", item, "nonlife_rise").Value, 100*(math.Pow(1.02/(1+rate), 3)-1), 1e-9)
	}
	down := func(r *scr.Result) float64 { return find(t, r.Explain, "requirement", "interest").Net.Value }
	near(t, "rise in the interest charge", down(res)-down(life), 100*(math.Pow(1.02/1.01, 3)-1), 1e-9)
}

// Each side's percentage bears on its own net best estimate, whatever the scale of the run-off.
func TestMarginByPercentageOfAComposite(t *testing.T) {
	_, in := composite()
	in.Margin = scr.Margin{Method: scr.ByPercentage, Percentage: 0.01}
	res := assess(scr.Current(), in)
	near(t, "non-life", find(t, res.Explain, "nonlife_margin").Value, 1, 1e-12)
	near(t, "life", find(t, res.Explain, "life_margin").Value, 0.01*(res.BestEstimate.Value-130), 1e-12)
}

// A share is the derivative of the basic SCR along the holding, interest risk included.
func TestInterestSharesAreDerivatives(t *testing.T) {
	for direction, duration := range map[string]float64{"interest_down": 6, "interest_up": 15} {
		closing := func(factor float64) *scr.Result {
			m, in := savings()
			m.insurer.Holdings[1].Diversified = true // no threshold is in play
			m.insurer.Holdings[0].Duration = duration
			m.insurer.Holdings[0].Value *= factor
			return assess(scr.Current(), in)
		}
		res := closing(1)
		near(t, direction, res.HoldingShares[0], (closing(1+1e-5).BSCR.Value-closing(1-1e-5).BSCR.Value)/2e-5, 1e-6)
		if res.Retained["interest"] != direction || math.Abs(res.HoldingShares[0]) < 1 {
			t.Errorf("%s is retained and the state's bond takes %v, want %s and a share", res.Retained["interest"], res.HoldingShares[0], direction)
		}
	}
}

// The pooled insurer retains "up" and the funds "down": each keeps its own correlations.
func TestAllocationKeepsItsCorrelations(t *testing.T) {
	in := func(fund string, c risk.Charge) risk.Charge { c.Fund = fund; return c }
	q := must(scr.Current().Aggregate(scr.Figures{RingFencing: scr.Approved, Charges: []risk.Charge{
		gross("interest_up", 30), gross("interest_down", -10), gross("equity", 40),
		in("canton", both("interest_up", 10, -100)), in("canton", gross("interest_down", -20)),
	}}))
	addsUp(t, q.Allocation)
	near(t, "allocated", q.Allocation.Value, q.Total, 1e-9)
}

func TestGivenConcentrationCounts(t *testing.T) {
	m, in := savings()
	m.insurer.Holdings[1].Diversified = true
	in.Charges = []risk.Charge{both("concentration", 12, 5)}
	n := find(t, assess(scr.Current(), in).Explain, "requirement", "concentration")
	near(t, "gross", n.Value, 12, 0)
	near(t, "net", n.Net.Value, 5, 0)
}

func TestMiswiredValuersAreNamed(t *testing.T) {
	ignoring := func(m *toy, change func(*risk.Shock)) risk.Valuer {
		return risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) { change(&s); return m.value(s), nil })
	}
	for words, change := range map[string]func(*toy, *scr.Input){
		"does not move under interest_up, interest_down:": func(m *toy, in *scr.Input) {
			in.Valuer = ignoring(m, func(s *risk.Shock) { s.MarketCurves = nil })
		},
		"does not move under equity_type1, property": func(m *toy, in *scr.Input) {
			in.Valuer = ignoring(m, func(s *risk.Shock) { s.Values = nil })
		},
		"flows add up to": func(m *toy, in *scr.Input) {
			in.Valuer = altered(m, func(b *risk.Balance) { b.Funds[0].RunOff = b.Funds[0].RunOff[:10] })
		},
		"UnitLinked at 0": func(m *toy, in *scr.Input) {
			in.Valuer = altered(m, func(b *risk.Balance) { b.Funds[0].UnitLinked = risk.Estimate{} })
		},
		"the valuer's recoverables 25": func(m *toy, in *scr.Input) {
			in.Valuer = altered(m, func(b *risk.Balance) { b.Funds[0].Recoverables.Value = 25 })
		},
		"Balance.Groups empty": func(m *toy, in *scr.Input) {
			m.insurer.Groups[2].Line = risk.OtherLife
			in.Chooser, in.Valuer = m, altered(m, func(b *risk.Balance) { b.Groups = nil })
		},
		"no fund has a BookEquity": func(m *toy, _ *scr.Input) { m.insurer.Funds[0].BookEquity = 0 },
		"Premiums.NonLife is 0": func(_ *toy, in *scr.Input) {
			in.NonLife, in.NonLifeRunOff = []scr.Business{{Segment: risk.Fire, Regions: []scr.RegionVolumes{{LastYear: 9}}}}, []float64{1}
		},
		"shock interest_up: another doubt": func(m *toy, in *scr.Input) {
			in.Valuer = risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
				b := m.value(s)
				if b.Warnings = []string{"a doubt"}; s.Name == "interest_up" {
					b.Warnings = []string{"another doubt"}
				}
				return b, nil
			})
		},
	} {
		m, in := savings()
		change(m, &in)
		wantWarning(t, assess(scr.Current(), in).Warnings, words)
	}
}

// Premiums of year 1 bring the best estimate near 0. Method 2 would multiply the margin by 100.
func TestMarginOfAGrowingBestEstimate(t *testing.T) {
	m, in := savings()
	base := assess(scr.Current(), in)
	in.Valuer = altered(m, func(b *risk.Balance) { b.Funds[0].RunOff[1].Flow.Value -= 0.99 * b.Funds[0].BestEstimate.Value })
	res := assess(scr.Current(), in)
	near(t, "margin", res.RiskMargin.Value, base.RiskMargin.Value, 1e-9) // the toy's drivers all run off alike
	wantWarning(t, res.Warnings, "takes method 1")
	in.Margin.Method = scr.ByBestEstimate
	wantWarning(t, assess(scr.Current(), in).Warnings, "may overstate")

	ref := scr.Reference{Charges: []risk.Charge{gross("life", 10)}, BestEstimate: []float64{1, 100, 50}}
	wantError(t, second(scr.Current().RiskMargin(ref, curve.Flat(0.02))), "grows from 1 to 100 at date 1")
}

func TestSettingsThatNothingReads(t *testing.T) {
	_, in := savings()
	in.Margin.Percentage = 0.01
	wantError(t, second(scr.Current().Assess(t.Context(), in)), "with no method")
	in.Margin, in.NonLifeRunOff = scr.Margin{}, []float64{10, 5}
	wantError(t, second(scr.Current().Assess(t.Context(), in)), "NonLife is empty")
}

func TestPercentagesInARuleSet(t *testing.T) {
	for field, change := range map[string]func(*scr.Rules){
		"Margin.CostOfCapital is 4.75": func(r *scr.Rules) { r.Margin.CostOfCapital = 4.75 },
		"Property is 25":               func(r *scr.Rules) { r.Property = 25 },
		"Life.Longevity is -20":        func(r *scr.Rules) { r.Life.Longevity = -20 },
	} {
		r := scr.Current()
		change(&r)
		wantError(t, r.Check(), field, "decimal")
	}
}

func TestOneFundDoesNotMakeUpForAnother(t *testing.T) {
	charges := []risk.Charge{gross("interest_up", 5), gross("interest_down", 4), gross("equity", 9), gross("operational", 1), gross("fdb", 9)}
	for _, c := range []risk.Charge{both("interest_up", 5, 2), gross("equity", -1)} {
		c.Fund = "canton"
		charges = append(charges, c)
	}
	q := aggregate(scr.Current(), charges...)
	for _, words := range []string{"one interest scenario", "no operational charge", "net charges are given without fdb"} {
		wantWarning(t, q.Warnings, fmt.Sprint("fund canton: ", words))
	}
	wantWarning(t, q.Warnings, "counts 0: equity")
}

func TestSCRTemplateHasEveryRow(t *testing.T) {
	_, in := savings()
	var rows []string
	for _, c := range assess(scr.Current(), in).Templates[2].Cells {
		if !slices.Contains(rows, c.Row[2:]) {
			rows = append(rows, c.Row[2:])
		}
	}
	const want = "010 020 030 040 050 060 070 100 130 140 150 160 200 210 220 410 420 430 590 640 650 660 670 680 690" +
		" 120 450 460 600 610 620 630"
	if got := strings.Join(rows, " "); got != want {
		t.Errorf("rows %s, want %s", got, want)
	}
}
