package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/internal/studytest"
)

// forEachRegime runs a test on the certainty equivalent under each rule set in force or adopted.
func forEachRegime(t *testing.T, test func(t *testing.T, name string, s study.Settings)) {
	for _, name := range []string{"sii", "sii-2027", "ics"} {
		t.Run(name, func(t *testing.T) {
			test(t, name, study.Settings{Regime: studytest.Regime(name), CertaintyEquivalent: true})
		})
	}
}

// onReferenceCurve returns a small book on the finished curve of testdata/assets, with no VA. The
// expected values of that folder were computed from their formulas, and again with QuantLib 1.29.
func onReferenceCurve(t *testing.T) study.Book {
	var rates []float64
	for _, row := range reference.CSV(t, "testdata/assets/curve.csv") {
		rates = append(rates, row.Float("zero_rate"))
	}
	b := savings(t, 3, 5)
	b.Curve = curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(rates)}
	return b
}

// added returns what one closing adds to another's net loss in a scenario, before any floor at 0.
func added(t *testing.T, with, without *study.Closing, scenario string) float64 {
	t.Helper()
	loss := func(c *study.Closing) (sum float64) {
		node, _ := c.Explain.Find("requirement", scenario)
		for _, term := range node.Children {
			if sum += term.Value; term.Net != nil {
				sum += term.Net.Value - term.Value
			}
		}
		return sum
	}
	explained(t, &with.Explain, "requirement", scenario)
	return loss(with) - loss(without)
}

func warned(warnings []string, text string) bool {
	return slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, text) })
}

func TestOtherLiabilitiesMoveByDuration(t *testing.T) {
	book := onReferenceCurve(t)
	base := closing(t, book, certain)
	for _, row := range reference.CSV(t, "testdata/assets/durations.csv") {
		book.OtherLiabilities = []study.OtherLiability{{Kind: risk.Pension, Value: 100e6, Duration: row.Float("duration")}}
		c := closing(t, book, certain)
		within(t, "value on the up curve", 100+added(t, c, base, "interest_up")/1e6, row.Float("out_up"), 1e-6)
		within(t, "value on the down curve", 100+added(t, c, base, "interest_down")/1e6, row.Float("out_down"), 1e-6)
	}
}

// A liability of 50 that the accounts hold at 42 takes 50 off the net assets, and saves the tax of 25% on 8.
func TestOtherLiabilitiesAreTaxedOnTheirGapToTheAccounts(t *testing.T) {
	forEachRegime(t, func(t *testing.T, _ string, s study.Settings) {
		book := savings(t, 3, 5)
		book.ALM.Funds[0].IndexLines[0].Market += 500e6 // so that there is a tax liability
		base := closing(t, book, s)
		book.OtherLiabilities = []study.OtherLiability{
			{Kind: risk.Payable, Value: 20e6}, {Kind: risk.Provision, Value: 30e6, Book: new(22e6)},
		}
		c := closing(t, book, s)
		within(t, "other liabilities", c.OtherLiabilities.Value, 50e6, 0)
		within(t, "assets", c.Assets.Value, base.Assets.Value, 0)
		within(t, "deferred tax", c.DeferredTax.Value-base.DeferredTax.Value, -2e6, 1e-3)
		within(t, "own funds", c.OwnFunds.Value-base.OwnFunds.Value, -48e6, 1e-3)
	})
}

// Art. 188 moves a currency by 25%, and a debt in it offsets an asset.
func TestALiabilityMovesWithItsCurrency(t *testing.T) {
	book := savings(t, 3, 5)
	book.OtherAssets = []risk.Holding{{Class: risk.Cash, Value: 10e6,
		Security: risk.Security{Currency: "CHF", Issuer: "Bank", Rating: risk.A}}}
	book.OtherLiabilities = []study.OtherLiability{{Kind: risk.BankDebt, Value: 50e6, Currency: "CHF"}}
	within(t, "charge", explained(t, &closing(t, book, certain).Explain, "requirement", "currency_up_CHF"), 10e6, 1e-3)
}

func TestSubordinatedDebtAgainstQuantLib(t *testing.T) {
	book := onReferenceCurve(t)
	book.Curve.VA, book.Curve.UFR, book.Curve.LLP = 0.002, 0.033, 20 // the basic curve alone counts
	for _, row := range reference.CSV(t, "testdata/assets/subordinated.csv") {
		d := study.SubordinatedDebt{Tier: row.Int("tier"), Nominal: row.Float("nominal"), Coupon: row.Float("coupon"),
			Maturity: row.Float("maturity"), IssueSpread: row.Float("issue_spread")}
		if row.Text("frequency") != "" {
			d.Frequency = row.Int("frequency")
		}
		book.Subordinated = []study.SubordinatedDebt{d}
		within(t, row.Text("id"), explained(t, &closing(t, book, certain).Explain, "subordinated"), row.Float("out_value"), 1e-6)
	}
}

