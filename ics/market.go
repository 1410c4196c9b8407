package ics

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// curvesOf returns the curves of a fund.
func (in *Input) curvesOf(fund int) Curves {
	if c, ok := in.FundCurves[in.Insurer.Funds[fund].Name]; ok {
		return c
	}
	return in.Curves
}

// tables returns one of the curves as a Valuer reads it: for all the funds, then for those with their own.
func (in *Input) tables(name string, pick func(Curves) curve.Curve) (tables []risk.FundCurve, err error) {
	for _, fund := range append([]string{""}, slices.Sorted(maps.Keys(in.FundCurves))...) {
		c, ok := in.FundCurves[fund]
		if !ok {
			c = in.Curves
		}
		if pick(c) == nil {
			return nil, fmt.Errorf("the %s curve is missing: build the curves with Rules.Curves, from stressed curves or a Nelson-Siegel model", name)
		}
		rates, err := capital.Rates(name, pick(c))
		if err != nil {
			return nil, err
		}
		tables = append(tables, risk.FundCurve{Fund: fund, Rates: rates})
	}
	return tables, nil
}

// curveShocks returns the scenarios that move the curves, and revalues non-life business under each.
func (a *assessment) curveShocks() (shocks []risk.Shock, err error) {
	in := a.in
	if _, err := in.tables("base", func(c Curves) curve.Curve { return c.Basic }); err != nil {
		return nil, err
	}
	if a.buckets, err = in.tables("valuation", func(c Curves) curve.Curve { return c.Valuation }); err != nil {
		return nil, err
	}
	a.buckets = a.buckets[1:]
	net, _ := in.nonLifeProvisions()
	if net != 0 && len(in.NonLifeRunOff) == 0 {
		a.warn("non-life business has no run-off, so its best estimate ignores the moves of the curve")
	}
	for _, s := range []struct {
		item           string
		applies, moves bool // moves is set for a move of the market
		pick           func(Curves) curve.Curve
	}{
		{"interest_mean_reversion", true, true, func(c Curves) curve.Curve { return c.MeanReversion }},
		{"interest_up", true, true, func(c Curves) curve.Curve { return c.Up }},
		{"interest_down", true, true, func(c Curves) curve.Curve { return c.Down }},
		{"interest_twist_1", a.rules.Interest.Twists, true, func(c Curves) curve.Curve { return c.Twist1 }},
		{"interest_twist_2", a.rules.Interest.Twists, true, func(c Curves) curve.Curve { return c.Twist2 }},
		{"spread_up", a.rules.Spread.Liabilities, false, func(c Curves) curve.Curve { return c.SpreadUp }},
		{"spread_down", a.rules.Spread.Liabilities, false, func(c Curves) curve.Curve { return c.SpreadDown }},
	} {
		if !s.applies {
			continue
		}
		tables, err := in.tables(s.item, s.pick)
		if err != nil {
			return nil, err
		}
		shock := risk.Shock{Name: s.item, ValuationCurves: tables}
		if s.moves {
			shock = risk.Shock{Name: s.item, MarketCurves: tables}
		}
		shocks = append(shocks, shock)
		a.nonLifeRises[s.item] = in.NonLifeRise(in.curvesOf(0).Valuation, s.pick(in.curvesOf(0)))
	}
	return shocks, nil
}

// marketShocks lists the scenarios on curves, values and volatility, and the runs that tell
// how much of the concentration and credit charges management actions absorb (L1-111, L1-130).
func (a *assessment) marketShocks() (shocks []risk.Shock, err error) {
	in := a.in
	if shocks, err = a.curveShocks(); err != nil {
		return nil, err
	}
	holdings := slices.Clone(in.Insurer.Holdings)
	for i := range holdings { // spread risk stresses the spread over the base curve
		if h := &holdings[i]; h.Spread != 0 {
			term := max(1, h.Duration)
			h.Spread += curve.Spot(in.Curves.Valuation, term) - curve.Spot(in.Curves.Basic, term)
		}
	}
	if a.assets, err = a.rules.exposures(Portfolio{Currency: in.Insurer.Currency, Holdings: holdings, Equity: in.Equity, ConcentrationThreshold: in.ConcentrationThreshold}); err != nil {
		return nil, err
	}
	for _, f := range a.assets.falls {
		name := capital.Qualified(f.item, f.currency)
		if i := slices.IndexFunc(shocks, func(s risk.Shock) bool { return s.Name == name }); i >= 0 {
			shocks[i].Values = f.changes
		} else {
			shocks = append(shocks, risk.Shock{Name: name, Values: f.changes})
		}
	}

	// Only policies that share in the returns hold options on them, or take part of a loss.
	sharing := capital.Writes(in.Insurer, risk.WithProfit)
	if rises := a.rules.Equity.volatilityRises(); rises != nil && (sharing || capital.Writes(in.Insurer, risk.UnitLinked)) {
		shocks = append(shocks, risk.Shock{Name: "equity_volatility", EquityVolatility: rises})
	}
	for _, c := range a.assets.factorCharges() {
		shock := risk.Shock{Name: c.module}
		for i, loss := range c.losses {
			shock.Values = capital.AppendLoss(shock.Values, holdings, i, loss)
		}
		if shock.Values != nil && sharing {
			shocks = append(shocks, shock)
		}
	}
	return shocks, nil
}

// inBuckets is a valuer whose funds are each valued on the curve of their own bucket.
type inBuckets struct {
	risk.Valuer
	curves []risk.FundCurve
}

func (v inBuckets) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	shocks = slices.Clone(shocks)
	for i := range shocks {
		if shocks[i].ValuationCurves == nil {
			shocks[i].ValuationCurves = v.curves
		}
	}
	return v.Valuer.Value(ctx, shocks)
}

func (a *assessment) valuers() (valuer, chooser risk.Valuer) {
	valuer, chooser = a.in.Valuer, a.in.Chooser
	if chooser == nil {
		chooser = valuer
	}
	if len(a.buckets) == 0 {
		return valuer, chooser
	}
	return inBuckets{valuer, a.buckets}, inBuckets{chooser, a.buckets}
}
