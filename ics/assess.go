package ics

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// Assess values the insurer under the stresses of the standard method and returns its
// balance sheet, capital requirement and ratio.
//
// It calls the chooser once and the valuer once. Standard errors come from repeating the
// aggregation alone, leaving out one batch of scenarios at a time.
func (r Rules) Assess(ctx context.Context, in Input) (*Result, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	a := &assessment{rules: &r, in: &in, runs: make(capital.Runs), fixed: make(capital.Table), nonLifeRises: make(map[string]float64)}
	result, err := a.run(ctx)
	if err != nil {
		return nil, fmt.Errorf("ics: %w", err)
	}
	return result, nil
}

// An assessment holds what stays the same across the jackknife samples.
type assessment struct {
	rules *Rules
	in    *Input

	segments []segment
	buckets  []risk.FundCurve // the valuation curves of the funds that have their own
	assets   *exposures
	gains    capital.Gains
	ownFunds OwnFunds
	formula  *formula

	shocks       []risk.Shock // all that count, the central case first
	runs         capital.Runs
	fixed        capital.Table // the charges that need no run
	nonLifeRises map[string]float64

	notes
}

func (a *assessment) run(ctx context.Context) (*Result, error) {
	if err := a.prepare(); err != nil {
		return nil, err
	}
	valuer, chooser := a.valuers()
	chosen, err := a.chosenStresses(ctx, chooser)
	if err != nil {
		return nil, err
	}
	a.shocks = append(a.shocks, chosen...)
	if err := a.runs.RunTotals(ctx, a.in.Insurer, valuer, a.shocks); err != nil {
		return nil, err
	}
	_, ceded := a.in.nonLifeProvisions()
	a.warnings = slices.Concat(a.runs.Warnings(a.shocks), a.assets.warnings, a.warnings,
		a.runs.Doubts(a.in.Insurer, a.shocks, a.in.Curves.Valuation, ceded))
	a.defaults = append(a.defaults, a.assets.defaults...)
	return a.result(ctx)
}

// prepare checks all that can be checked before a run, and lists the scenarios that need no choice.
func (a *assessment) prepare() error {
	in := a.in
	if err := a.rules.checkInput(in); err != nil {
		return err
	}
	a.segments, a.ownFunds = segments(in.Insurer.Groups), in.OwnFunds
	var committed bool
	for i := range in.Insurer.Holdings {
		h := &in.Insurer.Holdings[i]
		if h.Class == risk.Intangible {
			a.ownFunds.Intangibles += h.Value
		}
		committed = committed || h.Class == risk.Commitment && h.Kind != risk.Lent
	}
	if err := a.ownFunds.check(); err != nil {
		return err
	}
	if o := a.ownFunds; o.Mutual && o.NonPaidUp > 0 && !committed {
		a.warn("non-paid-up capital bears a credit charge on its provider (L2-252), which counts 0: list it among the holdings, as a commitment")
	}
	a.noteUnread()
	market, err := a.marketShocks()
	if err != nil {
		return err
	}
	a.shocks = slices.Concat([]risk.Shock{{Name: capital.Central}}, market, a.absorptionShocks(), a.commonStresses())

	nonLife, err := a.rules.NonLife.charges(in.NonLife)
	if err != nil {
		return err
	}
	for _, c := range nonLife {
		a.fixed[c.Item] = capital.Entry{Gross: c.Gross, Net: c.Gross, Formula: "factors on premiums and reserves, aggregated"}
	}
	for _, n := range slices.Concat(a.assets.concentration.parts, a.assets.credit.parts) {
		a.fixed[n.Name] = given(n)
	}
	for _, item := range a.lifeItems() {
		a.fixed[item] = capital.Entry{Formula: "no policy loses"}
	}
	a.fixed["tax_rate"] = capital.Entry{Gross: in.Insurer.TaxRate}
	return a.enterGiven()
}

