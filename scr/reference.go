package scr

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// valueReference values the reference undertaking of the risk margin (Art. 38). It applies no
// volatility adjustment (EIOPA's guideline 2 on long-term guarantee measures, and Q&A 2350), so
// its central case, its choice of groups and its underwriting shocks are run again on the basic
// curve. With no adjustment, the insurer's own runs serve.
func (a *assessment) valueReference(ctx context.Context, policies []policyShock) error {
	a.reference = a
	basic, err := capital.Rates("basic", a.in.Curves.Basic)
	if err != nil {
		return err
	}
	valuation, err := capital.Rates("valuation", a.in.Curves.Valuation)
	if err != nil || slices.Equal(basic[:capital.Maturities], valuation[:capital.Maturities]) {
		return err
	}
	ref := &assessment{
		rules: a.rules, in: a.in.onBasicCurve(basic), mode: a.mode, formula: a.formula, census: a.census,
		whole: a.whole, parts: a.parts, runs: make(capital.Runs), shocks: []risk.Shock{{Name: capital.Central}},
	}
	if ref.in.Margin.Method == ByPercentage && len(a.parts) == 1 {
		policies = nil // no charge is read
	}
	chosen, err := ref.choosePolicies(ctx, policies)
	if err != nil {
		return err
	}
	if err := ref.value(ctx, ref.contenders(chosen, a)); err != nil {
		return err
	}
	with, without := a.sheet(a.whole, 0), ref.sheet(a.whole, 0)
	if with.bestEstimate == without.bestEstimate && !with.negligible(with.bestEstimate-with.unitLinked) {
		a.warn("the valuer gives the same best estimate on the basic curve, so the risk margin keeps " +
			"the volatility adjustment: make it read Shock.ValuationCurves")
		return nil
	}
	holdings, err := ref.revaluedHoldings(ctx, a.runs[capital.Central])
	if err != nil {
		return err
	}
	a.reference, ref.reinsurers = ref, a.rules.referenceDefault(holdings)
	return nil
}

// referenceShocks returns the shocks that were run on the basic curve, named apart from the others.
func (a *assessment) referenceShocks() []risk.Shock {
	if a.reference == a {
		return nil
	}
	basic, _ := capital.Rates("basic", a.in.Curves.Basic) // checked before any run
	shocks := slices.Clone(a.reference.shocks)
	for i := range shocks {
		shocks[i].Name = "risk margin: " + shocks[i].Name
		shocks[i].ValuationCurves = []risk.FundCurve{{Rates: basic}}
	}
	return shocks
}

// recordTrial keeps, for each fund, what its losing groups lose in the trial of a shock.
func (a *assessment) recordTrial(s policyShock, trial *capital.Trial) {
	insurer := a.in.Insurer
	losses := make([]float64, len(insurer.Funds))
	for _, g := range s.groups {
		losses[insurer.Groups[g].Fund] += trial.Rise(g)
	}
	if a.trialLosses == nil {
		a.trialLosses = make(map[string][]float64)
	}
	a.trialLosses[s.item] = losses
}

// contenders returns the shocks of the reference undertaking without the lapse scenarios that
// cannot be the one retained, which saves a quarter of its runs. A scenario is left out if, in
// every scope, the most that it could lose is below 90% (model-chosen) of the least that another could.
func (a *assessment) contenders(shocks []risk.Shock, adjusted *assessment) []risk.Shock {
	const safety = 0.9
	// bounds widens the net loss with the adjustment by twice what the trials say the curve changes.
	bounds := func(item string, s *scope) (least, most float64) {
		var loss, change float64
		if _, ran := adjusted.runs[item]; ran {
			loss = adjusted.runs.Loss(item, s.funds, 0).Net
		}
		for _, i := range s.funds {
			change += a.trialLosses[item][i] - adjusted.trialLosses[item][i]
		}
		return loss + change - math.Abs(change), loss + change + math.Abs(change)
	}
	return slices.DeleteFunc(shocks, func(shock risk.Shock) bool {
		path := a.formula.root.Path(shock.Name)
		_, done := a.runs[shock.Name]
		if done || a.trialLosses[shock.Name] == nil || path[len(path)-2].Rule != capital.Worst {
			return false
		}
		for _, s := range a.scopes() {
			_, most := bounds(shock.Name, s)
			outranks := func(other *capital.Module) bool {
				least, _ := bounds(other.Item, s)
				return max(0, most) < safety*least
			}
			if !slices.ContainsFunc(path[len(path)-2].Parts, outranks) {
				return false
			}
		}
		a.outranked = append(a.outranked, shock.Name)
		return true
	})
}

