package capital

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// Scenarios returns the items below m that are one scenario each. A module that goes by
// currency, and has none, is not one.
func (m *Module) Scenarios() (items []string) {
	for part := range m.All() {
		if part.Signed && len(part.Parts) == 0 && part.Item != "currency" {
			items = append(items, part.Item)
		}
	}
	return items
}

// Revaluations holds the changes in value that a caller gives, by scenario.
type Revaluations struct {
	scenarios []string // in order of first appearance
	gains     map[string][]risk.Gain
}

// NewRevaluations checks a list. scenarios returns the regime's market scenarios, with those of one
// foreign currency unless its code is empty. A rate scenario of the reporting currency goes
// by its plain name, whether or not the list adds the code.
func NewRevaluations(in risk.Insurer, list []risk.Revaluation, scenarios func(code string) []string) (Revaluations, error) {
	r := Revaluations{gains: make(map[string][]risk.Gain)}
	type key struct {
		scenario string
		holding  int
	}
	seen := make(map[key]bool)
	known := make(map[string][]string)
	for i, x := range list {
		name := x.Scenario
		item, code := Unqualified(name)
		if code == in.Currency && strings.HasPrefix(item, "interest_") {
			name, code = item, ""
		}
		if known[code] == nil {
			known[code] = scenarios(code)
		}
		badName := func(format string, args ...any) *fault.Error {
			return fault.Is("Revaluations[].Scenario", fmt.Sprintf("%q", x.Scenario), format, args...)
		}
		var err *fault.Error
		switch {
		case x.Holding < 0 || x.Holding >= len(in.Holdings) || in.Holdings[x.Holding].Notional:
			err = fault.Is("Revaluations[].Holding", x.Holding, "want the position of a holding that is not notional")
		case !slices.Contains(known[code], name):
			all := slices.Concat(scenarios(""), scenarios("USD"))
			slices.Sort(all)
			err = badName("want one of %s, with any foreign currency for USD", strings.Join(slices.Compact(all), ", "))
		case code != "" && in.Currency == "":
			err = badName("state the reporting currency too")
		case code != "" && code == in.Currency:
			err = badName("want another currency than the reporting one")
		case seen[key{name, x.Holding}]:
			err = badName("want each scenario once for %q", in.Holdings[x.Holding].ID)
		case amount.Signed("", x.Change) != nil:
			err = fault.Is("Revaluations[].Change", x.Change, "want a finite amount")
		}
		if err != nil {
			return r, err.At(i)
		}
		if !r.Names(name) {
			r.scenarios = append(r.scenarios, name)
		}
		seen[key{name, x.Holding}] = true
		r.gains[name] = append(r.gains[name], risk.Gain{Holding: x.Holding, Amount: x.Change})
	}
	return r, nil
}

// Names reports whether some holding is revalued in a scenario, which must then run.
func (r Revaluations) Names(scenario string) bool { return r.gains[scenario] != nil }

// Currencies returns the foreign currencies of the scenarios whose names have a given start.
func (r Revaluations) Currencies(prefix string) (codes []string) {
	for _, name := range r.scenarios {
		if _, code := Unqualified(name); code != "" && strings.HasPrefix(name, prefix) && !slices.Contains(codes, code) {
			codes = append(codes, code)
		}
	}
	return codes
}

// Complete returns a regime's market scenarios with their revaluations, followed by those that have
// nothing else. If the insurer has derivatives, all count short hedges pro rata.
func (r Revaluations) Complete(market []risk.Shock, holdings []risk.Holding) []risk.Shock {
	for _, name := range r.scenarios {
		if !slices.ContainsFunc(market, func(s risk.Shock) bool { return s.Name == name }) {
			market = append(market, risk.Shock{Name: name})
		}
	}
	hedged := hasDerivatives(holdings)
	for i := range market {
		market[i].Revaluations = r.gains[market[i].Name]
		market[i].ProRata = hedged
	}
	return market
}

// revaluedChange returns the size of what a shock's values and revaluations add to the holdings,
// leaving out the notional ones, and then taking each of those as a plain position.
func revaluedChange(s *risk.Shock, holdings []risk.Holding) (held, exposed float64) {
	replaced := make(map[int]bool, len(s.Revaluations))
	for _, g := range s.Revaluations {
		replaced[g.Holding] = true
		held += g.Amount
	}
	for _, v := range s.Values {
		switch h := &holdings[v.Holding]; {
		case len(replaced) > 0 && replaced[Owner(holdings, v.Holding)]:
		case h.Notional:
			exposed += v.Change * h.Value
		default:
			held += v.Change * h.Value
		}
	}
	return math.Abs(held), math.Abs(held + exposed)
}
