package capital

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/risk"
)

// Central names the shock that changes nothing.
const Central = "central"

// Runs holds balances by the name of their shock.
type Runs map[string]risk.Balance

// Run values the shocks in one call, checks the balances and adds them to r.
func (r Runs) Run(ctx context.Context, in risk.Insurer, v risk.Valuer, shocks []risk.Shock) error {
	if err := ctx.Err(); err != nil || len(shocks) == 0 {
		return err
	}
	balances, err := v.Value(ctx, shocks)
	if err != nil {
		return fmt.Errorf("valuation: %w", err)
	}
	if len(balances) != len(shocks) {
		return fmt.Errorf("the valuer returned %d balances for %d shocks", len(balances), len(shocks))
	}
	for i, b := range balances {
		if err := in.CheckBalance(b); err != nil {
			return fmt.Errorf("valuation %q: %w", shocks[i].Name, err)
		}
		r[shocks[i].Name] = b
	}
	return nil
}

// RunTotals is Run for a caller that reads the groups of the central case alone.
func (r Runs) RunTotals(ctx context.Context, in risk.Insurer, v risk.Valuer, shocks []risk.Shock) error {
	shocks = slices.Clone(shocks)
	for i := range shocks {
		shocks[i].TotalsOnly = shocks[i].Name != Central
	}
	return r.Run(ctx, in, v, shocks)
}

// Batches returns the number of jackknife samples that the balances share, 0 if they
// are exact. It also reports whether some figure has an error but no samples, which
// a jackknife cannot carry through.
func (r Runs) Batches() (batches int, lost bool, err error) {
	for _, b := range r {
		for _, f := range b.Funds {
			for _, e := range []risk.Estimate{f.Assets, f.Recoverables, f.OtherLiabilities, f.BestEstimate, f.Discretionary} {
				n := e.Batches()
				if n > 0 && batches > 0 && n != batches {
					return 0, false, fmt.Errorf("the valuer's figures rest on %d and on %d batches: want the same scenarios for all", min(n, batches), max(n, batches))
				}
				batches, lost = max(batches, n), lost || n == 0 && e.StdErr > 0
			}
		}
	}
	return batches, lost, nil
}

// Loss returns the signed loss of some funds under the named shock, in jackknife
// sample k. The gross loss holds future discretionary benefits at their central value.
func (r Runs) Loss(name string, funds []int, k int) Entry {
	var assets, liabilities, discretionary, others float64
	var owes bool
	for _, i := range funds {
		before, after := r[Central].Funds[i], r[name].Funds[i]
		assets += before.Assets.Sample(k) - after.Assets.Sample(k) + before.Recoverables.Sample(k) - after.Recoverables.Sample(k)
		liabilities += after.BestEstimate.Sample(k) - before.BestEstimate.Sample(k)
		discretionary += after.Discretionary.Sample(k) - before.Discretionary.Sample(k)
		others += after.OtherLiabilities.Sample(k) - before.OtherLiabilities.Sample(k)
		owes = owes || before.OtherLiabilities.Value != 0 || after.OtherLiabilities.Value != 0
	}
	guaranteed := liabilities - discretionary
	loss := Entry{
		Gross:   assets + guaranteed,
		Net:     assets + liabilities,
		Formula: "max(0, sum)",
		Detail: []risk.Node{
			Charge("asset_fall", "Fall in assets", assets, assets),
			Charge("guaranteed_rise", "Rise in guaranteed benefits", guaranteed, guaranteed),
			Charge("discretionary_rise", "Rise in discretionary benefits", 0, discretionary),
		},
	}
	if owes {
		return loss.Plus("other_liabilities_rise", "Rise in other liabilities", others)
	}
	return loss
}

// Warnings returns the valuer's warnings: those of the central case, then the first
// that only a shock brings, with the number of shocks that have one.
func (r Runs) Warnings(shocks []risk.Shock) []string {
	warnings := append([]string(nil), r[Central].Warnings...)
	var first string
	var count int
	for _, s := range shocks {
		w := r[s.Name].Warnings
		if i := slices.IndexFunc(w, func(text string) bool { return !slices.Contains(warnings, text) }); i >= 0 {
			if count++; count == 1 {
				first = fmt.Sprintf("shock %s: %s", s.Name, w[i])
			}
		}
	}
	switch {
	case count == 1:
		warnings = append(warnings, first)
	case count > 1:
		warnings = append(warnings, fmt.Sprintf("%s (%d shocks have warnings)", first, count))
	}
	return warnings
}
