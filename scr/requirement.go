package scr

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// Components are the terms of an SCR (Directive, Art. 103).
type Components struct {
	BSCR                 float64 `json:"bscr"`
	NetBSCR              float64 `json:"net_bscr"`
	Operational          float64 `json:"operational"`
	ProvisionsAdjustment float64 `json:"adj_tp"`      // for the loss that technical provisions absorb; 0 or less
	TaxAdjustment        float64 `json:"adj_dt"`      // for the loss that deferred taxes absorb; 0 or less
	AddOn                float64 `json:"add_on"`      // imposed by the supervisor
	Total                float64 `json:"requirement"` // the SCR
}

// A Notional is the SCR of one fund taken alone.
type Notional struct {
	Fund string `json:"fund"`
	Components
}

// A Requirement is a solvency capital requirement (capital de solvabilité requis).
type Requirement struct {
	Components // of the whole insurer; under [RingFenced], the sums over Funds

	// Retained names the scenario kept in each sub-module that has rivals:
	// "interest" to "interest_down", "lapse" to "lapse_mass".
	Retained map[string]string `json:"retained"`

	// With several funds, Funds holds their notional SCRs under [RingFenced] and
	// [Approved], and Diversified the SCR as if none were ring-fenced.
	RingFencing RingFencing `json:"ring_fencing,omitempty"`
	Funds       []Notional  `json:"funds,omitempty"`
	Diversified Diversified `json:"diversified,omitzero"`

	// Explain unfolds the SCR into gross and net charges.
	Explain risk.Node `json:"explain"`
	// Allocation spreads the SCR over the same modules by Euler's rule: each node is
	// the sum of its children. The law does not prescribe it.
	Allocation risk.Node `json:"allocation"`

	Warnings   []string `json:"warnings,omitempty"`
	Unverified []string `json:"unverified,omitempty"` // as in [Rules]

	modules map[string]float64 // gross charge of each module, summed over the notional SCRs

	undivided standalone // the SCR with no ring-fencing
}

// Diversified is the SCR with no loss of diversification between funds, in full and by
// the two simplifications of EIOPA's guidelines on ring-fenced funds. These add up the
// funds' gross charges, aggregate once, and keep the funds' other terms.
type Diversified struct {
	Total       float64 `json:"requirement"` // in full
	BySubModule float64 `json:"by_sub_module"`
	ByModule    float64 `json:"by_module"`
}

// Deduction returns what a ring-fenced fund takes off unrestricted tier 1 (Art. 81),
// given its assets less liabilities and the value of its future transfers to shareholders.
func (q *Requirement) Deduction(fund string, netAssets, shareholderTransfers float64) (float64, error) {
	if err := cmp.Or(amount.Signed("netAssets", netAssets), amount.Signed("shareholderTransfers", shareholderTransfers)); err != nil {
		return 0, fmt.Errorf("scr: %w", err)
	}
	restricted := max(0, netAssets-max(0, shareholderTransfers))
	switch fund = fundName(fund); {
	case fund == risk.GeneralFund || q.RingFencing == NotRingFenced:
		return 0, nil
	case q.RingFencing == Immaterial:
		return restricted, nil
	}
	i := slices.IndexFunc(q.Funds, func(n Notional) bool { return n.Fund == fund })
	if i < 0 {
		return 0, fmt.Errorf("scr: no ring-fenced fund is named %q", fund)
	}
	return max(0, restricted-q.Funds[i].Total), nil
}

// standalone is the SCR of one part, with its working.
type standalone struct {
	name string
	Components
	basic                     capital.Value
	intangible                capital.Value
	operational, adjTP, adjDT risk.Node
}

// aggregate computes the SCR of the whole, or of its parts, as the treatment asks.
func (r *Rules) aggregate(f formula, whole part, parts []part, tax *Tax, mode RingFencing) *Requirement {
	q := &Requirement{}
	choices, kept := r.standalones(f, []part{whole}, tax)
	q.undivided = kept[0]
	if len(parts) > 1 || parts[0].name != risk.GeneralFund {
		q.RingFencing, q.Diversified.Total = mode, kept[0].Total
	}
	if q.RingFencing == RingFenced || q.RingFencing == Approved {
		shared, funds := r.standalones(f, parts, tax)
		for _, s := range funds {
			q.Funds = append(q.Funds, Notional{s.name, s.Components})
		}
		q.Diversified.BySubModule, q.Diversified.ByModule = simplified(f, funds, 2), simplified(f, funds, 1)
		if mode == RingFenced {
			choices, kept = shared, funds
		}
	}
	q.Retained = choices.Retained(f.basic, whole.table)
	q.report(kept)
	return q
}

