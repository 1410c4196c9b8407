package risk

import (
	"fmt"
	"slices"
	"strings"
)

// A Kind refines a class. The zero value is "not stated".
type Kind string

// The kinds of debt. Cash may be Government (held at a central bank) or Corporate.
const (
	// Government is an EEA state or a listed regional authority in its own currency,
	// the ECB, a listed development bank, or debt that one of them fully guarantees.
	Government        Kind = "government"
	OtherGovernment   Kind = "other_government"   // any other state, in its own currency
	ForeignGovernment Kind = "foreign_government" // any state, in a currency not its own
	Regional          Kind = "regional"           // a regional authority of the EEA that is not listed
	LocalAuthority    Kind = "local_authority"    // a listed one: Government under Solvency II, Regional under the ICS
	Corporate         Kind = "corporate"
	Covered           Kind = "covered" // obligation sécurisée

	Deposit           Kind = "deposit"            // a term deposit
	GuaranteedDeposit Kind = "guaranteed_deposit" // one fully under a state guarantee scheme
	Loan              Kind = "loan"
	Forborne          Kind = "forborne"    // a loan in default or under forbearance
	Mortgage          Kind = "mortgage"    // a qualifying residential mortgage loan
	Repo              Kind = "repo"        // a repurchase agreement or a loan of securities
	PolicyLoan        Kind = "policy_loan" // avance sur police

	// Other mortgage loans. Solvency II takes them as it takes any Loan. The rating of a
	// CommercialMortgage is its borrower's, and that of an IncomeMortgage the loan's own.
	RentalMortgage     Kind = "rental_mortgage"     // residential, repaid from the property's income
	CommercialMortgage Kind = "commercial_mortgage" // commercial, repaid by the borrower
	IncomeMortgage     Kind = "income_mortgage"     // commercial, repaid from the property's income

	// Securitisations (titrisations). STS is "simple, transparent and standardised".
	STSSenior            Kind = "sts_senior"
	STSJunior            Kind = "sts_junior"
	SecuritisationSenior Kind = "securitisation_senior"
	SecuritisationJunior Kind = "securitisation_junior"
	Resecuritisation     Kind = "resecuritisation"
)

// The kinds of equity.
const (
	ListedEquity     Kind = "listed"     // listed in the EEA or the OECD: type 1 under Solvency II
	EmergingEquity   Kind = "emerging"   // listed elsewhere
	OtherEquity      Kind = "unlisted"   // unlisted, hedge funds, commodities, funds not looked through
	QualifyingEquity Kind = "qualifying" // unlisted yet type 1: ELTIF, EuVECA, EuSEF, unleveraged closed funds

	// EmergingInfrastructure is infrastructure outside developed markets: type 2 under Solvency II.
	EmergingInfrastructure Kind = "emerging_infrastructure"
)

// The kinds that are either debt or equity.
const (
	Infrastructure          Kind = "infrastructure"           // a qualifying project
	InfrastructureCorporate Kind = "infrastructure_corporate" // a qualifying company

	// Hybrid is subordinated debt, a hybrid or a preferred share. Solvency II takes it as
	// corporate debt or as type 2 equity, by its class.
	Hybrid Kind = "hybrid"
)

// The kinds of derivative.
const (
	Cleared        Kind = "cleared"         // as the client of a clearing member, fully protected
	ClearedWeakly  Kind = "cleared_weakly"  // likewise, but exposed to a joint default
	ClearingMember Kind = "clearing_member" // as a direct member of the clearing house
	Margined       Kind = "margined"        // uncleared, margined under EMIR
	Bilateral      Kind = "bilateral"       // any other
)

// The kinds of receivable.
const (
	Overdue         Kind = "overdue"          // due from an intermediary for over three months
	CedantDeposit   Kind = "cedant_deposit"   // left with a ceding insurer
	OtherReceivable Kind = "other_receivable" // any other
)

// The kinds of liability.
const (
	Contingent         Kind = "contingent"
	Provision          Kind = "provision" // other than a technical one
	Pension            Kind = "pension"   // owed to the insurer's staff
	ReinsurerDeposit   Kind = "reinsurer_deposit"
	BankDebt           Kind = "bank_debt" // the cash received under a repo is a liability of kind [Repo]
	FinancialDebt      Kind = "financial"
	InsurancePayable   Kind = "insurance_payable"
	ReinsurancePayable Kind = "reinsurance_payable"
	Payable            Kind = "payable"
	Subordinated       Kind = "subordinated" // outside own funds
	OtherLiability     Kind = "other"
)

