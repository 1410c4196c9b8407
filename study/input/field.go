package input

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/solvency/solvency/internal/table"
)

// A field describes a column, or a parameter, of a T. Reading, writing, the list of
// defaults and the documentation all follow from it.
type field[T any] struct {
	name, meaning string
	access[T]
	presence
}

// A presence says what happens when a field is not stated.
type presence struct {
	required  bool
	blankable bool   // the column is required, but the table itself reports a blank cell
	literal   string // the cell to read instead
	absence   string // else what the untouched value means
	skipsZero bool   // the column is a term, and a row for 0, which is today, is skipped
	unlisted  bool   // nothing is assumed, so it is not listed among the defaults used
	standIn   string // another column that may state it
	mayBePast bool   // the column is a time, and a date that has passed is 0
	elapsed   bool   // the column is a date, and is read as the whole years since then
	follows   string // in a table of policies, the column that it is derived from when only that one is stated
}

var required = presence{required: true}

// fromToday is for the maturity of a curve, which many files start at 0.
var fromToday = presence{required: true, skipsZero: true}

// defaultsTo has a field that is not stated read as the given cell.
func defaultsTo(literal string) presence { return presence{literal: literal} }

// otherwise leaves a field that is not stated as it is, and says what that means.
// In a table only a missing column is listed: a blank cell is a statement.
func otherwise(absence string) presence { return presence{absence: absence} }

// rarely is for a field that most books have no use for. It is not written when it is zero.
func rarely(absence string) presence { return presence{absence: absence, unlisted: true} }

func (p presence) taken() string { return p.literal + p.absence }

// An access moves one value between a cell and a T.
type access[T any] struct {
	kind  Kind
	read  func(*T, table.Cell) error        // a fault, or a suspicion
	write func(*T) (text string, zero bool) // no text if it is not stated
	ranges

	// amount returns the value of a field of the kind Amount. It may be nil.
	amount func(*T) (x float64, stated bool)

	// derive sets a field that follows another.
	derive func(*T)
}

// refuses reports whether a cell is a fault, and not just suspect.
func (a access[T]) refuses(item *T, cell table.Cell) bool {
	err := a.read(item, cell)
	_, suspect := err.(suspicion)
	return err != nil && !suspect
}

// A suspicion is what read returns for a value that it took, and that is more likely a slip.
type suspicion struct{ error }

// text returns the cell to write.
func (f *field[T]) text(item *T) string {
	text, zero := f.write(item)
	switch {
	case zero && f.unlisted:
		return ""
	case f.kind == Text:
		return table.Protect(text)
	}
	return text
}

func (f *field[T]) describe() Field {
	return Field{Name: f.name, Kind: f.kind, Meaning: f.meaning, Required: f.required, Default: f.taken(),
		Bounds: f.bounds, Usual: f.usual}
}

// A codec converts between cells and values.
type codec[V comparable] struct {
	kind   Kind
	parse  func(table.Cell) (V, error)
	format func(V) string
	ranges

	// suspect says why a value is more likely a slip, if it is. It may be nil.
	suspect func(V) error
}

func newCodec[V comparable](kind Kind, parse func(table.Cell) (V, error), format func(V) string) codec[V] {
	return codec[V]{kind: kind, parse: parse, format: format}
}

var (
	amounts = newCodec(Amount, table.Cell.Amount, table.Number)
	rates   = newCodec(Rate, table.Cell.Rate, table.Number) // a column adds its ranges: see [bounded]
	wholes  = newCodec(Whole, table.Cell.Whole, strconv.Itoa)
	flags   = newCodec(Flag, table.Cell.Flag, func(b bool) string {
		if b {
			return "1"
		}
		return "0"
	}).offering("1", "0")

	// Terms in years may bear their unit, as in 10Y or 24M.
	terms      = newCodec(Amount, table.Cell.Years, table.Number).in("years")
	wholeTerms = newCodec(Whole, table.Cell.WholeYears, strconv.Itoa).in("years")

	texts = words(func(s string) (string, error) { return s, nil }).suspecting(placeholder)

	// sizes are amounts that no later check would place in a file.
	sizes = amounts.where("0 or more", func(x float64) bool { return x >= 0 && x <= 1e18 })
)

func words[V ~string](parse func(string) (V, error)) codec[V] {
	return newCodec(Text, func(c table.Cell) (V, error) {
		if err := c.Failure(); err != nil {
			return "", err
		}
		return parse(c.Text())
	}, func(v V) string { return string(v) })
}

// keywords reads one of some words, in any letter case.
func keywords[V ~string](expected string, meanings map[string]V) codec[V] {
	c := newCodec(Text, func(c table.Cell) (V, error) {
		v, ok := meanings[c.Raw()] // as in most rows
		if !ok {
			v, ok = meanings[table.Key(c.Text())]
		}
		if !ok {
			return v, c.Want(expected)
		}
		return v, nil
	}, func(v V) string { return string(v) })
	c.choices = func() []string { return oneWordEach(expected, meanings) }
	return c
}

