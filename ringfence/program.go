package ringfence

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A program is a Problem as linear residuals, r = origin + Σ share·column, each in units of
// its tolerance. The first rows are the criteria, which cost |r|. The ladder's rows follow and
// cost max(0, r). The last row is the cash limit, r ≤ 0; without a limit it is always 0.
type program struct {
	lines            []Line
	origin           []float64
	columns          [][]float64 // by line
	whole, divisible []int       // the lines left to place
}

const (
	criteria   = 4
	negligible = 1e-6 // a cost that is taken for 0

	// An allocation over the cash limit costs overdraftCost, more than any within it, plus
	// overdraftSlope a unit, which leads a search or the linear program back to the limit.
	overdraftCost  = 1e12
	overdraftSlope = 1e6
	overdraftNoise = 1e-10
	cashUnit       = 0.005 // of the target market value
)

// compile checks p and returns its program.
func (p Problem) compile() (*program, error) {
	if err := p.check(); err != nil {
		return nil, fmt.Errorf("ringfence: %w", err)
	}
	g := newProgram(p)
	if g.overdrawn(g.residuals(g.start())) {
		return nil, fmt.Errorf("ringfence: %w: the lines pinned to the canton alone exceed the book value of %.6g left for its bonds", ErrInfeasible, *p.MaxBook)
	}
	return g, nil
}

func newProgram(p Problem) *program {
	g := &program{lines: p.Lines, columns: make([][]float64, len(p.Lines))}
	for i, l := range p.Lines {
		switch {
		case l.Pin != Free || l.Market == 0:
		case l.Divisible:
			g.divisible = append(g.divisible, i)
		default:
			g.whole = append(g.whole, i)
		}
	}
	t, tol := p.Target, p.tolerance()
	g.addRow(t.Market*tol.Market, -t.Market, func(l Line) float64 { return l.Market })
	g.addRow(t.Market*tol.Duration, 0, func(l Line) float64 { return l.Market * (l.Duration - t.Duration) })
	g.addRow(t.Market*tol.Score, 0, func(l Line) float64 { return l.Market * (l.score() - t.Score) })
	g.addRow(t.Market*tol.GainRate, 0, func(l Line) float64 { return l.Market - l.Book - t.GainRate*l.Market })
	if p.Ladder.Canton {
		g.addLadder(p.Ladder.withDefaults(), t.Market, InCanton)
	}
	if left := profile(p.Lines).without(t).Market; p.Ladder.General && left > 0 {
		g.addLadder(p.Ladder.withDefaults(), left, InGeneral)
	}
	if p.MaxBook != nil {
		g.addRow(t.Market*cashUnit, -*p.MaxBook, func(l Line) float64 { return l.Book })
	} else {
		g.addRow(1, 0, func(Line) float64 { return 0 })
	}
	return g
}

// addRow adds the residual (origin + Σ share·term) / unit.
func (g *program) addRow(unit, origin float64, term func(Line) float64) {
	g.origin = append(g.origin, origin/unit)
	for i, l := range g.lines {
		g.columns[i] = append(g.columns[i], term(l)/unit)
	}
}

// addLadder adds the excess and the shortfall of each year in one fund.
func (g *program) addLadder(ladder Ladder, market float64, fund Pin) {
	for year := range ladder.Years {
		for _, side := range []struct{ limit, sign float64 }{{ladder.Max, 1}, {ladder.Min, -1}} {
			breach := func(l Line) float64 {
				if l.onRung(year) {
					return side.sign * l.Market * (1 - side.limit)
				}
				return -side.sign * l.Market * side.limit
			}
			if fund == InCanton {
				g.addRow(market*ladder.Tolerance, 0, breach)
				continue
			}
			var pooled float64
			for _, l := range g.lines {
				pooled += breach(l)
			}
			g.addRow(market*ladder.Tolerance, pooled, func(l Line) float64 { return -breach(l) })
		}
	}
}

// start returns the shares with only the pinned lines moved.
func (g *program) start() []float64 {
	shares := make([]float64, len(g.lines))
	for i, l := range g.lines {
		if l.Pin == InCanton {
			shares[i] = 1
		}
	}
	return shares
}

func (g *program) free() []int { return slices.Concat(g.whole, g.divisible) }

func (g *program) residuals(shares []float64) []float64 {
	r := slices.Clone(g.origin)
	for i, x := range shares {
		if x != 0 {
			floats.AddScaled(r, x, g.columns[i])
		}
	}
	return r
}

func distance(r []float64) float64 {
	return math.Abs(r[0]) + math.Abs(r[1]) + math.Abs(r[2]) + math.Abs(r[3])
}

func (g *program) penalty(r []float64) (sum float64) {
	for _, x := range r[criteria : len(r)-1] {
		if x > 0 {
			sum += x
		}
	}
	return sum
}

func (g *program) overdrawn(r []float64) bool { return r[len(r)-1] > overdraftNoise }

// cost is what the allocators minimise.
func (g *program) cost(r []float64) float64 {
	cost := distance(r) + g.penalty(r)
	if g.overdrawn(r) {
		cost += overdraftCost + overdraftSlope*r[len(r)-1]
	}
	return cost
}

// slopes returns the slope of the cost of a row, below and above 0.
func (g *program) slopes(row int) (below, above float64) {
	switch {
	case row < criteria:
		return -1, 1
	case row == len(g.origin)-1:
		return 0, overdraftSlope
	}
	return 0, 1
}

// A candidate is an allocation with its cost.
type candidate struct {
	shares []float64
	cost   float64
}

func (g *program) candidate(shares []float64) candidate {
	return candidate{shares, g.cost(g.residuals(shares))}
}
