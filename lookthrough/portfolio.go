package lookthrough

import (
	"time"

	"github.com/solvency/solvency/risk"
)

// A Portfolio is what one investment fund holds. The numbers in the comments are those of the TPT's columns.
type Portfolio struct {
	ID   string    // 1
	Date time.Time // 6, from which the terms of its lines run

	Rolled  bool // all its hedges are renewed as Art. 209(3) asks
	Grouped bool // its lines are groupings (Art. 84(3)), and not securities

	Lines []Line

	_ struct{}
}

// Gap returns what the weights of the lines leave of 1.
func (p *Portfolio) Gap() float64 {
	gap := 1.0
	for i := range p.Lines {
		gap -= p.Lines[i].Weight
	}
	return gap
}

// A Line is one row of a portfolio. Its codes are in capitals.
type Line struct {
	CIC      string // 12: complementary identification code, such as FR21; may be empty
	Zone     Zone   // 13: where a share is listed
	Code     string // 14: an ISIN, or the ID of another portfolio
	Currency string // 21, ISO 4217

	Weight   float64  // 26, signed: 1 is 100%
	Exposure *float64 // 30, signed; nil means Weight

	RateType      RateType  // 32
	CouponPercent float64   // 33: 1.5 is 1.5% a year
	Frequency     int       // 38: coupons a year; 0 means 1
	Maturity      time.Time // 39; the year 9999 for a perpetual, and zero if it is not known
	Duration      *float64  // 90: modified, to maturity

	Issuer  string      // 49, else 46
	Country string      // 52, ISO 3166
	Rating  risk.Rating // 59

	Securitisation string // 56: B for senior STS, C for junior STS, D for a resecuritisation
	Covered        bool   // 55
	Guaranteed     bool   // 57: by its state; for a local authority, it is listed in Regulation 2015/2011
	Subordinated   bool   // 58

	Rolled           bool        // 65: a hedge that is renewed as Art. 209(3) asks
	UnderlyingRating risk.Rating // 89: of the debt behind a credit derivative

	_ struct{}
}

// A Zone is the economic area of a place of quotation, by its number in the TPT.
type Zone int

// The zones.
const (
	NoZone    Zone = iota // not listed, or not stated
	EEA                   // the European Economic Area
	OECD                  // outside the EEA
	Elsewhere             // the rest of the world
)

// A RateType says how a coupon is set. The empty one means Fixed.
type RateType string

// The rate types, as the TPT spells them.
const (
	Fixed           RateType = "Fixed"
	Floating        RateType = "Floating"
	Variable        RateType = "Variable" // such as fixed, then floating
	InflationLinked RateType = "Inflation_linked"
)

// A Part is a share of a portfolio worth 1, or an exposure that a derivative in it brings.
// Each derivative is directly followed by its exposures, which are Notional.
type Part struct {
	// Holding has the weight as its Value, and no Currency if it is in the reporting one. Its ID is the
	// line's code. The Currency of an exposure to rates only tells the curve that it follows.
	risk.Holding

	// Sensitivity is the modified duration by which that Value moves with the rates of its currency, or 0.
	Sensitivity float64

	// Counted is the share of a gain that a regime counts: below 1 on an exposure
	// that ends within a year and is not rolled (Art. 209(2)).
	Counted float64

	_ struct{}
}
