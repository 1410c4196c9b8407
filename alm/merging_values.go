package alm

import (
	"slices"

	"github.com/solvency/solvency/risk"
)

// classValues sorts the value of each class's accounts by the date whose survivors it goes to. A year's value is linear in
// survival: what it would be had everyone died goes to those alive at its opening, and the rest to those alive at its
// close. With V(t) the sum for date t, a policy's best estimate is, over its three accounts,
//
//	Σ x·Σ S(t)·V(t)/W(t)
//
// It does nothing in a run that keeps totals only.
type classValues struct {
	*classesInForce
	sums []float64       // in the tally; nil for totals only
	dead [ofCost][]lanes // by class: the year's value had everyone died

	// In a lane with no euro reserves, allocation keys stay those of keyDate. pooled is the fund's flows per key since then.
	keyDate [width]int
	pooled  lanes
}

// sumsByClass returns the length of the part of a tally that one class takes.
func (c *classTable) sumsByClass() int { return classAccounts * (len(c.years) + 1) }

func (v *classValues) sum(account, class, date int) *float64 {
	return &v.sums[class*v.table.sumsByClass()+classAccounts*date+account]
}

func (v *classValues) open(c *classesInForce) {
	*v = classValues{classesInForce: c, dead: v.dead}
	if !c.p.shocked.byGroup {
		return
	}
	v.sums = c.p.tally.groups()[len(c.p.fund.projected):]
	for a := range v.dead {
		v.dead[a] = slices.Grow(v.dead[a][:0], len(c.table.classes))[:len(c.table.classes)]
	}
	v.book(0)
}

// book empties the accounts' values into a date.
func (v *classValues) book(date int) {
	if v.sums == nil {
		return
	}
	for a, state := range v.state {
		for i := range state {
			*v.sum(a, i, date) += sum(state[i].Value[:v.p.economy.Count])
			state[i].Value = lanes{}
		}
	}
}

// settle books the pooled flows of a lane on the keys that they were shared by.
func (v *classValues) settle(lane int) {
	if v.pooled[lane] == 0 {
		return
	}
	for a, state := range v.state[:ofCost] {
		for i := range state {
			*v.sum(a, i, v.keyDate[lane]) += state[i].Key[lane] * v.pooled[lane]
		}
	}
	v.pooled[lane] = 0
}

// openYear comes before the keys are renewed, which they are in the lanes that have euro reserves.
func (v *classValues) openYear() {
	for j := 0; v.sums != nil && j < v.p.economy.Count; j++ {
		if v.p.conditions.OpeningReserves[j] > 0 {
			v.settle(j)
			v.keyDate[j] = v.p.now - 1
		}
	}
}

// holdsKeys reports whether the savings were still there when the keys of a lane were set.
func (v *classValues) holdsKeys(lane int) bool { return v.keyDate[lane] < len(v.table.years) }

func (v *classValues) closeYear() {
	if v.sums == nil {
		return
	}
	y, count, now := &v.p.conditions, v.p.economy.Count, v.p.now
	var renewed lanes // the fund's flows per key, where the keys are this year's
	for j := range count {
		if y.OpeningReserves[j] > 0 {
			renewed[j] = y.PerKey[j]
		} else if v.holdsKeys(j) {
			v.pooled[j] += y.PerKey[j]
		}
	}
	if v.ended() {
		return
	}
	for a, state := range v.state {
		for i := range state {
			s, dead := &state[i], &state[i].Value // a cost is borne whoever dies
			if a != ofCost {
				dead = &v.dead[a][i]
			}
			var opening, closing float64
			for j := range count {
				opening += dead[j] + s.Key[j]*renewed[j]
				closing += s.Value[j] - s.Key[j]*y.PerKey[j] - dead[j]
			}
			*v.sum(a, i, now-1) += opening
			*v.sum(a, i, now) += closing
			s.Value = lanes{}
		}
	}
}

func (v *classValues) close(l *liquidation) {
	v.book(len(v.table.years))
	for j := 0; v.sums != nil && j < l.count; j++ {
		if l.reserves[j] <= 0 && v.holdsKeys(j) {
			v.pooled[j] += l.perKey[j]
		}
		v.settle(j)
	}
}

// setMerged gives each merged policy its best estimate, from the sums of each batch.
func (r reading) setMerged(groups []risk.GroupBalance, p *shockedFund) {
	c, n := p.policyClasses, len(r.batches)
	first := groupSlot(p.fund.horizon, len(p.fund.projected))

	// perAlive holds V(t)/W(t) by class, date, account and batch, and perAmount Σ S(t)·V(t)/W(t) by cell, account and batch.
	byDate := classAccounts * n
	perAlive, perAmount := make([]float64, len(c.classes)*c.sumsByClass()*n), make([]float64, len(c.cells)*byDate)
	for b := range r.batches {
		for slot, value := range r.batches[b].Sums[r.shocked[0]][first:][:len(c.classes)*c.sumsByClass()] {
			class, within := slot/c.sumsByClass(), slot%c.sumsByClass()
			perAlive[slot*n+b] = ratio(value, c.classes[class].alive[within/classAccounts][within%classAccounts])
		}
	}
	for i := range c.cells {
		to, from := perAmount[i*byDate:][:byDate], perAlive[int(c.cells[i].class)*c.sumsByClass()*n:]
		for t, left := range c.cells[i].left {
			for k, value := range from[t*byDate:][:byDate] {
				to[k] += left * value
			}
		}
	}
	sums := make([]float64, n)
	for i := range p.fund.merged.members {
		m := &p.fund.merged.members[i]
		per := perAmount[int(c.cellAt[p.changeOfGroup(int(m.group))][m.cell]-1)*byDate:]
		for b := range sums {
			sums[b] = m.amounts[ofEuro]*per[b] + m.amounts[ofUnits]*per[n+b] + m.amounts[ofCost]*per[2*n+b]
		}
		groups[m.group].BestEstimate = risk.Mean(sums, r.work.model.facts.Batches)
	}
}
