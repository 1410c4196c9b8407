package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
)

func underICS(s study.Settings) study.Settings {
	s.Regime = study.ICS{Rules: ics.Adopted2024()}
	return s
}

func TestICSClosingRestsOnItsOwnCurve(t *testing.T) {
	book, s := must(sample.Mixed(20, 20))(t), underICS(few)
	c, v := closing(t, book, s), must(study.Value(t.Context(), book, s))(t)
	if !c.Central.BestEstimate.Equal(v.BestEstimate) || math.Abs(c.BestEstimate.Value/v.BestEstimate.Value-1) > 1e-14 {
		t.Errorf("the closing has a best estimate of %v and the valuation %v", c.BestEstimate, v.BestEstimate)
	}
	// The sample's spread is VA/0.65, of which the General Bucket takes 80%.
	factor := c.Adjustment.Children[0].Value
	if want := 0.8 * factor * 0.0014 / 0.65; math.Abs(c.Adjustment.Value-want) > 1e-6 || c.VA != 0 {
		t.Errorf("got an adjustment of %v and a VA of %v, want %v and none", c.Adjustment.Value, c.VA, want)
	}
	if far := curve.Forward(must(book.ValuationCurve(t.Context(), s.Regime))(t), 60, 61); math.Abs(far-0.04) > 1e-12 {
		t.Errorf("the curve ends at %v, want 4%%", far)
	}
	for _, item := range []string{"mortality", "longevity", "morbidity", "lapse", "expense", "pandemic", "interest", "spread", "equity", "property", "currency", "concentration", "credit"} {
		if n, _ := c.Explain.Find("requirement", item); n.Net == nil || n.Net.Value <= 0 || n.Source == "" {
			t.Errorf("%s: got %+v", item, n)
		}
	}
	if i := slices.IndexFunc(c.Warnings, func(w string) bool { return !strings.Contains(w, "approximation") }); i >= 0 {
		t.Errorf("warning: %s", c.Warnings[i])
	}
}

// With cash alone behind the policies, no asset moves with spreads.
func TestModulationFollowsTheAssets(t *testing.T) {
	book := savings(t, 10, 10)
	f := &book.ALM.Funds[0]
	f.Cash, f.Bonds, f.IndexLines, f.Rules.Allocation = f.BookValue(), nil, nil, []alm.Weights{{Bonds: 0.7}}
	if got := closing(t, book, underICS(certain)).Adjustment; got.Children[0].Value != 0 || math.Abs(got.Value) > 1e-12 {
		t.Errorf("got %+v", got)
	}
	book.ICS.Buckets = []ics.Adjustment{{Modulation: new(0.5)}}
	if got := closing(t, book, underICS(certain)).Adjustment; math.Abs(got.Value-0.4*0.0014/0.65) > 1e-6 {
		t.Errorf("a stated factor gives %v", got)
	}
}

// L2-104 counts every asset that moves with spreads, and non-life business is in the General Bucket too.
func TestModulationCountsWhatIsNotProjected(t *testing.T) {
	book := savings(t, 10, 10)
	falls := func() (assets, liabilities float64) {
		factor := must(study.Value(t.Context(), book, underICS(certain)))(t).Basis.Adjustment.Children[0]
		return factor.Children[0].Value, factor.Children[1].Value
	}
	assets, liabilities := falls()
	book.OtherAssets = []risk.Holding{{Class: risk.Debt, Value: 1e9, Duration: 5, Security: risk.Security{Kind: risk.Government}}}
	for _, state := range []func(){
		func() {
			book.SCR.NonLife, book.SCR.NonLifeRunOff = []scr.Business{{Segment: risk.Fire, BestEstimate: 1e9}}, []float64{1}
		},
		func() {
			book.SCR.NonLife = nil
			book.ICS.Closing.NonLife, book.ICS.Closing.NonLifeRunOff = []ics.Business{{Segment: risk.Fire, BestEstimate: 1e9}}, []float64{1}
		},
	} {
		state()
		// The claims are paid in a year, at a rate of 2% to 2.5%.
		if a, l := falls(); math.Abs(a-assets+1e9*math.Expm1(-0.0005)) > 1 || l-liabilities < 1e5/1.025 || l-liabilities > 1e5/1.02 {
			t.Errorf("1 bp takes %v more off the assets and %v more off the best estimate", a-assets, l-liabilities)
		}
	}
}

