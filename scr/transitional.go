package scr

import (
	"fmt"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/internal/transitional"
	"github.com/solvency/solvency/risk"
)

// Transitional is the deduction from technical provisions that a supervisor may approve until 2032 (mesure
// transitoire sur les provisions techniques; Directive, Art. 308d; Code des assurances, L351-5 and R351-17):
//
//	deduction = min(Base · Share, Cap)
//
// It belongs to the first fund, and comes off the with-profit line: its risk margin first, then its best estimate.
// It is a taxable gain, and no shock changes it. Only the part above that margin lowers the volumes of
// operational risk and of the MCR.
type Transitional struct {
	// Base is the gap between the net provisions under Solvency II and under the earlier rules, as last approved.
	Base float64
	// Share is nil for the greatest allowed at the end of Year: (2031 - Year)/16, within 0 and 1. It may be up
	// to one step above that, for an insurer that takes each step on 1 January.
	Share *float64
	// Cap is the supervisor's limit, if any.
	Cap *float64

	// Year is the last calendar year that has ended at the valuation date. A Base needs it.
	// The closings of package study take it from their book.
	Year int

	_ struct{}
}

// NextYear returns the deduction a year later. A stated share stays, until the law's is lower.
func (t Transitional) NextYear() Transitional {
	if t.Year == 0 {
		return t
	}
	t.Year++
	if t.Share != nil {
		late := *t.Share > transitional.GreatestShare(t.Year-1) // its steps are on 1 January
		limit := transitional.GreatestShare(t.Year)
		if late {
			limit = transitional.GreatestShare(t.Year - 1)
		}
		t.Share = new(min(*t.Share, limit))
	}
	return t
}

func (t Transitional) share() float64 {
	if t.Share != nil {
		return *t.Share
	}
	return transitional.GreatestShare(t.Year)
}

func (t Transitional) deduction() float64 {
	if t.Cap != nil {
		return min(t.Base*t.share(), *t.Cap)
	}
	return t.Base * t.share()
}

func (t Transitional) node() risk.Node {
	n := capital.Figure("transitional_deduction", "Transitional deduction", t.deduction(),
		capital.Figure("base", "Approved gap in provisions", t.Base), capital.Rate("share", "Share deducted", t.share()))
	formula := "base * share"
	if t.Cap != nil {
		formula = "min(base * share, limit)"
		n.Children = append(n.Children, capital.Figure("limit", "Supervisor's limit", *t.Cap))
	}
	return capital.Cite(n, formula, "Directive, Art. 308d")
}

// transitionalParts returns what the deduction takes off the with-profit line's risk margin and best estimate.
func (c *closing) transitionalParts() (offMargin, offEstimate float64) {
	offMargin = min(c.transitional, max(0, c.lines.withProfit.margin))
	return offMargin, c.transitional - offMargin
}

// checkTransitional follows the check that each amount is a number of 0 or more.
func (a *assessment) checkTransitional() error {
	const base = fault.Field("Transitional.Base")
	const rounding = 5e-5 // of a share written to four decimals
	switch t := a.in.Transitional; {
	case t.Base == 0 && (t.Share != nil || t.Cap != nil):
		a.warn("the transitional deduction has a share or a limit and no base, so it is 0")
	case t.Base == 0:
	case t.Year == 0:
		return fault.In(base, "the share deducted depends on the year: state that of the valuation")
	case t.share() > min(1, transitional.GreatestShare(t.Year-1)+rounding):
		return fault.Is("Transitional.Share", t.share(), "want at most %g, one step above the %g allowed at the end of %d",
			transitional.GreatestShare(t.Year-1), transitional.GreatestShare(t.Year), t.Year)
	case !a.census.withProfitFirst:
		return fault.In(base, "the deduction comes off the first fund's with-profit policies, and it has none")
	case t.Share == nil && t.share() == 0:
		a.warn(fmt.Sprintf("the transitional deduction is 0: it runs out at the end of %d", transitional.LastYear))
	case t.Share == nil:
		a.assume(fmt.Sprintf("transitional share: %g, the greatest at the end of %d", t.share(), t.Year))
	}
	return nil
}

// reviewTransitional refuses a deduction that leaves negative provisions, and warns if the SCR's cover rests on it.
func (a *assessment) reviewTransitional(s sample) error {
	if s.transitional == 0 {
		return nil
	}
	if l := s.lines.withProfit; s.transitional > l.bestEstimate+l.margin {
		return fault.Is("Transitional.Base", a.in.Transitional.Base,
			"it gives a deduction of %.7g: want no more than the with-profit provisions, %.7g",
			s.transitional, l.bestEstimate+l.margin)
	}
	if c := s.nonTransitional; c.forSCR.Total() < c.requirement.Total {
		a.warn(fmt.Sprintf("the SCR is not covered without the transitional deduction, at a ratio of %.1f%%: "+
			"a yearly progress report is due to the supervisor (Code des assurances, R351-17 IV)", 100*c.ratio()))
	}
	return nil
}
