package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// outcomeColumns are those of a table of closings.
var outcomeColumns = []string{"best estimate", "own funds", "requirement", "PVFP", "ratio"}

// outcome returns the cells of a closing.
func (p *page) outcome(o study.Outcome) []cell {
	return []cell{p.amount(o.BestEstimate), p.amount(o.OwnFunds), p.amount(o.Requirement), p.amount(o.PVFP), percent(o.Ratio)}
}

// gap returns the cells of a difference between closings. That of the ratio is in points.
func (p *page) gap(o study.Outcome) []cell {
	cells := p.outcome(o)
	cells[len(cells)-1] = points(o.Ratio)
	for i := range cells {
		cells[i] = signed(cells[i])
	}
	return cells
}

func points(e risk.Estimate) cell { return figure(e.Scale(100), 1, "") }

func signed(c cell) cell {
	if !strings.HasPrefix(c.figure, "-") && strings.Trim(c.figure, "0.") != "" {
		c.figure = "+" + c.figure
	}
	return c
}

// named adds a row, whose label gets a line of its own if it is too long.
func (p *page) named(label string, cells ...cell) {
	if len([]rune(label))+2 >= labelWidth {
		p.row(1, label)
		label = ""
	}
	p.row(1, label, cells...)
}

// ComparisonText writes the base closing, then the gap of each variant and the ratio that it reaches.
func ComparisonText(w io.Writer, c *study.Comparison) error {
	p := newPage(c.Basis, c.Title, c.Base.Assets.Value)
	p.comparison(c)
	return p.finish(w, c.Basis)
}

func (p *page) comparison(c *study.Comparison) {
	p.section("Closing", outcomeColumns...)
	p.named(c.Base.Name, p.outcome(c.Base.Outcome)...)
	title := "Gap to it"
	if c.Cumulative {
		title = "Step by step"
	}
	p.section(title, append(outcomeColumns[:4:4], "points", "ratio")...)
	for _, v := range c.Variants {
		p.named(v.Name, append(p.gap(v.Gap), percent(v.Ratio))...)
	}
	if n := len(c.Variants); c.Cumulative && n > 0 {
		last := c.Variants[n-1]
		p.named("In all", append(p.gap(last.Sub(c.Base.Outcome)), percent(last.Ratio))...)
	}
}

// RankingText writes the levers by their effect on the ratio, then by their effect on PVFP.
func RankingText(w io.Writer, r *study.Ranking) error {
	p := newPage(r.Basis, r.Title, r.Base.Assets.Value)
	p.comparison(&r.Comparison)
	p.failures(r.Failures)
	p.section("By effect on PVFP", "PVFP", "points")
	for _, i := range r.ByPVFP {
		v := r.Variants[i]
		p.named(v.Name, signed(p.amount(v.Gap.PVFP)), signed(points(v.Gap.Ratio)))
	}
	return p.finish(w, r.Basis)
}

func (p *page) failures(all []study.Failure) {
	for _, f := range all {
		p.line(fmt.Sprintf("  %s: the insurer FAILS in year %d. Later figures suppose that it goes on.", f.Package, f.Year))
	}
}

// BreakingPointText writes the answer of a reverse stress test, and the closing at that size.
func BreakingPointText(w io.Writer, b *study.BreakingPoint) error {
	p := newPage(b.Basis, fmt.Sprintf("reverse stress test to %.4g%%", 100*b.Level), b.Base.Assets.Value)
	p.section("Closing", outcomeColumns...)
	p.named("Base", p.outcome(b.Base)...)
	p.named(fmt.Sprintf("At a size of %.4g", b.Size.Value), p.outcome(b.At.Outcome)...)
	p.line("  " + b.String())
	return p.finish(w, b.Basis)
}

// HistoryText writes the ratio month by month on each curve, and its volatility.
func HistoryText(w io.Writer, h *study.History) error {
	p := newPage(h.Basis, "history of curves", h.Series[0].Outcomes[0].Assets.Value)
	columns := []string{"market"}
	for _, s := range h.Series[1:] {
		columns = append(columns, fmt.Sprint(s.Window, " months"))
	}
	row := func(label string, of func(study.Smoothed) cell) {
		var cells []cell
		for _, s := range h.Series {
			cells = append(cells, of(s))
		}
		p.named(label, cells...)
	}
	p.section("Ratio", columns...)
	for i, month := range h.Months {
		row(month, func(s study.Smoothed) cell { return percent(s.Outcomes[i].Ratio) })
	}
	row("Mean", func(s study.Smoothed) cell { return percent(s.MeanRatio) })
	row("Volatility of monthly changes, points", func(s study.Smoothed) cell { return points(s.Volatility) })
	row("Less the market's", func(s study.Smoothed) cell { return signed(points(s.VolatilityGap)) })
	return p.finish(w, h.Basis)
}
