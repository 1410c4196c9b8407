// Package fuzzy holds the dynamic surrender laws (rachats conjoncturels) of Chen
// (2024), before and after contracts become transferable between insurers.
//
// The laws are Mamdani rule bases: minimum for AND and for implication, maximum for
// aggregation, and a centroid computed in closed form, with no grid. The rules are
// her table 4.2. Her membership functions are partly reconstructed, with model-chosen
// knots, so the outputs are not her figures.
//
// Rates are decimals (0.01 is 1%), and ages and seniorities are in years. Inputs
// outside their ranges are clamped. A centroid never reaches the ends of its range:
// the laws stay between -4.24% and 28.71%.
package fuzzy
