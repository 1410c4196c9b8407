package curve

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// Convergence says how a Smith-Wilson curve reaches its ultimate forward rate.
type Convergence struct {
	// UFR is the ultimate forward rate (taux à terme ultime). It has no default.
	UFR float64
	// Alpha is the speed of convergence. 0 asks for EIOPA's search: the smallest multiple
	// of 0.000001, from 0.05, that brings the instantaneous forward rate at Point
	// within Tolerance of ln(1 + UFR).
	Alpha float64
	// Point is the convergence point, in years from today. 0 means 40 years after
	// the last payment, and at least 60.
	Point float64
	// Tolerance is a decimal. 0 means EIOPA's 0.0001.
	Tolerance float64

	_ [0]func()
}

const maxAlpha = 2

func (v Convergence) check() error {
	if v.UFR == 0 {
		return settingError("UFR", "missing: the ultimate forward rate changes from year to year and has no default")
	}
	return v.checkRanges()
}

func (v Convergence) checkRanges() error {
	return checkBounds(
		bound{"UFR", v.UFR, -0.02, 0.15, inDecimals},
		bound{"Alpha", v.Alpha, 0, maxAlpha, inDecimals},
		bound{"Convergence", v.Point, 0, 2 * maxMaturity, "in years"},
		bound{"Tolerance", v.Tolerance, 0, 0.005, "as a decimal (0.0001 for 1 bp)"})
}

// A Bond is any instrument with known payments.
type Bond struct {
	Dates []float64 // of the payments, in years
	Flows []float64 // coupons and principal paid at those dates
	Price float64   // accrued interest included, in the unit of the flows

	_ struct{}
}

// FitBonds returns the Smith-Wilson curve that gives every bond its price.
// For swaps and zero rates a [Recipe] is shorter.
func FitBonds(bonds []Bond, v Convergence) (*SmithWilsonCurve, error) {
	if err := cmp.Or(v.check(), checkBonds(bonds)); err != nil {
		return nil, err
	}
	f := newWilsonFit(bonds, math.Log1p(v.UFR))
	last := f.sum.dates[len(f.sum.dates)-1]
	if v.Point != 0 && v.Point <= last {
		return nil, settingError("Convergence", "got %g, expected a point beyond the last liquid point of %g years, counted from today", v.Point, last)
	}
	if v.Alpha == 0 {
		var err error
		if v.Alpha, err = f.searchAlpha(cmp.Or(v.Point, max(last+40, 60)), cmp.Or(v.Tolerance, 1e-4)); err != nil {
			return nil, err
		}
	}
	if !f.solve(v.Alpha) || !reprices(f.SmithWilsonCurve, bonds) {
		return nil, errSingular(v.Alpha)
	}
	if err := f.checkPositive(); err != nil {
		return nil, err
	}
	return f.SmithWilsonCurve, nil
}

func errSingular(alpha float64) error {
	return unfit("no Smith-Wilson curve with an alpha of %g prices all the instruments: some are duplicates or nearly so, or alpha is too small", alpha)
}

func checkBonds(bonds []Bond) error {
	if len(bonds) == 0 {
		return errors.New("no bond to fit, expected at least one")
	}
	for i, b := range bonds {
		if len(b.Dates) != len(b.Flows) || len(b.Dates) == 0 {
			return fmt.Errorf("bond %d: %d dates and %d flows, expected as many of each and at least one", i+1, len(b.Dates), len(b.Flows))
		}
		if !(b.Price > 0) || math.IsInf(b.Price, 0) {
			return fmt.Errorf("bond %d: Price: got %g, expected a finite number above 0", i+1, b.Price)
		}
		for j, t := range b.Dates {
			if !(t > 0 && t <= maxMaturity) || math.IsNaN(b.Flows[j]) || math.IsInf(b.Flows[j], 0) {
				return fmt.Errorf("bond %d: payment %d: got %g at %g years, expected a finite amount at a date above 0 and at most %d",
					i+1, j+1, b.Flows[j], t, maxMaturity)
			}
		}
	}
	return nil
}

func reprices(c Curve, bonds []Bond) bool {
	for _, b := range bonds {
		value := 0.0
		for j, t := range b.Dates {
			value += b.Flows[j] * c.Discount(t)
		}
		if !(math.Abs(value-b.Price) <= 1e-8*max(b.Price, floats.Max(b.Flows))) {
			return false
		}
	}
	return true
}

