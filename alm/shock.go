package alm

import (
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A shockedFund is one fund under one shock, with all that does not depend on the scenario
// worked out. It never changes once built.
type shockedFund struct {
	fund    *fundModel
	market  market
	byGroup bool      // its tallies keep each group
	prices  []float64 // P(0, t) on the shocked curve

	assets       float64 // market value, units included
	classes      []asset.Shocked
	cash         float64
	unitFactor   float64 // what the shock leaves of 1 held in units
	marketToBook float64 // market value of the other assets over their book value
	protection   protectionValue

	changes      []policyChange
	changeOf     []int32 // by group
	shocksLapses bool
	rows         []kernel.Rows     // in the order of projection
	years        []yearAssumptions // of years 1, 2, ...
}

// A market is what decides the scenarios that a shocked fund runs on.
type market struct {
	rates      []float64 // nil for the model's own curve
	volatility []float64
}

func (a market) equal(b market) bool {
	return slices.Equal(a.rates, b.rates) && slices.Equal(a.volatility, b.volatility)
}

// change returns what the shock does to the group that is projected at a position.
func (p *shockedFund) change(position int) *policyChange {
	return &p.changes[p.changeOf[p.fund.groupAt(position)]]
}

// ratesFor returns the curve that a list gives to the fund, or nil.
func (f *fundModel) ratesFor(curves []risk.FundCurve) (rates []float64) {
	for _, c := range curves {
		if c.Fund == f.Name {
			return c.Rates
		}
		if c.Fund == "" {
			rates = c.Rates
		}
	}
	return rates
}

// touchedBy reports whether a shock can change the fund's results.
func (f *fundModel) touchedBy(s *risk.Shock) bool {
	return f.ratesFor(s.ValuationCurves) != nil || f.ratesFor(s.MarketCurves) != nil ||
		slices.ContainsFunc(s.EquityVolatility, func(rise float64) bool { return rise != 0 }) ||
		slices.ContainsFunc(s.Values, func(v risk.ValueChange) bool { return v.Change != 0 && f.holds(v.Holding) }) ||
		slices.ContainsFunc(s.Policies, func(c risk.PolicyChange) bool { return f.reacts(c) && len(f.named(&c)) > 0 })
}

// reacts reports whether a change alters anything that the fund's products read.
func (f *fundModel) reacts(c policyChange) bool {
	if !f.hasDisability {
		c.Inception, c.Recovery, c.Persistency = nil, 0, 0
	}
	if !f.paysAnnuities {
		c.Revision = 0
	}
	c.LapseFallLimit, c.PersistencyLimit = 0, 0
	return slices.ContainsFunc(changeFields(&c), changeField.isSet)
}

func (f *fundModel) holds(holding int) bool {
	return holding >= f.holdings.first && holding < f.holdings.end
}

func (m *Model) curveOf(rates []float64) (curve.Curve, error) {
	if rates == nil {
		return m.curve, nil
	}
	return curve.Annual(rates)
}

func (m *Model) pricesOf(rates []float64) ([]float64, error) {
	c, err := m.curveOf(rates)
	if err != nil {
		return nil, err
	}
	return m.discounts(c)
}

func (m *Model) open(k market) (esg.Reader, error) {
	r := m.request
	r.EquityVolatility = k.volatility
	var err error
	if r.Curve, err = m.curveOf(k.rates); err != nil {
		return nil, err
	}
	return m.scenarios.Open(r)
}

// shock applies a checked shock to the fund.
func (f *fundModel) shock(s *risk.Shock) (*shockedFund, error) {
	valuation, moved := f.ratesFor(s.ValuationCurves), f.ratesFor(s.MarketCurves)
	p := &shockedFund{fund: f, market: market{valuation, s.EquityVolatility}}
	if moved != nil {
		p.market.rates = moved
	}
	before, err := f.model.pricesOf(valuation)
	if err != nil {
		return nil, err
	}
	if p.prices, err = f.model.pricesOf(p.market.rates); err != nil {
		return nil, err
	}

	// factors[h] is what the shock's value changes leave of holding h.
	factors := make([]float64, len(f.model.insurer.Holdings))
	for h := f.holdings.first; h < f.holdings.end; h++ {
		factors[h] = 1
	}
	for _, v := range s.Values {
		factors[v.Holding] *= 1 + v.Change
	}
	change := asset.Shock{Before: before, After: p.prices, Revalued: valuation != nil, Moved: moved != nil}
	if err := p.shockAssets(change, factors); err != nil {
		return nil, err
	}
	if err := p.assignChanges(s.Policies); err != nil {
		return nil, err
	}
	p.tabulate()
	p.protection = p.valueProtection(factors[f.holdings.reinsurers:])
	return p, nil
}

// shockAssets sets each class, the cash and the units. factors are by holding of the insurer.
func (p *shockedFund) shockAssets(s asset.Shock, factors []float64) error {
	f, holdings := p.fund, p.fund.model.insurer.Holdings
	s.Factors, s.RealYear = factors[f.holdings.first:], f.model.facts.RealWorld
	for _, class := range f.classes {
		shocked, err := class.Shock(&s)
		if err != nil {
			return err
		}
		for _, value := range shocked.Values() {
			p.assets += value
		}
		p.classes = append(p.classes, shocked)
		s.Factors = s.Factors[len(shocked.Values()):]
	}
	shockedValue := func(h int) float64 { return f.Rules.bondFund().ShockedValue(&holdings[h], &s, factors[h]) }
	p.cash = shockedValue(f.holdings.cash)
	p.unitFactor = 1
	for h := f.holdings.units; h < f.holdings.reinsurers; h++ {
		p.unitFactor += (shockedValue(h) - holdings[h].Value) / f.units
	}
	p.unitFactor = max(p.unitFactor, 0)
	p.marketToBook = ratio(p.assets+p.cash, f.BookValue())
	p.assets += p.cash + p.unitFactor*f.units
	return nil
}
