// Package asset projects the classes of assets that a fund holds, cash aside.
//
// Each class goes through three stages, so that nothing is worked out twice:
//
//	Class      built once for a book: the lines, as regimes see them
//	Shocked    once for a shock: the lines folded into what a scenario needs
//	Portfolio  in each lane of a block, year by year
//
// Every trade is at the model's own market price, so a class creates and loses no money.
package asset

import (
	"iter"
	"math"
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/risk"
)

const width = kernel.Width

type lanes = kernel.Lanes

// ones is never changed.
var ones = kernel.Broadcast(1)

// A Market is what a class is built on.
type Market struct {
	Facts   *esg.Description
	Request *esg.Request // to which a class adds what it reads
	Prices  []float64    // P(0, t) on the valuation curve

	// Closing is that curve as seen from date 1, if year 1 is a real one, in which spreads are earned.
	Closing []float64

	// Foreign holds the curves of the currencies whose assets do not move with the valuation curve.
	Foreign map[string]discount.Curve
}

func (m *Market) realYear() bool { return m.Closing != nil }

// reads asks the scenarios for prices up to a maturity.
func (m *Market) reads(maturity int) { m.Request.Maturities = max(m.Request.Maturities, maturity) }

// A Class is a fund's lines of one kind. It never changes.
type Class interface {
	// Holdings describes the lines to a capital regime, each as one holding or more. Size is their number.
	Holdings() iter.Seq[risk.Holding]
	Size() int

	// Gains gives what a shock adds to each holding that is a derivative, by its position in the class.
	Gains(s *Shock, yield func(holding int, gain float64))

	// Shock applies a shock to the lines.
	Shock(s *Shock) (Shocked, error)
}

// A Shock is what happens to a class at date 0. Book values never change.
type Shock struct {
	// Before is P(0, t) on the valuation curve, and After on that curve once the market has moved.
	// Revalued says that the first is not the curve of the Market, and Moved that the second differs.
	Before, After   []float64
	Revalued, Moved bool

	// Spreads says that the move is one of credit spreads. It reaches debt in every currency, by its
	// spread duration, and no floating coupon or derivative. Such a shock is valued, and not projected.
	Spreads bool

	Foreign    map[string]discount.Curve // those of the Market that have moved
	Factors    []float64                 // what is left of each holding's value
	Volatility []float64                 // rise in that of equity, for options of 1, 2, ... years
	ProRata    bool                      // a hedge that ends within a year gains in proportion
}

// counted returns a gain as the shock counts it, given the share that a regime would.
func (s *Shock) counted(gain, share float64) float64 {
	if s.ProRata && gain > 0 {
		return gain * share
	}
	return gain
}

// Shocked is a class under one shock. It never changes.
type Shocked interface {
	// Values returns the market value of each line.
	Values() []float64

	// Open returns the class at date 0 in each lane. It reuses the memory of
	// the portfolio that the same class last returned, which may be nil.
	Open(last Portfolio, k *kernel.Set, today *esg.Date) Portfolio
}

// A Portfolio is a class in each lane. Its methods come in the order of the year, and add to the amounts given.
type Portfolio interface {
	// Worth returns the values as they stand. Each method keeps them true.
	Worth() *Worth

	// Held adds the market value that the class holds in each bucket.
	Held(held *Goals)

	// Age lets year t pass, from the date before to the date at its close.
	Age(t int, before, date *esg.Date, income *Income)

	// Rebalance trades to the goals that concern the class. A class that shares a bucket with
	// a later one takes what it keeps off that goal, or the bucket would be bought twice.
	Rebalance(t int, date *esg.Date, goals *Goals, trades *Trades)

	// Provide writes lines down, and realises the gains of normal turnover.
	Provide(p *Provisions)

	// Realise sells and buys back a share of the gains that Provide found realisable.
	Realise(share *lanes)

	// Keep keeps a share of every line, at date t.
	Keep(t int, share *lanes)

	// Observe sums the lines of one lane anew, so that a trace tests the running values.
	Observe(t int, date *esg.Date, lane int, totals *Totals)
}

// Worth is the book and market values of a class.
type Worth struct {
	Book, Market lanes
	Basis        Basis
}

// A Basis is how the accounts carry a class.
type Basis int

// The bases.
const (
	AtCost    Basis = iota // R343-10
	Amortised              // R343-9
	Unpriced               // amortised, and with no market value inside a scenario
)

// Income is a year's recurring income: Received + ClosingBook - OpeningBook. The two book
// values are those of the lines whose book value moves by itself, as a bond's amortises.
type Income struct {
	Received, OpeningBook, ClosingBook lanes

	Payoffs lanes // the part of Received that unpriced classes pay
}

// A Bucket is a part of the allocation, which has a target weight.
type Bucket int

// The buckets.
const (
	Equity Bucket = iota
	Property
	BondFunds
	Bonds
	Buckets // their number, and the bucket of what is in none
)

// Goals are market values, by bucket.
type Goals [Buckets]lanes

// Trades are the cash that trades raise, and the gains that they realise.
type Trades struct {
	Raised    lanes
	BondGain  lanes // goes through the capitalisation reserve
	IndexGain lanes // is income at once
}

// Provisions are what the accounts need of the assets that are carried at cost (R343-10).
type Provisions struct {
	PDDChange, AutoGain lanes
	UnrealisedGain      lanes // net of losses, after those two
	Realisable          lanes // the gains alone
}

// Totals are the values of one lane, as the accounts class them.
type Totals struct {
	BondBook, BondMarket   float64
	IndexBook, IndexMarket float64 // the book value is net of PDD
	PDD                    float64
	HedgeBook              float64
}

// ZeroRate returns the annually compounded rate of a zero-coupon price.
func ZeroRate(price float64, maturity int) float64 {
	return math.Exp(-math.Log(price)/float64(maturity)) - 1
}

// position returns where an item stands in a list, adding it if it is new.
func position[T comparable](list *[]T, item T) int {
	i := slices.Index(*list, item)
	if i < 0 {
		i = len(*list)
		*list = append(*list, item)
	}
	return i
}
