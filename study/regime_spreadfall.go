package study

import (
	"context"
	"fmt"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// A spreadFall is what a rise in spreads takes off a fund's bonds and bond funds, and off its best estimate.
type spreadFall struct {
	assets      float64
	liabilities risk.Estimate
}

func (f spreadFall) add(o spreadFall) spreadFall {
	return spreadFall{f.assets + o.assets, f.liabilities.Add(o.liabilities)}
}

// spreadFalls revalues each fund in full: its own debt with spreads raised by rise, which moves no hedge, and its
// best estimate on the adjusted curve. Debt among the other assets moves by its duration, and
// non-life business, which the first fund bears, by its run-off. It runs on the scenarios that choose the groups to
// shock, so that a spread adjustment is the same for every seed.
func spreadFalls(ctx context.Context, b Book, s Settings, rise float64, adjusted curve.Curve) ([]spreadFall, error) {
	r, err := prepare(ctx, &b, Settings{Regime: s.Regime, Sampling: choiceSampling(), Workers: s.Workers, NoMerging: s.NoMerging,
		CertaintyEquivalent: s.CertaintyEquivalent, Imported: s.Imported, memory: s.memory}, false)
	if err != nil {
		return nil, err
	}
	table := []risk.FundCurve{{Rates: curve.Spots(adjusted, b.ALM.CurveLength())}}
	values, err := r.runner.Run(ctx, []risk.Shock{{TotalsOnly: true}, {Name: "spread adjustment", TotalsOnly: true, ValuationCurves: table}})
	if err != nil {
		return nil, err
	}
	losses, err := r.Model.SpreadLosses(rise)
	if err != nil {
		return nil, fmt.Errorf("spread adjustment: %w", err)
	}
	falls := make([]spreadFall, len(losses))
	for i, loss := range losses {
		falls[i] = spreadFall{loss, values[0].Funds[i].BestEstimate.Sub(values[1].Funds[i].BestEstimate)}
	}
	for _, h := range b.OtherAssets {
		if h.Class == risk.Debt {
			falls[h.Fund].assets -= h.Value * h.SpreadEffect(rise)
		}
	}
	falls[0].liabilities = falls[0].liabilities.Sub(risk.Estimate{Value: s.Regime.nonLifeRise(&b, r.Curve, adjusted)})
	return falls, nil
}
