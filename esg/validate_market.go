package esg

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
)

// reprice compares the implied volatility of a simulated payoff with the market's, if
// it is not 0, and with the closed form, if the source is a generator.
func (v *trial) reprice(name string, o option, market float64, closedForm func(Generator) (float64, error), payoff func(dates []Date, lane int) float64) error {
	year := int(o.expiry)
	model, tolerance := 0.0, 1e-3
	if v.generator != nil {
		price, err := closedForm(*v.generator)
		if err != nil {
			return err
		}
		model, _ = o.implied(price)
		if _, ok := v.generator.Rates.(interface{ approximate() }); ok {
			tolerance = 0.03
		}
	} else if market == 0 {
		return fmt.Errorf("esg: validation: %s has no volatility, and these scenarios have no closed form", name)
	}
	v.add(1, func(dates []Date, dst []Lanes) {
		for j := range Width {
			dst[0][j] = dates[year].Deflator[j] * max(o.side*payoff(dates, j), 0)
		}
	}, func(means []risk.Estimate) {
		simulated := risk.Jackknife(means[0].Batches(), func(k int) float64 {
			volatility, _ := o.implied(means[0].Sample(k))
			return volatility
		})
		if v.generator != nil {
			v.record(ModelTest, name, year, simulated, model, tolerance*model+1e-9)
		}
		if market != 0 {
			v.record(MarketTest, name, year, simulated, market, v.MarketTolerance*market)
		}
	})
	return nil
}

// usualExpiries returns those at which a generator is tested when no quote is given.
func (v *trial) usualExpiries() []int {
	return slices.DeleteFunc([]int{1, 5, 10, 20}, func(t int) bool { return t > v.Years || v.generator == nil })
}

func (v *trial) planSwaptions() error {
	quotes := v.Swaptions
	if len(quotes) == 0 {
		quotes = nil
		for _, expiry := range v.usualExpiries() {
			quotes = append(quotes, SwaptionQuote{Expiry: expiry, Tenor: min(rateTerm, v.Maturities)})
		}
	}
	for _, q := range quotes {
		w, err := q.on(v.Curve)
		if err != nil {
			return err
		}
		if q.Expiry > v.request.Years || q.Tenor > v.request.Maturities {
			v.beyond++
			v.note("The %s is not tested: it lies beyond the %d years and %d maturities.", q.name(), v.request.Years, v.request.Maturities)
			continue
		}
		closedForm := func(g Generator) (float64, error) { return g.Rates.Swaption(v.Curve, w.Swaption) }
		err = v.reprice(q.name(), w.option(q.Convention), q.Volatility, closedForm, func(dates []Date, j int) float64 {
			prices := dates[q.Expiry].Prices[1 : q.Tenor+1]
			value := 1 - prices[q.Tenor-1][j]
			for m := range prices {
				value -= w.Strike * prices[m][j]
			}
			return value
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *trial) planIndexOptions() error {
	quotes := v.IndexOptions
	if len(quotes) == 0 && len(v.request.Indices) > 0 {
		quotes = nil
		for _, name := range v.request.Indices {
			for _, expiry := range v.usualExpiries() {
				quotes = append(quotes, IndexQuote{IndexOption: IndexOption{Index: name, Expiry: expiry}})
			}
		}
	}
	for _, q := range quotes {
		o, err := q.on(v.Curve)
		if err := cmp.Or(err, within(q.name(), limit{"Volatility", q.Volatility, 0, maxIndexVolatility})); err != nil {
			return err
		}
		i := slices.Index(v.request.Indices, q.Index)
		if i < 0 {
			return errNoIndex(q.Index, v.request.Indices)
		}
		if q.Expiry > v.request.Years {
			v.beyond++
			v.note("The %s is not tested: it lies beyond the %d years.", q.name(), v.request.Years)
			continue
		}
		q.Put = o.strike <= o.forward // out of the money, where a price tells most of the volatility
		o.side = side(q.Put)
		closedForm := func(g Generator) (float64, error) {
			price, _, err := g.IndexOption(v.Curve, q.IndexOption)
			return price, err
		}
		retained := math.Exp(-q.Yield * o.expiry)
		err = v.reprice(q.name(), o, q.Volatility, closedForm, func(dates []Date, j int) float64 {
			price := retained
			for t := range q.Expiry {
				price *= dates[t+1].Returns[i][j]
			}
			return price - o.strike
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// reserveOnMarket says which volatilities no quote tests. Property has no market in options, so
// it draws a note and no reservation, as does any index once another is quoted.
func (v *trial) reserveOnMarket() {
	rates := slices.ContainsFunc(v.Swaptions, func(q SwaptionQuote) bool { return q.Volatility != 0 })
	if !rates {
		v.note("No swaption quotes were given, so rate volatility is not compared with the market.")
	}
	var unquoted []string
	for _, name := range v.request.Indices {
		if !slices.ContainsFunc(v.IndexOptions, func(q IndexQuote) bool { return q.Index == name && q.Volatility != 0 }) {
			unquoted = append(unquoted, name)
		}
	}
	if len(unquoted) > 0 {
		v.note("No option quotes were given for %s, so that volatility is not compared with the market.", strings.Join(unquoted, ", "))
	}
	noOption := len(unquoted) == len(v.request.Indices)
	switch {
	case !rates && noOption:
		v.reserve("the market was not tested: there is no quote")
	case !rates:
		v.reserve("the market was not tested for rates: there is no swaption quote")
	case noOption && slices.ContainsFunc(unquoted, func(name string) bool { return name != Property }):
		v.reserve("the market was not tested for indices: there is no option quote")
	}
	if v.beyond > 0 {
		v.reserve("the market was not tested beyond the scenarios' years and terms, where it has %d of its quotes", v.beyond)
	}
}
