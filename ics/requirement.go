package ics

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// Figures are what [Rules.Aggregate] turns into a requirement.
type Figures struct {
	Charges []risk.Charge

	// Volumes give operational risk, in place of the item "operational".
	Volumes *Volumes
	// TaxLimit, if set, limits the tax effect, as a supervisor may ask.
	TaxLimit *TaxLimit

	_ struct{}
}

// Volumes are the base of operational risk, gross of reinsurance.
type Volumes struct {
	Premiums Premiums

	LifeProvisions       float64 // best estimate where the insurer bears the investment risk
	UnitLinkedProvisions float64 // where the policyholder does (unités de compte)
	NonLifeProvisions    float64

	_ [0]func()
}

// Premiums are those written in the last 12 months and in the 12 before, gross of
// reinsurance. Life leaves out unit-linked business. Solvency II counts those earned instead.
type Premiums struct {
	Life, LifeBefore       float64
	NonLife, NonLifeBefore float64

	_ struct{}
}

// A TaxLimit holds what can show that the tax effect would be usable (L2-349 to L2-353).
type TaxLimit struct {
	Entities []Entity

	// Earnings are those before tax of the past five years. They count for nothing
	// if LossProjected says that the next five show a loss.
	Earnings      float64
	LossProjected bool

	// NetLiability is the deferred tax liabilities less assets. [Rules.Assess] supplies it.
	NetLiability float64

	_ struct{}
}

// An Entity is one taxpayer of the group.
type Entity struct {
	TaxRate     float64 // statutory
	Earnings    float64 // before tax, as a mean over three years
	CarryBack   float64 // the tax that a loss could recover
	Liabilities float64 // insurance liabilities in its accounts

	_ struct{}
}

// EffectiveTaxRate returns the mean of the entities' rates, weighted by their earnings floored at 0 (L2-339).
func EffectiveTaxRate(entities []Entity) (float64, error) {
	if err := checkEntities(entities); err != nil {
		return 0, fmt.Errorf("ics: %w", err)
	}
	var tax, earnings float64
	for _, e := range entities {
		tax, earnings = tax+e.TaxRate*max(0, e.Earnings), earnings+max(0, e.Earnings)
	}
	if earnings == 0 {
		return 0, errors.New("ics: no entity has earnings, so the group has no effective tax rate")
	}
	return tax / earnings, nil
}

func checkEntities(entities []Entity) error {
	for i, e := range entities {
		if err := cmp.Or(amount.Check(e, "Earnings"), amount.CheckShares(e, "Earnings", "CarryBack", "Liabilities")); err != nil {
			return fmt.Errorf("entity %d: %w", i, err)
		}
	}
	return nil
}

func (t *TaxLimit) check() error {
	if t == nil {
		return nil
	}
	return cmp.Or(checkEntities(t.Entities), amount.Check(*t, "Earnings", "NetLiability"))
}

// A Requirement is the ICS capital requirement and its terms.
type Requirement struct {
	// The modules, net of management actions.
	Life        float64 `json:"life"`
	NonLife     float64 `json:"nonlife"`
	Catastrophe float64 `json:"catastrophe"`
	Market      float64 `json:"market"`
	Credit      float64 `json:"credit"`

	// Diversified aggregates them, with what management actions absorb capped at the discretionary benefits.
	Diversified  float64 `json:"diversified"`
	Operational  float64 `json:"operational"`
	TaxEffect    float64 `json:"tax_effect"` // 0 or less
	NonInsurance float64 `json:"non_insurance"`

	// Total is the sum of those four. It has a standard error only if the interest charge is simulated.
	Total risk.Estimate `json:"requirement"`

	// Retained names the scenario kept in each sub-module that has rivals: "spread" to "spread_up".
	Retained map[string]string `json:"retained"`
	Explain  risk.Node         `json:"explain"`
	Warnings []string          `json:"warnings,omitempty"`

	Unverified []string `json:"unverified,omitempty"` // as in [Rules]
}

// Aggregate returns the capital requirement from charges:
//
//	diversified = max(net aggregate, gross aggregate - fdb)
//	requirement = (diversified + operational) · (1 - 0.8·tax_rate) + non_insurance
//
// An item that is not given counts 0. A fault in one charge is a [*risk.ChargeError].
func (r Rules) Aggregate(in Figures) (*Requirement, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	q, err := r.aggregateFigures(in)
	if err != nil {
		return nil, fmt.Errorf("ics: %w", err)
	}
	return q, nil
}

func (r *Rules) aggregateFigures(in Figures) (*Requirement, error) {
	if len(in.Charges) == 0 {
		return nil, errors.New("no charge is given")
	}
	if err := cmp.Or(in.TaxLimit.check(), amount.Check(in.Volumes, "LifeProvisions", "UnitLinkedProvisions", "NonLifeProvisions")); err != nil {
		return nil, err
	}
	var items []string
	for _, c := range in.Charges {
		items = append(items, itemOf(c))
	}
	f, t := r.formula(items), make(capital.Table)
	if err := f.enter(t, in.Charges); err != nil {
		return nil, err
	}
	stated := func(item string) bool { _, ok := t[item]; return ok }
	if stated("operational") && in.Volumes != nil {
		return nil, errors.New("got both the item operational and Volumes: want one of the two")
	}
	q, sampling := r.aggregate(f, t, in.Volumes, in.TaxLimit)
	if sampling > 0 { // the interest charge enters almost linearly: move it by one error
		interest, _ := q.Explain.Find("interest")
		for m := range f.interest.All() {
			delete(t, m.Item)
		}
		t["interest"] = capital.Entry{Gross: interest.Value + sampling, Net: interest.Net.Value + sampling}
		moved, _ := r.aggregate(f, t, in.Volumes, in.TaxLimit)
		q.Total.StdErr = moved.Total.Value - q.Total.Value
		q.Explain.Estimate = q.Total
	}

	var n notes
	if !stated("operational") && in.Volumes == nil {
		n.warn("operational risk is not given: it counts 0")
	}
	if !stated("tax_rate") && r.Tax.Effect > 0 {
		n.warn("tax_rate is not given: there is no tax effect")
	}
	if in.TaxLimit != nil && r.Tax.Effect == 0 {
		n.warn(noTaxEffect, r.Name)
	}
	if !stated("fdb") && slices.ContainsFunc(in.Charges, func(c risk.Charge) bool { return c.Net != nil && *c.Net < c.Gross }) {
		n.warn("net charges are given without fdb, which caps what they absorb: the gross ones count")
	}
	q.Warnings, q.Unverified = n.warnings, slices.Clone(r.Unverified)
	return q, nil
}

