package almtest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
)

// CheckValuer checks a projection model of your own against what a capital regime relies on. in describes
// its insurer, and c is its valuation curve. It returns all of these that do not hold, joined:
//
//   - each shock gets one balance, of the insurer's shape, and a cancelled context gets an error;
//   - a shock's figures depend on no other shock, on no earlier call, and not on Name or TotalsOnly;
//   - a shock that changes nothing gives the central figures;
//   - a fund's assets are worth its holdings, and follow a change in the value of any class of them;
//   - a new valuation curve, or a change on policies, leaves the assets' value alone, and the first moves the best estimate;
//   - the groups add up to their fund's best estimate, with or without its discretionary part;
//   - the flows of the run-off add up to the best estimate net of reinsurance, within six standard errors.
func CheckValuer(ctx context.Context, in risk.Insurer, v risk.Valuer, c curve.Curve) error {
	if v == nil || c == nil {
		return errors.New("almtest: want a valuer and its curve")
	}
	if err := in.Check(); err != nil {
		return fmt.Errorf("almtest: %w", err)
	}
	k := &valuerCheck{in: in, valuer: v}
	if err := k.run(ctx, c); err != nil {
		k.fail("%w", err)
	}
	return errors.Join(k.faults...)
}

// curveYears is the length of the curves that the regimes send.
const curveYears = 200

type valuerCheck struct {
	in      risk.Insurer
	valuer  risk.Valuer
	central risk.Balance
	faults  []error
}

func (k *valuerCheck) fail(format string, args ...any) {
	k.faults = append(k.faults, fmt.Errorf("almtest: "+format, args...))
}

// near reports whether two amounts are equal, to a millionth of the insurer's size.
func (k *valuerCheck) near(a, b float64) bool {
	all := k.central.Total()
	return math.Abs(a-b) <= 1e-6*(math.Abs(all.Assets.Value)+math.Abs(all.BestEstimate.Value))
}

func (k *valuerCheck) value(ctx context.Context, shocks ...risk.Shock) ([]risk.Balance, error) {
	balances, err := k.valuer.Value(ctx, shocks)
	if err != nil {
		return nil, err
	}
	if len(balances) != len(shocks) {
		return nil, fmt.Errorf("got %d balances for %d shocks", len(balances), len(shocks))
	}
	for i, b := range balances {
		if err := k.in.CheckBalance(b); err != nil {
			return nil, fmt.Errorf("%s: %w", shocks[i].Name, err)
		}
	}
	return balances, nil
}

func (k *valuerCheck) run(ctx context.Context, c curve.Curve) error {
	shocks := stresses(k.in, c, curveYears)
	together, err := k.value(ctx, shocks...)
	if err != nil {
		return err
	}
	k.central = together[0]
	k.addsUp()
	for i, shock := range slices.Backward(shocks) {
		shock.Name, shock.TotalsOnly = "another name", true
		alone, err := k.value(ctx, shock)
		if err != nil {
			return err
		}
		if path, differ := deep.Diff(alone[0].Funds, together[i].Funds); differ {
			k.fail("%s: valued again alone, it differs at Funds%s: every call must use the same random numbers", shocks[i].Name, path)
		}
		if shock.Policies != nil {
			k.assetsMove(shocks[i].Name, together[i], 0)
		}
	}
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := k.valuer.Value(cancelled, shocks); err == nil {
		k.fail("a cancelled context gives no error")
	}
	return cmp.Or(k.curves(ctx, c), k.values(ctx))
}

func (k *valuerCheck) assetsMove(name string, b risk.Balance, want float64) {
	if got := b.Total().Assets.Value - k.central.Total().Assets.Value; !k.near(got, want) {
		k.fail("%s: the assets move by %g, want %g", name, got, want)
	}
}

func (k *valuerCheck) curves(ctx context.Context, c curve.Curve) error {
	nothing := risk.Shock{Name: "no change", MarketCurves: shifted(c, 0, curveYears), Policies: []risk.PolicyChange{{All: true}}}
	revalued := risk.Shock{Name: "valuation curve up 0.5 point", ValuationCurves: shifted(c, 0.005, curveYears)}
	balances, err := k.value(ctx, nothing, revalued)
	if err != nil {
		return err
	}
	k.assetsMove(nothing.Name, balances[0], 0)
	k.assetsMove(revalued.Name, balances[1], 0)
	central := k.central.Total().BestEstimate.Value
	if got := balances[0].Total().BestEstimate.Value; !k.near(got, central) {
		k.fail("a move to the curve itself changes the best estimate from %g to %g: is it the model's curve?", central, got)
	}
	if _, differ := deep.Diff(balances[1].Funds, k.central.Funds); !differ && central != 0 {
		k.fail("%s: no figure moves: the risk margin needs Shock.ValuationCurves", revalued.Name)
	}
	return nil
}

// values cuts each class of holdings by a tenth.
func (k *valuerCheck) values(ctx context.Context) error {
	var classes []risk.Class
	var shocks []risk.Shock
	var losses []float64
	for i, h := range k.in.Holdings {
		if h.Class == risk.Reinsurance { // it is no part of the assets
			continue
		}
		n := slices.Index(classes, h.Class)
		if n < 0 {
			n, classes, losses = len(classes), append(classes, h.Class), append(losses, 0)
			shocks = append(shocks, risk.Shock{Name: fmt.Sprint(h.Class, " down 10%"), TotalsOnly: true})
		}
		shocks[n].Values = append(shocks[n].Values, risk.ValueChange{Holding: i, Change: -0.1})
		losses[n] += 0.1 * h.Value
	}
	balances, err := k.value(ctx, shocks...)
	for n, b := range balances {
		k.assetsMove(shocks[n].Name, b, -losses[n])
	}
	return err
}

func (k *valuerCheck) addsUp() {
	holdings, groups := make([]float64, len(k.in.Funds)), make([]float64, len(k.in.Funds))
	for _, h := range k.in.Holdings {
		if h.Class != risk.Reinsurance {
			holdings[h.Fund] += h.Value
		}
	}
	for i, g := range k.central.Groups {
		groups[k.in.Groups[i].Fund] += g.BestEstimate.Value
	}
	for i, f := range k.central.Funds {
		if !k.near(f.Assets.Value, holdings[i]) {
			k.fail("fund %d has assets of %g, and holdings of %g", i, f.Assets.Value, holdings[i])
		}
		described := len(k.central.Groups) > 0 && slices.ContainsFunc(k.in.Groups, func(g risk.Group) bool { return g.Fund == i })
		if described && !k.near(groups[i], f.BestEstimate.Value) && !k.near(groups[i], f.Guaranteed().Value) {
			k.fail("fund %d has a best estimate of %g, and its groups add up to %g", i, f.BestEstimate.Value, groups[i])
		}
		gap := f.BestEstimate.Sub(f.Recoverables)
		for _, y := range f.RunOff {
			gap = gap.Sub(y.Flow)
		}
		if len(f.RunOff) > 0 && !k.near(max(math.Abs(gap.Value)-6*gap.StdErr, 0), 0) {
			k.fail("fund %d: the flows of the run-off miss the best estimate, net of reinsurance, by %v", i, gap)
		}
	}
}
