package esg

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/solvency/solvency/curve"
)

// A Path is a [Source] of one scenario written as formulas: a stress, a business plan,
// or a case to check by hand. Like imported scenarios it is moved onto the request's
// curve, from the curve that it has at year 0.
type Path struct {
	// Price returns the price at year t of a zero-coupon bond with m years left.
	Price func(t, m int) float64

	// Returns gives each index's total-return factor for the year ending at t.
	Returns map[string]func(t int) float64

	Deflator   func(t int) float64    // nil means D(t+1) = D(t)·Price(t, 1)
	PriceIndex func(t int) float64    // nil means no inflation
	RealPrice  func(t, m int) float64 // nil means Price(t, m)·PriceIndex(t+m)/PriceIndex(t)

	RealWorld bool

	_ struct{}
}

// Describe describes the one scenario.
func (p Path) Describe() (Description, error) {
	if p.Price == nil {
		return Description{}, errors.New("esg: the path has no Price")
	}
	d := Description{Batches: []int{1}, RealWorld: p.RealWorld}
	for _, name := range slices.Sorted(maps.Keys(p.Returns)) {
		if p.Returns[name] != nil {
			d.Indices = append(d.Indices, name)
		}
	}
	d.ForwardIndex = func(t int) float64 {
		if t == 0 {
			return 1
		}
		return p.realPrice(0, t) / p.Price(0, t)
	}
	return d, nil
}

func (p Path) priceIndex(t int) float64 {
	if p.PriceIndex == nil {
		return 1
	}
	return p.PriceIndex(t)
}

func (p Path) realPrice(t, m int) float64 {
	if p.RealPrice == nil {
		return p.Price(t, m) * p.priceIndex(t+m) / p.priceIndex(t)
	}
	return p.RealPrice(t, m)
}

// Open evaluates the formulas that the request needs.
func (p Path) Open(r Request) (Reader, error) {
	d, err := p.Describe()
	_, invalid := r.discounts()
	if err := cmp.Or(err, invalid); err != nil {
		return nil, err
	}
	im := Import{formulas: true, Curve: curve.Func(func(t float64) float64 {
		if t == 0 {
			return 1
		}
		return p.Price(0, int(t))
	})}
	for t := range r.Years + 1 {
		add := func(v Variable, x float64) { err = cmp.Or(err, im.Add(1, t, v, x)) }
		add(Variable{Kind: KindPriceIndex}, p.priceIndex(t))
		for m := 1; m <= r.Maturities; m++ {
			add(Variable{Kind: KindPrice, Term: float64(m)}, p.Price(t, m))
		}
		for m := 1; m <= r.RealMaturities; m++ {
			add(Variable{Kind: KindRealPrice, Term: float64(m)}, p.realPrice(t, m))
		}
		if t > 0 && p.Deflator != nil {
			add(Variable{Kind: KindDeflator}, p.Deflator(t))
		}
		for _, name := range d.Indices {
			growth := 1.0
			if t > 0 {
				growth = p.Returns[name](t)
			}
			add(Variable{Kind: KindReturn, Name: name}, growth)
		}
	}
	if err != nil {
		return nil, err
	}
	s, err := im.Source()
	if err != nil {
		return nil, err
	}
	return s.Open(r)
}
