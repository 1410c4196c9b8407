package capital

import (
	"fmt"
	"strings"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/risk"
)

// Enter checks a caller's charge against the formula and the entries so far, and adds
// it to the table under the name item. The caller sets the Index of the error.
func (t Table) Enter(root *Module, item string, c risk.Charge) *risk.ChargeError {
	fail := func(field, format string, args ...any) *risk.ChargeError {
		return &risk.ChargeError{Item: c.Item, Field: field, Reason: fmt.Sprintf(format, args...)}
	}
	path := root.Path(item)
	if len(path) < 2 {
		return fail("item", "unknown item %q: %s", c.Item, hint(root, c.Item))
	}
	m := path[len(path)-1]
	if m.Derived {
		return fail("item", "%s cannot be given whole: give %s", item, strings.Join(items(m.Parts), " or "))
	}
	if _, ok := t[item]; ok {
		return fail("item", "%s is given twice for the same fund", item)
	}
	for other := range root.All() {
		if _, ok := t[other.Item]; !ok {
			continue
		}
		whole, part := other, m
		if m.Path(other.Item) != nil {
			whole, part = m, other
		}
		if whole.Path(part.Item) != nil {
			return fail("item", "%s is given together with its part %s: give one or the other", whole.Item, part.Item)
		}
	}
	e := Entry{Gross: c.Gross, Net: c.Gross}
	if c.Net != nil {
		e.Net = *c.Net
	}
	for i, x := range []float64{e.Gross, e.Net} {
		field := [...]string{"gross", "net"}[i]
		if amount.Signed(field, x) != nil {
			return fail(field, "%v is not a usable number", x)
		}
		if x < 0 && !m.Signed {
			return fail(field, "%s is %v: want 0 or more", item, x)
		}
	}
	t[item] = e
	return nil
}

func items(modules []*Module) []string {
	var names []string
	for _, m := range modules {
		names = append(names, m.Item)
	}
	return names
}

// hint lists the items that share the start of a word with an unknown one.
func hint(root *Module, unknown string) string {
	const shortest, stem = 3, 4 // letters: fewer, as in a code such as R0010, resemble nothing
	var near, top []*Module
	words := strings.FieldsFunc(strings.ToLower(unknown), func(r rune) bool { return r < 'a' || r > 'z' })
	for m := range root.All() {
		depth := len(root.Path(m.Item))
		if m.Derived || depth == 1 {
			continue
		}
		if len(words) > 0 && len(words[0]) >= shortest && strings.HasPrefix(m.Item, words[0][:min(stem, len(words[0]))]) {
			near = append(near, m)
		}
		if depth <= 3 {
			top = append(top, m)
		}
	}
	if len(near) > 0 {
		return "did you mean " + strings.Join(items(near[:min(len(near), 5)]), ", ") + "?"
	}
	return "want one of " + strings.Join(items(top), ", ") + ", or a part of one"
}
