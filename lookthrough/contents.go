package lookthrough

import (
	"cmp"
	"math"

	"github.com/solvency/solvency/risk"
)

// Contents returns the parts of every portfolio, by its ID, for an insurer that reports in a currency;
// empty means EUR. The values of the parts that are not Notional add up to 1. Its error is that of [Check].
func Contents(portfolios []Portfolio, currency string) (map[string][]Part, error) {
	n, err := checked(portfolios)
	if err != nil {
		return nil, err
	}
	contents := make(map[string][]Part, len(portfolios))
	for _, i := range n.order {
		p := &portfolios[i]
		b := builder{Portfolio: p, home: cmp.Or(currency, "EUR"), parts: make([]Part, 0, n.sizes[i])}
		for k := range p.Lines {
			if l := &p.Lines[k]; n.inner(l) >= 0 {
				b.addFund(contents[l.Code], l.Weight)
			} else {
				b.addLine(l)
			}
		}
		b.addGap()
		contents[p.ID] = b.parts
	}
	return contents, nil
}

// A builder lists the parts of one portfolio.
type builder struct {
	*Portfolio
	home  string // the reporting currency
	parts []Part
}

// add appends a part, and returns it to be completed.
func (b *builder) add(id string, class risk.Class, value float64) *Part {
	b.parts = b.parts[:len(b.parts)+1]
	p := &b.parts[len(b.parts)-1]
	p.ID, p.Class, p.Value = id, class, value
	p.Grouped, p.Counted = b.Grouped, 1
	return p
}

func (b *builder) id(l *Line) string { return cmp.Or(l.Code, l.Issuer, l.CIC, b.ID) }

func (b *builder) currency(l *Line) string {
	if l.Currency == b.home {
		return ""
	}
	return l.Currency
}

// addSecurity appends a part that has the line's issuer and currency.
func (b *builder) addSecurity(l *Line, class risk.Class, kind risk.Kind, value float64) *Part {
	p := b.add(b.id(l), class, value)
	p.Kind, p.Issuer, p.Rating, p.Currency = kind, l.Issuer, l.Rating, b.currency(l)
	return p
}

// addOwed appends negative cash. It is in the portfolio's own name, so that it offsets no deposit at a bank.
func (b *builder) addOwed(id string, value float64) *Part {
	p := b.add(id, risk.Cash, value)
	p.Kind, p.Issuer, p.Rating = risk.Corporate, b.ID, risk.Unrated
	return p
}

func (b *builder) addFund(parts []Part, weight float64) {
	first := len(b.parts)
	b.parts = append(b.parts, parts...)
	for i := first; i < len(b.parts); i++ {
		p := &b.parts[i]
		p.Value *= weight
		p.Grouped = p.Grouped || b.Grouped
	}
}

func (b *builder) addLine(l *Line) {
	switch class, kind, doubt := l.Classify(); {
	case class == risk.Derivative:
		b.addDerivative(l, kind)
	case isOpaque(doubt):
		equity := l.opaqueEquity()
		if equity > 0 {
			b.addSecurity(l, class, kind, equity)
		}
		if l.Weight < equity {
			b.addOwed(b.id(l), l.Weight-equity).Currency = b.currency(l)
		}
	case l.Weight == 0:
	case l.Weight < 0 && class != risk.Cash:
		b.addOwed(b.id(l), l.Weight).Currency = b.currency(l)
	case class == risk.Debt:
		b.addDebt(l, kind)
	case class == risk.Property:
		b.addSecurity(l, class, kind, l.Weight).Issuer = cmp.Or(l.Issuer, l.Code)
	default:
		b.addSecurity(l, class, kind, l.Weight)
	}
}

// opaqueEquity returns the unlisted equity that stands for a line whose risks are not known.
func (l *Line) opaqueEquity() float64 { return max(l.Weight, l.exposure(), 0) }

// size returns the number of parts that addLine appends.
func (l *Line) size() int {
	switch class, _, doubt := l.Classify(); {
	case class == risk.Derivative:
		u := l.underlyings()
		return 1 + count(l.exposure() != 0)*count(u.currency, u.equity, u.rates, u.credit)
	case isOpaque(doubt):
		return count(l.opaqueEquity() > 0, l.Weight < l.opaqueEquity())
	}
	return count(l.Weight != 0)
}

func count(conditions ...bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}

func (b *builder) addDebt(l *Line, kind risk.Kind) {
	years := l.term(b.Date)
	rate, spread, _ := l.durations(years)
	p := b.addSecurity(l, risk.Debt, kind, l.Weight)
	p.Sensitivity = rate
	p.Duration = max(spread, instant)
	p.MeanTerm = max(l.meanTerm(years), instant)
	if rate != spread {
		p.RateDuration = max(rate, instant)
	}
}

func (b *builder) addDerivative(l *Line, kind risk.Kind) {
	u := l.underlyings()
	years, dated := l.years(b.Date)
	contract := b.addSecurity(l, risk.Derivative, kind, l.Weight)
	if dated {
		contract.MeanTerm = max(years, instant)
	}
	if u.currency {
		contract.Currency = ""
	}
	if l.exposure() == 0 {
		return
	}
	counted := 1.0
	if !l.Rolled && !b.Rolled {
		counted = min(1, years)
	}
	notional := func(class risk.Class, kind risk.Kind) *Part {
		p := b.add(b.id(l), class, l.exposure())
		p.Kind, p.Notional, p.Counted = kind, true, counted
		return p
	}
	if u.currency {
		notional(risk.Cash, "").Currency = b.currency(l)
	}
	if u.equity {
		notional(risk.Equity, risk.ListedEquity)
	}
	if u.rates {
		p := notional(risk.Derivative, "")
		p.Currency = b.currency(l)
		p.Sensitivity = math.Abs(*l.Duration)
	}
	if u.credit {
		p := notional(risk.Debt, risk.Corporate)
		p.Rating = l.UnderlyingRating
		p.Duration = max(l.term(b.Date), instant)
		p.MeanTerm, p.RateDuration = p.Duration, instant
	}
}

// hasGap reports whether the weights miss 1 by more than the rounding of their sum.
func (p *Portfolio) hasGap() bool { return math.Abs(p.Gap()) > 1e-13 }

func (b *builder) addGap() {
	const id = "gap in the weights"
	switch gap := b.Gap(); {
	case !b.hasGap():
	case gap < 0:
		b.addOwed(id, gap)
	default:
		p := b.add(id, risk.Equity, gap)
		p.Kind, p.Issuer = risk.OtherEquity, b.ID
	}
}
