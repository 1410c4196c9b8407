package study

import (
	"cmp"
	"context"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// Review holds what only the Solvency II rules of 2027 read.
type Review struct {
	// VA holds the risk-corrected spreads from which the insurer's own volatility
	// adjustment is computed. If it is nil, that of the book's curve is kept.
	VA *curve.VolatilityAdjustment

	// CSSR is the credit spread sensitivity ratio. If it is nil, it is
	// measured on the book.
	CSSR *float64

	// Settled says that the VA of the book's curve is already the insurer's own.
	Settled bool

	// PhaseInYear is the calendar year, from 2027, of an approved phase-in of the
	// extrapolation. 0 means none.
	PhaseInYear int

	_ [0]func()
}

// withOwnVA returns the book with the insurer's own VA on its curve, and the steps that lead to it.
func (s SolvencyII) withOwnVA(ctx context.Context, b Book, settings Settings) (Book, *risk.Node, error) {
	inputs := *b.Review.VA
	notional, err := inputs.Notional()
	if err != nil {
		return b, nil, err
	}
	cssr := risk.Node{Name: "cssr", Label: "Credit spread sensitivity ratio", Unit: risk.Rate, Formula: "as stated"}
	if b.Review.CSSR != nil {
		cssr.Value = *b.Review.CSSR
	} else if notional == 0 { // it measures no sensitivity
		if most, _ := inputs.Size(1); most.VA != 0 {
			return b, nil, fault.Is("Review.VA.Spread", inputs.Spread, "so the notional VA is 0 and measures no "+
				"sensitivity ratio for the rest of the VA: give %s", fault.Field("Review.CSSR"))
		}
		cssr.Value, cssr.Formula = 1, "not measured: the VA is 0 whatever this ratio"
	} else {
		fall, err := s.falls(ctx, b, settings, notional)
		if err != nil {
			return b, nil, err
		}
		if cssr.Value, err = inputs.Sensitivity(fall.assets, fall.liabilities.Value); err != nil {
			return b, nil, err
		}
		cssr.Formula = "fixed_income_fall / best_estimate_fall, within 0 and 1"
		cssr.Children = []risk.Node{
			{Name: "notional", Label: "Notional VA", Estimate: risk.Estimate{Value: notional}, Unit: risk.Rate, Formula: "85% of the risk-corrected spread"},
			{Name: "fixed_income_fall", Label: "Fall in bonds and bond funds if spreads rise by it", Estimate: risk.Estimate{Value: fall.assets}},
			{Name: "best_estimate_fall", Label: "Fall in the best estimate if it is the VA", Estimate: fall.liabilities},
		}
	}
	size, err := inputs.Size(cssr.Value)
	if err != nil {
		return b, nil, err
	}
	b.Curve.VA, b.Review.VA, b.Review.Settled = size.VA, nil, true
	rate := func(name, label string, value float64, formula string, children ...risk.Node) risk.Node {
		return risk.Node{Name: name, Label: label, Estimate: risk.Estimate{Value: value}, Unit: risk.Rate, Formula: formula, Children: children}
	}
	node := rate("volatility_adjustment", "Volatility adjustment", size.VA, "sum, rounded to a basis point",
		rate("va_currency", "Currency part", size.Currency, "85% x cssr x specific adjustment x spread", cssr,
			rate("specific", "Undertaking-specific adjustment", cmp.Or(inputs.Specific, 1), "1 unless approved"),
			rate("spread", "Risk-corrected spread of the currency", inputs.Spread, "")),
		rate("va_macro", "Country part", size.Macro, "85% x cssr x omega x max(country spread - 1.3 spread, 0), with omega = (country spread x country debt - 0.006) / 0.003 within 0 and 1",
			rate("country_spread", "Risk-corrected spread of the country", inputs.CountrySpread, ""),
			rate("country_debt", "Share of debt in its reference portfolio", inputs.CountryDebt, "")))
	node.Source = "Directive 77d, as amended for 2027"
	return b, &node, nil
}

// falls revalues the book for the notional VA.
func (s SolvencyII) falls(ctx context.Context, b Book, settings Settings, notional float64) (all spreadFall, err error) {
	s.OwnVA, b.Curve.VA = false, notional
	adjusted, err := s.curves(&b, false)
	if err != nil {
		return all, err
	}
	b.Curve.VA, settings.Regime = 0, s
	funds, err := spreadFalls(ctx, b, settings, notional, adjusted.BasicVA)
	for _, f := range funds {
		all = all.add(f)
	}
	return all, err
}
