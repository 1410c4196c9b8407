package study

import (
	"fmt"
	"maps"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/ringfence"
)

// A selection marks some of a fund's retirement plans, annuities and savings.
type selection struct{ plans, annuities, savings []bool }

// selectPolicies marks the rows with the given IDs or, if there is none, every plan; and the savers under an age.
func selectPolicies(f *alm.Fund, ids []string, under int) (s selection, err error) {
	found := map[string]bool{}
	for _, id := range ids {
		found[id] = false
	}
	named := func(id string) bool {
		_, ok := found[id]
		if ok {
			found[id] = true
		}
		return ok
	}
	for _, p := range f.Retirement {
		s.plans = append(s.plans, named(p.ID) || len(ids) == 0)
	}
	for _, a := range f.Annuities {
		s.annuities = append(s.annuities, named(a.ID))
	}
	taken := maps.Clone(found) // tables may share their IDs
	for _, p := range f.Savings {
		s.savings = append(s.savings, !taken[p.ID] && named(p.ID) || p.Age < under)
	}
	for _, id := range ids {
		if !found[id] {
			return s, fault.In("Canton.Policies", "the first fund has no retirement plan or annuity %q, and no such savings", id).After("")
		}
	}
	if under != 0 && !slices.ContainsFunc(f.Savings, func(p alm.ModelPoint) bool { return p.Age < under }) {
		return s, fault.Is("Canton.SavingsUnder", under, "and the first fund has no saver under that age")
	}
	if len(ids)+len(f.Retirement) == 0 && under == 0 {
		return s, fmt.Errorf("%w: the first fund has no retirement plan", ringfence.ErrNoRetirement)
	}
	return s, nil
}

// withSaversOf returns a fund with the savings of a book's first fund, if they are the same rows.
func withSaversOf(b *alm.Book, f alm.Fund) *alm.Fund {
	sameRow := func(x, y alm.ModelPoint) bool { return x.ID == y.ID }
	if len(b.Funds) > 0 && slices.EqualFunc(b.Funds[0].Savings, f.Savings, sameRow) {
		f.Savings = b.Funds[0].Savings
	}
	return &f
}

// moves reports whether a row of the fund is marked.
func (s selection) moves(row alm.PolicyRow) bool {
	switch row.Product {
	case "retirement":
		return s.plans[row.Row]
	case "annuities":
		return s.annuities[row.Row]
	}
	return row.Product == "savings" && s.savings[row.Row]
}

func (s selection) stays(row alm.PolicyRow) bool { return !s.moves(row) }

// groups marks each group of the fund.
func (s selection) groups(f *alm.Fund) (marks []bool) {
	for row := range f.PolicyRows() {
		marks = append(marks, s.moves(row))
	}
	return marks
}

func partition[T any](rows []T, marks []bool) (marked, rest []T) {
	for i, row := range rows {
		if marks[i] {
			marked = append(marked, row)
		} else {
			rest = append(rest, row)
		}
	}
	return marked, rest
}

// fundShares are what the canton takes of a fund.
type fundShares struct {
	lines         []float64 // share of each of the fund's AssetRows, up to its derivatives
	hedges        float64   // share of each of those
	profitSharing float64   // share of each PPB vintage and of the debit balances
	overheads     float64   // share of the fixed expenses and tax losses

	cash, capitalisationReserve, pre, otherProvisions float64 // amounts
}

func (s fundShares) ofRow(row int) float64 {
	if row < len(s.lines) {
		return s.lines[row]
	}
	return s.hedges
}

// scaleBanks keeps a share of what a fund has at each of its banks, but for the total of its cash.
func scaleBanks(f *alm.Fund, share float64) {
	accounts := f.BankAccounts
	f.Bank, f.BankAccounts = f.Bank.Part(share), nil
	for _, a := range accounts {
		if share > 0 {
			a.Amount, a.Security = share*a.Amount, a.Part(share)
			f.BankAccounts = append(f.BankAccounts, a)
		}
	}
}

// needsSupports reports whether a fund's policies hold units, or will buy some with premiums or switches.
func needsSupports(f *alm.Fund) bool {
	return unitSavings(&alm.Book{Funds: []alm.Fund{*f}}) > 0 ||
		slices.ContainsFunc(f.Savings, func(p alm.ModelPoint) bool { return p.PremiumToUnits+p.SwitchToUnits+p.DynamicSwitch > 0 }) ||
		slices.ContainsFunc(f.Retirement, func(p alm.RetirementPlan) bool { return p.PremiumToUnits > 0 })
}

