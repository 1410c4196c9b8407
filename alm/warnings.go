package alm

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// leakLevel is the chance that sound scenarios keep the leak within its band: that of three standard deviations.
	leakLevel = 0.9973
	// leakRounding is the leak, as a share of assets, that rounding alone may give.
	leakRounding = 1e-9
	// finalShareLimit is the share of the best estimate at the horizon beyond which it is too short.
	finalShareLimit = 0.05
	// The best estimate is noisy if its error is above noisyRatio times the direct one's, and noisyShare of itself.
	noisyRatio, noisyShare = 3, 0.002
)

// Warnings returns those of the central case, given its figures. [Model.Run] gives them already: this
// is for figures put together from several runs.
func (m *Model) Warnings(f Figures) []string {
	warnings := m.leakWarnings(&f, "")
	if f.FinalShare.Value > finalShareLimit {
		warnings = append(warnings, fmt.Sprintf("%.0f%% of the best estimate is paid at the horizon of %d years, which is too short",
			100*f.FinalShare.Value, m.book.Horizon))
	}
	if f.BestEstimate.StdErr > max(noisyRatio*f.Direct.StdErr, noisyShare*math.Abs(f.BestEstimate.Value)) {
		warnings = append(warnings, fmt.Sprintf("the best estimate has a standard error of %.2g, from assets whose return goes to shareholders: "+
			"take more scenarios, or read the direct estimate, %.6g ± %.2g", f.BestEstimate.StdErr, f.Direct.Value, f.Direct.StdErr))
	}
	return slices.Concat(warnings, m.hedgeWarnings(&f), m.notes)
}

// leakWarnings tests the leak. under names the shock, and is empty for the central case.
func (m *Model) leakWarnings(f *Figures, under string) []string {
	band, batches := leakRounding*math.Abs(f.Assets.Value), max(m.Batches(), f.Leak.Batches()) // the figures may come from a longer run
	if batches > 1 {
		band += f.Leak.StdErr * distuv.StudentsT{Sigma: 1, Nu: float64(batches - 1)}.Quantile((1+leakLevel)/2)
	}
	switch share := 100 * ratio(f.Leak.Value, f.Assets.Value); {
	case math.Abs(f.Leak.Value) <= band:
	case batches > 1:
		return []string{fmt.Sprintf("LEAK%s: %.4g, or %.2g%% of assets, is beyond its band of ±%.2g: the scenarios may not be risk-neutral",
			under, f.Leak.Value, share, band)}
	case under == "":
		return []string{fmt.Sprintf("LEAK: %.4g, or %.2g%% of assets, on scenarios that form one batch: no standard error can be measured",
			f.Leak.Value, share)}
	}
	return nil
}

// hedgeWarnings allows the gap three standard errors, and 10% of the derivatives' values, which is model-chosen.
func (m *Model) hedgeWarnings(f *Figures) []string {
	band := 3*f.HedgeGap.StdErr + leakRounding*math.Abs(f.Assets.Value)
	for _, fund := range m.funds {
		for i := range fund.Derivatives {
			band += 0.1 * math.Abs(fund.Derivatives[i].Market)
		}
	}
	if max(m.Scenarios(), f.HedgeGap.Batches()) == 1 || math.Abs(f.HedgeGap.Value) <= band {
		return nil
	}
	return []string{fmt.Sprintf("the scenarios misprice the hedges: their market value exceeds their mean discounted payoffs by %.4g, "+
		"beyond a band of ±%.2g. Shareholders take the gap: check the hedges' terms, and the volatilities of the scenarios", f.HedgeGap.Value, band)}
}
