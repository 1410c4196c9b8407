package alm

import (
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A Bond is one line of fixed-rate bonds with annual coupons, just after a coupon.
type Bond struct {
	ID       string
	Nominal  float64 // of an indexed bond: indexed up to today
	Coupon   float64 // yearly rate on the nominal
	Maturity int     // years left, at least 1
	Indexed  bool    // on inflation
	Book     float64 // value of the whole line in the statutory accounts
	Market   float64 // and on the market: an amount, not a price in percent
	risk.Security

	_ struct{}
}

// An IndexLine is a holding whose total return is that of an index.
type IndexLine struct {
	ID    string
	Class IndexClass

	// Index names the scenario index that an equity or property line follows.
	// Empty means [esg.Equity] or [esg.Property].
	Index string

	Cost        float64 // the book value is Cost - PDD
	PDD         float64 // write-down (provision pour dépréciation durable)
	Market      float64
	IncomeYield float64 // dividends or rents, taken out of the total return
	risk.Security

	_ struct{}
}

// An IndexClass is the asset class of an [IndexLine].
type IndexClass string

// The classes of index lines.
const (
	Equity   IndexClass = "equity"
	Property IndexClass = "property"
	BondFund IndexClass = "fund" // OPCVM obligataire: a zero-coupon bond of constant maturity
)

// indexClasses fixes the order of the classes in arrays.
var indexClasses = [...]IndexClass{Equity, Property, BondFund}

// index returns the name of the scenario index that the line follows.
func (l *IndexLine) index() string {
	switch {
	case l.Index != "":
		return l.Index
	case l.Class == Property:
		return esg.Property
	}
	return esg.Equity
}

// A Reinvestment is one kind of par bond that the fund buys.
type Reinvestment struct {
	Weight   float64 // share of each purchase; the weights add up to 1
	Maturity int     // years
	Spread   float64 // over the valuation curve
	risk.Security

	_ struct{}
}

// Weights are shares of market value. Cash is the rest.
type Weights struct {
	Bonds, Equity, Property, BondFunds float64

	_ struct{}
}

func (w Weights) ofIndexClasses() [len(indexClasses)]float64 {
	return [...]float64{w.Equity, w.Property, w.BondFunds}
}

// A UnitMix is what unit-linked savings are invested in. The shares are restored
// every year, and cash is the rest.
type UnitMix struct {
	Equity, Property, BondFunds float64

	EquityKind     risk.Kind
	BondFundRating risk.Rating

	// ForeignShare of the equity is in ForeignCurrency.
	ForeignShare    float64
	ForeignCurrency string

	_ struct{}
}

func (u UnitMix) cash() float64 { return 1 - u.Equity - u.Property - u.BondFunds }
