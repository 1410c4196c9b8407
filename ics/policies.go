package ics

import (
	"context"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// annuities is the morbidity category whose inception and recovery stresses are rivals.
const annuities = 4

// A segment is the groups that take the same stresses: those of one region, retail or not.
type segment struct {
	region    risk.Region
	nonRetail bool
	groups    []int // nil for an insurer that describes none, which is taken as one group
}

func segments(groups []risk.Group) (list []segment) {
	if len(groups) == 0 {
		return []segment{{}}
	}
	for i := range groups {
		g := &groups[i]
		nonRetail := g.NonRetail || g.GroupPension
		k := slices.IndexFunc(list, func(s segment) bool { return s.region == g.Region && s.nonRetail == nonRetail })
		if k < 0 {
			k, list = len(list), append(list, segment{region: g.Region, nonRetail: nonRetail})
		}
		list[k].groups = append(list[k].groups, i)
	}
	return list
}

// A trial is a stress that each group takes only if it loses by it.
type trial struct {
	name, item string
	byRegion   bool
	change     risk.PolicyChange
}

// trials returns a segment's stresses. The two on the level of lapses come last, as rivals.
// They move the structural rate alone.
func (l *LifeRules) trials(s segment) []trial {
	stress, mass := l.Regions[s.region], l.MassLapse
	if s.nonRetail {
		mass = l.NonRetailMassLapse
	}
	return []trial{
		{"mortality", "mortality", false, risk.PolicyChange{Mortality: stress.Mortality}},
		{"longevity", "longevity", false, risk.PolicyChange{Mortality: stress.Longevity}},
		{"lapse_mass", "lapse_mass", true, risk.PolicyChange{MassLapse: mass}},
		{"lapse_up", "lapse_level", true, risk.PolicyChange{StructuralLapse: stress.Lapse}},
		{"lapse_down", "lapse_level", true, risk.PolicyChange{StructuralLapse: -stress.Lapse}},
	}
}

func (t trial) itemIn(region risk.Region) string {
	if t.byRegion {
		return capital.Qualified(t.item, region)
	}
	return t.item
}

// A shockList gathers changes to policies under the name of their shock.
type shockList []risk.Shock

// add applies a change to some groups, or to all if groups is nil.
func (l *shockList) add(name string, c risk.PolicyChange, groups []int) {
	i := slices.IndexFunc(*l, func(s risk.Shock) bool { return s.Name == name })
	if i < 0 {
		i, *l = len(*l), append(*l, risk.Shock{Name: name})
	}
	c.All, c.Groups = groups == nil, groups
	(*l)[i].Policies = append((*l)[i].Policies, c)
}

// lifeItems returns every item that the life stresses may fill.
func (a *assessment) lifeItems() (items []string) {
	for _, s := range a.segments {
		for _, t := range a.rules.Life.trials(s) {
			items = append(items, t.itemIn(s.region))
		}
	}
	return items
}

// commonStresses returns the expense and morbidity scenarios, which every group exposed takes.
func (a *assessment) commonStresses() (shocks shockList) {
	for _, s := range a.segments {
		stress := a.rules.Life.Regions[s.region]
		shocks.add("expense", risk.PolicyChange{Expense: stress.Expense, ExpenseInflation: slices.Clone(stress.ExpenseInflation)}, s.groups)
		for _, c := range a.covers(s.groups) {
			rise, prefix := stress.ShortTerm[c.Category-1], "morbidity_"
			if c.LongTerm {
				rise, prefix = stress.LongTerm[c.Category-1], "morbidity_long_"
			}
			switch claims := (risk.PolicyChange{Inception: []float64{rise}}); {
			case c.Category == annuities:
				shocks.add(capital.Qualified(prefix+"inception", s.region), claims, c.Groups)
				shocks.add(capital.Qualified(prefix+"recovery", s.region), risk.PolicyChange{Recovery: stress.Recovery}, c.Groups)
			case a.in.Insurer.Groups[c.Groups[0]].Line == risk.HealthMedical:
				shocks.add("morbidity_claims", risk.PolicyChange{MedicalCosts: rise}, c.Groups)
			default:
				shocks.add("morbidity_claims", claims, c.Groups)
			}
		}
	}
	return shocks
}

// covers sorts those of the groups that bear morbidity risk. The groups of a cover share their line.
func (a *assessment) covers(groups []int) (covers []Cover) {
	all, stated := a.in.Insurer.Groups, make(map[int]Cover)
	for _, c := range a.in.Covers {
		for _, g := range c.Groups {
			stated[g] = c
		}
	}
	for _, g := range groups {
		c, ok := stated[g]
		switch {
		case ok:
		case all[g].Line == risk.HealthMedical:
			c.Category = 1
		case all[g].Line == risk.HealthIncome:
			c.Category = annuities
		case all[g].Disability:
			c.Category = 2
		default:
			continue
		}
		k := slices.IndexFunc(covers, func(o Cover) bool {
			return o.Category == c.Category && o.LongTerm == c.LongTerm && all[o.Groups[0]].Line == all[g].Line
		})
		if k < 0 {
			k, covers = len(covers), append(covers, Cover{Category: c.Category, LongTerm: c.LongTerm})
		}
		covers[k].Groups = append(covers[k].Groups, g)
	}
	return covers
}

// chosenStresses returns the mortality, longevity and lapse scenarios on the groups that lose by
// them. For the level of lapses each group takes the direction that costs it more.
func (a *assessment) chosenStresses(ctx context.Context, chooser risk.Valuer) (shockList, error) {
	insurer := a.in.Insurer
	tried := shockList{{Name: capital.Central}}
	for _, s := range a.segments {
		for _, t := range a.rules.Life.trials(s) {
			groups := s.groups
			if len(a.segments) == 1 {
				groups = nil
			}
			tried.add(t.name, t.change, groups)
		}
	}
	if len(insurer.Groups) == 0 {
		a.warn("no group of policies is described: life stresses hit all policies, so gains offset losses")
		insurer.Groups = []risk.Group{{Line: risk.WithProfit}}
	}
	outcomes, err := capital.Try(ctx, insurer, chooser, tried)
	if err != nil {
		return nil, err
	}
	var chosen shockList
	for _, s := range a.segments {
		trials := a.rules.Life.trials(s)
		for i, t := range trials {
			groups := s.groups
			if groups == nil {
				groups = []int{0}
			}
			outcome := outcomes.Of(t.name)
			losers, err := outcome.Losers(groups)
			if err != nil {
				return nil, err
			}
			for k, rival := range trials {
				if k != i && rival.item == t.item {
					rivalOutcome := outcomes.Of(rival.name)
					losers = slices.DeleteFunc(losers, func(g int) bool {
						own, other := outcome.Rise(g), rivalOutcome.Rise(g)
						return other > own || other == own && k < i
					})
				}
			}
			switch {
			case len(losers) == 0:
			case s.groups == nil:
				chosen.add(t.itemIn(s.region), t.change, nil)
			default:
				chosen.add(t.itemIn(s.region), t.change, losers)
			}
		}
	}
	return chosen, nil
}
