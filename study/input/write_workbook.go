package input

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

var errWorkbookExists = errors.New("it already exists, and nothing is ever overwritten: choose a new name")

func writeWorkbook(path string, b *study.Book) error {
	if _, err := os.Lstat(path); err == nil {
		return errWorkbookExists
	}
	if err := b.ALM.Validate(); err != nil {
		return err
	}
	want := asWritten(b)
	pages, err := pagesOf(&want)
	if err != nil {
		return err
	}
	var data bytes.Buffer
	if err := table.WriteWorkbook(&data, pages); err != nil {
		return err
	}
	got, err := ReadWorkbook(context.Background(), filepath.Base(path), bytes.NewReader(data.Bytes()))
	if err != nil {
		return err
	}
	if err := checkWritten(got, want); err != nil {
		return err
	}
	return createWhole(path, data.Bytes())
}

// pagesOf returns the guide, the parameters, then the other tables that the book uses.
func pagesOf(b *study.Book) ([]table.Page, error) {
	pages := []table.Page{guide()}
	for _, t := range bookTables() {
		s := t.write(b)
		page := table.Page{Name: t.Name, Header: s.header, Rows: s.rows, Text: s.text}
		if t.Name == parametersName {
			words := names(slices.DeleteFunc(Parameters(), func(f Field) bool { return f.Kind != Text }))
			page.IsText = func(row []string) bool { return slices.Contains(words, row[0]) }
			pages = slices.Insert(pages, 1, page)
		} else if !s.empty || !t.Optional {
			pages = append(pages, page)
		}
	}
	files, err := lawFiles(&b.ALM)
	for name, text := range files {
		var rows [][]string
		for line := range strings.Lines(string(text)) {
			rows = append(rows, []string{strings.TrimSuffix(line, "\n")})
		}
		pages = append(pages, table.Page{Name: name, Rows: slices.Values(rows), Text: []bool{true}})
	}
	return pages, err
}

// createWhole writes a draft, then gives it a name that no file has.
func createWhole(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(path), ".solvency-")
	if err != nil {
		return errors.New(cause(err))
	}
	defer os.RemoveAll(scratch)
	draft := filepath.Join(scratch, "book")
	if err := os.WriteFile(draft, data, 0o666); err != nil {
		return errors.New(cause(err))
	}
	// A rename would replace a file made meanwhile, so the name is claimed first.
	claim, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return errWorkbookExists
	} else if err != nil {
		return errors.New(cause(err))
	}
	if err := errors.Join(claim.Close(), os.Rename(draft, path)); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
