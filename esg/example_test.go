package esg_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A ten-year guarantee of the amount invested in equities, simulated and in closed form.
func ExampleGenerator() {
	today := curve.Flat(0.03)
	g := esg.Generator{
		Rates:       esg.HullWhite{Reversion: 0.02, Volatility: 0.0078},
		Indices:     []esg.Index{{Name: esg.Equity, Volatility: 0.2}},
		Correlation: esg.Correlation{Drivers: []string{esg.Rate, esg.Equity}, Matrix: [][]float64{{1, 0.06}, {0.06, 1}}},
	}
	request := esg.Request{Curve: today, Years: 10, Maturities: 1, Indices: []string{esg.Equity}}
	simulated, err := esg.Mean(context.Background(), g, request, func(dates []esg.Date, lane int) float64 {
		fund := 1.0
		for t := range dates {
			fund *= dates[t].Returns[0][lane]
		}
		return dates[10].Deflator[lane] * max(1-fund, 0)
	})
	check(err)
	exact, _, err := g.IndexOption(today, esg.IndexOption{Index: esg.Equity, Expiry: 10, Strike: 1, Put: true})
	check(err)
	fmt.Printf("%.4f ± %.4f against %.4f\n", simulated.Value, simulated.StdErr, exact)
	// Output:
	// 0.1160 ± 0.0016 against 0.1167
}

func ExampleCalibration() {
	c := esg.Calibration{Curve: curve.Flat(0.03), Quotes: []esg.SwaptionQuote{
		{Expiry: 5, Tenor: 5, Volatility: 0.0074},
		{Expiry: 10, Tenor: 10, Volatility: 0.0066},
		{Expiry: 20, Tenor: 10, Volatility: 0.0061},
	}}
	model, fit, err := c.HullWhite(context.Background())
	check(err)
	fmt.Printf("reversion %.4f, volatility %.5f\n", model.Reversion, model.Volatility)
	for _, r := range fit.Residuals {
		fmt.Printf("%s: %.1f bp for %.1f\n", r.Name, r.Model*1e4, r.Market*1e4)
	}
	// Output:
	// reversion 0.0210, volatility 0.00792
	// swaption 5 x 5: 73.6 bp for 74.0
	// swaption 10 x 10: 66.7 bp for 66.0
	// swaption 20 x 10: 60.6 bp for 61.0
}

func ExampleGenerator_CalibrateIndex() {
	g := esg.Generator{Rates: esg.HullWhite{Reversion: 0.02, Volatility: 0.0078}, Indices: []esg.Index{{Name: esg.Equity}}}
	quotes := []esg.IndexQuote{{IndexOption: esg.IndexOption{Index: esg.Equity, Expiry: 10}, Volatility: 0.2}}
	index, _, err := g.CalibrateIndex(context.Background(), curve.Flat(0.03), quotes)
	check(err)
	fmt.Printf("%.4f\n", index.Volatility)
	// Output:
	// 0.1956
}

func ExampleCredit_Calibrate() {
	spreads := []esg.SpreadQuote{{Maturity: 1, Spread: 0.0075}, {Maturity: 5, Spread: 0.0084}, {Maturity: 12, Spread: 0.0091}}
	c, _, err := esg.Credit{Rating: "BBB", LossGivenDefault: 0.6, Volatility: 0.07}.Calibrate(context.Background(), spreads)
	check(err)
	fmt.Printf("intensity from %.3f to %.3f\n", c.Intensity, c.Level)
	// Output:
	// intensity from 0.012 to 0.020
}

// An anchor keeps the normal volatility of an LMM when rates rise.
func ExampleLMM_AnchoredOn() {
	stated, shocked := esg.LMM{Shift: 0.1, D: 0.055}, curve.Flat(0.04)
	swaption := esg.Swaption{Expiry: 5, Tenor: 10, Strike: 0.04}
	for _, model := range []esg.LMM{stated, stated.AnchoredOn(curve.Flat(0.03))} {
		price, _ := model.Swaption(shocked, swaption)
		volatility, _ := swaption.ImpliedVolatility(shocked, price, esg.Convention{})
		fmt.Printf("%.0f bp\n", 1e4*volatility)
	}
	// Output:
	// 77 bp
	// 71 bp
}

func ExampleValidation() {
	g := esg.Generator{Rates: esg.G2{A: 0.5, Sigma: 0.012, B: 0.04, Eta: 0.009, Rho: -0.7}}
	report, err := esg.Validation{Curve: curve.Flat(0.03)}.Run(context.Background(), g)
	check(err)
	fmt.Println(report)
	// Output:
	// passed 1736 tests on 1024 scenarios, but the market was not tested: there is no quote
}

func ExampleCorrelation_Nearest() {
	c := esg.Correlation{
		Drivers: []string{esg.Rate, esg.Equity, esg.Property},
		Matrix:  [][]float64{{1, 0.9, 0.7}, {0.9, 1, 0.3}, {0.7, 0.3, 1}},
	}
	repair, err := c.Nearest()
	check(err)
	fmt.Printf("%v moved by %.4f\n", repair.Changed, repair.Change)
	// Output:
	// [rate equity] moved by 0.0054
}

