package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
)

// sheet returns the balance sheet of the first fund. Its lines are the bonds, then the index lines.
func (c Canton) sheet(r *run) (ringfence.Sheet, error) {
	f, described := &r.book.ALM.Funds[0], r.Model.Insurer().Funds[0]
	s := ringfence.Sheet{Cash: f.Cash, PolicyReserves: policyReserves(f, described), PPB: described.ProfitReserve,
		CapitalisationReserve: f.CapitalisationReserve, PRE: f.PRE, OtherProvisions: f.OtherProvisions}
	durations, err := r.bondDurations()
	if err != nil {
		return s, err
	}
	for row := range f.AssetRows() {
		line := ringfence.Line{ID: row.ID, Class: row.Class, Market: row.Market, Book: row.Book}
		switch {
		case row.Class == risk.Derivative:
			s.Hedges.Market += row.Market
			s.Hedges.Book += row.Book
			continue
		case row.Table == "bonds":
			line.Duration, line.Rating = durations[row.Row], row.Security.Rating
		case row.Class == risk.Debt:
			line.Class = ringfence.BondFund
		}
		if c.Constrain != nil {
			line.Pin, line.Divisible = c.Constrain(line)
		}
		if row.Security.Purpose == risk.Deducted { // it is the shareholders' own
			line.Pin = cmp.Or(line.Pin, ringfence.InGeneral)
		}
		s.Lines = append(s.Lines, line)
	}
	for _, l := range r.book.OtherLiabilities {
		if l.Fund == 0 {
			s.OtherLiabilities.Market += l.Value
			s.OtherLiabilities.Book += l.bookValue()
		}
	}
	s.Capital = s.BookValue() - s.Reserves()
	return s, nil
}

// isPlain reports whether a bond's flows are a fixed coupon at each whole year, and its nominal at the last.
func isPlain(b alm.Bond) bool {
	return b.Term == 0 && b.Frequency <= 1 && cmp.Or(b.Redemption, alm.Bullet) == alm.Bullet && !b.Floating && b.Call == 0
}

// bondDurations returns the Macaulay duration of each bond of the first fund. That of a plain bond comes from its
// flows. Any other is repriced by the projection, so that a floater is short and a callable runs to its likely end:
//
//	duration = -ln(V'/V)/h, with V' its value once every continuous rate has risen by h
func (r *run) bondDurations() ([]float64, error) {
	const h = 1e-6
	bonds := r.book.ALM.Funds[0].Bonds
	var repriced []alm.Bond
	if slices.ContainsFunc(bonds, func(b alm.Bond) bool { return !isPlain(b) }) {
		raised := func(rates []float64) []float64 {
			higher := make([]float64, len(rates))
			for i, z := range rates {
				higher[i] = z + (1+z)*math.Expm1(h)
			}
			return higher
		}
		shock := risk.Shock{MarketCurves: []risk.FundCurve{{Rates: raised(curve.Spots(r.Curve, r.book.ALM.CurveLength()))}}}
		for _, c := range r.book.ALM.ForeignCurves {
			shock.ForeignCurves = append(shock.ForeignCurves, risk.CurrencyCurve{Currency: c.Currency, Rates: raised(c.Rates)})
		}
		book, err := r.Model.Revalue(shock)
		if err != nil {
			return nil, err
		}
		repriced = book.Funds[0].Bonds
	}
	durations := make([]float64, len(bonds))
	for i, b := range bonds {
		if !isPlain(b) {
			durations[i] = max(0, -math.Log((repriced[i].Market+repriced[i].Accrued)/(b.Market+b.Accrued))/h)
			continue
		}
		flows := slices.Repeat([]float64{b.Coupon}, b.Maturity)
		flows[b.Maturity-1]++
		var err error
		if durations[i], err = ringfence.Duration(r.Curve, flows); err != nil {
			return nil, fmt.Errorf("bond %q: %w", b.ID, err)
		}
	}
	return durations, nil
}
