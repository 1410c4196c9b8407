package main

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/risk"
)

// withoutSources cuts out of a JSON result the list of the book's files, which it must have.
func withoutSources(t *testing.T, result string) string {
	t.Helper()
	rest := regexp.MustCompile(`,\s*"sources": ?\[[^\]]*\]`).ReplaceAllString(result, "")
	if rest == result {
		t.Error("the result lists no source")
	}
	return rest
}

func TestInitWritesAWorkbookThatRunsAsTheFolderDoes(t *testing.T) {
	folder, workbook := t.TempDir(), filepath.Join(t.TempDir(), "book.xlsx")
	var results []string
	for _, path := range []string{folder, workbook} {
		succeed(t, "init", "-sample", "mixed", "-points", "12", "-bonds", "12", path)
		results = append(results, withoutSources(t, succeed(t, "run", "-json", "-scenarios", "16", path)))
	}
	if results[0] != results[1] {
		t.Error("the workbook gives another result than the folder")
	}
	if status, _, stderr := solvency(t.Context(), "init", workbook); status != 1 || !strings.Contains(stderr, "already exists") {
		t.Errorf("a second init: got status %d and %q", status, stderr)
	}
	if succeed(t, "curve", "-ufr", "0.033", workbook) != succeed(t, "curve", "-ufr", "0.033", filepath.Join(folder, "curve.csv")) {
		t.Error("the sheet curve gives other curves than curve.csv")
	}
}

func TestAggregateTakesAWorkbook(t *testing.T) {
	f, path := excelize.NewFile(), filepath.Join(t.TempDir(), "charges.xlsx")
	for i, row := range [][]any{{"Charges, in millions"}, {"Item", "Gross"}, {"market", 30}, {"life", 40}} {
		if err := f.SetSheetRow("Sheet1", fmt.Sprint("B", i+2), &row); err != nil {
			t.Fatal(err)
		}
	}
	if err := f.SaveAs(path); err != nil {
		t.Fatal(err)
	}
	var got struct{ BSCR risk.Estimate }
	if err := json.Unmarshal([]byte(succeed(t, "aggregate", "-json", path)), &got); err != nil {
		t.Fatal(err)
	}
	// The two modules have a correlation of 0.25 (Directive 2009/138/EC, Annex IV).
	if want := math.Sqrt(30*30 + 40*40 + 2*0.25*30*40); math.Abs(got.BSCR.Value-want) > 1e-12 {
		t.Errorf("got a BSCR of %v, want %v", got.BSCR.Value, want)
	}
}
