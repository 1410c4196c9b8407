package report

import (
	"fmt"

	"github.com/solvency/solvency/study"
)

// Transfers lays out, for each case, the closings before and after transferability and their gap.
func Transfers(t *study.Transfers) *Report {
	if absent(t) {
		return refused("Transfers")
	}
	var assets float64
	for _, c := range t.Cases {
		assets = max(assets, c.Before.Assets.Value)
	}
	r := newReport(t, t.Basis, "transferability", assets)
	r.section("Lapse laws")
	for _, s := range t.Laws {
		before, after := line{name: "before"}, line{name: "after"}
		for i, gap := range s.Gaps {
			before.add(100*gap, exactly(100*s.Before[i]))
			after.add(100*gap, exactly(100*s.After[i]))
		}
		r.chart(lineChart{title: fmt.Sprintf("Dynamic surrenders at age %g, after %g years, 10-year rate %.2g%%", s.Age, s.Seniority, 100*s.Rate10),
			x: "rate served less rate expected, points", y: "% a year", lines: []line{before, after}}.chart())
	}
	r.section("Dynamic surrenders, a year", "rate served less expected", "before", "after").sheet = "Lapse laws"
	for _, s := range t.Laws {
		for i, gap := range s.Gaps {
			r.row(1, fmt.Sprintf("age %g, after %g years", s.Age, s.Seniority), percentTo(2, exactly(gap)), percentTo(2, exactly(s.Before[i])), percentTo(2, exactly(s.After[i])))
		}
	}
	columns := []string{"best estimate", "risk margin", "own funds", "requirement", "TVFOG", "PVFP/BE", "ratio"}
	cells := func(o study.Outcome, unit string, ratio cell) []cell {
		return []cell{r.amount(o.BestEstimate), r.amount(o.RiskMargin), r.amount(o.OwnFunds), r.amount(o.Requirement), r.amount(o.TVFOG),
			figure(o.Return.Scale(100), 2, unit), ratio}
	}
	r.section("Before", columns...)
	for _, c := range t.Cases {
		r.row(1, c.Name, cells(c.Before, "%", ratio(c.Before))...)
	}
	r.section("After", columns...)
	for _, c := range t.Cases {
		r.row(1, c.Name, cells(c.After, "%", ratio(c.After))...)
	}
	r.section("After less before, ratios in points", columns...)
	chart := barChart{title: "Effect of transferability on the solvency ratio", axis: "points", good: true}
	for _, c := range t.Cases {
		chart.gap(c.Name, 100*c.Gap.Ratio.Value, ratioGap(c.Gap))
		gaps := cells(c.Gap, "", ratioGap(c.Gap))
		for i := range gaps {
			gaps[i] = signed(gaps[i])
		}
		r.row(1, c.Name, gaps...)
	}
	r.chart(chart.chart())
	if len(t.Cases) > 0 {
		r.section("Requirement of the book, by module", "gross before", "gross after", "net before", "net after", "net change")
		for _, m := range t.Cases[0].Modules {
			r.row(1+m.Depth, m.Label, r.amount(m.Gross.Before), r.amount(m.Gross.After),
				r.amount(m.Net.Before), r.amount(m.Net.After), signed(r.amount(m.Net.Gap)))
		}
	}
	if p := t.TippingPoint; p != nil {
		r.headline("Surrender multiplier that gives a ratio of 100%", breakingSize(p))
		r.section("Tipping point, once contracts are transferable", outcomeColumns...)
		r.breakingPoint(p)
	}
	return r.finish()
}
