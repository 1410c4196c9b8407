package alm

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/risk"
)

// shockedAssets are those of one fund under a shock. They never change, so the shocks that leave them alike share them.
type shockedAssets struct {
	prices []float64 // P(0, t) on the shocked curve

	assets       float64 // market value, units included
	hedges       float64 // the part of it that is derivatives
	classes      []asset.Shocked
	accounts     []float64 // the cash, by holding
	cash         float64
	units        shockedUnits
	marketToBook float64   // market value of the assets but the units, over their book value
	recoverables []float64 // what is left of each
}

// assetShock returns what a checked shock does to the fund's holdings.
func (f *fundModel) assetShock(s *risk.Shock) (a asset.Shock, err error) {
	valuation, moved := f.ratesFor(s.ValuationCurves), f.ratesFor(s.MarketCurves)
	a = asset.Shock{Revalued: valuation != nil, Moved: moved != nil, Foreign: byCurrency(s.ForeignCurves),
		Volatility: s.EquityVolatility, ProRata: s.ProRata}
	if a.Before, err = f.model.pricesOf(valuation); err != nil {
		return a, err
	}
	if a.After = a.Before; a.Moved {
		a.After, err = f.model.pricesOf(moved)
	}
	a.Factors = slices.Repeat([]float64{1}, f.holdings.end-f.holdings.first)
	for _, v := range s.Values {
		if f.holds(v.Holding) {
			a.Factors[v.Holding-f.holdings.first] *= 1 + v.Change
		}
	}
	return a, err
}

func byCurrency(curves []risk.CurrencyCurve) map[string]discount.Curve {
	if len(curves) == 0 {
		return nil
	}
	all := make(map[string]discount.Curve, len(curves))
	for _, c := range curves {
		all[c.Currency] = discount.FromRates(c.Rates)
	}
	return all
}

// shockAssets sets each class, the cash and the units.
func (f *fundModel) shockAssets(shock *risk.Shock) (*shockedAssets, error) {
	s, err := f.assetShock(shock)
	if err != nil {
		return nil, err
	}
	p := &shockedAssets{prices: s.After}
	for _, class := range f.classes {
		shocked, err := class.Shock(&s)
		if err != nil {
			return nil, err
		}
		for _, value := range shocked.Values() {
			p.assets += value
		}
		if _, unpriced := shocked.(*asset.ShockedHedges); unpriced {
			p.hedges = sum(shocked.Values())
		}
		p.classes = append(p.classes, shocked)
		s.Factors = s.Factors[class.Size():]
	}
	for i := range f.cash {
		p.accounts = append(p.accounts, f.cash[i].Value*s.Factors[i])
	}
	s.Factors = s.Factors[len(f.cash):]
	p.cash, p.units = sum(p.accounts), f.unitAssets.shock(s)
	p.recoverables = slices.Clone(s.Factors[f.unitAssets.size():])
	p.marketToBook = ratio(p.assets+p.cash, f.BookValue())
	p.assets += p.cash + p.units.factor*f.units
	return p, nil
}

// Gains implements [risk.Pricer], for the funds' own derivatives and those within the funds that they look through.
func (m *Model) Gains(shock risk.Shock) (gains []risk.Gain, err error) {
	if err := m.checkShock(&shock); err != nil {
		return nil, fmt.Errorf("alm: %w", err)
	}
	for _, f := range m.funds {
		s, err := f.assetShock(&shock)
		if err != nil {
			return nil, err
		}
		factors := s.Factors
		add := func(class asset.Class, first int) {
			s.Factors = factors[first-f.holdings.first:]
			class.Gains(&s, func(holding int, gain float64) {
				gains = append(gains, risk.Gain{Holding: first + holding, Amount: gain})
			})
		}
		first := f.holdings.first
		for _, class := range f.classes {
			add(class, first)
			first += class.Size()
		}
		if f.unitAssets.shown() {
			add(f.unitAssets.supports, f.holdings.units)
		}
	}
	return gains, nil
}

// SpreadLosses returns what a rise in all credit spreads takes off each fund's debt, units aside. Floaters
// and investment funds lose by their spread duration, and derivatives do not move.
func (m *Model) SpreadLosses(rise float64) ([]float64, error) {
	wider := risk.Shock{MarketCurves: []risk.FundCurve{{Rates: curve.Spots(curve.Shifted(m.curve, rise), m.curveLength)}}}
	losses := make([]float64, len(m.funds))
	for i, f := range m.funds {
		s, err := f.assetShock(&wider)
		if err != nil {
			return nil, fmt.Errorf("alm: spreads up by %v: %w", rise, err)
		}
		s.Spreads = true
		left := f.Cash
		for _, class := range f.classes {
			shocked, err := class.Shock(&s)
			if err != nil {
				return nil, err
			}
			for _, value := range shocked.Values() {
				left += value
			}
		}
		losses[i] = f.MarketValue() - left
	}
	return losses, nil
}
