package alm_test

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// The expected values of this file are those of the same book with every policy projected on its own.

// policies adds to each fund a few tariffs, each with its policies. cost is the most that one costs a year, as a share of its savings.
func (d dice) policies(b *alm.Book, cost float64) {
	for i := range b.Funds {
		f := &b.Funds[i]
		if !d.often() { // so that the fund's euro reserves may end, or never start
			f.Savings, f.Retirement, f.Annuities, f.PPB = nil, nil, nil, nil
		}
		for range d.whole(1, 3) {
			p := d.modelPoint(b.Horizon)
			p.Floor, p.Premium, p.LapseTable = alm.UnitFloor{}, 0, ""
			hasEuro := p.Euro > 0
			for range d.whole(4, 12) {
				p.Age, p.Term, p.Count = d.whole(20, 115), int(d.rarely(0, 12)), d.number(0.5, 3)
				p.Euro, p.Units = 0, d.maybe(1, 50)
				if hasEuro {
					p.Euro = d.number(1, 80)
				}
				p.ContractCost = d.maybe(0, cost) * (p.Euro + p.Units) / p.Count
				f.Savings, f.Cash = append(f.Savings, p), f.Cash+p.Euro
			}
		}
	}
}

func unmerged(t failer, b alm.Book, c curve.Curve, s esg.Source) *alm.Model {
	m, err := alm.New(b, c, s, alm.Settings{NoMerging: true})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// compareMerged checks the funds to a share of their size, and the policies to a share of their own.
func compareMerged(t *rapid.T, book alm.Book, scenarios esg.Source, onFund, onPolicy float64) {
	d := dice{t}
	c := d.curve()
	m := newModel(t, book, c, scenarios)
	shock := d.shock(m, c)
	for g := range m.Insurer().Groups { // a shock on chosen policies splits their classes
		if chosen := &shock.Policies[1].Groups; g != (*chosen)[0] && !d.often() {
			*chosen = append(*chosen, g)
		}
	}
	got, want := run(t, m, shock), run(t, unmerged(t, book, c, scenarios), shock)
	for i, f := range got.Funds {
		w := &want.Funds[i]
		tolerance := onFund * (math.Abs(w.Assets.Value) + math.Abs(w.Direct.Value) + 1)
		near(t, "best estimate", f.BestEstimate.Value, w.BestEstimate.Value, tolerance)
		near(t, "discretionary", f.Discretionary.Value, w.Discretionary.Value, tolerance)
		near(t, "on units", f.UnitLinked.Value, w.UnitLinked.Value, 10*tolerance)
		near(t, "PVFP", f.PVFP.Value, w.PVFP.Value, tolerance)
	}
	for i, g := range m.Insurer().Groups {
		e := want.Groups[i].BestEstimate
		tolerance := onPolicy * (g.SurrenderValue + math.Abs(e.Value) + 1)
		near(t, fmt.Sprint("policy ", i), got.Groups[i].BestEstimate.Value, e.Value, tolerance)
		near(t, fmt.Sprint("error of policy ", i), got.Groups[i].BestEstimate.StdErr, e.StdErr, tolerance)
	}
}

// With no cost per contract nothing is approximated, on any path.
func TestMergingIsExact(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book := d.book()
		d.policies(&book, 0)
		compareMerged(t, book, oneOf[esg.Source](d, d.scenarios(), d.path()), 1e-11, 1e-9)
	})
}

// A contract costs up to 0.1% of its savings a year: EUR 30 on EUR 30,000.
func TestMergingSplitsCosts(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book := d.book()
		d.policies(&book, 0.001)
		compareMerged(t, book, d.scenarios(), 1e-7, 1e-6)
	})
}

func TestMergedBitsDependOnNoSetting(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c, scenarios := d.book(), d.curve(), d.scenarios()
		d.policies(&book, 0.01)
		portable, err := alm.New(book, c, scenarios, alm.Settings{Portable: true, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		shock := d.shock(portable, c)
		shock.Name = "drawn"
		want := run(t, portable, shock)
		for form := range alm.VectorForms() {
			m := newModel(t, book, c, scenarios)
			m.UseVectorForm(form)
			totals := shock
			totals.TotalsOnly = true
			got := runAll(t, m, totals, shock)
			if path, differ := deep.Diff(got[1], want); differ || !reflect.DeepEqual(got[0].Funds, want.Funds) {
				t.Fatalf("vector form %d differs at %q, or with totals only", form, path)
			}
		}
	})
}

// Each field of a model point is changed in one policy out of five. That policy either stays apart or merges rightly.
func TestEveryTermOfAPolicyCounts(t *testing.T) {
	base := alm.ModelPoint{Count: 1, Life: alm.Life{Age: 50}, Seniority: 1, PremiumYears: 3, Account: alm.Account{
		Euro: 100, Units: 50, Guarantee: 0.01, GuaranteeYears: 3, LastRate: 0.02, EuroLoading: 0.005, UnitFee: 0.03}}
	book, c := referenceCase(t)
	scenarios := generator(esg.Sampling{Scenarios: 16, Batches: 1})
	var try func(name string, field func(*alm.ModelPoint) reflect.Value)
	try = func(name string, field func(*alm.ModelPoint) reflect.Value) {
		changed := base
		switch v := field(&changed); v.Kind() {
		case reflect.Struct:
			for i := range v.NumField() {
				if v.Type().Field(i).IsExported() {
					try(v.Type().Field(i).Name, func(p *alm.ModelPoint) reflect.Value { return field(p).Field(i) })
				}
			}
			return
		case reflect.Float64:
			v.SetFloat(v.Float() + 0.02)
		case reflect.Int:
			v.SetInt(v.Int() + 4)
		case reflect.Bool:
			v.SetBool(true)
		}
		book.Funds[0].Savings = []alm.ModelPoint{base, base, base, base, changed}
		if book.Validate() != nil {
			return
		}
		merged, direct := newModel(t, book, c, scenarios), unmerged(t, book, c, scenarios)
		got, want := run(t, merged, risk.Shock{}), run(t, direct, risk.Shock{})
		near(t, name, got.Groups[4].BestEstimate.Value, want.Groups[4].BestEstimate.Value, 1e-9)
		if merged.Classes() != 1 || direct.Classes() != 0 {
			t.Errorf("%s: got %d classes, and %d without merging", name, merged.Classes(), direct.Classes())
		}
	}
	try("", func(p *alm.ModelPoint) reflect.Value { return reflect.ValueOf(p).Elem() })
}

func TestModelOnOtherScenarios(t *testing.T) {
	book, c := richCase(t)
	first := richEconomy(esg.HullWhite{Reversion: 0.05, Volatility: 0.008}, esg.ConstantInflation(0.02), 32)
	reseeded, inflated := first, first
	reseeded.Sampling, inflated.Inflation = esg.Sampling{Scenarios: 20, Seed: 7}, esg.ConstantInflation(0.04)
	m := newModel(t, book, c, first)
	for _, scenarios := range []esg.Source{reseeded, inflated, esg.CertaintyEquivalent(first), esg.MatchMoments(first)} {
		other, err := m.On(scenarios, nil)
		if err != nil {
			t.Fatal(err)
		}
		if path, differ := deep.Diff(run(t, other, risk.Shock{}), run(t, newModel(t, book, c, scenarios), risk.Shock{})); differ {
			t.Errorf("%T differs from a new model at %s", scenarios, path)
		}
	}
}
