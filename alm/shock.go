package alm

import (
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A shockedFund is one fund under one shock, with all that does not depend on the scenario
// worked out. It never changes once built.
type shockedFund struct {
	fund    *fundModel
	market  market
	byCause bool // its tallies keep the flows by cause
	byGroup bool // its tallies keep each group

	*shockedAssets
	*shockedPolicies
	protection protectionValue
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
	return &p.changes[p.changeOfGroup(int(p.fund.projected[position]))]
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
	return f.ratesFor(s.ValuationCurves) != nil || f.movedBy(s) ||
		slices.ContainsFunc(s.Policies, func(c risk.PolicyChange) bool { return f.reacts(c) && f.isNamed(&c) })
}

// movedBy reports whether a shock can change the market value of the fund's assets.
func (f *fundModel) movedBy(s *risk.Shock) bool {
	return f.ratesFor(s.MarketCurves) != nil || len(s.ForeignCurves) > 0 ||
		slices.ContainsFunc(s.EquityVolatility, func(rise float64) bool { return rise != 0 }) ||
		slices.ContainsFunc(s.Values, func(v risk.ValueChange) bool { return v.Change != 0 && f.holds(v.Holding) })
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
	return c.NoPremiums && f.hasPremiums || slices.ContainsFunc(changeFields(&c), changeField.isSet)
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

// shock applies a checked shock to the fund. assets are what it leaves of them.
func (f *fundModel) shock(s *risk.Shock, assets *shockedAssets) (*shockedFund, error) {
	p := &shockedFund{fund: f, shockedAssets: assets, market: market{f.ratesFor(s.ValuationCurves), s.EquityVolatility}}
	if moved := f.ratesFor(s.MarketCurves); moved != nil {
		p.market.rates = moved
	}
	var err error
	if len(s.Policies) == 0 {
		p.shockedPolicies, err = f.unshocked()
	} else {
		p.shockedPolicies, err = f.shockPolicies(s.Policies)
	}
	if err != nil {
		return nil, err
	}
	p.protection = p.valueProtection(assets.recoverables)
	return p, nil
}
