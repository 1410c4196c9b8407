package lapse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A Knot is a corner of a fuzzy law that a calibration may move, in the unit of its variable. It stands for every
// parameter of that variable's terms that equals At, so neighbouring terms keep meeting. A knot that overtakes
// the next free one pushes it along; its bounds must keep it from passing any other.
type Knot struct {
	Variable string  `json:"variable"`
	At       float64 `json:"at"`
	Least    float64 `json:"least"`
	Most     float64 `json:"most"`

	_ struct{}
}

// ChenKnots are the reconstructed knots of [fuzzy.Chen]. She says that the rate is very positive from 10 and
// excessively so from 20, so those figures stay on the rising edges of their terms. The knot at 2
// stays, which keeps the law at 0 for a small gap.
func ChenKnots() []Knot {
	return []Knot{
		{Variable: "spread", At: -2, Least: -2.45, Most: -2},
		{Variable: "spread", At: -17.0 / 15, Least: -2, Most: -17.0 / 15},
		{Variable: "spread", At: 1.5, Least: 1.05, Most: 2},
		{Variable: "spread", At: 2.5, Least: 2, Most: 2.95},
		{Variable: "lapse", At: 5, Least: 2, Most: 10},
		{Variable: "lapse", At: 10, Least: 10, Most: 20},
		{Variable: "lapse", At: 15, Least: 10, Most: 20},
		{Variable: "lapse", At: 20, Least: 20, Most: 40},
	}
}

// A Calibration is where the knots of a law went, and how near that brings each book to its target.
type Calibration struct {
	Knots []Knot    `json:"knots"`
	Moved []float64 `json:"moved"` // the new place of each

	Books []Agreement `json:"books"`

	// Converged says that the search ended on a minimum, which may still leave a gap: read Books.
	Converged bool `json:"converged"`
}

// An Agreement is the best estimate of one book under three laws, on the same random numbers.
type Agreement struct {
	study.Basis
	Target risk.Estimate `json:"target"`
	Before risk.Estimate `json:"before"` // under the book's own law
	After  risk.Estimate `json:"after"`  // under that law once calibrated
}

// Calibrate moves some knots of a fuzzy law so that it gives the best estimate of a target law, such as
// [alm.MeanCorridor], on each book. Each must have a fuzzy law with those knots, and all
// get the same places.
//
// Many places would fit a few books, so the search takes the nearest to where the knots are. It minimises
//
//	Σ ((best estimate / target - 1) / 0.0001)² + Σ ((knot - At) / (Most - Least))²
//
// where 0.0001 is the agreement that Chen (2024) reports. It takes a hundred valuations of each book or more, so
// group them first, and check the result on another seed. Settings.Progress is not called.
func Calibrate(ctx context.Context, s study.Settings, target alm.LapseLaw, knots []Knot, books ...study.Book) (*Calibration, error) {
	c, err := calibrate(ctx, s, target, slices.Clone(knots), books)
	if err != nil {
		return nil, fmt.Errorf("lapse calibration: %w", err)
	}
	return c, nil
}

