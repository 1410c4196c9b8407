package eiopa

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
)

// The euro's figures were read in EIOPA's workbooks by another program.
func TestMonthsWhoseLabelsDiffer(t *testing.T) {
	history := reference.CSV(t, reference.External(t, "eiopa/euro_history.csv"))
	for date, want := range map[string][]float64{
		// At 60 years; at 10 with the VA; alpha; alpha with the VA; the VA.
		"2023-05-31": {0.03054, 0.03032, 0.11485, 0.110654, 0.0019},
		"2015-06-30": {0.03057, 0.01341, 0.130976, 0.1283, 0.0027},
	} {
		stem := "eiopa/EIOPA_RFR_" + strings.ReplaceAll(date, "-", "")
		p := must(Open(reference.External(t, stem+"_Term_Structures.xlsx"), reference.External(t, stem+"_Qb_SW.xlsx")))
		if len(p.Codes()) != 53 {
			t.Errorf("%s: got %d curves, want 53", date, len(p.Codes()))
		}
		for _, code := range p.Codes() {
			c, err := p.Find(code)
			if err == nil {
				_, err = c.Recipe().Build()
			}
			known := slices.Contains([]string{"SWP", "OIS", "GOV", "PEE"}, c.Instrument)
			if err != nil || !known || c.Code != code || c.Date.Format(time.DateOnly) != date {
				t.Errorf("%s, %s: got %s on %s of %v, and %v", date, code, c.Code, c.Instrument, c.Date, err)
			}
		}
		for _, same := range [][]string{
			{"EUR", "EU", "Euro"}, {"UK", "GB", "GBP"}, {"LI", "LIC", "Liechtenstein"}, {"LV", "Latvia"}, {"LT", "Lithuania"},
			{"HR", "Croatia"}, {"US", "USD", "United States", "United States of America"}, {"CZ", "CZK", "Czechia"},
		} {
			for _, code := range same[1:] {
				if got, want := must(p.Find(code)).Name, must(p.Find(same[0])).Name; got != want {
					t.Errorf("%s, %s: got %s, want %s", date, code, got, want)
				}
			}
		}
		euro := must(p.Find("EUR"))
		if got := []float64{euro.Rates[59], euro.RatesVA[9], euro.Alpha, euro.AlphaVA, euro.VA}; !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", date, got, want)
		}
		row := history[slices.IndexFunc(history, func(r reference.Row) bool { return r.Text("date") == date })]
		for i, got := range euro.Rates[:20] {
			if want := row.Float(strconv.Itoa(i + 1)); math.Abs(got-want) > 1e-15 {
				t.Errorf("%s at %d years: got %v, want %v", date, i+1, got, want)
			}
		}
	}
}

// respelled returns the synthetic workbook with the same cells changed in both sheets of rates.
func respelled(menu any, cells map[string]any) File {
	return file("a.xlsx", oldWorkbook(asIs, func(f *excelize.File) {
		must(f.NewSheet("Main_Menu"))
		check(f.SetCellValue("Main_Menu", "A1", menu))
		check(f.SetCellValue("Main_Menu", "E8", "Risk-free curves as of 2021-11-15"))
		for cell, value := range cells {
			check(f.SetCellValue("RFR_spot_no_VA", cell, value))
			check(f.SetCellValue("RFR_spot_with_VA", cell, value))
		}
	}))
}

func TestSpellingsOfOneMonth(t *testing.T) {
	date := time.Date(2019, 6, 30, 0, 0, 0, 0, time.UTC)
	undated := map[string]any{"C3": "EU_SWP_LLP_20_EXT_40_UFR_3.9"}
	for name, f := range map[string]File{
		"year first":     respelled("2019-06-30", undated),
		"day first":      respelled("30-06-2019", undated),
		"slashes":        respelled("30/6/2019", undated),
		"with a time":    respelled("2019-06-30 00:00:00", undated),
		"a date cell":    respelled(date, undated),
		"a stale menu":   respelled("2018-12-31", nil),
		"a compact date": respelled(nil, map[string]any{"C3": "EUR_20190630_SWP_LLP_20_EXT_40_UFR_3.9"}),
		"other labels":   respelled(nil, map[string]any{"B4": "Coupon frequency", "B6": "EXT", "B8": "alpha_fit", "B10": nil, "D10": "N/c"}),
	} {
		c, err := must(Read(f)).Find("EUR")
		if err != nil || c.Code != "EUR" || !c.Date.Equal(date) || c.Instrument != "SWP" || c.Alpha != 0.05 || c.VA != 0.0006 {
			t.Errorf("%s: got %s on %s of %v, alpha %v, VA %v, and %v", name, c.Code, c.Instrument, c.Date, c.Alpha, c.VA, err)
		}
	}
	for _, menu := range []any{"Main menu", "31-06-2019", "06-30-2019", 2019} {
		_, err := must(Read(respelled(menu, undated))).Find("EUR")
		if err == nil || !strings.Contains(err.Error(), "a.xlsx: sheet Main_Menu, cell A1: valuation date") {
			t.Errorf("%v: got %v", menu, err)
		}
	}
}

// Whatever two cells hold, a curve is refused with its file's name, or is dated and within bounds.
func FuzzLayout(f *testing.F) {
	sound := must(Read(respelled("2019-06-30", nil), file("qb.xlsx", qbWorkbook(0))))
	f.Add(uint8(0), uint8(3), uint8(4), "GB_GVT_LLP_50", uint8(4), uint8(1), uint8(1), "43646", "UK")
	f.Add(uint8(1), uint8(8), uint8(2), "alpha_fit", uint8(1), uint8(10), uint8(4), "n/a", "GBP")
	f.Add(uint8(2), uint8(11), uint8(7), "1e-9", uint8(2), uint8(12), uint8(6), "2.5", "GB")
	f.Fuzz(func(t *testing.T, s1, r1, c1 uint8, text1 string, s2, r2, c2 uint8, text2, code string) {
		p := Publication{rates: new(*sound.rates), qb: new(*sound.qb)}
		sheets := []*sheet{&p.rates.basic, &p.rates.withVA, &p.qb.basic, &p.qb.withVA, &p.rates.menu}
		sheets[int(s1)%len(sheets)].set(max(int(r1), 1), max(int(c1), 1), text1)
		sheets[int(s2)%len(sheets)].set(max(int(r2), 1), max(int(c2), 1), text2)
		for _, code := range append(p.Codes(), code) {
			c, err := p.Find(code)
			if err != nil {
				if !strings.Contains(err.Error(), ".xlsx: sheet ") {
					t.Fatalf("no file and sheet in %q", err)
				}
				continue
			}
			if c.Date.Year() < firstYear || c.Code == "" || len(c.Rates) != years || len(c.RatesVA) != years {
				t.Fatalf("got %+v", c)
			}
			if set, err := c.Recipe().Build(); err == nil && !(math.Abs(curve.Spot(set.Basic, 10)-c.Rates[9]) <= rounding) {
				t.Fatalf("got %v at 10 years, want %v", curve.Spot(set.Basic, 10), c.Rates[9])
			}
		}
	})
}

// set changes a cell, and leaves alone the sheet that this one is a copy of.
func (s *sheet) set(row, column int, text string) {
	s.cells = slices.Concat(s.cells, make([][]string, max(0, row-len(s.cells))))
	cells := slices.Concat(s.cells[row-1], make([]string, max(0, column-len(s.cells[row-1]))))
	cells[column-1] = text
	s.cells[row-1] = cells
}
