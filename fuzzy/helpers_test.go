package fuzzy_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/solvency/solvency/fuzzy"
)

// A tester is a *testing.T, a *testing.B or a *rapid.T.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must[T any](x T, err error) func(tester) T {
	return func(t tester) T {
		t.Helper()
		if err != nil {
			t.Fatalf("%v", err)
		}
		return x
	}
}

func within(t tester, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s: got %.15g, want %.15g within %g", what, got, want, tolerance)
	}
}

func fails(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func read(text string) (*fuzzy.Engine, error) { return fuzzy.ReadFLL(strings.NewReader(text)) }

func written(t tester, e *fuzzy.Engine) string {
	t.Helper()
	var text strings.Builder
	if err := e.WriteFLL(&text); err != nil {
		t.Fatalf("%v", err)
	}
	return text.String()
}

// chenFile reads the reference file of the law "before" or "after".
func chenFile(t testing.TB, law string) *fuzzy.Engine {
	t.Helper()
	return must(read(string(must(os.ReadFile("testdata/chen-" + law + ".fll"))(t))))(t)
}

// small is an engine that leaves x from 4 to 6 uncovered.
const small = `Engine: small
InputVariable: x
  range: 0 10
  lock-range: true
  term: lo Trapezoid 0 0 2 4
  term: hi Trapezoid 6 8 10 10
OutputVariable: y
  range: 0 10
  aggregation: Maximum
  defuzzifier: Centroid
  default: nan
  term: A Triangle 0 1 2
  term: B Trapezoid 4 5 8 9
  term: C Triangle 5 10 10
RuleBlock:
  conjunction: Minimum
  disjunction: Maximum
  implication: Minimum
  rule: if x is lo then y is A
  rule: if x is hi then y is B
`

// edited returns a text after replacements, given as pairs of old and new.
func edited(t tester, text string, pairs ...string) string {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			t.Fatalf("no %q in the text", pairs[i])
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	return text
}
