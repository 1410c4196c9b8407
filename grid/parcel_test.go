package grid

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"math"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/grid/internal/wire"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

// wantSame compares every bit of every field, the jackknife samples included.
func wantSame[T any](t testing.TB, got, want T) {
	t.Helper()
	codec := newCodec(150, Worker{}) // a closing holds its curves, as functions
	if !slices.Equal(must(wire.Encode(codec, got)), must(wire.Encode(codec, want))) {
		path, _ := deep.Diff(got, want)
		t.Errorf("differs from the in-process result, perhaps at %s", path)
	}
}

// A filler gives every field, at any depth, a value of its own. An interface gets the
// choice-th of the library's types that fit it.
type filler struct {
	t            *testing.T
	choice, next int
}

func (f *filler) fill(v reflect.Value, path string) {
	f.next++
	v = reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
	switch kind := v.Kind(); {
	case v.Type() == reflect.TypeFor[time.Time]():
		v.Set(reflect.ValueOf(time.Date(2025, time.January, f.next, 0, 0, 0, 0, time.UTC)))
	case v.CanFloat():
		v.SetFloat(1 / float64(f.next))
	case v.CanInt():
		v.SetInt(int64(f.next%127 + 1))
	case v.CanUint():
		v.SetUint(uint64(f.next%127 + 1))
	case kind == reflect.Bool:
		v.SetBool(true)
	case kind == reflect.String:
		v.SetString(fmt.Sprint("é", f.next))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			f.fill(v.Field(i), path+"."+v.Type().Field(i).Name)
		}
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		f.fill(v.Elem(), path)
	case kind == reflect.Slice || kind == reflect.Array:
		if kind == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		}
		for i := range v.Len() {
			if strings.Count(path, "[]") < 6 { // a type may hold a list of itself
				f.fill(v.Index(i), path+"[]")
			}
		}
	case kind == reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(f.make(v.Type().Key(), path), f.make(v.Type().Elem(), path))
	case kind == reflect.Interface:
		fitting := slices.DeleteFunc(slices.Clone(travelling()), func(t reflect.Type) bool {
			return !reflect.PointerTo(t).Implements(v.Type()) || t.PkgPath() == library+"/grid"
		})
		if v.Type() == reflect.TypeFor[alm.LeverRule]() { // the library has none: they travel by name
			return
		}
		if len(fitting) == 0 {
			f.t.Fatalf("%s is a %v, and no type in the list that travels fits it", path, v.Type())
		}
		held := f.make(fitting[f.choice%len(fitting)], path)
		if !held.Type().Implements(v.Type()) {
			held = held.Addr()
		}
		v.Set(held)
	default:
		f.t.Fatalf("%s is a %v, which needs a proxy in newCodec", path, v.Type())
	}
}

func (f *filler) make(t reflect.Type, path string) reflect.Value {
	v := reflect.New(t).Elem()
	f.fill(v, path)
	return v
}

func TestEveryFieldSurvivesTheTrip(t *testing.T) {
	type all struct {
		Book      alm.Book
		Generator esg.Generator
		Shock     risk.Shock
		Batch     alm.Batch
	}
	for choice := range len(travelling()) {
		sent := (&filler{t: t, choice: choice}).make(reflect.TypeFor[all](), "").Interface().(all)
		codec := newCodec(0, Worker{})
		got := must(wire.Decode[all](codec, must(wire.Encode(codec, sent))))
		if path, differ := deep.Diff(sent, got); differ || !reflect.DeepEqual(sent, got) {
			t.Errorf("%s does not survive", path)
		}
	}
}

// Half past midnight in Paris is still the day before in UTC.
func TestADateKeepsItsDayInAnyTimeZone(t *testing.T) {
	codec := newCodec(0, Worker{})
	sent := alm.Book{Date: time.Date(2026, time.March, 31, 0, 30, 0, 0, time.FixedZone("CEST", 2*3600))}
	got := must(wire.Decode[alm.Book](codec, must(wire.Encode(codec, sent))))
	if day := got.Date.Format(time.DateOnly); day != "2026-03-31" {
		t.Errorf("got %s, want 2026-03-31", day)
	}
}

