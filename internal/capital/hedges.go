package capital

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/risk"
)

func hasDerivatives(holdings []risk.Holding) bool {
	for i := range holdings {
		if h := &holdings[i]; h.Notional || h.Class == risk.Derivative {
			return true
		}
	}
	return false
}

// Owner returns the derivative that brings holding i, if that is notional. Otherwise it returns i.
func Owner(holdings []risk.Holding, i int) int {
	j := i
	for j > 0 && holdings[j].Notional {
		j--
	}
	if holdings[j].Class != risk.Derivative || holdings[j].Notional {
		return i
	}
	return j
}

// Underlyings returns the notional holdings of derivative i.
func Underlyings(holdings []risk.Holding, i int) []risk.Holding {
	end := i + 1
	for end < len(holdings) && holdings[end].Notional {
		end++
	}
	return holdings[i+1 : end]
}

// A gain is the change in the value of one holding in one scenario.
type gain struct {
	amount  float64
	outside bool // of profit sharing, as a revaluation is
}

// Gains holds what the holdings that are priced or revalued gain in each market scenario.
// The zero value knows of none.
type Gains struct {
	holdings  []risk.Holding
	scenarios []risk.Shock
	gains     map[string]map[int]gain
	known     map[int]bool
}

// Price gathers the gains of the market scenarios. The pricer may be nil.
func Price(holdings []risk.Holding, pricer risk.Pricer, market []risk.Shock) (Gains, error) {
	g := Gains{holdings, market, make(map[string]map[int]gain), make(map[int]bool)}
	if !hasDerivatives(holdings) {
		pricer = nil
	}
	for _, s := range market {
		priced, err := price(holdings, pricer, s)
		if err != nil {
			return g, fmt.Errorf("pricing the derivatives under %s: %w", s.Name, err)
		}
		gains := make(map[int]gain, len(priced))
		for _, x := range priced {
			gains[x.Holding] = gain{amount: x.Amount}
		}
		for _, x := range s.Revaluations {
			gains[x.Holding] = gain{amount: x.Amount, outside: true}
		}
		for i := range gains {
			g.known[i] = true
		}
		g.gains[s.Name] = gains
	}
	// Where it is not revalued, a holding takes the scenario's own change, such as that of its currency.
	for _, s := range market {
		gains := g.gains[s.Name]
		for _, v := range s.Values {
			if !g.known[v.Holding] {
				continue
			}
			if _, ok := gains[v.Holding]; !ok {
				gains[v.Holding] = gain{amount: v.Change * holdings[v.Holding].Value, outside: true}
			}
		}
	}
	return g, nil
}

func price(holdings []risk.Holding, pricer risk.Pricer, s risk.Shock) ([]risk.Gain, error) {
	if pricer == nil {
		return nil, nil
	}
	s.Revaluations = nil
	gains, err := pricer.Gains(s)
	if err != nil {
		return nil, err
	}
	for _, x := range gains {
		if x.Holding < 0 || x.Holding >= len(holdings) || holdings[x.Holding].Class != risk.Derivative {
			return nil, fmt.Errorf("got a gain on holding %d: want the position of a derivative", x.Holding)
		}
		if amount.Signed("", x.Amount) != nil {
			return nil, fmt.Errorf("holding %d (%q) gains %v: want a finite amount", x.Holding, holdings[x.Holding].ID, x.Amount)
		}
	}
	return gains, nil
}

// Knows reports whether holding i is priced, or revalued in some scenario.
func (g Gains) Knows(i int) bool { return g.known[i] }

// Of returns what holding i gains in a scenario, if that is known.
func (g Gains) Of(scenario string, i int) (float64, bool) {
	x, ok := g.gains[scenario][i]
	return x.amount, ok
}

// Holdings returns the positions of the holdings that are priced or revalued, in order.
func (g Gains) Holdings() []int { return slices.Sorted(maps.Keys(g.known)) }

// Largest returns the most that holding i gains in one scenario, or 0.
func (g Gains) Largest(i int) (largest float64) {
	for _, s := range g.scenarios {
		largest = max(largest, g.gains[s.Name][i].amount)
	}
	return largest
}

