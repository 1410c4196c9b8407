package change

import (
	"cmp"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// takeEconomy takes the new market, and prices on it the assets held. last and final give the curves before and after.
func (p *path) takeEconomy(last, final *study.Closing) error {
	moved, err := p.movedAssets(last, final)
	if err != nil {
		return err
	}
	timePasses := !dateOf(&p.old.ALM).Equal(dateOf(&p.new.ALM))
	for i, k := range p.partners {
		f := match{position: i, at: &p.at.ALM.Funds[i], old: &p.old.ALM.Funds[i], new: new(alm.Fund)}
		if k != none {
			f.new = &p.new.ALM.Funds[k]
		}
		p.doubtPrices(f)
		bonds().reprice(f, &moved[i])
		indexLines().reprice(f, &moved[i])
		derivatives(timePasses).reprice(f, &moved[i])
	}

	b, to := &p.at, p.new
	b.Curve, b.ALM.ForeignCurves, b.Review = to.Curve, to.ALM.ForeignCurves, to.Review
	b.Generator, b.Calibration = to.Generator, to.Calibration
	b.SCR.SymmetricAdjustment = to.SCR.SymmetricAdjustment
	buckets, closing := b.ICS.Buckets, b.ICS.Closing
	closing.Equity, closing.ForeignRates = to.ICS.Closing.Equity, to.ICS.Closing.ForeignRates
	b.ICS = to.ICS
	b.ICS.Buckets, b.ICS.Closing = buckets, closing
	p.takeBuckets(func(_, _ ics.Adjustment) bool { return true })
	return nil
}

// doubtPrices warns where a move of the market cannot be told from a trade.
func (p *path) doubtPrices(f match) {
	if indexLines().unmatched(f) {
		p.warn("fund %q: index lines with a missing or repeated id take no price from the new book, "+
			"so a move of equity or property shows in assets, and not in economy", nameOf(f.at))
	}
}

// unmatched reports whether a row of the old book changes, and has an ID that is empty or repeated in either.
func (c assetClass[T]) unmatched(f match) bool {
	old, to, unchanged := c.byID(f.old), c.byID(f.new), c.quotes(f.new)
	unnamed := slices.ContainsFunc(*c.rows(f.new), func(row T) bool { return c.quote(&row).id == "" })
	return len(unchanged) > 0 && slices.ContainsFunc(*c.rows(f.old), func(row T) bool {
		q := c.quote(&row)
		match, listed := to[q.id]
		return !unchanged[q] && (old[q.id] == nil || listed && match == nil || !listed && unnamed)
	})
}

func (c assetClass[T]) quotes(f *alm.Fund) map[quote]bool {
	all := make(map[quote]bool)
	for i := range *c.rows(f) {
		all[c.quote(&(*c.rows(f))[i])] = true
	}
	return all
}

// movedAssets returns the funds with their assets repriced at constant spreads, for the move of the
// basic curve and of the foreign ones. A change of VA alone thus reprices nothing.
func (p *path) movedAssets(last, final *study.Closing) ([]alm.Fund, error) {
	b := p.book().ALM
	var shock risk.Shock
	for _, c := range p.new.ALM.ForeignCurves {
		if i := slices.IndexFunc(b.ForeignCurves, isCurveOf(c.Currency)); i != none && !same(c, b.ForeignCurves[i]) {
			shock.ForeignCurves = append(shock.ForeignCurves, c)
		}
	}
	ratesMove := !slices.Equal(last.Curves[0].Rates, final.Curves[0].Rates)
	if !ratesMove && len(shock.ForeignCurves) == 0 {
		return b.Funds, nil
	}
	before, valuation, errBefore := curvesOf(last)
	after, _, errAfter := curvesOf(final)
	if err := cmp.Or(errBefore, errAfter); err != nil {
		return nil, err
	}
	for i := range b.Funds { // no price depends on the policies
		b.Funds[i].KeepPolicies(func(alm.PolicyRow) bool { return false })
		b.Funds[i].PPB = nil
	}
	if ratesMove {
		rates := curve.Spots(valuation, b.CurveLength())
		for i := range rates {
			rates[i] += curve.Spot(after, float64(i+1)) - curve.Spot(before, float64(i+1))
		}
		shock.MarketCurves = []risk.FundCurve{{Rates: rates}}
	}
	held, err := alm.New(b, valuation, forwardEconomy(p.at.Generator.Inflation, b.Indices()), alm.Settings{})
	if err != nil {
		return nil, err
	}
	b, err = held.Revalue(shock)
	return b.Funds, err
}

func isCurveOf(currency string) func(risk.CurrencyCurve) bool {
	return func(c risk.CurrencyCurve) bool { return c.Currency == currency }
}

// An assetClass is a table of assets whose rows are of type T.
type assetClass[T any] struct {
	rows  func(*alm.Fund) *[]T
	quote func(*T) quote

	// takePrice gives a row the price of its match, and reports whether it could.
	takePrice func(row, match *T) bool
}

// A quote is the market value of a line, and the nominal or the cost that it is for.
type quote struct {
	id           string
	size, market float64
}

// valueOf returns the value of another size at the same price.
func (q quote) valueOf(size float64) float64 {
	if near(size, q.size, size) {
		return q.market
	}
	return size * (q.market / q.size)
}

// byID returns the rows of a fund, with nil for an ID that is empty or repeated.
func (c assetClass[T]) byID(f *alm.Fund) map[string]*T {
	rows := *c.rows(f)
	index := map[string]*T{"": nil}
	for i := range rows {
		id := c.quote(&rows[i]).id
		if _, taken := index[id]; taken {
			index[id] = nil
		} else {
			index[id] = &rows[i]
		}
	}
	return index
}

// reprice gives each row the price of its match, or else the value that it has in moved.
// A row that the new book holds at the same size and value keeps that value, whatever its ID.
func (c assetClass[T]) reprice(f match, moved *alm.Fund) {
	old, to, unchanged := c.byID(f.old), c.byID(f.new), c.quotes(f.new)
	rows := slices.Clone(*c.rows(f.at))
	for i := range rows {
		q := c.quote(&rows[i])
		if !unchanged[q] && (old[q.id] == nil || to[q.id] == nil || !c.takePrice(&rows[i], to[q.id])) {
			rows[i] = (*c.rows(moved))[i]
		}
	}
	*c.rows(f.at) = rows
}

func bonds() assetClass[alm.Bond] {
	quoteOf := func(b *alm.Bond) quote { return quote{b.ID, b.Nominal, b.Market} }
	return assetClass[alm.Bond]{
		rows:  func(f *alm.Fund) *[]alm.Bond { return &f.Bonds },
		quote: quoteOf,
		takePrice: func(b, match *alm.Bond) bool {
			b.Market = quoteOf(match).valueOf(b.Nominal)
			return true
		},
	}
}

func indexLines() assetClass[alm.IndexLine] {
	quoteOf := func(l *alm.IndexLine) quote { return quote{l.ID, l.Cost, l.Market} }
	return assetClass[alm.IndexLine]{
		rows:  func(f *alm.Fund) *[]alm.IndexLine { return &f.IndexLines },
		quote: quoteOf,
		takePrice: func(l, match *alm.IndexLine) bool {
			if (l.Cost == 0) != (match.Cost == 0) {
				return false
			}
			l.Market = quoteOf(match).valueOf(l.Cost)
			return true
		},
	}
}

// derivatives takes with a price the terms that it is quoted on: the time left if time passes, and the level
// of an index or a currency. A nominal moves with that level, so the size of such a contract is its value at its strike:
//
//	an option:              nominal · strike
//	a future or a forward:  nominal · (1 - dividends)^maturity - market value
func derivatives(timePasses bool) assetClass[alm.Derivative] {
	quoteOf := func(d *alm.Derivative) quote { return quote{d.ID, d.Nominal, d.Market} }
	return assetClass[alm.Derivative]{
		rows:  func(f *alm.Fund) *[]alm.Derivative { return &f.Derivatives },
		quote: quoteOf,
		takePrice: func(d, match *alm.Derivative) bool {
			nominal := d.Nominal
			switch {
			case d.Type != match.Type:
				return false
			case d.Type == alm.Put || d.Type == alm.Call:
				nominal *= d.Strike / match.Strike
			case d.Strike != match.Strike:
				return false
			case (d.Type == alm.Future || d.Type == alm.FXForward) && d.Nominal != match.Nominal:
				nominal = match.Nominal * (agreedValue(d) / agreedValue(match))
			}
			if level := nominal / d.Nominal; !(level > 0 && level < mostRise) {
				return false
			}
			d.Nominal, d.Strike, d.Market = nominal, match.Strike, quoteOf(match).valueOf(nominal)
			if timePasses {
				d.Start, d.Maturity = match.Start, match.Maturity
			}
			return true
		},
	}
}

func agreedValue(d *alm.Derivative) float64 {
	return d.Nominal*math.Pow(1-d.IncomeYield, d.Maturity) - d.Market
}

// mostRise is the factor on a level beyond which two contracts of one ID are not the same. It is model-chosen.
const mostRise = 10
