// Package fuzzy does Mamdani inference with no grid, and turns a rule base into a
// dynamic surrender law (rachats conjoncturels) fast enough for a projection's inner loop.
//
// # Engines
//
// A rule such as "if spread is poor and age is retired then lapse is high" holds to a degree
// from 0 to 1, since each term (poor, retired, high) is a curve over its variable's range.
//
// An [Engine] has several inputs and one output. Describe it in Go with a [Definition], read
// it from the FuzzyLite Language (FLL) with [ReadFLL] ([ReadFLLOutput] picks one of a file's
// several outputs), or start from a published one:
//
//	engine, err := fuzzy.Chen{Transferable: true, MedianWealth: 300_000}.Engine()
//	// Served 2 points less than expected, at a 10-year rate of 2.5%, after 12 years,
//	// at age 50, with savings of a million: 12.5% more surrenders a year.
//	lapse, err := engine.Evaluate(-2, 2.5, 12, 50, 1e6)
//
// An engine converts nothing: inputs and output are in the units of their terms.
// Evaluate takes the degree of each condition, then the strength of each rule. Each strength
// clips or scales the rule's output term; these sets are aggregated, and a [Defuzzifier]
// reduces the result to a number, over the output's range only. A centroid never reaches the
// ends of that range: a term Triangle 5 10 10 that fires alone gives 8.33, not 10.
//
// With piecewise-linear output terms every defuzzifier is exact to rounding. With curved output
// terms or Einstein's operators the result is approximate: areas come from adaptive quadrature,
// and the peaks of a sum from a local search.
//
// When no rule fires, the result is the output's default or else [ErrNoRule], never NaN or a
// silent 0. [Engine.Gaps] lists such inputs beforehand, and [Engine.Explain] shows which rules fired.
//
// # Lapse laws
//
// Savers leave faster when the rate served falls behind the one they expect. A lapse law gives
// that extra yearly rate, which a projection adds to the usual (structural) one.
//
// [NewLapseLaw] adapts an engine to alm.LapseLaw. The engine's rates are in percent, as an
// actuary writes them; the law takes and gives decimals (0.01 is 1%), as the rest of the library
// does. Ages and seniorities (the time since subscription) are in years.
//
//	book.LapseLaw, err = fuzzy.NewLapseLaw(engine) // book is an alm.Book
//
// [Chen] is the law of Chen (2024), before and after contracts become transferable between
// insurers. Her membership functions are partly reconstructed, so its outputs are not her figures.
//
// # Speed
//
// Only rules that can fire are visited. The centroid is in closed form under Maximum, with
// Minimum or AlgebraicProduct for implication, when the output's terms are trapezoids of height 1
// that meet edge to edge or not at all. If, besides, each rule is an AND (by Minimum or
// AlgebraicProduct) that names each input at most once, a lapse law takes sixteen scenarios at a
// time in vector registers. These paths change no result beyond rounding.
package fuzzy
