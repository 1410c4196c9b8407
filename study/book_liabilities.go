package study

import "github.com/solvency/solvency/risk"

// An OtherLiability is one that is neither a technical provision nor own funds: a payable, a reinsurer's
// deposit, a repo. It is not projected, and the assets behind it stay invested.
type OtherLiability struct {
	ID   string
	Fund int       // position in the book's funds
	Kind risk.Kind // one of class [risk.Liability]

	Value    float64  // on the economic balance sheet, 0 or more
	Book     *float64 // in the statutory accounts; nil means Value
	Duration float64  // modified, in years
	Currency string   // ISO 4217; empty for the book's

	_ struct{}
}

// A SubordinatedDebt is one issue that counts in own funds (titre subordonné).
type SubordinatedDebt struct {
	ID   string
	Tier int // 1 (restricted), 2 or 3

	Nominal, Coupon float64
	Frequency       int      // coupons a year: 1, 2, 4 or 12; 0 means 1
	Maturity        float64  // years to the first call
	IssueSpread     float64  // over the basic curve, as it was at issue
	Book            *float64 // in the statutory accounts; nil means Nominal

	_ struct{}
}

// A SecuritiesLoan is securities lent or put in repo (prêt de titres, pension livrée). They stay among the
// assets with their market charges, and the borrower is a counterparty for their value less the collateral.
type SecuritiesLoan struct {
	Fund       int    // position in the book's funds
	Issuer     string // the borrower
	Rating     risk.Rating
	Value      float64
	Collateral float64

	_ struct{}
}

// A Revaluation is what one of the other assets gains in a market scenario, as computed elsewhere.
// It replaces the change that a closing would compute, outside profit sharing.
type Revaluation struct {
	ID       string  // of one of Book.OtherAssets
	Scenario string  // as a closing's explanation names it, such as "interest_up" or "currency_down_USD"
	Change   float64 // after any pro rata; a loss is negative
	Regime   string  // "sii", "sii-2027" or "ics"; empty means all those that have the scenario

	_ struct{}
}
