// Package capital holds what the capital regimes share: a tree of modules and its
// evaluation, the running of shocks through a Valuer, the choice of the policies
// that lose, and the grouping of holdings by issuer.
package capital

import (
	"iter"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/solvency/solvency/risk"
)

// A Rule says how a module follows from its parts.
type Rule int

// The rules.
const (
	Correlated Rule = iota // by Module.Matrix; a nil matrix means independent parts
	Sum
	Worst // one part is retained; the first wins a tie
)

// A Module is a node of a regime's formula. One without parts is a scenario or a
// factor-based charge.
type Module struct {
	Item, Label, Source string

	Rule   Rule
	Matrix risk.Correlation
	Parts  []*Module

	Signed  bool // may be given as a gain, which counts 0
	Derived bool // cannot be given: only its parts can
}

// Scenario returns a module whose loss may be given as a gain.
func Scenario(item, label, source string) *Module {
	return &Module{Item: item, Label: label, Source: source, Signed: true}
}

// Factor returns a module that is never negative.
func Factor(item, label, source string) *Module {
	return &Module{Item: item, Label: label, Source: source}
}

// Qualified returns an item's name for a currency or a region. An empty one adds nothing.
func Qualified[T ~string](item string, by T) string {
	if by == "" {
		return item
	}
	return item + "_" + string(by)
}

// All yields m and every module below it, parents first.
func (m *Module) All() iter.Seq[*Module] {
	return func(yield func(*Module) bool) { m.walk(yield) }
}

func (m *Module) walk(yield func(*Module) bool) bool {
	return yield(m) && !slices.ContainsFunc(m.Parts, func(p *Module) bool { return !p.walk(yield) })
}

// Path returns the modules from m down to item, or nil if there is no such item.
func (m *Module) Path(item string) []*Module {
	if m.Item == item {
		return []*Module{m}
	}
	for _, p := range m.Parts {
		if path := p.Path(item); path != nil {
			return slices.Insert(path, 0, m)
		}
	}
	return nil
}

// An Entry is the signed figure given for an item, with what explains it.
type Entry struct {
	Gross, Net float64
	Formula    string
	Detail     []risk.Node
}

// Plus returns e with one more term, which no profit sharing absorbs.
func (e Entry) Plus(name, label string, loss float64) Entry {
	e.Gross += loss
	e.Net += loss
	e.Detail = append(slices.Clip(e.Detail), Charge(name, label, loss, loss))
	return e
}

// A Table holds the entries of one fund, or of several pooled, by item.
type Table map[string]Entry

// Pool returns the signed sum of the tables, item by item, without their detail.
func Pool(tables ...Table) Table {
	sum := make(Table)
	for _, t := range tables {
		for item, e := range t {
			sum[item] = Entry{Gross: sum[item].Gross + e.Gross, Net: sum[item].Net + e.Net}
		}
	}
	return sum
}

// Covers reports whether the table has an entry for m or for anything below it.
func (t Table) Covers(m *Module) bool {
	_, ok := t[m.Item]
	return ok || slices.ContainsFunc(m.Parts, t.Covers)
}

// Choices gives, for each module of rule Worst, the position of the part retained.
type Choices map[string]int

// Choose picks the rival scenarios for all the funds together: the largest net loss,
// then the largest gross one, then the first. With one fund, gains tie at 0.
func Choose(root *Module, funds ...Table) Choices {
	entity, choices := Pool(funds...), make(Choices)
	for m := range root.All() {
		if m.Rule != Worst {
			continue
		}
		var best [2]float64
		for i, p := range m.Parts {
			v := Evaluate(p, entity, nil)
			loss := [2]float64{v.Net, v.Gross}
			if e, ok := entity[p.Item]; ok && len(funds) > 1 {
				loss = [2]float64{e.Net, e.Gross}
			}
			if i == 0 || slices.Compare(loss[:], best[:]) > 0 {
				best, choices[m.Item] = loss, i
			}
		}
	}
	return choices
}

// Retained names the scenario chosen in each module below root for which t gives a rival.
func (c Choices) Retained(root *Module, t Table) map[string]string {
	names := make(map[string]string)
	for m := range root.All() {
		if m.Rule == Worst && slices.ContainsFunc(m.Parts, t.Covers) {
			names[m.Item] = m.Parts[c[m.Item]].Item
		}
	}
	return names
}

// A Value is a module with its charges, never negative.
type Value struct {
	*Module
	Gross, Net float64
	Values     []Value // of its parts; none if the table has nothing below it

	entry    Entry
	given    bool
	retained int
	matrix   risk.Correlation // as it was: a later choice of scenarios may change the module's
}

// Evaluate computes m, gross and net. Where a pooled table has both a module and
// some of its parts, the two add up.
func Evaluate(m *Module, t Table, choices Choices) Value {
	v := Value{Module: m, retained: choices[m.Item], matrix: m.Matrix}
	v.entry, v.given = t[m.Item]
	v.Gross, v.Net = max(0, v.entry.Gross), max(0, v.entry.Net)
	if !slices.ContainsFunc(m.Parts, t.Covers) {
		return v
	}
	gross, net := make([]float64, len(m.Parts)), make([]float64, len(m.Parts))
	for i, p := range m.Parts {
		part := Evaluate(p, t, choices)
		v.Values = append(v.Values, part)
		gross[i], net[i] = part.Gross, part.Net
	}
	v.Gross += v.combine(gross)
	v.Net += v.combine(net)
	return v
}

// Find returns the value of an item below v, or one of no module and no charge if nothing was entered near it.
func (v Value) Find(item string) Value {
	if v.Item == item {
		return v
	}
	for _, part := range v.Values {
		if found := part.Find(item); found.Module != nil {
			return found
		}
	}
	return Value{}
}

// Retained returns the part that a module of rule Worst retains. The module must have Values.
func (v Value) Retained() Value { return v.Values[v.retained] }

func (v Value) combine(x []float64) float64 {
	switch v.Rule {
	case Sum:
		return floats.Sum(x)
	case Worst:
		return x[v.retained]
	}
	return v.matrix.Aggregate(x...)
}

// Node returns the explain tree of v.
func (v Value) Node() risk.Node {
	n := Charge(v.Item, v.Label, v.Gross, v.Net)
	n.Source, n.Children = v.Source, v.entry.Detail
	for _, part := range v.Values {
		n.Children = append(n.Children, part.Node())
	}
	switch {
	case v.entry.Formula != "":
		n.Formula = v.entry.Formula
	case v.given:
		n.Formula = "given"
	case v.Values == nil:
		n.Formula = "none"
	case v.Rule == Sum:
		n.Formula = "sum"
	case v.Rule == Worst:
		n.Formula = "largest net loss: " + v.Parts[v.retained].Item
	case v.matrix == nil:
		n.Formula = "root of the sum of squares"
	default:
		n.Formula = "aggregated by correlation"
	}
	return n
}

// Allocate spreads share over the parts of v, at every depth, by Euler's rule on the
// gross charges with the retained scenarios held fixed.
func (v Value) Allocate(share float64) risk.Node {
	n := Figure(v.Item, v.Label, share)
	own := make([]float64, len(v.Values))
	for i, part := range v.Values {
		if v.Rule != Worst || i == v.retained {
			own[i] = part.Gross
		}
	}
	if v.Rule == Correlated {
		own = v.matrix.Allocate(own...)
	}
	for i, part := range v.Values {
		n.Children = append(n.Children, part.Allocate(share*Share(own[i], v.Gross)))
	}
	return n
}
