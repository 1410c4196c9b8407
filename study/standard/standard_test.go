package standard_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/standard"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

var onForwards = study.Settings{CertaintyEquivalent: true, Workers: 1}

func smallBook() study.Book {
	return must(sample.Savings(8, 40))
}

// A result is the figures of a study, as JSON, and its basis.
type result struct {
	figures string
	study.Basis
}

type runner func(context.Context, study.Book, study.Settings) (result, error)

func runnerOf[T any](run func(context.Context, study.Book, study.Settings) (*T, error)) runner {
	return func(ctx context.Context, b study.Book, s study.Settings) (r result, err error) {
		x, err := run(ctx, b, s)
		if err != nil {
			return r, err
		}
		text := must(json.Marshal(x))
		var keys map[string]json.RawMessage
		err = errors.Join(json.Unmarshal(text, &keys), json.Unmarshal(text, &r.Basis))
		for _, key := range []string{"defaults", "sources", "assumptions"} {
			delete(keys, key)
		}
		r.figures = string(must(json.Marshal(keys)))
		return r, err
	}
}

var studies = map[string]runner{
	"bridge": runnerOf(standard.Bridge), "regimes": runnerOf(standard.Regimes), "history": runnerOf(standard.History),
	"sensitivities": runnerOf(standard.Sensitivities), "reverse": runnerOf(standard.Reverse), "canton": runnerOf(standard.Canton),
	"forecast": runnerOf(standard.Forecast), "levers": runnerOf(standard.Levers), "transfers": runnerOf(standard.Transfers),
}

func TestTheSheetsOfInitAreTheStandardStudies(t *testing.T) {
	t.Parallel()
	bare, path := smallBook(), filepath.Join(t.TempDir(), "book.xlsx")
	must(0, input.Write(path, must(standard.Fill(t.Context(), bare))))
	filled := must(input.Read(t.Context(), path))
	own := must(study.Close(t.Context(), filled, onForwards))
	for name, run := range studies {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var done, total int
			s := onForwards
			s.Progress = func(d, n int) {
				if d < done || total != 0 && n != total {
					t.Errorf("progress goes from %d of %d to %d of %d", done, total, d, n)
				}
				done, total = d, n
			}
			chosen, stated := must(run(t.Context(), bare, s)), must(run(t.Context(), filled, onForwards))
			if chosen.figures != stated.figures {
				t.Error("the figures differ with the sheets and without")
			}
			if !slices.ContainsFunc(chosen.Defaults, func(d string) bool { return !slices.Contains(own.Defaults, d) }) {
				t.Errorf("no choice is listed in %q", chosen.Defaults)
			}
			for _, w := range stated.Warnings {
				if !slices.Contains(own.Warnings, w) {
					t.Errorf("got a warning that the closing does not give: %s", w)
				}
			}
			if done != total || total == 0 {
				t.Errorf("progress ends at %d of %d", done, total)
			}
		})
	}
}

// withSheets returns the small book with more tables, whose lines end in " / ". Parameters are added to its own.
func withSheets(t *testing.T, b study.Book, sheets ...string) (*input.BookFile, error) {
	folder := filepath.Join(t.TempDir(), "book")
	must(0, input.Write(folder, b))
	for _, sheet := range sheets {
		name, text, _ := strings.Cut(sheet, ": ")
		f := must(os.OpenFile(filepath.Join(folder, name+".csv"), os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o666))
		must(f.WriteString(strings.ReplaceAll(text, " / ", "\n") + "\n"))
		must(0, f.Close())
	}
	return input.ReadBook(t.Context(), folder, nil)
}

