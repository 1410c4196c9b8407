package alm

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm/internal/asset"
)

// A Position is one fund in one scenario, as its management sees it at the end of a year: the year's
// returns are known and its benefits are paid, but no rate has been served yet. The allocation is chosen before
// the year's trades, and the target and levers after them. A Position is valid only during the call that receives it.
type Position struct {
	of   *projection
	lane int
}

func (p Position) ledger() *ledger { return &p.of.ledgers[p.lane] }

// Year returns the year that is ending, from 1, or 0 at the valuation date. [Advance] always runs year 1 of its book.
func (p Position) Year() int { return p.of.now }

// ZeroRate returns today's annually compounded rate for a maturity of 1 to 30 years, or to
// [Management.LongestRate]. Any other makes the valuation fail.
func (p Position) ZeroRate(maturity int) float64 {
	if longest := p.of.fund.longestRate; maturity < 1 || maturity > longest {
		p.of.misuse = fmt.Errorf("asked for the rate at %d years, want 1 to %d", maturity, longest)
		return math.NaN()
	}
	return asset.ZeroRate(p.of.economy.Dates[p.of.now].Prices[maturity][p.lane], maturity)
}

// IndexReturn returns the year's total return of an index that the book follows, such as
// [esg.Equity]: 0.05 for +5%, and 0 at the valuation date. Any other makes the valuation fail.
// A shock at the valuation date is no part of any return: it shows in the fund's values.
func (p Position) IndexReturn(index string) float64 { return p.Past().indexReturn(index, p.of.now) }

// Past gives the earlier years' rates up to 10 years, equity returns and rates served.
func (p Position) Past() Past { return Past(p) }

// ExpectedRate returns the rate that savers now look for (taux attendu).
func (p Position) ExpectedRate() float64 { return p.ledger().expectedRate }

// Served returns the mean net rate served last year (taux servi).
func (p Position) Served() float64 { return p.Past().Served(p.of.now - 1) }

// Reserves returns the euro reserves at the opening of the year (PM, provisions mathématiques).
// It is above 0 for a target or lever rule, and may be 0 for an allocation rule.
func (p Position) Reserves() float64 { return p.ledger().Reserves }

// Units returns the unit-linked savings at the opening of the year.
func (p Position) Units() float64 { return p.ledger().units }

// PPB returns the profit sharing granted in earlier years and not yet credited.
func (p Position) PPB() float64 { return p.ledger().PPB.Total() }

// CapitalisationReserve returns the balance of the réserve de capitalisation.
func (p Position) CapitalisationReserve() float64 { return p.ledger().CapitalisationReserve }

// MarketValue returns that of the fund's assets, units aside. No scenario prices a derivative.
func (p Position) MarketValue() float64 { return p.of.marketValue(p.lane) }

// BookValue returns the value of the same assets in the statutory accounts.
func (p Position) BookValue() float64 { return p.of.bookValue(p.lane) }

// UnrealisedGains returns the market value less the book value of the index lines (plus-values
// latentes), which the levers can realise. It is negative for a loss.
func (p Position) UnrealisedGains() float64 { return p.gains(asset.AtCost) }

// BondGains returns the same for the bonds.
func (p Position) BondGains() float64 { return p.gains(asset.Amortised) }

func (p Position) gains(basis asset.Basis) (total float64) {
	for _, w := range p.of.worths {
		if w.Basis == basis {
			total += w.Market[p.lane] - w.Book[p.lane]
		}
	}
	return total
}

// BookYield returns the year's recurring income over the opening book value of the assets (taux de
// rendement comptable), before any gain on sale. It is 0 at the valuation date.
func (p Position) BookYield() float64 {
	return ratio(p.ledger().RecurringIncome, p.ledger().openingBook)
}

// Weights returns the shares of market value as they stand. Before the year's trades,
// benefits may have left cash negative, and the others then add up to more than 1.
func (p Position) Weights() Weights {
	m := &p.of.manager
	if !m.heldKnown {
		m.held, m.heldKnown = asset.Goals{}, true
		for _, class := range p.of.assets {
			class.Held(&m.held)
		}
	}
	var shares [asset.Buckets]float64
	total := p.MarketValue()
	for bucket := range shares {
		shares[bucket] = ratio(m.held[bucket][p.lane], total)
	}
	return weightsOf(shares)
}

// LastYear returns last year's accounts. Until a year has been projected, they hold only the TargetRate.
func (p Position) LastYear() Movements { return p.of.lastYear[p.lane] }

// UsualTarget returns the target rate that the fund's [Rules] give this year, from last year's target.
func (p Position) UsualTarget() float64 {
	return p.of.usualTarget(p.of.lastYear[p.lane].TargetRate, p.lane)
}

// UsualLevers returns the levers of the fund's [Rules].
func (p Position) UsualLevers() Levers { return p.of.fund.Rules.levers() }

// UsualWeights returns the year's allocation in the fund's [Rules].
func (p Position) UsualWeights() Weights { return atYear(p.of.fund.allocation, p.of.now) }