// An issue serves as its value stated for the tier does, but for the tax on its gap to the accounts.
func TestSubordinatedDebtServesAsItsTier(t *testing.T) {
	forEachRegime(t, func(t *testing.T, _ string, s study.Settings) {
		for tier := 1; tier <= 3; tier++ {
			listed, stated := savings(t, 3, 5), savings(t, 3, 5)
			listed.ALM.Funds[0].IndexLines[0].Market += 500e6 // so that there is a tax liability
			listed.ALM.Horizon = 10
			stated.ALM = listed.ALM
			listed.Subordinated = []study.SubordinatedDebt{{Tier: tier, Nominal: 40e6, Coupon: 0.01, Maturity: 7.5, IssueSpread: 0.02}}
			c := closing(t, listed, s)
			value, own := explained(t, &c.Explain, "subordinated"), &stated.SCR.OwnFunds
			*[]*float64{&own.Restricted, &own.Tier2, &own.Tier3}[tier-1] = value
			want := closing(t, stated, s)
			within(t, "deferred tax", c.DeferredTax.Value-want.DeferredTax.Value, 0.25*(40e6-value), 1e-3)
			listed.Subordinated[0].Book = &value
			within(t, "ratio", closing(t, listed, s).Ratio.Value, want.Ratio.Value, 1e-12)
		}
	})
}

// Guideline 8: the borrower is a counterparty for what the collateral leaves, as a bank is for cash.
func TestLentSecuritiesAreAnExposureOffTheBalanceSheet(t *testing.T) {
	book := savings(t, 3, 5)
	base := closing(t, book, certain)
	book.Lending = []study.SecuritiesLoan{{Issuer: "Borrower", Rating: risk.BBB, Value: 100e6, Collateral: 120e6}}
	within(t, "ratio with more collateral than securities", closing(t, book, certain).Ratio.Value, base.Ratio.Value, 0)
	book.Lending[0].Collateral = 70e6
	lent := closing(t, book, certain)
	within(t, "assets", lent.Assets.Value, base.Assets.Value, 0)
	book.Lending = nil
	book.OtherAssets = []risk.Holding{{Class: risk.Cash, Value: 30e6, Security: risk.Security{Issuer: "Borrower", Rating: risk.BBB}}}
	within(t, "default charge", explained(t, &lent.Explain, "default_type1"),
		explained(t, &closing(t, book, certain).Explain, "default_type1"), 1e-3)
}

func withSwaption(t *testing.T) study.Book {
	b := savings(t, 3, 5)
	b.OtherAssets = []risk.Holding{{ID: "swaption", Class: risk.Derivative, Value: 5e6, Duration: 10,
		Security: risk.Security{Kind: risk.Bilateral, Issuer: "Dealer", Rating: risk.A}}}
	return b
}

func TestRevaluationsReplaceTheComputedChangeUnderTheirRegime(t *testing.T) {
	forEachRegime(t, func(t *testing.T, name string, s study.Settings) {
		base, book := closing(t, savings(t, 3, 5), s), withSwaption(t)
		book.Revaluations = []study.Revaluation{
			{ID: "swaption", Scenario: "interest_down", Change: 7e6, Regime: "sii"},
			{ID: "swaption", Scenario: "interest_down", Change: 8e6, Regime: "sii-2027"},
			{ID: "swaption", Scenario: "interest_down", Change: 9e6, Regime: "ics"},
			{ID: "swaption", Scenario: "equity_type1", Change: 1e6}, // which the ICS does not have
			{ID: "swaption", Scenario: "interest_up", Change: -6e6},
		}
		c := closing(t, book, s)
		within(t, "loss if rates rise", added(t, c, base, "interest_up"), 6e6, 1e-3)
		within(t, "gain if they fall", -added(t, c, base, "interest_down"),
			map[string]float64{"sii": 7e6, "sii-2027": 8e6, "ics": 9e6}[name], 1e-3)
		if name != "ics" {
			within(t, "gain if equity falls", -added(t, c, base, "equity_type1"), 1e6, 1e-3)
		}
	})
}

