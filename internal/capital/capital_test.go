package capital

import (
	"context"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/solvency/solvency/risk"
)

func TestByIssuer(t *testing.T) {
	var holdings []risk.Holding
	for _, issuer := range []string{" Société A", "b", "SOCIÉTÉ a", "", "b", " ", "left out"} {
		holdings = append(holdings, risk.Holding{Security: risk.Security{Issuer: issuer}})
	}
	holdings[4].Fund = 1
	got := ByIssuer(holdings, []int{0, 1, 2, 3, 4, 5}, func(h *risk.Holding) int { return h.Fund })
	if diff := cmp.Diff([]Name{{"Société A", 0, []int{0, 2}}, {"b", 0, []int{1}}, {"", 0, []int{3, 5}}, {"b", 1, []int{4}}}, got); diff != "" {
		t.Error(diff)
	}
}

// Alone, two gains tie at 0. Across funds the signed sums decide, since a fund may still lose.
func TestChoose(t *testing.T) {
	root := &Module{Item: "rates", Rule: Worst, Parts: []*Module{{Item: "down"}, {Item: "up"}}}
	a, b := Table{"down": {Gross: -9, Net: -9}, "up": {Gross: -5, Net: -5}}, Table{"up": {Gross: 2, Net: 2}}
	if alone, together := Choose(root, a)["rates"], Choose(root, a, b)["rates"]; alone != 0 || together != 1 {
		t.Errorf("chose %d alone and %d together, want 0 and 1", alone, together)
	}
}

func TestLossAndLosers(t *testing.T) {
	balance := func(assets, recoverables, discretionary float64, groups ...float64) risk.Balance {
		b := risk.Balance{Funds: []risk.FundBalance{{}}}
		f := &b.Funds[0]
		f.Assets.Value, f.Recoverables.Value, f.Discretionary.Value = assets, recoverables, discretionary
		for _, be := range groups {
			f.BestEstimate.Value += be
			b.Groups = append(b.Groups, risk.GroupBalance{BestEstimate: risk.Estimate{Value: be}})
		}
		return b
	}
	runs := Runs{Central: balance(100, 5, 20, 50, 30, 0), "shock": balance(90, 6, 12, 52, 23, 0)}
	if e := runs.Loss("shock", []int{0}, 0); e.Net != 9-5 || e.Gross != 4+8 {
		t.Errorf("gross %v and net %v, want 12 and 4", e.Gross, e.Net)
	}
	in := risk.Insurer{Funds: make([]risk.Fund, 1), Groups: make([]risk.Group, 3)}
	valuer := risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) { return runs[s.Name], nil })
	trials, err := Try(t.Context(), in, valuer, []risk.Shock{{Name: Central}, {Name: "shock"}})
	if err != nil {
		t.Fatal(err)
	}
	if losers, err := trials.Of("shock").Losers([]int{0, 1, 2}); err != nil || !slices.Equal(losers, []int{0}) {
		t.Errorf("losers %v, error %v; want the first group", losers, err)
	}
}

// Under higher mortality the saver costs 1 more, and the death cover 10, of which the saver's profit sharing bears 9.
func TestABlockDoesNotDecideForOtherGroups(t *testing.T) {
	in := risk.Insurer{Funds: make([]risk.Fund, 1), Groups: []risk.Group{{}, {Block: "covers"}}}
	valuer := risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		saver, cover := 100.0, 0.0
		for _, c := range s.Policies {
			if c.All || slices.Contains(c.Groups, 0) {
				saver++
			}
			if c.All || slices.Contains(c.Groups, 1) {
				saver, cover = saver-9, cover+10
			}
		}
		return risk.Balance{Funds: []risk.FundBalance{{Assets: risk.Estimate{Value: 200}, BestEstimate: risk.Estimate{Value: saver + cover}}},
			Groups: []risk.GroupBalance{{BestEstimate: risk.Estimate{Value: saver}}, {BestEstimate: risk.Estimate{Value: cover}}}}, nil
	})
	trials := []risk.Shock{{Name: Central}, {Name: "mortality", Policies: []risk.PolicyChange{{All: true, Mortality: 0.15}}}}
	outcomes, err := Try(t.Context(), in, valuer, trials)
	if err != nil {
		t.Fatal(err)
	}
	if losers, err := outcomes.Of("mortality").Losers([]int{0, 1}); err != nil || len(losers) != 2 {
		t.Errorf("losers %v, error %v; want both groups", losers, err)
	}
}

func TestLargeBooksAreTriedInSeveralCalls(t *testing.T) {
	shocks := []risk.Shock{{}, {TotalsOnly: true}, {}, {}}
	for groups, want := range map[int]int{0: 4, 1000: 4, groupsPerCall / 2: 3, groupsPerCall: 2, 5 * groupsPerCall: 2} {
		if got := fitting(shocks, groups); got != want {
			t.Errorf("%d groups: %d shocks in the first call, want %d", groups, got, want)
		}
	}
}

type mute struct{}

func (mute) Value(context.Context, []risk.Shock) ([]risk.Balance, error) { return nil, nil }

func TestFaultyValuers(t *testing.T) {
	if err := make(Runs).Run(t.Context(), risk.Insurer{}, mute{}, make([]risk.Shock, 2)); err == nil {
		t.Error("no error for a valuer that returns too few balances")
	}
	on := func(batches int) risk.Balance {
		return risk.Balance{Funds: []risk.FundBalance{{Assets: risk.Jackknife(batches, func(k int) float64 { return float64(k) })}}}
	}
	if _, _, err := (Runs{"a": on(4), "b": on(8)}).Batches(); err == nil {
		t.Error("no error for runs on different scenarios")
	}
}
