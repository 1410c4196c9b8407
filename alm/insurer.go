package alm

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
	bonds, lines, cash, units, reinsurers, end int
}

func (c IndexClass) holdingClass() risk.Class {
	switch c {
	case Equity:
		return risk.Equity
	case Property:
		return risk.Property
	}
	return risk.Debt
}

// describe adds the fund to the model's insurer.
func (f *fundModel) describe(prices []float64) error {
	in := &f.model.insurer
	fund := risk.Fund{Name: f.Name, BookEquity: f.capital + f.CapitalisationReserve, TaxLosses: f.TaxLosses, ProfitReserve: sum(f.PPB)}
	if deadline := f.Rules.PPBDeadline; len(f.PPB) >= deadline {
		fund.ProfitReserveDue = f.PPB[deadline-1]
	}
	for i := range f.Bonds {
		fund.BondGains += f.Bonds[i].Market - f.Bonds[i].Book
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
	f.holdings.bonds = len(in.Holdings)
	for i := range f.Bonds {
		h, err := f.bondHolding(&f.Bonds[i], prices)
		if err != nil {
			return err
		}
		add(h)
	}

	// A bond fund is a zero-coupon bond of constant maturity n.
	n := f.Rules.BondFundMaturity
	asFund := func(h risk.Holding) risk.Holding {
		if h.Class == risk.Debt {
			h.MeanTerm, h.Duration = float64(n), float64(n)/(1+zeroRate(prices[n], n))
		}
		return h
	}
	f.holdings.lines = len(in.Holdings)
	for _, l := range f.IndexLines {
		add(asFund(risk.Holding{ID: fmt.Sprint(l.Class, " ", l.ID), Class: l.Class.holdingClass(), Security: l.Security, Value: l.Market}))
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
			add(asFund(h))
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
	return nil
}

// valueCovers takes the central best estimate off each cover's capital at risk, and
// returns what each reinsurer owes, with the mean date of the undiscounted benefits that it shares.
func (f *fundModel) valueCovers(prices []float64) (recoverables, terms []float64) {
	central := plan{fund: f, prices: prices, changes: []policyChange{{}}, changeOf: make([]int32, len(f.groups))}
	recoverables, terms = make([]float64, len(f.reinsurers)), make([]float64, len(f.reinsurers))
	ceded := make([]float64, len(f.reinsurers))
	for i, v := range central.valueProtection(nil).groups {
		g := &f.groups[len(f.cohorts)+i]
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

// bondHolding describes a bond. With y its market yield, real if it is indexed,
//
//	modified duration = Σ k·CF(k)/(1+y)^(k+1) / market value
func (f *fundModel) bondHolding(b *Bond, prices []float64) (risk.Holding, error) {
	discount, err := b.solve(b.Market, nil)
	if err != nil {
		return risk.Holding{}, err
	}
	survival, err := b.solve(b.Market, f.model.promisePrices(ladderKind{indexed: b.Indexed, credit: noCredit}, prices, b.Maturity))
	h := risk.Holding{ID: "bond " + b.ID, Class: risk.Debt, Security: b.Security, Value: b.Market, Spread: 1/survival - 1}
	var flows float64
	for k := 1; k <= b.Maturity; k++ {
		h.Duration += float64(k) * b.flow(k) * math.Pow(discount, float64(k+1)) / b.Market
		h.MeanTerm += float64(k) * b.flow(k)
		flows += b.flow(k)
	}
	h.MeanTerm = ratio(h.MeanTerm, flows)
	return h, err
}

// TargetRate returns the rate that a fund aimed to serve last year: its [Fund.TargetRate] or, if that
// is nil, the mean of the rates served. fund is a position in the book.
func (m *Model) TargetRate(fund int) float64 { return m.funds[fund].lastTarget }
