package ics

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// Input is what [Rules.Assess] needs. Insurer, Valuer and Curves are required. The insurer's
// TaxRate is the group's effective one. Its funds are pooled: the ICS has no ring-fencing.
type Input struct {
	Insurer risk.Insurer
	Valuer  risk.Valuer

	// Chooser tells which groups of policies lose under each mortality, longevity and lapse
	// stress. It can be the same model on few scenarios with a seed of their own: that is
	// faster, and the choice then holds for every seed. If it is nil, Valuer chooses.
	Chooser risk.Valuer

	// Curves are those of the bucket whose Valuation curve the Valuer discounts on.
	// FundCurves replace them, by name, for the funds of another bucket.
	Curves     Curves
	FundCurves map[string]Curves

	// ForeignRates are the scenarios of the currencies that take their own (L2-204 to L2-215), named
	// "interest_up_USD" and so on. The Spread of debt in such a currency is over that currency's curve.
	ForeignRates []ForeignRates

	// Pricer, if set, tells what the derivatives gain in each market scenario, for [Result.Hedges].
	Pricer risk.Pricer
	// Revaluations are sent to the Valuer with their scenarios, which then run whatever else they touch.
	// [Rules.HasScenario] tells their names.
	Revaluations []risk.Revaluation

	Equity                 EquityMarket
	ConcentrationThreshold *float64 // see [Portfolio]

	// Premiums are the whole insurer's. Not stated, operational risk takes the groups' yearly
	// premiums as wholly new, with a warning.
	Premiums *Premiums

	// Covers place the groups that cover sickness or disability. Any other such group is taken as on a
	// short contract, in category 1 if its line is HealthMedical, 4 if it is HealthIncome, and else 2.
	Covers []Cover

	OwnFunds OwnFunds
	TaxLimit *TaxLimit

	// NonLife is business that the Valuer does not project. The Valuer's assets and recoverables
	// include those that back it. NonLifeRunOff is its net best estimate at dates 0, 1, 2, ...,
	// in any scale, from which it is revalued when curves move.
	NonLife       []Business
	NonLifeRunOff []float64

	// Charges are those computed elsewhere, for risks that Assess does not reach: "natural",
	// "terrorism", "credit_surety", "non_insurance", or the rate scenarios of another currency.
	Charges []risk.Charge

	_ struct{}
}

// ForeignRates are the annually compounded zero rates of one currency at 1, 2, ... years, in each rate scenario.
type ForeignRates struct {
	Currency                string
	MeanReversion, Up, Down []float64

	_ struct{}
}

// A Cover gives the morbidity category of some groups of policies (L2-149 to L2-151).
type Cover struct {
	Groups []int // positions in Insurer.Groups

	// Category is 1 for medical expenses, 2 for a lump sum on a health event, 3 for payments
	// over a limited period, and 4 for a long-term annuity.
	Category int
	LongTerm bool // the contract's original term exceeds five years

	_ struct{}
}

func (r *Rules) checkInput(in *Input) error {
	if in.Valuer == nil {
		return errors.New("field Valuer is nil: want the model that values the insurer")
	}
	if err := in.Insurer.Check(); err != nil {
		return err
	}
	for i := range in.Insurer.Groups {
		g := &in.Insurer.Groups[i]
		if i > 0 && g.Region == in.Insurer.Groups[i-1].Region {
			continue
		}
		if _, ok := r.Life.Regions[g.Region]; !ok {
			return fault.In("Insurer.Groups[].Region", "no life stresses for the region %s: supply them in %s",
				regionName(g.Region), fault.Field("Rules.Life.Regions")).At(i).After("group %d (%q): ", i, g.ID)
		}
	}
	for name := range in.FundCurves {
		if name == "" || !slices.ContainsFunc(in.Insurer.Funds, func(f risk.Fund) bool { return f.Name == name }) {
			return fmt.Errorf("field FundCurves names %q: want the name of a fund", name)
		}
	}
	if err := capital.CheckForeign("ForeignRates", in.listed(), in.Insurer.Currency); err != nil {
		return err
	}
	for i, f := range in.ForeignRates {
		err := cmp.Or(capital.CheckRates("ForeignRates[].MeanReversion", i, f.MeanReversion),
			capital.CheckRates("ForeignRates[].Up", i, f.Up), capital.CheckRates("ForeignRates[].Down", i, f.Down))
		if err != nil {
			return err
		}
	}
	covered := make(map[int]bool)
	for i, c := range in.Covers {
		for _, g := range c.Groups {
			if covered[g] {
				return fmt.Errorf("cover %d: group %d is given twice: split it by category", i, g)
			}
			covered[g] = true
		}
		if c.Category < 1 || c.Category > annuities || slices.ContainsFunc(c.Groups, func(g int) bool { return g < 0 || g >= len(in.Insurer.Groups) }) {
			return fmt.Errorf("cover %d: got the category %d and the groups %v: want 1 to %d, and positions in Insurer.Groups", i, c.Category, c.Groups, annuities)
		}
	}
	if len(in.NonLifeRunOff) > 0 && len(in.NonLife) == 0 {
		return fault.In("NonLifeRunOff", "it is given and %s is empty: want the business that runs off", fault.Field("NonLife"))
	}
	return cmp.Or(in.TaxLimit.check(), amount.Check(struct {
		Premiums      *Premiums
		NonLifeRunOff []float64
	}{in.Premiums, in.NonLifeRunOff}))
}

// listed returns the currencies that have rate scenarios of their own.
func (in *Input) listed() (codes []string) {
	for _, f := range in.ForeignRates {
		codes = append(codes, f.Currency)
	}
	return codes
}

// NonLifeRise returns what a move of the curve adds to the net best estimate of the
// non-life business. It is 0 without a run-off.
func (in *Input) NonLifeRise(before, after curve.Curve) float64 {
	net, _ := in.nonLifeProvisions()
	return net * capital.RunOffRise(in.NonLifeRunOff, before, after)
}

// nonLifeProvisions returns the net best estimate of the non-life business, and the reinsurers' share beyond it.
func (in *Input) nonLifeProvisions() (net, ceded float64) {
	for _, b := range in.NonLife {
		net, ceded = net+b.BestEstimate, ceded+b.Ceded
	}
	return net, ceded
}