func TestEveryCellHasItsEffect(t *testing.T) {
	t.Parallel()
	const terms = "age,sex,tmg,pb_rate,last_rate,load_euro,unit_cost"
	const twoYears = "plan: year,volume / 1,5% / 2,5%"
	for _, c := range []struct {
		study, start string
		others       []string
		columns      string // each is added in turn to the start, with its value
	}{
		{"sensitivities", "sensitivities: name,lapses / a,10%", nil,
			"swaps=0.1% spreads=0.1% equity=-5% property=-5% ufr=0.1% va=0.1% alpha=0.01 lapses_from=9"},
		{"reverse", "reverse: name,equity,limit / a,-1%,5", nil, "level=400% property=-1%"},
		{"forecast", "plan: year / 1", nil,
			"swaps=0.1% spreads=0.1% equity=0% property=0% inflation=3% lapses=10% mass_lapse=10% volume=0% payout=0%"},
		{"forecast", "new_business: " + terms + " / 50,F,0,0.85,2%,0.8%,30", []string{"plan: year,volume / 1,5%"},
			"uc_share=50% contract_size=1000 penalty=1% term=5 load_premium=2%"},
		{"levers", "levers: decision,by / equity weight,-2%", []string{twoYears}, "per_year=0.5% first=1% package=mine"},
		{"canton", "canton: savings_under / 55", []string{"situations: name,equity / a,-1%"},
			"name=PER attractiveness=1 key=reserve extra_duration=1 w_bond=50% ppb_release=50% divisible=1"},
	} {
		t.Run(c.start, func(t *testing.T) {
			t.Parallel()
			figures := func(sheet string) string {
				return must(studies[c.study](t.Context(), must(withSheets(t, smallBook(), append(c.others, sheet)...)).Book, onForwards)).figures
			}
			before := figures(c.start)
			header, row, _ := strings.Cut(c.start, " / ")
			for _, cell := range strings.Fields(c.columns) {
				if column, value, _ := strings.Cut(cell, "="); figures(header+","+column+" / "+row+","+value) == before {
					t.Errorf("%s changes nothing", cell)
				}
			}
		})
	}
}

func TestABadSheetIsPlacedBeforeAnyClosing(t *testing.T) {
	t.Parallel()
	const months = "history: date,maturity,rate / 2025-09-30,20,2% / 2025-10-31,20,2% / 2025-11-30,20,2% / "
	for _, c := range []struct{ study, sheet, want string }{
		{"sensitivities", "sensitivities: name,swaps / up,50", "sensitivities.csv, row 2, swaps"},
		{"sensitivities", "sensitivities: name,swaps,equty / up,1%,-5%", "row 1, equty: the column is unknown, so the study would leave it out: did you mean equity"},
		{"sensitivities", "sensitivities: name,swaps / up,1% / up,2%", "row 3, name: \"up\" is also on row 2"},
		{"sensitivities", "sensitivities: name,swaps / up,", "row 2, name: \"up\" changes nothing"},
		{"sensitivities", "sensitivities: name,alpha / up,0.01 / down,-0.9", "sensitivities.csv, row 3, name"},
		{"reverse", "reverse: name,equity,limit / fall,-1%,150", "reverse.csv, row 2, limit"},
		{"forecast", "plan: year,swaps / 1,0 / 3,0", "plan.csv, row 3, year"},
		{"forecast", "plan: year,swaps / 1,4% / 2,4% / 3,4%", "plan.csv, row 4, year"},
		{"forecast", "plan: year,swaps / 1,0 / 2,-3% / 3,-3%", "plan.csv, row 4, swaps"},
		{"canton", "canton: savings_under,w_equity / 70,90%", "canton.csv, row 2: "},
		{"forecast", "plan: year,payout / 1,50", "plan.csv, row 2, payout"},
		{"forecast", "new_business: age,sex,tmg,pb_rate,last_rate,load_euro / 50,F,0,85,0,0", "new_business.csv, row 2, pb_rate"},
		{"forecast", "new_business: age,sex,tmg,pb_rate,last_rate,load_euro,fund / 50,F,0,1,0,0,PER", "new_business.csv, row 2, fund"},
		{"levers", "levers: decision,by / equities,1%", "levers.csv, row 2, decision"},
		{"levers", "levers: decision,by / maturity,2%", "levers.csv, row 2, by"},
		{"levers", "levers: decision,by / maturity,1 / equity weight,-19%", "levers.csv, row 3, by"},
		{"levers", "levers: decision,by,bound / equity weight,-1%,-19%", "levers.csv, row 2, bound"},
		{"canton", "canton: policies,key / nobody,reserve", "canton.csv, row 2, policies"},
		{"canton", "canton: savings_under,key / 5,reserve", "canton.csv, row 2, savings_under"},
		{"canton", "canton: savings_under,key / 50,given", "canton.csv, row 2, share"},
		{"canton", "canton: savings_under,ppb_limit / 50,2", "canton.csv, row 2, ppb_limit"},
		{"canton", "canton: savings_under,per_annuity_share / 50,60%", "canton.csv, row 2, per_annuity_share"},
		{"history", months + "2025-11-30,20,3%", "history.csv, row 5, maturity"},
		{"history", months + "2026-01-31,20,2%", "history.csv, row 5, date"},
		{"history", months + "2025-12-31,-1,2%", "history.csv, row 5, maturity"},
		{"history", strings.TrimSuffix(months, " / "), "history_windows"},
	} {
		b, s := smallBook(), onForwards
		b.Studies.Windows = []int{2}
		s.Progress = func(int, int) { t.Errorf("%s: a closing has started", c.sheet) }
		file, err := withSheets(t, b, c.sheet)
		if err == nil {
			_, err = studies[c.study](t.Context(), file.Book, s)
			err = file.Place(err)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.sheet, err, c.want)
		}
	}
}

