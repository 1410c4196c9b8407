package esg

import (
	"cmp"
	"fmt"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/closedform"
	"github.com/solvency/solvency/internal/fault"
	"gonum.org/v1/gonum/floats"
)

// LMM is the shifted LIBOR market model with deterministic volatility, the "LMM+" of
// Chen (2024). Each one-year forward rate F(k), from year k to k+1, is such that
// F(k) + Shift is lognormal. With τ years left to its fixing its volatility is
//
//	Scales[k] · ((A + B·τ)·exp(-C·τ) + D)
//
// and two forwards n years apart have the correlation exp(-Beta·n).
type LMM struct {
	// Shift must exceed the opposite of the lowest forward rate, on shocked curves too,
	// and stay below 1. A small one calls for high volatilities, and paths explode.
	Shift float64

	A, B, C, D float64
	Beta       float64

	// Scales multiply the volatility of forwards 0, 1, ...; the last holds for later
	// ones. Empty means 1.
	Scales []float64

	// Factors, if not 0, cuts the correlation to its leading eigenvectors over the
	// nearest 40 forwards. Those further out move with the 40th.
	Factors int

	// Anchor, if not empty, holds forwards 0, 1, ... of the curve on which the model was
	// calibrated. On another curve volatilities are scaled by (Anchor + Shift)/(F + Shift),
	// so that a rate shock leaves normal volatilities as they were. The last such ratio holds
	// for later forwards. Without an anchor they rise and fall with F + Shift.
	Anchor []float64

	_ struct{}
}

const (
	factorWindow     = 40
	maxLMMVolatility = 2
)

func (m LMM) check() error {
	limits := []limit{
		{"Shift", m.Shift, 0, 0.999}, {"A", m.A, -2, 2}, {"B", m.B, -2, 2}, {"C", m.C, 0, 10}, {"D", m.D, 0, 2},
		{"A + D", m.A + m.D, 0, maxLMMVolatility}, {"Beta", m.Beta, 0, 10}, {"Factors", float64(m.Factors), 0, factorWindow},
	}
	for k, x := range m.Scales {
		limits = append(limits, limit{fmt.Sprintf("Scales[%d]", k), x, 0, 100})
	}
	for k, x := range m.Anchor {
		limits = append(limits, limit{fmt.Sprintf("Anchor[%d]", k), x, -m.Shift, 1})
	}
	return within("LMM", limits...)
}

// AnchoredOn returns the model with the forwards of a curve as its Anchor, for 150 years or as far
// as the curve goes and Shift allows. On that curve its prices and scenarios are those of no anchor.
func (m LMM) AnchoredOn(c curve.Curve) LMM {
	m.Anchor = nil
	for t := 0.0; t < 150 && c != nil; t++ {
		forward := c.Discount(t)/c.Discount(t+1) - 1
		if !(forward > -m.Shift && forward <= 1) {
			break
		}
		m.Anchor = append(m.Anchor, forward)
	}
	return m
}

func (m LMM) drivers() Correlation { return HullWhite{}.drivers() }

// approximate marks a model whose closed forms are not exact.
func (LMM) approximate() {}

// market is an LMM laid on a curve. Forwards are indexed by k, their year of fixing,
// or during year t+1 by their place in the queue, k-t-1.
type market struct {
	shift    float64
	shifted  []float64                  // F + Shift today, by k
	scales   []float64                  // by k
	shape    [][len(legendre.x)]float64 // volatility at the nodes of a year, by place
	yearly   []float64                  // its root mean square, by place
	neighbor float64                    // correlation of adjacent forwards at full rank
	loadings [][]float64                // on the factors, by place; nil at full rank
	withRate []float64                  // correlation with the driver Rate, by place
	rateNorm float64                    // standard deviation of the sum of the first rateTerm shocks
}

// on lays the model on the discount factors p.
func (m LMM) on(p []float64) (*market, error) {
	k := &market{shift: m.Shift, neighbor: math.Exp(-m.Beta)}
	anchored := 1.0
	for t := range len(p) - 1 {
		forward := p[t]/p[t+1] - 1
		if forward+m.Shift <= 0 {
			return nil, fault.In("LMM.Shift", "LMM: Shift is %v, too small for the forward rate of %.4g from year %d to %d: want well above %.4g, on shocked curves too", m.Shift, forward, t, t+1, -forward).After("esg: ")
		}
		if t < len(m.Anchor) {
			anchored = (m.Anchor[t] + m.Shift) / (forward + m.Shift)
		}
		scale := anchored
		if len(m.Scales) > 0 {
			scale *= held(m.Scales, t)
		}
		k.shifted, k.scales = append(k.shifted, forward+m.Shift), append(k.scales, scale)
	}
	places := max(len(p), rateTerm)
	k.shape, k.yearly, k.withRate = make([][len(legendre.x)]float64, places), make([]float64, places), make([]float64, places)
	for place := range k.shape {
		for n, x := range legendre.x {
			left := float64(place) + x
			v := math.Abs((m.A+m.B*left)*math.Exp(-m.C*left) + m.D) // the paths know no sign
			k.shape[place][n] = v
			k.yearly[place] += legendre.w[n] * v * v
		}
		k.yearly[place] = math.Sqrt(k.yearly[place])
	}
	if m.Factors > 0 {
		k.loadings = leadingFactors(k.neighbor, m.Factors)
	}
	for place := range k.withRate {
		for other := range rateTerm {
			k.withRate[place] += k.correlation(place, other)
		}
	}
	k.rateNorm = math.Sqrt(floats.Sum(k.withRate[:rateTerm]))
	floats.Scale(1/k.rateNorm, k.withRate)
	return k, nil
}

