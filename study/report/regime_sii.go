package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// solvencyII ends the balance sheet and adds the tree of the SCR.
func (p *page) solvencyII(r *scr.Result) {
	if debt, _ := r.Explain.Find("excess_of_assets", "subordinated"); debt.Value != 0 {
		p.row(1, debt.Label, p.amount(debt.Estimate))
	}
	p.row(1, "Assets less liabilities", p.amount(r.Excess))
	if r.RingFenceDeduction.Value != 0 {
		p.row(2, "Restricted in ring-fenced funds", p.amount(r.RingFenceDeduction))
	}

	p.section("Solvency capital requirement", "gross", "net")
	tree, _ := r.Explain.Find("scr")
	p.charges(tree.Children, 1, slices.Collect(maps.Values(r.Retained)))
	p.row(1, "SCR", p.amount(r.SCR))
	p.line("  Net: once future profit sharing has absorbed part of the loss. *: the scenario retained.")
}

// charges lists modules and their parts, without those that are nil or that only show workings.
func (p *page) charges(nodes []risk.Node, depth int, retained []string) {
	unfolded := []string{"bscr", "market", "interest", "equity", "life", "lapse", "health", "health_slt", "nonlife"}
	for _, n := range nodes {
		rival := strings.HasPrefix(n.Name, "interest_") || strings.HasPrefix(n.Name, "lapse_")
		if depth > 1 && !rival && n.Value == 0 && (n.Net == nil || n.Net.Value == 0) {
			continue
		}
		label, cells := n.Label, []cell{p.amount(n.Estimate)}
		if n.Net != nil {
			cells = append(cells, p.amount(*n.Net))
		}
		if slices.Contains(retained, n.Name) {
			label += " *"
		}
		p.row(depth, label, cells...)
		if slices.Contains(unfolded, n.Name) || strings.HasPrefix(n.Name, "fund_") {
			p.charges(n.Children, depth+1, retained)
		}
	}
}

func (p *page) solvencyIIRatios(r *scr.Result) {
	if r.SurplusFunds.Value != 0 {
		if r.Ratio.Equal(r.RatioWithoutSurplusFunds) {
			p.row(2, "If the PPB counted as own funds", percent(r.RatioWithSurplusFunds))
		} else {
			p.row(2, "If the PPB did not count as own funds", percent(r.RatioWithoutSurplusFunds))
		}
	}
	p.row(1, "Minimum capital requirement", p.amount(r.MCR))
	p.row(1, "Cover of the minimum", percent(r.MCRRatio))
}

type solvencyIIKeys struct {
	BSCR                     risk.Estimate     `json:"bscr"`
	MCR                      risk.Estimate     `json:"mcr"`
	MCRRatio                 risk.Estimate     `json:"mcr_ratio"`
	RatioWithSurplusFunds    risk.Estimate     `json:"ratio_with_surplus_funds"`
	RatioWithoutSurplusFunds risk.Estimate     `json:"ratio_without_surplus_funds"`
	Retained                 map[string]string `json:"retained"`
}

func solvencyIIJSON(r *scr.Result) *solvencyIIKeys {
	if r == nil {
		return nil
	}
	return &solvencyIIKeys{r.BSCR, r.MCR, r.MCRRatio, r.RatioWithSurplusFunds, r.RatioWithoutSurplusFunds, r.Retained}
}
