package alm_test

import (
	"time"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

func oneOf[T any](d dice, choices ...T) T { return rapid.SampledFrom(choices).Draw(d.T, "choice") }

func (d dice) currency() string { return oneOf(d, "", "", "USD", "GBP") }

// realAssets adds every class that a plain book lacks.
func (d dice) realAssets(f *alm.Fund, horizon int) {
	for range d.whole(0, 4) {
		f.Bonds = append(f.Bonds, d.datedBond())
	}
	for range d.whole(0, 4) {
		cost := d.maybe(10, 60)
		l := alm.IndexLine{Class: oneOf(d, alm.Equity, alm.Property, alm.BondFund), Cost: cost, PDD: cost * d.maybe(0, 0.3),
			Market: cost * d.number(0.5, 1.6), IncomeYield: d.number(0, 0.05), Pooled: d.often()}
		l.FundTerms, l.Currency = d.fundTerms(l.Class), d.currency()
		f.IndexLines = append(f.IndexLines, l)
	}
	for range d.whole(0, 3) {
		s := alm.UnitSupport{Class: oneOf(d, alm.Equity, alm.Property, alm.BondFund, alm.CashSupport), Value: d.number(1, 50)}
		s.FundTerms = d.fundTerms(s.Class)
		f.UnitSupports = append(f.UnitSupports, s)
	}
	for range d.whole(0, 4) {
		f.Derivatives = append(f.Derivatives, d.derivative(horizon))
	}
	for range d.whole(0, 2) {
		f.BankAccounts = append(f.BankAccounts, alm.BankAccount{Amount: d.number(-5, 20), Security: risk.Security{Currency: d.currency()}})
	}
}

func (d dice) datedBond() alm.Bond {
	nominal := d.number(20, 200)
	b := alm.Bond{Nominal: nominal, Coupon: d.number(-0.005, 0.06), Term: d.number(0.02, 20.02), Frequency: oneOf(d, 0, 2, 4, 12),
		Redemption: oneOf(d, "", alm.EqualPrincipal, alm.EqualPayments), Accrued: nominal * d.maybe(0, 0.01),
		Book: nominal * d.number(0.85, 1.15), Market: nominal * d.number(0.8, 1.2),
		Security: risk.Security{Rating: oneOf(d, ratings...), Currency: d.currency()}}
	if !d.often() {
		b.Term, b.Maturity = 0, d.whole(1, 12)
	}
	switch d.whole(0, 2) {
	case 1:
		b.Floating, b.Margin = true, d.maybe(-0.005, 0.02)
	case 2:
		b.Indexed = true
	}
	if !d.often() {
		b.Call, b.CallPrice = b.Years()*d.number(0.1, 0.9), d.maybe(0.98, 1.05)
	}
	return b
}

func (d dice) fundTerms(class alm.IndexClass) (t alm.FundTerms) {
	switch {
	case !d.often():
		t.Contents = oneOf(d, "balanced", "fund of funds")
	case class == alm.BondFund:
		t.Duration = oneOf(d, nil, new(d.maybe(0, 30)))
		t.SpreadDuration = oneOf(d, nil, new(d.maybe(0, 10)))
	}
	return t
}

func (d dice) portfolios() []lookthrough.Portfolio {
	today := time.Date(2025, 12, 31, 0, 0, 0, 0, time.UTC)
	in := func(months int) time.Time { return today.AddDate(0, months, 0) }
	equity, bonds := d.maybe(0, 0.5), d.maybe(0, 0.4)
	return []lookthrough.Portfolio{
		{ID: "balanced", Date: today, Rolled: d.often(), Lines: []lookthrough.Line{
			{CIC: "US31", Currency: "USD", Weight: equity},
			{CIC: "FR21", Currency: oneOf(d, "EUR", "USD"), Weight: bonds, CouponPercent: 3, Maturity: in(d.whole(1, 400))},
			{CIC: "FR91", Currency: "EUR", Weight: 0.1},
			{CIC: "XT71", Currency: "EUR", Weight: 0.9 - equity - bonds},
			{CIC: "FRA1", Currency: "EUR", Exposure: new(d.number(-0.8, 0.8)), Maturity: in(3)},
			{CIC: "XTD1", Currency: "EUR", Exposure: new(d.number(-0.5, 0.5)), Duration: new(7.0), Maturity: in(96)},
			{CIC: "XTE2", Currency: "USD", Exposure: new(-equity), Maturity: in(6)},
		}},
		{ID: "fund of funds", Date: today, Lines: []lookthrough.Line{
			{CIC: "FR44", Code: "balanced", Currency: "EUR", Weight: 0.7},
			{CIC: "XT71", Currency: "EUR", Weight: 0.3},
		}},
	}
}

func (d dice) derivative(horizon int) alm.Derivative {
	h := alm.Derivative{Type: oneOf(d, alm.Payer, alm.Receiver, alm.RateCap, alm.RateFloor, alm.Put, alm.Call, alm.Future, alm.FXForward),
		Nominal: oneOf(d, 1.0, -0.3) * d.number(10, 100), Maturity: float64(min(horizon, 10)) * d.number(0.025, 1), Rolled: d.often()}
	h.Market, h.Book = h.Nominal*d.maybe(0, 0.1), h.Nominal*d.maybe(0, 0.05)
	switch h.Type {
	case alm.Put, alm.Call:
		h.Strike, h.IncomeYield = d.number(0.7, 1.3), d.maybe(0, 0.04)
	case alm.Future:
	case alm.FXForward:
		h.Currency = "USD"
	default:
		h.Strike, h.Tenor, h.Start = d.number(0, 0.05), oneOf(d, 0, 10), h.Maturity*d.maybe(0, 0.5)
	}
	return h
}
