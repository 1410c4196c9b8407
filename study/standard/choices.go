package standard

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/warning"
	"github.com/solvency/solvency/study"
)

// assume lists a choice among the book's defaults, which every result repeats.
func assume(b *study.Book, format string, args ...any) {
	b.Defaults = append(slices.Clip(b.Defaults), fmt.Sprintf(format, args...))
}

// listed joins the names of some items.
func listed[T any](items []T, name func(T) string) string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return strings.Join(names, "; ")
}

func percent(x float64) string { return fmt.Sprintf("%.4g%%", 100*x) }

func round(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}

// stage returns the settings of part i, from 0, of a study in n parts.
func stage(s study.Settings, i, n int) study.Settings {
	const steps = 1000
	if report := s.Progress; report != nil {
		s.Progress = func(done, total int) { report(i*steps+done*steps/max(total, 1), n*steps) }
	}
	return s
}

// include moves the new warnings of one part of a study to the whole, and takes from that part the lists that the whole has.
func include(whole, part *study.Basis) {
	whole.Warnings = warning.Merge(whole.Warnings, "", part.Warnings)
	part.Adjustment, part.Fits, part.Unverified, part.Assumptions = nil, nil, nil, nil
	part.Sources, part.Defaults, part.Warnings = nil, nil, nil
}
