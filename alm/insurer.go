package alm

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/risk"
)

// Insurer describes the book to a capital regime. Fund by fund, its groups are the policies in the order of
// [Fund]. Its holdings are the bonds, the index lines, the derivatives, the cash, the unit-linked assets, and what
// each reinsurer owes. A line with contents gives way to them, and each derivative is followed by its underlying.
func (m *Model) Insurer() risk.Insurer {
	in := m.insurer
	in.Funds, in.Groups, in.Holdings = slices.Clone(in.Funds), slices.Clone(in.Groups), make([]risk.Holding, 0, m.holdings)
	for _, f := range m.funds {
		for _, class := range f.classes {
			in.Holdings = f.appendHoldings(in.Holdings, class.Holdings())
		}
		in.Holdings = f.appendHoldings(in.Holdings, slices.Values(f.cash))
		in.Holdings = f.appendHoldings(in.Holdings, f.unitAssets.holdings())
		in.Holdings = f.appendHoldings(in.Holdings, slices.Values(f.recoverables))
	}
	return in
}

func (f *fundModel) appendHoldings(all []risk.Holding, holdings iter.Seq[risk.Holding]) []risk.Holding {
	for h := range holdings {
		h.Fund = f.position
		if h.Within != "" {
			h.Within = f.holdingName(h.Within)
		} else {
			h.ID = f.holdingName(h.ID)
		}
		if h.Currency == f.model.insurer.Currency {
			h.Currency = ""
		}
		all = append(all, h)
	}
	return all
}

func (f *fundModel) holdingName(id string) string {
	if f.position > 0 {
		return f.Name + " " + id
	}
	return id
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

	for i, s := range f.reinsurers {
		h := risk.Holding{ID: strings.TrimSpace("reinsurer " + s.Issuer), Class: risk.Reinsurance, Security: s, Value: recoverables[i], MeanTerm: terms[i]}
		f.recoverables = append(f.recoverables, h)
		if s.RiskMitigation == 0 {
			position(&f.model.notes, fmt.Sprintf("%s has no risk_mitigation, so its loss given default counts only what it owes today", f.holdingName(h.ID)))
		}
	}
	at := &f.holdings
	at.first, at.cash = f.model.holdings, f.model.holdings
	for _, class := range f.classes {
		at.cash += class.Size()
	}
	at.units = at.cash + len(f.cash)
	at.reinsurers = at.units + f.unitAssets.size()
	at.end = at.reinsurers + len(f.recoverables)
	f.model.holdings = at.end
}

// valueCovers takes the central best estimate off each cover's capital at risk, and
// returns what each reinsurer owes, with the mean date of the undiscounted benefits that it shares.
func (f *fundModel) valueCovers(prices []float64) (recoverables, terms []float64) {
	central := shockedFund{fund: f, shockedAssets: &shockedAssets{prices: prices}, shockedPolicies: &shockedPolicies{changes: []policyChange{{}}}}
	recoverables, terms = make([]float64, len(f.reinsurers)), make([]float64, len(f.reinsurers))
	ceded := make([]float64, len(f.reinsurers))
	for i, v := range central.valueProtection(nil).groups {
		g := &f.groups[f.firstCover+i]
		g.CapitalAtRisk = ifPositive(g.CapitalAtRisk, max((1-f.covers[i].cover().Ceded)*g.CapitalAtRisk-v.gross+v.recoverables, 0), 0)
		if other, ok := f.covers[i].(*OtherBusiness); ok {
			g.CapitalAtRisk = other.capitalAtRisk()
			other.note(f.model)
		}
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
