package report

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A cell is a figure and its standard error, as text and as the numbers of a workbook.
// The zero value is blank.
type cell struct {
	figure, err string

	number risk.Estimate
	format string // of a spreadsheet; empty if the cell is only text

	// formula, if set, gives the figure in a workbook. at returns the name of a cell of the same table, such as C7.
	formula func(at func(row, column int) string) string
}

// figure shows e with so many decimals. With the unit "%", e is already in percent.
func figure(e risk.Estimate, decimals int, unit string) cell {
	c := cell{figure: grouped(e.Value, decimals) + unit, number: e, format: numberFormat(decimals) + unit}
	if e.StdErr > 0 {
		c.err = grouped(e.StdErr, decimals)
	}
	if unit == "%" {
		c.number = risk.Estimate{Value: e.Value / 100, StdErr: e.StdErr / 100}
	}
	return c
}

func numberFormat(decimals int) string {
	return strings.TrimSuffix("#,##0."+strings.Repeat("0", decimals), ".")
}

func (r *Report) amount(e risk.Estimate) cell {
	c := figure(risk.Estimate{Value: e.Value / r.scale, StdErr: e.StdErr / r.scale}, r.decimals, "")
	if c.number = e; r.scale > 1 {
		c.format = numberFormat(0)
	}
	return c
}

func exactly(x float64) risk.Estimate { return risk.Estimate{Value: x} }

func percentTo(decimals int, e risk.Estimate) cell {
	c := figure(e.Scale(100), decimals, "%")
	c.number = e
	return c
}

// none stands for a ratio that does not exist, since there is no requirement: 0% would read as ruin.
var none = cell{figure: "none"}

func (c cell) isNone() bool { return c.figure == none.figure }

// unless returns the cell, or none if its ratio is missing.
func (c cell) unless(missing bool) cell {
	if missing {
		return none
	}
	return c
}

// cover shows a ratio of own funds to the requirement of the report's closing.
func (r *Report) cover(ratio risk.Estimate) cell { return percent(ratio).unless(r.noRatio) }

// noRatio also knows the outcome of a stored result, which may have no such mark.
func noRatio(o study.Outcome) bool {
	return o.NoRatio || o.Ratio.Value == 0 && o.Requirement.Value == 0
}

func ratio(o study.Outcome) cell { return percent(o.Ratio).unless(noRatio(o)) }

// ratioGap shows the gap between two ratios, in points.
func ratioGap(gap study.Outcome) cell { return signed(points(gap.Ratio)).unless(gap.NoRatio) }

// node shows the figure of a node of an explain tree.
func (r *Report) node(n risk.Node) cell {
	return r.inUnit(n.Estimate, n.Unit).unless(r.noRatio && n.Name == "ratio")
}

func percent(e risk.Estimate) cell { return percentTo(1, e) }
func points(e risk.Estimate) cell  { return figure(e.Scale(100), 1, "") }
func years(e risk.Estimate) cell   { return figure(e, 2, "") }
func count(n int) cell             { return figure(exactly(float64(n)), 0, "") }

// inUnit shows a figure of an explain tree or a template.
func (r *Report) inUnit(e risk.Estimate, unit risk.Unit) cell {
	switch unit {
	case risk.Rate:
		return percentTo(2, e)
	case risk.Years:
		return years(e)
	case risk.Code:
		return figure(e, 0, "")
	}
	return r.amount(e)
}

func signed(c cell) cell {
	if !c.isNone() && strings.TrimLeft(c.figure, "+-") == c.figure && strings.Trim(c.figure, "0.%") != "" {
		c.figure = "+" + c.figure
	}
	return c
}

// grouped writes a number with commas between thousands, and never as -0.
func grouped(x float64, decimals int) string {
	text := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if x < 0 && strings.Trim(text, "0.") != "" {
		return "-" + text
	}
	return text
}

// printable returns text that can steer no terminal, and that XML can hold.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
}
