package study

import (
	"time"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ringfence"
)

// Studies holds what a book states of the studies to run on it, as its optional sheets do. Package standard
// runs them, and makes a standard choice for whatever is left at zero. No closing reads them.
type Studies struct {
	Sensitivities []Sensitivity
	Reverse       []Reverse

	// Plan holds years 1, 2, ... of a forecast. NewBusiness gives the terms of the contracts written, and no volume.
	// FixedRules keeps the same rules throughout, in place of those in force: see [Plan].
	Plan        []PlanYear
	NewBusiness *NewBusiness
	FixedRules  bool

	// Levers are tried on that plan. Floor is the ratio that a [Search] must hold with them, such as 1.5.
	Levers []TriedLever
	Floor  float64

	// Situations are variants of the book, in which ring-fencing and transferability are measured again.
	Situations []Situation
	Canton     *CantonStudy

	// TippingPoint asks the study of transferability for that point too, which takes up to 15 more closings.
	TippingPoint bool

	// History holds successive month ends, from the oldest. Windows are those of [CurveHistory], in months.
	History []MonthEnd
	Windows []int

	_ struct{}
}

// A PlanYear is one year of a plan. Its units are those of [PathYear].
type PlanYear struct {
	// Swaps, Spreads and Lapses are the year's moves, which stay in place afterwards.
	Swaps, Spreads, Lapses float64
	MassLapse              float64

	// Each of these takes its standard value if it is nil. Volume is as in [NewBusiness], and Payout as in [Plan].
	Equity, Property, Inflation *float64
	Volume, Payout              *float64

	_ [0]func()
}

// A TriedLever is a lever to rank, to search with, or both.
type TriedLever struct {
	// Package names the levers that are pulled together. A lever with none is ranked alone.
	Package string
	Lever

	// Bound, unless it is 0, is the furthest move that a [Search] may make, by the same yearly steps.
	// A lever whose By is 0 serves only that search.
	Bound float64

	_ [0]func()
}

// A Situation is a variant of a book as plain data: a sensitivity, then any of these changes in turn.
type Situation struct {
	Sensitivity

	// As in [Profile]. A Wealth of 0 means 1.
	Age, Seniority int
	Wealth         float64

	PPB          *float64 // as in [PPBLevel]
	NoGuarantees bool     // see [NoGuarantees]

	_ struct{}
}

// A CantonStudy holds the choices of a [RingFencing].
type CantonStudy struct {
	Canton Canton
	Splits []ringfence.Split

	// AnnuityShare, if set, first converts the plans that move: see [ConvertToPER].
	AnnuityShare *float64

	// Divisible lets any bond line be cut between the two funds. It takes the place of the canton's Constrain.
	Divisible bool

	_ struct{}
}

// A MonthEnd holds the market's quotes at a past date, of the same kind as those of the book's curve.
// The curve's other parameters are the book's, as are the VA and the UFR if they are nil.
type MonthEnd struct {
	Date    time.Time
	Quotes  []curve.Quote // one with no weight takes the book's at that maturity
	VA, UFR *float64

	_ struct{}
}
