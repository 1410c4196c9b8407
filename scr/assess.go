package scr

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// Assess values the insurer under the scenarios of the standard formula and returns its
// balance sheet, capital requirements and ratios.
//
// It calls the chooser once, or several times on a very large book, then the valuer once, and sends no scenario
// that touches nothing. If there is a volatility adjustment it calls them again for the risk margin, with
// the central case and the underwriting shocks on the basic curve, which it sends as
// [risk.Shock.ValuationCurves]. Standard errors come from repeating the aggregation alone,
// leaving out one batch of scenarios at a time.
func (r Rules) Assess(ctx context.Context, in Input) (*Result, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	a := &assessment{rules: &r, in: &in, runs: make(capital.Runs)}
	result, err := a.run(ctx)
	if err != nil {
		return nil, fmt.Errorf("scr: %w", err)
	}
	return result, nil
}

// An assessment holds what stays the same across the jackknife samples.
type assessment struct {
	rules *Rules
	in    *Input
	mode  RingFencing

	census  *census
	sums    []groupSums // by jackknife sample
	formula formula
	market  marketShocks
	gains   capital.Gains
	home    string // the reporting currency, if its interest scenarios bear its code
	whole   *scope
	parts   []*scope // the remaining part, then each ring-fenced fund; or whole alone

	shocks []risk.Shock // all that count, the central case first
	spared []string     // items under which no group loses
	runs   capital.Runs

	withoutPremiums []risk.Shock // one for each product; they make the EPIFP, and no charge

	trialLosses map[string][]float64 // by item and fund, on the chooser's scenarios
	outranked   []string             // items that cannot be retained, and are not run

	// reference is the same insurer without volatility adjustment, whose figures make the
	// risk margin. It is the assessment itself if there is none.
	reference *assessment

	basic, valuation   []float64 // discount factors from date 0
	method             MarginMethod
	reinsurers         Default // default charge of the reference undertaking
	linkedRecoverables float64
	nonLifeRises       map[string]float64 // by interest scenario

	warnings, defaults []string
}

// A scope is a set of funds that has an SCR, with the charges that need no run.
type scope struct {
	name  string
	funds []int
	exposures
	given capital.Table
}

func (a *assessment) warn(text string)   { a.warnings = append(a.warnings, text) }
func (a *assessment) assume(text string) { a.defaults = append(a.defaults, text) }

func (a *assessment) run(ctx context.Context) (*Result, error) {
	policies, err := a.prepare()
	if err != nil {
		return nil, err
	}
	chosen, err := a.choosePolicies(ctx, policies)
	if err != nil {
		return nil, err
	}
	if err := a.value(ctx, chosen); err != nil {
		return nil, err
	}
	a.warnings = append(a.runs.Warnings(a.shocks), a.warnings...)
	if err := a.valueReference(ctx, policies); err != nil {
		return nil, fmt.Errorf("risk margin, on the basic curve: %w", err)
	}
	if err := a.settle(); err != nil {
		return nil, err
	}
	return a.result(ctx)
}

// value runs the shocks, with those on policies added, unless the chooser's runs already hold them.
func (a *assessment) value(ctx context.Context, policies []risk.Shock) error {
	a.shocks = append(a.shocks, policies...)
	pending := slices.DeleteFunc(slices.Concat(a.shocks, a.withoutPremiums), func(s risk.Shock) bool {
		_, done := a.runs[s.Name]
		return done
	})
	return a.runs.RunTotals(ctx, a.in.Insurer, a.in.Valuer, pending)
}

// prepare checks all that can be checked before a run, and lists the asset scenarios.
func (a *assessment) prepare() ([]policyShock, error) {
	r, in := a.rules, a.in
	if err := r.checkInput(in); err != nil {
		return nil, err
	}
	a.census = newCensus(in.Insurer.Groups)
	if err := a.checkTransitional(); err != nil {
		return nil, err
	}
	if err := a.deductParticipations(); err != nil {
		return nil, err
	}
	if err := a.listMarket(); err != nil {
		return nil, err
	}
	a.mitigate()
	if err := a.divide(); err != nil {
		return nil, err
	}
	a.absorptionShocks()
	a.listWithoutPremiums()
	policies := r.policyShocks(a.census)
	return policies, a.enterGiven(policies)
}

