package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// A Ranking is the effect of levers in the last year of a plan.
type Ranking struct {
	// Comparison holds the packages by falling effect on the ratio.
	Comparison
	// ByPVFP gives their positions in Variants, by falling effect on PVFP.
	ByPVFP []int `json:"by_pvfp"`

	// Failures are the packages, the base included, under which the insurer fails on the way.
	// Their figures are those that it would reach if it were allowed to go on.
	Failures []Failure `json:"failures,omitempty"`

	// Paths are those of [FollowLevers]: the plan as it is, then each package in the order given.
	Paths []LeverPath `json:"paths,omitempty"`

	// Search is for the result of a [Search] on the same plan, which a report then shows.
	Search *Steering `json:"search,omitempty"`
}

// A Failure is the first year end at which own funds have run out, under some levers.
type Failure struct {
	Package string `json:"package"`
	Year    int    `json:"year"`
}

// A LeverPath is the forecast under one package, from today to the plan's last year, past any failure.
type LeverPath struct {
	Package string         `json:"package"`
	Years   []ForecastYear `json:"years"`

	_ struct{}
}

// RankLevers runs a plan as it is, then with each package added to its levers, and
// compares the closings of its last year. It also looks for a failure in each year before.
func RankLevers(ctx context.Context, b Book, s Settings, p Plan, packages []Package) (*Ranking, error) {
	packages, err := withBase(&b, &s, p, packages)
	if err != nil {
		return nil, err
	}
	failsIn := make([]int, len(packages)) // 0 for never
	c, err := compare(ctx, rankingTitle(p), s, false, len(packages), func(i int) (variation, error) {
		v := variation{name: packages[i].String()}
		err := follow(ctx, b, s, p.with(packages[i].Levers), func(y ForecastYear, reached Book) (bool, error) {
			if v.book, v.regime = reached, y.regime; y.Year == 0 || y.Year == p.Years || failsIn[i] > 0 {
				return false, nil
			}
			failed, err := hasFailed(ctx, reached, s, y.regime)
			if failed {
				failsIn[i] = y.Year
			}
			return false, err
		})
		if err != nil {
			return v, fmt.Errorf("%s: %w", v.name, err)
		}
		return v, nil
	})
	if err != nil {
		return nil, err
	}
	return ranked(c, failsIn, p), nil
}

// FollowLevers is [RankLevers] with a closing at every year end, which it keeps in Paths.
func FollowLevers(ctx context.Context, b Book, s Settings, p Plan, packages []Package) (*Ranking, error) {
	packages, err := withBase(&b, &s, p, packages)
	if err != nil {
		return nil, err
	}
	runs, c := newSeries(s, 1+p.Years*len(packages)), &Comparison{Title: rankingTitle(p)}
	var paths []LeverPath
	failsIn := make([]int, len(packages))
	for i, k := range packages {
		var f Forecast
		if i > 0 {
			f.Years, runs.prefix = paths[0].Years[:1:1], k.String()+", " // no lever moves today's closing
		}
		err := follow(ctx, b, s, p.with(k.Levers), func(y ForecastYear, reached Book) (bool, error) {
			if y.Year < len(f.Years) {
				return false, nil
			}
			return false, f.close(ctx, runs, y, reached)
		})
		if err != nil {
			return nil, err
		}
		if f.Failure != nil {
			failsIn[i] = max(*f.Failure, 1)
		}
		paths = append(paths, LeverPath{Package: k.String(), Years: f.Years})
		if last := f.Years[p.Years].Outcome; i == 0 {
			c.Base = Variant{Name: k.String(), Outcome: last}
		} else {
			c.Variants = append(c.Variants, Variant{k.String(), last, last.Sub(c.Base.Outcome)})
		}
	}
	c.Basis = runs.finish()
	r := ranked(c, failsIn, p)
	r.Paths = paths
	return r, nil
}

func rankingTitle(p Plan) string { return fmt.Sprint("Levers in year ", p.Years) }

// withBase readies a book and its settings, checks each package, and puts the empty one first.
func withBase(b *Book, s *Settings, p Plan, packages []Package) ([]Package, error) {
	if err := overTime(b, s); err != nil {
		return nil, err
	}
	if _, err := p.policies(b); err != nil {
		return nil, err
	}
	for _, k := range packages {
		if _, err := new(p.with(k.Levers)).policies(b); err != nil {
			return nil, fmt.Errorf("%s: %w", k, err)
		}
	}
	return append([]Package{{}}, packages...), nil
}

// ranked orders the packages of a comparison. failsIn gives the year of each one's failure, the base first, or 0.
func ranked(c *Comparison, failsIn []int, p Plan) *Ranking {
	r := &Ranking{Comparison: *c}
	for i, v := range append([]Variant{c.Base}, c.Variants...) {
		if failsIn[i] > 0 || v.OwnFunds.Value <= 0 {
			r.Failures = append(r.Failures, Failure{v.Name, cmp.Or(failsIn[i], p.Years)})
		}
	}
	slices.SortStableFunc(r.Variants, func(a, b Variant) int { return cmp.Compare(b.Gap.Ratio.Value, a.Gap.Ratio.Value) })
	for i := range r.Variants {
		r.ByPVFP = append(r.ByPVFP, i)
	}
	slices.SortStableFunc(r.ByPVFP, func(a, b int) int { return cmp.Compare(r.Variants[b].Gap.PVFP.Value, r.Variants[a].Gap.PVFP.Value) })
	return r
}

// safeRatio is the ratio on few scenarios, some eight of their standard errors on the samples,
// above which own funds are taken to be positive on any number.
const safeRatio = 0.3

// hasFailed reports whether a closing would find no own funds. It runs that closing only
// if a rough one leaves a doubt.
func hasFailed(ctx context.Context, b Book, s Settings, regime Regime) (bool, error) {
	s.Progress, s.Regime = nil, regime
	if !s.CertaintyEquivalent && s.Imported == nil {
		rough, err := Close(ctx, b, Settings{Regime: s.Regime, Sampling: choiceSampling(), Workers: s.Workers, NoMerging: s.NoMerging})
		if err != nil || rough.Ratio.Value > safeRatio {
			return false, err
		}
	}
	c, err := Close(ctx, b, s)
	return err == nil && c.OwnFunds.Value <= 0, err
}

// with returns the plan with more levers.
func (p Plan) with(levers []Lever) Plan {
	p.Levers = slices.Concat(p.Levers, levers)
	return p
}
