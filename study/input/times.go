package input

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/solvency/solvency/internal/calendar"
	"github.com/solvency/solvency/internal/table"
)

var (
	dates = newCodec(Date, table.Cell.Date, table.Date).
		where("a day from 1900 to 2200", func(day time.Time) bool { return day.Year() >= 1900 && day.Year() <= 2200 })

	// times are in years. The reader of a table has already turned dates into them: see [loader.inYears].
	times = newCodec(Time, func(c table.Cell) (float64, error) {
		years, err := c.Years()
		switch {
		case err == nil && years == 9999, err != nil && isPerpetual(c):
			return calendar.Perpetual, nil
		case err == nil && years > 20_000 && years < 100_000: // a workbook's days from 1954 to 2173
			return 0, c.Want("a number of years, or a date: if it is one, give the cell the format of a date")
		case err != nil && !errors.Is(err, table.ErrAmbiguous):
			return 0, c.Want("a number of years, a date such as 2030-12-31, or perpetual")
		}
		return years, err
	}, table.Number)
)

func isPerpetual(c table.Cell) bool {
	switch table.Key(c.Text()) {
	case "perpetual", "perp", "perpétuel", "perpétuelle", "perpetuel", "perpetuelle":
		return true
	}
	return false
}

// errNoDate ends the reading of a table, whose other dates would all repeat it.
var errNoDate = errors.New("the book has no valuation date to count it from: state the parameter date")

func isDated(cell table.Cell) bool { return cell.IsDate() || cell.Compact() }

// inYears replaces a date by the time to it, and returns any other cell as it is.
func (l *loader) inYears(cell table.Cell, mayBePast bool) (table.Cell, error) {
	if !isDated(cell) {
		return cell, nil
	}
	day, err := cell.Date()
	if err != nil {
		return cell, err
	}
	years, err := l.yearsTo(day)
	if err == nil && years <= 0 && !mayBePast {
		err = cell.Want("a day after the valuation date, " + table.Date(l.early.date))
	}
	return table.Literal(table.Number(max(years, 0))), err
}

// yearsTo returns the time from the valuation date to a day.
func (l *loader) yearsTo(day time.Time) (float64, error) {
	today := l.earlyParameters().date
	if today.IsZero() && day.Year() != 9999 {
		return 0, fmt.Errorf("got the date %s, and %w", table.Date(day), errNoDate)
	}
	return calendar.Years(today, day), nil
}

// wholeYears are the cells of an age or a seniority that a date gives.
var wholeYears = func() (cells [150]table.Cell) {
	for n := range cells {
		cells[n] = table.Literal(strconv.Itoa(n))
	}
	return cells
}()

// yearsSince replaces a date by the years completed from then to the valuation date.
// One born on 29 February is a year older on 1 March.
func (l *loader) yearsSince(cell table.Cell) (table.Cell, error) {
	day, err := cell.Date()
	if err != nil {
		return cell, err
	}
	early := l.earlyParameters()
	today := early.date
	if today.IsZero() {
		today = early.yearEnd
	}
	if today.IsZero() {
		return cell, fmt.Errorf("got the date %s, and %w or year", table.Date(day), errNoDate)
	}
	year, month, dayOfMonth := day.Date()
	thisYear, thisMonth, thisDay := today.Date()
	years := thisYear - year
	if thisMonth < month || thisMonth == month && thisDay < dayOfMonth {
		years--
	}
	switch {
	case years < 0:
		return cell, cell.Want("a day no later than the valuation date, " + table.Date(today))
	case years >= len(wholeYears):
		return cell, cell.Want("a day within a lifetime of the valuation date, " + table.Date(today))
	}
	return wholeYears[years], nil
}

// earlyParameters are those that the tables of policies and assets need. The others are read
// later, since the default weights of the allocation depend on those tables.
type earlyParameters struct {
	date     time.Time // zero if it is missing or faulty
	yearEnd  time.Time // 31 December of the parameter year, likewise
	currency string
}

// earlyParameters looks ahead in the table, and leaves its faults to its own reading.
func (l *loader) earlyParameters() *earlyParameters {
	if l.early != nil {
		return l.early
	}
	quiet, length := newLoader(), l.length
	quiet.open, quiet.fileName = l.open, l.fileName
	l.early = new(earlyParameters)
	for _, s := range parametersLayout().rows(quiet) {
		switch table.Key(s.name) {
		case "date":
			l.early.date, _ = s.value.Date()
		case "year":
			if year, err := s.value.Whole(); err == nil && year > 0 {
				l.early.yearEnd = time.Date(year, time.December, 31, 0, 0, 0, 0, time.UTC)
			}
		case "currency":
			l.early.currency = strings.ToUpper(s.value.Text())
		}
	}
	l.early.currency = cmp.Or(l.early.currency, "EUR")
	l.length = length
	return l.early
}

// settleYear gives the year its default, and refuses one that does not end within a year of the date.
func (r *parameterReader) settleYear() {
	b := &r.book.ALM
	if b.Date.IsZero() {
		return
	}
	nearest := calendar.ClosingYear(b.Date)
	line, stated := r.stated[parameterOf{"year", shared}]
	if !stated {
		b.Year = nearest
		return
	}
	end := time.Date(b.Year, time.December, 31, 0, 0, 0, 0, time.UTC)
	if line > 0 && b.Year != b.Date.Year() && (b.Year != b.Date.Year()-1 || calendar.Years(end, b.Date) >= 1) {
		r.fail(parametersName, line, "year", "got %d, but date is %s: want %d, or no row", b.Year, table.Date(b.Date), nearest)
	}
}