// Export and Import are the two ends of a scenario file.
func ExampleImport() {
	request := esg.Request{Curve: curve.Flat(0.03), Years: 5, Maturities: 10}
	im := esg.Import{Curve: request.Curve}
	check(esg.Export(context.Background(), esg.Generator{Rates: esg.HullWhite{Volatility: 0.008}}, request, im.Add))
	scenarios, err := im.Source()
	check(err)

	request.Curve = curve.Flat(0.04) // a shock
	bond, err := esg.Mean(context.Background(), scenarios, request, func(dates []esg.Date, lane int) float64 { return dates[5].Deflator[lane] })
	check(err)
	fmt.Printf("%.3f against %.3f\n", bond.Value, request.Curve.Discount(5))
	// Output:
	// 0.822 against 0.822
}

// A business plan in which the curve never moves and equities earn 5%.
func ExamplePath() {
	today := curve.Flat(0.03)
	plan := esg.Path{
		Price:      func(_, m int) float64 { return today.Discount(float64(m)) },
		Returns:    map[string]func(int) float64{esg.Equity: func(int) float64 { return 1.05 }},
		PriceIndex: func(t int) float64 { return math.Pow(1.009, float64(t)) },
		RealWorld:  true,
	}
	reader, err := plan.Open(esg.Request{Curve: today, Years: 10, Maturities: 10, Indices: []string{esg.Equity}})
	check(err)
	block, err := reader.Read(0, 0)
	check(err)
	fmt.Printf("%.4f %.2f\n", block.Dates[10].Deflator[0], block.Dates[10].Returns[0][0])
	// Output:
	// 0.7441 1.05
}

func ExampleStepped_Accuracy() {
	scheme := esg.Stepped{HullWhite: esg.HullWhite{Reversion: 0.12, Volatility: 0.05}, StepsPerYear: 1, Rule: esg.Right}
	a, err := scheme.Accuracy(curve.Flat(math.Expm1(0.03)), 10, 10)
	check(err)
	fmt.Printf("bias %.3f%%, sampling error %.1f%% on 1,000 scenarios\n", 100*a.Bias, 100*a.HalfWidth(1000))
	// Output:
	// bias 0.025%, sampling error 4.4% on 1,000 scenarios
}

func ExampleMean() {
	g := esg.Generator{Rates: esg.HullWhite{Reversion: 0.02, Volatility: 0.0078}}
	request := esg.Request{Curve: curve.Flat(0.03), Years: 10, Maturities: 1}
	price, err := esg.Mean(context.Background(), g, request, func(dates []esg.Date, lane int) float64 {
		return dates[10].Deflator[lane]
	})
	check(err)
	fmt.Printf("%.2f against %.2f\n", price.Value, request.Curve.Discount(10))
	// Output:
	// 0.74 against 0.74
}

// With no mean reversion, a swaption's normal volatility is close to the short rate's.
func ExampleHullWhite_Swaption() {
	today, option := curve.Flat(0.03), esg.Swaption{Expiry: 5, Tenor: 5, Strike: 0.03}
	price, err := esg.HullWhite{Volatility: 0.008}.Swaption(today, option)
	check(err)
	volatility, err := option.ImpliedVolatility(today, price, esg.Convention{})
	check(err)
	fmt.Printf("%.0f bp\n", 1e4*volatility)
	// Output:
	// 82 bp
}

// Both sources give a bond today's price, with no sampling error.
func ExampleCertaintyEquivalent() {
	g := esg.Generator{Rates: esg.HullWhite{Reversion: 0.02, Volatility: 0.0078}}
	request := esg.Request{Curve: curve.Flat(0.03), Years: 10, Maturities: 1}
	for _, s := range []esg.Source{esg.CertaintyEquivalent(g), esg.MatchMoments(g)} {
		price, err := esg.Mean(context.Background(), s, request, func(dates []esg.Date, lane int) float64 { return dates[10].Deflator[lane] })
		check(err)
		fmt.Printf("%.8f\n", price.Value)
	}
	// Output:
	// 0.74409391
	// 0.74409391
}

// To halve an interval takes four times the scenarios.
func ExampleScenariosNeeded() {
	n, err := esg.ScenariosNeeded(risk.Estimate{Value: 1000, StdErr: 2}, 1000, 1.96)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(n)
	// Output: 4000
}

// A path that ends at year 1, where the one-year rate is 5%. It holds no longer term, so today's 2% follows.
func ExampleExtrapolate() {
	im := esg.Import{Curve: curve.Flat(0.02)}
	for year, rate := range []float64{0.02, 0.05} {
		if err := im.Add(1, year, esg.Variable{Kind: esg.KindPrice, Term: 1}, 1/(1+rate)); err != nil {
			log.Fatal(err)
		}
	}
	short, err := im.Source()
	if err != nil {
		log.Fatal(err)
	}
	reader, err := esg.Extrapolate(short).Open(esg.Request{Curve: im.Curve, Years: 3, Maturities: 1})
	if err != nil {
		log.Fatal(err)
	}
	block, err := reader.Read(0, 0)
	if err != nil {
		log.Fatal(err)
	}
	for year := 1; year <= 3; year++ {
		fmt.Printf("year %d: %.0f%%\n", year, 100*(block.Dates[year-1].Deflator[0]/block.Dates[year].Deflator[0]-1))
	}
	// Output:
	// year 1: 2%
	// year 2: 5%
	// year 3: 2%
}
