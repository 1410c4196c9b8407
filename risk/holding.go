package risk

import "math"

// A Holding is one asset, at market value.
type Holding struct {
	ID    string
	Fund  int // position in Insurer.Funds
	Class Class
	Security

	// Value may be negative for cash (an overdraft), a recoverable, a derivative, a
	// commitment, a liability, a short position and a notional holding only.
	Value      float64
	UnitLinked bool // backs unit-linked liabilities

	// Notional marks the signed exposure that a derivative brings, which is the last holding before
	// it that is not notional. It takes market shocks, and stays outside the balance sheet, concentration
	// and default. Its class says to what it is exposed: [Equity], a currency ([Cash]), the spread of
	// credit protection sold ([Debt]), or rates ([Derivative]). Only the second bears currency risk.
	Notional bool

	// Grouped marks a holding that stands for securities which are not known one by one, such
	// as a fund that is not looked through. Solvency II limits their share (Art. 84(3)).
	Grouped bool

	// Within is the ID of the investment fund that holds it, if it is seen by look-through (transparisation).
	Within string

	// RateDuration is the modified duration to risk-free rates where it is not Duration, as for a floater.
	RateDuration float64

	// For debt.
	Duration float64 // modified duration, years; it sets the spread charge
	MeanTerm float64 // mean date of the undiscounted contractual flows, years
	Spread   float64 // yield over the valuation curve
	Call     Call    // of a bond that its issuer may redeem early

	_ [0]func()
}

// A Call describes a callable bond as the lesser of two plain ones: that which runs to maturity, whose
// duration is the holding's, and that which is called. The zero value is no call.
type Call struct {
	ToMaturity, Called float64 // their values, as shares of the holding's: the lesser is 1
	Duration           float64 // modified duration of the one that is called, years

	_ struct{}
}

// SpreadEffect returns the relative change in the value of debt whose spread rises by change:
// exp(-Duration·change) - 1. A callable bond stays the lesser of its two bonds, each moved in that way.
func (h *Holding) SpreadEffect(change float64) float64 {
	c := h.Call
	if c == (Call{}) {
		return math.Expm1(-h.Duration * change)
	}
	return min(c.ToMaturity*math.Exp(-h.Duration*change), c.Called*math.Exp(-c.Duration*change)) - 1
}

// A Security holds the facts about an asset that set its capital charge and that a
// projection does not need. Where its kind, issuer or rating matters and is not
// stated, a regime takes its prudent case and says so.
type Security struct {
	Kind     Kind
	Issuer   string // the corporate group, the state or the building
	Rating   Rating
	Currency string // ISO 4217; empty for the reporting currency

	// Diversified marks a line that stands for many small names, such as an index
	// fund. It takes no concentration charge.
	Diversified bool

	// Purpose says why an equity is held, where that lowers its charge under Solvency II.
	Purpose Purpose

	// Supervised stands in for the rating of an unrated bank or insurer, under Solvency II.
	// SolvencyRatio goes with [SupervisedInsurer]: 1.8 is 180%.
	Supervised    Supervision
	SolvencyRatio float64

	// Collateral is the amount that secures the holding, after the regime's haircuts:
	// the property behind a mortgage, the expected recoveries on a forborne loan.
	// Solvency II reads it on those, on treaties, derivatives and unrated debt, and from 2027 on a [Repo].
	Collateral float64
	// CollateralApart is set if, should the counterparty fail, the insurer's share
	// of its estate takes no account of the collateral received. Solvency II reads it
	// on treaties and derivatives.
	CollateralApart bool
	// Guarantee is the amount that a third party guarantees. Solvency II counts it on
	// a [Mortgage] with a StateProtector, and the ICS on any credit exposure but a mortgage.
	Guarantee float64
	// Protector is the rating of the guarantor or of the collateral. Under the ICS the
	// part of a holding that is secured takes it, mortgages aside.
	Protector Rating
	// StateProtector says that the guarantor, or the issuer of the collateral, is one of
	// those listed under [Government] (Art. 180(2)). For the ICS it may be any state, whose
	// securities count as collateral even below BBB (L2-292).
	StateProtector bool
	// DebtCover is the debt service cover of an unrated [IncomeMortgage], which only the
	// ICS reads: income over payments due.
	DebtCover float64
	// RiskMitigation is the fall in capital charges that a treaty or a derivative brings. For a derivative
	// that a [Pricer] prices or that has a [Revaluation], 0 means its largest gain in a market scenario.
	RiskMitigation float64
	// Nominal is the amount that a commitment may call, or the credit equivalent
	// amount of a derivative, which only the ICS reads. If that is 0, the ICS
	// computes it from the derivative's notional holdings and its MeanTerm.
	Nominal float64

	_ struct{}
}

// A Class is the broad nature of an asset.
type Class string

// The classes. A bond fund is Debt.
const (
	Debt        Class = "debt"
	Equity      Class = "equity"
	Property    Class = "property"
	Cash        Class = "cash"
	Reinsurance Class = "reinsurance" // a recoverable
	Derivative  Class = "derivative"
	Receivable  Class = "receivable"
	Commitment  Class = "commitment" // a guarantee given; its Value is 0, or negative if it is provided for
	Intangible  Class = "intangible"
	Liability   Class = "liability" // one that is neither a technical provision nor own funds; its Value is negative
)

// A Purpose is a reason for holding an equity. The zero value is an ordinary investment.
// Whether a holding qualifies is the user's to show.
type Purpose string

// The purposes.
const (
	Strategic     Purpose = "strategic"      // a strategic participation
	LongTerm      Purpose = "long_term"      // part of a long-term equity portfolio
	DurationBased Purpose = "duration_based" // backs retirement business, with the supervisor's approval
	Programme     Purpose = "programme"      // bought under a public programme of subsidies or guarantees
	Short         Purpose = "short"          // a short position that is no qualifying hedge; its Value is negative
	Deducted      Purpose = "deducted"       // a participation in a bank or the like, deducted from own funds (Art. 68)
)

// A Supervision is the prudential standing of an unrated issuer. The zero value is none.
type Supervision string

// The standings.
const (
	SupervisedBank    Supervision = "bank"               // meets its capital requirements
	SupervisedInsurer Supervision = "insurer"            // under Solvency II, and meets its minimum capital requirement
	EquivalentInsurer Supervision = "equivalent_insurer" // meets the requirements of an equivalent third country
	InsurerInBreach   Supervision = "insurer_in_breach"  // fails its minimum capital requirement
)

// Part returns the security of a share of a line: its amounts are in proportion, and its terms the same.
func (s Security) Part(share float64) Security {
	for _, amount := range [...]*float64{&s.Collateral, &s.Guarantee, &s.RiskMitigation, &s.Nominal} {
		*amount *= share
	}
	return s
}
