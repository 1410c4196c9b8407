package fuzzy

import (
	"math"
	"slices"
)

// A table holds a law's rules in the form that the kernels take. It needs a closed-form
// centroid, and rules that are an AND of at most one condition on each varying input.
type table struct {
	wedges   []wedge
	unions   []union
	profiles []profile
	and      TNorm
}

// A profile is the rules that ask the same of age and seniority. For one model point few
// profiles hold, and the others cost one test each.
type profile struct {
	conditions []int
	groups     []group
}

// A group is the rules of a profile that ask the same of savings.
type group struct {
	savings int32
	cells   []cell
}

// A table has at most this many conditions, unions included, and output terms.
const tableConditions, tableTerms = 63, 32

// always is the position of a degree of 1, for a rule that says nothing of an input.
const always = tableConditions

// newTable returns nil if the law does not fit a table.
func newTable(l *LapseLaw) *table {
	e := l.engine
	t := &table{and: e.rules[0].and}
	if e.tiles == nil || t.and > AlgebraicProduct || len(e.conditions) > tableConditions || len(e.terms) > tableTerms {
		return nil
	}
	for _, r := range e.rules {
		if r.clause.or || len(r.inner) > 0 || r.and != t.and {
			return nil
		}
		var fixed []int
		on := [varying]int32{always, always, always}
		for _, k := range r.conditions {
			switch role := slices.Index(l.inputs[:], e.conditions[k].input); {
			case role >= varying:
				fixed = append(fixed, k)
			case on[role] != always:
				return nil
			default:
				on[role] = int32(k)
			}
		}
		slices.Sort(fixed)
		t.add(t.group(fixed, on[savingsRole]), cell{r.weight, on[gapRole], on[rate10Role], int32(r.term)}, len(e.conditions))
	}
	for role, i := range l.inputs[:varying] {
		if i >= 0 {
			for _, c := range e.inputs[i].plain {
				t.wedges = append(t.wedges, newWedge(c, role))
			}
		}
	}
	return t
}

// group finds a group, or starts it.
func (t *table) group(fixed []int, savings int32) *group {
	i := slices.IndexFunc(t.profiles, func(p profile) bool { return slices.Equal(p.conditions, fixed) })
	if i < 0 {
		i, t.profiles = len(t.profiles), append(t.profiles, profile{conditions: fixed})
	}
	p := &t.profiles[i]
	k := slices.IndexFunc(p.groups, func(g group) bool { return g.savings == savings })
	if k < 0 {
		k, p.groups = len(p.groups), append(p.groups, group{savings: savings})
	}
	return &p.groups[k]
}

// add puts a cell in a group. Two cells that differ only in their condition on the 10-year rate
// become one, on the union of the two: AND distributes over Maximum.
func (t *table) add(g *group, c cell, conditions int) {
	i := slices.IndexFunc(g.cells, func(old cell) bool { return old.gap == c.gap && old.term == c.term && old.weight == c.weight })
	free := conditions + len(t.unions)
	if i < 0 || free == tableConditions {
		g.cells = append(g.cells, c)
		return
	}
	old := &g.cells[i]
	k := slices.IndexFunc(t.unions, func(u union) bool { return u.first == old.rate10 && u.second == c.rate10 })
	if k < 0 {
		k, t.unions = len(t.unions), append(t.unions, union{old.rate10, c.rate10, int32(free)})
	}
	old.rate10 = t.unions[k].position
}

func newWedge(c plainCondition, role int) wedge {
	// A vertical edge climbs from the next number outside it. On a shoulder that number is infinite.
	steep := func(edge, outward float64) (foot, slope float64) {
		if math.IsInf(edge, 0) {
			return edge, 1
		}
		foot = math.Nextafter(edge, math.Inf(int(outward)))
		if edge == 0 {
			foot = outward * 0x1p-1000 // the next number is too close to have a slope
		}
		return foot, 1 / math.Abs(edge-foot)
	}
	w := wedge{c.a, c.up, c.d, c.down, int32(role), c.position}
	if c.up == 0 {
		w.a, w.up = steep(c.a, -1)
	}
	if c.down == 0 {
		w.d, w.down = steep(c.d, 1)
	}
	return w
}

// A block is the memory of the kernels.
type block struct {
	degrees   [tableConditions + 1]lanes
	strengths [tableTerms]lanes
	inputs    [varying]lanes
	padded    lanes
	doubt     lanes     // 0 between blocks
	sum       integrals // likewise
	saver     saver
}

func newBlock() *block {
	b := new(block)
	for j := range width {
		b.degrees[always][j] = 1
	}
	return b
}

// rates fills dst a block at a time, and reports whether it is done. If not, it has left a
// value that is not finite where it could not conclude.
func (t *table) rates(k *kernels, c *call, dst []float64, in *[varying][]float64) (done bool) {
	b, sum := c.block, 0.0
	for from := 0; from < len(dst); from += width {
		for role := range varying {
			k.rescale(&b.inputs[role], b.whole(in[role][from:]), &c.scales[role], &b.doubt)
		}
		t.fuzzify(k, c)
		t.conclude(k, c)
		rates := b.whole(dst[from:])
		k.centroids(rates, &b.sum, &b.doubt)
		if sum += total(rates); rates == &b.padded {
			copy(dst[from:], rates[:])
		}
	}
	return finite(sum)
}

// whole returns the first values as lanes. If there are too few it returns a padded copy.
func (b *block) whole(values []float64) *lanes {
	if len(values) >= width {
		return (*lanes)(values)
	}
	for j := copy(b.padded[:], values); j < width; j++ {
		b.padded[j] = values[0]
	}
	return &b.padded
}

func (t *table) fuzzify(k *kernels, c *call) {
	b := c.block
	k.fuzzifyLanes(t.wedges, b.inputs[:], b.degrees[:])
	for role, i := range c.inputs[:varying] {
		if i < 0 {
			continue
		}
		for _, position := range c.engine.inputs[i].others {
			for j, x := range &b.inputs[role] {
				b.degrees[position][j] = c.engine.conditions[position].degree(x)
			}
		}
	}
	k.unite(t.unions, b.degrees[:])
}

func (t *table) conclude(k *kernels, c *call) {
	e, b, fire, integrate := c.engine, c.block, k.fireByMinimum, k.integrateClipped
	if t.and == AlgebraicProduct {
		fire = k.fireByProduct
	}
	if e.rules[0].implies == AlgebraicProduct {
		integrate = k.integrateScaled
	}
	clear(b.strengths[:len(e.terms)])
	for i := range t.profiles {
		p, degree := &t.profiles[i], 1.0
		for _, condition := range p.conditions {
			degree = t.and.apply(degree, c.degrees[condition])
		}
		if degree == 0 {
			continue
		}
		b.saver.degree = degree
		for _, g := range p.groups {
			if savings := &b.degrees[g.savings]; total(savings) != 0 {
				fire(&b.saver, savings, g.cells, b.degrees[:], b.strengths[:])
			}
		}
	}
	integrate(&b.sum, e.tiles, b.strengths[:])
}
