// Package sample generates synthetic insurers to try the library on.
//
// Only the euro quotes and their parameters are real. All else is model-chosen and
// describes no actual company. Figures are rounded, so a sample is the same on every machine.
package sample

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// The usual size of the savings sample.
const (
	Points = 750
	Bonds  = 500
)

const maxLines = 10_000_000

// The statutory balance sheet, in euros: 10 billion, in the proportions that Carrot
// (2022) gives for the French market of 2020.
const (
	euroReserves          = 6353e6
	unitReserves          = 2197e6
	profitReserve         = 450e6
	capitalisationReserve = 100e6
	capital               = 900e6

	bookAssets = euroReserves + profitReserve + capitalisationReserve + capital
)

// Savings returns a synthetic French savings insurer at 31 December 2025, in euros,
// with the given numbers of model points and bonds, all different. Its totals do not
// depend on those numbers.
func Savings(points, bonds int) (study.Book, error) {
	if min(points, bonds) < 1 || max(points, bonds) > maxLines {
		return study.Book{}, fmt.Errorf("sample: got %d model points and %d bonds, want 1 to %d of each", points, bonds, maxLines)
	}
	recipe := euroCurve()
	swaps, err := liquid(recipe)
	if err != nil {
		return study.Book{}, err
	}
	fund := alm.Fund{
		Name:       risk.GeneralFund,
		Savings:    modelPoints(points),
		Bonds:      bondLines(bonds, 0.747*bookAssets, swaps),
		IndexLines: indexLines(),
		Cash:       math.Round(0.003 * bookAssets),
		Bank:       risk.Security{Issuer: "Synthetic bank", Rating: risk.A},

		CapitalisationReserve: capitalisationReserve,
		TargetRate:            new(0.026),
		FixedExpenses:         1e6,
		Reinvestment: []alm.Reinvestment{
			{Weight: 0.5, Maturity: 12, Spread: 0.005, Security: risk.Security{Kind: risk.Government, Rating: risk.AA}},
			{Weight: 0.5, Maturity: 8, Spread: 0.008, Security: risk.Security{Kind: risk.Corporate, Rating: risk.A}},
		},
		Rules: alm.MarketRules(),
	}
	for _, share := range []float64{0.08, 0.09, 0.11, 0.15, 0.16, 0.15, 0.14, 0.12} {
		fund.PPB = append(fund.PPB, math.Round(share*profitReserve))
	}
	fund.Rules.Allocation = []alm.Weights{{Bonds: 0.71, Equity: 0.105, Property: 0.025, BondFunds: 0.155}}
	fund.Rules.InvestmentExpenseBase, fund.Rules.FixedRunOff, fund.Rules.PremiumRetention = alm.PolicyholderAssets, new(0.05), new(0.045)
	units := &fund.Rules.Units
	units.EquityKind, units.BondFundRating, units.ForeignShare, units.ForeignCurrency = risk.ListedEquity, risk.A, 0.25, "USD"

	return study.Book{
		Name: "Synthetic French savings insurer at 2025-12-31",
		ALM: alm.Book{
			Horizon: 50, Year: 2025, Currency: "EUR", Tax: 0.25,
			Funds:     []alm.Fund{fund},
			Mortality: []alm.MortalityTable{alm.TF0002()},
			Lapses:    lapses(),
			LapseLaw:  alm.MeanCorridor(),
		},
		Curve:     recipe,
		Generator: economy(),
		Review:    review(recipe.VA),
		ICS:       standard(recipe.VA),
		SCR: scr.Input{
			SymmetricAdjustment: new(symmetricAdjustment),
			Premiums:            &scr.Premiums{Life: 520e6, LifeBefore: 490e6},
			UnitLinkedExpenses:  new(7e6),
			MinimumFloor:        &scr.Floor{Life: 4e6},
		},
	}, nil
}

// dice draws from a stream that Go keeps the same across releases and machines.
type dice struct{ source *rand.PCG }

func newDice(stream uint64) dice { return dice{rand.NewPCG(20251231, stream)} }

// between returns a number from lo up to hi.
func (d dice) between(lo, hi float64) float64 {
	return lo + float64((hi-lo)*(float64(d.source.Uint64()>>11)/(1<<53))) // the conversion bars a fused multiply-add
}

// whole returns a whole number from lo to hi.
func (d dice) whole(lo, hi int) int { return lo + int(d.source.Uint64()%uint64(hi-lo+1)) }

func round(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}

// stratum returns the item into whose share line i of n falls. The shares add up to 1.
func stratum[T any](items []T, share func(T) float64, i, n int) T {
	place := (float64(i) + 0.5) / float64(n)
	for _, item := range items {
		if place -= share(item); place < 0 {
			return item
		}
	}
	return items[len(items)-1]
}
