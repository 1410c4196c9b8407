package study

import (
	"cmp"
	"context"
	"slices"

	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// Cantons is the effect of ring-fencing on a book, then in each situation.
type Cantons struct {
	Basis
	Cases []CantonCase `json:"cases"`
}

// A CantonCase is one book, pooled and under each split.
type CantonCase struct {
	Name       string   `json:"name"`
	Initial    Outcome  `json:"initial"`
	Conversion *Variant `json:"conversion,omitempty"` // its gap is to Initial
	Pooled     Outcome  `json:"pooled"`               // after any conversion

	Splits []CantonSplit `json:"splits"`
}

// A CantonSplit is one split, set against the pooled book after any conversion.
type CantonSplit struct {
	Split    ringfence.Split  `json:"split"`
	Division ringfence.Result `json:"division"`
	Book     Book             `json:"-"` // with the canton as its last fund

	// Treatments are none, immaterial and full. They differ in own funds and SCR, not in best estimate or PVFP.
	Treatments []Treatment `json:"treatments"`

	// LostDiversification is what the full treatment adds to the SCR. Restricted is the canton's
	// own funds beyond the value of its future transfers to shareholders.
	LostDiversification risk.Estimate `json:"lost_diversification"`
	Restricted          risk.Estimate `json:"restricted_own_funds"`

	Funds       []CantonFund  `json:"funds"`        // the general fund, then the canton
	ModelPoints []PointChange `json:"model_points"` // those of the first fund, in its order before the split
}

// A Treatment is the closing of a split book under one Solvency II status of its canton.
// Other ring-fenced funds of the book take the same status, on both sides of Gap.
type Treatment struct {
	RingFencing scr.RingFencing `json:"ring_fencing"`
	Outcome
	Gap       Outcome       `json:"gap"`
	Deduction risk.Estimate `json:"deduction"` // of the canton's restricted own funds
}

// A Change is one figure before and after a split.
type Change struct {
	Before risk.Estimate `json:"before"`
	After  risk.Estimate `json:"after"`
	Gap    risk.Estimate `json:"gap"`
}

func changeOf(before, after risk.Estimate) Change { return Change{before, after, after.Sub(before)} }

// A CantonFund is one side of a split. Each Before is that of the same policies while they were pooled.
type CantonFund struct {
	Name         string `json:"name"`
	BestEstimate Change `json:"best_estimate"`

	// Served is the net rate served in years 1, 2, ..., as long as there are euro reserves, and
	// MeanServed its mean over those years. They are risk-neutral means, not forecasts.
	Served     []Change `json:"served"`
	MeanServed Change   `json:"mean_served"`

	PVFP        risk.Estimate `json:"pvfp"`
	Injections  risk.Estimate `json:"injections"`           // present value of the losses that shareholders make good
	NotionalSCR risk.Estimate `json:"notional_requirement"` // under the full treatment
}

// A PointChange is what a split does to a group of policies. A rise in its best estimate is its gain.
type PointChange struct {
	ID           string `json:"id"`
	Product      string `json:"product"` // as in [ModelPointValue]
	Fund         string `json:"fund"`    // after the split
	BestEstimate Change `json:"best_estimate"`
}

// pooled is what every split of a case is compared with.
type pooled struct {
	closing  *Closing
	outcomes []Outcome         // by treatment
	points   []ModelPointValue // of the first fund
	sides    [2][]int          // the points that stay, and those that move
	years    int
	served   [][]risk.Estimate // by side and year
}

func (p *pool) before(ctx context.Context, runs *series, name string, years int) (*pooled, error) {
	closing, err := runs.close(ctx, name, p.book, nil)
	if err != nil {
		return nil, err
	}
	before := &pooled{closing: closing, years: years}
	closings := slices.Repeat([]*Closing{closing}, len(treatments()))
	if len(p.book.ALM.Funds) > 1 {
		if closings, err = closeEach(ctx, runs, name, p.book); err != nil {
			return nil, err
		}
	}
	for _, c := range closings {
		before.outcomes = append(before.outcomes, c.Outcome())
	}
	marks := p.groups(&p.book.ALM.Funds[0])
	before.sides[1], before.sides[0] = partition(positions(0, len(marks)), marks)
	r, err := prepareQuietly(ctx, p.book, runs.settings)
	if err != nil {
		return nil, err
	}
	before.points = modelPointValues(p.book.ALM.Funds[:1], &closing.Central)
	before.served, err = r.Model.RatesServed(ctx, years, before.sides[:]...)
	return before, err
}

// prepareQuietly prepares a valuation that reports no progress.
func prepareQuietly(ctx context.Context, b Book, s Settings) (*run, error) {
	s.Progress, s.Precision = nil, 0
	return prepare(ctx, &b, s, false)
}

// positions returns first, first+1, ... for n items.
func positions(first, n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = first + i
	}
	return list
}

// compare closes the split book and fills the result.
func (s *CantonSplit) compare(ctx context.Context, runs *series, name string, before *pooled) error {
	closings, err := closeEach(ctx, runs, name, s.Book)
	if err != nil {
		return err
	}
	runs.warn(name, s.Division.Warnings...)
	for i, c := range closings {
		t := Treatment{RingFencing: treatments()[i], Outcome: c.Outcome(), Gap: c.Outcome().Sub(before.outcomes[i])}
		if parts := c.SolvencyII.Funds; len(parts) > 0 {
			t.Deduction = parts[len(parts)-1].Deduction
		}
		s.Treatments = append(s.Treatments, t)
	}
	none, immaterial, full := s.Treatments[0], s.Treatments[1], s.Treatments[2]
	s.LostDiversification, s.Restricted = full.Gap.Requirement.Sub(none.Gap.Requirement), immaterial.Deduction

	// The policies that stay are the first groups of the split book, and those that move its last.
	central, parts := closings[2].Central, closings[2].SolvencyII.Funds
	moved := len(before.sides[1])
	sides := [][]int{positions(0, len(before.sides[0])), positions(len(central.Groups)-moved, moved)}
	r, err := prepareQuietly(ctx, s.Book, runs.settings)
	if err != nil {
		return err
	}
	served, err := r.Model.RatesServed(ctx, before.years, sides...)
	if err != nil {
		return err
	}
	s.ModelPoints = make([]PointChange, len(before.points))
	for side, groups := range sides {
		v := central.Funds[side*(len(central.Funds)-1)]
		f := CantonFund{Name: cmp.Or(v.Name, risk.GeneralFund), PVFP: v.PVFP, Injections: v.Injections, NotionalSCR: parts[side*(len(parts)-1)].NotionalSCR}
		var was risk.Estimate
		for k, group := range groups {
			i := before.sides[side][k]
			point := before.points[i]
			s.ModelPoints[i] = PointChange{point.ID, point.Product, f.Name, changeOf(point.BestEstimate, central.Groups[group].BestEstimate)}
			was = was.Add(point.BestEstimate)
		}
		f.BestEstimate = changeOf(was, v.BestEstimate)
		f.setServed(before.served[side], served[side])
		s.Funds = append(s.Funds, f)
	}
	return nil
}

func (f *CantonFund) setServed(before, after []risk.Estimate) {
	years := min(len(before), len(after))
	var was, is risk.Estimate
	for year := range years {
		f.Served = append(f.Served, changeOf(before[year], after[year]))
		was, is = was.Add(before[year].Scale(1/float64(years))), is.Add(after[year].Scale(1/float64(years)))
	}
	f.MeanServed = changeOf(was, is)
}
