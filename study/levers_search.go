package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/solvency/solvency/risk"
)

// A Search looks for the package that keeps the ratio above a floor at each coming year
// end of a plan, at the least cost in the PVFP of its last year.
type Search struct {
	Floor float64 // 1.3 is 130%

	// Bounds are the levers at their furthest. The search takes any share of each, so list
	// a setting twice to let it move either way.
	Bounds []Lever

	// Rounds is the most packages tried after the levers alone. 0 means 6.
	Rounds int

	_ struct{}
}

// A Steering is the answer of a [Search].
type Steering struct {
	Basis
	Floor float64 `json:"floor"`

	// Found is set if Package keeps every ratio two standard errors above the floor.
	// Otherwise Package is the one that came closest.
	Found   bool          `json:"found"`
	Package Package       `json:"package"`
	Cost    risk.Estimate `json:"cost"` // fall in the last year's PVFP; negative for a gain

	// The years go from 1 to the last, past any failure, so that Cost is always of the same year.
	Without  []ForecastYear `json:"without"`
	With     []ForecastYear `json:"with"`
	Failures []Failure      `json:"failures,omitempty"` // of those two runs

	// Confirmed is set if the ratios also stay above the floor on fresh random numbers,
	// to which the search was not fitted. Confirmation holds that run.
	Confirmed    bool           `json:"confirmed"`
	Confirmation []ForecastYear `json:"confirmation"`
}

const (
	// searchMargin is the number of standard errors kept above the floor.
	searchMargin = 2
	// searchAim is how much higher than that each round aims, so that rounds end above it.
	searchAim = 0.002
	// freshSeed turns the seed of a search into that of its confirmation.
	freshSeed = 0x6672657368 // "fresh"
)

// Run runs the plan once without levers and once with each bound. It takes their effects
// as linear, solves for the cheapest package, runs that one, corrects the effects by what
// it found (Broyden's update), and repeats. It returns the best package that it ran: a
// good one, not a proven optimum.
func (x Search) Run(ctx context.Context, b Book, s Settings, p Plan) (*Steering, error) {
	x.Rounds = cmp.Or(x.Rounds, 6)
	switch {
	case !(x.Floor > 0 && x.Floor <= 20):
		return nil, fmt.Errorf("search: got a floor of %v, want a ratio such as 1.3 for 130%%", x.Floor)
	case len(x.Bounds) == 0 || x.Rounds < 0:
		return nil, errors.New("search: want at least one lever in Bounds, and 0 or more Rounds")
	case s.Imported != nil:
		return nil, errors.New("search: imported scenarios offer no fresh random numbers to confirm a package on")
	}
	if err := overTime(&b, &s); err != nil {
		return nil, err
	}
	for _, levers := range x.corners() {
		if _, err := new(p.with(levers)).policies(&b); err != nil {
			return nil, fmt.Errorf("search, at the bounds: %w", err)
		}
	}
	r := &searcher{Search: x, book: b, plan: p, runs: newSeries(s, p.Years*(len(x.Bounds)+x.Rounds+2))}
	if err := r.explore(func(shares []float64) (*trial, error) { return r.try(ctx, shares) }); err != nil {
		return nil, err
	}

	best, base := slices.MaxFunc(r.trials, (*trial).compare), r.trials[0]
	result := &Steering{Floor: x.Floor, Found: best.slack() >= 0, Package: Package{Levers: r.levers(best.shares)},
		Cost: base.pvfp().Sub(best.pvfp()), Without: base.years, With: best.years}
	result.Failures = base.failures("No lever")
	if best != base {
		result.Failures = append(result.Failures, best.failures(result.Package.String())...)
	}
	if s.CertaintyEquivalent {
		r.runs.warn("search", "the certainty equivalent has no random numbers, so the confirmation only repeats the search's run")
	}
	r.runs.settings.Sampling.Seed ^= freshSeed
	fresh, err := r.try(ctx, best.shares)
	if err != nil {
		return nil, err
	}
	below := func(y ForecastYear) bool { return y.OwnFunds.Value < x.Floor*y.Requirement.Value }
	result.Confirmation, result.Confirmed = fresh.years, result.Found && !slices.ContainsFunc(fresh.years, below)
	result.Basis = r.runs.finish()
	return result, nil
}

// corners returns each bound alone, then all that rise and all that fall: the furthest that a search can go.
func (x Search) corners() [][]Lever {
	rising := make([]bool, len(x.Bounds))
	for i, l := range x.Bounds {
		rising[i] = l.By > 0
	}
	up, down := partition(x.Bounds, rising)
	return append(slices.Collect(slices.Chunk(x.Bounds, 1)), up, down)
}

type searcher struct {
	Search
	book   Book
	plan   Plan
	runs   *series
	trials []*trial
}

// A trial is one package, as shares of the bounds, and its forecast.
type trial struct {
	shares  []float64
	years   []ForecastYear
	failure *int

	// results holds each year's ratio less its margin and the floor, then the last PVFP.
	results []float64
}

func (t *trial) slack() float64 { return slices.Min(t.results[:len(t.results)-1]) }

func (t *trial) failures(name string) []Failure {
	if t.failure == nil {
		return nil
	}
	return []Failure{{name, *t.failure}}
}

func (t *trial) pvfp() risk.Estimate { return t.years[len(t.years)-1].PVFP }

// compare prefers a trial that holds the floor, then the higher PVFP, or else the nearer miss.
func (t *trial) compare(o *trial) int {
	if t.slack() >= 0 && o.slack() >= 0 {
		return cmp.Compare(t.results[len(t.results)-1], o.results[len(o.results)-1])
	}
	return cmp.Compare(t.slack(), o.slack())
}

