package curve

import (
	"cmp"
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/solve"
)

// VolatilityAdjustment holds the inputs from which, from 2027, each insurer computes
// its own VA (correction pour volatilité). The steps are:
//
//  1. [VolatilityAdjustment.Notional] gives the notional VA.
//  2. Value the fixed-income assets with their spreads raised by it, and the best
//     estimate with it as the VA. [VolatilityAdjustment.Sensitivity] compares the two falls.
//  3. [VolatilityAdjustment.Size] gives the VA.
//
// The method is that of EIOPA's example of 19 May 2026. The macroeconomic part and the
// bounds on the two ratios, which the example does not exercise, are second-hand.
type VolatilityAdjustment struct {
	// Spread is the risk-corrected spread of the currency, which EIOPA publishes.
	Spread float64 `json:"spread"`
	// CountrySpread is that of the country, and CountryDebt the share of debt in its
	// reference portfolio. Give both for a country of the euro area, or neither.
	CountrySpread float64 `json:"country_spread,omitempty"`
	CountryDebt   float64 `json:"country_debt,omitempty"`
	// Specific is an approved undertaking-specific adjustment, at most 1.05. It rules
	// out the macroeconomic part. 0 or 1 means there is none.
	Specific float64 `json:"specific,omitempty"`

	_ [0]func()
}

// A VASize is a volatility adjustment and its parts, as decimals.
type VASize struct {
	VA       float64 // Currency + Macro, rounded to a whole basis point
	Currency float64 // 85% x CSSR x Specific x Spread
	Macro    float64 // 85% x CSSR x Omega x max(CountrySpread - 1.3 Spread, 0)
	Omega    float64 // from 0 to 1 as CountrySpread x CountryDebt goes from 60 to 90 bp
}

const applicationRatio = 0.85

func (v VolatilityAdjustment) check() error {
	if v.CountrySpread != 0 && v.CountryDebt == 0 {
		return settingError("CountryDebt", "missing: a country spread needs the share of debt in the country's reference portfolio")
	}
	return checkBounds(
		bound{"Spread", v.Spread, -0.03, 0.05, inDecimals},
		bound{"CountrySpread", v.CountrySpread, -0.03, 0.15, inDecimals},
		bound{"CountryDebt", v.CountryDebt, 0, 1, inDecimals},
		bound{"Specific", v.Specific, 0, 1.05, inDecimals})
}

// Notional returns 85% of the currency's spread, rounded to a whole basis point.
func (v VolatilityAdjustment) Notional() (float64, error) {
	if err := v.check(); err != nil {
		return 0, err
	}
	return roundAway(applicationRatio*v.Spread, 1e4), nil
}

// Sensitivity returns the credit spread sensitivity ratio (CSSR), from 0 to 1, given what
// the notional VA takes off the fixed-income assets and off the best estimate, each
// as value before less value after. It is 1 if the best estimate does not fall as the VA rises.
func (v VolatilityAdjustment) Sensitivity(assetFall, bestEstimateFall float64) (float64, error) {
	notional, err := v.Notional()
	if err != nil {
		return 0, err
	}
	if notional == 0 {
		return 0, settingError("Spread", "got %g, so the notional VA is 0 and measures no sensitivity: give the ratio itself", v.Spread)
	}
	if sum := assetFall + bestEstimateFall; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return 0, fmt.Errorf("falls of %g in assets and %g in the best estimate: expected finite amounts", assetFall, bestEstimateFall)
	}
	if bestEstimateFall/notional <= 0 {
		return 1, nil
	}
	return min(max(assetFall/bestEstimateFall, 0), 1), nil
}

// Size returns the volatility adjustment for a credit spread sensitivity ratio.
func (v VolatilityAdjustment) Size(cssr float64) (VASize, error) {
	if err := cmp.Or(v.check(), checkBounds(bound{"CSSR", cssr, 0, 1, inDecimals})); err != nil {
		return VASize{}, err
	}
	specific := cmp.Or(v.Specific, 1)
	s := VASize{
		Currency: applicationRatio * cssr * specific * v.Spread,
		Omega:    solve.Interpolate([]float64{0.006, 0.009}, []float64{0, 1}, v.CountrySpread*v.CountryDebt),
	}
	if specific == 1 {
		s.Macro = applicationRatio * cssr * s.Omega * max(v.CountrySpread-1.3*v.Spread, 0)
	}
	s.VA = roundAway(s.Currency+s.Macro, 1e4)
	return s, nil
}
