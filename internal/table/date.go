package table

import (
	"math"
	"regexp"
	"strconv"
	"time"
)

// The written forms of a date. A time of day may follow, as databases export it.
const timeOfDay = `(?:[ T]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?Z?)?$`

var (
	isoDate     = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)` + timeOfDay)
	compactDate = regexp.MustCompile(`^((?:18|19|2\d|99)\d\d)(\d\d)(\d\d)$`)
	frenchDate  = regexp.MustCompile(`^(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)` + timeOfDay)
)

// Date returns the cell as a day, at midnight UTC. It takes 14/07/1960, with the day first,
// 1960-07-14, 19600714, and a workbook's date.
func (c Cell) Date() (time.Time, error) {
	if c.kind == dateCell || c.kind == date1904Cell {
		if date, ok := c.serialDate(); ok {
			return date, nil
		}
		return time.Time{}, c.Want("a day from March 1900 on")
	}
	if len(c.text) == len(time.DateOnly) && c.text[4] == '-' && c.text[0] != '0' {
		if date, err := time.Parse(time.DateOnly, c.text); err == nil { // most dates, at a tenth of the cost
			return date, nil
		}
	}
	if len(c.text) == len(time.DateOnly) && c.text[2] == '/' && c.text[6] != '0' {
		if date, err := time.Parse("02/01/2006", c.text); err == nil {
			return date, nil
		}
	}
	var year, month, day string
	if parts := frenchDate.FindStringSubmatch(c.text); parts != nil {
		day, month, year = parts[1], parts[2], parts[3]
	} else if parts := isoDate.FindStringSubmatch(c.text); parts != nil {
		year, month, day = parts[1], parts[2], parts[3]
	} else if parts := compactDate.FindStringSubmatch(c.text); parts != nil {
		year, month, day = parts[1], parts[2], parts[3]
	} else {
		return time.Time{}, c.Want("a date, such as 14/07/1960 or 1960-07-14")
	}
	if len(year) < 4 || year[0] == '0' {
		return time.Time{}, c.Want("a year of four digits")
	}
	date, err := time.Parse("2006-1-2", year+"-"+month+"-"+day)
	if err != nil {
		return time.Time{}, c.Want("a date of the calendar, as day/month/year or year-month-day")
	}
	return date, nil
}

// IsDate reports whether the cell has the form of a date and not that of a number, for a
// column that takes either. [Cell.Date] may still refuse it.
func (c Cell) IsDate() bool {
	if c.kind == dateCell || c.kind == date1904Cell {
		return true
	}
	return len(c.text) >= len("1/1/26") && (frenchDate.MatchString(c.text) || isoDate.MatchString(c.text))
}

// Compact reports whether the cell has the form of a date without separators, such as 19600714.
func (c Cell) Compact() bool {
	return len(c.text) == len("19600714") && compactDate.MatchString(c.text)
}

// ExportedDate is [Cell.Date] for a column of dates alone, as programs export them. It also takes 14-Jul-1960,
// a time zone, and a workbook's number of days that has lost its format. What stands for no date, 0 or a day
// up to 1 January 1900, is the zero time.
func (c Cell) ExportedDate() (time.Time, error) {
	const firstSerial = 20000 // in 1954: a smaller number is more likely a year, or a term
	date, err := c.Date()
	if err == nil {
		if date.Before(origin1900.AddDate(0, 0, 3)) {
			return time.Time{}, nil
		}
		return date, nil
	}
	for _, layout := range []string{"2-Jan-2006", "2 Jan 2006", "2Jan2006", time.RFC3339, "2006-01-02Z07:00"} {
		if date, err := time.Parse(layout, c.text); err == nil {
			return time.Date(date.Year(), date.Month(), date.Day(), 0, 0, 0, 0, time.UTC), nil
		}
	}
	days, notNumber := strconv.ParseFloat(c.text, 64)
	if notNumber == nil && days == 0 || c.text == "00/01/1900" || c.text == "0000-00-00" {
		return time.Time{}, nil
	}
	if date, ok := c.serialDate(); ok && days >= firstSerial {
		return date, nil
	}
	return time.Time{}, err
}

// Date returns a day in ISO form, which [Cell.Date] reads and [WriteWorkbook] stores as a date.
func Date(day time.Time) string { return day.Format(time.DateOnly) }

// A workbook counts days from one of two origins (ECMA-376, part 1, 18.17.4). That of 1900
// holds from day 61 on, after the 29 February 1900 that never was.
var (
	origin1900 = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	origin1904 = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
)

const firstSureSerial = 61

func (c Cell) serialDate() (time.Time, bool) {
	const (
		lastSerial = 2958465 // 31 December 9999
		rounding   = 1e-7    // of a day
	)
	origin, first := origin1900, float64(firstSureSerial)
	if c.kind == date1904Cell {
		origin, first = origin1904, 1 // 0 is what a formula makes of an empty cell
	}
	days, err := strconv.ParseFloat(c.text, 64)
	if days = math.Floor(days + rounding); err == nil && days >= first && days <= lastSerial {
		if date := origin.AddDate(0, 0, int(days)); date.Year() <= 9999 {
			return date, true
		}
	}
	return time.Time{}, false
}

// serial returns the number that a workbook stores for a date in ISO form, if it can hold it.
func serial(text string) (days int, ok bool) {
	const day = 24 * 60 * 60 // seconds
	date, err := time.Parse(time.DateOnly, text)
	days = int((date.Unix() - origin1900.Unix()) / day)
	return days, err == nil && days >= firstSureSerial
}
