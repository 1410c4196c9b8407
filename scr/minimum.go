package scr

import (
	"cmp"
	"fmt"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// Provisions are what the minimum capital requirement rests on: best estimates net of
// reinsurance. A negative one counts 0.
type Provisions struct {
	Guaranteed    float64 // of policies with profit sharing
	Discretionary float64
	UnitLinked    float64
	OtherLife     float64 // health run like life insurance included
	CapitalAtRisk float64 // capitaux sous risque

	NonLife []Business // only BestEstimate and WrittenPremiums are read

	Floor Floor

	_ struct{}
}

// A Floor is the absolute floor of the MCR (Directive, Art. 129), in the unit of your
// amounts: EUR 4.0 million for life; 2.7 for non-life, or 4.0 with liability or credit
// business. A composite has both.
type Floor struct{ Life, NonLife float64 }

// A Minimum is a minimum capital requirement (minimum de capital requis).
type Minimum struct {
	MCR           float64
	Life, NonLife float64 // the two parts of the linear formula
	Combined      float64 // their sum, within the corridor around the SCR

	// The notional MCRs that a composite reports (Art. 252).
	NotionalLife, NotionalNonLife float64

	Explain risk.Node
}

// MCR returns the minimum capital requirement (Art. 248 to 253). scr includes any add-on.
func (r Rules) MCR(p Provisions, scr float64) (*Minimum, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	signed := []string{"Guaranteed", "Discretionary", "UnitLinked", "OtherLife", "CapitalAtRisk"}
	life := p
	life.NonLife = nil
	if err := cmp.Or(amount.Check(life, signed...), r.checkBusiness(p.NonLife), amount.Positive("scr", scr)); err != nil {
		return nil, fmt.Errorf("scr: MCR: %w", err)
	}
	return r.minimum(p, scr), nil
}

func (r *Rules) minimum(p Provisions, scr float64) *Minimum {
	rules := r.Minimum
	term := func(name, label string, factor, volume float64) risk.Node {
		return capital.Cite(capital.Figure(name, label, factor*max(0, volume)), fmt.Sprintf("%g * %.7g", factor, max(0, volume)), "")
	}
	life := capital.Cite(capital.Total("linear_life", "Linear formula, life",
		term("on_guaranteed", "On guaranteed benefits", rules.Guaranteed, p.Guaranteed),
		term("on_discretionary", "On discretionary benefits", rules.Discretionary, p.Discretionary),
		term("on_unit_linked", "On unit-linked business", rules.UnitLinked, p.UnitLinked),
		term("on_other_life", "On other life business", rules.OtherLife, p.OtherLife),
		term("on_capital_at_risk", "On capital at risk", rules.CapitalAtRisk, p.CapitalAtRisk)), "", "Art. 251")
	var terms []risk.Node
	for _, b := range p.NonLife {
		s, name := r.NonLife.Segments[b.Segment], string(b.Segment)
		terms = append(terms, term(name+"_provisions", "On provisions, "+name, s.Alpha, b.BestEstimate),
			term(name+"_premiums", "On premiums, "+name, s.Beta, b.WrittenPremiums))
	}
	nonLife := capital.Cite(capital.Total("linear_nonlife", "Linear formula, non-life", terms...), "", "Art. 250")

	m := &Minimum{Life: life.Value, NonLife: nonLife.Value, Combined: rules.combined(life.Value+nonLife.Value, scr)}
	floor := p.Floor.Life + p.Floor.NonLife
	m.MCR = max(m.Combined, floor)
	sides := capital.Keys([]float64{m.Life, m.NonLife})
	m.NotionalLife = max(rules.combined(m.Life, sides[0]*scr), p.Floor.Life)
	m.NotionalNonLife = max(rules.combined(m.NonLife, sides[1]*scr), p.Floor.NonLife)
	m.Explain = capital.Cite(capital.Figure("mcr", "Minimum capital requirement", m.MCR, life, nonLife,
		capital.Figure("mcr_floor", "Floor", rules.Floor*scr), capital.Figure("mcr_cap", "Cap", rules.Cap*scr),
		capital.Figure("absolute_floor", "Absolute floor", floor)),
		"max(min(max(linear_life + linear_nonlife, mcr_floor), mcr_cap), absolute_floor)", "Art. 248")
	return m
}

// combined keeps a linear MCR within the corridor around an SCR (Art. 248(2)).
func (m MinimumRules) combined(linear, scr float64) float64 {
	return min(max(linear, m.Floor*scr), m.Cap*scr)
}
