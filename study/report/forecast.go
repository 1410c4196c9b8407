package report

import (
	"fmt"

	"github.com/solvency/solvency/study"
)

// Forecast lays out the closing of each year of a plan, and says whether the insurer fails.
func Forecast(f *study.Forecast) *Report {
	r := newReport(f, f.Basis, "projection", f.Years[0].Assets.Value)
	r.section("Year", outcomeColumns...)
	path := ratioPath("", f.Years)
	r.chart(pathChart(path, level("100%", 100, path)))
	for _, y := range f.Years {
		r.row(1, fmt.Sprint(y.Year), r.outcome(y.Outcome)...)
	}
	if f.Breach != nil {
		r.note("The ratio is first below 100%% in year %d.", *f.Breach)
	}
	if f.Failure != nil {
		r.note("The insurer fails in year %d: its own funds run out.", *f.Failure)
	}
	return r.finish()
}

// Steering lays out the package that a search found, and the ratios without it, with
// it, and with it on fresh random numbers.
func Steering(s *study.Steering) *Report {
	r := newReport(s, s.Basis, "search for levers", s.Without[0].Assets.Value)
	r.section("Package")
	floor := fmt.Sprintf("%.4g%%", 100*s.Floor)
	switch {
	case s.Confirmed:
		r.note("%s", "It keeps the ratio above "+floor+", on fresh random numbers too.")
	case s.Found:
		r.note("%s", "It keeps the ratio above "+floor+", but NOT on fresh random numbers: use more scenarios.")
	default:
		r.note("%s", "NO package tried keeps the ratio above "+floor+". This one comes closest.")
	}
	for _, l := range s.Package.Levers {
		r.row(2, l.String())
	}
	if len(s.Package.Levers) == 0 {
		r.row(2, s.Package.String())
	}
	r.row(1, "Cost in PVFP; a gain if negative", r.amount(s.Cost))
	r.section("Ratio in year", "without", "with", "fresh numbers")
	without := ratioPath("without levers", s.Without)
	r.chart(pathChart(without, ratioPath("with the package", s.With), ratioPath("on fresh random numbers", s.Confirmation), level("floor", 100*s.Floor, without)))
	for i, y := range s.Without {
		r.row(1, fmt.Sprint(y.Year), percent(y.Ratio), percent(s.With[i].Ratio), percent(s.Confirmation[i].Ratio))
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

func pathChart(lines ...line) Chart {
	return lineChart{title: "Solvency ratio, within two standard errors", x: "year", y: "%", lines: lines}.chart()
}
