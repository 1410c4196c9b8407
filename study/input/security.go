package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/currency"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
)

var (
	ratings = words(risk.ParseRating).offering(
		spelled(risk.AAA, risk.AA, risk.A, risk.BBB, risk.BB, risk.B, risk.CCC, risk.Defaulted, risk.Unrated)...)
	purposes = words(risk.ParsePurpose).offering(
		spelled(risk.Strategic, risk.LongTerm, risk.DurationBased, risk.Programme, risk.Short, risk.Deducted)...)
	supervisions = words(risk.ParseSupervision).offering(
		spelled(risk.SupervisedBank, risk.SupervisedInsurer, risk.EquivalentInsurer, risk.InsurerInBreach)...)
	currencies = words(func(code string) (string, error) { return strings.ToUpper(code), nil }).
			where("an ISO 4217 code, such as USD", currency.Known)
)

// everyKind lists the kinds for drop-down lists, the usual ones first.
var everyKind = []risk.Kind{
	risk.ListedEquity, risk.OtherEquity, risk.EmergingEquity, risk.QualifyingEquity,
	risk.Government, risk.Corporate, risk.Covered, risk.LocalAuthority, risk.Regional, risk.OtherGovernment, risk.ForeignGovernment,
	risk.Deposit, risk.GuaranteedDeposit, risk.Loan, risk.PolicyLoan, risk.Forborne, risk.Repo, risk.Hybrid,
	risk.Mortgage, risk.RentalMortgage, risk.CommercialMortgage, risk.IncomeMortgage,
	risk.Infrastructure, risk.InfrastructureCorporate, risk.EmergingInfrastructure,
	risk.STSSenior, risk.STSJunior, risk.SecuritisationSenior, risk.SecuritisationJunior, risk.Resecuritisation,
	risk.Cleared, risk.ClearedWeakly, risk.ClearingMember, risk.Margined, risk.Bilateral,
	risk.OwnUse, risk.Pledged, risk.Lent, risk.Overdue, risk.CedantDeposit, risk.OtherReceivable,
	risk.Contingent, risk.Provision, risk.Pension, risk.ReinsurerDeposit, risk.BankDebt, risk.FinancialDebt,
	risk.InsurancePayable, risk.ReinsurancePayable, risk.Payable, risk.Subordinated, risk.OtherLiability,
}

func kindsOf(classes ...risk.Class) func() []string {
	return func() []string {
		return spelled(slices.DeleteFunc(slices.Clone(everyKind), func(k risk.Kind) bool {
			return !slices.ContainsFunc(classes, k.Fits)
		})...)
	}
}

// kindsAmong is for a kind that is parsed once the row's class is known.
func kindsAmong(classes ...risk.Class) codec[risk.Kind] {
	c := words(func(text string) (risk.Kind, error) { return risk.Kind(text), nil })
	c.choices = kindsOf(classes...)
	return c
}

// anyLineKind is for a row of equity, property or a fund.
var anyLineKind = kindsAmong(risk.Equity, risk.Property, risk.Debt)

// stepRatings are the ratings by credit quality step. 9 is for none.
var stepRatings = map[int]risk.Rating{
	0: risk.AAA, 1: risk.AA, 2: risk.A, 3: risk.BBB, 4: risk.BB, 5: risk.B, 6: risk.CCC, unratedStep: risk.Unrated,
}

const unratedStep = 9

func stepOf(r risk.Rating) int {
	if step, rated := r.Step(); rated {
		return step
	}
	return unratedStep
}

// readStep reads a credit quality step, once the rating beside it is read.
func readStep(s *risk.Security, cell table.Cell) error {
	step, err := cell.Whole()
	switch rating, known := stepRatings[step]; {
	case err != nil || !known || cell.Dash():
		return cell.Want("0 to 6, or 9 for unrated")
	case s.Rating == "":
		s.Rating = rating
	case stepOf(s.Rating) != step:
		return fmt.Errorf("got %d, but the rating %s is step %d: correct one, or keep only one", step, s.Rating, stepOf(s.Rating))
	}
	return nil
}

func kinds(class risk.Class) codec[risk.Kind] {
	c := words(func(text string) (risk.Kind, error) {
		if kind := risk.Kind(text); kind.Fits(class) { // as in most rows
			return kind, nil
		}
		return risk.ParseKind(class, text)
	})
	c.choices = kindsOf(class)
	return c
}

// securityColumns are the facts that set an asset's capital charge.
func securityColumns(kind codec[risk.Kind], kindMeaning string) []field[risk.Security] {
	type security = risk.Security
	return []field[security]{
		{"kind", kindMeaning, at(kind, func(s *security) *risk.Kind { return &s.Kind }), otherwise("the prudent kind")},
		{"issuer", "the corporate group, the state or the building", at(issuers, func(s *security) *string { return &s.Issuer }), otherwise("one single name")},
		{"rating", "of debt: AA-, Aa3, NR and so on", at(ratings, func(s *security) *risk.Rating { return &s.Rating }),
			presence{absence: "unrated", standIn: "cqs"}},
		{"cqs", "credit quality step: 0 to 6 for AAA to CCC, or 9 for unrated", readOnly(Whole, readStep), rarely("from `rating`")},
		{"currency", "ISO 4217 code; amounts are in the book's currency all the same", at(currencies, func(s *security) *string { return &s.Currency }), otherwise("the book's")},
		{"diversified", "stands for many small names, and takes no concentration charge", at(flags, func(s *security) *bool { return &s.Diversified }), rarely("0")},
		{"purpose", "of equity, for Solvency II: strategic, long_term, duration_based, programme, or deducted from own funds (Art. 68)",
			at(purposes, func(s *security) *risk.Purpose { return &s.Purpose }), rarely("none")},
		{"supervised", "of an unrated issuer, for Solvency II: bank, insurer, equivalent_insurer or insurer_in_breach", at(supervisions, func(s *security) *risk.Supervision { return &s.Supervised }), rarely("none")},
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

// counterpartyColumns are the security columns that have a meaning in a map, with that meaning. None is listed
// among the defaults: the regime warns of those that matter.
func counterpartyColumns(class risk.Class, meanings map[string]string) []field[risk.Security] {
	var columns []field[risk.Security]
	for _, c := range securityColumns(kinds(class), "") {
		if meaning, ok := meanings[c.name]; ok {
			c.meaning, c.unlisted = cmp.Or(meaning, c.meaning), true
			columns = append(columns, c)
		}
	}
	return columns
}

const debtKinds = "government (an EEA state in its own currency), local_authority (one listed in Regulation 2015/2011), " +
	"other_government, corporate, covered, or another kind of debt of `risk.Kind`"
