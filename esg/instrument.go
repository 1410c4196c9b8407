package esg

import (
	"cmp"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/closedform"
	"github.com/solvency/solvency/internal/solve"
)

// A Swaption is a European option, on a notional of 1, to enter at Expiry a swap that
// pays the fixed rate Strike each year for Tenor years. One curve discounts and projects.
type Swaption struct {
	Expiry, Tenor int
	Strike        float64
	Receiver      bool // receives the fixed rate instead
}

// A BondOption is a European call or put on a zero-coupon bond of face value 1.
type BondOption struct {
	Expiry, Maturity float64 // both in years from today
	Strike           float64 // a price
	Put              bool

	_ struct{}
}

// A Cap pays Period·max(rate - Strike, 0) one period after each fixing of the simple
// rate, at Start, Start + Period, ..., End - Period.
type Cap struct {
	Start, End, Period float64
	Strike             float64
	Floor              bool // pays on Strike - rate instead

	_ struct{}
}

// side is +1 for a call or payer, and -1 for a put or receiver.
func side(put bool) float64 {
	if put {
		return -1
	}
	return 1
}

// A swap is a swaption with what the curve says of it.
type swap struct {
	Swaption
	p             []float64 // discount factors up to its last payment
	rate, annuity float64
}

func (s Swaption) on(c curve.Curve) (swap, error) {
	err := within("Swaption",
		limit{"Expiry", float64(s.Expiry), 0, maxYears},
		limit{"Tenor", float64(s.Tenor), 1, maxYears},
		limit{"Strike", s.Strike, -0.99, 1})
	if err != nil {
		return swap{}, err
	}
	w := swap{Swaption: s}
	if w.p, err = discounts(c, s.Expiry+s.Tenor); err != nil {
		return swap{}, err
	}
	for _, p := range w.p[s.Expiry+1:] {
		w.annuity += p
	}
	w.rate = (w.p[s.Expiry] - w.p[s.Expiry+s.Tenor]) / w.annuity
	return w, nil
}

// Forward returns the forward swap rate, which is the strike at the money, and the
// value today of 1 paid on each date of the swap.
func (s Swaption) Forward(c curve.Curve) (rate, annuity float64, err error) {
	w, err := s.on(c)
	return w.rate, w.annuity, err
}

// discounts checks the option and returns the discount factors at its two dates.
func (o BondOption) discounts(c curve.Curve) (expiry, maturity float64, err error) {
	if err := within("BondOption",
		limit{"Expiry", o.Expiry, 0, maxYears},
		limit{"Maturity", o.Maturity, o.Expiry, maxYears},
		limit{"Strike", o.Strike, 0, 1000}); err != nil {
		return 0, 0, err
	}
	expiry, err = discount(c, o.Expiry)
	maturity, later := discount(c, o.Maturity)
	return expiry, maturity, cmp.Or(err, later)
}

// price sums the caplets, each of which is a put on a bond.
func (k Cap) price(m RateModel, c curve.Curve) (total float64, err error) {
	if err := within("Cap",
		limit{"Start", k.Start, 0, maxYears},
		limit{"End", k.End, k.Start, maxYears},
		limit{"Period", k.Period, 0.001, maxYears},
		limit{"Strike", k.Strike, -0.99 / max(k.Period, 1), 1}); err != nil {
		return 0, err
	}
	count := math.Round((k.End - k.Start) / k.Period)
	if count < 1 || math.Abs(k.Start+count*k.Period-k.End) > 1e-6 {
		return 0, errorf("Cap: from %v to %v is not a whole number of periods of %v", k.Start, k.End, k.Period)
	}
	face := 1 + k.Strike*k.Period
	for i := range int(count) {
		fixing := k.Start + float64(i)*k.Period
		price, err := m.BondOption(c, BondOption{Expiry: fixing, Maturity: fixing + k.Period, Strike: 1 / face, Put: !k.Floor})
		if err != nil {
			return 0, err
		}
		total += face * price
	}
	return total, nil
}

