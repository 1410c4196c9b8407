// Package alm projects the assets and liabilities of a French life insurer, with its
// profit sharing, and values them by Monte Carlo.
//
// The main result is the best estimate: the mean, over market scenarios, of the present
// value of all that the insurer will pay for today's policies, less their premiums.
//
// A [Book] holds the whole state of the insurer. [New] joins it to a curve and to a
// source of scenarios, and the [Model] values it under any list of shocks:
//
//	model, err := alm.New(book, valuationCurve, generator, alm.Settings{})
//	...
//	valuations, err := model.Run(ctx, []risk.Shock{{}}) // the central case
//	...
//	fmt.Println(valuations[0].BestEstimate) // with its standard error
//
// A Model is a [risk.Valuer], which is all that a capital regime needs. [Advance]
// takes a book one year along a real-world path. A [Grouping] merges single policies
// into model points. A fund's [Management] takes the insurer's own crediting and investment rules.
//
// Each [Fund] may hold savings ([ModelPoint]), retirement plans ([RetirementPlan]),
// annuities ([Annuity]) and protection ([TermDeath], [Funeral], [Disability]).
//
// # Words
//
// A saver holds euro savings, which earn a guaranteed rate and a share of the fund's
// income, and units, which follow the market at the saver's risk. Leaving early is a
// surrender, or lapse. A group is one row of policies of any product; a model point is a
// group of savings contracts. A loading is a charge that the insurer takes, and an
// expense is a cost that it pays. Profit sharing is set on the statutory accounts, so each
// asset has a book value beside its market value. The PPB is profit sharing granted and not
// yet credited. The PDD and the PRE provide for losses on assets other than bonds.
// An allocation key (clé de répartition) divides the fund's own flows between its groups.
//
// # Conventions
//
// Rates are yearly decimals: 0.025 is 2.5%. Amounts are in any one unit, and are totals for
// a group unless a field says "per contract". A best estimate is positive when the insurer pays.
// Name the fields in a literal: the structs that describe a book can grow.
//
// Date 0 is the valuation date, and year t runs from date t-1 to date t. Every flow of
// year t falls at date t, passes through cash, and is discounted with the scenario's
// deflator; only protection is valued at mid-year, on the curve. Every trade is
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
//
// # Shocks
//
//   - A market move of the curve keeps each bond's survival factor, and reprices bonds, funds, units and
//     derivatives.
//   - A change of valuation curve keeps market values, and solves that factor again. So does a change in a
//     bond's value.
//   - A loss on cash is a financial loss of year 1.
//   - One more point of expense inflation is a drift of 0.01/(1 + inflation). Commissions follow no
//     inflation.
//   - A shock on the expenses of some groups reaches the fund's own expenses in proportion to those groups'
//     reserves.
//
// # Merging
//
// A class holds the savings rows of a fund that share every rate, the last rate served, the row of the
// lapse table and the shock. Its euro savings, its units and its costs are three ordinary accounts, each
// with its own death rates. Only the split of a cost per contract between euros and units is not linear,
// and a quadrature on four nodes gives it. Its error grows with that cost and with the volatility of units.
//
// A row stays apart if the three accounts would not describe it: it has a floor on units, premiums to come,
// or a switch of all its euro savings with one back. So it does under any lapse law but a [Corridor], which
// may read age and wealth, and in a class of three or fewer.
//
// # A real year
//
// In [Advance], each bond follows its real flows and each line stands alone. A callable bond is redeemed if
// its call falls in the year and was the lesser bond at the opening, and a floater's coupon is reset on the
// closing curve. Plans that retire become annuities. Widowed annuitants, whose count is approximate, new
// disability claims and bonds bought get rows of their own. The reserve and each charge of [OtherBusiness]
// fall in proportion to the benefits and expenses to come (model-chosen). The new book keeps the same
// horizon.
package alm
