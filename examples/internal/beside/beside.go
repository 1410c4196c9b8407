// Package beside prints an author's figures beside ours, for the examples that redo a thesis.
package beside

import (
	"bufio"
	"fmt"
	"io"

	"github.com/solvency/solvency/risk"
)

// A Page is a series of tables. Flush writes it out, and returns the first error of writing.
type Page struct {
	*bufio.Writer
	author string
}

// New starts a page on an author's thesis.
func New(w io.Writer, author string) Page { return Page{bufio.NewWriter(w), author} }

// Table starts a table, once the one before is shown.
func (p Page) Table(title string) {
	_ = p.Flush() // the writer keeps its error for the last Flush
	fmt.Fprintf(p, "\n%s\n  %-52s %16s %18s\n", title, "", p.author, "ours")
}

// Row prints the author's figure, which is empty if there is none, and ours.
func (p Page) Row(label, theirs, ours string) {
	fmt.Fprintf(p, "  %-52s %16s %18s\n", label, theirs, ours)
}

// Figure writes an estimate in some unit, with its standard error where that shows.
func Figure(e risk.Estimate, unit float64, decimals int) string {
	return write("%.*f", e, unit, decimals)
}

// Gap is Figure with a sign.
func Gap(e risk.Estimate, unit float64, decimals int) string {
	return write("%+.*f", e, unit, decimals)
}

// Percent writes a decimal in percent.
func Percent(e risk.Estimate, decimals int) string { return write("%.*f%%", e, 0.01, decimals) }

func write(format string, e risk.Estimate, unit float64, decimals int) string {
	text := fmt.Sprintf(format, decimals, e.Value/unit)
	if stdErr := fmt.Sprintf("%.*f", decimals, e.StdErr/unit); stdErr != fmt.Sprintf("%.*f", decimals, 0.0) {
		text += " ± " + stdErr
	}
	return text
}

// Quotient returns a/b, with the standard error of that quotient.
func Quotient(a, b risk.Estimate) risk.Estimate {
	return risk.Jackknife(max(a.Batches(), b.Batches()), func(k int) float64 { return a.Sample(k) / b.Sample(k) })
}
