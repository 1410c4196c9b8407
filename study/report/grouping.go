package report

import "github.com/solvency/solvency/study"

// Grouped lays out the error of a grouping of policies into model points.
func Grouped(g *study.Grouped) *Report {
	if absent(g) {
		return refused("Grouped")
	}
	r := newReport(g, g.Basis, "grouping", g.Assets.Value)
	r.headline("Model points", count(g.ModelPoints))
	r.headline("Error in the best estimate", percentTo(4, g.Error))
	r.section("Grouping", "policies", "model points", "gap")
	r.row(1, "Rows", count(g.Policies), count(g.ModelPoints))
	chart := barChart{title: "Model points less policies", axis: r.unit()}
	for i, c := range []study.Change{g.BestEstimate, g.Guaranteed, g.PVFP} {
		label := [...]string{"Best estimate", "Guaranteed benefits", "Present value of future profits"}[i]
		r.row(1, label, r.amount(c.Before), r.amount(c.After), signed(r.amount(c.Gap)))
		chart.gap(label, c.Gap.Value/r.scale, signed(r.amount(c.Gap)))
	}
	r.row(1, "Error in the best estimate", cell{}, cell{}, signed(percentTo(4, g.Error)))
	r.chart(chart.chart())
	return r.finish()
}
