package lookthrough

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

var today = day(2025, 12, 31)

// withCash returns a portfolio of some lines, and of the cash that brings it to 1.
func withCash(id string, lines ...Line) Portfolio {
	p := Portfolio{ID: id, Date: today, Lines: lines}
	for i := range lines {
		if lines[i].Currency == "" {
			lines[i].Currency = "EUR"
		}
	}
	p.Lines = append(p.Lines, Line{CIC: "XT72", Currency: "EUR", Weight: p.Gap()})
	return p
}

func partsOf(t *testing.T, portfolios ...Portfolio) []Part {
	t.Helper()
	contents, err := Contents(portfolios, "EUR")
	if err != nil {
		t.Fatal(err)
	}
	return contents[portfolios[0].ID]
}

func causesOf(portfolios ...Portfolio) (causes []Cause) {
	for w := range Warnings(portfolios) {
		causes = append(causes, w.Cause)
	}
	return causes
}

func summary(parts []Part) string {
	var all []string
	for _, p := range parts {
		text := fmt.Sprintf("%s %s %.4g", p.Class, p.Currency, p.Value)
		if p.Notional {
			text += fmt.Sprintf(" notional %.4g %.4g", p.Sensitivity, p.Counted)
		}
		all = append(all, strings.Join(strings.Fields(text), " "))
	}
	return strings.Join(all, "; ")
}

// The categories are those of Regulation 2023/894, Annex VI.
func TestClassify(t *testing.T) {
	for _, c := range []struct {
		line  Line
		want  risk.Kind
		doubt Cause
	}{
		{Line{CIC: "FR13", Country: "FR", Guaranteed: true}, risk.LocalAuthority, ""},
		{Line{CIC: "XT31", Zone: EEA}, risk.OtherEquity, ""},
		{Line{CIC: "ES14", Country: "ES"}, risk.Regional, ""},
		{Line{CIC: "CA13", Country: "CA", Guaranteed: true}, risk.Corporate, ""},
		{Line{CIC: "LU12", Rating: risk.AAA}, risk.Government, ""},
		{Line{CIC: "LU12", Rating: risk.AA}, risk.Corporate, ""},
		{Line{CIC: "HR11", Country: "HR", Currency: "EUR"}, risk.Government, ""},
		{Line{CIC: "BG11", Country: "BG", Currency: "BGN"}, risk.Government, ""},
		{Line{CIC: "PL11", Country: "PL", Currency: "EUR"}, risk.ForeignGovernment, ""},
		{Line{CIC: "US15", Country: "US", Currency: "USD"}, risk.OtherGovernment, ""},
		{Line{CIC: "XL11", Country: "BR", Currency: "BRL"}, risk.OtherGovernment, ""},
		{Line{CIC: "LU11", Country: "MX", Currency: "USD"}, risk.ForeignGovernment, ""},
		{Line{CIC: "FR11", Currency: "EUR"}, risk.ForeignGovernment, NoCountry},
		{Line{CIC: "FR26", Covered: true}, risk.Covered, ""},
		{Line{CIC: "FR26"}, risk.Corporate, ""},
		{Line{CIC: "FR28"}, risk.Hybrid, ""},
		{Line{CIC: "FR21", Subordinated: true}, risk.Hybrid, ""},
		{Line{CIC: "FR22"}, risk.Corporate, IgnoredOption},
		{Line{CIC: "XL54"}, risk.Corporate, IgnoredOption},
		{Line{CIC: "XL51"}, risk.OtherEquity, UnknownClass},
		{Line{CIC: "IE64", Securitisation: "B"}, risk.STSSenior, ""},
		{Line{CIC: "IE64", Securitisation: "C"}, risk.STSJunior, ""},
		{Line{CIC: "IE64", Securitisation: "D"}, risk.Resecuritisation, ""},
		{Line{CIC: "IE64", Securitisation: "E"}, risk.SecuritisationJunior, ""},
		{Line{CIC: "XL31", Zone: EEA}, risk.OtherEquity, ""},
		{Line{CIC: "KR31"}, risk.ListedEquity, ""},
		{Line{CIC: "XV31", Zone: OECD}, risk.ListedEquity, ""},
		{Line{CIC: "HK31", Zone: Elsewhere}, risk.EmergingEquity, ""},
		{Line{CIC: "LU42"}, risk.OtherEquity, UnknownFund},
		{Line{CIC: "XT74"}, risk.Deposit, ""},
		{Line{CIC: "XT84"}, risk.Loan, ""},
		{Line{CIC: "XT91"}, "", ""},
		{Line{CIC: "XT09"}, risk.OtherEquity, UnknownClass},
		{Line{}, risk.OtherEquity, UnknownClass},
	} {
		if _, kind, doubt := c.line.Classify(); kind != c.want || doubt != c.doubt {
			t.Errorf("%s of %q: got %q and %q, want %q and %q", c.line.CIC, c.line.Country, kind, doubt, c.want, c.doubt)
		}
	}
}

