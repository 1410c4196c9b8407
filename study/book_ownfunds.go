package study

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A SubordinatedDebt is one issue that counts in own funds (titre subordonné). The first fund owes it.
// Its value ignores any change in the insurer's own credit standing (Art. 14(1)), and no shock moves it:
//
//	value = Σ F·(1 + z(τ) + IssueSpread)^-τ
//
// over its flows F at times τ, with z the zero rate of the regime's basic curve.
type SubordinatedDebt struct {
	ID   string
	Tier int // 1 (restricted), 2 or 3

	Nominal, Coupon float64
	Frequency       int      // coupons a year: 1, 2, 4 or 12; 0 means 1
	Maturity        float64  // years to the first call
	IssueSpread     float64  // over the basic curve, as it was at issue
	Book            *float64 // in the statutory accounts; nil means Nominal

	_ struct{}
}

// sameDay is the gap, in years, below which two times differ by rounding alone.
const sameDay = 1e-9

func (d SubordinatedDebt) bookValue() float64 { return *cmp.Or(d.Book, &d.Nominal) }

// coupons yields the time and the amount of each, from the last.
func (d SubordinatedDebt) coupons() iter.Seq2[float64, float64] {
	frequency := float64(max(d.Frequency, 1))
	return func(yield func(float64, float64) bool) {
		for k := 0.0; k == 0 || d.Maturity-k/frequency > sameDay; k++ {
			if !yield(d.Maturity-k/frequency, d.Nominal*d.Coupon/frequency) {
				return
			}
		}
	}
}

func (d SubordinatedDebt) value(basic curve.Curve) float64 {
	rates := discount.From(basic, int(d.Maturity)+1)
	price := func(t float64) float64 { return math.Pow(1+rates.Rate(t)+d.IssueSpread, -t) }
	value := d.Nominal * price(d.Maturity)
	for t, coupon := range d.coupons() {
		value += coupon * price(t)
	}
	return value
}

func (d SubordinatedDebt) check(b *Book) error {
	const longest, highest = 100, 0.25
	switch {
	case d.Tier < 1 || d.Tier > 3:
		return fault.Is("Tier", d.Tier, "want 1, 2 or 3")
	case !(d.Coupon >= 0 && d.Coupon <= highest):
		return fault.Is("Coupon", d.Coupon, "want a decimal from 0 to %v", highest)
	case !slices.Contains([]int{0, 1, 2, 4, 12}, d.Frequency):
		return fault.Is("Frequency", d.Frequency, "want 1, 2, 4 or 12 coupons a year")
	case !(d.Maturity > 0 && d.Maturity <= longest):
		return fault.Is("Maturity", d.Maturity, "want the years to the first call, above 0 and at most %d", longest)
	case !(math.Abs(d.IssueSpread) <= highest):
		return fault.Is("IssueSpread", d.IssueSpread, "want a decimal within ±%v", highest)
	}
	sii, ics := &b.SCR.OwnFunds, &b.ICS.Closing.OwnFunds
	for _, stated := range []struct {
		tier   int
		field  fault.Field
		amount float64
	}{
		{1, "SCR.OwnFunds.Restricted", sii.Restricted}, {1, "ICS.Closing.OwnFunds.Limited", ics.Limited},
		{2, "SCR.OwnFunds.Tier2", sii.Tier2}, {2, "ICS.Closing.OwnFunds.Tier2", ics.Tier2},
		{3, "SCR.OwnFunds.Tier3", sii.Tier3}, {3, "ICS.Closing.OwnFunds.Unqualified", ics.Unqualified},
	} {
		if stated.tier == d.Tier && stated.amount != 0 {
			return fault.Is("Tier", d.Tier, "and %s states that tier too: want one or the other", stated.field)
		}
	}
	return cmp.Or(amount.Positive("Nominal", d.Nominal), amount.Positive("Book", d.bookValue()))
}

// addSubordinated adds the value of each issue to its tier. A regime takes that value to be part of the
// equity in the accounts, which hold its book value. So their gap is added there, and lowers the taxable gain.
func (r *run) addSubordinated(in *risk.Insurer, tiers ...*float64) {
	for _, d := range r.book.Subordinated {
		value := d.value(r.curves.Basic)
		*tiers[d.Tier-1] += value
		in.Funds[0].BookEquity += value - d.bookValue()
	}
}

// Deducted returns the value of the participations that Solvency II deducts from own funds (Art. 68).
func (b *Book) Deducted() (value float64) {
	for i := range b.ALM.Funds {
		for row := range b.ALM.Funds[i].AssetRows() {
			if row.Security.Purpose == risk.Deducted {
				value += row.Market
			}
		}
	}
	for _, h := range b.OtherAssets {
		if h.Purpose == risk.Deducted {
			value += h.Value
		}
	}
	return value
}

// followDeducted moves a stated deduction for participations by what the deducted holdings have
// gained since they were worth before. One that is not stated follows by itself.
func (b *Book) followDeducted(before float64) {
	if stated, after := &b.SCR.OwnFunds.Participations, b.Deducted(); *stated != 0 && after != before {
		*stated = after + (*stated - before)
	}
}

// restrictedNominal returns that of the issues in tier 1.
func (b *Book) restrictedNominal() (nominal float64) {
	for _, d := range b.Subordinated {
		if d.Tier == 1 {
			nominal += d.Nominal
		}
	}
	return nominal
}
