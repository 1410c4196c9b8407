package standard

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
)

// standInShare is the least share of the euro savings that a standard canton takes, in a fund with no retirement plan.
const standInShare = 0.1

// Canton measures the ring-fencing of the first fund's retirement business, as it is and in each situation.
// The standard canton takes every plan or, if there is none, the savings of the youngest savers in their place.
func Canton(ctx context.Context, b study.Book, s study.Settings) (*study.Cantons, error) {
	if err := b.Validate(); err != nil {
		return nil, err
	}
	stated := b.Studies.Canton != nil
	cantonOf(&b)
	x := study.RingFencing{Situations: situationsOf(&b)}
	if c := b.Studies.Canton; c != nil { // else the study says that nothing can move
		x.Canton, x.Splits = c.Canton, c.Splits
		if c.Divisible {
			if c.Canton.Constrain != nil {
				return nil, fault.In("Studies.Canton.Divisible", "the canton has its own Constrain: keep one of the two")
			}
			x.Canton.Constrain = func(ringfence.Line) (ringfence.Pin, bool) { return ringfence.Free, true }
		}
		if c.AnnuityShare != nil {
			plans := slices.DeleteFunc(slices.Clone(c.Canton.Policies), func(id string) bool {
				return !slices.ContainsFunc(b.ALM.Funds[0].Retirement, func(p alm.RetirementPlan) bool { return p.ID == id })
			})
			if len(b.ALM.Funds[0].Retirement) == 0 || len(plans) == 0 && len(c.Canton.Policies) > 0 {
				return nil, fault.Is("Studies.Canton.AnnuityShare", *c.AnnuityShare, "and no retirement plan moves, to be converted")
			}
			x.Conversion = new(study.ConvertToPER(*c.AnnuityShare, plans...))
		}
	}
	if err := tryEach(ctx, b, s, "Studies.Situations[].Name", x.Situations); err != nil {
		return nil, err
	}
	result, err := x.Run(ctx, b, s)
	if stated && errors.Is(err, ringfence.ErrInfeasible) {
		err = fault.In("Studies.Canton", "%w", err)
	}
	return result, err
}

// cantonOf completes the book's canton. It leaves none if the first fund has nothing to put in one.
func cantonOf(b *study.Book) {
	var c study.CantonStudy
	if b.Studies.Canton != nil {
		c = *b.Studies.Canton
	} else {
		c.Divisible = true // whole lines suit only a fund that has many
	}
	switch f := &b.ALM.Funds[0]; {
	case len(c.Canton.Policies) > 0 || c.Canton.SavingsUnder != 0:
	case len(f.Retirement) > 0:
		assume(b, "canton.policies: every retirement plan of the first fund")
	default:
		if c.Canton.SavingsUnder = youngSavers(f.Savings); c.Canton.SavingsUnder == 0 {
			return
		}
		assume(b, "canton.savings_under: %d, since the first fund has no retirement plan: the savings of its youngest savers, "+
			"%s or more of its euro savings, stand in for some; any annuities stay", c.Canton.SavingsUnder, percent(standInShare))
	}
	if len(c.Splits) == 0 && c.Canton.Options.Split == "" {
		c.Splits = []ringfence.Split{ringfence.FairShare}
		if c.Canton.Options.ExtraDuration != 0 {
			c.Splits = append(c.Splits, ringfence.Horizon)
		}
		assume(b, "canton: the splits compared are %s", listed(c.Splits, func(s ringfence.Split) string { return string(s) }))
	}
	if c.Canton.Options.Key == "" {
		c.Canton.Options.Key = ringfence.BestEstimateKey
		assume(b, "canton.key: %s", ringfence.BestEstimateKey)
	}
	if b.Studies.Canton == nil {
		assume(b, "canton.divisible: 1, so a bond line may be cut between the funds")
	}
	b.Studies.Canton = &c
}

// youngSavers returns the lowest age under which savers hold the stand-in share, or 0 if that takes them all.
func youngSavers(points []point) int {
	byAge := make(map[int]float64)
	for i := range points {
		byAge[points[i].Age] += points[i].Euro
	}
	var taken float64
	all := total(points, func(p *point) float64 { return p.Euro })
	ages := slices.Sorted(maps.Keys(byAge))
	for _, age := range ages[:max(len(ages)-1, 0)] {
		if taken += byAge[age]; taken > 0 && taken >= standInShare*all {
			return age + 1
		}
	}
	return 0
}
