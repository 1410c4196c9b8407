// Package fuzzy does Mamdani inference with no grid, and turns a rule base into a
// dynamic surrender law (rachats conjoncturels) fast enough for a projection's inner loop.
//
// # Engines
//
// An [Engine] has several inputs and one output. Describe it in Go with a [Definition], or
// read it from the FuzzyLite Language:
//
//	engine, err := fuzzy.ReadFLL(file)
//	y, err := engine.Evaluate(-1.1, 2.5, 12, 65, 1e6)
//
// Evaluate takes the degree of each condition, then the strength of each rule. Each strength
// clips or scales the rule's output term; these sets are aggregated, and a [Defuzzifier]
// reduces the result to a number, over the output's range only. A centroid never reaches the
// ends of that range: a term Triangle 5 10 10 that fires alone gives 8.33, not 10.
//
// With piecewise-linear output terms every defuzzifier is exact to rounding. With Gaussian,
// Bell or Sigmoid output terms the result is approximate: areas come from adaptive quadrature,
// and the peaks of a sum from a local search.
//
// When no rule fires, the result is the output's default or else [ErrNoRule], never NaN or a
// silent 0. [Engine.Gaps] lists such inputs beforehand, and [Engine.Explain] shows which rules fired.
//
// # Lapse laws
//
// [NewLapseLaw] adapts an engine to alm.LapseLaw. The engine's rates are in percent, as an
// actuary writes them; the law takes and gives decimals (0.01 is 1%), as the rest of the library
// does. Ages and seniorities are in years.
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
