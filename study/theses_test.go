package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func TestACantonTakesItsOwnRules(t *testing.T) {
	t.Parallel()
	book := must(sample.Thesis("jonglez", 0))(t)
	pool := &book.ALM.Funds[0]
	pool.Rules.ClauseCarry, pool.ClauseDebit = true, 1e6
	usual, _ := splitBook(t, quickCanton(), book, certain)

	rules := pool.Rules
	rules.PPBRelease, rules.PPBDeadline, rules.ClauseCarry, rules.Allocation = 0.5, 10, false, nil
	c := quickCanton()
	c.Rules, c.Management = &rules, &alm.Management{Target: alm.PPBTarget{Level: 0.01, Years: 4}}
	own, division := splitBook(t, c, book, certain)
	if path, differ := deep.Diff(own.ALM.Funds[0], usual.ALM.Funds[0]); differ {
		t.Errorf("the general fund differs at %s", path)
	}
	canton := own.ALM.Funds[1]
	if r := canton.Rules; r.PPBRelease != 0.5 || r.PPBDeadline != 10 ||
		!slices.Equal(r.Allocation, pool.Rules.Allocation) || canton.Management.Target == nil {
		t.Errorf("got the rules %+v", r)
	}
	if canton.ClauseDebit != 0 || !strings.Contains(strings.Join(division.Warnings, " "), "forgiven") {
		t.Errorf("got a debit of %v, and the warnings %q", canton.ClauseDebit, division.Warnings)
	}
	rules.PPBRelease = 2
	if _, _, err := c.Split(t.Context(), book, certain); err == nil || !strings.Contains(err.Error(), "canton") {
		t.Errorf("got %v", err)
	}
}

func TestNoGuaranteesReachesSavingsAndPlans(t *testing.T) {
	book := sample.Jonglez()
	plan := &book.ALM.Funds[0].Retirement[0]
	plan.Guarantee, plan.GuaranteeYears, plan.GuaranteeAfter = 0.02, 3, 0.01
	f := must(study.NoGuarantees().Apply(t.Context(), book, certain))(t).ALM.Funds[0]
	if p := f.Retirement[0]; f.Savings[1].Guarantee != 0 || p.Guarantee != 0 || p.GuaranteeAfter != 0 ||
		p.Annuity.TechnicalRate == 0 || plan.Guarantee == 0 {
		t.Errorf("got %+v and %+v", f.Savings[1], p)
	}
}

// With no charge or expense, units are worth their value today. With them, the parts add up to the
// projection's own total on units. The margin on units passes through the fund's cash, hence 0.01%.
func TestValueBySupport(t *testing.T) {
	t.Parallel()
	book := must(sample.Thesis("jonglez", 0))(t)
	f := &book.ALM.Funds[0]
	f.Savings[1].UnitLoading, f.Savings[1].UnitExpense = 0, 0
	f.Savings = append(f.Savings, alm.ModelPoint{Count: 1, Life: alm.Life{Age: 50}, Account: alm.Account{Units: 1e6}})
	got := must(study.ValueBySupport(t.Context(), book, certain))(t)
	var units float64
	for _, p := range got.ModelPoints {
		units += p.Units.Value
		within(t, p.ID, p.Euro.Value+p.Units.Value, p.BestEstimate.Value, 1e-3)
	}
	within(t, "units with no charge", got.ModelPoints[1].Units.Value, 10.5e6, 1e-4*10.5e6)
	within(t, "euros of a row of units", got.ModelPoints[2].Euro.Value, 0, 1)
	within(t, "all units", units, must(study.Value(t.Context(), book, certain))(t).UnitLinked.Value, 1e-4*units)
	if len(got.Warnings) > 0 {
		t.Errorf("got the warnings %q", got.Warnings)
	}

	full := must(study.ValueBySupport(t.Context(), must(sample.Full(10, 20))(t), certain))(t)
	if !strings.Contains(strings.Join(full.Warnings, " "), "euros and units are linked") {
		t.Errorf("got the warnings %q", full.Warnings)
	}
}

func TestTransferabilityUnfoldsTheRequirement(t *testing.T) {
	t.Parallel()
	c := must(study.Transferability{}.Run(t.Context(), must(sample.Thesis("chen-2022", 5))(t), certain))(t).Cases[0]
	total := func(modules []study.Module) (sum float64) {
		for _, m := range modules {
			if slices.Contains([]string{"bscr", "operational", "adj_tp", "adj_dt"}, m.Name) {
				sum += m.Gross.Value
			}
		}
		return sum
	}
	within(t, "the terms before", total(c.ModulesBefore), c.Before.Requirement.Value, 1e-3)
	within(t, "the terms after", total(c.ModulesAfter), c.After.Requirement.Value, 1e-3)
}

// Carrot (2022) finds Smith-Wilson above the alternative method in every month from December 2014 to May 2021, most
// at 39 or 40 years, and the more so as rates are low. EIOPA publishes no quote beyond 20 years, and he has them.
func TestHistoryOfExtrapolationGaps(t *testing.T) {
	t.Parallel()
	var months []study.Month
	for _, row := range reference.CSV(t, reference.External(t, "eiopa/euro_history.csv"))[:78] {
		ufr, ok := map[string]float64{"2018": 0.0405, "2019": 0.039, "2020": 0.0375, "2021": 0.036}[row.Text("date")[:4]]
		if !ok {
			ufr = 0.042
		}
		recipe := curve.Recipe{Kind: curve.Zeros, UFR: ufr}
		for _, maturity := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20} {
			recipe.Quotes = append(recipe.Quotes, curve.Quote{Maturity: float64(maturity), Rate: row.Float(row.Columns()[maturity])})
		}
		months = append(months, study.Month{Name: row.Text("date"), Curve: recipe})
	}
	var gaps, rates []float64
	for _, g := range must(study.ExtrapolationGaps(months, curve.EIOPA2020Alpha))(t) {
		if g.LongGap <= 0 || math.Abs(float64(g.PeakAt)-40) > 5 || !g.Unweighted {
			t.Errorf("%s: got a peak of %v at %d years", g.Month, g.Peak, g.PeakAt)
		}
		if g.Month == "2014-12-31" || g.Month == "2020-04-30" {
			t.Logf("%s: %.3f point at %d years", g.Month, 100*g.Peak, g.PeakAt)
		}
		gaps, rates = append(gaps, g.LongGap), append(rates, g.LongRate)
	}
	correlation := stat.Correlation(gaps, rates, nil)
	if t.Logf("correlation with the level of rates %.2f", correlation); correlation >= 0 {
		t.Error("want the gap to widen as rates fall")
	}
}

// On a curve that is flat at the UFR, both methods stay there.
func TestExtrapolationsAgreeAtTheUFR(t *testing.T) {
	flat := curve.Recipe{Kind: curve.Zeros, Quotes: curve.AnnualQuotes(slices.Repeat([]float64{0.033}, 20)), UFR: 0.033}
	within(t, "peak", must(study.ExtrapolationGaps([]study.Month{{Curve: flat}}, 0.1))(t)[0].Peak, 0, 1e-10)
	flat.UFR = 0
	for want, alpha := range map[string]float64{"May": 0.1, "speed of 10": 10} {
		if _, err := study.ExtrapolationGaps([]study.Month{{Name: "May", Curve: flat}}, alpha); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
