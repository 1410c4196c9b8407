package study

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
)

// A Reverse is a reverse stress test: how large must a shock be for the ratio to fall to a level?
type Reverse struct {
	// Shock is that of size 1. Its numbers are multiplied by the size, and its Edit is
	// given the size. It cannot hold a Curve.
	Shock Sensitivity
	Limit float64 // the largest size tried
	Level float64 // 0 means 1, a ratio of 100%

	_ struct{}
}

// A BreakingPoint is the answer of a reverse stress test.
type BreakingPoint struct {
	Name string `json:"name"`
	Basis
	Level float64 `json:"level"`
	Limit float64 `json:"limit"`

	// Found is false if no size up to the limit brings the ratio down to the level. At
	// and Size are then those of the lowest ratio met. A book that is already at or
	// below the level gives a Size of 0.
	Found bool          `json:"found"`
	Size  risk.Estimate `json:"size"`

	Base Outcome `json:"base"`
	At   Variant `json:"at"`
}

// String gives the size, or "none".
func (p *BreakingPoint) String() string {
	if !p.Found {
		return fmt.Sprintf("%s: none up to a size of %.4g; the lowest ratio is %s", p.Name, p.Limit, p.At.shortRatio())
	}
	return fmt.Sprintf("%s: the ratio is %.1f%% at a size of %.4g ± %.2g", p.Name, 100*p.At.Ratio.Value, p.Size.Value, p.Size.StdErr)
}

const (
	// The ratio need not fall steadily, so sizes are scanned before a root is sought. The
	// steps grow, since a limit is often far beyond the answer.
	reverseScans = 8
	// reverseClosings is about the most that a test takes, for its progress.
	reverseClosings = 1 + reverseScans + 6
	// reverseTolerance is the precision of the size, as a share of the step that holds it.
	reverseTolerance = 0.002
)

// Run finds the first size at which the ratio reaches the level, among 8 steps up to the
// limit. A dip that lies wholly between two steps is missed. The standard error of the
// size is that of the ratio over its slope.
func (r Reverse) Run(ctx context.Context, b Book, s Settings) (*BreakingPoint, error) {
	if r.Level == 0 {
		r.Level = 1
	}
	switch {
	case !(r.Limit > 0) || math.IsInf(r.Limit, 0):
		return nil, fmt.Errorf("reverse stress test: got a limit of %v, want the largest size to try, above 0", r.Limit)
	case !(r.Level > 0 && r.Level <= 20):
		return nil, fmt.Errorf("reverse stress test: got a level of %v, want a ratio such as 1 for 100%%", r.Level)
	case r.Shock.Curve != nil:
		return nil, errors.New("reverse stress test: another curve has no size: move Swaps instead")
	case r.Shock.changesNothing():
		return nil, errors.New("reverse stress test: the shock changes nothing: want that of size 1, such as Equity: -1")
	}
	runs, met, warnings := newSeries(s, reverseClosings), map[float64]Outcome{}, map[float64][]string{}
	var failure error
	var unread []string // what the shock itself warns of, whatever its size
	excess := func(size float64) float64 {
		if _, known := met[size]; !known && failure == nil {
			shocked := b
			if size > 0 {
				if shocked, failure = r.Shock.apply(ctx, b, s, size); failure != nil {
					return math.NaN()
				}
				unread = shocked.Warnings
			}
			met[size], warnings[size], failure = r.close(ctx, runs, shocked, size)
		}
		if failure == nil && met[size].NoRatio {
			failure = fmt.Errorf("%s: there is no requirement, and so no ratio to bring down", r.sized(size))
		}
		if failure != nil {
			return math.NaN() // stops the search
		}
		return met[size].Ratio.Value - r.Level
	}

	p := &BreakingPoint{Name: r.Shock.Name, Level: r.Level, Limit: r.Limit, Found: excess(0) <= 0}
	for step, lo := 1, 0.0; step <= reverseScans && !p.Found && failure == nil; step++ {
		hi := r.Limit * math.Pow(float64(step)/reverseScans, 2)
		if p.Found = excess(hi) <= 0; p.Found {
			size, err := solve.Root(excess, lo, hi, reverseTolerance*(hi-lo))
			if excess(size); failure == nil {
				p.Size, failure = sizeWithError(size, met, lo, hi), err
			}
		} else if excess(hi) < excess(p.Size.Value) {
			p.Size.Value = hi
		}
		lo = hi
	}
	if failure != nil {
		return nil, failure
	}
	runs.basis.Warnings = warnings[0] // the other sizes tried give no figure
	runs.warn(r.sized(p.Size.Value), warnings[p.Size.Value]...)
	runs.warn(r.sized(r.Limit), unread...)
	at := met[p.Size.Value]
	p.Base, p.At, p.Basis = met[0], Variant{r.Shock.Name, at, at.Sub(met[0])}, runs.finish()
	return p, nil
}

func (r Reverse) sized(size float64) string { return fmt.Sprintf("%s, size %.4g", r.Shock.Name, size) }

func (r Reverse) close(ctx context.Context, runs *series, b Book, size float64) (o Outcome, warnings []string, err error) {
	c, err := runs.close(ctx, r.sized(size), b, nil)
	if err != nil {
		return o, nil, err
	}
	return c.Outcome(), c.Warnings, nil
}

// sizeWithError moves the root, for each jackknife sample, by the ratio's gap over its slope from lo to hi.
func sizeWithError(size float64, met map[float64]Outcome, lo, hi float64) risk.Estimate {
	ratio, slope := met[size].Ratio, (met[hi].Ratio.Value-met[lo].Ratio.Value)/(hi-lo)
	return risk.Jackknife(ratio.Batches(), func(k int) float64 { return size - (ratio.Sample(k)-ratio.Value)/slope })
}
