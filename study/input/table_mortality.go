package input

import (
	"errors"
	"io/fs"
	"iter"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
)

const mortalityName = "mortality"

// mortalityTable is written in the long layout, and read in any.
func mortalityTable() bookTable {
	type row struct {
		cohortKey
		age   int
		alive float64
	}
	t := layout[row]{name: mortalityName, optional: true,
		meaning: "Mortality tables, in this layout or [another](#mortality-tables). Nobody outlives a table's last age. A book needs this table or `mortality_tables`.",
		columns: []field[row]{
			{"table", "what the `table` column of the policies says", at(texts, func(r *row) *string { return &r.table }), rarely("no name")},
			{"sex", "M or F", at(sexes, func(r *row) *alm.Sex { return &r.sex }), rarely("either")},
			{"generation", "year of birth", at(birthYears, func(r *row) *int { return &r.born }), rarely("a period table")},
			{"age", "consecutive years", at(stepYears, func(r *row) *int { return &r.age }), required},
			{"lx", "survivors; or give death rates, as `qx`", at(survivorCounts, func(r *row) *float64 { return &r.alive }), required},
		}}
	return t.table((*loader).readMortality, func(b *study.Book) iter.Seq[row] {
		var rows []row
		add := func(key cohortKey, survivors []float64) {
			for age, alive := range survivors {
				rows = append(rows, row{key, age, alive})
			}
		}
		for _, m := range b.ALM.Mortality {
			if builtInName(m) != "" {
				continue
			}
			add(cohortKey{m.Name, m.Sex, 0}, m.Survivors)
			for g, survivors := range m.Generations {
				add(cohortKey{m.Name, m.Sex, m.FirstGeneration + g}, survivors)
			}
		}
		return slices.Values(rows)
	})
}

func (l *loader) readMortality() {
	source, file, err := l.open(mortalityName, mortalityColumns())
	if file != nil {
		defer file.Close()
	}
	if err == nil {
		err = l.lives.readSource(source, "")
	}
	switch {
	case err == nil:
		l.book.Warnings = append(l.book.Warnings, l.lives.warnings...) // the list of tables takes them in
	case !errors.Is(err, fs.ErrNotExist):
		l.failIn(mortalityName, located(l.fileName(mortalityName), err))
	case !l.has(mortalityListName) && slices.ContainsFunc(l.book.ALM.Funds, insuresLives):
		l.failMissing(mortalityName, "the policies need this table, or "+l.fileName(mortalityListName))
	}
}

func insuresLives(f alm.Fund) bool {
	for row := range f.PolicyRows() {
		if row.Life != nil {
			return true
		}
	}
	return false
}

// dropNeedlessName takes the name off a book's only table if nothing refers to it, so
// that the table is saved as two plain columns.
func dropNeedlessName(b *alm.Book) {
	if len(b.Mortality) != 1 || b.Mortality[0].Approximate {
		return
	}
	name := b.Mortality[0].Name
	if b.Mortality[0].Name = ""; name != "" && b.Validate() != nil {
		b.Mortality[0].Name = name
	}
}

// respell gives the name of a mortality table the letter case of the table itself.
func (l *loader) respell(names ...*string) {
	tables := l.book.ALM.Mortality
	for _, name := range names {
		if *name == "" || slices.ContainsFunc(tables, func(m alm.MortalityTable) bool { return m.Name == *name }) {
			continue
		}
		if i := slices.IndexFunc(tables, func(m alm.MortalityTable) bool { return strings.EqualFold(m.Name, *name) }); i >= 0 {
			*name = tables[i].Name
		}
	}
}

// respellTables does so for every policy.
func (l *loader) respellTables() {
	for _, f := range l.book.ALM.Funds {
		for row := range f.PolicyRows() {
			if row.Life != nil {
				l.respell(&row.Life.Table)
			}
		}
		for i := range f.Retirement {
			p := &f.Retirement[i]
			l.respell(&p.AnnuityTable, &p.Annuity.PricingTable, &p.Annuity.Spouse.Table)
		}
		for i := range f.Annuities {
			a := &f.Annuities[i]
			l.respell(&a.PricingTable, &a.Spouse.Table)
		}
	}
}
