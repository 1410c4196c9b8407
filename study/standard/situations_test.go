package standard_test

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/standard"
)

func TestASituationMakesEachOfItsChanges(t *testing.T) {
	t.Parallel()
	settings := study.Settings{CertaintyEquivalent: true}
	book := sample.Carrot()
	move := study.Sensitivity{Name: "All at once", Swaps: 0.02}
	book.Studies.Situations = []study.Situation{{Sensitivity: move, Age: -3, Seniority: 2, Wealth: 2, PPB: new(0.01), NoGuarantees: true}}
	got, err := standard.Transfers(t.Context(), book, settings)
	if err != nil {
		t.Fatal(err)
	}

	changed := book
	for _, x := range []study.Sensitivity{move, study.Profile("", -3, 2, 2), study.PPBLevel(0.01), study.NoGuarantees()} {
		if changed, err = x.Apply(t.Context(), changed, settings); err != nil {
			t.Fatal(err)
		}
	}
	if changed.ALM.LapseLaw, _, err = study.ChenLaws(&book.ALM); err != nil {
		t.Fatal(err)
	}
	want, err := study.Close(t.Context(), changed, settings)
	if err != nil {
		t.Fatal(err)
	}
	if ratio := got.Cases[1].Before.Ratio; ratio.Value != want.Ratio.Value {
		t.Errorf("got a ratio of %v, want %v", ratio, want.Ratio)
	}

	plans := sample.Jonglez()
	plans.ALM.Funds[0].Savings = nil
	plans.Studies.Situations = []study.Situation{{Sensitivity: study.Sensitivity{Name: "Older"}, Age: 3}}
	if _, err := standard.Canton(t.Context(), plans, settings); err == nil || !strings.Contains(err.Error(), "no savings contracts") {
		t.Errorf("got %v", err)
	}
}
