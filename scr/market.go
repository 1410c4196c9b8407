package scr

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A fall is a market scenario that changes the value of holdings.
type fall struct {
	item, currency string
	changes        []risk.ValueChange
}

func (f fall) name() string { return capital.Qualified(f.item, f.currency) }

// losses returns those of the holdings kept. A derivative bears the loss of its notional holdings.
func (f fall) losses(holdings []risk.Holding, keep func(*risk.Holding) bool) itemLoss {
	l := itemLoss{f.name(), make([]int, 0, len(f.changes)), make([]float64, 0, len(f.changes))}
	for _, c := range f.changes {
		if h := &holdings[c.Holding]; keep(h) {
			l.add(capital.Owner(holdings, c.Holding), -c.Change*h.Value)
		}
	}
	return l
}

// marketShocks holds the scenarios that touch something, in a fixed order.
type marketShocks struct {
	falls    []fall
	foreign  []string
	warnings []string
}

// HasScenario reports whether a [risk.Revaluation] may name a scenario, such as
// "interest_up", "equity_type1" or "currency_down_USD".
func (r Rules) HasScenario(name string) bool {
	_, code := capital.Unqualified(name)
	return slices.Contains(r.marketScenarios(code), name)
}

// marketScenarios lists them for one foreign currency, or for none.
func (r *Rules) marketScenarios(code string) []string {
	if code == "" {
		return r.marketModule(currencies{}).Scenarios()
	}
	return r.marketModule(currencies{interest: []string{code}, foreign: []string{code}}).Scenarios()
}

func (r *Rules) marketShocks(p Portfolio, revalued capital.Revaluations) (marketShocks, error) {
	adjustment := r.Equity.Corridor
	if given := p.SymmetricAdjustment; given != nil {
		if adjustment = *given; !(math.Abs(adjustment) <= r.Equity.Corridor) {
			return marketShocks{}, fault.Is("SymmetricAdjustment", adjustment, "want a decimal within ±%v", r.Equity.Corridor)
		}
	}
	var m marketShocks
	var adjusted bool // some equity takes the symmetric adjustment
	changes := make(map[string][]risk.ValueChange)
	for i := range p.Holdings {
		h := &p.Holdings[i]
		if item, stress := r.stress(h, adjustment); stress > 0 && (h.Value > 0 || h.Notional && h.Value != 0) {
			changes[item] = append(changes[item], risk.ValueChange{Holding: i, Change: -stress})
			adjusted = adjusted || h.Class == risk.Equity && r.reducedShock(h) == 0
		}
		if h.Notional && h.Class == risk.Debt && h.Spread*h.Duration*h.Value != 0 {
			rise := max(-1, h.Duration*r.Spread.DerivativeFall*h.Spread)
			changes[spreadsDown] = append(changes[spreadsDown], risk.ValueChange{Holding: i, Change: rise})
		}
	}
	if !revalued.Names(spreadsDown) && !someLose(p.Holdings, changes[spreadsDown]) {
		delete(changes, spreadsDown)
	}
	for sub := range r.marketModule(currencies{}).All() {
		if c := changes[sub.Item]; c != nil {
			m.falls = append(m.falls, fall{item: sub.Item, changes: c})
		}
	}
	if adjusted && p.SymmetricAdjustment == nil {
		m.warnings = append(m.warnings,
			fmt.Sprintf("the symmetric adjustment is not stated: equity takes the top of its corridor, %+g%%", 100*adjustment))
	}
	return m, r.currencyShocks(&m, p, revalued)
}

// The scenarios of Art. 179.
const spreadsUp, spreadsDown = "spread_derivatives_up", "spread_derivatives_down"

func someLose(holdings []risk.Holding, changes []risk.ValueChange) bool {
	return slices.ContainsFunc(changes, func(c risk.ValueChange) bool { return c.Change*holdings[c.Holding].Value < 0 })
}

