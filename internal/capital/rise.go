package capital

import "github.com/solvency/solvency/risk"

// Rise returns what the named trial adds to the best estimate that decides for a group.
func (r Runs) Rise(in risk.Insurer, name string, group int) (float64, error) {
	before, after, err := r.estimates(in, name, group)
	return after - before, err
}
