package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/solvency/solvency/study/report"
)

// outputFlags say where a report goes, and in what form.
type outputFlags struct {
	json bool
	file string

	// ownCSV tells a CSV file that the command wrote earlier, and may replace. If it is nil, none is replaced.
	ownCSV func(path string) bool
}

// declare adds -json and -out. more ends the help of the latter.
func (f *outputFlags) declare(flags *flag.FlagSet, more string) {
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	flags.StringVar(&f.file, "out", "", "also write the report to this .html or .xlsx `file`"+more)
}

func (f *outputFlags) extension() string { return strings.ToLower(filepath.Ext(f.file)) }

// check refuses, before a long run, a file that could not or should not be written.
// used are the paths that the command reads or writes besides.
func (f *outputFlags) check(used []string, others ...string) error {
	if f.file == "" {
		return nil
	}
	if known := append([]string{".html", ".xlsx"}, others...); !slices.Contains(known, f.extension()) {
		return usagef("-out is %s, want a name that ends in %s", f.file, strings.Join(known, " or "))
	}
	if folder, err := os.Stat(folderOf(f.file)); err != nil || !folder.IsDir() {
		return usagef("-out is %s, and there is no folder %s", f.file, filepath.Dir(f.file))
	}
	if out, err := os.Stat(f.file); err == nil && out.IsDir() {
		return usagef("-out is %s, which is a folder", f.file)
	}
	if err := f.spare(used); err != nil {
		return err
	}
	if err := f.spareCSV(); err != nil {
		return err
	}
	return f.spareWorkbook()
}

// spareCSV refuses to replace a table of a book, or scenarios.
func (f *outputFlags) spareCSV() error {
	switch _, err := os.Lstat(f.file); {
	case err != nil || f.extension() != ".csv":
	case f.ownCSV == nil:
		return fmt.Errorf("cannot write %s: it already exists, and scenarios are never overwritten: choose a new name", f.file)
	case !f.ownCSV(f.file):
		return fmt.Errorf("cannot write %s: it already exists, and only earlier templates are replaced: choose a new name", f.file)
	}
	return nil
}

// spare refuses a file that is one of those that the command reads or writes.
func (f *outputFlags) spare(used []string) error {
	for _, path := range used {
		if f.file != "" && path != "" && samePlace(f.file, path) {
			return usagef("-out is %s, which is the input or output %s of this command: choose another name", f.file, path)
		}
	}
	return nil
}

// spareWorkbook refuses to replace a workbook that is no report: a book, a life table, EIOPA's curves.
func (f *outputFlags) spareWorkbook() error {
	if isWorkbook(f.file) && !isReport(f.file) {
		return usagef("-out is %s, which is a book or another workbook, and only an earlier report is replaced: "+
			"choose another name", f.file)
	}
	return nil
}

// write saves one form of a report, if a file is asked for, then prints the other.
func (f *outputFlags) write(ctx context.Context, c console, printed, saved *report.Report) error {
	c.warn(saved.Warnings())
	if f.file != "" {
		if err := f.spareWorkbook(); err != nil { // one may have come during the run
			return err
		}
		if err := saved.SaveContext(ctx, f.file); err != nil {
			return err
		}
	}
	if f.json {
		return printed.WriteJSON(c.out)
	}
	return printed.WriteText(c.out)
}
