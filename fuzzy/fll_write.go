package fuzzy

import (
	"io"
	"math"
	"strconv"
	"strings"
)

// WriteFLL writes the engine in the FuzzyLite Language. Numbers keep all their digits, so
// [ReadFLL] gives back an engine with the same results to the bit. Comments are not kept.
func (e *Engine) WriteFLL(w io.Writer) error {
	if e.rules == nil {
		return errNoEngine
	}
	var f fllWriter
	d, out := &e.definition, &e.definition.Output
	f.section(engineSection, d.Name, d.Description)
	for i := range d.Inputs {
		f.variable(inputSection, &d.Inputs[i])
		f.terms(d.Inputs[i].Terms)
	}
	f.variable(outputSection, &out.Variable)
	f.key("aggregation", out.Aggregation.String())
	defuzzifier, fallback := []string{out.Defuzzifier.String()}, "nan"
	if out.Resolution > 0 {
		defuzzifier = append(defuzzifier, strconv.Itoa(out.Resolution))
	}
	if out.Default != nil {
		fallback = number(*out.Default)
	}
	f.key("defuzzifier", defuzzifier...)
	f.key("default", fallback)
	f.key("lock-previous", "false")
	f.terms(out.Terms)
	for _, b := range d.Blocks {
		f.section(blockSection, b.Name, b.Description)
		f.key("enabled", strconv.FormatBool(!b.Disabled))
		f.key("conjunction", b.Conjunction.String())
		f.key("disjunction", b.Disjunction.String())
		f.key("implication", b.Implication.String())
		f.key("activation", "General")
		for _, rule := range b.Rules {
			f.key("rule", strings.Fields(rule)...)
		}
	}
	_, err := io.WriteString(w, f.String())
	return err
}

type fllWriter struct{ strings.Builder }

func (f *fllWriter) section(kind, name, description string) {
	f.WriteString(strings.TrimSpace(kind+": "+name) + "\n")
	if description != "" {
		f.key("description", description)
	}
}

func (f *fllWriter) key(key string, words ...string) {
	f.WriteString("  " + key + ": " + strings.Join(words, " ") + "\n")
}

func (f *fllWriter) variable(kind string, v *Variable) {
	f.section(kind, v.Name, v.Description)
	f.key("enabled", strconv.FormatBool(!v.Disabled))
	f.key("range", number(v.Min), number(v.Max))
	f.key("lock-range", strconv.FormatBool(v.Clamp))
}

func (f *fllWriter) terms(terms []Term) {
	for _, t := range terms {
		words := []string{t.Name, t.Shape.String()}
		for _, x := range t.Parameters {
			words = append(words, number(x))
		}
		if t.Height != 0 {
			words = append(words, number(t.Height))
		}
		f.key("term", words...)
	}
}

// number gives the shortest digits that read back as x.
func number(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
