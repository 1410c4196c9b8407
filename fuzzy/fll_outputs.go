package fuzzy

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file reduces the rules of a file with several outputs to those of one.

// maxChainedWords bounds what conditions on other outputs may add to the rules of a file.
const maxChainedWords = 1 << 20

// An otherOutput is an output of the file that the engine does not compute. Only what bears
// on a condition such as "OUTPUT is TERM" is read, so it may be of any kind.
type otherOutput struct {
	index       int // of its section
	disabled    bool
	aggregation string
	causes      map[string][]cause // by term: the rules so far that conclude on it
}

// A cause is the condition of a rule that concludes on another output.
type cause struct {
	words    []string
	block    *RuleBlock
	weighted bool
	line     int
	err      error // why the condition cannot be stated on the inputs
}

func (o *otherOutput) set(key, value string) (err error) {
	switch words := strings.Fields(value); {
	case key == "enabled":
		o.disabled, err = is("false", key, value)
	case key == "aggregation":
		o.aggregation = value
	case key == "term" && len(words) > 0:
		o.causes[words[0]] = nil
	}
	return err
}

// addRule gives a block what a rule of the file says of the chosen output, if anything.
func (f *fllReader) addRule(r fileRule) error {
	block, text := &f.Blocks[r.block], r.text
	if words := splitRule(text); len(f.others) > 0 && slices.Index(words, "then") > 0 && words[0] == "if" {
		then := slices.Index(words, "then")
		c := cause{block: block, line: r.line}
		c.words, c.err = f.unchain(words[1:then], block)
		conclusions, err := f.ownConclusions(words[then+1:], c)
		if err != nil || conclusions == nil {
			return err
		}
		if c.err != nil {
			return c.err
		}
		text = strings.Join(slices.Concat([]string{"if"}, c.words, []string{"then"}, conclusions), " ")
	}
	f.lines[place{blockSection, r.block, "rule", len(block.Rules)}] = r.line
	block.Rules = append(block.Rules, text)
	return nil
}

// ownConclusions returns the end of a rule without its conclusions on other outputs, or nil if
// it has no other. What it cannot place stays, for the compiler to refuse.
func (f *fllReader) ownConclusions(words []string, c cause) ([]string, error) {
	var weight, own []string
	if i := slices.Index(words, "with"); i >= 0 {
		words, weight = words[:i], words[i:]
		x, _ := strconv.ParseFloat(weight[len(weight)-1], 64) // a faulty weight is not 1
		c.weighted = x != 1
	}
	for conclusion := range strings.SplitSeq(strings.Join(words, " "), " and ") {
		name, rest, _ := strings.Cut(conclusion, " is ")
		other := f.others[name]
		if other == nil {
			own = append(own, conclusion)
			continue
		}
		if _, ok := other.causes[rest]; !ok {
			return nil, unexpected(rest, "a term of "+name)
		}
		if !c.block.Disabled && !other.disabled {
			other.causes[rest] = append(other.causes[rest], c)
		}
	}
	if own == nil {
		return nil, nil
	}
	return append([]string{strings.Join(own, " and ")}, weight...), nil
}

// unchain replaces each "OUTPUT is TERM" by the conditions that lead to it. In FuzzyLite its
// degree is the aggregate of the strengths of the rules above that conclude on that term.
func (f *fllReader) unchain(words []string, block *RuleBlock) (plain []string, err error) {
	for i := 0; i < len(words); i++ {
		other := f.others[words[i]]
		if other == nil || i+2 >= len(words) || words[i+1] != "is" {
			plain = append(plain, words[i])
			continue
		}
		either, err := other.conditions(words[i+2], block, &f.chainedWords)
		if err != nil {
			return nil, fmt.Errorf("the condition %.60q on another output: %w", strings.Join(words[i:i+3], " "), err)
		}
		plain = append(append(append(plain, "("), either...), ")")
		i += 2
	}
	return plain, nil
}

// conditions returns the OR of what leads to a term, if the operators of a block give it the
// term's degree. It adds the number of its words to a count.
func (o *otherOutput) conditions(term string, block *RuleBlock, count *int) (either []string, err error) {
	causes, known := o.causes[term]
	switch {
	case !known:
		return nil, errors.New("want one of its terms, with no hedge")
	case len(causes) == 0:
		return nil, errors.New("no enabled rule above concludes on it")
	case len(causes) > 1 && o.aggregation != block.Disjunction.String():
		return nil, fmt.Errorf("want that output's aggregation to be this block's disjunction, %v", block.Disjunction)
	}
	for _, c := range causes {
		if *count += len(c.words) + 1; *count > maxChainedWords {
			return nil, fmt.Errorf("such conditions stand for more than %d words", maxChainedWords)
		}
		switch {
		case c.err != nil:
			return nil, fmt.Errorf("the rule of line %d leads to it, and has such a condition that cannot be computed", c.line)
		case c.weighted:
			return nil, fmt.Errorf("the rule of line %d leads to it: want no weight there", c.line)
		case c.block.Conjunction != block.Conjunction && slices.Contains(c.words, "and"),
			c.block.Disjunction != block.Disjunction && slices.Contains(c.words, "or"):
			return nil, fmt.Errorf("the rule of line %d leads to it: want the same operators in both blocks", c.line)
		}
		either = append(append(either, "or"), c.words...)
	}
	return either[1:], nil
}
