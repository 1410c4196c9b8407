// Package lookthrough turns the contents of investment funds, as their managers report them in
// FinDatEx's tripartite template (TPT), into the holdings that a capital regime charges (transparisation,
// Art. 84 of Regulation 2015/35). It opens no file: package study/input reads the template.
//
// A [Portfolio] is worth 1, so that amounts are weights: 0.25 is a quarter of its net assets. [Contents]
// gives its parts, [Check] its faults, and [Warnings] the places where a prudent case stands in for a fact.
//
// # Classes
//
// A line's class and kind follow from the last two characters of its CIC: see [Line.Classify]. A fund
// that is itself among the portfolios is replaced by its own parts. Any other fund, and a line whose CIC
// is not known, is unlisted equity for the larger of its weight and its exposure (Art. 168(3)), and negative
// cash for the rest. A negative weight is negative cash, except on a derivative. What the weights
// leave of 1 is unlisted equity, or negative cash, in the reporting currency.
//
// # Debt
//
// With T the years to maturity and c the coupon, a par bond's modified duration is
//
//	A = (1 - (1+c)^-T)/c,   or T if c ≤ 0
//
// The rate duration is the one reported, if it lies within 0 to T + 0.25, or 0 to 1 for a floater.
// At a fixed rate, and with A above 1, it must also be at least A/4 or, for a securitisation or a loan, above 0.
// Otherwise it is A, or for a floater the time between two coupons. The spread duration is A for a floating or
// variable rate, and else the rate duration. These bounds are model-chosen.
//
// # Derivatives
//
// A derivative is worth its weight, and is owed by its issuer. It also brings its exposure, as notional parts:
//
//	A3, B3, C3, D2, D3, E2    to its currency, in place of its value
//	A1, B1, B4, C1, C4        to listed equity, linearly
//	any with a duration       to rates, by the absolute value of that duration
//	Fx, if it is above 0      to the spread of the credit protection sold
//
// The exposure alone gives the direction, since managers report payer swaps as negative in both figures.
// An exposure to anything else, such as a commodity or a total return, is left out with a warning.
package lookthrough
