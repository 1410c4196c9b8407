package esg

import (
	"cmp"
	"fmt"

	"github.com/solvency/solvency/internal/fault"
)

// errorf is [fmt.Errorf] for a fault that a file can cause: only a Go caller reads the package's name.
func errorf(format string, args ...any) error { return fault.Errorf("esg: ", format, args...) }

// A ShortError says that imported scenarios hold less than a request asks for.
type ShortError struct {
	Name string // [Import.Name]

	// Prices are those whose terms fall short, with no Term. They are zero if the years do.
	Prices Variable

	Held, Wanted int // the last year, or the longest term
}

func (e *ShortError) Error() string {
	scenarios := cmp.Or(e.Name, "esg") + ": the scenarios"
	if e.Prices.Kind == "" {
		return fmt.Sprintf("%s end at year %d, but %d years are needed", scenarios, e.Held, e.Wanted)
	}
	wanted := e.Prices
	wanted.Term = float64(e.Wanted)
	switch {
	case e.Held > 0:
		return fmt.Sprintf("%s have no %v: their longest term is %d; supply it, or ask for extrapolation", scenarios, wanted, e.Held)
	case e.Prices.Kind == KindRealPrice:
		return fmt.Sprintf("%s have no %v, nor at any other, and their %s is random: supply %s, or leave out %[3]s "+
			"(in a file, map it to ignore) to take inflation as certain", scenarios, wanted, KindPriceIndex, KindRealPrice)
	}
	return fmt.Sprintf("%s have no %v, nor at any other: supply it, or leave out the %s of that rating "+
		"(in a file, map them to ignore) to take its defaults as certain", scenarios, wanted, KindSurvivors)
}