// divide cuts a fund in two. Both keep its rules, and all else that is no amount.
func (p *pool) divide(f *alm.Fund, cut fundShares) (general, canton alm.Fund) {
	general = *f
	if len(f.Rules.Allocation) == 0 { // else each fund would keep the weights that the split happens to give it
		general.Rules.Allocation = []alm.Weights{f.MarketWeights()}
	}
	canton = general
	canton.Name = p.name
	canton.KeepPolicies(p.moves)
	general.KeepPolicies(p.stays)
	for _, part := range []*alm.Fund{&general, &canton} {
		if !needsSupports(part) {
			part.UnitSupports = nil // they have all gone with the units
		}
	}
	var deposited float64 // the canton's share of the cash, and so of each account and of any collateral or guarantee on it
	if f.Cash > 0 {
		deposited = min(max(cut.cash/f.Cash, 0), 1)
	}
	scaleBanks(&general, 1-deposited)
	scaleBanks(&canton, deposited)
	canton.Rules.PPBDeadline = max(f.Rules.PPBDeadline, cantonPPBDeadline)

	move := func(from, to *float64, amount float64) { *from, *to = *from-amount, amount }
	move(&general.Cash, &canton.Cash, cut.cash)
	move(&general.CapitalisationReserve, &canton.CapitalisationReserve, cut.capitalisationReserve)
	move(&general.PRE, &canton.PRE, cut.pre)
	move(&general.OtherProvisions, &canton.OtherProvisions, cut.otherProvisions)
	move(&general.Debit, &canton.Debit, cut.profitSharing*f.Debit)
	move(&general.ClauseDebit, &canton.ClauseDebit, cut.profitSharing*f.ClauseDebit)
	move(&general.TaxLosses, &canton.TaxLosses, cut.overheads*f.TaxLosses)
	move(&general.FixedExpenses, &canton.FixedExpenses, cut.overheads*f.FixedExpenses)
	general.PPB, canton.PPB = slices.Clone(f.PPB), slices.Clone(f.PPB)
	for i, vintage := range f.PPB {
		move(&general.PPB[i], &canton.PPB[i], cut.profitSharing*vintage)
	}
	canton.KeepAssets(cut.ofRow)
	general.KeepAssets(func(i int) float64 { return 1 - cut.ofRow(i) })
	return general, canton
}

// The most that a PER may take off a transfer (Code monétaire et financier, L224-6 and R224-6).
const perTransferFee, perTransferCut = 0.01, 0.15

// ConvertToPER puts older retirement plans of the first fund on the terms of a PER:
// annuities priced at 0% at most (Code des assurances, A142-1), the legal caps on
// transfers, and no more than annuityShare of the savings taken as an annuity. Jonglez (2022)
// assumes 0.6. ids name the plans; none means all. Guarantees and annuities in payment stay as they are.
func ConvertToPER(annuityShare float64, ids ...string) Sensitivity {
	return Sensitivity{Name: "Conversion to PER terms", Edit: func(b *Book, _ float64) error {
		if !(annuityShare >= 0 && annuityShare <= 1) {
			return fmt.Errorf("got an annuity share of %v, want 0 to 1", annuityShare)
		}
		if err := b.ALM.Validate(); err != nil {
			return err
		}
		f := &b.ALM.Funds[0]
		chosen, err := selectPolicies(f, ids, 0)
		if err != nil {
			return err
		}
		if i := slices.Index(chosen.annuities, true); i >= 0 {
			return fmt.Errorf("%q is an annuity in payment or deferred, which cannot be converted", f.Annuities[i].ID)
		}
		if i := slices.Index(chosen.savings, true); i >= 0 {
			return fmt.Errorf("%q is a savings contract, which has no annuity terms to convert", f.Savings[i].ID)
		}
		for i, converts := range chosen.plans {
			if p := &f.Retirement[i]; converts {
				p.AnnuityShare, p.Annuity.TechnicalRate = min(p.AnnuityShare, annuityShare), min(p.Annuity.TechnicalRate, 0)
				p.TransferFee, p.TransferCut = min(p.TransferFee, perTransferFee), min(p.TransferCut, perTransferCut)
			}
		}
		return nil
	}}
}
