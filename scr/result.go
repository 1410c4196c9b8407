package scr

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// A Result is a Solvency II closing.
//
// Every estimate, in the trees too, keeps its jackknife samples. So the gap between two
// closings on the same scenarios, with its own standard error, is a.Ratio.Sub(b.Ratio),
// and any other function of them can be written with [risk.Jackknife].
type Result struct {
	Rules      string   `json:"rules"`                // the name of the rule set
	Unverified []string `json:"unverified,omitempty"` // its second-hand parameters, as in [Rules]

	Assets        risk.Estimate `json:"assets"`
	Recoverables  risk.Estimate `json:"recoverables"`
	BestEstimate  risk.Estimate `json:"best_estimate"` // gross of reinsurance, less any surplus funds counted
	Guaranteed    risk.Estimate `json:"guaranteed"`
	Discretionary risk.Estimate `json:"discretionary"`
	RiskMargin    risk.Estimate `json:"risk_margin"`
	DeferredTax   risk.Estimate `json:"deferred_tax"` // net liability; negative for a net asset
	Excess        risk.Estimate `json:"excess_of_assets"`

	// OtherLiabilities are those that are neither technical provisions, deferred tax nor own funds.
	// A derivative that the insurer owes is not among them: it counts against Assets.
	OtherLiabilities risk.Estimate `json:"other_liabilities"`

	BSCR                 risk.Estimate `json:"bscr"`
	NetBSCR              risk.Estimate `json:"net_bscr"`
	Operational          risk.Estimate `json:"operational"`
	ProvisionsAdjustment risk.Estimate `json:"adj_tp"`
	TaxAdjustment        risk.Estimate `json:"adj_dt"`
	Requirement          risk.Estimate `json:"requirement"` // the SCR
	OwnFunds             risk.Estimate `json:"own_funds"`   // eligible for the SCR

	// Ratio is OwnFunds / Requirement: 1.8 is 180%. If that is 0 there is no ratio: it reads 0,
	// with a warning. MCRRatio does likewise.
	Ratio risk.Estimate `json:"ratio"`

	MCR         risk.Estimate `json:"mcr"`
	MCROwnFunds risk.Estimate `json:"mcr_own_funds"`
	MCRRatio    risk.Estimate `json:"mcr_ratio"`

	// SurplusFunds is the value of the profit-sharing reserve as own funds, whether or
	// not the input counts it. Ratio is one of the two ratios here.
	SurplusFunds             risk.Estimate `json:"surplus_funds"`
	RatioWithSurplusFunds    risk.Estimate `json:"ratio_with_surplus_funds"`
	RatioWithoutSurplusFunds risk.Estimate `json:"ratio_without_surplus_funds"`

	// TransitionalDeduction is what [Transitional] takes off the provisions. BestEstimate and RiskMargin are
	// before it; the other figures and the templates are after it.
	TransitionalDeduction    risk.Estimate `json:"transitional_deduction"`
	RatioWithoutTransitional risk.Estimate `json:"ratio_without_transitional"`

	// EPIFP is the expected profit in future premiums (bénéfices attendus inclus dans les primes futures), gross of
	// reinsurance and before tax (Art. 260). It is already in own funds. See [risk.Group.Product].
	EPIFP risk.Estimate `json:"epifp"`

	// DiversifiedSCR is the SCR if no fund were ring-fenced, and RingFenceDeduction what
	// ring-fencing takes off own funds. Funds is empty unless some fund is ring-fenced.
	DiversifiedSCR     risk.Estimate `json:"diversified_requirement"`
	RingFenceDeduction risk.Estimate `json:"ring_fence_deduction"`
	Funds              []FundResult  `json:"funds,omitempty"`

	Retained     map[string]string `json:"retained"` // as in [Requirement]
	MarginMethod MarginMethod      `json:"margin_method"`

	// Explain unfolds Ratio into "own_funds" and "requirement", and ExplainMCR does the same for MCRRatio.
	Explain    risk.Node `json:"explain"`
	ExplainMCR risk.Node `json:"explain_mcr"`

	// Allocation spreads the SCR over its modules, as in [Requirement]. HoldingShares
	// carries it on to Insurer.Holdings, in order. Unit-linked holdings take none. Of
	// interest risk, a holding takes the part that its own change in value makes, estimated
	// from its duration and negative if it gains; the rest is the liabilities'. A derivative takes
	// the part that its gains make, and its notional holdings none.
	Allocation    risk.Node `json:"allocation"`
	HoldingShares []float64 `json:"-"`

	// Hedges are the derivatives held directly that the Pricer prices or that have a revaluation.
	// HedgeRelief is what they take off the SCR together, by the approximation of [risk.Hedge].
	Hedges      []risk.Hedge `json:"hedges,omitempty"`
	HedgeRelief float64      `json:"hedge_relief,omitempty"`

	// Templates holds the figures of S.02.01, S.23.01, S.25.01 and S.28.01, in that order. Then come S.12.01,
	// without its flows, S.26.01 to S.26.03, S.26.06 and, with non-life business, S.28.02.
	Templates []Template `json:"templates"`
	// TemplatesWithoutTransitional holds S.02.01 and S.23.01 as they would be with no transitional deduction.
	TemplatesWithoutTransitional []Template `json:"-"`

	Warnings []string `json:"warnings,omitempty"` // missing data and doubts, the valuer's included
	Defaults []string `json:"defaults,omitempty"` // settings that were not stated, and what was taken

	// Central is the valuer's balance with no shock. Shocks are the scenarios that count,
	// named after their items, with the groups chosen for each. Those run again on the basic
	// curve come last, with names that start with "risk margin: ".
	Central risk.Balance `json:"-"`
	Shocks  []risk.Shock `json:"-"`
}

