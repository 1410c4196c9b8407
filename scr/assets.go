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

// A Portfolio is a list of assets taken alone.
type Portfolio struct {
	Currency string // reporting currency; needed if a holding states its own
	Holdings []risk.Holding

	// SymmetricAdjustment is the one that EIOPA publishes for the date (ajustement
	// symétrique). If it is nil, equity takes the top of its corridor, with a warning.
	SymmetricAdjustment *float64

	_ struct{}
}

// AssetCharges are the charges of a portfolio when no liability reacts.
type AssetCharges struct {
	// Charges is ready for [Rules.Aggregate]: concentration and default by type; then,
	// where there is any, equity by bucket, property, spread, each currency and intangibles.
	// Interest is not among them: it needs cash flows.
	Charges []risk.Charge

	Concentration Concentration
	Default       Default
	Warnings      []string

	holdings int
	losses   []itemLoss
}

// AssetCharges returns the factor-based charges of a portfolio. Unit-linked holdings
// bear none, since their liabilities follow them. Holding.Fund is not read.
// The time taken grows with the number of holdings, and not with its square.
func (r Rules) AssetCharges(p Portfolio) (*AssetCharges, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	if err := (risk.Insurer{Currency: p.Currency, Funds: make([]risk.Fund, 1)}).Check(); err != nil {
		return nil, fmt.Errorf("scr: %w", err)
	}
	for i := range p.Holdings {
		if err := p.Holdings[i].Check(); err != nil {
			return nil, fmt.Errorf("scr: holding %d (%q): %w", i, p.Holdings[i].ID, err)
		}
	}
	m, err := r.marketShocks(p)
	if err != nil {
		return nil, fmt.Errorf("scr: %w", err)
	}
	own := ownHoldings(p.Holdings, func(*risk.Holding) bool { return true })
	a := &AssetCharges{Warnings: m.warnings, holdings: len(p.Holdings)}
	charge := func(item, currency string, gross float64) {
		a.Charges = append(a.Charges, risk.Charge{Item: item, Currency: currency, Gross: gross})
	}
	for _, f := range m.falls {
		l := f.losses(p.Holdings)
		a.losses = append(a.losses, l)
		charge(f.item, f.currency, l.total())
	}
	e := r.exposures(p.Holdings, own)
	a.Concentration, a.Default, a.losses = e.concentration, e.counterparty, append(a.losses, e.losses()...)
	charge("concentration", "", a.Concentration.Charge)
	charge("default_type1", "", a.Default.Type1)
	charge("default_type2", "", a.Default.Type2)
	if intangible := e.intangible.total(); intangible > 0 {
		charge("intangible", "", intangible)
	}
	return a, nil
}

// Allocate returns each holding's Euler share of a requirement aggregated from
// a.Charges, to which other charges of the same fund may have been added.
func (a *AssetCharges) Allocate(q *Requirement) []float64 {
	shares := make([]float64, a.holdings)
	allocate(shares, q.Allocation, a.losses)
	return shares
}

// An itemLoss is what each holding contributes to the charge of an item.
type itemLoss struct {
	item     string
	holdings []int
	amounts  []float64
}

func (l *itemLoss) add(holding int, loss float64) {
	if loss != 0 {
		l.holdings, l.amounts = append(l.holdings, holding), append(l.amounts, loss)
	}
}

func (l itemLoss) total() (sum float64) {
	for _, x := range l.amounts {
		sum += x
	}
	return sum
}

// allocate spreads each item's share of the SCR over its holdings.
func allocate(shares []float64, allocation risk.Node, losses []itemLoss) {
	for _, l := range losses {
		node, _ := allocation.Find(l.item)
		total := l.total()
		for j, i := range l.holdings {
			shares[i] += node.Value * capital.Share(l.amounts[j], total)
		}
	}
}

// ownHoldings returns the positions of the holdings kept whose risk the insurer bears.
func ownHoldings(holdings []risk.Holding, keep func(*risk.Holding) bool) []int {
	own := make([]int, 0, len(holdings))
	for i := range holdings {
		if h := &holdings[i]; !h.UnitLinked && keep(h) {
			own = append(own, i)
		}
	}
	return own
}

// exposures holds the charges that come from a formula and not from a scenario.
type exposures struct {
	concentration Concentration
	counterparty  Default
	intangible    itemLoss
}

func (r *Rules) exposures(holdings []risk.Holding, own []int) exposures {
	e := exposures{
		concentration: r.concentration(holdings, own),
		counterparty:  r.counterparty(holdings, own),
		intangible:    itemLoss{item: "intangible"},
	}
	for _, i := range own {
		if holdings[i].Class == risk.Intangible {
			e.intangible.add(i, r.Intangible*holdings[i].Value)
		}
	}
	return e
}

// absorbed lists the charges whose net form needs a run, by their position in losses.
var absorbed = [...]string{"concentration", "default"}

func (e exposures) losses() []itemLoss {
	return []itemLoss{e.concentration.losses, e.counterparty.losses, e.intangible}
}

// A fall is a market scenario that changes the value of holdings.
type fall struct {
	item, currency string
	changes        []risk.ValueChange
}

// losses leaves out unit-linked holdings.
func (f fall) losses(holdings []risk.Holding) itemLoss {
	l := itemLoss{capital.Qualified(f.item, f.currency), make([]int, 0, len(f.changes)), make([]float64, 0, len(f.changes))}
	for _, c := range f.changes {
		if h := &holdings[c.Holding]; !h.UnitLinked {
			l.add(c.Holding, -c.Change*h.Value)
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

func (r *Rules) marketShocks(p Portfolio) (marketShocks, error) {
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
		if item, stress := r.stress(h, adjustment); stress > 0 && h.Value > 0 {
			changes[item] = append(changes[item], risk.ValueChange{Holding: i, Change: -stress})
			adjusted = adjusted || h.Class == risk.Equity && r.reducedShock(h) == 0
		}
	}
	for sub := range r.marketModule(currencies{}).All() {
		if c := changes[sub.Item]; c != nil {
			m.falls = append(m.falls, fall{item: sub.Item, changes: c})
		}
	}
	if adjusted && p.SymmetricAdjustment == nil {
		m.warnings = append(m.warnings, fmt.Sprintf("the symmetric adjustment is not stated: equity takes the top of its corridor, %+g%%", 100*adjustment))
	}
	m.warnings = slices.Concat(m.warnings, r.gaps(p.Holdings), r.misfits(p), capital.HoldingWarnings(p.Holdings))
	return m, r.currencyShocks(&m, p)
}

// stress returns the scenario that hits a holding, currency apart, and its fall in value.
func (r *Rules) stress(h *risk.Holding, adjustment float64) (item string, fall float64) {
	switch {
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

// currencyShocks adds, for each foreign currency, the directions in which a holding loses.
func (r *Rules) currencyShocks(m *marketShocks, p Portfolio) error {
	exposed := make(map[string][]int)
	for i := range p.Holdings {
		h := &p.Holdings[i]
		if h.Currency == "" || h.Currency == p.Currency || h.Value == 0 {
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
			if !slices.ContainsFunc(exposed[code], func(i int) bool { return d.change*p.Holdings[i].Value < 0 }) {
				continue
			}
			f := fall{item: d.item, currency: code}
			for _, i := range exposed[code] {
				f.changes = append(f.changes, risk.ValueChange{Holding: i, Change: d.change})
			}
			m.falls = append(m.falls, f)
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
