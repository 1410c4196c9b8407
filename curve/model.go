package curve

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/solve"
)

// A model is a curve that knows its own method, and so how to take a VA or a shock.
type model interface {
	Curve
	withVA(va float64) (model, error)
	// shocked moves the liquid rates and extrapolates them again, to a shifted UFR.
	shocked(move rateMove, ufrShift float64) (model, error)
	parameters() (alpha, llfr float64)
}

// model returns the basic curve, given the recipe's quotes in order.
func (r Recipe) model(quotes []quote) (model, error) {
	if r.Kind != Finished || r.Method == Market {
		return r.fit(quotes)
	}
	table := zeroTable(quotes)
	if r.UFR == 0 {
		m := bareModel{Curve: table, llp: r.LLP, compound: r.Method == Alternative, finished: true}
		if r.Shift != 0 {
			m.Curve = Shifted(table, r.Shift)
		}
		return m, nil
	}
	unshifted := r
	unshifted.Shift = 0
	origin, err := unshifted.fit(quotes)
	if err != nil {
		return nil, err
	}
	m := finishedModel{table: table, origin: origin, model: origin, changed: r.Shift != 0}
	if m.changed {
		m.model, err = r.fit(quotes)
	}
	return m, err
}

// fit applies the recipe's method to the quotes, net of the credit risk adjustment.
func (r Recipe) fit(quotes []quote) (model, error) {
	quotes = slices.Clone(quotes)
	for i := range quotes {
		quotes[i].Rate += r.Shift - r.CRA
	}
	if r.Method == Market {
		c, err := marketCurve(quotes, r.coupons())
		return bareModel{Curve: c, llp: r.LLP}, err
	}
	if err := r.convergence().check(); err != nil {
		return nil, err
	}
	llp, err := r.lastLiquid(quotes)
	if err != nil {
		return nil, err
	}
	if r.Method == Alternative {
		return newAlternativeModel(quotes, llp, r)
	}
	return newWilsonModel(quotes[:llp+1], r.coupons(), r.convergence())
}

// lastLiquid returns the position of the quote at the LLP.
func (r Recipe) lastLiquid(quotes []quote) (int, error) {
	if r.LLP == 0 && r.Method == Alternative {
		return 0, settingError("LLP", "missing: the alternative extrapolation needs its first smoothing point (20 years for the euro)")
	}
	if r.LLP == 0 {
		return len(quotes) - 1, nil
	}
	i := slices.IndexFunc(quotes, func(q quote) bool { return math.Abs(q.Maturity-r.LLP) < instant })
	if i < 0 {
		return 0, settingError("LLP", "no quote at %g years, expected one of the maturities quoted, which end at %g", r.LLP, quotes[len(quotes)-1].Maturity)
	}
	return i, nil
}

// marketCurve interpolates zero rates linearly, or bootstraps swaps, and holds the last zero rate.
func marketCurve(quotes []quote, coupons int) (Curve, error) {
	if coupons == 0 {
		maturities, rates := columns(quotes)
		return spotFunc(func(t float64) float64 { return solve.Interpolate(maturities, rates, t) }), nil
	}
	table, err := bootstrap(quotes, coupons)
	if err != nil {
		return nil, err
	}
	return spotFunc(func(t float64) float64 { return Spot(table, min(t, table.Last())) }), nil
}

// bareModel is a curve with no UFR: the market curve, or a finished one given alone.
type bareModel struct {
	Curve
	llp      float64 // 0 if all of it is liquid
	compound bool    // the VA compounds with the rates, as from 2027
	finished bool
}

// withVA adds the VA up to the last liquid point and keeps the forward rates after it.
func (m bareModel) withVA(va float64) (model, error) {
	basic, llp, compound := m.Curve, m.llp, m.compound
	liquid := moved(basic, func(_, rate float64) float64 {
		if compound {
			return (1+rate)*(1+va) - 1
		}
		return rate + va
	})
	m.Curve = liquid
	if llp > 0 {
		m.Curve = Func(func(t float64) float64 { return splice(liquid, basic, llp, t) })
	}
	return m, nil
}

func (m bareModel) shocked(move rateMove, _ float64) (model, error) {
	if m.finished {
		return nil, settingError("UFR", "missing: these shocks extrapolate the curve again, so a finished curve is not enough; "+
			"they need the UFR, the last liquid point and, from 2027, the long quotes with their LLFR weights")
	}
	m.Curve = moved(m.Curve, move)
	return m, nil
}

func (bareModel) parameters() (alpha, llfr float64) { return 0, 0 }

