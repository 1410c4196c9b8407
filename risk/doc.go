// Package risk is the vocabulary that projection models and capital regimes share.
//
// A regime describes what happens to the insurer as a list of [Shock] values and
// asks a [Valuer] for one [Balance] per shock. It reads what the insurer holds and
// owes from an [Insurer]. It knows nothing else of the model, so a model of your
// own needs only these types.
//
// Every figure is an [Estimate]: a value and its Monte Carlo standard error, 0 for
// an exact figure. A result explains itself as a tree of [Node] values.
//
// # Conventions
//
// Rates are decimals, annually compounded. Time is in years. Amounts are in the
// insurer's reporting currency, in any one unit. Changes are relative unless said
// otherwise: -0.25 is a fall of a quarter. A loss is positive.
//
// # A worked call
//
// What an insurer loses, once profit sharing has reacted, if its first holding falls by 39%:
//
//	fall := risk.Shock{Values: []risk.ValueChange{{Holding: 0, Change: -0.39}}}
//	balances, err := model.Value(ctx, []risk.Shock{{}, fall})
//	loss := balances[0].Total().NetAssets().Sub(balances[1].Total().NetAssets())
//
// [ValuerFunc] makes such a model of a plain function.
package risk
