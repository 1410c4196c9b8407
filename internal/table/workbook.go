package table

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

const maxSheets, maxStrings = 1000, 2_000_000

// A Workbook is an open .xlsx file (ECMA-376). Each of its sheets is a [Source].
//
// It streams the XML itself. The row iterator of excelize ends without an error at a damaged
// row, reads a formula that has no result as an empty cell, and holds every part in memory.
type Workbook struct {
	// OnRead, if not nil, is told of the bytes that the sheets unpack as they are read. See [Workbook.Size].
	OnRead func(bytes int64)

	name          string
	archive       Archive
	sheets, parts []string
	stale         bool       // the program that wrote it computed no formula
	unfinished    bool       // it was saved before its formulas were all computed again
	since1904     bool       // its dates count from 1904
	strings       []string   // the text that cells share
	styles        []cellKind // what each style makes of a number
}

// OpenWorkbook reads an .xlsx file. It writes nothing to disk. Its errors are [*Error] values.
func OpenWorkbook(name string, r io.Reader) (w *Workbook, err error) {
	archive, err := ReadArchive(r)
	if err == nil {
		w, err = archive.Workbook(name)
	}
	if err != nil {
		return nil, &Error{File: name, Problem: err.Error()}
	}
	return w, nil
}

// Workbook opens the archive as a workbook. The name is for the errors of its sheets.
func (a Archive) Workbook(name string) (*Workbook, error) {
	if err := a.checkSize(); err != nil {
		return nil, err
	}
	other := errors.New("expected an .xlsx workbook, and this is another kind of archive, such as .ods or .xlsb: save it as .xlsx")
	links, _ := a.links("")
	main := firstOfKind(links, "officeDocument")
	if !strings.EqualFold(path.Ext(main), ".xml") {
		return nil, other
	}
	links, err := a.links(main)
	if err != nil {
		return nil, err
	}
	w := &Workbook{name: name, archive: a}
	err = a.elements(main, func(_ *xmlPart, e xml.StartElement) error {
		switch to := links[attribute(e, "id")]; {
		case e.Name.Local == "calcPr":
			w.stale = isTrue(attribute(e, "fullCalcOnLoad"))
			unsaved := attribute(e, "calcMode") == "manual" && isFalse(attribute(e, "calcOnSave"))
			w.unfinished = unsaved || isFalse(attribute(e, "calcCompleted"))
		case e.Name.Local == "workbookPr":
			w.since1904 = w.since1904 || isTrue(attribute(e, "date1904"))
		case e.Name.Local != "sheet":
		case len(w.sheets) == maxSheets:
			return fmt.Errorf("has more than %d sheets, the limit of a workbook", maxSheets)
		case to.kind == "" || slices.Contains(w.parts, to.target):
			return errDamaged
		case to.kind == "worksheet": // and no chart
			w.sheets, w.parts = append(w.sheets, attribute(e, "name")), append(w.parts, to.target)
		}
		return nil
	})
	if err == nil && len(w.sheets) == 0 {
		err = other
	}
	if part := firstOfKind(links, "sharedStrings"); err == nil && part != "" {
		err = w.loadStrings(part)
	}
	if part := firstOfKind(links, "styles"); err == nil && a.part(part) != nil {
		err = w.loadStyles(part)
	}
	return w, err
}

// An attribute that is absent is neither true nor false.
func isTrue(value string) bool  { return value == "1" || value == "true" }
func isFalse(value string) bool { return value == "0" || value == "false" }

func firstOfKind(links map[string]link, kind string) (target string) {
	for _, l := range links {
		if l.kind == kind && (target == "" || l.target < target) {
			target = l.target
		}
	}
	return target
}

// Sheets returns the names of the sheets, in order.
func (w *Workbook) Sheets() []string { return slices.Clone(w.sheets) }

// Place returns how messages name a sheet.
func (w *Workbook) Place(sheet string) string { return w.name + ", sheet " + Quote(sheet) }

// Sheet returns the rows of a sheet that hold something. A number comes as it is stored,
// whatever its format shows, and a formula as its last result.
func (w *Workbook) Sheet(sheet string) (Source, error) {
	i := slices.Index(w.sheets, sheet)
	if i < 0 {
		return Source{}, &Error{File: w.Place(sheet), Problem: "there is no such sheet"}
	}
	part, err := w.archive.open(w.parts[i])
	if err != nil {
		return Source{}, &Error{File: w.Place(sheet), Problem: err.Error()}
	}
	part.onRead = w.OnRead
	s := &sheetReader{name: w.Place(sheet), book: w, part: part}
	return Source{Name: s.name, Next: s.next, kinds: &s.kinds, sheet: s}, nil
}

// Size returns the bytes of a sheet once unpacked, or 0 if there is none.
func (w *Workbook) Size(sheet string) int64 {
	if i := slices.Index(w.sheets, sheet); i >= 0 {
		if part := w.archive.part(w.parts[i]); part != nil {
			return int64(part.UncompressedSize64)
		}
	}
	return 0
}

func (w *Workbook) loadStrings(part string) error {
	return w.archive.elements(part, func(p *xmlPart, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		if len(w.strings) == maxStrings {
			return fmt.Errorf("has more than %d different texts, the limit of a workbook: save long tables as CSV", maxStrings)
		}
		c, err := p.content()
		w.strings = append(w.strings, c.text)
		return err
	})
}

// File returns the rows of a file that holds one table, as CSV or in a workbook. There it
// takes the sheet of the given name, or else the one whose header has the most of the columns.
func File(name string, r io.Reader, sheet string, columns []Column) (Source, error) {
	data := bufio.NewReader(r)
	if !IsWorkbook(data) {
		return CSV(name, data, columns)
	}
	w, err := OpenWorkbook(name, data)
	if err != nil {
		return Source{}, err
	}
	if i := slices.IndexFunc(w.sheets, func(s string) bool { return Key(s) == sheet }); i >= 0 {
		return w.Sheet(w.sheets[i])
	}
	best, most := w.sheets[:1], 0
	for _, s := range w.sheets {
		switch n := w.headerMatches(s, columns); {
		case n > most:
			best, most = []string{s}, n
		case n == most && n > 0:
			best = append(best, s)
		}
	}
	if len(best) > 1 {
		return Source{}, &Error{File: name, Problem: fmt.Sprintf("the sheets %s and %s could both be the table: name one of them %s", Quote(best[0]), Quote(best[1]), sheet)}
	}
	source, err := w.Sheet(best[0])
	if len(w.sheets) > 1 {
		source.doubt = "only this sheet of the workbook is read: to choose another, name it " + sheet
	}
	return source, err
}

func (w *Workbook) headerMatches(sheet string, columns []Column) (most int) {
	source, err := w.Sheet(sheet)
	for n := 0; err == nil && n < headerRows; n++ {
		var cells []string
		cells, _, err = source.Next()
		most = max(most, matches(cells, columns))
	}
	return most
}
