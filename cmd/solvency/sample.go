package main

import (
	"flag"
	"slices"
	"strings"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

const sampleNames = "savings (the default), mixed or full; or the insurer of a thesis: " +
	"carrot, carrot-2016, chen-2020, chen-2021, chen-2022, corda or jonglez"

// makeSample returns the synthetic insurer that -sample names. That of a thesis has its own size.
func makeSample(name string, points, bonds int) (study.Book, error) {
	if slices.Contains(sample.Theses(), name) {
		return sample.Thesis(name, 0)
	}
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

// sizedSample is makeSample for a command that has -points and -bonds. It refuses those that a thesis fixes.
func sizedSample(flags *flag.FlagSet, name string, points, bonds int) (study.Book, error) {
	switch {
	case !slices.Contains(sample.Theses(), name) || !given(flags, "points") && !given(flags, "bonds"):
		return makeSample(name, points, bonds)
	case given(flags, "bonds"):
		return study.Book{}, usagef("-sample %s has the bonds of its thesis: leave out -bonds", name)
	case !strings.HasPrefix(name, "chen-"):
		return study.Book{}, usagef("-sample %s has the policies of its thesis: leave out -points", name)
	case points < 1:
		return study.Book{}, usagef("-points is %d, want 1 or more", points)
	}
	book, err := sample.Thesis(name, points)
	if err != nil {
		return study.Book{}, usageError{err}
	}
	return book, nil
}
