package curve

import (
	"cmp"
	"math"
)

// alternativeModel is the curve of the 2027 review. Up to the first smoothing
// point it is the bootstrapped one. h years after it, in continuous rates,
//
//	f(FSP, FSP+h) = w + (LLFR - w) (1 - exp(-alpha h)) / (alpha h),  w = ln(1 + UFR)
type alternativeModel struct {
	market          Curve   // through all the quotes, the long ones included
	quotes          []quote // for their maturities and weights
	fsp             int     // position of the first smoothing point in quotes
	ufr, alpha      float64
	llfr            float64
	llfrGiven       bool
	roundedBeforeVA bool
}

// newAlternativeModel takes quotes net of the credit risk adjustment.
func newAlternativeModel(quotes []quote, fsp int, r Recipe) (model, error) {
	if err := checkWeights(quotes, fsp, r); err != nil {
		return nil, err
	}
	market, err := bootstrap(quotes, r.coupons())
	if err != nil {
		return nil, err
	}
	m := alternativeModel{
		market: market, quotes: quotes, fsp: fsp, ufr: r.UFR, alpha: cmp.Or(r.Alpha, adoptedAlpha),
		llfr: r.LLFR, llfrGiven: r.LLFR != 0, roundedBeforeVA: r.Kind != Finished,
	}
	if !m.llfrGiven {
		m.llfr = m.lastLiquidForward()
	}
	return m, nil
}

func checkWeights(quotes []quote, fsp int, r Recipe) error {
	total, point := 0.0, quotes[fsp].Maturity
	for i, q := range quotes {
		if i < fsp && q.Weight > 0 {
			return q.fault("Weight", "got %g at %g years, expected none before the first smoothing point of %g years", q.Weight, q.Maturity, point)
		}
		total += q.Weight
	}
	switch {
	case r.LLFR != 0 && r.Shift != 0:
		return settingError("LLFR", "a given last liquid forward rate cannot follow a shift of the quotes: expected the long quotes and their weights instead")
	case r.LLFR != 0 && r.VA != 0 && total == 0:
		return quotes[fsp].fault("Weight", "missing at %g years: the VA enters the last liquid forward rate in proportion to this LLFR weight", point)
	case r.LLFR != 0:
		return nil
	case total == 0 && fsp == len(quotes)-1:
		return settingError("Quotes", "the alternative extrapolation needs the long quotes beyond the first smoothing point of %g years, with their LLFR weights "+
			"(25, 30, 40 and 50 years for the euro); if no longer maturity is liquid, give the %g-year quote a weight of 1", point, point)
	case total == 0:
		return settingError("Quotes", "the alternative extrapolation needs an LLFR weight for the long quotes, from the first smoothing point of %g years on, and none has one", point)
	case math.Abs(total-1) > 1e-6:
		return settingError("Quotes", "the LLFR weights add up to %.6g, expected 1: a long quote or its weight is missing or wrong", total)
	}
	return nil
}

// lastLiquidForward is the weighted mean of the forward rate that ends at the
// first smoothing point and of those that start from it.
func (m alternativeModel) lastLiquidForward() float64 {
	fsp, before := m.quotes[m.fsp], 0.0
	if m.fsp > 0 {
		before = m.quotes[m.fsp-1].Maturity
	}
	llfr := fsp.Weight * continuousForward(m.market, before, fsp.Maturity)
	for _, q := range m.quotes[m.fsp+1:] {
		llfr += q.Weight * continuousForward(m.market, fsp.Maturity, q.Maturity)
	}
	return llfr
}

func (m alternativeModel) Discount(t float64) float64 {
	fsp := m.quotes[m.fsp].Maturity
	if t <= fsp {
		return m.market.Discount(t)
	}
	h, w := t-fsp, math.Log1p(m.ufr)
	return m.market.Discount(fsp) * math.Exp(-w*h+(m.llfr-w)*math.Expm1(-m.alpha*h)/m.alpha)
}

// withVA compounds the VA with the rates up to the first smoothing point. Of the
// LLFR's terms, only the one that ends there moves. EIOPA starts from the rounded
// rates for the basic curve, and from unrounded ones for the shocked curves.
func (m alternativeModel) withVA(va float64) (model, error) {
	maturities, _ := columns(m.quotes[:m.fsp+1])
	m.market = zeroTable(resample(m.market, func(_, rate float64) float64 {
		if m.roundedBeforeVA {
			rate = roundRate(rate)
		}
		return (1+rate)*(1+va) - 1
	}, maturities...))
	m.llfr += m.quotes[m.fsp].Weight * math.Log1p(va)
	return m, nil
}

func (m alternativeModel) shocked(move rateMove, ufrShift float64) (model, error) {
	if m.llfrGiven {
		return nil, settingError("LLFR", "a given last liquid forward rate does not determine the shocked ones: these shocks need the long quotes and their weights instead")
	}
	maturities, _ := columns(m.quotes)
	m.market = zeroTable(resample(m.market, move, maturities...))
	m.llfr, m.ufr, m.roundedBeforeVA = m.lastLiquidForward(), m.ufr+ufrShift, false
	return m, nil
}

func (m alternativeModel) parameters() (alpha, llfr float64) { return m.alpha, m.llfr }
