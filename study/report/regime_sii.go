package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// solvencyII ends the balance sheet and adds the tree of the SCR.
func (p *page) solvencyII(r *scr.Result) {
	p.excess(r.Explain, r.Excess)
	if r.RingFenceDeduction.Value != 0 {
		p.row(2, "Restricted in ring-fenced funds", p.amount(r.RingFenceDeduction))
		for _, f := range r.Funds {
			if f.Deduction.Value != 0 {
				p.row(3, f.Name, p.amount(f.Deduction))
			}
		}
	}

	p.section("Solvency capital requirement", "gross", "net")
	tree, _ := r.Explain.Find("scr")
	p.charges(tree.Children, 1, slices.Collect(maps.Values(r.Retained)))
	p.row(1, "SCR", p.amount(r.SCR))
	p.line("  Net: once future profit sharing has absorbed part of the loss. *: the scenario retained.")
}

// allocation adds each module's Euler share of the SCR, which allows for diversification.
func (p *page) allocation(shares risk.Node) {
	p.section("Contributions to the SCR, after diversification")
	var list func(nodes []risk.Node, depth int)
	list = func(nodes []risk.Node, depth int) {
		for _, n := range nodes {
			if n.Value != 0 {
				p.row(depth, n.Label, p.amount(n.Estimate))
			}
			if slices.Contains([]string{"bscr", "market", "life"}, n.Name) {
				list(n.Children, depth+1)
			}
		}
	}
	list(shares.Children, 1)
}

// A holdingShare is one holding's part of the basic SCR.
type holdingShare struct {
	ID    string  `json:"id"`
	Value float64 `json:"value"`
	Share float64 `json:"contribution"`
}

func largestHoldings(c *study.Closing) (shares []holdingShare) {
	const listed = 5
	for i, share := range c.SolvencyII.HoldingShares {
		if share > 0 && i < len(c.Holdings) {
			shares = append(shares, holdingShare{c.Holdings[i].ID, c.Holdings[i].Value, share})
		}
	}
	slices.SortStableFunc(shares, func(a, b holdingShare) int { return cmp.Compare(b.Share, a.Share) })
	return shares[:min(len(shares), listed)]
}

func (p *page) holdings(shares []holdingShare) {
	if len(shares) > 0 {
		p.row(1, "Holdings that add most to the basic SCR")
	}
	for _, h := range shares {
		p.row(2, h.ID, p.amount(risk.Estimate{Value: h.Share}))
	}
}

func (p *page) solvencyIIRatios(r *scr.Result) {
	if len(r.Funds) > 0 {
		p.row(2, "Requirement if no fund were ring-fenced", p.amount(r.DiversifiedSCR))
	}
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
	BSCR                     risk.Estimate    `json:"bscr"`
	MCR                      risk.Estimate    `json:"mcr"`
	MCRRatio                 risk.Estimate    `json:"mcr_ratio"`
	RatioWithSurplusFunds    risk.Estimate    `json:"ratio_with_surplus_funds"`
	RatioWithoutSurplusFunds risk.Estimate    `json:"ratio_without_surplus_funds"`
	RingFencedFunds          []scr.FundResult `json:"ring_fenced_funds,omitempty"`
	DiversifiedSCR           risk.Estimate    `json:"diversified_requirement"`
	Allocation               risk.Node        `json:"allocation"`
	LargestHoldings          []holdingShare   `json:"largest_holdings"`
	Templates                []scr.Template   `json:"templates"`
	ExplainMCR               risk.Node        `json:"explain_mcr"`
}

func solvencyIIJSON(c *study.Closing) *solvencyIIKeys {
	r := c.SolvencyII
	if r == nil {
		return nil
	}
	return &solvencyIIKeys{r.BSCR, r.MCR, r.MCRRatio, r.RatioWithSurplusFunds, r.RatioWithoutSurplusFunds,
		r.Funds, r.DiversifiedSCR, r.Allocation, largestHoldings(c), r.Templates, r.ExplainMCR}
}
