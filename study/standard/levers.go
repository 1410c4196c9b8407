package standard

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/study"
)

// floor is the standard ratio to hold, a usual level of risk appetite.
const floor = 1.5

// Levers follows the book's plan without levers and under each of its packages, and ranks them by their effect in
// the last year. If the plan falls below the floor, it also searches within the levers' bounds: see [study.Search].
func Levers(ctx context.Context, b study.Book, s study.Settings) (*study.Ranking, error) {
	plan, err := planOf(ctx, &b, s)
	if err != nil {
		return nil, err
	}
	leversOf(&b, plan)
	packages, bounds, err := arrange(b, plan)
	if err != nil {
		return nil, err
	}
	r, err := study.FollowLevers(ctx, b, stage(s, 0, 2), plan, packages)
	if err != nil {
		return nil, err
	}
	years, search := r.Paths[0].Years, study.Search{Floor: b.Studies.Floor, Bounds: bounds}
	describePlan(&r.Basis, b.Studies, years)
	falls := slices.ContainsFunc(years[1:], func(y study.ForecastYear) bool {
		return y.OwnFunds.Value < search.Floor*y.Requirement.Value
	})
	switch {
	case !falls:
		r.Defaults = append(r.Defaults, "levers: no search, since the plan holds the floor of "+percent(search.Floor)+" with no lever")
	case len(bounds) == 0:
		r.Warnings = append(r.Warnings, "the plan falls below the floor of "+percent(search.Floor)+", and no lever has a bound to search within")
	case s.Imported != nil:
		r.Warnings = append(r.Warnings, "the plan falls below the floor of "+percent(search.Floor)+
			", and imported scenarios offer no fresh random numbers to confirm a search on")
	default:
		if r.Search, err = search.Run(ctx, b, stage(s, 1, 2), plan); err != nil {
			return nil, err
		}
		include(&r.Basis, &r.Search.Basis)
	}
	if finish := stage(s, 1, 2).Progress; finish != nil {
		finish(1, 1)
	}
	return r, nil
}

// arrange groups the book's levers into packages and lists their bounds. It refuses a row that the plan cannot take.
func arrange(b study.Book, plan study.Plan) (packages []study.Package, bounds []study.Lever, err error) {
	if f := b.Studies.Floor; !(f > 0 && f <= 20) {
		return nil, nil, fault.Is("Studies.Floor", f, "want a ratio such as 1.5 for 150%%")
	}
	last := make(map[int]int) // row of each package
	var rising, falling []study.Lever
	try := func(field fault.Field, row int, levers ...study.Lever) error {
		plan.Levers = levers
		if err := plan.Validate(b); err != nil {
			return fault.In(field, "%v", err).At(row)
		}
		return nil
	}
	for row, l := range b.Studies.Levers {
		if l.By == 0 && l.Bound == 0 {
			return nil, nil, fault.In("Studies.Levers[].By", "the lever has neither a move nor a bound").At(row)
		}
		if l.By != 0 {
			i := slices.IndexFunc(packages, func(p study.Package) bool { return p.Name != "" && p.Name == l.Package })
			if i < 0 {
				i, packages = len(packages), append(packages, study.Package{Name: l.Package})
			}
			packages[i].Levers, last[i] = append(packages[i].Levers, l.Lever), row
		}
		if l.By = l.Bound; l.Bound != 0 {
			together := &falling // a search may go that far
			if l.Bound > 0 {
				together = &rising
			}
			bounds, *together = append(bounds, l.Lever), append(*together, l.Lever)
			if err := cmp.Or(try("Studies.Levers[].Bound", row, l.Lever), try("Studies.Levers[].Bound", row, *together...)); err != nil {
				return nil, nil, err
			}
		}
	}
	for i, p := range packages {
		if err := try("Studies.Levers[].By", last[i], p.Levers...); err != nil {
			return nil, nil, err
		}
	}
	return packages, bounds, nil
}

// leversOf completes the book's floor and levers. The standard ones are those of a list that can move something in the plan.
func leversOf(b *study.Book, plan study.Plan) {
	if b.Studies.Floor == 0 {
		b.Studies.Floor = floor
		assume(b, "levers_floor: %s", percent(floor))
	}
	if len(b.Studies.Levers) > 0 {
		return
	}
	f, n := &b.ALM.Funds[0], plan.NewBusiness
	equity := f.MarketWeights().Equity
	if all := f.Rules.Allocation; len(all) > 0 {
		equity = slices.MinFunc(all, func(x, y alm.Weights) int { return cmp.Compare(x.Equity, y.Equity) }).Equity
	}
	light := lighter(*b)
	add := func(d study.Decision, by, bound, room float64) {
		room = math.Floor(room*1e4) / 1e4
		l := study.TriedLever{Lever: study.Lever{Decision: d, By: by}, Bound: math.Copysign(min(math.Abs(bound), room), bound)}
		if plan.Levers = []study.Lever{l.Lever}; room >= math.Abs(by) && plan.Validate(light) == nil {
			b.Studies.Levers = append(b.Studies.Levers, l)
		}
	}
	if f.Management.Allocation == nil {
		add(study.EquityWeight, -0.02, -0.05, equity)
	}
	if len(f.Reinvestment) > 0 {
		shortest := slices.MinFunc(f.Reinvestment, func(x, y alm.Reinvestment) int { return x.Maturity - y.Maturity })
		add(study.PurchaseMaturity, -2, -3, float64(shortest.Maturity-1)) // longer ones may pass the end of the curve
	}
	if n.UnitShare > 0 { // else the fund may have nothing to invest units in
		add(study.UnitShare, 0.1, 0.2, 1-n.UnitShare)
	}
	add(study.GrossShare, 0.25, 0.5, 1-n.GrossShare)
	add(study.Loading, 0.001, 0.002, 1)
	if len(b.Studies.Levers) == 0 {
		assume(b, "levers: none, since no standard one applies to this book")
		return
	}
	assume(b, "levers, each alone: %s", listed(b.Studies.Levers, func(l study.TriedLever) string { return l.Lever.String() }))
	assume(b, "levers.bound: %s", listed(b.Studies.Levers, func(l study.TriedLever) string { l.By = l.Bound; return l.Lever.String() }))
}
