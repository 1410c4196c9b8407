package alm

import (
	"github.com/solvency/solvency/alm/internal/kernel"
)

// Exact merging. Savings policies with the same rates are served alike and surrender alike, so with S(t) the share
// of a policy that has neither died nor matured, its savings and its cost are those of today, times S(t), times factors
// that they all share. A class of them is then three ordinary accounts, each with its own row of deaths:
//
//	W(t) = Σ x·S(t)    remain(t) = W(t)/W(t-1)    for x the euro savings, the units or the yearly cost
//
// Only the split of that cost between euro savings and units is not linear. See [splitRow].

// The three accounts of a class.
const (
	ofEuro = iota
	ofUnits
	ofCost
	classAccounts
)

// amounts are by account of a class.
type amounts = [classAccounts]float64

// leastClass is the fewest policies for which three accounts are less work.
const leastClass = classAccounts + 1

// mergedPolicies are the savings of a fund that are projected by class, before any shock.
type mergedPolicies struct {
	tariffs []classTariff
	cells   []cell
	members []member
}

// A classTariff is what the policies of a class share. A shock on some of them splits it further.
type classTariff struct {
	*tariff
	lastRate float64
	lapses   int32 // cohort
}

// A cell is the policies of a tariff that die and mature alike.
type cell struct{ tariff, deaths int32 }

type member struct {
	group, cell int32
	amounts     amounts
}

// A classKey holds all that a point's year reads but its amounts and its life. Euro and Units only tell whether it has
// euro savings, and any savings.
type classKey struct {
	account                         Account
	penalty                         float64
	toUnits, toEuro, dynamicToUnits float64
	lapses                          int32
}

// isLinear reports whether the point's year is linear in its amounts, and needs no more than a class's accounts.
// With a switch of all euro savings and one back, having euro savings would depend on having had units.
func (p *ModelPoint) isLinear() bool {
	return p.Floor == UnitFloor{} && p.premiums().nextYear() == 0 && (p.SwitchToEuro == 0 || p.SwitchToUnits+p.DynamicSwitch < 1)
}

func (p *ModelPoint) classKey(lapses int32) classKey {
	a := p.Account
	a.Euro, a.Units, a.ContractCost = ifPositive(p.Euro, 1, 0), ifPositive(p.Euro+p.Units, 1, 0), 1
	return classKey{a, p.Penalty, p.SwitchToUnits, p.SwitchToEuro, p.DynamicSwitch, lapses}
}

// mergeSavings takes the points that it can project by class, and returns the positions of the others.
// A lapse law of the caller's may read age and wealth, so nothing merges under one.
func (f *fundModel) mergeSavings(points []ModelPoint, cohorts []kernel.Rows) (apart []int32) {
	merges := !f.model.settings.NoMerging && f.model.corridor != nil
	var keys interned[classKey]
	var sizes []int
	keyOf := make([]int32, len(points))
	for i := range points {
		if keyOf[i] = none; merges && points[i].isLinear() {
			if keyOf[i] = keys.id(points[i].classKey(cohorts[i].Lapse)); int(keyOf[i]) == len(sizes) {
				sizes = append(sizes, 0)
			}
			sizes[keyOf[i]]++
		}
	}
	members := 0
	for i, key := range keyOf {
		if key == none || sizes[key] < leastClass {
			apart, keyOf[i] = append(apart, int32(i)), none
		} else {
			members++
		}
	}
	m := &f.merged
	m.members = make([]member, 0, members)
	var tariffs interned[int32]
	var cells interned[cell]
	for i, key := range keyOf {
		if key == none {
			continue
		}
		p, id := &points[i], tariffs.id(key)
		if int(id) == len(m.tariffs) {
			perCost := *p
			perCost.ContractCost = 1
			m.tariffs = append(m.tariffs, classTariff{perCost.tariff(f), p.LastRate, cohorts[i].Lapse})
		}
		m.members = append(m.members, member{int32(i), cells.id(cell{id, cohorts[i].Death}), amounts{p.Euro, p.Units, p.Count * p.ContractCost}})
	}
	m.cells = cells.keys
	return apart
}

// A classTable is the classes of a fund under one shock. Its years stop at the book's horizon.
type classTable struct {
	classes  []class
	accounts accountTable                 // by class; the terms serve its three accounts
	rows     [classAccounts][]kernel.Rows // by class
	years    []classYear

	cells  []shockedCell
	cellAt [][]int32 // by change and cell: 1 + the position in cells, or 0
}