// Hedges describes the derivatives that the insurer holds directly and whose gains are known. It also
// returns what they take off the requirement together. requirement aggregates the charges once
// the hedges at some positions are removed.
func (g Gains) Hedges(requirement func(removed []int) float64) (hedges []risk.Hedge, together float64) {
	var all []int
	for _, i := range g.Holdings() {
		if h := &g.holdings[i]; h.Class == risk.Derivative && h.Within == "" && !h.UnitLinked {
			all = append(all, i)
		}
	}
	if all == nil {
		return nil, 0
	}
	with := requirement(nil)
	for _, i := range all {
		h := risk.Hedge{Holding: i, ID: g.holdings[i].ID, Value: g.holdings[i].Value, Relief: requirement([]int{i}) - with}
		for _, s := range g.scenarios {
			if x := g.gains[s.Name][i].amount; x != 0 {
				h.Gains = append(h.Gains, risk.ScenarioGain{Scenario: s.Name, Amount: x})
			}
		}
		hedges = append(hedges, h)
	}
	return hedges, requirement(all) - with
}

// Unhedged returns a function that gives a table as it would be without some hedges. What they gain
// becomes a loss on the assets, which adds to the gross and the net loss as the scenario's other
// losses do. A revaluation, which is outside profit sharing, adds to both in full.
func (g Gains) Unhedged(runs Runs) func(t Table, removed []int) Table {
	effects := make(map[int]map[string]effect) // by fund and scenario
	return func(t Table, removed []int) Table {
		t = maps.Clone(t)
		for _, i := range removed {
			fund := g.holdings[i].Fund
			if effects[fund] == nil {
				effects[fund] = g.effects(runs, fund)
			}
			for _, s := range g.scenarios {
				x, loss, unit := g.gains[s.Name][i], t[s.Name], effects[fund][s.Name]
				if x.outside {
					unit = effect{1, 1}
				}
				t[s.Name] = Entry{Gross: loss.Gross + unit.gross*x.amount, Net: loss.Net + unit.net*x.amount}
			}
		}
		return t
	}
}

// An effect is the gross and the net loss that a fall of 1 in a fund's own assets brings. The first
// exceeds 1 where lower rates served make policyholders leave, and so raise the guaranteed benefits.
type effect struct{ gross, net float64 }

// effects measures them by scenario, as the fund's losses over the fall in its assets, unit-linked ones and
// revaluations aside. That ratio says nothing where the liabilities move of themselves, as with rates,
// or where the hedges leave almost no fall. Those scenarios take the ratio of all the others together.
func (g Gains) effects(runs Runs, fund int) map[string]effect {
	const least = 0.1 // fall, as a share of the gains; model-chosen
	const most = 2    // gross effect; model-chosen
	ratio := func(loss Entry, fall float64) effect {
		net := min(1, max(0, loss.Net/fall))
		return effect{min(most, max(net, loss.Gross/fall)), net}
	}
	effects, known := make(map[string]effect), g.Holdings()
	var all Entry
	var falls float64
	for _, s := range g.scenarios {
		if s.Values == nil || s.ValuationCurves != nil {
			continue
		}
		before, after := &runs[Central].Funds[fund], &runs[s.Name].Funds[fund]
		fall := before.Assets.Value - after.Assets.Value - (before.UnitLinked.Value - after.UnitLinked.Value)
		outside := before.OtherLiabilities.Value - after.OtherLiabilities.Value // gained
		var size float64
		for _, i := range known {
			switch x := g.gains[s.Name][i]; {
			case g.holdings[i].Fund != fund:
			case x.outside:
				fall += x.amount
				outside += x.amount
			default:
				size += math.Abs(x.amount)
			}
		}
		if fall <= least*size || Negligible(fall, before.Assets.Value, 0) {
			continue
		}
		loss := runs.Loss(s.Name, []int{fund}, 0)
		loss.Gross += outside
		loss.Net += outside
		effects[s.Name] = ratio(loss, fall)
		all.Gross += loss.Gross
		all.Net += loss.Net
		falls += fall
	}
	otherwise := effect{1, 1}
	if falls > 0 {
		otherwise = ratio(all, falls)
	}
	for _, s := range g.scenarios {
		if _, ok := effects[s.Name]; !ok {
			effects[s.Name] = otherwise
		}
	}
	return effects
}
