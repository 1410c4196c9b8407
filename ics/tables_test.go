package ics_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
)

// These tests read the tables of the Level 2 text back through the functions that use them.

// Two charges of 1 aggregate to sqrt(2 + 2ρ).
func TestCorrelations(t *testing.T) {
	for _, c := range []struct {
		module string
		items  []string
		below  [][]float64 // the matrix under its diagonal
	}{
		{"life", []string{"mortality", "longevity", "morbidity", "lapse", "expense"}, [][]float64{{-0.25}, {0.25, 0}, {0, 0.25, 0}, {0.25, 0.25, 0.5, 0.5}}},
		{"market", []string{"spread_up", "interest", "equity", "property", "currency", "concentration"},
			[][]float64{{0.25}, {0.75, 0.25}, {0.5, 0.25, 0.5}, {0.25, 0.25, 0.25, 0.25}, {0, 0, 0, 0, 0}}},
		{"market", []string{"spread_down", "interest", "equity", "property", "currency", "concentration"}, [][]float64{{0.25}, {0}, {0}, {0.25}, {0}}},
	} {
		for i, row := range c.below {
			for j, want := range row {
				got := aggregated(t, adopted, c.module, risk.Charge{Item: c.items[i+1], Gross: 1}, risk.Charge{Item: c.items[j], Gross: 1})
				near(t, c.items[i+1]+" with "+c.items[j], got*got/2-1, want, 1e-12)
			}
		}
	}
}

func TestSegmentsWithinACategory(t *testing.T) {
	for _, c := range []struct {
		first, second     risk.Segment
		x, y, correlation float64
	}{
		{risk.WorkersCompensation, risk.GeneralLiability, 25, 35, 0.5}, {risk.MotorLiability, risk.OtherMotor, 20, 20, 0.75}, {risk.Marine, risk.Fire, 35, 17.5, 0.5},
	} {
		charges := must(adopted.PremiumReserve([]ics.Business{{Segment: c.first, LastYear: 100}, {Segment: c.second, LastYear: 100}}))(t)
		near(t, string(c.first), charges[0].Gross, math.Sqrt(c.x*c.x+c.y*c.y+2*c.correlation*c.x*c.y), 1e-9)
	}
}

func TestHybridsAndCreditLimits(t *testing.T) {
	alone := func(item string, h risk.Holding) float64 {
		return charged(t, adopted, item, ics.Portfolio{Holdings: []risk.Holding{h}})
	}
	for rating, want := range map[risk.Rating]float64{risk.AAA: 4, risk.AA: 4, risk.A: 6, risk.BBB: 11, risk.BB: 21, risk.B: 35, risk.CCC: 35} {
		h := equity(risk.Hybrid, "a", 100)
		h.Rating = rating
		near(t, string(rating), alone("equity", h), want, 1e-9)
	}
	deposit, mortgage := bond(risk.BB, "a", 100, 0.24), bond(risk.BB, "a", 60, 9)
	deposit.Kind, mortgage.Kind, mortgage.Collateral = risk.Deposit, risk.CommercialMortgage, 100
	near(t, "a deposit of just under three months", alone("credit", deposit), 0.4, 1e-9)
	near(t, "a loan-to-value of 60%", alone("credit", mortgage), 0.036*60, 1e-9)
}

func TestMorbidityOfCategories1To3(t *testing.T) {
	for region, terms := range map[risk.Region][2][3]float64{risk.Europe: {{20, 25, 20}, {8, 20, 12}}, risk.Japan: {{20, 25, 20}, {8, 15, 10}}} {
		for term, percents := range terms {
			for i, want := range percents {
				m := &toy{slopes: []float64{0}, insurer: risk.Insurer{Groups: []risk.Group{{Line: risk.HealthIncome, Region: region}}}}
				in := m.input(t, adopted)
				in.Covers = []ics.Cover{{Groups: []int{0}, Category: i + 1, LongTerm: term == 1}}
				near(t, fmt.Sprint(region, in.Covers), 10*node(t, must(adopted.Assess(t.Context(), in))(t).Explain, "morbidity").Value, want, 1e-9)
			}
		}
	}
}

func TestCurvesOfOtherAreasAndTerms(t *testing.T) {
	for currency, want := range map[string]float64{"KRW": 0.0405, "BRL": 0.0415} {
		in := recipe()
		in.Currency = currency
		near(t, currency, curve.Forward(must(adopted.CentralCurves(in))(t).Valuation, 60, 61), want, 1e-12)
	}
	in := recipe()
	in.LastObserved, in.Market.Quotes = 50, curve.AnnualQuotes(curve.Spots(curve.Flat(0.02), 50))
	base := must(adopted.CentralCurves(in))(t).Basic
	near(t, "30 years after the last observed term", curve.Forward(base, 80, 81), 0.038, 1e-12)
	if before := curve.Forward(base, 79, 80); 0.038-before < 1e-5 {
		t.Errorf("the forward rate is %v a year before the convergence point", before)
	}
}

func TestLimitsOfTheBuckets(t *testing.T) {
	for carried, want := range map[float64]int{19.9: 2, 20.1: 1} {
		near(t, fmt.Sprint("carried ", carried), float64(must(adopted.CashTest([]float64{100 + 2*carried, 100 - carried}, []float64{100, 100}, 20))(t)), float64(want), 0)
	}
	for charge, want := range map[float64]ics.Bucket{4.9: ics.Middle, 5.1: ics.General} {
		e := ics.Eligibility{ManagedSeparately: true, Assets: 110, BaseEstimate: 100, GeneralEstimate: 99, LapseCharge: charge}
		if got := must(adopted.Bucket(e, 20))(t); got != want {
			t.Errorf("a lapse charge of %v%%: got the bucket %q, want %q", charge, got, want)
		}
	}
}

func TestLimitsOnTier1(t *testing.T) {
	for mutual, want := range map[bool]float64{false: 15, true: 30} {
		tiers := must(adopted.Eligible(100, ics.OwnFunds{Mutual: mutual, Limited: 50, LossAbsorbing: 50}, 100))(t)
		near(t, fmt.Sprint("mutual ", mutual), tiers.Limited, want, 1e-9)
	}
}

func TestRealEstate(t *testing.T) {
	near(t, "fall", charged(t, adopted, "property", ics.Portfolio{Holdings: []risk.Holding{{Class: risk.Property, Value: 100}}}), 25, 1e-9)
}
