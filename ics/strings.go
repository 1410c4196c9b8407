package ics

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
	return fmt.Sprintf("%s: ratio %v (own funds %v, requirement %v)", r.Rules, ratio, r.OwnFunds, r.Requirement)
}

// String gives the requirement and its terms.
func (q *Requirement) String() string {
	return fmt.Sprintf("requirement %v (diversified %.7g, operational %.7g, tax effect %.7g)", q.Total, q.Diversified, q.Operational, q.TaxEffect)
}
