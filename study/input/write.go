package input

import (
	"bufio"
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/atomicfile"
	"github.com/solvency/solvency/internal/deep"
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
func Write(path string, b study.Book) error {
	if strings.EqualFold(filepath.Ext(path), ".xlsx") {
		os.MkdirAll(filepath.Dir(path), 0o777) // if it fails, so does the writing
		return atomicfile.Create(path, func(w io.Writer) error { return WriteWorkbookTo(w, b) })
	}
	if err := writeFolder(filepath.Clean(path), &b); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func writeFolder(folder string, b *study.Book) error {
	entries, err := os.ReadDir(folder)
	exists := !errors.Is(err, fs.ErrNotExist)
	if exists && (err != nil || len(entries) > 0) {
		return errors.New("it already exists, and nothing is ever overwritten: choose a new or an empty folder")
	}
	if err := b.ALM.Validate(); err != nil {
		return err
	}
	parent := folder
	if !exists {
		parent = filepath.Dir(folder)
		if err := os.MkdirAll(parent, 0o777); err != nil {
			return err
		}
	}
	scratch, err := os.MkdirTemp(parent, ".solvency-")
	if err != nil {
		return errors.New(cause(err))
	}
	defer os.RemoveAll(scratch)
	draft := filepath.Join(scratch, "book") // unlike scratch, it gets the usual permissions
	if err := writeDraft(draft, b); err != nil {
		return err
	}
	if exists {
		return moveFiles(draft, folder)
	}
	return os.Rename(draft, folder)
}

// writeDraft writes the tables, and reads them back to see that they hold the whole book.
func writeDraft(folder string, b *study.Book) error {
	if err := os.Mkdir(folder, 0o777); err != nil {
		return err
	}
	want := asWritten(b)
	for _, t := range bookTables() {
		if s := t.write(&want); !s.empty || !t.Optional {
			if err := writeCSV(filepath.Join(folder, t.Name+".csv"), s); err != nil {
				return err
			}
		}
	}
	files, err := lawFiles(&want.ALM)
	for name, text := range files {
		err = cmp.Or(err, os.WriteFile(filepath.Join(folder, name), text, 0o666))
	}
	if err != nil {
		return err
	}
	got, err := Read(context.Background(), folder)
	if err != nil {
		return err
	}
	return checkWritten(got, want)
}

func checkWritten(got, want study.Book) error {
	got.Defaults, got.Warnings, got.Sources = nil, nil, nil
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
	b.ALM.Funds[0].Name = cmp.Or(b.ALM.Funds[0].Name, risk.GeneralFund)
	for i := range b.ALM.Funds {
		f := &b.ALM.Funds[i]
		f.PPB = vintages(f)
		for k := range f.Annuities { // a roll adds words to labels that may be empty
			f.Annuities[k].ID = strings.TrimSpace(f.Annuities[k].ID)
		}
		for k := range f.Disability {
			f.Disability[k].ID = strings.TrimSpace(f.Disability[k].ID)
		}
	}
	dropNeedlessName(&b.ALM)
	return b
}

func writeCSV(path string, s sheet) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	// Both writers keep their first error for the end.
	buffer := bufio.NewWriterSize(file, 64<<10)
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

// moveFiles fills a folder that exists, which may be in use and so cannot be replaced.
func moveFiles(from, to string) error {
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	for i, e := range entries {
		if err := os.Rename(filepath.Join(from, e.Name()), filepath.Join(to, e.Name())); err != nil {
			for _, moved := range entries[:i] {
				err = errors.Join(err, os.Remove(filepath.Join(to, moved.Name())))
			}
			return err
		}
	}
	return nil
}
