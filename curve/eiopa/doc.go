// Package eiopa reads the risk-free rates that EIOPA publishes each month: the
// Term_Structures workbook, its Qb_SW companion, or the zip archive that holds them.
//
//	euro, err := eiopa.Load("EIOPA_RFR_20251231.zip", "EUR")
//	set, err := euro.Recipe().Build()
//
// Everything comes back in the units of package curve: decimals and years, where the
// workbook has percent and basis points. The layout is that of the Smith-Wilson workbooks,
// from December 2014 to 2026. Their labels, codes and dates are spelled in several ways, and
// all are read, in any letter case.
//
// The workbook's shocked curves are formulas whose stored results are often stale, so
// they are never read: [TermStructure.Recipe] computes the shocks.
//
// A file may hold up to 64 MB, and a workbook unpack to 256 MB. Nothing is written to disk.
//
// A parameter is known by its row, and a sheet whose rows were moved is refused. The date is that of the
// curve's identifier or else of the cell A1 of Main_Menu, never that of the menu's title, which is often
// stale. A blank, "n/a" or "N/c" is a VA of 0 if the two curves agree. Each Qb vector is checked against
// the published rates.
package eiopa
