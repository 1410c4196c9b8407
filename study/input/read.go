package input

import (
	"cmp"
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

// Read loads and checks the book in a folder. See [ReadFS].
func Read(folder string) (study.Book, error) {
	switch info, err := os.Stat(folder); {
	case errors.Is(err, fs.ErrNotExist):
		return study.Book{}, &Error{File: cmp.Or(folder, `""`), Problem: "no such folder"}
	case err != nil:
		return study.Book{}, err
	case !info.IsDir():
		return study.Book{}, &Error{File: folder, Problem: "this is a file: want the folder that holds the book's CSV tables"}
	}
	return readFolder(os.DirFS(folder), folder)
}

// ReadFS loads and checks the book at the root of a file system. Its error joins up to
// 50 [*Error] values, one a line. The book lists the defaults used and any warnings.
func ReadFS(fsys fs.FS) (study.Book, error) { return readFolder(fsys, ".") }

func readFolder(fsys fs.FS, name string) (study.Book, error) {
	l := newLoader()
	files, err := l.listFiles(fsys)
	if err != nil {
		return study.Book{}, &Error{File: name, Problem: cause(err)}
	}
	if len(files) == 0 {
		return study.Book{}, &Error{File: name, Problem: "the folder holds no table of a book, such as parameters.csv or model_points.csv"}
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
		f, err := fsys.Open(files[name])
		if err != nil {
			return table.Source{}, nil, err
		}
		file := l.source(files[name], f)
		source, err := table.CSV(files[name], file, columns)
		return source, file, err
	}
	l.has = func(name string) bool { return files[name] != "" }
	l.openBeside = func(file string) (io.ReadCloser, error) {
		if !fs.ValidPath(file) { // it would leave the folder
			return nil, fs.ErrNotExist
		}
		l.book.Warnings = slices.DeleteFunc(l.book.Warnings, func(w string) bool { return strings.HasPrefix(w, ignoredFile(file)) })
		f, err := fsys.Open(file)
		if err != nil {
			return nil, err
		}
		return l.source(file, f), nil
	}
	return l.load()
}

// ignoredFile starts the warning about a file, which stands unless a cell names the file.
func ignoredFile(file string) string {
	return table.Quote(file) + " is no table of a book and is ignored"
}

// listFiles returns the file of each table, whatever its letter case. It warns of other
// CSV files, and of a table that is only there in another format.
func (l *loader) listFiles(fsys fs.FS) (map[string]string, error) {
	entries, err := fs.ReadDir(fsys, ".")
	if err != nil {
		return nil, err
	}
	var known []string
	for _, t := range Tables() {
		known = append(known, t.Name)
	}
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
			l.warn("%s%s", ignoredFile(file), suggest(name, known))
			if slip {
				l.lookalikes[nearest] = file
			}
		case files[name] != "":
			return nil, fmt.Errorf("%s and %s are the same table: keep one", files[name], file)
		default:
			files[name] = file
		}
	}
	for _, name := range known {
		if file, ok := otherwiseSaved[name]; ok && files[name] == "" {
			l.warn("%s: save it as %s.csv", ignoredFile(file), name)
			l.lookalikes[name] = file
		}
	}
	return files, nil
}

// suggest returns the end of a message that offers the name that was probably meant.
func suggest(name string, known []string) string {
	if nearest, slip := table.Nearest(name, known); slip {
		return fmt.Sprintf(": did you mean %s?", nearest)
	}
	return ""
}

// cause returns the text of an error without the path that the caller already gives.
func cause(err error) string {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err.Error()
	}
	return err.Error()
}
