package ics

import (
	"math"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

func (s *SpreadRules) up(spread float64) float64 {
	return spread + clamp(s.Relative*math.Abs(spread), s.LeastRise, s.MostRise)
}

func (s *SpreadRules) down(spread float64) float64 {
	return spread - clamp(s.Relative*math.Abs(spread), s.LeastFall, s.MostFall)
}

// bearsSpreadRisk reports whether a holding is an eligible asset other than a government
// bond (L2-72, L2-217). Policy loans are, and so is credit protection.
func bearsSpreadRisk(h *risk.Holding) bool {
	return h.Class == risk.Debt && (h.Value > 0 || h.Notional && h.Value < 0) && !isSovereign(h) && h.Kind != risk.Hybrid
}

// spreadFalls adds the two scenarios of non-default spread risk. A holding's value
// moves by [risk.Holding.SpreadEffect].
func (r *Rules) spreadFalls(e *exposures, holdings []risk.Holding) {
	type mean struct{ sum, value float64 }
	var byRating [defaulted + 1]mean
	var all mean
	for i := range holdings {
		if h := &holdings[i]; bearsSpreadRisk(h) && !h.Notional && h.Spread != 0 {
			for _, m := range []*mean{&all, &byRating[ratingRow(h.Rating)]} {
				m.sum, m.value = m.sum+h.Value*h.Spread, m.value+h.Value
			}
		}
	}
	var duration, borrowed, unknown capital.Gap
	for i := range holdings {
		h := &holdings[i]
		if !bearsSpreadRisk(h) {
			continue
		}
		if h.Duration == 0 {
			if !h.Notional {
				duration.Add(i, h)
			}
			continue
		}
		spread := h.Spread
		if peers := byRating[ratingRow(h.Rating)]; spread == 0 && all.value > 0 {
			if borrowed.Add(i, h); peers.value == 0 {
				peers = all
			}
			spread = peers.sum / peers.value
		} else if spread == 0 && r.Spread.Relative > 0 && !h.Notional {
			unknown.Add(i, h)
		}
		e.add("spread_up", "", i, h.SpreadEffect(r.Spread.up(spread)-spread))
		e.add("spread_down", "", i, h.SpreadEffect(r.Spread.down(spread)-spread))
	}
	e.defaults = borrowed.Warn(e.defaults, "spread", "that of the bonds of the same rating, or of all")
	e.warnings = unknown.Warn(e.warnings, "spread", "the rise in spreads is the least one, and may be too low")
	e.warnings = duration.Warn(e.warnings, "duration", "it bears no spread risk, which may be too low")
}
