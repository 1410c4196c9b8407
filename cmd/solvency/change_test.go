package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/change"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

// editedSample writes a small savings book with an edit, and returns its folder.
func editedSample(t *testing.T, name string, edit func(*study.Book)) string {
	t.Helper()
	b, err := sample.Savings(10, 10)
	path := filepath.Join(t.TempDir(), name)
	if err == nil {
		edit(&b)
		err = input.Write(path, b)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestChangeLeadsFromOneRunToTheOther(t *testing.T) {
	from := editedSample(t, "old", func(*study.Book) {})
	to := editedSample(t, "new", func(b *study.Book) { b.ALM.Year, b.ALM.Tax = 2026, 0.3 })
	page := filepath.Join(t.TempDir(), "change.html")
	var a change.Analysis
	if err := json.Unmarshal([]byte(succeed(t, "change", "-json", "-scenarios", "16", "-seed", "3", "-out", page, from, to)), &a); err != nil {
		t.Fatal(err)
	}
	for book, got := range map[string]study.Variant{from: a.Base, to: a.Variants[8]} {
		want := figures(t, succeed(t, "run", "-json", "-scenarios", "16", "-seed", "3", book), "ratio")["ratio"]
		if got.Ratio.Value != want.Value || got.Ratio.StdErr != want.StdErr {
			t.Errorf("%s: got a ratio of %v, want that of run, %v", got.Name, got.Ratio, want)
		}
	}
	html, err := os.ReadFile(page)
	if err != nil || strings.Count(string(html), "<svg") != 3 || !a.Rolled {
		t.Errorf("want a roll, and a page with three waterfalls: %v", err)
	}
}

func TestChangeRefuses(t *testing.T) {
	book := editedSample(t, "old", func(*study.Book) {})
	late := editedSample(t, "late", func(b *study.Book) { b.ALM.Year = 2027 })
	noICS := editedSample(t, "no_ics", func(b *study.Book) { b.ICS.LTFR = 0 })
	for _, c := range []struct {
		args   []string
		status int
		want   []string
	}{
		{[]string{book}, exitBadUsage, []string{"want two books"}},
		{[]string{"-precision", "1", book, book}, exitBadUsage, []string{"takes no -precision"}},
		{[]string{"-import", "scenarios.csv", book, book}, exitBadUsage, []string{"takes no -import"}},
		{[]string{"-sample", "full"}, exitBadUsage, []string{"takes no -sample"}},
		{[]string{book, late}, exitBadInput, []string{"2027-12-31, more than a year later"}},
		{[]string{late, book}, exitBadInput, []string{"give the older book first"}},
		{[]string{book, book + "-missing"}, exitBadInput, []string{book + "-missing"}},
		{[]string{"-regime", "ics", "-scenarios", "0", book, noICS}, exitBadInput, []string{noICS, "parameters.csv", "ics_ltfr"}},
	} {
		status, stdout, stderr := solvency(t.Context(), append([]string{"change"}, c.args...)...)
		for _, want := range c.want {
			if status != c.status || stdout != "" || !strings.Contains(stderr, want) {
				t.Errorf("%q: got status %d and %q, want %d and %q", c.args, status, stderr, c.status, want)
			}
		}
	}
}
