package input

import (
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
		"median_savings,3\n":           "median_savings: it is for Chen's law",
	} {
		if _, err := ReadFS(t.Context(), noKnots(t, rows)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
