package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

// ScenariosText writes the verdict of a validation, its worst failures, and the
// calibrations behind the scenarios.
func ScenariosText(w io.Writer, b study.Basis, r esg.Report) error {
	p := &page{scale: 1, decimals: 2}
	if b.Book != "" {
		p.line(b.Book)
	}
	b.Direct = false // no best estimate is shown
	p.line(fmt.Sprintf("%s: validation of %s scenarios (%s)", b.Rules, grouped(float64(r.Scenarios), 0), origin(b)))
	p.line(fmt.Sprintf("A test allows its tolerance and %.1f standard errors", r.Band))

	p.section("Tests", "run", "failed")
	failures := r.Failures()
	for _, family := range []esg.Family{esg.MartingaleTest, esg.ModelTest, esg.MarketTest, esg.CorrelationTest} {
		p.row(1, string(family), count(r.Tests, family), count(failures, family))
	}
	verdict := "PASSED"
	if !r.Passed {
		const shown = 10
		verdict = "FAILED"
		p.section("Worst failures")
		for _, t := range failures[:min(len(failures), shown)] {
			p.line("  " + t.String())
		}
	}
	p.line("")
	p.line("Verdict: " + verdict)
	for _, note := range r.Notes {
		p.line("  " + note)
	}
	b.Defaults = nil // they are those of the projection
	return p.finish(w, b)
}

func count(tests []esg.Test, family esg.Family) cell {
	others := func(t esg.Test) bool { return t.Family != family }
	return cell{figure: strconv.Itoa(len(slices.DeleteFunc(slices.Clone(tests), others)))}
}

// ScenariosJSON writes a validation as one object: the verdict under passed, every test
// under tests, and any fit under calibration.
func ScenariosJSON(w io.Writer, b study.Basis, r esg.Report) error {
	return writeJSON(w, struct {
		Passed    bool     `json:"passed"`
		Band      float64  `json:"band"`
		Exploding float64  `json:"exploding"`
		Notes     []string `json:"notes,omitempty"`
		study.Basis
		Tests []esg.Test `json:"tests"`
	}{r.Passed, r.Band, r.Exploding, r.Notes, b, r.Tests})
}

// origin says where the scenarios of a result came from.
func origin(b study.Basis) string {
	text := fmt.Sprintf("%s, seed %d", b.Sampling, b.Seed)
	if b.Imported {
		text = "imported"
	}
	if b.Direct {
		text += ", direct estimator"
	}
	return text
}

// calibration gives each fitted model's parameters, then its quotes.
func (p *page) calibration(fits []study.Fit) {
	percentage := func(x float64) cell { return cell{figure: grouped(100*x, 4) + "%"} }
	for _, f := range fits {
		p.section("Calibration: " + f.Model)
		for _, parameter := range f.Parameters {
			p.row(1, parameter.Name, cell{figure: grouped(parameter.Value, 6)})
		}
		for _, name := range f.AtBound {
			p.line("  " + name + " is at its bound")
		}
		errors := "relative error"
		if f.AbsoluteErrors {
			errors = "error"
		}
		p.row(1, "Quote", cell{figure: "market"}, cell{figure: "model"}, cell{figure: errors})
		for _, r := range f.Residuals {
			p.row(2, r.Name, percentage(r.Market), percentage(r.Model), percentage(r.Error))
		}
		p.row(2, "root mean square", cell{}, cell{}, percentage(f.RMS))
	}
}
