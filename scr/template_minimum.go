package scr

import (
	"slices"

	"github.com/solvency/solvency/internal/capital"
)

func mcrTemplate(c *closing, rules MinimumRules) Template {
	t := newTemplate("S.28.01", "Minimum capital requirement", map[int]string{
		10: "non-life formula", 20: "net best estimate", 30: "net written premiums",
		40: "life formula", 50: "net best estimate", 60: "capital at risk", 70: "amount",
	})
	t.addLinearNonLife(c, 10, 20)
	t.addLinearLife(c, 40, 50)
	t.addMinimum(c, rules, 70)
	return t
}

// compositeTemplate returns S.28.02. The non-life segments are the non-life activity, and all the rest is life.
func compositeTemplate(c *closing, rules MinimumRules) Template {
	t := newTemplate("S.28.02", "Minimum capital requirement, life and non-life activities", map[int]string{
		10: "non-life formula, non-life", 20: "non-life formula, life",
		30: "net best estimate, non-life", 40: "net written premiums, non-life",
		70: "life formula, non-life", 80: "life formula, life",
		110: "net best estimate, life", 120: "capital at risk, life",
		130: "whole insurer", 140: "notional, non-life", 150: "notional, life",
	})
	t.addLinearNonLife(c, 10, 30)
	t.add(10, 20, "Linear formula, non-life", 0)
	t.add(200, 70, "Linear formula, life", 0)
	t.addLinearLife(c, 80, 110)
	t.addMinimum(c, rules, 130)

	// Art. 252 shares the SCR by the two linear formulas.
	m, q, floor := c.minimum, c.requirement, c.provisions.Floor
	keys := capital.Keys([]float64{m.Life, m.NonLife})
	notional := func(column int, key, linear, absolute, mcr float64) {
		scr := key * q.Total
		t.add(500, column, "Notional linear MCR", linear)
		t.add(510, column, "Notional SCR before add-on", key*(q.Total-q.AddOn))
		t.add(520, column, "Notional MCR cap", rules.Cap*scr)
		t.add(530, column, "Notional MCR floor", rules.Floor*scr)
		t.add(540, column, "Notional combined MCR", rules.combined(linear, scr))
		t.add(550, column, "Absolute floor of the notional MCR", absolute)
		t.add(560, column, "Notional MCR", mcr)
	}
	notional(140, keys[1], m.NonLife, floor.NonLife, m.NotionalNonLife)
	notional(150, keys[0], m.Life, floor.Life, m.NotionalLife)
	return t
}

// addLinearNonLife puts the formula's result in one column, and its volumes in another and the next.
func (t *Template) addLinearNonLife(c *closing, result, volumes int) {
	business := c.provisions.NonLife
	t.add(10, result, "Linear formula, non-life", c.minimum.NonLife)
	// Non-proportional health comes before the other non-proportional lines.
	for i, segment := range slices.Concat(healthSegments[:3], nonLifeSegments[:9], healthSegments[3:], nonLifeSegments[9:]) {
		var b Business
		if j := slices.IndexFunc(business, func(b Business) bool { return b.Segment == segment }); j >= 0 {
			b = business[j]
		}
		t.add(10*(i+2), volumes, "Segment "+string(segment), max(0, b.BestEstimate))
		t.add(10*(i+2), volumes+10, "Segment "+string(segment), max(0, b.WrittenPremiums))
	}
}

// addLinearLife does the same for life.
func (t *Template) addLinearLife(c *closing, result, volumes int) {
	p := c.provisions
	t.add(200, result, "Linear formula, life", c.minimum.Life)
	t.add(210, volumes, "With profit sharing: guaranteed benefits", max(0, p.Guaranteed))
	t.add(220, volumes, "With profit sharing: future discretionary benefits", max(0, p.Discretionary))
	t.add(230, volumes, "Index-linked and unit-linked", max(0, p.UnitLinked))
	t.add(240, volumes, "Other life and health", max(0, p.OtherLife))
	t.add(250, volumes+10, "Capital at risk", p.CapitalAtRisk)
}

func (t *Template) addMinimum(c *closing, rules MinimumRules, column int) {
	m, scr, floor := c.minimum, c.requirement.Total, c.provisions.Floor
	t.add(300, column, "Linear MCR", m.Life+m.NonLife)
	t.add(310, column, "SCR", scr)
	t.add(320, column, "MCR cap", rules.Cap*scr)
	t.add(330, column, "MCR floor", rules.Floor*scr)
	t.add(340, column, "Combined MCR", m.Combined)
	t.add(350, column, "Absolute floor", floor.Life+floor.NonLife)
	t.add(400, column, "MCR", m.MCR)
}
