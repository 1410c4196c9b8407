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
package change
