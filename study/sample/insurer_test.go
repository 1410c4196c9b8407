package sample_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
)

// figures reads a table of items and values, in thousands of euros.
func figures(t *testing.T, name string) map[string]float64 {
	all := map[string]float64{}
	for _, row := range reference.CSV(t, reference.External(t, name)) {
		all[row.Text("item")] = row.Float("value")
	}
	return all
}

// realInsurer returns a model-built approximation of MAIF Vie at the end of 2022, from the figures of its public
// report. It is not the company's data. To the stored book it adds the other liabilities, and it gives deposits,
// money funds, policy loans and equipment their own classes.
func realInsurer(t *testing.T) study.Book {
	facts := figures(t, "insurer/facts.csv")
	book := must(input.Read(t.Context(), filepath.Dir(reference.External(t, "insurer/book/parameters.csv"))))(t)
	for _, l := range []struct {
		item string
		kind risk.Kind
	}{
		{"contingent liabilities", risk.Contingent}, {"other provisions", risk.Provision}, {"pensions", risk.Pension},
		{"reinsurers' deposits", risk.ReinsurerDeposit}, {"insurance payables", risk.InsurancePayable},
		{"reinsurance payables", risk.ReinsurancePayable}, {"other payables", risk.Payable},
	} {
		book.OtherLiabilities = append(book.OtherLiabilities, study.OtherLiability{ID: l.item, Kind: l.kind, Value: facts[l.item]})
	}

	f := &book.ALM.Funds[0]
	short := &f.Bonds[slices.IndexFunc(f.Bonds, func(b alm.Bond) bool { return b.ID == "deposits and money funds" })]
	deposits, loans := facts["deposits"], facts["policy loans"]
	money := short.Market - deposits
	f.IndexLines = append(f.IndexLines, alm.IndexLine{ID: "money funds", Class: alm.BondFund, Cost: money, Market: money,
		IncomeYield: short.Coupon, Security: short.Security, FundTerms: alm.FundTerms{Duration: new(0.1)}})
	short.ID, short.Kind = "deposits", risk.Deposit
	short.Nominal, short.Book, short.Market = deposits, deposits, deposits
	f.Cash -= loans
	f.Bonds = append(f.Bonds, alm.Bond{ID: "policy loans", Coupon: short.Coupon, Maturity: 1, Nominal: loans, Book: loans, Market: loans,
		Security: risk.Security{Kind: risk.PolicyLoan, Diversified: true}})
	book.OtherAssets[slices.IndexFunc(book.OtherAssets, func(h risk.Holding) bool { return h.ID == "equipment" })].Kind = risk.OwnUse
	return book
}

// revised makes three changes that were chosen after the first results were seen: a guarantee gross
// of loadings, a PPB in seven vintages, and a clause that carries its losses forward.
func revised(b study.Book) study.Book {
	b = b.Clone()
	f := &b.ALM.Funds[0]
	for i := range f.Savings {
		f.Savings[i].GrossGuarantee = true
	}
	f.PPB = slices.Repeat([]float64{f.PPB[0] * 8 / 7}, 7)
	f.Rules.ClauseCarry = true
	return b
}

func node(t *testing.T, c *study.Closing, path ...string) risk.Node {
	t.Helper()
	n, ok := c.Explain.Find(path...)
	if !ok {
		t.Fatalf("no %q in the closing", path)
	}
	return n
}

// The test logs the closings beside the published one. It holds them to no published figure, since a fit would prove
// little. It checks instead the causes that docs/validation.md gives for the gaps.
func TestBesideARealInsurer(t *testing.T) {
	t.Parallel()
	published, stated := figures(t, "insurer/published.csv"), realInsurer(t)
	for _, variant := range []struct {
		name string
		book study.Book
		rate string // the scenario retained
		sign float64
	}{{"as first stated", stated, "interest_down", 1}, {"revised", revised(stated), "interest_up", -1}} {
		book := variant.book
		c := must(study.Close(t.Context(), book, on(512)))(t)
		book.Curve.VA = 0
		basic := must(study.Close(t.Context(), book, on(512)))(t)
		market, life := node(t, c, "requirement", "bscr", "market"), node(t, c, "requirement", "bscr", "life")
		mass := node(t, c, "requirement", "bscr", "life", "lapse", "lapse_mass")
		withoutVA := basic.Outcome().Sub(c.Outcome())
		for _, row := range []struct {
			item string
			ours risk.Estimate
		}{
			{"best_estimate", c.BestEstimate}, {"guaranteed_with_profit", c.Guaranteed.Sub(c.Central.UnitLinked)},
			{"discretionary", c.Discretionary}, {"risk_margin", c.RiskMargin},
			{"market_gross", market.Estimate}, {"market_net", *market.Net}, {"life_gross", life.Estimate}, {"life_net", *life.Net},
			{"requirement", c.Requirement}, {"own_funds", c.OwnFunds}, {"ratio", c.Ratio}, {"zero_va_best_estimate", withoutVA.BestEstimate},
			{"zero_va_own_funds", withoutVA.OwnFunds}, {"zero_va_requirement", withoutVA.Requirement},
		} {
			t.Logf("%s: %s is published at %v, and ours is %v", variant.name, row.item, published[row.item], row.ours)
		}
		within(t, "other liabilities", c.OtherLiabilities.Value, 149_469, 1e-6)

		// No saver is left out of the mass lapse, so its gross charge is 40% of what surrender pays beyond the guarantees.
		// The allowance is for the expenses and the death covers, which Guaranteed holds too.
		var surrender float64
		for _, p := range book.ALM.Funds[0].Savings {
			surrender += p.Euro + p.Units
		}
		within(t, "gross mass lapse over its formula", mass.Value/(0.4*(surrender-c.Guaranteed.Value)), 1, 0.1)
		for _, closing := range []*study.Closing{c, basic} {
			shocks := closing.SolvencyII.Shocks
			shock := shocks[slices.IndexFunc(shocks, func(s risk.Shock) bool { return s.Name == "lapse_mass" })]
			if got := len(shock.Policies[0].Groups); got != len(book.ALM.Funds[0].Savings) {
				t.Errorf("%s: the mass lapse takes %d groups", variant.name, got)
			}
			if r := closing.SolvencyII.Retained; r["lapse"] != "lapse_mass" || r["interest"] != variant.rate {
				t.Errorf("%s: got the scenarios %v", variant.name, r)
			}
		}

		// The risk margin is low because the life charge is, and not for its own run-off.
		within(t, "risk margin over the net life charge", c.RiskMargin.Value/life.Net.Value, published["risk_margin"]/published["life_net"], 0.1)

		// Taking the VA away lowers the curve, which makes a fall in rates dearer and a rise cheaper.
		above(t, variant.name+": effect of the VA on the SCR, with its sign", withoutVA.Requirement.Scale(variant.sign))
	}
}