// standalones computes the SCR of each part under scenarios chosen for them all.
func (r *Rules) standalones(f formula, parts []part, tax *Tax) (capital.Choices, []standalone) {
	var tables []capital.Table
	for _, p := range parts {
		tables = append(tables, p.table)
	}
	choices := r.choose(f, tables...)
	list := make([]standalone, len(parts))
	var loss float64
	for i, p := range parts {
		list[i] = r.beforeTax(f, p, choices)
		loss += list[i].Total
	}
	for i, p := range parts {
		s := &list[i]
		s.adjDT = taxAdjustment(p.table, tax, s.Total, loss)
		s.TaxAdjustment, s.AddOn = s.adjDT.Value, p.table["add_on"].Gross
		s.Total = max(0, s.Total+s.TaxAdjustment) + s.AddOn
	}
	return choices, list
}

func (r *Rules) beforeTax(f formula, p part, choices capital.Choices) standalone {
	s := standalone{name: p.name, basic: capital.Evaluate(f.basic, p.table, choices), intangible: capital.Evaluate(f.intangible, p.table, nil)}
	s.BSCR, s.NetBSCR = s.basic.Gross+s.intangible.Gross, s.basic.Net+s.intangible.Net
	s.operational = r.operational(p, s.BSCR)
	s.adjTP = provisionsAdjustment(p.table, s.BSCR, s.NetBSCR)
	s.Operational, s.ProvisionsAdjustment = s.operational.Value, s.adjTP.Value
	s.Total = s.BSCR + s.Operational + s.ProvisionsAdjustment
	return s
}

// simplified adds up the funds' gross charges at one depth of the formula and aggregates once.
func simplified(f formula, funds []standalone, depth int) float64 {
	table := make(capital.Table)
	var add func(v capital.Value, depth int)
	add = func(v capital.Value, depth int) {
		if depth == 0 || v.Values == nil {
			table[v.Item] = capital.Entry{Gross: table[v.Item].Gross + v.Gross}
			return
		}
		for _, part := range v.Values {
			add(part, depth-1)
		}
	}
	var others float64
	for _, s := range funds {
		add(s.basic, depth)
		others += s.Total - s.basic.Gross
	}
	return max(0, capital.Evaluate(f.basic, table, nil).Gross+others)
}

// report sums the SCRs that count and explains them.
func (q *Requirement) report(kept []standalone) {
	q.modules = make(map[string]float64)
	var explained, allocated []risk.Node
	for _, s := range kept {
		q.BSCR += s.BSCR
		q.NetBSCR += s.NetBSCR
		q.Operational += s.Operational
		q.ProvisionsAdjustment += s.ProvisionsAdjustment
		q.TaxAdjustment += s.TaxAdjustment
		q.AddOn += s.AddOn
		q.Total += s.Total
		for _, v := range append(slices.Clip(s.basic.Values), s.intangible) {
			q.modules[v.Item] += v.Gross
		}
		name, label := scrName, scrLabel
		if len(kept) > 1 {
			name, label = fundNode(s.name), "Notional SCR, "+s.name
		}
		explained, allocated = append(explained, s.explain(name, label)), append(allocated, s.allocate(name, label))
	}
	q.Explain, q.Allocation = explained[0], allocated[0]
	if len(kept) > 1 {
		q.Explain = capital.Cite(capital.Total(scrName, scrLabel, explained...), "", "Art. 217")
		q.Allocation = capital.Total(scrName, scrLabel, allocated...)
	}
}

const scrName, scrLabel = "requirement", "Solvency capital requirement"

func fundNode(name string) string { return "fund_" + name }

func (s standalone) explain(name, label string) risk.Node {
	basic := s.basic.Node()
	if s.intangible.Gross > 0 {
		basic.Value, basic.Net.Value = s.BSCR, s.NetBSCR
		if basic.Children == nil {
			basic.Formula = "sum"
		} else {
			basic.Formula += ", plus intangible"
		}
		basic.Children = append(basic.Children, s.intangible.Node())
	}
	return capital.Cite(capital.Total(name, label, append([]risk.Node{basic}, s.terms()...)...), "", "Directive, Art. 103")
}

func (s standalone) allocate(name, label string) risk.Node {
	basic := s.basic.Allocate(s.basic.Gross)
	if s.intangible.Gross > 0 {
		basic.Value, basic.Children = s.BSCR, append(basic.Children, s.intangible.Allocate(s.intangible.Gross))
	}
	shares := []risk.Node{basic}
	for _, n := range s.terms() {
		shares = append(shares, capital.Figure(n.Name, n.Label, n.Value))
	}
	return capital.Total(name, label, shares...)
}

// terms returns what comes on top of the basic SCR.
func (s standalone) terms() []risk.Node {
	terms := []risk.Node{s.operational, s.adjTP, s.adjDT}
	if s.AddOn > 0 {
		terms = append(terms, capital.Cite(capital.Figure("add_on", "Capital add-on", s.AddOn), "given", "Directive, Art. 37"))
	}
	return terms
}