// A FundResult is the place of the remaining part, or of a ring-fenced fund, in a closing.
type FundResult struct {
	Name        string        `json:"name"`
	NotionalSCR risk.Estimate `json:"notional_requirement"` // 0 under [Immaterial]
	Deduction   risk.Estimate `json:"deduction"`
}

// A sample is one jackknife sample of the closing, with its variants.
type sample struct {
	*closing                 // as the input asks
	with, without   *closing // surplus funds
	nonTransitional *closing
}

func (a *assessment) sample(k int) (s sample, err error) {
	asked := func(without, with *closing) *closing {
		if a.in.SurplusFunds {
			return with
		}
		return without
	}
	if s.without, s.with, err = a.close(k, a.in.Transitional.deduction()); err != nil {
		return s, err
	}
	s.closing = asked(s.without, s.with)
	if s.nonTransitional = s.closing; s.transitional > 0 {
		without, with, err := a.close(k, 0)
		s.nonTransitional = asked(without, with)
		return s, err
	}
	return s, nil
}

func (a *assessment) result(ctx context.Context) (*Result, error) {
	batches, lost, err := a.runs.Batches()
	if err != nil {
		return nil, err
	}
	if n, _, err := a.reference.runs.Batches(); err != nil || n != batches {
		return nil, cmp.Or(err, fmt.Errorf("the runs on the basic curve rest on %d batches and the others on %d: want the same random numbers", n, batches))
	}
	if lost {
		a.warn("the valuer gives standard errors without their batches (see risk.Mean): the result's errors leave them out")
	}
	a.sumGroups(batches)
	samples := make([]sample, batches+1)
	trees, err := risk.JackknifeTree(batches, func(k int) (risk.Node, error) {
		if err := ctx.Err(); err != nil {
			return risk.Node{}, err
		}
		var err error
		if samples[k], err = a.sample(k); err != nil {
			return risk.Node{}, err
		}
		ratio, mcrRatio := samples[k].explain(a.in, samples[0].otherLiabilities != 0)
		return risk.Node{Children: []risk.Node{ratio, mcrRatio, samples[k].requirement.Allocation}}, nil
	})
	if err != nil {
		return nil, err
	}
	if err := a.reviewTransitional(samples[0]); err != nil {
		return nil, err
	}
	res := a.estimates(samples)
	res.EPIFP = risk.Jackknife(batches, a.expectedProfit)
	res.Explain, res.ExplainMCR, res.Allocation = trees.Children[0], trees.Children[1], trees.Children[2]
	res.HoldingShares = a.holdingShares(res)
	res.Hedges, res.HedgeRelief = a.hedges(samples[0].closing)
	res.Templates = a.templates(samples[0].closing)
	res.TemplatesWithoutTransitional = res.Templates[:2:2]
	if s := samples[0]; s.transitional > 0 {
		res.TemplatesWithoutTransitional = []Template{
			balanceTemplate(a.balanceRows(s.nonTransitional)), a.ownFundsTemplate(s.nonTransitional),
		}
	}
	a.review(res, samples[0].sheet)
	a.reviewRateChoice(samples)
	a.reviewMassLapse(samples[0].margin)
	res.Warnings, res.Defaults = a.warnings, a.defaults
	return res, nil
}

