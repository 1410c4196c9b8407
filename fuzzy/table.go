package fuzzy

import (
	"slices"
	"sync"
)

// A table holds a law's rules in the form that the kernels take. It needs a closed-form
// centroid, and rules that are an AND of at most one condition on each varying input.
type table struct {
	groups []group
	and    TNorm
}

// A group is the rules that ask the same of the saver: age, seniority and savings. For one
// model point few groups hold, and the others cost one test each.
type group struct {
	fixed   []int // conditions on age and seniority
	savings int32
	cells   []cell
}

// A table has at most this many conditions and output terms.
const tableConditions, tableTerms = 63, 32

// always is the position of a degree of 1, for a rule that says nothing of an input.
const always = tableConditions

// newTable returns nil if the law does not fit a table.
func newTable(l *LapseLaw) *table {
	e := l.engine
	t := &table{and: e.rules[0].and}
	if e.tiles == nil || t.and == BoundedDifference || len(e.conditions) > tableConditions || len(e.terms) > tableTerms {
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
		i := slices.IndexFunc(t.groups, func(g group) bool { return g.savings == on[savingsRole] && slices.Equal(g.fixed, fixed) })
		if i < 0 {
			i, t.groups = len(t.groups), append(t.groups, group{fixed: fixed, savings: on[savingsRole]})
		}
		t.groups[i].cells = append(t.groups[i].cells, cell{r.weight, on[gapRole], on[rate10Role], int32(r.term)})
	}
	return t
}

// A workspace is the memory of one call. Nothing in it is read before that call writes it,
// but for the degree of always.
type workspace struct {
	degrees   [tableConditions + 1]lanes
	strengths [tableTerms]lanes
	padded    [varying]lanes
	x, rates  lanes
	sum       integrals
	scale     scale
	saver     saver
}

var workspaces = sync.Pool{New: func() any {
	w := new(workspace)
	for j := range width {
		w.degrees[always][j] = 1
	}
	return w
}}

// rates fills dst a block at a time. It leaves a value that is not finite where it cannot conclude.
func (t *table) rates(k *kernels, c *call, dst []float64, in *[varying][]float64) {
	w := workspaces.Get().(*workspace)
	for from := 0; from < len(dst); from += width {
		for role := range varying {
			block := &w.padded[role]
			for j := copy(block[:], in[role][from:]); j < width; j++ {
				block[j] = block[0]
			}
			w.fuzzify(k, c, role)
		}
		t.conclude(k, c, w)
		copy(dst[from:], w.rates[:])
	}
	workspaces.Put(w)
}

func (w *workspace) fuzzify(k *kernels, c *call, role int) {
	if c.inputs[role] < 0 {
		return
	}
	in := &c.engine.inputs[c.inputs[role]]
	w.scale = c.scales[role]
	k.rescale(&w.x, &w.padded[role], &w.scale)
	k.fuzzifyLanes(&w.x, in.plain, w.degrees[:])
	for _, i := range in.others {
		for j, x := range &w.x {
			w.degrees[i][j] = c.engine.conditions[i].degree(x)
		}
	}
}

func (t *table) conclude(k *kernels, c *call, w *workspace) {
	e, fire, integrate := c.engine, k.fireByMinimum, k.integrateClipped
	if t.and == AlgebraicProduct {
		fire = k.fireByProduct
	}
	if e.rules[0].implies == AlgebraicProduct {
		integrate = k.integrateScaled
	}
	clear(w.strengths[:len(e.terms)])
	for i := range t.groups {
		g, degree := &t.groups[i], 1.0
		for _, condition := range g.fixed {
			degree = t.and.apply(degree, c.degrees[condition])
		}
		if savings := &w.degrees[g.savings]; degree > 0 && *savings != (lanes{}) {
			w.saver.degree = degree
			fire(&w.saver, savings, g.cells, w.degrees[:], w.strengths[:])
		}
	}
	w.sum = integrals{}
	integrate(&w.sum, e.tiles, w.strengths[:])
	k.centroids(&w.rates, &w.sum, &w.padded[gapRole], &w.padded[rate10Role], &w.padded[savingsRole])
}
