package scr

import (
	"fmt"
	"maps"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// enterGiven checks the caller's charges against those that will be computed, and files them.
func (a *assessment) enterGiven(policies []policyShock) error {
	computed := capital.Table{"operational": {}, "fdb": {}, "adj_dt": {}}
	for _, s := range a.shocks[1:] {
		computed[s.Name] = capital.Entry{}
	}
	for _, s := range policies {
		computed[s.item] = capital.Entry{}
	}
	for _, s := range a.scopes() {
		for _, l := range s.losses() {
			if l.total() > 0 {
				computed[l.item] = capital.Entry{}
			}
		}
	}
	volumes, err := a.rules.premiumReserve(a.in.NonLife)
	if err != nil {
		return err
	}
	byFund := make([]capital.Table, len(a.in.Insurer.Funds))
	for i := range byFund {
		byFund[i] = make(capital.Table)
	}
	for _, c := range volumes {
		computed[c.Item], byFund[0][c.Item] = capital.Entry{}, capital.Entry{Gross: c.Gross, Net: c.Gross}
	}
	all := maps.Clone(computed)
	for i, c := range a.in.Charges {
		if err := a.enterCharge(c, computed, all, byFund); err != nil {
			err.Index = i
			return err
		}
	}
	for _, s := range a.scopes() {
		for _, i := range s.funds {
			s.given = capital.Pool(s.given, byFund[i])
		}
	}
	return nil
}

func (a *assessment) enterCharge(c risk.Charge, computed, all capital.Table, byFund []capital.Table) *risk.ChargeError {
	item, fund := capital.Qualified(c.Item, c.Currency), a.in.fund(c.Fund)
	if fund < 0 {
		return &risk.ChargeError{Item: c.Item, Field: "fund", Reason: fmt.Sprintf("no fund is named %q", c.Fund)}
	}
	if _, ok := computed[item]; ok {
		return &risk.ChargeError{Item: c.Item, Field: "item", Reason: item + " is computed here: leave it out"}
	}
	if _, seen := all[item]; !seen {
		if err := enter(a.formula, all, c); err != nil {
			return err
		}
	}
	return enter(a.formula, byFund[fund], c)
}

// table returns the charges of a scope in jackknife sample k, without "fdb".
func (a *assessment) table(s *scope, k int) capital.Table {
	t := maps.Clone(s.given)
	for _, shock := range a.shocks[1:] {
		if !slices.Contains(absorbed[:], shock.Name) {
			t[shock.Name] = a.runs.Loss(shock.Name, s.funds, k)
		}
	}
	for item, rise := range a.nonLifeRises {
		if s.funds[0] == 0 {
			t[item] = t[item].Plus("nonlife_rise", "Rise in the non-life best estimate", rise)
		}
	}
	for _, item := range a.spared {
		t[item] = capital.Entry{Formula: "no policy loses"}
	}
	for _, item := range a.outranked {
		t[item] = capital.Entry{Formula: "not run: well below the scenario retained"}
	}
	for kind, n := range []risk.Node{s.concentration.node(), s.counterparty.node()} {
		if n.Value > 0 {
			rise := a.liabilityRise(s, kind, k)
			n.Net = new(n.Estimate)
			t[absorbed[kind]] = capital.Entry{Gross: n.Value, Net: n.Value + rise, Formula: "max(0, sum)",
				Detail: []risk.Node{n, capital.Charge("liability_rise", "Rise in the best estimate", 0, rise)}}
		}
	}
	if loss := s.intangible.total(); loss > 0 {
		t["intangible"] = capital.Entry{Gross: loss, Net: loss, Formula: fmt.Sprintf("%g of their value", a.rules.Intangible)}
	}
	return t
}

// liabilityRise returns the change in a scope's best estimate when it bears its
// charge absorbed[kind]. The run is made for the scopes that
// count; any other absorbs the same share of its loss as they do.
func (a *assessment) liabilityRise(s *scope, kind, k int) float64 {
	own := s.losses()[kind]
	after, ran := a.runs[own.item]
	if !ran {
		return 0
	}
	rise := func(funds []int) (sum float64) {
		for _, i := range funds {
			sum += after.Funds[i].BestEstimate.Sample(k) - a.runs[capital.Central].Funds[i].BestEstimate.Sample(k)
		}
		return sum
	}
	if slices.Contains(a.counted(), s) {
		return rise(s.funds)
	}
	var loss float64
	for _, c := range a.counted() {
		loss += c.losses()[kind].total()
	}
	return own.total() * capital.Share(rise(a.whole.funds), loss)
}
