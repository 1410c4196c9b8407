package report

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/solvency/solvency/internal/atomicfile"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A Report is one result, laid out. It shares that result's slices, and is safe for concurrent use.
// That of a nil or zero result is an error to write, and prints as that error.
type Report struct {
	heading   []string // what was run, the first line being the title
	basis     study.Basis
	headlines []headline
	sections  []*section
	encode    func(*json.Encoder) error // nil if there is no result
	maker     string                    // the function that was given no result
	noRatio   bool                      // its closing has no requirement

	// Text and HTML show amounts over scale, with so many decimals.
	scale     float64
	decimals  int
	scaleName string // that scale, in words
}

// A headline is one of the few figures that a page opens with.
type headline struct {
	label string
	cell
}

// A section is a table, with its notes, charts or tree.
type section struct {
	title   string
	minor   bool // it belongs to the section before
	columns []string
	rows    []row
	charts  []Chart
	tree    *risk.Node

	// sheet, if set, marks a long table: it has a sheet of that name, is folded in HTML, and is not in the text.
	sheet   string
	filed   bool // it is a template, which states its entity, date and unit
	folded  bool // a page folds it, though it is no long table
	offPage bool // it is too long for a page

	caption []string // sentences that a page puts before its table

	// A table with a row for each policy makes its length rows only when they are written.
	length int
	rowAt  func(int) row
}

// all yields the rows of a section.
func (s *section) all(yield func(int, row) bool) {
	for i := range s.length + len(s.rows) {
		if i < s.length && !yield(i, s.rowAt(i)) || i >= s.length && !yield(i, s.rows[i-s.length]) {
			return
		}
	}
}

// A row is a label and its cells or, with note set, a sentence.
type row struct {
	depth int
	label string
	cells []cell
	note  bool
	year  bool // the label is a whole number, which a workbook keeps as one
	total bool // it is stressed
}

// absent reports whether a result is nil or holds nothing, as one that came with an error does.
func absent[T any](result *T) bool { return result == nil || reflect.ValueOf(result).Elem().IsZero() }

// refused returns the report of a function that was given no result. Writing it is an error.
func refused(function string) *Report { return &Report{maker: function} }

// check returns why the report cannot be written, if it cannot.
func (r *Report) check() error {
	switch {
	case r != nil && r.encode != nil:
		return nil
	case r != nil && r.maker != "":
		return fmt.Errorf("report: no result to write: %s was given a nil or empty one: check the error that came with it", r.maker)
	}
	return errors.New("report: no result to write: get the Report from a function such as Closing")
}

// newReport starts the report of a result, on a scale that suits the given total of assets.
func newReport[T any](result T, b study.Basis, what string, assets float64) *Report {
	r := &Report{basis: b, scale: 1, decimals: 2, encode: func(e *json.Encoder) error { return e.Encode(result) }}
	r.scaleName = "the book's unit"
	switch size := math.Abs(assets); {
	case size >= 1e8:
		r.scale, r.scaleName = 1e6, "millions"
	case size >= 1e6:
		r.scale, r.scaleName = 1e3, "thousands"
	case size < 100:
		r.decimals = decimalsFor(size, 4)
	}
	if math.Abs(assets)/r.scale >= 5000 {
		r.decimals = 1
	}
	if initial, size := utf8.DecodeRuneInString(what); size > 0 { // a title goes in the middle of a line
		what = string(unicode.ToLower(initial)) + what[size:]
	}
	if b.Book != "" {
		r.heading = []string{b.Book}
	}
	if b.Scenarios == 0 {
		r.heading = append(r.heading, fmt.Sprintf("%s: %s, certainty equivalent (no time value of options)", b.Rules, what), "Amounts in "+r.scaleName)
	} else {
		scenarios := grouped(float64(b.Scenarios), 0) + " scenarios"
		if b.Scenarios == 1 {
			scenarios = "one scenario"
		}
		r.heading = append(r.heading, fmt.Sprintf("%s: %s on %s (%s)", b.Rules, what, scenarios, origin(b)),
			"Amounts in "+r.scaleName+"; ± is one standard error")
	}
	return r
}

