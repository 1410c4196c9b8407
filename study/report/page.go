package report

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Widths, in characters.
const (
	labelWidth  = 46
	figureWidth = 15
	errorWidth  = 8
	pageWidth   = labelWidth + 2*(figureWidth+errorWidth)
)

// A page is a text report being laid out. All its amounts share one scale.
type page struct {
	text     strings.Builder
	scale    float64
	decimals int
	exact    bool // amounts come with many decimals and no commas, to be reconciled
}

// newPage starts a report whose scale suits the given total of assets.
func newPage(b study.Basis, what string, assets float64) *page {
	p := &page{scale: 1, decimals: 2}
	unit := "the book's unit"
	switch size := math.Abs(assets); {
	case size >= 1e8:
		p.scale, unit = 1e6, "millions"
	case size >= 1e6:
		p.scale, unit = 1e3, "thousands"
	case size < 100:
		p.decimals = 4
	}
	if math.Abs(assets)/p.scale >= 5000 {
		p.decimals = 1
	}
	if b.Book != "" {
		p.line(b.Book)
	}
	if b.Scenarios == 0 {
		p.line(fmt.Sprintf("%s: %s, certainty equivalent (no time value of options)", b.Rules, what))
		p.line("Amounts in " + unit)
	} else {
		p.line(fmt.Sprintf("%s: %s on %s scenarios (%s)", b.Rules, what, grouped(float64(b.Scenarios), 0), origin(b)))
		p.line("Amounts in " + unit + "; ± is one standard error")
	}
	return p
}

// line adds a line, in which a user's text cannot steer the terminal.
func (p *page) line(text string) {
	p.text.WriteString(strings.TrimRight(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text), " ") + "\n")
}

func (p *page) section(title string, columns ...string) {
	p.line("")
	cells := make([]cell, len(columns))
	for i, c := range columns {
		cells[i].figure = c
	}
	p.row(0, strings.ToUpper(title), cells...)
}

// A cell is a figure and its standard error, as text.
type cell struct{ figure, err string }

func (p *page) row(depth int, label string, cells ...cell) {
	text := fmt.Sprintf("%-*s", labelWidth, strings.Repeat("  ", depth)+label)
	for _, c := range cells {
		if c.err != "" {
			c.err = " ± " + c.err
		}
		text += fmt.Sprintf("%*s%-*s", figureWidth, c.figure, errorWidth, c.err)
	}
	p.line(text)
}

func figure(e risk.Estimate, decimals int, unit string) cell {
	c := cell{figure: grouped(e.Value, decimals) + unit}
	if e.StdErr > 0 {
		c.err = grouped(e.StdErr, decimals)
	}
	return c
}

func (p *page) amount(e risk.Estimate) cell {
	if p.exact {
		return cell{figure: strings.ReplaceAll(grouped(e.Value/p.scale, 7), ",", "")}
	}
	return figure(e.Scale(1/p.scale), p.decimals, "")
}

func percent(e risk.Estimate) cell { return figure(e.Scale(100), 1, "%") }
func years(e risk.Estimate) cell   { return figure(e, 2, "") }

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

// finish lists the calibrations, then the defaults used, several to a line, and writes the page.
func (p *page) finish(w io.Writer, b study.Basis) error {
	p.adjustment(b.Adjustment)
	p.calibration(b.Fits)
	if len(b.Defaults) > 0 {
		p.section("Defaults used")
		line := "  " + b.Defaults[0]
		for _, d := range b.Defaults[1:] {
			if utf8.RuneCountInString(line+d)+2 > pageWidth {
				p.line(line)
				line = "  " + d
			} else {
				line += "; " + d
			}
		}
		p.line(line)
	}
	_, err := io.WriteString(w, p.text.String())
	return err
}
