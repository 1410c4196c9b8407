package report

import (
	"cmp"
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/change"
)

// stepLabels name the steps of an analysis of change for a reader.
var stepLabels = map[string]string{
	"model":        "Model and management rules",
	"roll":         "Roll: the year as expected",
	"experience":   "Experience of the policies",
	"new_business": "New business",
	"assumptions":  "Assumptions and terms",
	"economy":      "Economy and prices",
	"assets":       "Assets: trades, income, dividends",
	"capital":      "Capital and other liabilities",
	"unexplained":  "Unexplained",
}

func stepLabel(v study.Variant) string { return cmp.Or(stepLabels[v.Name], v.Name) }

// Change lays out an analysis of change: the gap of each step, waterfalls of own funds, of the
// capital requirement and of the ratio, the split of the roll, and the assumptions that differ.
func Change(a *change.Analysis) *Report {
	if absent(a) {
		return refused("Change")
	}
	r := newReport(a, bothBooks(a), "analysis of change", a.Base.Assets.Value)
	if a.Book != "" && a.Book != a.New.Book {
		r.heading = slices.Insert(r.heading, 1, "Old book: "+a.Book)
	}
	from, to := a.Base, a.Base
	if n := len(a.Variants); n > 0 {
		to = a.Variants[n-1]
	}
	from.Name, to.Name = closingName("Old", a.Date), closingName("New", a.New.Date)
	whole := to.Sub(from.Outcome)
	r.headline("Ratio, old book", ratio(from.Outcome))
	r.headline("Ratio, new book", ratio(to.Outcome))
	r.headline("Change in own funds", signed(r.amount(whole.OwnFunds)))
	r.headline("Change in the requirement", signed(r.amount(whole.Requirement)))

	r.section("Step by step", "best estimate", "own funds", "requirement", "ratio")
	level := func(v study.Variant) {
		r.row(1, v.Name, r.amount(v.BestEstimate), r.amount(v.OwnFunds), r.amount(v.Requirement), ratio(v.Outcome))
	}
	gap := func(depth int, label string, o study.Outcome) {
		r.row(depth, label, signed(r.amount(o.BestEstimate)), signed(r.amount(o.OwnFunds)), signed(r.amount(o.Requirement)),
			ratioGap(o))
	}
	level(from)
	for _, v := range a.Variants {
		gap(2, stepLabel(v), v.Gap)
	}
	level(to)
	gap(1, "Change in all", whole)
	r.note("Each step builds on those above it, so the order of the steps changes the attribution, though not the total.")
	r.note("Changes in the ratio are in points.")
	if !a.Rolled && a.Date != a.New.Date {
		r.note("The books are less than a year apart, so there is no roll: the time passed shows in experience and in assets.")
	}
	r.waterfalls(from, a.Variants, to)

	if a.Rolled {
		split := a.RollSplit
		r.section("The roll of the best estimate", "gap")
		r.row(1, "Unwinding of the discount", signed(r.amount(split.Unwinding)))
		r.row(1, "Expected flows of the year", signed(r.amount(split.ExpectedFlows)))
		r.row(1, "Remainder: time value, spreads earned", signed(r.amount(split.Remainder)))
		r.row(1, "In all", signed(r.amount(split.Unwinding.Add(split.ExpectedFlows).Add(split.Remainder))))
	}
	r.closingsReached(from, a.Variants)
	r.changedAssumptions(a.Assumptions, a.New.Assumptions)
	return r
}

func closingName(book, date string) string {
	if date == "" {
		return book + " book"
	}
	return book + " book, " + date
}

