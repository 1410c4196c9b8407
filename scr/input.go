package scr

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

// Input is what [Rules.Assess] needs. Insurer, Valuer and Curves are required. A nil
// pointer means "not stated", which is not 0: the result says what was taken instead.
type Input struct {
	Insurer risk.Insurer
	Valuer  risk.Valuer

	// Chooser tells which groups of policies lose under each mortality, longevity,
	// catastrophe and lapse shock. It can be the same model on few scenarios with a
	// seed of their own: that is faster, and the choice then holds for every seed.
	// If it is nil, Valuer chooses.
	Chooser risk.Valuer

	// BasicValuer and BasicChooser, if the first is set, stand for those two in the runs of the
	// risk margin, which are on the basic curve. A model needs them only if more than its curve
	// depends on the volatility adjustment, such as a generator calibrated on that curve.
	BasicValuer, BasicChooser risk.Valuer

	Curves Curves

	// ForeignCurves are the basic curves of the currencies that take rate scenarios of their own (Art. 165(1)).
	// Each rate moves by the factors of Rules.RateShocks. The scenarios are then named by currency, the
	// reporting one included: "interest_up_EUR" and "interest_up_USD" add up to "interest_up".
	ForeignCurves []risk.CurrencyCurve

	// Pricer, if set, tells what the derivatives gain in each market scenario. That gives
	// their default RiskMitigation, their shares of the SCR and [Result.Hedges].
	Pricer risk.Pricer
	// Revaluations are sent to the Valuer with their scenarios, which then run whatever else they touch.
	// [Rules.HasScenario] tells their names.
	Revaluations []risk.Revaluation

	// SymmetricAdjustment is EIOPA's for the date. Not stated, it is the top of its corridor.
	SymmetricAdjustment *float64
	// Premiums are the whole insurer's. Not stated, operational risk takes its cap.
	Premiums *Premiums
	// UnitLinkedExpenses are those of the last 12 months. Not stated, they are the first
	// projected year's expenses times the unit-linked share of the best estimate.
	UnitLinkedExpenses *float64
	// MinimumFloor is the absolute floor of the MCR. Not stated, none applies, since
	// the unit of the amounts is not known.
	MinimumFloor *Floor

	Margin   Margin // ByDuration computes a Duration of 0, and that of non-life, from the run-off
	OwnFunds OwnFunds

	// TaxAsset is the most net deferred tax asset that can be justified today.
	TaxAsset float64
	// FutureProfitsTax is the tax on the profits shown to be probable after the SCR's loss.
	FutureProfitsTax float64

	// SurplusFunds counts the French profit-sharing reserve (PPB) in own funds and not
	// in the best estimate. The result gives the ratio both ways in any case.
	SurplusFunds bool

	// Transitional is the deduction from technical provisions. The zero value takes none.
	Transitional Transitional

	// RingFencing is the treatment of every fund after the first, save those named in
	// Unrestricted, which join the first. With several funds, empty means [RingFenced]
	// and a warning.
	RingFencing  RingFencing
	Unrestricted []string

	// NonLife is business that the Valuer does not project, and that the first fund
	// bears. The Valuer's assets and recoverables include those that back it.
	// NonLifeRunOff is its net best estimate at dates 0, 1, 2, ..., in any scale. It gives
	// its risk margin, and its change under the interest scenarios, in which the Valuer
	// leaves its recoverables as they are.
	NonLife       []Business
	NonLifeRunOff []float64

	// Charges are those computed elsewhere, for risks that Assess does not reach:
	// catastrophes, non-life lapse, credit derivatives, "add_on". Fund is a fund's
	// name, or empty for the first.
	Charges []risk.Charge

	_ struct{}
}

// Curves are the term structures of a closing. Build them with package curve.
type Curves struct {
	// Basic is the risk-free curve without volatility adjustment. The risk margin is valued on it.
	Basic curve.Curve
	// Valuation is the curve that the Valuer discounts on: Basic, with any volatility adjustment.
	Valuation curve.Curve
	// Up and Down are Valuation after the interest shocks. They must reach 150 years.
	Up, Down curve.Curve

	_ [0]func()
}

