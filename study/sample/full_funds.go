package sample

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

// The portfolios of the investment funds that are looked through.
const (
	creditFund      = "SYNTHETIC-CREDIT"
	euroEquityFund  = "SYNTHETIC-EURO-EQUITY"
	worldEquityFund = "SYNTHETIC-WORLD-EQUITY"
	balancedFund    = "SYNTHETIC-BALANCED"
)

// fundLines returns investment funds for 25% of a total book value, and equity and property held directly for 4%.
func fundLines(total float64) []alm.IndexLine {
	line := func(id string, class alm.IndexClass, share, gain, yield float64) alm.IndexLine {
		cost := share * total
		return alm.IndexLine{ID: id, Class: class, Cost: math.Round(cost), Market: math.Round(cost * (1 + gain)), IncomeYield: yield}
	}
	holding := func(contents string, l alm.IndexLine) alm.IndexLine {
		l.Contents = contents
		return l
	}
	of := func(kind risk.Kind, l alm.IndexLine) alm.IndexLine {
		l.Security = diversified(l.ID, kind, "")
		return l
	}
	lasting := func(duration, spreadDuration float64, rating risk.Rating, l alm.IndexLine) alm.IndexLine {
		l.Duration, l.SpreadDuration, l.Security = &duration, &spreadDuration, diversified(l.ID, risk.Corporate, rating)
		return l
	}
	return []alm.IndexLine{
		holding(euroEquityFund, line("euro equity fund", alm.Equity, 0.035, 0.28, 0.028)),
		holding(worldEquityFund, line("world equity fund", alm.Equity, 0.015, 0.40, 0.015)),
		holding(balancedFund, line("balanced fund", alm.Equity, 0.020, 0.12, 0.02)),
		holding(creditFund, line("credit fund", alm.BondFund, 0.090, -0.01, 0.025)),
		lasting(0.1, 0.4, risk.A, line("money-market fund", alm.BondFund, 0.035, 0.005, 0.02)),
		lasting(2, 2.5, risk.BBB, line("short credit fund", alm.BondFund, 0.025, 0.01, 0.025)),
		lasting(3, 3.2, risk.BB, line("high-yield fund", alm.BondFund, 0.010, 0.02, 0.045)),
		of(risk.OtherEquity, line("private equity fund", alm.Equity, 0.010, 0.15, 0.01)),
		of("", line("property fund", alm.Property, 0.010, -0.04, 0.04)),

		of(risk.ListedEquity, line("euro equity", alm.Equity, 0.020, 0.25, 0.03)),
		of("", line("offices", alm.Property, 0.012, 0.04, 0.04)),
		of("", line("housing", alm.Property, 0.008, 0.22, 0.028)),
	}
}

func diversified(id string, kind risk.Kind, rating risk.Rating) risk.Security {
	return risk.Security{Kind: kind, Issuer: "Synthetic " + id, Rating: rating, Diversified: true}
}

// unitSupports returns what some unit-linked savings are invested in.
func unitSupports(units float64, bank risk.Security) []alm.UnitSupport {
	supports := []alm.UnitSupport{
		{ID: "euro equity support", Value: 0.24, FundTerms: alm.FundTerms{Contents: euroEquityFund}},
		{ID: "world equity support", Value: 0.20, FundTerms: alm.FundTerms{Contents: worldEquityFund}},
		{ID: "balanced support", Value: 0.24, FundTerms: alm.FundTerms{Contents: balancedFund}},
		{ID: "bond support", Class: alm.BondFund, Value: 0.22, Security: diversified("bond support", risk.Corporate, risk.A),
			FundTerms: alm.FundTerms{Duration: new(4.0)}},
		{ID: "property support", Class: alm.Property, Value: 0.08, Security: diversified("property support", "", "")},
		{ID: "cash support", Class: alm.CashSupport, Value: 0.02, Security: bank},
	}
	for i := range supports {
		supports[i].Value = math.Round(supports[i].Value * units)
	}
	return supports
}

