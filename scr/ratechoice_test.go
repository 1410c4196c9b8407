package scr_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// A fall in rates costs 30. A rise costs about as much, and 1.5 more or less by batch.
func TestWarnsWhenSamplingChoosesTheShockOnRates(t *testing.T) {
	closeAt := func(rise float64) *scr.Result {
		m, in := savings()
		sums := slices.Repeat([]float64{rise - 1.5, rise + 1.5}, toyBatches/2)
		costs := map[string]risk.Estimate{
			"interest_up": risk.Mean(sums, slices.Repeat([]int{1}, toyBatches)), "interest_down": {Value: 30},
		}
		in.Valuer = risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
			s.MarketCurves = nil
			b := m.value(s)
			b.Funds[0].BestEstimate = b.Funds[0].BestEstimate.Add(costs[s.Name])
			return b, nil
		})
		return assess(scr.Current(), in)
	}
	up, down := closeAt(30.11), closeAt(29.89)
	soleWarning(t, "a rise that always costs more", up.Warnings, "")
	soleWarning(t, "a rise that always costs less", down.Warnings, "")
	soleWarning(t, "just more", closeAt(30.01).Warnings, fmt.Sprintf("a ratio of about %.0f%%", 100*down.Ratio.Value))
}