func TestARevaluationThatNoScenarioOfTheRegimeReadsIsNamed(t *testing.T) {
	book := withSwaption(t)
	book.Revaluations = []study.Revaluation{
		{ID: "swaption", Scenario: "interest_up", Change: -1e6},
		{ID: "swaption", Scenario: "equity_type1", Change: -1e6},
	}
	named := func(s study.Settings) bool { return warns(closing(t, book, s).Basis, "revaluations, row 2") }
	if named(certain) || !named(underICS(certain)) {
		t.Error("want a warning under the ICS alone, which has no equity_type1")
	}
	book.Revaluations[1].Regime = "sii"
	if !named(underICS(certain)) {
		t.Error("want a warning under the ICS, which is told nothing of equity")
	}
	book.Revaluations = append(book.Revaluations, study.Revaluation{ID: "swaption", Scenario: "equity_developed", Change: -1e6})
	if c := closing(t, book, certain); named(underICS(certain)) || warns(c.Basis, "revaluations, row") {
		t.Error("want no warning once each regime has its equity scenario")
	}
}

// Art. 166 raises a rate of 4% at five years by 55% of itself, and one at one year by 70%.
func TestHoldingsInAListedCurrencyFollowItsCurveAlone(t *testing.T) {
	book := savings(t, 3, 5)
	book.ALM.ForeignCurves = []risk.CurrencyCurve{{Currency: "CAD", Rates: []float64{0.04}}}
	loan := risk.Holding{ID: "loan", Class: risk.Debt, Duration: 5, Security: risk.Security{Kind: risk.Loan, Currency: "CAD"}}
	loan.Value, book.OtherAssets = 100e6, []risk.Holding{loan}
	book.OtherAssets[0].Value = 1
	base := closing(t, book, certain)

	book.OtherAssets = append(book.OtherAssets, loan)
	c := closing(t, book, certain)
	within(t, "loss if euro rates rise", added(t, c, base, "interest_up_EUR"), 0, 1e-3)
	within(t, "loss if its own do", added(t, c, base, "interest_up_CAD"), -100e6*math.Expm1(-5*0.022), 1e-3)
	book.OtherAssets[1].RateDuration = 0.25
	within(t, "the same if it floats", added(t, closing(t, book, certain), base, "interest_up_CAD"), -100e6*math.Expm1(-0.25*0.028), 1e-3)

	book.OtherAssets = book.OtherAssets[:1]
	book.OtherLiabilities = []study.OtherLiability{{Kind: risk.BankDebt, Value: 100e6, Duration: 5 / 1.04, Currency: "CAD"}}
	within(t, "loss on a debt", added(t, closing(t, book, certain), base, "interest_up_CAD"), 100e6*(math.Pow(1.04/1.062, 5)-1), 1e-3)

	standard := study.Settings{Regime: study.ICS2024(), CertaintyEquivalent: true}
	_, err := study.Close(t.Context(), book, standard)
	fails(t, err, "level_up")
	book.OtherLiabilities, book.OtherAssets = nil, []risk.Holding{loan}
	book.ICS.Closing.ForeignRates = []ics.ForeignRates{{Currency: "CAD",
		MeanReversion: []float64{0.04}, Up: []float64{0.05}, Down: []float64{0.03}}}
	within(t, "loss under the ICS", added(t, closing(t, book, standard), base, "interest_up_CAD"), -100e6*math.Expm1(-0.05), 1)
}

// Today's rules end on 29 January 2027.
func TestTheValuationDateTellsWhetherRulesHaveEnded(t *testing.T) {
	book := savings(t, 3, 5)
	book.ALM.Year = 2026
	for day, ended := range map[int]bool{29: false, 30: true} {
		book.ALM.Date = time.Date(2027, time.January, day, 23, 0, 0, 0, time.UTC)
		if got := warned(must(study.Value(t.Context(), book, certain))(t).Basis.Warnings, "these rules end"); got != ended {
			t.Errorf("on %d January: got a warning %t, want %t", day, got, ended)
		}
	}
}

