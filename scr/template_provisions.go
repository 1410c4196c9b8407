package scr

import (
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/capital"
)

// A provisionColumn is a line of business of S.12.01, or a part or a total of some.
type provisionColumn struct {
	column int
	line
	surrenderValue         float64
	offMargin, offEstimate float64 // the transitional deduction
}

// provisionsTemplate returns the rows of S.12.01 that need no flows. The best estimate of units is apportioned
// between contracts with and without a floor by today's surrender values, which is model-chosen.
// Other life has an option if it has a surrender value.
func (a *assessment) provisionsTemplate(c *closing) Template {
	t := newTemplate("S.12.01", "Technical provisions, life and similar health", map[int]string{
		20: "with-profit", 30: "unit-linked", 40: "unit-linked, no guarantee", 50: "unit-linked, with one",
		60: "other life", 70: "other life, no option", 80: "other life, with one", 150: "all life",
		160: "health", 170: "health, no option", 210: "all health",
	})
	l, surrender := c.lines, a.census.surrender
	withProfit := provisionColumn{column: 20, line: l.withProfit, surrenderValue: surrender.withProfit}
	withProfit.offMargin, withProfit.offEstimate = c.transitionalParts()
	life := withProfit
	life.column, life.line = 150, l.withProfit.plus(l.unitLinked).plus(l.otherLife)
	life.surrenderValue += surrender.units + surrender.otherLife
	health := provisionColumn{column: 210, line: l.health, surrenderValue: surrender.health}

	floored := l.unitLinked.times(capital.Share(surrender.flooredUnits, surrender.units))
	optional := a.sums[0].surrenderable
	for _, p := range []provisionColumn{
		withProfit,
		{column: 40, line: l.unitLinked.minus(floored)}, {column: 50, line: floored},
		{column: 70, line: l.otherLife.minus(optional)}, {column: 80, line: optional},
		life, {column: 170, line: l.health}, health,
	} {
		t.add(30, p.column, "Best estimate, gross", p.bestEstimate)
		t.add(80, p.column, "Reinsurance recoverables", p.recoverables)
		t.add(90, p.column, "Best estimate, net", p.bestEstimate-p.recoverables)
		t.add(120, p.column, "Transitional deduction on the best estimate", -p.offEstimate)
	}
	adjusted := a.in.Curves.adjusted()
	for _, p := range []provisionColumn{
		withProfit,
		{column: 30, line: l.unitLinked, surrenderValue: surrender.units},
		{column: 60, line: l.otherLife, surrenderValue: surrender.otherLife},
		life, {column: 160, line: l.health, surrenderValue: surrender.health}, health,
	} {
		gross := p.bestEstimate + p.margin - p.offEstimate - p.offMargin
		t.add(100, p.column, "Risk margin", p.margin)
		t.add(130, p.column, "Transitional deduction on the risk margin", -p.offMargin)
		t.add(200, p.column, "Technical provisions, gross", gross)
		t.add(210, p.column, "Technical provisions, net", gross-p.recoverables)
		t.add(300, p.column, "Surrender value", p.surrenderValue)
		if adjusted {
			t.add(330, p.column, "Best estimate under the volatility adjustment", p.bestEstimate)
		}
	}
	t.add(250, withProfit.column, "Future discretionary benefits", c.discretionary-a.sums[0].discretionary)
	return t
}

// adjusted reports whether the curve of valuation has a volatility adjustment.
func (c Curves) adjusted() bool {
	return !slices.Equal(curve.Spots(c.Basic, capital.Maturities), curve.Spots(c.Valuation, capital.Maturities))
}
