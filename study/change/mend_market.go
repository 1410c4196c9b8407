package change

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// This file describes the assets of one book in the market of the other.

// lendPortfolios adds the contents that only the other book has, if a line needs one of them.
func (p *path) lendPortfolios(b *alm.Book) {
	lacks := func(id string) bool {
		return id != "" && !slices.ContainsFunc(b.Portfolios, func(c lookthrough.Portfolio) bool { return c.ID == id })
	}
	needed := slices.ContainsFunc(b.Funds, func(f alm.Fund) bool {
		return slices.ContainsFunc(f.IndexLines, func(l alm.IndexLine) bool { return lacks(l.Contents) }) ||
			slices.ContainsFunc(f.UnitSupports, func(s alm.UnitSupport) bool { return lacks(s.Contents) })
	})
	_, other := p.source(assets)
	for _, c := range other.ALM.Portfolios {
		if needed && lacks(c.ID) {
			b.Portfolios = append(slices.Clip(b.Portfolios), c)
		}
	}
}

// lendIndices adds to the generator the indices that the book follows, or that its correlations
// name, and that only the other book models.
func (p *path) lendIndices(b *study.Book) {
	_, other := p.source(economy)
	g, fit := &b.Generator, &b.Calibration
	for _, name := range append(b.ALM.Indices(), g.Correlation.Drivers...) {
		modelled := func(x esg.Index) bool { return x.Name == name }
		quoted := func(q esg.IndexQuote) bool { return q.Index == name }
		if slices.ContainsFunc(g.Indices, modelled) || slices.ContainsFunc(fit.Options, quoted) {
			continue
		}
		g.Indices = slices.Concat(g.Indices, kept(other.Generator.Indices, modelled))
		fit.Options = slices.Concat(fit.Options, kept(other.Calibration.Options, quoted))
	}
}

// lendAdjustment gives the other book's symmetric adjustment to equity that the market in force did not have.
func (p *path) lendAdjustment(b *study.Book) {
	own, other := p.source(economy)
	if b.SCR.SymmetricAdjustment == nil && !holdsEquity(own) && holdsEquity(b) {
		b.SCR.SymmetricAdjustment = other.SCR.SymmetricAdjustment
	}
}

func holdsEquity(b *study.Book) bool {
	return slices.ContainsFunc(b.ALM.Indices(), func(index string) bool { return index != esg.Property }) ||
		slices.ContainsFunc(b.OtherAssets, func(h risk.Holding) bool { return h.Class == risk.Equity })
}

// extendCurve continues a finished curve with no UFR at its last forward rate, as far as the book reads it.
func extendCurve(b *study.Book) {
	r := &b.Curve
	if r.Kind != curve.Finished || r.UFR != 0 || r.Method == curve.Market {
		return
	}
	needed := b.ALM.CurveLength()
	for _, q := range b.Calibration.Swaptions {
		needed = max(needed, q.Expiry+q.Tenor)
	}
	for _, q := range b.Calibration.Options {
		needed = max(needed, q.Expiry)
	}
	var maturities, rates []float64
	for _, q := range r.Quotes {
		maturities, rates = append(maturities, q.Maturity), append(rates, q.Rate)
	}
	if table, err := curve.NewTable(maturities, rates); err == nil && table.Last() < float64(needed) {
		r.Quotes = append(slices.Clip(r.Quotes), curve.Quote{Maturity: float64(needed), Rate: curve.Spot(table, float64(needed))})
	}
}

// kept returns the items that keep accepts.
func kept[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

// lendForeignCurves leaves its old curve and rate scenarios to a currency that is still held, if the
// new book has dropped them with its last holding.
func (p *path) lendForeignCurves(b *study.Book) {
	for _, c := range p.old.ALM.ForeignCurves {
		if !holds(b, c.Currency) || holds(p.new, c.Currency) {
			continue
		}
		if !slices.ContainsFunc(b.ALM.ForeignCurves, isCurveOf(c.Currency)) {
			b.ALM.ForeignCurves = append(slices.Clip(b.ALM.ForeignCurves), c)
		}
		rates, ofCurrency := &b.ICS.Closing.ForeignRates, func(r ics.ForeignRates) bool { return r.Currency == c.Currency }
		if !slices.ContainsFunc(*rates, ofCurrency) {
			*rates = slices.Concat(*rates, kept(p.old.ICS.Closing.ForeignRates, ofCurrency))
		}
	}
}

// holds reports whether an asset or a liability of the book is in a currency.
func holds(b *study.Book, currency string) (found bool) {
	see := func(code string) { found = found || code == currency }
	for i := range b.ALM.Funds {
		f := &b.ALM.Funds[i]
		see(f.Bank.Currency)
		see(f.Rules.Units.ForeignCurrency)
		for row := range f.AssetRows() {
			see(row.Security.Currency)
		}
		for _, a := range f.BankAccounts {
			see(a.Currency)
		}
		for _, s := range f.UnitSupports {
			see(s.Currency)
		}
	}
	for _, c := range b.ALM.Portfolios {
		for i := range c.Lines {
			see(c.Lines[i].Currency)
		}
	}
	for _, h := range b.OtherAssets {
		see(h.Currency)
	}
	for _, l := range b.OtherLiabilities {
		see(l.Currency)
	}
	return found
}