func TestFaultsOutsideTheProjectionNameTheirRow(t *testing.T) {
	type book = study.Book
	for _, c := range []struct {
		field  fault.Field
		text   string
		change func(*book)
	}{
		{"OtherLiabilities[].Value", "0 or more", func(b *book) { b.OtherLiabilities[1].Value = -1 }},
		{"OtherLiabilities[].Book", "finite", func(b *book) { b.OtherLiabilities[1].Book = new(math.NaN()) }},
		{"OtherLiabilities[].Kind", "missing", func(b *book) { b.OtherLiabilities[1].Kind = "" }},
		{"OtherLiabilities[].Kind", "payable", func(b *book) { b.OtherLiabilities[1].Kind = risk.Covered }},
		{"OtherLiabilities[].Duration", "0 to 50", func(b *book) { b.OtherLiabilities[1].Duration = -1 }},
		{"OtherLiabilities[].Currency", "ISO 4217", func(b *book) { b.OtherLiabilities[1].Currency = "dollar" }},
		{"OtherLiabilities[].Fund", "1 funds", func(b *book) { b.OtherLiabilities[1].Fund = 1 }},
		{"Subordinated[].Tier", "1, 2 or 3", func(b *book) { b.Subordinated[1].Tier = 0 }},
		{"Subordinated[].Tier", "SCR.OwnFunds.Tier2", func(b *book) { b.SCR.OwnFunds.Tier2 = 1 }},
		{"Subordinated[].Tier", "ICS.Closing.OwnFunds.Tier2", func(b *book) { b.ICS.Closing.OwnFunds.Tier2 = 1 }},
		{"Subordinated[].Nominal", "0 or more", func(b *book) { b.Subordinated[1].Nominal = -1 }},
		{"Subordinated[].Book", "0 or more", func(b *book) { b.Subordinated[1].Book = new(-1.0) }},
		{"Subordinated[].Coupon", "decimal", func(b *book) { b.Subordinated[1].Coupon = 4 }},
		{"Subordinated[].IssueSpread", "decimal", func(b *book) { b.Subordinated[1].IssueSpread = 190 }},
		{"Subordinated[].Frequency", "12", func(b *book) { b.Subordinated[1].Frequency = 3 }},
		{"Subordinated[].Maturity", "above 0", func(b *book) { b.Subordinated[1].Maturity = 0 }},
		{"Lending[].Value", "0 or more", func(b *book) { b.Lending[1].Value = -1 }},
		{"Lending[].Collateral", "0 or more", func(b *book) { b.Lending[1].Collateral = -1 }},
		{"Lending[].Rating", "unknown rating", func(b *book) { b.Lending[1].Rating = "good" }},
		{"Lending[].Fund", "1 funds", func(b *book) { b.Lending[1].Fund = -1 }},
		{"Revaluations[].ID", "one row", func(b *book) { b.Revaluations[1].ID = "absent" }},
		{"Revaluations[].ID", "several rows", func(b *book) { b.OtherAssets = append(b.OtherAssets, b.OtherAssets[1]) }},
		{"Revaluations[].Scenario", "some regime", func(b *book) { b.Revaluations[1].Scenario = "lapse_mass" }},
		{"Revaluations[].Scenario", "regime ics", func(b *book) { b.Revaluations[1].Regime = "ics" }},
		{"Revaluations[].Scenario", "earlier row", func(b *book) {
			b.Revaluations[1] = study.Revaluation{ID: "swaption", Scenario: "interest_up"}
		}},
		{"Revaluations[].Scenario", "EUR", func(b *book) { b.Revaluations[1].Scenario = "currency_up_EUR" }}, // found by the regime
		{"Revaluations[].Regime", "sii-2027", func(b *book) { b.Revaluations[1].Regime = "basel" }},
		{"Revaluations[].Change", "finite", func(b *book) { b.Revaluations[1].Change = math.Inf(1) }},
		{"Revaluations[].Change", "past 0", func(b *book) { b.Revaluations[1].Change = -11 }},
		{"OtherAssets[].Class", "OtherLiabilities", func(b *book) { b.OtherAssets[1].Class = risk.Liability }},
		{"OtherAssets[].Notional", "derivatives", func(b *book) { b.OtherAssets[1].Notional = true }},
	} {
		b := withSwaption(t)
		b.OtherAssets = append(b.OtherAssets, risk.Holding{ID: "convertible", Class: risk.Debt, Value: 10})
		b.OtherLiabilities = slices.Repeat([]study.OtherLiability{{Kind: risk.Payable, Value: 1}}, 2)
		b.Subordinated = []study.SubordinatedDebt{{Tier: 1, Nominal: 1, Maturity: 5}, {Tier: 2, Nominal: 1, Maturity: 5}}
		b.Lending = slices.Repeat([]study.SecuritiesLoan{{Value: 1}}, 2)
		b.Revaluations = []study.Revaluation{{ID: "swaption", Scenario: "interest_up", Regime: "ics"},
			{ID: "convertible", Scenario: "equity_type1"}}
		c.change(&b)
		_, err := study.Close(t.Context(), b, certain)
		fails(t, err, c.text)
		fails(t, err, strings.Replace(string(c.field), "[]", "[1]", 1))
		if e := fault.Find(err); e == nil || e.Field != c.field || !slices.Equal(e.Index, []int{1}) {
			t.Errorf("got %v, want a fault of %s in row 1", err, c.field)
		}
	}
}
