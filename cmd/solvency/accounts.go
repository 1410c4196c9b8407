package main

import (
	"context"
	"errors"
	"flag"
	"strconv"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/accounts"
	"github.com/solvency/solvency/study/report"
)

func accountsCommand() command {
	return command{"accounts", "[BOOK]", "flows that tie to the best estimate, and yearly French accounts", func(flags *flag.FlagSet) action {
		var o accounts.Options
		flags.Func("scenario", "also give the accounts of scenario `K`, counted from 1", func(text string) (err error) {
			if o.Scenario, err = strconv.Atoi(text); err != nil || o.Scenario < 1 {
				return errors.New("there is no such scenario: they count from 1")
			}
			return nil
		})
		return bookStudy(func(ctx context.Context, b study.Book, s study.Settings) (*report.Report, *study.Scenarios, error) {
			result, err := accounts.Project(ctx, b, s, o)
			if err != nil {
				return nil, nil, err
			}
			return report.Accounts(result), nil, nil
		}).setup(flags)
	}}
}
