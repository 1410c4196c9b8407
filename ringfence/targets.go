package ringfence

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/risk"
)

// ErrInfeasible is wrapped by the error for a canton that cannot be built: it would need
// negative cash, or more of an asset class than the pool holds.
var ErrInfeasible = errors.New("infeasible targets")

// A Split says what bonds the canton should get. Each adds an aim to the one before.
// The zero value means [FairShare].
type Split string

// The three splits of Jonglez (2022).
const (
	// FairShare aims at the pool's duration, rating and gain rate.
	FairShare Split = "fair_share"
	// Horizon lengthens the duration by Options.ExtraDuration.
	Horizon Split = "horizon"
	// Attractiveness also raises the gain rate in proportion to the duration, which is
	// commercial policy and not law. If the pool's bonds stand at a loss this would load it
	// on the canton, so the gain rate is left alone, with a warning.
	Attractiveness Split = "attractiveness"
)

// thesisExtraDuration is the compromise of Jonglez (2022), in years.
const thesisExtraDuration = 2

// A Mix is the weight of each class in market value. The rest is cash.
type Mix struct{ Bonds, Equity, Property, BondFunds float64 }

// Options are the choices behind a split. The zero value is a fair share by the
// best-estimate key, in whole bond lines.
type Options struct {
	Split Split
	Key   Key
	Share float64 // the key itself, for [GivenKey] only

	// ExtraDuration is what the splits other than [FairShare] add to the duration of the
	// pool's bonds, in years. 0 means 2.
	ExtraDuration float64

	// Mix is the canton's asset mix. The zero value means the pool's.
	Mix Mix

	// Exact scales the classes so that their gains are exactly the key's share of the
	// pool's, before the tilt of [Attractiveness]. The thesis's form gives more or less.
	Exact bool

	Tolerance Profile   // on the bond targets; 0 takes the defaults of [Problem]
	Ladder    Ladder    // none by default
	Allocator Allocator // nil means Search{}
}

// Targets is the canton aimed at. It has no capital. The general fund is the pool less this.
type Targets struct {
	Key float64 `json:"key"` // the canton's share

	PolicyReserves        float64 `json:"policy_reserves"`
	PPB                   float64 `json:"ppb"`                    // Key · pooled PPB, or all of it if no one who stays has a right to it
	CapitalisationReserve float64 `json:"capitalisation_reserve"` // Key · pooled reserve

	// OtherProvisions are the pool's, times the canton's part of the reserves that share in profits.
	OtherProvisions float64 `json:"other_provisions,omitzero"`

	Bonds     Value   `json:"bonds"`
	Equity    Value   `json:"equity"`
	Property  Value   `json:"property"`
	BondFunds Value   `json:"bond_funds"`
	Hedges    Value   `json:"hedges,omitzero"` // Key · pooled hedges
	Cash      float64 `json:"cash"`            // balances the books

	// Base is the amount to which the mix applies: the book value plus Key · pooled gains.
	Base float64 `json:"base"`
	// Scale is the factor by which Options.Exact multiplied the classes, or 1.
	Scale float64 `json:"scale"`

	// CantonBonds and GeneralBonds are the profiles aimed at for the bonds of each fund.
	CantonBonds  Profile `json:"canton_bonds"`
	GeneralBonds Profile `json:"general_bonds"`

	Warnings []string `json:"warnings"`

	keyFormula string
}

// BookValue returns the total of the canton's balance sheet.
func (t Targets) BookValue() float64 {
	return t.PolicyReserves + t.PPB + t.CapitalisationReserve + t.OtherProvisions
}

// Gain returns the canton's unrealised gains, those on hedges aside.
func (t Targets) Gain() float64 { return t.invested().Gain() }

func (t Targets) invested() Value { return t.Bonds.plus(t.Equity).plus(t.Property).plus(t.BondFunds) }

// NewTargets returns the canton's targets, without choosing any line. Each class has the
// market value weight · Base, and the pool's ratio of book to market value.
// An error may wrap [ErrNoRetirement] or [ErrInfeasible].
func NewTargets(pool Sheet, l Liabilities, o Options) (Targets, error) {
	t, err := newTargets(pool, l, o)
	if err != nil {
		return Targets{}, fmt.Errorf("ringfence: %w", err)
	}
	return t, nil
}

