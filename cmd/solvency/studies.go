package main

import (
	"context"
	"flag"
	"slices"
	"strings"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/standard"
)

// studyCommand returns the command of a study of package standard. regimes, if any, are the only ones that it takes.
func studyCommand[T any](name, summary string, run func(context.Context, study.Book, study.Settings) (*T, error),
	layOut func(*T) *report.Report, regimes ...string) command {
	compute := bookStudy(func(ctx context.Context, b study.Book, s study.Settings) (*report.Report, *study.Scenarios, error) {
		result, err := run(ctx, b, s)
		if err != nil {
			return nil, nil, err
		}
		return layOut(result), nil, nil
	})
	return command{name, "[BOOK]", summary, func(flags *flag.FlagSet) action {
		f := &bookFlags{givesRatio: true}
		act := compute.setupWith(flags, f)
		return func(ctx context.Context, c console, arguments []string) error {
			if len(regimes) > 0 && !slices.Contains(regimes, strings.ToLower(f.regime)) {
				return usagef("-regime is %q, want %s: this study gives %s", f.regime, strings.Join(regimes, " or "), summary)
			}
			return act(ctx, c, arguments)
		}
	}}
}

func bridgeCommand() command {
	return studyCommand("bridge", "the steps from today's Solvency II to that of 2027", standard.Bridge, report.Comparison, "sii")
}

func regimesCommand() command {
	return studyCommand("regimes", "Solvency II, its 2027 rules and the ICS, module by module", standard.Regimes, report.Regimes)
}

func sensitivitiesCommand() command {
	return studyCommand("sensitivities", "the ratio after each move of a market or an assumption", standard.Sensitivities, report.Comparison)
}

func reverseCommand() command {
	return studyCommand("reverse", "the size of each shock that brings the ratio to 100%", standard.Reverse, report.BreakingPoints)
}

func historyCommand() command {
	return studyCommand("history", "the ratio on past curves, as they were and averaged", standard.History, report.History)
}

func transfersCommand() command {
	return studyCommand("transfers", "the cost of letting savers move their contracts", standard.Transfers, report.Transfers)
}

func forecastCommand() command {
	return studyCommand("forecast", "a closing at each year end of a plan (ORSA)", standard.Forecast, report.Forecast)
}

func leversCommand() command {
	return studyCommand("levers", "the effect of each management action along that plan", standard.Levers, report.Ranking)
}

func cantonCommand() command {
	return studyCommand("canton", "the effect of ring-fencing retirement business under Solvency II",
		standard.Canton, report.Cantons, "sii", "sii-2027")
}
