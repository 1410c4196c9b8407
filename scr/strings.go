package scr

import (
	"fmt"

	"github.com/solvency/solvency/internal/capital"
)

// String gives the ratio and its two terms.
func (r *Result) String() string {
	ratio := r.Ratio.String()
	if capital.Negligible(r.Requirement.Value, r.Assets.Value, r.BestEstimate.Value) {
		ratio = "none"
	}
	return fmt.Sprintf("%s: ratio %v (own funds %v, SCR %v)", r.Rules, ratio, r.OwnFunds, r.Requirement)
}

// String gives the SCR and its terms.
func (q *Requirement) String() string {
	return fmt.Sprintf("SCR %.7g (basic %.7g, operational %.7g, adjustments %.7g and %.7g)", q.Total, q.BSCR, q.Operational, q.ProvisionsAdjustment, q.TaxAdjustment)
}