func newTargets(pool Sheet, l Liabilities, o Options) (t Targets, err error) {
	if err := cmp.Or(pool.check(), l.check(pool), o.check()); err != nil {
		return t, err
	}
	if t.Key, t.keyFormula, err = o.key(pool, l); err != nil {
		return t, err
	}
	t.PolicyReserves = min(l.RetirementReserves, pool.PolicyReserves)
	t.PPB = t.Key * pool.PPB
	if left := pool.PolicyReserves - t.PolicyReserves - l.UnsharedReserves; left <= rounding*pool.PolicyReserves && t.PPB < pool.PPB {
		t.PPB = pool.PPB
		t.warn("no policy that shares in profits stays in the general fund: the canton takes the whole PPB, whatever the key")
	}
	t.CapitalisationReserve = t.Key * pool.CapitalisationReserve
	sharing := max(t.PolicyReserves, pool.PolicyReserves-l.UnsharedReserves)
	t.OtherProvisions = pool.OtherProvisions * (t.PolicyReserves / sharing)
	t.Hedges = pool.Hedges.scale(t.Key)
	if err := t.setClasses(pool, o); err != nil {
		return t, err
	}
	t.setBonds(profile(pool.Lines), l, o)
	if t.Bonds.Book < 0 {
		return t, fmt.Errorf("%w: the canton's bonds would have a gain rate of %.4g, above 1: lower ExtraDuration", ErrInfeasible, t.CantonBonds.GainRate)
	}
	t.Cash = t.BookValue() - t.invested().Book - t.Hedges.Book
	if t.Cash < -rounding*t.BookValue() {
		return t, fmt.Errorf("%w: the canton's investments would have a book value of %.6g for reserves of %.6g, which leaves cash of %.6g: lower the weights of Mix, or change Key or Exact",
			ErrInfeasible, t.invested().Book+t.Hedges.Book, t.BookValue(), t.Cash)
	}
	return t, nil
}

func (o Options) check() error {
	if err := amount.Check(o); err != nil {
		return err
	}
	switch o.Split {
	case "", FairShare, Horizon, Attractiveness:
	default:
		return fmt.Errorf("field Split is %q: want %s, %s or %s", o.Split, FairShare, Horizon, Attractiveness)
	}
	if o.ExtraDuration != 0 && o.Split != Horizon && o.Split != Attractiveness {
		return fmt.Errorf("field ExtraDuration is %v: want 0 unless Split is %s or %s", o.ExtraDuration, Horizon, Attractiveness)
	}
	if sum := o.Mix.Bonds + o.Mix.Equity + o.Mix.Property + o.Mix.BondFunds; sum > 1+rounding {
		return fmt.Errorf("field Mix adds up to %v: want decimals that add up to at most 1", sum)
	}
	return cmp.Or(o.Ladder.check(), checkTolerance(o.Tolerance))
}

// setClasses sets the value of each class.
func (t *Targets) setClasses(pool Sheet, o Options) error {
	fairGain := t.Key * pool.invested().Gain()
	t.Base, t.Scale = t.BookValue()+fairGain+t.Hedges.Gain(), 1
	if t.Base <= 0 {
		return fmt.Errorf("%w: the canton's share of the unrealised losses, %.6g, exceeds its reserves of %.6g",
			ErrInfeasible, -fairGain-t.Hedges.Gain(), t.BookValue())
	}
	classes := []struct {
		class  risk.Class
		weight float64
		target *Value
	}{
		{risk.Debt, o.Mix.Bonds, &t.Bonds}, {risk.Equity, o.Mix.Equity, &t.Equity},
		{risk.Property, o.Mix.Property, &t.Property}, {BondFund, o.Mix.BondFunds, &t.BondFunds},
	}
	for _, c := range classes {
		held := pool.class(c.class)
		if o.Mix == (Mix{}) {
			c.weight = held.Market / pool.MarketValue()
		}
		market := c.weight * t.Base
		*c.target = Value{market, market * ratio(held.Book, held.Market)}
	}
	if noise := rounding * t.Base; o.Exact && math.Abs(t.Gain()-fairGain) > noise {
		if t.Scale = ratio(fairGain, t.Gain()); t.Scale <= 0 {
			return fmt.Errorf("%w: the mix carries gains of %.6g, which Exact cannot scale to the key's share, %.6g", ErrInfeasible, t.Gain(), fairGain)
		}
	}
	for _, c := range classes {
		*c.target = c.target.scale(t.Scale)
		if held := pool.class(c.class).Market; c.target.Market > held*(1+rounding) {
			return fmt.Errorf("%w: the canton would need %.6g of %s at market value, and the pool holds %.6g", ErrInfeasible, c.target.Market, c.class, held)
		}
	}
	return nil
}

// setBonds sets the profile of each fund's bonds.
func (t *Targets) setBonds(pooled Profile, l Liabilities, o Options) {
	t.GeneralBonds = pooled
	if t.Bonds.Market == 0 {
		return
	}
	canton := pooled
	canton.Market = t.Bonds.Market
	if o.Split == Horizon || o.Split == Attractiveness {
		canton.Duration += cmp.Or(o.ExtraDuration, thesisExtraDuration)
		if l.RetirementDuration > 0 && l.RetirementDuration <= l.OtherDuration {
			t.warn("the canton gets longer bonds although its liabilities (%.3g years) are no longer than the others (%.3g)", l.RetirementDuration, l.OtherDuration)
		}
	}
	if o.Split == Attractiveness {
		switch {
		case pooled.GainRate < 0:
			t.warn("the bonds stand at an unrealised loss of %.2f%% of their market value: the attractiveness tilt would load it on the canton and is left out", -100*pooled.GainRate)
		case pooled.Duration == 0:
			t.warn("the bonds have no duration: the attractiveness tilt is left out")
		default:
			canton.GainRate *= canton.Duration / pooled.Duration
			t.Bonds.Book = canton.Market * (1 - canton.GainRate)
		}
	}
	t.CantonBonds, t.GeneralBonds = canton, pooled.without(canton)
}

func (t *Targets) warn(format string, args ...any) {
	t.Warnings = append(t.Warnings, fmt.Sprintf(format, args...))
}
