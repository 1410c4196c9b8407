package esg

import (
	"context"
	"fmt"
	"slices"
)

// A Kind is a kind of figure in a scenario. Its value is fit to name it in a file.
type Kind string

// The kinds. Every value is positive: a price or a factor, never a rate.
const (
	KindDeflator   Kind = "deflator"
	KindPrice      Kind = "price"       // of a zero-coupon bond; has a Term
	KindReturn     Kind = "return"      // total-return factor of the past year; has a Name
	KindLevel      Kind = "level"       // total-return index on any base, instead of KindReturn; has a Name
	KindPriceIndex Kind = "price_index" // on any base
	KindRealPrice  Kind = "real_price"  // has a Term
	KindSurvivors  Kind = "survivors"   // has a rating for its Name
	KindSurvival   Kind = "survival"    // has a rating for its Name, and a Term
)

// A Variable is one of the figures that a scenario has at each date.
type Variable struct {
	Kind Kind
	Name string  // of the index or rating, where the kind has one
	Term float64 // years left, where the kind has them
}

// String returns the variable as errors name it.
func (v Variable) String() string {
	text := string(v.Kind)
	if v.Name != "" {
		text += fmt.Sprintf(" of %q", v.Name)
	}
	if v.Term != 0 {
		text += fmt.Sprintf(" at term %v", v.Term)
	}
	return text
}

func (v Variable) check() error {
	var named, termed bool
	switch v.Kind {
	case KindDeflator, KindPriceIndex:
	case KindPrice, KindRealPrice:
		termed = true
	case KindReturn, KindLevel, KindSurvivors:
		named = true
	case KindSurvival:
		named, termed = true, true
	default:
		return fmt.Errorf("unknown kind %q, want one of %q", v.Kind,
			[]Kind{KindDeflator, KindPrice, KindReturn, KindLevel, KindPriceIndex, KindRealPrice, KindSurvivors, KindSurvival})
	}
	switch {
	case named && v.Name == "":
		return fmt.Errorf("a %s needs a name", v.Kind)
	case !named && v.Name != "":
		return fmt.Errorf("a %s takes no name", v.Kind)
	case termed && !(v.Term > 0 && v.Term <= maxYears):
		return fmt.Errorf("a %s needs a term above 0 and up to %d years", v.Kind, maxYears)
	case !termed && v.Term != 0:
		return fmt.Errorf("a %s takes no term", v.Kind)
	}
	return nil
}

// Export hands write every figure that the request asks for, by scenario, then year,
// then variable. Scenarios are numbered from 1, batch after batch, and years from 0.
// It holds one block at a time. [Import.Add] is a fit write function.
func Export(ctx context.Context, s Source, r Request, write func(scenario, year int, v Variable, value float64) error) error {
	d, err := describe(s)
	if err != nil {
		return err
	}
	r.Indices = slices.DeleteFunc(slices.Clone(r.Indices), func(name string) bool {
		return slices.Contains(r.Unused, name) && !slices.Contains(d.Indices, name)
	})
	scenario := 0
	return each(ctx, s, r, func(_ int, b *Block) (err error) {
		for j := range b.Count {
			scenario++
			for t := range b.Dates {
				b.Dates[t].visit(r, func(v Variable, x *Lanes) {
					if err == nil {
						err = write(scenario, t, v, x[j])
					}
				})
			}
		}
		return err
	})
}

// visit names each figure of a date.
func (d *Date) visit(r Request, f func(Variable, *Lanes)) {
	terms := func(kind Kind, name string, prices []Lanes) {
		for m := 1; m < len(prices); m++ {
			f(Variable{kind, name, float64(m)}, &prices[m])
		}
	}
	f(Variable{Kind: KindDeflator}, &d.Deflator)
	terms(KindPrice, "", d.Prices)
	for i, name := range r.Indices {
		f(Variable{Kind: KindReturn, Name: name}, &d.Returns[i])
	}
	f(Variable{Kind: KindPriceIndex}, &d.PriceIndex)
	terms(KindRealPrice, "", d.RealPrices)
	for i, rating := range r.Ratings {
		f(Variable{Kind: KindSurvivors, Name: string(rating)}, &d.Credit[i].Survivors)
		terms(KindSurvival, string(rating), d.Credit[i].Survival)
	}
}
