package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

// The columns of FinDatEx's tripartite template (TPT) that faults and warnings name.
const (
	portfolioColumn = "1_portfolio_identifying_data"
	dateColumn      = "6_valuation_date"
	cicColumn       = "12_cic"
	zoneColumn      = "13_economic_zone"
	codeColumn      = "14_identification_code"
	currencyColumn  = "21_quotation_currency"
	weightColumn    = "26_valuation_weight"
	exposureColumn  = "30_market_exposure_in_weight"
	rateTypeColumn  = "32_interest_rate_type"
	couponColumn    = "33_coupon_rate"
	frequencyColumn = "38_coupon_frequency"
	maturityDate    = "39_maturity_date"
	issuerColumn    = "46_issuer_name"
	countryColumn   = "52_issuer_country"
	durationColumn  = "90_modified_duration"
)

// A tptLine is what a row of a portfolio and a row of the inventory have in common.
type tptLine struct {
	lookthrough.Line
	liability bool
}

// signed returns an amount with the sign that column 17b gives it.
func (l *tptLine) signed(amount float64) float64 {
	if l.liability && amount > 0 {
		return -amount
	}
	return amount
}

// lineColumns are the columns of the template that describe a security, by their numbers.
func lineColumns() []field[tptLine] {
	type line = tptLine
	zones := map[string]lookthrough.Zone{
		"0": lookthrough.NoZone, "1": lookthrough.EEA, "2": lookthrough.OECD, "3": lookthrough.Elsewhere,
	}
	liability := coded("A or L", map[string]bool{"a": false, "asset": false, "l": true, "liability": true}, nil,
		func(l *line) *bool { return &l.liability })
	covered := coded("C or NC", map[string]bool{"c": true, "y": true, "covered": true, "nc": false, "n": false, "non_covered": false},
		either("C", "NC"), func(l *line) *bool { return &l.Covered })
	group := readOnly(Text, func(l *line, c table.Cell) error { l.Issuer = c.Text(); return nil })
	return []field[line]{
		{cicColumn, "such as FR21; it may be blank", at(codes, func(l *line) *string { return &l.CIC }),
			presence{required: true, blankable: true}},
		{zoneColumn, "where a share is listed: 1 in the EEA, 2 in the OECD, 3 elsewhere",
			coded("0 to 3", zones, func(z lookthrough.Zone) string { return strconv.Itoa(int(z)) },
				func(l *line) *lookthrough.Zone { return &l.Zone }), rarely("from the CIC")},
		{codeColumn, "an ISIN; of a fund, the code of its own portfolio",
			at(plainTexts, func(l *line) *string { return &l.Code }), rarely("none")},
		{"17b_asset_liability", "L makes a positive value negative, and its exposure with it", liability, rarely("A")},
		{currencyColumn, "ISO 4217 code", at(tptCurrencies, func(l *line) *string { return &l.Currency }), required},
		{rateTypeColumn, "Fixed, Floating, Variable or Inflation_linked",
			coded("Fixed, Floating, Variable or Inflation_linked", rateTypes, func(t lookthrough.RateType) string { return string(t) },
				func(l *line) *lookthrough.RateType { return &l.RateType }), rarely("Fixed")},
		{couponColumn, "in percent: 1.5 is 1.5%",
			inPercent(func(l *line) *float64 { return &l.CouponPercent }), rarely("0")},
		{frequencyColumn, "coupons a year; 0 is taken as 1",
			at(tptFrequencies, func(l *line) *int { return &l.Frequency }), rarely("1")},
		{maturityDate, "9999-12-31 for a perpetual",
			at(tptDates, func(l *line) *time.Time { return &l.Maturity }), rarely("none")},
		{issuerColumn, "for a derivative, the counterparty",
			at(plainTexts, func(l *line) *string { return &l.Issuer }), rarely("one single name")},
		{"49_issuer_group_name", "it replaces that name", group, rarely("the issuer's")},
		{countryColumn, "ISO 3166 code",
			at(countries, func(l *line) *string { return &l.Country }), rarely("outside the EEA")},
		{"55_covered", "C for a covered bond", covered, rarely("NC")},
		{"56_securitisation", "b for senior STS, c for junior STS, d for a resecuritisation",
			at(codes, func(l *line) *string { return &l.Securitisation }), rarely("not STS")},
		{"57_explicit_guarantee", "Y for a local authority that is listed in Regulation 2015/2011",
			yesOrNo(func(l *line) *bool { return &l.Guaranteed }), rarely("N")},
		{"58_subordinated_debt", "Y or N", yesOrNo(func(l *line) *bool { return &l.Subordinated }), rarely("N")},
		{"59_credit_quality_step", "0 to 6, or 9 for unrated",
			creditStep(func(l *line) *risk.Rating { return &l.Rating }), rarely("unrated")},
	}
}

