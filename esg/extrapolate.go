package esg

import (
	"cmp"
	"slices"
)

// Extrapolate returns the scenarios of s, continued past their last date n ([Description.LastDate]).
// Each path follows its own forward prices of that date, so nothing is random any more:
//
//	D(t) = D(n)·P(n, t-n)    P(t, m) = P(n, t-n+m)/P(n, t-n)    every return = 1/P(t-1, 1)
//	I(t) = I(n)·R(n, t-n)/P(n, t-n), with R the real prices
//
// Real prices and survival probabilities roll as P does, and survivors as D does. Beyond the longest term
// that s holds at date n, interest, inflation and defaults run at today's forward rates, on the request's curve.
// Of a source that is no [Import], only the terms of the request are read.
//
// Options that expire after n lose the rest of their time value. A source with no last date does not change.
func Extrapolate(s Source) Source { return extrapolated{s} }

type extrapolated struct{ of Source }

func (e extrapolated) Describe() (Description, error) {
	d, err := describe(e.of)
	d.Extrapolate = true
	return d, err
}

func (e extrapolated) Open(r Request) (Reader, error) {
	d, err := e.Describe()
	if err != nil {
		return nil, err
	}
	last := d.LastDate
	if last <= 0 || r.Years <= last {
		return e.of.Open(r)
	}
	today, err := r.discounts()
	if err != nil {
		return nil, err
	}
	reader := &extrapolatedReader{last: last, block: newUnitBlock(r)}
	if reader.of, err = e.of.Open(upToLastDate(r, d)); err != nil {
		return nil, err
	}
	beyond := r.Years - last
	reader.nominal = newForwards(last, beyond+r.Maturities, func(t int) float64 { return today[t] })
	reader.real = newForwards(last, beyond+r.RealMaturities, d.forwardIndex)
	for _, rating := range r.Ratings {
		k := slices.IndexFunc(d.Credit, func(c CreditTerms) bool { return c.Rating == rating })
		if k < 0 {
			return nil, errNoRating(rating)
		}
		reader.survival = append(reader.survival, newForwards(last, beyond+r.CreditMaturities, d.Credit[k].Survival))
	}
	return reader, nil
}

// upToLastDate cuts a request at the source's last date, and widens it to the terms that a set holds and later dates need.
func upToLastDate(r Request, d Description) Request {
	beyond := r.Years - d.LastDate
	r.Years = d.LastDate
	s := d.imported
	if s == nil {
		return r
	}
	reaches := func(term int) bool {
		_, err := s.discount(r.Years + term)
		return err == nil
	}
	longest := min(r.Maturities+beyond, s.longest(KindPrice))
	for r.Maturities < longest && reaches(r.Maturities+1) {
		r.Maturities++
	}
	widen := func(term, held int) int { return max(term, min(term+beyond, held, r.Maturities)) }
	credit := slices.DeleteFunc(slices.Clone(d.Credit), func(c CreditTerms) bool { return !slices.Contains(r.Ratings, c.Rating) })
	r.RealMaturities = widen(r.RealMaturities, s.longest(KindRealPrice))
	r.CreditMaturities = widen(r.CreditMaturities, s.longestSurvival(credit))
	return r
}

// forwards are the prices of one kind at the last date, by term.
type forwards struct {
	prices []Lanes
	today  []float64 // what today's market implies for each of those dates
}

func newForwards(last, longest int, today func(t int) float64) forwards {
	f := forwards{prices: make([]Lanes, longest+1)}
	for m := range f.prices {
		f.today = append(f.today, today(last+m))
	}
	return f
}

// load takes the known prices. Each longer one is the one before, times today's forward factor for that year,
// and times that of the path's nominal prices if they are given.
func (f *forwards) load(known, nominal []Lanes) {
	for m := copy(f.prices, known); m < len(f.prices); m++ {
		price := &f.prices[m]
		scale(price, f.today[m]/cmp.Or(f.today[m-1], 1), &f.prices[m-1]) // today's survivors may have run out
		if nominal != nil {
			multiply(price, price, &nominal[m])
			divide(price, price, &nominal[m-1])
		}
	}
}

// roll sets the prices that are seen some years after the last date.
func (f *forwards) roll(dst []Lanes, years int) {
	for m := range dst {
		divide(&dst[m], &f.prices[years+m], &f.prices[years])
		if f.today[years] == 0 { // no issuer has survived
			dst[m] = Lanes{}
		}
	}
}

type extrapolatedReader struct {
	of            Reader
	last          int
	block         *Block
	nominal, real forwards
	survival      []forwards // by rating
}

func (r *extrapolatedReader) Read(batch, first int) (*Block, error) {
	held, err := r.of.Read(batch, first)
	if err != nil {
		return nil, err
	}
	r.block.Count = held.Count
	for t := range r.last + 1 {
		r.block.Dates[t].share(&held.Dates[t])
	}
	end := &held.Dates[r.last]
	r.nominal.load(end.Prices, nil)
	r.real.load(end.RealPrices, r.nominal.prices)
	for i := range r.survival {
		r.survival[i].load(end.Credit[i].Survival, nil)
	}
	for years := 1; r.last+years < len(r.block.Dates); years++ {
		date, discount := &r.block.Dates[r.last+years], &r.nominal.prices[years]
		multiply(&date.Deflator, &end.Deflator, discount)
		r.nominal.roll(date.Prices, years)
		for i := range date.Returns {
			divide(&date.Returns[i], &r.nominal.prices[years-1], discount)
		}
		divide(&date.PriceIndex, &r.real.prices[years], discount)
		multiply(&date.PriceIndex, &date.PriceIndex, &end.PriceIndex)
		r.real.roll(date.RealPrices, years)
		for i := range date.Credit {
			multiply(&date.Credit[i].Survivors, &end.Credit[i].Survivors, &r.survival[i].prices[years])
			r.survival[i].roll(date.Credit[i].Survival, years)
		}
	}
	return r.block, nil
}

// share gives a date the figures of another, which may have longer terms.
func (d *Date) share(from *Date) {
	d.Deflator, d.PriceIndex, d.Returns = from.Deflator, from.PriceIndex, from.Returns
	d.Prices, d.RealPrices = from.Prices[:len(d.Prices)], from.RealPrices[:len(d.RealPrices)]
	for i, c := range from.Credit {
		d.Credit[i] = CreditState{Survivors: c.Survivors, Survival: c.Survival[:len(d.Credit[i].Survival)]}
	}
}
