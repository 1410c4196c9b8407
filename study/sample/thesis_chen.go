package sample

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/lapse"
)

// chenMarket2021 has EIOPA's euro zero rates of 31 December 2021, and the figures of her table 5.1.
func chenMarket2021() chenMarket {
	quotes := curve.AnnualQuotes([]float64{
		-0.00585, -0.00395, -0.00246, -0.00145, -0.00084, -0.00026, 0.0003, 0.00088, 0.00147, 0.00205, 0.00252, 0.00301,
	})
	quotes = append(quotes, curve.Quote{Maturity: 15, Rate: 0.00399}, curve.Quote{Maturity: 20, Rate: 0.00456})
	recipe := curve.Recipe{Kind: curve.Zeros, Quotes: quotes, UFR: 0.036, LLP: 20, VA: 0.0003}
	return chenMarket{curve: recipe, bonds: 855_378_723, inflation: 0.0199, volatility: 0.1410}
}

// chenAsStated returns the insurer of Chen (2024) on her own assets, which leave it no capital.
//
// She prints no charge, expense or crediting rule, and her net assets need terms that favour the insurer. These
// are model-chosen to be such: a gross guarantee, no profit-sharing clause, no share of the technical profit
// (which is unlawful: with the legal share it is insolvent), a loading of 0.8% and expenses of 0.2%.
func chenAsStated(year, points int) (study.Book, error) {
	markets := chenMarkets()
	markets[2021] = chenMarket2021()
	if points = cmp.Or(points, ChenPoints); points < 1 || points > maxLines {
		return study.Book{}, fmt.Errorf("sample: got %d model points, want 1 to %d", points, maxLines)
	}
	// Her bonds lose 32% from 2020 to 2022. With her maturities that takes a spread of 179 bp on every line, so
	// in 2022 they are 1.75 times longer (model-chosen).
	stretch := 1.0
	if year == 2022 {
		stretch = 1.75
	}
	bonds, err := chenStatedBonds(markets[year], stretch)
	if err != nil {
		return study.Book{}, err
	}
	b := chenBook(year, markets[year], points, bonds, 1)
	b.Name = fmt.Sprintf("Synthetic insurer on the assets of Chen (2024), at %d-12-31", year)
	b.Studies = chenStudies()
	f := &b.ALM.Funds[0]
	f.Rules.TechnicalShare = 0
	f.PRE = f.BookValue() - floats.Sum(f.PPB) - f.CapitalisationReserve // less the savings: it takes the roundings
	for i := range f.Savings {
		p := &f.Savings[i]
		f.PRE -= p.Euro
		p.Count = round(p.Euro/chenWealth(i), 6)
		p.GrossGuarantee = true
		p.ProfitShare = 0
		p.EuroLoading = 0.008
		p.EuroExpense = 0.002
	}
	f.PRE = math.Floor(f.PRE - 0.01)
	calibration := lapse.Calibration{Knots: lapse.ChenKnots(), Moved: chenCalibrated()[year]}
	b.ALM.LapseLaw, err = calibration.Apply(fuzzy.Chen{MedianWealth: chenMedianWealth})
	return b, err
}

// chenCalibrated holds where [lapse.Calibrate] moves the knots of her first law, at each date, to give the best
// estimate of the mean corridor as hers does. It ran on her 735 model points and 256 scenarios of seed 1.
func chenCalibrated() map[int][]float64 {
	return map[int][]float64{
		2020: {-2, -1.1333, 1.214, 2.5, 9.881, 19.156, 19.156, 29.845},
		2021: {-2, -1.1333, 1.491, 2.5, 6.714, 14.715, 15.156, 22.227},
		2022: {-2, -1.1333, 1.5, 2.5, 9.973, 15.458, 16.633, 38.087},
	}
}

// chenMedianWealth is that of her average saver, in euros.
const chenMedianWealth = 300_000

// chenWealth returns the savings of one contract of model point i. Her law reads the whole reserve of one of her
// 735 model points, so a contract here stands for such a point: their mean is 1.18 million, and the largest 17.1.
// Reserves are lognormal (model-chosen), and each model point takes a quantile of the law weighted by reserves.
func chenWealth(i int) float64 {
	const mean, largest = 0.925 * chenAssets / ChenPoints, 17.1e6
	variance := 2 * math.Log(mean/chenMedianWealth)
	_, quantile := math.Modf(0.5 + float64(float64(i)*math.Phi)) // evenly spread, whatever the number of points
	weighted := distuv.LogNormal{Mu: math.Log(chenMedianWealth) + variance, Sigma: math.Sqrt(variance)}
	return min(round(weighted.Quantile(quantile), -2), largest)
}

// chenStatedBonds returns 500 lines at par book value, 49% of them AAA states with no spread and the rest rated BBB,
// with her mean maturities of 12 and 5.2 years times stretch. One coupon gives her market value of 2020.
// The spread of the BBB lines, 0.8% at that date, gives her value at the others.
func chenStatedBonds(market chenMarket, stretch float64) ([]alm.Bond, error) {
	const lines, sovereign = 500, 245
	build := func(swaps curve.Curve, coupon, creditSpread float64) (bonds []alm.Bond, value float64) {
		for i := range lines {
			b := alm.Bond{ID: fmt.Sprintf("B%04d", i+1), Nominal: math.Round(chenBonds / lines), Coupon: coupon}
			b.Security = risk.Security{Kind: risk.Government, Rating: risk.AAA, Diversified: true}
			years, spread := 1+i%23, 0.0
			if i >= sovereign {
				b.Kind, b.Rating = risk.Corporate, risk.BBB
				years, spread = 1+i%9+i%5/4, creditSpread
			}
			b.Maturity = int(math.Round(stretch*float64(years) - 0.125)) // quarters then round with no bias
			b.Book = b.Nominal
			b.Market = math.Round(b.Nominal * bondPrice(b, swaps, 1/(1+spread)))
			bonds = append(bonds, b)
			value += b.Market
		}
		return bonds, value
	}
	first := chenMarkets()[2020]
	swaps, err := liquid(first.curve)
	if err != nil {
		return nil, err
	}
	coupon, err := solve.Root(func(c float64) float64 {
		_, value := build(swaps, c, chenCreditSpread)
		return value - first.bonds
	}, 0, 0.05, 1e-8)
	if err != nil {
		return nil, err
	}
	coupon = round(coupon, 6)
	if swaps, err = liquid(market.curve); err != nil {
		return nil, err
	}
	spread, err := solve.Root(func(s float64) float64 {
		_, value := build(swaps, coupon, s)
		return value - market.bonds
	}, 0, 0.05, 1e-8)
	bonds, _ := build(swaps, coupon, round(spread, 6))
	return bonds, err
}
