// Package change explains how an insurer's closing moved from one book to another (analyse de mouvement).
// The actuarial function must justify such differences in provisions: Regulation 2015/35, Art. 272(1)(g).
//
// [Analyse] goes from the old book to the new one in nine steps. Each edits the book that the last one left, and
// closes it in full on the same random numbers. The gaps add up to the whole move, but each depends on the order:
//
//	model         the kind of generator, the horizon, management rules and methods
//	roll          a year as the old book expected it, if the books are a year apart
//	experience    the state of the policies that both books have; those that the new one lacks leave
//	new_business  the policies that the old book lacks
//	assumptions   mortality, surrenders, costs, the terms of contracts, tax
//	economy       curves, volatilities, and the prices of the assets held
//	assets        the holdings themselves, cash, and the provisions on them
//	capital       other liabilities, own-fund items, and all else that a regime reads
//	unexplained   what could not be matched
//
// Funds are matched by name, and rows by table, fund and ID, never by position.
//
// # The roll
//
// Books are a year apart if the new one is in the same month, within 4 days of the anniversary. Bonds
// bought in the roll with no stated issuer count as diversified. The quotes then become the forward ones,
// and the regime extrapolates them again. Foreign curves, and what the projection leaves out, wait for
// their own steps.
//
// # Matching
//
// A table of policies with a missing or repeated ID in either book, or a fund that one book lacks, stays as
// rolled until "unexplained", with a warning. Rows that the roll creates match nothing.
//
// In "economy", a matched asset takes its new price per unit of nominal or, for an index line, of cost. A
// hedge on equity or a currency also takes the new level. Other bonds, bond funds and hedges are repriced
// at constant spreads for the move of the basic curve. Other equity and property keep their value until
// "assets".
//
// A book between the two borrows what only the other one has: a mortality or lapse table, an index, the
// contents of a fund, a foreign curve, or an empty line for a new class of assets. Likewise unit supports
// follow the units, the horizon takes in every hedge and floor, a curve that is too short goes on at its
// last forward rate, and a PPB with no reserves waits for them.
package change
