package ics

import (
	"context"
	"errors"
	"strings"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// A Result is an ICS closing.
//
// Every estimate, in the tree too, keeps its jackknife samples. So the gap between two
// closings on the same scenarios, with its own standard error, is a.Ratio.Sub(b.Ratio).
type Result struct {
	Rules string `json:"rules"` // the name of the rule set

	Assets        risk.Estimate `json:"assets"`
	Recoverables  risk.Estimate `json:"recoverables"`
	BestEstimate  risk.Estimate `json:"best_estimate"` // the current estimate, gross of reinsurance
	Guaranteed    risk.Estimate `json:"guaranteed"`
	Discretionary risk.Estimate `json:"discretionary"`
	RiskMargin    risk.Estimate `json:"risk_margin"`  // the margin over current estimate (MOCE)
	DeferredTax   risk.Estimate `json:"deferred_tax"` // net liability
	Excess        risk.Estimate `json:"excess_of_assets"`

	// OtherLiabilities are those that are neither insurance liabilities, deferred tax nor capital.
	// A derivative that the insurer owes is not among them: it counts against Assets.
	OtherLiabilities risk.Estimate `json:"other_liabilities"`

	Operational risk.Estimate `json:"operational"`
	TaxEffect   risk.Estimate `json:"tax_effect"` // 0 or less
	Requirement risk.Estimate `json:"requirement"`
	OwnFunds    risk.Estimate `json:"own_funds"` // qualifying capital resources

	// Ratio is OwnFunds / Requirement: 1.8 is 180%. If the requirement is 0 it reads 0, with a warning.
	Ratio risk.Estimate `json:"ratio"`

	Retained map[string]string `json:"retained"` // as in [Requirement]

	// Hedges are the derivatives held directly that the Pricer prices or that have a revaluation.
	// HedgeRelief is what they take off the requirement together, by the approximation of [risk.Hedge].
	Hedges      []risk.Hedge `json:"hedges,omitempty"`
	HedgeRelief float64      `json:"hedge_relief,omitempty"`

	// Explain unfolds Ratio into "own_funds" and "requirement".
	Explain risk.Node `json:"explain"`

	Warnings []string `json:"warnings,omitempty"` // missing data and doubts, the valuer's included
	Defaults []string `json:"defaults,omitempty"` // settings that were not stated, and what was taken

	// Central is the valuer's balance with no stress. Shocks are the scenarios that count,
	// named after their items, with the groups chosen for each. The central case is the first.
	Central risk.Balance `json:"-"`
	Shocks  []risk.Shock `json:"-"`
}

func (a *assessment) result(ctx context.Context) (*Result, error) {
	batches, lost, err := a.runs.Batches()
	if err != nil {
		return nil, err
	}
	if lost {
		a.warn("the valuer gives standard errors without their batches (see risk.Mean): the result's errors leave them out")
	}
	res := &Result{Rules: a.rules.Name, Central: a.runs[capital.Central], Shocks: a.shocks}
	for i := range res.Shocks {
		if res.Shocks[i].ValuationCurves == nil && len(a.buckets) > 0 {
			res.Shocks[i].ValuationCurves = a.buckets
		}
	}
	central, premiums := res.Central.Total(), a.premiums()
	res.Explain, err = risk.JackknifeTree(batches, func(k int) (risk.Node, error) {
		if err := ctx.Err(); err != nil {
			return risk.Node{}, err
		}
		tree, c, err := a.close(&central, premiums, k)
		if err == nil && k == 0 {
			res.Retained = c.requirement.Retained
			res.Hedges, res.HedgeRelief = a.hedges(c)
		}
		return tree, err
	})
	if err != nil {
		return nil, err
	}
	find := func(names ...string) risk.Estimate { n, _ := res.Explain.Find(names...); return n.Estimate }
	res.Assets, res.Recoverables, res.BestEstimate = find("assets"), find("recoverables"), find("best_estimate")
	res.Guaranteed, res.Discretionary, res.RiskMargin = find("guaranteed"), find("discretionary"), find("risk_margin")
	res.DeferredTax, res.Excess, res.OwnFunds = find("deferred_tax"), find("excess_of_assets"), find("own_funds")
	res.OtherLiabilities = find("other_liabilities")
	res.Operational, res.TaxEffect, res.Requirement, res.Ratio = find("operational"), find("tax_effect"), find("requirement"), res.Explain.Estimate
	if capital.Negligible(res.Requirement.Value, res.Assets.Value, res.BestEstimate.Value) {
		a.warn("the requirement is 0, so there is no ratio")
	}
	if len(a.rules.Unverified) > 0 {
		a.warn("%s is not checked against the IAIS's text: %s", a.rules.Name, strings.Join(a.rules.Unverified, "; "))
	}
	res.Warnings, res.Defaults = a.warnings, a.defaults
	return res, nil
}

// premiums returns those stated, or else the prudent case: all that the policies pay, as if new.
func (a *assessment) premiums() (p Premiums) {
	for i := range a.in.Insurer.Groups {
		if g := &a.in.Insurer.Groups[i]; g.Line != risk.UnitLinked {
			p.Life += g.Premiums
		}
	}
	for _, b := range a.in.NonLife {
		p.NonLife += b.LastYear
	}
	if stated := a.in.Premiums; stated != nil {
		if stated.NonLife == 0 && p.NonLife > 0 {
			a.warn("non-life business earns premiums and Premiums.NonLife is 0: operational risk leaves them out")
		}
		return *stated
	}
	a.warn("written premiums are not stated: operational risk takes the %.6g that the policies in force pay in a year, and may be too low", p.Life+p.NonLife)
	return p
}

// A closing is the requirement of one jackknife sample, and what it is aggregated from.
type closing struct {
	requirement *Requirement
	table       capital.Table
	volumes     *Volumes
	limit       *TaxLimit
}

// close returns the tree of the ratio in jackknife sample k.
func (a *assessment) close(central *risk.FundBalance, premiums Premiums, k int) (risk.Node, *closing, error) {
	in, r, figure := a.in, a.rules, capital.Figure
	net, ceded := in.nonLifeProvisions()
	life, linked, discretionary := central.BestEstimate.Sample(k), central.UnitLinked.Sample(k), central.Discretionary.Sample(k)
	t, volumes := a.table(k), &Volumes{Premiums: premiums, LifeProvisions: life - linked, UnitLinkedProvisions: linked, NonLifeProvisions: net + ceded}
	t["fdb"] = capital.Entry{Gross: discretionary}
	q, _ := r.aggregate(a.formula, t, volumes, nil)

	margin, err := a.margin(central, q, k)
	if err != nil {
		return risk.Node{}, nil, err
	}
	netAssets := central.NetAssets().Sample(k) - net - ceded - margin.Value
	gain := netAssets
	for _, f := range in.Insurer.Funds {
		gain -= f.BookEquity + f.TaxLosses
	}
	// A revaluation creates a tax asset only up to the liabilities that others create, so none is left net.
	tax := capital.Cite(figure("deferred_tax", "Net deferred tax liability", max(0, in.Insurer.TaxRate*gain),
		capital.Rate("tax_rate", "Effective tax rate", in.Insurer.TaxRate),
		figure("taxable_gain", "Net assets above the accounts' equity and tax losses", gain)), "max(0, tax_rate x taxable_gain)", "L2-341 to L2-345")
	var limit *TaxLimit
	if in.TaxLimit != nil {
		limit = new(*in.TaxLimit)
		limit.NetLiability = tax.Value - a.ownFunds.TaxAssets
		q, _ = r.aggregate(a.formula, t, volumes, limit)
	}

	debt := a.ownFunds.subordinated()
	excess := capital.Cite(figure("excess_of_assets", "Assets less liabilities", netAssets-tax.Value-debt,
		figure("assets", "Assets", central.Assets.Sample(k)), figure("recoverables", "Reinsurance recoverables", central.Recoverables.Sample(k)),
		capital.Cite(capital.Total("best_estimate", "Current estimate", figure("guaranteed", "Guaranteed benefits", life+net+ceded-discretionary),
			figure("discretionary", "Future discretionary benefits", discretionary)), "", "L1-18 to L1-21"),
		margin, tax, figure("subordinated", "Subordinated debt", debt)),
		"assets + recoverables - best_estimate - risk_margin - deferred_tax - subordinated", "L1-58")
	if owed := central.OtherLiabilities; owed.Value != 0 {
		excess = capital.LessOtherLiabilities(excess, owed.Sample(k))
	}
	tiers := r.Tiers.eligible(excess.Value, &a.ownFunds, q.Total.Value)
	ownFunds := capital.Cite(capital.Total("own_funds", "Qualifying capital resources",
		capital.Cite(figure("tier1_unlimited", "Tier 1 unlimited", tiers.Unlimited, excess, figure("deductions", "Deductions", excess.Value-tiers.Unlimited)),
			"excess_of_assets - deductions", "L1-62, L2-126"),
		figure("tier1_limited", "Tier 1 limited", tiers.Limited), figure("tier2", "Tier 2", tiers.Tier2)), "", "L2-127 to L2-129")
	ratio := capital.Rate("ratio", "ICS ratio", 0, ownFunds, q.Explain)
	if !capital.Negligible(q.Total.Value, central.Assets.Value, life) {
		ratio.Value = capital.Share(ownFunds.Value, q.Total.Value)
	}
	return capital.Cite(ratio, "own_funds / requirement", ""), &closing{q, t, volumes, limit}, nil
}

// margin returns the MOCE. For a cost of capital, the requirement for the risks that cannot
// be hedged runs off with the present value of benefits and expenses: that is model-chosen.
func (a *assessment) margin(central *risk.FundBalance, q *Requirement, k int) (risk.Node, error) {
	m := Margin{Life: q.Life, NonLife: q.NonLife, Basic: a.in.Curves.Basic}
	if a.rules.Margin.CostOfCapital > 0 {
		if len(central.RunOff) == 0 {
			return risk.Node{}, errors.New("the valuer leaves FundBalance.RunOff empty: a cost of capital needs it")
		}
		today := a.rules.Correlations.Top.Aggregate(q.Life, q.NonLife, q.Catastrophe) + q.Operational
		m.Projected = make([]float64, len(central.RunOff))
		var left float64
		for t := len(m.Projected) - 1; t >= 0; t-- {
			m.Projected[t] = left / a.in.Curves.Valuation.Discount(float64(t))
			left += max(0, central.RunOff[t].Benefits.Sample(k)+central.RunOff[t].Expenses.Sample(k))
		}
		first := m.Projected[0]
		for t := range m.Projected {
			m.Projected[t] = today * capital.Share(m.Projected[t], first)
		}
	}
	return a.rules.riskMargin(m)
}
