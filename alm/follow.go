package alm

import (
	"context"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/risk"
)

// A Recorder receives one year of one fund in one scenario. Funds are positions in the book, and scenarios are
// numbered as for [Model.Trace]. It is called from several goroutines, but for one scenario of a fund
// from one only, in the order of the years. It must not keep y or change it.
type Recorder func(fund, scenario, year int, y *Year)

// Follow values the book under a shock, and gives record every year of every scenario. It keeps nothing
// by policy: Count, Guaranteed, PDD and Points are left empty.
func (m *Model) Follow(ctx context.Context, shock risk.Shock, record Recorder) (Valuation, error) {
	w, err := m.newWork([]risk.Shock{shock})
	if err != nil {
		return Valuation{}, err
	}
	w.record = record
	valuations, err := w.value(ctx)
	if err != nil {
		return Valuation{}, err
	}
	return valuations[0], nil
}

// recordYear gives the year just closed to the recorder.
func (p *projection) recordYear() {
	y := &p.recorded
	for j := range p.economy.Count {
		*y = p.closedYear(j)
		y.Euro, y.Units = p.ledgers[j].Reserves, p.ledgers[j].units
		for _, w := range p.worths {
			switch w.Basis {
			case asset.Amortised:
				y.BondBook, y.BondMarket = y.BondBook+w.Book[j], y.BondMarket+w.Market[j]
			case asset.AtCost:
				y.IndexBook, y.IndexMarket = y.IndexBook+w.Book[j], y.IndexMarket+w.Market[j]
			case asset.Unpriced:
				y.HedgeBook += w.Book[j]
			}
		}
		p.record(p.fund.position, p.economy.first+j, p.now, y)
	}
}

// closedYear returns what the ledger of a lane knows of the year just closed. It shares the ledger's PPB.
func (p *projection) closedYear(lane int) Year {
	l := &p.ledgers[lane]
	y := Year{
		Movements: l.movements(), PPB: l.PPB, CapitalisationReserve: l.CapitalisationReserve, PRE: l.PRE,
		Capital: l.Capital, OtherProvisions: l.OtherProvisions, Debit: l.Debit, ClauseDebit: l.ClauseDebit, TaxLosses: l.TaxLosses,
		Cash: l.cash, ServedRate: p.served[p.now][lane],
	}
	if p.now == p.model.book.Horizon+1 {
		y.Departed = l.departed
	}
	return y
}
