package sample

import (
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

const swaptionID = "receiver swaption"

// addUnprojected gives the general fund what the projection leaves out. Its subordinated debt is part of its capital.
func addUnprojected(b *study.Book, m market) (err error) {
	b.OtherLiabilities = []study.OtherLiability{
		{ID: "deposits from reinsurers", Kind: risk.ReinsurerDeposit, Value: 40e6, Duration: 5},
		{ID: "repo", Kind: risk.Repo, Value: 147e6, Duration: 0.25},
		{ID: "benefits and commissions due", Kind: risk.InsurancePayable, Value: 70e6},
		{ID: "tax and suppliers", Kind: risk.Payable, Value: 55e6},
		{ID: "staff pensions", Kind: risk.Pension, Value: 12e6, Book: new(10e6), Duration: 12},
	}
	b.Subordinated = []study.SubordinatedDebt{
		{ID: "restricted tier 1", Tier: 1, Nominal: 50e6, Coupon: 0.06, Frequency: 2, Maturity: 6.5, IssueSpread: 0.033},
		{ID: "tier 2", Tier: 2, Nominal: 150e6, Coupon: 0.025, Maturity: 5.75, IssueSpread: 0.022},
	}
	b.Lending = []study.SecuritiesLoan{
		{Issuer: "Synthetic dealer 1", Rating: risk.A, Value: 150e6, Collateral: 147e6}, // the repo
		{Issuer: "Synthetic dealer 2", Rating: risk.A, Value: 200e6, Collateral: 190e6},
	}
	b.OtherAssets = []risk.Holding{
		{ID: "participation in a bank", Class: risk.Equity, Value: 25e6,
			Security: risk.Security{Kind: risk.OtherEquity, Issuer: "Synthetic subsidiary", Rating: risk.A, Purpose: risk.Deducted}},
		{ID: "receivables", Class: risk.Receivable, Value: 30e6, MeanTerm: 0.25,
			Security: risk.Security{Kind: risk.OtherReceivable, Issuer: "Synthetic debtors"}},
		{ID: swaptionID, Class: risk.Derivative, Value: swaptionValue(m.valuation), MeanTerm: swaptionYears,
			Security: risk.Security{Kind: risk.Bilateral, Issuer: "Synthetic dealer 2", Rating: risk.A}},
	}
	swaption := &b.OtherAssets[2]
	swaption.Nominal = swaption.Value + 0.015*swaptionNominal // the Basel add-on for a rate contract of over five years
	b.Revaluations, err = swaptionRevaluations(b)
	return err
}

// swaptionRevaluations prices the swaption in the rate scenarios of each regime.
func swaptionRevaluations(b *study.Book) (all []study.Revaluation, err error) {
	add := func(regime, scenario string, before, after curve.Curve) {
		change := swaptionValue(after) - swaptionValue(before)
		all = append(all, study.Revaluation{ID: swaptionID, Scenario: scenario, Regime: regime, Change: change})
	}
	today, reformed := b.Curve, b.Curve
	today.Shocks = scr.Current().RateShocks
	reformed.Shocks, reformed.Method, reformed.Alpha = scr.Review2027().RateShocks, curve.Alternative, curve.Review2027Alpha("EUR")
	for i, recipe := range []curve.Recipe{today, reformed} {
		set, err := recipe.Build()
		if err != nil {
			return nil, err
		}
		regime := []string{"sii", "sii-2027"}[i]
		add(regime, "interest_up", set.BasicVA, set.UpVA)
		add(regime, "interest_down", set.BasicVA, set.DownVA)
	}
	set, err := ics.Adopted2024().Curves(ics.Recipe{Currency: "EUR", Market: b.Curve, LastObserved: b.ICS.LastObserved, LTFR: b.ICS.LTFR,
		Representative: b.ICS.Representative, Adjustment: ics.Adjustment{Modulation: new(1.0)}, Model: b.ICS.Model})
	if err != nil {
		return nil, err
	}
	add("ics", "interest_up", set.Valuation, set.Up)
	add("ics", "interest_down", set.Valuation, set.Down)
	add("ics", "interest_mean_reversion", set.Valuation, set.MeanReversion)
	return all, nil
}
