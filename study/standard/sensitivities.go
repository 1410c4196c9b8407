package standard

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/internal/warning"
	"github.com/solvency/solvency/study"
)

// Sensitivities closes the book under each of its sensitivities or, if it has none, under
// those of [study.StandardSensitivities] that apply to it.
func Sensitivities(ctx context.Context, b study.Book, s study.Settings) (*study.Comparison, error) {
	changes := sensitivitiesOf(&b)
	if err := tryEach(ctx, b, s, "Studies.Sensitivities[].Name", changes); err != nil {
		return nil, err
	}
	if _, isICS := deep.ByValue(s.Regime).(study.ICS); isICS {
		changes = slices.DeleteFunc(slices.Clone(changes), func(x study.Sensitivity) bool {
			if onlyForSolvencyII(x) {
				assume(&b, "sensitivities: %q is left out, since the ICS reads no UFR, VA or alpha", x.Name)
			}
			return onlyForSolvencyII(x)
		})
	}
	return study.Sensitivities(ctx, b, s, changes)
}

func onlyForSolvencyII(x study.Sensitivity) bool {
	return x.Curve == nil && x.Edit == nil && [...]float64{x.Swaps, x.Equity, x.Property, x.Spreads, x.Lapses} == [5]float64{}
}

func sensitivityName(x study.Sensitivity) string { return x.Name }

func sensitivitiesOf(b *study.Book) []study.Sensitivity {
	if len(b.Studies.Sensitivities) == 0 {
		b.Studies.Sensitivities = slices.DeleteFunc(study.StandardSensitivities(), func(x study.Sensitivity) bool {
			return (x.UFR != 0 || x.Alpha != 0) && (!extrapolates(b.Curve) || b.Curve.Method == curve.Market) ||
				x.VA != 0 && b.Curve.VA < -x.VA || x.Lapses != 0 && !hasSavings(b)
		})
		assume(b, "sensitivities: %s", listed(b.Studies.Sensitivities, sensitivityName))
	}
	return b.Studies.Sensitivities
}

// extrapolates reports whether a curve's long rates can be worked out again from its liquid ones.
func extrapolates(r curve.Recipe) bool { return r.UFR != 0 && (r.Kind != curve.Finished || r.LLP != 0) }

func hasSavings(b *study.Book) bool {
	return slices.ContainsFunc(b.ALM.Funds, func(f alm.Fund) bool { return len(f.Savings) > 0 })
}

// situationsOf returns the variants of the book for a canton and for transfers. Both matter most when rates rise.
func situationsOf(b *study.Book) []study.Sensitivity {
	if len(b.Studies.Situations) == 0 {
		b.Studies.Situations = []study.Situation{{Sensitivity: study.Sensitivity{Name: "Swap rates +100 bp", Swaps: 0.01}}}
		assume(b, "situations: the book as it is; %s", b.Studies.Situations[0].Name)
	}
	var changes []study.Sensitivity
	for _, x := range b.Studies.Situations {
		changes = append(changes, changeOf(x))
	}
	return changes
}

// changeOf returns a situation as one sensitivity.
func changeOf(x study.Situation) study.Sensitivity {
	var steps []study.Sensitivity
	if x.Edit != nil {
		steps = append(steps, x.Sensitivity)
	}
	if x.Age != 0 || x.Seniority != 0 || x.Wealth != 0 {
		steps = append(steps, study.Profile(x.Name, x.Age, x.Seniority, cmp.Or(x.Wealth, 1)), study.Sensitivity{Edit: needSavings})
	}
	if x.PPB != nil {
		steps = append(steps, study.PPBLevel(*x.PPB))
	}
	if x.NoGuarantees {
		steps = append(steps, study.NoGuarantees())
	}
	if len(steps) > 0 {
		x.Edit = func(b *study.Book, size float64) error {
			for _, step := range steps {
				if err := step.Edit(b, size); err != nil {
					return err
				}
			}
			return nil
		}
	}
	return x.Sensitivity
}

