package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
)

// excess ends a balance sheet.
func (r *Report) excess(explain risk.Node, excess risk.Estimate) {
	if debt, _ := explain.Find("excess_of_assets", "subordinated"); debt.Value != 0 {
		r.row(1, debt.Label, r.amount(debt.Estimate))
	}
	r.total("Assets less liabilities", r.amount(excess))
}

// requirement adds a capital requirement, module by module.
func (r *Report) requirement(title, total string, tree risk.Node, retained map[string]string) {
	r.section(title, "gross", "net")
	shown := r.charges(tree.Children, 1, slices.Collect(maps.Values(retained)))
	r.total(total, r.amount(tree.Estimate))
	r.note("Net: once future profit sharing has absorbed part of the loss. *: the scenario retained.")
	r.explainCharges(shown)
	r.chart(r.waterfall(tree).chart())
}

// retainedMark follows the label of the scenario that a module keeps.
const retainedMark = " *"

// unfolded lists the modules whose parts a report shows.
var unfolded = []string{
	"bscr", "diversified", "market", "interest", "equity", "equity_level", "life", "lapse", "health", "health_slt", "nonlife", "catastrophe", "credit",
}

// charges lists modules and their parts, without those that are nil or that only show workings.
// It returns those that it listed, each with the parts that it listed.
func (r *Report) charges(nodes []risk.Node, depth int, retained []string) (shown []risk.Node) {
	for _, n := range nodes {
		scenario := strings.HasPrefix(n.Name, "interest_") || strings.HasPrefix(n.Name, "lapse_") || n.Name == "spread_up" || n.Name == "spread_down"
		if depth > 1 && !scenario && n.Value == 0 && (n.Net == nil || n.Net.Value == 0) {
			continue
		}
		label, cells := n.Label, []cell{r.amount(n.Estimate)}
		if n.Net != nil {
			cells = append(cells, r.amount(*n.Net))
		}
		if slices.Contains(retained, n.Name) {
			label += retainedMark
		}
		r.row(depth, label, cells...)
		hasScenarios := slices.ContainsFunc(n.Children, func(c risk.Node) bool {
			byCurrency := strings.HasPrefix(n.Name, "interest_") && strings.HasPrefix(c.Name, n.Name)
			return byCurrency || c.Name == "spread_up" || c.Name == "lapse_level"
		})
		if hasScenarios || slices.Contains(unfolded, n.Name) || strings.HasPrefix(n.Name, "fund_") {
			n.Children = r.charges(n.Children, depth+1, retained)
		} else {
			n.Children = nil
		}
		n.Label = label
		shown = append(shown, n)
	}
	return shown
}

// adjustment adds the insurer's own volatility or spread adjustment, if it has one.
func (r *Report) adjustment(n *risk.Node) {
	if n == nil {
		return
	}
	workings := func(factor risk.Node) {
		r.row(1, factor.Label, percent(factor.Estimate))
		for _, step := range factor.Children {
			if step.Unit == risk.Rate {
				r.row(2, step.Label+", in basis points", figure(step.Scale(1e4), 0, ""))
			} else {
				r.row(2, step.Label, r.amount(step.Estimate))
			}
		}
	}
	cssr, isVA := n.Find("cssr")
	if !isVA {
		r.section(n.Label)
		r.row(1, "In basis points", figure(n.Scale(1e4), 1, ""))
		for _, factor := range n.Children {
			workings(factor)
		}
		return
	}
	r.section("The insurer's own volatility adjustment")
	r.row(1, "In basis points", figure(n.Scale(1e4), 0, ""))
	for _, part := range n.Children {
		r.row(2, part.Label, figure(part.Scale(1e4), 2, ""))
	}
	workings(cssr)
	if cssr.Value == 1 && len(cssr.Children) > 0 {
		r.note("The ratio is that of the two falls, capped at 100%%.")
	}
}
