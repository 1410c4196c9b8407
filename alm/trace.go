package alm

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/risk"
)

// A Trace is one fund in one scenario, year by year.
type Trace struct {
	Fund  string
	Years []Year // 1, 2, ...
	Final Final  // at the end of the last year
}

// A Year is a fund's movements in a year, and its state at the close.
type Year struct {
	Movements

	ServedRate float64 // mean net rate, weighted by the reserves that stay
	UnitGain   float64 // change in the price of the opening units (ajustement ACAV), before UnitFees

	ProvisionsReleased float64 // the part of TechnicalResult that comes from the PAF and the PGG

	// The policyholders' parts of the financial and of the technical result. Account is their sum, less last year's Debit.
	FinancialShare, TechnicalShare float64

	// Departed is what left just before the year, if it is the first past the book's horizon.
	// The year before shows the state ahead of that departure.
	Departed Departure

	Count, Euro, Guaranteed, Units float64     // sums over Points
	Points                         []PointYear // savings, retirement plans, then annuities

	PPB                   []float64 // by vintage, the newest first
	CapitalisationReserve float64
	PRE, PDD              float64
	OtherProvisions       float64
	Capital               float64
	ProtectionReserve     float64 // only in a year of [Advance], and at the opening
	Debit, TaxLosses      float64
	ClauseDebit           float64

	Cash                   float64
	BondBook, BondMarket   float64
	IndexBook, IndexMarket float64 // the book value is net of PDD
	HedgeBook              float64 // premiums of derivatives not yet amortised
}

// A Departure is the payment of the savings at the book's horizon, in a fund whose annuities go on.
type Departure struct {
	Final               // the sale of their share
	Share       float64 // of the fund's assets, provisions and capital
	Euro, Units float64 // the savings that leave

	_ struct{}
}

// A PointYear is one group of policies in a year. Amounts are at the close.
type PointYear struct {
	LapseRate  float64 // on amounts: structural and dynamic, after any shock
	ServedRate float64 // net of loadings, before the social levy

	Count      float64
	Euro       float64
	Guaranteed float64 // what Euro would be had only the guarantee been served
	Units      float64
	Floor      UnitFloor
	Annuity    float64 // yearly amount of the annuities, had no annuitant died
}

// Trace reruns one scenario under a shock and returns the years of each fund. Scenarios
// are numbered from 0, batch after batch. The figures are those of the full run,
// except that no policy is merged.
func (m *Model) Trace(ctx context.Context, shock risk.Shock, scenario int) ([]Trace, error) {
	if scenario < 0 || scenario >= m.Scenarios() {
		return nil, fmt.Errorf("alm: no scenario %d: want 0 to %d", scenario, m.Scenarios()-1)
	}
	batch, within := 0, scenario
	for within >= m.facts.Batches[batch] {
		batch, within = batch+1, within-m.facts.Batches[batch]
	}
	m, err := m.unmerged()
	if err != nil {
		return nil, err
	}
	w, err := m.newWork([]risk.Shock{shock})
	if err != nil {
		return nil, err
	}
	var traces []Trace
	for _, shocked := range w.shocked {
		p, e, err := m.tracing(shocked, batch, within)
		if err != nil {
			return nil, err
		}
		t := shocked.newTally()
		if err := p.run(ctx, shocked, e, t); err != nil {
			return nil, err
		}
		if !finite(sum(t.sums)) {
			return nil, fmt.Errorf("alm: the projection is not finite in scenario %d or one beside it", scenario)
		}
		traces = append(traces, p.trace.Trace)
	}
	return traces, nil
}

// tracing returns a projection that records one scenario of a batch, and its block.
func (m *Model) tracing(shocked *shockedFund, batch, scenario int) (*projection, *economy, error) {
	reader, err := m.open(shocked.market)
	if err != nil {
		return nil, nil, err
	}
	p, e := m.newProjection(shocked.fund), new(economy)
	p.trace = &tracer{Trace: Trace{Fund: shocked.fund.Name}, lane: scenario % width, points: make([]PointYear, len(shocked.fund.assumptions))}
	return p, e, e.read(m, reader, batch, scenario-scenario%width)
}

// A tracer copies one lane out of a projection.
type tracer struct {
	Trace
	lane   int
	points []PointYear // of the current year
}

// record adds the year just closed. Totals are summed anew from the lines, so that
// the accounting identities test the projection.
func (t *tracer) record(p *projection) {
	var assets asset.Totals
	for _, class := range p.assets {
		class.Observe(p.now, &p.economy.Dates[p.now], t.lane, &assets)
	}
	y := p.closedYear(t.lane)
	y.PPB, y.PDD, y.HedgeBook = slices.Clone(y.PPB), assets.PDD, assets.HedgeBook
	y.BondBook, y.BondMarket, y.IndexBook, y.IndexMarket = assets.BondBook, assets.BondMarket, assets.IndexBook, assets.IndexMarket
	p.observe(t.lane, t.points)
	y.Points = slices.Clone(t.points)
	for _, point := range y.Points {
		y.Count += point.Count
		y.Euro += point.Euro
		y.Guaranteed += point.Guaranteed
		y.Units += point.Units
	}
	t.Years = append(t.Years, y)
}

// observe reports the state of each projected group in one lane.
func (p *projection) observe(lane int, points []PointYear) {
	for i, product := range p.products {
		product.observe(lane, points)
		points = points[p.fund.products[i].size():]
	}
}
