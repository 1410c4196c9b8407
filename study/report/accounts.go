package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/accounts"
)

const noForecast = "These are risk-neutral paths: they value the book, and are no forecast."

// Accounts lays out the flows and their tie to the best estimate, the French accounts, and fans of the rate served,
// the PPB and unrealised gains. Its JSON is the result. In its workbook, totals and checks are formulas.
func Accounts(a *accounts.Result) *Report {
	if absent(a) || len(a.Years) == 0 {
		return refused("Accounts")
	}
	r := newReport(accountsJSON{a, a.Adjustment, a.Basis.Adjustment, a.Basis}, a.Basis, "flows and accounts", first(a.Accounts.Mean.Indicators.MarketValue))
	r.headline("Best estimate", r.amount(a.BestEstimate))
	r.headline("Discounted flows", r.amount(a.Tie.Flows))
	r.headline("Estimator's adjustment", r.amount(a.Adjustment))
	r.tie(&a.Flows.Discounted, &a.Tie)
	r.explainLeak(a.Adjustment, first(a.Accounts.Mean.Indicators.MarketValue))

	some := slices.DeleteFunc([]int{0, 1, 5, 10}, func(t int) bool { return t >= len(a.Years) })
	title, shown := "French accounts, mean of the scenarios", &a.Accounts.Mean
	if s := a.Accounts.Scenario; s != nil {
		title, shown = fmt.Sprint("French accounts, scenario ", s.Number), &s.View
	} else if a.Basis.Scenarios == 0 {
		title = "French accounts, certainty equivalent"
	}
	r.statement(title, "", some, false).view(shown, totals)
	r.note(noForecast)
	r.note("Other assets, other liabilities and non-life business are not projected, and not in these accounts.")
	if slices.ContainsFunc([]*accounts.Flows{a.Lines.OtherLife, a.Lines.Health}, func(f *accounts.Flows) bool { return f != nil }) {
		r.note("The whole result of protection is in year 1, under other income.")
	}

	r.section("Year by year")
	r.chart(r.accountFans(a)...)
	r.note("The workbook adds the quantiles of every line, and each fund.")
	r.yearly("", "", &a.Statement, a.Basis.Scenarios > 1)
	onPage := len(r.sections)
	for i := range a.Funds {
		if f := &a.Funds[i]; len(a.Funds) > 1 {
			r.yearly(": "+f.Name, fmt.Sprintf("Fund %d ", i+1), &f.Statement, a.Basis.Scenarios > 1)
		}
	}
	for _, s := range r.sections[onPage:] {
		s.offPage = true
	}
	return r.finish()
}

type accountsJSON struct {
	*accounts.Result
	Adjustment      risk.Estimate `json:"adjustment"`
	CurveAdjustment *risk.Node    `json:"curve_adjustment,omitempty"` // what other results call adjustment
	study.Basis
}

// yearly adds the sheets of a book or of a fund. A sheet's name holds none of the user's text.
func (r *Report) yearly(of, prefix string, a *accounts.Statement, simulated bool) {
	r.flows(of, prefix, a)
	years, v := allYears(a.Discount), &a.Accounts
	sheet := func(title, name string, view *accounts.View) {
		r.statement("Accounts, "+title+of, prefix+name, years, false).view(view, checks)
		r.note(noForecast)
	}
	if simulated {
		sheet("mean of the scenarios", "Mean", &v.Mean)
	}
	sheet("certainty equivalent", "Certainty equivalent", &v.CertaintyEquivalent)
	if s := v.Scenario; s != nil {
		sheet(fmt.Sprint("scenario ", s.Number), "Scenario", &s.View)
	}
	if simulated {
		s := r.statement("Accounts, quantiles"+of, prefix+"Quantiles", years, false)
		s.table.offPage = true
		for i, q := range v.Quantiles {
			s.add(0, fmt.Sprintf("QUANTILE %.3g%%", 100*q.Level))
			s.view(&v.Quantiles[i].View, cellsOnly)
		}
		r.note("Each cell is ranked alone, so the lines of a quantile do not add up. " + noForecast)
	}
}

// A detail says what a table of accounts adds to their lines.
type detail int

const (
	cellsOnly detail = iota
	totals           // and it leaves out the lines that are always 0
	checks           // with totals; the years must follow each other
)