// A law, model or source that the library gains must join the list, or the exceptions here.
func TestEveryTypeOfTheLibraryTravelsOrIsKnownNotTo(t *testing.T) {
	known := []string{"alm.LapseFunc", "alm.ExpectedFunc", "esg.Path", "alm.stepSource", "study.narrowed"} // Go functions, or never valued
	for _, t := range travelling() {
		known = append(known, t.String())
	}
	parameters := map[string]int{"Rates": 6, "Expected": 1, "Describe": 0, "drivers": 0, "forward": 1}
	found := 0
	for _, folder := range []string{"alm", "esg", "fuzzy", "study", "study/*"} {
		for _, name := range must(filepath.Glob("../" + folder + "/*.go")) {
			if strings.HasSuffix(name, "_test.go") {
				continue
			}
			file := must(parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution))
			for _, d := range file.Decls {
				method, ok := d.(*ast.FuncDecl)
				if !ok || method.Recv == nil {
					continue
				}
				if n, ok := parameters[method.Name.Name]; !ok || n != method.Type.Params.NumFields() {
					continue
				}
				found++
				owner := file.Name.Name + "." + strings.TrimPrefix(types.ExprString(method.Recv.List[0].Type), "*")
				if !slices.Contains(known, owner) {
					t.Errorf("%s has the method %s, and is not in the list of types that travel", owner, method.Name.Name)
				}
			}
		}
	}
	if want := len(travelling()) - 2; found < want { // grid's own two aside
		t.Errorf("found %d types, want at least %d: the search is broken", found, want)
	}
}

func parcelOf(t *testing.T, b study.Book) parcel {
	s := must(study.PrepareScenarios(t.Context(), b, study.Settings{Sampling: esg.Sampling{Scenarios: 40, Batches: 2, Seed: 7}}))
	return parcel{Book: b.ALM, Curve: s.Request.Curve, Scenarios: s.Source}
}

func (p parcel) projection() study.Projection {
	model := must(alm.New(p.Book, p.Curve, p.Scenarios, alm.Settings{NoMerging: p.NoMerging}))
	return study.Projection{Model: model, Book: p.Book, Curve: p.Curve, Scenarios: p.Scenarios, NoMerging: p.NoMerging}
}

// deliver returns the model that a worker makes of a parcel.
func deliver(t *testing.T, p parcel, w Worker) (*alm.Model, error) {
	v, err := new(Grid).Valuer(p.projection())
	if err != nil {
		return nil, err
	}
	return w.unpack(t.Context(), v.(*valuer).book)
}

func generate(p *parcel, change func(*esg.Generator)) {
	g := p.Scenarios.(esg.Generator)
	change(&g)
	p.Scenarios = g
}

// imported copies the scenarios through an Import, but for their last years. It has a price index and defaults.
func imported(t *testing.T, p *parcel, yearsLeftOut int) {
	generate(p, func(g *esg.Generator) { g.Inflation, g.Credit = realRates, credit })
	request := p.projection().Model.Request()
	request.RealMaturities, request.Ratings, request.CreditMaturities = request.Maturities, []risk.Rating{credit[0].Rating}, request.Maturities
	request.Years -= yearsLeftOut
	im := esg.Import{Curve: p.Curve, Batches: []int{20, 20}, Credit: []esg.CreditTerms{{Rating: credit[0].Rating, LossGivenDefault: 0.6}}}
	if err := esg.Export(t.Context(), p.Scenarios, request, im.Add); err != nil {
		t.Fatal(err)
	}
	p.Scenarios = must(im.Source())
}

