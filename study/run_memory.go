package study

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A memory lets successive closings of one book share their fits and their projections. Closings
// that differ only in their rules then value only the shocks that differ, and give the same bits as without it.
// It holds what the last closing used, and no more. A nil memory keeps nothing.
type memory struct{ last, current []*recollection }

// A recollection is what is known on one curve and one source of scenarios.
type recollection struct {
	curve      curve.Curve
	scenarios  esg.Source  // nil for a fit
	fit        *Calibrated // of the generator to the curve
	valuations known[alm.Valuation]
	balances   known[risk.Balance]
}

// mostRemembered is the number of groups beyond which their results would take too much room to be kept.
const mostRemembered = 100_000

// next starts another closing.
func (m *memory) next() {
	if m != nil {
		m.last, m.current = m.current, nil
	}
}

func (m *memory) on(c curve.Curve, scenarios esg.Source) *recollection {
	same := func(r *recollection) bool {
		return reflect.DeepEqual(r.curve, c) && reflect.DeepEqual(r.scenarios, scenarios)
	}
	if i := slices.IndexFunc(m.current, same); i >= 0 {
		return m.current[i]
	}
	found := &recollection{curve: c, scenarios: scenarios}
	if i := slices.IndexFunc(m.last, same); i >= 0 {
		found = m.last[i]
	}
	m.current = append(m.current, found)
	return found
}

// calibrate is [Book.Calibrate]. Only a fit to quotes is worth keeping, and it reads no anchor.
func (m *memory) calibrate(ctx context.Context, b Book, c curve.Curve) (Calibrated, error) {
	if m == nil || len(b.Calibration.Swaptions) == 0 {
		return b.Calibrate(ctx, c)
	}
	r := m.on(c, nil)
	if r.fit == nil {
		fit, err := b.Calibrate(ctx, c)
		if err != nil {
			return fit, err
		}
		r.fit = &fit
	}
	return *r.fit, nil
}

// remembered returns a runner of the run's own scenarios that repeats no shock.
func (r *run) remembered(of runner) runner {
	if r.settings.memory == nil {
		return of
	}
	return rememberedRunner{of, &r.settings.memory.on(r.Curve, r.Scenarios).valuations}
}

// rememberedValuer is the same for a valuer of some scenarios.
func (r *run) rememberedValuer(of risk.Valuer, scenarios esg.Source) risk.Valuer {
	if r.settings.memory == nil || r.book.modelPoints() > mostRemembered {
		return of
	}
	return rememberedValuer{of, &r.settings.memory.on(r.Curve, scenarios).balances}
}

type rememberedRunner struct {
	runner
	*known[alm.Valuation]
}

func (r rememberedRunner) Run(ctx context.Context, shocks []risk.Shock) ([]alm.Valuation, error) {
	return r.get(ctx, shocks, r.runner.Run)
}

type rememberedValuer struct {
	risk.Valuer
	*known[risk.Balance]
}

func (r rememberedValuer) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	return r.get(ctx, shocks, r.Valuer.Value)
}

// known holds the result of each shock that has been valued.
type known[T any] struct {
	shocks  []risk.Shock
	results []T
}

// get values those of the shocks that are new.
func (k *known[T]) get(ctx context.Context, shocks []risk.Shock, value func(context.Context, []risk.Shock) ([]T, error)) ([]T, error) {
	results := make([]T, len(shocks))
	var fresh []risk.Shock
	var places []int
	for i, s := range shocks {
		if j := slices.IndexFunc(k.shocks, func(old risk.Shock) bool { return reflect.DeepEqual(old, s) }); j >= 0 {
			results[i] = k.results[j]
		} else {
			fresh, places = append(fresh, s), append(places, i)
		}
	}
	if len(fresh) == 0 {
		return results, ctx.Err()
	}
	valued, err := value(ctx, fresh)
	if err != nil {
		return nil, err
	}
	if len(valued) != len(fresh) {
		return nil, fmt.Errorf("the valuer gave %d balances for %d shocks", len(valued), len(fresh))
	}
	for j, i := range places {
		results[i] = valued[j]
	}
	k.shocks, k.results = append(k.shocks, fresh...), append(k.results, valued...)
	return results, nil
}
