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
}

// RankLevers runs a plan as it is, then with each package added to its levers, and
// compares the closings of its last year.
func RankLevers(ctx context.Context, b Book, s Settings, p Plan, packages []Package) (*Ranking, error) {
	packages = append([]Package{{Name: "No lever"}}, packages...)
	for _, k := range packages {
		if _, err := new(p.with(k.Levers)).policies(&b); err != nil {
			return nil, fmt.Errorf("%s: %w", k, err)
		}
	}
	rolls := newSeries(s, 0)
	c, err := compare(ctx, fmt.Sprint("Levers in year ", p.Years), s, false, len(packages), func(i int) (variation, error) {
		f, err := forecast(ctx, rolls, b, p.with(packages[i].Levers), func(int) bool { return false })
		if err != nil {
			return variation{}, fmt.Errorf("%s: %w", packages[i], err)
		}
		return variation{name: packages[i].String(), book: f.Book}, nil
	})
	if err != nil {
		return nil, err
	}
	r := &Ranking{Comparison: *c}
	slices.SortStableFunc(r.Variants, func(a, b Variant) int { return cmp.Compare(b.Gap.Ratio.Value, a.Gap.Ratio.Value) })
	for i := range r.Variants {
		r.ByPVFP = append(r.ByPVFP, i)
	}
	slices.SortStableFunc(r.ByPVFP, func(a, b int) int { return cmp.Compare(r.Variants[b].Gap.PVFP.Value, r.Variants[a].Gap.PVFP.Value) })
	return r, nil
}

// with returns the plan with more levers.
func (p Plan) with(levers []Lever) Plan {
	p.Levers = slices.Concat(p.Levers, levers)
	return p
}
