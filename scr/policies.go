package scr

import (
	"context"
	"reflect"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// A policyShock is a scenario of the life module, or of health run like it.
type policyShock struct {
	item   string
	groups []int
	change risk.PolicyChange

	// trial names the run on all groups that tells which of them lose. If it is
	// empty, all the groups take the shock.
	trial string
	// groupPension, if above 0, is the mass lapse of group pension funds (Art. 142(6)(a)).
	groupPension float64
}

func isHealth(g risk.Group) bool { return g.Line == risk.HealthIncome || g.Line == risk.HealthMedical }

// isOtherLife reports whether a group neither shares in profits nor is unit-linked.
func isOtherLife(g risk.Group) bool { return g.Line == risk.OtherLife || isHealth(g) }

// policyShocks lists the scenarios that some group is exposed to. An insurer that
// describes no group is taken as one group of life policies.
func (r *Rules) policyShocks(groups []risk.Group) []policyShock {
	if len(groups) == 0 {
		groups = []risk.Group{{Line: risk.WithProfit}}
	}
	var shocks []policyShock
	add := func(s policyShock, exposed func(risk.Group) bool) {
		for i, g := range groups {
			if exposed(g) {
				s.groups = append(s.groups, i)
			}
		}
		if s.groups != nil {
			shocks = append(shocks, s)
		}
	}
	type change = risk.PolicyChange
	l, h := r.Life, r.Health
	life := func(g risk.Group) bool { return !isHealth(g) }
	for _, s := range []policyShock{
		{trial: "mortality", change: change{Mortality: l.Mortality}},
		{trial: "longevity", change: change{Mortality: l.Longevity}},
		{trial: "lapse_up", change: change{Lapse: l.LapseUp}},
		{trial: "lapse_down", change: change{Lapse: l.LapseDown, LapseFallLimit: l.LapseFallLimit}},
		{trial: "lapse_mass", change: change{MassLapse: l.MassLapse}, groupPension: l.NonRetailMassLapse},
		// Commissions take the rise, but not the inflation: they follow no price (EIOPA's Q&A 1995).
		{item: "expense", change: change{Expense: l.Expense, Commission: l.Expense, ExpenseInflation: []float64{l.ExpenseInflation}}},
	} {
		s.item += s.trial
		add(s, life)
		s.item, s.groupPension = "health_"+s.item, 0
		add(s, isHealth)
	}
	add(policyShock{item: "life_catastrophe", trial: "life_catastrophe", change: change{ExtraDeaths: l.Catastrophe}}, life)

	disability := change{Inception: slices.Clone(l.Inception), Recovery: l.Recovery}
	add(policyShock{item: "disability", change: disability}, func(g risk.Group) bool { return life(g) && g.Disability })
	disability.Persistency, disability.PersistencyLimit = h.Persistency, h.PersistencyLimit
	add(policyShock{item: "health_income", change: disability}, func(g risk.Group) bool { return g.Line == risk.HealthIncome })
	add(policyShock{item: "revision", change: change{Revision: l.Revision}}, func(g risk.Group) bool { return life(g) && g.Revisable })
	add(policyShock{item: "health_revision", change: change{Revision: h.Revision}}, func(g risk.Group) bool { return isHealth(g) && g.Revisable })
	medical := func(g risk.Group) bool { return g.Line == risk.HealthMedical }
	add(policyShock{item: "health_medical_up", change: change{MedicalCosts: h.MedicalCosts, MedicalInflation: h.MedicalInflation}}, medical)
	add(policyShock{item: "health_medical_down", change: change{MedicalCosts: -h.MedicalCosts, MedicalInflation: -h.MedicalInflation}}, medical)
	return shocks
}

// noteNonRetail warns of the groups that an institution holds and that keep the
// ordinary mass lapse, since the ICS gives them its larger one.
func (a *assessment) noteNonRetail() {
	var ordinary, health capital.Gap
	for i, g := range a.in.Insurer.Groups {
		switch {
		case g.GroupPension && isHealth(g):
			health.AddGroup(i, g)
		case g.NonRetail && !g.GroupPension:
			ordinary.AddGroup(i, g)
		}
	}
	a.warnings = ordinary.Say(a.warnings, "non_retail has no effect on %s: Solvency II keeps its larger mass lapse for "+
		"the management of group pension funds (Art. 142(6)(a)), which group_pension marks")
	a.warnings = health.Say(a.warnings, "group_pension has no effect on %s: health business has one mass lapse (Art. 159(6))")
}

// changes returns the scenario as a Valuer reads it.
func (s policyShock) changes(groups []risk.Group) []risk.PolicyChange {
	usual, pensions := s.change, risk.PolicyChange{MassLapse: s.groupPension}
	for _, g := range s.groups {
		if s.groupPension > 0 && len(groups) > 0 && groups[g].GroupPension {
			pensions.Groups = append(pensions.Groups, g)
		} else {
			usual.Groups = append(usual.Groups, g)
		}
	}
	var changes []risk.PolicyChange
	for _, c := range []risk.PolicyChange{usual, pensions} {
		if len(c.Groups) == 0 {
			continue
		}
		if len(c.Groups) >= len(groups) {
			c.All, c.Groups = true, nil
		}
		changes = append(changes, c)
	}
	return changes
}

// trials returns the central case and one shock on all groups for each trial.
func trials(shocks []policyShock, groups []risk.Group) []risk.Shock {
	list := []risk.Shock{{Name: capital.Central}}
	for _, s := range shocks {
		if s.trial == "" {
			continue
		}
		i := slices.IndexFunc(list, func(t risk.Shock) bool { return t.Name == s.trial })
		if i < 0 {
			i, list = len(list), append(list, risk.Shock{Name: s.trial})
		}
		list[i].Policies = append(list[i].Policies, s.changes(groups)...)
	}
	return list
}

// choosePolicies returns the scenarios with only the groups that lose, and leaves out
// those where none does. A group loses if its best estimate rises when all are shocked.
// Comparing its surrender value with its best estimate would not do: leavers abandon
// their share of the reserves to those who stay.
//
// When the main valuer chooses, the runs that need no repeating are kept in a.runs.
func (a *assessment) choosePolicies(ctx context.Context, shocks []policyShock) ([]risk.Shock, error) {
	insurer, chooser := a.in.Insurer, a.in.Chooser
	if chooser == nil {
		chooser = a.in.Valuer
	}
	tried, runs := trials(shocks, insurer.Groups), make(capital.Runs)
	if len(insurer.Groups) == 0 {
		tried = nil
		a.warn("no group of policies is described: life shocks hit all policies, so gains offset losses")
	}
	if err := runs.Try(ctx, insurer, chooser, tried); err != nil {
		return nil, err
	}
	var chosen []risk.Shock
	for _, s := range shocks {
		if s.trial != "" && tried != nil {
			var err error
			if s.groups, err = runs.Losers(insurer, s.trial, s.groups); err != nil {
				return nil, err
			}
			a.recordTrial(s, runs)
		}
		if len(s.groups) == 0 {
			a.spared = append(a.spared, s.item)
			continue
		}
		chosen = append(chosen, risk.Shock{Name: s.item, Policies: s.changes(insurer.Groups)})
	}
	if a.in.Chooser == nil {
		for _, s := range append([]risk.Shock{{Name: capital.Central}}, chosen...) {
			if i := slices.IndexFunc(tried, func(t risk.Shock) bool { return reflect.DeepEqual(t.Policies, s.Policies) }); i >= 0 {
				a.runs[s.Name] = runs[tried[i].Name]
			}
		}
	}
	return chosen, nil
}
