package alm_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// The expected values in this file are accounting identities. They hold in every
// year of every scenario, risk-neutral or not.

// size is the scale of a fund's amounts, against which rounding is measured.
func size(f *alm.Fund) float64 {
	s := 1 + math.Abs(f.Cash) + f.MarketValue() - f.Cash
	for _, h := range f.Derivatives {
		s += math.Abs(h.Nominal) + math.Abs(h.Market)
	}
	for _, p := range f.Savings {
		s += p.Euro + p.Units + p.Premium*p.Count*float64(p.PremiumYears)
	}
	for _, p := range f.Retirement {
		s += p.Euro + p.Units + p.Premium*p.Count*float64(p.PremiumYears)
	}
	for _, a := range f.Annuities {
		s += 40 * a.Amount
	}
	return s
}

// guarantees returns the net rate that each projected group is guaranteed in year t.
func guarantees(f *alm.Fund, t int) (floors []float64) {
	net := func(a alm.Account) float64 {
		if a.GuaranteeYears > 0 && t > a.GuaranteeYears {
			a.Guarantee = a.GuaranteeAfter
		}
		if a.GrossGuarantee {
			return a.Guarantee - a.EuroLoading
		}
		return a.Guarantee
	}
	for _, p := range f.Savings {
		floors = append(floors, net(p.Account))
	}
	for _, p := range f.Retirement {
		if p.Age+t > p.RetirementAge && p.AnnuityShare > 0 {
			floors = append(floors, p.Annuity.TechnicalRate)
		} else {
			floors = append(floors, net(p.Account))
		}
	}
	for _, a := range f.Annuities {
		floors = append(floors, a.TechnicalRate)
	}
	return floors
}

func checkYears(t failer, f *alm.Fund, tr alm.Trace, mass float64, horizon int) {
	var euro []float64
	for _, p := range f.Savings {
		euro = append(euro, p.Euro*(1-mass))
	}
	for _, p := range f.Retirement {
		euro = append(euro, p.Euro*(1-mass))
	}
	euro = append(euro, make([]float64, len(f.Annuities))...)
	ppb, capital, scale := sum(f.PPB), tr.Years[0].Capital, size(f)
	for i, y := range tr.Years {
		scale = max(scale, math.Abs(y.Wealth), math.Abs(y.Cash))
		tolerance := 1e-12 * scale
		equal := func(what string, a, b float64) { near(t, fmt.Sprintf("year %d, %s", i+1, what), a, b, tolerance) }
		atLeast := func(what string, a, b float64) { equal(what, min(a, b), b) }

		equal("book balance", y.Cash+y.BondBook+y.IndexBook+y.HedgeBook, y.Euro+sum(y.PPB)+y.CapitalisationReserve+y.PRE+y.OtherProvisions+y.Capital)
		equal("capital", y.Capital, capital)
		equal("market balance", y.Wealth, y.Cash+y.BondMarket+y.IndexMarket+y.Units+y.Flow+y.OwnExpenses+y.Tax+y.NetResult)

		floors := guarantees(f, i+1)
		rolled := y.EuroInvested + y.Switched + y.Credited - y.CreditedLoadings + y.RetireesPPB - y.EuroBenefits - y.EuroPenalties - y.AnnuityResult - y.Levies
		for k, p := range y.Points {
			rolled += euro[k] * (1 + floors[k])
			atLeast("rate served", p.ServedRate, floors[k])
			atLeast("reserve above its guaranteed part", p.Euro, p.Guaranteed)
			euro[k] = p.Euro
		}
		if i > 0 || len(f.Annuities) == 0 { // the book does not give the opening reserve of an annuity
			equal("roll of reserves", y.Euro, rolled)
		}

		ppb += y.Budget + y.MarginGiven + y.TopUp - y.Credited - y.RetireesPPB
		equal("roll of the PPB", sum(y.PPB), ppb)
		atLeast("vintages", slices.Min(y.PPB), 0)
		atLeast("PPB at its deadline credited", y.Credited, y.Forced)
		near(t, "vintages kept", float64(len(y.PPB)), float64(f.Rules.PPBDeadline), 0)
		atLeast("capitalisation reserve", y.CapitalisationReserve, 0)
		atLeast("PRE", y.PRE, 0)
		atLeast("loss behind the PRE", max(y.IndexBook-y.IndexMarket, 0), y.PRE)

		if i+1 == horizon && len(tr.Years) > horizon {
			left := 0.0
			for k := range len(f.Savings) + len(f.Retirement) {
				if k < len(f.Savings) || f.Retirement[k-len(f.Savings)].AnnuityShare == 0 {
					left, euro[k] = left+euro[k], 0
				}
			}
			share := tr.Years[horizon].Departed.Share
			equal("reserves that leave at the horizon", left, share*y.Euro)
			ppb, capital = ppb*(1-share), capital*(1-share)
		}
	}
}

