// Package ringfence splits the balance sheet of a French life insurer into a retirement
// canton, as the PACTE law asks, and a general fund (actif général).
//
// The law (Code des assurances, L142-4) wants investments, the profit-sharing reserve and
// the capitalisation reserve shared fairly, and prescribes no formula. The method is that of
// Jonglez (2022): a [Key] sets the canton's [Targets], then an [Allocator] picks the bond
// lines that come nearest to them. [Divide] does it all in one call. [Problem] is the choice
// of bonds alone, for targets of your own.
//
//	r, err := ringfence.Divide(ctx,
//		ringfence.Sheet{Lines: lines, Cash: 100, PolicyReserves: 810, PPB: 30, CapitalisationReserve: 15, Capital: 70},
//		ringfence.Liabilities{RetirementReserves: 180, RetirementBestEstimate: 200},
//		ringfence.Options{Split: ringfence.Horizon})
//
// r.Lines then gives each line's share in each fund, r.Canton and r.General the two balance
// sheets, and r.Warnings any target that was missed. No projection model is needed; to split
// a book and see who gains, use study.RingFencing.
//
// # Terms
//
// A canton is a fund with its own assets, accounts and profit sharing. Policy reserves are
// what the accounts owe policyholders today, and the best estimate is the market value of all
// that they will be paid. The PPB is profit granted to them and not yet credited. The
// capitalisation reserve stores gains realised on bonds. The PRE provides for unrealised losses
// on other investments.
//
// # Units
//
// Everything is euro business: unit-linked assets follow their contracts and are left out.
// Amounts are in any one unit, rates and shares are decimals (0.01 is 1%), and durations are
// Macaulay durations in years. Assets move at book value, so their unrealised gains (plus-values
// latentes: market less book value) move with them and nothing is realised. A gain rate is the
// unrealised gain over the market value.
//
// Searches are bounded by a count of rounds, never by the clock: the same input gives the
// same result. No function changes its arguments, and all may be called concurrently.
package ringfence
