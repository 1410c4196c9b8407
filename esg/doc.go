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
package esg
