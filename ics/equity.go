package ics

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
)

// EquityMarket holds what moves the falls in equity prices from one date to the next.
type EquityMarket struct {
	// Each segment's index over its three-year average, for the neutral adjusted dampener.
	// 0 means not stated: the dampener then takes the top of its corridor, with a warning.
	Developed, Emerging, Other float64

	// Neither of these belongs to the ICS; Corda's thesis borrows them from Solvency II.
	// Adjustment is added to the fall of listed and other equity. Strategic, if above 0,
	// replaces the fall of a strategic participation.
	Adjustment, Strategic float64

	_ [0]func()
}

func (m *EquityMarket) check() error {
	for _, x := range []float64{m.Developed, m.Emerging, m.Other} {
		if x != 0 && !(x >= 0.3 && x <= 3) {
			return fmt.Errorf("an equity index stands at %v times its three-year average: want a ratio, such as 1.15", x)
		}
	}
	if !(math.Abs(m.Adjustment) <= 0.2 && m.Strategic >= 0 && m.Strategic <= 1) {
		return fmt.Errorf("got an equity adjustment of %v and a strategic fall of %v: want decimals", m.Adjustment, m.Strategic)
	}
	return nil
}

// equityFalls adds the scenarios on prices, and returns each holding's loss.
func (r *Rules) equityFalls(e *exposures, p *Portfolio) ([]float64, error) {
	rules, market := &r.Equity, &p.Equity
	if err := market.check(); err != nil {
		return nil, err
	}
	var unstated []string
	dampened := func(segment string, fall, index float64) float64 {
		if index != 0 {
			return fall + market.Adjustment + clamp(rules.Slope*(index-1-rules.Drift), -rules.Corridor, rules.Corridor)
		}
		if rules.Corridor > 0 && !slices.Contains(unstated, segment) {
			unstated = append(unstated, segment)
			e.warn("the %s equity index is not given against its three-year average: its dampener is taken at +%g", segment, rules.Corridor)
		}
		return fall + market.Adjustment + rules.Corridor
	}
	var kind, rating capital.Gap
	losses := make([]float64, len(p.Holdings))
	for i := range p.Holdings {
		h := &p.Holdings[i]
		if h.Value == 0 || h.Value < 0 && !h.Notional || h.Class != risk.Equity && h.Kind != risk.Hybrid {
			continue
		}
		var item string
		var fall float64
		switch h.Kind {
		case risk.ListedEquity:
			item, fall = "equity_developed", dampened("developed", rules.Developed, market.Developed)
		case risk.Infrastructure, risk.InfrastructureCorporate:
			item, fall = "equity_developed", rules.DevelopedInfrastructure
		case risk.EmergingEquity:
			item, fall = "equity_emerging_listed", dampened("emerging", rules.Emerging, market.Emerging)
		case risk.EmergingInfrastructure:
			item, fall = "equity_emerging_infrastructure", rules.EmergingInfrastructure
		case risk.Hybrid:
			item, fall = "equity_hybrid", rules.Hybrid[min(ratingRow(h.Rating), len(rules.Hybrid)-1)]
			if h.Rating == "" {
				rating.Add(i, h)
			}
		default:
			if item, fall = "equity_other", dampened("other", rules.Other, market.Other); h.Kind == "" && !h.Notional {
				kind.Add(i, h)
			}
		}
		if h.Purpose == risk.Strategic && market.Strategic > 0 {
			fall = market.Strategic
		}
		e.add(item, "", i, -fall)
		losses[i] = min(fall, 1) * h.Value
	}
	e.warnings = kind.Warn(e.warnings, "kind", "taken as other equity")
	e.warnings = rating.Warn(e.warnings, "rating", "a hybrid takes the largest fall")
	return losses, nil
}

// hasEquityContracts reports whether a derivative, which may be an option, rests on equity.
func hasEquityContracts(holdings []risk.Holding) bool {
	for i := range holdings {
		if h := &holdings[i]; h.Notional && h.Class == risk.Equity {
			return true
		}
	}
	return false
}

// volatilityRises returns the rise in implied volatility for options of 1, 2, ... years.
func (e *EquityRules) volatilityRises() (rises []float64) {
	if len(e.Months) == 0 {
		return nil
	}
	const longest = 200
	for year := 1.0; year < min(e.Months[len(e.Months)-1]/12+1, longest); year++ {
		rises = append(rises, solve.Interpolate(e.Months, e.Volatility, 12*year))
	}
	return rises
}
