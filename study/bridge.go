package study

import (
	"context"
	"fmt"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/scr"
)

// A Reform is one change to the book, to the Solvency II rules, or to both.
type Reform struct {
	// Sensitivity names the reform, and holds any change to the book.
	Sensitivity
	// Rules, if set, changes the regime. It must replace the rules' slices and maps, not write into them.
	Rules func(*SolvencyII)

	_ struct{}
}

// Bridge closes a book under today's Solvency II, then again after each reform is added to
// those before. The gaps add up to the whole, but each depends on the order.
// A step that leaves the book and its curves as they are values only the shocks that it changes.
func Bridge(ctx context.Context, b Book, s Settings, reforms []Reform) (*Comparison, error) {
	return reformed(ctx, "Bridge", b, s, reforms, true)
}

// EachReform closes a book under today's Solvency II, then under each reform alone.
func EachReform(ctx context.Context, b Book, s Settings, reforms []Reform) (*Comparison, error) {
	return reformed(ctx, "Each reform alone", b, s, reforms, false)
}

// reformed starts from the settings' regime, which must be a Solvency II one.
func reformed(ctx context.Context, title string, b Book, s Settings, reforms []Reform, cumulative bool) (*Comparison, error) {
	if err := s.resolve(); err != nil {
		return nil, err
	}
	start, ok := s.Regime.compared().standardFormula()
	if !ok {
		return nil, fmt.Errorf("reforms change Solvency II, and the settings ask for %s", s.Regime.title())
	}
	book, regime, edited := b, start, false
	known := new(memory)
	s.memory = known
	return compare(ctx, title, s, cumulative, 1+len(reforms), func(i int) (v variation, err error) {
		if i == 0 {
			return variation{start.title(), b, start}, nil
		}
		if !cumulative {
			book, regime = b, start
		}
		r, settings := reforms[i-1], s
		if !r.changesNothing() || edited && !cumulative {
			*known = memory{}
		}
		edited = !r.changesNothing()
		settings.Regime, settings.memory = regime, nil
		if book, err = r.Apply(ctx, book, settings); r.Rules != nil {
			r.Rules(&regime)
		}
		return variation{r.Name, book, regime}, err
	})
}

func reformOf(name string, edit func(*Book) error, rules func(*SolvencyII)) Reform {
	r := Reform{Sensitivity: Sensitivity{Name: name}, Rules: rules}
	if edit != nil {
		r.Edit = func(b *Book, _ float64) error { return edit(b) }
	}
	return r
}

// Review2027 returns the steps of a [Bridge] that ends on [SolvencyII2027], for a book.
// The extrapolation comes in two: as in the first year of its phase-in, then as the
// book has it, which is in full unless it gives a year.
func Review2027(b Book) []Reform {
	next, year := scr.Review2027(), b.Review.PhaseInYear
	extrapolate := func(year int) func(*SolvencyII) {
		return func(s *SolvencyII) { s.Rules.Extrapolation, s.PhaseInYear = next.Extrapolation, year }
	}
	rest := "Rest of its phase-in"
	if year != 0 {
		rest = fmt.Sprint("Its phase-in up to ", year)
	}
	return []Reform{
		reformOf("Extrapolation, as phased in for 2027", nil, extrapolate(2027)),
		reformOf(rest, nil, extrapolate(year)),
		reformOf("Volatility adjustment", nil, func(s *SolvencyII) { s.OwnVA = true }),
		reformOf("Rate shocks", nil, func(s *SolvencyII) { s.Rules.RateShocks = next.RateShocks }),
		reformOf("Interest-spread correlation", nil, func(s *SolvencyII) { s.Rules.Correlations = next.Correlations }),
		reformOf("Risk margin", nil, func(s *SolvencyII) { s.Rules.Margin = next.Margin }),
		reformOf("Other changes to the standard formula", nil, func(s *SolvencyII) {
			rules := next // but for what the steps above decide
			rules.Extrapolation, rules.RateShocks = s.Rules.Extrapolation, s.Rules.RateShocks
			rules.Correlations, rules.Margin = s.Rules.Correlations, s.Rules.Margin
			s.Rules = rules
		}),
	}
}

// Proposals2021 returns the changes that Carrot (2022) studies, none of which became law
// in this form. They change how liabilities are valued, and no asset's price.
// In a [Bridge], the first three lead to his new baseline; EIOPA's shocks then
// replace the Commission's, and the market's curve the regulatory one.
func Proposals2021() []Reform {
	shocks := func(rule curve.ShockRule) func(*SolvencyII) {
		return func(s *SolvencyII) { s.Rules.RateShocks = rule }
	}
	return []Reform{
		reformOf("Swaps on €STR", func(b *Book) error { b.Curve.Shift += curve.ESTRShift; return nil }, nil),
		reformOf("Alternative extrapolation", func(b *Book) error {
			err := reopen(&b.Curve)
			b.Curve.Method, b.Curve.Alpha = curve.Alternative, curve.EIOPA2020Alpha
			return err
		}, nil),
		reformOf("The Commission's shocks of 2021", nil, shocks(curve.Commission2021Shocks())),
		reformOf("EIOPA's shocks of 2020", nil, shocks(curve.EIOPA2020Shocks())),
		reformOf("Market curve, with no UFR", func(b *Book) error { b.Curve = b.Curve.Macroeconomic(); return nil }, nil),
	}
}
