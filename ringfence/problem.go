package ringfence

import (
	"cmp"
	"context"
	"fmt"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/risk"
)

// A Problem is the choice of the canton's bonds. With x the share of each line that moves,
// m its market value, d its duration, s its score, g its gain, and M, D, S, U the Target,
// the distance to minimise is
//
//	J = |Σ m·x - M| / (M·Tolerance.Market)     + |Σ m·(d-D)·x| / (M·Tolerance.Duration)
//	  + |Σ m·(s-S)·x| / (M·Tolerance.Score)    + |Σ (g-U·m)·x| / (M·Tolerance.GainRate)
//
// plus the penalty of the Ladder. So J under 1 puts every criterion within its tolerance.
type Problem struct {
	Lines  []Line // bonds only; one with no market value stays in the general fund unless pinned
	Target Profile

	// Tolerance weighs the criteria. Its Market is relative to the target. A field left at 0
	// takes its model-chosen default: 0.005, 0.05 year, 0.05 point of score, 0.001.
	Tolerance Profile

	// MaxBook, if not nil, is the most book value that may move. It is a hard limit, which
	// keeps the canton's cash from going negative.
	MaxBook *float64

	Ladder Ladder
}

// An Allocator solves a [Problem]. It returns the share of each line that moves to the
// canton: 0 or 1 unless the line is divisible.
type Allocator interface {
	Allocate(ctx context.Context, p Problem) ([]float64, error)
}

// A Ladder asks that a fund's early outflows need no forced sale: for each of the first
// Years, its bonds with a duration in [year, year+1) should make up from Min to Max of its
// bonds' market value. It is soft, since a year may hold no line of the right size.
type Ladder struct {
	Canton, General bool // the funds concerned

	Years    int     // 0 means 6
	Min, Max float64 // both 0 means 0.02 and 0.05

	// Tolerance is the excess or shortfall in one year, as a share of the fund's target
	// market value, that costs as much as one unit of J. 0 means 0.01.
	Tolerance float64
}

const maxLadderYears = 30

func (l Ladder) withDefaults() Ladder {
	l.Years, l.Tolerance = cmp.Or(l.Years, 6), cmp.Or(l.Tolerance, 0.01)
	if l.Min == 0 && l.Max == 0 {
		l.Min, l.Max = 0.02, 0.05
	}
	return l
}

func (l Ladder) check() error {
	switch {
	case l != (Ladder{}) && !l.Canton && !l.General:
		return fmt.Errorf("field Ladder is %+v: want Canton or General set", l)
	case l.Years < 0 || l.Years > maxLadderYears:
		return fmt.Errorf("field Ladder.Years is %d: want 0 to %d", l.Years, maxLadderYears)
	case l.Min > l.Max || l.Max > 1:
		return fmt.Errorf("fields Ladder.Min and Ladder.Max are %v and %v: want decimals with Min ≤ Max ≤ 1", l.Min, l.Max)
	case l.Tolerance != 0 && l.Tolerance < finestTolerance:
		return fmt.Errorf("field Ladder.Tolerance is %v: want at least %g, or 0 for the default", l.Tolerance, finestTolerance)
	}
	return nil
}

// onRung reports whether a line counts for a year of the ladder.
func (l Line) onRung(year int) bool {
	return l.Class == risk.Debt && l.Duration >= float64(year) && l.Duration < float64(year+1)
}

// finestTolerance keeps the linear program well scaled.
const finestTolerance = 1e-6

func checkTolerance(t Profile) error {
	for _, x := range []float64{t.Market, t.Duration, t.Score, t.GainRate} {
		if x != 0 && x < finestTolerance {
			return fmt.Errorf("field Tolerance is %+v: want each at least %g, or 0 for the default", t, finestTolerance)
		}
	}
	return nil
}

func (p Problem) tolerance() Profile {
	t := p.Tolerance
	return Profile{cmp.Or(t.Market, 0.005), cmp.Or(t.Duration, 0.05), cmp.Or(t.Score, 0.05), cmp.Or(t.GainRate, 0.001)}
}

func (p Problem) check() error {
	if err := checkLines(p.Lines); err != nil {
		return err
	}
	for i, l := range p.Lines {
		if l.Class != risk.Debt {
			return fmt.Errorf("in Lines[%d] (%q): field Class is %q: want debt", i, l.ID, l.Class)
		}
	}
	held := profile(p.Lines).Market
	p.Lines = nil
	if err := cmp.Or(amount.Check(p, "GainRate", "MaxBook"), checkTolerance(p.Tolerance), p.Ladder.check()); err != nil {
		return err
	}
	if p.Target.Market <= max(rounding*held, 1e-30) {
		return fmt.Errorf("field Target.Market is %v: want more than 0, and not negligible beside the lines' %v", p.Target.Market, held)
	}
	return nil
}

// A Fit says how near an allocation comes to the targets of a [Problem].
type Fit struct {
	Distance float64 `json:"distance"` // J of [Problem]: under 1, every criterion is within its tolerance
	Ladder   float64 `json:"ladder"`   // the ladder's penalty, in the same unit
}

// Fit measures an allocation. It is an error if the shares break a pin, cut a line that is
// not divisible, or exceed MaxBook.
func (p Problem) Fit(shares []float64) (Fit, error) {
	g, err := p.compile()
	if err != nil {
		return Fit{}, err
	}
	if err := p.checkShares(shares); err != nil {
		return Fit{}, fmt.Errorf("ringfence: %w", err)
	}
	r := g.residuals(shares)
	if g.overdrawn(r) {
		return Fit{}, fmt.Errorf("ringfence: the lines chosen exceed the limit on their book value, %.6g", *p.MaxBook)
	}
	return Fit{Distance: distance(r), Ladder: g.penalty(r)}, nil
}

func (p Problem) checkShares(shares []float64) error {
	if len(shares) != len(p.Lines) {
		return fmt.Errorf("there are %d shares: want one for each of the %d lines", len(shares), len(p.Lines))
	}
	for i, l := range p.Lines {
		var want string
		switch x := shares[i]; {
		case !(x >= 0 && x <= 1):
			want = "0 to 1"
		case l.Pin == InCanton && x != 1:
			want = "1, as it is pinned to the canton"
		case l.Pin == InGeneral && x != 0:
			want = "0, as it is pinned to the general fund"
		case !l.Divisible && x != 0 && x != 1:
			want = "0 or 1, as it is not divisible"
		default:
			continue
		}
		return fmt.Errorf("the share of Lines[%d] (%q) is %v: want %s", i, l.ID, shares[i], want)
	}
	return nil
}

// Bound returns the least J there would be if every line could be cut, given the pins and
// MaxBook but not the ladder. No allocation does better: above 0, the targets are out of reach.
func (p Problem) Bound(ctx context.Context) (float64, error) {
	if _, err := p.compile(); err != nil {
		return 0, err
	}
	p.Ladder = Ladder{}
	g := newProgram(p)
	bound, err := g.relax(ctx, g.start(), g.free())
	if err != nil || bound < negligible {
		return 0, err
	}
	return bound, nil
}