// onBasicCurve returns the input of the same insurer without volatility adjustment.
func (in Input) onBasicCurve(rates []float64) *Input {
	if in.BasicValuer != nil {
		in.Valuer, in.Chooser = in.BasicValuer, in.BasicChooser
	}
	in.Valuer = onCurve{in.Valuer, rates}
	if in.Chooser != nil {
		in.Chooser = onCurve{in.Chooser, rates}
	}
	in.Curves.Valuation = in.Curves.Basic
	return &in
}

// onCurve is a valuer whose curve of valuation is replaced in every shock.
type onCurve struct {
	valuer risk.Valuer
	rates  []float64
}

func (v onCurve) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	shocks = slices.Clone(shocks)
	for i := range shocks {
		shocks[i].ValuationCurves = []risk.FundCurve{{Rates: v.rates}}
	}
	return v.valuer.Value(ctx, shocks)
}

// referenceDefault returns the default charge on reinsurers and receivables (Art. 38(1)(i)).
func (r *Rules) referenceDefault(holdings []risk.Holding) Default {
	return r.counterparty(holdings, ownHoldings(holdings, isTransferred))
}

// isTransferred reports whether a holding goes to the reference undertaking with the liabilities.
func isTransferred(h *risk.Holding) bool {
	return h.Class == risk.Reinsurance || h.Class == risk.Receivable && h.Within == ""
}

// revaluedHoldings returns the holdings transferred, with what each reinsurer owes on the basic curve, given
// the central balance with the adjustment. A balance has only each fund's total. So where a fund
// has several reinsurers, each but the last is measured by a run in which it pays nothing.
func (a *assessment) revaluedHoldings(ctx context.Context, adjusted risk.Balance) ([]risk.Holding, error) {
	var holdings []risk.Holding
	var positions []int // among all the holdings
	for i := range a.in.Insurer.Holdings {
		if h := &a.in.Insurer.Holdings[i]; isTransferred(h) {
			holdings, positions = append(holdings, *h), append(positions, i)
		}
	}
	for fund, basic := range a.runs[capital.Central].Funds {
		rise := basic.Recoverables.Value - adjusted.Funds[fund].Recoverables.Value
		reinsurers := ownHoldings(holdings, func(h *risk.Holding) bool {
			return h.Class == risk.Reinsurance && h.Fund == fund
		})
		if rise == 0 || len(reinsurers) == 0 {
			continue
		}
		last := len(reinsurers) - 1
		var failures []risk.Shock
		for _, i := range reinsurers[:last] {
			name := fmt.Sprint("failure of holding ", positions[i])
			failures = append(failures, risk.Shock{Name: name, Values: []risk.ValueChange{{Holding: positions[i], Change: -1}}})
		}
		runs := make(capital.Runs)
		if err := runs.RunTotals(ctx, a.in.Insurer, a.in.Valuer, failures); err != nil {
			return nil, err
		}
		for k, s := range failures {
			h := &holdings[reinsurers[k]]
			if owed := basic.Recoverables.Value - runs[s.Name].Funds[fund].Recoverables.Value; owed != 0 {
				rise -= owed - h.Value
				h.Value = owed
			}
		}
		holdings[reinsurers[last]].Value += rise
	}
	return holdings, nil
}

// reviewMassLapse warns when the risk margin carries for the whole run-off a mass lapse charge that
// owes much to today's unrealised losses on bonds. The share of the SCR is model-chosen.
func (a *assessment) reviewMassLapse(m margin) {
	const dominant = 0.5
	var gains float64
	for _, f := range a.in.Insurer.Funds {
		gains += f.BondGains
	}
	if a.reference.method != ByPercentage && m.massLapseShare > dominant && gains < 0 {
		a.warn("mass lapse is over half the reference undertaking's SCR, and bonds are worth less than their " +
			"book value: that charge fades as they near maturity, so the risk margin is probably overstated")
	}
}
