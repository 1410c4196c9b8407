package scr_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// largePortfolio has n investments of n/10 issuers, and n/10 counterparties with two
// exposures each, so that their mean probabilities of default differ.
func largePortfolio(n int) scr.Portfolio {
	random := rand.New(rand.NewPCG(1, 2))
	anyRating := func() risk.Rating { return ratings[random.IntN(len(ratings))] }
	p := scr.Portfolio{Currency: "EUR", SymmetricAdjustment: new(0.0)}
	for range n {
		h := holding(risk.Debt, risk.Corporate, fmt.Sprint("Issuer ", random.IntN(n/10)), anyRating(), 100*random.Float64())
		h.Duration, h.Currency = 30*random.Float64(), []string{"", "", "", "USD", "GBP"}[random.IntN(5)]
		switch random.IntN(10) {
		case 0, 1:
			h.Class, h.Kind = risk.Equity, risk.ListedEquity
		case 2:
			h.Class, h.Kind = risk.Property, ""
		case 3:
			h.Kind = risk.Covered
		}
		p.Holdings = append(p.Holdings, h)
	}
	for i := range n / 5 {
		p.Holdings = append(p.Holdings, holding(risk.Cash, "", fmt.Sprint("Bank ", i/2), anyRating(), 100*random.Float64()))
	}
	return p
}

// The "sort" cases are the yardstick of n log n: sorting the same holdings by issuer.
func BenchmarkAssetCharges(b *testing.B) {
	rules := scr.Current()
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := largePortfolio(n)
			b.Run("charges", func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					must(rules.AssetCharges(p))
				}
			})
			b.Run("sort", func(b *testing.B) {
				issuers := make([]string, len(p.Holdings))
				for b.Loop() {
					for i := range issuers {
						issuers[i] = p.Holdings[i].Issuer
					}
					slices.Sort(issuers)
				}
			})
		})
	}
}

// BenchmarkAssess is all that a closing costs beyond its valuations, on 16 batches.
func BenchmarkAssess(b *testing.B) {
	m, in := savings()
	m.seed = 1
	for b.Loop() {
		m.calls = nil
		assess(scr.Current(), in)
	}
}
