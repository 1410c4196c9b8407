package alm

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

// A Valuation is the book's worth under one shock.
type Valuation struct {
	Figures
	Funds    []FundValuation     `json:"funds"`
	Groups   []risk.GroupBalance `json:"groups"` // in the order of Model.Insurer; none if the shock asks for totals only
	Warnings []string            `json:"warnings,omitempty"`
}

// A FundValuation is the share of one fund.
type FundValuation struct {
	Name string `json:"name"`
	Figures

	// Injections is the present value of the losses that shareholders make good, year
	// by year and at the horizon. PVFP is net of them.
	Injections risk.Estimate `json:"injections"`

	RunOff []risk.RunOffYear `json:"run_off"`

	// Flows add up to Direct. They are there if the shock is ByCause, and changes no policy.
	Flows []LineFlows `json:"-"`
}

// Figures are the present values of a projection. Whatever leaves a fund is counted once:
//
//	Assets + Recoverables = Direct + Tax + Shareholders + Leak
type Figures struct {
	Assets       risk.Estimate `json:"assets"`       // market value, units included
	Recoverables risk.Estimate `json:"recoverables"` // the reinsurers' share of the best estimate

	// BestEstimate is Direct + Leak on scenarios that are martingales by construction,
	// and Direct on any others. The sum has the smaller error where policyholders take
	// most of the assets' return. A warning says when it has much the larger.
	BestEstimate  risk.Estimate `json:"best_estimate"`
	Guaranteed    risk.Estimate `json:"guaranteed"`
	Discretionary risk.Estimate `json:"discretionary"` // FDB, the opening PPB included
	UnitLinked    risk.Estimate `json:"unit_linked"`   // the part of the best estimate that is on units

	Direct       risk.Estimate `json:"direct"` // benefits, levies, expenses and commissions, less premiums
	Tax          risk.Estimate `json:"tax"`
	Shareholders risk.Estimate `json:"shareholders"` // results, and capital at the horizon
	Leak         risk.Estimate `json:"leak"`         // fuite de modèle: sampling error, if the scenarios are sound

	// HedgeGap is the value of the derivatives less the present value of their payoffs. Shareholders
	// includes it, so that they never leak. In the certainty equivalent it is their time value.
	HedgeGap risk.Estimate `json:"hedge_gap"`

	// PVFP is the present value of future profits, after tax, income on capital included.
	PVFP risk.Estimate `json:"pvfp"`

	// FinalShare is the share of Direct that is paid at the horizon. Above a few
	// percent, the horizon is too short.
	FinalShare risk.Estimate `json:"final_share"`

	// MacaulayDuration is the mean date of the best-estimate flows, in years.
	MacaulayDuration risk.Estimate `json:"macaulay_duration"`
}

// String gives the main present values.
func (f Figures) String() string {
	return fmt.Sprintf("assets %v, best estimate %v (discretionary %v), PVFP %v, leak %v", f.Assets, f.BestEstimate, f.Discretionary, f.PVFP, f.Leak)
}

// Balance returns the valuation as a capital regime reads it.
func (v *Valuation) Balance() risk.Balance {
	b := risk.Balance{Groups: v.Groups, Warnings: v.Warnings}
	for _, f := range v.Funds {
		b.Funds = append(b.Funds, risk.FundBalance{Assets: f.Assets, Recoverables: f.Recoverables, BestEstimate: f.BestEstimate, Discretionary: f.Discretionary,
			UnitLinked: f.UnitLinked, ShareholderTransfers: f.PVFP, RunOff: f.RunOff})
	}
	return b
}

