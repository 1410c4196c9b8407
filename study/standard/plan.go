package standard

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// The standard plan. Premiums are over the one-year rate. A book that keeps its size needs no more capital.
const (
	planYears       = 5
	equityPremium   = 0.04
	propertyPremium = 0.025
	payout          = 1.0
)

// Forecast closes the book at each year end of its plan. The standard plan has five years of unchanged
// rates and spreads, new business that keeps the savings at today's amount, and every profit paid out.
func Forecast(ctx context.Context, b study.Book, s study.Settings) (*study.Forecast, error) {
	plan, err := planOf(ctx, &b, s)
	if err != nil {
		return nil, err
	}
	f, err := study.Project(ctx, b, s, plan)
	if err != nil {
		return nil, err
	}
	describePlan(&f.Basis, b.Studies, f.Years)
	return f, nil
}

// planOf completes the book's plan and its purchases, and returns that plan as package study takes it.
func planOf(ctx context.Context, b *study.Book, s study.Settings) (study.Plan, error) {
	if err := b.Validate(); err != nil {
		return study.Plan{}, err
	}
	usual, err := usualYear(b, s)
	if err != nil {
		return study.Plan{}, err
	}
	years := slices.Clone(b.Studies.Plan)
	if len(years) == 0 {
		years = make([]study.PlanYear, planYears)
		assume(b, "plan: %d years, in which the curve keeps its level and its shape, and spreads and surrender rates stay", planYears)
	}
	b.Studies.Plan = years
	fill := func(column string, value func(year int) float64, meaning string, place func(*study.PlanYear) **float64) {
		blank := false
		for i := range years {
			if cell := place(&years[i]); *cell == nil {
				*cell, blank = new(value(i)), true
			}
		}
		if blank {
			assume(b, "plan.%s: %s", column, meaning)
		}
	}
	constant := func(column string, x float64, reason string, place func(*study.PlanYear) **float64) {
		fill(column, func(int) float64 { return x }, percent(x)+reason, place)
	}
	constant("equity", usual.Equity, ", the one-year rate plus "+percent(equityPremium), func(y *study.PlanYear) **float64 { return &y.Equity })
	constant("property", usual.Property, ", the one-year rate plus "+percent(propertyPremium), func(y *study.PlanYear) **float64 { return &y.Property })
	constant("inflation", usual.Inflation, ", as the book expects for the coming year", func(y *study.PlanYear) **float64 { return &y.Inflation })
	constant("payout", payout, " of each year's profit", func(y *study.PlanYear) **float64 { return &y.Payout })
	completePurchases(b)

	p := study.Plan{Years: len(years), RulesInForce: !b.Studies.FixedRules}
	switch {
	case !p.RulesInForce:
	case valuationDate(b).IsZero():
		p.RulesInForce = false
		assume(b, "plan_fixed_rules: 1, since the book has no year or date to tell when the rules change")
	case check2027(ctx, *b) != nil:
		p.RulesInForce = false // the closings then warn once today's rules end
		assume(b, "plan_fixed_rules: 1, since the book lacks an input for the curve of 2027: solvency bridge says which")
	}
	if p.NewBusiness, err = newBusinessOf(b); err != nil {
		return p, err
	}
	light := lighter(*b)
	volumes, meaning := make([]float64, len(years)), "0, since the book has no savings contracts to take the terms of new ones from"
	if b.Studies.NewBusiness != nil && slices.ContainsFunc(years, func(y study.PlanYear) bool { return y.Volume == nil }) {
		calm := p // so that new business does not make good a shock
		calm.Path, calm.Payout = slices.Repeat(study.Path{usual}, len(years)), payout
		if volumes, err = calm.SteadyVolumes(ctx, light, s); err != nil {
			return p, err
		}
		meaning = fmt.Sprintf("what keeps the fund's savings contracts at today's amount on the standard path (%s); other business runs off",
			listed(volumes, percent))
	}
	fill("volume", func(year int) float64 { return volumes[year] }, meaning, func(y *study.PlanYear) **float64 { return &y.Volume })
	if err := addYears(&p, light, years); err != nil {
		return p, err
	}
	return p, checkCurves(ctx, p, light, s)
}

// lighter returns a book that is quick to try a plan on. A fund with many savings rows keeps an even
// sample of them, scaled to the same total.
func lighter(b study.Book) study.Book {
	const most = 5000
	b.ALM.Funds = slices.Clone(b.ALM.Funds)
	for i := range b.ALM.Funds {
		all := b.ALM.Funds[i].Savings
		if len(all) <= most {
			continue
		}
		// Each stands for the same savings, so that large contracts are drawn more often.
		step := total(all, savings) / most
		var drawn []point
		var reached float64
		for k := range all {
			before := math.Floor(reached/step + 0.5)
			reached += savings(&all[k])
			if times := math.Floor(reached/step+0.5) - before; times > 0 {
				p, scale := all[k], times*step/savings(&all[k])
				p.Count, p.Euro, p.Units = scale*p.Count, scale*p.Euro, scale*p.Units
				p.Floor.AtDeath, p.Floor.AtTerm = scale*p.Floor.AtDeath, scale*p.Floor.AtTerm
				drawn = append(drawn, p)
			}
		}
		b.ALM.Funds[i].Savings = drawn
	}
	return b
}

