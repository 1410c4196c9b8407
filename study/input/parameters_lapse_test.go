package input

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/study"
)

// noKnots takes the corridor out of the reference book.
func noKnots(t *testing.T, rows string) fstest.MapFS {
	files := edited(t)
	var kept []string
	for line := range strings.Lines(string(files["parameters.csv"].Data)) {
		if name, _, _ := strings.Cut(line, ","); !strings.Contains(" alpha beta gamma delta dyn_min dyn_max ", " "+name+" ") {
			kept = append(kept, line)
		}
	}
	files["parameters.csv"].Data = []byte(strings.Join(kept, "") + rows)
	return files
}

func TestABookChoosesItsLapseLaw(t *testing.T) {
	steeper, reference := alm.MeanCorridor(), load(t, edited(t))
	steeper.Max = 0.5
	for rows, want := range map[string]alm.LapseLaw{
		"lapse_law,Lower\n":                               alm.LowerCorridor(),
		"dyn_max,0.5\n":                                   steeper,
		"lapse_law,chen\nexpected_memory,0.25\n":          fuzzy.Chen{MedianWealth: reference.ALM.MedianSavings()},
		"lapse_law,chen_transferable\nmedian_savings,7\n": fuzzy.Chen{Transferable: true, MedianWealth: 7},
	} {
		b := load(t, noKnots(t, rows))
		if b.ALM.LapseLaw != want || strings.Contains(rows, "memory") != (b.ALM.ExpectedRate == alm.ChenExpectedRate()) {
			t.Errorf("%q: got %+v and %+v", rows, b.ALM.LapseLaw, b.ALM.ExpectedRate)
		}
		if err := Write(filepath.Join(t.TempDir(), "book"), b); err != nil {
			t.Errorf("%q: %v", rows, err)
		}
	}
}

// Chen's law, written as rules in a file, values the book as the built-in one does.
func TestALapseLawInAFile(t *testing.T) {
	const highRates = "curve_shift,0.03\n"
	builtIn := load(t, noKnots(t, highRates+"lapse_law,chen_transferable\n"))
	engine, err := builtIn.ALM.LapseLaw.(fuzzy.Chen).Engine()
	var rules strings.Builder
	if err != nil || engine.WriteFLL(&rules) != nil {
		t.Fatal(err)
	}
	files := noKnots(t, highRates+"lapse_law,Law.FLL\n")
	files["Law.FLL"] = &fstest.MapFile{Data: []byte(rules.String())}
	fromFile := load(t, files)
	value := func(b study.Book) float64 {
		v, err := study.Value(t.Context(), b, study.Settings{CertaintyEquivalent: true})
		if err != nil {
			t.Fatal(err)
		}
		return v.BestEstimate.Value
	}
	if got, want := value(fromFile), value(builtIn); got-want > 1e-9 || want-got > 1e-9 || got == value(load(t, noKnots(t, highRates))) {
		t.Errorf("got %v, want %v, and not the corridor's", got, want)
	}
	if err := Write(filepath.Join(t.TempDir(), "book"), fromFile); err != nil {
		t.Error(err)
	}

	files["Law.FLL"].Data = []byte("Engine: x\nnonsense\n")
	if _, err := ReadFS(t.Context(), files); err == nil || !strings.Contains(err.Error(), "Law.FLL") || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("a faulty file: got %v", err)
	}
}

func TestLapseLawFaults(t *testing.T) {
	for rows, want := range map[string]string{
		"lapse_law,fuzzy\n":            "want lower, mean, upper",
		"lapse_law,../law.fll\n":       "want a file beside the book's tables",
		"lapse_law,chen\nbeta,-0.01\n": "beta: it is for the supervisor's corridor",
		"lapse_law,upper\nbeta,0\n":    "beta: lapse_law already gives the corridor",
		"lapse_output,lapse\n":         "lapse_output: it is for a law in an FLL file",
		"median_savings,3\n":           "median_savings: it is for Chen's law",
	} {
		if _, err := ReadFS(t.Context(), noKnots(t, rows)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// lawBook returns the reference book under a law of seniority alone, whose terms are given.
func lawBook(t *testing.T, rows, low, high, more string) fstest.MapFS {
	files := noKnots(t, "lapse_law,gap.fll\n"+rows)
	files["gap.fll"] = &fstest.MapFile{Data: []byte(`InputVariable: seniority
  range: 0 60
  term: low ` + low + `
  term: high ` + high + `
OutputVariable: lapse
  range: 0 30
  aggregation: Maximum
  defuzzifier: Centroid
  term: a Triangle 0 5 10
  term: b Triangle 10 20 30
` + more + `
RuleBlock:
  implication: Minimum
  rule: if seniority is low then lapse is a
  rule: if seniority is high then lapse is b
`)}
	return files
}

func TestAGapIsNamedWhenTheBookIsRead(t *testing.T) {
	p := load(t, edited(t)).ALM.Funds[0].Savings[0]
	low, high := fmt.Sprint("Ramp ", p.Seniority, " -1"), fmt.Sprint("Ramp ", p.Seniority, " 60")
	want := fmt.Sprintf("lapse_law: no rule of gap.fll covers seniority in [%d, %[1]d], where model point %q", p.Seniority, p.ID)
	if _, err := ReadFS(t.Context(), lawBook(t, "", low, high, "")); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
	for want, files := range map[string]fstest.MapFS{
		"where the law gives its default of 2%":          lawBook(t, "", low, high, "default: 2"),
		"gap.fll: no rule covers seniority in [55, 56] ": lawBook(t, "", "ZShape 0 55", "SShape 56 60", ""),
	} {
		if b := load(t, files); len(b.Warnings) != 1 || !strings.Contains(b.Warnings[0], want) {
			t.Errorf("got %q, want %s", b.Warnings, want)
		}
	}
}

func TestABookNamesOneOfSeveralOutputs(t *testing.T) {
	const transfers = "OutputVariable: transfers\nrange: 0 10\naggregation: Maximum\ndefuzzifier: Centroid\nterm: c Cosine 3 2\n" +
		"RuleBlock:\nimplication: Minimum\nrule: if seniority is any then transfers is c"
	book := func(rows string) fstest.MapFS { return lawBook(t, rows, "ZShape 5 9", "SShape 5 9", transfers) }
	for output, want := range map[string]float64{"lapse": 0.05, "transfers": 0.03} { // the middles of symmetric terms
		b, got, zero := load(t, book("lapse_output,"+output+"\n")), []float64{0}, []float64{0}
		if err := b.ALM.LapseLaw.Rates(got, 50, 2, zero, zero, zero); err != nil || math.Abs(got[0]-want) > 1e-12 || len(b.Warnings) > 0 {
			t.Errorf("%s: got %v, %v and %q, want %v", output, got, err, b.Warnings, want)
		}
		if err := Write(filepath.Join(t.TempDir(), "book"), b); err != nil {
			t.Error(err)
		}
	}
	for rows, want := range map[string]string{
		"":                    `such as "lapse" or "transfers", in the parameter lapse_output`,
		"lapse_output,rate\n": `no OutputVariable "rate": it has lapse, transfers`,
	} {
		if _, err := ReadFS(t.Context(), book(rows)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
