package main

import (
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/report"
)

func valueCommand() command {
	return command{"value", "[BOOK]", "one valuation; -scenarios 0 is the certainty equivalent", bookStudy[*study.Valuation]{
		compute:  study.Value,
		warnings: func(v *study.Valuation) []string { return v.Basis.Warnings },
		text:     report.ValuationText,
		json:     report.ValuationJSON,
	}.setup}
}
