package sample

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A carrotDate is one of the two portfolios of Carrot (2022), as in his tables 3.1 to 3.4.
type carrotDate struct {
	year  int
	curve curve.Recipe

	capital, capitalisationReserve, euro, units, ppb float64 // in percent of the balance sheet

	bondGain, equityGain, propertyGain, fundGain float64   // unrealised, over book value
	ratings                                      []float64 // of the bonds, from AAA to B, in percent

	lastRate       float64
	technicalShare float64
	halfGross      bool // half the guarantees of 0% are gross of loadings
}

func carrot2020() carrotDate {
	return carrotDate{
		year: 2020, curve: euroCurve2020(0),
		capital: 9, capitalisationReserve: 1, euro: 63.53, units: 21.97, ppb: 4.5,
		bondGain: 0.16, equityGain: 0.17, propertyGain: 0.25, fundGain: 0.20,
		ratings:  []float64{7, 31, 40, 18, 2, 2},
		lastRate: 0.013, technicalShare: 0.9, halfGross: true,
	}
}

func carrot2016() carrotDate {
	return carrotDate{
		year: 2016, curve: euroCurve2016(),
		capital: 5.355, capitalisationReserve: 0.945, euro: 75.31, units: 14.99, ppb: 3.4,
		bondGain: 0.17, equityGain: 0.14, propertyGain: 0.15, fundGain: 0.14,
		ratings:  []float64{7, 40, 25, 24, 3, 2},
		lastRate: 0.019, technicalShare: 1,
	}
}

// book keeps the contracts, purchases and economy of [Carrot]. His dividend and rent are the one-year
// forward rate, which is below 0 at both dates, so equity and property pay no income. His allocation
// of 2016 is in a figure that is lost, and that of 2020 stands for it.
func (d carrotDate) book() (study.Book, error) {
	b := Carrot()
	b.Name = fmt.Sprintf("Synthetic insurer under the rules of Carrot (2022), at %d-12-31", d.year)
	b.ALM.Year, b.Curve = d.year, d.curve
	b.Studies = carrotStudies()

	savings := d.euro + d.units
	unit := 100 / savings
	assets := (d.euro + d.ppb + d.capitalisationReserve + d.capital) * unit
	f := &b.ALM.Funds[0]
	for i, c := range []struct{ share, gain float64 }{{0.08, d.equityGain}, {0.02, d.propertyGain}, {0.15, d.fundGain}} {
		l := &f.IndexLines[i]
		l.Cost = round(c.share*assets, 6)
		l.Market = round(l.Cost*(1+c.gain), 6)
		l.IncomeYield = 0
	}
	f.Cash = round(0.003*assets, 6)
	f.PPB = slices.Repeat([]float64{round(d.ppb*unit/8, 6)}, 8)
	f.CapitalisationReserve = round(d.capitalisationReserve*unit, 6)
	f.Rules.TechnicalShare = d.technicalShare
	f.Rules.InvestmentExpense = 0.001
	for i := range f.Savings {
		p := &f.Savings[i] // its count is its share of the savings
		p.Euro = round(p.Count*d.euro/savings, 6)
		p.Units = round(p.Count*d.units/savings, 6)
		p.LastRate = d.lastRate
		p.GrossGuarantee = p.GrossGuarantee && d.halfGross
	}
	b.SCR.UnitLinkedExpenses = new(round(0.005*d.units*unit, 6))

	var err error
	f.Bonds, err = d.bonds(0.747 * assets)
	return b, err
}

// bonds returns equal nominals at par book value, of 1 to 14 years, with his ratings and the one coupon that
// gives his unrealised gain. The spread of 0.5% is model-chosen, and so is the sovereign half: the best rated.
func (d carrotDate) bonds(total float64) (bonds []alm.Bond, err error) {
	const longest, spread = 14, 0.005
	basic, err := d.curve.Curve()
	if err != nil {
		return nil, err
	}
	price := func(coupon float64, maturity int) float64 {
		return bondPrice(alm.Bond{Coupon: coupon, Maturity: maturity}, basic, 1/(1+spread))
	}
	var principal, annuity, rated float64 // the mean price is principal + coupon·annuity
	for maturity := 1; maturity <= longest; maturity++ {
		principal += price(0, maturity) / longest
		annuity += (price(1, maturity) - price(0, maturity)) / longest
	}
	coupon := round((1+d.bondGain-principal)/annuity, 5)
	add := func(share float64, kind risk.Kind, rating risk.Rating) {
		for maturity := 1; maturity <= longest && share > 0; maturity++ {
			nominal := round(share*total/longest, 6)
			bonds = append(bonds, alm.Bond{
				ID: fmt.Sprintf("%s %s %d", kind, rating, maturity), Nominal: nominal, Coupon: coupon, Maturity: maturity,
				Book: nominal, Market: round(nominal*price(coupon, maturity), 6),
				Security: risk.Security{Kind: kind, Rating: rating, Diversified: true},
			})
		}
	}
	for _, share := range d.ratings { // those of 2016 add up to 101
		rated += share
	}
	statesLeft := rated / 2
	for i, rating := range []risk.Rating{risk.AAA, risk.AA, risk.A, risk.BBB, risk.BB, risk.B} {
		states := min(statesLeft, d.ratings[i])
		statesLeft -= states
		add(states/rated, risk.Government, rating)
		add((d.ratings[i]-states)/rated, risk.Corporate, rating)
	}
	return bonds, nil
}

// euroCurve2016 returns the euro swap quotes behind EIOPA's curve of 31 December 2016, with its parameters.
// The quotes beyond 20 years are inferred from his gap between the two extrapolations at 40 years.
func euroCurve2016() curve.Recipe {
	quotes := curve.AnnualQuotes([]float64{
		-0.00202, -0.00161, -0.001075, -0.00023, 0.000765, 0.00191, 0.003133, 0.004365, 0.005543, 0.006605,
	})
	quotes = append(quotes, curve.Quote{Maturity: 12, Rate: 0.008415}, curve.Quote{Maturity: 15, Rate: 0.01028})
	quotes = append(quotes, longQuotes(0.011765, 0.01212, 0.01236, 0.01266, 0.01284)...)
	return curve.Recipe{Kind: curve.Swaps, Quotes: quotes, CRA: 0.0010, UFR: 0.042, LLP: 20}
}
