package standard

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/study"
)

// window is the standard number of months over which curves are averaged.
const window = 6

// History closes the book on each month's curve of its history, and on averaged curves: see [study.CurveHistory].
// With no history it makes a synthetic one, of parallel moves that end on today's quotes.
func History(ctx context.Context, b study.Book, s study.Settings) (*study.History, error) {
	undated := len(b.Studies.History) == 0 && valuationDate(&b).IsZero()
	historyOf(&b)
	past, windows := b.Studies.History, b.Studies.Windows
	if longest := slices.Max(windows); slices.Min(windows) < 2 || len(past) < longest+2 {
		return nil, fault.Is("Studies.Windows", windows, "want 2 or more, and at least %d months in %s, which has %d",
			longest+2, fault.Field("Studies.History"), len(past))
	}
	months := make([]study.Month, len(past))
	for i, m := range past {
		if i > 0 && monthNumber(m.Date) != monthNumber(past[i-1].Date)+1 {
			return nil, fault.In("Studies.History[].Quotes[].Date", "got %s after %s, want one date in each month, and none left out",
				m.Date.Format(time.DateOnly), past[i-1].Date.Format(time.DateOnly)).At(i, 0)
		}
		months[i] = study.Month{Name: m.Date.Format("2006-01"), Curve: recipeOf(m, b.Curve)}
		if undated {
			months[i].Name = fmt.Sprint("month ", i+1-len(past))
		}
		if err := checkMonth(months[i].Curve, b.ALM.CurveLength(), i); err != nil {
			return nil, err
		}
	}
	return study.CurveHistory(ctx, b, s, months, windows...)
}

func monthNumber(day time.Time) int { return 12*day.Year() + int(day.Month()) }

// recipeOf returns the book's curve with a month's quotes.
func recipeOf(m study.MonthEnd, today curve.Recipe) curve.Recipe {
	r := today
	r.Quotes, r.Published = slices.Clone(m.Quotes), curve.PublishedVA{}
	for i, q := range r.Quotes {
		if k := slices.IndexFunc(today.Quotes, func(t curve.Quote) bool { return t.Maturity == q.Maturity }); k >= 0 && q.Weight == 0 {
			r.Quotes[i].Weight = today.Quotes[k].Weight
		}
	}
	if m.VA != nil {
		r.VA = *m.VA
	}
	if m.UFR != nil {
		r.UFR = *m.UFR
	}
	return r
}

func checkMonth(r curve.Recipe, years, month int) error {
	r.Shocks = curve.CurrentShocks()
	set, err := r.Build()
	if err == nil {
		err = set.Reaches(float64(years))
	}
	if e, ok := errors.AsType[*curve.QuoteError](err); ok {
		return fault.In(fault.Field("Studies.History[].Quotes[]."+e.Field), "%s", e.Reason).At(month, e.Index)
	} else if err != nil {
		return fault.In("Studies.History[].Quotes[].Date", "this month gives no curve: %v", err).At(month, 0)
	}
	return nil
}

// historyOf completes the book's history and its windows.
func historyOf(b *study.Book) {
	if len(b.Studies.Windows) == 0 {
		b.Studies.Windows = []int{window}
		assume(b, "history_windows: %d months", window)
	}
	if len(b.Studies.History) == 0 {
		b.Studies.History = synthetic(b)
	}
	past := b.Studies.History
	last, levels := past[len(past)-1], syntheticLevels()
	isSynthetic := slices.EqualFunc(past, levels, func(m study.MonthEnd, level float64) bool {
		return len(m.Quotes)*len(last.Quotes) > 0 && math.Abs(m.Quotes[0].Rate-last.Quotes[0].Rate-level/1e4) < 1e-9
	})
	sameRate := func(x, y curve.Quote) bool { return x.Maturity == y.Maturity && math.Abs(x.Rate-y.Rate) < 1e-9 }
	today := slices.SortedFunc(slices.Values(b.Curve.Quotes), func(x, y curve.Quote) int { return cmp.Compare(x.Maturity, y.Maturity) })
	if isSynthetic {
		assume(b, "history: SYNTHETIC, and no market's: %d months of one curve, moved in parallel by %v bp", len(levels), levels)
	}
	switch {
	case slices.EqualFunc(last.Quotes, today, sameRate):
	case isSynthetic:
		b.Warnings = append(slices.Clip(b.Warnings), "the history is a synthetic one that was made for another curve: delete it, or give your own")
	default:
		assume(b, "history: its last curve, of %s, is not the book's, so no month gives today's ratio", last.Date.Format(time.DateOnly))
	}
}

// syntheticLevels are in basis points from today. They change by about 20 a month.
func syntheticLevels() []float64 {
	return []float64{-35, -15, 10, -5, -30, -45, -20, -25, 5, 25, 10, -10, 15, 30, 5, -15, 0}
}

// synthetic returns months of today's quotes, moved in parallel. A finished curve still ends on its UFR.
func synthetic(b *study.Book) (months []study.MonthEnd) {
	year, month, _ := valuationDate(b).Date()
	levels := syntheticLevels()
	for i, level := range levels {
		m := study.MonthEnd{Date: time.Date(year, month+time.Month(i+2-len(levels)), 0, 0, 0, 0, 0, time.UTC)}
		for _, q := range b.Curve.Quotes {
			m.Quotes = append(m.Quotes, curve.Quote{Maturity: q.Maturity, Rate: round(q.Rate+level/1e4, 12)})
		}
		slices.SortFunc(m.Quotes, func(x, y curve.Quote) int { return cmp.Compare(x.Maturity, y.Maturity) })
		if r := b.Curve; r.Kind == curve.Finished && extrapolates(r) && level != 0 {
			r.Kind, r.CRA, r.Shift, r.Published = curve.Zeros, 0, level/1e4, curve.PublishedVA{}
			if moved, err := r.Curve(); err == nil { // else the closing says why
				for k, q := range m.Quotes {
					m.Quotes[k].Rate = round(curve.Spot(moved, q.Maturity), 12)
				}
			}
		}
		months = append(months, m)
	}
	return months
}

// valuationDate returns the book's date, else the end of its year, else zero.
func valuationDate(b *study.Book) time.Time {
	if b.ALM.Date.IsZero() && b.ALM.Year != 0 {
		return time.Date(b.ALM.Year, time.December, 31, 0, 0, 0, 0, time.UTC)
	}
	return b.ALM.Date
}