// stress returns the scenario that hits a holding, currency apart, and its fall in value.
func (r *Rules) stress(h *risk.Holding, adjustment float64) (item string, fall float64) {
	switch {
	case h.Purpose == risk.Deducted: // Art. 168(5)
		return "", 0
	case h.Notional && h.Class == risk.Debt:
		return spreadsUp, min(1, h.Duration*r.Spread.DerivativeRise[spreadRow(h.Rating)])
	case h.Class == risk.Equity:
		return r.equityStress(h, adjustment)
	case h.Class == risk.Property:
		return "property", min(1, r.Property)
	case h.Class != risk.Debt || r.defaultType(h) != 0:
		return "", 0
	case isSecuritisation(h.Kind):
		return "spread_securitisations", r.spreadStress(h)
	}
	return "spread_bonds", r.spreadStress(h)
}

func (r *Rules) equityStress(h *risk.Holding, adjustment float64) (item string, fall float64) {
	item, shock := "equity_type2", r.Equity.Type2
	switch h.Kind {
	case risk.ListedEquity, risk.QualifyingEquity:
		item, shock = "equity_type1", r.Equity.Type1
	case risk.Infrastructure:
		item, shock = "equity_infrastructure", r.Equity.Infrastructure
	case risk.InfrastructureCorporate:
		item, shock = "equity_infrastructure_corporate", r.Equity.InfrastructureCorporate
	}
	return item, min(1, cmp.Or(r.reducedShock(h), shock.Base+shock.Symmetric*adjustment))
}

// reducedShock returns the fall of an equity that escapes its bucket's shock, else 0.
// Such an equity stays in its bucket.
func (r *Rules) reducedShock(h *risk.Holding) float64 {
	switch {
	case h.Purpose == risk.Strategic, h.Purpose == risk.LongTerm, h.Purpose == risk.DurationBased:
		return r.Equity.Reduced
	case h.Purpose == risk.Programme && r.Equity.Programmes:
		return r.Equity.ProgrammeShock
	}
	return 0
}

// SymmetricAdjustment returns the adjustment of Art. 172 from the level of the equity
// index and the mean of its daily levels over the last 36 months.
func (r Rules) SymmetricAdjustment(index, average float64) (float64, error) {
	if err := r.Check(); err != nil {
		return 0, err
	}
	if amount.Signed("", index+average) != nil || index <= 0 || average <= 0 {
		return 0, fmt.Errorf("scr: the index is %v and its average %v: want levels above 0", index, average)
	}
	e := r.Equity
	return max(-e.Corridor, min(e.Corridor, e.Weight*(index/average-1-e.Drift))), nil
}

// currencyShocks adds, for each foreign currency, the directions in which a holding loses or is revalued.
// A deducted participation takes neither (Art. 188(6)).
func (r *Rules) currencyShocks(m *marketShocks, p Portfolio, revalued capital.Revaluations) error {
	for _, code := range revalued.Currencies("currency_") {
		m.foreign = addSorted(m.foreign, code)
	}
	exposed := make(map[string][]int)
	for i := range p.Holdings {
		h := &p.Holdings[i]
		if !capital.BearsCurrencyRisk(h, p.Currency) || h.Purpose == risk.Deducted {
			continue
		}
		if p.Currency == "" {
			return fmt.Errorf("holding %d (%q) is in %s: state the reporting currency too", i, h.ID, h.Currency)
		}
		m.foreign, exposed[h.Currency] = addSorted(m.foreign, h.Currency), append(exposed[h.Currency], i)
	}
	for _, code := range m.foreign {
		size := r.currencyMove(p.Currency, code)
		for _, d := range []struct {
			item   string
			change float64
		}{{"currency_down", -size}, {"currency_up", size}} {
			f := fall{item: d.item, currency: code}
			for _, i := range exposed[code] {
				f.changes = append(f.changes, risk.ValueChange{Holding: i, Change: d.change})
			}
			if someLose(p.Holdings, f.changes) || revalued.Names(f.name()) {
				m.falls = append(m.falls, f)
			}
		}
	}
	return nil
}

func (r *Rules) currencyMove(home, foreign string) float64 {
	if foreign == "EUR" {
		home, foreign = foreign, home
	}
	if move, pegged := r.EuroPegs[foreign]; pegged && home == "EUR" {
		return min(1, move)
	}
	return min(1, r.Currency)
}