// The kinds that mark a special case of their class, whose ordinary case has no kind.
const (
	OwnUse  Kind = "own_use" // property that the insurer occupies
	Pledged Kind = "pledged" // a recoverable from a reinsurer with 60% or more of its assets pledged
	Lent    Kind = "lent"    // a commitment that stands for lent securities: its Nominal is their value less the collateral
)

// classKinds lists every class, with the kinds that fit it.
var classKinds = map[Class][]Kind{
	Debt: {
		Government, OtherGovernment, ForeignGovernment, Regional, LocalAuthority, Corporate, Covered,
		Deposit, GuaranteedDeposit, Loan, Forborne, Mortgage, Repo, Infrastructure, InfrastructureCorporate,
		STSSenior, STSJunior, SecuritisationSenior, SecuritisationJunior, Resecuritisation,
		PolicyLoan, RentalMortgage, CommercialMortgage, IncomeMortgage, Hybrid,
	},
	Equity:      {ListedEquity, EmergingEquity, OtherEquity, QualifyingEquity, Infrastructure, InfrastructureCorporate, EmergingInfrastructure, Hybrid},
	Property:    {OwnUse},
	Cash:        {Government, Corporate},
	Reinsurance: {Pledged},
	Derivative:  {Cleared, ClearedWeakly, ClearingMember, Margined, Bilateral},
	Receivable:  {Overdue, CedantDeposit, OtherReceivable},
	Commitment:  {Lent},
	Intangible:  nil,
	Liability: {
		Contingent, Provision, Pension, ReinsurerDeposit, BankDebt, Repo, FinancialDebt,
		InsurancePayable, ReinsurancePayable, Payable, Subordinated, OtherLiability,
	},
}

// Fits reports whether k is a kind of class c. The zero Kind fits every class.
func (k Kind) Fits(c Class) bool {
	kinds, ok := classKinds[c]
	return ok && (k == "" || slices.Contains(kinds, k))
}

// ParseKind reads a kind of class c in any letter case, with spaces or hyphens for
// underscores. For equity it also takes Solvency II's "type1" ([ListedEquity]) and
// "type2" ([OtherEquity]). Empty text is the zero Kind.
func ParseKind(c Class, text string) (Kind, error) {
	k := Kind(keyword(text))
	if c == Equity {
		switch k {
		case "type1", "type_1":
			k = ListedEquity
		case "type2", "type_2":
			k = OtherEquity
		}
	}
	if !k.Fits(c) {
		return "", kindError(c, text)
	}
	return k, nil
}

func kindError(c Class, text string) error {
	kinds, ok := classKinds[c]
	if !ok {
		return fmt.Errorf("unknown class %q: want debt, equity, property, cash, reinsurance, derivative, receivable, commitment, intangible or liability", c)
	}
	return fmt.Errorf("unknown kind %q of %s: want %s", text, c, choices(kinds))
}

// ParsePurpose reads a [Purpose] as [ParseKind] reads a kind.
func ParsePurpose(text string) (Purpose, error) { return parseKeyword("purpose", text, purposes) }

// ParseSupervision reads a [Supervision] as [ParseKind] reads a kind.
func ParseSupervision(text string) (Supervision, error) {
	return parseKeyword("supervision", text, supervisions)
}

var (
	purposes     = []Purpose{Strategic, LongTerm, DurationBased, Programme, Short, Deducted}
	supervisions = []Supervision{SupervisedBank, SupervisedInsurer, EquivalentInsurer, InsurerInBreach}
)

func parseKeyword[T ~string](field, text string, known []T) (T, error) {
	word := T(keyword(text))
	if checkKeyword(field, word, known) != nil {
		return "", checkKeyword(field, T(text), known)
	}
	return word, nil
}

// checkKeyword accepts the empty word and the known ones.
func checkKeyword[T ~string](field string, word T, known []T) error {
	if word == "" || slices.Contains(known, word) {
		return nil
	}
	return fmt.Errorf("unknown %s %q: want %s", field, word, choices(known))
}

func keyword(text string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.ToLower(text), "-", " ")), "_")
}

func choices[T ~string](words []T) string {
	var list strings.Builder
	for _, w := range words {
		list.WriteString(string(w) + ", ")
	}
	if len(words) > 0 {
		return strings.TrimSuffix(list.String(), ", ") + " or nothing"
	}
	return "nothing"
}