// merge turns the sums of all batches, in order, into estimates.
func (w *work) merge(batches []Batch) ([]Valuation, error) {
	valuations := make([]Valuation, len(w.shocks))
	for shock, shocked := range w.shockedOf {
		v := &valuations[shock]
		for _, i := range shocked {
			if slices.ContainsFunc(batches, func(b Batch) bool { return !finite(sum(b.Sums[i])) }) {
				return nil, fmt.Errorf("alm: %s: the projection is not finite: look for an invalid or exploding scenario", w.name(shock))
			}
			r := reading{w, batches, []int{i}}
			f := FundValuation{Name: w.shocked[i].fund.Name, Figures: r.figures(), Injections: r.mean(sumInjections), RunOff: r.runOff(w.shocked[i])}
			if keepsFlows(&w.shocks[shock]) {
				f.Flows = r.flows(w.shocked[i])
			}
			v.Funds = append(v.Funds, f)
			if !w.shocks[shock].TotalsOnly {
				v.Groups = r.appendGroups(v.Groups, w.shocked[i])
			}
		}
		v.Figures = reading{w, batches, shocked}.figures()
		if slices.Equal(shocked, w.central) {
			v.Warnings = w.model.Warnings(v.Figures)
		} else {
			v.Warnings = w.model.leakWarnings(&v.Figures, " under "+w.name(shock))
		}
	}
	return valuations, nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// A reading takes means over the batches, of the sum of some shocked funds.
type reading struct {
	work    *work
	batches []Batch
	shocked []int
}

func (r reading) mean(slot int) risk.Estimate {
	sums := make([]float64, len(r.batches))
	for b := range r.batches {
		for _, i := range r.shocked {
			sums[b] += r.batches[b].Sums[i][slot]
		}
	}
	return risk.Mean(sums, r.work.model.facts.Batches)
}

func (r reading) figures() (f Figures) {
	var protection, dated risk.Estimate
	for _, i := range r.shocked {
		p := r.work.shocked[i]
		f.Assets.Value += p.assets
		f.Recoverables.Value += p.protection.recoverables
		protection.Value += p.protection.gross
		dated.Value += p.protection.dated
	}
	f.Direct, f.Tax, f.Shareholders = r.mean(sumOutflows).Add(protection), r.mean(sumTax), r.mean(sumShareholders)
	residual := f.Assets.Add(f.Recoverables).Sub(f.Tax).Sub(f.Shareholders)
	f.Leak, f.BestEstimate = residual.Sub(f.Direct), f.Direct
	if r.work.model.facts.Martingale {
		f.BestEstimate = residual
	}
	f.Discretionary = r.mean(sumOutflows).Sub(r.mean(sumGuaranteed))
	f.Guaranteed = f.BestEstimate.Sub(f.Discretionary)
	f.UnitLinked, f.PVFP, f.HedgeGap = r.mean(sumUnits), r.mean(sumProfit), r.mean(sumHedgeGap)
	f.FinalShare, f.MacaulayDuration = quotient(r.mean(sumFinal), f.Direct), quotient(r.mean(sumDated).Add(dated), f.Direct)
	return f
}

// quotient returns a/b, or 0 if b <= 0.
func quotient(a, b risk.Estimate) risk.Estimate {
	return risk.Jackknife(max(a.Batches(), b.Batches()), func(k int) float64 { return ratio(a.Sample(k), b.Sample(k)) })
}

func (r reading) runOff(p *shockedFund) []risk.RunOffYear {
	years := make([]risk.RunOffYear, max(p.fund.horizon+1, len(p.protection.runOff)))
	for t := range years {
		at := func(figure int) (e risk.Estimate) {
			if t <= p.fund.horizon {
				e = r.mean(dateSlot(t, figure))
			}
			if t < len(p.protection.runOff) {
				e = e.Add(risk.Estimate{Value: p.protection.runOff[t][figure]})
			}
			return e
		}
		years[t] = risk.RunOffYear{Flow: at(sumFlow), Benefits: at(sumBenefits), Expenses: at(sumExpenses),
			SurrenderValue: at(sumSavings), CapitalAtRisk: at(sumAtRisk)}
	}
	return years
}

// appendGroups adds the best estimate of each group. What no group has a key to is shared equally,
// except that death covers divide their own profit sharing by their size.
func (r reading) appendGroups(all []risk.GroupBalance, p *shockedFund) []risk.GroupBalance {
	all = append(all, make([]risk.GroupBalance, len(p.fund.groups))...)
	groups := all[len(all)-len(p.fund.groups):]
	unowned := r.mean(sumUnowned).Scale(ratio(1, float64(len(groups))))
	coverSharing, coverKeys := r.mean(sumCoverSharing), p.fund.coverKeys()
	for position, group := range p.fund.projected {
		groups[group].BestEstimate = r.mean(groupSlot(p.fund.horizon, position))
	}
	if p.policyClasses != nil {
		r.setMerged(groups, p)
	}
	for i, cover := range p.protection.groups {
		g := &groups[p.fund.firstCover+i]
		g.BestEstimate.Value, g.Recoverables.Value = cover.gross, cover.recoverables
		if coverSharing.Value != 0 {
			g.BestEstimate = g.BestEstimate.Add(coverSharing.Scale(coverKeys[i]))
		}
	}
	for i := 0; unowned.Value != 0 && i < len(groups); i++ {
		groups[i].BestEstimate = groups[i].BestEstimate.Add(unowned)
	}
	return all
}
