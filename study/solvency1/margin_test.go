package solvency1_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/solvency1"
)

func ExampleAssess() {
	m, err := solvency1.Assess(context.Background(), sample.Jonglez())
	if err != nil {
		log.Fatal(err)
	}
	// 4% of 625 and 1% of 187.5, against capital of 62.6, a capitalisation reserve of 12.5 and gains of 103.5.
	fmt.Printf("required %.3f million, available %.1f\n", m.Required/1e6, m.Available/1e6)
	// Output: required 26.875 million, available 178.6
}

// book has 1,000 in euros, 500 in units, a PPB of 30, and equity of 70. It has no economy, and needs none.
func book() study.Book {
	fund := alm.Fund{Cash: 1000, PPB: []float64{30}, Rules: alm.DefaultRules(),
		Savings:    []alm.ModelPoint{{Count: 1, Life: alm.Life{Age: 50}, Account: alm.Account{Euro: 1000, Units: 500}}},
		IndexLines: []alm.IndexLine{{ID: "equity", Class: alm.Equity, Cost: 100, Market: 120}},
	}
	return study.Book{
		ALM: alm.Book{Horizon: 10, Funds: []alm.Fund{fund}, Mortality: []alm.MortalityTable{alm.TF0002()}, Lapses: []alm.LapseRates{{}},
			Continuance: []alm.Continuance{{EntryAge: 40, Remaining: []float64{100, 90, 80}}}},
		Curve: curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(curve.Spots(curve.Flat(0.02), 150))},
	}
}

// Each case is worked by hand from the formula that Ifergan (2013) gives in section VI.a.4, and from
// the limits on debt of the Code des assurances, R334-11.
func TestWorkedCases(t *testing.T) {
	death := func(ceded float64) func(*study.Book, *alm.Fund) {
		return func(_ *study.Book, f *alm.Fund) {
			f.TermDeath = []alm.TermDeath{{Cover: alm.Cover{Ceded: ceded}, Life: alm.Life{Age: 40}, SumInsured: 10_000}}
		}
	}
	disability := func(lossRatio float64) func(*study.Book, *alm.Fund) {
		return func(_ *study.Book, f *alm.Fund) {
			f.Disability = []alm.Disability{{EntryAge: 40, Term: 2, Premium: 100, LossRatio: lossRatio}}
		}
	}
	other := func(ceded float64) func(*study.Book, *alm.Fund) {
		return func(_ *study.Book, f *alm.Fund) {
			f.OtherBusiness = []alm.OtherBusiness{{Cover: alm.Cover{ID: "other", Ceded: ceded}, Reserve: 500, Central: []alm.CashFlow{{}, {Benefits: 500}}}}
			f.Cash += 500 * (1 - ceded)
		}
	}
	debt := func(undated, dated float64) func(*study.Book, *alm.Fund) {
		return func(b *study.Book, _ *alm.Fund) { b.SCR.OwnFunds.Restricted, b.SCR.OwnFunds.Tier2 = undated, dated }
	}
	issue := func(tier int) func(*study.Book, *alm.Fund) {
		return func(b *study.Book, _ *alm.Fund) {
			b.Subordinated = []study.SubordinatedDebt{{ID: "issue", Tier: tier, Nominal: 80, Maturity: 5}}
		}
	}
	for name, c := range map[string]struct {
		edit                func(*study.Book, *alm.Fund)
		required, available float64
	}{
		"4% and 1%":                          {func(*study.Book, *alm.Fund) {}, 45, 90},
		"participations are deducted":        {func(b *study.Book, _ *alm.Fund) { b.SCR.OwnFunds.Participations = 30 }, 45, 60},
		"a net loss counts 0":                {func(_ *study.Book, f *alm.Fund) { f.IndexLines[0].Market = 95 }, 45, 70},
		"the PAF and PGG":                    {func(_ *study.Book, f *alm.Fund) { f.OtherProvisions = 10 }, 45.4, 80},
		"a floor, 100 in the money":          {func(_ *study.Book, f *alm.Fund) { f.Savings[0].Floor.AtDeath = 600 }, 60.3, 90},
		"term death":                         {death(0), 55, 90},
		"term death, 30% ceded":              {death(0.3), 52, 90},
		"term death, 80% ceded":              {death(0.8), 50, 90},
		"disability, on premiums":            {disability(0.5), 63, 90},
		"disability, on claims":              {disability(1), 71, 90},
		"10% of the reserves ceded":          {other(0.4), 65 * 0.9, 90},
		"25% of the reserves ceded":          {other(1), 65 * 0.85, 90},
		"undated debt within its limit":      {debt(20, 0), 45, 90},
		"undated, over half of required":     {debt(30, 0), 45, 60 + 22.5},
		"dated debt within its limit":        {debt(0, 10), 45, 90},
		"dated, over a quarter of required":  {debt(5, 20), 45, 65 + 5 + 11.25},
		"both, over half of required":        {debt(15, 10), 45, 65 + 22.5},
		"undated, over half of available":    {issue(1), 45, 10 / 0.5},
		"dated, over a quarter of available": {issue(2), 45, 10 / 0.75},
		"other assets and liabilities": {func(b *study.Book, _ *alm.Fund) {
			b.OtherAssets = []risk.Holding{{ID: "owed", Class: risk.Receivable, Value: 5}, {ID: "software", Class: risk.Intangible, Value: 9}}
			b.OtherLiabilities = []study.OtherLiability{{ID: "owing", Kind: risk.Payable, Value: 8}}
		}, 45, 87},
	} {
		b := book()
		c.edit(&b, &b.ALM.Funds[0])
		m, err := solvency1.Assess(t.Context(), b)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if math.Abs(m.Required-c.required)+math.Abs(m.Available-c.available)+math.Abs(m.Cover-c.available/c.required) > 1e-9 {
			t.Errorf("%s: got %+v, want %v required and %v available", name, m, c.required, c.available)
		}
	}
}

// Corda's funeral covers insure 40,788,000 on reserves of 18,493,357.
func TestFuneralCoversCountTheirReserveAndTheirCapitalAtRisk(t *testing.T) {
	b, err := sample.Thesis("corda", 0)
	if err != nil {
		t.Fatal(err)
	}
	b.ALM.Funds[0].TermDeath, b.ALM.Funds[0].Disability = nil, nil
	m, err := solvency1.Assess(t.Context(), b)
	if want := 0.04*18_493_357 + 0.003*(40_788_000-18_493_357); err != nil || math.Abs(m.Required-want) > 1 {
		t.Errorf("got %+v and %v, want %v required", m, err, want)
	}
}

func TestRefusals(t *testing.T) {
	nonLife := book()
	nonLife.SCR.NonLife = []scr.Business{{}}
	for name, b := range map[string]study.Book{"no book": {}, "non-life": nonLife} {
		if _, err := solvency1.Assess(t.Context(), b); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestOutstandingClaimsNeedNoMargin(t *testing.T) {
	b := book()
	b.Warnings = []string{"a doubt of its reader"}
	var required []float64
	for _, outstanding := range []float64{0, 2000} {
		b.ALM.Funds[0].Funeral = []alm.Funeral{{Cover: alm.Cover{Outstanding: outstanding}, Life: alm.Life{Age: 70}, SumInsured: 1000}}
		m, err := solvency1.Assess(t.Context(), b)
		if err != nil || len(m.Warnings) == 0 || m.Warnings[0] != b.Warnings[0] {
			t.Fatal(m, err)
		}
		required = append(required, m.Required)
	}
	if required[0] != required[1] || required[0] <= 45 {
		t.Errorf("got margins of %v without outstanding claims and with", required)
	}
}
