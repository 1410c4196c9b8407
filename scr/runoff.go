package scr

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// pattern returns a figure of the central run-off at each date, in money of that date.
func (a *assessment) pattern(funds []int, k int, figure func(*risk.RunOffYear) risk.Estimate) []float64 {
	var amounts []float64
	for _, i := range funds {
		years := a.runs[capital.Central].Funds[i].RunOff
		amounts = append(amounts, make([]float64, max(0, len(years)-len(amounts)))...)
		for t := range years {
			amounts[t] += figure(&years[t]).Sample(k) / a.valuation[t]
		}
	}
	return amounts
}

// outstanding returns, at each date, the value of the flows that come after it.
func (a *assessment) outstanding(flows []float64) []float64 {
	values := make([]float64, len(flows))
	var later float64
	for t := len(flows) - 1; t >= 0; t-- {
		values[t] = later / a.valuation[t]
		later += flows[t] * a.valuation[t]
	}
	return values
}

func flow(y *risk.RunOffYear) risk.Estimate           { return y.Flow }
func benefits(y *risk.RunOffYear) risk.Estimate       { return y.Benefits }
func expenses(y *risk.RunOffYear) risk.Estimate       { return y.Expenses }
func surrenderValue(y *risk.RunOffYear) risk.Estimate { return y.SurrenderValue }
func capitalAtRisk(y *risk.RunOffYear) risk.Estimate  { return y.CapitalAtRisk }

// lifeReference returns the run-off of the projected business in sample k.
//
// Mortality and catastrophe follow the capital at risk, lapse the surrender values,
// expense the expenses to come, and the rest the benefits to come. So does any charge
// whose own driver is empty or mostly still to come.
func (a *assessment) lifeReference(k int) Reference {
	pattern := func(figure func(*risk.RunOffYear) risk.Estimate) []float64 {
		return a.pattern(a.whole.funds, k, figure)
	}
	ref := Reference{Margin: a.in.Margin, BestEstimate: a.outstanding(pattern(flow)), Drivers: make(map[string][]float64)}
	follow := func(driver []float64, items ...string) {
		for _, item := range items {
			if len(driver) > 0 && driver[0] > 0 && outgrows(driver, a.basic) < 0 {
				ref.Drivers[item] = driver
			}
		}
	}
	toCome, atRisk := a.outstanding(pattern(benefits)), pattern(capitalAtRisk)
	for _, driver := range [][]float64{atRisk, toCome} {
		follow(driver, "life", "health", "default", "operational", "fdb")
	}
	follow(atRisk, "mortality", "life_catastrophe", "health_mortality")
	follow(pattern(surrenderValue), "lapse", "health_lapse")
	follow(a.outstanding(pattern(expenses)), "expense", "health_expense")

	switch {
	case ref.Method == ByPercentage:
		all := a.sheet(a.whole, k)
		_, ceded := a.in.nonLifeProvisions()
		ref.BestEstimate = []float64{all.bestEstimate - (all.recoverables - ceded)}
	case ref.Method == ByDuration && ref.Duration == 0:
		ref.Duration = a.modifiedDuration(ref.BestEstimate)
	}
	return ref
}

// impliedFlows is the converse of outstanding. It returns present values, from date 0.
func (a *assessment) impliedFlows(be []float64) []float64 {
	values := make([]float64, len(be)+1)
	for t, x := range be {
		values[t+1] = x * a.valuation[t]
		if t > 0 {
			values[t] -= values[t+1]
		}
	}
	return values
}

// modifiedDuration returns Σ t·flow(t)·P(t) / (1 + r(t)) / BE(0), for the flows that a
// run-off of the best estimate implies.
func (a *assessment) modifiedDuration(be []float64) float64 {
	if len(be) == 0 {
		return 0
	}
	var sum float64
	for t, value := range a.impliedFlows(be) {
		sum += float64(t) * value * math.Pow(a.valuation[t], 1/float64(max(1, t)))
	}
	return max(0, capital.Share(sum, be[0]))
}

// referenceTables splits the underwriting charges between the life and the non-life
// reference undertakings.
func (a *assessment) referenceTables(t capital.Table) (life, nonLife capital.Table) {
	life, nonLife = make(capital.Table), make(capital.Table)
	for item, e := range t {
		under := func(module string) bool {
			return slices.ContainsFunc(a.formula.root.Path(item), func(m *capital.Module) bool { return m.Item == module })
		}
		e = capital.Entry{Gross: e.Gross, Net: e.Net, Formula: "as in the SCR"}
		switch {
		case under("nonlife"), under("health_nslt"), under("health_catastrophe") && len(a.in.NonLifeRunOff) > 0:
			nonLife[item] = e
		case under("life"), under("health"):
			life[item] = e
		}
	}
	return life, nonLife
}

// margin is the risk margin and its split.
type margin struct {
	node          risk.Node
	life, nonLife float64

	// The Euler share of health in the underwriting risk of each side.
	lifeHealth, nonLifeHealth float64

	// massLapseShare is the gross mass lapse charge over the life side's SCR, if that scenario is retained.
	massLapseShare float64
}

