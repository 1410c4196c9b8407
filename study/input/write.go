package input

import (
	"bufio"
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/atomicfile"
	"github.com/solvency/solvency/internal/calendar"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Write saves a book so that [Read] loads it to the same figures, to the bit. A path that
// ends in .xlsx must be new, and gets a workbook with a sheet that explains the others.
// Any other must be a new or an empty folder, and gets CSV tables. Either is written whole
// or not at all.
//
// A book that is faulty, or holds something that the tables cannot, such as a lapse law
// written in Go, is refused: nothing is dropped.
func Write(path string, b study.Book) error { return WriteContext(context.Background(), path, b) }

// WriteContext is [Write], which stops and leaves nothing if the context ends.
func WriteContext(ctx context.Context, path string, b study.Book) error {
	return write(ctx, path, b, sheetsOf)
}

// An arrangement lays a book out in tables.
type arrangement func(*study.Book) []namedSheet

type namedSheet struct {
	name string
	sheet
}

// sheetsOf returns the tables that a book uses.
func sheetsOf(b *study.Book) (all []namedSheet) {
	for _, t := range bookTables() {
		all = appendUsed(all, t, t.write(b))
	}
	return all
}

func appendUsed(all []namedSheet, t bookTable, s sheet) []namedSheet {
	if s.empty && t.Optional {
		return all
	}
	return append(all, namedSheet{t.Name, s})
}

func write(ctx context.Context, path string, b study.Book, arrange arrangement) error {
	if isWorkbookName(path) {
		return atomicfile.Create(ctx, path, func(w io.Writer) error { return writeWorkbook(ctx, w, b, arrange) })
	}
	return atomicfile.Fill(ctx, filepath.Clean(path), func(draft string) error { return writeDraft(ctx, draft, &b, arrange) })
}

// CanWrite returns what [Write] is sure to refuse, before the work of making a book: a path
// that is taken, or a workbook too small for so many savings model points and bonds.
func CanWrite(path string, points, bonds int) error {
	if !isWorkbookName(path) {
		return atomicfile.CanFill(filepath.Clean(path))
	}
	empty := study.Book{ALM: alm.Book{Funds: make([]alm.Fund, 1)}}
	cells := func(t bookTable, rows int) float64 { return float64(rows) * float64(len(t.write(&empty).header)) }
	if n := cells(modelPointsTable(), points) + cells(bondsTable(), bonds); n > table.MaxCells {
		return fmt.Errorf("cannot write %s: %d model points and %d bonds take %.0f cells, and a workbook holds "+
			"%d million: write a folder of CSV tables", path, points, bonds, n, table.MaxCells/1_000_000)
	}
	return atomicfile.CanCreate(path)
}

func isWorkbookName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xlsx") }

// writeDraft writes the tables, and reads them back to see that they hold the whole book.
func writeDraft(ctx context.Context, folder string, b *study.Book, arrange arrangement) error {
	if err := deep.Direct(b); err != nil {
		return err
	}
	if err := b.ALM.Validate(); err != nil {
		return err
	}
	want := asWritten(b)
	for _, s := range arrange(&want) {
		if err := writeCSV(ctx, filepath.Join(folder, s.name+".csv"), s.sheet); err != nil {
			return err
		}
	}
	files, err := lawFiles(&want.ALM)
	for name, text := range files {
		err = cmp.Or(err, os.WriteFile(filepath.Join(folder, name), text, 0o666))
	}
	if err != nil {
		return err
	}
	got, err := Read(ctx, folder)
	if err != nil {
		return err
	}
	return checkWritten(got, want)
}

func checkWritten(got, want study.Book) error {
	got.Defaults, got.Warnings, got.Sources = nil, nil, nil
	want.ALM.Funds = slices.Clone(want.ALM.Funds)
	for i := range min(len(got.ALM.Funds), len(want.ALM.Funds)) { // the longest table, without the cost of reflection
		if g, w := &got.ALM.Funds[i], &want.ALM.Funds[i]; slices.Equal(g.Savings, w.Savings) {
			g.Savings, w.Savings = nil, nil
		}
	}
	if path, differ := deep.Diff(want, got); differ {
		return fmt.Errorf("the tables cannot hold the value of Book%s", path)
	}
	return nil
}

// asWritten returns the book without what changes no figure and has no place in its files.
func asWritten(original *study.Book) study.Book {
	b := original.Clone()
	b.Defaults, b.Warnings, b.Sources = nil, nil, nil
	b.Curve.Shocks, b.Generator.Sampling = curve.ShockRule{}, esg.Sampling{}
	b.ALM.Currency = cmp.Or(b.ALM.Currency, "EUR")
	if c := &b.Calibration; len(c.Swaptions) > 0 && c.Model == nil && b.Generator.Rates == nil {
		c.Model = esg.HullWhite{}
	}
	if b.Generator.Inflation == nil {
		b.Generator.Inflation = esg.ConstantInflation(0)
	}
	if !b.ALM.Date.IsZero() {
		b.ALM.Date = calendar.Day(b.ALM.Date)
		b.ALM.Year = cmp.Or(b.ALM.Year, calendar.ClosingYear(b.ALM.Date))
	}
	for i := range b.ALM.Portfolios {
		p := &b.ALM.Portfolios[i]
		p.Date = calendar.Day(p.Date)
		for k := range p.Lines {
			p.Lines[k].Maturity = calendar.Day(p.Lines[k].Maturity)
		}
	}
	b.ALM.Funds[0].Name = cmp.Or(b.ALM.Funds[0].Name, risk.GeneralFund)
	for i := range b.ALM.Funds {
		f := &b.ALM.Funds[i]
		f.PPB = vintages(f)
		rulesByValue(&f.Management)
		for k := range f.Bonds {
			setYears(&f.Bonds[k], f.Bonds[k].Years())
		}
		for k := range f.Annuities { // a roll adds words to labels that may be empty
			f.Annuities[k].ID = strings.TrimSpace(f.Annuities[k].ID)
		}
		for k := range f.Disability {
			f.Disability[k].ID = strings.TrimSpace(f.Disability[k].ID)
		}
	}
	setLapses(&b.ALM, lapseBands(&b.ALM))
	dropNeedlessName(&b.ALM)
	return b
}

func writeCSV(ctx context.Context, path string, s sheet) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	// Both writers keep their first error for the end.
	buffer := bufio.NewWriterSize(atomicfile.Until(ctx, file), 64<<10)
	if !s.ascii {
		buffer.WriteString("\ufeff") // else Excel reads accents as Windows-1252
	}
	w := csv.NewWriter(buffer)
	w.Write(s.header)
	for cells := range s.rows {
		if w.Write(cells) != nil {
			break
		}
	}
	w.Flush()
	return errors.Join(cmp.Or(w.Error(), buffer.Flush()), file.Close())
}