func TestIdentities(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		m := newModel(t, book, c, d.path())
		shock := d.shock(m, c)
		mass := 0.0
		if last := shock.Policies[2]; last.All {
			mass = last.MassLapse
		}
		v := run(t, m, shock)
		for i, tr := range trace(t, m, shock, 0) {
			checkYears(t, &book.Funds[i], tr, mass, book.Horizon)
			drift, scale := 0.0, size(&book.Funds[i])
			for _, y := range tr.Years {
				drift, scale = drift+y.Drift, max(scale, math.Abs(y.Deflator*y.Wealth), math.Abs(y.Deflator*y.Cash))
			}
			near(t, "leak of the path", v.Funds[i].Leak.Value, -drift, 1e-12*scale)
		}
	})
}

func TestNothingLeaksInTheCertaintyEquivalent(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		m := newModel(t, book, c, esg.CertaintyEquivalent(d.scenarios()))
		for i, f := range run(t, m, d.shock(m, c)).Funds {
			near(t, "leak", f.Leak.Value, 0, 1e-12*size(&book.Funds[i]))
		}
	})
}

// The band is Student's on 16 batches, for one false alarm in 1,000 runs of this test's 100 books.
func TestStochasticLeakStaysInItsBand(t *testing.T) {
	const band = 6.5
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		book.Funds = book.Funds[:1]
		m := newModel(t, book, c, generator(esg.Sampling{Scenarios: 256}))
		leak := run(t, m, d.shock(m, c)).Leak
		near(t, "leak", leak.Value, 0, band*leak.StdErr+1e-9*size(&book.Funds[0]))
	})
}

func TestPartsAddUpToTheBestEstimate(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		scenarios := d.scenarios()
		if !d.often() {
			scenarios = d.path()
		}
		m := newModel(t, book, c, scenarios)
		v, groups := run(t, m, d.shock(m, c)), m.Insurer().Groups
		byFund := make([]risk.Estimate, len(book.Funds))
		for i, g := range v.Groups {
			byFund[groups[i].Fund] = byFund[groups[i].Fund].Add(g.BestEstimate)
		}
		for i, f := range v.Funds {
			tolerance := 1e-11 * (size(&book.Funds[i]) + math.Abs(f.Direct.Value))
			near(t, "sum of the groups", byFund[i].Value, f.BestEstimate.Value, tolerance)
			near(t, "its error", byFund[i].StdErr, f.BestEstimate.StdErr, tolerance)
			flows := 0.0
			for _, y := range f.RunOff {
				flows += y.Flow.Value
			}
			near(t, "sum of the run-off", flows, f.Direct.Value-f.Recoverables.Value, tolerance)
		}
	})
}

// A bond's book value ends at 0, and a new bond is worth its price: on a flat curve a
// par bond pays the curve's rate and stays at par.
func TestBondsAmortiseAndAreBoughtAtPar(t *testing.T) {
	book := plainBook(6, 0)
	f := &book.Funds[0]
	f.Bonds = []alm.Bond{{Nominal: 100, Coupon: 0.05, Maturity: 2, Book: 104, Market: 5/1.03 + 105/1.03/1.03}}
	f.Reinvestment = []alm.Reinvestment{{Weight: 1, Maturity: 3}}
	f.Rules.Allocation = []alm.Weights{{Bonds: 1}, {}, {Bonds: 1}}
	years := trace(t, newModel(t, book, curve.Flat(0.03), forward()), risk.Shock{}, 0)[0].Years
	near(t, "book value once all is redeemed or sold", years[1].BondBook, 0, 1e-12)
	for i := 3; i < len(years); i++ {
		near(t, "market value", years[i].BondMarket, years[i].BondBook, 1e-11)
		near(t, "income", years[i].RecurringIncome, 0.03*(years[i-1].BondBook+years[i-1].Cash), 1e-11)
	}
}

// Without volatility every scenario is the forward curve.
func TestStillScenariosGiveTheCertaintyEquivalent(t *testing.T) {
	book, c := referenceCase(t)
	still := generator(esg.Sampling{Scenarios: 20})
	still.Rates, still.Indices = esg.HullWhite{Reversion: 0.05}, []esg.Index{{Name: esg.Equity}, {Name: esg.Property}}
	v := run(t, newModel(t, book, c, still), risk.Shock{})
	near(t, "best estimate", v.Direct.Value, 1028.6091999, referenceTolerance)
	near(t, "its error", v.Direct.StdErr, 0, 1e-9)
}