// L2-96. With no bond, the canton's own factors are 0, and the General Bucket's curve floors its own.
func TestMiddleBucketIsNeverBelowTheGeneralOne(t *testing.T) {
	book := must(sample.Mixed(10, 10))(t)
	f := &book.ALM.Funds[1]
	f.Cash, f.Bonds, f.IndexLines, f.Rules.Allocation = f.BookValue(), nil, nil, []alm.Weights{{Bonds: 0.7}}
	general := closing(t, book, underICS(certain))
	book.ICS.Buckets = []ics.Adjustment{{}, {Bucket: ics.Middle, Matched: 15, Lifetime: 60, Own: []ics.Spreads{{Rating: risk.A, Weight: 0.8, Rates: []float64{0.008}}}}}
	middle := closing(t, book, underICS(certain))
	if got, want := middle.Central.Funds[1].BestEstimate.Value, general.Central.Funds[1].BestEstimate.Value; math.Abs(got/want-1) > 1e-9 {
		t.Errorf("got a best estimate of %v, want %v as in the General Bucket", got, want)
	}
}

func TestICSSaysWhatItReadsOtherwise(t *testing.T) {
	for want, change := range map[string]func(*study.Book){
		"taken as risk free":   func(b *study.Book) { b.Curve.CRA = 0 },
		"not the book's 0.002": func(b *study.Book) { b.Curve.CRA = 0.002 },
		"finished curve up to 20 years": func(b *study.Book) {
			b.Curve = curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(curve.Spots(curve.Flat(-0.005), 150))}
		},
		"foreseeable dividends":           func(b *study.Book) { b.SCR.OwnFunds.Dividends = 1 },
		"the factors stated are not used": func(b *study.Book) { b.ICS.Buckets = []ics.Adjustment{{Modulation: new(0.5)}} },
	} {
		book, s := savings(t, 5, 5), certain
		change(&book)
		s.Regime = study.ICS{Rules: ics.FieldTest2019()}
		c := closing(t, book, s)
		if all := strings.Join(slices.Concat(c.Defaults, c.Warnings), "\n"); !strings.Contains(all, want) {
			t.Errorf("no %q in:\n%s", want, all)
		}
	}
}

// A fund in the Middle Bucket has the best estimate that it would have as a book of its own.
func TestFundsInTwoBuckets(t *testing.T) {
	book := must(sample.Mixed(10, 10))(t)
	middle := ics.Adjustment{Bucket: ics.Middle, Matched: 15, Lifetime: 60, Own: []ics.Spreads{{Rating: risk.A, Weight: 0.8, Rates: []float64{0.008}}}}
	general := closing(t, book, underICS(certain))
	book.ICS.Buckets = []ics.Adjustment{{}, middle}
	both := closing(t, book, underICS(certain))
	if _, err := study.Value(t.Context(), book, underICS(certain)); err == nil || !strings.Contains(err.Error(), "run a closing") {
		t.Errorf("a valuation on two curves: got %v", err)
	}
	book.ALM.Funds, book.ICS.Buckets = book.ALM.Funds[1:], []ics.Adjustment{middle}
	alone := closing(t, book, underICS(certain))
	got := both.Central.Funds[1].BestEstimate.Value
	if math.Abs(got/alone.BestEstimate.Value-1) > 1e-9 || got >= general.Central.Funds[1].BestEstimate.Value || both.TVFOG.Value != 0 {
		t.Errorf("got %v and a TVFOG of %v; alone %v, in the General Bucket %v", got, both.TVFOG, alone.BestEstimate, general.Central.Funds[1].BestEstimate)
	}
}

