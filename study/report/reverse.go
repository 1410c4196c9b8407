package report

import (
	"cmp"
	"fmt"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/standard"
)

// BreakingPoint lays out the answer of a reverse stress test, and the closing at that size.
func BreakingPoint(b *study.BreakingPoint) *Report {
	if absent(b) {
		return refused("BreakingPoint")
	}
	r := newReport(b, b.Basis, fmt.Sprintf("reverse stress test to %.4g%%", 100*b.Level), b.Base.Assets.Value)
	at := b.At
	at.Name = cmp.Or(at.Name, "The shock")
	r.headline("Size that reaches the level", breakingHeadline(b))
	r.section("Closing", outcomeColumns...)
	r.breakingPoint(b)
	r.chart(gapChart(&study.Comparison{Base: study.Variant{Name: "Base", Outcome: b.Base}, Variants: []study.Variant{at}, Cumulative: true}))
	return r.finish()
}

func breakingSize(b *study.BreakingPoint) cell {
	return figure(b.Size, decimalsFor(b.Size.Value, 4-min(len(fmt.Sprintf("%.0f", b.Limit)), 3)), "").unless(!b.Found)
}

// breakingHeadline is [breakingSize], and says how far a search that found nothing went.
func breakingHeadline(b *study.BreakingPoint) cell {
	if !b.Found {
		return cell{figure: fmt.Sprintf("none up to %.4g", b.Limit)}
	}
	return breakingSize(b)
}

// breakingPoint fills a table of closings.
func (r *Report) breakingPoint(b *study.BreakingPoint) {
	r.row(1, "Base", r.outcome(b.Base)...)
	r.row(1, fmt.Sprintf("At a size of %.4g", b.Size.Value), r.outcome(b.At.Outcome)...)
	r.note("%s", b)
}

// BreakingPoints lays out the size that each reverse stress test finds, then the closing at that size.
func BreakingPoints(all *standard.BreakingPoints) *Report {
	if absent(all) {
		return refused("BreakingPoints")
	}
	base := first(all.Tests).Base
	r := newReport(all, all.Basis, "reverse stress tests", base.Assets.Value)
	r.headline("Solvency ratio today", ratio(base))
	r.section("Size that brings the ratio down to the level", "level", "size", "largest tried", "lowest ratio")
	chart := barChart{title: "Effect on the ratio, at the size found or the worst one tried", axis: "points", good: true}
	unreached := false
	for i := range all.Tests {
		b := &all.Tests[i]
		r.headline(b.Name, breakingHeadline(b))
		r.row(1, b.Name, percent(exactly(b.Level)), breakingSize(b), figure(exactly(b.Limit), decimalsFor(b.Limit, 0), ""), ratio(b.At.Outcome))
		chart.gap(b.Name, 100*b.At.Gap.Ratio.Value, ratioGap(b.At.Gap))
		unreached = unreached || !b.Found
	}
	if unreached {
		r.note("None: no size tried, up to the largest, brings the ratio down to the level.")
	}
	r.chart(chart.chart())
	r.section("Closings at the size found, or at the worst one tried", append([]string{"size"}, outcomeColumns...)...)
	r.row(1, "The book", append([]cell{{}}, r.outcome(base)...)...)
	for _, b := range all.Tests {
		b.Found = true // to show the size of the lowest ratio
		r.row(1, b.Name, append([]cell{breakingSize(&b)}, r.outcome(b.At.Outcome)...)...)
	}
	return r.finish()
}
