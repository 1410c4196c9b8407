package study

import (
	"context"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// insurer describes the book to a regime: the projection's holdings, then the other assets.
// Those, and the non-life provisions, are taken to have the same value in the accounts.
func (r *run) insurer(nonLife float64) risk.Insurer {
	in := r.Model.Insurer()
	for _, h := range r.book.OtherAssets {
		if h.Currency == in.Currency {
			h.Currency = ""
		}
		in.Holdings = append(in.Holdings, h)
		in.Funds[h.Fund].BookEquity += h.Value
	}
	in.Funds[0].BookEquity -= nonLife
	return in
}

// withOthers adds to a valuer's balances the assets that it does not project.
type withOthers struct {
	risk.Valuer
	others []risk.Holding
	first  int // position of the first of them among the holdings
	funds  []risk.Fund
	curve  curve.Curve

	// matched is the share of the first fund's recoverables that stands for ceded non-life
	// provisions. A regime revalues those provisions net, so that share ignores rates.
	matched float64
}

func (r *run) withOtherAssets(v risk.Valuer, ceded float64) risk.Valuer {
	if len(r.book.OtherAssets) == 0 {
		return v
	}
	in := r.Model.Insurer()
	w := withOthers{Valuer: v, others: r.book.OtherAssets, first: len(in.Holdings), funds: in.Funds, curve: r.Curve}
	var recoverables float64
	for _, h := range w.others {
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
	projected := slices.Clone(shocks)
	for i, s := range shocks {
		projected[i].Values = slices.DeleteFunc(slices.Clone(s.Values), func(v risk.ValueChange) bool { return v.Holding >= w.first })
	}
	balances, err := w.Valuer.Value(ctx, projected)
	if err != nil || len(balances) != len(shocks) {
		return balances, err
	}
	for i, s := range shocks {
		values := make([]float64, len(w.others))
		for k, h := range w.others {
			if values[k] = h.Value * w.repriced(h, &s); mayBeCeded(h) {
				values[k] += w.matched * (h.Value - values[k])
			}
		}
		for _, v := range s.Values {
			if k := v.Holding - w.first; k >= 0 && k < len(values) {
				values[k] *= 1 + v.Change
			}
		}
		funds := slices.Clone(balances[i].Funds)
		for k, h := range w.others {
			side := &funds[h.Fund].Assets
			if h.Class == risk.Reinsurance {
				side = &funds[h.Fund].Recoverables
			}
			*side = side.Add(risk.Estimate{Value: values[k]})
		}
		balances[i].Funds = funds
	}
	return balances, nil
}

// repriced returns what a move of the market leaves of a holding: exp(-duration·change)
// for the change in the zero rate at the nearest year to its duration.
func (w withOthers) repriced(h risk.Holding, s *risk.Shock) float64 {
	year := max(int(math.Round(h.Duration)), 1)
	rateIn := func(curves []risk.FundCurve, otherwise float64) float64 {
		for _, c := range curves {
			if len(c.Rates) > 0 && (c.Fund == "" || c.Fund == w.funds[h.Fund].Name) {
				if otherwise = c.Rates[min(year, len(c.Rates))-1]; c.Fund != "" {
					break
				}
			}
		}
		return otherwise
	}
	before := rateIn(s.ValuationCurves, curve.Spot(w.curve, float64(year)))
	return math.Exp(-h.Duration * (rateIn(s.MarketCurves, before) - before))
}
