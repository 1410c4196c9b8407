package asset

import (
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
)

// floaters are a fund's floating-rate bonds in each lane. None is ever bought, so a lane only holds a share of them.
//
// Beside their flows on the run's curve, they receive at each date k ≥ 2 what the scenario adds to that curve:
//
//	n(k)·(1/P(k-1, 1) - P(k-1)/P(k))
//
// This strip is worth 0 today, and Σ n(k)·(P(t, k-t-1) - P(t, k-t)·P(k-1)/P(k)) at t.
type floaters struct {
	held, gain lanes // the share held; and its market value less its book value

	bonds *folded
	fixed []float64 // by date k: the flow, less n(k)·P(k-1)/P(k)
}

func (f *floaters) open(bonds *folded, today *esg.Date) {
	f.held, f.bonds = kernel.Broadcast(1), bonds
	f.fixed = append(f.fixed[:0], bonds.floaters.flows...)
	for k, nominal := range bonds.strip {
		if nominal != 0 {
			f.fixed[k] -= nominal * today.Prices[k-1][0] / today.Prices[k][0]
		}
	}
}

// value adds the worth just after the flow of date t.
func (f *floaters) value(t int, date *esg.Date, worth *Worth) {
	f.gain = lanes{}
	if t >= len(f.fixed) {
		return
	}
	var market lanes
	for k := t + 1; k < len(f.fixed); k++ {
		fixed, nominal, atStart, atEnd := f.fixed[k], f.bonds.strip[k], &date.Prices[k-t-1], &date.Prices[k-t]
		for j := range width {
			market[j] += fixed*atEnd[j] + nominal*atStart[j]
		}
	}
	book := f.bonds.floaters.books[t]
	for j, held := range &f.held {
		worth.Book[j] += held * book
		worth.Market[j] += held * market[j]
		f.gain[j] = held * (market[j] - book)
	}
}

// pay adds the flow of date t.
func (f *floaters) pay(t int, before *esg.Date, due *lanes) {
	if t >= len(f.fixed) {
		return
	}
	for j, held := range &f.held {
		due[j] += held * (f.fixed[t] + f.bonds.strip[t]/before.Prices[1][j])
	}
}

// bookGains makes the gain on those sold income at once: it skips the capitalisation reserve (R343-14).
func (f *floaters) bookGains(kept *lanes, trades *Trades) {
	for j := range width {
		gain := (1 - kept[j]) * f.gain[j]
		trades.BondGain[j] -= gain
		trades.IndexGain[j] += gain
	}
}

func (f *floaters) keep(share *lanes) {
	for j := range width {
		f.held[j] *= share[j]
		f.gain[j] *= share[j]
	}
}
