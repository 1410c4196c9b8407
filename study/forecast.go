package study

import (
	"context"
	"fmt"
	"math"
)

// A Forecast is an insurer closed at each year end of a plan, as for an ORSA
// (évaluation interne des risques et de la solvabilité).
type Forecast struct {
	Basis
	Years []ForecastYear `json:"years"` // from 0, today

	// Breach is the first year whose ratio is below 100%, and Failure the year in which
	// own funds run out, after which the forecast stops. Each is nil if there is none.
	Breach  *int `json:"breach"`
	Failure *int `json:"failure"`

	// Book is the insurer at the last year end.
	Book Book `json:"-"`
}

// A ForecastYear is the closing at one year end, and the year that led to it.
type ForecastYear struct {
	Year int `json:"year"`
	Outcome
	Premiums  float64 `json:"premiums"`
	NetResult float64 `json:"net_result"`
	Dividend  float64 `json:"dividend"`

	Rules   string   `json:"rules"` // of the closing
	Modules []Module `json:"modules"`

	// These are totals over the funds, at the year's end. Savings are those of savings contracts and retirement plans,
	// units included. UnrealisedGains (plus-values latentes) are the funds' assets at market less book value.
	Savings         float64 `json:"savings"`
	PPB             float64 `json:"ppb"`
	UnrealisedGains float64 `json:"unrealised_gains"`

	// RateServed (taux servi) is the year's net rate on euro savings, weighted by those that stay.
	// In year 0 it is last year's. It is nil if there are none.
	RateServed *float64 `json:"rate_served"`

	regime Regime
}

// String gives the ratio's path in short.
func (f *Forecast) String() string {
	last := f.Years[len(f.Years)-1]
	text := fmt.Sprintf("ratio %s today, %s in year %d", f.Years[0].shortRatio(),
		either(last.NoRatio, "none", fmt.Sprintf("%.1f%% ± %.1f", 100*last.Ratio.Value, 100*last.Ratio.StdErr)), last.Year)
	if f.Failure != nil {
		return fmt.Sprintf("%s: the insurer fails in year %d", text, *f.Failure)
	} else if f.Breach != nil {
		return fmt.Sprintf("%s; below 100%% in year %d", text, *f.Breach)
	}
	return text
}

func (o Outcome) shortRatio() string {
	return either(o.NoRatio, "none", fmt.Sprintf("%.1f%%", 100*o.Ratio.Value))
}

// Project takes a book along a plan, as Carrot (2022) does. Each year end is a whole
// closing in run-off, without the new business to come, on the same random numbers.
//
// The regime is the same throughout unless the plan asks for the rules in force, and a phase-in of the extrapolation moves on with the
// years. The symmetric adjustment, the VA's inputs, and what the book states of non-life business,
// other charges and own funds stay as they are today. Other assets earn the path's return, less tax, and keep it.
// Other liabilities stay, and move with rates. Subordinated debt pays its coupons and is redeemed at its first call.
// Hedges run to their expiry. Neither is renewed.
func Project(ctx context.Context, b Book, s Settings, p Plan) (*Forecast, error) {
	if err := overTime(&b, &s); err != nil {
		return nil, err
	}
	runs, f := newSeries(s, p.Years+1), new(Forecast)
	err := follow(ctx, b, s, p, func(y ForecastYear, reached Book) (stop bool, err error) {
		f.Book = reached
		err = f.close(ctx, runs, y, reached)
		return f.Failure != nil, err
	})
	if err != nil {
		return nil, err
	}
	f.Basis = runs.finish()
	return f, nil
}

// close adds a year end to the forecast.
func (f *Forecast) close(ctx context.Context, runs *series, y ForecastYear, b Book) error {
	c, err := runs.close(ctx, fmt.Sprint("year ", y.Year), b, y.regime)
	if err != nil {
		return err
	}
	y.Outcome, y.Rules, y.Modules = c.Outcome(), c.Rules, c.Modules()
	f.Years = append(f.Years, y)
	if y.OwnFunds.Value < y.Requirement.Value && f.Breach == nil {
		f.Breach = new(y.Year)
	}
	if y.OwnFunds.Value <= 0 && f.Failure == nil {
		f.Failure = new(y.Year)
	}
	return nil
}

// SteadyVolumes returns, for each year of the plan, the volume of new business that brings the savings of the
// fund that writes it back to today's amount, to four decimals. It runs no closing, and reads no volume or lever.
func (p Plan) SteadyVolumes(ctx context.Context, b Book, s Settings) ([]float64, error) {
	p.Levers, p.NewBusiness.Volume, p.NewBusiness.Volumes = nil, 1, nil // so that its terms are checked
	if err := overTime(&b, &s); err != nil {
		return nil, err
	}
	j, err := p.start(b, s)
	if err != nil {
		return nil, err
	}
	fund := fundNamed(&b.ALM, p.NewBusiness.Fund)
	target, _ := savingsOf(&b.ALM.Funds[fund])
	invested := max(1-p.NewBusiness.Terms.PremiumLoading, 1e-9)
	volumes, volume := make([]float64, p.Years), 0.0
	for year := range volumes {
		// Premiums change a little what the others are credited, through the cap on the PPB, so it may take a few tries.
		const tries = 4
		opening := *j
		for range tries {
			*j, volumes[year], j.policies[year].Volume = opening, volume, volume
			if _, err := j.advance(ctx); err != nil {
				return nil, err
			}
			reached, _ := savingsOf(&j.book.ALM.Funds[fund])
			if volume = min(max(math.Round(1e4*(volume+(1-reached/target)/invested))/1e4, 0), 1); volume == volumes[year] {
				break
			}
		}
	}
	return volumes, nil
}

// overTime readies a book and its settings for a run along a plan.
func overTime(b *Book, s *Settings) error {
	if err := s.resolve(); err != nil {
		return err
	}
	s.Regime = s.Regime.overTime(b)
	return nil
}