// levers scales the bounds, with their yearly steps.
func (r *searcher) levers(shares []float64) (levers []Lever) {
	for i, l := range r.Bounds {
		if k := shares[i]; k > 0 {
			l.By, l.PerYear, l.First = k*l.By, k*l.PerYear, k*l.First
			levers = append(levers, l)
		}
	}
	return levers
}

func (r *searcher) try(ctx context.Context, shares []float64) (*trial, error) {
	f := new(Forecast)
	err := follow(ctx, r.book, r.runs.settings, r.plan.with(r.levers(shares)), func(y ForecastYear, reached Book) (bool, error) {
		if y.Year == 0 {
			return false, nil
		}
		return false, f.close(ctx, r.runs, y, reached)
	})
	if err != nil {
		return nil, fmt.Errorf("search, %s: %w", Package{Levers: r.levers(shares)}, err)
	}
	t := &trial{shares: shares, years: f.Years, failure: f.Failure}
	for _, y := range f.Years {
		if y.NoRatio {
			return nil, fmt.Errorf("search: year %d has no requirement, and so no ratio to hold: end the plan before it", y.Year)
		}
		t.results = append(t.results, y.Ratio.Value-searchMargin*y.Ratio.StdErr-r.Floor)
	}
	t.results = append(t.results, t.pvfp().Value)
	return t, nil
}

func (r *searcher) explore(try func(shares []float64) (*trial, error)) error {
	n := len(r.Bounds)
	effects := mat.NewDense(r.plan.Years+1, n, nil) // of each bound, on each result
	for i := -1; i < n; i++ {
		shares := make([]float64, n)
		if i >= 0 {
			shares[i] = 1
		}
		t, err := try(shares)
		if err != nil {
			return err
		}
		if r.trials = append(r.trials, t); i >= 0 {
			learn(effects, r.trials[0], t)
		}
	}
	for round, last := 0, r.trials[0]; round < r.Rounds; round++ {
		shares, err := r.cheapest(effects, last)
		if err != nil {
			return err
		}
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-3 }
		if slices.ContainsFunc(r.trials, func(t *trial) bool { return slices.EqualFunc(t.shares, shares, near) }) {
			break
		}
		t, err := try(shares)
		if err != nil {
			return err
		}
		learn(effects, last, t)
		r.trials, last = append(r.trials, t), t
	}
	return nil
}

// learn makes the least change to the effects that explains the step between two trials.
func learn(effects *mat.Dense, from, to *trial) {
	vector := func(x []float64) *mat.VecDense { return mat.NewVecDense(len(x), x) }
	var step, surprise, expected mat.VecDense
	step.SubVec(vector(to.shares), vector(from.shares))
	expected.MulVec(effects, &step)
	surprise.SubVec(vector(to.results), vector(from.results))
	surprise.SubVec(&surprise, &expected)
	effects.RankOne(effects, 1/mat.Dot(&step, &step), &surprise, &step)
}

// cheapest returns the best package if the effects are linear around a trial. Settings
// that move by whole units are rounded up, and the others then solved again.
func (r *searcher) cheapest(effects *mat.Dense, around *trial) ([]float64, error) {
	lo, hi := make([]float64, len(r.Bounds)), slices.Repeat([]float64{1}, len(r.Bounds))
	shares, err := solveLinear(effects, around, lo, hi)
	if err != nil {
		return nil, err
	}
	for i, l := range r.Bounds {
		if s, _ := l.Decision.setter(); s.whole && l.By != 0 {
			lo[i] = min(math.Ceil(shares[i]*math.Abs(l.By)-1e-6)/math.Abs(l.By), 1)
			hi[i] = lo[i]
		}
	}
	return solveLinear(effects, around, lo, hi)
}

// solveLinear maximises PVFP less a heavy penalty on the worst miss, for shares from lo to hi.
// Its variables are the shares above lo, that miss, and a slack for each year and each bound.
func solveLinear(effects *mat.Dense, around *trial, lo, hi []float64) ([]float64, error) {
	rows, n := effects.Dims()
	years := rows - 1
	a, b, cost := mat.NewDense(years+n, n+1+years+n, nil), make([]float64, years+n), make([]float64, n+1+years+n)
	scale := cmp.Or(mat.Norm(effects.RowView(years), 1), 1)
	const missPenalty, leastCost = 1e4, 1e-6 // the second keeps useless levers out
	cost[n] = missPenalty
	for i := range n {
		cost[i] = leastCost - effects.At(years, i)/scale
		a.Set(years+i, i, 1)
		a.Set(years+i, n+1+years+i, 1)
		b[years+i] = hi[i] - lo[i]
	}
	for y := range years {
		b[y] = searchAim - around.results[y]
		for i := range n {
			a.Set(y, i, effects.At(y, i))
			b[y] -= effects.At(y, i) * (lo[i] - around.shares[i])
		}
		a.Set(y, n, 1)
		a.Set(y, n+1+y, -1)
	}
	_, solution, err := lp.Simplex(cost, a, b, 1e-10, nil)
	if err != nil {
		return nil, fmt.Errorf("search: no package solves the linear model: %w", err)
	}
	shares := solution[:n]
	for i := range shares {
		if shares[i] = min(lo[i]+shares[i], hi[i]); shares[i] < 1e-6 {
			shares[i] = 0
		}
	}
	return shares, nil
}
