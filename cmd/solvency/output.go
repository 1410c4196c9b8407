package main

import (
	"flag"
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
}

// declare adds -json and -out. more ends the help of the latter.
func (f *outputFlags) declare(flags *flag.FlagSet, more string) {
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	flags.StringVar(&f.file, "out", "", "also write the report to this .html or .xlsx `file`"+more)
}

func (f *outputFlags) extension() string { return strings.ToLower(filepath.Ext(f.file)) }

// check refuses, before a long run, a file that could not or should not be written.
func (f *outputFlags) check(inputs []string, others ...string) error {
	if f.file == "" {
		return nil
	}
	if known := append([]string{".html", ".xlsx"}, others...); !slices.Contains(known, f.extension()) {
		return usagef("-out is %s, want a name that ends in %s", f.file, strings.Join(known, " or "))
	}
	if folder, err := os.Stat(filepath.Dir(f.file)); err != nil || !folder.IsDir() {
		return usagef("-out is %s, and there is no folder %s", f.file, filepath.Dir(f.file))
	}
	out, _ := os.Stat(f.file)
	if out != nil && out.IsDir() {
		return usagef("-out is %s, which is a folder", f.file)
	}
	for _, path := range inputs {
		if in, err := os.Stat(path); err == nil && out != nil && os.SameFile(in, out) {
			return usagef("-out is %s, which is the input: choose another name", f.file)
		}
	}
	return nil
}

// write saves one form of a report, if a file is asked for, then prints the other.
func (f *outputFlags) write(c console, printed, saved *report.Report) error {
	c.warn(saved.Warnings())
	if f.file != "" {
		if err := saved.Save(f.file); err != nil {
			return err
		}
	}
	if f.json {
		return printed.WriteJSON(c.out)
	}
	return printed.WriteText(c.out)
}
