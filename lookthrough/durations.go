package lookthrough

import (
	"math"
	"time"

	"github.com/solvency/solvency/internal/calendar"
)

// instant stands for a time of 0 in the fields of a holding, where 0 means "not stated".
const instant = 1e-12

// years returns T, the time to maturity and at least 0, if the line has a maturity.
func (l *Line) years(from time.Time) (float64, bool) {
	if l.Maturity.IsZero() {
		return 0, false
	}
	return max(0, calendar.Years(from, l.Maturity)), true
}

// term returns T for debt or credit protection. With no maturity, the duration stands in for it.
func (l *Line) term(from time.Time) float64 {
	if years, known := l.years(from); known {
		return years
	}
	return math.Abs(*l.Duration)
}

// durations returns those of debt with T years left, and any doubt about them. The package's comment gives the rules.
func (l *Line) durations(years float64) (rate, spread float64, doubt Cause) {
	resets := l.RateType == Floating || l.RateType == Variable
	if l.Maturity.IsZero() {
		if resets {
			doubt = NoMaturity
		}
		return years, years, doubt
	}
	longest := years + 0.25
	if l.RateType == Floating {
		longest = 1
	}
	switch {
	case l.Duration != nil && *l.Duration >= l.shortestDuration(years) && *l.Duration <= longest:
		rate = *l.Duration
	case l.RateType == Floating:
		rate, doubt = min(years, 1/l.frequency()), EstimatedDuration
	default:
		rate, doubt = l.parDuration(years), EstimatedDuration
	}
	if resets {
		return rate, l.parDuration(years), doubt
	}
	return rate, rate, doubt
}

// shortestDuration returns the least rate duration that fits debt with T years left.
func (l *Line) shortestDuration(years float64) float64 {
	par := l.parDuration(years)
	switch class := l.Category()[0]; {
	case l.RateType == Floating || l.RateType == Variable || par <= 1:
		return 0
	case class == '6' || class == '8': // securitisations and loans are repaid long before their legal maturity
		return instant
	}
	return par / 4
}

func (l *Line) frequency() float64 { return float64(max(1, l.Frequency)) }

// parDuration returns (1 - (1+c)^-T)/c, the modified duration of a bond at par with the line's coupon.
func (l *Line) parDuration(years float64) float64 {
	c := l.CouponPercent / 100
	if c <= 0 {
		return years
	}
	return -math.Expm1(-years*math.Log1p(c)) / c
}

// meanTerm returns the mean date of the undiscounted flows: 1 at T, and n coupons of c/f at T, T - 1/f, ...
func (l *Line) meanTerm(years float64) float64 {
	f := l.frequency()
	n := math.Ceil(years * f)
	coupons := n * max(0, l.CouponPercent/100) / f
	return years - coupons/(1+coupons)*(n-1)/(2*f)
}
