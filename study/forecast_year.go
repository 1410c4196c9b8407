package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
)

// follow takes a book along a plan. It visits today and each year end, not yet closed, until told to stop.
func follow(ctx context.Context, today Book, s Settings, p Plan, visit func(y ForecastYear, reached Book) (stop bool, err error)) error {
	j, err := p.start(today, s)
	if err != nil {
		return err
	}
	y := ForecastYear{regime: s.Regime}
	y.describe(&j.book.ALM)
	y.RateServed = rateServed(&j.book.ALM, nil)
	for {
		if stop, err := visit(y, j.book); stop || err != nil || y.Year == p.Years {
			return err
		}
		if y, err = j.advance(ctx); err != nil {
			return err
		}
	}
}

// A journey is a book on its way along a plan. A copy can advance on its own.
type journey struct {
	plan     *Plan
	policies []policy // by year
	today    *Book

	year     int
	book     Book
	settings Settings // with the regime of that year end
}

func (p Plan) start(today Book, s Settings) (*journey, error) {
	policies, err := p.policies(&today)
	if err != nil {
		return nil, err
	}
	p.noteIdleLevers(&today)
	b, err := today.anchored(s.Regime)
	return &journey{plan: &p, policies: policies, today: &today, book: b, settings: s}, err
}

// advance takes the book through the next year.
func (j *journey) advance(ctx context.Context) (ForecastYear, error) {
	j.year++
	j.advanceRules()
	y := ForecastYear{Year: j.year, regime: j.settings.Regime}
	if err := j.roll(ctx, &y); err != nil {
		return y, fmt.Errorf("year %d: %w", j.year, err)
	}
	y.describe(&j.book.ALM)
	return y, nil
}

// advanceRules moves to the rules of the coming year end. It precedes both curves of the year, since it moves no market price.
func (j *journey) advanceRules() {
	b := &j.book
	rules, _ := j.settings.Regime.standardFormula()
	switch until := rules.Rules.Until; {
	case j.plan.RulesInForce && !until.IsZero() && !j.today.date().After(until):
		if b.date().AddDate(1, 0, 0).After(until) { // a phase-in starts in the year that the book states
			j.settings.Regime = SolvencyII2027()
		}
	case b.Review.PhaseInYear != 0:
		b.Review.PhaseInYear++
	}
}

func (j *journey) roll(ctx context.Context, y *ForecastYear) error {
	b, s, decided := &j.book, j.settings, &j.policies[j.year-1]
	market, payout := j.plan.Path[j.year-1], inYear(j.plan.Payouts, j.plan.Payout, j.year)
	opening, err := s.Regime.curves(b, false)
	if err != nil {
		return err
	}
	b.Curve.Shift = j.today.Curve.Shift + market.Swaps
	closing, err := s.Regime.curves(b, false)
	if err != nil {
		return err
	}
	if err := setLapses(&b.ALM, &j.today.ALM, market.Lapses); err != nil {
		return err
	}
	units, deducted := unitSavings(&b.ALM), b.Deducted()
	b.noteWhatStays()
	written := decided.written(&j.today.ALM, j.year)
	roll, err := alm.Advance(ctx, withMassLapse(decided.applied(b.ALM), market.MassLapse), alm.Step{
		Opening: opening.BasicVA, Closing: closing.BasicVA, Returns: market.returns(&b.ALM),
		Inflation: market.Inflation, NewBusiness: written, Payout: payout,
	})
	if err != nil {
		return err
	}
	earned := coverPremiums(&b.ALM)
	for _, f := range roll.Funds {
		y.Premiums, y.NetResult, y.Dividend = y.Premiums+f.Premiums, y.NetResult+f.NetResult, y.Dividend+f.Dividend
		earned += f.EuroInvested
	}
	roll.Book.Lapses, roll.Book.LapseBands = b.ALM.Lapses, b.ALM.LapseBands // without the mass lapse
	b.ALM = roll.Book
	y.RateServed = rateServed(&b.ALM, written)
	b.age(earned, units)
	rates := curve.Spots(closing.BasicVA, durationReach(longestDuration))
	b.growOtherAssets(market, opening.BasicVA, rates)
	b.repriceLiabilities(opening.BasicVA, rates)
	b.limitRevaluations()
	y.serveDebt(b, opening.BasicVA, payout, roll.Funds[0].Dividend)
	widening := market.Spreads
	if j.year > 1 {
		widening -= j.plan.Path[j.year-2].Spreads
	}
	if err := b.moveSpreads(ctx, s, widening); err != nil {
		return err
	}
	b.followDeducted(deducted)
	return nil
}

// describe takes the stocks of the book reached.
func (y *ForecastYear) describe(b *alm.Book) {
	for i := range b.Funds {
		f := &b.Funds[i]
		y.UnrealisedGains += f.MarketValue() - f.BookValue()
		for _, vintage := range f.PPB {
			y.PPB += vintage
		}
		for row := range f.PolicyRows() {
			if row.Account != nil {
				y.Savings += row.Account.Euro + row.Account.Units
			}
		}
	}
}

// rateServed returns the mean of the last rates served on euro savings, or nil. The contracts just written had none.
func rateServed(b *alm.Book, written []alm.NewBusiness) *float64 {
	var served, euro float64
	for i := range b.Funds {
		f := b.Funds[i]
		if len(written) > 0 && written[0].Fund == f.Name {
			f.Savings = f.Savings[:len(f.Savings)-len(written)]
		}
		for row := range f.PolicyRows() {
			if a := row.Account; a != nil {
				served, euro = served+a.Euro*a.LastRate, euro+a.Euro
			}
		}
	}
	if euro == 0 {
		return nil
	}
	return new(served / euro)
}

// savingsOf returns the euro and unit-linked amount of a fund's savings contracts, and their number.
func savingsOf(f *alm.Fund) (savings, contracts float64) {
	for _, p := range f.Savings {
		savings, contracts = savings+p.Euro+p.Units, contracts+p.Count
	}
	return savings, contracts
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
