package report

import (
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// solvencyII ends the balance sheet and adds the tree of the SCR.
func (r *Report) solvencyII(result *scr.Result) {
	if result.TransitionalDeduction.Value != 0 {
		r.row(1, "Transitional deduction from provisions", r.amount(result.TransitionalDeduction.Scale(-1)))
	}
	r.excess(result.Explain, result.Excess)
	if result.RingFenceDeduction.Value != 0 {
		r.row(2, "Restricted in ring-fenced funds", r.amount(result.RingFenceDeduction))
		for _, f := range result.Funds {
			if f.Deduction.Value != 0 {
				r.row(3, f.Name, r.amount(f.Deduction))
			}
		}
	}

	tree, _ := result.Explain.Find("requirement")
	r.requirement("Solvency capital requirement", "SCR", tree, result.Retained)
}

// allocation adds each module's Euler share of the SCR, which allows for diversification.
func (r *Report) allocation(shares risk.Node) {
	r.section("Contributions to the SCR, after diversification")
	var offsets bool
	var list func(nodes []risk.Node, depth int)
	list = func(nodes []risk.Node, depth int) {
		for _, n := range nodes {
			if n.Value != 0 {
				r.row(depth, n.Label, r.amount(n.Estimate))
				offsets = offsets || depth > 1 && r.negative(n.Estimate)
			}
			if slices.Contains([]string{"bscr", "market", "life"}, n.Name) {
				list(n.Children, depth+1)
			}
		}
	}
	list(shares.Children, 1)
	if offsets {
		r.note("A contribution is negative where more of that risk would lower the SCR.")
	}
}

// A holdingShare is one holding's part of the basic SCR.
type holdingShare struct {
	ID    string  `json:"id"`
	Value float64 `json:"value"`
	Share float64 `json:"contribution"`

	label string
}

func largestHoldings(c *study.Closing) (shares []holdingShare) {
	const listed = 5
	for i, share := range c.SolvencyII.HoldingShares {
		rank := len(shares)
		for rank > 0 && shares[rank-1].Share < share {
			rank--
		}
		if share > 0 && rank < listed && i < len(c.Holdings) {
			h := &c.Holdings[i]
			shares = slices.Insert(shares, rank, holdingShare{h.ID, h.Value, share, holdingLabel(h)})
			shares = shares[:min(len(shares), listed)]
		}
	}
	return shares
}

func (r *Report) holdings(shares []holdingShare) {
	if len(shares) > 0 {
		r.row(1, "Holdings that add most to the basic SCR")
	}
	for _, h := range shares {
		r.row(2, h.label, r.amount(risk.Estimate{Value: h.Share}))
	}
}

func (r *Report) solvencyIIRatios(result *scr.Result) {
	if len(result.Funds) > 0 {
		r.row(2, "Requirement if no fund were ring-fenced", r.amount(result.DiversifiedSCR))
	}
	if result.SurplusFunds.Value != 0 {
		if result.Ratio.Equal(result.RatioWithoutSurplusFunds) {
			r.row(2, "If the PPB counted as own funds", r.cover(result.RatioWithSurplusFunds))
		} else {
			r.row(2, "If the PPB did not count as own funds", r.cover(result.RatioWithoutSurplusFunds))
		}
	}
	if result.TransitionalDeduction.Value != 0 {
		r.row(2, "Without the transitional deduction", r.cover(result.RatioWithoutTransitional))
	}
	r.row(1, "Minimum capital requirement", r.amount(result.MCR))
	r.row(1, "Cover of the minimum", percent(result.MCRRatio).unless(result.MCR.Value == 0))
}

type solvencyIIKeys struct {
	BSCR                     risk.Estimate    `json:"bscr"`
	MCR                      risk.Estimate    `json:"mcr"`
	MCRRatio                 risk.Estimate    `json:"mcr_ratio"`
	RatioWithSurplusFunds    risk.Estimate    `json:"ratio_with_surplus_funds"`
	RatioWithoutSurplusFunds risk.Estimate    `json:"ratio_without_surplus_funds"`
	TransitionalDeduction    risk.Estimate    `json:"transitional_deduction"`
	RatioWithoutTransitional risk.Estimate    `json:"ratio_without_transitional"`
	EPIFP                    risk.Estimate    `json:"epifp"`
	RingFencedFunds          []scr.FundResult `json:"ring_fenced_funds,omitempty"`
	DiversifiedSCR           risk.Estimate    `json:"diversified_requirement"`
	Allocation               risk.Node        `json:"allocation"`
	LargestHoldings          []holdingShare   `json:"largest_holdings"`
	Templates                []scr.Template   `json:"templates"`
	ExplainMCR               risk.Node        `json:"explain_mcr"`
}

func solvencyIIJSON(c *study.Closing, all []scr.Template) *solvencyIIKeys {
	result := c.SolvencyII
	if result == nil {
		return nil
	}
	return &solvencyIIKeys{result.BSCR, result.MCR, result.MCRRatio, result.RatioWithSurplusFunds, result.RatioWithoutSurplusFunds,
		result.TransitionalDeduction, result.RatioWithoutTransitional, result.EPIFP,
		result.Funds, result.DiversifiedSCR, result.Allocation, largestHoldings(c), all, result.ExplainMCR}
}
