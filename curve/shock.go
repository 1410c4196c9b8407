package curve

import (
	"fmt"
	"math"
	"slices"
)

// A ShockRule gives the up and down curves of the interest rate risk module (chocs de
// taux). Take one from [CurrentShocks], [EIOPA2020Shocks], [Commission2021Shocks] or
// [Review2027Shocks], and change it if need be. On an annual zero rate r of the basic curve:
//
//	up   = r (1 + Up) + UpShift
//	down = max(r (1 - Down) - DownShift, Floor)
//
// The volatility adjustment is never shocked.
type ShockRule struct {
	Name string `json:"name"`
	// Source cites the rule, and says what in it is second-hand or a modelling choice.
	Source string `json:"source"`

	// Factors are in order of maturity. They are linear in between and flat outside.
	Factors []ShockFactor `json:"factors"`

	// Relative selects today's formulas, which read no shift and no floor:
	// up = r + max(MinimumRise, Up |r|), and down = r (1 - Down), or r if r < 0.
	Relative    bool    `json:"relative,omitempty"`
	MinimumRise float64 `json:"minimum_rise,omitempty"`

	// Extrapolate shocks only the liquid rates, then extrapolates them by the recipe's
	// method to UFR +/- UFRShift and adds the VA by that method. Otherwise every maturity
	// is shocked, and the gap between the central curves with and without VA is added back.
	Extrapolate bool    `json:"extrapolate,omitempty"`
	UFRShift    float64 `json:"ufr_shift,omitempty"`

	// FloorLast applies the floor to the final curves, after the extrapolation and the VA.
	FloorLast bool `json:"floor_last,omitempty"`

	// Deferred is the weight, from 0 to 1, that the rates of [CurrentShocks] keep
	// during a phase-in. See [ShockRule.PhaseIn].
	Deferred float64 `json:"deferred,omitempty"`

	_ struct{}
}

// A ShockFactor is one row of a [ShockRule], in decimals.
type ShockFactor struct {
	Maturity  float64 `json:"maturity"`
	Up        float64 `json:"up"`
	UpShift   float64 `json:"up_shift,omitempty"`
	Down      float64 `json:"down"`
	DownShift float64 `json:"down_shift,omitempty"`
	Floor     float64 `json:"floor,omitempty"` // 0 is a floor too; -1 is none
}

// PhaseIn returns the rule in year 1, 2, ... of a five-year phase-in: year/5 of its
// shocked rate and the rest of today's. Year 0 is today's rule and from year 5 the
// phase-in is over. The Commission's 2021 proposal gives no weights: these are model-chosen.
func (s ShockRule) PhaseIn(year int) ShockRule {
	s.Deferred = 1 - float64(min(max(year, 0), 5))/5
	s.Factors = slices.Clone(s.Factors)
	return s
}

func (s ShockRule) check() error {
	if len(s.Factors) == 0 {
		return settingError("Shocks", "missing: expected a rule with factors, such as curve.CurrentShocks()")
	}
	previous := 0.0
	for i, f := range s.Factors {
		name := func(field string) string { return fmt.Sprintf("Shocks.Factors[%d].%s", i, field) }
		if !(f.Maturity > previous && f.Maturity <= maxMaturity) {
			return settingError(name("Maturity"), "got %g, expected above %g and at most %d years", f.Maturity, previous, maxMaturity)
		}
		previous = f.Maturity
		if err := checkBounds(
			bound{"Up", f.Up, 0, 3, inDecimals}, bound{"UpShift", f.UpShift, 0, 0.1, inDecimals},
			bound{"Down", f.Down, 0, 1, inDecimals}, bound{"DownShift", f.DownShift, 0, 0.1, inDecimals},
			bound{"Floor", f.Floor, -1, 0.1, inDecimals},
		); err != nil {
			fault := err.(*SettingError)
			return &SettingError{name(fault.Field), fault.Reason}
		}
	}
	return checkBounds(
		bound{"Shocks.MinimumRise", s.MinimumRise, 0, 0.1, inDecimals},
		bound{"Shocks.UFRShift", s.UFRShift, 0, 0.02, inDecimals},
		bound{"Shocks.Deferred", s.Deferred, 0, 1, inDecimals})
}

