package alm_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// scaledRows returns a copy of the rows with their amounts multiplied by k.
func scaledRows[T any](rows []T, k float64, amounts func(*T) []*float64) []T {
	rows = slices.Clone(rows)
	for i := range rows {
		for _, x := range amounts(&rows[i]) {
			*x *= k
		}
	}
	return rows
}

func scaledPolicies(f alm.Fund, k float64) alm.Fund {
	f.Savings = scaledRows(f.Savings, k, func(p *alm.ModelPoint) []*float64 {
		return []*float64{&p.Count, &p.Euro, &p.Units, &p.Floor.AtDeath, &p.Floor.AtTerm}
	})
	f.Retirement = scaledRows(f.Retirement, k, func(p *alm.RetirementPlan) []*float64 { return []*float64{&p.Count, &p.Euro, &p.Units} })
	f.Annuities = scaledRows(f.Annuities, k, func(a *alm.Annuity) []*float64 { return []*float64{&a.Count, &a.Amount, &a.Reserve} })
	f.TermDeath = scaledRows(f.TermDeath, k, func(c *alm.TermDeath) []*float64 {
		return []*float64{&c.Outstanding, &c.OtherCosts, &c.SumInsured, &c.Premium}
	})
	f.Funeral = scaledRows(f.Funeral, k, func(c *alm.Funeral) []*float64 {
		return []*float64{&c.Outstanding, &c.OtherCosts, &c.SumInsured, &c.Premium}
	})
	f.Disability = scaledRows(f.Disability, k, func(c *alm.Disability) []*float64 {
		return []*float64{&c.Outstanding, &c.OtherCosts, &c.Annuity, &c.Premium}
	})
	f.OtherBusiness = scaledRows(f.OtherBusiness, k, func(o *alm.OtherBusiness) []*float64 {
		for _, flows := range []*[]alm.CashFlow{&o.Central, &o.Mortality, &o.MassLapse} {
			*flows = scaledRows(*flows, k, func(y *alm.CashFlow) []*float64 { return []*float64{&y.Benefits, &y.Premiums, &y.Expenses} })
		}
		return []*float64{&o.Outstanding, &o.OtherCosts, &o.Reserve}
	})
	return f
}

func scaledFund(f alm.Fund, name string, k float64) alm.Fund {
	f = scaledPolicies(f, k)
	f.Name = name
	f.KeepAssets(func(int) float64 { return k })
	f.PPB = scaledRows(f.PPB, k, func(x *float64) []*float64 { return []*float64{x} })
	f.BankAccounts = scaledRows(f.BankAccounts, k, func(a *alm.BankAccount) []*float64 { return []*float64{&a.Amount} })
	for _, x := range []*float64{&f.Cash, &f.CapitalisationReserve, &f.PRE, &f.OtherProvisions, &f.Debit, &f.ClauseDebit, &f.TaxLosses, &f.FixedExpenses} {
		*x *= k
	}
	return f
}

func reversed[T any](rows []T) []T {
	rows = slices.Clone(rows)
	slices.Reverse(rows)
	return rows
}

func TestHowTheBookIsCutChangesNothing(t *testing.T) {
	rewrites := map[string]func(f alm.Fund, k float64) []alm.Fund{
		"each group split in two": func(f alm.Fund, k float64) []alm.Fund {
			a, b := scaledPolicies(f, k), scaledPolicies(f, 1-k)
			a.Savings, a.Retirement, a.Annuities = append(a.Savings, b.Savings...), append(a.Retirement, b.Retirement...), append(a.Annuities, b.Annuities...)
			a.TermDeath, a.Funeral, a.Disability = append(a.TermDeath, b.TermDeath...), append(a.Funeral, b.Funeral...), append(a.Disability, b.Disability...)
			a.OtherBusiness = append(a.OtherBusiness, b.OtherBusiness...)
			return []alm.Fund{a}
		},
		"rows reversed": func(f alm.Fund, _ float64) []alm.Fund {
			f.Savings, f.Retirement, f.Annuities = reversed(f.Savings), reversed(f.Retirement), reversed(f.Annuities)
			f.Bonds, f.IndexLines, f.Reinvestment = reversed(f.Bonds), reversed(f.IndexLines), reversed(f.Reinvestment)
			f.Derivatives, f.UnitSupports = reversed(f.Derivatives), reversed(f.UnitSupports)
			return []alm.Fund{f}
		},
		"fund cut in two": func(f alm.Fund, k float64) []alm.Fund {
			return []alm.Fund{scaledFund(f, f.Name, k), scaledFund(f, f.Name+" copy", 1-k)}
		},
	}
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c, scenarios, k := d.book(), d.curve(), d.scenarios(), d.number(0.1, 0.9)
		shock := onAll(risk.PolicyChange{Mortality: d.maybe(-0.2, 0.15), MassLapse: d.maybe(0, 0.4), Expense: d.maybe(0, 0.1)})
		want := run(t, newModel(t, book, c, scenarios), shock)
		for name, rewrite := range rewrites {
			other := book
			other.Funds = append(rewrite(book.Funds[0], k), book.Funds[1:]...)
			got := run(t, newModel(t, other, c, scenarios), shock)
			tolerance := 1e-10 * (size(&book.Funds[0]) + math.Abs(want.Direct.Value))
			near(t, name+": best estimate", got.BestEstimate.Value, want.BestEstimate.Value, tolerance)
			near(t, name+": discretionary", got.Discretionary.Value, want.Discretionary.Value, tolerance)
			near(t, name+": recoverables", got.Recoverables.Value, want.Recoverables.Value, tolerance)
			near(t, name+": PVFP", got.PVFP.Value, want.PVFP.Value, tolerance)
		}
	})
}
