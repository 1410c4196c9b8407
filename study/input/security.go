package input

import (
	"strings"

	"github.com/solvency/solvency/internal/currency"
	"github.com/solvency/solvency/risk"
)

var (
	ratings    = words(risk.ParseRating)
	currencies = words(func(code string) (string, error) { return strings.ToUpper(code), nil }).
			where("an ISO 4217 code, such as USD", currency.Known)
)

func kinds(c risk.Class) codec[risk.Kind] {
	return words(func(text string) (risk.Kind, error) {
		if kind := risk.Kind(text); kind.Fits(c) { // as in most rows
			return kind, nil
		}
		return risk.ParseKind(c, text)
	})
}

// securityColumns are the facts that set an asset's capital charge.
func securityColumns(kind codec[risk.Kind], kindMeaning string) []field[risk.Security] {
	type security = risk.Security
	return []field[security]{
		{"kind", kindMeaning, at(kind, func(s *security) *risk.Kind { return &s.Kind }), otherwise("the prudent kind")},
		{"issuer", "the corporate group, the state or the building", at(issuers, func(s *security) *string { return &s.Issuer }), otherwise("one single name")},
		{"rating", "of debt: AA-, Aa3, NR and so on", at(ratings, func(s *security) *risk.Rating { return &s.Rating }), otherwise("unrated")},
		{"currency", "ISO 4217 code; amounts are in the book's currency all the same", at(currencies, func(s *security) *string { return &s.Currency }), otherwise("the book's")},
		{"diversified", "stands for many small names, and takes no concentration charge", at(flags, func(s *security) *bool { return &s.Diversified }), rarely("0")},
		{"purpose", "of equity, for Solvency II: strategic, long_term, duration_based or programme", at(words(risk.ParsePurpose), func(s *security) *risk.Purpose { return &s.Purpose }), rarely("none")},
		{"supervised", "of an unrated issuer, for Solvency II: bank, insurer, equivalent_insurer or insurer_in_breach", at(words(risk.ParseSupervision), func(s *security) *risk.Supervision { return &s.Supervised }), rarely("none")},
		{"solvency_ratio", "of such an insurer", at(bounded(0, 20).usually(0.5, 10), func(s *security) *float64 { return &s.SolvencyRatio }), rarely("none")},
		{"collateral", "amount that secures the line, after haircuts", at(amounts, func(s *security) *float64 { return &s.Collateral }), rarely("0")},
		{"collateral_apart", "of a treaty or a derivative, for Solvency II: the claim on the issuer's estate ignores the collateral", at(flags, func(s *security) *bool { return &s.CollateralApart }), rarely("0")},
		{"guarantee", "amount that a third party guarantees; Solvency II counts it on a mortgage with `state_protector`, the ICS on all but mortgages", at(amounts, func(s *security) *float64 { return &s.Guarantee }), rarely("0")},
		{"protector", "rating of the guarantor or the collateral, for the ICS", at(ratings, func(s *security) *risk.Rating { return &s.Protector }), rarely("the protection counts for nothing")},
		{"state_protector", "the guarantor, or the issuer of the collateral, is a state; for Solvency II, one of kind government",
			at(flags, func(s *security) *bool { return &s.StateProtector }), rarely("0")},
		{"debt_cover", "debt service cover of an unrated income_mortgage, for the ICS", at(amounts, func(s *security) *float64 { return &s.DebtCover }), rarely("not known")},
	}
}

const debtKinds = "government (an EEA state in its own currency), other_government, corporate, covered, or another kind of debt of `risk.Kind`"
