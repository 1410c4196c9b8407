package input

import (
	"io"
	"iter"
	"regexp"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// ReadAgeShifts loads the age shifts (décalages d'âge) of a CSV file, for
// [alm.MortalityTable.Shifts]. Its columns are age, with bands such as "[16 ; 32]" and
// "94 ans et plus", and shift or décalage. The bands rise with no gap, and an age outside them
// all has no shift. The error is an [*Error].
func ReadAgeShifts(path string) ([]alm.AgeShift, error) {
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	shifts, err := readBands(path, file)
	if err != nil {
		return nil, located(path, err)
	}
	return shifts, nil
}

var shiftYears = wholes.where("-30 to 30", func(n int) bool { return n >= -30 && n <= 30 })

// shiftSyntax is a shift as the Code des assurances prints it: "- 11 ans".
var shiftSyntax = regexp.MustCompile(`(?i)^([-+–−]?) ?(\d+) ?(?:ans?|years?)?$`)

func parseShift(c table.Cell) (int, error) {
	years, err := shiftYears.parse(c)
	if parts := shiftSyntax.FindStringSubmatch(c.Text()); err != nil && parts != nil {
		return shiftYears.parse(table.Literal(parts[1] + parts[2]))
	}
	return years, err
}

// bandColumns are the names of the ages, and of the shifts.
func bandColumns() (columns []table.Column) {
	for _, name := range []string{"tranche_d'âge", "tranche_d’âge", "tranche_d'age", "ages", "âges", "age", "âge"} {
		columns = append(columns, table.Column{Name: name})
	}
	for _, name := range []string{"age_shift", "décalage_d'âge", "décalage_d’âge", "shift", "décalage", "decalage"} {
		columns = append(columns, table.Column{Name: name, Numeric: true})
	}
	return columns
}

func readBands(name string, file io.Reader) ([]alm.AgeShift, error) {
	columns := bandColumns()
	source, err := table.File(name, file, "age_shifts", columns)
	if err != nil {
		return nil, err
	}
	rows, err := table.Open(source, columns)
	if err != nil {
		return nil, err
	}
	age, shift := -1, -1
	for k, c := range columns {
		if rows.Has(k) && c.Numeric {
			shift = k
		} else if rows.Has(k) {
			age = k
		}
	}
	if age < 0 || shift < 0 {
		return nil, &Error{name, rows.HeaderLine, "", "a column is missing: want age, and shift or décalage"}
	}
	var shifts []alm.AgeShift
	next := 0 // the first age that no band covers
	for rows.Next() {
		if err := rows.Check(); err != nil {
			return nil, err
		}
		band, ok := parseBand(rows.Cell(age).Text())
		if !ok {
			err = rows.Cell(age).Want(`a band of ages, such as "[16 ; 32]" or "[94 et plus]"`)
		} else if len(shifts) > 0 && band.from != next {
			err = rows.Cell(age).Want("a band that starts just after the one above it")
		}
		if err != nil {
			return nil, &Error{name, rows.Line(), columns[age].Name, err.Error()}
		}
		years, err := parseShift(rows.Cell(shift))
		if err != nil {
			return nil, &Error{name, rows.Line(), columns[shift].Name, err.Error()}
		}
		shifts, next = append(shifts, alm.AgeShift{From: band.from, Years: years}), band.to+1
	}
	switch err := rows.Err(); {
	case err != nil:
		return nil, err
	case len(shifts) == 0:
		return nil, &Error{name, rows.HeaderLine, "", "no row follows the header"}
	case next <= openEnded:
		shifts = append(shifts, alm.AgeShift{From: next})
	}
	return shifts, nil
}

func ageShiftsTable() bookTable {
	type row struct {
		table string
		sex   alm.Sex
		alm.AgeShift
	}
	t := layout[row]{name: "age_shifts", optional: true, meaning: "Age shifts (décalages d'âge): a table is read at the attained age plus the shift.",
		columns: []field[row]{
			{"table", "name of the mortality table", at(texts, func(r *row) *string { return &r.table }), rarely("the one with no name")},
			{"sex", "its sex", at(sexes, func(r *row) *alm.Sex { return &r.sex }), rarely("the table for either")},
			{"age", "the shift holds from this age up to that of the table's next row", at(stepYears, func(r *row) *int { return &r.From }), required},
			{"shift", "years added, usually negative", at(shiftYears, func(r *row) *int { return &r.Years }), required},
		}}
	return t.table(func(l *loader) {
		for line, r := range t.rows(l) {
			l.respell(&r.table)
			i := findTable(l.book.ALM.Mortality, r.table, r.sex)
			if i < 0 {
				if !l.unread[mortalityName] {
					l.fail(t.name, line, "table", "the book has no table %s: it has %s", tableLabel(r.table, r.sex), tableLabels(l.book.ALM.Mortality))
				}
				continue
			}
			m := &l.book.ALM.Mortality[i]
			if n := len(m.Shifts); n > 0 && r.From <= m.Shifts[n-1].From {
				l.fail(t.name, line, "age", "got %d, want more than %d, where the table's last shift starts", r.From, m.Shifts[n-1].From)
				continue
			}
			m.Shifts = append(slices.Clip(m.Shifts), r.AgeShift)
		}
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for _, m := range b.ALM.Mortality {
			for _, s := range m.Shifts {
				rows = append(rows, row{m.Name, m.Sex, s})
			}
		}
		return slices.Values(rows)
	})
}
