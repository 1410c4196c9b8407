package ringfence

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// enumerate tries every choice of the whole lines.
func (g *program) enumerate(ctx context.Context) ([]float64, error) {
	shares := g.start()
	best := g.candidate(slices.Clone(shares))
	scratch := make([][]float64, len(g.whole)) // residuals, by line last added
	for n := range scratch {
		scratch[n] = make([]float64, len(g.origin))
	}
	var extend func(r []float64, from int)
	extend = func(r []float64, from int) {
		if len(g.whole)-from > 10 && ctx.Err() != nil {
			return
		}
		for n := from; n < len(g.whole); n++ {
			i := g.whole[n]
			shares[i] = 1
			next := floats.AddTo(scratch[n], r, g.columns[i])
			if cost := g.cost(next); cost < best.cost {
				best.cost = cost
				copy(best.shares, shares)
			}
			extend(next, n+1)
			shares[i] = 0
		}
	}
	extend(g.residuals(shares), 0)
	return best.shares, ctx.Err()
}

// branch improves best by branch and bound over the open whole lines, the others being as in
// shares. The divisible lines take their best shares at each node.
func (g *program) branch(ctx context.Context, best *candidate, shares []float64, open []int) error {
	shares = slices.Clone(shares)
	bound, err := g.relax(ctx, shares, slices.Concat(open, g.divisible))
	if err != nil || bound >= best.cost-negligible {
		return err
	}
	n := slices.IndexFunc(open, func(i int) bool { return shares[i] != 0 && shares[i] != 1 })
	if n < 0 {
		if c := g.candidate(shares); c.cost < best.cost {
			*best = c
		}
		return nil
	}
	line, rest := open[n], slices.Concat(open[:n], open[n+1:])
	for _, share := range []float64{0, 1} {
		shares[line] = share
		if err := g.branch(ctx, best, shares, rest); err != nil {
			return err
		}
	}
	return nil
}

// proRata moves the same share of every divisible line, to reach the target market value.
func (g *program) proRata() candidate {
	shares := g.start()
	var held float64
	for _, i := range g.divisible {
		held += g.columns[i][0]
	}
	share := min(1, max(0, ratio(-g.residuals(shares)[0], held)))
	for _, i := range g.divisible {
		shares[i] = share
	}
	return g.candidate(shares)
}
