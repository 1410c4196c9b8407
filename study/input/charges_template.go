package input

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// The rows of the template S.25.01 (Implementing Regulation (EU) 2023/894), by what becomes of them.
var (
	templateItems = map[string]string{
		"r0010": "market", "r0020": "default", "r0030": "life", "r0040": "health", "r0050": "nonlife",
		"r0070": "intangible", "r0130": "operational", "r0140": "adj_tp", "r0150": "adj_dt", "r0210": "add_on",
	}
	templateTotals = []string{"r0060", "r0100", "r0200", "r0220"}

	// templateTerms enter the SCR, and have no item: ring-fencing, pension business, Art. 304.
	templateTerms = []string{"r0120", "r0160", "r0440"}
	templateMemos = regexp.MustCompile(`^r0(4[0-35]|59|6[0-9])0$`)
)

// benefitsCode is the future discretionary benefits, which cap an adjustment that R0140 does not give.
const benefitsCode = "r0460"

// A templateReader reads the charges whose items are codes of S.25.01.
type templateReader struct {
	totals, benefits []templateRow
	memos            []string
}

type templateRow struct {
	line int
	risk.Charge
}

// take gives a charge the item of its code, or keeps it and reports so if it is no charge.
func (r *templateReader) take(l *loader, line int, c *risk.Charge) bool {
	switch item, ok := templateItems[c.Item]; {
	case ok:
		c.Item = item
		return false
	case c.Item == benefitsCode:
		r.benefits = append(r.benefits, templateRow{line, *c})
	case slices.Contains(templateTotals, c.Item) && c.Fund == "":
		r.totals = append(r.totals, templateRow{line, *c})
	case slices.Contains(templateTerms, c.Item):
		if c.Gross != 0 {
			l.fail(chargesName, line, "gross", "got %v, want 0: no item stands for %s; give the charges of "+
				"each ring-fenced fund, with the column fund", c.Gross, strings.ToUpper(c.Item))
		}
	case templateMemos.MatchString(c.Item) || slices.Contains(templateTotals, c.Item):
		if c.Gross != 0 {
			r.memos = append(r.memos, strings.ToUpper(c.Item))
		}
	default:
		return false
	}
	return true
}

// finish enters the discretionary benefits if they are needed, and checks the totals.
func (r *templateReader) finish(f *ChargesFile) {
	l := f.loader
	adjusted := slices.ContainsFunc(f.Charges, func(c risk.Charge) bool { return c.Item == "adj_tp" })
	for _, row := range r.benefits {
		if adjusted {
			r.memos = append(r.memos, strings.ToUpper(row.Item))
			continue
		}
		row.Item = "fdb"
		f.Charges = append(f.Charges, row.Charge)
		l.note(chargesName, shared, row.line)
	}
	if len(r.memos) > 0 {
		l.warn("%s: %s of S.25.01 are for information, and change no figure", l.fileName(chargesName), strings.Join(r.memos, ", "))
	}
	if len(r.totals) == 0 {
		return
	}
	q, err := scr.Current().Aggregate(scr.Figures{Charges: f.Charges})
	if err != nil {
		return // the caller's own aggregation places it
	}
	diversification := q.BSCR
	for _, c := range f.Charges {
		if slices.Contains([]string{"market", "default", "life", "health", "nonlife", "intangible"}, c.Item) {
			diversification -= c.Gross
		}
	}
	computed := []float64{diversification, q.BSCR, q.Total - q.AddOn, q.Total}
	const rounding = 0.002 // of the basic SCR: model-chosen, for figures published to four digits
	for _, row := range r.totals {
		if want := computed[slices.Index(templateTotals, row.Item)]; math.Abs(row.Gross-want) > rounding*q.BSCR {
			l.warn("%v", &Error{File: l.fileName(chargesName), Row: row.line, Field: "gross",
				Problem: fmt.Sprintf("%s is %v, but the other rows give %.7g", strings.ToUpper(row.Item), row.Gross, want)})
		}
	}
}
