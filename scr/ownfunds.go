package scr

import (
	"cmp"
	"fmt"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// Tiers are own funds (fonds propres) by quality.
type Tiers struct {
	Unrestricted float64 `json:"tier1_unrestricted"` // may be negative
	Restricted   float64 `json:"tier1_restricted"`   // preference shares and the best subordinated debt
	Tier2        float64 `json:"tier2"`
	Ancillary    float64 `json:"ancillary"` // approved tier 2 items off the balance sheet
	Tier3        float64 `json:"tier3"`     // chiefly the net deferred tax asset

	_ struct{}
}

// Total returns the sum of the tiers.
func (t Tiers) Total() float64 {
	return t.Unrestricted + t.Restricted + t.Tier2 + t.Ancillary + t.Tier3
}

// Eligible returns the own funds that may cover the SCR, and those that may cover the
// MCR (Art. 82). Restricted tier 1 above its limit counts as tier 2.
func (r Rules) Eligible(available Tiers, scr, mcr float64) (forSCR, forMCR Tiers, err error) {
	if err := r.Check(); err != nil {
		return Tiers{}, Tiers{}, err
	}
	if err := cmp.Or(amount.Check(available, "Unrestricted"), amount.Positive("scr", scr), amount.Positive("mcr", mcr)); err != nil {
		return Tiers{}, Tiers{}, fmt.Errorf("scr: own funds: %w", err)
	}
	forSCR, forMCR = r.Tiers.eligible(available, scr, mcr)
	return forSCR, forMCR, nil
}

func (t TierRules) eligible(a Tiers, scr, mcr float64) (forSCR, forMCR Tiers) {
	forSCR.Unrestricted = a.Unrestricted
	forSCR.Restricted = min(a.Restricted, t.Restricted/(1-t.Restricted)*max(0, a.Unrestricted))
	forMCR = forSCR
	basic := a.Tier2 + a.Restricted - forSCR.Restricted
	forMCR.Tier2 = min(basic, t.MinimumTier2*mcr)
	forSCR.Tier2 = min(basic, t.Lower*scr)
	forSCR.Ancillary = min(a.Ancillary, t.Lower*scr-forSCR.Tier2)
	forSCR.Tier3 = max(0, min(a.Tier3, t.Tier3*scr, t.Lower*scr-forSCR.Tier2-forSCR.Ancillary))
	return forSCR, forMCR
}

// deductParticipations takes the holdings that escape their charges off own funds (Art. 68).
func (a *assessment) deductParticipations() error {
	const rounding = 1e-9
	var total float64
	for i := range a.in.Insurer.Holdings {
		if h := &a.in.Insurer.Holdings[i]; h.Purpose == risk.Deducted && !h.Notional {
			total += h.Value
		}
	}
	switch stated := &a.in.OwnFunds.Participations; {
	case *stated == 0 && total > 0:
		*stated = total
		a.assume(fmt.Sprintf("participations: %.10g, the equity of purpose deducted", total))
	case *stated < total*(1-rounding):
		return fault.Is("OwnFunds.Participations", *stated, "want at least the %.10g of equity of purpose deducted, "+
			"which bears no charge, or leave it out", total)
	}
	return nil
}

// SurplusFunds returns the value as surplus funds (fonds excédentaires) of the French
// profit-sharing reserve, by the supervisor's simplified method: the reserve joins the
// policies after Tiers.ReserveYears and leaves with their benefits.
//
// admissible is the book reserve less what is due within a year or already allocated.
// benefits are the central ones at dates 0, 1, 2, ..., undiscounted. The value is 0 if
// none falls after that term.
func (r Rules) SurplusFunds(admissible float64, benefits []float64, riskFree curve.Curve) (float64, error) {
	if err := r.Check(); err != nil {
		return 0, err
	}
	discount, err := discounts("risk-free", riskFree, len(benefits))
	if err := cmp.Or(err, amount.Positive("admissible", admissible), amount.Check(struct{ Benefits []float64 }{benefits})); err != nil {
		return 0, fmt.Errorf("scr: surplus funds: %w", err)
	}
	return r.surplusFunds(admissible, benefits, discount), nil
}

func (r *Rules) surplusFunds(admissible float64, benefits, discount []float64) float64 {
	var paid, value float64
	for t := r.Tiers.ReserveYears + 1; t < len(benefits); t++ {
		paid += max(0, benefits[t])
		value += max(0, benefits[t]) * discount[t]
	}
	return admissible * capital.Share(value, paid)
}
