package alm

import (
	"slices"

	"github.com/solvency/solvency/risk"
)

// OtherBusiness is a group of policies known only by its cash flows, which another model has projected.
// It is valued and booked like protection, outside profit sharing, and takes the shocks on rates and on expenses.
type OtherBusiness struct {
	Cover
	Reserve float64 // statutory, gross of reinsurance

	// Central holds the flows of years 0, 1, 2, ..., gross of reinsurance. Those of year 0 are due today.
	Central []CashFlow

	// These are whole versions of the flows under Solvency II's shocks: death rates up by 15%, down by 20%, and up by
	// 0.0015 for a year; surrenders up and down by half; and a mass surrender of 40%. A shock of another size moves
	// the flows in proportion. An empty version means no change.
	Mortality, Longevity, Catastrophe []CashFlow
	LapseUp, LapseDown, MassLapse     []CashFlow

	_ struct{}
}

// A CashFlow is one year of [OtherBusiness], in the money of that year.
type CashFlow struct {
	Benefits, Premiums, Expenses float64

	_ struct{}
}

func otherBusinessTable() productTable {
	return productOf[OtherBusiness]{
		name: "other_business", table: "other_business",
		rows:     func(f *Fund) *[]OtherBusiness { return &f.OtherBusiness },
		describe: func(o *OtherBusiness) PolicyRow { return PolicyRow{ID: o.ID, Cover: &o.Cover} },
		checkRow: (*OtherBusiness).check,
		cover:    func(o *OtherBusiness) protection { return o },
	}
}

// A flowVersion is the flows under one shock. size returns that of a change, as a multiple of the version's.
type flowVersion struct {
	name  string
	flows *[]CashFlow
	size  func(c *policyChange) float64
}

// catastropheDeaths is the rise in the first year's death rate that the version Catastrophe stands for.
const catastropheDeaths = 0.0015

func (o *OtherBusiness) versions() [6]flowVersion {
	lapse := func(c *policyChange) float64 { return (c.Lapse + c.StructuralLapse) / 0.5 }
	return [...]flowVersion{
		{"mortality", &o.Mortality, func(c *policyChange) float64 { return max(c.Mortality, 0) / 0.15 }},
		{"longevity", &o.Longevity, func(c *policyChange) float64 { return max(-c.Mortality, 0) / 0.2 }},
		{"life_catastrophe", &o.Catastrophe, func(c *policyChange) float64 { return c.ExtraDeaths / catastropheDeaths }},
		{"lapse_up", &o.LapseUp, func(c *policyChange) float64 { return max(lapse(c), 0) }},
		{"lapse_down", &o.LapseDown, func(c *policyChange) float64 { return max(-lapse(c), 0) }},
		{"lapse_mass", &o.MassLapse, func(c *policyChange) float64 { return c.MassLapse / 0.4 }},
	}
}

// check names a faulty flow as version.amount, such as "central.benefits", with its year as the Column.
func (o *OtherBusiness) check(c *lifeChecker) {
	o.Cover.check(c.checker)
	c.amount("reserve", o.Reserve)
	if len(o.Central) == 0 {
		c.fail("central", "%q has no central flow", o.ID)
	}
	versions := o.versions()
	for _, v := range append(versions[:], flowVersion{name: "central", flows: &o.Central}) {
		if len(*v.flows) > maxYears+1 {
			c.outOfRange(v.name, "the flows run for %d years, want at most %d", len(*v.flows)-1, maxYears)
			continue
		}
		for year, flow := range *v.flows {
			c.at.Column = year
			c.amount(v.name+".benefits", flow.Benefits)
			c.amount(v.name+".premiums", flow.Premiums)
			c.amount(v.name+".expenses", flow.Expenses)
		}
		c.at.Column = 0
	}
}

func (o *OtherBusiness) note(m *Model) {
	versions := o.versions()
	if !slices.ContainsFunc(versions[:], func(v flowVersion) bool { return len(*v.flows) > 0 }) {
		m.noteGroup(o.ID, "is given as cash flows with no shocked version, so it takes no mortality, longevity, catastrophe or lapse charge")
	}
}

func flowAt(flows []CashFlow, year int) CashFlow {
	if year < len(flows) {
		return flows[year]
	}
	return CashFlow{}
}

func (o *OtherBusiness) premium() float64 { return flowAt(o.Central, 1).Premiums }

func (o *OtherBusiness) describe(*Book) risk.Group { return risk.Group{Line: risk.OtherLife} }

// capitalAtRisk is the one that the version Catastrophe implies, undiscounted and net of reinsurance.
// The MCR and the pandemic charge of the ICS rest on it.
func (o *OtherBusiness) capitalAtRisk() (atRisk float64) {
	for t, y := range o.project(nil, &policyChange{ExtraDeaths: 1}) {
		central := flowAt(o.Central, t)
		atRisk += y.benefits - y.premiums - central.Benefits + central.Premiums
	}
	return (1 - o.Ceded) * max(atRisk, 0)
}

func (o *OtherBusiness) years(*Book) int {
	length := max(len(o.Central), 2)
	for _, v := range o.versions() {
		length = max(length, len(*v.flows))
	}
	return length - 1
}

func (o *OtherBusiness) project(b *Book, c *policyChange) []coverYear {
	years := make([]coverYear, o.years(b)+1)
	for t, flow := range o.Central {
		years[t] = coverYear{benefits: flow.Benefits, premiums: flow.Premiums, expenses: flow.Expenses}
	}
	for _, v := range o.versions() {
		size := v.size(c)
		if size == 0 || len(*v.flows) == 0 {
			continue
		}
		for t := range years {
			y, central, shocked := &years[t], flowAt(o.Central, t), flowAt(*v.flows, t)
			y.benefits += size * (shocked.Benefits - central.Benefits)
			y.premiums += size * (shocked.Premiums - central.Premiums)
			y.expenses += size * (shocked.Expenses - central.Expenses)
		}
	}
	return years
}

func (o *OtherBusiness) reserve(*Book) float64 { return o.Reserve }

func (o *OtherBusiness) sharing() coverSharing { return coverSharing{} }

// advance brings every flow a year nearer. The reserve falls with the benefits and expenses still to come,
// and so do the payments that a mass surrender or a catastrophe brings at once. This is model-chosen.
func (o *OtherBusiness) advance(_ *Book, next *Fund) {
	if len(o.Central) <= 2 {
		return
	}
	var all, later float64
	for t, flow := range o.Central {
		all += flow.Benefits + flow.Expenses
		later += ifPositive(float64(t-1), flow.Benefits+flow.Expenses, 0)
	}
	left, older := ratio(later, all), *o
	older.Reserve, older.Outstanding, older.OtherCosts = left*o.Reserve, 0, 0
	aged := func(flows []CashFlow) []CashFlow {
		if len(flows) == 0 {
			return nil
		}
		return append([]CashFlow{{}, flowAt(flows, 2)}, flows[min(3, len(flows)):]...)
	}
	older.Central = aged(o.Central)
	for _, v := range older.versions() {
		*v.flows = aged(*v.flows)
	}
	for _, event := range [...][2][]CashFlow{{o.MassLapse, older.MassLapse}, {o.Catastrophe, older.Catastrophe}} {
		for t := range min(len(event[1]), 2) {
			event[1][t].Benefits += left * max(flowAt(event[0], t).Benefits-o.Central[t].Benefits, 0)
		}
	}
	next.OtherBusiness = append(next.OtherBusiness, older)
}