// oneWordEach returns a word for each meaning: first those that expected names, in its order and spelling.
func oneWordEach[V comparable](expected string, meanings map[string]V) (choices []string) {
	named := strings.FieldsFunc(expected, func(r rune) bool { return r == ' ' || r == ',' })
	offered := make(map[V]bool)
	for _, word := range slices.Concat(named, slices.Sorted(maps.Keys(meanings))) {
		if v, known := meanings[table.Key(word)]; known && !offered[v] {
			choices, offered[v] = append(choices, word), true
		}
	}
	return choices
}

// spelled returns keywords as text.
func spelled[V ~string](keywords ...V) (texts []string) {
	for _, k := range keywords {
		texts = append(texts, string(k))
	}
	return texts
}

// where returns the codec that refuses the values for which ok is false.
func (c codec[V]) where(expected string, ok func(V) bool) codec[V] {
	parse := c.parse
	c.parse = func(cell table.Cell) (V, error) {
		v, err := parse(cell)
		if err == nil && !ok(v) {
			err = cell.Want(expected)
		}
		return v, err
	}
	return c
}

// suspecting returns the codec that warns of the values for which why gives a reason.
func (c codec[V]) suspecting(why func(V) error) codec[V] {
	c.suspect = why
	return c
}

// quoted returns the codec of a figure for which a dash stands for one that is missing, and not for 0.
func (c codec[V]) quoted() codec[V] {
	parse := c.parse
	c.parse = func(cell table.Cell) (v V, err error) {
		if cell.Dash() {
			return v, cell.Want("a number: if it is 0, write so")
		}
		return parse(cell)
	}
	return c
}

// at gives access to a plain value.
func at[T any, V comparable](c codec[V], place func(*T) *V) access[T] {
	return through(c, func(t *T) (V, bool) { return *place(t), true }, func(t *T, v V) { *place(t) = v })
}

// behind gives access to a value that is nil when it is not stated.
func behind[T any, V comparable](c codec[V], place func(*T) **V) access[T] {
	return inside(c, place, func(v *V) *V { return v })
}

// inside gives access to a part of a value that is nil when it is not stated.
func inside[T, W any, V comparable](c codec[V], place func(*T) **W, part func(*W) *V) access[T] {
	return optional(c, place, part).evenZero()
}

// optional is inside for a part whose zero need not be written.
func optional[T, W any, V comparable](c codec[V], place func(*T) **W, part func(*W) *V) access[T] {
	return through(c, func(t *T) (v V, stated bool) {
		if *place(t) == nil {
			return v, false
		}
		return *part(*place(t)), true
	}, func(t *T, v V) {
		if *place(t) == nil {
			*place(t) = new(W)
		}
		*part(*place(t)) = v
	})
}

// evenZero returns the access for which a zero is a statement, and is always written.
func (a access[T]) evenZero() access[T] {
	write := a.write
	a.write = func(t *T) (string, bool) { text, _ := write(t); return text, text == "" }
	return a
}

// through gives access by two functions. get reports whether the value is stated.
func through[T any, V comparable](c codec[V], get func(*T) (V, bool), set func(*T, V)) access[T] {
	amount, _ := any(get).(func(*T) (float64, bool))
	return access[T]{
		kind:   c.kind,
		ranges: c.ranges,
		amount: amount,
		read: func(t *T, cell table.Cell) error {
			v, err := c.parse(cell)
			if err != nil {
				return err
			}
			set(t, v)
			if cell.InPercent() && c.kind != Rate && c.kind != Text {
				return suspicion{fmt.Errorf("the cell shows a percentage, and is read as %s: want a number with no %% sign", cell.Text())}
			}
			if c.suspect != nil {
				if reason := c.suspect(v); reason != nil {
					return suspicion{reason}
				}
			}
			return nil
		},
		write: func(t *T) (string, bool) {
			v, stated := get(t)
			if !stated {
				return "", true
			}
			var zero V
			return c.format(v), v == zero
		},
	}
}

// readOnly gives access to a column that is never written, since another one holds its value.
func readOnly[T any](kind Kind, read func(*T, table.Cell) error) access[T] {
	return access[T]{kind: kind, read: read, write: func(*T) (string, bool) { return "", true }}
}

// within turns the fields of a part into fields of the whole.
func within[T, P any](part func(*T) *P, fields []field[P]) []field[T] {
	all := make([]field[T], len(fields))
	for i := range fields {
		f := &fields[i]
		all[i] = field[T]{f.name, f.meaning, access[T]{
			kind:   f.kind,
			ranges: f.ranges,
			read:   func(t *T, c table.Cell) error { return f.read(part(t), c) },
			write:  func(t *T) (string, bool) { return f.write(part(t)) },
		}, f.presence}
		if f.derive != nil {
			all[i].derive = func(t *T) { f.derive(part(t)) }
		}
		if f.amount != nil {
			all[i].amount = func(t *T) (float64, bool) { return f.amount(part(t)) }
		}
	}
	return all
}