// A Convention says what a volatility means. The zero value is normal (Bachelier),
// as euro swaptions are quoted: 0.0068 is 68 basis points a year.
type Convention struct {
	Lognormal bool    // the rate plus Shift is lognormal (Black)
	Shift     float64 // only with Lognormal

	_ struct{}
}

// An option is a call or put on a forward, quoted in some convention.
type option struct {
	Convention
	side, forward, strike, expiry float64
	numeraire                     float64 // annuity or discount factor
}

func (w swap) option(v Convention) option {
	return option{v, side(w.Receiver), w.rate, w.Strike, float64(w.Expiry), w.annuity}
}

func (o option) check() error {
	switch {
	case !o.Lognormal && o.Shift != 0:
		return errorf("a normal volatility has the shift %v: set Lognormal, or drop the shift", o.Shift)
	case o.Lognormal && !(min(o.forward, o.strike)+o.Shift > 0):
		return errorf("a lognormal volatility needs a shift above %.4g for the forward %.4g and the strike %.4g, but the shift is %v", -min(o.forward, o.strike), o.forward, o.strike, o.Shift)
	}
	return within("volatility", limit{"Shift", o.Shift, -1, 1})
}

// checkRateVolatility catches a volatility given in the wrong convention or unit.
func (o option) checkRateVolatility(v float64) error {
	switch {
	case !(v >= 0):
		return errorf("a volatility is %v, want 0 or more", v)
	case !o.Lognormal && v > 0.05:
		return errorf("a normal volatility of %v is %.0f basis points a year: it is probably a lognormal quote, or in percent or basis points (68 bp is 0.0068)", v, v*1e4)
	case o.Lognormal && v > 5:
		return errorf("a lognormal volatility of %v is probably in percent (30%% is 0.3)", v)
	case o.Lognormal && v > 0 && v < 0.02 && v*(o.forward+o.Shift) < 0.001:
		return errorf("a lognormal volatility of %v moves rates by under 10 basis points a year: it is probably a normal quote", v)
	}
	return o.check()
}

func (o option) price(volatility float64) float64 {
	deviation := volatility * math.Sqrt(o.expiry)
	if o.Lognormal {
		return o.numeraire * closedform.Black(o.side, o.forward+o.Shift, o.strike+o.Shift, deviation)
	}
	return o.numeraire * closedform.Bachelier(o.side, o.forward, o.strike, deviation)
}

// implied returns the volatility that gives a price. If there is none it returns
// false, and the nearer end of the range searched.
func (o option) implied(price float64) (float64, bool) {
	const highest = 10
	if floor := o.price(0); price <= floor {
		return 0, price >= floor-1e-14
	}
	v, err := solve.Root(func(v float64) float64 { return o.price(v) - price }, 0, highest, 1e-14)
	if err != nil {
		return highest, false
	}
	return v, true
}

// Price returns the price that a quoted volatility stands for.
func (s Swaption) Price(c curve.Curve, volatility float64, v Convention) (float64, error) {
	w, err := s.on(c)
	if err != nil {
		return 0, err
	}
	if err := w.option(v).checkRateVolatility(volatility); err != nil {
		return 0, err
	}
	return w.option(v).price(volatility), nil
}

// ImpliedVolatility is the inverse of [Swaption.Price].
func (s Swaption) ImpliedVolatility(c curve.Curve, price float64, v Convention) (float64, error) {
	w, err := s.on(c)
	if err != nil {
		return 0, err
	}
	o := w.option(v)
	if err := o.check(); err != nil {
		return 0, err
	}
	volatility, ok := o.implied(price)
	if !ok {
		return 0, errorf("no volatility gives the %d x %d swaption a price of %v: with none it is worth %.6g", s.Expiry, s.Tenor, price, o.price(0))
	}
	return volatility, nil
}
