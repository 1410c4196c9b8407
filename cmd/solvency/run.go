package main

import (
	"context"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/report"
)

func runCommand() command {
	return command{"run", "[BOOK]", "balance sheet, capital requirement, ratio", bookStudy(
		func(ctx context.Context, b study.Book, s study.Settings) (*report.Report, *study.Scenarios, error) {
			result, err := study.Close(ctx, b, s)
			if err != nil {
				return nil, nil, err
			}
			return report.Closing(result), result.Economy, nil
		}).setup}
}