var (
	swaps     = esg.InflationCurve{0.018, 0.019, 0.02}
	realRates = esg.RealRates{Curve: swaps, Rates: esg.HullWhite{Reversion: 0.1, Volatility: 0.004}, IndexVolatility: 0.01}
	credit    = []esg.Credit{{Rating: "A", LossGivenDefault: 0.6, Reversion: 0.2, Level: 0.005, Volatility: 0.03, Intensity: 0.004}}

	ownLaw  = alm.LapseFunc(func(_, _, gap, _, _ float64) float64 { return min(max(-2*gap, 0), 0.2) })
	ownRate = alm.ExpectedFunc(func(p alm.Past) float64 { return p.ZeroRate(p.Now(), 5) })
)

func TestAWorkerValuesTheSameToTheBit(t *testing.T) {
	chen := fuzzy.Chen{MedianWealth: 30000, Transferable: true}
	engine := must(fuzzy.NewLapseLaw(must(chen.Engine())))
	w := Worker{LapseLaws: []LapseLaw{{Name: "own", Law: ownLaw}}, ExpectedRates: []ExpectedRate{{Name: "own", Law: ownRate}}}
	mixed := parcelOf(t, must(sample.Mixed(8, 20)))
	for name, change := range map[string]func(*parcel){
		"as it is":           func(*parcel) {},
		"Chen's book":        func(p *parcel) { *p = parcelOf(t, must(sample.Chen(2022, 10))) },
		"the full sample":    func(p *parcel) { *p = parcelOf(t, must(sample.Full(8, 20))) },
		"a target rate of 0": func(p *parcel) { p.Book.Funds[0].TargetRate = new(0.0) },
		"a curve in Go":      func(p *parcel) { p.Curve = curve.Flat(0.025) },
		"G2": func(p *parcel) {
			generate(p, func(g *esg.Generator) {
				g.Rates = esg.G2{A: 0.5, Sigma: 0.005, B: 0.05, Eta: 0.007, Rho: -0.6}
				g.Correlation = esg.Correlation{}
			})
		},
		"LMM": func(p *parcel) {
			generate(p, func(g *esg.Generator) { g.Rates = esg.LMM{Shift: 0.3, C: 0.2, D: 0.02, Beta: 0.05, Factors: 2} })
		},
		"inflation swaps": func(p *parcel) { generate(p, func(g *esg.Generator) { g.Inflation = swaps }) },
		"elastic inflation": func(p *parcel) {
			generate(p, func(g *esg.Generator) { g.Inflation = esg.ElasticInflation{Curve: swaps, Elasticity: 0.8} })
		},
		"real rates, defaults": func(p *parcel) { generate(p, func(g *esg.Generator) { g.Inflation, g.Credit = realRates, credit }) },
		"pointers": func(p *parcel) {
			p.Scenarios, p.Book.LapseLaw = new(p.Scenarios.(esg.Generator)), new(alm.UpperCorridor())
		},
		"certainty equivalent":  func(p *parcel) { p.Scenarios = esg.CertaintyEquivalent(p.Scenarios) },
		"matched":               func(p *parcel) { p.Scenarios = esg.MatchMoments(p.Scenarios) },
		"imported":              func(p *parcel) { imported(t, p, 0) },
		"imported and matched":  func(p *parcel) { imported(t, p, 0); p.Scenarios = esg.MatchMoments(p.Scenarios) },
		"extrapolated":          func(p *parcel) { imported(t, p, 15); p.Scenarios = esg.Extrapolate(p.Scenarios) },
		"the competitors' rate": func(p *parcel) { p.Book.ExpectedRate = alm.CompetitorsRate{} },
		"no law":                func(p *parcel) { p.Book.LapseLaw = nil },
		"Chen's laws":           func(p *parcel) { p.Book.LapseLaw, p.Book.ExpectedRate = chen, alm.ChenExpectedRate() },
		"a fuzzy engine":        func(p *parcel) { p.Book.LapseLaw = engine },
		"a held 10-year rate":   func(p *parcel) { p.Book.LapseLaw = must(engine.AtRate10(0.04)) },
		"registered laws":       func(p *parcel) { p.Book.LapseLaw, p.Book.ExpectedRate = w.LapseLaws[0], &w.ExpectedRates[0] },
	} {
		t.Run(name, func(t *testing.T) {
			p := deep.Copy(mixed)
			change(&p)
			before := must(p.pack())
			shocks := []risk.Shock{{},
				{MarketCurves: []risk.FundCurve{{Rates: curve.Spots(curve.Shifted(p.Curve, 0.01), p.Book.CurveLength())}}, EquityVolatility: []float64{0.05}},
				{Policies: []risk.PolicyChange{{All: true, NoPremiums: true}}},
				{Policies: []risk.PolicyChange{{All: true, Lapse: 0.5, ExpenseInflation: []float64{0.01}}}}}
			want := must(p.projection().Model.Run(t.Context(), shocks))
			wantSame(t, must(must(deliver(t, p, w)).Run(t.Context(), shocks)), want)
			if !slices.Equal(before, must(p.pack())) {
				t.Error("the book has other bytes after a valuation, so it would be stored twice")
			}
		})
	}
}