// A par bond of 5 years at 4% has a modified duration of 4.451822, the annuity factor of any table.
func TestDurationsOfDebt(t *testing.T) {
	const par = 4.451822
	for name, c := range map[string]struct {
		line         Line
		rate, spread float64
		warned       bool
	}{
		"reported":          {Line{Duration: new(4.2)}, 4.2, 4.2, false},
		"missing":           {Line{}, par, par, true},
		"too long":          {Line{Duration: new(5.3)}, par, par, true},
		"nil":               {Line{RateType: Fixed, Duration: new(0.0)}, par, par, true},
		"too short":         {Line{Duration: new(0.2)}, par, par, true},
		"amortising":        {Line{Duration: new(2.3)}, 2.3, 2.3, false},
		"negative":          {Line{Duration: new(-4.2)}, par, par, true},
		"floater":           {Line{RateType: Floating, Duration: new(0.1)}, 0.1, par, false},
		"floater just set":  {Line{RateType: Floating, Duration: new(0.0)}, 0, par, false},
		"floater as a bond": {Line{RateType: Floating, Frequency: 4, Duration: new(4.2)}, 0.25, par, true},
		"variable":          {Line{RateType: Variable, Duration: new(2.0)}, 2, par, false},
	} {
		l := c.line
		l.CIC, l.Weight, l.CouponPercent, l.Maturity = "FR21", 1, 4, day(2030, 12, 31)
		p := withCash("p", l)
		got := partsOf(t, p)[0]
		if math.Abs(got.Sensitivity-c.rate) > 1e-6 || math.Abs(got.Duration-c.spread) > 1e-6 {
			t.Errorf("%s: got durations of %v and %v, want %v and %v", name, got.Sensitivity, got.Duration, c.rate, c.spread)
		}
		if (got.RateDuration != 0) != (c.rate != c.spread) {
			t.Errorf("%s: got a RateDuration of %v", name, got.RateDuration)
		}
		if warned := slices.Contains(causesOf(p), EstimatedDuration); warned != c.warned {
			t.Errorf("%s: warned is %v", name, warned)
		}
		if want := (4*(1+2+3+4+5) + 100*5) / 120.; l.Frequency == 0 && math.Abs(got.MeanTerm-want) > 1e-12 {
			t.Errorf("%s: got a mean term of %v, want %v", name, got.MeanTerm, want)
		}
	}
}

