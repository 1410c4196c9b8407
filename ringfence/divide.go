package ringfence

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

// Divide splits a pooled balance sheet into a canton and a general fund. It sets the
// [Targets], cuts the hedges and all lines but bonds pro rata, allocates the bonds, and gives the canton the
// cash that balances its books. Every value and reserve adds up across the two funds.
//
// The PRE is not shared by the key. It follows the net unrealised loss that each fund has on
// those lines, and each fund goes on from there: see [Sheet.NextPRE].
//
// An error may wrap [ErrNoRetirement] or [ErrInfeasible]. Targets that are only missed give
// the nearest split found, with a warning.
func Divide(ctx context.Context, pool Sheet, l Liabilities, o Options) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	t, err := NewTargets(pool, l, o)
	if err != nil {
		return Result{}, err
	}
	r := Result{Targets: t, Lines: make([]Placement, len(pool.Lines)), Warnings: slices.Clone(t.Warnings)}
	for i, line := range pool.Lines {
		r.Lines[i] = Placement{ID: line.ID, General: 1}
		if line.Pin == InCanton {
			r.move(i, 1)
		}
	}
	r.cut(pool, risk.Equity, t.Equity.Market)
	r.cut(pool, risk.Property, t.Property.Market)
	r.cut(pool, BondFund, t.BondFunds.Market)
	if err := r.allocateBonds(ctx, pool, o); err != nil {
		return Result{}, err
	}
	r.drawSheets(pool)
	r.measure(pool, o.Ladder)
	r.review(pool)
	r.Explain = r.explain()
	return r, nil
}

func (r *Result) move(line int, share float64) {
	r.Lines[line].Canton, r.Lines[line].General = share, 1-share
}

// cut moves the same share of each free line of a class, to reach a market value.
func (r *Result) cut(pool Sheet, class risk.Class, target float64) {
	var pinned, free float64
	for _, l := range pool.Lines {
		switch {
		case l.Class == class && l.Pin == InCanton:
			pinned += l.Market
		case l.Class == class && l.Pin == Free:
			free += l.Market
		}
	}
	share := min(1, max(0, ratio(target-pinned, free)))
	for i, l := range pool.Lines {
		if l.Class == class && l.Pin == Free {
			r.move(i, share)
		}
	}
	if reached := pinned + share*free; math.Abs(reached-target) > rounding*r.Targets.Base {
		r.warn("the pins give the canton %.6g of %s for a target of %.6g", reached, class, target)
	}
}

// allocateBonds places the bonds within the book value that the other classes leave.
func (r *Result) allocateBonds(ctx context.Context, pool Sheet, o Options) error {
	room := r.Targets.BookValue() - r.Targets.Hedges.Book
	p := Problem{Target: r.Targets.CantonBonds, Tolerance: o.Tolerance, Ladder: o.Ladder, MaxBook: &room}
	var places []int
	var pinned float64
	for i, l := range pool.Lines {
		if moved := r.Lines[i].Canton * l.Book; l.Class == risk.Debt {
			p.Lines, places, pinned = append(p.Lines, l), append(places, i), pinned+moved
		} else {
			room -= moved
		}
	}
	if pinned-room > rounding*r.Targets.BookValue() {
		return fmt.Errorf("ringfence: %w: given the pins, the canton would have cash of %.6g before any other bond moves", ErrInfeasible, room-pinned)
	}
	if p.Target.Market == 0 {
		return nil
	}
	room = max(room, pinned)
	if o.Allocator == nil {
		o.Allocator = Search{}
	}
	shares, err := o.Allocator.Allocate(ctx, p)
	if err != nil {
		return err
	}
	if r.Fit, err = p.Fit(shares); err != nil {
		return err
	}
	for n, i := range places {
		r.move(i, shares[n])
	}
	r.Bound, err = p.Bound(ctx)
	return err
}

// drawSheets draws up the two balance sheets from the lines really moved.
func (r *Result) drawSheets(pool Sheet) {
	t := r.Targets
	c := Sheet{PolicyReserves: t.PolicyReserves, PPB: t.PPB, CapitalisationReserve: t.CapitalisationReserve, Hedges: t.Hedges}
	g := Sheet{
		PolicyReserves:        pool.PolicyReserves - c.PolicyReserves,
		PPB:                   pool.PPB - c.PPB,
		CapitalisationReserve: pool.CapitalisationReserve - c.CapitalisationReserve,
		Capital:               pool.Capital,
		Hedges:                pool.Hedges.scale(1 - t.Key),
		OtherLiabilities:      pool.OtherLiabilities,
	}
	for i, l := range pool.Lines {
		c.take(l, r.Lines[i].Canton)
		g.take(l, r.Lines[i].General)
	}
	c.PRE = pool.PRE * ratio(c.nonBondLoss(), c.nonBondLoss()+g.nonBondLoss())
	g.PRE = pool.PRE - c.PRE
	c.OtherProvisions, g.OtherProvisions = t.OtherProvisions, pool.OtherProvisions-t.OtherProvisions
	c.Cash = c.Reserves() - c.invested().Book - c.Hedges.Book
	g.Cash = pool.Cash - c.Cash
	r.Canton.Sheet, r.General.Sheet = c, g
}

func (s *Sheet) take(l Line, share float64) {
	if share > 0 {
		l.Market, l.Book = share*l.Market, share*l.Book
		s.Lines = append(s.Lines, l)
	}
}

// review warns of what the user should know before relying on the split.
func (r *Result) review(pool Sheet) {
	noise := rounding * pool.BookValue()
	if r.Bound > 0 {
		r.warn("the bond targets are out of reach: even with every line cut, their distance would be %.3g tolerances; it is %.3g", r.Bound, r.Fit.Distance)
	}
	if r.Fit.Distance > r.Bound+1 {
		r.warn("the bonds chosen are %.3g tolerances from their targets, where cutting lines and ignoring any ladder would give %.3g: make large lines divisible, or search longer", r.Fit.Distance, r.Bound)
	}
	for _, f := range r.funds() {
		for _, rung := range f.Ladder {
			if !rung.Met {
				r.warn("fund %s misses the ladder: %.2f%% of its bonds have a duration of %d to %d years", f.name, 100*rung.Share, rung.Year, rung.Year+1)
			}
		}
	}
	if r.General.Cash < -noise {
		r.warn("the general fund is left with an overdraft of %.6g: the canton takes cash of %.6g and the pool has %.6g", -r.General.Cash, r.Canton.Cash, pool.Cash)
	}
	if split := r.Canton.NextPRE() + r.General.NextPRE(); split > pool.NextPRE()+noise {
		r.warn("gains in one fund no longer offset losses in the other: at today's prices the next PRE is %.6g, against %.6g if pooled", split, pool.NextPRE())
	}
	var unstated int
	for _, l := range pool.Lines {
		if l.Class == risk.Debt && l.Rating == "" {
			unstated++
		}
	}
	if unstated > 0 {
		r.warn("bond lines with no rating stated, and scored as unrated: %d", unstated)
	}
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
