package report

import (
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// unit names the scale of a chart's amounts.
func (r *Report) unit() string {
	return map[float64]string{1e3: "thousands", 1e6: "millions"}[r.scale]
}

// waterfall goes from the gross modules to the requirement, whose tree it is given.
// Ring-fenced funds are added up term by term.
func (r *Report) waterfall(requirement risk.Node) barChart {
	var terms []risk.Node
	add := func(name, label string, e risk.Estimate) {
		if i := slices.IndexFunc(terms, func(n risk.Node) bool { return n.Name == name }); i >= 0 {
			terms[i].Estimate = terms[i].Add(e)
		} else {
			terms = append(terms, risk.Node{Name: name, Label: label, Estimate: e})
		}
	}
	var unfold func(nodes []risk.Node)
	unfold = func(nodes []risk.Node) {
		for _, n := range nodes {
			switch {
			case strings.HasPrefix(n.Name, "fund_"):
				unfold(n.Children)
			case n.Name == "bscr" || n.Name == "diversified":
				diversification := n.Estimate
				for _, module := range n.Children {
					add(module.Name, module.Label, module.Estimate)
					diversification = diversification.Sub(module.Estimate)
				}
				add("diversification", "Diversification", diversification)
			default:
				add(n.Name, n.Label, n.Estimate)
			}
		}
	}
	unfold(requirement.Children)
	c := barChart{title: "From the gross charges to the requirement", axis: r.unit()}
	for _, n := range terms {
		if n.Value != 0 {
			c.step(n.Label, n.Value/r.scale, signed(r.amount(n.Estimate)))
		}
	}
	c.total("Requirement", requirement.Value/r.scale, r.amount(requirement.Estimate))
	return c
}

// curves adds the term structures of a closing.
func (r *Report) curves(all []study.NamedCurve) {
	const drawn = 60
	c := lineChart{title: "Zero rates", x: "maturity, years", y: "%"}
	var names []string
	for _, named := range all {
		l := line{name: named.Name}
		for i, rate := range named.Rates[:min(drawn, len(named.Rates))] {
			l.add(float64(i+1), exactly(100*rate))
		}
		c.lines, names = append(c.lines, l), append(names, named.Name)
	}
	r.section("Curves")
	r.chart(c.chart())
	r.section("Zero rates, by maturity", names...).sheet = "Curves"
	for year := 1; len(all) > 0 && year <= len(all[0].Rates); year++ {
		var cells []cell
		for _, named := range all {
			cells = append(cells, percentTo(3, exactly(named.Rates[year-1])))
		}
		r.year(1, year, cells...)
	}
}

// runOff adds the yearly flows of a projection, in all and by fund.
func (r *Report) runOff(v *alm.Valuation) {
	total := v.Balance().Total().RunOff
	flows, left := []line{{name: "Benefits"}, {name: "Expenses"}}, line{}
	remaining := make([]risk.Estimate, len(total)+1)
	for t, y := range slices.Backward(total) {
		remaining[t] = remaining[t+1].Add(y.Flow)
	}
	for t, y := range total {
		if left.add(float64(t), remaining[t+1].Scale(1/r.scale)); t > 0 {
			flows[0].add(float64(t), y.Benefits.Scale(1/r.scale))
			flows[1].add(float64(t), y.Expenses.Scale(1/r.scale))
		}
	}
	r.section("Run-off")
	r.chart(lineChart{title: "Present value of each year's flows", x: "year", y: r.unit(), lines: flows}.chart(),
		lineChart{title: "Present value of the flows still to come", x: "year", y: r.unit(), lines: []line{left}}.chart())
	table := func(title string, years []risk.RunOffYear) {
		r.section(title, "net outflow", "benefits", "expenses", "surrender value left", "capital at risk left").sheet = "Flows"
		for t, y := range years {
			r.year(1, t, r.amount(y.Flow), r.amount(y.Benefits), r.amount(y.Expenses), r.amount(y.SurrenderValue), r.amount(y.CapitalAtRisk))
		}
	}
	table("Present values by year, net of reinsurance", total)
	for _, f := range v.Funds {
		if len(v.Funds) > 1 {
			table("The same for the fund "+f.Name, f.RunOff)
		}
	}
}
