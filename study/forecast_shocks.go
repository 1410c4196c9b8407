package study

import (
	"context"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// This file brings a path's moves of spreads and surrenders into a book.

// widen adds to the spread of the purchases that follow credit spreads.
func widen(purchases []alm.Reinvestment, by float64) {
	for i := range purchases {
		if r := &purchases[i]; followsSpreads(r.Kind) {
			r.Spread += by
		}
	}
}

// moveSpreads reprices the book's debt. That among the other assets earns the new spread from then on.
func (b *Book) moveSpreads(ctx context.Context, s Settings, by float64) error {
	if err := (Sensitivity{Spreads: by}).moveMarket(ctx, b, s, 1); err != nil {
		return err
	}
	for i, h := range b.OtherAssets {
		if h.Class == risk.Debt && followsSpreads(h.Kind) {
			b.OtherAssets[i].Spread += by
		}
	}
	return nil
}

// setLapses gives a book today's structural surrender rates, changed by a share of them.
func setLapses(b, today *alm.Book, change float64) error {
	b.Lapses, b.LapseBands = today.Lapses, slices.Clone(today.LapseBands)
	if !hasSavings(b) { // they have run off
		return nil
	}
	return scaleLapses(b, 0, 1+change)
}

// withMassLapse returns a book in which a share m of the savings that would stay are surrendered too:
//
//	total' = total + m·(1 - total),  partial' = partial·(1 - m)
func withMassLapse(b alm.Book, m float64) alm.Book {
	if m == 0 {
		return b
	}
	raised := func(rates []alm.LapseRates) []alm.LapseRates {
		rates = slices.Clone(rates)
		for i := range rates {
			rates[i].Total += m * (1 - rates[i].Total)
			rates[i].Partial *= 1 - m
		}
		return rates
	}
	b.Lapses, b.LapseBands = raised(b.Lapses), slices.Clone(b.LapseBands)
	for i := range b.LapseBands {
		b.LapseBands[i].Rates = raised(b.LapseBands[i].Rates)
	}
	return b
}
