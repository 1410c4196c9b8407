package report

import (
	"cmp"
	"fmt"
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

// Cantons lays out the conversion and each split of the book in full, then the main gaps in each situation.
func Cantons(c *study.Cantons) *Report {
	if absent(c) {
		return refused("Cantons")
	}
	book := first(c.Cases)
	r := newReport(c, c.Basis, "ring-fencing", book.Initial.Assets.Value)
	r.headline("Ratio before the split", ratio(book.Pooled))
	r.section("Before the split, with all assets pooled", outcomeColumns...)
	r.row(1, book.Name, r.outcome(book.Initial)...)
	if v := book.Conversion; v != nil {
		r.row(1, v.Name, r.gap(v.Gap)...)
		r.row(1, "Before the split", r.outcome(book.Pooled)...)
	}
	for _, s := range book.Splits {
		r.split(s)
	}
	if len(c.Cases) > 1 {
		r.section("Gaps in each situation", "best estimate", "canton's", "PVFP", "not fenced", "in full")
		for _, situation := range c.Cases {
			r.situation(situation)
		}
		r.note("The last two columns are points of ratio, with the canton not ring-fenced, then ring-fenced in full.")
	}
	return r.finish()
}

// finePoints is [ratioGap] with one more decimal.
func finePoints(gap study.Outcome) cell {
	return signed(figure(gap.Ratio.Scale(100), 2, "")).unless(ratioGap(gap).isNone())
}

func splitName(s ringfence.Split) string { return strings.ReplaceAll(string(s), "_", " ") }

func (r *Report) situation(c study.CantonCase) {
	r.row(1, c.Name)
	gap := func(e risk.Estimate) cell { return signed(r.amount(e)) }
	if v := c.Conversion; v != nil {
		r.row(2, "conversion", gap(v.Gap.BestEstimate), cell{}, gap(v.Gap.PVFP), finePoints(v.Gap))
	}
	for _, s := range c.Splits {
		pooled, full := s.Treatments[0].Gap, s.Treatments[len(s.Treatments)-1].Gap
		r.row(2, splitName(s.Split), gap(pooled.BestEstimate), gap(s.Funds[1].BestEstimate.Gap), gap(pooled.PVFP), finePoints(pooled), finePoints(full))
	}
}

func (r *Report) split(s study.CantonSplit) {
	r.section("Split: "+splitName(s.Split), "general, target", "reached", "canton, target", "reached")
	d := s.Division
	for i, general := range d.General.Criteria {
		canton := d.Canton.Criteria[i]
		r.row(1, general.Label, r.criterion(general, general.Target), r.criterion(general, general.Reached), r.criterion(canton, canton.Target), r.criterion(canton, canton.Reached))
	}
	r.note("The allocation key is %.2f%%. The bonds chosen miss their targets by %.2f times the tolerance.", 100*d.Targets.Key, d.Fit.Distance)

	r.section("  Gap to the pool", gapColumns...)
	names := map[scr.RingFencing]string{scr.NotRingFenced: "Not ring-fenced", scr.Immaterial: "Ring-fenced, immaterial", scr.RingFenced: "Ring-fenced, in full"}
	for _, t := range s.Treatments {
		r.row(2, names[t.RingFencing], append(r.gap(t.Gap)[:4], finePoints(t.Gap), ratio(t.Outcome))...)
	}
	if n := len(s.Treatments); n > 0 {
		r.headline("Ratio once ring-fenced: "+splitName(s.Split), ratio(s.Treatments[n-1].Outcome))
	}
	r.row(2, "Diversification lost, in full", cell{}, cell{}, r.amount(s.LostDiversification))
	r.row(2, "Restricted own funds", cell{}, r.amount(s.Restricted))
	if len(s.Treatments) > 0 {
		gap := s.Treatments[0].Gap
		rest := gap.BestEstimate.Add(gap.PVFP).Scale(-1) // a split changes no asset
		r.row(2, "Tax, and capital at the horizon", cell{}, cell{}, cell{}, signed(r.amount(rest)))
		r.note("That line and the gaps in best estimate and PVFP add up to 0. " +
			"The PVFP is after tax, and leaves out what the capitalisation reserve holds at the horizon.")
	}
	var pooled []string
	for _, t := range s.Treatments {
		pooled = append(pooled, ratio(t.Sub(t.Gap)).figure)
	}
	if len(slices.Compact(slices.Clone(pooled))) > 1 {
		r.note("The book's other ring-fenced funds take each treatment too, before the split as after it. "+
			"So the three gaps are from pooled ratios of %s.", strings.Join(pooled, ", "))
	}

	r.section("  Funds", "best estimate", "gap", "notional SCR", "PVFP", "injections")
	for _, f := range s.Funds {
		r.row(2, f.Name, r.amount(f.BestEstimate.After), signed(r.amount(f.BestEstimate.Gap)), r.amount(f.NotionalSCR), r.amount(f.PVFP), r.amount(f.Injections))
	}
	r.note("Injections are the present value of the losses that shareholders make good.")
	r.served(s.Funds)
	r.pointChanges(s.ModelPoints)
}

func (r *Report) criterion(c ringfence.Criterion, value float64) cell {
	e := risk.Estimate{Value: value}
	switch {
	case c.Unit == risk.Rate:
		return figure(e.Scale(100), 2, "%")
	case c.Unit == risk.Years || c.Name == "bond_score":
		return years(e)
	}
	return r.amount(e)
}

func (r *Report) served(funds []study.CantonFund) {
	r.section("  Rate served, by year", "general", "gap, points", "canton", "gap, points")
	chart := lineChart{title: "Rate served after the split, less the pooled one", x: "year", y: "points"}
	for _, f := range funds {
		l := line{name: f.Name}
		for i, rate := range f.Served {
			l.add(float64(i+1), rate.Gap.Scale(100))
		}
		chart.lines = append(chart.lines, l)
	}
	r.chart(chart.chart())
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
		r.row(2, label, cells...)
	}
	for year := range max(len(funds[0].Served), len(funds[1].Served)) {
		row(fmt.Sprint(year+1), year)
	}
	row("Mean", -1)
}

// pointChanges lists the model points, or those whose best estimate moves most.
func (r *Report) pointChanges(all []study.PointChange) {
	listed := all
	if len(all) > mostPoints {
		listed = slices.SortedStableFunc(slices.Values(all), func(a, b study.PointChange) int {
			return cmp.Compare(math.Abs(b.BestEstimate.Gap.Value), math.Abs(a.BestEstimate.Gap.Value))
		})[:mostPoints]
	}
	r.section("  Best estimate by model point", "pooled", "split", "gap")
	for _, point := range listed {
		be := point.BestEstimate
		r.row(1, fmt.Sprintf("  %s (%s)", point.ID, point.Fund), r.amount(be.Before), r.amount(be.After), signed(r.amount(be.Gap)))
	}
	if left := len(all) - len(listed); left > 0 {
		r.note("%d others move less.", left)
	}
}