// enterGiven checks the caller's charges against those that will be computed, and files them.
func (a *assessment) enterGiven() error {
	death, disability := a.capitalAtRisk()
	if death > 0 {
		loss := a.rules.Catastrophe.Pandemic * death
		a.fixed["pandemic"] = capital.Entry{Gross: loss, Net: loss, Formula: fmt.Sprintf("%g x capital_at_risk", a.rules.Catastrophe.Pandemic),
			Detail: []risk.Node{capital.Figure("capital_at_risk", "Capital at risk on death", death)}}
	}
	all := capital.Pool(a.fixed, capital.Table{"operational": {}, "fdb": {}})
	for _, s := range a.shocks[1:] {
		if a.factorCharge(s.Name) == nil {
			all[s.Name] = capital.Entry{}
		}
	}
	items := slices.Collect(maps.Keys(all))
	held := currenciesOf(items, "currency_")
	for i, c := range a.in.Charges {
		item := itemOf(c)
		if _, ok := all[item]; ok || slices.Contains(currenciesOf([]string{item}, ""), a.in.Insurer.Currency) {
			return &risk.ChargeError{Index: i, Item: c.Item, Field: "item", Reason: item + " is computed here: leave it out"}
		}
		for _, code := range currenciesOf([]string{item}, "currency_") {
			if slices.Contains(held, code) {
				return &risk.ChargeError{Index: i, Item: c.Item, Field: "item", Reason: "the position in " + code + " is computed here from the holdings, and a currency has only one"}
			}
		}
		items = append(items, item)
	}
	a.formula = a.rules.formula(items)
	if err := a.formula.enter(all, a.in.Charges); err != nil {
		return err
	}
	for _, c := range a.in.Charges {
		a.fixed[itemOf(c)] = all[itemOf(c)]
	}
	a.completeCatastrophe(death, disability)
	return nil
}

// capitalAtRisk returns what the groups would cost on immediate death, and on immediate disability.
func (a *assessment) capitalAtRisk() (death, disability float64) {
	for i := range a.in.Insurer.Groups {
		switch g := &a.in.Insurer.Groups[i]; g.Line {
		case risk.HealthIncome:
			disability += max(0, g.CapitalAtRisk)
		case risk.HealthMedical:
		default:
			death += max(0, g.CapitalAtRisk)
		}
	}
	return death, disability
}

// completeCatastrophe takes the prudent case for terrorism on lives, and warns of the
// catastrophes that the business bears and that only the caller can measure.
func (a *assessment) completeCatastrophe(death, disability float64) {
	stated := func(item string) bool { _, ok := a.fixed[item]; return ok }
	if stated("catastrophe") {
		return
	}
	var missing []string
	for _, b := range a.in.NonLife {
		switch a.rules.NonLife.Segments[b.Region][b.Segment].Category {
		case PropertyLike, MotorLike:
			missing = append(missing, "natural", "terrorism")
		case CreditLike, MortgageLike:
			missing = append(missing, "credit_surety")
		}
		if slices.Contains([]risk.Segment{risk.MedicalExpense, risk.IncomeProtection, risk.WorkersCompensation, risk.NonProportionalHealth}, b.Segment) {
			missing = append(missing, "terrorism") // L2-189
		}
	}
	slices.Sort(missing)
	if missing = slices.DeleteFunc(slices.Compact(missing), stated); len(missing) > 0 {
		a.warn("no charge is given for %s: non-life business counts 0 there, which is too low", strings.Join(missing, ", "))
	}
	if loss := a.rules.Catastrophe.Blast.loss(Blast{Death: [2]float64{death}, Disability: [2]float64{disability}}); loss > 0 && !stated("terrorism") {
		a.fixed["terrorism"] = capital.Entry{Gross: loss, Net: loss, Formula: "every life insured is taken to be within 200 m of the blast"}
		a.warn("no charge is given for terrorism: every life insured is taken to be in one place, which is very prudent")
	}
}

// table returns the charges in jackknife sample k.
func (a *assessment) table(k int) capital.Table {
	t, funds := maps.Clone(a.fixed), make([]int, len(a.in.Insurer.Funds))
	for i := range funds {
		funds[i] = i
	}
	for _, s := range a.shocks[1:] {
		if c := a.factorCharge(s.Name); c != nil {
			c.absorb(t, a.runs[s.Name].Total().BestEstimate.Sample(k)-a.runs[capital.Central].Total().BestEstimate.Sample(k))
			continue
		}
		loss := a.runs.Loss(s.Name, funds, k)
		if rise := a.nonLifeRises[s.Name]; rise != 0 {
			loss = loss.Plus("nonlife_rise", "Rise in the non-life best estimate", rise)
		}
		t[s.Name] = loss
	}
	return t
}

// factorCharge returns the module whose loss a shock takes off the assets, or nil if the shock is a scenario.
func (a *assessment) factorCharge(shock string) *factorCharge {
	for _, c := range a.assets.factorCharges() {
		if c.module == shock {
			return &c
		}
	}
	return nil
}

// absorb shares the change in the best estimate under the module's loss among its parts.
func (c *factorCharge) absorb(t capital.Table, rise float64) {
	total := capital.Total("", "", c.parts...).Value
	for _, n := range c.parts {
		e, share := t[n.Name], rise*capital.Share(n.Value, total)
		e.Net += share
		if e.Formula == "sum" {
			e.Formula = "max(0, sum)"
		} else {
			e.Formula += ", and liability_rise when net"
		}
		e.Detail = append(slices.Clip(e.Detail), capital.Charge("liability_rise", "Rise in the best estimate", 0, share))
		t[n.Name] = e
	}
}