func calibrate(ctx context.Context, s study.Settings, target alm.LapseLaw, knots []Knot, books []study.Book) (*Calibration, error) {
	if len(books) == 0 || len(knots) == 0 || target == nil {
		return nil, errors.New("want a target law, at least one knot and at least one book")
	}
	c := &Calibration{Knots: knots, Books: make([]Agreement, len(books))}
	problem := solve.Problem{Size: len(books) + len(knots)}
	for i, k := range knots {
		if !(k.Least <= k.At && k.At <= k.Most && k.Least < k.Most) {
			return nil, fmt.Errorf("the knot of %s at %v has the bounds %v and %v, want two different ones around it",
				k.Variable, k.At, k.Least, k.Most)
		}
		if slices.ContainsFunc(knots[:i], func(o Knot) bool { return o.Variable == k.Variable && o.At == k.At }) {
			return nil, fmt.Errorf("the knot of %s at %v is given twice", k.Variable, k.At)
		}
		c.Moved = append(c.Moved, k.At)
		problem.Lower = append(problem.Lower, k.Least)
		problem.Upper = append(problem.Upper, k.Most)
	}
	valueAt := func(places []float64) (err error) {
		for i, k := range knots {
			c.Moved[i] = places[i]
			for j, other := range knots {
				if other.Variable == k.Variable && other.At < k.At {
					c.Moved[i] = max(c.Moved[i], places[j])
				}
			}
		}
		for i, b := range books {
			law, err := c.Apply(b.ALM.LapseLaw)
			if err != nil {
				return err
			}
			if c.Books[i].After, c.Books[i].Basis, err = value(ctx, b, s, law); err != nil {
				return err
			}
		}
		return nil
	}
	start := slices.Clone(c.Moved)
	if err := valueAt(start); err != nil {
		return nil, err
	}
	for i, b := range books {
		a := &c.Books[i]
		a.Before = a.After
		var err error
		if a.Target, _, err = value(ctx, b, s, target); err != nil {
			return nil, err
		}
		if a.Target.Value <= 0 {
			return nil, fmt.Errorf("book %d has a best estimate of %v under the target law, want one above 0", i+1, a.Target)
		}
	}
	best := progress{cost: math.Inf(1), patience: 3 * (len(knots) + 1)}
	problem.Residuals = func(dst, places []float64) error {
		const agreement = 1e-4
		if err := valueAt(places); err != nil {
			return err
		}
		for i, a := range c.Books {
			dst[i] = (a.After.Value/a.Target.Value - 1) / agreement
		}
		for i, k := range knots {
			dst[len(books)+i] = (places[i] - k.At) / (k.Most - k.Least)
		}
		return best.note(places, floats.Dot(dst, dst))
	}
	end, err := solve.LeastSquares(problem, start)
	if err != nil && !errors.Is(err, errSettled) {
		return nil, err
	}
	c.Converged = end.Converged || err != nil
	return c, valueAt(best.places)
}

var errSettled = errors.New("the search has settled")

// progress keeps the best point of a search, and ends it once it gains little: each trial costs valuations.
type progress struct {
	places         []float64
	cost           float64
	idle, patience int // trials since the cost last fell by 1%, and the most allowed
}

func (p *progress) note(places []float64, cost float64) error {
	if p.idle++; cost < 0.99*p.cost {
		p.idle = 0
	}
	if cost < p.cost {
		p.places, p.cost = slices.Clone(places), cost
	}
	if p.idle > p.patience {
		return errSettled
	}
	return nil
}

// Apply returns a fuzzy law with its knots moved: that of a book, or another with the same terms, such as Chen's
// after transferability. The name of its engine ends in "_calibrated", by which [study.ChenLaws] knows
// to keep those knots. A book saves it as an FLL file.
func (c *Calibration) Apply(law alm.LapseLaw) (*fuzzy.LapseLaw, error) {
	if len(c.Moved) != len(c.Knots) {
		return nil, fmt.Errorf("got %d places for %d knots", len(c.Moved), len(c.Knots))
	}
	return changed(law, func(d *fuzzy.Definition) error {
		d.Name = strings.TrimSuffix(d.Name, "_calibrated") + "_calibrated"
		found := make([]bool, len(c.Knots))
		for _, v := range append(slices.Clip(d.Inputs), d.Output.Variable) {
			for _, term := range v.Terms {
				for j, x := range term.Parameters {
					if i := slices.IndexFunc(c.Knots, func(k Knot) bool { return k.Variable == v.Name && k.At == x }); i >= 0 {
						term.Parameters[j], found[i] = c.Moved[i], true
					}
				}
			}
		}
		if i := slices.Index(found, false); i >= 0 {
			return fmt.Errorf("the law has no variable %q with a knot at %v", c.Knots[i].Variable, c.Knots[i].At)
		}
		return nil
	})
}