// Such sheets were ignored before they had a meaning, and a stored book must still open.
func TestASheetOfTheUsersOwnIsIgnoredWithAWarning(t *testing.T) {
	t.Parallel()
	b := must(withSheets(t, smallBook(), "history: date,author,change / 2025-01-05,A,first draft", "plan: to do / check the bonds")).Book
	if len(b.Warnings) != 2 || !strings.Contains(b.Warnings[0], "plan.csv is ignored") || len(b.Studies.History) > 0 {
		t.Errorf("got the warnings %q", b.Warnings)
	}
}

func TestTheStandardPlanSuitsAnyBook(t *testing.T) {
	t.Parallel()
	bare := smallBook()
	for i := range bare.ALM.Funds[0].Reinvestment {
		bare.ALM.Funds[0].Reinvestment[i].Security = risk.Security{}
	}
	finished := smallBook()
	finished.Curve = curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(slices.Repeat([]float64{0.03}, 100))}
	finished.Review, finished.ALM.Year = study.Review{}, 0
	short := smallBook() // the rules of 2027 need longer quotes
	short.Curve.Quotes, short.ALM.Year = curve.AnnualQuotes(slices.Repeat([]float64{0.03}, 20)), 2020
	mixed := must(sample.Mixed(8, 40))
	mixed.SCR.Charges, mixed.ICS.Closing.Charges = nil, nil // a forecast warns that they stay
	pensions := mixed
	pensions.ALM.Funds = []alm.Fund{mixed.ALM.Funds[1]}
	for name, b := range map[string]study.Book{"no issuer, kind or rating": bare, "no UFR or date": finished, "two funds": mixed,
		"no savings": pensions, "in percent": sample.Carrot(), "no long quotes": short} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := onForwards
			if name == "two funds" {
				s.Regime = study.ICS2024()
			}
			today, f := must(study.Close(t.Context(), b, s)), must(standard.Forecast(t.Context(), b, s))
			if !f.Years[0].Ratio.Equal(today.Ratio) || len(f.Years) != 6 {
				t.Errorf("got %d year ends from a ratio of %v, want 6 from %v", len(f.Years), f.Years[0].Ratio, today.Ratio)
			}
			for _, w := range f.Warnings {
				if !slices.Contains(today.Warnings, w) {
					t.Errorf("got a warning that the closing does not give: %s", w)
				}
			}
			savings := func(b study.Book) (sum float64) {
				for _, p := range b.ALM.Funds[0].Savings {
					sum += p.Euro + p.Units
				}
				return sum
			}
			if got, want := savings(f.Book), savings(b); math.Abs(got-want) > 1e-4*want { // volumes have four decimals
				t.Errorf("the savings go from %v to %v", want, got)
			}
		})
	}
}

func TestWhatAStudyCannotKnowIsSaid(t *testing.T) {
	t.Parallel()
	undated, ics := smallBook(), onForwards
	undated.ALM.Year, undated.Studies.Plan = 0, make([]study.PlanYear, 1)
	ics.Regime = study.ICS2024()
	filled := must(standard.Fill(t.Context(), smallBook()))
	filled.Studies.Windows = []int{15}
	filled.Studies.Reverse = []study.Reverse{{Shock: study.Sensitivity{Name: "VA", VA: -0.0001}, Limit: 10}}
	stale, otherVA := filled.Clone(), filled.Clone()
	stale.Curve.Quotes[0].Rate += 0.001
	otherVA.Studies.History[16].VA = new(0.008)
	imported := study.Settings{Imported: esg.CertaintyEquivalent(filled.Generator), Workers: 1}
	for _, c := range []struct {
		name string
		book study.Book
		study.Settings
		want string
	}{
		{"forecast", undated, onForwards, "no year or date"},
		{"history", filled, onForwards, "SYNTHETIC"},
		{"history", stale, onForwards, "made for another curve"},
		{"history", otherVA, ics, "the ICS reads neither the VA"},
		{"reverse", filled, ics, "the ICS has no VA"},
		{"bridge", filled, imported, "the imported scenarios are moved"},
	} {
		r := must(studies[c.name](t.Context(), c.book, c.Settings))
		if all := strings.Join(append(r.Warnings, r.Defaults...), "\n"); !strings.Contains(all, c.want) {
			t.Errorf("%s: no %q in:\n%s", c.name, c.want, all)
		}
	}
}

