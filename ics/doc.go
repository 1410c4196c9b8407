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
// # Two floors
//
// [Rules.Assess] does a whole closing over any projection model: it builds the shocks,
// hands them to a [risk.Valuer] and returns the balance sheet, the requirement and the
// ratio, each with its standard error. [Rules.Curves] builds the curves that it needs.
//
// The floor below is pure functions, for figures computed elsewhere.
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
// react. Both are net of reinsurance. Among rival scenarios the largest net loss is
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
// The rival scenarios of lapse and morbidity are for Europe. For another region add its
// name, as in lapse_mass_japan.
package ics
