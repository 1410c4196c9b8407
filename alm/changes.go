package alm

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/solvency/solvency/risk"
)

// A policyChange is all that a shock does to one group. Its All and Groups are unused.
type policyChange = risk.PolicyChange

// A changeField is one number, or one list by year, of a policy change.
type changeField struct {
	name   string
	lo, hi float64
	number *float64
	list   *[]float64
}

// changeFields leaves out medical costs: no product here has any.
func changeFields(c *policyChange) []changeField {
	return []changeField{
		{"Mortality", -1, 1000, &c.Mortality, nil},
		{"ExtraDeaths", -1, 1, &c.ExtraDeaths, nil},
		{"Lapse", -1, 1000, &c.Lapse, nil},
		{"LapseFallLimit", 0, 1, &c.LapseFallLimit, nil},
		{"StructuralLapse", -1, 1000, &c.StructuralLapse, nil},
		{"MassLapse", 0, 1, &c.MassLapse, nil},
		{"Expense", -1, 1000, &c.Expense, nil},
		{"Commission", -1, 1000, &c.Commission, nil},
		{"ExpenseInflation", -maxRate, maxRate, nil, &c.ExpenseInflation},
		{"Inception", -1, 1000, nil, &c.Inception},
		{"Recovery", -1, 1000, &c.Recovery, nil},
		{"Persistency", -1, 1000, &c.Persistency, nil},
		{"PersistencyLimit", 0, 1, &c.PersistencyLimit, nil},
		{"Revision", -1, 1000, &c.Revision, nil},
	}
}

func (f changeField) values() []float64 {
	if f.list != nil {
		return *f.list
	}
	return []float64{*f.number}
}

func (f changeField) isSet() bool {
	return slices.ContainsFunc(f.values(), func(x float64) bool { return x != 0 })
}

// merged returns the change that does both a and b.
func merged(a, b policyChange) (policyChange, error) {
	a.NoPremiums = a.NoPremiums || b.NoPremiums
	into := changeFields(&a)
	for i, from := range changeFields(&b) {
		switch {
		case !from.isSet():
		case into[i].isSet():
			return a, fmt.Errorf("a group has its %s changed twice", from.name)
		case from.list != nil:
			*into[i].list = *from.list
		default:
			*into[i].number = *from.number
		}
	}
	return a, nil
}

// checkShock returns the first fault of a shock.
func (m *Model) checkShock(s *risk.Shock) error {
	for _, curves := range [][]risk.FundCurve{s.ValuationCurves, s.MarketCurves} {
		for i, c := range curves {
			if c.Fund != "" && !slices.ContainsFunc(m.funds, func(f *fundModel) bool { return f.Name == c.Fund }) {
				return fmt.Errorf("a curve is for fund %q, which the book does not have", c.Fund)
			}
			if slices.ContainsFunc(curves[:i], func(o risk.FundCurve) bool { return o.Fund == c.Fund }) {
				return fmt.Errorf("two curves are for fund %q", c.Fund)
			}
			if len(c.Rates) < m.curveLength {
				return fmt.Errorf("a curve ends at %d years, want %d", len(c.Rates), m.curveLength)
			}
		}
	}
	if err := m.checkForeignMoves(s.ForeignCurves); err != nil {
		return err
	}
	if len(s.Revaluations) > 0 {
		return errors.New("it has revaluations, which are for holdings that are not projected")
	}
	for _, v := range s.Values {
		if v.Holding < 0 || v.Holding >= m.holdings {
			return fmt.Errorf("no holding %d: the book has %d", v.Holding, m.holdings)
		}
		if !(v.Change >= -1 && v.Change <= 100) {
			return fmt.Errorf("%s: got a change in value of %v, want -1 to 100", m.Insurer().Holdings[v.Holding].ID, v.Change)
		}
	}
	for _, c := range s.Policies {
		for _, g := range c.Groups {
			if g < 0 || g >= len(m.insurer.Groups) {
				return fmt.Errorf("no group %d: the book has %d", g, len(m.insurer.Groups))
			}
		}
		if c.Persistency != 0 && c.PersistencyLimit == 0 {
			return fmt.Errorf("field Persistency is %v with no PersistencyLimit: want the highest rate that it changes", c.Persistency)
		}
		for _, f := range changeFields(&c) {
			for _, x := range f.values() {
				if !(x >= f.lo && x <= f.hi) {
					return fmt.Errorf("%s: got %v, want %v to %v", f.name, x, f.lo, f.hi)
				}
			}
		}
	}
	return nil
}

// assignChanges gives each group of the fund the merger of the entries that name it.
func (p *shockedPolicies) assignChanges(f *fundModel, entries []risk.PolicyChange) error {
	p.changes = []policyChange{{}}
	if len(entries) > 0 {
		p.changeOf = make([]int32, len(f.groups))
	}
	for _, entry := range entries {
		next := make([]int32, len(p.changes)) // what each change becomes, or 0 if that is not known yet
		for group := range f.named(&entry) {
			from := p.changeOf[group]
			for int(from) >= len(next) { // the entry names the group twice
				next = append(next, 0)
			}
			if next[from] == 0 {
				change, err := merged(p.changes[from], entry)
				if err != nil {
					return err
				}
				next[from] = int32(len(p.changes))
				p.changes = append(p.changes, change)
			}
			p.changeOf[group] = next[from]
		}
	}
	return nil
}

// changeOfGroup returns the position in changes of what the shock does to one of the fund's groups.
func (p *shockedPolicies) changeOfGroup(group int) int32 {
	if p.changeOf == nil {
		return 0
	}
	return p.changeOf[group]
}

// named yields the positions, within the fund, of its groups that an entry names.
func (f *fundModel) named(entry *risk.PolicyChange) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; entry.All && i < len(f.groups); i++ {
			if !yield(i) {
				return
			}
		}
		for _, g := range entry.Groups {
			if i := g - f.firstGroup; entry.All || i >= 0 && i < len(f.groups) && !yield(i) {
				return
			}
		}
	}
}

func (f *fundModel) isNamed(entry *risk.PolicyChange) bool {
	for range f.named(entry) {
		return true
	}
	return false
}
