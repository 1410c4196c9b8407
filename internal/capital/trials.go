package capital

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/risk"
)

// groupsPerCall bounds the balances of groups that one call of a valuer returns, and so the memory of the trials.
// A call has at least one shock.
const groupsPerCall = 1 << 20

// Trials holds the runs from which a regime chooses the groups that take each shock.
type Trials struct {
	Runs Runs // only the central case keeps its groups

	groups []risk.Group
	blocks []block
	values map[string][]float64 // each group's best estimate, by run
}

// Try runs the central case, and shocks on
// all the groups concerned. A shock on mortality is also run on each block of groups alone,
// and on the other groups alone, since profit sharing would pass them the blocks' results.
func Try(ctx context.Context, in risk.Insurer, v risk.Valuer, trials []risk.Shock) (*Trials, error) {
	t := &Trials{Runs: make(Runs), groups: in.Groups, values: make(map[string][]float64)}
	for all := t.withBlocks(trials); len(all) > 0; {
		n := fitting(all, len(in.Groups))
		if err := t.Runs.Run(ctx, in, v, all[:n]); err != nil {
			return nil, err
		}
		for _, s := range all[:n] {
			t.keepValues(s.Name)
		}
		all = all[n:]
	}
	return t, nil
}

// fitting returns how many of the shocks go in the next call.
func fitting(shocks []risk.Shock, groups int) int {
	var balances int
	for n, s := range shocks {
		if s.TotalsOnly {
			continue
		}
		if balances > 0 && balances+groups > groupsPerCall {
			return n
		}
		balances += groups
	}
	return len(shocks)
}

// keepValues replaces the balances of a run's groups by their best estimates, a twelfth of their size.
func (t *Trials) keepValues(name string) {
	b := t.Runs[name]
	if len(b.Groups) == 0 {
		return
	}
	values := make([]float64, len(b.Groups))
	for i := range b.Groups {
		values[i] = b.Groups[i].BestEstimate.Value
	}
	if t.values[name] = values; name != Central {
		b.Groups = nil
		t.Runs[name] = b
	}
}

// withBlocks finds the blocks, and returns the trials followed by those that the blocks call for.
func (t *Trials) withBlocks(trials []risk.Shock) []risk.Shock {
	members := map[block][]int{}
	others := make([]int, 0, len(t.groups))
	for i := range t.groups {
		g := &t.groups[i]
		if g.Block == "" {
			others = append(others, i)
			continue
		}
		b := block{g.Fund, g.Block}
		if members[b] = append(members[b], i); len(members[b]) == 1 {
			t.blocks = append(t.blocks, b)
		}
	}
	all := slices.Clone(trials)
	for _, trial := range trials {
		before := len(all)
		for _, b := range t.blocks {
			if changes := deathsOf(trial.Policies, members[b]); len(changes) > 0 {
				all = append(all, risk.Shock{Name: b.trial(trial.Name), TotalsOnly: true, Policies: changes})
			}
		}
		if len(all) == before {
			continue
		}
		if changes := deathsOf(trial.Policies, others); len(changes) > 0 {
			all = append(all, risk.Shock{Name: outsideBlocks(trial.Name), Policies: changes})
		}
	}
	return all
}

// A block is the groups of a fund that have the same [risk.Group.Block].
type block struct {
	fund int
	name string
}

func (b block) trial(shock string) string {
	return fmt.Sprintf("%s on %s of fund %d", shock, b.name, b.fund)
}

func outsideBlocks(shock string) string { return shock + " outside the blocks" }

// deathsOf returns the changes to mortality, limited to some groups. All lists of groups are in order.
func deathsOf(changes []risk.PolicyChange, groups []int) (limited []risk.PolicyChange) {
	for _, c := range changes {
		if c.Mortality == 0 && c.ExtraDeaths == 0 {
			continue
		}
		if c.All {
			c.All, c.Groups = false, groups
		} else {
			c.Groups = common(c.Groups, groups)
		}
		if len(c.Groups) > 0 {
			limited = append(limited, c)
		}
	}
	return limited
}

// common returns the items of both of two sorted lists.
func common(a, b []int) []int {
	both := make([]int, 0, min(len(a), len(b)))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			both = append(both, a[0])
			a, b = a[1:], b[1:]
		}
	}
	return both
}
