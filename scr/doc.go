// Package scr is the standard formula of Solvency II: the solvency capital requirement
// (SCR), the minimum capital requirement (MCR), the risk margin and own funds.
//
// Every calculation is a method of a rule set. [Current] holds today's parameters and
// [Review2027] those that apply from 30 January 2027. A rule set is a plain value that
// you may change. "Art." is an article of Delegated Regulation (EU) 2015/35.
//
// # Two levels
//
// [Rules.Assess] does a whole closing over any projection model: it builds the shocks,
// hands them to a [risk.Valuer] and returns the balance sheet, the requirements and the
// ratios, each with its standard error.
//
// The level below is pure functions, for figures computed elsewhere:
// [Rules.AssetCharges], [Rules.PremiumReserve] and [Rules.HealthCatastrophe] turn
// exposures into charges; [Rules.Aggregate] turns charges into the SCR;
// [Rules.RiskMargin], [Rules.MCR] and [Rules.Eligible] do the rest.
//
//	q, err := scr.Current().Aggregate(scr.Figures{Charges: []risk.Charge{
//		{Item: "market", Gross: 300}, {Item: "life", Gross: 200}, {Item: "operational", Gross: 20},
//	}})
//	// q.BSCR is 400 and q.Total, the SCR, 420. q.Explain unfolds it.
//
// # Conventions
//
// Amounts are in any one unit, and rates are decimals. A loss is positive and a gain
// negative. The two adjustments are 0 or less.
//
// A gross charge holds future discretionary benefits (participation aux bénéfices
// future) at their central value. A net charge lets them react. Both are net of
// reinsurance. Among alternative scenarios the largest net loss is retained, and the gross
// charge is that scenario's.
//
// # Items
//
// A [risk.Charge] names one of these items, and so does each node of a result.
// Give a module or its parts, not both.
//
//	market
//	    interest_up, interest_down    each whole or by currency
//	    equity                        equity_type1, equity_type2, equity_infrastructure,
//	                                  equity_infrastructure_corporate
//	    property
//	    spread                        spread_bonds, spread_securitisations,
//	                                  spread_derivatives (_up, _down)
//	    concentration
//	    currency                      currency_up, currency_down, by currency
//	default                           default_type1, default_type2
//	life
//	    mortality, longevity, disability, expense, revision, life_catastrophe
//	    lapse                         lapse_up, lapse_down, lapse_mass
//	health
//	    health_nslt                   health_premium_reserve, health_nslt_lapse
//	    health_slt                    health_mortality, health_longevity, health_expense,
//	                                  health_revision, health_lapse (_up, _down, _mass),
//	                                  health_disability: health_income, health_medical (_up, _down)
//	    health_catastrophe            health_mass_accident, health_accident_concentration,
//	                                  health_pandemic
//	nonlife
//	    nonlife_premium_reserve, nonlife_lapse
//	    nonlife_catastrophe           natural (_windstorm, _earthquake, _flood, _hail, _subsidence),
//	                                  manmade (_motor, _marine, _aviation, _fire, _liability, _credit),
//	                                  nonproportional_property, other_catastrophe
//	intangible, operational, add_on
//	adj_tp                            or fdb, the future discretionary benefits that cap it
//	adj_dt
//
// # Articles
//
//	15                 deferred tax                     Assess
//	37-39              risk margin                      RiskMargin
//	69-82              own funds and their limits       Eligible
//	80, 81, 216, 217   ring-fenced funds                Aggregate, Requirement.Deduction
//	83                 loss under a scenario            Assess
//	84                 look-through and groupings       AssetCharges
//	87                 basic SCR                        Aggregate
//	114-117, 144-150   premium and reserve risk         PremiumReserve
//	118-135            non-life lapse and catastrophe   Aggregate, from your results by peril
//	136-143, 151-159   life, and health run like it     Assess
//	160-163            health catastrophe               HealthCatastrophe
//	164-167            market and interest risk         Assess, on the curves of package curve
//	168-188            the other market risks           AssetCharges, SymmetricAdjustment, SpreadStress
//	189-203            default, intangible assets       AssetCharges
//	204, 206, 207      operational risk, adjustments    Aggregate
//	248-253            MCR                              MCR
//	260                profit in future premiums        Assess
//
// # A valuer of your own
//
// It fills each fund's assets and best estimate, each group's best estimate, and the run-off of the flows.
// It follows [risk.Shock.ValuationCurves], or its risk margin keeps the volatility adjustment. For the
// expected profit in future premiums it names each group's product and reads
// [risk.PolicyChange.NoPremiums]; if it names none, that profit is 0.
//
// [Rules.Assess] warns if a valuer looks miswired: its assets, recoverables or other liabilities differ
// from the holdings, its flows do not add up to its best estimate, it ignores a market shock, or it leaves
// out what the MCR needs.
//
// # Holdings
//
// A fact that is stated where it does not count draws a warning.
//
//   - Collateral counts on treaties, derivatives, mortgages and unrated debt (Art. 176(5)). From 2027 it
//     also counts on repurchase agreements, and on forborne or defaulted loans, for which it is the
//     expected recovery.
//   - A guarantee counts on a mortgage whose guarantor is of Art. 180(2) (Art. 192(4)). A mortgage with no
//     value for its property is unsecured.
//   - A holding with no kind is corporate debt, type 2 equity, a bilateral derivative or an overdue
//     receivable.
//   - Public debt is charged by its kind. A warning comes for a government rated B or worse; for a
//     government, region or local authority in a currency outside the EEA, unless it is a government rated
//     AAA, which is taken for a listed international body; and for another government in a currency of the
//     EEA, the Swiss franc aside.
//   - Groupings, such as a bond fund with no contents, draw a warning above 20% of the assets that are not
//     unit-linked (Art. 84(3)).
//   - Debt in a currency with no curve follows the reporting one, with a warning above 5% of debt. A
//     foreign curve has no ultimate rate, so the 2027 rules shock all its maturities.
//   - A liability lowers net assets, those of its ring-fenced fund too. It moves with rates and its
//     currency, and no profit sharing absorbs that.
//   - A deducted participation leaves tier 1 (Art. 68). It takes no equity or currency charge, and is
//     outside the base of concentration.
//   - A repurchase agreement among the debt is a claim on its counterparty alone, with a warning.
//
// # Hedges
//
// A derivative is a type 1 exposure, and counts with its sign in the assets. Market shocks reach it through
// the notional holdings that follow it, which are outside the balance sheet, concentration and default.
// Notional equity takes the scenario of its kind, whether it is long or short. Notional cash takes that of
// its currency. Credit protection sold loses its exposure times its duration times the widening of Art.
// 179, and at most its exposure. The valuer reprices a rate contract on the shocked curves. A derivative
// with no notional holding, price or revaluation moves by its duration and currency alone, with a warning.
//
// A scenario is either computed or given in [Input.Charges]. So if a fund holds credit derivatives, give
// those held directly as revaluations.
//
// For a hedge's relief, its gain in each scenario becomes a loss on the assets, which adds to the gross and
// the net loss as that scenario's other falls in assets do. The rate scenarios, and those that hedges
// nearly cancel, take the mean effect of the others. A revaluation is outside profit sharing, and adds in
// full. Type 1 default is computed without the hedge, and the charges are aggregated again with the same
// best estimate and deferred tax.
//
// # Where the law leaves a choice
//
// These readings are model-chosen.
//
//   - A tie between scenarios goes to the larger gross charge, then to "down". For lapse the order is mass,
//     up, down.
//   - Under method 1 of the risk margin, mortality and catastrophe follow the capital at risk, lapse the
//     surrender values, expense the expenses to come, and the rest the benefits to come. So does a charge
//     whose own driver is nil or more than doubles. Default counts gross.
//   - On the basic curve of the risk margin, a lapse scenario that is well below the one retained is not
//     run again. Stated amounts stay as they are.
//   - Funds share the life risk margin by their underwriting SCR, deferred tax by their taxable gains, the
//     tax adjustment by their losses, and earned premiums by their best estimates.
//   - Non-life provisions move with rates net of reinsurance, on the yearly flows that their run-off
//     implies.
//   - A hedge's share of the SCR is its gain times the Euler share of one unit of loss, with the sign
//     reversed. The holdings that it protects keep their own losses.
//   - A currency shock is not run in a direction in which no holding loses. Give the charges of policies in
//     foreign currencies to [Rules.Aggregate].
//   - The covered bonds of an issuer take the 15% threshold if their mean step is 0 or 1. A name that mixes
//     public and other debt takes the mean of their concentration factors.
//   - In S.02.01, a diversified line of equity, property or bonds is a fund (R0180). Residential mortgages
//     are loans to individuals (R0250), and commercial ones other loans (R0260). A receivable that is
//     overdue or has no kind goes to R0360.
//   - Under [Approved], row R0440 of S.25.01 holds the notional SCRs less the SCR, as a positive amount.
//
// The descriptions of the kinds of derivative were not checked against the law. [Rules.HealthCatastrophe]
// takes no reinsurance. The rows of S.25.01 for the carry-back of tax losses and for pension business read
// 0.
package scr
