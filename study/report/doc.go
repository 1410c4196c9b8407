// Package report lays out the results of package study: as text, as JSON, as one
// self-contained HTML page with charts, and as an xlsx workbook.
//
// Each kind of result has a function that returns its [Report]:
//
//	r := report.Closing(closing)
//	fmt.Println(r)               // text
//	err := r.Save("closing.html") // or .xlsx, .json, .txt
//
// In a notebook, show [Report.HTML], or the [Chart.SVG] of one of [Report.Charts].
//
// A report states its currency, valuation date, version and assumptions. It holds
// no time of day or timing, so the text and the JSON of two runs can be compared
// byte for byte. In JSON every figure is {"value": x, "stderr": e}, unrounded, and a ratio of
// 1.8 is 180%. The workbook holds the same numbers, in the unit of the book. The text leaves
// the warnings to the caller: see [Report.Warnings]. A name from a user's files stays text in every form.
//
// A closing with no requirement has no ratio. It reads "none"; in JSON, no_ratio is true beside a ratio of 0.
// Writing the report of a nil or zero result is an error.
package report
