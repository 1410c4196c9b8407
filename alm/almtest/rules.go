// Package almtest checks a caller's own code against what the library relies on, as testing/fstest
// does for a file system. Call it from a test, on a small book and a few dozen scenarios.
//
// It shows that the code is sound, not that it is the policy that the board approved.
package almtest

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
)

// CheckRules checks the Go code that a book holds: its management rules, lapse law and expected rate.
// It values the book in the central case, under moves of rates and of values, and under mass surrenders
// up to the whole book. It returns an error for the first of these that does not hold:
//
//   - no rule fails, even in a fund with no policy left;
//   - a scenario's figures depend on no other scenario, on no earlier run, and not on the number of workers;
//   - the book and market balance sheets balance in each year, and the legal minimum is granted;
//   - nothing leaks in the certainty equivalent.
//
// Run it under the race detector to find a rule that is not safe for concurrent use.
func CheckRules(ctx context.Context, book alm.Book, c curve.Curve, scenarios esg.Source) error {
	model, err := alm.New(book, c, scenarios, alm.Settings{Workers: 1})
	if err != nil {
		return err
	}
	r := rulesCheck{book: book, curve: c, scenarios: scenarios, model: model, shocks: stresses(model.Insurer(), c, book.CurveLength())}
	for _, check := range []func(context.Context) error{r.alone, r.repeats, r.balances, r.leaksNothing} {
		if err := check(ctx); err != nil {
			return fmt.Errorf("almtest: %w", err)
		}
	}
	return nil
}

type rulesCheck struct {
	book      alm.Book
	curve     curve.Curve
	scenarios esg.Source
	model     *alm.Model
	shocks    []risk.Shock
}

// stresses returns the central case, then shocks that take a fund far from it. Their sizes are model-chosen.
func stresses(in risk.Insurer, c curve.Curve, years int) []risk.Shock {
	crash := risk.Shock{Name: "equity and property down 50%"}
	for i, h := range in.Holdings {
		if h.Class == risk.Equity || h.Class == risk.Property {
			crash.Values = append(crash.Values, risk.ValueChange{Holding: i, Change: -0.5})
		}
	}
	return []risk.Shock{
		{Name: "central"}, crash,
		{Name: "rates up 2 points", MarketCurves: shifted(c, 0.02, years)},
		{Name: "rates down 2 points", MarketCurves: shifted(c, -0.02, years)},
		{Name: "40% surrender at once", Policies: []risk.PolicyChange{{All: true, MassLapse: 0.4}}},
		{Name: "all surrender at once", Policies: []risk.PolicyChange{{All: true, MassLapse: 1}}},
	}
}

func shifted(c curve.Curve, by float64, years int) []risk.FundCurve {
	rates := curve.Spots(c, years)
	for i := range rates {
		rates[i] += by
	}
	return []risk.FundCurve{{Rates: rates}}
}

const remembers = "a rule must answer from what it is given, and remember nothing"

// alone compares the first scenario with the same one run by itself.
func (r *rulesCheck) alone(ctx context.Context) error {
	single, err := alm.New(r.book, r.curve, firstScenario{r.scenarios}, alm.Settings{Workers: 1})
	if err != nil {
		return err
	}
	among, err := r.model.Trace(ctx, risk.Shock{}, 0)
	if err != nil {
		return err
	}
	alone, err := single.Trace(ctx, risk.Shock{}, 0)
	if err != nil {
		return err
	}
	if path, differ := deep.Diff(among, alone); differ {
		return fmt.Errorf("scenario 0 changes when it is run alone, at traces%s: %s", path, remembers)
	}
	return nil
}