// A survival is that of a cohort under one change.
type survival struct {
	left    []float64 // S, by date, up to the last at which it is above 0
	matured float64   // the share that matures in the year after that
}

type class struct {
	*classTariff
	change int32
	alive  []amounts // W, by date
}

type classYear struct {
	deaths []kernel.DeathRow
	splits []kernel.SplitRow // by class
}

// A shockedCell is the policies of a cell that take the same change.
type shockedCell struct {
	class int32
	*survival
	sums cellSums
}

// cellSums are the amounts of some policies, then Σ cost·uⁿ for n = 1 to 8, where u is a policy's share in units.
type cellSums [classAccounts + 2*splitNodes]float64

// formClasses splits the fund's tariffs by the change that their policies take. It adds their rows to lapses.
func (f *fundModel) formClasses(p *shockedPolicies, lapses *interned[variant]) *classTable {
	c := &classTable{years: make([]classYear, min(f.horizon, f.model.book.Horizon)), cellAt: make([][]int32, len(p.changes))}
	c.sumCells(f, p)
	alive, matured := make([][]cellSums, len(c.classes)), make([][]amounts, len(c.classes))
	for i := range alive {
		alive[i], matured[i] = make([]cellSums, len(c.years)+1), make([]amounts, len(c.years)+2)
	}
	for i := range c.cells {
		cell := &c.cells[i]
		byDate := alive[cell.class]
		for t, left := range cell.left {
			for k, x := range &cell.sums {
				byDate[t][k] += float64(left * x)
			}
		}
		for a, x := range cell.sums[:classAccounts] {
			matured[cell.class][len(cell.left)][a] += float64(cell.matured * x)
		}
	}
	for i := range c.classes {
		class := &c.classes[i]
		c.accounts.add(class.tariff, premiums{})
		for a := range c.rows {
			c.rows[a] = append(c.rows[a], kernel.Rows{Death: int32(classAccounts*i + a), Lapse: rowOf(lapses, class.lapses, class.change), Expense: class.change})
		}
		for t := range alive[i] {
			class.alive = append(class.alive, amounts(alive[i][t][:classAccounts]))
		}
		for t := range c.years {
			y := &c.years[t]
			for a, opening := range class.alive[t] {
				remain, mature := ratio(class.alive[t+1][a], opening), ratio(matured[i][t+1][a], opening)
				y.deaths = append(y.deaths, kernel.DeathRow{Die: 1 - remain - mature, Mature: mature, Remain: remain})
			}
			y.splits = append(y.splits, splitRow(&alive[i][t]))
		}
	}
	c.accounts.close()
	return c
}

// sumCells adds up the policies by cell and change, and lists the classes.
func (c *classTable) sumCells(f *fundModel, p *shockedPolicies) {
	var classes interned[variant]
	survivals := map[variant]*survival{}
	for i := range f.merged.members {
		m := &f.merged.members[i]
		change := p.changeOfGroup(int(m.group))
		if c.cellAt[change] == nil {
			c.cellAt[change] = make([]int32, len(f.merged.cells))
		}
		at := &c.cellAt[change][m.cell]
		if *at == 0 {
			of := f.merged.cells[m.cell]
			id, deaths := classes.id(variant{of.tariff, change}), variant{of.deaths, change}
			if int(id) == len(c.classes) {
				c.classes = append(c.classes, class{classTariff: &f.merged.tariffs[of.tariff], change: change})
			}
			if survivals[deaths] == nil {
				survivals[deaths] = f.survival(of.deaths, &p.changes[change], len(c.years))
			}
			c.cells = append(c.cells, shockedCell{class: id, survival: survivals[deaths]})
			*at = int32(len(c.cells))
		}
		sums := &c.cells[*at-1].sums
		for a, x := range m.amounts {
			sums[a] += x
		}
		moment, share := m.amounts[ofCost], ratio(m.amounts[ofUnits], m.amounts[ofEuro]+m.amounts[ofUnits])
		for n := classAccounts; n < len(sums); n++ {
			moment = float64(moment * share)
			sums[n] += moment
		}
	}
}

func (f *fundModel) survival(cohort int32, change *policyChange, years int) *survival {
	left := append(make([]float64, 0, years+1), 1)
	for t := 1; t <= years; t++ {
		row := f.deathRow(cohort, t, change)
		if row.Remain == 0 {
			return &survival{left, left[t-1] * row.Mature}
		}
		left = append(left, left[t-1]*row.Remain)
	}
	return &survival{left: left}
}
