package standard

import (
	"context"
	"reflect"
	"slices"

	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/study"
)

// Bridge leads from the closing under today's Solvency II to that under the rules of 30 January 2027.
func Bridge(ctx context.Context, b study.Book, s study.Settings) (*study.Comparison, error) {
	if err := check2027(ctx, b); err != nil {
		return nil, err
	}
	steps := study.Review2027(b)
	assume(&b, "bridge: the steps come in this order, on which each one's share depends: %s",
		listed(steps, func(r study.Reform) string { return r.Name }))
	if b.Review.PhaseInYear == 0 {
		assume(&b, "bridge: it ends on the new extrapolation in full, since no phase_in_year is stated")
	}
	return study.Bridge(ctx, b, s, steps)
}

// Regimes sets today's Solvency II, that of 2027 and the adopted ICS beside the regime of the settings.
// It leaves out one for which the book has no input, unless it would then have nothing to compare.
func Regimes(ctx context.Context, b study.Book, s study.Settings) (*study.RegimeComparison, error) {
	today, err := study.ParseRegime("sii")
	if err != nil {
		return nil, err
	}
	first := deep.ByValue(s.Regime)
	if first == nil {
		first = today
	}
	others := []study.Regime{today, study.SolvencyII2027()}
	switch hasICS := b.ICS.LTFR != 0 || len(b.ICS.Representative) > 0; {
	case !hasICS:
		assume(&b, "regimes: the ICS is left out, since the book has neither ics_ltfr nor ics_spreads")
	case check2027(ctx, b) != nil:
		assume(&b, "regimes: the rules of 2027 are left out, since the book lacks an input for their curve: solvency bridge says which")
		others[1] = study.ICS2024()
	default:
		others = append(others, study.ICS2024())
	}
	others = slices.DeleteFunc(others, func(r study.Regime) bool { return reflect.DeepEqual(r, first) })
	assume(&b, "regimes: every gap is to the regime asked for, on the same random numbers")
	return study.CompareRegimes(ctx, b, s, append([]study.Regime{first}, others...)...)
}

// check2027 returns why the book has no curve under the rules of 2027, if it has none.
func check2027(ctx context.Context, b study.Book) error {
	rules := study.SolvencyII2027()
	rules.OwnVA = false // which would take a valuation
	_, err := b.Curves(ctx, study.Settings{Regime: rules})
	return err
}
