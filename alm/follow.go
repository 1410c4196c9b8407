package alm

import (
	"context"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/risk"
)

// A Recorder receives one year of one fund in one scenario. Funds are positions in the book, and scenarios are
// numbered as for [Model.Trace]. Year 0 holds the opening stocks. The year after the fund's last holds only
// the final sale, as Departed.
//
// It is called from several goroutines, but for one scenario of a fund from one only, in the order
// of the years. It must not keep y or change it.
type Recorder func(fund, scenario, year int, y *Year)

// Follow values the central case, and gives record every year of every scenario. It keeps nothing by policy:
// Count, Guaranteed, PDD and Points are left empty. curves are as [risk.Shock.ValuationCurves], and may be nil.
func (m *Model) Follow(ctx context.Context, curves []risk.FundCurve, record Recorder) (Valuation, error) {
	w, err := m.newWork([]risk.Shock{{ValuationCurves: curves, ByCause: true}})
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
		if p.now == 0 { // the projection has already paid for protection
			y.Movements = Movements{Deflator: 1, TargetRate: y.TargetRate}
			y.Cash, y.ProtectionReserve = p.fund.Cash, p.fund.protectionReserve
		}
		p.record(p.fund.position, p.economy.first+j, p.now, y)
	}
}

// recordSale gives the recorder the end of a lane.
func (p *projection) recordSale(lane int, sale *Final) {
	l := &p.ledgers[lane]
	p.recorded = Year{Departed: Departure{Final: *sale, Share: 1, Euro: l.Reserves, Units: l.units}}
	p.record(p.fund.position, p.economy.first+lane, p.now+1, &p.recorded)
}

// closedYear returns what the ledger of a lane knows of the year just closed. It shares the ledger's PPB.
func (p *projection) closedYear(lane int) Year {
	l := &p.ledgers[lane]
	y := Year{
		Movements: l.movements(), PPB: l.PPB, CapitalisationReserve: l.CapitalisationReserve, PRE: l.PRE,
		Capital: l.Capital, OtherProvisions: l.OtherProvisions, Debit: l.Debit, ClauseDebit: l.ClauseDebit, TaxLosses: l.TaxLosses,
		Cash: l.cash, ServedRate: p.served[p.now][lane], UnitGain: l.unitGain, ProvisionsReleased: l.ProvisionsReleased,
	}
	y.FinancialShare, y.TechnicalShare = l.LegalShares()
	if p.now == p.model.book.Horizon+1 {
		y.Departed = l.departed
	}
	return y
}