// repeats values the shocks, then again in the other order, and only then on several workers.
func (r *rulesCheck) repeats(ctx context.Context) error {
	want, err := r.model.Run(ctx, r.shocks)
	if err != nil {
		return err
	}
	backwards := slices.Clone(r.shocks)
	slices.Reverse(backwards)
	for _, workers := range []int{1, 4} {
		model, err := alm.New(r.book, r.curve, r.scenarios, alm.Settings{Workers: workers})
		if err != nil {
			return err
		}
		got, err := model.Run(ctx, backwards)
		if err != nil {
			return err
		}
		slices.Reverse(got)
		for i := range got {
			if path, differ := deep.Diff(got[i].Funds, want[i].Funds); differ {
				return fmt.Errorf("%s: a second run, on %d workers, differs at Funds%s: %s", r.shocks[i].Name, workers, path, remembers)
			}
		}
	}
	return nil
}

func (r *rulesCheck) balances(ctx context.Context) error {
	for i, shock := range r.shocks {
		scenario := i % r.model.Scenarios()
		traces, err := r.model.Trace(ctx, shock, scenario)
		if err != nil {
			return fmt.Errorf("%s: %w", shock.Name, err)
		}
		for k, trace := range traces {
			size := math.Abs(r.book.Funds[k].MarketValue())
			for t := range trace.Years {
				y := &trace.Years[t]
				size = max(size, math.Abs(y.Wealth), math.Abs(y.Cash))
				if err := checkYear(y, rounding*size); err != nil {
					return fmt.Errorf("%s, fund %q, year %d, scenario %d: %w", shock.Name, trace.Fund, t+1, scenario, err)
				}
			}
		}
	}
	return nil
}

// rounding is the share of a fund's size that rounding may leave in an identity.
const rounding = 1e-9

func checkYear(y *alm.Year, tolerance float64) error {
	liabilities := y.Euro + y.CapitalisationReserve + y.PRE + y.OtherProvisions + y.Capital
	for _, vintage := range y.PPB {
		liabilities += vintage
	}
	if gap := y.Cash + y.BondBook + y.IndexBook + y.HedgeBook - liabilities; !(math.Abs(gap) <= tolerance) {
		return fmt.Errorf("the book value of the assets exceeds the liabilities and capital by %g", gap)
	}
	paid := y.Flow + y.OwnExpenses + y.Tax + y.NetResult
	if gap := y.Wealth - paid - y.Cash - y.BondMarket - y.IndexMarket - y.Units; !(math.Abs(gap) <= tolerance) {
		return fmt.Errorf("%g of market value is neither paid nor kept", gap)
	}
	minimum := max(y.Account-y.GuaranteedInterest-y.CoverInterest, y.Contractual)
	if y.Need > 0 && y.Budget < minimum-tolerance { // a need shows that the fund has savers
		return fmt.Errorf("%g is granted, for a minimum of %g", y.Budget, minimum)
	}
	return nil
}

func (r *rulesCheck) leaksNothing(ctx context.Context) error {
	model, err := alm.New(r.book, r.curve, esg.CertaintyEquivalent(r.scenarios), alm.Settings{})
	if err != nil {
		return err
	}
	valuations, err := model.Run(ctx, r.shocks)
	if err != nil {
		return fmt.Errorf("certainty equivalent: %w", err)
	}
	for i, v := range valuations {
		if math.Abs(v.Leak.Value) > rounding*(math.Abs(v.Assets.Value)+math.Abs(v.Direct.Value)) {
			return fmt.Errorf("%s: the certainty equivalent leaks %g", r.shocks[i].Name, v.Leak.Value)
		}
	}
	return nil
}

// firstScenario is a source cut to its first scenario.
type firstScenario struct{ esg.Source }

func (f firstScenario) Describe() (esg.Description, error) {
	d, err := f.Source.Describe()
	d.Batches = []int{1}
	return d, err
}

func (f firstScenario) Open(r esg.Request) (esg.Reader, error) {
	reader, err := f.Source.Open(r)
	return firstLane{reader}, err
}

type firstLane struct{ esg.Reader }

func (f firstLane) Read(batch, first int) (*esg.Block, error) {
	block, err := f.Reader.Read(batch, first)
	if err != nil || block == nil {
		return block, err
	}
	one := *block
	one.Count = 1
	return &one, nil
}