// checkCurves refuses a move of rates that leaves a year end with no curve or no rate shock.
func checkCurves(ctx context.Context, p study.Plan, b study.Book, s study.Settings) error {
	s.CertaintyEquivalent, s.Precision = true, 0
	today := b.Curve.Shift
	if _, err := b.Curves(ctx, s); err != nil { // then the plan is not to blame
		return err
	}
	rules, isSolvencyII := deep.ByValue(s.Regime).(study.SolvencyII)
	if s.Regime == nil {
		rules.Rules, isSolvencyII = scr.Current(), true
	}
	until := rules.Rules.Until
	changes := p.RulesInForce && isSolvencyII && !until.IsZero() && !valuationDate(&b).After(until)
	for i, y := range p.Path {
		if changes && valuationDate(&b).AddDate(i+1, 0, 0).After(until) {
			s.Regime = study.SolvencyII2027()
		}
		if y.Swaps == 0 {
			continue
		}
		b.Curve.Shift = today + y.Swaps
		if _, err := b.Curves(ctx, s); err != nil {
			return cmp.Or[error](ctx.Err(), fault.In("Studies.Plan[].Swaps", "with rates %+.4g bp from today's: %v", 1e4*y.Swaps, err).At(i))
		}
	}
	return nil
}

// addYears turns the yearly moves into levels. It tries each year in turn, to name the one at fault.
func addYears(p *study.Plan, b study.Book, years []study.PlanYear) error {
	var level study.PathYear
	for _, y := range years {
		level = study.PathYear{
			Swaps: level.Swaps + y.Swaps, Spreads: level.Spreads + y.Spreads, Lapses: level.Lapses + y.Lapses,
			MassLapse: y.MassLapse, Equity: *y.Equity, Property: *y.Property, Inflation: *y.Inflation,
		}
		p.Path, p.Payouts = append(p.Path, level), append(p.Payouts, *y.Payout)
		p.NewBusiness.Volumes = append(p.NewBusiness.Volumes, *y.Volume)
	}
	err := p.Validate(b)
	for i := 0; err != nil && i < len(years); i++ {
		first := *p
		first.Years = i + 1
		if err := first.Validate(b); err != nil {
			return fault.In("Studies.Plan[].Year", "%v", err).At(i)
		}
	}
	return err
}

// usualYear returns a year of the standard path.
func usualYear(b *study.Book, s study.Settings) (study.PathYear, error) {
	short, err := oneYearRate(b)
	if err != nil {
		return study.PathYear{}, err
	}
	y := study.PathYear{Equity: round(short+equityPremium, 3), Property: round(short+propertyPremium, 3)}
	facts, err := cmp.Or[esg.Source](s.Imported, esg.Generator{Rates: esg.HullWhite{}, Inflation: b.Generator.Inflation}).Describe()
	if err == nil && facts.ForwardIndex != nil {
		y.Inflation = round(facts.ForwardIndex(1)-1, 4)
	}
	return y, err
}

// describePlan adds the plan to what a result rests on, and says when the rules change.
func describePlan(basis *study.Basis, stated study.Studies, closed []study.ForecastYear) {
	for i, y := range stated.Plan {
		text := fmt.Sprintf("equity %s, property %s, inflation %s; new business of %s of today's savings; payout %s",
			percent(*y.Equity), percent(*y.Property), percent(*y.Inflation), percent(*y.Volume), percent(*y.Payout))
		for _, move := range []struct {
			format string
			by     float64
		}{
			{"; swap rates %+.4g bp", 1e4 * y.Swaps}, {"; credit spreads %+.4g bp", 1e4 * y.Spreads},
			{"; surrender rates %+.4g%%", 100 * y.Lapses}, {"; a mass lapse of %.4g%%", 100 * y.MassLapse},
		} {
			if move.by != 0 {
				text += fmt.Sprintf(move.format, move.by)
			}
		}
		basis.Assumptions = append(slices.Clip(basis.Assumptions), study.Assumption{Name: fmt.Sprint("Plan, year ", i+1), Value: text})
	}
	if i := slices.IndexFunc(closed, func(y study.ForecastYear) bool { return y.Rules != closed[0].Rules }); i > 0 {
		basis.Defaults = append(slices.Clip(basis.Defaults),
			fmt.Sprintf("plan_fixed_rules: 0, so each year end takes the rules then in force: from year %d, %s", closed[i].Year, closed[i].Rules))
	}
}
