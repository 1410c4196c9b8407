package templates

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// The columns of S.12.01 that add up the lines of business.
const lifeTotal, healthTotal = 150, 210

// A line is a line of business, with its columns.
type line struct {
	risk.Line
	name       string
	provisions int   // in S.12.01
	parts      []int // there too, for its best estimate
	projection int   // the first of its four in S.13.01
}

var lines = []line{
	{risk.WithProfit, "with-profit", 20, []int{20}, 10},
	{risk.UnitLinked, "unit-linked", 30, []int{40, 50}, 50},
	{risk.OtherLife, "other life", 60, []int{70, 80}, 90},
	{risk.HealthIncome, "health", 160, []int{170}, 210},
}

// amounts are flows as the templates sort them. Premiums are positive.
type amounts struct{ benefits, expenses, premiums, recovered float64 }

func (a *amounts) add(o amounts, factor float64) {
	a.benefits += factor * o.benefits
	a.expenses += factor * o.expenses
	a.premiums += factor * o.premiums
	a.recovered += factor * o.recovered
}

// amountsAt returns those of a date. Levies are benefits. So is a switch between euro savings and
// units, for the line that it leaves: the line that it joins counts it against its own.
func amountsAt(f *alm.Flows, t int) amounts {
	return amounts{
		benefits: f.Deaths[t] + f.Surrenders[t] + f.Maturities[t] + f.Annuities[t] + f.Protection[t] + f.Final[t] +
			f.Levies[t] + f.Switches[t],
		expenses:  f.Expenses[t] + f.Commissions[t] + f.InvestmentExpenses[t],
		premiums:  -f.Premiums[t],
		recovered: f.Recoverables[t],
	}
}

// lineFlows are present values by date, from 0, over all the funds.
type lineFlows map[risk.Line][]amounts

// flowsByLine returns nil if the central valuation has none.
func flowsByLine(c *study.Closing) (all lineFlows) {
	for _, fund := range c.Central.Funds {
		for _, f := range fund.Flows {
			if f.Line == risk.WithProfit && len(fund.Flows) > 1 && onlyProtection(&fund) {
				f.Line = fund.Flows[1].Line
			}
			if all == nil {
				all = make(lineFlows)
			}
			dates := all[f.Line]
			dates = append(dates, make([]amounts, max(0, len(f.Deaths)-len(dates)))...)
			for t := range f.Deaths {
				dates[t].add(amountsAt(&f.Flows, t), 1)
			}
			all[f.Line] = dates
		}
	}
	return all
}

// onlyProtection reports whether a fund never holds savings or pays an annuity. Its own expenses and
// profit sharing are then in the provisions of its covers, and their flows go there too.
func onlyProtection(fund *alm.FundValuation) bool {
	return !slices.ContainsFunc(fund.Flows, func(f alm.LineFlows) bool {
		paid := slices.Concat(f.Deaths, f.Surrenders, f.Maturities, f.Annuities, f.Final)
		return slices.ContainsFunc(paid, func(x float64) bool { return x != 0 })
	})
}

// addPresentValues adds to S.12.01 the flows that make each best estimate. Benefits are what expenses and premiums
// leave of it, so the guaranteed and the unit-linked ones take the estimator's adjustment.
func addPresentValues(t *scr.Template, flows lineFlows) {
	column := func(column int, a amounts) {
		if column != 20 {
			add(t, 230, column, "Future benefits", a.benefits)
		}
		add(t, 260, column, "Future expenses and other outflows", a.expenses)
		add(t, 270, column, "Future premiums", a.premiums)
	}
	var life amounts
	for _, l := range lines {
		var sum amounts
		for _, a := range flows[l.Line] {
			sum.add(a, 1)
		}
		sum.benefits = sum.premiums - sum.expenses
		for _, part := range l.parts {
			bestEstimate, _ := t.Value("R0030", columnCode(part))
			sum.benefits += bestEstimate
		}
		column(l.provisions, sum)
		switch l.Line {
		case risk.HealthIncome:
			column(healthTotal, sum)
			continue
		case risk.WithProfit:
			discretionary, _ := t.Value("R0250", columnCode(l.provisions))
			add(t, 240, l.provisions, "Future guaranteed benefits", sum.benefits-discretionary)
		}
		life.add(sum, 1)
	}
	column(lifeTotal, life)
}

// discounts returns P(0, t) on the closing's curve of valuation. Its last rate holds for later dates.
func discounts(c *study.Closing) func(t int) float64 {
	rates := []float64{0}
	for _, curve := range c.Curves {
		if curve.Name == "valuation" {
			rates = curve.Rates
		}
	}
	return func(t int) float64 { return math.Pow(1+rates[min(max(t, 1), len(rates))-1], -float64(t)) }
}

// periods is the number of rows of S.13.01: 30 years, two decades, and the rest.
const periods = 33

// periodOf returns the position of a date's row. What is paid today counts in the first year.
func periodOf(date int) int {
	if date <= 30 {
		return max(date-1, 0)
	}
	return min(30+(date-31)/10, periods-1)
}

func periodLabel(period int) string {
	if period < 30 {
		return fmt.Sprint("Year ", period+1)
	}
	return [...]string{"Years 31 to 40", "Years 41 to 50", "Later years"}[period-30]
}

// projection returns S.13.01. An undiscounted flow is its present value over P(0, t): the plain mean
// would not tie to the best estimate, since flows and deflators are correlated.
func projection(flows lineFlows, discount func(t int) float64) scr.Template {
	t := scr.Template{Code: "S.13.01", Title: "Projection of future gross cash flows, undiscounted"}
	t.Columns = make(map[string]string)
	var recovered [periods]float64
	for _, l := range lines {
		if flows[l.Line] == nil {
			continue
		}
		var sums [periods]amounts
		for date, a := range flows[l.Line] {
			sums[periodOf(date)].add(a, 1/discount(date))
		}
		for i, kind := range []string{"benefits", "expenses", "premiums", "other inflows"} {
			t.Columns[columnCode(l.projection+10*i)] = l.name + ": " + kind
		}
		for period, a := range sums {
			for i, x := range a.positive() {
				add(&t, 10*(period+1), l.projection+10*i, periodLabel(period), x)
			}
			recovered[period] += a.recovered
		}
	}
	t.Columns["C0290"] = "recovered from reinsurers"
	for period, x := range recovered {
		add(&t, 10*(period+1), 290, periodLabel(period), x)
	}
	return t
}

// positive returns benefits, expenses and other outflows, premiums, and other inflows.
// An amount that runs the wrong way goes among the others.
func (a amounts) positive() [4]float64 {
	return [4]float64{
		max(0, a.benefits), max(0, a.expenses) + max(0, -a.premiums),
		max(0, a.premiums), max(0, -a.benefits) + max(0, -a.expenses),
	}
}
