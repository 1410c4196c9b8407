package alm

import (
	"cmp"
	"slices"
	"time"

	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

// A Book is the whole state of an insurer at the valuation date. It is a plain
// value: nothing in this package changes it.
type Book struct {
	// Horizon is the year at whose end all savings are paid out. Annuities, and the plans that buy
	// them, go on until their last payment. A fund with protection alone stops with its last cover.
	Horizon int

	// Date is the valuation date, of which only the day is read. It may be left out: every time in a book is in years.
	Date time.Time

	Year     int    // calendar year that ends at the valuation date; only generational tables need it
	Currency string // reporting currency, ISO 4217; empty means EUR

	Tax float64 // corporate tax rate

	Funds []Fund // at least one; the first is the general fund

	// Mortality holds the tables that policies refer to. The first is the default.
	Mortality []MortalityTable

	// Lapses are the structural surrender rates by seniority, from 0. The last row repeats.
	Lapses []LapseRates

	// LapseBands are more such rates, by table and by age. Lapses, if any, come before them, as the table
	// with no name from age 0. The first table is the default.
	LapseBands []LapseBand

	// Continuance is the table of the disability covers.
	Continuance []Continuance

	// Portfolios are the contents of the investment funds that are looked through.
	Portfolios []lookthrough.Portfolio

	// ForeignCurves are those of the currencies whose assets do not move with the book's own rates.
	ForeignCurves []risk.CurrencyCurve

	// LapseLaw adds dynamic surrenders. Nil means [MeanCorridor].
	LapseLaw LapseLaw

	// ExpectedRate is the rate that savers look for. Nil means the 10-year rate less
	// the fund's Rules.ExpectedSpread, floored at 0.
	ExpectedRate ExpectedRate

	_ struct{}
}

// A Fund is a pool of assets with its own accounts and profit sharing, and the
// policies that it backs. Unit-linked assets always equal unit-linked savings.
// On the statutory balance sheet,
//
//	book value of assets = policy reserves + PPB + RC + PRE + other provisions + capital
type Fund struct {
	Name string // only the first fund's may be empty

	// The policies. Results list their groups in this order.
	Savings       []ModelPoint
	Retirement    []RetirementPlan
	Annuities     []Annuity
	TermDeath     []TermDeath
	Funeral       []Funeral
	Disability    []Disability
	OtherBusiness []OtherBusiness

	Bonds       []Bond
	IndexLines  []IndexLine
	Derivatives []Derivative

	Cash         float64       // negative: borrowing at the one-year rate
	Bank         risk.Security // where the cash is
	BankAccounts []BankAccount // the parts of Cash that are elsewhere

	// UnitSupports are what the units are invested in. They replace Rules.Units.
	UnitSupports []UnitSupport

	// PPB is the profit sharing granted and not yet credited (provision pour
	// participation aux bénéfices), by vintage: PPB[0] was granted at the valuation
	// date. It has at most Rules.PPBDeadline entries.
	PPB []float64

	CapitalisationReserve float64 // RC, réserve de capitalisation
	PRE                   float64 // provision pour risque d'exigibilité
	OtherProvisions       float64 // PAF and PGG (provisions pour aléas financiers, et globale de gestion); they run off with the reserves
	Debit                 float64 // debit balance of the profit-sharing account, carried forward
	ClauseDebit           float64 // financial losses that the contractual clause carries forward; needs Rules.ClauseCarry
	TaxLosses             float64 // carried forward

	// TargetRate is the rate that the insurer aimed to serve last year. Nil means the
	// mean of the rates served, weighted by reserves.
	TargetRate *float64

	// FixedExpenses is a yearly amount, at today's prices, that does not fall as policies
	// surrender until only Rules.FixedRunOff of today's business is left. Past the book's
	// horizon it runs off with the reserves.
	FixedExpenses float64

	Reinvestment []Reinvestment // the bonds to buy
	Rules        Rules
	Management   Management // the insurer's own rules, in place of some of those

	_ struct{}
}

// MedianSavings returns the median euro savings of the book's savings contracts that
// have any, or 0 if none has. A lapse law that tells small savers from large ones can
// take it as its scale, and then does not depend on the book's unit.
func (b *Book) MedianSavings() float64 {
	type group struct{ savings, count float64 }
	var groups []group
	var half float64
	for i := range b.Funds {
		for k := range b.Funds[i].Savings {
			if p := &b.Funds[i].Savings[k]; p.Euro > 0 && p.Count > 0 {
				groups, half = append(groups, group{p.Euro / p.Count, p.Count}), half+p.Count/2
			}
		}
	}
	slices.SortFunc(groups, func(a, b group) int { return cmp.Compare(a.savings, b.savings) })
	for _, g := range groups {
		if half -= g.count; half <= 0 {
			return g.savings
		}
	}
	return 0
}
