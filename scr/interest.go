package scr

import (
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// interestShocks returns the two scenarios of the reporting currency, then those of each foreign one
// that has a curve and in which something is held or revalued (Art. 165(1)).
func (a *assessment) interestShocks(revalued capital.Revaluations) (shocks []risk.Shock, err error) {
	c := a.in.Curves
	for i, named := range []struct {
		name  string
		curve curve.Curve
	}{{"basic", c.Basic}, {"valuation", c.Valuation}, {"up", c.Up}, {"down", c.Down}} {
		rates, err := capital.Rates(named.name, named.curve)
		if err != nil {
			return nil, err
		}
		if i < 2 {
			continue
		}
		shocks = append(shocks, risk.Shock{Name: "interest_" + named.name, MarketCurves: []risk.FundCurve{{Rates: rates}}})
	}
	if up, down := curve.Spot(c.Up, 1), curve.Spot(c.Down, 1); up < down {
		return nil, fmt.Errorf("the one-year rate is %.4g on the up curve and %.4g on the down curve: the two look swapped, "+
			"unless the rate is under the down shock's floor", up, down)
	}
	for i, f := range a.in.ForeignCurves {
		if !capital.Held(a.in.Insurer.Holdings, f.Currency) && !slices.Contains(revalued.Currencies("interest_"), f.Currency) {
			continue
		}
		set, err := a.rules.shockForeign(f.Rates)
		if err != nil {
			return nil, fault.In("ForeignCurves[].Rates", "the curve of %s cannot be shocked: %v", f.Currency, err).At(i)
		}
		shock := func(item string, c curve.Curve) risk.Shock {
			moved := risk.CurrencyCurve{Currency: f.Currency, Rates: curve.Spots(c, capital.Maturities)}
			return risk.Shock{Name: capital.Qualified(item, f.Currency), ForeignCurves: []risk.CurrencyCurve{moved}}
		}
		shocks = append(shocks, shock("interest_up", set.Up), shock("interest_down", set.Down))
	}
	return shocks, nil
}

// shockForeign moves each zero rate by the factors of its maturity. The last rate holds for longer
// terms. Nothing is extrapolated again, since the curve comes with no ultimate rate.
func (r *Rules) shockForeign(rates []float64) (curve.Set, error) {
	all := make([]float64, capital.Maturities)
	for t := range all {
		all[t] = rates[min(t, len(rates)-1)]
	}
	recipe := curve.Recipe{Kind: curve.Finished, Method: curve.Market, Quotes: curve.AnnualQuotes(all), Shocks: r.RateShocks}
	recipe.Shocks.Extrapolate = false
	return recipe.Build()
}

// nameByCurrency returns the currencies that have interest charges, computed or given. If there is
// a foreign one, the scenarios of the reporting currency take its code too, so that each is one part of a sum.
func (a *assessment) nameByCurrency(market []risk.Shock) []string {
	codes := currencies{}.with(a.in.Charges).interest
	for _, s := range market {
		if _, code := capital.Unqualified(s.Name); code != "" && strings.HasPrefix(s.Name, "interest_") {
			codes = addSorted(codes, code)
		}
	}
	if codes == nil || a.in.Insurer.Currency == "" {
		return codes
	}
	a.home = a.in.Insurer.Currency
	for i, s := range market {
		if s.MarketCurves != nil {
			market[i].Name = capital.Qualified(s.Name, a.home)
		}
	}
	return addSorted(codes, a.home)
}

// revalueNonLife sets the rise of the non-life best estimate under each interest scenario.
// The valuer moves the assets that back it, and knows nothing of it.
func (a *assessment) revalueNonLife() {
	today, _ := a.in.nonLifeProvisions()
	if c, runOff := a.in.Curves, a.in.NonLifeRunOff; today != 0 && len(runOff) > 0 {
		a.nonLifeRises = map[string]float64{
			capital.Qualified("interest_up", a.home):   a.in.NonLifeRise(c.Valuation, c.Up),
			capital.Qualified("interest_down", a.home): a.in.NonLifeRise(c.Valuation, c.Down),
		}
	}
}
