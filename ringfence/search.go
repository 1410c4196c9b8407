package ringfence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Search is the default [Allocator]. It finds the optimum when at most 20 whole lines are
// free to move, or at most 12 beside any number of divisible ones. If all are divisible and
// the same share of each meets the targets, it takes that.
//
// Above those sizes it rounds the linear optimum, then repeats a round of local search: move
// three random lines each way, and apply the best add, drop or swap until none improves.
type Search struct {
	Rounds int    // 0 means 5,000
	Seed   uint64 // 0 is a seed like any other
}

const (
	maxEnumerated = 20
	maxBranched   = 12

	kicked = 3  // lines moved each way at the start of a round
	window = 96 // the most lines of each fund that a round looks at

	// A round's outcome is the start of the next if its cost above the linear bound is
	// less than leeway times the best one's. This lets the search leave a local optimum.
	leeway = 2.5
)

// Allocate implements [Allocator].
func (s Search) Allocate(ctx context.Context, p Problem) ([]float64, error) {
	if s.Rounds < 0 {
		return nil, fmt.Errorf("ringfence: field Rounds is %d: want 0 or more", s.Rounds)
	}
	g, err := p.compile()
	if err != nil {
		return nil, err
	}
	var shares []float64
	switch {
	case len(g.divisible) == 0 && len(g.whole) <= maxEnumerated:
		shares, err = g.enumerate(ctx)
	case len(g.whole) <= maxBranched:
		best := g.proRata()
		err = g.branch(ctx, &best, g.start(), g.whole)
		shares = best.shares
	default:
		shares, err = s.iterate(ctx, g)
	}
	if err != nil {
		return nil, err
	}
	return shares, nil
}

func (s Search) iterate(ctx context.Context, g *program) ([]float64, error) {
	shares := g.start()
	bound, err := g.relax(ctx, shares, g.free())
	if err != nil {
		return nil, err
	}
	for _, i := range g.whole {
		shares[i] = math.Floor(shares[i]) // down, to stay within the cash limit
	}
	best := g.candidate(g.start())
	w := walker{program: g, random: rand.New(rand.NewPCG(s.Seed, 0)), shares: slices.Clone(shares)}
	recutEvery := 1 + len(g.divisible)/10 // keeps the linear programs' total work level
	for round := 0; round < cmp.Or(s.Rounds, 5000) && best.cost > bound+negligible; round++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w.begin(shares, round > 0)
		for w.improve() {
		}
		if len(g.divisible) > 0 && round%recutEvery == 0 {
			if _, err := g.relax(ctx, w.shares, g.divisible); err != nil {
				return nil, err
			}
			w.r = g.residuals(w.shares)
		}
		cost := g.cost(w.r)
		if cost-bound < leeway*(best.cost-bound) {
			copy(shares, w.shares)
		}
		if cost < best.cost {
			best.cost = cost
			copy(best.shares, w.shares)
		}
	}
	return best.shares, nil
}

// A walker is the state of one round of local search.
type walker struct {
	*program
	random  *rand.Rand
	shares  []float64
	r       []float64 // residuals of shares
	in, out []int     // the lines of the round that are in the canton, and out of it

	breaches []float64 // the breach of the column of each line of out
}

// begin starts a round from shares, on a random window of the whole lines.
func (w *walker) begin(shares []float64, kick bool) {
	copy(w.shares, shares)
	w.r = w.residuals(shares)
	w.in, w.out = w.in[:0], w.out[:0]
	for _, i := range w.whole {
		if shares[i] == 1 {
			w.in = append(w.in, i)
		} else {
			w.out = append(w.out, i)
		}
	}
	w.in, w.out = w.sample(w.in), w.sample(w.out)
	if kick {
		for _, i := range slices.Concat(w.in[:min(kicked, len(w.in))], w.out[:min(kicked, len(w.out))]) {
			w.flip(i)
		}
	}
}

// sample returns at most a window of the lines, in random order.
func (w *walker) sample(lines []int) []int {
	size := min(window, len(lines))
	for n := range size {
		other := n + w.random.IntN(len(lines)-n)
		lines[n], lines[other] = lines[other], lines[n]
	}
	return lines[:size]
}

// flip moves a line to the other fund.
func (w *walker) flip(line int) {
	from, to := &w.out, &w.in
	if w.shares[line] == 1 {
		from, to = to, from
	}
	n := slices.Index(*from, line)
	*from, *to = slices.Delete(*from, n, n+1), append(*to, line)
	floats.AddScaled(w.r, 1-2*w.shares[line], w.columns[line])
	w.shares[line] = 1 - w.shares[line]
}

// breach sums x over the ladder's rows that are now breached. For any residuals this is at most
// their penalty, and it is linear, so it rules out most moves at the price of one addition.
func (w *walker) breach(x []float64) (sum float64) {
	for k := criteria; k < len(x)-1; k++ {
		if w.r[k] > 0 {
			sum += x[k]
		}
	}
	return sum
}

// improve applies the best add, drop or swap, and reports false if none lowers the cost.
func (w *walker) improve() bool {
	const none = -1
	drop, add := none, none
	least := w.cost(w.r)*(1-1e-12) - negligible/10
	without, trial := slices.Clone(w.r), make([]float64, len(w.r))
	w.breaches = w.breaches[:0]
	for _, i := range w.out {
		w.breaches = append(w.breaches, w.breach(w.columns[i]))
	}
	tryAdding := func(dropped int) {
		r0, r1, r2, r3 := without[0], without[1], without[2], without[3]
		breach := w.breach(without)
		for n, i := range w.out {
			c := w.columns[i]
			floor := math.Abs(r0+c[0]) + math.Abs(r1+c[1]) + math.Abs(r2+c[2]) + math.Abs(r3+c[3])
			if floor >= least || floor+breach+w.breaches[n] >= least {
				continue
			}
			if cost := w.cost(floats.AddTo(trial, without, c)); cost < least {
				least, drop, add = cost, dropped, i
			}
		}
	}
	tryAdding(none)
	for _, i := range w.in {
		if cost := w.cost(floats.SubTo(without, w.r, w.columns[i])); cost < least {
			least, drop, add = cost, i, none
		}
		tryAdding(i)
	}
	for _, i := range []int{drop, add} {
		if i != none {
			w.flip(i)
		}
	}
	return drop != none || add != none
}
