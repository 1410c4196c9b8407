package study_test

import (
	"errors"
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// The figures are those that Chen (2024) prints, with assets 30% larger.
func TestChenInsurerFitsHerDescription(t *testing.T) {
	for year, assets := range map[int]float64{2020: 1_037_074_540, 2022: 748_074_462} {
		f := must(sample.Chen(year, sample.ChenPoints))(t).ALM.Funds[0]
		within(t, "market value", f.MarketValue()/1.3/assets, 1, 1e-4)
		within(t, "book value", f.BookValue()/1.3/938_100_000, 1, 1e-6)
		var age, seniority, senior, maturity float64
		for _, p := range f.Savings {
			age, seniority = age+float64(p.Age)/735, seniority+float64(p.Seniority)/735
			senior += float64(min(max(p.Seniority-8, 0), 1)) / 735
		}
		for _, b := range f.Bonds {
			maturity += float64(b.Maturity) / 500
		}
		within(t, "mean age", age, 58.6, 1)
		within(t, "mean seniority", seniority, 12.2, 0.3)
		within(t, "share above 8 years", senior, 0.703, 0.002)
		within(t, "mean maturity", maturity, 8.5, 0.2)
	}
}

// Her directions: transferability costs solvency at high rates, more than at low ones, and
// most with active savers or a small PPB.
func TestTransferabilityCostsMostAtHighRates(t *testing.T) {
	run := func(year int, situations ...study.Sensitivity) []study.TransferCase {
		book := must(sample.Chen(year, 20))(t)
		return must(study.Transferability{Situations: situations}.Run(t.Context(), book, few))(t).Cases
	}
	low, high := run(2020)[0].Gap, run(2022, study.Profile("Active", -3, 2, 2), study.PPBLevel(0))
	central, active, noPPB := high[0].Gap, high[1].Gap, high[2].Gap
	for what, gap := range map[string]study.Outcome{"high rates": central, "high against low rates": central.Sub(low),
		"active against usual savers": active.Sub(central), "no PPB against hers": noPPB.Sub(central)} {
		if gap.BestEstimate.Value < 3*gap.BestEstimate.StdErr || gap.Ratio.Value >= 0 {
			t.Errorf("%s: the best estimate moves by %v and the ratio by %v", what, gap.BestEstimate, gap.Ratio)
		}
	}
}

func TestSameLawChangesNothing(t *testing.T) {
	law := alm.UpperCorridor()
	got := must(study.Transferability{Before: law, After: law}.Run(t.Context(), sample.Carrot(), certain))(t)
	within(t, "gap", got.Cases[0].Gap.Ratio.Value, 0, 0)
	_, err := study.Transferability{Before: law}.Run(t.Context(), sample.Carrot(), certain)
	fails(t, err, "both or neither")
}

func TestPPBLevelKeepsCapital(t *testing.T) {
	book := must(sample.Chen(2022, 5))(t)
	state := func(b study.Book) (capital, share float64) {
		f := &b.ALM.Funds[0]
		var savings, ppb float64
		for _, p := range f.Savings {
			savings += p.Euro
		}
		for _, vintage := range f.PPB {
			ppb += vintage
		}
		return f.BookValue() - savings - ppb, ppb / (savings + ppb)
	}
	want, _ := state(book)
	for _, level := range []float64{0, 0.08} { // the second starts from none
		book = must(study.PPBLevel(level).Apply(t.Context(), book, certain))(t)
		capital, share := state(book)
		within(t, "capital", capital, want, 1e-3)
		within(t, "PPB", share, level, 1e-12)
	}
}

func TestPPBLevelCountsRetirementSavingsAndScalesCollateral(t *testing.T) {
	book := sample.Jonglez() // 545 million of savings and 80 of retirement plans
	f := &book.ALM.Funds[0]
	f.Bonds[0].Collateral = f.Bonds[0].Market
	got := must(study.PPBLevel(0.2).Apply(t.Context(), book, certain))(t).ALM.Funds[0]
	within(t, "one of eight vintages", got.PPB[0], 625e6/4/8, 1e-3)
	within(t, "collateral", got.Bonds[0].Collateral, got.Bonds[0].Market, 1e-6)

	f.Savings, f.Retirement, f.PPB = nil, f.Retirement[:1], nil
	f.Retirement[0].Euro = 0
	_, err := study.PPBLevel(0.02).Apply(t.Context(), book, certain)
	fails(t, err, "no euro savings")
}

func TestTransferabilityKeepsAStatedMedian(t *testing.T) {
	book := must(sample.Chen(2022, 5))(t)
	book.ALM.LapseLaw = fuzzy.Chen{MedianWealth: 1000}
	got := must(study.Transferability{}.Run(t.Context(), book, certain))(t).Cases[0]
	within(t, "best estimate before", got.Before.BestEstimate.Value, closing(t, book, certain).BestEstimate.Value, 0)
}

// She too finds a tipping point at the rates of 2022, and none at those of 2020.
func TestTippingPoint(t *testing.T) {
	var chen study.Transferability
	if p := must(chen.TippingPoint(t.Context(), must(sample.Chen(2020, 10))(t), certain))(t); p.Found {
		t.Errorf("2020: got %v", p)
	}
	book := must(sample.Chen(2022, 10))(t)
	p := must(chen.TippingPoint(t.Context(), book, certain))(t)
	book.ALM.LapseLaw = fuzzy.Chen{Transferable: true, MedianWealth: book.ALM.MedianSavings()}
	for i := range book.ALM.Lapses[8:] {
		book.ALM.Lapses[8+i].Total = min(book.ALM.Lapses[8+i].Total*p.Size.Value, 1)
	}
	within(t, "ratio at the multiplier", closing(t, book, certain).Ratio.Value, 1, 0.001)
}

// A splicedLaw is the law after transferability in some cells, and the law before in the others.
type splicedLaw struct {
	before, after alm.LapseLaw
	isAfter       func(gap float64) bool
}

func (l splicedLaw) Rates(dst []float64, age, seniority float64, gap, rate10, savings []float64) error {
	after := make([]float64, len(dst))
	err := errors.Join(l.before.Rates(dst, age, seniority, gap, rate10, savings), l.after.Rates(after, age, seniority, gap, rate10, savings))
	for j := range dst {
		if l.isAfter(gap[j]) {
			dst[j] = after[j]
		}
	}
	return err
}

// Chen finds no effect at the rates of 2020, and this model does. The test logs where it comes from.
func TestWhyLowRatesFeelTransferability(t *testing.T) {
	book := must(sample.Chen(2020, 60))(t)
	value := func(law alm.LapseLaw) risk.Estimate {
		book.ALM.LapseLaw = law
		return must(study.Value(t.Context(), book, study.Settings{Sampling: esg.Sampling{Scenarios: 512}}))(t).BestEstimate
	}
	median := book.ALM.MedianSavings()
	before, after := fuzzy.Chen{MedianWealth: median}, fuzzy.Chen{MedianWealth: median, Transferable: true}
	heldAtZero := func(law fuzzy.Chen) alm.LapseLaw {
		return must(must(fuzzy.NewLapseLaw(must(law.Engine())(t)))(t).AtRate10(0))(t)
	}
	base := value(before)
	part := func(isAfter func(gap float64) bool) risk.Estimate {
		return value(splicedLaw{before, after, isAfter}).Sub(base)
	}
	whole, held := value(after).Sub(base), value(heldAtZero(after)).Sub(value(heldAtZero(before)))
	leaving, staying := part(func(gap float64) bool { return gap < -0.01 }), part(func(gap float64) bool { return gap > 0.01 })
	t.Logf("change in best estimate %v: %v from gaps under -1%%, %v from gaps over 1%%; %v with the 10-year rate held at 0", whole, leaving, staying, held)

	within(t, "neutral zone", part(func(gap float64) bool { return math.Abs(gap) <= 0.01 }).Value, 0, 0)
	within(t, "the two parts over the whole", leaving.Add(staying).Value/whole.Value, 1, 0.05)
	for what, gap := range map[string]risk.Estimate{"leaving": leaving, "staying": staying, "the 10-year rate's moves": whole.Sub(held)} {
		if gap.Value < 3*gap.StdErr {
			t.Errorf("%s: got a cost of %v", what, gap)
		}
	}
}