// bothBooks returns the basis of the old closing, under the name of the new book, with the dates, files and defaults of both.
func bothBooks(a *change.Analysis) study.Basis {
	b := a.Basis
	b.Book, b.Classes, b.Sources = a.New.Book, 0, nil
	if a.Date != a.New.Date {
		b.Date += " to " + a.New.Date
	}
	for _, s := range a.Sources {
		b.Sources = append(b.Sources, study.Source{Name: s.Name + ", old book", SHA256: s.SHA256})
	}
	for _, s := range a.New.Sources {
		b.Sources = append(b.Sources, study.Source{Name: s.Name + ", new book", SHA256: s.SHA256})
	}
	b.Defaults = nil
	for _, d := range a.Defaults {
		if !slices.Contains(a.New.Defaults, d) {
			d = "old book: " + d
		}
		b.Defaults = append(b.Defaults, d)
	}
	for _, d := range a.New.Defaults {
		if !slices.Contains(a.Defaults, d) {
			b.Defaults = append(b.Defaults, "new book: "+d)
		}
	}
	return b
}

func (r *Report) waterfalls(from study.Variant, steps []study.Variant, to study.Variant) {
	draw := func(c barChart, factor float64, of func(study.Outcome) risk.Estimate, level, gap func(study.Outcome) cell) {
		c.zoom = true
		c.total(from.Name, factor*of(from.Outcome).Value, level(from.Outcome))
		for _, v := range steps {
			c.step(stepLabel(v), factor*of(v.Gap).Value, gap(v.Gap))
		}
		c.total(to.Name, factor*of(to.Outcome).Value, level(to.Outcome))
		r.chart(c.chart())
	}
	amounts := func(c barChart, of func(study.Outcome) risk.Estimate) {
		level := func(o study.Outcome) cell { return r.amount(of(o)) }
		draw(c, 1/r.scale, of, level, func(o study.Outcome) cell { return signed(level(o)) })
	}
	amounts(barChart{title: "Own funds, step by step", axis: r.unit(), good: true},
		func(o study.Outcome) risk.Estimate { return o.OwnFunds })
	amounts(barChart{title: "Capital requirement, step by step", axis: r.unit()},
		func(o study.Outcome) risk.Estimate { return o.Requirement })
	draw(barChart{title: "Solvency ratio, step by step", axis: "%", good: true}, 100,
		func(o study.Outcome) risk.Estimate { return o.Ratio }, ratio, ratioGap)
}

// closingsReached adds the long table of the closing after each step.
func (r *Report) closingsReached(from study.Variant, steps []study.Variant) {
	r.section("The closing after each step", "assets", "best estimate", "risk margin", "own funds", "requirement",
		"PVFP", "TVFOG", "ratio").sheet = "Closings"
	for _, v := range append([]study.Variant{from}, steps...) {
		r.row(1, stepLabel(v), r.amount(v.Assets), r.amount(v.BestEstimate), r.amount(v.RiskMargin), r.amount(v.OwnFunds),
			r.amount(v.Requirement), r.amount(v.PVFP), r.amount(v.TVFOG), ratio(v.Outcome))
	}
}

// changedAssumptions lists those of the new book that the old one lacks, and the other way round.
func (r *Report) changedAssumptions(from, to []study.Assumption) {
	r.section("Main assumptions that differ")
	valueIn := func(list []study.Assumption, of study.Assumption) string {
		i := slices.IndexFunc(list, func(a study.Assumption) bool { return a.Fund == of.Fund && a.Name == of.Name })
		if i < 0 {
			return ""
		}
		return list[i].Value
	}
	differs := func(a study.Assumption, before, after string) {
		if a.Fund != "" {
			a.Name += " (" + a.Fund + ")"
		}
		r.note("%s, old: %s", a.Name, cmp.Or(before, "none"))
		r.note("%s, new: %s", a.Name, cmp.Or(after, "none"))
	}
	for _, a := range to {
		if before := valueIn(from, a); before != a.Value {
			differs(a, before, a.Value)
		}
	}
	for _, a := range from {
		if valueIn(to, a) == "" {
			differs(a, a.Value, "")
		}
	}
	if len(r.last().rows) == 0 {
		r.note("None. The list of assumptions below holds for both books. It leaves out tables and the terms of contracts.")
	} else {
		r.note("The list of assumptions below is that of the old book. It leaves out tables and the terms of contracts.")
	}
}
