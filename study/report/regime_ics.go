package report

import (
	"io"
	"maps"
	"slices"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// ics ends the balance sheet and adds the tree of the requirement.
func (p *page) ics(r *ics.Result) {
	p.excess(r.Explain, r.Excess)
	tree, _ := r.Explain.Find("requirement")
	p.icsRequirement(tree, r.Retained)
}

func (p *page) icsRequirement(tree risk.Node, retained map[string]string) {
	p.section("ICS capital requirement", "gross", "net")
	p.charges(tree.Children, 1, slices.Collect(maps.Values(retained)))
	p.row(1, "Requirement", p.amount(tree.Estimate))
	p.line("  Net: once future profit sharing has absorbed part of the loss. *: the scenario retained.")
}

// ICSRequirementText writes an ICS requirement aggregated from charges, under the named rules.
func ICSRequirementText(w io.Writer, rules string, q *ics.Requirement) error {
	p := &page{scale: 1, decimals: 2}
	p.line(rules + ": aggregation, in the unit of the file")
	p.icsRequirement(q.Explain, q.Retained)
	_, err := io.WriteString(w, p.text.String())
	return err
}

// ICSRequirementJSON writes it as one object, with the keys requirement and explain.
func ICSRequirementJSON(w io.Writer, rules string, q *ics.Requirement) error {
	exact := func(x float64) risk.Estimate { return risk.Estimate{Value: x} }
	return writeJSON(w, struct {
		Rules       string            `json:"rules"`
		Requirement risk.Estimate     `json:"requirement"`
		Diversified risk.Estimate     `json:"diversified"`
		Operational risk.Estimate     `json:"operational"`
		TaxEffect   risk.Estimate     `json:"tax_effect"`
		Retained    map[string]string `json:"retained"`
		Warnings    []string          `json:"warnings,omitempty"`
		Explain     risk.Node         `json:"explain"`
	}{rules, q.Total, exact(q.Diversified), exact(q.Operational), exact(q.TaxEffect), q.Retained, q.Warnings, q.Explain})
}

// RegimesText writes the closing under each regime, then each module's net charge and its gaps to the first regime.
func RegimesText(w io.Writer, c *study.RegimeComparison) error {
	p := newPage(c.Basis, c.Title, c.Base.Assets.Value)
	p.comparison(&c.Comparison)
	for i, v := range c.Variants {
		p.section(v.Name+", net charges", "first regime", "this one", "gap")
		for _, m := range c.Modules {
			if first, own := m.Charges[0], m.Charges[i+1]; first.Gross.Value != 0 || own.Gross.Value != 0 {
				p.named(m.Label, p.amount(first.Net), p.amount(own.Net), signed(p.amount(own.NetGap)))
			}
		}
	}
	return p.finish(w, c.Basis)
}