// aggregate also returns the sampling error of the interest charge.
func (r *Rules) aggregate(f *formula, t capital.Table, volumes *Volumes, limit *TaxLimit) (*Requirement, float64) {
	v, retained, sampling := r.evaluate(f, t)
	fdb, rate := max(0, t["fdb"].Gross), t["tax_rate"].Gross
	q := &Requirement{
		Retained: retained, Diversified: max(v.Net, v.Gross-fdb), NonInsurance: t["non_insurance"].Gross,
	}
	for i, part := range v.Values {
		*[]*float64{&q.Life, &q.NonLife, &q.Catastrophe, &q.Market, &q.Credit}[i] = part.Net
	}
	absorbed := capital.Cite(capital.Figure("management_actions", "Absorbed by management actions", q.Diversified-v.Gross,
		capital.Figure("net_less_gross", "Net less gross diversified charges", v.Net-v.Gross),
		capital.Figure("fdb", "Future discretionary benefits", fdb)), "max(net_less_gross, -fdb)", "L2-139")
	operational := capital.Cite(capital.Figure("operational", "Operational risk", t["operational"].Gross), "given", "L2-329 to L2-334")
	if volumes != nil {
		operational = r.Operational.charge(volumes)
	}
	tax := r.Tax.effect(rate, q.Diversified+operational.Value, limit)
	q.Operational, q.TaxEffect = operational.Value, tax.Value
	q.Explain = capital.Cite(capital.Total("requirement", "ICS capital requirement", v.Node(), absorbed, operational, tax,
		capital.Cite(capital.Figure("non_insurance", "Non-insurance charges", q.NonInsurance), "given", "L2-336 to L2-338")), "", "L1-141, L1-143, L2-347")
	q.Total = q.Explain.Estimate
	return q, sampling
}

func (o *OperationalRules) charge(v *Volumes) risk.Node {
	line := func(name, label string, onPremiums, onEstimate, premiums, before, estimate float64) risk.Node {
		byPremiums, byEstimate, growth := onPremiums*premiums, onEstimate*estimate, onPremiums*max(0, premiums-o.Growth*before)
		return capital.Cite(capital.Figure(name, label, max(0, byPremiums, byEstimate)+growth,
			capital.Figure("on_premiums", "On premiums", byPremiums), capital.Figure("on_estimate", "On the best estimate", byEstimate),
			capital.Figure("on_growth", "On the growth of premiums", growth)), "max(on_premiums, on_estimate) + on_growth", "")
	}
	return capital.Cite(capital.Total("operational", "Operational risk",
		line("operational_life", "Life", o.LifePremiums, o.LifeProvisions, v.Premiums.Life, v.Premiums.LifeBefore, v.LifeProvisions),
		capital.Cite(capital.Figure("operational_unit_linked", "Unit-linked", o.UnitLinkedProvisions*max(0, v.UnitLinkedProvisions)), fmt.Sprintf("%g of its best estimate", o.UnitLinkedProvisions), ""),
		line("operational_nonlife", "Non-life", o.NonLifePremiums, o.NonLifeProvisions, v.Premiums.NonLife, v.Premiums.NonLifeBefore, v.NonLifeProvisions)), "", "L2-329 to L2-334")
}

// effect returns the tax effect on the insurance capital requirement, as a negative figure.
func (t *TaxRules) effect(rate, requirement float64, limit *TaxLimit) risk.Node {
	n := capital.Figure("tax_effect", "Tax effect", 0-t.Effect*rate*requirement,
		capital.Rate("tax_rate", "Effective tax rate", rate), capital.Figure("before_tax", "Insurance capital requirement", requirement))
	if limit == nil {
		return capital.Cite(n, fmt.Sprintf("-%g x tax_rate x before_tax", t.Effect), "L2-348")
	}
	var liabilities, carried, earned float64
	for _, e := range limit.Entities {
		liabilities += e.Liabilities
	}
	for _, e := range limit.Entities {
		share := capital.Share(e.Liabilities, liabilities)
		if liabilities == 0 {
			share = 1 / float64(len(limit.Entities))
		}
		carried += t.CarryBack * min(e.CarryBack, share*rate*requirement)
	}
	if !limit.LossProjected {
		earned = rate * t.Earnings * max(0, limit.Earnings)
	}
	usable := capital.Total("usable", "Usable", capital.Figure("carry_back", "Tax recovered on past years", carried),
		capital.Figure("future_earnings", "Tax on future earnings", earned),
		capital.Figure("net_liability", "Net deferred tax liability", max(limit.NetLiability, -t.NetAsset*requirement)))
	n.Value, n.Children = max(n.Value, 0-max(0, usable.Value)), append(n.Children, usable)
	return capital.Cite(n, fmt.Sprintf("-min(%g x tax_rate x before_tax, max(0, usable))", t.Effect), "L2-348 to L2-353")
}
