package main

import (
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

const sampleNames = "savings (the default), mixed or full"

// makeSample returns the synthetic insurer that -sample names.
func makeSample(name string, points, bonds int) (study.Book, error) {
	generate, ok := map[string]func(points, bonds int) (study.Book, error){
		"": sample.Savings, "savings": sample.Savings, "mixed": sample.Mixed, "full": sample.Full,
	}[name]
	if !ok {
		return study.Book{}, usagef("-sample is %q, want %s", name, sampleNames)
	}
	book, err := generate(points, bonds)
	if err != nil {
		return study.Book{}, usageError{err}
	}
	return book, nil
}
