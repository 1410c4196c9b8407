package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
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
}

// String gives the ratio's path in short.
func (f *Forecast) String() string {
	last := f.Years[len(f.Years)-1]
	text := fmt.Sprintf("ratio %.1f%% today, %.1f%% ± %.1f in year %d", 100*f.Years[0].Ratio.Value, 100*last.Ratio.Value, 100*last.Ratio.StdErr, last.Year)
	if f.Failure != nil {
		return fmt.Sprintf("%s: the insurer fails in year %d", text, *f.Failure)
	} else if f.Breach != nil {
		return fmt.Sprintf("%s; below 100%% in year %d", text, *f.Breach)
	}
	return text
}

// Project takes a book along a plan, as Carrot (2022) does. Each year end is a whole
// closing in run-off, without the new business to come, on the same random numbers.
// The symmetric adjustment and the VA's inputs stay as they are today.
func Project(ctx context.Context, b Book, s Settings, p Plan) (*Forecast, error) {
	runs := newSeries(s, p.Years+1)
	f, err := forecast(ctx, runs, b, p, func(int) bool { return true })
	if err == nil {
		f.Basis = runs.finish()
	}
	return f, err
}

// forecast runs a plan, and closes the years asked for.
func forecast(ctx context.Context, runs *series, today Book, p Plan, closes func(year int) bool) (*Forecast, error) {
	policies, err := p.policies(&today)
	if err != nil {
		return nil, err
	}
	f := &Forecast{Book: today}
	for year := 0; year <= p.Years && f.Failure == nil; year++ {
		y := ForecastYear{Year: year}
		if year > 0 {
			if err := y.advance(ctx, &f.Book, &today, &p, &policies[year-1], runs.settings); err != nil {
				return nil, fmt.Errorf("year %d: %w", year, err)
			}
		}
		if !closes(year) {
			continue
		}
		c, err := runs.close(ctx, fmt.Sprint("year ", year), f.Book, nil)
		if err != nil {
			return nil, err
		}
		y.Outcome = c.Outcome()
		f.Years = append(f.Years, y)
		if y.OwnFunds.Value < y.Requirement.Value && f.Breach == nil {
			f.Breach = new(year)
		}
		if y.OwnFunds.Value <= 0 {
			f.Failure = new(year)
		}
	}
	return f, nil
}

// policies returns that of each year, so that a faulty lever is refused before any run.
func (p *Plan) policies(today *Book) ([]policy, error) {
	if err := cmp.Or(p.check(), today.ALM.Validate()); err != nil {
		return nil, err
	}
	policies := make([]policy, p.Years)
	for i := range policies {
		var err error
		if policies[i], err = p.policy(&today.ALM.Funds[0], i+1); err != nil {
			return nil, err
		}
	}
	return policies, nil
}

// advance takes the book through the year.
func (y *ForecastYear) advance(ctx context.Context, b, today *Book, p *Plan, decided *policy, s Settings) error {
	market := p.Path[y.Year-1]
	opening, err := s.Regime.curves(b, false)
	if err != nil {
		return err
	}
	b.Curve.Shift = today.Curve.Shift + market.Swaps
	closing, err := s.Regime.curves(b, false)
	if err != nil {
		return err
	}
	b.ALM.Funds = slices.Clone(b.ALM.Funds)
	b.ALM.Funds[0].Rules.Allocation, b.ALM.Funds[0].Reinvestment = decided.allocation, decided.reinvestment
	units := unitSavings(&b.ALM)
	roll, err := alm.Advance(ctx, b.ALM, alm.Step{Opening: opening.BasicVA, Closing: closing.BasicVA, Returns: market.returns(&b.ALM),
		Inflation: market.Inflation, NewBusiness: decided.written(&today.ALM.Funds[0], y.Year), Payout: p.Payout})
	if err != nil {
		return err
	}
	earned := coverPremiums(&b.ALM)
	for _, f := range roll.Funds {
		y.Premiums, y.NetResult, y.Dividend = y.Premiums+f.Premiums, y.NetResult+f.NetResult, y.Dividend+f.Dividend
		earned += f.EuroInvested
	}
	b.ALM = roll.Book
	b.age(earned, units)
	return nil
}

// age moves what the regimes read of the last 12 months: premiums outside unit-linked
// business become those just earned, and unit-linked expenses follow the savings.
func (b *Book) age(premiums, unitsBefore float64) {
	if before := b.SCR.Premiums; before != nil {
		p := *before
		p.Life, p.LifeBefore = premiums, before.Life
		b.SCR.Premiums = &p
	}
	if expenses := b.SCR.UnitLinkedExpenses; expenses != nil && unitsBefore > 0 {
		b.SCR.UnitLinkedExpenses = new(*expenses * unitSavings(&b.ALM) / unitsBefore)
	}
}

// returns gives each index of the book the return of its class.
func (y PathYear) returns(b *alm.Book) []alm.IndexReturn {
	returns := []alm.IndexReturn{{Index: esg.Equity, Return: y.Equity}, {Index: esg.Property, Return: y.Property}}
	for _, f := range b.Funds {
		for _, l := range f.IndexLines {
			r := alm.IndexReturn{Index: l.Index, Return: y.Equity}
			if l.Class == alm.Property {
				r.Return = y.Property
			}
			if l.Index != "" {
				returns = append(returns, r)
			}
		}
	}
	return returns
}

func unitSavings(b *alm.Book) (units float64) {
	for _, f := range b.Funds {
		for _, p := range f.Savings {
			units += p.Units
		}
		for _, p := range f.Retirement {
			units += p.Units
		}
	}
	return units
}

func coverPremiums(b *alm.Book) (premiums float64) {
	for _, f := range b.Funds {
		for _, c := range f.TermDeath {
			premiums += c.Premium
		}
		for _, c := range f.Funeral {
			premiums += c.Premium
		}
		for _, c := range f.Disability {
			premiums += c.Premium
		}
	}
	return premiums
}