// decimalsFor returns the usual number of decimals, or more if a small total needs them to show three digits.
func decimalsFor(total float64, usual int) int {
	if !(total > 0) {
		return usual
	}
	return max(usual, min(2-int(math.Floor(math.Log10(total))), 12))
}

// first returns the first item of a list, or the zero value if it is empty.
func first[T any](list []T) (item T) {
	if len(list) > 0 {
		return list[0]
	}
	return item
}

// origin says where the scenarios of a result came from.
func origin(b study.Basis) string {
	text := fmt.Sprintf("%s, seed %d", b.Sampling, b.Seed)
	if b.Imported {
		text = "imported"
	}
	if b.Direct {
		text += ", direct estimator"
	}
	return text
}

// section starts a table. A title that starts with a space makes it a minor one.
func (r *Report) section(title string, columns ...string) *section {
	s := &section{title: strings.TrimSpace(title), minor: strings.HasPrefix(title, " "), columns: columns}
	r.sections = append(r.sections, s)
	return s
}

func (r *Report) last() *section { return r.sections[len(r.sections)-1] }

func (r *Report) row(depth int, label string, cells ...cell) {
	r.last().rows = append(r.last().rows, row{depth: depth, label: label, cells: cells})
}

// total adds a row that sums up those above it.
func (r *Report) total(label string, cells ...cell) {
	r.last().rows = append(r.last().rows, row{depth: 1, label: label, cells: cells, total: true})
}

// stressed reports whether a row is a total, or a heading with no figure.
func (w row) stressed() bool { return w.total || !w.note && w.depth <= 1 && len(w.cells) == 0 }

func (r *Report) year(depth, year int, cells ...cell) {
	r.last().rows = append(r.last().rows, row{depth: depth, label: strconv.Itoa(year), cells: cells, year: true})
}

func (r *Report) note(format string, args ...any) {
	r.last().rows = append(r.last().rows, row{depth: 1, label: fmt.Sprintf(format, args...), note: true})
}

func (r *Report) chart(charts ...Chart) { r.last().charts = append(r.last().charts, charts...) }

func (r *Report) headline(label string, c cell) {
	r.headlines = append(r.headlines, headline{label, c})
}

// finish adds what the basis holds of adjustments and calibrations.
func (r *Report) finish() *Report {
	r.adjustment(r.basis.Adjustment)
	r.calibration(r.basis.Fits)
	return r
}

// Warnings returns what a reader of the result must be told.
func (r *Report) Warnings() []string {
	if r.check() != nil {
		return nil
	}
	return slices.Clone(r.basis.Warnings)
}

// Charts returns the report's charts, in the order of its page.
func (r *Report) Charts() (charts []Chart) {
	if r.check() != nil {
		return nil
	}
	for _, s := range r.sections {
		charts = append(charts, s.charts...)
	}
	return charts
}

// WriteJSON writes the result as one object.
func (r *Report) WriteJSON(w io.Writer) error {
	if err := r.check(); err != nil {
		return err
	}
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return r.encode(e)
}

// Save writes the report to a file whose name ends in .html, .xlsx, .json or .txt. The file is
// written whole or not at all, and replaces any that has that name.
func (r *Report) Save(path string) error { return r.SaveContext(context.Background(), path) }

// SaveContext is [Report.Save], which writes nothing if the context ends.
func (r *Report) SaveContext(ctx context.Context, path string) error {
	if err := r.check(); err != nil {
		return err
	}
	write, ok := map[string]func(io.Writer) error{
		".html": r.WriteHTML, ".xlsx": r.WriteXLSX, ".json": r.WriteJSON, ".txt": r.WriteText,
	}[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return fmt.Errorf("cannot write %s: want a name that ends in .html, .xlsx, .json or .txt", path)
	}
	return atomicfile.Replace(ctx, path, write)
}
