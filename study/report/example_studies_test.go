package report_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/standard"
)

// The examples share a small book, and the certainty equivalent for its speed.
var (
	ctx    = context.Background()
	book   = must(sample.Savings(4, 12))
	quick  = study.Settings{CertaintyEquivalent: true}
	plan   = study.Plan{Years: 2, Path: study.SteadyPath(2, 0.04, 0.02)}
	levers = []study.Lever{{Decision: study.EquityWeight, By: -0.02}}
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func ExampleValuation() {
	r := report.Valuation(must(study.Value(ctx, book, quick)))
	fmt.Println(r.Charts()[0].Title)
	// Output: Present value of each year's flows
}

func ExampleComparison() {
	r := report.Comparison(must(study.Bridge(ctx, book, quick, study.Review2027(book))))
	fmt.Println(r.Charts()[0].Title)
	// Output: Solvency ratio, step by step
}

func ExampleRegimes() {
	r := report.Regimes(must(study.CompareRegimes(ctx, book, quick)))
	fmt.Println(r.Charts()[0].Title)
	// Output: Effect on the solvency ratio
}

func ExampleHistory() {
	var months []study.Month
	for i, name := range []string{"January", "February", "March", "April"} {
		month := study.Month{Name: name, Curve: book.Curve}
		month.Curve.Shift = 0.001 * float64(i*i)
		months = append(months, month)
	}
	r := report.History(must(study.CurveHistory(ctx, book, quick, months, 2)))
	fmt.Println(r.Charts()[0].Title)
	// Output: Solvency ratio, month by month
}

func ExampleForecast() {
	r := report.Forecast(must(study.Project(ctx, book, quick, plan)))
	fmt.Println(r.Charts()[0].Title)
	// Output: Solvency ratio
}

func ExampleRanking() {
	r := report.Ranking(must(study.RankLevers(ctx, book, quick, plan, []study.Package{{Levers: levers}})))
	fmt.Println(r.Charts()[0].Title)
	// Output: Effect on the solvency ratio
}

func ExampleSteering() {
	r := report.Steering(must(study.Search{Floor: 1.5, Bounds: levers}.Run(ctx, book, quick, plan)))
	fmt.Println(r.Charts()[0].Title)
	// Output: Solvency ratio
}

func ExampleBreakingPoint() {
	r := report.BreakingPoint(must(study.Reverse{Shock: study.Sensitivity{Name: "Equities fall", Equity: -1}, Limit: 0.9}.Run(ctx, book, quick)))
	fmt.Println(r.Charts()[0].Title)
	// Output: Solvency ratio, step by step
}

func ExampleBreakingPoints() {
	stressed := book
	stressed.Studies.Reverse = []study.Reverse{{Shock: study.Sensitivity{Name: "Fall in equity", Equity: -1}, Limit: 0.9}}
	r := report.BreakingPoints(must(standard.Reverse(ctx, stressed, quick)))
	fmt.Println(r.Charts()[0].Title)
	// Output: Effect on the ratio, at the size found or the worst one tried
}

func ExampleTransfers() {
	r := report.Transfers(must(study.Transferability{}.Run(ctx, book, quick)))
	fmt.Println(r.Charts()[0].Title)
	// Output: Effect of transferability on the solvency ratio
}

func ExampleCantons() {
	r := report.Cantons(must(study.RingFencing{}.Run(ctx, sample.Jonglez(), quick)))
	fmt.Println(r.Charts()[0].Title)
	// Output: Rate served after the split, less the pooled one
}

func ExampleGrouped() {
	r := report.Grouped(must(study.Group(ctx, book, quick, alm.Grouping{})))
	fmt.Println(r.Charts()[0].Title)
	// Output: Model points less policies
}

func ExampleScenarios() {
	scenarios := must(study.PrepareScenarios(ctx, book, study.Settings{Sampling: esg.Sampling{Scenarios: 64}}))
	r := report.Scenarios(must(scenarios.Diagnose(ctx)))
	fmt.Println(r.Charts()[0].Title)
	// Output: 1-year rate: median, 50% and 90% of scenarios
}

func ExampleICS() {
	rules := ics.Adopted2024()
	q := must(rules.Aggregate(ics.Figures{Charges: []risk.Charge{{Item: "market", Gross: 100}, {Item: "life", Gross: 40}}}))
	fmt.Println(report.ICS(rules.Name, q).Charts()[0].Title)
	// Output: From the gross charges to the requirement
}
