package ics

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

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

// foreignShocks returns the rate scenarios of each foreign currency that has its own, and in
// which something is held or revalued.
func (a *assessment) foreignShocks(revalued capital.Revaluations) (shocks []risk.Shock) {
	for _, f := range a.in.ForeignRates {
		if !capital.Held(a.in.Insurer.Holdings, f.Currency) && !slices.Contains(revalued.Currencies("interest_"), f.Currency) {
			continue
		}
		for i, rates := range [][]float64{f.MeanReversion, f.Up, f.Down} {
			moved := []risk.CurrencyCurve{{Currency: f.Currency, Rates: rates}}
			shocks = append(shocks, risk.Shock{Name: capital.Qualified(rateItems[i].item, f.Currency), ForeignCurves: moved})
		}
		twist := func(c risk.Charge) bool {
			return c.Currency == f.Currency && strings.HasPrefix(c.Item, "interest_twist")
		}
		if a.rules.Interest.Twists && !slices.ContainsFunc(a.in.Charges, twist) {
			a.warn("the twists of %s are not run, and count 0: give them as charges", f.Currency)
		}
	}
	return shocks
}

// HasScenario reports whether a [risk.Revaluation] may name a scenario, such as
// "interest_up", "equity_developed" or "currency_long_USD".
func (r Rules) HasScenario(name string) bool {
	_, code := capital.Unqualified(name)
	return r.Check() == nil && slices.Contains(r.marketScenarios(code), name)
}

// marketScenarios lists them, with those of one foreign currency unless its code is empty.
func (r *Rules) marketScenarios(code string) []string {
	f := r.formula([]string{capital.Qualified("interest_up", code), capital.Qualified("currency_long", code)})
	return slices.DeleteFunc(f.market.Scenarios(), func(item string) bool {
		return item == "equity_volatility" && len(r.Equity.Months) == 0
	})
}

// portfolio returns a copy of the holdings, with their spreads over the base curve, which is what
// spread risk stresses. Those over a foreign curve hold no spread adjustment.
func (in *Input) portfolio() Portfolio {
	holdings, listed := slices.Clone(in.Insurer.Holdings), in.listed()
	for i := range holdings {
		if h := &holdings[i]; h.Spread != 0 && !slices.Contains(listed, h.Currency) {
			term := max(1, h.Duration)
			h.Spread += curve.Spot(in.Curves.Valuation, term) - curve.Spot(in.Curves.Basic, term)
		}
	}
	return Portfolio{
		Currency: in.Insurer.Currency, Holdings: holdings, Equity: in.Equity, ConcentrationThreshold: in.ConcentrationThreshold,
	}
}

// marketShocks lists the scenarios on curves, values and volatility, and prices the derivatives in them.
func (a *assessment) marketShocks() (shocks []risk.Shock, err error) {
	in := a.in
	revalued, err := capital.NewRevaluations(in.Insurer, in.Revaluations, a.rules.marketScenarios)
	if err != nil {
		return nil, err
	}
	if shocks, err = a.curveShocks(); err != nil {
		return nil, err
	}
	shocks = append(shocks, a.foreignShocks(revalued)...)
	if a.assets, err = a.rules.exposures(in.portfolio(), revalued); err != nil {
		return nil, err
	}
	var linked []risk.Shock // a scenario of credit risk
	for _, f := range a.assets.falls {
		name := capital.Qualified(f.item, f.currency)
		switch i := slices.IndexFunc(shocks, func(s risk.Shock) bool { return s.Name == name }); {
		case i >= 0:
			shocks[i].Values = f.changes
		case name == "credit_unit_linked":
			linked = []risk.Shock{{Name: name, Values: f.changes}}
		default:
			shocks = append(shocks, risk.Shock{Name: name, Values: f.changes})
		}
	}

	// Policies that share in the returns hold options on them.
	holdings := in.Insurer.Holdings
	options := capital.Writes(in.Insurer, risk.WithProfit) || capital.Writes(in.Insurer, risk.UnitLinked) ||
		revalued.Names("equity_volatility") || hasEquityContracts(holdings)
	if rises := a.rules.Equity.volatilityRises(); rises != nil && options {
		shocks = append(shocks, risk.Shock{Name: "equity_volatility", EquityVolatility: rises})
	}
	shocks = revalued.Complete(shocks, holdings)

	pricer := in.Pricer
	if pricer != nil && len(a.buckets) > 0 {
		pricer = pricedInBuckets{pricer, a.buckets}
	}
	if a.gains, err = capital.Price(holdings, pricer, shocks); err != nil {
		return nil, err
	}
	a.assets.warnings = slices.Concat(a.assets.warnings, capital.HoldingWarnings(holdings, a.gains),
		capital.CurveWarnings(in.Insurer, in.listed()))
	return slices.Concat(shocks, linked), nil
}

// absorptionShocks returns the runs that tell how much of the concentration and credit charges
// management actions absorb (L1-111, L1-130). Only policies that share in the returns take part of a loss.
func (a *assessment) absorptionShocks() (shocks []risk.Shock) {
	if !capital.Writes(a.in.Insurer, risk.WithProfit) {
		return nil
	}
	for _, c := range a.assets.factorCharges() {
		shock := risk.Shock{Name: c.module}
		for i, loss := range c.losses {
			shock.Values = capital.AppendLoss(shock.Values, a.in.Insurer.Holdings, i, loss)
		}
		if shock.Values != nil {
			shocks = append(shocks, shock)
		}
	}
	return shocks
}

// pricedInBuckets is a pricer that takes each fund on the curve of its own bucket.
type pricedInBuckets struct {
	risk.Pricer
	curves []risk.FundCurve
}

func (p pricedInBuckets) Gains(s risk.Shock) ([]risk.Gain, error) {
	if s.ValuationCurves == nil {
		s.ValuationCurves = p.curves
	}
	return p.Pricer.Gains(s)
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