func (s *statement) view(v *accounts.View, d detail) {
	block := func(heading, total string, lines ...labelled) (_ term, row int) {
		if d == totals {
			lines = slices.DeleteFunc(lines, func(l labelled) bool {
				return !slices.ContainsFunc(l.series, func(x float64) bool { return x != 0 })
			})
		}
		all := s.block(heading, lines)
		if d >= totals && total != "" && len(lines) > 0 {
			row = s.total(total, all)
		}
		return all, row
	}
	a, l, i, p, x := &v.Assets, &v.Liabilities, &v.Income, &v.ProfitSharing, &v.Indicators
	_, assets := block("Assets, at book value", "Total assets", []labelled{{"Bonds", a.Bonds}, {"Index lines, net of PDD", a.IndexLines},
		{"Cash", a.Cash}, {"Units", a.Units}, {"Other: premiums of derivatives", a.Other}}...)
	owed, liabilities := block("Liabilities", "Total liabilities", []labelled{{"Euro reserves", l.EuroReserves},
		{"Unit reserves", l.UnitReserves}, {"PPB", l.PPB}, {"PRE", l.PRE}, {"Capitalisation reserve", l.CapitalisationReserve},
		{"Other provisions", l.Other}, {"Capital", l.Capital}}...)
	_, income := block("Income, gains positive", "Total income", []labelled{{"Premiums", i.Premiums}, {"Financial income", i.FinancialIncome},
		{"Gains on units", i.UnitGains}, {"Benefits", i.Benefits}, {"Social levies", i.Levies}, {"Change in reserves", i.ReserveChange},
		{"Change in the PPB", i.PPBChange}, {"Change in the PRE", i.PREChange}, {"Expenses", i.Expenses}, {"Commissions", i.Commissions},
		{"Other income", i.Other}, {"Tax", i.Tax}}...)
	sharing, _ := block("Profit sharing", "", []labelled{{"Share of the financial result", p.FinancialShare},
		{"Share of the technical result", p.TechnicalShare}, {"Debit brought forward", p.DebitBrought}, {"Legal account", p.Account},
		{"Guaranteed interest", p.GuaranteedInterest}, {"Due under the clauses", p.Contractual}, {"Granted", p.Granted},
		{"Credited", p.Credited}, {"Added to the PPB", p.PPBAdded}, {"Released from the PPB", p.PPBReleased}}...)
	s.add(1, "Indicators")
	result, market, gains := s.amounts("Net result", x.NetResult), s.amounts("Assets at market value", x.MarketValue), s.amounts("Unrealised gains", x.UnrealisedGains)
	s.numbers("Rate served", x.RateServed, rate)
	s.numbers("Target rate", x.TargetRate, rate)
	s.numbers("Deflator", x.Deflator, factor)
	if d == checks {
		ppb, legal := owed.first+2, sharing.first
		s.check("assets less liabilities", plus(assets), minus(liabilities))
		s.check("income less the net result", plus(income), minus(result))
		s.check("roll of the PPB", term{first: ppb, last: ppb, lastYear: true}, plus(sharing.last-1), minus(sharing.last), minus(ppb))
		s.check("legal account", rows(legal, legal+1), minus(legal+2), minus(legal+3))
		s.check("unrealised gains", plus(market), minus(assets), minus(gains))
	}
}

func rate(e risk.Estimate) cell { return percentTo(2, e) }

// accountFans stop with the euro reserves, or once they are a hundredth of their greatest mean: the rates of the last few policies say nothing.
func (r *Report) accountFans(a *accounts.Result) (charts []Chart) {
	v := &a.Accounts
	reserves := v.Mean.Liabilities.EuroReserves
	end := len(reserves)
	for end > 2 && reserves[end-1] <= slices.Max(reserves)/100 {
		end--
	}
	for _, c := range []struct {
		title, unit string
		factor      float64
		of          func(*accounts.View) []float64
	}{
		{"Rate served", "%", 100, func(v *accounts.View) []float64 { return v.Indicators.RateServed }},
		{"PPB", r.unit(), 1 / r.scale, func(v *accounts.View) []float64 { return v.Liabilities.PPB }},
		{"Unrealised gains", r.unit(), 1 / r.scale, func(v *accounts.View) []float64 { return v.Indicators.UnrealisedGains }},
	} {
		scaled := func(v *accounts.View) (values []float64) {
			for _, y := range c.of(v)[:end] {
				values = append(values, c.factor*y)
			}
			return values
		}
		drawn := func(name string, v *accounts.View) line {
			l := line{name: name}
			for t, y := range scaled(v) {
				l.points = append(l.points, plotter.XY{X: float64(t), Y: y})
			}
			return l
		}
		var lines []line
		if q := v.Quantiles; a.Basis.Scenarios > 1 { // the outer pair would flatten the rest
			median := drawn("Median, with the central 50% and 90%", &q[3].View)
			median.bands = []band{{scaled(&q[1].View), scaled(&q[5].View)}, {scaled(&q[2].View), scaled(&q[4].View)}}
			lines = []line{median, drawn("Mean", &v.Mean)}
		}
		lines = append(lines, drawn("Certainty equivalent", &v.CertaintyEquivalent))
		if s := v.Scenario; s != nil && a.Basis.Scenarios > 0 {
			lines = append(lines, drawn(fmt.Sprint("Scenario ", s.Number), &s.View))
		}
		charts = append(charts, lineChart{title: c.title + ", risk-neutral", x: "year", y: c.unit, lines: lines}.chart())
	}
	return charts
}
