// Package study wires the calculation packages into ready-made runs.
//
// A [Book] holds an insurer and its market. Read one with package study/input, or take
// one from study/sample. [Value] gives its best estimate, and [Close] its balance sheet,
// capital requirement and ratio:
//
//	closing, err := study.Close(ctx, book, study.Settings{})
//
// A book with quotes is calibrated first: see [Calibration]. [PrepareScenarios] gives the
// scenarios to validate or export, and [Settings.Imported] replaces them by your own.
//
// # Comparing two runs
//
// Runs with the same [Settings.Sampling] share their random numbers, so a gap between
// them is far more precise than either figure. Clone the book, change one thing and
// subtract:
//
//	other := book.Clone()
//	other.Curve.VA = 0
//	without, err := study.Close(ctx, other, study.Settings{})
//	gap := without.Ratio.Sub(closing.Ratio) // with its own standard error
//
// The studies do that for the usual questions:
//
//   - What does a reform do? [Bridge] with [Review2027], [EachReform], [CompareRegimes].
//   - What if markets move? [Sensitivities], [CurveHistory], [Reverse].
//   - Where is the ratio going, and what would lift it? [Project], [RankLevers], [Search].
//   - What do a canton or transferable contracts cost? [RingFencing], [Transferability].
//   - What is lost by merging policies into model points? [Group].
//
// Each result prints in short, and package study/report lays it out in full.
//
// Rates are decimals, a ratio of 1.8 is 180%, and amounts are in the unit of the book.
// The package uses only what any caller can use; examples/closing does the same by hand.
//
// # Outside the projection
//
// An other asset moves with rates by exp(-D·the change in the zero rate at the nearest year to D), where D
// is its rate duration. In a currency with a curve of its own, an asset or a liability moves with that
// curve alone. A revaluation that names no regime goes to every regime that has its scenario. A changed set
// of Solvency II rules, as in a bridge, counts as that of 2027 once it has the rate shocks of 2027, or
// other shocks than today's on the extrapolation of 2027.
//
// Under a [Settings.Precision], a shock that weighs little on the ratio's error is the central figure on
// all the scenarios, plus its gap to the central case on its own fewer ones. The best estimates of single
// policies rest on the first 256 scenarios, adjusted to their fund's.
package study
