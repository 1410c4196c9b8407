package ics

import (
	"cmp"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// Margin holds what the margin over current estimate rests on.
type Margin struct {
	// Life and NonLife are those modules' charges, net of management actions.
	Life, NonLife float64

	// Under a cost of capital: the requirement at dates 0, 1, 2, ..., and the base curve.
	Projected []float64
	Basic     curve.Curve

	_ struct{}
}

// RiskMargin returns the margin over current estimate (MOCE, L2-107): a percentile
// of a normal law whose quantile at the rules' confidence lies one charge above its mean.
//
//	MOCE = 0.40237·life + 0.14959·non-life
//
// Under the rules of 2019 it is the cost of capital: rate · Σ requirement(t) · P(0,t).
func (r Rules) RiskMargin(m Margin) (risk.Node, error) {
	if err := r.Check(); err != nil {
		return risk.Node{}, err
	}
	n, err := r.riskMargin(m)
	if err != nil {
		return risk.Node{}, fmt.Errorf("ics: %w", err)
	}
	return n, nil
}

func (r *Rules) riskMargin(m Margin) (risk.Node, error) {
	const name, label = "risk_margin", "Margin over current estimate"
	if err := amount.Check(m); err != nil {
		return risk.Node{}, err
	}
	if rate := r.Margin.CostOfCapital; rate > 0 {
		if m.Basic == nil || len(m.Projected) == 0 {
			return risk.Node{}, errors.New("a cost of capital needs the requirement at each future date, and the base curve")
		}
		var held float64
		for t, requirement := range m.Projected {
			held += requirement * m.Basic.Discount(float64(t))
		}
		return capital.Cite(capital.Figure(name, label, rate*held, capital.Rate("cost_of_capital", "Cost of capital", rate),
			capital.Figure("capital_held", "Present value of the projected requirements", held)),
			"cost_of_capital x capital_held", "2018 field test, from Corda's thesis"), amount.Signed("Basic", held)
	}
	part := func(name, label string, percentile, charge float64) risk.Node {
		share := distuv.UnitNormal.Quantile(percentile) / r.normalQuantile()
		return capital.Cite(capital.Figure(name, label, share*charge), fmt.Sprintf("%.10f of the net charge", share), "")
	}
	return capital.Cite(capital.Total(name, label, part("margin_life", "Life", r.Margin.Life, m.Life),
		part("margin_nonlife", "Non-life", r.Margin.NonLife, m.NonLife)), "", "L1-43, L2-107"), nil
}

// OwnFunds holds the capital items that assets less liabilities do not tell apart (L1-58 to L1-72).
type OwnFunds struct {
	Mutual bool

	// Subordinated debt: in tier 1 limited, in tier 2, and that which qualifies for neither.
	// LossAbsorbing is the part of Limited that can be written down or converted.
	// [Rules.Assess] takes all three to be part of the funds' BookEquity.
	Limited, LossAbsorbing, Tier2, Unqualified float64

	NonPaidUp float64 // counts for a mutual only

	// Assets deducted from tier 1, the first two net of their deferred tax. Software is part
	// of Intangibles, to which [Rules.Assess] adds the holdings of that class. Encumbered is what exceeds
	// the liabilities and requirement that it secures. Tier 2 takes some of them back.
	Intangibles, Pension, Software, TaxAssets, Encumbered float64

	// Deductions are own and reciprocal tier 1 holdings, and reinsurance that does not qualify.
	// Tier2Deductions are such holdings in tier 2.
	Deductions, Tier2Deductions float64

	Minorities []Minority

	_ struct{}
}

// A Minority is the interest of third parties in one entity of the group. It counts up to
// their share of the requirement: Share · Liabilities · requirement.
type Minority struct {
	Interest    float64
	Share       float64 // of the entity
	Liabilities float64 // the entity's, as a share of the group's

	_ struct{}
}

func (o *OwnFunds) check() error {
	if o.LossAbsorbing > o.Limited {
		return fault.Is("OwnFunds.LossAbsorbing", o.LossAbsorbing, "want it within %s", fault.Field("OwnFunds.Limited"))
	}
	if o.Software > o.Intangibles {
		return fault.Is("OwnFunds.Software", o.Software, "want it within %s", fault.Field("OwnFunds.Intangibles"))
	}
	return cmp.Or(amount.Check(*o), amount.CheckShares(struct{ Minorities []Minority }{o.Minorities}, "Interest"))
}

func (o *OwnFunds) subordinated() float64 { return o.Limited + o.Tier2 + o.Unqualified }

// Tiers are qualifying capital resources (fonds propres éligibles).
type Tiers struct {
	Unlimited float64 `json:"tier1_unlimited"` // may be negative
	Limited   float64 `json:"tier1_limited"`
	Tier2     float64 `json:"tier2"`
}

// Total returns the sum of the tiers.
func (t Tiers) Total() float64 { return t.Unlimited + t.Limited + t.Tier2 }

// Eligible returns the own funds that count against a requirement (L2-122 to L2-129). excess is
// assets less liabilities, among which are the MOCE, deferred tax and subordinated debt.
func (r Rules) Eligible(excess float64, o OwnFunds, requirement float64) (Tiers, error) {
	if err := r.Check(); err != nil {
		return Tiers{}, err
	}
	if err := cmp.Or(o.check(), amount.Signed("excess", excess), amount.Positive("requirement", requirement)); err != nil {
		return Tiers{}, fmt.Errorf("ics: %w", err)
	}
	return r.Tiers.eligible(excess, &o, requirement), nil
}

func (t *TierRules) eligible(excess float64, o *OwnFunds, requirement float64) Tiers {
	e := Tiers{Unlimited: excess - o.Intangibles - o.Pension - o.TaxAssets - o.Encumbered - o.Deductions}
	for _, m := range o.Minorities {
		e.Unlimited -= max(0, m.Interest-m.Share*m.Liabilities*requirement)
	}
	basket := min(t.Basket*requirement, t.Pension*o.Pension+t.TaxAssets*o.TaxAssets+t.Software*o.Software)
	tier2, limit := o.Tier2+o.Encumbered+basket-o.Tier2Deductions, t.Tier2*requirement
	e.Limited = min(o.Limited, t.Limited*requirement+min(t.LossAbsorbing*requirement, o.LossAbsorbing))
	if o.Mutual {
		e.Limited = min(o.Limited, t.MutualLimited*requirement)
		tier2, limit = tier2+min(o.NonPaidUp, t.NonPaidUp*requirement), t.MutualTotal*requirement-e.Limited
	}
	e.Tier2 = min(limit, tier2+o.Limited-e.Limited)
	return e
}
