package report

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Ranking lays out the levers by their effect on the ratio, then by their effect on PVFP.
// If the result has them, each lever's years and a search follow.
func Ranking(result *study.Ranking) *Report {
	if absent(result) {
		return refused("Ranking")
	}
	r := newReport(result, result.Basis, result.Title, result.Base.Assets.Value)
	r.comparison(&result.Comparison)
	if best := first(result.Variants); best.Gap.Ratio.Value > 0 {
		r.headline("Highest ratio: "+best.Name, ratio(best.Outcome))
	}
	r.failures(result.Failures)
	r.section("By effect on PVFP", "PVFP", "ratio, points")
	chart := barChart{title: "Effect on PVFP", axis: r.unit(), good: true}
	for _, i := range result.ByPVFP {
		v := result.Variants[i]
		chart.gap(v.Name, v.Gap.PVFP.Value/r.scale, signed(r.amount(v.Gap.PVFP)))
		r.row(1, v.Name, signed(r.amount(v.Gap.PVFP)), ratioGap(v.Gap))
	}
	r.chart(chart.chart())
	if result.Search != nil {
		r.search(result.Search)
	}
	if len(result.Paths) > 0 {
		r.leverPaths(result.Paths)
	}
	return r.finish()
}

func (r *Report) failures(all []study.Failure) {
	if len(all) > 0 {
		r.headline("Runs in which the insurer FAILS", count(len(all)))
	}
	for _, f := range all {
		r.note("%s: the insurer FAILS in year %d. Later figures suppose that it goes on.", f.Package, f.Year)
	}
}

// mostLines is the number of levers that one chart can tell apart.
const mostLines = 6

// leverPaths shows the plan without levers, then what each lever changes in it, year by year.
func (r *Report) leverPaths(paths []study.LeverPath) {
	base := paths[0].Years
	r.section("Without levers, by year", outcomeColumns...)
	for _, y := range base {
		r.year(1, y.Year, r.outcome(y.Outcome)...)
	}
	r.rulesChange(base)
	r.buffers(base)
	r.modulesByYear(base)

	r.section("Each lever, less the plan without it")
	for group := range slices.Chunk(paths[1:], mostLines) {
		chart := lineChart{title: "Effect on the solvency ratio", x: "year", y: "points"}
		for _, p := range group {
			l := line{name: p.Package}
			for i, y := range p.Years {
				if gap := y.Sub(base[i].Outcome); !gap.NoRatio {
					l.add(float64(y.Year), gap.Ratio.Scale(100))
				}
			}
			chart.lines = append(chart.lines, l)
		}
		r.chart(chart.chart())
	}
	for _, p := range paths[1:] {
		r.leverGaps(p, base)
	}
	r.section("Years of each lever", slices.Concat([]string{"year"}, outcomeColumns, bufferColumns)...).sheet = "Years"
	for _, p := range paths {
		for _, y := range p.Years {
			r.row(1, p.Package, slices.Concat([]cell{count(y.Year)}, r.outcome(y.Outcome), r.bufferCells(y))...)
		}
	}
	r.section("Modules of each lever", "year", "gross", "net").sheet = "Modules"
	for _, p := range paths {
		r.moduleRows(p.Package+": ", p.Years)
	}
}

func (r *Report) leverGaps(p study.LeverPath, base []study.ForecastYear) {
	shown := shownYears(len(base))[1:]
	r.section(" "+p.Package+", year by year", yearColumns(shown)...).folded = true
	row := func(depth int, label string, gap func(y, without study.ForecastYear) cell) {
		cells := make([]cell, len(shown))
		for k, year := range shown {
			cells[k] = signed(gap(p.Years[year], base[year]))
		}
		if isPart := depth > 3; !isPart || slices.ContainsFunc(cells, func(c cell) bool { return r.visible(c.number.Value) }) {
			r.row(depth, label, cells...)
		}
	}
	amount := func(depth int, label string, of func(study.ForecastYear) risk.Estimate) {
		row(depth, label, func(y, without study.ForecastYear) cell { return r.amount(of(y).Sub(of(without))) })
	}
	row(2, "Ratio, points", func(y, without study.ForecastYear) cell {
		return points(y.Sub(without.Outcome).Ratio).unless(y.NoRatio || without.NoRatio)
	})
	amount(2, "Own funds", func(y study.ForecastYear) risk.Estimate { return y.OwnFunds })
	amount(2, "Requirement", func(y study.ForecastYear) risk.Estimate { return y.Requirement })
	for _, m := range modulesOf(slices.Concat(base, p.Years)) {
		amount(3+m.depth, m.label, func(y study.ForecastYear) risk.Estimate { return m.in(y).Net })
	}
	amount(2, "PPB", func(y study.ForecastYear) risk.Estimate { return exactly(y.PPB) })
	amount(2, "Unrealised gains", func(y study.ForecastYear) risk.Estimate { return exactly(y.UnrealisedGains) })
	row(2, "Rate served, points", func(y, without study.ForecastYear) cell {
		if y.RateServed == nil || without.RateServed == nil {
			return cell{}
		}
		return figure(exactly(100*(*y.RateServed-*without.RateServed)), 2, "")
	})
}

// Steering lays out the package that a search found, and the ratios without it, with
// it, and with it on fresh random numbers.
func Steering(s *study.Steering) *Report {
	if absent(s) {
		return refused("Steering")
	}
	r := newReport(s, s.Basis, "search for levers", first(s.Without).Assets.Value)
	r.search(s)
	return r.finish()
}

func (r *Report) search(s *study.Steering) {
	r.section("Package of levers")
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
	r.section("Ratio with the package, by year", "without", "with", "fresh numbers")
	without := ratioPath("without levers", s.Without)
	r.chart(r.pathChart(without, ratioPath("with the package", s.With), ratioPath("on fresh random numbers", s.Confirmation), level("floor", 100*s.Floor, without)))
	for i, y := range s.Without {
		r.year(1, y.Year, ratio(y.Outcome), ratio(s.With[i].Outcome), ratio(s.Confirmation[i].Outcome))
	}
	r.failures(s.Failures)
}
