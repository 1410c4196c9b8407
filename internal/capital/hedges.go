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

// Unhedged returns a function that gives a table as it would be without some hedges:
//
//	gross + gain,  net + gain · kept
//
// where kept is the share of a loss that profit sharing does not absorb, and 1 for a revaluation.
func (g Gains) Unhedged(runs Runs) func(t Table, removed []int) Table {
	kept := make(map[int]map[string]float64) // by fund and scenario
	return func(t Table, removed []int) Table {
		t = maps.Clone(t)
		for _, i := range removed {
			fund := g.holdings[i].Fund
			if kept[fund] == nil {
				kept[fund] = g.kept(runs, fund)
			}
			for _, s := range g.scenarios {
				x, e := g.gains[s.Name][i], t[s.Name]
				share := kept[fund][s.Name]
				if x.outside {
					share = 1
				}
				t[s.Name] = Entry{Gross: e.Gross + x.amount, Net: e.Net + share*x.amount}
			}
		}
		return t
	}
}

// kept returns, by scenario, the share of a fund's loss on its assets that stays with the insurer: its
// net loss over its gross one, revaluations aside. That ratio says nothing where the liabilities
// move of themselves, as with rates, or where the hedges leave almost no loss. Those scenarios take
// the ratio of all the others together.
func (g Gains) kept(runs Runs, fund int) map[string]float64 {
	const least = 0.1 // gross loss, as a share of the gains; model-chosen
	ratio := func(net, gross float64) float64 { return min(1, max(0, net/gross)) }
	shares, known := make(map[string]float64), g.Holdings()
	var all Entry
	for _, s := range g.scenarios {
		if s.Values == nil || s.ValuationCurves != nil {
			continue
		}
		loss := runs.Loss(s.Name, []int{fund}, 0)
		var size float64
		for _, i := range known {
			switch x := g.gains[s.Name][i]; {
			case g.holdings[i].Fund != fund:
			case x.outside:
				loss.Gross += x.amount
				loss.Net += x.amount
			default:
				size += math.Abs(x.amount)
			}
		}
		if loss.Gross > least*size {
			shares[s.Name] = ratio(loss.Net, loss.Gross)
			all.Gross += loss.Gross
			all.Net += loss.Net
		}
	}
	otherwise := 1.0
	if all.Gross > 0 {
		otherwise = ratio(all.Net, all.Gross)
	}
	for _, s := range g.scenarios {
		if _, ok := shares[s.Name]; !ok {
			shares[s.Name] = otherwise
		}
	}
	return shares
}
