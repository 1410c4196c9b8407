package ics

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A Position is the net open position in one foreign currency, in the reporting one.
type Position struct {
	Currency string
	Net      float64 // assets less liabilities, with forwards and option deltas; negative if short

	// Where the group operates in that currency: its local capital requirement, and its
	// net insurance liabilities. Together they reduce a long position.
	LocalRequirement, Liabilities float64

	_ struct{}
}

// CurrencyCharges returns the loss on each position, as the item "currency_long" or "currency_short" (L2-230 to L2-236).
func (r Rules) CurrencyCharges(reporting string, positions []Position) ([]risk.Charge, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	var charges []risk.Charge
	for i, p := range positions {
		factor, err := r.Currency.factor(reporting, p.Currency)
		if err == nil {
			err = amount.Check(p, "Net")
		}
		if err == nil && (p.Currency == reporting || slices.ContainsFunc(positions[:i], func(o Position) bool { return o.Currency == p.Currency })) {
			err = fmt.Errorf("%s is the reporting currency, or is given twice", p.Currency)
		}
		if err != nil {
			return nil, fmt.Errorf("ics: position %d: %w", i, err)
		}
		net := p.Net
		if net > 0 {
			net = max(0, net-min(p.LocalRequirement, r.Currency.LocalShare*p.Liabilities))
		}
		charges = append(charges, risk.Charge{Item: side(p.Net), Currency: p.Currency, Gross: factor * math.Abs(net)})
	}
	return charges, nil
}

func side(position float64) string {
	if position < 0 {
		return "currency_short"
	}
	return "currency_long"
}

func (c *CurrencyRules) factor(reporting, foreign string) (float64, error) {
	if err := checkCode(foreign); err != nil {
		return 0, err
	}
	column, ok := c.Factors[reporting]
	if !ok {
		return 0, fault.In("Insurer.Currency", "no currency factors for the reporting currency %q: those of %s are built in; "+
			"supply the factor on %s from the IAIS's table, in %s",
			reporting, strings.Join(slices.Sorted(maps.Keys(c.Factors)), ", "), foreign, fault.Field(fmt.Sprintf("Rules.Currency.Factors[%q]", reporting)))
	}
	if factor, ok := column[foreign]; ok {
		return factor, nil
	}
	return c.Unlisted, nil
}

func checkCode(currency string) error {
	if len(currency) != 3 || (risk.Security{Currency: currency}).Check(risk.Cash) != nil {
		return fmt.Errorf("currency %q: want the three capital letters of an ISO 4217 code, such as USD", currency)
	}
	return nil
}

// currencyFalls adds one scenario for each foreign currency, against the insurer's own position in it:
// assets less liabilities, with forwards. Unit-linked holdings move with it, and do not count in the
// position. Intangibles, which are deducted from own funds, do neither (L2-232).
//
// A forward may count in part when it gains and whole when it loses, and a revaluation is in no position.
// So a currency that has either also takes the other side, if something can lose there.
func (r *Rules) currencyFalls(e *exposures, p *Portfolio, revalued capital.Revaluations) error {
	type position struct {
		holdings            []int
		net                 float64
		long, short, hedged bool // something is
	}
	positions := make(map[string]*position)
	var codes []string
	for i := range p.Holdings {
		h := &p.Holdings[i]
		if !capital.BearsCurrencyRisk(h, p.Currency) || h.Class == risk.Intangible {
			continue
		}
		x := positions[h.Currency]
		if x == nil {
			x = new(position)
			positions[h.Currency], codes = x, append(codes, h.Currency)
		}
		x.holdings = append(x.holdings, i)
		if !h.UnitLinked {
			x.net += h.Value
			x.long = x.long || h.Value > 0
			x.short = x.short || h.Value < 0
			x.hedged = x.hedged || h.Notional
		}
	}
	for _, code := range codes {
		factor, err := r.Currency.factor(p.Currency, code)
		if err != nil {
			return err
		}
		x := positions[code]
		hedged := x.hedged || slices.Contains(revalued.Currencies("currency_"), code)
		add := func(item string, change float64, loses bool) {
			if item == side(x.net) || hedged && loses || revalued.Names(capital.Qualified(item, code)) {
				for _, i := range x.holdings {
					e.add(item, code, i, change)
				}
			}
		}
		add("currency_long", -factor, x.long)
		add("currency_short", factor, x.short)
	}
	return nil
}
