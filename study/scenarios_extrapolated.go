package study

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// This file deals with annuities that outlast imported scenarios.

// lastDate returns the last year that the run's scenarios hold, or that is projected if it comes first.
func (r *run) lastDate() int {
	years := r.Model.Request().Years
	facts, _ := r.Scenarios.Describe() // the model has checked them
	return min(years, cmp.Or(facts.LastDate, years))
}

// extrapolate continues imported scenarios that end before the annuities, if they allow it and reach the horizon.
func (r *run) extrapolate(ctx context.Context) error {
	facts, err := r.settings.Imported.Describe()
	if err != nil || !facts.Extrapolate || r.lastDate() == r.Model.Request().Years {
		return err
	}
	if facts.LastDate < r.Book.Horizon {
		request := r.Model.Request()
		request.Years = min(request.Years, r.Book.Horizon)
		_, err := r.settings.Imported.Open(request) // an import's own error names its file
		return r.book.explainShortage(cmp.Or(err, error(&esg.ShortError{Held: facts.LastDate, Wanted: request.Years})))
	}
	r.settings.Imported = esg.Extrapolate(r.settings.Imported)
	if err := r.prepareScenarios(ctx); err != nil {
		return err
	}
	r.Model, err = r.Model.On(r.Scenarios, r.meter.second)
	return err
}

// valuationWarnings returns what a central valuation shows of the run's scenarios. With none, it gives no figure.
func (r *run) valuationWarnings(central *alm.Valuation) []string {
	last := r.lastDate()
	if last == r.Model.Request().Years {
		return nil
	}
	warning := fmt.Sprintf("the scenarios end at year %d, and each path is extrapolated along its own forward rates "+
		"for the annuities that outlast them (%s)", last, r.book.annuitiesAfter(last))
	if central == nil {
		return []string{warning}
	}
	var later float64
	for _, f := range central.Funds {
		for _, year := range f.RunOff[min(last+1, len(f.RunOff)):] {
			later += year.Flow.Value
		}
	}
	paid := fmt.Sprintf("a present value of %.4g", later)
	if whole := central.BestEstimate.Value; whole > 0 {
		paid = fmt.Sprintf("%.3g%% of the best estimate", 100*later/whole)
	}
	return []string{fmt.Sprintf("%s: %s is paid after year %d, with no further volatility", warning, paid, last)}
}

// annuitiesAfter names, in each table of each fund, the annuity that is paid the longest, if that is past a year.
func (b *Book) annuitiesAfter(year int) string {
	var names []string
	for i := range b.ALM.Funds {
		f := &b.ALM.Funds[i]
		for _, table := range []alm.Fund{{Retirement: f.Retirement}, {Annuities: f.Annuities}} {
			last, end := b.ALM.LastAnnuity(&table)
			if end <= year {
				continue
			}
			row := b.rowName(i, last.Table, last.Row)
			if len(b.ALM.Funds) == 1 {
				row += fmt.Sprintf(", in fund %q", cmp.Or(f.Name, risk.GeneralFund))
			}
			annuity := "the annuity"
			if last.ID != "" {
				annuity += fmt.Sprintf(" of %q", last.ID)
			}
			names = append(names, fmt.Sprintf("in %s, %s is paid until year %d", row, annuity, end))
		}
	}
	return strings.Join(names, "; ")
}
