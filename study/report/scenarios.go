package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

// Scenarios lays out the verdict of a validation, its worst failures, and the calibrations behind
// the scenarios. Its page adds their fans and martingale tests. Its JSON has the verdict under
// passed, every test under tests, and any fit under calibration.
func Scenarios(d *study.Diagnosis) *Report {
	if absent(d) {
		return refused("Scenarios")
	}
	b, v := d.Basis, d.Validation
	r := newReport(struct {
		Passed       bool     `json:"passed"`
		Verdict      string   `json:"verdict"`
		Reservations []string `json:"reservations,omitempty"`
		VisibleDrift float64  `json:"visible_drift"`
		Band         float64  `json:"band"`
		Exploding    float64  `json:"exploding"`
		Notes        []string `json:"notes,omitempty"`
		study.Basis
		Tests []esg.Test  `json:"tests"`
		Fans  []study.Fan `json:"fans"`
	}{v.Passed, v.Verdict(), v.Reservations, v.VisibleDrift, v.Band, v.Exploding, v.Notes, b, v.Tests, d.Fans}, b, "", 100)
	b.Direct, r.basis.Defaults = false, nil // no projection is shown
	r.heading = append(r.heading[:len(r.heading)-2], fmt.Sprintf("%s: validation of %s scenarios (%s)", b.Rules, grouped(float64(v.Scenarios), 0), origin(b)))
	r.diagnosis(d)
	return r.finish()
}

// WithScenarios returns the report with the tests and the fans of its scenarios, which
// [study.Scenarios.Diagnose] gives. Its JSON stays as it is. A nil diagnosis adds nothing.
func (r *Report) WithScenarios(d *study.Diagnosis) *Report {
	if absent(d) || r.check() != nil {
		return r
	}
	with := *r
	with.sections, with.headlines = slices.Clone(r.sections), slices.Clone(r.headlines)
	with.diagnosis(d)
	if !d.Validation.Passed {
		with.basis.Warnings = append(r.Warnings(), d.String())
	}
	return &with
}

func (r *Report) diagnosis(d *study.Diagnosis) {
	v := d.Validation
	verdict, failures := "PASSED", v.Failures()
	if !v.Passed {
		verdict = "FAILED"
	} else if len(v.Reservations) > 0 {
		verdict = "PASSED, with reservations"
	}
	r.headline("Tests of the scenarios", cell{figure: verdict})
	r.section("Scenarios")
	for _, f := range d.Fans {
		r.chart(fanChart(f))
	}

	r.section("Tests of the scenarios", "run", "failed")
	for _, family := range []esg.Family{esg.MartingaleTest, esg.ModelTest, esg.MarketTest, esg.CorrelationTest} {
		of := func(tests []esg.Test) cell {
			return count(len(slices.DeleteFunc(slices.Clone(tests), func(t esg.Test) bool { return t.Family != family })))
		}
		r.row(1, string(family), of(v.Tests), of(failures))
	}
	r.note("A test at one date allows its tolerance and %.1f standard errors.", v.Band)
	r.note("The smallest drift that could be seen is %.3f%% a year, in cash, indices and bonds of up to 10 years.", 100*v.VisibleDrift)
	r.note("Verdict: %s", v.Verdict())
	const shown = 10
	for _, t := range failures[:min(len(failures), shown)] {
		r.note("%s", t)
	}
	for _, note := range v.Notes {
		r.note("%s", note)
	}
	tested := []string{"deflator", "10-year bond"}
	for _, f := range d.Fans {
		if !f.Rate {
			tested = append(tested, f.Name)
		}
	}
	for _, name := range tested {
		r.martingale(name, v.Tests)
	}

	r.section("Every test", "year", "estimate", "target", "gap allowed", "verdict").sheet = "Scenario tests"
	for _, t := range v.Tests {
		outcome := map[bool]string{true: "passed", false: "FAILED"}[t.Passed]
		r.row(1, t.Name, count(t.Year), figure(t.Estimate, 6, ""), figure(exactly(t.Target), 6, ""), figure(exactly(t.Allowed), 6, ""), cell{figure: outcome})
	}
	r.fans(d.Fans)
}

// fans adds the figures behind the fan charts.
func (r *Report) fans(all []study.Fan) {
	r.section("Percentiles of the scenarios", "year", "5%", "25%", "median", "75%", "95%").sheet = "Fans"
	for _, f := range all {
		for t, percentiles := range f.Years {
			cells := []cell{count(t)}
			for _, x := range percentiles {
				if f.Rate {
					cells = append(cells, percentTo(3, exactly(x)))
				} else {
					cells = append(cells, figure(exactly(x), 4, ""))
				}
			}
			r.row(1, f.Name, cells...)
		}
	}
}

func fanChart(f study.Fan) Chart {
	c, scale := lineChart{title: f.Name + ": median, 50% and 90% of scenarios", x: "year", y: "value of 1, income reinvested", logarithmic: !f.Rate}, 1.0
	if f.Rate {
		c.y, scale = "%", 100
	}
	median := line{bands: make([]band, 2)}
	for t, percentiles := range f.Years {
		median.points = append(median.points, plotter.XY{X: float64(t), Y: scale * percentiles[2]})
		for k := range median.bands {
			b := &median.bands[k]
			b.low, b.high = append(b.low, scale*percentiles[k]), append(b.high, scale*percentiles[4-k])
		}
	}
	c.lines = []line{median}
	return c.chart()
}

// martingale adds the chart of one asset's tests, if it has any.
func (r *Report) martingale(name string, tests []esg.Test) {
	mean, target := line{name: "mean over the scenarios"}, line{name: "target, and the gap allowed", guide: true, bands: make([]band, 1)}
	for _, t := range tests {
		if b := &target.bands[0]; t.Family == esg.MartingaleTest && t.Name == name {
			mean.points = append(mean.points, plotter.XY{X: float64(t.Year), Y: t.Estimate.Value})
			target.points = append(target.points, plotter.XY{X: float64(t.Year), Y: t.Target})
			b.low, b.high = append(b.low, t.Target-t.Allowed), append(b.high, t.Target+t.Allowed)
		}
	}
	if mean.points != nil {
		r.chart(lineChart{title: "Martingale test: " + name, x: "year", y: "deflated value over today's price", lines: []line{target, mean}}.chart())
	}
}

// calibration gives each fitted model's parameters, then its quotes.
func (r *Report) calibration(fits []study.Fit) {
	percentage := func(x float64) cell { return percentTo(4, exactly(x)) }
	for _, f := range fits {
		r.section("Calibration: " + f.Model)
		for _, parameter := range f.Parameters {
			r.row(1, parameter.Name, figure(exactly(parameter.Value), 6, ""))
		}
		for i, name := range f.AtBound {
			if i < len(f.Consequences) { // a stored fit may have none
				r.note("%s is at its bound: %s", name, f.Consequences[i])
			} else {
				r.note("%s is at its bound", name)
			}
		}
		errors := "relative error"
		if f.AbsoluteErrors {
			errors = "error"
		}
		r.section(" Quotes", "market", "model", errors)
		for _, q := range f.Residuals {
			r.row(2, q.Name, percentage(q.Market), percentage(q.Model), percentage(q.Error))
		}
		r.row(2, "root mean square", cell{}, cell{}, percentage(f.RMS))
	}
}