func (a *assessment) estimates(samples []sample) *Result {
	of := func(figure func(s sample) float64) risk.Estimate {
		return risk.Jackknife(len(samples)-1, func(k int) float64 { return figure(samples[k]) })
	}
	res := &Result{
		Rules:         a.rules.Name,
		Unverified:    slices.Clone(a.rules.Unverified),
		Assets:        of(func(s sample) float64 { return s.assets }),
		Recoverables:  of(func(s sample) float64 { return s.recoverables }),
		BestEstimate:  of(func(s sample) float64 { return s.bestEstimate + s.nonLife }),
		Guaranteed:    of(func(s sample) float64 { return s.bestEstimate + s.nonLife - s.discretionary }),
		Discretionary: of(func(s sample) float64 { return s.discretionary }),
		RiskMargin:    of(func(s sample) float64 { return s.margin.node.Value }),
		DeferredTax:   of(func(s sample) float64 { return s.deferredTax }),
		Excess:        of(func(s sample) float64 { return s.excess }),

		OtherLiabilities: of(func(s sample) float64 { return s.otherLiabilities }),

		BSCR:                 of(func(s sample) float64 { return s.requirement.BSCR }),
		NetBSCR:              of(func(s sample) float64 { return s.requirement.NetBSCR }),
		Operational:          of(func(s sample) float64 { return s.requirement.Operational }),
		ProvisionsAdjustment: of(func(s sample) float64 { return s.requirement.ProvisionsAdjustment }),
		TaxAdjustment:        of(func(s sample) float64 { return s.requirement.TaxAdjustment }),
		Requirement:          of(func(s sample) float64 { return s.requirement.Total }),
		OwnFunds:             of(func(s sample) float64 { return s.forSCR.Total() }),
		Ratio:                of(sample.ratio),

		MCR:         of(func(s sample) float64 { return s.minimum.MCR }),
		MCROwnFunds: of(func(s sample) float64 { return s.forMCR.Total() }),
		MCRRatio:    of(sample.mcrRatio),

		SurplusFunds:             of(func(s sample) float64 { return s.with.surplus }),
		RatioWithSurplusFunds:    of(func(s sample) float64 { return s.with.ratio() }),
		RatioWithoutSurplusFunds: of(func(s sample) float64 { return s.without.ratio() }),
		RingFenceDeduction:       of(sample.deduction),

		TransitionalDeduction:    risk.Estimate{Value: samples[0].transitional},
		RatioWithoutTransitional: of(func(s sample) float64 { return s.nonTransitional.ratio() }),

		Retained: samples[0].requirement.Retained, MarginMethod: a.reference.method,
		Central: a.runs[capital.Central], Shocks: slices.Concat(a.shocks, a.referenceShocks()),
	}
	if res.DiversifiedSCR = res.Requirement; len(a.parts) == 1 {
		return res
	}
	res.DiversifiedSCR = of(func(s sample) float64 { return s.requirement.Diversified.Total })
	for i, p := range a.parts {
		fund := FundResult{Name: p.name, Deduction: of(func(s sample) float64 { return s.deductions[i] })}
		if a.mode != Immaterial {
			fund.NotionalSCR = of(func(s sample) float64 { return s.requirement.Funds[i].Total })
		}
		res.Funds = append(res.Funds, fund)
	}
	return res
}
