package change

import (
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// This file holds the two steps that take the rest of the balance sheet: assets and capital.

func (p *path) takeAssets() {
	p.at.ALM.Portfolios = p.new.ALM.Portfolios
	for f := range p.funds() {
		at, to := f.at, f.new
		at.Bonds, at.IndexLines, at.Derivatives = to.Bonds, to.IndexLines, to.Derivatives
		at.Cash, at.Bank, at.BankAccounts = to.Cash, to.Bank, to.BankAccounts
		at.UnitSupports, at.Rules.Units = to.UnitSupports, to.Rules.Units
		at.CapitalisationReserve, at.PRE, at.OtherProvisions = to.CapitalisationReserve, to.PRE, to.OtherProvisions
	}
	p.at.Lending = inFunds(p, p.at.Lending, p.new.Lending, func(l *study.SecuritiesLoan) *int { return &l.Fund })

	// What reinsurers owe on non-life business waits for its provisions.
	nonLife := hasNonLife(p.old) || hasNonLife(p.new)
	p.takeOtherAssets(func(h *risk.Holding) bool { return nonLife && h.Class == risk.Reinsurance && h.Fund == 0 })
}

func hasNonLife(b *study.Book) bool { return len(b.SCR.NonLife)+len(b.ICS.Closing.NonLife) > 0 }

// takeOtherAssets takes them with their revaluations, except those that wait.
func (p *path) takeOtherAssets(waits func(*risk.Holding) bool) {
	var holdings []risk.Holding
	origin := make(map[string]*study.Book) // by ID; nil if it is repeated
	add := func(h risk.Holding, from *study.Book) {
		if _, taken := origin[h.ID]; taken {
			from = nil
		}
		holdings, origin[h.ID] = append(holdings, h), from
	}
	for _, h := range p.new.OtherAssets {
		if h.Fund = slices.Index(p.partners, h.Fund); h.Fund != none && !waits(&h) {
			add(h, p.new)
		}
	}
	for _, h := range p.old.OtherAssets {
		if p.partners[h.Fund] == none || waits(&h) {
			add(h, p.old)
		}
	}
	p.at.OtherAssets, p.at.Revaluations = holdings, nil
	for _, from := range []*study.Book{p.new, p.old} {
		for _, v := range from.Revaluations {
			if origin[v.ID] == from {
				p.at.Revaluations = append(p.at.Revaluations, v)
			}
		}
	}
}

// takeCapital takes the other liabilities, and all that the steps before left of what a regime reads.
func (p *path) takeCapital() {
	b, to := &p.at, p.new
	for f := range p.funds() {
		f.at.TaxLosses = f.new.TaxLosses
	}
	b.OtherLiabilities = inFunds(p, b.OtherLiabilities, to.OtherLiabilities,
		func(l *study.OtherLiability) *int { return &l.Fund })
	b.Subordinated = to.Subordinated
	p.takeOtherAssets(func(*risk.Holding) bool { return false })

	fundOf := func(c *risk.Charge) *string { return &c.Fund }
	sii, ics := to.SCR, to.ICS.Closing
	sii.RingFencing, sii.Unrestricted = b.SCR.RingFencing, b.SCR.Unrestricted
	sii.Charges = inNamedFunds(p, b.SCR.Charges, sii.Charges, fundOf)
	ics.Charges = inNamedFunds(p, b.ICS.Closing.Charges, ics.Charges, fundOf)
	b.SCR, b.ICS.Closing = sii, ics
}

// inFunds returns the new rows of the funds that both books have, then the old rows of those that the new one lacks.
// fund gives the position of a row's fund.
func inFunds[T any](p *path, oldRows, newRows []T, fund func(*T) *int) (rows []T) {
	for _, row := range newRows {
		if i := slices.Index(p.partners, *fund(&row)); i != none {
			*fund(&row) = i
			rows = append(rows, row)
		}
	}
	for _, row := range oldRows {
		if p.partners[*fund(&row)] == none {
			rows = append(rows, row)
		}
	}
	return rows
}

// inNamedFunds is inFunds for rows that name their fund.
func inNamedFunds[T any](p *path, oldRows, newRows []T, fund func(*T) *string) (rows []T) {
	for _, row := range newRows {
		k := fundNamed(p.new, *fund(&row))
		if i := slices.Index(p.partners, k); i != none && k != none {
			if name := p.old.ALM.Funds[i].Name; i > 0 || k > 0 || name != p.new.ALM.Funds[0].Name {
				*fund(&row) = name
			}
			rows = append(rows, row)
		}
	}
	for _, row := range oldRows {
		if i := fundNamed(p.old, *fund(&row)); i != none && p.partners[i] == none {
			rows = append(rows, row)
		}
	}
	return rows
}
