package input

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/curve/eiopa"
	"github.com/solvency/solvency/internal/table"
)

// A CurveFile is a curve read on its own, outside a book.
type CurveFile struct {
	// Recipe holds what the file gave, and today's shocks. Complete it, then call Build.
	Recipe   curve.Recipe
	Warnings []string

	loader    *loader
	published curve.Recipe // zero for a table of quotes
}

// IsPublication reports whether a file is a zip archive, or a workbook with the sheets of
// EIOPA's. [ReadCurve] then needs a code.
func IsPublication(path string) bool {
	if extension := strings.ToLower(filepath.Ext(path)); extension != ".xlsx" {
		return extension == ".zip"
	}
	file, err := openFile(path)
	if err != nil {
		return false
	}
	defer file.Close()
	workbook, err := table.OpenWorkbook(path, file)
	return err == nil && slices.ContainsFunc(workbook.Sheets(), func(sheet string) bool {
		return strings.HasPrefix(table.Key(sheet), "rfr_spot") || strings.HasPrefix(table.Key(sheet), "sw_qb")
	})
}

// ReadCurve reads a CSV or .xlsx file laid out as a book's table "curve", or the curve of a
// code such as EUR in EIOPA's monthly workbook or archive. Only those take a code.
func ReadCurve(path, code string) (*CurveFile, error) {
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	l := loaderOf(path, file)
	if IsPublication(path) {
		published, err := readPublished(path, file, code)
		if err != nil {
			return nil, err
		}
		return &CurveFile{Recipe: published.Recipe(), loader: l, published: published.Recipe()}, nil
	}
	curveTable().read(l)
	if code != "" && len(l.faults) == 0 {
		return nil, &Error{File: path, Problem: "got the code " + table.Quote(code) + ", but only EIOPA's .xlsx or .zip holds several curves"}
	}
	if len(l.book.Curve.Quotes) == 0 && len(l.faults) == 0 {
		l.fail(curveName, 0, "", "no row follows the header")
	}
	if len(l.book.Curve.Published.Rates) > 0 {
		l.warn("%s: the column %s is ignored outside a book", path, publishedColumn)
	}
	if err := l.err(); err != nil {
		return nil, err
	}
	l.book.Curve.Shocks, l.book.Curve.Published = curve.CurrentShocks(), curve.PublishedVA{}
	return &CurveFile{Recipe: l.book.Curve, Warnings: l.book.Warnings, loader: l}, nil
}

// Build builds the recipe's curves, which must reach a maturity in years. If the recipe
// departs from a workbook's UFR, LLP, convergence point or alpha, the published liquid
// rates are extrapolated anew.
//
// A fault in the rates is an [*Error] that names the row. One in a setting that the
// caller supplied stays a [*curve.SettingError].
func (f *CurveFile) Build(years float64) (curve.Set, error) {
	recipe, notes := departFrom(f.published, f.Recipe)
	set, err := recipe.Build()
	if err == nil {
		err = set.Reaches(years)
	}
	if err == nil {
		set.Warnings = append(notes, set.Warnings...)
		return set, nil
	}
	if e, ok := errors.AsType[*curve.SettingError](err); f.loader == nil || ok && e.Field != "Quotes" && e.Field != "LLFR" {
		return curve.Set{}, err
	}
	return curve.Set{}, f.loader.curveFault(err)
}

func readPublished(name string, data io.Reader, code string) (eiopa.TermStructure, error) {
	month, err := eiopa.Read(eiopa.File{Name: name, Data: data})
	if err != nil {
		return eiopa.TermStructure{}, err
	}
	return month.Find(code)
}

// departFrom returns the recipe that honours r's extrapolation where it is not the
// published one. A finished curve would keep its long rates whatever the UFR.
func departFrom(published, r curve.Recipe) (_ curve.Recipe, notes []string) {
	same := r.UFR == published.UFR && r.LLP == published.LLP && r.Convergence == published.Convergence && r.Alpha == 0
	if same || published.Kind == "" || r.CRA != 0 { // a finished curve refuses a second CRA
		return r, nil
	}
	r.Kind, r.Published = curve.Zeros, curve.PublishedVA{}
	notes = []string{"the extrapolation asked for is not EIOPA's: the published liquid rates are extrapolated anew"}
	if r.LLP > published.LLP {
		notes = append(notes, fmt.Sprintf("the published rates beyond %g years are extrapolated ones and no market rates, and the convergence point is %g years", published.LLP, r.Convergence))
	}
	return r, notes
}

