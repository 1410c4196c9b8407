package main

import (
	"context"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/report"
)

func valueCommand() command {
	return command{"value", "[BOOK]", "one valuation; -scenarios 0 is the certainty equivalent", bookStudy(
		func(ctx context.Context, b study.Book, s study.Settings) (*report.Report, *study.Scenarios, error) {
			result, err := study.Value(ctx, b, s)
			if err != nil {
				return nil, nil, err
			}
			return report.Valuation(result), result.Economy, nil
		}).setup}
}
