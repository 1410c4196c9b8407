package scr_test

import (
	"context"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// A reinsurer owes 30 with the volatility adjustment and 60 without. The reference undertaking has none (Art. 38),
// so the risk margin is that of an insurer with no adjustment, to whom it owes 60.
func TestTheMarginTakesWhatAReinsurerOwesOnTheBasicCurve(t *testing.T) {
	reinsured := func(owed float64) (*toy, scr.Input) {
		m, in := savings()
		m.insurer.Holdings = append(m.insurer.Holdings, holding(risk.Reinsurance, "", "Re", risk.BB, owed))
		in.Insurer = m.insurer
		return m, in
	}
	basic, without := reinsured(60)
	adjusted, with := reinsured(30)
	with.Curves.Valuation = curve.Flat(0.025)
	with.Valuer = risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		if s.ValuationCurves != nil {
			return basic.value(s), nil
		}
		return adjusted.value(s), nil
	})
	near(t, "risk margin", assess(scr.Current(), with).RiskMargin.Value, assess(scr.Current(), without).RiskMargin.Value, 1e-9)
}
