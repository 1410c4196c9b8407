// Package ics is the standard method of the Insurance Capital Standard (ICS), the group
// capital rule of the International Association of Insurance Supervisors (IAIS).
//
// The formulas are methods of a rule set. [Adopted2024] holds the standard adopted in
// December 2024, and [FieldTest2019] the draft that Corda's thesis uses. A rule set is a
// plain value that you may change. "L1-n" and "L2-n" are paragraphs of the Level 1 and
// Level 2 texts of 2024.
//
// The package holds no market data. The long-term forward rate, the corrected spreads and
// the rate stresses are yours to supply, in a [Recipe].
//
// # Two levels
//
// [Rules.Assess] does a whole closing over any projection model: it builds the shocks,
// hands them to a [risk.Valuer] and returns the balance sheet, the requirement and the
// ratio, each with its standard error. [Rules.Curves] builds the curves that it needs.
//
// The level below is pure functions, for figures computed elsewhere.
// [Rules.AssetCharges], [Rules.CurrencyCharges], [Rules.PremiumReserve] and [Rules.Terrorism]
// turn exposures into charges; [Rules.Aggregate] turns charges into the requirement;
// [Rules.RiskMargin] and [Rules.Eligible] do the rest.
//
//	q, err := ics.Adopted2024().Aggregate(ics.Figures{Charges: []risk.Charge{
//		{Item: "market", Gross: 300}, {Item: "life", Gross: 200}, {Item: "operational", Gross: 20},
//	}})
//	// q.Diversified is 400 and q.Total, the requirement, 420. q.Explain unfolds it.
//
// # Conventions
//
// Amounts are in any one unit, and rates are annually compounded decimals. A loss is
// positive and a gain negative. Names are those of package scr: the ICS's current estimate
// is the best estimate, its margin over current estimate (MOCE) the risk margin, its base
// curve the basic curve, and its qualifying capital resources are own funds.
//
// A gross charge is before management actions: it holds future discretionary benefits
// (participation aux bénéfices future) at their central value. A net charge lets them
// react. Both are net of reinsurance. Among alternative scenarios the largest net loss is
// retained, and the gross charge is that scenario's.
//
// # Items
//
// A [risk.Charge] names one of these items, and so does each node of a result.
// Give a module or its parts, not both.
//
//	life
//	    mortality, longevity, expense
//	    lapse            lapse_level, lapse_mass
//	    morbidity        morbidity_claims (categories 1 to 3), morbidity_inception,
//	                     morbidity_recovery, morbidity_long_inception, morbidity_long_recovery
//	nonlife
//	catastrophe          natural, terrorism, pandemic, credit_surety
//	market
//	    interest         by currency: interest_mean_reversion, interest_up, interest_down,
//	                     interest_twist_1, interest_twist_2
//	    spread_up, spread_down
//	    equity           equity_developed, equity_emerging (_listed, _infrastructure),
//	                     equity_hybrid, equity_other, equity_volatility
//	    property         property_assets, mortgage_insurance
//	    currency         by currency: currency_long, currency_short
//	    concentration    concentration_names, concentration_property
//	credit               credit_debt, credit_counterparty, credit_unit_linked, credit_insurance
//	operational, non_insurance
//	fdb                  the future discretionary benefits, which cap what they absorb
//	tax_rate             the group's effective rate
//
// The alternative scenarios of lapse and morbidity are for Europe. For another region add its
// name, as in lapse_mass_japan.
//
// # The steps of a closing
//
//   - Gains in the rate scenarios and on equity volatility count before the floor at 0. Several currencies
//     are simulated on 1,000,000 draws of a fixed stream, with an error of about 0.2% that
//     [Rules.Aggregate] reports and a closing leaves out.
//   - Only the direction of spread risk that loses more enters the market matrix. The published 7 by 7
//     matrix is not positive semi-definite, and both of its 6 by 6 parts are.
//   - Concentration and credit each take one more run, with their loss off the assets, to see what profit
//     sharing absorbs (L1-111, L1-130). Credit on unit-linked assets is a scenario, in which the insurer
//     loses fees (L2-251).
//   - The base curve takes the quotes up to the last observed term, even from a finished curve. They lose
//     10 bp unless they are risk free.
//
// # Hedges and other holdings
//
// Notional holdings, revaluations and the relief of each hedge work as in package scr, but for what
// follows.
//
//   - The position in a currency is assets less other liabilities, with forwards. If a forward or a
//     revaluation could make the other side lose, both sides are run.
//   - Equity options take the rise in volatility. One with under a year left takes that of one year, which
//     is lower.
//   - Credit on a derivative is on its stated nominal, or else on its positive value plus an add-on on its
//     notional. The add-ons of [CreditRules] are those of Basel II's current exposure method, with no
//     netting, and apply to options sold too.
//   - Credit protection sold is corporate debt. Concentration leaves out notional holdings.
//   - Lent securities are a credit exposure of one year (model-chosen), net of collateral. A repurchase
//     agreement among the assets is debt of its counterparty, and the securities behind it take no shock.
//   - A local authority is a regional one, and a deducted participation is ordinary equity.
//   - A currency with rate scenarios of its own has no spread adjustment, and does not take the twists of
//     2019.
//
// # Where the text is silent
//
// These readings are model-chosen.
//
//   - After the matched years, the Middle Bucket's excess over the General Bucket fades linearly to the
//     convergence point. The General Bucket's modulation is measured whole, and also sets the floor of the
//     Middle Bucket.
//   - The MOCE is on charges net of management actions. No net deferred tax asset is recognised.
//   - Expense and morbidity are summed over groups and then floored, and regions are summed.
//   - The spread stress multiplies a holding by exp(-duration·change), and a callable bond stays the lesser
//     of the bond to maturity and the bond called. Hybrids take none, nor do government spreads in the
//     adjustment.
//   - Infrastructure equity takes no dampener, and unrated hybrids fall 35%.
//   - For credit, maturity is weighted by value within an issuer and rating, and one on a boundary takes
//     the lower bucket. An overdue receivable is in default (L2-327).
//   - The rating of an income mortgage is the loan's own, and makes it a corporate exposure (L2-247). That
//     of a commercial mortgage is its borrower's, whose factor L2-287 caps.
//   - The secured part of a holding takes the corporate factor of its protector, if that is lower.
//     Collateral must be rated BBB or better (L2-292) and a guarantor be rated (L2-307), unless it is a
//     state. Rate cash collateral AAA.
//   - For concentration, names and buildings add up, and names bear the loss in proportion to their own
//     charges. If fewer than ten groups exceed any threshold, the threshold is 0, and a warning says that
//     the charge may be far too high (L2-238).
//
// # The 2019 field test
//
//	                        2019                                   2024
//	spread over euro LTFR   15 bp, no modulation                   20 bp, with modulation
//	MOCE                    5% cost of capital                     percentile
//	rate scenarios          five, rotated; LTFR ±10%               three; LTFR ±15 bp at most
//	spread risk             +27 and -14 bp, on assets              ±75%, on assets and liabilities
//	equity                  no infrastructure, dampener or         all three
//	                        volatility
//	currency                losses summed                          correlated at 0.5
//	concentration           thresholds by rating                   granularity formula
//	operational             0.40%; unit-linked 0.45%               0.45%; unit-linked 0.40%
//	tax effect              none                                   80%
//	loss-absorbing tier 1   none                                   5% more
package ics
