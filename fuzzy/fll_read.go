package fuzzy

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const maxFileSize, maxOutputs = 4 << 20, 64

const (
	engineSection = "Engine"
	inputSection  = "InputVariable"
	outputSection = "OutputVariable"
	blockSection  = "RuleBlock"
)

var sectionKeys = map[string][]string{
	engineSection: {"description"},
	inputSection:  {"description", "enabled", "range", "lock-range", "term"},
	outputSection: {"description", "enabled", "range", "lock-range", "term", "aggregation", "defuzzifier", "default", "lock-previous"},
	blockSection:  {"description", "enabled", "conjunction", "disjunction", "implication", "activation", "rule"},
}

// formerKeys are those of FuzzyLite 4 and 5, with their later names.
var formerKeys = map[string]string{"accumulation": "aggregation", "lock-valid": "lock-previous"}

// ErrSeveralOutputs is wrapped by the error of [ReadFLL] on a file that needs [ReadFLLOutput].
var ErrSeveralOutputs = errors.New("name the output to compute")

// ReadFLL reads an engine in the FuzzyLite Language, from UTF-8 text or from UTF-16 with a
// byte-order mark. The file has one output variable, and at most 4 MiB; [New] gives the other limits.
//
// An error gives the line at fault. What the package cannot compute is refused, never skipped:
// Takagi-Sugeno outputs, shapes and operators that it does not list, any activation but General,
// and lock-previous, which would make a result depend on the call before.
func ReadFLL(r io.Reader) (*Engine, error) { return ReadFLLOutput(r, "") }

