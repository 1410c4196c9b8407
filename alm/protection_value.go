package alm

import (
	"math"

	"github.com/solvency/solvency/alm/internal/statutory"
)

// protectionValue is a fund's protection business under one shock.
type protectionValue struct {
	gross, recoverables float64
	dated               float64 // gross flows times their dates
	firstYear           float64 // undiscounted flows of today and of year 1, net of reinsurance
	groups              []coverValue
	lines               [2][]causes              // other life, then health: present values by date
	runOff              [][figuresByDate]float64 // present values, net of reinsurance
	shared              []statutory.Covers       // by year, from 1
	toCome              []float64                // by year, from 1: undiscounted gross benefits of that year and later ones
}

type coverValue struct {
	gross, recoverables float64
	ceded, cededDates   float64 // the reinsurer's undiscounted benefits, and their sum times their dates
}

// valueProtection values the covers on the shocked curve. Year t is discounted by
// P(0,t)^((t-0.5)/t). recovered holds, by reinsurer, what the shock leaves of its share.
func (p *shockedFund) valueProtection(recovered []float64) (v protectionValue) {
	f := p.fund
	if len(f.covers) == 0 {
		return v
	}
	discounts := make([]float64, len(p.prices))
	for t := range discounts {
		discounts[t] = math.Pow(p.prices[t], ratio(float64(t)-0.5, float64(t)))
	}
	levels := make([][]float64, len(p.changes))
	for i, cover := range f.covers {
		change, c := p.changeOfGroup(f.firstCover+i), cover.cover()
		if levels[change] == nil {
			today := f.Rules.ExpenseLevel * (1 + p.changes[change].Expense)
			levels[change] = append([]float64{today}, f.expenseLevels(&p.changes[change], len(discounts)-1)...)
		}
		ceded := c.Ceded
		if ceded > 0 && recovered != nil {
			ceded *= recovered[f.treaties[i]]
		}
		var value coverValue
		years := cover.project(&f.model.book, &p.changes[change])
		for len(v.runOff) < len(years) {
			v.runOff, v.shared, v.toCome = append(v.runOff, [figuresByDate]float64{}), append(v.shared, statutory.Covers{}), append(v.toCome, 0)
		}
		for t := range years {
			years[t].expenses *= levels[change][t]
		}
		if f.shares(cover) {
			p.addShared(v.shared, cover, years)
		}
		for t, y := range years {
			if t == 1 {
				y.benefits, y.expenses = y.benefits+c.Outstanding, y.expenses+c.OtherCosts
			}
			if t <= 1 {
				v.firstYear += (1-ceded)*(y.benefits-y.premiums) + y.expenses
			}
			gross, recoverable := discounts[t]*(y.benefits-y.premiums+y.expenses), discounts[t]*ceded*(y.benefits-y.premiums)
			value.gross, value.recoverables = value.gross+gross, value.recoverables+recoverable
			value.ceded, value.cededDates = value.ceded+ceded*y.benefits, value.cededDates+ceded*y.benefits*max(float64(t)-0.5, 0)
			v.dated += gross * max(float64(t)-0.5, 0)

			line := &v.lines[lineOfCover(&f.groups[f.firstCover+i])]
			if t == len(*line) {
				*line = append(*line, causes{})
			}
			(*line)[t].addCover(discounts[t], &y, recoverable)

			v.toCome[t] += y.benefits
			date := &v.runOff[t]
			date[sumFlow] += gross - recoverable
			date[sumBenefits] += discounts[t] * (1 - ceded) * y.benefits
			date[sumExpenses] += discounts[t] * y.expenses
			date[sumSavings] += p.prices[t] * (1 - ceded) * y.surrenderValue
			date[sumAtRisk] += p.prices[t] * (1 - ceded) * y.atRisk
		}
		v.gross, v.recoverables = v.gross+value.gross, v.recoverables+value.recoverables
		v.groups = append(v.groups, value)
	}
	for t := len(v.toCome) - 2; t >= 0; t-- {
		v.toCome[t] += v.toCome[t+1]
	}
	return v
}

// addShared adds the years of a cover to the legal account.
func (p *shockedFund) addShared(account []statutory.Covers, cover protection, years []coverYear) {
	kept, terms := 1-cover.cover().Ceded, cover.sharing()
	for t := 1; t < len(years); t++ {
		y, a := &years[t], &account[t]
		opening, closing := years[t-1].surrenderValue, y.surrenderValue
		a.Result += kept*(y.premiums-y.benefits+(1+terms.technicalRate)*opening-closing) - y.expenses
		a.Income += kept * (p.prices[t-1]/p.prices[t] - 1) * opening
		a.Interest += kept * terms.technicalRate * opening
		a.InForce = a.InForce || y.premiums+y.benefits+opening > 0
		if terms.retention {
			a.Retained += p.fund.Rules.premiumRetention() * y.premiums
		}
	}
}

// coverKeys returns each cover's share of the profit sharing that death covers receive
// when the fund has no euro reserves: by size or, failing that, in equal parts.
func (f *fundModel) coverKeys() []float64 {
	keys, equal := make([]float64, len(f.covers)), make([]float64, len(f.covers))
	for i, cover := range f.covers {
		if f.shares(cover) {
			keys[i], equal[i] = f.sizes[f.firstCover+i], 1
		}
	}
	if sum(keys) == 0 {
		keys = equal
	}
	all := sum(keys)
	for i := range keys {
		keys[i] = ratio(keys[i], all)
	}
	return keys
}
