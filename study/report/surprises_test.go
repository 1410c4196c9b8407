package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

func module(name, label string, gross, net float64, parts ...risk.Node) risk.Node {
	return risk.Node{Name: name, Label: label, Estimate: exactly(gross), Net: new(exactly(net)), Children: parts}
}

// closingOf returns a closing whose basic SCR has one module.
func closingOf(market risk.Node, retained map[string]string) *study.Closing {
	requirement := risk.Node{Name: "requirement", Children: []risk.Node{module("bscr", "Basic SCR", 500, 400, market)}}
	result := &scr.Result{Retained: retained, Explain: risk.Node{Children: []risk.Node{requirement}}}
	return &study.Closing{Assets: exactly(1000), Ratio: exactly(2), SolvencyII: result}
}

func TestSurprisesAreExplained(t *testing.T) {
	down, up := module("interest_down", "Rates down", 97, 0), module("interest_up", "Rates up", 46, 109)
	retained := closingOf(module("interest", "Interest rate", 46, 109, down, up), map[string]string{"interest": up.Name})
	combined := closingOf(module("interest", "Interest rate", 76, 50, down, module("level_up", "Level up", -11, -20)), nil)
	plain := closingOf(module("interest", "Interest rate", 97, 0, down), nil)

	leaking := new(study.Valuation)
	leaking.Assets, leaking.Leak = exactly(1000), risk.Estimate{Value: -2, StdErr: 4}
	leaking.Basis.Scenarios, leaking.TVFOG = 64, risk.Estimate{Value: -1, StdErr: 0.6}
	direct := *leaking
	direct.Basis.Direct = true

	against := study.Variant{Name: "Equity -25%", Outcome: study.Outcome{OwnFunds: exactly(90), Ratio: exactly(2.1)}}
	against.Gap = study.Outcome{OwnFunds: exactly(-10), Ratio: exactly(0.1)}
	for _, c := range []struct {
		report *Report
		want   string
	}{
		{Closing(retained), `Interest rate is below its part "Rates down": the scenario retained is the worst net`},
		{Closing(retained), "raises the value of future profit sharing: Interest rate."},
		{Closing(combined), "a gain in one offsets a loss in another"},
		{Closing(combined), "A negative charge is a gain"},
		{Valuation(leaking), "0.2% of the assets, and 0.5 standard errors from 0"},
		{Valuation(leaking), "corrects by including it"},
		{Valuation(leaking), "negative, but within two standard errors"},
		{Valuation(&direct), "leaves it out of the best estimate"},
		{Comparison(&study.Comparison{Variants: []study.Variant{against}}), "in proportion: Equity -25%."},
	} {
		if text := strings.Join(strings.Fields(c.report.String()), " "); !strings.Contains(text, c.want) {
			t.Errorf("no %q in:\n%s", c.want, c.report)
		}
	}
	for _, note := range []string{"below its part", "above gross", "negative", "The leak"} {
		if text := Closing(plain).String(); strings.Contains(text, note) {
			t.Errorf("a plain closing has a note with %q:\n%s", note, text)
		}
	}
}

// A requirement that is only rounding gives no ratio either.
func TestAClosingWithNoRatio(t *testing.T) {
	for _, requirement := range []float64{0, 1e-15} {
		r := Closing(&study.Closing{
			Assets: exactly(50), OwnFunds: exactly(50), Requirement: exactly(requirement), SolvencyII: new(scr.Result),
			Explain: risk.Node{Name: "ratio", Label: "Solvency ratio", Unit: risk.Rate},
		})
		wantLines(t, r.String(), "Solvency ratio none", "Cover of the minimum none", "There is no requirement, and so no ratio.")
		explain := fmt.Sprint(must(open(t, r).GetRows("Explain"))(t))
		if !strings.Contains(explain, "ratio none") || strings.Contains(r.HTML(), "0.00%") {
			t.Errorf("the tree shows a ratio: %s", explain)
		}
		var object bytes.Buffer
		var keys struct {
			NoRatio bool `json:"no_ratio"`
		}
		must(0, r.WriteJSON(&object))(t)
		if err := json.Unmarshal(object.Bytes(), &keys); err != nil || !keys.NoRatio {
			t.Errorf("got %+v and the error %v", keys, err)
		}
	}
}