// leadingFactors returns rows of length 1 whose products approach neighbor^|i-j|.
func leadingFactors(neighbor float64, factors int) [][]float64 {
	full := square(factorWindow)
	for i := range full {
		for j := range full {
			full[i][j] = math.Pow(neighbor, math.Abs(float64(i-j)))
		}
	}
	values, vectors := eigen(full)
	rows := make([][]float64, factorWindow)
	for i := range rows {
		for f := factorWindow - 1; f >= factorWindow-factors; f-- {
			sign := math.Copysign(1, vectors.At(0, f)) // an eigenvector's is arbitrary
			rows[i] = append(rows[i], sign*vectors.At(i, f)*math.Sqrt(max(values[f], 0)))
		}
		floats.Scale(1/floats.Norm(rows[i], 2), rows[i])
	}
	return rows
}

func (k *market) loading(place int) []float64 { return k.loadings[min(place, factorWindow-1)] }

func (k *market) correlation(a, b int) float64 {
	if k.loadings == nil {
		return math.Pow(k.neighbor, math.Abs(float64(a-b)))
	}
	return floats.Dot(k.loading(a), k.loading(b))
}

// variance returns that of Σ weights[i]·ln(F(first+i) + Shift) at a date, with frozen
// weights. A forward stops moving once it has fixed.
func (k *market) variance(first int, weights []float64, date int) (total float64) {
	for t := range date {
		for n, w := range legendre.w {
			var running float64
			var factors [factorWindow]float64
			for i := max(0, t+1-first); i < len(weights); i++ {
				place := first + i - t - 1
				x := weights[i] * k.scales[first+i] * k.shape[place][n]
				if k.loadings != nil {
					floats.AddScaled(factors[:len(k.loadings[0])], x, k.loading(place))
					continue
				}
				running *= k.neighbor
				total += w * x * (x + 2*running)
				running += x
			}
			if k.loadings != nil {
				total += w * floats.Dot(factors[:], factors[:])
			}
		}
	}
	return max(total, 0)
}

// bondWeights returns today's sensitivity of -ln P to each ln(F + Shift), for k in [from, to).
func (k *market) bondWeights(from, to int) (weights []float64) {
	for _, x := range k.shifted[from:to] {
		weights = append(weights, x/(1+x-k.shift))
	}
	return weights
}

// swaption takes the swap rate S plus the shift as lognormal, with today's sensitivity to each
// forward. That is the whole derivative (Hull and White, 2000), since the annuity moves too:
//
//	dS/dF(k) = (P(end) + S·Σ P(j), for j from k+1 to end) / (annuity·(1 + F(k)))
func (k *market) swaption(w swap) float64 {
	weights := k.bondWeights(w.Expiry, w.Expiry+w.Tenor)
	laterFlows := w.p[w.Expiry+w.Tenor]
	for i := w.Tenor - 1; i >= 0; i-- {
		laterFlows += w.rate * w.p[w.Expiry+i+1]
		weights[i] *= laterFlows / (w.annuity * (w.rate + k.shift))
	}
	deviation := math.Sqrt(k.variance(w.Expiry, weights, w.Expiry))
	return w.annuity * closedform.Black(side(w.Receiver), w.rate+k.shift, w.Strike+k.shift, deviation)
}

func (m LMM) exposure(p []float64, years int) (exposure, error) {
	k, err := m.on(p[:years+1])
	if err != nil {
		return exposure{}, err
	}
	weights, covariance := k.bondWeights(0, years), make([]float64, years)
	for t := range covariance {
		for i := t + 1; i < years; i++ {
			covariance[t] += weights[i] * k.scales[i] * k.yearly[i-t-1] * k.withRate[i-t-1]
		}
	}
	return exposure{k.variance(0, weights, years), map[string][]float64{Rate: covariance}}, nil
}

// Swaption returns the swaption's price by Rebonato's approximation, as Hull and White (2000)
// refine it. It takes the swap rate plus Shift as lognormal, which is exact for a tenor of one year.
func (m LMM) Swaption(c curve.Curve, s Swaption) (float64, error) {
	w, err := s.on(c)
	if err := cmp.Or(m.check(), err); err != nil {
		return 0, err
	}
	k, err := m.on(w.p)
	if err != nil {
		return 0, err
	}
	return k.swaption(w), nil
}

// BondOption returns the price of an option whose dates are whole years. It takes the
// inverse of the bond's price, less its lowest possible value, as lognormal, which is
// exact for a bond of one year.
func (m LMM) BondOption(c curve.Curve, o BondOption) (float64, error) {
	start, end, err := o.discounts(c)
	if err := cmp.Or(m.check(), err); err != nil {
		return 0, err
	}
	expiry, maturity := int(o.Expiry), int(o.Maturity)
	if float64(expiry) != o.Expiry || float64(maturity) != o.Maturity {
		return 0, errorf("LMM: an option runs from %v to %v, want whole years", o.Expiry, o.Maturity)
	}
	p, err := discounts(c, maturity)
	if err != nil {
		return 0, err
	}
	k, err := m.on(p)
	if err != nil {
		return 0, err
	}
	if o.Strike == 0 || expiry == maturity {
		return closedform.Black(side(o.Put), end, o.Strike*start, 0), nil
	}
	growth, floor := start/end, math.Pow(1-m.Shift, o.Maturity-o.Expiry)
	deviation := math.Sqrt(k.variance(expiry, k.bondWeights(expiry, maturity), expiry)) * growth / (growth - floor)
	return end * o.Strike * closedform.Black(-side(o.Put), growth-floor, 1/o.Strike-floor, deviation), nil
}

// Cap returns the exact price of a cap or floor on one-year rates that fix at whole years.
func (m LMM) Cap(c curve.Curve, k Cap) (float64, error) { return k.price(m, c) }
