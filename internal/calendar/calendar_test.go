package calendar

import (
	"math"
	"testing"
	"time"
)

func day(t *testing.T, text string) time.Time {
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		t.Fatal(err)
	}
	return date
}

// The days are counted on a calendar.
func TestYears(t *testing.T) {
	for _, c := range []struct {
		from, to string
		want     float64
	}{
		{"2025-12-31", "2030-12-31", 5},
		{"2025-12-31", "2030-05-25", 4 + 145./365},
		{"2026-03-31", "2026-06-30", 91. / 365},
		{"2026-06-30", "2028-03-15", 1 + 259./366},
		{"2025-12-31", "9999-12-31", 50},
		{"2028-02-29", "2029-02-28", 1},
		{"2028-02-29", "2032-02-29", 4},
		{"2025-12-31", "2025-12-31", 0},
		{"2025-12-31", "2025-12-30", -1. / 365},
	} {
		if got := Years(day(t, c.from), day(t, c.to)); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("from %s to %s: got %v, want %v", c.from, c.to, got, c.want)
		}
	}
}

func TestClosingYear(t *testing.T) {
	for date, want := range map[string]int{"2025-12-31": 2025, "2026-01-01": 2025, "2026-06-30": 2025, "2026-07-02": 2026} {
		if got := ClosingYear(day(t, date)); got != want {
			t.Errorf("%s: got %d, want %d", date, got, want)
		}
	}
}