// ReadFLLOutput is [ReadFLL] for a file that may have several output variables. The engine
// computes the named one, from all the file's inputs, and keeps nothing of the others.
//
// A condition "OTHER is TERM" on another output is replaced by the OR of the conditions of the
// rules above that conclude on that term. It is refused where that would change its degree: under
// a hedge, or if those rules have weights or other operators.
func ReadFLLOutput(r io.Reader, output string) (*Engine, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	if err != nil {
		return nil, errorf("%w", err)
	}
	text, _, err := transform.String(unicode.BOMOverride(transform.Nop), string(data))
	if err != nil {
		return nil, errorf("%w", err)
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	if len(data) > maxFileSize {
		return nil, atLine(strings.Count(text, "\n")+1, fmt.Errorf("the file passes %d MiB", maxFileSize>>20))
	}
	f := fllReader{
		wanted:    output,
		lines:     make(map[place]int),
		operators: make(map[place]bool),
		others:    make(map[string]*otherOutput),
	}
	for line := range strings.Lines(text) {
		f.line++
		if err := f.read(line); err != nil {
			return nil, atLine(f.line, err)
		}
	}
	return f.engine()
}

// engine compiles what the whole file has said.
func (f *fllReader) engine() (*Engine, error) {
	switch {
	case len(f.outputs) == 0:
		return nil, atLine(max(f.line, 1), errors.New("the file ends with no OutputVariable"))
	case f.wanted != "" && !slices.Contains(f.outputs, f.wanted):
		return nil, atLine(f.line, fmt.Errorf("the file ends with no OutputVariable %.40q: it has %.200s",
			f.wanted, strings.Join(f.outputs, ", ")))
	}
	for _, v := range f.Inputs {
		if f.others[v.Name] != nil {
			at := place{section: outputSection, index: f.others[v.Name].index}
			return nil, atLine(f.lines[at], fmt.Errorf("variable %.40q: the name is used twice", v.Name))
		}
	}
	for _, r := range f.rules {
		if err := f.addRule(r); err != nil {
			return nil, atLine(r.line, err)
		}
	}
	e, fault := compile(f.Definition)
	if fault == nil {
		fault = f.missingOperator()
	}
	switch {
	case fault == nil:
		return e, nil
	case len(f.others) > 0: // the rules that are kept have other numbers than in the file
		return nil, atLine(f.lineOf(fault.place), fault.cause)
	}
	return nil, atLine(f.lineOf(fault.place), fault.numbered())
}

func atLine(line int, err error) error { return errorf("line %d: %w", line, err) }

type fllReader struct {
	Definition
	line      int
	section   place
	lines     map[place]int
	operators map[place]bool // those that are given, and not as "none"
	rules     []fileRule

	wanted       string   // the name of the output to compute, if one was given
	outputs      []string // the names of all of them
	others       map[string]*otherOutput
	chainedWords int
}

// A fileRule is a rule as the file has it, whichever outputs it concludes on.
type fileRule struct {
	text        string
	block, line int
}

// lineOf returns the line of a key, or else of its section, or else the last.
func (f *fllReader) lineOf(p place) int {
	for _, p := range []place{p, p.at("", 0)} {
		if line := f.lines[p]; line > 0 {
			return line
		}
	}
	return f.line
}

// claim records the line of a place, which a file may fill only once.
func (f *fllReader) claim(p place, name string) error {
	if first := f.lines[p]; first > 0 {
		return fmt.Errorf("a second %s, after that of line %d: want only one", name, first)
	}
	f.lines[p] = f.line
	return nil
}

func (f *fllReader) read(line string) error {
	line, _, _ = strings.Cut(line, "#")
	if line = strings.TrimSpace(line); line == "" {
		return nil
	}
	if !utf8.ValidString(line) || strings.ContainsRune(line, 0) {
		return errors.New("the text is not UTF-8: save the file in that encoding")
	}
	key, value, ok := strings.Cut(line, ":")
	if !ok {
		return fmt.Errorf(`got %.40q, want "key: value"`, line)
	}
	key, value = strings.TrimSpace(key), strings.TrimSpace(value)
	if sectionKeys[key] != nil {
		return f.open(key, value)
	}
	if _, err := tNormNames.parse(key, value); key == "activation" && err == nil {
		key = "implication" // as FuzzyLite 4 and 5 meant it
	}
	key = cmp.Or(formerKeys[key], key)
	keys := sectionKeys[f.section.section]
	if !slices.Contains(keys, key) {
		return fmt.Errorf("got the key %.40q, want one of %s", key,
			strings.Join(slices.Concat(keys, []string{engineSection, inputSection, outputSection, blockSection}), ", "))
	}
	if key != "term" && key != "rule" {
		if err := f.claim(f.section.at(key, 0), key); err != nil {
			return err
		}
	}
	switch f.section.section {
	case inputSection:
		return f.setVariable(&f.Inputs[f.section.index], key, value)
	case outputSection:
		if other := f.others[f.outputs[len(f.outputs)-1]]; other != nil {
			return other.set(key, value)
		}
		return f.setOutput(key, value)
	case blockSection:
		return f.setBlock(&f.Blocks[f.section.index], key, value)
	}
	f.Description = value
	return nil
}

func (f *fllReader) open(section, name string) error {
	f.section = place{section: section}
	unbounded := Variable{Name: name, Min: math.Inf(-1), Max: math.Inf(1)}
	switch section {
	case engineSection:
		f.Name = name
	case inputSection:
		if len(f.Inputs) == maxInputs {
			return fmt.Errorf("more than %d inputs", maxInputs)
		}
		f.section.index, f.Inputs = len(f.Inputs), append(f.Inputs, unbounded)
	case outputSection:
		if err := f.openOutput(unbounded); err != nil {
			return err
		}
	case blockSection:
		f.section.index, f.Blocks = len(f.Blocks), append(f.Blocks, RuleBlock{Name: name})
	}
	return f.claim(f.section, section)
}

// openOutput starts an output. The one to compute has the index 0, and the others count from 1.
func (f *fllReader) openOutput(v Variable) error {
	switch {
	case slices.Contains(f.outputs, v.Name):
		return fmt.Errorf("variable %.40q: the name is used twice", v.Name)
	case len(f.outputs) == maxOutputs:
		return fmt.Errorf("more than %d outputs", maxOutputs)
	case f.wanted == "" && len(f.outputs) > 0:
		return fmt.Errorf("a second OutputVariable: %w, such as %.40q or %.40q", ErrSeveralOutputs, f.outputs[0], v.Name)
	case f.wanted == "" || f.wanted == v.Name:
		f.Output.Variable = v
	default:
		f.section.index = len(f.others) + 1
		f.others[v.Name] = &otherOutput{index: f.section.index, causes: make(map[string][]cause)}
	}
	f.outputs = append(f.outputs, v.Name)
	return nil
}

func (f *fllReader) setVariable(v *Variable, key, value string) (err error) {
	switch key {
	case "description":
		v.Description = value
	case "enabled":
		v.Disabled, err = is("false", key, value)
	case "lock-range":
		v.Clamp, err = is("true", key, value)
	case "range":
		ends, err := parseNumbers(key, strings.Fields(value))
		if err != nil {
			return err
		}
		if len(ends) != 2 {
			return fmt.Errorf("range: got %d numbers, want 2", len(ends))
		}
		v.Min, v.Max = ends[0], ends[1]
	case "term":
		var t Term
		t, err = parseTerm(strings.Fields(value))
		f.lines[f.section.at(key, len(v.Terms))], v.Terms = f.line, append(v.Terms, t)
	}
	return err
}

func (f *fllReader) setOutput(key, value string) (err error) {
	o := &f.Output
	switch key {
	case "aggregation":
		return setOperator(f, &o.Aggregation, sNormNames, key, value)
	case "defuzzifier":
		words := append(strings.Fields(value), "")
		if err := setOperator(f, &o.Defuzzifier, defuzzifierNames, key, words[0]); err != nil || len(words) <= 2 {
			return err
		}
		if o.Resolution, err = strconv.Atoi(words[1]); err != nil || len(words) > 3 {
			return fmt.Errorf("defuzzifier: got %.40q, want a name and at most a whole number", value)
		}
		return nil
	case "default":
		x, err := parseNumbers(key, []string{value})
		if err == nil && !math.IsNaN(x[0]) {
			o.Default = &x[0]
		}
		return err
	case "lock-previous":
		if locked, err := is("true", key, value); !locked {
			return err
		}
		return errors.New("lock-previous: want false, since an engine keeps nothing between calls")
	}
	return f.setVariable(&o.Variable, key, value)
}

func (f *fllReader) setBlock(b *RuleBlock, key, value string) (err error) {
	switch key {
	case "description":
		b.Description = value
	case "enabled":
		b.Disabled, err = is("false", key, value)
	case "conjunction":
		return setOperator(f, &b.Conjunction, tNormNames, key, value)
	case "disjunction":
		return setOperator(f, &b.Disjunction, disjunctionNames, key, value)
	case "implication":
		return setOperator(f, &b.Implication, tNormNames, key, value)
	case "activation":
		if value != "General" && value != "none" { // FuzzyLite takes none for General
			return fmt.Errorf("activation: got %.40q, want General", value)
		}
	case "rule":
		f.rules = append(f.rules, fileRule{value, f.section.index, f.line})
	}
	return err
}

func setOperator[T ~int](f *fllReader, operator *T, known names[T], key, value string) (err error) {
	if value != "none" {
		*operator, err = known.parse(key, value)
		f.operators[f.section.at(key, 0)] = true
	}
	return err
}

// missingOperator finds an operator that is needed and absent or "none": a file gets no default.
func (f *fllReader) missingOperator() *fault {
	for _, key := range []string{"aggregation", "defuzzifier"} {
		if at := (place{section: outputSection, key: key}); !f.operators[at] {
			return &fault{at, fmt.Errorf("variable %q has no %s", f.Output.Name, key)}
		}
	}
	for _, r := range f.rules {
		words := splitRule(r.text)
		words = words[:slices.Index(words, "then")+1]
		for _, need := range []struct{ word, key string }{{"and", "conjunction"}, {"or", "disjunction"}, {"then", "implication"}} {
			if need.word == "then" && len(f.Blocks[r.block].Rules) == 0 {
				continue // the block is for other outputs
			}
			if at := (place{blockSection, r.block, need.key, 0}); !f.operators[at] && slices.Contains(words, need.word) {
				return &fault{at, fmt.Errorf("the block has no %s, and the rule of line %d needs one", need.key, r.line)}
			}
		}
	}
	return nil
}

// is reads a boolean and reports whether it is the given one.
func is(given, key, value string) (bool, error) {
	if value != "true" && value != "false" {
		return false, fmt.Errorf("%s: got %.40q, want true or false", key, value)
	}
	return value == given, nil
}

func parseNumbers(what string, words []string) ([]float64, error) {
	numbers := make([]float64, len(words))
	for i, word := range words {
		var err error
		if numbers[i], err = strconv.ParseFloat(word, 64); err != nil || strings.ContainsAny(word, "_xX") {
			return nil, fmt.Errorf("%s: got %.40q, want a number such as -7.5", what, word)
		}
	}
	return numbers, nil
}

func parseTerm(words []string) (t Term, err error) {
	if len(words) < 2 {
		return t, errors.New("term: want a name, a shape and its parameters")
	}
	t.Name = words[0]
	what := fmt.Sprintf("term %.40q", t.Name)
	if t.Shape, err = shapeNames.parse(what, words[1]); err != nil {
		return t, err
	}
	if t.Parameters, err = parseNumbers(what, words[2:]); err != nil {
		return t, err
	}
	if last := len(t.Parameters) - 1; last == t.Shape.arity() || t.Shape == Discrete && last%2 == 0 {
		if t.Parameters, t.Height = t.Parameters[:last], t.Parameters[last]; t.Height == 0 {
			return t, fmt.Errorf("%s: got a height of 0, want more than 0 and at most 1", what)
		}
	}
	return t, nil
}