func TestPartsOfOneLine(t *testing.T) {
	soon, late := day(2026, 3, 14), day(2030, 12, 31) // 73 days are 0.2 years
	for name, c := range map[string]struct {
		line  Line
		want  string
		doubt Cause
	}{
		"short share":    {Line{CIC: "US31", Currency: "USD", Weight: -0.1}, "cash USD -0.1", ""},
		"unknown, long":  {Line{Weight: 0.1, Exposure: new(0.3)}, "equity 0.3; cash -0.2", UnknownClass},
		"unknown, short": {Line{Weight: -0.1}, "cash -0.1", ""},
		"forward": {Line{CIC: "XLE2", Currency: "USD", Weight: 0.01, Exposure: new(-0.5), Maturity: soon},
			"derivative 0.01; cash USD -0.5 notional 0 0.2", ""},
		"rolled future": {Line{CIC: "USA1", Currency: "USD", Exposure: new(-0.5), Maturity: soon, Rolled: true},
			"derivative USD 0; equity -0.5 notional 0 1", ""},
		"undated future": {Line{CIC: "DEA1", Exposure: new(-0.5)}, "derivative 0; equity -0.5 notional 0 0", UndatedHedge},
		"payer swap": {Line{CIC: "XLD1", Currency: "SEK", Exposure: new(-0.5), Duration: new(-4.5), Maturity: late},
			"derivative SEK 0; derivative SEK -0.5 notional 4.5 1", ""},
		"protection sold":   {Line{CIC: "XLF1", Exposure: new(0.5), Maturity: late}, "derivative 0; debt 0.5 notional 0 1", ""},
		"protection bought": {Line{CIC: "XLF1", Exposure: new(-0.5), Maturity: late}, "derivative 0", ""},
		"duration of 0":     {Line{CIC: "XTD4", Exposure: new(0.5), Duration: new(0.0), Maturity: late}, "derivative 0", IgnoredExposure},
		"rate future of 0":  {Line{CIC: "DEA2", Exposure: new(0.5), Duration: new(0.0), Maturity: late}, "derivative 0", IgnoredExposure},
		"floating leg":      {Line{CIC: "XLD1", Exposure: new(0.5), Duration: new(0.0), Maturity: late}, "derivative 0", ""},
		"total return swap": {Line{CIC: "XTD4", Exposure: new(0.5), Duration: new(0.1), Maturity: late},
			"derivative 0; derivative 0.5 notional 0.1 1", PartialExposure},
		"commodity future": {Line{CIC: "USA5", Exposure: new(0.5), Maturity: late}, "derivative 0", IgnoredExposure},
	} {
		p := withCash("p", c.line)
		parts := partsOf(t, p)
		if got := summary(parts[:len(parts)-1]); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
		if got := causesOf(p); c.doubt == "" && got != nil || c.doubt != "" && !slices.Equal(got, []Cause{c.doubt}) {
			t.Errorf("%s: got the warnings %q, want %q", name, got, c.doubt)
		}
	}
}

func TestNestedFundsAndTheGap(t *testing.T) {
	inner := Portfolio{ID: "inner", Grouped: true, Lines: []Line{{CIC: "US31", Currency: "USD", Weight: 0.98}}}
	outer := Portfolio{ID: "outer", Lines: []Line{
		{CIC: "LU41", Code: "inner", Currency: "EUR", Weight: 0.5}, {CIC: "XT91", Currency: "EUR", Weight: 0.51}}}
	parts := partsOf(t, outer, inner)
	if got, want := summary(parts), "equity USD 0.49; equity 0.01; property 0.51; cash -0.01"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if !parts[0].Grouped || parts[2].Grouped {
		t.Error("only the parts of the inner fund are groupings")
	}
	if got := causesOf(outer, inner); !slices.Equal(got, []Cause{WeightGap, WeightGap}) {
		t.Errorf("got the warnings %q", got)
	}
}

