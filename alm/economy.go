package alm

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/esg"
)

// An economy is a block of scenarios, with what every shock would otherwise derive from it anew.
type economy struct {
	*esg.Block
	rate10 []lanes // by date
	first  int     // number of its first scenario, among those of all batches
}

func (e *economy) read(m *Model, r esg.Reader, batch, first int) (err error) {
	if e.Block, err = r.Read(batch, first); err != nil {
		return err
	}
	if want := min(width, m.facts.Batches[batch]-first); e.Block == nil || e.Count != want || !fits(e.Block, &m.request) {
		return fmt.Errorf("alm: the scenario source did not give the %d scenarios asked of batch %d in the shape of esg.NewBlock", want, batch)
	}
	e.first = first
	for _, size := range m.facts.Batches[:batch] {
		e.first += size
	}
	if e.rate10 == nil {
		e.rate10 = make([]lanes, m.request.Years+1)
	}
	for t := range e.rate10 {
		for j, price := range &e.Dates[t].Prices[benchmarkMaturity] {
			e.rate10[t][j] = asset.ZeroRate(price, benchmarkMaturity)
		}
	}
	return nil
}

// fits reports whether a block holds all that was asked. The kernels rely on it.
func fits(b *esg.Block, r *esg.Request) bool {
	short := func(c esg.CreditState) bool { return len(c.Survival) <= r.CreditMaturities }
	for t := range b.Dates {
		d := &b.Dates[t]
		if len(d.Prices) <= r.Maturities || len(d.RealPrices) <= r.RealMaturities || len(d.Returns) < len(r.Indices) ||
			len(d.Credit) < len(r.Ratings) || slices.ContainsFunc(d.Credit, short) {
			return false
		}
	}
	return len(b.Dates) > r.Years
}
