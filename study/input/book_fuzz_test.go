package input

import (
	"errors"
	"maps"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/solvency/solvency/internal/deep"
)

// FuzzBook replaces one table of a sound book. The book is then refused, with the place of
// each fault, or else is valid and holds no NaN.
func FuzzBook(f *testing.F) {
	tables := Tables()
	for i, table := range tables {
		for _, folder := range []string{slipsFolder + "/base", "../../testdata/v1/book"} {
			if data, err := os.ReadFile(folder + "/" + table.Name + ".csv"); err == nil && len(data) < 2000 {
				f.Add(uint8(i), string(data))
			}
		}
		f.Add(uint8(i), strings.Join(names(table.Columns), ",")+"\n"+strings.Repeat("1,", len(table.Columns)-1)+"1\n")
		if table.Name == swaptionsName {
			f.Add(uint8(i), "expiry;5Y;10Y\n5Y;66 bp;0,0061\n")
		}
	}
	base := slipped(f)
	f.Fuzz(func(t *testing.T, table uint8, text string) {
		files := maps.Clone(base)
		files[tables[int(table)%len(tables)].Name+".csv"] = &fstest.MapFile{Data: []byte(text)}
		b, err := ReadFS(t.Context(), files)
		if err != nil {
			if e, ok := errors.AsType[*Error](err); !ok || e.File == "" || e.Problem == "" {
				t.Fatalf("got %v, want an error with its place", err)
			}
			return
		}
		if err := b.ALM.Validate(); err != nil {
			t.Fatalf("the book was read, but: %v", err)
		}
		if path, differ := deep.Diff(b, b.Clone()); differ {
			t.Fatalf("the book holds no number at %s", path)
		}
	})
}
