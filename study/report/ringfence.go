package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// mostPoints is the number of model points that a report lists.
const mostPoints = 12

// CantonsText writes the conversion and each split of the book in full, then the main gaps in each situation.
func CantonsText(w io.Writer, c *study.Cantons) error {
	book := c.Cases[0]
	p := newPage(c.Basis, "ring-fencing", book.Initial.Assets.Value)
	p.section("Pooled", outcomeColumns...)
	p.named(book.Name, p.outcome(book.Initial)...)
	if v := book.Conversion; v != nil {
		p.named(v.Name, p.gap(v.Gap)...)
		p.named("Before the split", p.outcome(book.Pooled)...)
	}
	for _, s := range book.Splits {
		p.split(s)
	}
	if len(c.Cases) > 1 {
		p.section("Gaps in each situation", "best estimate", "canton's", "PVFP", "points, none", "points, full")
		for _, situation := range c.Cases {
			p.situation(situation)
		}
	}
	return p.finish(w, c.Basis)
}

func finePoints(gap risk.Estimate) cell { return signed(figure(gap.Scale(100), 2, "")) }

func splitName(s ringfence.Split) string { return strings.ReplaceAll(string(s), "_", " ") }

func (p *page) situation(c study.CantonCase) {
	p.row(1, c.Name)
	gap := func(e risk.Estimate) cell { return signed(p.amount(e)) }
	if v := c.Conversion; v != nil {
		p.row(2, "conversion", gap(v.Gap.BestEstimate), cell{}, gap(v.Gap.PVFP), finePoints(v.Gap.Ratio))
	}
	for _, s := range c.Splits {
		none, full := s.Treatments[0].Gap, s.Treatments[len(s.Treatments)-1].Gap
		p.row(2, splitName(s.Split), gap(none.BestEstimate), gap(s.Funds[1].BestEstimate.Gap), gap(none.PVFP), finePoints(none.Ratio), finePoints(full.Ratio))
	}
}

func (p *page) split(s study.CantonSplit) {
	p.section("Split: "+splitName(s.Split), "general, target", "reached", "canton, target", "reached")
	d := s.Division
	for i, general := range d.General.Criteria {
		canton := d.Canton.Criteria[i]
		p.named(general.Label, p.criterion(general, general.Target), p.criterion(general, general.Reached), p.criterion(canton, canton.Target), p.criterion(canton, canton.Reached))
	}
	p.line(fmt.Sprintf("  The key is %.2f%%, and the bonds are %.2f tolerances from their targets.", 100*d.Targets.Key, d.Fit.Distance))

	p.section("  Gap to the pool", append(outcomeColumns[:4:4], "points", "ratio")...)
	names := map[scr.RingFencing]string{scr.NotRingFenced: "Not ring-fenced", scr.Immaterial: "Ring-fenced, immaterial", scr.RingFenced: "Ring-fenced, in full"}
	for _, t := range s.Treatments {
		p.row(2, names[t.RingFencing], append(p.gap(t.Gap)[:4], finePoints(t.Gap.Ratio), percent(t.Ratio))...)
	}
	p.row(2, "Diversification lost, in full", cell{}, cell{}, p.amount(s.LostDiversification))
	p.row(2, "Restricted own funds", cell{}, p.amount(s.Restricted))

	p.section("  Funds", "best estimate", "gap", "notional SCR", "PVFP", "injections")
	for _, f := range s.Funds {
		p.row(2, f.Name, p.amount(f.BestEstimate.After), signed(p.amount(f.BestEstimate.Gap)), p.amount(f.NotionalSCR), p.amount(f.PVFP), p.amount(f.Injections))
	}
	p.served(s.Funds)
	p.pointChanges(s.ModelPoints)
}

func (p *page) criterion(c ringfence.Criterion, value float64) cell {
	e := risk.Estimate{Value: value}
	switch {
	case c.Unit == risk.Rate:
		return figure(e.Scale(100), 2, "%")
	case c.Unit == risk.Years || c.Name == "bond_score":
		return years(e)
	}
	return p.amount(e)
}

func (p *page) served(funds []study.CantonFund) {
	p.section("  Rate served in year", "general", "gap, points", "canton", "gap, points")
	row := func(label string, year int) {
		var cells []cell
		for _, f := range funds {
			rate := f.MeanServed
			if year >= len(f.Served) || len(f.Served) == 0 {
				cells = append(cells, cell{}, cell{})
				continue
			} else if year >= 0 {
				rate = f.Served[year]
			}
			cells = append(cells, figure(rate.After.Scale(100), 2, "%"), signed(figure(rate.Gap.Scale(100), 3, "")))
		}
		p.row(2, label, cells...)
	}
	for year := range max(len(funds[0].Served), len(funds[1].Served)) {
		row(fmt.Sprint(year+1), year)
	}
	row("Mean", -1)
}

// pointChanges lists the model points, or those whose best estimate moves most.
func (p *page) pointChanges(all []study.PointChange) {
	listed := all
	if len(all) > mostPoints {
		listed = slices.SortedStableFunc(slices.Values(all), func(a, b study.PointChange) int {
			return cmp.Compare(math.Abs(b.BestEstimate.Gap.Value), math.Abs(a.BestEstimate.Gap.Value))
		})[:mostPoints]
	}
	p.section("  Best estimate by model point", "pooled", "split", "gap")
	for _, point := range listed {
		be := point.BestEstimate
		p.named(fmt.Sprintf("  %s (%s)", point.ID, point.Fund), p.amount(be.Before), p.amount(be.After), signed(p.amount(be.Gap)))
	}
	if left := len(all) - len(listed); left > 0 {
		p.row(2, fmt.Sprintf("%d others move less.", left))
	}
}
