// Package solvency is the root of a library for Solvency II and ICS calculations on French
// life insurance. It holds no code: start with package study, or take only the parts you need.
//
//	quotes -> curve -> esg -> alm <- lapse law (alm's own, or fuzzy)
//	                           |  risk.Valuer
//	                      scr or ics -> study -> study/report
//
// The packages:
//
//   - [github.com/solvency/solvency/curve] builds risk-free curves and their shocks.
//   - [github.com/solvency/solvency/esg] generates economic scenarios.
//   - [github.com/solvency/solvency/alm] projects assets and liabilities, with profit sharing.
//   - [github.com/solvency/solvency/fuzzy] turns rules in a text file into a lapse law.
//   - [github.com/solvency/solvency/scr] is the standard formula of Solvency II, and
//     [github.com/solvency/solvency/ics] that of the Insurance Capital Standard.
//   - [github.com/solvency/solvency/risk] is all that a regime and a projection know of each
//     other, so either regime can run over a model of your own.
//   - [github.com/solvency/solvency/ringfence] splits a balance sheet into a canton and a general fund.
//   - [github.com/solvency/solvency/study] wires them into closings and comparisons. Below it,
//     input reads and writes books, sample generates some, and report lays out results.
//
// The module github.com/solvency/solvency/grid spreads a closing over several machines.
//
// # Units and signs
//
// Rates are decimals, annually compounded unless a name says otherwise, and a ratio of
// 1.8 is 180%. Time is in years. Amounts are in any one unit. A loss is positive.
//
// # Guarantees
//
// Every simulated figure carries its standard error. On one architecture a result depends
// on its inputs and seed alone, not on the number of cores. Bad input gives an error that
// names the place and the cause. The calculation packages open no file, print nothing and
// keep no global state. Structs may gain fields, so write their literals with field names.
package solvency
