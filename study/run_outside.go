package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/risk"
)

// This file joins to the projection what it leaves out: other assets, other liabilities and lent securities.

// outside holds those, as a regime sees them.
type outside struct {
	holdings []risk.Holding // the other assets come first
	first    int            // position of the first of them among the insurer's holdings
}

// insurer describes the book to a regime: the projection's holdings, then those outside it.
// Other assets and the non-life provisions are taken to have the same value in the accounts.
func (r *run) insurer(nonLife float64) risk.Insurer {
	b, in := r.book, r.Model.Insurer()
	others := slices.Clone(b.OtherAssets)
	for _, h := range others {
		in.Funds[h.Fund].BookEquity += h.Value
	}
	for _, l := range b.OtherLiabilities {
		others = append(others, l.holding())
		in.Funds[l.Fund].BookEquity -= l.bookValue()
	}
	for _, l := range b.Lending {
		others = append(others, l.holding())
	}
	for i := range others {
		if others[i].Currency == in.Currency {
			others[i].Currency = ""
		}
	}
	in.Funds[0].BookEquity -= nonLife
	r.outside = outside{others, len(in.Holdings)}
	in.Holdings = append(in.Holdings, others...)
	return in
}

// projected returns what a shock does to the projection. A regime lists holdings in order, so nothing is copied.
func (o outside) projected(s risk.Shock) risk.Shock {
	isOutside := func(v risk.ValueChange) bool { return v.Holding >= o.first }
	if i := slices.IndexFunc(s.Values, isOutside); i >= 0 {
		s.Values = append(s.Values[:i:i], slices.DeleteFunc(slices.Clone(s.Values[i:]), isOutside)...)
	}
	s.Revaluations = nil
	return s
}

// pricer tells a regime what the derivatives of the projection gain.
type pricer struct {
	risk.Pricer
	outside
}

func (p pricer) Gains(s risk.Shock) ([]risk.Gain, error) { return p.Pricer.Gains(p.projected(s)) }

func (r *run) pricer() risk.Pricer { return pricer{r.Model, r.outside} }

// withOthers adds to a valuer's balances the assets and liabilities that it does not project.
type withOthers struct {
	risk.Valuer
	outside
	book  *Book
	curve curve.Curve

	// matched is the share of the first fund's recoverables that stands for ceded non-life
	// provisions. A regime revalues those provisions net, so that share ignores rates.
	matched float64
}

func (r *run) withOthers(v risk.Valuer, ceded float64) risk.Valuer {
	if len(r.outside.holdings) == 0 {
		return v
	}
	w := withOthers{Valuer: v, outside: r.outside, book: r.book, curve: r.Curve}
	var recoverables float64
	for _, h := range w.holdings {
		if mayBeCeded(h) {
			recoverables += h.Value
		}
	}
	if recoverables != 0 {
		w.matched = min(1, max(0, ceded/recoverables))
	}
	return w
}

func mayBeCeded(h risk.Holding) bool { return h.Class == risk.Reinsurance && h.Fund == 0 }

func (w withOthers) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	projected := make([]risk.Shock, len(shocks))
	for i, s := range shocks {
		projected[i] = w.projected(s)
	}
	balances, err := w.Valuer.Value(ctx, projected)
	if err != nil || len(balances) != len(shocks) {
		return balances, err
	}
	for i := range shocks {
		values, err := w.values(&shocks[i])
		if err != nil {
			return nil, err
		}
		funds := slices.Clone(balances[i].Funds)
		for k, h := range w.holdings {
			side, amount := &funds[h.Fund].Assets, values[k]
			switch h.Class {
			case risk.Reinsurance:
				side = &funds[h.Fund].Recoverables
			case risk.Liability:
				side, amount = &funds[h.Fund].OtherLiabilities, -amount
			}
			*side = side.Add(risk.Estimate{Value: amount})
		}
		balances[i].Funds = funds
	}
	return balances, nil
}

// values returns what each holding is worth under a shock.
func (w withOthers) values(s *risk.Shock) ([]float64, error) {
	values := make([]float64, len(w.holdings))
	for k, h := range w.holdings {
		if values[k] = h.Value * w.book.repriced(h, w.curve, s); mayBeCeded(h) {
			values[k] += w.matched * (h.Value - values[k])
		}
	}
	for _, v := range s.Values {
		if k := v.Holding - w.first; k >= 0 && k < len(values) {
			values[k] *= 1 + v.Change
		}
	}
	for _, g := range s.Revaluations {
		k := g.Holding - w.first
		if k < 0 || k >= len(values) {
			return nil, fmt.Errorf("shock %s revalues holding %d: want one that is not projected", s.Name, g.Holding)
		}
		values[k] = w.holdings[k].Value + g.Amount
	}
	return values, nil
}

// repriced returns what a move of rates from a valuation curve leaves of a holding that is not projected.
// With D its duration to rates:
//
//	an asset:     exp(-D·change), for the change in the zero rate at the nearest year to D
//	a liability:  P'(m)/P(m), with m = D·(1 + z(D)) the term of a zero-coupon bond of that duration
func (b *Book) repriced(h risk.Holding, valuation curve.Curve, s *risk.Shock) float64 {
	duration := cmp.Or(h.RateDuration, h.Duration)
	before, after := b.ratesOf(h, valuation, s)
	switch {
	case after == nil || duration == 0:
		return 1
	case h.Class == risk.Liability:
		return before.prices(duration).Repriced(after.prices(duration), duration)
	}
	year := max(int(math.Round(duration)), 1)
	return math.Exp(-duration * (after(year) - before(year)))
}

// zeroRates gives the annually compounded zero rate at 1, 2, ... years.
type zeroRates func(year int) float64

// tabled returns the rates of a table whose last one holds, or nil if it is empty.
func tabled(rates []float64) zeroRates {
	if len(rates) == 0 {
		return nil
	}
	return func(year int) float64 { return rates[min(year, len(rates))-1] }
}

// durationReach returns the years of rates that it takes to reprice a duration, at any rate below 100%.
func durationReach(duration float64) int { return int(2*duration) + 2 }

// prices returns a curve long enough to reprice a duration.
func (z zeroRates) prices(duration float64) discount.Curve {
	rates := make([]float64, durationReach(duration))
	for i := range rates {
		rates[i] = z(i + 1)
	}
	return discount.FromRates(rates)
}

// ratesOf returns the rates that a holding follows, before and after a shock: those of its currency if
// that has a curve, else its fund's. after is nil if they do not move.
func (b *Book) ratesOf(h risk.Holding, valuation curve.Curve, s *risk.Shock) (before, after zeroRates) {
	if own := currencyRates(b.ALM.ForeignCurves, h.Currency); own != nil {
		return tabled(own), tabled(currencyRates(s.ForeignCurves, h.Currency))
	}
	fund := b.ALM.Funds[h.Fund].Name
	if before = tabled(fundRates(s.ValuationCurves, fund)); before == nil {
		before = func(year int) float64 { return curve.Spot(valuation, float64(year)) }
	}
	return before, tabled(fundRates(s.MarketCurves, fund))
}

func currencyRates(curves []risk.CurrencyCurve, currency string) []float64 {
	for _, c := range curves {
		if c.Currency == currency {
			return c.Rates
		}
	}
	return nil
}

// fundRates returns a fund's own entry, else the one for all funds.
func fundRates(curves []risk.FundCurve, fund string) (rates []float64) {
	for _, c := range curves {
		if len(c.Rates) > 0 && (c.Fund == "" || c.Fund == fund) {
			if rates = c.Rates; c.Fund != "" {
				break
			}
		}
	}
	return rates
}
