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

// policyShocks lists the scenarios that some group is exposed to.
func (r *Rules) policyShocks(c *census) []policyShock {
	var shocks []policyShock
	add := func(s policyShock, exposed []int) {
		if s.groups = exposed; len(exposed) > 0 {
			shocks = append(shocks, s)
		}
	}
	type change = risk.PolicyChange
	l, h := r.Life, r.Health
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
		add(s, c.life)
		s.item, s.groupPension = "health_"+s.item, 0
		add(s, c.health)
	}
	add(policyShock{item: "life_catastrophe", trial: "life_catastrophe", change: change{ExtraDeaths: l.Catastrophe}}, c.life)

	disability := change{Inception: slices.Clone(l.Inception), Recovery: l.Recovery}
	add(policyShock{item: "disability", change: disability}, c.disability)
	disability.Persistency, disability.PersistencyLimit = h.Persistency, h.PersistencyLimit
	add(policyShock{item: "health_income", change: disability}, c.income)
	add(policyShock{item: "revision", change: change{Revision: l.Revision}}, c.revisable)
	add(policyShock{item: "health_revision", change: change{Revision: h.Revision}}, c.revisableHealth)
	add(policyShock{item: "health_medical_up", change: change{MedicalCosts: h.MedicalCosts, MedicalInflation: h.MedicalInflation}}, c.medical)
	add(policyShock{item: "health_medical_down", change: change{MedicalCosts: -h.MedicalCosts, MedicalInflation: -h.MedicalInflation}}, c.medical)
	return shocks
}

// noteNonRetail warns of the groups that an institution holds and that keep the
// ordinary mass lapse, since the ICS gives them its larger one.
func (a *assessment) noteNonRetail() {
	var ordinary, health capital.Gap
	for i := range a.in.Insurer.Groups {
		switch g := &a.in.Insurer.Groups[i]; {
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
	usual.Groups = slices.Clip(s.groups)
	isPension := func(g int) bool { return groups[g].GroupPension }
	if s.groupPension > 0 && len(groups) > 0 && slices.ContainsFunc(s.groups, isPension) {
		usual.Groups = slices.DeleteFunc(slices.Clone(s.groups), isPension)
		pensions.Groups = slices.DeleteFunc(slices.Clone(s.groups), func(g int) bool { return !isPension(g) })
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
	tried := trials(shocks, insurer.Groups)
	if len(insurer.Groups) == 0 {
		tried = nil
		a.warn("no group of policies is described: life shocks hit all policies, so gains offset losses")
	}
	outcomes, err := capital.Try(ctx, insurer, chooser, tried)
	if err != nil {
		return nil, err
	}
	var chosen []risk.Shock
	for _, s := range shocks {
		if s.trial != "" && tried != nil {
			trial := outcomes.Of(s.trial)
			if s.groups, err = trial.Losers(s.groups); err != nil {
				return nil, err
			}
			a.recordTrial(s, trial)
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
				a.runs[s.Name] = outcomes.Runs[tried[i].Name]
			}
		}
	}
	return chosen, nil
}
