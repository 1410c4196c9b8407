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
	PartialExposure   Cause = "the CIC does not tell the derivative's underlying, so only its value and its duration count"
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
		causes = p.derivativeDoubts(l)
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

// derivativeDoubts returns those about a derivative's underlying and about its term.
func (p *Portfolio) derivativeDoubts(l *Line) (causes [2]Cause) {
	if l.exposure() == 0 {
		return causes
	}
	u, category := l.underlyings(), l.Category()
	switch {
	case u.currency || u.equity:
	case category[0] == 'F': // credit protection that is bought only lowers the risk
	case category == "D1" && l.Duration != nil: // the floating leg of a swap has a duration of 0
	case !u.rates:
		causes[0] = IgnoredExposure
	case !isOnRates(category):
		causes[0] = PartialExposure
	}
	if u != (underlyings{}) && l.Maturity.IsZero() && !l.Rolled && !p.Rolled {
		causes[1] = UndatedHedge
	}
	return causes
}