// CurvesOf returns the curves of a closing from those that a [curve.Recipe] builds.
func CurvesOf(s curve.Set) Curves {
	return Curves{Basic: s.Basic, Valuation: s.BasicVA, Up: s.UpVA, Down: s.DownVA}
}

// OwnFunds holds the items that a projection does not tell apart from shareholders' equity.
type OwnFunds struct {
	// Subordinated debt, by tier. It is taken to be part of the funds' BookEquity, as in
	// a model whose accounts have no line for it, and to have the same value on both
	// balance sheets.
	Restricted, Tier2, Tier3 float64

	Ancillary float64 // approved tier 2 items off the balance sheet

	// Deductions from unrestricted tier 1. Dividends are the foreseeable ones. Participations
	// are at least the holdings of purpose [risk.Deducted], and 0 means their total.
	OwnShares, Dividends, Participations float64

	// Paid-in capital, to tell it from the reconciliation reserve in the templates.
	ShareCapital, SharePremium, InitialFunds float64

	_ [0]func()
}

func (o OwnFunds) subordinated() float64 { return o.Restricted + o.Tier2 + o.Tier3 }

func (r *Rules) checkInput(in *Input) error {
	if in.Valuer == nil {
		return errors.New("field Valuer is nil: want the model that values the insurer")
	}
	if in.BasicValuer == nil && in.BasicChooser != nil {
		return errors.New("field BasicChooser is given and BasicValuer is nil: want both, or the valuer alone")
	}
	if err := in.Insurer.Check(); err != nil {
		return err
	}
	if err := r.checkMargin(in.Margin); err != nil {
		return fmt.Errorf("risk margin: %w", err)
	}
	for _, name := range in.Unrestricted {
		if in.fund(name) < 0 {
			return fmt.Errorf("field Unrestricted names %q: want the name of a fund", name)
		}
	}
	if len(in.NonLifeRunOff) > 0 && len(in.NonLife) == 0 && len(in.Charges) == 0 {
		return fault.In("NonLifeRunOff", "it is given and %s is empty: want the business that runs off", fault.Field("NonLife"))
	}
	if err := capital.CheckForeign("ForeignCurves", in.listed(), in.Insurer.Currency); err != nil {
		return err
	}
	for i, c := range in.ForeignCurves {
		if err := capital.CheckRates("ForeignCurves[].Rates", i, c.Rates); err != nil {
			return err
		}
	}
	amounts := *in
	amounts.Insurer, amounts.NonLife, amounts.Charges = risk.Insurer{}, nil, nil // checked apart
	amounts.ForeignCurves, amounts.Revaluations = nil, nil
	return cmp.Or(amount.Check(amounts, "SymmetricAdjustment"), r.checkBusiness(in.NonLife))
}

// listed returns the currencies that have a curve of their own.
func (in *Input) listed() (codes []string) {
	for _, c := range in.ForeignCurves {
		codes = append(codes, c.Currency)
	}
	return codes
}

// NonLifeRise returns what a move of the curve adds to the net best estimate of the
// non-life business. It is 0 without a run-off.
func (in *Input) NonLifeRise(before, after curve.Curve) float64 {
	net, _ := in.nonLifeProvisions()
	return net * capital.RunOffRise(in.NonLifeRunOff, before, after)
}

// nonLifeProvisions returns the net best estimate of the non-life business, and the
// reinsurers' share beyond it.
func (in *Input) nonLifeProvisions() (net, ceded float64) {
	for _, b := range in.NonLife {
		net, ceded = net+b.BestEstimate, ceded+b.Ceded
	}
	return net, ceded
}

// fund returns the position of a fund, or -1.
func (in *Input) fund(name string) int {
	i := slices.IndexFunc(in.Insurer.Funds, func(f risk.Fund) bool { return f.Name == name })
	if i < 0 && fundName(name) == risk.GeneralFund {
		return 0
	}
	return i
}
