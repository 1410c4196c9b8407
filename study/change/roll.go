package change

import (
	"context"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A RollSplit divides what the roll adds to the best estimate.
type RollSplit struct {
	// Unwinding (désactualisation) is the opening best estimate times the one-year rate of the valuation curve.
	Unwinding risk.Estimate `json:"unwinding"`
	// ExpectedFlows is minus the flows of the year as it was rolled, gross of reinsurance.
	ExpectedFlows risk.Estimate `json:"expected_flows"`
	// Remainder is chiefly the time value of options that the year used up.
	Remainder risk.Estimate `json:"remainder"`
}

// roll takes the book through the year that its closing expected: the curve becomes the forward
// one, indices earn the one-year rate, and nothing is written or paid to shareholders.
func (p *path) roll(ctx context.Context, opening *study.Closing) error {
	if !p.rolls {
		return nil
	}
	basic, valuation, err := curvesOf(opening)
	if err != nil {
		return err
	}
	b := p.book().ALM
	year := alm.Step{Opening: valuation, Closing: aYearOn(valuation)}
	if year.Inflation, p.at.Generator.Inflation, err = rollInflation(p.at.Generator.Inflation); err != nil {
		return err
	}
	for _, index := range slices.Compact(slices.Sorted(slices.Values(append(b.Indices(), esg.Equity, esg.Property)))) {
		year.Returns = append(year.Returns, alm.IndexReturn{Index: index, Return: curve.Spot(valuation, 1)})
	}
	for i := range b.Funds {
		b.Funds[i].Reinvestment = spreadOverNames(b.Funds[i].Reinvestment)
	}
	rolled, err := alm.Advance(ctx, b, year)
	if err != nil {
		return err
	}
	for _, f := range rolled.Funds {
		p.paid += f.Flow - f.ProtectionPaid
	}
	p.at.ALM.Funds, p.at.ALM.Year, p.at.ALM.Date = rolled.Book.Funds, rolled.Book.Year, rolled.Book.Date
	for f := range p.funds() {
		f.at.Rules.Allocation, f.at.Reinvestment = f.new.Rules.Allocation, f.new.Reinvestment
	}
	p.at.Curve, err = forwardQuotes(p.at.Curve, basic)
	return err
}

// spreadOverNames takes purchases with no issuer to be of many small ones, which is model-chosen.
// A regime would charge them as one name, and so for a concentration that neither book has.
func spreadOverNames(purchases []alm.Reinvestment) []alm.Reinvestment {
	purchases = slices.Clone(purchases)
	for i := range purchases {
		if r := &purchases[i]; r.Issuer == "" {
			r.Issuer, r.Diversified = "purchases of the year", true
		}
	}
	return purchases
}

// curvesOf returns a closing's curve without and with its volatility or spread adjustment.
func curvesOf(c *study.Closing) (basic, valuation curve.Curve, err error) {
	if basic, err = curve.Annual(c.Curves[0].Rates); err == nil {
		valuation, err = curve.Annual(c.Curves[1].Rates)
	}
	return basic, valuation, err
}

// aYearOn returns the forward curve in one year: P(t + 1)/P(1).
func aYearOn(c curve.Curve) curve.Curve {
	return curve.Func(func(t float64) float64 { return c.Discount(t+1) / c.Discount(1) })
}

// forwardQuotes returns a recipe whose quotes are the zero rates that a basic curve implies for a year later.
// Past the last liquid point they follow the market's forward rates, since a regime may read long quotes.
// The regime extrapolates them anew, as it will the new book's.
func forwardQuotes(r curve.Recipe, basic curve.Curve) (curve.Recipe, error) {
	quoted := curve.Recipe{Kind: r.Kind, Quotes: r.Quotes, Coupons: r.Coupons, CRA: r.CRA, Shift: r.Shift,
		MaxRate: r.MaxRate, Method: curve.Market}
	market, err := quoted.Curve()
	if err != nil {
		return r, err
	}
	forward, joint := aYearOn(basic), r.LLP
	r.Quotes = slices.Clone(r.Quotes)
	for i, q := range r.Quotes {
		implied := forward
		if joint > 0 && q.Maturity > joint {
			implied = curve.Func(func(t float64) float64 {
				return forward.Discount(joint) * market.Discount(t+1) / market.Discount(joint+1)
			})
		}
		r.Quotes[i].Rate = curve.Spot(implied, q.Maturity)
	}
	if r.Kind == curve.Swaps {
		r.Kind, r.Coupons = curve.Zeros, 0
	}
	if published, err := curve.Annual(r.Published.Rates); err == nil && r.Shift == 0 {
		r.Published.Rates = curve.Spots(aYearOn(published), len(r.Published.Rates))
	} else {
		r.Published = curve.PublishedVA{}
	}
	r.CRA, r.Shift = 0, 0 // they are in the rates
	return r, nil
}

// rollInflation returns the inflation that a model expects of the year, and the model a year later.
func rollInflation(m esg.Inflation) (expected float64, later esg.Inflation, err error) {
	facts, err := forwardEconomy(m, nil).Describe()
	if err != nil || facts.ForwardIndex == nil {
		return 0, m, err
	}
	prices := curve.Func(func(t float64) float64 { return 1 / facts.ForwardIndex(int(t)) })
	forward := func(rates esg.InflationCurve) esg.InflationCurve { return curve.Spots(aYearOn(prices), len(rates)) }
	switch model := m.(type) {
	case esg.InflationCurve:
		m = forward(model)
	case esg.ElasticInflation:
		model.Curve = forward(model.Curve)
		m = model
	case esg.RealRates:
		model.Curve = forward(model.Curve)
		m = model
	}
	return facts.ForwardIndex(1) - 1, m, nil
}

// forwardEconomy returns the one scenario that follows forward prices, with more indices than equity and property.
func forwardEconomy(inflation esg.Inflation, indices []string) esg.Source {
	g := esg.Generator{Rates: esg.HullWhite{}, Inflation: inflation}
	g.Indices = []esg.Index{{Name: esg.Equity}, {Name: esg.Property}}
	for _, name := range indices {
		if name != esg.Equity && name != esg.Property {
			g.Indices = append(g.Indices, esg.Index{Name: name})
		}
	}
	return esg.CertaintyEquivalent(g)
}

// splitRoll takes what the year paid outside protection. No scenario changes the flows of
// protection, so they are those of the opening closing, with interest to the year's end.
func splitRoll(opening, rolled *study.Closing, paid float64) RollSplit {
	rate := opening.Curves[1].Rates[0]
	for _, f := range opening.Central.Funds {
		for _, line := range f.Flows {
			if line.Line == risk.WithProfit || line.Line == risk.UnitLinked {
				continue
			}
			for t := range min(2, len(line.Protection)) {
				paid += (1 + rate) * (line.Protection[t] + line.Expenses[t] + line.Premiums[t])
			}
		}
	}
	s := RollSplit{Unwinding: opening.BestEstimate.Scale(rate), ExpectedFlows: risk.Estimate{Value: 0 - paid}}
	s.Remainder = rolled.BestEstimate.Sub(opening.BestEstimate).Sub(s.Unwinding).Sub(s.ExpectedFlows)
	return s
}