// byNumber sorts columns as the template does. Those that are not its own come last.
func byNumber[T any](columns []field[T]) []field[T] {
	number := func(f field[T]) (n int) {
		if _, err := fmt.Sscanf(strings.Replace(f.name, "_", " ", 1), "%d", &n); err != nil {
			return 1000
		}
		return n
	}
	slices.SortStableFunc(columns, func(a, b field[T]) int { return number(a) - number(b) })
	return columns
}

var (
	// plainTexts suspect nothing: a manager's file is not the user's to correct.
	plainTexts = words(func(text string) (string, error) { return text, nil })

	codes = words(func(text string) (string, error) { return code(text), nil })

	// The Union's own statistics spell two countries otherwise than ISO 3166.
	countries = respelt(map[string]string{"UK": "GB", "EL": "GR"})

	// Quotations in cents, and the local issues that the template lists, count as the currency that they follow.
	tptCurrencies = respelt(map[string]string{
		"GBX": "GBP", "GGP": "GBP", "IMP": "GBP", "JEP": "GBP", "ZAC": "ZAR", "ZAX": "ZAR", "ILA": "ILS", "NIS": "ILS",
		"USX": "USD", "CNT": "CNY", "RMB": "CNY", "KID": "AUD", "TVD": "AUD",
	})

	tptDates = newCodec(Date, func(c table.Cell) (time.Time, error) {
		day, err := c.ExportedDate()
		if err != nil && isPerpetual(c) {
			return time.Date(9999, time.December, 31, 0, 0, 0, 0, time.UTC), nil
		}
		return day, err
	}, table.Date)

	tptFrequencies = newCodec(Whole, func(c table.Cell) (int, error) {
		n, err := c.Whole()
		if err == nil {
			return n, nil
		}
		n, named := map[string]int{"annual": 1, "biannual": 2, "semi_annual": 2, "semiannual": 2, "quarterly": 4,
			"monthly": 12, "weekly": 52, "other": 0}[table.Key(c.Text())]
		if named {
			return n, nil
		}
		return 0, err
	}, strconv.Itoa)

	rateTypes = map[string]lookthrough.RateType{
		"fixed": lookthrough.Fixed, "fix": lookthrough.Fixed, "fixe": lookthrough.Fixed,
		"zero": lookthrough.Fixed, "zero_coupon": lookthrough.Fixed,
		"floating": lookthrough.Floating, "float": lookthrough.Floating, "floater": lookthrough.Floating, "frn": lookthrough.Floating,
		"variable": lookthrough.Variable, "inflation_linked": lookthrough.InflationLinked, "inflation": lookthrough.InflationLinked,
	}
)

// code returns a code in capitals and without spaces.
func code(text string) string { return strings.ToUpper(strings.ReplaceAll(text, " ", "")) }

// respelt reads a code, some of which stand for others.
func respelt(standard map[string]string) codec[string] {
	return words(func(text string) (string, error) {
		if other, ok := standard[code(text)]; ok {
			return other, nil
		}
		return code(text), nil
	})
}

// coded gives access to a column that takes the codes of a closed list. Managers stray from those
// lists, so any other text is left out with a warning. A nil format is for a column that is never written.
func coded[T any, V comparable](expected string, meanings map[string]V, format func(V) string, place func(*T) *V) access[T] {
	a := readOnly(Text, func(t *T, cell table.Cell) error {
		v, ok := meanings[table.Key(cell.Text())]
		if !ok {
			if n, err := cell.Whole(); err == nil { // such as 3.0
				v, ok = meanings[strconv.Itoa(n)]
			}
		}
		if !ok {
			return suspicion{fmt.Errorf("%w: it is read as an empty cell", cell.Want(expected))}
		}
		*place(t) = v
		return nil
	})
	if format != nil {
		a.write = func(t *T) (string, bool) {
			var zero V
			return format(*place(t)), *place(t) == zero
		}
	}
	return a
}

func either(yes, no string) func(bool) string {
	return func(on bool) string {
		if on {
			return yes
		}
		return no
	}
}

// yesOrNo also takes EPM, which marks a derivative that is no hedge (efficient portfolio management).
func yesOrNo[T any](place func(*T) *bool) access[T] {
	return coded("Y or N", map[string]bool{
		"y": true, "yes": true, "o": true, "oui": true, "true": true, "1": true,
		"n": false, "no": false, "non": false, "false": false, "0": false, "epm": false,
	}, either("Y", "N"), place)
}

func creditStep[T any](place func(*T) *risk.Rating) access[T] {
	meanings := map[string]risk.Rating{"nr": risk.Unrated, "unrated": risk.Unrated}
	for step, rating := range stepRatings {
		meanings[strconv.Itoa(step)] = rating
	}
	return coded("0 to 6, or 9", meanings, func(r risk.Rating) string { return strconv.Itoa(stepOf(r)) }, place)
}

// inPercent gives access to a figure that the template gives in percent, with or without the sign.
func inPercent[T any](place func(*T) *float64) access[T] {
	a := at(amounts, place)
	a.read = func(t *T, cell table.Cell) (err error) {
		*place(t), err = cell.Percent()
		return err
	}
	return a
}
