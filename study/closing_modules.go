package study

import (
	"slices"

	"github.com/solvency/solvency/risk"
)

// A Module is one term of a capital requirement, under the name that it has in [Closing.Explain].
type Module struct {
	Name  string `json:"name"`
	Label string `json:"label"`

	// Gross and Net are the charge before and after profit sharing reacts. They are equal where it plays no part.
	Gross risk.Estimate `json:"gross"`
	Net   risk.Estimate `json:"net"`

	Parts []Module `json:"parts,omitempty"` // the sub-modules of market and life risk

	_ struct{}
}

// Modules returns the terms of the requirement: each risk, all of them diversified, then operational risk and
// the adjustments. With ring-fenced funds, each term is the sum over the funds, each taken alone.
func (c *Closing) Modules() (modules []Module) {
	requirement, _ := c.Explain.Find("requirement")
	isDiversified := func(n risk.Node) bool { return n.Name == "bscr" || n.Name == "diversified" }
	var totals []Module
	for _, fund := range append([]risk.Node{requirement}, requirement.Children...) {
		i := slices.IndexFunc(fund.Children, isDiversified)
		if i < 0 {
			continue
		}
		for _, n := range fund.Children[i].Children {
			modules = addModule(modules, n)
		}
		for _, n := range fund.Children {
			totals = addModule(totals, n)
		}
	}
	return append(modules, totals...)
}

// addModule adds a figure to the module of its name.
func addModule(modules []Module, n risk.Node) []Module {
	i := slices.IndexFunc(modules, func(m Module) bool { return m.Name == n.Name })
	if i < 0 {
		i, modules = len(modules), append(modules, Module{Name: n.Name, Label: n.Label})
	}
	m, charge := &modules[i], chargeOf(n, []string{n.Name})
	m.Gross, m.Net = m.Gross.Add(charge.Gross), m.Net.Add(charge.Net)
	if n.Name == "market" || n.Name == "life" {
		for _, part := range n.Children {
			m.Parts = addModule(m.Parts, part)
		}
	}
	return modules
}
