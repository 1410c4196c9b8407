package study

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
)

// A RegimeComparison is one book under several regimes, on the same random numbers.
// Its Base is the first regime, and every gap is to it.
type RegimeComparison struct {
	Comparison
	Modules []ModuleComparison `json:"modules"`
}

// A ModuleComparison sets one risk under each regime beside its match under the first.
type ModuleComparison struct {
	Name  string `json:"name"`
	Label string `json:"label"`

	// Charges has one entry for each regime, in order.
	Charges []ModuleCharge `json:"charges"`
}

// A ModuleCharge is the charge of one risk under one regime, before and after profit sharing reacts.
type ModuleCharge struct {
	Gross    risk.Estimate `json:"gross"`
	Net      risk.Estimate `json:"net"`
	GrossGap risk.Estimate `json:"gross_gap"`
	NetGap   risk.Estimate `json:"net_gap"`
}

// matches pairs the items of Solvency II with those of the ICS, after Corda's thesis.
// Where a regime has several, they are added without diversification.
var matches = []struct{ name, label, solvencyII, ics string }{
	{"mortality", "Mortality", "mortality health_mortality", "mortality"},
	{"longevity", "Longevity", "longevity health_longevity", "longevity"},
	{"lapse", "Lapse", "lapse health_lapse", "lapse"},
	{"expense", "Expense", "expense health_expense", "expense"},
	{"disability", "Disability and revision", "disability health_disability revision health_revision", "morbidity"},
	{"catastrophe", "Catastrophe", "life_catastrophe health_catastrophe nonlife_catastrophe", "catastrophe"},
	{"nonlife", "Non-life", "nonlife_premium_reserve nonlife_lapse health_nslt", "nonlife credit_insurance mortgage_insurance"},
	{"interest", "Interest rate", "interest", "interest"},
	{"equity", "Equity", "equity", "equity"},
	{"property", "Property", "property", "property_assets"},
	{"bonds", "Bonds: spread and credit", "spread", "spread credit_debt credit_unit_linked"},
	{"currency", "Currency", "currency", "currency"},
	{"concentration", "Concentration", "concentration", "concentration"},
	{"counterparty", "Reinsurers, banks and receivables", "default", "credit_counterparty"},
	{"intangible", "Intangible assets", "intangible", ""}, // the ICS deducts them from own funds
	{"diversified", "All these, diversified", "bscr", "diversified"},
	{"operational", "Operational", "operational", "operational"},
	{"tax", "Absorbed by tax", "adj_dt", "tax_effect"},
}

// CompareRegimes closes a book under each regime and compares them module by module. With no
// regime it takes today's Solvency II, that of 2027 and the adopted ICS. The settings' own is not read.
//
// Under Solvency II a module is the sum over the ring-fenced funds, each taken alone.
func CompareRegimes(ctx context.Context, b Book, s Settings, regimes ...Regime) (*RegimeComparison, error) {
	if len(regimes) == 0 {
		regimes = []Regime{currentRegime(), SolvencyII2027(), ICS2024()}
	}
	runs := newSeries(s, len(regimes))
	out := &RegimeComparison{Comparison: Comparison{Title: "comparison of regimes"}}
	for _, m := range matches {
		out.Modules = append(out.Modules, ModuleComparison{Name: m.name, Label: m.label})
	}
	for i, regime := range regimes {
		own := Settings{Regime: regime}
		if err := own.resolve(); err != nil {
			return nil, fmt.Errorf("regime %d: %w", i+1, err)
		}
		c, err := runs.close(ctx, own.Regime.title(), b, own.Regime.compared())
		if err != nil {
			return nil, err
		}
		if outcome := c.Outcome(); i == 0 {
			out.Base = Variant{Name: c.Rules, Outcome: outcome}
		} else {
			out.Variants = append(out.Variants, Variant{c.Rules, outcome, outcome.Sub(out.Base.Outcome)})
		}
		tree, _ := c.Explain.Find("requirement")
		for k, m := range matches {
			items := m.solvencyII
			if c.ICS != nil {
				items = m.ics
			}
			charge, row := chargeOf(tree, strings.Fields(items)), &out.Modules[k]
			if i > 0 {
				charge.GrossGap, charge.NetGap = charge.Gross.Sub(row.Charges[0].Gross), charge.Net.Sub(row.Charges[0].Net)
			}
			row.Charges = append(row.Charges, charge)
		}
	}
	out.Basis = runs.finish()
	return out, nil
}

// chargeOf adds up the nodes that have one of the names, without looking below them.
func chargeOf(n risk.Node, names []string) (c ModuleCharge) {
	if slices.Contains(names, n.Name) {
		if c.Gross, c.Net = n.Estimate, n.Estimate; n.Net != nil {
			c.Net = *n.Net
		}
		return c
	}
	for _, child := range n.Children {
		if (strings.HasPrefix(child.Name, "adj_") || child.Name == "operational") && !slices.Contains(names, child.Name) {
			continue // their workings repeat other items
		}
		part := chargeOf(child, names)
		c.Gross, c.Net = c.Gross.Add(part.Gross), c.Net.Add(part.Net)
	}
	return c
}
