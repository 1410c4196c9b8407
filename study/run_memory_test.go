package study_test

import (
	"context"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// shockCounter counts the shocks that a closing sends to its valuer.
type shockCounter struct {
	*alm.Model
	shocks *int
}

func (c shockCounter) Run(ctx context.Context, shocks []risk.Shock) ([]alm.Valuation, error) {
	*c.shocks += len(shocks)
	return c.Model.Run(ctx, shocks)
}

func TestABridgeValuesNoShockTwice(t *testing.T) {
	t.Parallel()
	b := must(sample.Savings(5, 10))(t)
	b.ALM.Horizon = 15
	var shocks int
	s := study.Settings{Sampling: esg.Sampling{Scenarios: 32}}
	s.Valuer = func(p study.Projection) (risk.Valuer, error) { return shockCounter{p.Model, &shocks}, nil }
	must(study.Close(t.Context(), b, s))(t)
	once := shocks
	shocks = 0
	steps := study.Review2027(b)
	bridge := must(study.Bridge(t.Context(), b, s, steps))(t)
	if shocks > 5*once {
		t.Errorf("the bridge values %d shocks, and one closing %d", shocks, once)
	}
	regime := study.SolvencyII{Rules: scr.Current()}
	for i, step := range steps {
		step.Rules(&regime)
		s.Regime = regime
		got, want := bridge.Variants[i], must(study.Close(t.Context(), b, s))(t).Outcome()
		if !got.Ratio.Equal(want.Ratio) || !got.PVFP.Equal(want.PVFP) || !got.RiskMargin.Equal(want.RiskMargin) {
			t.Errorf("%s: got a ratio of %v, and %v from a closing of its own", step.Name, got.Ratio, want.Ratio)
		}
	}
}

// A reform of the book must not be answered from what was known of the book before it.
func TestAReformOfTheBookIsValuedAfresh(t *testing.T) {
	t.Parallel()
	b := plainBook()
	faster := study.Reform{Sensitivity: study.Sensitivity{Name: "surrenders", Lapses: 1}}
	none := study.Reform{Sensitivity: study.Sensitivity{Name: "none"}}
	want := must(study.Close(t.Context(), must(faster.Apply(t.Context(), b, onForwards))(t), onForwards))(t).BestEstimate
	c := must(study.EachReform(t.Context(), b, onForwards, []study.Reform{faster, none}))(t)
	if !c.Variants[0].BestEstimate.Equal(want) || want.Equal(c.Base.BestEstimate) || c.Variants[1].Gap.BestEstimate.Value != 0 {
		t.Errorf("got %v then %v from %v, want %v then no change", c.Variants[0].BestEstimate, c.Variants[1].BestEstimate, c.Base.BestEstimate, want)
	}
}
