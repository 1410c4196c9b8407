// Package scr is the standard formula of Solvency II: the solvency capital requirement
// (SCR), the minimum capital requirement (MCR), the risk margin and own funds.
//
// Every calculation is a method of a rule set. [Current] holds today's parameters and
// [Review2027] those that apply from 30 January 2027. A rule set is a plain value that
// you may change. "Art." is an article of Delegated Regulation (EU) 2015/35.
//
// # Two floors
//
// [Rules.Assess] does a whole closing over any projection model: it builds the shocks,
// hands them to a [risk.Valuer] and returns the balance sheet, the requirements and the
// ratios, each with its standard error.
//
// The floor below is pure functions, for figures computed elsewhere:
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
// reinsurance. Among rival scenarios the largest net loss is retained, and the gross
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
package scr
