package study

import (
	"cmp"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// A Tie (cadrage) leads from the projected flows to the best estimate of a closing:
//
//	BestEstimate = Flows + NonLife + Adjustment - SurplusFunds
type Tie struct {
	Flows        risk.Estimate `json:"total_flows"`   // the mean of their discounted sum, gross of reinsurance
	NonLife      risk.Estimate `json:"nonlife"`       // as the book states it, gross
	Adjustment   risk.Estimate `json:"adjustment"`    // what the estimator adds: the leak, or 0 under the direct one
	SurplusFunds risk.Estimate `json:"surplus_funds"` // 0 unless the book counts them in own funds
	BestEstimate risk.Estimate `json:"best_estimate"`

	_ struct{}
}

func (s SolvencyII) beside(b *Book) (nonLife float64, surplus *scr.Rules) {
	for _, business := range b.SCR.NonLife {
		nonLife += business.BestEstimate + business.Ceded
	}
	if b.SCR.SurplusFunds {
		surplus = &s.Rules
	}
	return nonLife, surplus
}

func (ICS) beside(b *Book) (nonLife float64, surplus *scr.Rules) {
	for _, business := range icsNonLife(b) {
		nonLife += business.BestEstimate + business.Ceded
	}
	return nonLife, nil
}

// tie returns that of the book, and those of its funds. Non-life business is the first fund's.
func (r *run) tie(central *alm.Valuation) (whole Tie, funds []Tie, err error) {
	funds = make([]Tie, len(central.Funds))
	nonLife, rules := r.settings.Regime.beside(r.book)
	funds[0].NonLife.Value = nonLife
	if rules != nil {
		for i, f := range r.Model.Insurer().Funds {
			if funds[i].SurplusFunds, err = r.surplusFunds(rules, f, &central.Funds[i]); err != nil {
				return whole, nil, err
			}
		}
	}
	facts, _ := r.Scenarios.Describe() // the model has checked them
	for i, f := range central.Funds {
		t := &funds[i]
		if t.Flows = f.Direct; facts.Martingale {
			t.Adjustment = f.Leak
		}
		t.BestEstimate = f.BestEstimate.Add(t.NonLife).Sub(t.SurplusFunds)
		whole = Tie{Flows: whole.Flows.Add(t.Flows), NonLife: whole.NonLife.Add(t.NonLife), Adjustment: whole.Adjustment.Add(t.Adjustment),
			SurplusFunds: whole.SurplusFunds.Add(t.SurplusFunds), BestEstimate: whole.BestEstimate.Add(t.BestEstimate)}
	}
	return whole, funds, nil
}

// surplusFunds values the PPB of a fund as a closing does: at most its discretionary benefits.
func (r *run) surplusFunds(rules *scr.Rules, f risk.Fund, v *alm.FundValuation) (surplus risk.Estimate, err error) {
	benefits := make([]float64, len(v.RunOff))
	surplus = risk.Jackknife(v.Discretionary.Batches(), func(k int) float64 {
		for t, y := range v.RunOff {
			benefits[t] = y.Benefits.Sample(k) / r.Curve.Discount(float64(t))
		}
		value, failure := rules.SurplusFunds(max(f.ProfitReserve-f.ProfitReserveDue, 0), benefits, r.Curve)
		err = cmp.Or(err, failure)
		return min(value, max(v.Discretionary.Sample(k), 0))
	})
	return surplus, err
}
