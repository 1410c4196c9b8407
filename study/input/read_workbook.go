package input

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// ReadWorkbookFrom loads and checks a book that is one .xlsx file, such as an upload. It touches
// no file system, so a cell that names another file is a fault. The name is for messages
// and for the book's Sources. Its error is that of [ReadFS].
func ReadWorkbookFrom(ctx context.Context, name string, r io.Reader) (study.Book, error) {
	return bookOf(newLoader().readWorkbook(ctx, name, r, nil))
}

func (l *loader) readWorkbookFile(ctx context.Context, path string) (*BookFile, error) {
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if strings.EqualFold(filepath.Ext(path), ".csv") {
		return nil, &Error{File: path, Problem: "this is one table: want the folder that holds the book's CSV tables, or an .xlsx workbook"}
	}
	return l.readWorkbook(ctx, filepath.Base(path), file, os.DirFS(filepath.Dir(path)))
}

// readWorkbook looks for the files that cells name in beside, which may be nil.
func (l *loader) readWorkbook(ctx context.Context, name string, r io.Reader, beside fs.FS) (*BookFile, error) {
	file := l.source(name, io.NopCloser(r))
	workbook, err := table.OpenWorkbook(name, file)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, located(name, err)
	}
	file.Close()
	sheets, err := l.listSheets(workbook)
	if err != nil {
		return nil, &Error{File: name, Problem: err.Error()}
	}
	for _, sheet := range sheets {
		l.meter.bytes += workbook.Size(sheet)
	}
	workbook.OnRead = l.meter.add
	l.medium, l.folder = "sheet", beside
	l.has = func(name string) bool { return sheets[name] != "" }
	l.fileName = func(name string) string {
		if l.has(name) {
			name = sheets[name]
		}
		return workbook.Place(name)
	}
	l.open = func(name string, _ []table.Column) (table.Source, io.Closer, error) {
		if !l.has(name) {
			return table.Source{}, nil, fs.ErrNotExist
		}
		source, err := workbook.Sheet(sheets[name])
		return cancellable(ctx, source), nil, err
	}
	l.openSheet = func(name string) (table.Source, error) {
		all := workbook.Sheets()
		i := slices.IndexFunc(all, func(sheet string) bool { return strings.EqualFold(sheet, name) })
		if i < 0 {
			return table.Source{}, fs.ErrNotExist
		}
		l.forgive(unused{sheet: all[i]})
		source, err := workbook.Sheet(all[i])
		return cancellable(ctx, source), err
	}
	return l.loadFile(ctx)
}

func cancellable(ctx context.Context, source table.Source) table.Source {
	next := source.Next
	source.Next = func() ([]string, int, error) {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		return next()
	}
	return source
}

// listSheets returns the sheet of each table, whatever its letter case, and warns of the others.
func (l *loader) listSheets(workbook *table.Workbook) (map[string]string, error) {
	known, sheets := tableNames(), make(map[string]string)
	for _, sheet := range workbook.Sheets() {
		name := strings.TrimSuffix(table.Key(sheet), ".csv") // an imported file keeps its name
		switch nearest, slip := table.Nearest(name, known); {
		case name == guideName:
		case nearest != name:
			l.ignore(unused{sheet: sheet}, suggest(name, known))
			if slip {
				l.lookalikes[nearest] = fmt.Sprintf("%s is not read: name it %s", table.Quote(sheet), nearest)
			}
		case sheets[name] != "":
			return nil, fmt.Errorf("the sheets %s and %s are the same table: keep one", table.Quote(sheets[name]), table.Quote(sheet))
		default:
			sheets[name] = sheet
		}
	}
	if len(sheets) == 0 {
		return nil, fmt.Errorf("no sheet is a table of a book, such as parameters or model_points: `solvency init` writes a workbook to start from")
	}
	return sheets, nil
}

// sheetText returns a sheet as lines of text, one a row.
func sheetText(source table.Source) (io.Reader, error) {
	const longest = 8 << 20 // more than any reader takes
	var text strings.Builder
	for written := 1; text.Len() < longest; {
		cells, line, err := source.Next()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
		text.WriteString(strings.Repeat("\n", line-written) + strings.Join(cells, " "))
		written = line
	}
	return strings.NewReader(text.String()), nil
}
