package eiopa

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/currency"
)

// This file reads what EIOPA spells differently from month to month: codes, labels and dates.

// canonical gives one spelling to the codes that mean the same curve. An ISO currency
// code starts with that of its country.
func canonical(code string) string {
	code = strings.ToUpper(strings.TrimSpace(code))
	if _, err := currency.ParseISO(code); err == nil && code != "EUR" {
		code = code[:2]
	}
	switch code {
	case "EU":
		return "EUR"
	case "UK":
		return "GB"
	case "LIC":
		return "LI"
	case "CZECHIA", "CZECH REPUBLIC":
		return "CZ"
	case "UNITED STATES", "UNITED STATES OF AMERICA":
		return "US"
	}
	return code
}

// words returns the runs of letters and of digits in a cell, in upper case.
func words(text string) []string {
	return strings.FieldsFunc(strings.ToUpper(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// code returns the code that starts a column's identifier, if any. The euro's is always EUR.
func (s sheet) code(column int) string {
	switch parts := words(s.text(identifierRow, column)); {
	case len(parts) == 0:
		return ""
	case parts[0] == "EU":
		return "EUR"
	default:
		return parts[0]
	}
}

// checkLabels refuses a sheet whose parameters were moved, or are those of another method.
// The rows have never changed but their labels have, so a label is only at fault when
// its first word is known for something else.
func (c *cursor) checkLabels() {
	labels := []string{"Coupon_freq", "LLP", "Convergence", "UFR", "alpha", "CRA", "VA"}
	known := []string{"COUPON", "LLP", "CONVERGENCE", "UFR", "ALPHA", "CRA", "VA", "FSP", "LLFR"}
	for i, label := range labels {
		have := words(c.text(couponsRow+i, labelColumn))
		if len(have) > 0 && have[0] != known[i] && slices.Contains(known, have[0]) {
			c.fail(couponsRow+i, labelColumn, "label", label+", as in EIOPA's Smith-Wilson workbooks")
		}
	}
}

// identifierSyntax takes apart EUR_31_12_2025_SWP_LLP_20 or EU_SWP_LLP_20: the date, then the instrument.
var identifierSyntax = regexp.MustCompile(`^\pL+((?: \d+)*) (\pL+)`)

// identifier reads the code, the date and the instrument. An identifier with no date takes
// that of the menu's first cell. The menu's title is often stale, and is never read.
func (c *cursor) identifier(column int, menu sheet) TermStructure {
	parts := identifierSyntax.FindStringSubmatch(strings.Join(words(c.text(identifierRow, column)), " "))
	if parts == nil || parts[2] == "LLP" {
		c.fail(identifierRow, column, "identifier", "one like EUR_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30")
		return TermStructure{}
	}
	t := TermStructure{Code: c.code(column), Instrument: strings.Replace(parts[2], "GVT", "GOV", 1)}
	var ok bool
	if parts[1] != "" {
		if t.Date, ok = parseDate(parts[1]); !ok {
			c.fail(identifierRow, column, "identifier", "a day, a month and a year, as in EUR_31_12_2025_SWP")
		}
	} else if t.Date, ok = parseDate(menu.text(1, 1)); !ok && c.err == nil {
		c.err = menu.fault(1, 1, "valuation date", "one like 2023-05-31, since the identifiers of "+c.name+" hold none")
	}
	return t
}

// parseDate reads a date with its day or its year first, or as a spreadsheet stores it.
func parseDate(text string) (time.Time, bool) {
	if serial, err := strconv.Atoi(text); err == nil && serial < 100_000 {
		// Days counted from 1904 would fall on the eve of a month's end.
		date, err := excelize.ExcelDateToTime(float64(serial), false)
		return date, err == nil && date.Year() >= firstYear && date.AddDate(0, 0, 1).Day() == 1
	}
	text = strings.Join(words(text), " ")
	for _, layout := range []string{"2 1 2006", "2006 1 2", "20060102", "2006 1 2 15 04 05", "2006 1 2T15 04 05"} {
		if date, err := time.Parse(layout, text); err == nil && date.Year() >= firstYear {
			return date.Truncate(24 * time.Hour), true
		}
	}
	return time.Time{}, false
}

// firstYear is that of EIOPA's first monthly publication.
const firstYear = 2014