// settleCurve takes the curve from the workbook that the parameters name, if any.
func (r *parameterReader) settleCurve() {
	c := &r.book.Curve
	name, line := r.text("curve_workbook")
	switch {
	case r.unread[curveName]:
	case name != "" && len(c.Quotes) > 0:
		r.fail(parametersName, line, "curve_workbook", "%s also gives the curve: keep one of the two", r.fileName(curveName))
	case name != "":
		r.takePublished(name, line)
	case len(c.Quotes) == 0 && !r.incomplete:
		r.fail(curveName, 0, "", "the %s is missing or has no row: a book needs this table, or the parameter curve_workbook", r.medium)
	case r.given("curve_code"):
		r.refuse("curve_code", "it goes with curve_workbook, which is missing")
	case len(c.Published.Rates) > 0 && c.Kind != curve.Finished:
		r.fail(curveName, 0, publishedColumn, "the column goes with zero_rate, not with %s", r.rateColumn)
	}
	if len(c.Published.Rates) > 0 && c.VA != 0 && c.VA != c.Published.VA {
		r.warn("va is %v, but the published curve has a VA of %v: the curve with VA is worked out instead", c.VA, c.Published.VA)
	}
}

func (r *parameterReader) takePublished(name string, line int) {
	if !fs.ValidPath(name) {
		r.fail(parametersName, line, "curve_workbook", "got %s, want the name of a file inside the book's folder", table.Quote(name))
		return
	}
	file, err := r.openBeside(name)
	if err != nil {
		r.fail(parametersName, line, "curve_workbook", "cannot open %s: %s", table.Quote(name), cause(err))
		return
	}
	defer file.Close()
	code, _ := r.text("curve_code")
	if code == "" {
		code = r.book.ALM.Currency
		r.assume("curve_code: %s", code)
	}
	structure, err := readPublished(name, file, code)
	if err != nil {
		r.fail(parametersName, line, "curve_workbook", "%v", err)
		return
	}
	r.refuse("curve_published_va", "the workbook gives it")

	// The workbook's recipe, but for what the parameters state.
	recipe := structure.Recipe()
	recipe.VA, recipe.Shocks = 0, curve.ShockRule{}
	for _, p := range curveParameters() {
		if r.given(p.name) {
			apply(r, &p, &recipe, parameterOf{p.name, shared})
		}
	}
	recipe, notes := departFrom(structure.Recipe(), recipe)
	r.book.Curve, r.workbook, r.book.Warnings = recipe, name, append(r.book.Warnings, notes...)
	if !r.given("va") && structure.VA != 0 {
		r.warn("va is not stated, so the curve has no volatility adjustment; %s publishes %v", name, structure.VA)
	}
	const weekend = 4 * 24 * time.Hour // a closing may be on the last working day
	switch year, today, date := r.book.ALM.Year, r.book.ALM.Date, structure.Date; {
	case !today.IsZero():
		if date.Sub(today).Abs() > weekend {
			r.warn("%s is dated %s, but the book's date is %s", name, table.Date(date), table.Date(today))
		}
	case year != 0 && (date.Year() != year || date.AddDate(0, 0, 1).Year() == year):
		r.warn("%s is dated %s, but the book is at the end of %d", name, table.Date(date), year)
	}
}

// loaderOf returns a loader whose one table is a CSV or .xlsx file that is already open.
func loaderOf(path string, file io.Reader) *loader {
	l, place := newLoader(), path
	l.fileName = func(string) string { return place }
	l.open = func(name string, columns []table.Column) (table.Source, io.Closer, error) {
		source, err := table.File(path, file, name, columns)
		place = cmp.Or(source.Name, path)
		return source, nil, err
	}
	return l
}
