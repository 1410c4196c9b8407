package eiopa

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/solvency/solvency/curve"
)

// A TermStructure is what EIOPA publishes for one currency or country. Rates and
// adjustments are decimals.
type TermStructure struct {
	Code, Name string    // as in the workbook, such as "FR" and "France"; the euro's code is always "EUR"
	Date       time.Time // the valuation date, at midnight UTC

	// Instrument is SWP (swaps), OIS (overnight swaps), GOV (government bonds) or PEE
	// (those of the currency it is pegged to).
	Instrument string
	Coupons    int // payments a year; 0 for zero-coupon instruments

	LLP         float64 // last liquid point, in years
	Convergence float64 // the convergence point itself, in years from today
	UFR, CRA    float64
	VA          float64 // 0 where there is none

	Alpha, AlphaVA float64
	// Rates and RatesVA are the annually compounded zero rates at 1 to 150 years,
	// without and with the VA, to five decimals.
	Rates, RatesVA []float64

	// Exact and ExactVA are the same curves unrounded, at any maturity. They are nil
	// unless the Qb workbook was read.
	Exact, ExactVA *curve.SmithWilsonCurve
}

// Recipe returns the recipe that keeps the two published curves, unrounded if the Qb
// workbook was read, and computes today's shocks on them. Set its Round field to get
// the shocked rates as EIOPA prints them. Set its Kind to [curve.Zeros] to extrapolate
// the liquid rates anew, with another UFR or alpha.
func (t TermStructure) Recipe() curve.Recipe {
	rates, ratesVA := t.Rates, slices.Clone(t.RatesVA)
	if t.Exact != nil && t.ExactVA != nil {
		rates, ratesVA = curve.Spots(t.Exact, years), curve.Spots(t.ExactVA, years)
	}
	return curve.Recipe{
		Kind: curve.Finished, Quotes: curve.AnnualQuotes(rates), MaxRate: 1,
		UFR: t.UFR, LLP: t.LLP, Convergence: t.Convergence,
		VA: t.VA, Published: curve.PublishedVA{VA: t.VA, Rates: ratesVA},
		Shocks: curve.CurrentShocks(),
	}
}

// The layout of the two RFR_spot sheets.
const (
	nameRow = 2 + iota
	identifierRow
	couponsRow
	llpRow
	convergenceRow
	ufrRow
	alphaRow
	craRow
	vaRow

	labelColumn, firstColumn = 2, 3
	years                    = 150
)

// codes returns the code that heads each column of a sheet of rates, from firstColumn.
func (s sheet) codes() []string {
	var codes []string
	for column := firstColumn; column <= maxColumns; column++ {
		codes = append(codes, s.code(column))
	}
	return codes
}

// Codes returns the codes of the curves, in the order of the workbook.
func (p *Publication) Codes() []string {
	return slices.DeleteFunc(p.rates.basic.codes(), func(code string) bool { return code == "" })
}

// column returns the column of a curve, by code or by name.
func (s sheet) column(code string) (int, error) {
	var known []string
	var found []int
	for i, have := range s.codes() {
		if have == "" {
			continue
		}
		known = append(known, have)
		if canonical(have) == canonical(code) || (code != "" && fold(s.text(nameRow, firstColumn+i)) == fold(code)) {
			found = append(found, firstColumn+i)
		}
	}
	if len(found) != 1 {
		return 0, fmt.Errorf("%s: sheet %s, row %d: %d curves for %q, expected one; the codes are %s",
			s.file, s.name, identifierRow, len(found), code, cmp.Or(strings.Join(known, ", "), "missing"))
	}
	return found[0], nil
}

// Find returns one curve. The code is EIOPA's (EUR, or a country such as FR or US), an
// ISO currency code (USD), or the name in the workbook (France). Any of these
// finds the curve in any month, though EIOPA has written UK as GB and GBP, and EUR as EU.
func (p *Publication) Find(code string) (TermStructure, error) {
	t, err := p.readStructure(p.rates.basic, code, false)
	if err != nil {
		return TermStructure{}, err
	}
	adjusted, err := p.readStructure(p.rates.withVA, t.Code, true)
	if err != nil {
		return TermStructure{}, err
	}
	t.VA, t.AlphaVA, t.RatesVA = adjusted.VA, adjusted.Alpha, adjusted.Rates
	if s := p.rates.withVA; !adjusted.Date.Equal(t.Date) {
		return TermStructure{}, fmt.Errorf("%s: sheet %s, row %d: %s is dated %s, expected %s as without the VA",
			s.file, s.name, identifierRow, t.Code, adjusted.Date.Format(time.DateOnly), t.Date.Format(time.DateOnly))
	} else if t.VA == 0 && math.Abs(t.RatesVA[0]-t.Rates[0]) > 2*rounding {
		return TermStructure{}, fmt.Errorf("%s: sheet %s, row %d: %s has no VA, yet its rates differ from those without it", s.file, s.name, vaRow, t.Code)
	}
	if p.qb == nil {
		return t, nil
	}
	position := slices.Index(p.Codes(), t.Code)
	if t.Exact, err = readVector(p.qb.basic, t, position, t.Alpha, t.Rates); err != nil {
		return TermStructure{}, err
	}
	if t.ExactVA = t.Exact; t.VA != 0 {
		if t.ExactVA, err = readVector(p.qb.withVA, t, position, t.AlphaVA, t.RatesVA); err != nil {
			return TermStructure{}, err
		}
	}
	return t, nil
}

// readStructure reads one column of a sheet of rates into Alpha and Rates.
func (p *Publication) readStructure(s sheet, code string, withVA bool) (TermStructure, error) {
	c := &cursor{sheet: s}
	c.checkLabels()
	column, err := s.column(code)
	if err = cmp.Or(c.err, err); err != nil {
		return TermStructure{}, err
	}
	t := c.identifier(column, p.rates.menu)
	t.Name = c.text(nameRow, column)
	t.Coupons = int(c.parameter(couponsRow, column, "Coupon_freq", 0, 13, 1))
	t.LLP = c.parameter(llpRow, column, "LLP", 1, years, 1)
	t.Convergence = t.LLP + c.parameter(convergenceRow, column, "Convergence", 1, years, 1)
	t.UFR = c.parameter(ufrRow, column, "UFR in percent", 0.5, 15, 100)
	t.Alpha = c.parameter(alphaRow, column, "alpha", 0.01, 2, 1)
	t.CRA = c.parameter(craRow, column, "CRA in basis points", 0, 200, 1e4)
	// "n/a", "N/c" or a blank stand for no VA. Find checks that the two curves are then the same.
	if withVA && strings.ContainsAny(c.text(vaRow, column), "0123456789") {
		t.VA = c.parameter(vaRow, column, "VA in basis points", -300, 1000, 1e4)
	}
	for year := 1; year <= years; year++ {
		if c.parameter(vaRow+year, labelColumn, "maturity", 1, years, 1) != float64(year) {
			c.fail(vaRow+year, labelColumn, "maturity", fmt.Sprint(year))
		}
		t.Rates = append(t.Rates, c.number(vaRow+year, column, "rate as a decimal", -0.05, 1))
	}
	return t, c.err
}
