package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

// ReadMortality loads and checks the mortality tables of a CSV or .xlsx file. The header
// shows the layout:
//
//	age, lx                           a period table; qx may stand for lx
//	age, 1900, 1901, ...              survivors by year of birth; a dash or a blank is 0
//	table, sex, generation, age, qx   several tables; each of the first three is optional
//
// A table with no name of its own takes that of its sheet, or of the file without its
// extension. The warnings say what was left unread, such as a sheet of death rates by
// year of birth: nothing in it shows whether a rate is for the year before or after its age.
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
	return m.tables, m.warnings, nil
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
	tables   []alm.MortalityTable
	warnings []string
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
	var first error
	for _, sheet := range book.Sheets() {
		source, err := book.Sheet(sheet)
		if err == nil {
			err = m.readSource(source, sheet)
		}
		if other, ok := errors.AsType[notMortality](err); ok {
			m.warnings = append(m.warnings, fmt.Sprintf("%s is left unread: %s", other.fault.File, other.fault.Problem))
			if first == nil {
				first = err
			}
		} else if err != nil {
			return err
		}
	}
	if len(m.tables) == 0 {
		return first
	}
	return nil
}

// notMortality is the fault of a sheet that holds something else than a table to read.
type notMortality struct{ fault *Error }

func (e notMortality) Error() string { return e.fault.Error() }
func (e notMortality) Unwrap() error { return e.fault }

// readSource adds the tables of a file or a sheet. Those with no name take the given one.
func (m *mortalityFile) readSource(source table.Source, name string) error {
	s := mortalityScan{file: source.Name, name: name, index: make(map[cohortKey]*cohort)}
	if err := s.scan(source); err != nil {
		return err
	}
	tables, err := s.tables()
	if err != nil {
		return err
	}
	m.tables, m.warnings = append(m.tables, tables...), append(m.warnings, s.warnings...)
	return nil
}
