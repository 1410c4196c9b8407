package ringfence

import (
	"errors"
	"fmt"

	"github.com/solvency/solvency/internal/amount"
)

// ErrNoRetirement is wrapped by the error for a sheet with nothing to put in a canton.
var ErrNoRetirement = errors.New("no retirement business to ring-fence")

// Liabilities holds what a valuation of the pooled insurer says of its euro business.
// Only RetirementReserves and the figures that the [Key] uses are needed.
type Liabilities struct {
	RetirementReserves     float64 // the part of Sheet.PolicyReserves that moves to the canton
	RetirementBestEstimate float64
	TotalBestEstimate      float64 // retirement included

	// TotalValue is the total best estimate plus the discounted own funds. 0 means the market
	// value of the sheet less its other liabilities, which is the same figure in a model that does not leak.
	TotalValue float64

	// UnsharedReserves are those that stay and have no right to the PPB, such as protection's.
	UnsharedReserves float64

	RetirementDuration float64
	OtherDuration      float64 // of the liabilities that stay in the general fund
}

func (l Liabilities) check(pool Sheet) error {
	if err := amount.Check(l, "RetirementBestEstimate", "TotalBestEstimate"); err != nil {
		return err
	}
	if l.RetirementReserves == 0 {
		return fmt.Errorf("%w: field RetirementReserves is 0", ErrNoRetirement)
	}
	if l.RetirementReserves > pool.PolicyReserves*(1+rounding) {
		return fmt.Errorf("field RetirementReserves is %v: want at most the sheet's PolicyReserves, %v", l.RetirementReserves, pool.PolicyReserves)
	}
	if left := pool.PolicyReserves - l.RetirementReserves; l.UnsharedReserves > left+rounding*pool.PolicyReserves {
		return fmt.Errorf("field UnsharedReserves is %v: want at most the reserves that stay, %v", l.UnsharedReserves, left)
	}
	return nil
}

// A Key is the rule that gives the canton's share of the PPB, the capitalisation reserve
// and the unrealised gains (clé de répartition). The zero value means [BestEstimateKey].
type Key string

// The keys.
const (
	// BestEstimateKey is RetirementBestEstimate / TotalValue, as in Jonglez (2022).
	BestEstimateKey Key = "best_estimate"
	// LiabilityKey is RetirementBestEstimate / TotalBestEstimate.
	LiabilityKey Key = "liability"
	// ReserveKey is RetirementReserves / Sheet.PolicyReserves.
	ReserveKey Key = "reserve"
	// HorizonKey is k·Lc / (k·Lc + (1-k)·Lg), with k the best-estimate key, Lc the
	// RetirementDuration and Lg the OtherDuration. It is model-chosen, to give longer
	// liabilities more of the two reserves as well as of the gains, as L142-4 asks.
	HorizonKey Key = "horizon"
	// GivenKey is Options.Share.
	GivenKey Key = "given"
)

// key returns the canton's share and its formula.
func (o Options) key(pool Sheet, l Liabilities) (share float64, formula string, err error) {
	if o.Share != 0 && o.Key != GivenKey {
		return 0, "", fmt.Errorf("field Share is %v: want 0 unless Key is %q", o.Share, GivenKey)
	}
	if l.TotalValue == 0 {
		l.TotalValue = pool.MarketValue() - pool.OtherLiabilities.Market
	}
	of := func(formula string, part, whole float64) (float64, string, error) {
		if !(part > 0 && part <= whole*(1+rounding)) {
			return 0, "", fmt.Errorf("the key %s is %v / %v: want a share above 0 and at most 1", formula, part, whole)
		}
		return min(1, part/whole), formula, nil
	}
	switch o.Key {
	case "", BestEstimateKey:
		return of("RetirementBestEstimate / TotalValue", l.RetirementBestEstimate, l.TotalValue)
	case LiabilityKey:
		return of("RetirementBestEstimate / TotalBestEstimate", l.RetirementBestEstimate, l.TotalBestEstimate)
	case ReserveKey:
		return of("RetirementReserves / PolicyReserves", l.RetirementReserves, pool.PolicyReserves)
	case HorizonKey:
		if l.RetirementDuration == 0 || l.OtherDuration == 0 {
			return 0, "", fmt.Errorf("fields RetirementDuration and OtherDuration are %v and %v: want both above 0 for the horizon key", l.RetirementDuration, l.OtherDuration)
		}
		k, _, err := Options{}.key(pool, l)
		if err != nil {
			return 0, "", err
		}
		weighted := k * l.RetirementDuration
		return of("best-estimate key, weighted by the durations of the liabilities", weighted, weighted+(1-k)*l.OtherDuration)
	case GivenKey:
		if o.Share == 0 || o.Share > 1 {
			return 0, "", fmt.Errorf("field Share is %v: want a decimal above 0 and at most 1", o.Share)
		}
		return o.Share, "given", nil
	}
	return 0, "", fmt.Errorf("field Key is %q: want %s, %s, %s, %s or %s", o.Key, BestEstimateKey, LiabilityKey, ReserveKey, HorizonKey, GivenKey)
}
