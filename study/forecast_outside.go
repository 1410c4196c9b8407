package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/risk"
)

// This file takes what the projection leaves out through one year of a forecast. Its rules are model-chosen.

// noteWhatStays warns of what the coming year does not move or renew.
func (b *Book) noteWhatStays() {
	if b.hasNonLife() || len(b.SCR.Charges)+len(b.ICS.Closing.Charges) > 0 {
		b.warn("non-life business and the charges computed elsewhere stay as they are today")
	}
	if len(b.Revaluations) > 0 {
		b.warn("revaluations stay as they are today, and their assets do not expire")
	}
	if len(b.OtherLiabilities) > 0 {
		b.warn("other liabilities are not repaid and bear no interest: only their value moves, with rates")
	}
	if hasOtherBusiness(&b.ALM) {
		b.warn("business given as cash flows runs off on its central flows, whatever the path, and none is written")
	}
	if _, competitors := b.ALM.ExpectedRate.(alm.CompetitorsRate); competitors {
		b.warn("the competitors' rate starts afresh at each year end: its means forget the earlier years of the path")
	}
	for _, f := range b.ALM.Funds {
		if slices.ContainsFunc(f.Derivatives, func(d alm.Derivative) bool { return d.Rolled && d.Maturity <= 1+sameDay }) {
			b.warn("hedges marked as rolled expire, and the forecast does not renew them")
		}
	}
}

// growOtherAssets gives each of the other assets a year's total return, less tax on a gain. closing holds the zero rates
// at the year's end. Debt keeps its duration, and earns its currency's zero rate at that duration plus its spread.
func (b *Book) growOtherAssets(market PathYear, opening curve.Curve, closing []float64) {
	b.OtherAssets = slices.Clone(b.OtherAssets)
	for i, h := range b.OtherAssets {
		growth := b.rateEffect(h, opening, closing)
		switch h.Class {
		case risk.Equity:
			growth *= 1 + market.Equity
		case risk.Property:
			growth *= 1 + market.Property
		case risk.Debt, risk.Cash:
			rate, _ := b.ratesOf(h, opening, new(risk.Shock))
			growth *= 1 + rate(max(int(math.Round(cmp.Or(h.RateDuration, h.Duration))), 1)) + h.Spread
		}
		gain := h.Value * (growth - 1)
		b.OtherAssets[i].Value += gain - b.ALM.Tax*max(gain, 0)
	}
}

// serveDebt ages the subordinated debt. The first fund pays the coupons of the year, and the nominal of each
// issue that reaches its first call, out of its cash, with interest at the opening rate to the year's end.
// All but the nominal is a charge that saves tax. It lowers the year's result, and so that fund's dividend.
func (y *ForecastYear) serveDebt(b *Book, opening curve.Curve, payout, dividend float64) {
	if len(b.Subordinated) == 0 {
		return
	}
	rates, restricted := discount.From(opening, 1), b.restrictedNominal()
	atYearEnd := func(t, amount float64) float64 { return amount * rates.Price(t) / rates.Price(1) }
	var charge, repaid float64
	var left []SubordinatedDebt
	for i, d := range b.Subordinated {
		for t, coupon := range d.coupons() {
			if t <= 1+sameDay {
				charge += atYearEnd(t, coupon)
			}
		}
		if d.Maturity > 1+sameDay {
			d.Maturity--
			left = append(left, d)
			continue
		}
		repaid += d.Nominal
		charge += atYearEnd(d.Maturity, d.Nominal) - d.Nominal
		b.warn(fmt.Sprintf("the subordinated debt %q is redeemed at its first call, and the forecast issues none in its place",
			cmp.Or(d.ID, fmt.Sprint("row ", i+1))))
	}
	b.Subordinated = left
	if restricted > 0 {
		b.ICS.Closing.OwnFunds.LossAbsorbing *= b.restrictedNominal() / restricted
	}
	charge *= 1 - b.ALM.Tax
	withheld := min(dividend, payout*max(charge, 0))
	y.NetResult -= charge
	y.Dividend -= withheld
	b.ALM.Funds[0].Cash += withheld - charge - repaid
}
