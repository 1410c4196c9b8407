package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

// ReadMortality loads and checks the mortality tables of a CSV or .xlsx file. The header
// shows the layout, in English or in French:
//
//	age, lx                           a period table; qx may stand for lx
//	age, 1900, 1901, ...              survivors by year of birth; a dash or a blank is 0
//	table, sex, generation, age, qx   several tables; each of the first three is optional
//	age, lx, lx                       several tables, under labels such as Femmes and Hommes
//
// Columns of years are taken for years of birth, never for calendar years. A table with no name
// of its own takes that of its sheet, or of the file without its extension.
// The warnings say what was left unread, such as a sheet of death rates by year of birth:
// nothing in it shows whether a rate is for the year before or after its age.
// The error is an [*Error].
func ReadMortality(path string) (tables []alm.MortalityTable, warnings []string, err error) {
	file, err := openFile(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	var m mortalityFile
	if err := m.read(path, file); err != nil {
		return nil, nil, located(path, err)
	}
	taken := whole(m.tables)
	if len(taken) == 0 {
		return nil, nil, m.needsYear
	}
	if m.needsYear != nil {
		m.leaveUnread(m.needsYear)
	}
	for _, t := range taken {
		m.warnings = append(m.warnings, t.warnings...)
	}
	return plainTables(taken), m.warnings, nil
}

// located returns an error of the table reader or of the file system as an [*Error].
func located(file string, err error) *Error {
	if e, ok := errors.AsType[*table.Error](err); ok {
		return (*Error)(e)
	}
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	return &Error{File: file, Problem: cause(err)}
}

// A mortalityFile gathers what one file holds.
type mortalityFile struct {
	tables   []lifeTable
	warnings []string
	unread   []string // the warnings about whole sheets

	// needsYear is the fault of taking a sheet that has a table for each calendar year without choosing one.
	needsYear *Error
}

func (m *mortalityFile) leaveUnread(reason *Error) {
	warning := fmt.Sprintf("%s is left unread: %s", reason.File, reason.Problem)
	if reason.Row > 0 {
		warning += fmt.Sprintf(" (row %d)", reason.Row)
	}
	m.warnings, m.unread = append(m.warnings, warning), append(m.unread, warning)
}

func (m *mortalityFile) read(name string, file io.Reader) error {
	r := bufio.NewReader(file)
	if table.IsWorkbook(r) {
		return m.readWorkbook(name, r)
	}
	source, err := table.CSV(name, r, mortalityColumns())
	if err != nil {
		return err
	}
	return m.readSource(source, strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
}

// readWorkbook reads the sheets that hold a table, and warns of the others.
func (m *mortalityFile) readWorkbook(name string, r io.Reader) error {
	book, err := table.OpenWorkbook(name, r)
	if err != nil {
		return err
	}
	var telling notMortality // the first fault that has a row, or else the first of a sheet that holds something
	for _, sheet := range book.Sheets() {
		source, err := book.Sheet(sheet)
		if err == nil {
			err = m.readSource(source, sheet)
		}
		other, ok := errors.AsType[notMortality](err)
		if !ok && err != nil {
			return err
		}
		if ok && !other.empty {
			m.leaveUnread(other.fault)
		}
		if ok && (telling.fault == nil || telling.empty || telling.fault.Row == 0 && other.fault.Row > 0) {
			telling = other
		}
	}
	if len(m.tables) == 0 {
		return telling
	}
	// A book's first table is its default.
	m.tables = slices.Concat(only(m.tables, lifeTable.isUsual), only(m.tables, func(t lifeTable) bool { return t.unusual }))
	return nil
}

// notMortality is the fault of a sheet that holds something else than a table to read.
type notMortality struct {
	fault *Error
	empty bool // it holds nothing, or only a chart
}

func (e notMortality) Error() string { return e.fault.Error() }
func (e notMortality) Unwrap() error { return e.fault }

// readSource adds the tables of a file or a sheet. Those with no name take the given one.
func (m *mortalityFile) readSource(source table.Source, name string) error {
	s := mortalityScan{file: source.Name, name: name, inSheet: source.Separator == 0, index: make(map[cohortKey]*cohort)}
	if err := s.open(source); err != nil {
		return s.settle(err)
	}
	if err := s.scan(); err != nil {
		return s.settle(err)
	}
	tables, err := s.tables()
	if err != nil {
		return s.settle(err)
	}
	if len(whole(tables)) == 0 && m.needsYear == nil {
		m.needsYear = s.needsYear(tables[len(tables)-1])
	}
	m.tables, m.warnings = append(m.tables, tables...), append(m.warnings, s.warnings...)
	return nil
}

// settle lets a workbook be read without a faulty sheet that only seemed to hold a life table.
func (s *mortalityScan) settle(err error) error {
	if s.layout != nil && !s.layout.usual {
		return notMortality{fault: located(s.file, err)}
	}
	return err
}

func (s *mortalityScan) needsYear(example lifeTable) *Error {
	problem := "it has a table for each calendar year"
	if s.layout.across {
		problem = "no row is a header of a single table: " + wantedHeader + ". This one has a row for each calendar year"
	}
	if s.inSheet {
		example.label = joinWords(example.sheet, example.label)
	}
	return s.fault(0, "", "%s: give one as the part in %s, such as %s", problem, mortalityListName, table.Quote(example.label))
}