// Merged and direct results differ in their last bits, so a worker that made the other choice would show.
func TestAWorkerMergesPoliciesAsItsCallerDoes(t *testing.T) {
	p := parcelOf(t, must(sample.Policies(600)))
	shocks := []risk.Shock{{}, {Policies: []risk.PolicyChange{{Groups: []int{0, 1, 5, 300}, MassLapse: 0.4}}}}
	for _, p.NoMerging = range []bool{false, true} {
		model := must(deliver(t, p, Worker{}))
		if merges := model.Classes() > 0; merges == p.NoMerging {
			t.Errorf("with NoMerging %v, the worker has %d classes", p.NoMerging, model.Classes())
		}
		local := p.projection().Model
		var batches []alm.Batch
		for number := range model.Batches() {
			batches = append(batches, must(model.RunBatch(t.Context(), shocks, number)))
		}
		wantSame(t, must(local.Merge(shocks, batches)), must(local.Run(t.Context(), shocks)))
	}
}

func TestWhatCannotTravelSaysWhatToDo(t *testing.T) {
	book := parcelOf(t, must(sample.Savings(5, 5)))
	other := alm.LapseFunc(func(_, _, gap, _, _ float64) float64 { return min(max(-2.001*gap, 0), 0.2) })
	for _, c := range []struct {
		change func(*parcel)
		want   []string
	}{
		{func(p *parcel) { p.Book.LapseLaw = ownLaw }, []string{"Book.LapseLaw is a alm.LapseFunc", "grid.LapseLaw{Name:", "Grid.Work in Worker.LapseLaws"}},
		{func(p *parcel) { p.Book.ExpectedRate = ownRate }, []string{"Book.ExpectedRate", "grid.ExpectedRate{Name:", "Worker.ExpectedRates"}},
		{func(p *parcel) { p.Scenarios = esg.MatchMoments(firstBlock{p.Scenarios}) }, []string{"grid.firstBlock", "esg.Import"}},
		{func(p *parcel) { p.Book.LapseLaw = LapseLaw{Name: "absent", Law: ownLaw} }, []string{`"absent" is not registered`, "Worker.LapseLaws"}},
		{func(p *parcel) { p.Book.LapseLaw = LapseLaw{Name: "own", Law: other} }, []string{"a law of the same name"}},
		{func(p *parcel) { p.Book.LapseLaw = LapseLaw{Name: "own"} }, []string{"has no Law"}},
		{func(p *parcel) { p.Book.ExpectedRate = ExpectedRate{Name: "own"} }, []string{"alm:"}},
	} {
		p := book
		c.change(&p)
		_, err := deliver(t, p, Worker{LapseLaws: []LapseLaw{{Name: "own", Law: ownLaw}}})
		wantError(t, err, c.want...)
	}
	_, err := new(Grid).Valuer(study.Projection{})
	wantError(t, err, "needs its Model")
	_, err = Worker{}.unpack(t.Context(), blob{digest(nil), must(book.pack())})
	wantError(t, err, "does not match its hash")
}

