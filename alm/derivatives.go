package alm

import "github.com/solvency/solvency/risk"

// A Derivative is a contract that the fund holds to its expiry (instrument financier à terme).
type Derivative struct {
	ID   string
	Type DerivativeType

	// Nominal is negative for a contract sold. For equity and currency it is today's value of the underlying.
	Nominal float64
	// Strike is a rate or, for equity, a share of today's level. A future and a forward have none.
	Strike float64

	Maturity float64 // years left, at most the book's horizon
	Start    float64 // years before a rate contract starts
	Tenor    int     // of the par rate that a rate contract observes, in years; 0 means 1

	Market float64 // negative if the insurer owes it
	Book   float64 // premium not yet amortised; negative if it was received

	// For equity: the scenario index, its dividends, and the kind that sets its shock.
	// Empty means [esg.Equity] and [risk.ListedEquity].
	Index       string
	IncomeYield float64
	Underlying  risk.Kind

	// Rolled says that the contract is renewed as Art. 209(3) asks. It then counts whole with under a year left.
	Rolled bool

	// Security describes the counterparty. Its Currency is the one that an FXForward buys.
	// A RiskMitigation of 0 means the contract's largest gain in a market scenario.
	risk.Security

	_ struct{}
}

// A DerivativeType says what a [Derivative] pays.
type DerivativeType string

// The types. Rate contracts pay at the end of each year, on the par rate at its start.
const (
	Payer     DerivativeType = "payer"    // a swap that pays the strike and receives the rate
	Receiver  DerivativeType = "receiver" // the opposite
	RateCap   DerivativeType = "cap"
	RateFloor DerivativeType = "floor"
	Put       DerivativeType = "put" // European, on equity
	Call      DerivativeType = "call"
	Future    DerivativeType = "future" // on equity
	FXForward DerivativeType = "fx_forward"
)
