package study

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
)

// This file holds the warnings on inputs that are valid and that a run does not read.

// unread names what the book and the settings state in vain, whatever the regime.
func (r *run) unread() (warnings []string) {
	s, own := r.settings, r.book.Generator.Sampling
	if own != (esg.Sampling{}) && own != s.Sampling && s.Imported == nil && !s.CertaintyEquivalent {
		warnings = append(warnings, "the sampling of the book's generator is not used: give it in the settings")
	}
	if m, stated := r.book.statedLMM(); r.book.Calibration.BasicAnchor && (!stated || len(m.Anchor) == 0) {
		warnings = append(warnings, "lmm_basic_anchor has no effect: it goes with a stated LMM that has an anchor")
	}
	return warnings
}

// noteUnread warns of the inputs for 2027 that another of them overrides, or that lack their complement.
func (s SolvencyII) noteUnread(b *Book) {
	review, reformed := &b.Review, s.Rules.Extrapolation == curve.Alternative
	if s.OwnVA && review.VA == nil && review.CSSR != nil && !review.Settled {
		b.warn("va_cssr is not used without va_spread, the risk-corrected spread")
	}
	if s.OwnVA && review.VA != nil && review.Settled {
		b.warn("va_own says that va is the insurer's own, yet va_spread is given: the VA is computed from the spread")
	}
	if !reformed && s.PhaseInYear != 0 {
		b.warn("the regime's PhaseInYear is not used: its rules do not have the extrapolation of 2027")
	}
	if reformed && review.PhaseInYear != 0 && b.Curve.Method != curve.SmithWilson {
		b.warn("phase_in_year is not used: the book's curve has a method and a speed of convergence of its own")
	}
}

func (s SolvencyII) unreadChanges(x Sensitivity, b *Book) (warnings []string) {
	if s.OwnVA && b.Review.VA != nil && x.Curve != nil && x.Curve.VA != b.Curve.VA {
		warnings = append(warnings, "the VA of the other curve is not used: the insurer's own is computed from va_spread, which stays")
	}
	return warnings
}

func (ICS) unreadChanges(x Sensitivity, b *Book) (warnings []string) {
	if x.Curve != nil && (x.Curve.VA != b.Curve.VA || x.Curve.UFR != b.Curve.UFR) {
		warnings = append(warnings, "the ICS reads neither the VA nor the UFR of the other curve")
	}
	if x.VA != 0 {
		warnings = append(warnings, "the ICS has no VA, so its change has no effect: edit the spreads of Book.ICS instead")
	}
	if x.UFR != 0 {
		warnings = append(warnings, "the ICS does not read the UFR, so its change has no effect: edit Book.ICS.LTFR instead")
	}
	if x.Alpha != 0 {
		warnings = append(warnings, "the ICS finds its own speed of convergence, so the change of alpha has no effect")
	}
	return warnings
}

// noteIdleLevers warns of each lever without which the plan would decide the same every year,
// such as a better rating for bonds that are already AAA.
func (p *Plan) noteIdleLevers(today *Book) {
	for i, l := range p.Levers {
		onWeights := l.Decision == EquityWeight || l.Decision == PropertyWeight || l.Decision == BondFundWeight
		if fund := fundNamed(&today.ALM, l.Fund); onWeights && fund >= 0 && today.ALM.Funds[fund].Management.Allocation != nil {
			today.warn(fmt.Sprintf("the lever %q moves the fund's usual weights: it acts only as far as the fund's own allocation rule follows them", l))
		}
		without := *p
		without.Levers = slices.Delete(slices.Clone(p.Levers), i, i+1)
		idle := l.By != 0
		for year := 1; idle && year <= p.Years; year++ {
			_, differ := deep.Diff(p.policy(&today.ALM, year), without.policy(&today.ALM, year))
			idle = !differ
		}
		if idle {
			today.warn(fmt.Sprintf("the lever %q changes no decision in the plan's %d years", l, p.Years))
		}
	}
}