// splice discounts on near up to the joint, and with the forward rates of far after it.
func splice(near, far Curve, joint, t float64) float64 {
	if t <= joint {
		return near.Discount(t)
	}
	return near.Discount(joint) * far.Discount(t) / far.Discount(joint)
}

// finishedModel keeps a finished curve as it is. A model fitted to its liquid part
// extends it, and measures what a VA, a shift or a shock adds to each of its rates,
// so that the error of that fit cancels out.
type finishedModel struct {
	model         // the fit, after the changes
	origin  model // the fit before them
	table   *Table
	changed bool
}

func (m finishedModel) Discount(t float64) float64 {
	if !m.changed || t == 0 {
		return splice(m.table, m.origin, m.table.Last(), t)
	}
	t0 := max(t, instant)
	rate := math.Expm1(-math.Log(splice(m.table, m.origin, m.table.Last(), t0)) / t0)
	return math.Pow(1+rate+Spot(m.model, t)-Spot(m.origin, t), -t)
}

func (m finishedModel) withVA(va float64) (model, error) { return m.after(m.model.withVA(va)) }

func (m finishedModel) shocked(move rateMove, ufrShift float64) (model, error) {
	return m.after(m.model.shocked(move, ufrShift))
}

func (m finishedModel) after(change model, err error) (model, error) {
	m.model, m.changed = change, true
	return m, err
}

// notes lists what the recipe leaves aside or approximates.
func (r Recipe) notes(quotes []quote, basic model) []string {
	var notes []string
	add := func(when bool, format string, args ...any) {
		if when {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	last := quotes[len(quotes)-1]
	finished := r.Kind == Finished && r.Method != Market
	bare := r.Method == Market || r.UFR == 0
	unused := slices.ContainsFunc(quotes, func(q quote) bool { return q.Maturity > r.LLP+instant && q.Weight == 0 })
	add(!finished && r.Method == SmithWilson && r.LLP > 0 && unused,
		"quotes beyond the last liquid point of %g years are not used", r.LLP)
	add(r.VA != 0 && r.LLP == 0 && (finished || bare),
		"no last liquid point is given, so the whole VA is added at every maturity up to %g years", last.Maturity)
	add(r.VA != 0 && r.LLP > 0 && finished && bare,
		"no UFR is given, so the curve with VA keeps the basic forward rates after %g years, an approximation", r.LLP)
	add(r.Shift != 0 && finished && bare,
		"no UFR is given, so the shift moves every maturity of the finished curve")
	add(r.Method == Alternative && !bare && r.LLFR == 0 && last.Maturity <= r.LLP+instant,
		"no quote lies beyond %g years, so the last liquid forward rate is an approximation if longer maturities are liquid, as the euro's are", r.LLP)
	add(r.Method == Alternative && !bare && finished && last.Maturity > r.LLP+instant,
		"the finished curve is kept as the basic curve, and its rates beyond %g years stand in for the long quotes, an approximation", r.LLP)
	wilson := r.Method == SmithWilson && !bare
	weighted := slices.IndexFunc(quotes, func(q quote) bool { return q.Weight > 0 })
	if wilson && !finished && r.LLP == 0 {
		const longestLiquid = 50 // sterling's
		add(last.Maturity > longestLiquid || weighted >= 0 && weighted < len(quotes)-1,
			"no last liquid point is given, so the rates are kept up to %g years and the UFR acts only beyond (the euro's point is 20 years)", last.Maturity)
	}
	// Only the krona, liquid up to 10 years, converges before 60.
	add(wilson && r.Alpha == 0 && r.Convergence > 0 && r.Convergence < 60 && cmp.Or(r.LLP, last.Maturity) > 10,
		"the convergence point is %g years from today, earlier than EIOPA's 60: the figure in its workbook counts from the last liquid point", r.Convergence)
	add(finished && bare && (r.Alpha != 0 || r.Convergence != 0), "no UFR is given, so alpha and the convergence point are not used")
	if m, ok := basic.(finishedModel); ok {
		// Rounding the published rates accounts for less than this.
		const tolerance = 2e-4
		gap := 0.0
		for _, q := range quotes {
			gap = max(gap, math.Abs(q.Rate-Spot(m.origin, q.Maturity)))
		}
		add(gap > tolerance, "the finished curve is kept as it is, although this UFR, alpha and method would move its rates beyond %g years by up to %.0f bp; "+
			"give its rates as market zero rates to extrapolate them anew", r.LLP, gap*1e4)
	}
	return notes
}
