// Package reference reads expected values for tests.
package reference

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"
)

// External returns the path of a third-party reference file, such as
// "eiopa/curves.csv". These files may not be redistributed, so they lie beside
// the checkout. Where they are absent the test skips, or fails under SOLVENCY_REFERENCE=required.
func External(t testing.TB, name string) string {
	t.Helper()
	_, self, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(self), "..", "..", "..", "shared", "reference", name)
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("SOLVENCY_REFERENCE") == "required" {
			t.Fatalf("SOLVENCY_REFERENCE=required, and third-party reference data is missing: %v", err)
		}
		t.Skipf("%s is third-party data that is not distributed with the module", name)
	}
	return path
}

// A Row is one line of a CSV file, read by column name.
type Row struct {
	t       testing.TB
	columns map[string]int
	cells   []string
}

// CSV returns the rows below the header of a plain CSV file.
func CSV(t testing.TB, path string) []Row {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	lines, err := csv.NewReader(f).ReadAll()
	if err != nil || len(lines) < 2 {
		t.Fatalf("%s: %d lines, error %v", path, len(lines), err)
	}
	columns := make(map[string]int)
	for i, name := range lines[0] {
		columns[name] = i
	}
	rows := make([]Row, len(lines)-1)
	for i := range rows {
		rows[i] = Row{t, columns, lines[i+1]}
	}
	return rows
}

// Columns returns the names of the columns, in the order of the file.
func (r Row) Columns() []string {
	names := make([]string, len(r.cells))
	for name, i := range r.columns {
		names[i] = name
	}
	return names
}

// Text returns a cell as written.
func (r Row) Text(column string) string {
	r.t.Helper()
	i, ok := r.columns[column]
	if !ok {
		r.t.Fatalf("no column %q", column)
	}
	return r.cells[i]
}

// Float returns a cell as a number.
func (r Row) Float(column string) float64 {
	r.t.Helper()
	x, err := strconv.ParseFloat(r.Text(column), 64)
	if err != nil {
		r.t.Fatalf("column %q: %v", column, err)
	}
	return x
}

// Int returns a cell as a whole number.
func (r Row) Int(column string) int {
	r.t.Helper()
	return int(r.Float(column))
}
