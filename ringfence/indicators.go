package ringfence

import (
	"fmt"

	"github.com/solvency/solvency/internal/amount"
)

// A Position is the whole insurer, unit-linked business included, before or after a split.
type Position struct {
	NetAssets  float64 // market value of assets less the best estimate
	RiskMargin float64 // Jonglez takes 1.15% of the best estimate
	Capital    float64 // shareholders' equity in the statutory accounts
	TaxRate    float64 // Jonglez takes 0.30

	// NetBSCR aggregates the losses of own funds once profit sharing has reacted. The thesis
	// calls it BSCR, but its charges are net: the gross BSCR can be twice as large.
	NetBSCR float64
}

// Indicators are the measures by which Jonglez (2022) compares splits. They serve to set a
// study beside the thesis. Ratio is not a Solvency II ratio: it leaves out operational risk
// and the loss absorbed by taxes, and counts a tax credit in full.
type Indicators struct {
	Tax   float64 // TaxRate · (NetAssets - RiskMargin - Capital); negative for a credit
	PVFP  float64 // NetAssets - RiskMargin - Tax - Capital
	Ratio float64 // (PVFP + Capital) / NetBSCR
}

// Indicators returns the indicators of p.
func (p Position) Indicators() (Indicators, error) {
	if err := amount.Check(p, "NetAssets", "Capital"); err != nil {
		return Indicators{}, fmt.Errorf("ringfence: %w", err)
	}
	if p.TaxRate > 1 {
		return Indicators{}, fmt.Errorf("ringfence: field TaxRate is %v: want a decimal from 0 to 1", p.TaxRate)
	}
	if p.NetBSCR < 1e-30 {
		return Indicators{}, fmt.Errorf("ringfence: field NetBSCR is %v: want more than 0", p.NetBSCR)
	}
	profit := p.NetAssets - p.RiskMargin - p.Capital
	tax := p.TaxRate * profit
	return Indicators{Tax: tax, PVFP: profit - tax, Ratio: (profit - tax + p.Capital) / p.NetBSCR}, nil
}
