package lookthrough_test

import (
	"fmt"
	"log"
	"time"

	"github.com/solvency/solvency/lookthrough"
)

func day(year int, month time.Month, n int) time.Time {
	return time.Date(year, month, n, 0, 0, 0, 0, time.UTC)
}

// A fund holds a French government bond and American shares, and sells dollars forward.
func ExampleContents() {
	fund := lookthrough.Portfolio{ID: "balanced", Date: day(2025, 12, 31), Lines: []lookthrough.Line{
		{CIC: "FR11", Code: "OAT", Currency: "EUR", Country: "FR", Weight: 0.6, Maturity: day(2032, 5, 25), Duration: new(5.8)},
		{CIC: "US31", Code: "shares", Currency: "USD", Weight: 0.39},
		{CIC: "XLE2", Code: "forward", Currency: "USD", Weight: 0.01, Exposure: new(-0.39), Maturity: day(2026, 3, 14)},
	}}
	contents, err := lookthrough.Contents([]lookthrough.Portfolio{fund}, "EUR")
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range contents["balanced"] {
		fmt.Printf("%-7s %-10s %-10s %3s %5.2f notional=%-5v duration=%.1f counted=%.1f\n",
			p.ID, p.Class, p.Kind, p.Currency, p.Value, p.Notional, p.Sensitivity, p.Counted)
	}
	// Output:
	// OAT     debt       government      0.60 notional=false duration=5.8 counted=1.0
	// shares  equity     listed     USD  0.39 notional=false duration=0.0 counted=1.0
	// forward derivative bilateral       0.01 notional=false duration=0.0 counted=1.0
	// forward cash                  USD -0.39 notional=true  duration=0.0 counted=0.2
}

func ExampleCheck() {
	fund := lookthrough.Portfolio{ID: "shares", Lines: []lookthrough.Line{{CIC: "FR31", Currency: "EUR", Weight: 100}}}
	fmt.Println(lookthrough.Check([]lookthrough.Portfolio{fund}))
	// Output:
	// lookthrough: Portfolios[0].Lines: the weights of portfolio "shares" add up to 100, want 1 within 0.05: write them as decimals, 1 for 100%
}

func ExampleWarnings() {
	fund := lookthrough.Portfolio{ID: "feeder", Lines: []lookthrough.Line{{CIC: "LU41", Code: "master", Currency: "EUR", Weight: 1}}}
	for w := range lookthrough.Warnings([]lookthrough.Portfolio{fund}) {
		fmt.Printf("line %d: %s\n", w.Line, w.Cause)
	}
	// Output:
	// line 0: the contents of this fund are not given, so it counts as unlisted equity
}
