package lookthrough

import (
	"iter"
	"math"

	"github.com/solvency/solvency/risk"
)

// A Warning is a place where a rule of thumb or a prudent case stands in for a fact.
type Warning struct {
	Portfolio int // position among those given
	Line      int // position in its Lines; -1 for the portfolio as a whole
	Cause     Cause

	_ struct{}
}

// A Cause is the reason for a warning, in words. The empty one is none.
type Cause string

// The causes.
const (
	UnknownClass      Cause = "the CIC gives no class that can be charged, so the line counts as unlisted equity"
	UnknownFund       Cause = "the contents of this fund are not given, so it counts as unlisted equity"
	IgnoredOption     Cause = "the line counts as plain debt, and the option in it is ignored"
	NoCountry         Cause = "public debt has no country, so it takes the charge of a foreign issuer"
	EstimatedDuration Cause = "the duration is missing or does not fit the maturity, so it is estimated from maturity and coupon"
	NoMaturity        Cause = "the rate is not fixed and there is no maturity, so the spread charge rests on the rate duration"
	UndatedHedge      Cause = "the derivative has no maturity and is not rolled, so its gains do not count"
	IgnoredExposure   Cause = "neither the CIC nor a duration tells what the derivative is exposed to, so only its value counts"
	WeightGap         Cause = "the weights miss 1 by over 0.001, and the gap counts as unlisted equity, or as negative cash"
)

// Warnings yields those of portfolios that pass [Check], in the order of their lines.
func Warnings(portfolios []Portfolio) iter.Seq[Warning] {
	return func(yield func(Warning) bool) {
		n := newNesting(portfolios)
		for i := range portfolios {
			p := &portfolios[i]
			for k := range p.Lines {
				if n.inner(&p.Lines[k]) >= 0 {
					continue
				}
				for _, cause := range p.doubts(&p.Lines[k]) {
					if cause != "" && !yield(Warning{Portfolio: i, Line: k, Cause: cause}) {
						return
					}
				}
			}
			if math.Abs(p.Gap()) > 0.001+1e-12 && !yield(Warning{Portfolio: i, Line: -1, Cause: WeightGap}) {
				return
			}
		}
	}
}

// doubts returns those about a line's class and about its terms.
func (p *Portfolio) doubts(l *Line) (causes [2]Cause) {
	switch class, _, doubt := l.Classify(); {
	case class == risk.Derivative:
		causes[1] = p.derivativeDoubt(l)
	case isOpaque(doubt) && l.opaqueEquity() > 0:
		causes[0] = doubt
	case class == risk.Debt && l.Weight > 0:
		causes[0] = doubt
		if l.Duration != nil || !l.Maturity.IsZero() {
			_, _, causes[1] = l.durations(l.term(p.Date))
		}
	}
	return causes
}

func (p *Portfolio) derivativeDoubt(l *Line) Cause {
	exposed := l.underlyings() != underlyings{}
	protection := l.Category()[0] == 'F' // if it is bought, it only lowers the risk
	switch {
	case l.exposure() == 0:
	case exposed && l.Maturity.IsZero() && !l.Rolled && !p.Rolled:
		return UndatedHedge
	case !exposed && l.Duration == nil && !protection:
		return IgnoredExposure
	}
	return ""
}
