package alm

import "github.com/solvency/solvency/risk"

// A UnitSupport is one of the funds in which unit-linked savings are invested (support en unités de compte).
// The supports of a fund are scaled to its units, and their shares are restored every year.
type UnitSupport struct {
	ID    string
	Class IndexClass // may be empty beside Contents
	Value float64    // market value
	risk.Security
	FundTerms

	_ struct{}
}
