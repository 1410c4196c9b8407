// Package esg generates, calibrates, imports and validates economic scenarios
// (générateur de scénarios économiques, GSE).
//
// A set of scenarios is a [Source]. Under the risk-neutral measure the value of a cash
// flow is its mean over the scenarios, times the deflator D(t). The sources are:
//
//   - [Generator], which simulates rates ([HullWhite], [G2] or [LMM]), equity and property
//     indices, [Inflation] and defaults ([Credit]);
//   - [Import.Source], for scenarios made elsewhere, and [Path], for one written as formulas;
//   - [CertaintyEquivalent], [MatchMoments] and [Extrapolate], which derive from another source.
//
// A source is fitted to a curve only when it is opened, and always draws the same random
// numbers. So the noise largely cancels between a central and a shocked valuation.
//
// [Calibration] fits rate models to swaptions, [Generator.CalibrateIndex] an index to
// options, and [Credit.Calibrate] defaults to spreads. A [Validation] gives a verdict on
// any source. [Stepped] and [Accuracy] measure the errors of time steps and of sampling.
//
// # Conventions
//
// Time is in years and scenarios have annual dates. Rates and volatilities are decimals.
// Short rates, default intensities, income yields and premiums are continuously
// compounded; swap, inflation and spread quotes are annual. The volatility of a Gaussian
// rate is absolute (0.008 is 80 basis points a year); that of an index or of an LMM
// forward is relative. Scenarios hold prices and growth factors, never rates. Returns
// are total returns, income included.
//
// # A worked call
//
// The simulated price of 1 paid in ten years, with its standard error:
//
//	g := esg.Generator{Rates: esg.HullWhite{Reversion: 0.02, Volatility: 0.0078}}
//	request := esg.Request{Curve: curve.Flat(0.03), Years: 10, Maturities: 1}
//	price, err := esg.Mean(ctx, g, request, func(dates []esg.Date, lane int) float64 {
//		return dates[10].Deflator[lane]
//	})
//
// Scenarios come [Width] at a time, side by side in a [Block]: a lane is one of them.
// A seed gives the same scenarios in every release.
//
// # Sampling
//
// The best Sobol dimensions go to rates and equity, through a Brownian bridge that weights early years
// most, as a book in run-off does. The direction numbers are those of Joe and Kuo (2008).
//
// # Tolerances of a validation
//
// These are model-chosen, and add to the band of [Validation]. Half of that band's risk goes to the tests
// of mean growth over all years, which see small drifts, and half to the others.
//
//	martingale    0.01% of a price; 5 basis points of yield for a term that a file leaves to interpolation
//	closed form   0.1% of the volatility; 3% under the LMM
//	market        10% of the volatility
//	correlation   0.02, on the yearly shocks of the first 10 years
//
// # Limits
//
// [LMM.Swaption] is an approximation. On rising curves it was within 1.5% of the scenarios' own price at 10
// into 20 and 5 into 30 years, and up to 5% too high at 30 into 30.
//
// Where [Request.EquityVolatility] falls so fast that a year would need a negative variance, as the table
// of the ICS can beyond 20 years, that year gets none, and those expiries stay above their target.
//
// A normal volatility above 0.05 is refused as a likely lognormal quote. An [Import] refuses a deflator
// that moves as if its dates were months, quarters or half-years, and returns that are all rates and not
// factors.
package esg
