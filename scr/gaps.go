package scr

import (
	"fmt"
	"strings"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// gaps returns one warning for each fact that matters to a charge and that some
// holding does not state. The formulas take the prudent case where there is one.
func (r *Rules) gaps(holdings []risk.Holding, gains capital.Gains) []string {
	var kind, rating, issuer, duration, mitigation, property, programme capital.Gap
	var taken []string
	for i := range holdings {
		h := &holdings[i]
		contract := capital.IsContract(h)
		empty := h.Value == 0 && !contract && (h.Class != risk.Commitment || h.Nominal == 0)
		if empty || h.Class == risk.Cash && h.Value < 0 || h.Purpose == risk.Deducted || !capital.Described(h) {
			continue
		}
		type1 := r.defaultType(h) == 1 && !h.UnitLinked && !isGovernment(h.Kind)
		spread := h.Class == risk.Debt && r.defaultType(h) == 0 && !isGovernment(h.Kind) && h.Kind != risk.Regional
		if prudent := prudentKind(h.Class); h.Kind == "" && prudent != "" {
			kind.Add(i, h)
			taken = addSorted(taken, prudent)
		}
		if h.Rating == "" && h.Supervised == "" && (spread || type1 && r.recovery(h).Probability == 0) {
			rating.Add(i, h)
		}
		if strings.TrimSpace(h.Issuer) == "" && (type1 || !h.UnitLinked && r.concentrates(h)) {
			issuer.Add(i, h)
		}
		if h.Class == risk.Debt && h.Duration == 0 && r.defaultType(h) == 0 && r.spreadStress(h) > 0 {
			duration.Add(i, h)
		}
		if contract && type1 && h.RiskMitigation == 0 && !gains.Knows(i) {
			mitigation.Add(i, h)
		}
		if h.Kind == risk.Mortgage && h.Collateral == 0 && r.guarantee(h) < h.Value && !r.forborne(h) {
			property.Add(i, h)
		}
		if h.Purpose == risk.Programme && r.Equity.Programmes && r.Equity.ProgrammeShock == 0 {
			programme.Add(i, h)
		}
	}
	warnings := kind.Warn(nil, "kind", strings.Join(taken, ", "))
	warnings = rating.Warn(warnings, "rating", "taken as unrated")
	warnings = issuer.Warn(warnings, "issuer", "taken as one single name")
	warnings = duration.Warn(warnings, "duration", "the spread charge takes the law's shortest, and may be too low")
	warnings = mitigation.Warn(warnings, "risk-mitigating effect", "the default charge rests on the value alone, and may be too low")
	warnings = property.Warn(warnings, "value of the property (collateral)", "the mortgage is taken as unsecured")
	return programme.Warn(warnings, "approved shock (Equity.ProgrammeShock)", "taken as ordinary equity")
}

// groupingWarnings warns if too much of the assets is known by groupings alone (Art. 84(3) and (3a)).
func (r *Rules) groupingWarnings(holdings []risk.Holding) []string {
	var assets, grouped float64
	for i := range holdings {
		h := &holdings[i]
		if h.Notional || h.UnitLinked || h.Value < 0 && h.Within == "" {
			continue
		}
		assets += h.Value
		if h.Grouped {
			grouped += h.Value
		}
	}
	const noise = 1e-9
	share := capital.Share(grouped, assets)
	if share <= r.GroupingLimit+noise {
		return nil
	}
	return []string{fmt.Sprintf("funds that are not seen security by security are %.1f%% of the assets, unit-linked ones "+
		"aside: Art. 84(3) allows %g%%, so give their contents", 100*share, 100*r.GroupingLimit)}
}

// prudentKind says how a class is taken when its kind matters and is not stated.
func prudentKind(c risk.Class) string {
	switch c {
	case risk.Debt:
		return "debt is taken as corporate"
	case risk.Equity:
		return "equity is taken as type 2"
	case risk.Derivative:
		return "a derivative is taken as bilateral"
	case risk.Receivable:
		return "a receivable is taken as overdue"
	}
	return ""
}
