package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"
)

const (
	zipMark    = "PK\x03\x04"
	binaryMark = "\xd0\xcf\x11\xe0" // the old .xls, or any workbook with a password

	// maxWorkbook bounds a workbook's bytes, packed and unpacked, since it is held in memory.
	maxWorkbook = 256 << 20
)

// IsWorkbook reports whether a file starts as a workbook does, old or new. It consumes nothing.
func IsWorkbook(r *bufio.Reader) bool {
	start, _ := r.Peek(len(zipMark)) // a fault comes back at the first read
	return string(start) == zipMark || string(start) == binaryMark
}

// A Workbook is an open .xlsx file. Each of its sheets is a [Source].
type Workbook struct {
	name string
	file *excelize.File
}

// OpenWorkbook reads an .xlsx file. It writes nothing to disk. Its errors are [*Error] values.
func OpenWorkbook(name string, r io.Reader) (*Workbook, error) {
	return openWorkbook(name, r, maxWorkbook)
}

func openWorkbook(name string, r io.Reader, limit int64) (*Workbook, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	switch {
	case err != nil:
		return nil, &Error{File: name, Problem: err.Error()}
	case bytes.HasPrefix(data, []byte(binaryMark)):
		return nil, &Error{File: name, Problem: "this is an old .xls workbook, or one with a password: save it as .xlsx, with no password"}
	case int64(len(data)) > limit:
		return nil, &Error{File: name, Problem: fmt.Sprintf("the workbook is larger than %d bytes: save its tables as CSV", limit)}
	}
	w := &Workbook{name: name}
	err = guarded(func() (err error) {
		w.file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
		if err == nil && len(w.Sheets()) == 0 {
			err = errors.New("it has no sheet")
		}
		return err
	})
	if err != nil {
		return nil, &Error{File: name, Problem: fmt.Sprintf("cannot be read as an .xlsx workbook (%v): save it again as .xlsx, or as CSV", err)}
	}
	return w, nil
}

// guarded turns a panic of the workbook parser, which a damaged file can cause, into an error.
func guarded(parse func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("the file is damaged")
		}
	}()
	return parse()
}

// Close frees the workbook. Its sources then no longer work.
func (w *Workbook) Close() error { return w.file.Close() }

// Sheets returns the names of the sheets, in order.
func (w *Workbook) Sheets() []string { return w.file.GetSheetList() }

// Sheet returns the rows of a sheet. A number comes as it is stored, whatever its format
// shows, and a formula as its last result.
func (w *Workbook) Sheet(sheet string) (Source, error) {
	name := fmt.Sprintf("%s, sheet %s", w.name, Quote(sheet))
	var rows *excelize.Rows
	if err := guarded(func() (err error) { rows, err = w.file.Rows(sheet); return err }); err != nil {
		return Source{}, &Error{File: name, Problem: err.Error()}
	}
	line, width := 0, 0
	return Source{Name: name, Next: func() (cells []string, _ int, err error) {
		err = guarded(func() (err error) {
			if !rows.Next() {
				if err = rows.Error(); err == nil {
					err = io.EOF
				}
				return err
			}
			cells, err = rows.Columns(excelize.Options{RawCellValue: true})
			return err
		})
		if line++; len(cells) > 0 { // a sheet stores no empty cell at the end of a row
			width = max(width, len(cells))
			cells = append(cells, make([]string, width-len(cells))...)
		}
		return cells, line, err
	}}, nil
}
