package accounts

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// levels are in thousandths, so that a rank is exact.
var levels = [...]int{5, 50, 250, 500, 750, 950, 995}

// views sums the given funds in each scenario, and takes the statistics of the sums.
func views(ctx context.Context, simulated, certain paths, o Options, workers int) (Views, error) {
	dates, scenarios := len(simulated[0].discount), len(simulated[0].scenarios)
	mean := make([]year, dates)
	var quantiles [len(levels)][]year
	var ranks [len(levels)]int // from 0
	for i, level := range levels {
		quantiles[i], ranks[i] = make([]year, dates), (level*scenarios+999)/1000-1
	}
	workers = min(cmp.Or(workers, runtime.GOMAXPROCS(0)), dates)
	var group errgroup.Group
	for worker := range workers {
		group.Go(func() error {
			sums, values := make([]year, scenarios), make([]float64, scenarios)
			for t := worker; t < dates && ctx.Err() == nil; t += workers {
				for k := range sums {
					simulated.at(k, t, &sums[k])
				}
				for line := range lineCount {
					first, gaps := sums[0][line], 0.0 // so that the mean of a constant is exact
					for k := range sums {
						values[k] = sums[k][line]
						gaps += values[k] - first
					}
					mean[t][line] = first + gaps/float64(scenarios)
					slices.Sort(values)
					for i, rank := range ranks {
						quantiles[i][t][line] = values[rank]
					}
				}
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return Views{}, err
	}
	v := Views{Mean: newView(mean), CertaintyEquivalent: certain.view(0)}
	for i, level := range levels {
		v.Quantiles = append(v.Quantiles, Quantile{float64(level) / 1000, newView(quantiles[i])})
	}
	if o.Scenario > 0 {
		v.Scenario = &Scenario{o.Scenario, simulated.view(o.Scenario - 1)}
	}
	return v, nil
}
