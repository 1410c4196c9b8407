package asset

import (
	"cmp"
	"slices"
)

// A payoff is all that the contracts on one underlying x pay at one date: a piecewise-linear
// function of x. A scenario reads it by bisection, whatever the number of contracts.
type payoff struct {
	tenor int // of the par rate; 0 for an equity index
	index int // position in Request.Indices

	line         // below the first kink
	kinks []kink // by rising strike, once closed
}

// A line is intercept + slope·x.
type line struct{ intercept, slope float64 }

// A kink is a strike, with the line that holds above it or, until the payoff is closed, what it adds to that.
type kink struct {
	strike float64
	line
}

// add adds amount·side·(x - strike) or, for an option, amount times the positive part of side·(x - strike).
func (p *payoff) add(amount, side, strike float64, option bool) {
	if !option || side < 0 {
		p.intercept -= amount * side * strike
		p.slope += amount * side
	}
	if option { // a put is a forward sold, and a call
		p.kinks = append(p.kinks, kink{strike, line{-amount * strike, amount}})
	}
}

func (p *payoff) close() {
	slices.SortStableFunc(p.kinks, func(a, b kink) int { return cmp.Compare(a.strike, b.strike) })
	sum := p.line
	for i := range p.kinks {
		k := &p.kinks[i]
		sum = line{sum.intercept + k.intercept, sum.slope + k.slope}
		k.line = sum
	}
}

func (p *payoff) at(x float64) float64 {
	below, above := 0, len(p.kinks)
	for below < above {
		if middle := (below + above) / 2; p.kinks[middle].strike < x {
			below = middle + 1
		} else {
			above = middle
		}
	}
	l := &p.line
	if below > 0 {
		l = &p.kinks[below-1].line
	}
	return l.intercept + l.slope*x
}
