package input

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// WriteWorkbookTo writes a book as the workbook that [Write] would save. It writes nothing if the book is refused.
func WriteWorkbookTo(w io.Writer, b study.Book) error {
	return writeWorkbook(context.Background(), w, b, sheetsOf)
}

func writeWorkbook(ctx context.Context, w io.Writer, b study.Book, arrange arrangement) error {
	if err := deep.Direct(&b); err != nil {
		return err
	}
	if err := b.ALM.Validate(); err != nil {
		return err
	}
	want := asWritten(&b)
	pages, err := pagesOf(&want, arrange)
	if err != nil {
		return err
	}
	for i, p := range pages {
		pages[i].Rows = func(yield func([]string) bool) {
			p.Rows(func(row []string) bool { return ctx.Err() == nil && yield(row) })
		}
	}
	var data bytes.Buffer
	if err := table.WriteWorkbook(&data, pages); err != nil {
		return err
	}
	got, err := ReadWorkbookFrom(ctx, "book.xlsx", bytes.NewReader(data.Bytes()))
	if err != nil {
		return err
	}
	if err := checkWritten(got, want); err != nil {
		return err
	}
	_, err = data.WriteTo(w)
	return err
}

// format says how a workbook shows the field.
func (f *field[T]) format() table.Format {
	format := table.Format{Help: withoutMarkdown(f.meaning)}
	switch f.kind {
	case Amount:
		format.Show = table.AsAmount
	case Rate:
		format.Show = table.AsPercent
	case Text:
		format.Show = table.AsText
	case Varied:
		format.Show = table.AsItComes
	}
	if f.choices != nil {
		format.Choices = f.choices()
	}
	return format
}

// pagesOf returns the guide, the parameters, then the other tables that the book uses.
func pagesOf(b *study.Book, arrange arrangement) ([]table.Page, error) {
	pages := []table.Page{guide()}
	for _, s := range arrange(b) {
		page := table.Page{Name: s.name, Header: s.header, Rows: s.rows, Formats: s.formats, Marked: s.ofStudy}
		switch s.name {
		case parametersName:
			pages = slices.Insert(pages, 1, annotated(page))
		case leversName:
			pages = append(pages, inUnitsOfLevers(page))
		default:
			pages = append(pages, page)
		}
	}
	files, err := lawFiles(&b.ALM)
	for name, text := range files {
		var rows [][]string
		for line := range strings.Lines(string(text)) {
			rows = append(rows, []string{strings.TrimSuffix(line, "\n")})
		}
		pages = append(pages, table.Page{Name: name, Rows: slices.Values(rows), Formats: []table.Format{{Show: table.AsText}}})
	}
	return pages, err
}
