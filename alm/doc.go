// Package alm projects the assets and liabilities of a French life insurer, with its
// profit sharing, and values them by Monte Carlo.
//
// A [Book] holds the whole state of the insurer. [New] joins it to a curve and to a
// source of scenarios, and the [Model] values it under any list of shocks:
//
//	model, err := alm.New(book, valuationCurve, generator, alm.Settings{})
//	...
//	valuations, err := model.Run(ctx, []risk.Shock{{}}) // the central case
//
// A Model is a [risk.Valuer], which is all that a capital regime needs. [Advance]
// takes a book one year along a real-world path.
//
// Each [Fund] may hold savings ([ModelPoint]), retirement plans ([RetirementPlan]),
// annuities ([Annuity]) and protection ([TermDeath], [Funeral], [Disability]).
//
// # Conventions
//
// Rates are yearly decimals. Amounts are in any one unit. Date 0 is the valuation
// date, and year t runs from date t-1 to date t. Every flow of year t falls at date t,
// passes through cash, and is discounted with the scenario's deflator. Every trade is
// at the model's own market price. So nothing leaks: in the certainty-equivalent
// scenario the assets equal the best estimate, tax and shareholders' flows, to rounding.
//
// # A year
//
//  1. Assets age and pay their income.
//  2. Policies die, surrender or mature; premiums and expenses are paid.
//  3. The allocation is restored, which makes any forced sale.
//  4. The provisions move: capitalisation reserve, PDD, PRE.
//  5. Profit sharing is set on book income, and the levers reach for the target rate.
//  6. Rates are credited, and the result is taxed and paid out.
//
// [Model.Trace] shows each of these in any one scenario. docs/projection.md gives the
// formulas and what is left out.
//
// # Reproducibility
//
// On one architecture, results are the same to the bit for any number of workers,
// with or without vector instructions.
package alm
