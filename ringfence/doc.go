// Package ringfence splits the balance sheet of a French life insurer into a retirement
// canton, as the PACTE law asks, and a general fund (actif général).
//
// The law (Code des assurances, L142-4) wants investments, the profit-sharing reserve and
// the capitalisation reserve shared fairly, and prescribes no formula. The method is that of
// Jonglez (2022): a [Key] sets the canton's [Targets], then an [Allocator] picks the bond
// lines that come nearest to them. [Divide] does it all in one call. [Problem] is the choice
// of bonds alone, for targets of your own.
//
// Everything is euro business: unit-linked assets follow their contracts and are left out.
// Amounts are in any one unit, rates are decimals, and durations are Macaulay durations in
// years. Assets move at book value, so their unrealised gains (plus-values latentes) move
// with them and nothing is realised. A gain rate is the unrealised gain over the market value.
//
// Searches are bounded by a count of rounds, never by the clock: the same input gives the
// same result. No function changes its arguments, and all may be called concurrently.
package ringfence
