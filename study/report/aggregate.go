package report

import (
	"io"
	"maps"
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// RequirementText writes an SCR aggregated from charges, under the named rules.
func RequirementText(w io.Writer, rules string, q *scr.Requirement) error {
	p := &page{scale: 1, decimals: 2}
	p.line(rules + ": aggregation, in the unit of the file")
	p.section("Solvency capital requirement", "gross", "net")
	p.charges(q.Explain.Children, 1, slices.Collect(maps.Values(q.Retained)))
	p.row(1, "SCR", p.amount(q.Explain.Estimate))
	p.allocation(q.Allocation)
	_, err := io.WriteString(w, p.text.String())
	return err
}

// RequirementJSON writes it as one object, with the keys requirement, bscr and explain.
func RequirementJSON(w io.Writer, rules string, q *scr.Requirement) error {
	exact := func(x float64) risk.Estimate { return risk.Estimate{Value: x} }
	return writeJSON(w, struct {
		Rules       string            `json:"rules"`
		Requirement risk.Estimate     `json:"requirement"`
		BSCR        risk.Estimate     `json:"bscr"`
		NetBSCR     risk.Estimate     `json:"net_bscr"`
		Operational risk.Estimate     `json:"operational"`
		AdjTP       risk.Estimate     `json:"adj_tp"`
		AdjDT       risk.Estimate     `json:"adj_dt"`
		Retained    map[string]string `json:"retained"`
		Warnings    []string          `json:"warnings,omitempty"`
		Explain     risk.Node         `json:"explain"`
		Allocation  risk.Node         `json:"allocation"`
	}{rules, exact(q.SCR), exact(q.BSCR), exact(q.NetBSCR), exact(q.Operational), exact(q.ProvisionsAdjustment), exact(q.TaxAdjustment),
		q.Retained, q.Warnings, q.Explain, q.Allocation})
}
