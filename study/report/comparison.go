package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/solvency/solvency/study"
)

// outcomeColumns are those of a table of closings.
var outcomeColumns = []string{"best estimate", "own funds", "requirement", "PVFP", "ratio"}

// gapColumns are those of a table of gaps, each followed by the ratio that it leads to.
var gapColumns = append(outcomeColumns[:4:4], "ratio, points", "ratio reached")

// outcome returns the cells of a closing.
func (r *Report) outcome(o study.Outcome) []cell {
	return []cell{r.amount(o.BestEstimate), r.amount(o.OwnFunds), r.amount(o.Requirement), r.amount(o.PVFP), ratio(o)}
}

// gap returns the cells of a difference between closings. That of the ratio is in points.
func (r *Report) gap(o study.Outcome) []cell {
	cells := r.outcome(o)
	for i := range cells {
		cells[i] = signed(cells[i])
	}
	cells[len(cells)-1] = ratioGap(o)
	return cells
}

// Comparison lays out the base closing, then the gap of each variant and the ratio that it reaches.
func Comparison(c *study.Comparison) *Report {
	if absent(c) {
		return refused("Comparison")
	}
	r := newReport(c, c.Basis, c.Title, c.Base.Assets.Value)
	r.comparison(c)
	if rated := slices.DeleteFunc(slices.Clone(c.Variants), func(v study.Variant) bool { return v.NoRatio }); !c.Cumulative && len(rated) > 1 {
		lowest := slices.MinFunc(rated, func(a, b study.Variant) int { return cmp.Compare(a.Ratio.Value, b.Ratio.Value) })
		r.headline("Lowest ratio: "+lowest.Name, ratio(lowest.Outcome))
	}
	return r.finish()
}

func (r *Report) comparison(c *study.Comparison) {
	r.headline("Ratio: "+c.Base.Name, ratio(c.Base.Outcome))
	if n := len(c.Variants); c.Cumulative && n > 0 {
		r.headline("Ratio after every step", ratio(c.Variants[n-1].Outcome))
	}
	r.section("Starting point", outcomeColumns...)
	r.row(1, c.Base.Name, r.outcome(c.Base.Outcome)...)
	title := "Gaps to the starting point"
	if c.Cumulative {
		title = "Step by step"
	}
	r.section(title, gapColumns...)
	for _, v := range c.Variants {
		r.row(1, v.Name, append(r.gap(v.Gap), ratio(v.Outcome))...)
	}
	if n := len(c.Variants); c.Cumulative && n > 0 {
		last := c.Variants[n-1]
		r.total("In all", append(r.gap(last.Sub(c.Base.Outcome)), ratio(last.Outcome))...)
	}
	r.explainGaps(c.Variants)
	r.chart(gapChart(c))
}

// History lays out the ratio month by month on each curve, and its volatility.
func History(h *study.History) *Report {
	if absent(h) {
		return refused("History")
	}
	r := newReport(h, h.Basis, "history of curves", first(first(h.Series).Outcomes).Assets.Value)
	columns := []string{"market curve"}
	for _, s := range h.Series[min(1, len(h.Series)):] {
		columns = append(columns, fmt.Sprint(s.Window, "-month mean"))
	}
	row := func(label string, of func(study.Smoothed) cell) {
		var cells []cell
		for _, s := range h.Series {
			cells = append(cells, of(s))
		}
		r.row(1, label, cells...)
	}
	r.section("Solvency ratio on each month's curve", columns...)
	chart := lineChart{title: "Solvency ratio, month by month", y: "%", names: h.Months}
	for k, s := range h.Series {
		l := line{name: columns[k]}
		for i, o := range s.Outcomes {
			l.addRatio(float64(i), o)
		}
		chart.lines = append(chart.lines, l)
	}
	r.chart(chart.chart())
	for i, month := range h.Months {
		row(month, func(s study.Smoothed) cell { return ratio(s.Outcomes[i]) })
	}
	incomplete := func(s study.Smoothed) bool { return slices.ContainsFunc(s.Outcomes, noRatio) }
	for k, s := range h.Series {
		r.headline("Monthly volatility of the ratio on the "+columns[k]+", in points", points(s.Volatility).unless(incomplete(s)))
	}
	row("Mean", func(s study.Smoothed) cell { return percent(s.MeanRatio).unless(incomplete(s)) })
	row("Volatility of monthly changes, points", func(s study.Smoothed) cell { return points(s.Volatility).unless(incomplete(s)) })
	row("Volatility less that on the market curve", func(s study.Smoothed) cell {
		return signed(points(s.VolatilityGap)).unless(incomplete(s) || incomplete(h.Series[0]))
	})
	if len(h.Series) > 1 {
		r.note("A mean of past curves is not the market's curve, so the ratios on it are no regulatory figures.")
	}
	if len(h.Extrapolation) > 0 {
		r.section("Smith-Wilson less the extrapolation of 2027", "largest gap, points", "at, years", "mean gap, 30 to 50 years", "mean rate there")
		for _, g := range h.Extrapolation {
			inPoints := func(gap float64) cell { return signed(figure(exactly(100*gap), 3, "")) }
			month := g.Month
			if g.Unweighted {
				month += ", with no long quote"
			}
			r.row(1, month, inPoints(g.Peak), figure(exactly(float64(g.PeakAt)), 0, ""), inPoints(g.LongGap), percentTo(2, exactly(g.LongRate)))
		}
	}
	return r.finish()
}

// gapChart draws the variants' effects on the ratio: as a bridge, if each builds on the one before.
func gapChart(c *study.Comparison) Chart {
	chart := barChart{title: "Effect on the solvency ratio", axis: "points", good: true}
	if !c.Cumulative {
		for _, v := range c.Variants {
			chart.gap(v.Name, 100*v.Gap.Ratio.Value, ratioGap(v.Gap))
		}
		return chart.chart()
	}
	chart.title, chart.axis, chart.zoom = "Solvency ratio, step by step", "%", true
	end := c.Base.Outcome
	chart.total(c.Base.Name, 100*end.Ratio.Value, ratio(end))
	for _, v := range c.Variants {
		chart.step(v.Name, 100*v.Gap.Ratio.Value, ratioGap(v.Gap))
		end = v.Outcome
	}
	chart.total("In the end", 100*end.Ratio.Value, ratio(end))
	return chart.chart()
}

// Regimes lays out the closing under each regime, then each module's net charge and its gap to the first regime.
func Regimes(c *study.RegimeComparison) *Report {
	if absent(c) {
		return refused("Regimes")
	}
	r := newReport(c, c.Basis, c.Title, c.Base.Assets.Value)
	r.comparison(&c.Comparison)
	for i, v := range c.Variants {
		r.headline("Ratio: "+v.Name, ratio(v.Outcome))
		r.section(v.Name+", net charges", "at the start", "in this regime", "gap")
		chart := barChart{title: "Net charges, less those of " + c.Base.Name, axis: r.unit()}
		for _, m := range c.Modules {
			if first, own := m.Charges[0], m.Charges[i+1]; first.Gross.Value != 0 || own.Gross.Value != 0 {
				r.row(1, m.Label, r.amount(first.Net), r.amount(own.Net), signed(r.amount(own.NetGap)))
				chart.gap(m.Label, own.NetGap.Value/r.scale, signed(r.amount(own.NetGap)))
			}
		}
		r.chart(chart.chart())
	}
	return r.finish()
}