// portfolios returns those of the four investment funds. All but the balanced one, which holds two others, have n lines.
func portfolios(n int, m market) []lookthrough.Portfolio {
	d := newDice(7)
	future := lookthrough.Line{CIC: "DEA2", Code: "bond future", Currency: "EUR", Exposure: new(-0.08), Duration: new(8.0),
		Maturity: valuationDate().AddDate(0, 0, 69), Issuer: "Synthetic clearing house", Rating: risk.AA, Rolled: true}
	forward := lookthrough.Line{CIC: "XTE2", Code: "dollar forward", Currency: dollar, Weight: 0.001, Exposure: new(-0.3),
		Maturity: valuationDate().AddDate(0, 0, 90), Issuer: "Synthetic dealer 1", Rating: risk.A}
	held := func(cic, id string, weight float64) lookthrough.Line {
		return lookthrough.Line{CIC: cic, Code: id, Currency: "EUR", Weight: weight}
	}
	return []lookthrough.Portfolio{
		portfolio(creditFund, append(creditLines(d, n-2, m.swaps), future)),
		portfolio(euroEquityFund, shareLines(d, n-1, []listing{{0.6, "FR", "EUR"}, {0.4, "DE", "EUR"}})),
		portfolio(worldEquityFund, append(shareLines(d, n-2, []listing{
			{0.62, "US", dollar}, {0.2, "NL", "EUR"}, {0.1, "GB", "GBP"}, {0.08, "BR", dollar},
		}), forward)),
		portfolio(balancedFund, []lookthrough.Line{held("FR41", euroEquityFund, 0.45), held("FR42", creditFund, 0.5)}),
	}
}

// portfolio completes some lines with the cash that they leave.
func portfolio(id string, lines []lookthrough.Line) lookthrough.Portfolio {
	p := lookthrough.Portfolio{ID: id, Date: valuationDate(), Lines: lines}
	p.Lines = append(p.Lines, lookthrough.Line{CIC: "XT72", Code: "cash", Currency: "EUR", Weight: round(p.Gap(), 6),
		Issuer: "Synthetic custodian", Rating: risk.AA})
	return p
}

// weights returns n unequal ones, which leave 3% of a portfolio.
func weights(d dice, n int) []float64 {
	parts := shares(d, n, 0.97e4)
	for i := range parts {
		parts[i] = round(parts[i]/1e4, 6)
	}
	return parts
}

// creditLines returns n corporate bonds near par, of which one in eight floats.
func creditLines(d dice, n int, swaps curve.Curve) []lookthrough.Line {
	mix := []segment{
		{0.08, risk.Covered, risk.AAA, 6, 0.003, 10}, {0.10, risk.Corporate, risk.AA, 20, 0.005, 10},
		{0.42, risk.Corporate, risk.A, 45, 0.007, 10}, {0.40, risk.Corporate, risk.BBB, 40, 0.010, 8},
	}
	lines := make([]lookthrough.Line, n)
	for i, weight := range weights(d, n) {
		g := stratum(mix, func(g segment) float64 { return g.share }, i, n)
		years := d.whole(1, g.longest)
		coupon := curve.Spot(swaps, float64(years)) + g.spread
		l := lookthrough.Line{CIC: "FR21", Code: fmt.Sprintf("bond %03d", i+1), Currency: "EUR", Weight: weight,
			RateType: lookthrough.Fixed, CouponPercent: round(100*coupon, 2), Frequency: 1,
			Maturity: valuationDate().AddDate(years, 0, 0), Duration: new(round((1-math.Pow(1+coupon, -float64(years)))/coupon, 2)),
			Issuer: g.issuer(d), Country: "FR", Rating: g.rating, Covered: g.kind == risk.Covered}
		if i%8 == 3 {
			l.RateType, l.Frequency, l.Duration = lookthrough.Floating, 4, new(0.25)
			l.CouponPercent = round(100*(curve.Spot(swaps, 1)+g.spread), 2)
		}
		lines[i] = l
	}
	return lines
}

// A listing is the place where a share of a portfolio's equities are quoted.
type listing struct {
	share             float64
	country, currency string
}

func shareLines(d dice, n int, places []listing) []lookthrough.Line {
	lines := make([]lookthrough.Line, n)
	for i, weight := range weights(d, n) {
		p := stratum(places, func(p listing) float64 { return p.share }, i, n)
		lines[i] = lookthrough.Line{CIC: p.country + "31", Code: fmt.Sprintf("share %03d", i+1), Currency: p.currency, Weight: weight,
			Issuer: fmt.Sprintf("Synthetic company %s %d", p.country, i+1), Country: p.country, Rating: risk.BBB}
	}
	return lines
}
