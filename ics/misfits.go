package ics

import (
	"cmp"
	"math"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// noteMisfits warns of the facts that a portfolio states and that these rules do not count.
// Those meant for Solvency II or for another rule set are no fault of the book, and are
// listed among the defaults.
func (r *Rules) noteMisfits(e *exposures, p *Portfolio) {
	var doubtful, foreign capital.Findings
	for i := range p.Holdings {
		h := &p.Holdings[i]
		if !capital.Described(h) {
			continue
		}
		warn, list := doubtful.On(i, h), foreign.On(i, h)
		mortgage := capital.IsMortgage(h.Kind)
		noCredit := h.Class == risk.Equity || h.Class == risk.Property || h.Class == risk.Intangible ||
			h.Class == risk.Liability || h.Kind == risk.Hybrid || isSovereign(h)
		warn(noCredit && h.Collateral+h.Guarantee > 0,
			"collateral or a guarantee has no effect on %s: it lowers only a credit charge, and there is none")
		warn(mortgage && (h.Guarantee > 0 || h.Collateral > 0 && (h.Protector != "" || h.StateProtector)),
			"a guarantee or a protector has no effect on the mortgage %s: "+
				"L2-302 allows the guarantor's rating, so the credit charge may be too high")
		warn(h.Protector != "" && recognised(h) < secured(h),
			"protection is not eligible on %s: collateral must be rated BBB or better (L2-292) and a guarantor be rated "+
				"(L2-307), unless it is a state's, which state_protector marks")
		warn(h.Protector != "" && recognised(h) > 0 && !r.Credit.protectionHelps(h),
			"protection has no effect on %s: its protector's factor is no lower than its own (L2-301)")
		warn(h.DebtCover > 0 && h.Kind == risk.IncomeMortgage && (ratingRow(h.Rating) != unrated || h.Collateral == 0),
			"debt_cover has no effect on %s: it counts for an unrated mortgage whose property's value is stated (L2-247, L2-282)")
		warn(h.Class == risk.Cash && !isSovereign(h) && h.Value > 0 && h.MeanTerm > r.Credit.DepositTerm,
			"the cash %s has a term, and takes the factor of a demand deposit (L2-250): give it as debt of kind deposit")

		strategic := h.Purpose == risk.Strategic && p.Equity.Strategic > 0
		list(h.Purpose != "" && h.Purpose != risk.Short && !strategic, "purpose of %s: not read, as the ICS has no lower fall for it")
		list(h.Supervised != "", "supervised of %s: not read, as the ICS goes by ratings alone")
		list(h.CollateralApart, "collateral_apart of %s: not read, as the ICS goes by the collateral's rating")
		list(h.Class == risk.Derivative && h.RiskMitigation > 0,
			"risk_mitigation of the derivative %s: not read, as the ICS goes by its credit equivalent amount")
	}
	e.warnings = doubtful.Say(e.warnings)
	e.defaults = foreign.Say(e.defaults)

	if m := p.Equity; r.Equity.Corridor == 0 && m.Developed+m.Emerging+m.Other > 0 {
		e.defaults = append(e.defaults, "equity indices: not read, as "+r.Name+" has no dampener")
	}
	if p.ConcentrationThreshold != nil && len(r.Concentration.ByRating) > 0 {
		e.warn("the concentration threshold has no effect: %s sets its thresholds by rating", r.Name)
	}
}

func (c *CreditRules) protectionHelps(h *risk.Holding) bool {
	term := cmp.Or(h.MeanTerm, math.Inf(1))
	own, _ := c.factor(h, term)
	return c.Corporate.at(h.Protector, term) < own
}

// noteUnread does the same for the rest of a closing's input.
func (a *assessment) noteUnread() {
	r, own := a.rules, &a.ownFunds
	if a.in.TaxLimit != nil && r.Tax.Effect == 0 {
		a.warn(noTaxEffect, r.Name)
	}
	if own.NonPaidUp > 0 && !own.Mutual {
		a.warn("non-paid-up capital has no effect: it counts for a mutual only")
	}
	if own.LossAbsorbing > 0 && (own.Mutual || r.Tiers.LossAbsorbing == 0) {
		a.warn("the loss-absorbing part of tier 1 limited has no effect: it raises no limit for a mutual, nor under the rules of 2019")
	}
}

const noTaxEffect = "the limit on the tax effect changes nothing: %s has no tax effect"
