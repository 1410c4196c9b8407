package esg

import (
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// Width is the number of scenarios in a [Block].
const Width = 16

// Lanes holds one figure in each scenario of a block.
type Lanes = [Width]float64

// The names of the two standard indices.
const (
	Equity   = "equity"
	Property = "property"
)

// A Source is a set of equally weighted scenarios, generated or imported, on annual
// dates. It is all that a projection knows of the economy. It must be safe for
// concurrent use. It and [Reader] are yours to implement, and will gain no method.
type Source interface {
	// Describe returns the facts that do not depend on the request.
	Describe() (Description, error)

	// Open returns a reader of the scenarios fitted to the request's curve. Whatever
	// the request, a scenario is drawn from the same random numbers.
	Open(Request) (Reader, error)
}

// A Description says what a [Source] holds.
type Description struct {
	// Batches gives the number of scenarios in each batch. Batches are independent of
	// each other, and standard errors come from the spread between them.
	Batches []int

	// Martingale is set if deflated prices are martingales by construction, as with
	// this package's risk-neutral generators. A projection may then use its leak as a
	// control variate.
	Martingale bool

	// RealWorld is set if returns carry risk premiums, which a best estimate must refuse.
	RealWorld bool

	// ForwardIndex returns the price index that today's market implies for year t:
	// the real discount factor over the nominal one. Nil means no inflation.
	ForwardIndex func(t int) float64

	// Indices names the total-return indices on offer.
	Indices []string

	// Credit lists the ratings whose defaults are simulated.
	Credit []CreditTerms

	// LastDate is the last year that the scenarios hold, or 0 if they have no end. Extrapolate is set if a
	// study may continue them past it, with the function [Extrapolate], for annuities that outlast the horizon.
	LastDate    int
	Extrapolate bool

	imported *set // if the scenarios come from an Import
	matched  bool // if their moments are

	_ struct{}
}

// CreditTerms describe the simulated defaults of one rating. A promised flow of 1 at
// date T pays 1 - LossGivenDefault + LossGivenDefault·Survivors(T).
type CreditTerms struct {
	Rating           risk.Rating
	LossGivenDefault float64
	Survival         func(t int) float64 // mean of Survivors at year t

	_ struct{}
}

// A Request says which figures a projection needs.
type Request struct {
	// Curve is today's curve. It is read at whole years up to Years + Maturities.
	Curve curve.Curve

	Years          int      // the last date
	Maturities     int      // longest nominal zero-coupon bond, at least 1
	RealMaturities int      // longest real one; 0 for none, at most Maturities
	Indices        []string // names of the total-return indices

	// Unused are those of Indices that only keep their place: nothing reads their returns.
	// A source that lacks one may leave it at 1, as those of this package do.
	Unused []string

	// Ratings are those of Description.Credit that are wanted, and CreditMaturities
	// the longest survival probability, at most Maturities.
	Ratings          []risk.Rating
	CreditMaturities int

	// EquityVolatility is the rise in implied volatility of every equity index, for
	// options of 1, 2, ... years. The last entry holds for longer ones.
	EquityVolatility []float64

	_ struct{}
}

// A Reader hands out scenarios a block at a time. It is for one goroutine.
type Reader interface {
	// Read returns scenarios first, first+1, ... of a batch, as many as a block holds
	// or the batch has left. first is a multiple of Width. Blocks may be read in any
	// order. The block is valid until the next call and must not be changed.
	Read(batch, first int) (*Block, error)
}

// A Block holds up to [Width] scenarios side by side.
type Block struct {
	// Count is the number of scenarios. Lanes from Count on hold valid figures, such
	// as copies, that count for nothing.
	Count int

	Dates []Date // at 0, 1, ..., Request.Years
}

// A Date is the state of the economy at one year end t.
type Date struct {
	Deflator   Lanes         // D(t); 1 at date 0
	Prices     []Lanes       // zero-coupon prices P(t, m) by remaining years m = 0..Maturities
	Returns    []Lanes       // by Request.Indices: total-return factor of the year ending at t (1.05 is +5%); 1 at date 0
	PriceIndex Lanes         // I(t); 1 at date 0
	RealPrices []Lanes       // real zero-coupon prices, m = 0..RealMaturities
	Credit     []CreditState // by Request.Ratings
}

// CreditState is the state of the issuers of one rating.
type CreditState struct {
	Survivors Lanes   // share not yet in default; 1 at date 0
	Survival  []Lanes // probability that a survivor lasts m more years, m = 0..CreditMaturities
}

// NewBlock returns a block of zeros with the shape that r asks for.
func NewBlock(r Request) *Block {
	b := &Block{Dates: make([]Date, r.Years+1)}
	for t := range b.Dates {
		d := &b.Dates[t]
		d.Prices = make([]Lanes, r.Maturities+1)
		d.Returns = make([]Lanes, len(r.Indices))
		d.RealPrices = make([]Lanes, r.RealMaturities+1)
		d.Credit = make([]CreditState, len(r.Ratings))
		for i := range d.Credit {
			d.Credit[i].Survival = make([]Lanes, r.CreditMaturities+1)
		}
	}
	return b
}