func needSavings(b *study.Book, _ float64) error {
	if !hasSavings(b) {
		return errors.New("it changes the savers, and the book has no savings contracts")
	}
	return nil
}

// tryEach refuses a change that the book cannot take, as a fault of the field that lists them.
func tryEach(ctx context.Context, b study.Book, s study.Settings, field fault.Field, changes []study.Sensitivity) error {
	s.CertaintyEquivalent, s.Precision = true, 0
	if _, err := b.Curves(ctx, s); err != nil { // then no change is to blame
		return err
	}
	for i, x := range changes {
		changed, err := x.Apply(ctx, b, s)
		if err == nil {
			_, err = changed.Curves(ctx, s)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			return fault.In(field, "%v", err).At(i)
		}
	}
	return nil
}

// BreakingPoints are the answers of several reverse stress tests on one book.
type BreakingPoints struct {
	study.Basis
	Tests []study.BreakingPoint `json:"tests"` // their basis is the one above

	_ struct{}
}

// Reverse runs each of the book's reverse stress tests. With none, it seeks the fall in equity, the
// rise and the fall in rates, and the rise in spreads that would each bring the ratio to 100%.
func Reverse(ctx context.Context, b study.Book, s study.Settings) (*BreakingPoints, error) {
	if err := reverseOf(&b); err != nil {
		return nil, err
	}
	tests := b.Studies.Reverse
	var largest []study.Sensitivity
	for _, r := range tests {
		x := r.Shock
		for _, move := range []*float64{&x.Swaps, &x.UFR, &x.VA, &x.Alpha, &x.Equity, &x.Property, &x.Spreads, &x.Lapses} {
			*move *= r.Limit
		}
		largest = append(largest, x)
	}
	if err := tryEach(ctx, b, s, "Studies.Reverse[].Limit", largest); err != nil {
		return nil, err
	}
	all := new(BreakingPoints)
	for i, r := range tests {
		p, err := r.Run(ctx, b, stage(s, i, len(tests)))
		if err != nil {
			return nil, err
		}
		if i == 0 {
			all.Basis = p.Basis
		}
		for _, w := range p.Warnings { // one that names its size may have come at another test's
			if size, text, _ := strings.Cut(strings.TrimPrefix(w, p.Name), ": "); strings.HasPrefix(size, ", size ") {
				all.Warnings = warning.Merge(all.Warnings, p.Name+size+": ", []string{text})
			}
		}
		p.Warnings = nil
		include(&all.Basis, &p.Basis)
		all.Tests = append(all.Tests, *p)
	}
	return all, nil
}

func reverseOf(b *study.Book) error {
	if len(b.Studies.Reverse) > 0 {
		return nil
	}
	short, err := oneYearRate(b)
	if err != nil {
		return err
	}
	// Below about -1%, the rate shocks of 2027 give no charge.
	const point, lowestRate = 0.0001, -0.01
	fall := min(max(25*math.Floor((short-lowestRate)/point/25), 25), 300)
	b.Studies.Reverse = []study.Reverse{
		{Shock: study.Sensitivity{Name: "Fall in equity, in %", Equity: -0.01}, Limit: 90, Level: 1},
		{Shock: study.Sensitivity{Name: "Rise in swap rates, in bp", Swaps: point}, Limit: 300, Level: 1},
		{Shock: study.Sensitivity{Name: "Fall in swap rates, in bp", Swaps: -point}, Limit: fall, Level: 1},
		{Shock: study.Sensitivity{Name: "Rise in credit spreads, in bp", Spreads: point}, Limit: 500, Level: 1},
	}
	assume(b, "reverse: down to a ratio of 100%%, a fall in equity of up to 90%%; a rise in swap rates of up to 300 bp; "+
		"a fall of up to %v bp; a rise in credit spreads of up to 500 bp", fall)
	return nil
}

func oneYearRate(b *study.Book) (float64, error) {
	c, err := b.Curve.Curve()
	if err != nil {
		return 0, err
	}
	return curve.Spot(c, 1), nil
}
