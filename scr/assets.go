package scr

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/capital"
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
// A notional holding moves in a straight line with its underlying, so give an option's at its delta.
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
	m, err := r.marketShocks(p, capital.Revaluations{})
	if err != nil {
		return nil, fmt.Errorf("scr: %w", err)
	}
	own := ownHoldings(p.Holdings, func(*risk.Holding) bool { return true })
	a := &AssetCharges{Warnings: r.assetWarnings(p, m, capital.Gains{}), holdings: len(p.Holdings)}
	charge := func(item, currency string, gross float64) {
		a.Charges = append(a.Charges, risk.Charge{Item: item, Currency: currency, Gross: gross})
	}
	for _, f := range m.falls {
		l := f.losses(p.Holdings, func(h *risk.Holding) bool { return !h.UnitLinked })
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

// assetWarnings returns what the holdings lack, and what they state in vain.
func (r *Rules) assetWarnings(p Portfolio, m marketShocks, gains capital.Gains) []string {
	return slices.Concat(m.warnings, r.gaps(p.Holdings, gains), r.misfits(p),
		capital.HoldingWarnings(p.Holdings, gains), r.groupingWarnings(p.Holdings))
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
