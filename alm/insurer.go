package alm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/risk"
)

// Insurer describes the book to a capital regime. Fund by fund, its groups are the
// policies in the order of [Fund], and its holdings are the bonds, the index lines, the
// cash, the pools of unit-linked assets, and what each reinsurer owes.
func (m *Model) Insurer() risk.Insurer {
	in := m.insurer
	in.Funds, in.Holdings, in.Groups = slices.Clone(in.Funds), slices.Clone(in.Holdings), slices.Clone(in.Groups)
	return in
}

// holdingPositions locates a fund's assets in Insurer.Holdings. Each is the first of a run.
type holdingPositions struct {
	first, cash, units, reinsurers, end int
}

// describe adds the fund to the model's insurer.
func (f *fundModel) describe(prices []float64) {
	in := &f.model.insurer
	fund := risk.Fund{Name: f.Name, BookEquity: f.capital + f.CapitalisationReserve, TaxLosses: f.TaxLosses, ProfitReserve: sum(f.PPB)}
	if deadline := f.Rules.PPBDeadline; len(f.PPB) >= deadline {
		fund.ProfitReserveDue = f.PPB[deadline-1]
	}
	for row := range f.AssetRows() {
		if row.bucket == asset.Bonds {
			fund.BondGains += row.Market - row.Book
		}
	}
	in.Funds = append(in.Funds, fund)
	recoverables, terms := f.valueCovers(prices)
	f.firstGroup = len(in.Groups)
	if in.Groups == nil {
		in.Groups = slices.Clip(f.groups)
	} else {
		in.Groups = append(in.Groups, f.groups...)
	}

	add := func(h risk.Holding) {
		h.Fund = f.position
		if f.position > 0 {
			h.ID = f.Name + " " + h.ID
		}
		if h.Currency == in.Currency {
			h.Currency = ""
		}
		in.Holdings = append(in.Holdings, h)
	}
	f.holdings.first = len(in.Holdings)
	for _, class := range f.classes {
		for _, h := range class.Holdings() {
			add(h)
		}
	}
	f.holdings.cash = len(in.Holdings)
	add(risk.Holding{ID: "cash", Class: risk.Cash, Security: f.Bank, Value: f.Cash})

	f.holdings.units = len(in.Holdings)
	mix := f.Rules.Units
	for _, h := range []risk.Holding{
		{ID: "unit-linked equity", Class: risk.Equity, Value: mix.Equity * (1 - mix.ForeignShare), Security: risk.Security{Kind: mix.EquityKind}},
		{ID: "unit-linked foreign equity", Class: risk.Equity, Value: mix.Equity * mix.ForeignShare, Security: risk.Security{Kind: mix.EquityKind, Currency: mix.ForeignCurrency}},
		{ID: "unit-linked property", Class: risk.Property, Value: mix.Property},
		{ID: "unit-linked bond funds", Class: risk.Debt, Value: mix.BondFunds, Security: risk.Security{Kind: risk.Corporate, Rating: mix.BondFundRating}},
		{ID: "unit-linked cash", Class: risk.Cash, Value: mix.cash(), Security: f.Bank},
	} {
		if h.Value > 1e-15 && f.units > 0 {
			h.Value, h.UnitLinked, h.Diversified = h.Value*f.units, true, h.Class != risk.Cash
			add(f.Rules.bondFund().Describe(h, prices))
		}
	}
	f.holdings.reinsurers = len(in.Holdings)
	for i, s := range f.reinsurers {
		add(risk.Holding{ID: strings.TrimSpace("reinsurer " + s.Issuer), Class: risk.Reinsurance, Security: s, Value: recoverables[i], MeanTerm: terms[i]})
		if s.RiskMitigation == 0 {
			position(&f.model.notes, fmt.Sprintf("%s has no risk_mitigation, so its loss given default counts only what it owes today", in.Holdings[len(in.Holdings)-1].ID))
		}
	}
	f.holdings.end = len(in.Holdings)
}

// valueCovers takes the central best estimate off each cover's capital at risk, and
// returns what each reinsurer owes, with the mean date of the undiscounted benefits that it shares.
func (f *fundModel) valueCovers(prices []float64) (recoverables, terms []float64) {
	central := shockedFund{fund: f, prices: prices, changes: []policyChange{{}}, changeOf: make([]int32, len(f.groups))}
	recoverables, terms = make([]float64, len(f.reinsurers)), make([]float64, len(f.reinsurers))
	ceded := make([]float64, len(f.reinsurers))
	for i, v := range central.valueProtection(nil).groups {
		g := &f.groups[len(f.assumptions)+i]
		g.CapitalAtRisk = ifPositive(g.CapitalAtRisk, max((1-f.covers[i].cover().Ceded)*g.CapitalAtRisk-v.gross+v.recoverables, 0), 0)
		if f.treaties[i] != none {
			recoverables[f.treaties[i]] += v.recoverables
			ceded[f.treaties[i]] += v.ceded
			terms[f.treaties[i]] += v.cededDates
		}
	}
	for i := range terms {
		terms[i] = ratio(terms[i], ceded[i])
	}
	return recoverables, terms
}

// TargetRate returns the rate that a fund aimed to serve last year: its [Fund.TargetRate] or, if that
// is nil, the mean of the rates served. fund is a position in the book.
func (m *Model) TargetRate(fund int) float64 { return m.funds[fund].lastTarget }
