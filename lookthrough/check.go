package lookthrough

import (
	"errors"
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/currency"
	"github.com/solvency/solvency/risk"
)

// Model-chosen limits, which keep a figure in the wrong unit from passing.
const (
	widestGap       = 0.05
	largestWeight   = 1000 // 100,000% of the net assets
	longestDuration = 150
	maxFaults       = 50
)

// An Error is a fault in one field of a portfolio or of its lines.
type Error struct {
	Portfolio int    // position among those given
	Line      int    // position in its Lines; -1 for the portfolio as a whole
	Field     string // of the Line or the Portfolio, such as "Weight"
	Problem   string // the value found and what was expected

	_ struct{}
}

func (e *Error) Error() string {
	path := fmt.Sprintf("Portfolios[%d]", e.Portfolio)
	if e.Line >= 0 {
		path += fmt.Sprintf(".Lines[%d]", e.Line)
	}
	return fmt.Sprintf("lookthrough: %s.%s: %s", path, e.Field, e.Problem)
}

// Check returns an error that joins up to 50 [*Error] values, or nil. Besides values that make no sense, it
// refuses weights that miss 1 by over 0.05, debt with neither maturity nor duration, and a portfolio inside itself.
func Check(portfolios []Portfolio) error {
	_, err := checked(portfolios)
	return err
}

// A checker collects faults. It stands at one line of one portfolio.
type checker struct {
	at         Error
	faults     []error
	currencies map[string]bool // those found sound
}

func (c *checker) fail(field, format string, args ...any) {
	if len(c.faults) < maxFaults {
		e := c.at
		e.Field, e.Problem = field, fmt.Sprintf(format, args...)
		c.faults = append(c.faults, &e)
	}
}

func checked(portfolios []Portfolio) (*nesting, error) {
	c, n := &checker{currencies: make(map[string]bool)}, newNesting(portfolios)
	for i := range portfolios {
		c.at.Portfolio, c.at.Line = i, -1
		p := &portfolios[i]
		if p.ID == "" {
			c.fail("ID", "it is empty: want the code of the portfolio")
		} else if n.position[p.ID] != i {
			c.fail("ID", "two portfolios have the code %q", p.ID)
		}
		c.portfolio(p)
	}
	if c.faults == nil {
		n.resolve(c)
	}
	return n, errors.Join(c.faults...)
}

func (c *checker) portfolio(p *Portfolio) {
	before, dated := len(c.faults), false
	for k := range p.Lines {
		c.at.Line = k
		c.line(&p.Lines[k])
		dated = dated || !p.Lines[k].Maturity.IsZero()
	}
	c.at.Line = -1
	if sum := 1 - p.Gap(); len(c.faults) == before && math.Abs(1-sum) > widestGap+1e-12 {
		advice := "are all its lines there, once each?"
		if math.Abs(1-sum/100) <= widestGap {
			advice = "write them as decimals, 1 for 100%"
		}
		c.fail("Lines", "the weights of portfolio %q add up to %.6g, want 1 within %v: %s", p.ID, sum, widestGap, advice)
	}
	if dated && p.Date.IsZero() {
		c.fail("Date", "portfolio %q has maturities, and no valuation date to count them from", p.ID)
	}
}

func (c *checker) line(l *Line) {
	if !c.currencies[l.Currency] {
		if c.currencies[l.Currency] = currency.Known(l.Currency); !c.currencies[l.Currency] {
			c.fail("Currency", "got %q, want the three capital letters of an ISO 4217 code, such as EUR", l.Currency)
		}
	}
	c.capitals("CIC", l.CIC)
	c.capitals("Country", l.Country)
	c.capitals("Securitisation", l.Securitisation)
	c.size("Weight", l.Weight, largestWeight)
	if l.Exposure != nil {
		c.size("Exposure", *l.Exposure, largestWeight)
	}
	c.size("CouponPercent", l.CouponPercent, 1e6)
	c.rating("Rating", l.Rating)
	c.rating("UnderlyingRating", l.UnderlyingRating)
	if l.Zone < NoZone || l.Zone > Elsewhere {
		c.fail("Zone", "got %d, want 0 to 3", l.Zone)
	}
	if l.Frequency < 0 || l.Frequency > 366 {
		c.fail("Frequency", "got %d, want 0 to 366 coupons a year", l.Frequency)
	}
	switch l.RateType {
	case "", Fixed, Floating, Variable, InflationLinked:
	default:
		c.fail("RateType", "got %q, want Fixed, Floating, Variable or Inflation_linked", l.RateType)
	}
	c.term(l)
}

// term checks the maturity and the duration, wherever nothing can stand in for them.
func (c *checker) term(l *Line) {
	class, _, _ := l.Classify()
	isDebt := class == risk.Debt && l.Weight > 0
	undated := l.Maturity.IsZero() && (isDebt || class == risk.Derivative && l.underlyings().credit)
	switch {
	case l.Duration == nil && undated:
		c.fail("Maturity", "the line has neither a maturity nor a duration: its charges need one of them")
	case l.Duration == nil:
	case undated && isDebt && *l.Duration < 0:
		c.fail("Duration", "got %v, want 0 or more for debt that has no maturity", *l.Duration)
	case undated || class == risk.Derivative:
		c.size("Duration", *l.Duration, longestDuration)
	default:
		c.size("Duration", *l.Duration, math.MaxFloat64)
	}
}

func (c *checker) size(field string, x, largest float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		c.fail(field, "got %v, want a finite number", x)
	} else if math.Abs(x) > largest {
		c.fail(field, "got %v, want at most %v in size", x, largest)
	}
}

func (c *checker) capitals(field, code string) {
	for i := range len(code) {
		if code[i] >= 'a' && code[i] <= 'z' {
			c.fail(field, "got %q, want it in capitals", code)
			return
		}
	}
}

func (c *checker) rating(field string, r risk.Rating) {
	if _, rated := r.Step(); !rated && r != "" && r != risk.Unrated {
		c.fail(field, "got %q, want AAA, AA, A, BBB, BB, B, CCC, D or NR", r)
	}
}