// parBonds returns swaps as bonds at par, or zero rates as zero-coupon bonds if coupons is 0.
func parBonds(quotes []quote, coupons int) []Bond {
	bonds := make([]Bond, len(quotes))
	for i, q := range quotes {
		if coupons == 0 {
			bonds[i] = Bond{Dates: []float64{q.Maturity}, Flows: []float64{1}, Price: math.Pow(1+q.Rate, -q.Maturity)}
			continue
		}
		n, _ := periods(q.Maturity, coupons)
		b := Bond{Dates: make([]float64, n), Flows: make([]float64, n), Price: 1}
		for k := range n {
			b.Dates[k], b.Flows[k] = float64(k+1)/float64(coupons), q.Rate/float64(coupons)
		}
		b.Flows[n-1]++
		bonds[i] = b
	}
	return bonds
}

// A wilsonFit solves (Q'HQ) b = p - q for one alpha after another, allocating nothing.
type wilsonFit struct {
	*SmithWilsonCurve
	flows  [][]float64 // the columns of Q: each bond's flows by date, discounted at the UFR
	excess []float64   // p - q: each price less its value at the UFR

	gram  blas64.Symmetric // Q'HQ
	b, hq []float64
}

func newWilsonFit(bonds []Bond, omega float64) *wilsonFit {
	var dates []float64
	for _, b := range bonds {
		dates = append(dates, b.Dates...)
	}
	slices.Sort(dates)
	dates = slices.Compact(dates)
	n := len(bonds)
	f := &wilsonFit{
		SmithWilsonCurve: &SmithWilsonCurve{omega, make([]float64, len(dates)), newWilsonSum(dates)},
		gram:             blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: make([]float64, n*n)},
		b:                make([]float64, n),
		hq:               make([]float64, len(dates)),
	}
	for _, b := range bonds {
		flows := make([]float64, len(dates))
		for k, t := range b.Dates {
			j, _ := slices.BinarySearch(dates, t)
			flows[j] += b.Flows[k] * math.Exp(-omega*t)
		}
		f.flows, f.excess = append(f.flows, flows), append(f.excess, b.Price-floats.Sum(flows))
	}
	return f
}

// solve fits the curve for one alpha and reports whether the system is regular.
func (f *wilsonFit) solve(alpha float64) bool {
	f.sum.setAlpha(alpha)
	n := len(f.flows)
	for i, flows := range f.flows {
		f.sum.setWeights(flows)
		for j := range f.hq {
			f.hq[j] = f.sum.atDate(j)
		}
		for k := i; k < n; k++ {
			f.gram.Data[i*n+k] = floats.Dot(f.hq, f.flows[k])
		}
	}
	factor, ok := lapack64.Potrf(f.gram)
	if !ok {
		return false
	}
	copy(f.b, f.excess)
	b := blas64.Vector{N: n, Inc: 1, Data: f.b}
	blas64.Trsv(blas.Trans, factor, b)
	blas64.Trsv(blas.NoTrans, factor, b)
	clear(f.qb)
	for i, flows := range f.flows {
		floats.AddScaled(f.qb, f.b[i], flows)
	}
	f.sum.setWeights(f.qb)
	return true
}

// searchAlpha scans one decimal at a time, as EIOPA does. The gap is not always
// monotonic in alpha, so a bisection could stop on another value.
func (f *wilsonFit) searchAlpha(point, tolerance float64) (float64, error) {
	const unit, least = 1e6, 50_000
	converges := func(n int) bool {
		return f.solve(float64(n)/unit) && math.Abs(f.Intensity(point)-f.omega) <= tolerance
	}
	if !f.solve(least / unit) {
		return 0, errSingular(least / unit)
	}
	if math.Abs(f.Intensity(point)-f.omega) <= tolerance {
		return least / unit, nil
	}
	n := least
	for step := 100_000; step >= 1; step /= 10 {
		for n < maxAlpha*unit && !converges(n+step) {
			n += step
		}
	}
	if n >= maxAlpha*unit {
		return 0, settingError("Convergence", "no alpha up to %d brings the forward rate at %g years within %g of the UFR: expected a later point or a wider tolerance",
			maxAlpha, point, tolerance)
	}
	return float64(n+1) / unit, nil
}

// wilsonModel is today's regulatory curve.
type wilsonModel struct {
	*SmithWilsonCurve
	llp      float64
	settings Convergence
}

func newWilsonModel(liquid []quote, coupons int, v Convergence) (model, error) {
	c, err := FitBonds(parBonds(liquid, coupons), v)
	if err != nil {
		return nil, err
	}
	return wilsonModel{c, liquid[len(liquid)-1].Maturity, v}, nil
}

// withVA adds the VA to the zero rates up to the last liquid point and fits them anew.
func (m wilsonModel) withVA(va float64) (model, error) {
	return m.shocked(func(_, rate float64) float64 { return rate + va }, 0)
}

func (m wilsonModel) shocked(move rateMove, ufrShift float64) (model, error) {
	m.settings.UFR += ufrShift
	return newWilsonModel(resample(m, move, m.llp), 0, m.settings)
}

func (m wilsonModel) parameters() (alpha, llfr float64) { return m.Alpha(), 0 }
