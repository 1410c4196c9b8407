// Package lookthrough turns the contents of investment funds, as their managers report them in
// FinDatEx's tripartite template (TPT), into the holdings that a capital regime charges (transparisation).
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

// A Line is one row of a portfolio.
type Line struct {
	CIC      string // 12: complementary identification code, such as FR21; may be empty
	Code     string // 14: an ISIN, or the ID of another portfolio
	Currency string // 21

	Weight   float64  // 26, signed: 1 is 100%
	Exposure *float64 // 30, signed; nil means Weight

	Issuer  string      // 49, else 46
	Country string      // 52, ISO 3166
	Rating  risk.Rating // 59

	_ struct{}
}

// A Part is a share of a portfolio worth 1, or an exposure that a derivative in it brings.
type Part struct {
	// Holding has the weight as its Value, and no Currency if it is in the reporting one.
	risk.Holding

	// Sensitivity is the modified duration by which that Value moves with the rates of its currency, or 0.
	Sensitivity float64

	// Counted is the share of a gain that a regime counts: below 1 on an exposure
	// that ends within a year and is not rolled (Art. 209(2)).
	Counted float64

	_ struct{}
}
