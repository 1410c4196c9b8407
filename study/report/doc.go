// Package report prints the results of package study, as text for people and as JSON for programs.
//
// Both depend on the result alone, with no date or timing, so two runs can be compared
// byte for byte. In JSON every figure is {"value": x, "stderr": e}, unrounded, and a ratio
// of 1.8 is 180%. The text leaves the warnings to the caller: see [study.Basis].
package report