// listMarket lists the central case and the market scenarios, and prices the derivatives in them.
func (a *assessment) listMarket() error {
	r, in := a.rules, a.in
	revalued, err := capital.NewRevaluations(in.Insurer, in.Revaluations, r.marketScenarios)
	if err != nil {
		return err
	}
	market, err := a.interestShocks(revalued)
	if err != nil {
		return err
	}
	p := Portfolio{Currency: in.Insurer.Currency, Holdings: in.Insurer.Holdings, SymmetricAdjustment: in.SymmetricAdjustment}
	if a.market, err = r.marketShocks(p, revalued); err != nil {
		return err
	}
	for _, f := range a.market.falls {
		market = append(market, risk.Shock{Name: f.name(), Values: f.changes})
	}
	market = revalued.Complete(market, p.Holdings)
	codes := currencies{foreign: slices.Clone(a.market.foreign)}.with(in.Charges)
	codes.interest = a.nameByCurrency(market)
	a.formula = r.formula(codes)
	a.shocks = append([]risk.Shock{{Name: capital.Central}}, market...)

	if a.gains, err = capital.Price(p.Holdings, in.Pricer, market); err != nil {
		return err
	}
	a.warnings = slices.Concat(a.warnings, r.assetWarnings(p, a.market, a.gains), capital.CurveWarnings(in.Insurer, in.listed()))
	return nil
}

// divide sorts the funds into the remaining part and the ring-fenced ones.
func (a *assessment) divide() (err error) {
	in := a.in
	if a.mode, err = in.RingFencing.resolve(); err != nil {
		return err
	}
	a.whole, a.parts = &scope{name: risk.GeneralFund}, []*scope{{name: risk.GeneralFund}}
	for i, f := range in.Insurer.Funds {
		a.whole.funds = append(a.whole.funds, i)
		switch {
		case i == 0 || a.mode == NotRingFenced || slices.Contains(in.Unrestricted, f.Name):
			a.parts[0].funds = append(a.parts[0].funds, i)
		case fundName(f.Name) == risk.GeneralFund:
			return fmt.Errorf("fund %d is named %q: want the general fund first, and a name for each ring-fenced one", i, f.Name)
		default:
			a.parts = append(a.parts, &scope{name: fundName(f.Name), funds: []int{i}})
		}
	}
	if len(a.parts) == 1 {
		a.parts[0] = a.whole
	} else if in.RingFencing == "" {
		a.warn("ring-fencing is not stated: every fund after the first is taken as ring-fenced")
	}
	holdings := in.Insurer.Holdings
	for _, s := range a.scopes() {
		own := ownHoldings(holdings, func(h *risk.Holding) bool { return slices.Contains(s.funds, h.Fund) })
		s.exposures, s.given = a.rules.exposures(holdings, own), make(capital.Table)
	}
	a.reinsurers, a.linkedRecoverables = a.rules.referenceDefault(holdings), unitLinkedRecoverables(holdings)
	return nil
}

// scopes returns the whole and its parts, each once.
func (a *assessment) scopes() []*scope {
	if len(a.parts) == 1 {
		return a.parts
	}
	return append([]*scope{a.whole}, a.parts...)
}

// counted returns the scopes whose SCRs add up to the insurer's.
func (a *assessment) counted() []*scope {
	if a.mode == RingFenced {
		return a.parts
	}
	return []*scope{a.whole}
}

// absorptionShocks adds a run for concentration and one for default, with the loss taken
// off the assets, to see how much of it profit sharing absorbs.
func (a *assessment) absorptionShocks() {
	insurer := a.in.Insurer
	if !a.census.withProfit {
		return
	}
	for kind, item := range absorbed {
		shock := risk.Shock{Name: item}
		for _, s := range a.counted() {
			l := s.losses()[kind]
			for j, i := range l.holdings {
				shock.Values = capital.AppendLoss(shock.Values, insurer.Holdings, i, l.amounts[j])
			}
		}
		if shock.Values != nil {
			a.shocks = append(a.shocks, shock)
		}
	}
}
