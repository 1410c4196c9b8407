package report

import (
	"fmt"
	"io"

	"github.com/solvency/solvency/study"
)

// ForecastText writes the closing of each year of a plan, and says whether the insurer fails.
func ForecastText(w io.Writer, f *study.Forecast) error {
	p := newPage(f.Basis, "projection", f.Years[0].Assets.Value)
	p.section("Year", outcomeColumns...)
	for _, y := range f.Years {
		p.named(fmt.Sprint(y.Year), p.outcome(y.Outcome)...)
	}
	if f.Breach != nil {
		p.line(fmt.Sprintf("  The ratio is first below 100%% in year %d.", *f.Breach))
	}
	if f.Failure != nil {
		p.line(fmt.Sprintf("  The insurer fails in year %d: its own funds run out.", *f.Failure))
	}
	return p.finish(w, f.Basis)
}

// SteeringText writes the package that a search found, and the ratios without it, with
// it, and with it on fresh random numbers.
func SteeringText(w io.Writer, s *study.Steering) error {
	p := newPage(s.Basis, "search for levers", s.Without[0].Assets.Value)
	p.section("Package")
	floor := fmt.Sprintf("%.4g%%", 100*s.Floor)
	switch {
	case s.Confirmed:
		p.line("  It keeps the ratio above " + floor + ", on fresh random numbers too.")
	case s.Found:
		p.line("  It keeps the ratio above " + floor + ", but NOT on fresh random numbers: use more scenarios.")
	default:
		p.line("  NO package tried keeps the ratio above " + floor + ". This one comes closest.")
	}
	for _, l := range s.Package.Levers {
		p.row(2, l.String())
	}
	if len(s.Package.Levers) == 0 {
		p.row(2, s.Package.String())
	}
	p.named("Cost in PVFP; a gain if negative", p.amount(s.Cost))
	p.section("Ratio in year", "without", "with", "fresh numbers")
	for i, y := range s.Without {
		p.named(fmt.Sprint(y.Year), percent(y.Ratio), percent(s.With[i].Ratio), percent(s.Confirmation[i].Ratio))
	}
	p.failures(s.Failures)
	return p.finish(w, s.Basis)
}
