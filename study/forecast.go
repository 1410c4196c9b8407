package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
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
//
// The regime is the same throughout, but a phase-in of the extrapolation moves on with the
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
	c, err := runs.close(ctx, fmt.Sprint("year ", y.Year), b, nil)
	if err != nil {
		return err
	}
	y.Outcome = c.Outcome()
	f.Years = append(f.Years, y)
	if y.OwnFunds.Value < y.Requirement.Value && f.Breach == nil {
		f.Breach = new(y.Year)
	}
	if y.OwnFunds.Value <= 0 && f.Failure == nil {
		f.Failure = new(y.Year)
	}
	return nil
}

// overTime readies a book and its settings for a run along a plan.
func overTime(b *Book, s *Settings) error {
	if err := s.resolve(); err != nil {
		return err
	}
	s.Regime = s.Regime.overTime(b)
	return nil
}

// follow takes a book along a plan. It visits today and each year end, not yet closed, until told to stop.
func follow(ctx context.Context, today Book, s Settings, p Plan, visit func(y ForecastYear, reached Book) (stop bool, err error)) error {
	policies, err := p.policies(&today)
	if err != nil {
		return err
	}
	p.noteIdleLevers(&today)
	b, err := today.anchored(s.Regime)
	if err != nil {
		return err
	}
	for year := range p.Years + 1 {
		y := ForecastYear{Year: year}
		if year > 0 {
			if err := y.advance(ctx, &b, &today, &p, &policies[year-1], s); err != nil {
				return fmt.Errorf("year %d: %w", year, err)
			}
		}
		if stop, err := visit(y, b); stop || err != nil {
			return err
		}
	}
	return nil
}

// advance takes the book through the year.
func (y *ForecastYear) advance(ctx context.Context, b, today *Book, p *Plan, decided *policy, s Settings) error {
	market := p.Path[y.Year-1]
	if b.Review.PhaseInYear != 0 { // before both curves, since it moves no market price
		b.Review.PhaseInYear++
	}
	opening, err := s.Regime.curves(b, false)
	if err != nil {
		return err
	}
	b.Curve.Shift = today.Curve.Shift + market.Swaps
	closing, err := s.Regime.curves(b, false)
	if err != nil {
		return err
	}
	units, deducted := unitSavings(&b.ALM), b.Deducted()
	b.noteWhatStays()
	roll, err := alm.Advance(ctx, decided.applied(b.ALM), alm.Step{Opening: opening.BasicVA, Closing: closing.BasicVA, Returns: market.returns(&b.ALM),
		Inflation: market.Inflation, NewBusiness: decided.written(&today.ALM, y.Year), Payout: p.Payout})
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
	rates := curve.Spots(closing.BasicVA, durationReach(longestDuration))
	b.growOtherAssets(market, opening.BasicVA, rates)
	b.repriceLiabilities(opening.BasicVA, rates)
	b.limitRevaluations()
	b.followDeducted(deducted)
	y.serveDebt(b, opening.BasicVA, p.Payout, roll.Funds[0].Dividend)
	return nil
}

// age moves what the regimes read of the last 12 months: premiums outside unit-linked
// business become those just earned, and unit-linked expenses follow the savings.
func (b *Book) age(premiums, unitsBefore float64) {
	b.ageTransitional()
	if before := b.SCR.Premiums; before != nil {
		p := *before
		p.Life, p.LifeBefore = premiums, before.Life
		b.SCR.Premiums = &p
	}
	if before := b.ICS.Closing.Premiums; before != nil {
		p := *before
		p.Life, p.LifeBefore = premiums, before.Life
		b.ICS.Closing.Premiums = &p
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
	for _, f := range b.Funds {
		for _, d := range f.Derivatives {
			if d.Index != "" && !slices.ContainsFunc(returns, func(r alm.IndexReturn) bool { return r.Index == d.Index }) {
				returns = append(returns, alm.IndexReturn{Index: d.Index, Return: y.Equity})
			}
		}
	}
	return returns
}

func unitSavings(b *alm.Book) (units float64) {
	for _, f := range b.Funds {
		for row := range f.PolicyRows() {
			if row.Account != nil {
				units += row.Account.Units
			}
		}
	}
	return units
}

func coverPremiums(b *alm.Book) (premiums float64) {
	for _, f := range b.Funds {
		for row := range f.PolicyRows() {
			premiums += row.CoverPremium
		}
	}
	return premiums
}
