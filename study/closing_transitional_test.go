package study_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// At zero rates and with no profit sharing, the insurer keeps the loading of 5% on a plan's one premium of 10.
func TestExpectedProfitInAPlansPremium(t *testing.T) {
	b, f := lone(t)
	f.Retirement = []alm.RetirementPlan{{
		Count: 1, RetirementAge: 2, Account: alm.Account{Euro: 100}, Premium: 10, PremiumYears: 1, PremiumLoading: 0.05,
	}}
	f.TargetRate, f.Rules.TargetMemory = new(0.0), 1
	f.Rules.FinancialShare, f.Rules.TechnicalShare, f.Rules.MarginLimit = 0, 0, 0
	c := closing(t, *b, study.Settings{CertaintyEquivalent: true})
	if profit := c.SolvencyII.EPIFP.Value; math.Abs(c.BestEstimate.Value-99.5) > 1e-9 || math.Abs(profit-0.5) > 1e-9 {
		t.Errorf("got a best estimate of %v and an EPIFP of %v, want 99.5 and 0.5", c.BestEstimate, profit)
	}
}

// The share is 6/16 from 31 December 2025, and 5/16 from 31 December 2026 (Code des assurances, R351-17).
func TestTransitionalDeductionFollowsTheBooksDate(t *testing.T) {
	for _, c := range []struct {
		year int
		date string
		want float64
	}{{2025, "", 60e6}, {0, "2026-09-30", 60e6}, {2026, "2026-09-30", 60e6}, {0, "2026-12-31", 50e6}} {
		b := savings(t, 2, 2)
		b.ALM.Year = c.year
		b.ALM.Date, _ = time.Parse(time.DateOnly, c.date)
		b.SCR.Transitional.Base = 160e6
		if got := closing(t, b, study.Settings{CertaintyEquivalent: true}).SolvencyII.TransitionalDeduction; got.Value != c.want {
			t.Errorf("%v: got %v", c, got)
		}
	}
}

// The share falls to 6/16 at the end of 2025.
func TestLastYearsTransitionalShareDrawsAWarningDuringTheYear(t *testing.T) {
	for _, c := range []struct {
		date  string
		share float64
		warns bool
	}{{"2026-09-30", 7.0 / 16, true}, {"2026-09-30", 6.0 / 16, false}, {"2025-12-31", 7.0 / 16, false}} {
		b := savings(t, 2, 2)
		b.ALM.Year = 0
		b.ALM.Date, _ = time.Parse(time.DateOnly, c.date)
		b.SCR.Transitional = scr.Transitional{Base: 160e6, Share: &c.share}
		got := closing(t, b, study.Settings{CertaintyEquivalent: true}).Warnings
		if strings.Contains(strings.Join(got, " "), "above the 0.375") != c.warns {
			t.Errorf("%v: got %q", c, got)
		}
	}
}

func TestAStatedTransitionalShareFallsInAForecast(t *testing.T) {
	b := savings(t, 2, 2)
	b.SCR.Transitional = scr.Transitional{Base: 160e6, Share: new(6.0 / 16)}
	ratios := func() (list []float64) {
		f, err := study.Project(t.Context(), b, study.Settings{CertaintyEquivalent: true}, study.Plan{Years: 3, Path: make([]study.PathYear, 3)})
		if err != nil {
			t.Fatal(err)
		}
		for _, y := range f.Years {
			list = append(list, y.Ratio.Value)
		}
		return list
	}
	stated := ratios()
	b.SCR.Transitional.Share = nil
	for year, want := range ratios() {
		if stated[year] != want {
			t.Errorf("year %d: got a ratio of %v, want the %v of the greatest share", year, stated[year], want)
		}
	}
}