// margin returns the risk margin in sample k, given the charges of the whole insurer.
func (a *assessment) margin(whole part, k int) (margin, error) {
	v := whole.volumes
	life, nonLife := a.referenceTables(whole.table)
	lifeVolumes := Volumes{LifeProvisions: v.LifeProvisions, UnitLinkedExpenses: v.UnitLinkedExpenses}
	nonLifeVolumes := Volumes{NonLifeProvisions: v.NonLifeProvisions}
	if p := v.Premiums; p != nil {
		lifeVolumes.Premiums = &Premiums{Life: p.Life, LifeBefore: p.LifeBefore}
		nonLifeVolumes.Premiums = &Premiums{NonLife: p.NonLife, NonLifeBefore: p.NonLifeBefore}
	}
	life["fdb"] = whole.table["fdb"]
	if charge := a.reinsurers.Charge; charge > 0 {
		side := life
		if len(nonLife) > 0 && len(a.runs[capital.Central].Funds[0].RunOff) == 0 {
			side = nonLife // there is nothing else to run it off with
		}
		side["default"] = capital.Entry{Gross: charge, Net: charge, Formula: "on reinsurers and receivables"}
	}

	var m margin
	var err error
	ref := a.lifeReference(k)
	ref.Method = a.method
	if m.node, m.lifeHealth, err = a.sideMargin(life, lifeVolumes, ref); err != nil {
		return m, err
	}
	choices := a.rules.choose(a.formula, life)
	if choices.Retained(a.formula.basic, life)["lapse"] == "lapse_mass" {
		scr := a.rules.beforeTax(a.formula, part{table: life}, choices).Total
		m.massLapseShare = capital.Share(life["lapse_mass"].Gross, scr)
	}
	if m.life = m.node.Value; len(nonLife) == 0 {
		return m, nil
	}
	ref = Reference{Margin: a.in.Margin, BestEstimate: a.in.NonLifeRunOff}
	if len(ref.BestEstimate) == 0 || ref.BestEstimate[0] == 0 {
		return m, fault.In("NonLifeRunOff", "it is empty or starts at 0: want the best estimate by year of the non-life business")
	}
	ref.Method, ref.Duration = cmp.Or(ref.Method, ByBestEstimate), a.modifiedDuration(ref.BestEstimate)
	if ref.Method == ByPercentage { // the run-off may be in any scale
		net, _ := a.in.nonLifeProvisions()
		ref.BestEstimate = []float64{net}
	}
	other, health, err := a.sideMargin(nonLife, nonLifeVolumes, ref)
	m.nonLife, m.nonLifeHealth = other.Value, health
	m.node.Name, m.node.Label, other.Name, other.Label = "life_margin", "Life", "nonlife_margin", "Non-life"
	m.node = capital.Cite(capital.Total("risk_margin", "Risk margin", m.node, other), "", "Art. 37")
	return m, err
}

func (a *assessment) sideMargin(t capital.Table, v Volumes, ref Reference) (n risk.Node, healthShare float64, err error) {
	r, f := a.rules, a.formula
	today := r.beforeTax(f, part{table: t, volumes: &v}, r.choose(f, t))
	t["operational"] = capital.Entry{Gross: today.Operational}
	share := make(map[string]float64)
	for _, module := range today.basic.Allocate(today.basic.Gross).Children {
		share[module.Name] = module.Value
	}
	if ref.Method == 0 { // settle found no run-off
		if today.Total > 0 {
			return n, 0, errors.New("the valuer leaves FundBalance.RunOff empty: fill it, or choose method 3 with a duration")
		}
		ref.Method = ByBestEstimate
	}
	n, err = r.riskMargin(f, t, ref, a.basic)
	return n, capital.Share(share["health"], share["health"]+share["life"]+share["nonlife"]), err
}

// settle makes, on the central valuation, the choices that hold for every jackknife sample.
func (a *assessment) settle() error {
	if err := cmp.Or(a.tabulateCurves(), a.reference.tabulateCurves()); err != nil {
		return err
	}
	a.revalueNonLife()
	a.noteDefaults()
	a.noteValuer()
	return a.chooseMarginMethod()
}

// tabulateCurves sets the discount factors, to one year beyond the longest run-off.
func (a *assessment) tabulateCurves() (err error) {
	years := len(a.in.NonLifeRunOff)
	for _, f := range a.runs[capital.Central].Funds {
		years = max(years, len(f.RunOff))
	}
	if a.basic, err = discounts("basic", a.in.Curves.Basic, years+1); err != nil {
		return err
	}
	a.valuation, err = discounts("valuation", a.in.Curves.Valuation, years+1)
	return err
}

// chooseMarginMethod sets the method of the reference undertaking, from its run-off.
func (a *assessment) chooseMarginMethod() error {
	in, ref := a.in, a.reference.lifeReference(0)
	if ref.Method < ByDuration && len(ref.Drivers) == 0 && !slices.ContainsFunc(ref.BestEstimate, func(x float64) bool { return x != 0 }) {
		return nil // nothing runs off, which matters only if there is a risk to carry
	}
	method, err := ref.method(a.reference.basic)
	if err != nil {
		return fmt.Errorf("risk margin: %w", err)
	}
	a.reference.method = method
	grows := outgrows(ref.BestEstimate, a.reference.basic) >= 0
	switch {
	case in.Margin.Method == ByBestEstimate && grows:
		a.warn("the best estimate more than doubles in present value: method 2 may overstate the risk margin many times; prefer method 1")
	case in.Margin.Method != 0:
	case method == ByDrivers && grows:
		a.warn("the best estimate more than doubles in present value: the risk margin takes method 1, each charge with its own driver")
	case method == ByDrivers:
		a.warn("the best estimate does not stay above 0: the risk margin takes method 1, each charge with its own driver")
	default:
		a.assume("risk margin: method 2, the SCR runs off like the best estimate")
	}
	return nil
}
