package report

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Forecast lays out the closing of each year of a plan, and says whether the insurer fails.
func Forecast(f *study.Forecast) *Report {
	if absent(f) {
		return refused("Forecast")
	}
	r := newReport(f, f.Basis, "forecast", first(f.Years).Assets.Value)
	r.section("Closing at each year end", outcomeColumns...)
	path := ratioPath("", f.Years)
	r.chart(r.pathChart(path, level("100%", 100, path)))
	for _, y := range f.Years {
		r.year(1, y.Year, r.outcome(y.Outcome)...)
	}
	if n := len(f.Years); n > 0 {
		r.headline("Solvency ratio today", ratio(f.Years[0].Outcome))
		r.headline(fmt.Sprint("Ratio in year ", f.Years[n-1].Year), ratio(f.Years[n-1].Outcome))
	}
	if f.Breach != nil {
		r.headline("First below 100% in year", count(*f.Breach))
		r.note("The ratio is first below 100%% in year %d.", *f.Breach)
	}
	if f.Failure != nil {
		r.headline("The insurer FAILS in year", count(*f.Failure))
		r.note("The insurer fails in year %d: its own funds run out.", *f.Failure)
	}
	r.rulesChange(f.Years)
	r.buffers(f.Years)
	r.modulesByYear(f.Years)
	r.section("Modules of each year", "year", "gross", "net").sheet = "Modules"
	r.moduleRows("", f.Years)
	r.section("Accounts of each year", "premiums", "net result", "dividend").sheet = "Accounts"
	for _, y := range f.Years[min(1, len(f.Years)):] {
		r.year(1, y.Year, r.amount(exactly(y.Premiums)), r.amount(exactly(y.NetResult)), r.amount(exactly(y.Dividend)))
	}
	return r.finish()
}

// rulesChange says why the ratio may jump in one year.
func (r *Report) rulesChange(years []study.ForecastYear) {
	for i := 1; i < len(years); i++ {
		if years[i].Rules != years[i-1].Rules {
			r.note("From year %d the rules are those then in force: %s.", years[i].Year, years[i].Rules)
		}
	}
}

var bufferColumns = []string{"savings", "PPB", "unrealised gains", "rate served"}

func (r *Report) bufferCells(y study.ForecastYear) []cell {
	var served cell
	if y.RateServed != nil {
		served = percentTo(2, exactly(*y.RateServed))
	}
	return []cell{r.amount(exactly(y.Savings)), r.amount(exactly(y.PPB)), r.amount(exactly(y.UnrealisedGains)), served}
}

func (r *Report) buffers(years []study.ForecastYear) {
	r.section("Savings and buffers, by year", bufferColumns...)
	ppb, gains := line{name: "PPB"}, line{name: "unrealised gains"}
	for _, y := range years {
		r.year(1, y.Year, r.bufferCells(y)...)
		ppb.add(float64(y.Year), exactly(y.PPB/r.scale))
		gains.add(float64(y.Year), exactly(y.UnrealisedGains/r.scale))
	}
	r.chart(lineChart{title: "Buffers", x: "year", y: r.unit(), lines: []line{ppb, gains}}.chart())
}

// A moduleRow is a module or a sub-module of the requirement.
type moduleRow struct {
	name, label string
	depth       int
}

// in returns its charge in one year, or 0.
func (m moduleRow) in(y study.ForecastYear) study.Module {
	for _, whole := range y.Modules {
		if m.depth == 0 && whole.Name == m.name {
			return whole
		}
		if i := slices.IndexFunc(whole.Parts, func(p study.Module) bool { return p.Name == m.name }); m.depth > 0 && i >= 0 {
			return whole.Parts[i]
		}
	}
	return study.Module{}
}

// modulesOf lists those that have a charge in some year. It leaves out the absorption by profit sharing, which net charges already hold.
func modulesOf(years []study.ForecastYear) (rows []moduleRow) {
	for _, y := range years {
		next := 0
		add := func(m study.Module, depth int) {
			row := moduleRow{m.Name, m.Label, depth}
			if i := slices.Index(rows, row); i >= 0 {
				next = i + 1
			} else if m.Gross.Value != 0 && m.Name != "adj_tp" && m.Name != "management_actions" {
				rows, next = slices.Insert(rows, next, row), next+1
			}
		}
		for _, whole := range y.Modules {
			add(whole, 0)
			for _, part := range whole.Parts {
				add(part, 1)
			}
		}
	}
	return rows
}

// shownYears returns up to six of years 0 to n-1, the first and the last among them.
func shownYears(n int) (shown []int) {
	const most = 6
	step := max((n-1+most-2)/(most-1), 1)
	for year := 0; year < n-1; year += step {
		shown = append(shown, year)
	}
	return append(shown, n-1)
}

func yearColumns(years []int) (columns []string) {
	for _, year := range years {
		columns = append(columns, fmt.Sprint("year ", year))
	}
	return columns
}

func (r *Report) modulesByYear(years []study.ForecastYear) {
	rows := modulesOf(years)
	if len(rows) == 0 {
		return
	}
	shown := shownYears(len(years))
	r.section("Requirement by module, net", yearColumns(shown)...)
	row := func(depth int, label string, of func(study.ForecastYear) risk.Estimate) {
		cells := make([]cell, len(shown))
		for k, year := range shown {
			cells[k] = r.amount(of(years[year]))
		}
		r.row(depth, label, cells...)
	}
	for _, m := range rows {
		row(1+m.depth, m.label, func(y study.ForecastYear) risk.Estimate { return m.in(y).Net })
	}
	row(1, "Requirement", func(y study.ForecastYear) risk.Estimate { return y.Requirement })
	r.note("Net: once future profit sharing has absorbed part of the loss. Ring-fenced funds are added up, each taken alone.")
}

// moduleRows lists every module of every year.
func (r *Report) moduleRows(prefix string, years []study.ForecastYear) {
	for _, y := range years {
		for _, whole := range y.Modules {
			for _, m := range append([]study.Module{whole}, whole.Parts...) {
				if m.Gross.Value != 0 || m.Net.Value != 0 {
					r.row(1, prefix+m.Label, count(y.Year), r.amount(m.Gross), r.amount(m.Net))
				}
			}
		}
	}
}

func ratioPath(name string, years []study.ForecastYear) line {
	l := line{name: name}
	for _, y := range years {
		l.addRatio(float64(y.Year), y.Outcome)
	}
	return l
}

func (r *Report) pathChart(lines ...line) Chart {
	title := "Solvency ratio"
	if r.basis.Scenarios > 1 {
		title += ", within two standard errors"
	}
	return lineChart{title: title, x: "year", y: "%", lines: lines}.chart()
}
