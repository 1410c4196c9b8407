package report

import (
	"fmt"

	"github.com/solvency/solvency/study"
)

// Forecast lays out the closing of each year of a plan, and says whether the insurer fails.
func Forecast(f *study.Forecast) *Report {
	r := newReport(f, f.Basis, "projection", first(f.Years).Assets.Value)
	r.section("Year", outcomeColumns...)
	path := ratioPath("", f.Years)
	r.chart(r.pathChart(path, level("100%", 100, path)))
	for _, y := range f.Years {
		r.year(1, y.Year, r.outcome(y.Outcome)...)
	}
	if n := len(f.Years); n > 0 {
		r.headline("Solvency ratio today", ratio(f.Years[0].Outcome))
		r.headline(fmt.Sprint("In year ", f.Years[n-1].Year), ratio(f.Years[n-1].Outcome))
	}
	if f.Breach != nil {
		r.headline("First below 100% in year", count(*f.Breach))
		r.note("The ratio is first below 100%% in year %d.", *f.Breach)
	}
	if f.Failure != nil {
		r.headline("The insurer FAILS in year", count(*f.Failure))
		r.note("The insurer fails in year %d: its own funds run out.", *f.Failure)
	}
	r.section("Accounts of each year", "premiums", "net result", "dividend").sheet = "Accounts"
	for _, y := range f.Years[min(1, len(f.Years)):] {
		r.year(1, y.Year, r.amount(exactly(y.Premiums)), r.amount(exactly(y.NetResult)), r.amount(exactly(y.Dividend)))
	}
	return r.finish()
}

// Steering lays out the package that a search found, and the ratios without it, with
// it, and with it on fresh random numbers.
func Steering(s *study.Steering) *Report {
	r := newReport(s, s.Basis, "search for levers", first(s.Without).Assets.Value)
	r.section("Package")
	floor := fmt.Sprintf("%.4g%%", 100*s.Floor)
	verdict := "NOT held"
	switch {
	case s.Confirmed:
		verdict = "held"
		r.note("%s", "It keeps the ratio above "+floor+", on fresh random numbers too.")
	case s.Found:
		verdict = "NOT confirmed"
		r.note("%s", "It keeps the ratio above "+floor+", but NOT on fresh random numbers: use more scenarios.")
	default:
		r.note("%s", "NO package tried keeps the ratio above "+floor+". This one comes closest.")
	}
	r.headline("Floor of "+floor, cell{figure: verdict})
	r.headline("Cost in PVFP", r.amount(s.Cost))
	for _, l := range s.Package.Levers {
		r.row(2, l.String())
	}
	if len(s.Package.Levers) == 0 {
		r.row(2, s.Package.String())
	}
	r.row(1, "Cost in PVFP; a gain if negative", r.amount(s.Cost))
	r.section("Ratio in year", "without", "with", "fresh numbers")
	without := ratioPath("without levers", s.Without)
	r.chart(r.pathChart(without, ratioPath("with the package", s.With), ratioPath("on fresh random numbers", s.Confirmation), level("floor", 100*s.Floor, without)))
	for i, y := range s.Without {
		r.year(1, y.Year, ratio(y.Outcome), ratio(s.With[i].Outcome), ratio(s.Confirmation[i].Outcome))
	}
	r.failures(s.Failures)
	return r.finish()
}

func ratioPath(name string, years []study.ForecastYear) line {
	l := line{name: name}
	for _, y := range years {
		l.add(float64(y.Year), y.Ratio.Scale(100))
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