func TestICSTakesWhatTheBookStatesForSolvencyII(t *testing.T) {
	book := savings(t, 10, 10)
	before := closing(t, book, underICS(certain))
	book.OtherAssets = []risk.Holding{{Class: risk.Cash, Value: 50e6, Security: risk.Security{Kind: risk.Government}}}
	book.SCR.NonLife = []scr.Business{{Segment: risk.MedicalExpense, BestEstimate: 50e6, Regions: []scr.RegionVolumes{{Claims: 20e6}, {Claims: 30e6}}}}
	book.SCR.OwnFunds.Tier2, book.SCR.OwnFunds.Tier3 = 40e6, 10e6
	after := closing(t, book, underICS(certain))
	nonLife, _ := after.Explain.Find("nonlife")
	margin := 0.1495908389 * 5e6
	if gap := after.OwnFunds.Value - before.OwnFunds.Value; nonLife.Value != 5e6 || math.Abs(gap+10e6+margin+after.DeferredTax.Value-before.DeferredTax.Value) > 1 {
		t.Errorf("got a non-life charge of %v, and own funds move by %v", nonLife, gap)
	}
}

func TestICSSaysWhatToSupply(t *testing.T) {
	for want, change := range map[string]func(*study.Book){
		"ICS.LTFR":                      func(b *study.Book) { b.ICS.LTFR = 0 },
		"ICS.Representative":            func(b *study.Book) { b.ICS.Representative = nil },
		"ICS.Stressed":                  func(b *study.Book) { b.ICS.Model = nil },
		`Rules.Currency.Factors["SEK"]`: func(b *study.Book) { b.ALM.Currency = "SEK" },
		"state its bucket":              func(b *study.Book) { b.ICS.Buckets = []ics.Adjustment{{Matched: 5}} },
		"Region":                        func(b *study.Book) { b.ALM.Funds[0].Savings[0].Region = "mars" },
	} {
		book := savings(t, 5, 5)
		change(&book)
		if _, err := study.Close(t.Context(), book, underICS(certain)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCompareRegimes(t *testing.T) {
	book := studytest.Brief(must(sample.Mixed(6, 20))(t))
	c := must(study.CompareRegimes(t.Context(), book, few))(t)
	today, standard := closing(t, book, few), closing(t, book, underICS(few))
	if !c.Base.Ratio.Equal(today.Ratio) || !c.Variants[1].Ratio.Equal(standard.Ratio) {
		t.Fatalf("got the ratios %v and %v, want %v and %v", c.Base.Ratio, c.Variants[1].Ratio, today.Ratio, standard.Ratio)
	}
	for _, m := range c.Modules {
		first, last := m.Charges[0], m.Charges[2]
		switch m.Name {
		case "diversified":
			if math.Abs(first.Gross.Value/today.SolvencyII.BSCR.Value-1) > 1e-12 {
				t.Errorf("got a BSCR of %v, want %v", first.Gross, today.SolvencyII.BSCR)
			}
		case "operational":
			if math.Abs(first.Gross.Value/today.SolvencyII.Operational.Value-1) > 1e-12 || !last.Gross.Equal(standard.ICS.Operational) {
				t.Errorf("operational: got %v and %v", first.Gross, last.Gross)
			}
		case "property": // both regimes take 25%
			if math.Abs(last.GrossGap.Value) > 0.01*first.Gross.Value || last.GrossGap.StdErr > first.Gross.StdErr/2 {
				t.Errorf("property: got %v and a gap of %v", first.Gross, last.GrossGap)
			}
		case "mortality", "longevity", "lapse", "expense": // Corda finds each lower under the ICS, whose stresses are
			if last.NetGap.Value >= 0 {
				t.Errorf("%s: got a gap of %v", m.Name, last.NetGap)
			}
		}
	}
}

// BenchmarkICS gives the time of an ICS closing of the sample over that of a Solvency II one.
func BenchmarkICS(b *testing.B) {
	book := savings(b, sample.Points, sample.Bonds)
	var spent [2]time.Duration
	for b.Loop() {
		for i, s := range []study.Settings{{}, underICS(study.Settings{})} {
			start := time.Now()
			closing(b, book, s)
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(spent[1].Seconds()/spent[0].Seconds(), "x-solvency-ii")
}
