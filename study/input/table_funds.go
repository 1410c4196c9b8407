package input

import (
	"iter"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const fundsName = "funds"

func fundsTable() bookTable {
	type row struct {
		name         string
		unrestricted bool
	}
	t := layout[row]{name: fundsName, optional: true,
		meaning: "The funds, the general fund (actif général) first. Without it the book has one, named general.",
		columns: []field[row]{
			{"name", "what the `fund` column of the other tables says", at(labels, func(r *row) *string { return &r.name }), required},
			{"unrestricted", "a later fund that is not ring-fenced", at(flags, func(r *row) *bool { return &r.unrestricted }), rarely("0")},
		}}
	return t.table(func(l *loader) {
		b := &l.book
		for line, r := range t.rows(l) {
			if l.findFund(r.name) >= 0 {
				l.fail(t.name, line, "name", "two funds are named %s", table.Quote(r.name))
				continue
			}
			if len(b.ALM.Funds) > 0 && strings.EqualFold(r.name, risk.GeneralFund) {
				l.report(t.name, line, "name", "got "+table.Quote(r.name)+" after another fund, want the general fund first")
			}
			b.ALM.Funds = append(b.ALM.Funds, alm.Fund{Name: r.name, Rules: alm.DefaultRules()})
			if r.unrestricted {
				b.SCR.Unrestricted = append(b.SCR.Unrestricted, r.name)
			}
		}
		if len(b.ALM.Funds) == 0 {
			b.ALM.Funds = []alm.Fund{{Name: risk.GeneralFund, Rules: alm.DefaultRules()}}
		}
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for _, f := range b.ALM.Funds {
			rows = append(rows, row{f.Name, slices.Contains(b.SCR.Unrestricted, f.Name)})
		}
		if slices.Equal(rows, []row{{name: risk.GeneralFund}}) {
			rows = nil
		}
		return slices.Values(rows)
	})
}

func (l *loader) findFund(name string) int {
	return slices.IndexFunc(l.book.ALM.Funds, func(f alm.Fund) bool { return strings.EqualFold(f.Name, name) })
}

// fund returns the position of the fund that a row names. A blank is the first.
func (l *loader) fund(tableName string, line int, name string) (int, bool) {
	if name == "" {
		return 0, true
	}
	i := l.findFund(name)
	if i < 0 && !l.unread[fundsName] {
		var known []string
		for _, f := range l.book.ALM.Funds {
			known = append(known, f.Name)
		}
		l.fail(tableName, line, "fund", "got %s, want one of the funds listed in %s: %s", table.Quote(name), l.fileName(fundsName), strings.Join(known, ", "))
	}
	return i, i >= 0
}

// fundLabel returns what the fund column says for fund i: nothing if there is only one.
func fundLabel(b *study.Book, i int) string {
	if len(b.ALM.Funds) == 1 {
		return ""
	}
	return b.ALM.Funds[i].Name
}

// An inFund is a row with its fund column.
type inFund[T any] struct {
	fund string
	item T
}

// withFund adds the fund column to a layout.
func withFund[T any](t layout[T]) layout[inFund[T]] {
	columns := append(within(func(r *inFund[T]) *T { return &r.item }, t.columns), field[inFund[T]]{
		"fund", "the fund that the row belongs to", at(texts, func(r *inFund[T]) *string { return &r.fund }), rarely("the first"),
	})
	return layout[inFund[T]]{name: t.name, meaning: t.meaning, optional: t.optional, mayBeEmpty: t.mayBeEmpty,
		template: t.template, ofPolicies: t.ofPolicies, columns: columns}
}

// byFund returns a table whose rows name their fund. take enters a row in the book, and
// list gives them back, each with the position of its fund.
func byFund[T any](plain layout[T], take func(l *loader, line, fund int, row *T),
	list func(*study.Book) iter.Seq2[int, T]) bookTable {
	t := withFund(plain)
	t.ofFunds = true
	return t.table(func(l *loader) { readByFund(l, t, take) },
		func(b *study.Book) iter.Seq[inFund[T]] { return fundRowsOf(b, list) })
}

func readByFund[T any](l *loader, t layout[inFund[T]], take func(l *loader, line, fund int, row *T)) {
	blank := 0
	for line, r := range t.rows(l) {
		if i, ok := l.fund(t.name, line, r.fund); ok {
			take(l, line, i, &r.item)
		}
		if r.fund == "" {
			blank++
		}
	}
	if funds := l.book.ALM.Funds; len(funds) > 1 && blank > 0 {
		l.assume("%s.fund: %s, where none is named (%d)", t.name, funds[0].Name, blank)
	}
}

func fundRowsOf[T any](b *study.Book, list func(*study.Book) iter.Seq2[int, T]) iter.Seq[inFund[T]] {
	return func(yield func(inFund[T]) bool) {
		for fund, item := range list(b) {
			// A position out of range is refused once the book is read back.
			if !yield(inFund[T]{fundLabel(b, min(max(fund, 0), len(b.ALM.Funds)-1)), item}) {
				return
			}
		}
	}
}

// ofFunds lists a slice of each fund, for [byFund].
func ofFunds[T any](slice func(*alm.Fund) *[]T) func(*study.Book) iter.Seq2[int, T] {
	return func(b *study.Book) iter.Seq2[int, T] {
		return func(yield func(int, T) bool) {
			for i := range b.ALM.Funds {
				for _, item := range *slice(&b.ALM.Funds[i]) {
					if !yield(i, item) {
						return
					}
				}
			}
		}
	}
}

// withFunds lists a slice whose items know their fund, for [byFund].
func withFunds[T any](items []T, fund func(*T) int) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i := range items {
			if !yield(fund(&items[i]), items[i]) {
				return
			}
		}
	}
}

// unlessInventory returns a table of assets that a book with an inventory may leave out.
func unlessInventory(t bookTable) bookTable {
	read := t.read
	t.Meaning += " A book with an `inventory` may leave it out."
	t.read = func(l *loader) {
		if l.has(t.Name) || !l.has(inventoryName) {
			read(l)
		}
	}
	return t
}

// fundTable returns the table whose rows fill a slice of each fund. finish, if not nil,
// sees each row once its columns are read, and names the field of any fault.
func fundTable[T any](plain layout[T], slice func(*alm.Fund) *[]T, finish func(*T) (field string, err error)) bookTable {
	t := withFund(plain)
	t.ofFunds = true
	return t.table(func(l *loader) {
		var all rowStore[T]
		readByFund(l, t, func(l *loader, line, fund int, item *T) {
			if finish != nil {
				if field, err := finish(item); err != nil {
					l.fail(t.name, line, field, "%v", err)
					return
				}
			}
			all.add(item, fund, line, l.length)
		})
		for fund, part := range all.split(len(l.book.ALM.Funds)) {
			if len(part.items) > 0 {
				*slice(&l.book.ALM.Funds[fund]), l.lines[tableOf{t.name, fund}] = part.items, part.lines
			}
		}
	}, func(b *study.Book) iter.Seq[inFund[T]] { return fundRowsOf(b, ofFunds(slice)) })
}
