// Package curve builds risk-free term structures (courbes des taux sans risque) and
// their regulatory shocks, under today's Solvency II rules and those of 2027.
//
// # Conventions
//
// Time is in years from the valuation date, with no calendar or day count. Rates are
// decimals (0.025 is 2.5%), annually compounded unless a comment says otherwise, and may
// be negative. A [Curve] is only a discount factor at any real maturity from 0;
// [Spot], [Spots], [Forward] and [ParRate] read rates from any of them. Curves never
// change and are safe for concurrent use. Nothing is rounded unless you ask.
//
// # Regulatory curves
//
// A [Recipe] holds the quotes and every choice of method, and [Recipe.Build] gives the
// basic, up and down curves, with and without the volatility adjustment:
//
//	today := curve.Recipe{
//		Kind: curve.Swaps, Quotes: quotes, CRA: 0.0010,
//		UFR: 0.033, LLP: 20, VA: 0.0014, Shocks: curve.CurrentShocks(),
//	}
//	set, err := today.Build()
//
// To see what a reform does, copy the recipe and change it:
//
//	review := today
//	review.Method, review.Shocks = curve.Alternative, curve.Review2027Shocks()
//
// The UFR and the VA age, so they have no default; see [UFR] and [VolatilityAdjustment].
// Package curve/eiopa makes a recipe from EIOPA's monthly workbook.
//
// # Other curves
//
// [NewTable] and [Annual] interpolate zero rates. [FitBonds] is Smith-Wilson on any
// coupon bonds, and [FromQb] the curve of a published calibration vector. [Svensson] is
// a smooth parametric curve. [Shifted] and [MovingAverage] derive curves from others.
//
// # Details of the methods
//
// Under Smith-Wilson, the VA is added to the zero rates of every whole year up to the LLP, which are fitted
// again with a new alpha. The Swedish krona needs a convergence point of 20 years, and the ICS one of
// max(LLP + 30, 60) with a tolerance of 0.00001.
//
// The alternative method bootstraps all quotes, with a constant forward rate across each gap. Its VA
// multiplies 1 + r up to the first smoothing point, and adds that point's weight times ln(1 + VA) to the
// last liquid forward rate.
//
// A finished curve has constant forward rates between its maturities. Without a UFR, its VA is added up to
// the LLP and the forward rates are kept after it, and shocks that extrapolate are refused.
//
// The VA under the shocks of 2020 and 2021, and the new search for alpha when Smith-Wilson extrapolates
// shocked rates, are model-chosen.
package curve