func TestBadSettingsAreRefused(t *testing.T) {
	for want, w := range map[string]Worker{
		"Cores is -1":                      {Cores: -1},
		"LapseLaws[0] needs a Name":        {LapseLaws: []LapseLaw{{Law: ownLaw}}},
		"ExpectedRates[0] needs a Name":    {ExpectedRates: []ExpectedRate{{Name: "a"}}},
		`LapseLaws has two laws named "a"`: {LapseLaws: []LapseLaw{{Name: "a", Law: ownLaw}, {Name: "a", Law: ownLaw}}},
	} {
		wantError(t, new(Grid).Work(t.Context(), w), want)
	}
	for want, s := range map[string]Settings{"JobTimeout is 60ns": {JobTimeout: 60}, "Patience is -1ns": {Patience: -1}, "run in-process": {}} {
		_, err := Open(t.Context(), " ", s)
		wantError(t, err, want)
	}
}

func TestReleaseIsTheLibrarysOwn(t *testing.T) {
	checkout := []*debug.Module{{Path: library, Version: "v0.0.0", Replace: &debug.Module{Path: "../", Version: "(devel)"}}}
	commit := []debug.BuildSetting{{Key: "vcs.revision", Value: "abc"}, {Key: "vcs.modified", Value: "true"}}
	for want, info := range map[string]debug.BuildInfo{
		"v1.2.0":    {Deps: []*debug.Module{{Path: "other", Version: "v3.0.0"}, {Path: library, Version: "v1.2.0"}}, Settings: commit},
		"v1.2.1":    {Deps: []*debug.Module{{Path: library, Version: "v1.2.0", Replace: &debug.Module{Version: "v1.2.1"}}}},
		"abc+dirty": {Main: debug.Module{Path: library + "/grid"}, Deps: checkout, Settings: commit},
		"devel":     {Main: debug.Module{Path: "insurer"}, Deps: checkout, Settings: commit},
	} {
		if got := release(&info); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// The version must move with the code behind each part of a shock, so each part must count.
func TestEveryPartOfAShockCountsInTheVersion(t *testing.T) {
	whole := must(referenceFigures(referenceShock()))
	aside := []string{"_", "Name", "TotalsOnly", "ByCause", "Values", "Policies", "All", "Groups", "MedicalCosts", "MedicalInflation"} // the sample has no medical cover
	aside = append(aside, "Revaluations")                                                                                              // they never reach a projection
	aside = append(aside, "PersistencyLimit")                                                                                          // Persistency needs it
	for _, part := range []func(*risk.Shock) reflect.Value{
		func(s *risk.Shock) reflect.Value { return reflect.ValueOf(s).Elem() },
		func(s *risk.Shock) reflect.Value { return reflect.ValueOf(&s.Policies[0]).Elem() },
	} {
		for field := range part(new(referenceShock())).Type().Fields() {
			if slices.Contains(aside, field.Name) {
				continue
			}
			shock := referenceShock()
			part(&shock).FieldByIndex(field.Index).SetZero()
			if must(referenceFigures(shock)) == whole {
				t.Errorf("%s does not count: set it in referenceShock", field.Name)
			}
		}
	}
}

func TestTheComparisonSeesOneBit(t *testing.T) {
	closing := func(last float64) *study.Closing {
		return &study.Closing{Ratio: risk.Jackknife(2, func(k int) float64 { return []float64{0, 0, last}[k] })}
	}
	var seen failures
	wantSame(&seen, closing(0), closing(0))
	wantSame(&seen, closing(0), closing(math.Copysign(0, -1)))
	if seen.count != 1 {
		t.Errorf("got %d differences, want 1", seen.count)
	}
}

type failures struct {
	testing.TB
	count int
}

func (*failures) Helper()                 {}
func (f *failures) Errorf(string, ...any) { f.count++ }
