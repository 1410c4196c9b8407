package report

import (
	"fmt"
	"slices"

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
	if len(t.Cases) > 0 {
		r.headline("Ratio before transferability", ratio(t.Cases[0].Before))
		r.headline("Ratio after it", ratio(t.Cases[0].After))
	}
	columns := []string{"best estimate", "risk margin", "own funds", "requirement", "TVFOG", "PVFP/BE", "ratio"}
	cells := func(o study.Outcome, unit string, ratio cell) []cell {
		return []cell{r.amount(o.BestEstimate), r.amount(o.RiskMargin), r.amount(o.OwnFunds), r.amount(o.Requirement), r.amount(o.TVFOG),
			figure(o.Return.Scale(100), 2, unit), ratio}
	}
	r.section("Before transferability", columns...)
	for _, c := range t.Cases {
		r.row(1, c.Name, cells(c.Before, "%", ratio(c.Before))...)
	}
	r.section("After transferability", columns...)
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
		r.modulesBeforeAndAfter(1, t.Cases[0].ModulesBefore, t.Cases[0].ModulesAfter)
	}
	if p := t.TippingPoint; p != nil {
		r.headline("Surrender multiplier that gives a ratio of 100%", breakingHeadline(p))
		r.section("Tipping point, once contracts are transferable", outcomeColumns...)
		r.breakingPoint(p)
	}
	r.lapseLaws(t.Laws)
	return r.finish()
}

// modulesBeforeAndAfter adds a row for each term of a requirement that is not 0. One that a closing lacks counts 0 there.
func (r *Report) modulesBeforeAndAfter(depth int, before, after []study.Module) {
	find := func(modules []study.Module, name string) (m study.Module) {
		if i := slices.IndexFunc(modules, func(m study.Module) bool { return m.Name == name }); i >= 0 {
			m = modules[i]
		}
		return m
	}
	for i, m := range slices.Concat(before, after) {
		was, is := find(before, m.Name), find(after, m.Name)
		if i < len(before) || was.Name == "" {
			cells := []cell{r.amount(was.Gross), r.amount(is.Gross), r.amount(was.Net), r.amount(is.Net)}
			if slices.ContainsFunc(cells, func(c cell) bool { return c.number.Value != 0 }) {
				r.row(depth, m.Label, append(cells, signed(r.amount(is.Net.Sub(was.Net))))...)
			}
			r.modulesBeforeAndAfter(depth+1, was.Parts, is.Parts)
		}
	}
}

func (r *Report) lapseLaws(laws []study.LawSection) {
	r.section("Lapse laws")
	for _, s := range laws {
		before, after := line{name: "before"}, line{name: "after"}
		for i, gap := range s.Gaps {
			before.add(100*gap, exactly(100*s.Before[i]))
			after.add(100*gap, exactly(100*s.After[i]))
		}
		r.chart(lineChart{title: fmt.Sprintf("Dynamic surrenders at age %g, after %g years, 10-year rate %.2g%%", s.Age, s.Seniority, 100*s.Rate10),
			x: "rate served less rate expected, points", y: "% a year", lines: []line{before, after}}.chart())
	}
	r.section("Dynamic surrenders, a year", "rate served less expected", "before", "after").sheet = "Lapse laws"
	for _, s := range laws {
		for i, gap := range s.Gaps {
			r.row(1, fmt.Sprintf("age %g, after %g years", s.Age, s.Seniority), percentTo(2, exactly(gap)), percentTo(2, exactly(s.Before[i])), percentTo(2, exactly(s.After[i])))
		}
	}
}
