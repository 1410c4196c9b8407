package change

import (
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// book returns the inputs reached as a book that can be closed. Inputs of two books need not fit together, so it
// makes the least change that they ask for. The next step starts from the inputs again, and a change
// lasts no longer than its cause.
func (p *path) book() study.Book {
	b := p.at
	b.ALM.Funds = slices.Clone(b.ALM.Funds)
	for i, k := range p.partners {
		f, own, other := &b.ALM.Funds[i], &p.old.ALM.Funds[i], new(alm.Fund)
		if k != none {
			if other = &p.new.ALM.Funds[k]; p.taken > assets {
				own, other = other, own
			}
		}
		mendPurchases(f, own, other)
		mendUnits(f, own, other)
		mendProvisions(f)
		if own.Cash == 0 && f.Cash != 0 && f.Bank == (risk.Security{}) {
			f.Bank = other.Bank
		}
		b.ALM.Horizon = max(b.ALM.Horizon, lastTerm(f))
	}
	p.lendPortfolios(&b.ALM)
	p.lendTables(&b.ALM)
	p.lendIndices(&b)
	p.lendForeignCurves(&b)
	p.lendAdjustment(&b)
	extendCurve(&b)
	p.dropLifeVolumes(&b)
	p.followParticipations(&b)
	p.holdTransitional(&b)
	b.ICS.Closing.Covers = p.covers(&b.ALM)
	return b
}

// mendPurchases lets a fund buy what its new targets ask for. Its assets are those of own.
func mendPurchases(f, own, other *alm.Fund) {
	var most alm.Weights
	for _, w := range f.Rules.Allocation {
		most = alm.Weights{Bonds: max(most.Bonds, w.Bonds), Equity: max(most.Equity, w.Equity),
			Property: max(most.Property, w.Property), BondFunds: max(most.BondFunds, w.BondFunds)}
	}
	if buys := most.Bonds > 0 || len(f.Rules.Allocation) == 0 && len(f.Bonds) > 0; buys && len(f.Reinvestment) == 0 {
		if f.Reinvestment = own.Reinvestment; len(f.Reinvestment) == 0 {
			f.Rules.Allocation = own.Rules.Allocation
		}
	}
	weights := map[alm.IndexClass]float64{alm.Equity: most.Equity, alm.Property: most.Property, alm.BondFund: most.BondFunds}
	newRule := f.Management.Allocation != nil && own.Management.Allocation == nil
	for _, l := range other.IndexLines {
		held := func(h alm.IndexLine) bool { return h.Class == l.Class }
		if (weights[l.Class] > 0 || newRule) && !slices.ContainsFunc(f.IndexLines, held) {
			l.ID, l.Cost, l.PDD, l.Market, l.Security = "", 0, 0, 0, l.Security.Part(0)
			f.IndexLines = append(slices.Clip(f.IndexLines), l)
		}
	}
}

// mendUnits keeps the supports equal to the units. A fund that had no units invests them as the other book does.
func mendUnits(f, own, other *alm.Fund) {
	if hasUnits(f) && !hasUnits(own) && hasUnits(other) {
		f.UnitSupports, f.Rules.Units = other.UnitSupports, other.Rules.Units
	}
	if len(f.UnitSupports) == 0 {
		return
	}
	_, units := savings(f)
	_, stated := savings(own)
	var total float64
	for _, s := range f.UnitSupports {
		total += s.Value
	}
	switch {
	case near(units, stated, stated) && hasUnits(f) == hasUnits(own) && same(f.UnitSupports, own.UnitSupports):
	case !hasUnits(f):
		f.UnitSupports = nil
	case units > 0 && !near(units, total, total):
		f.UnitSupports = slices.Clone(f.UnitSupports)
		for i := range f.UnitSupports {
			s := &f.UnitSupports[i]
			s.Value, s.Security = s.Value*(units/total), s.Security.Part(units/total)
		}
	}
}

// hasUnits reports whether a policy of the fund holds units, or may come to.
func hasUnits(f *alm.Fund) bool {
	return slices.ContainsFunc(f.Savings, func(p alm.ModelPoint) bool {
		return p.Units+p.PremiumToUnits+p.SwitchToUnits+p.DynamicSwitch > 0
	}) || slices.ContainsFunc(f.Retirement, func(p alm.RetirementPlan) bool { return p.Units+p.PremiumToUnits > 0 })
}

// mendProvisions fits a fund's profit sharing to its rules and its policies.
func mendProvisions(f *alm.Fund) {
	if !f.Rules.ClauseCarry {
		f.ClauseDebit = 0
	}
	if last := f.Rules.PPBDeadline - 1; last+1 < len(f.PPB) && sum(f.PPB[last+1:]) > 0 { // what is overdue is due next
		f.PPB = append(slices.Clip(f.PPB[:last]), sum(f.PPB[last:]))
	}
	if sum(f.PPB) > 0 && !hasEuroReserves(f) { // it waits, with its cash, for those whom it is owed to
		f.Cash -= sum(f.PPB)
		f.PPB = nil
	}
}

func hasEuroReserves(f *alm.Fund) bool {
	euro, _ := savings(f)
	return euro > 0 || slices.ContainsFunc(f.Annuities, func(a alm.Annuity) bool { return a.Amount > 0 })
}

// lastTerm returns the least horizon that takes in the fund's hedges and its floors at term.
func lastTerm(f *alm.Fund) (years int) {
	for i := range f.Savings {
		if p := &f.Savings[i]; p.Floor.AtTerm > 0 {
			years = max(years, p.Term)
		}
	}
	for _, d := range f.Derivatives {
		years = max(years, int(math.Ceil(d.Maturity)))
	}
	return years
}
