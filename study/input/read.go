package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// Read loads and checks a book: a folder of CSV tables, or an .xlsx workbook. The files
// that its cells name are looked for in that folder, or beside the workbook. See [ReadFS].
func Read(ctx context.Context, path string) (study.Book, error) {
	return bookOf(ReadBook(ctx, path, nil))
}

func bookOf(f *BookFile, err error) (study.Book, error) {
	if err != nil {
		return study.Book{}, err
	}
	return f.Book, nil
}

// ReadBook is [Read], and keeps the place of each row for [BookFile.Place].
// It tells progress, if that is not nil, how much of the reading and the checks is done.
// Calls come from the caller's goroutine. done only rises, and reaches total if the book is sound.
func ReadBook(ctx context.Context, path string, progress func(done, total int)) (*BookFile, error) {
	l := newLoader()
	l.meter.report = progress
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, &Error{File: cmp.Or(path, `""`), Problem: "no such folder or workbook"}
	case err != nil:
		return nil, located(path, err)
	case !info.IsDir():
		return l.readWorkbookFile(ctx, path)
	}
	return l.readFolder(ctx, os.DirFS(path), path)
}

// ReadFS loads and checks the book at the root of a file system. Its error joins up to
// 50 [*Error] values, one a line, or is the context's. The book lists the defaults used and any warnings.
func ReadFS(ctx context.Context, fsys fs.FS) (study.Book, error) {
	return bookOf(newLoader().readFolder(ctx, fsys, "."))
}

func (l *loader) readFolder(ctx context.Context, fsys fs.FS, name string) (*BookFile, error) {
	l.folder = fsys
	files, err := l.listFiles(fsys)
	if err != nil {
		return nil, &Error{File: name, Problem: cause(err)}
	}
	if len(files) == 0 {
		return nil, &Error{File: name, Problem: "the folder holds no table of a book, such as parameters.csv or model_points.csv"}
	}
	for _, file := range files {
		if info, err := fs.Stat(fsys, file); err == nil { // else its reading says why
			l.meter.bytes += info.Size()
		}
	}
	l.fileName = func(name string) string {
		if file, ok := files[name]; ok {
			return file
		}
		return name + ".csv"
	}
	l.open = func(name string, columns []table.Column) (table.Source, io.Closer, error) {
		if _, ok := files[name]; !ok {
			return table.Source{}, nil, fs.ErrNotExist
		}
		var err error
		if l.length, err = countLines(fsys, files[name]); err != nil {
			return table.Source{}, nil, err
		}
		f, err := fsys.Open(files[name])
		if err != nil {
			return table.Source{}, nil, err
		}
		file := l.source(files[name], f)
		source, err := table.CSV(files[name], meteredReader{file, &l.meter}, columns)
		return cancellable(ctx, source), file, err
	}
	l.has = func(name string) bool { return files[name] != "" }
	return l.loadFile(ctx)
}

func (l *loader) loadFile(ctx context.Context) (*BookFile, error) {
	book, err := l.load(ctx)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	l.book = book
	return &BookFile{book, l}, nil
}

// errAlone is the fault of a cell that names a file, in a workbook that has no folder.
var errAlone = errors.New("the workbook was given alone, and no other file can be read")

// openBeside returns a file that a cell names, or fs.ErrNotExist, or errAlone.
func (l *loader) openBeside(name string) (io.ReadCloser, error) {
	switch {
	case l.folder == nil:
		return nil, errAlone
	case !fs.ValidPath(name): // it would leave the folder
		return nil, fs.ErrNotExist
	}
	l.forgive(unused{file: name})
	file, err := l.folder.Open(name)
	if err != nil {
		return nil, err
	}
	if _, err := checkSize(file); err != nil {
		file.Close()
		return nil, err
	}
	return l.source(name, file), nil
}

// An unused is a file or a sheet that is no table.
type unused struct{ file, sheet string }

// ignore warns of one. The warning stands unless a cell names it.
func (l *loader) ignore(u unused, advice string) {
	name := table.Quote(u.file)
	if u.sheet != "" {
		name = "the sheet " + table.Quote(u.sheet)
	}
	l.ignored[u] = name + " is no table of a book and is ignored" + advice
	l.warn("%s", l.ignored[u])
}

// forgive withdraws that warning.
func (l *loader) forgive(u unused) {
	if warning, ok := l.ignored[u]; ok {
		l.book.Warnings = slices.DeleteFunc(l.book.Warnings, func(w string) bool { return w == warning })
	}
}

// listFiles returns the file of each table, whatever its letter case. It warns of other
// CSV files, and of a table that is only there in another format.
func (l *loader) listFiles(fsys fs.FS) (map[string]string, error) {
	entries, err := fs.ReadDir(fsys, ".")
	if err != nil {
		return nil, err
	}
	known := tableNames()
	files, otherwiseSaved := make(map[string]string), make(map[string]string)
	for _, entry := range entries {
		file := entry.Name()
		if entry.IsDir() || strings.HasPrefix(file, ".") || strings.HasPrefix(file, "~$") {
			continue
		}
		extension := path.Ext(file)
		name := table.Key(strings.TrimSuffix(file, extension))
		switch nearest, slip := table.Nearest(name, known); {
		case !strings.EqualFold(extension, ".csv"):
			stem, _, _ := strings.Cut(name, ".") // Windows hides the end of bonds.csv.txt
			otherwiseSaved[stem] = file
		case nearest != name:
			l.ignore(unused{file: file}, suggest(name, known))
			if slip {
				l.lookalikes[nearest] = misnamed(file, nearest)
			}
		case files[name] != "":
			return nil, fmt.Errorf("%s and %s are the same table: keep one", files[name], file)
		default:
			files[name] = file
		}
	}
	for _, name := range known {
		if file, ok := otherwiseSaved[name]; ok && files[name] == "" {
			l.ignore(unused{file: file}, ": save it as "+name+".csv")
			l.lookalikes[name] = misnamed(file, name)
		}
	}
	return files, nil
}

func misnamed(file, name string) string {
	return fmt.Sprintf("%s is not read: save it as %s.csv", table.Quote(file), name)
}

// suggest returns the end of a message that offers the name that was probably meant.
func suggest(name string, known []string) string {
	if nearest, slip := table.Nearest(name, known); slip {
		return fmt.Sprintf(": did you mean %s?", nearest)
	}
	return ""
}

// nearestOf returns the end of a message that offers the nearest of some names, if there is any.
func nearestOf(name string, known []string) string {
	if len(known) == 0 {
		return ""
	}
	nearest, _ := table.Nearest(name, known)
	return ": the nearest is " + table.Quote(nearest)
}

// cause returns the text of an error without the path that the caller already gives.
func cause(err error) string {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err.Error()
	}
	return err.Error()
}
