package main

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

// contents returns all that is under the working folder.
func contents(t *testing.T) map[string]string {
	all := make(map[string]string)
	check(t, filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(path)
		all[path] = string(data)
		return err
	}))
	return all
}

func appendTo(t *testing.T, path, text string) {
	t.Helper()
	data, _ := os.ReadFile(path)
	check(t, os.WriteFile(path, append(data, text...), 0o666))
}

func TestNoCommandLosesAFile(t *testing.T) {
	law, err := os.ReadFile("../../fuzzy/testdata/chen-after.fll")
	check(t, err)
	t.Chdir(t.TempDir())
	for _, book := range []string{"book", "lawful", "my.xlsx"} {
		succeed(t, "init", "-points", "3", "-bonds", "3", book)
	}
	succeed(t, "value", "-scenarios", "0", "-out", "earlier.xlsx", "book")
	solvency(t.Context(), "scenarios", "-scenarios", "2", "-out", "set.csv", "book")
	appendTo(t, "mapping.html", "variable,meaning\n")
	appendTo(t, "lawful/law.fll", string(law))
	appendTo(t, "locked.xlsx", "\xd0\xcf\x11\xe0 as an encrypted workbook starts")
	parameters, err := os.ReadFile("lawful/parameters.csv")
	check(t, err, os.Remove("lawful/parameters.csv"))
	for line := range strings.Lines(string(parameters)) {
		if !strings.HasPrefix(line, "lapse_law,") {
			appendTo(t, "lawful/parameters.csv", line)
		}
	}
	appendTo(t, "lawful/parameters.csv", "lapse_law,law.fll\n")
	annotated, err := excelize.OpenFile("my.xlsx")
	check(t, err)
	for _, sheet := range []string{"Summary", "Run"} {
		_, err := annotated.NewSheet(sheet)
		check(t, err)
	}
	check(t, annotated.SaveAs("annotated.xlsx"), excelize.NewFile().SaveAs("book/TF.xlsx"), os.Link("set.csv", "set.html"))
	check(t, os.MkdirAll("deep/er", 0o777), os.Link("book/bonds.csv", "hard.html"), os.Link("lawful/law.fll", "law.html"))
	for link, target := range map[string]string{"soft.html": "book/curve.csv", "here": ".", "down": "deep/er", "ahead.xlsx": "g.xlsx"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	before := contents(t)
	const used, workbook = "input or output", "only an earlier report"
	for line, want := range map[string]string{
		"group -out g.xlsx book g.xlsx":                         used,
		"group -out ./G.XLSX book here/g.xlsx":                  used,
		"group -out down/../g.xlsx book deep/g.xlsx":            used,
		"group -out g.xlsx book new/../g.xlsx":                  used,
		"group -out ahead.xlsx book g.xlsx":                     used,
		"group -out g.html book g.html/":                        used,
		"group book my.xlsx":                                    "already exists",
		"group book my.xlsx/g":                                  "cannot write my.xlsx/g",
		"run -out here/my.xlsx my.xlsx":                         used,
		"run -out hard.html book":                               used,
		"value -out soft.html book":                             used,
		"run -out law.html lawful":                              used,
		"value -import set.csv -out set.html book":              used,
		"run -import x -mapping mapping.html -out mapping.html": used,
		"aggregate -out set.html set.csv":                       used,
		"scenarios -out book/bonds.csv book":                    "already exists",
		"run -out book/TF.xlsx book":                            workbook,
		"run -out my.xlsx":                                      workbook,
		"scenarios -out annotated.xlsx":                         workbook,
		"aggregate -out locked.xlsx set.csv":                    workbook,
		"init -points 10000000 x.xlsx":                          "a workbook holds 3 million",
		"init -bonds 10000000 -sample mixed new/x.xlsx":         "a workbook holds 3 million",
		"init -points 10000000 book":                            "already exists",
	} {
		status, stdout, stderr := solvency(t.Context(), strings.Fields(line)...)
		if status == 0 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: got status %d and %q, want %q", line, status, stderr, want)
		}
		if !maps.Equal(before, contents(t)) {
			t.Fatalf("%s changed the files", line)
		}
	}
	succeed(t, "run", "-scenarios", "0", "-out", "earlier.xlsx", "book")
	if contents(t)["earlier.xlsx"] == before["earlier.xlsx"] {
		t.Error("the earlier report was not replaced")
	}
}

func TestInitNamesWhatMakesAFolderLookEmpty(t *testing.T) {
	for _, hidden := range []string{".solvency-123", ".DS_Store"} {
		folder := t.TempDir()
		check(t, os.Mkdir(filepath.Join(folder, hidden), 0o777))
		if status, _, stderr := solvency(t.Context(), "init", folder); status != exitBadInput || !strings.Contains(stderr, hidden) {
			t.Errorf("got status %d and %q, want %s named", status, stderr, hidden)
		}
	}
}

func TestAnInterruptedInitLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{".", "book", "new/book"} {
		ctx, interrupt := context.WithCancel(t.Context())
		go func() { // once it has begun to write
			for entries, _ := os.ReadDir("."); len(entries) == 0 && ctx.Err() == nil; entries, _ = os.ReadDir(".") {
			}
			interrupt()
		}()
		status, stdout, _ := solvency(ctx, "init", "-points", "50000", path)
		if left := contents(t); status != exitInterrupted || stdout != "" || len(left) > 1 {
			t.Fatalf("%s: got status %d, %q and %d files", path, status, stdout, len(left)-1)
		}
	}
}

func TestAnInterruptEndsWorkThatHeedsNoContext(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	err := untilInterrupt(ctx, func() error {
		interrupt()
		<-t.Context().Done()
		return nil
	})
	if err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestAFaultOfTheClosingNamesItsCell(t *testing.T) {
	book := t.TempDir()
	check(t, os.CopyFS(book, os.DirFS(referenceBook)))
	appendTo(t, filepath.Join(book, "parameters.csv"), "symmetric_adjustment,0.12\n")
	status, _, stderr := solvency(t.Context(), "run", "-scenarios", "0", book)
	if status != exitBadInput || !strings.HasPrefix(stderr, "solvency: parameters.csv, row ") || !strings.Contains(stderr, ", symmetric_adjustment: got 0.12") {
		t.Errorf("got status %d and %q", status, stderr)
	}
}
