package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// maxFaults caps the errors of one book.
const maxFaults = 50

// An Error is one fault in a book's files.
type Error struct {
	File    string
	Row     int    // the line that an editor or a spreadsheet shows, from 1; 0 for the file as a whole
	Field   string // the column or the parameter; may be empty
	Problem string // the value found and what was expected
}

func (e *Error) Error() string { return (*table.Error)(e).Error() }

// A loader builds a book from its tables, and remembers where each part came from.
type loader struct {
	// open returns the rows of a table, or fs.ErrNotExist, and what to close even after
	// an error. fileName names the table in messages.
	open     func(name string, columns []table.Column) (table.Source, io.Closer, error)
	fileName func(name string) string

	// medium is what holds a table: "file" or "sheet".
	medium string

	// length is the most rows that the table last opened can have, or 0 if that is not known.
	length int

	// folder holds the files that cells name. It is nil for a workbook given alone.
	folder fs.FS

	// openSheet, in a workbook, returns a sheet that a cell names, or fs.ErrNotExist.
	openSheet func(name string) (table.Source, error)

	// has reports whether the book has a table, sound or not.
	has func(name string) bool

	// lookalikes say, by table, which ignored file or sheet seems to be meant for it.
	lookalikes map[string]string

	// ignored holds the warning about each file or sheet that is no table.
	ignored map[unused]string

	book  study.Book
	meter meter

	lines      map[tableOf][]int // the line of each item of a table
	stated     map[parameterOf]int
	curve      curve.Curve // the basic one, once it is checked
	rateColumn string      // of the curve
	workbook   string      // EIOPA's file, if the curve comes from one

	tariffs map[string]*tariff        // by name, in lower case
	origins map[string][]*cellOrigins // of the policies of a table, by line

	lives mortalityFile // what the table mortality holds

	early           *earlyParameters  // nil until a table needs them
	portfolios      []portfolioSource // by position in the book's
	tptIsListed     bool              // look_through names the file of the table tpt
	inventoryReader *inventoryReader
	inventoryCash   map[int]float64 // by fund

	faults []*Error
	unread map[string]bool // the tables that have a fault of form
}

// A tableOf is the rows of a table that belong to one fund, or to shared.
type tableOf struct {
	name string
	fund int
}

// shared stands for the fund of what all the funds share.
const shared = -1

func newLoader() *loader {
	return &loader{lines: make(map[tableOf][]int), stated: make(map[parameterOf]int), unread: make(map[string]bool),
		tariffs: make(map[string]*tariff), origins: make(map[string][]*cellOrigins),
		lookalikes: make(map[string]string), ignored: make(map[unused]string), inventoryCash: make(map[int]float64), medium: "file"}
}

func (l *loader) load(ctx context.Context) (study.Book, error) {
	for _, t := range sharedTables() {
		if t.read(l); ctx.Err() != nil {
			return study.Book{}, ctx.Err()
		}
	}
	l.respellTables()
	l.checkPolicies()
	l.validate()
	l.meter.reach((tableSteps + allSteps) / 2)
	if err := cmp.Or(ctx.Err(), l.err()); err != nil {
		return study.Book{}, err
	}
	l.noteDoubts()
	l.meter.reach(allSteps)
	return l.book, nil
}

// err joins the faults found so far.
func (l *loader) err() error {
	var all []error
	for _, f := range l.faults {
		all = append(all, f)
	}
	if l.full() {
		all = append(all, fmt.Errorf("stopped after %d faults", maxFaults))
	}
	return errors.Join(all...)
}

func (l *loader) full() bool { return len(l.faults) >= maxFaults }

// fail records a fault that leaves a table incompletely read.
func (l *loader) fail(name string, line int, field, format string, args ...any) {
	l.unread[name] = true
	l.report(name, line, field, fmt.Sprintf(format, args...))
}

// failMissing is fail for a table that has no file. need says why it must have one.
func (l *loader) failMissing(name, need string) {
	if hint, ok := l.lookalikes[name]; ok {
		need += " (" + hint + ")"
	}
	l.fail(name, 0, "", "the %s is missing: %s", l.medium, need)
}

// failWith is fail for an error of the table reader or the file system.
func (l *loader) failWith(name string, err error) {
	if e, ok := errors.AsType[*table.Error](err); ok {
		l.fail(name, e.Row, e.Field, "%s", e.Problem)
	} else {
		l.fail(name, 0, "", "%s", cause(err))
	}
}

// failIn is fail for a fault that is already placed, perhaps in a file that the table names.
func (l *loader) failIn(name string, e *Error) {
	if l.unread[name] = true; !l.full() {
		l.faults = append(l.faults, e)
	}
}

func (l *loader) report(name string, line int, field, problem string) {
	e := l.errorAt(name, line, field, problem)
	sameCell := func(f *Error) bool { return f.File == e.File && f.Row == e.Row && f.Field == e.Field }
	if e.File == l.fileName(tariffsName) && slices.ContainsFunc(l.faults, sameCell) { // many policies take it
		return
	}
	if n := len(l.faults); !l.full() && (n == 0 || *l.faults[n-1] != *e) { // one row may stand for many items
		l.faults = append(l.faults, e)
	}
}

// errorAt returns a fault on a line of a table. An item that the inventory added to
// another table has the opposite of its line there.
func (l *loader) errorAt(name string, line int, field, problem string) *Error {
	if line < 0 {
		name, line, field = inventoryName, -line, inventoryColumn(name, field)
	}
	e := &Error{File: l.fileName(name), Row: line, Field: field, Problem: problem}
	l.trace(name, e)
	return e
}

func (l *loader) warn(format string, args ...any) {
	l.book.Warnings = append(l.book.Warnings, fmt.Sprintf(format, args...))
}

// suspectRows are the rows of a table that are suspect for one reason.
type suspectRows struct {
	count  int
	line   int   // of the first
	reason error // of the first
}

func (s *suspectRows) add(line int, reason error) {
	if s.count++; s.count == 1 {
		s.line, s.reason = line, reason
	}
}

// warnOf gives one warning for some rows, if there are any, by way of the first.
func (l *loader) warnOf(name, field string, rows suspectRows) {
	if rows.count == 0 {
		return
	}
	problem := rows.reason.Error()
	if rows.count > 1 {
		problem += fmt.Sprintf(" (%d rows in all)", rows.count)
	}
	// A parameter is read once for each fund that takes it.
	warning := l.errorAt(name, rows.line, field, problem).Error()
	if !slices.Contains(l.book.Warnings, warning) {
		l.warn("%s", warning)
	}
}

func (l *loader) assume(format string, args ...any) {
	l.book.Defaults = append(l.book.Defaults, fmt.Sprintf(format, args...))
}

// note records the line of the next item of a table.
func (l *loader) note(name string, fund, line int) {
	key := tableOf{name, fund}
	l.lines[key] = append(l.lines[key], line)
}

// line returns the line of item i of a table, or 0. It is for [loader.errorAt].
func (l *loader) line(name string, fund, i int) int {
	lines, ok := l.lines[tableOf{name, fund}]
	if !ok {
		lines = l.lines[tableOf{name, shared}]
	}
	if i < 0 || i >= len(lines) {
		return 0
	}
	return lines[i]
}