// at returns the factors of a maturity.
func (s ShockRule) at(t float64) ShockFactor {
	i := slices.IndexFunc(s.Factors, func(f ShockFactor) bool { return f.Maturity >= t })
	switch i {
	case 0:
		return s.Factors[0]
	case -1:
		return s.Factors[len(s.Factors)-1]
	}
	a, b := s.Factors[i-1], s.Factors[i]
	share := (b.Maturity - t) / (b.Maturity - a.Maturity)
	mix := func(x, y float64) float64 { return y + share*(x-y) }
	return ShockFactor{t, mix(a.Up, b.Up), mix(a.UpShift, b.UpShift), mix(a.Down, b.Down), mix(a.DownShift, b.DownShift), mix(a.Floor, b.Floor)}
}

// underFloor returns the first year whose rate is under the floor of the down shock, or 0.
func (s ShockRule) underFloor(basic Curve) (year int, rate, floor float64) {
	for year := 1; year <= published && !s.Relative; year++ {
		if rate, floor := Spot(basic, float64(year)), s.at(float64(year)).Floor; rate < floor {
			return year, rate, floor
		}
	}
	return 0, 0, 0
}

type direction float64

const up, down direction = 1, -1

// move returns the shock of one rate, with its floor unless that comes last.
func (s ShockRule) move(d direction) rateMove {
	return func(t, r float64) float64 {
		f := s.at(t)
		switch {
		case s.Relative && d == up:
			return r + max(s.MinimumRise, f.Up*math.Abs(r))
		case s.Relative:
			return r - f.Down*max(r, 0)
		case d == up:
			return r*(1+f.Up) + f.UpShift
		case s.FloorLast:
			return r*(1-f.Down) - f.DownShift
		}
		return max(r*(1-f.Down)-f.DownShift, f.Floor)
	}
}

// shock returns the curves of one direction, without and with the VA.
func (r Recipe) shock(central Set, basic model, d direction) (plain, withVA Curve, err error) {
	rule := r.Shocks
	rule.Factors = slices.Clone(rule.Factors)
	if rule.Extrapolate {
		plain, withVA, err = r.extrapolateShock(basic, rule, d)
	} else {
		plain, withVA = shockEveryRate(central, rule.move(d))
	}
	if err != nil {
		return nil, nil, err
	}
	if d == down && rule.FloorLast && !rule.Relative {
		floor := func(t, rate float64) float64 { return max(rate, rule.at(t).Floor) }
		plain, withVA = moved(plain, floor), moved(withVA, floor)
	}
	if rule.Deferred > 0 {
		old, oldVA := shockEveryRate(central, CurrentShocks().move(d))
		plain, withVA = blend(plain, old, rule.Deferred), blend(withVA, oldVA, rule.Deferred)
	}
	if r.VA == 0 {
		withVA = plain
	}
	return r.final(plain), r.final(withVA), nil
}

func (r Recipe) extrapolateShock(basic model, rule ShockRule, d direction) (plain, withVA Curve, err error) {
	shocked, err := basic.shocked(rule.move(d), float64(d)*rule.UFRShift)
	if err != nil {
		return nil, nil, err
	}
	withVA, err = r.adjust(shocked)
	return shocked, withVA, err
}

func shockEveryRate(central Set, move rateMove) (plain, withVA Curve) {
	return moved(central.Basic, move), moved(central.Basic, func(t, rate float64) float64 {
		return move(t, rate) + Spot(central.BasicVA, t) - rate
	})
}

// blend mixes zero rates, giving b the weight share.
func blend(a, b Curve, share float64) Curve {
	return moved(a, func(t, rate float64) float64 { return (1-share)*rate + share*Spot(b, t) })
}
