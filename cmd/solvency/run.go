package main

import (
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/report"
)

func runCommand() command {
	return command{"run", "[BOOK]", "balance sheet, capital requirement, ratio", bookStudy[*study.Closing]{
		compute:  study.Close,
		warnings: func(c *study.Closing) []string { return c.Warnings },
		text:     report.ClosingText,
		json:     report.ClosingJSON,
	}.setup}
}
