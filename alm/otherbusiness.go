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
	central, last := totalOf(o.Central)
	for _, v := range versions {
		switch all, _ := totalOf(*v.flows); {
		case len(*v.flows) == 0:
		case len(*v.flows) <= last:
			m.noteGroup(o.ID, "has a version "+v.name+" that ends before its central flows: the later years count as 0, so give them all")
		case all.Benefits == 0 && central.Benefits > 0, all.Premiums == 0 && central.Premiums > 0, all.Expenses == 0 && central.Expenses > 0:
			m.noteGroup(o.ID, "has a version "+v.name+" with no benefits, premiums or expenses where its central flows have some: give it whole")
		}
	}
}

// totalOf returns the sum of flows, and the last year that has any.
func totalOf(flows []CashFlow) (all CashFlow, last int) {
	for t, flow := range flows {
		all = CashFlow{Benefits: all.Benefits + flow.Benefits, Premiums: all.Premiums + flow.Premiums, Expenses: all.Expenses + flow.Expenses}
		if flow != (CashFlow{}) {
			last = t
		}
	}
	return all, last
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

// advance brings the central flows a year nearer. The reserve falls with the benefits and expenses still to come, and so does
// each version's gap to the central flows. That gap keeps its dates, since a shock strikes anew at each closing. This is model-chosen.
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
	older.Central = append([]CashFlow{{}}, o.Central[2:]...)
	for _, v := range older.versions() {
		if len(*v.flows) == 0 {
			continue
		}
		aged := make([]CashFlow, max(len(*v.flows), len(o.Central)))
		for t := range aged {
			was, central, now := flowAt(*v.flows, t), flowAt(o.Central, t), flowAt(older.Central, t)
			benefits := now.Benefits + left*(was.Benefits-central.Benefits)
			premiums := now.Premiums + left*(was.Premiums-central.Premiums)
			expenses := now.Expenses + left*(was.Expenses-central.Expenses)
			// An amount below 0 passes to the other side, which keeps the net flow.
			aged[t] = CashFlow{Benefits: max(benefits, 0) + max(-premiums, 0), Expenses: max(expenses, 0),
				Premiums: max(premiums, 0) + max(-benefits, 0) + max(-expenses, 0)}
		}
		*v.flows = aged
	}
	next.OtherBusiness = append(next.OtherBusiness, older)
}
