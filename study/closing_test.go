package study_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

var few = study.Settings{Sampling: esg.Sampling{Scenarios: 128, Batches: 8}}

func savings(t testing.TB, points, bonds int) study.Book {
	t.Helper()
	b, err := sample.Savings(points, bonds)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func closing(t testing.TB, b study.Book, s study.Settings) *study.Closing {
	t.Helper()
	c, err := study.Close(t.Context(), b, s)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// French life insurers report ratios of about 150% to 250%.
func TestSampleAtFullSize(t *testing.T) {
	c := closing(t, savings(t, sample.Points, sample.Bonds), study.Settings{Sampling: esg.Sampling{Scenarios: 512}})
	if r := c.Ratio; r.Value < 1.5 || r.Value > 2.5 || r.StdErr <= 0 || r.StdErr > 0.01 {
		t.Errorf("got a ratio of %v, want 1.5 to 2.5 with an error of at most 0.01", r)
	}
	if len(otherWarnings(c.Warnings)) > 0 {
		t.Errorf("got warnings %q", c.Warnings)
	}
	own := c.Assets.Value - c.BestEstimate.Value - c.RiskMargin.Value - c.DeferredTax.Value
	if math.Abs(own/c.OwnFunds.Value-1) > 1e-12 || math.Abs(own/c.Requirement.Value/c.Ratio.Value-1) > 1e-12 {
		t.Errorf("the balance sheet leaves %v, but the closing is %v", own, c)
	}
}

func TestCloseAgreesWithValueAndLeavesTheBookAlone(t *testing.T) {
	book := savings(t, 20, 20)
	before := book.Clone()
	c := closing(t, book, few)
	v, err := study.Value(t.Context(), book, few)
	if err != nil {
		t.Fatal(err)
	}
	if !c.Central.BestEstimate.Equal(v.BestEstimate) || !c.Central.PVFP.Equal(v.PVFP) || !c.TVFOG.Equal(v.TVFOG) {
		t.Errorf("the closing has %v and %v, and the valuation %v and %v", c.Central.BestEstimate, c.TVFOG, v.BestEstimate, v.TVFOG)
	}
	if path, differ := deep.Diff(book, before); differ {
		t.Errorf("the runs changed Book%s", path)
	}
}

func TestShockedGroupsDoNotDependOnTheSampling(t *testing.T) {
	book, other := savings(t, 60, 20), fewest
	other.Sampling = esg.Sampling{Scenarios: 16, Batches: 1, Seed: 9, Method: esg.Plain}
	if path, differ := deep.Diff(closing(t, book, fewest).SolvencyII.Shocks, closing(t, book, other).SolvencyII.Shocks); differ {
		t.Errorf("the shocks differ at %s", path)
	}
}

func TestGapOnSharedScenariosIsPrecise(t *testing.T) {
	book := savings(t, 20, 20)
	richer := book.Clone()
	richer.ALM.Funds[0].Cash += 20e6
	base := closing(t, book, few).Ratio
	if gap := closing(t, richer, few).Ratio.Sub(base); gap.Value <= 0 || gap.StdErr > base.StdErr/5 {
		t.Errorf("got a gap of %v on a ratio of %v, want a gain with a far smaller error", gap, base)
	}
}

func TestSubstituteValuer(t *testing.T) {
	book, s, calls := savings(t, 10, 10), fewest, 0
	s.Valuer = func(p study.Projection) (risk.Valuer, error) {
		return risk.ValuerFunc(func(ctx context.Context, shock risk.Shock) (risk.Balance, error) {
			calls++
			balances, err := p.Model.Value(ctx, []risk.Shock{shock})
			if err != nil {
				return risk.Balance{}, err
			}
			return balances[0], nil
		}), nil
	}
	got := closing(t, book, s)
	if path, differ := deep.Diff(got, closing(t, book, fewest)); differ || calls != len(got.SolvencyII.Shocks) {
		t.Errorf("after %d calls the closings differ at %q", calls, path)
	}
}

func TestProgressCoversTheWholeClosing(t *testing.T) {
	var seen []float64
	s := few
	s.Progress = func(done, total int) { seen = append(seen, float64(done)/float64(total)) }
	closing(t, savings(t, 10, 10), s)
	if len(seen) < 4 || !slices.IsSorted(seen) || seen[0] > 0.3 || seen[len(seen)-1] != 1 {
		t.Errorf("got progress %v, want it to rise to 1", seen)
	}
}

// Left alone, this closing would take many minutes.
func TestCancelStopsARun(t *testing.T) {
	book := savings(t, sample.Points, sample.Bonds)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var cancelled time.Time
	time.AfterFunc(700*time.Millisecond, func() { cancelled = time.Now(); cancel() })
	_, err := study.Close(ctx, book, study.Settings{Sampling: esg.Sampling{Scenarios: 1 << 20}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the cancellation", err)
	}
	if delay := time.Since(cancelled); delay > time.Second {
		t.Errorf("the run went on for %v", delay)
	}
}

func TestBookWithNoEconomy(t *testing.T) {
	book := savings(t, 5, 5)
	certain := study.Settings{CertaintyEquivalent: true}
	want := closing(t, book, certain)
	book.Generator = esg.Generator{Inflation: book.Generator.Inflation}
	if got := closing(t, book, certain); !got.Ratio.Equal(want.Ratio) || got.Ratio.StdErr != 0 {
		t.Errorf("got %v, want exactly %v", got.Ratio, want.Ratio)
	}
	if _, err := study.Close(t.Context(), book, few); err == nil || !strings.Contains(err.Error(), "Generator.Rates") {
		t.Errorf("got %v, want an error that names the field", err)
	}
	if _, err := study.Close(t.Context(), study.Book{}, few); err == nil {
		t.Error("no error for an empty book")
	}
}
