package fuzzy_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/solvency/solvency/fuzzy"
)

func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

// hedged returns n rules, each with a condition of its own: its number in base 3, spelled in hedges.
func hedged(n int) string {
	var text strings.Builder
	spell := strings.NewReplacer("0", "not ", "1", "very ", "2", "somewhat ")
	for i := range n {
		fmt.Fprintf(&text, "rule: if x is %slo then y is A\n", spell.Replace(strconv.FormatInt(int64(i), 3)))
	}
	return text.String()
}

func TestErrorsGiveTheLine(t *testing.T) {
	const first, last = "if x is lo then y is A", "  rule: if x is hi then y is B\n"
	for _, c := range []struct {
		old, new string
		line     int
		cause    string
	}{
		{small, "", 1, "no OutputVariable"},
		{"Engine: small", "Engine small", 1, "key: value"},
		{"Engine: small", "range: 0 1", 1, "Engine, InputVariable"},
		{"Engine: small", "Engine: \xe9t\xe9", 1, "UTF-8"},
		{"InputVariable: x", "InputVariable: taux servi", 2, "letters, digits"},
		{"InputVariable: x", "InputVariable: y", 7, "used twice"},
		{"range: 0 10", "range: 10 0", 3, "a lower then a higher"},
		{"range: 0 10", "range: 0", 3, "want 2"},
		{"range: 0 10", "range: 0 1_0", 3, `"1_0"`},
		{"lock-range: true", "lock-range: yes", 4, "true or false"},
		{"lock-range: true", "lock_range: true", 4, "lock-range"},
		{"lock-range: true", "range: 0 5", 4, "a second range, after that of line 3"},
		{"term: hi", "term: lo", 6, "used twice"},
		{"term: hi", "term: very", 6, "a word of the rules"},
		{"6 8 10 10", "6 8 10", 6, "got 3 parameters, want 4"},
		{"6 8 10 10", "6 8 10 10 10", 6, "height of 10"},
		{"6 8 10 10", "6 8 10 10 0", 6, "height of 0"},
		{"6 8 10 10", "6 nan 10 10", 6, "NaN"},
		{"6 8 10 10", "6 inf inf inf", 6, "only on a shoulder"},
		{"6 8 10 10", "6 8 10 1e300", 6, "1e+300"},
		{"Trapezoid 6 8 10 10", "", 6, "a name, a shape"},
		{"Trapezoid 6 8 10 10", "Binary 8 inf", 6, `"Binary"`},
		{"Trapezoid 6 8 10 10", "Cosine 8 0", 6, "positive width"},
		{"Trapezoid 6 8 10 10", "ZShape 8 6", 6, "never decrease"},
		{"Trapezoid 6 8 10 10", "SShape 6 inf", 6, "+Inf"},
		{"Trapezoid 6 8 10 10", "PiShape 6 8 7 10", 6, "never decrease"},
		{"Trapezoid 6 8 10 10", "Concave 6 6", 6, "differs"},
		{"Trapezoid 6 8 10 10", "Spike 6 -1", 6, "positive width"},
		{"Trapezoid 6 8 10 10", "GaussianProduct 6 1 7 0", 6, "positive deviations"},
		{"Trapezoid 6 8 10 10", "SigmoidProduct 6 1 0 7", 6, "other than 0"},
		{"Trapezoid 6 8 10 10", "Ramp 6 6", 6, "differs"},
		{"Trapezoid 6 8 10 10", "Gaussian 6 0", 6, "positive deviation"},
		{"Trapezoid 6 8 10 10", "Bell 6 1 -2", 6, "positive width and slope"},
		{"Trapezoid 6 8 10 10", "Sigmoid 6 0", 6, "other than 0"},
		{"Trapezoid 6 8 10 10", "Discrete 6 0 5 1", 6, "in order"},
		{"Trapezoid 6 8 10 10", "Discrete 6 0 7 2", 6, "want 0 to 1"},
		{"range: 0 10\n  agg", "\n  agg", 7, "infinite only for an input"},
		{"aggregation: Maximum", "aggregation: none", 9, "no aggregation"},
		{"aggregation: Maximum", "", 7, "no aggregation"},
		{"Centroid", "WeightedAverage Automatic", 10, `"WeightedAverage"`},
		{"Centroid", "Centroid fine", 10, "whole number"},
		{"default: nan", "default: inf", 11, "finite"},
		{"default: nan", "lock-previous: true", 11, "between calls"},
		{"default: nan", "enabled: false", 11, "cannot be disabled"},
		{"Triangle 0 1 2", "Constant 1", 12, `"Constant"`},
		{"Triangle 0 1 2", "Triangle 10 11 12", 12, "no area"},
		{"RuleBlock:", "OutputVariable: z", 15, "a second OutputVariable"},
		{"RuleBlock:", "RuleBlock:\nenabled: false", 1, "no enabled rule"},
		{"conjunction: Minimum", "conjunction: none\nrule: if x is lo and x is hi then y is A", 16, "the rule of line 17"},
		{"disjunction: Maximum", "rule: if x is lo or x is hi then y is A", 15, "no disjunction"},
		{"disjunction: Maximum", "disjunction: UnboundedSum", 17, "want one of"},
		{"disjunction: Maximum", "activation: Highest 2", 17, "want General"},
		{"implication: Minimum", "implication: none", 18, "no implication"},
		{first, "x is lo then y is A", 19, `want "if"`},
		{first, "if x is lo", 19, "ends early"},
		{first, "if z is lo then y is A", 19, "an input: x"},
		{first, "if y is B then y is A", 19, "cannot be in a condition"},
		{first, "if x is seldom lo then y is A", 19, `"seldom"`},
		{first, "if (x is lo then y is A", 19, `want ")"`},
		{first, "if x is lo) then y is A", 19, `got ")"`},
		{first, "if x is lo then x is hi", 19, "the output, y"},
		{first, "if x is lo then y is very A", 19, "a term of y"},
		{first, first + " with 1.5", 19, "from 0 to 1"},
		{first, first + " with 0,5", 19, `"0,5"`},
		{first, first + " or y is B", 19, "the end of the rule"},

		{first, "if " + strings.Repeat("(", 100_000), 19, "more than 32 deep"},
		{first, "if x is " + strings.Repeat("not ", 9) + "lo then y is A", 19, "8 hedges"},
		{last, hedged(4096), 4115, "4096 different conditions"},
		{last, strings.Repeat(last, 20_000), 20_019, "20000 rules"},
		{last, strings.Repeat("#"+strings.Repeat(" ", 1022)+"\n", 5000), 4115, "4 MiB"},
		{"OutputVariable", numbered("InputVariable: x%d\n", 64) + "OutputVariable", 70, "64 inputs"},
		{"OutputVariable", numbered("term: t%d Ramp 0 1\n", 255) + "OutputVariable", 261, "at most 256"},
		{"Trapezoid 6 8 10 10", "Discrete" + numbered(" %d 1", 1001), 6, "1000 pairs"},
	} {
		_, err := read(edited(t, small, c.old, c.new))
		fails(t, err, fmt.Sprintf("line %d: ", c.line), c.cause)
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	text := "# Loi de rachat\n" + strings.ReplaceAll(small, " hi", " élevé")
	want := written(t, must(read(text))(t))
	for name, variant := range map[string]string{
		"byte-order mark":        "\ufeff" + text,
		"CRLF":                   strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":                     strings.ReplaceAll(text, "\n", "\r"),
		"UTF-16":                 must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))(t),
		"tabs":                   strings.ReplaceAll(text, " ", "\t"),
		"no-break spaces":        strings.ReplaceAll(text, ": ", "\u00a0: "),
		"Latin-1 in comments":    strings.ReplaceAll(text, "\n", " # \xe9t\xe9\n\n"),
		"keys of FuzzyLite 5":    edited(t, text, "aggregation", "accumulation", "implication", "activation", "nan", "nan\nlock-valid: false"),
		"no last newline":        strings.TrimSpace(text),
		"unneeded operators out": edited(t, text, "conjunction: Minimum", "conjunction: none", "disjunction: Maximum", "activation: none"),
	} {
		if e, err := read(variant); err != nil || written(t, e) != want {
			t.Errorf("%s: another engine, or the error %v", name, err)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, os.ErrClosed }

func TestInputOutputErrorsArePassedOn(t *testing.T) {
	_, err := fuzzy.ReadFLL(iotest.ErrReader(os.ErrClosed))
	if !errors.Is(err, os.ErrClosed) || !errors.Is(must(read(small))(t).WriteFLL(fullDisk{}), os.ErrClosed) {
		t.Error("an error was lost")
	}
}

// A file is refused with its line, or gives an engine that is finite everywhere and can be written back.
func FuzzReadFLL(f *testing.F) {
	f.Add(small, 3.0)
	f.Add(edited(f, small, "Trapezoid 0 0 2 4", "Discrete 0 1 2 1 2 0.5 4 0 0.9", "Triangle 0 1 2", "Gaussian 1 0.5", "Triangle 5 10 10", "Sigmoid 7 2",
		"Trapezoid 6 8 10 10", "Bell 9 2 3", "aggregation: Maximum", "aggregation: BoundedSum", "Centroid", "MeanOfMaximum 100",
		"if x is lo then y is A", "if (x is not very hi or x is any) and x is somewhat lo then y is A and y is C with 0.5"), 2.0)
	f.Add(edited(f, small, "Trapezoid 0 0 2 4", "Ramp 4 2", "4 5 8 9", "4 5 inf inf", "aggregation: Maximum", "aggregation: AlgebraicSum", "Centroid", "Bisector",
		"implication: Minimum", "implication: BoundedDifference", "nan", "1"), 7.0)
	f.Add(edited(f, small, "Trapezoid 0 0 2 4", "ZShape 2 4", "Trapezoid 6 8 10 10", "SigmoidDifference 6 2 3 9", "Triangle 0 1 2", "Cosine 1 2",
		"Trapezoid 4 5 8 9", "PiShape 4 5 8 9", "Triangle 5 10 10", "GaussianProduct 8 1 7 2", "aggregation: Maximum", "aggregation: EinsteinSum",
		"x is lo then y is A", "x is extremely lo then y is A and y is C"), 3.0)
	f.Add(twoOutputs, 3.0)
	lineFirst := regexp.MustCompile(`^fuzzy: line [1-9][0-9]*: `)
	f.Fuzz(func(t *testing.T, text string, x float64) {
		e, err := read(text)
		if errors.Is(err, fuzzy.ErrSeveralOutputs) {
			e, err = fuzzy.ReadFLLOutput(strings.NewReader(text), "z")
		}
		if err != nil {
			if !lineFirst.MatchString(err.Error()) {
				t.Fatalf("no line in %q", err)
			}
			return
		}
		again, d := must(read(written(t, e)))(t), e.Definition()
		inputs := make([]float64, len(d.Inputs))
		for i := range inputs {
			inputs[i] = x
		}
		y, err := e.Evaluate(inputs...)
		z, other := again.Evaluate(inputs...)
		if y != z || math.IsInf(y, 0) || (err == nil) != (other == nil) {
			t.Fatalf("got %v, %v, and %v, %v once written back", y, err, z, other)
		}
		if slack := 1e-9 * max(-d.Output.Min, d.Output.Max); err == nil && d.Output.Default == nil && (y < d.Output.Min-slack || y > d.Output.Max+slack) {
			t.Fatalf("got %v, outside the range", y)
		}
		_, _ = e.Gaps() // it may refuse, but not panic or hang
	})
}
