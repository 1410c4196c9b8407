package main

import (
	"context"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// A cohort is a group of savings policies that all mature at the horizon.
type cohort struct {
	reserve    float64 // paid on death, surrender or maturity
	guaranteed float64 // yearly rate
	deaths     float64 // yearly rates
	lapses     float64
}

const (
	horizon   = 20
	expenses  = 0.003 // share of the reserve, each year
	inflation = 0.02
	sharing   = 0.7 // policyholders' share of the surplus
)

// model is a deterministic projection. Guarantees run off on the curve, and
// policyholders get a share of whatever the assets hold beyond them and the capital.
type model struct {
	insurer risk.Insurer
	cohorts []cohort
	rates   curve.Curve
}

// value returns the balance sheet under one shock. It is all that package scr asks for.
func (m model) value(_ context.Context, s risk.Shock) (risk.Balance, error) {
	// A new curve of valuation, as for the risk margin, keeps the assets' values. A market move reprices them.
	var err error
	if m.rates, err = replaced(m.rates, s.ValuationCurves); err != nil {
		return risk.Balance{}, err
	}
	rates, err := replaced(m.rates, s.MarketCurves)
	if err != nil {
		return risk.Balance{}, err
	}
	fund := risk.FundBalance{Assets: exact(m.assets(s, rates)), RunOff: make([]risk.RunOffYear, horizon+1)}
	var groups []risk.GroupBalance
	for i, c := range m.cohorts {
		guarantees := c.project(changeOf(i, s), rates, fund.RunOff)
		groups = append(groups, risk.GroupBalance{BestEstimate: exact(guarantees)})
		fund.BestEstimate.Value += guarantees
	}
	// The discretionary benefits are paid at the horizon. Leaving them out of the
	// groups makes a group lose exactly when its guarantees cost more.
	fund.Discretionary = exact(sharing * max(0, fund.Assets.Value-fund.BestEstimate.Value-m.insurer.Funds[0].BookEquity))
	fund.BestEstimate.Value += fund.Discretionary.Value
	fund.RunOff[horizon].Flow.Value += fund.Discretionary.Value
	return risk.Balance{Funds: []risk.FundBalance{fund}, Groups: groups}, nil
}

// replaced returns the curve that a shock gives the model's one fund, or c if it gives none.
func replaced(c curve.Curve, by []risk.FundCurve) (curve.Curve, error) {
	if len(by) == 0 {
		return c, nil
	}
	return curve.Annual(by[0].Rates)
}

// assets reprices each bond as a zero-coupon bond, then applies the changes in value.
func (m model) assets(s risk.Shock, rates curve.Curve) (total float64) {
	for i, h := range m.insurer.Holdings {
		value := h.Value * rates.Discount(h.MeanTerm) / m.rates.Discount(h.MeanTerm)
		for _, v := range s.Values {
			if v.Holding == i {
				value *= 1 + v.Change
			}
		}
		total += value
	}
	return total
}

// changeOf returns what a shock does to one group. Package scr names a group at most once.
func changeOf(group int, s risk.Shock) risk.PolicyChange {
	for _, c := range s.Policies {
		if c.All || slices.Contains(c.Groups, group) {
			return c
		}
	}
	return risk.PolicyChange{}
}

// project returns the present value of the cohort's guarantees and adds them to the run-off.
func (c cohort) project(change risk.PolicyChange, rates curve.Curve, runOff []risk.RunOffYear) float64 {
	lapses, drift := min(1, c.lapses*(1+change.Lapse)), inflation
	if change.LapseFallLimit > 0 {
		lapses = max(lapses, c.lapses-change.LapseFallLimit)
	}
	if len(change.ExpenseInflation) > 0 {
		drift += change.ExpenseInflation[0]
	}
	total := c.reserve * change.MassLapse
	reserve := c.reserve - total
	runOff[0].Flow.Value += total
	for t := 1; t <= horizon; t++ {
		deaths := c.deaths * (1 + change.Mortality)
		if t == 1 {
			deaths += change.ExtraDeaths
		}
		staying := (1 - min(1, deaths)) * (1 - lapses)
		if t == horizon {
			staying = 0
		}
		cost := reserve * expenses * (1 + change.Expense) * math.Pow(1+drift, float64(t))
		reserve *= 1 + c.guaranteed
		flow := rates.Discount(float64(t)) * (reserve*(1-staying) + cost)
		reserve *= staying
		runOff[t].Flow.Value += flow
		total += flow
	}
	return total
}

func exact(x float64) risk.Estimate { return risk.Estimate{Value: x} }
