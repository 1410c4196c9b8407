package statutory

import "github.com/solvency/solvency/alm/internal/kernel"

// Vintages are the PPB (provision pour participation aux bénéfices) by age, the newest
// first. The last has reached its deadline, and must be credited this year (A132-16).
type Vintages []float64

// Total returns the whole PPB.
func (v Vintages) Total() (total float64) {
	for _, x := range v {
		total += x
	}
	return total
}

// Take removes an amount from all vintages in proportion.
func (v Vintages) Take(amount float64) { v.keep(max(1-kernel.Ratio(amount, v.Total()), 0)) }

func (v Vintages) keep(share float64) {
	for age := range v {
		v[age] *= share
	}
}

// roll adds a new vintage, takes out what is credited, oldest first, and ages the rest.
func (v Vintages) roll(granted, credited float64) {
	credited = max(credited-v[len(v)-1], 0)
	for age := len(v) - 1; age > 0; age-- {
		taken := min(credited, v[age-1])
		v[age] = v[age-1] - taken
		credited -= taken
	}
	v[0] = max(granted-credited, 0)
}
