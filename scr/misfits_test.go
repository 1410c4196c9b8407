package scr_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/internal/capital/capitaltest"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

func bothRules() []scr.Rules { return []scr.Rules{scr.Current(), scr.Review2027()} }

// soleWarning wants one warning, with the word; or none if the word is empty.
func soleWarning(t *testing.T, what string, warnings []string, word string) {
	t.Helper()
	if word == "" && len(warnings) == 0 || word != "" && len(warnings) == 1 && strings.Contains(warnings[0], word) {
		return
	}
	t.Errorf("%s: warnings %q, want %q", what, warnings, word)
}

// Art. 187(1) and EIOPA's Q&A 1506. The assets are 1000, and the bank's senior debt, rated A, takes 0.21 · (40 - 30).
func TestCoveredBondsAreANameApart(t *testing.T) {
	for _, r := range bothRules() {
		for rating, want := range map[risk.Rating]float64{
			risk.AA:  2.1,       // under their threshold of 15%
			risk.A:   2.9698485, // 2.1 · sqrt(2)
			risk.BBB: 7.0691230, // with 0.27 · (40 - 15)
		} {
			covered := holding(risk.Debt, risk.Covered, "Bank", rating, 40)
			senior := holding(risk.Debt, risk.Corporate, "Bank", risk.A, 40)
			near(t, string(rating), assetCharges(r, state(920), covered, senior).Concentration.Charge, want, 1e-6)
		}
	}
}

// Art. 176(1), as replaced by Regulation 2026/269: a loan in default is a type 2 exposure, and a bond is not.
func TestDefaultedLoans(t *testing.T) {
	loans := []risk.Kind{risk.Loan, risk.PolicyLoan, risk.Mortgage, risk.RentalMortgage, risk.CommercialMortgage, risk.IncomeMortgage}
	for _, kind := range loans {
		h := bond(kind, risk.Defaulted, 1)
		h.Value = 100
		got := assetCharges(scr.Review2027(), h)
		near(t, string(kind)+", type 2", got.Default.Type2, 100, 1e-12)
		near(t, string(kind)+", concentration", got.Concentration.Charge, 0, 0)
		near(t, string(kind)+", spread", must(scr.Review2027().SpreadStress(h)), 0, 0)
		h.Collateral = 90
		near(t, string(kind)+", floor", assetCharges(scr.Review2027(), h).Default.Type2, 36, 1e-12)
	}
	near(t, "a loan before 2027", must(scr.Current().SpreadStress(bond(risk.Loan, risk.Defaulted, 1))), 0.075, 0)
	near(t, "a loan rated CCC", must(scr.Review2027().SpreadStress(bond(risk.Loan, risk.CCC, 1))), 0.075, 0)
	near(t, "a bond", must(scr.Review2027().SpreadStress(bond(risk.Corporate, risk.Defaulted, 1))), 0.075, 0)

	r := scr.Current()
	r.Default.ForborneType2 = true
	wantError(t, r.Check(), "ForborneWeight")
}

// Art. 192(4): 15% of 100 - 0.8 · 50, unless the guarantor is of Art. 180(2).
func TestGuaranteedMortgage(t *testing.T) {
	for _, r := range bothRules() {
		h := holding(risk.Debt, risk.Mortgage, "Home", "", 100)
		h.Collateral, h.Guarantee, h.Protector = 50, 100, risk.BBB
		got := assetCharges(r, h)
		near(t, "private guarantor", got.Default.Type2, 9, 1e-12)
		soleWarning(t, "private guarantor", got.Warnings, "state_protector")

		h.StateProtector = true
		got = assetCharges(r, h)
		near(t, "state", got.Default.Type2, 0, 0)
		soleWarning(t, "state", got.Warnings, "")
	}
}

// Art. 180(2) and (3).
func TestPublicDebtOutsideItsRule(t *testing.T) {
	for _, c := range []struct {
		kind           risk.Kind
		rating         risk.Rating
		currency, word string
	}{
		{risk.Government, risk.B, "TRY", "Art. 180(2)"},
		{risk.Government, risk.A, "JPY", "Art. 180(2)"},
		{risk.Government, risk.CCC, "", "Art. 180(2)"},
		{risk.Government, risk.BBB, "", ""},
		{risk.Government, risk.A, "PLN", ""},
		{risk.Government, risk.AAA, "USD", ""}, // a development bank
		{risk.Regional, risk.AA, "CAD", "regional"},
		{risk.Regional, risk.AA, "EUR", ""},
		{risk.OtherGovernment, risk.BBB, "", "Art. 180(3)"},
		{risk.OtherGovernment, risk.B, "TRY", ""},
		{risk.OtherGovernment, risk.AAA, "CHF", ""},
		{risk.ForeignGovernment, risk.B, "USD", ""},
	} {
		h := bond(c.kind, c.rating, 5)
		h.Currency = c.currency
		for _, r := range bothRules() {
			soleWarning(t, fmt.Sprint(c), assetCharges(r, h).Warnings, c.word)
		}
	}
}

func TestEscapedMarketShocks(t *testing.T) {
	put := holding(risk.Derivative, risk.Margined, "Bank", risk.A, 0)
	put.RiskMitigation = 10
	for word, h := range map[string]risk.Holding{"derivative": put, "repo": holding(risk.Debt, risk.Repo, "Bank", risk.A, 10)} {
		for _, r := range bothRules() {
			soleWarning(t, "alone", assetCharges(r, h).Warnings, word)
			m, in := savings()
			m.insurer.Holdings = append(m.insurer.Holdings, h)
			in.Insurer = m.insurer
			soleWarning(t, "in a closing", assess(r, in).Warnings, word)
		}
	}
}

// On every class, kind and rating, a fact either moves a charge or draws a warning, and never both.
func TestEveryFactCountsOrWarns(t *testing.T) {
	for _, r := range bothRules() {
		capitaltest.EachFact(func(fact string, without, with risk.Holding) {
			mortgage := strings.HasSuffix(string(with.Kind), "mortgage")
			switch {
			case fact == "protector", fact == "debt_cover" && with.Kind == risk.IncomeMortgage,
				fact == "nominal" && with.Class == risk.Derivative, fact == "collateral" && mortgage:
				return // for the ICS
			case fact == "state_protector" && with.Kind != risk.Mortgage, fact == "state_protector" && with.Rating == risk.Defaulted:
				return // its guarantee has drawn the warning
			}
			before, after := assetCharges(r, without), assetCharges(r, with)
			moved := !reflect.DeepEqual(before.Charges, after.Charges)
			warned := slices.ContainsFunc(after.Warnings, func(w string) bool { return !slices.Contains(before.Warnings, w) })
			if moved == warned {
				t.Errorf("%s: %s on %s %q rated %q: moved %v, warnings %q", r.Name, fact, with.Class, with.Kind, with.Rating, moved, after.Warnings)
			}
		})
	}
}