func TestASyntheticHistoryKeepsAFinishedCurveOnItsUFR(t *testing.T) {
	t.Parallel()
	b := smallBook()
	rates := curve.Spots(must(b.Curve.Curve()), 150)
	b.Curve = curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(rates), UFR: b.Curve.UFR, LLP: b.Curve.LLP, VA: b.Curve.VA}
	b.Studies.Windows = []int{15}
	own := must(study.Close(t.Context(), b, onForwards))
	h := must(standard.History(t.Context(), b, onForwards))
	if last := h.Series[0].Outcomes[2].Ratio.Value; len(h.Warnings) > len(own.Warnings) || math.Abs(last-own.Ratio.Value) > 1e-6 {
		t.Errorf("it ends on %v for %v, with the warnings %q", last, own.Ratio, h.Warnings)
	}
}

func TestTheTippingPointIsSoughtOnRequest(t *testing.T) {
	t.Parallel()
	b := must(sample.Savings(2, 4))
	b.Studies.TippingPoint = true
	want := must(study.Transferability{}.TippingPoint(t.Context(), b, onForwards))
	if got := must(standard.Transfers(t.Context(), b, onForwards)).TippingPoint; got == nil || !got.Size.Equal(want.Size) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// A large book's volumes come from a sample of its policies.
func TestTheStandardPlanKeepsALargeBookNearItsSize(t *testing.T) {
	t.Parallel()
	b := must(sample.Savings(12_000, 10))
	b.Studies.Plan = make([]study.PlanYear, 1)
	s := must(standard.Fill(t.Context(), b)).Studies
	y := s.Plan[0]
	p := study.Plan{Years: 1, Path: study.SteadyPath(1, *y.Equity, *y.Inflation), NewBusiness: *s.NewBusiness, Payout: 1}
	p.Path[0].Property = *y.Property
	if want := must(p.SteadyVolumes(t.Context(), b, onForwards))[0]; math.Abs(*y.Volume-want) > 0.002 {
		t.Errorf("got a volume of %v, and %v on every policy", *y.Volume, want)
	}
}

func TestLeversAreSearchedOnlyBelowTheFloor(t *testing.T) {
	t.Parallel()
	b := smallBook()
	b.Studies.Plan = make([]study.PlanYear, 1)
	b.Studies.Levers = []study.TriedLever{{Lever: study.Lever{Decision: study.EquityWeight, By: -0.02}, Bound: -0.06}}
	b.Studies.Floor = 0.5
	held := must(standard.Levers(t.Context(), b, onForwards))
	if held.Search != nil || len(held.Paths) != 2 || held.Variants[0].Gap.Ratio.Value <= 0 {
		t.Fatalf("got %v, and the search %v", held, held.Search)
	}
	b.Studies.Floor = held.Variants[0].Ratio.Value
	found := must(standard.Levers(t.Context(), b, onForwards)).Search
	if found == nil || !found.Found || found.With[0].Ratio.Value < b.Studies.Floor || found.Package.Levers[0].By > -0.02 {
		t.Errorf("got %v, want a cut of at least 2 points", found)
	}
}

func TestTheICSLeavesOutWhatItDoesNotRead(t *testing.T) {
	t.Parallel()
	s := onForwards
	s.Regime = new(study.ICS2024())
	c := must(standard.Sensitivities(t.Context(), must(standard.Fill(t.Context(), smallBook())), s))
	if all := strings.Join(c.Defaults, "\n"); len(c.Variants) != 6 || len(c.Warnings) > 0 || !strings.Contains(all, `"UFR -15 bp" is left out`) {
		t.Errorf("got %d variants, the warnings %q and the defaults %s", len(c.Variants), c.Warnings, all)
	}
	if r := must(standard.Regimes(t.Context(), smallBook(), s)); r.Base.Name != c.Rules || len(r.Variants) != 2 {
		t.Errorf("got %v, want the ICS first and two others", r)
	}
}