func TestCheck(t *testing.T) {
	fund := func(code string, weight float64) Line { return Line{CIC: "LU41", Code: code, Weight: weight} }
	var doubling, levered []Portfolio
	for i := range 60 {
		next := fmt.Sprint(i + 1)
		doubling = append(doubling, withCash(fmt.Sprint(i), fund(next, 0.5), fund(next, 0.5)))
		levered = append(levered, withCash(fmt.Sprint(i), fund(next, 100)))
	}
	one := func(l Line) []Portfolio { return []Portfolio{withCash("p", l)} }
	for want, portfolios := range map[string][]Portfolio{
		"[1].Lines[0].Code: portfolio \"a\" is inside itself": {withCash("a", fund("b", 1)), withCash("b", fund("a", 1))},
		"[1].ID: two portfolios":                              {withCash("a"), withCash("a")},
		"[0].ID: it is empty":                                 {withCash("")},
		"[0].Lines: the weights":                              {{ID: "a"}},
		"[0].Date: ":                                          {{ID: "a", Lines: []Line{{Currency: "EUR", Weight: 1, Maturity: today}}}},
		"more than 2000000 lines":                             doubling,
		"a leverage above":                                    levered,
		"Lines[0].Maturity: the line has neither":             one(Line{CIC: "FR21", Weight: 1}),
		"Lines[0].Maturity: ":                                 one(Line{CIC: "XLF1", Exposure: new(1.0)}),
		"Lines[0].Duration: got -1":                           one(Line{CIC: "FR21", Weight: 1, Duration: new(-1.0)}),
		"Lines[0].Duration: got 5000":                         one(Line{CIC: "XLD1", Duration: new(5000.0)}),
		"Lines[0].Duration: got NaN":                          one(Line{Duration: new(math.NaN())}),
		"Lines[0].Exposure: got +Inf":                         one(Line{Exposure: new(math.Inf(1))}),
		"Lines[0].Weight: got NaN":                            one(Line{Weight: math.NaN()}),
		"Lines[0].Currency: ":                                 one(Line{Currency: "EURO"}),
		"Lines[0].CIC: ":                                      one(Line{CIC: "xle2"}),
		"Lines[0].Rating: ":                                   one(Line{Rating: "AA-"}),
		"Lines[0].RateType: ":                                 one(Line{RateType: "floating"}),
	} {
		_, err := Contents(portfolios, "")
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestPartsAreSoundAndAddUpToOne(t *testing.T) {
	cics := []string{"", "FR11", "FR13", "FR22", "US31", "LU41", "IE64", "XT72", "XT74", "XT91", "DEA1", "XLD3", "XLF1", "X"}
	line := rapid.Custom(func(t *rapid.T) Line {
		number := rapid.SampledFrom([]float64{-1.5, -0.1, 0, 0.2, 3})
		l := Line{
			CIC:           rapid.SampledFrom(cics).Draw(t, "CIC"),
			Code:          rapid.SampledFrom([]string{"", "inner"}).Draw(t, "code"),
			Currency:      rapid.SampledFrom([]string{"EUR", "USD"}).Draw(t, "currency"),
			RateType:      rapid.SampledFrom([]RateType{"", Floating, Variable}).Draw(t, "type"),
			Weight:        number.Draw(t, "weight"),
			CouponPercent: number.Draw(t, "coupon"),
			Exposure:      rapid.Ptr(number, true).Draw(t, "exposure"),
			Duration:      rapid.Ptr(number, true).Draw(t, "duration"),
		}
		l.Maturity = today.Add(time.Duration(rapid.IntRange(-100, 9000).Draw(t, "days")) * 24 * time.Hour)
		return l
	})
	reference.Check(t, func(t *rapid.T) {
		inner := withCash("inner", rapid.SliceOf(line).Draw(t, "inner")...)
		for i := range inner.Lines {
			inner.Lines[i].Code = ""
		}
		contents, err := Contents([]Portfolio{withCash("outer", rapid.SliceOf(line).Draw(t, "outer")...), inner}, "EUR")
		if err != nil {
			t.Fatal(err)
		}
		parts, sum := contents["outer"], 0.0
		for i, p := range parts {
			if err := p.Check(); err != nil {
				t.Fatal(err)
			}
			if !p.Notional {
				sum += p.Value
			} else if i == 0 || !parts[i-1].Notional && parts[i-1].Class != risk.Derivative {
				t.Fatalf("exposure %d follows no derivative", i)
			}
		}
		if math.Abs(sum-1) > 1e-9 || cap(parts) != len(parts) {
			t.Fatalf("%d parts, with room for %d, add up to %v", len(parts), cap(parts), sum)
		}
	})
}

func BenchmarkContents(b *testing.B) {
	portfolios := make([]Portfolio, 500)
	for i := range portfolios {
		bond := Line{CIC: "FR21", Weight: 0.004, CouponPercent: 3, Maturity: day(2031, 6, 15), Duration: new(4.9)}
		portfolios[i] = withCash(fmt.Sprint(i), slices.Repeat([]Line{bond}, 199)...)
	}
	for b.Loop() {
		if _, err := Contents(portfolios, "EUR"); err != nil {
			b.Fatal(err)
		}
	}
}

func day(year int, month time.Month, n int) time.Time {
	return time.Date(year, month, n, 0, 0, 0, 0, time.UTC)
}

// Art. 209(2) and (3): a hedge with a fifth of a year left counts for a fifth, unless it is rolled.
func TestTheHedgesOfAPortfolioMayAllBeRolled(t *testing.T) {
	for rolled, want := range map[bool]float64{false: 0.2, true: 1} {
		p := withCash("hedged", Line{CIC: "FRA1", Exposure: new(-0.5), Maturity: today.AddDate(0, 0, 73)})
		p.Rolled = rolled
		if got := partsOf(t, p)[1].Counted; math.Abs(got-want) > 1e-12 {
			t.Errorf("rolled %t: got %v, want %v", rolled, got, want)
		}
	}
}
