package ics

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// A Portfolio is a list of assets taken alone.
type Portfolio struct {
	Currency string // reporting currency; needed if a holding states its own

	// Holdings of debt give their Spread over the risk-free curve. One with a Spread of
	// exactly 0, such as a bond fund, takes the mean of those of its rating.
	Holdings []risk.Holding

	Equity EquityMarket

	// ConcentrationThreshold is the exposure above which a group counts as concentrated: one
	// that 10 to 100 groups exceed. If it is nil, it is the highest exposure that ten groups exceed.
	ConcentrationThreshold *float64

	_ struct{}
}

// AssetCharges are the charges of a portfolio when no liability reacts.
type AssetCharges struct {
	// Charges is ready for [Rules.Aggregate]. Interest and equity volatility are not
	// among them: they need cash flows.
	Charges []risk.Charge

	Warnings, Defaults []string
}

// AssetCharges returns the spread, equity, real estate, currency, concentration and credit
// charges of a portfolio. Unit-linked holdings bear none, since their liabilities follow them.
// A short position earns no gain, since it is no qualifying hedge (L2-130). A notional holding
// moves in a straight line with its underlying, so give an option's at its delta.
func (r Rules) AssetCharges(p Portfolio) (*AssetCharges, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	holdings := slices.Clone(p.Holdings)
	for i := range holdings {
		holdings[i].Fund = 0
	}
	p.Holdings = holdings
	if err := (risk.Insurer{Currency: p.Currency, Funds: make([]risk.Fund, 1), Holdings: holdings}).Check(); err != nil {
		return nil, fmt.Errorf("ics: %w", err)
	}
	e, err := r.exposures(p, capital.Revaluations{})
	if err != nil {
		return nil, fmt.Errorf("ics: %w", err)
	}
	a := &AssetCharges{Warnings: append(e.warnings, capital.HoldingWarnings(holdings, capital.Gains{})...), Defaults: e.defaults}
	for _, f := range e.falls {
		var loss float64
		for _, c := range f.changes {
			if h := &p.Holdings[c.Holding]; !h.UnitLinked {
				loss -= c.Change * h.Value
			}
		}
		if f.currency != "" && loss < 0 {
			continue // the position is on the other side
		}
		a.Charges = append(a.Charges, risk.Charge{Item: f.item, Currency: f.currency, Gross: loss})
	}
	for _, n := range slices.Concat(e.concentration.parts, e.credit.parts) {
		a.Charges = append(a.Charges, risk.Charge{Item: n.Name, Gross: n.Value})
	}
	return a, nil
}

// exposures is what the rules make of a portfolio.
type exposures struct {
	falls []fall // the scenarios on values

	concentration, credit factorCharge

	notes
}

// A factorCharge is a module that comes from a formula, not from a scenario.
type factorCharge struct {
	module string
	parts  []risk.Node // named after their items
	losses []float64   // the charge, shared among the holdings
}

func (e *exposures) factorCharges() []factorCharge { return []factorCharge{e.concentration, e.credit} }

// A fall is a market scenario that changes the value of holdings.
type fall struct {
	item, currency string
	changes        []risk.ValueChange
}

// notes holds what a result must say of its inputs.
type notes struct{ warnings, defaults []string }

func (n *notes) warn(format string, args ...any) {
	n.warnings = append(n.warnings, fmt.Sprintf(format, args...))
}

// add puts a change in value in its scenario. Nothing falls below 0.
func (e *exposures) add(item, currency string, holding int, change float64) {
	i := slices.IndexFunc(e.falls, func(f fall) bool { return f.item == item && f.currency == currency })
	if i < 0 {
		i, e.falls = len(e.falls), append(e.falls, fall{item: item, currency: currency})
	}
	e.falls[i].changes = append(e.falls[i].changes, risk.ValueChange{Holding: holding, Change: max(change, -1)})
}

// exposures takes a copy of the holdings, which it completes.
func (r *Rules) exposures(p Portfolio, revalued capital.Revaluations) (*exposures, error) {
	e := new(exposures)
	r.Credit.complete(e, p.Holdings)
	equityLosses, err := r.equityFalls(e, &p)
	if err != nil {
		return nil, err
	}
	for i := range p.Holdings {
		if h := &p.Holdings[i]; h.Class == risk.Property && h.Value > 0 {
			e.add("property_assets", "", i, -r.Property)
		}
	}
	r.spreadFalls(e, p.Holdings)
	if err := r.currencyFalls(e, &p, revalued); err != nil {
		return nil, err
	}
	r.creditLosses(e, p.Holdings)
	if err := r.concentration(e, &p, equityLosses); err != nil {
		return nil, err
	}
	r.noteMisfits(e, &p)
	slices.SortFunc(e.falls, func(a, b fall) int { return cmp.Or(cmp.Compare(a.item, b.item), cmp.Compare(a.currency, b.currency)) })
	return e, nil
}

// Rows of the tables by rating, after those of categories 1 to 7.
const unrated, defaulted = 7, 8

// ratingRow returns the ICS rating category less 1, which is the credit quality step.
func ratingRow(r risk.Rating) int {
	step, rated := r.Step()
	switch {
	case r == risk.Defaulted:
		return defaulted
	case !rated:
		return unrated
	}
	return step
}

// isSovereign reports whether a holding is a claim on a national government or a supranational.
func isSovereign(h *risk.Holding) bool {
	return h.Kind == risk.Government || h.Kind == risk.OtherGovernment || h.Kind == risk.ForeignGovernment || h.Kind == risk.GuaranteedDeposit
}

// given returns the node of a factor-based charge, ready to enter a table.
func given(n risk.Node) capital.Entry {
	return capital.Entry{Gross: n.Value, Net: n.Value, Formula: n.Formula, Detail: n.Children}
}
