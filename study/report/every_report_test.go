package report

import (
	"slices"
	"sync"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/accounts"
	"github.com/solvency/solvency/study/change"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/standard"
)

// A shown is a report, and its page.
type shown struct {
	*Report
	page string
}

var shared struct {
	sync.Once
	reports map[string]shown
}

// everyReport returns a report of each kind, on books whose names are hostile. The tests share them.
func everyReport(t *testing.T) map[string]shown {
	shared.Do(func() {
		all := make(map[string]shown)
		for name, r := range runEveryStudy(t) {
			all[name] = shown{r, pageOf(t, r)}
		}
		shared.reports = all
	})
	if shared.reports == nil {
		t.Fatal("another test could not make the reports")
	}
	return shared.reports
}

// runEveryStudy simulates those with the widest tables, since standard errors widen them.
func runEveryStudy(t *testing.T) map[string]*Report {
	const horizon = 8
	ctx, certain := t.Context(), study.Settings{CertaintyEquivalent: true}
	random := study.Settings{Sampling: esg.Sampling{Scenarios: 16, Batches: 4}}
	book := must(sample.Mixed(4, 12))(t)
	book.Name, book.ALM.Funds[1].Name, book.ALM.Funds[0].Savings[0].ID = hostile, hostile, hostile
	book.Warnings, book.Defaults, book.Sources = []string{hostile}, []string{hostile}, []study.Source{{Name: hostile, SHA256: "00ff"}}
	book.Generator.Indices = append(book.Generator.Indices, esg.Index{Name: hostile, Volatility: 0.1})
	savings := must(sample.Savings(4, 12))(t)
	savings.Name, savings.ALM.Horizon, book.ALM.Horizon = hostile, horizon, horizon
	levers := []study.Lever{{Decision: study.EquityWeight, By: -0.02}}
	savings.Studies = study.Studies{
		Plan:          make([]study.PlanYear, 2),
		Levers:        []study.TriedLever{{Package: hostile, Lever: levers[0]}},
		Sensitivities: []study.Sensitivity{{Name: hostile, Equity: -0.25}, {Name: "Rates up", Swaps: 0.005}},
		Situations:    []study.Situation{{Sensitivity: study.Sensitivity{Name: hostile, Swaps: 0.01}}},
		Reverse:       []study.Reverse{{Shock: study.Sensitivity{Name: hostile, Equity: -1}, Limit: 0.9}},
	}
	later := savings.Clone()
	later.ALM.Funds[0].Cash *= 2
	later.ALM.Funds[0].Rules.ExpenseLevel *= 1.1
	closing := must(study.Close(ctx, book, random))(t)
	diagnosis := must(closing.Economy.Diagnose(ctx))(t)
	reverse := must(standard.Reverse(ctx, savings, certain))(t)
	one := reverse.Tests[0]
	one.Basis = reverse.Basis
	transfers := must(standard.Transfers(ctx, savings, random))(t)
	transfers.TippingPoint = &reverse.Tests[0] // as good as its own, and quicker
	plan := study.Plan{Years: 2, Path: study.SteadyPath(2, 0.04, 0.02)}
	months := slices.Repeat([]study.Month{{Name: hostile, Curve: savings.Curve}}, 4)
	charges := []risk.Charge{{Item: "market", Gross: 10}, {Item: "life", Gross: 4}}
	return map[string]*Report{
		"closing":       Closing(closing).WithScenarios(diagnosis),
		"ics":           Closing(must(study.Close(ctx, book, study.Settings{CertaintyEquivalent: true, Regime: study.ICS2024()}))(t)),
		"valuation":     Valuation(must(study.Value(ctx, book, certain))(t)),
		"scenarios":     Scenarios(diagnosis),
		"accounts":      Accounts(must(accounts.Project(ctx, savings, random, accounts.Options{}))(t)),
		"change":        Change(must(change.Analyse(ctx, savings, later, certain))(t)),
		"bridge":        Comparison(must(standard.Bridge(ctx, savings, random))(t)),
		"sensitivities": Comparison(must(standard.Sensitivities(ctx, savings, certain))(t)),
		"regimes":       Regimes(must(standard.Regimes(ctx, savings, certain))(t)),
		"history":       History(must(study.CurveHistory(ctx, savings, certain, months, 2))(t)),
		"forecast":      Forecast(must(standard.Forecast(ctx, savings, random))(t)),
		"levers":        Ranking(must(standard.Levers(ctx, savings, certain))(t)),
		"search":        Steering(must(study.Search{Floor: 1, Bounds: levers}.Run(ctx, savings, certain, plan))(t)),
		"reverse":       BreakingPoints(reverse),
		"one reverse":   BreakingPoint(&one),
		"transfers":     Transfers(transfers),
		"canton":        Cantons(must(standard.Canton(ctx, savings, random))(t)),
		"grouping":      Grouped(must(study.Group(ctx, book, certain, alm.Grouping{}))(t)),
		"scr":           SCR(hostile, must(scr.Current().Aggregate(scr.Figures{Charges: charges}))(t)),
		"ics charges":   ICS(hostile, must(ics.Adopted2024().Aggregate(ics.Figures{Charges: charges}))(t)),
	}
}
