// Package capitaltest holds what the tests of both regimes share: the holdings on which they
// check that no stated fact is lost, and a small model with hedges and other liabilities.
package capitaltest

import "github.com/solvency/solvency/risk"

var classes = []risk.Class{
	risk.Debt, risk.Equity, risk.Property, risk.Cash, risk.Reinsurance,
	risk.Derivative, risk.Receivable, risk.Commitment, risk.Intangible, risk.Liability,
}

var kinds = []risk.Kind{
	"", risk.Government, risk.OtherGovernment, risk.ForeignGovernment, risk.Regional, risk.Corporate, risk.Covered,
	risk.Deposit, risk.GuaranteedDeposit, risk.Loan, risk.Forborne, risk.Mortgage, risk.Repo, risk.PolicyLoan,
	risk.RentalMortgage, risk.CommercialMortgage, risk.IncomeMortgage,
	risk.STSSenior, risk.STSJunior, risk.SecuritisationSenior, risk.SecuritisationJunior, risk.Resecuritisation,
	risk.ListedEquity, risk.EmergingEquity, risk.OtherEquity, risk.QualifyingEquity, risk.EmergingInfrastructure,
	risk.Infrastructure, risk.InfrastructureCorporate, risk.Hybrid,
	risk.Cleared, risk.ClearedWeakly, risk.ClearingMember, risk.Margined, risk.Bilateral,
	risk.Overdue, risk.CedantDeposit, risk.OtherReceivable, risk.OwnUse, risk.Pledged,
	risk.LocalAuthority, risk.Lent, risk.Payable,
}

type security = risk.Security

// facts are the optional fields of a security. needs states what the fact rests on.
var facts = []struct {
	name         string
	needs, state func(*security)
}{
	{"collateral", nil, func(s *security) { s.Collateral = 200 }},
	{"guarantee", nil, func(s *security) { s.Guarantee = 50 }},
	{"protector", func(s *security) { s.Collateral = 50 }, func(s *security) { s.Protector = risk.AAA }},
	{"state_protector", func(s *security) { s.Guarantee = 50 }, func(s *security) { s.StateProtector = true }},
	{"collateral_apart", func(s *security) { s.Collateral = 10 }, func(s *security) { s.CollateralApart = true }},
	{"debt_cover", func(s *security) { s.Collateral = 125 }, func(s *security) { s.DebtCover = 2 }},
	{"risk_mitigation", nil, func(s *security) { s.RiskMitigation = 30 }},
	{"nominal", nil, func(s *security) { s.Nominal = 300 }},
	{"supervised", nil, func(s *security) { s.Supervised, s.SolvencyRatio = risk.SupervisedInsurer, 2 }},
	{"strategic", nil, func(s *security) { s.Purpose = risk.Strategic }},
	{"long_term", nil, func(s *security) { s.Purpose = risk.LongTerm }},
	{"duration_based", nil, func(s *security) { s.Purpose = risk.DurationBased }},
	{"programme", nil, func(s *security) { s.Purpose = risk.Programme }},
	{"deducted", nil, func(s *security) { s.Purpose = risk.Deducted }},
}

// EachFact calls try with a holding of each class and kind, rated, unrated and in default,
// without and with each fact that it may state.
func EachFact(try func(fact string, without, with risk.Holding)) {
	for _, h := range holdings() {
		for _, f := range facts {
			without := h
			if f.needs != nil {
				f.needs(&without.Security)
			}
			with := without
			if f.state(&with.Security); with.Check() == nil {
				try(f.name, without, with)
			}
		}
	}
}

func holdings() (list []risk.Holding) {
	for _, class := range classes {
		for _, kind := range kinds {
			for _, rating := range []risk.Rating{risk.BB, risk.Unrated, risk.Defaulted} {
				h := risk.Holding{ID: "X", Class: class, Value: 100, Security: security{Kind: kind, Issuer: "X", Rating: rating}}
				switch class {
				case risk.Debt:
					h.Duration, h.MeanTerm, h.Spread = 4, 4.5, 0.01
				case risk.Liability:
					h.Value = -100
				case risk.Commitment:
					h.Value, h.Nominal = 0, 100
				}
				if kind.Fits(class) {
					list = append(list, h)
				}
			}
		}
	}
	return list
}
