package input

import (
	"cmp"
	"io"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// ReadAgeShifts loads the age shifts (décalages d'âge) of a CSV file, for
// [alm.MortalityTable.Shifts]. Its columns are age, with bands such as "[16 ; 32]" and
// "[94 et plus]", and shift or décalage. The bands rise with no gap, and an age outside them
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

var (
	shiftYears = wholes.where("-30 to 30", func(n int) bool { return n >= -30 && n <= 30 })
	bandSyntax = regexp.MustCompile(`^\[? ?(\d{1,3}) ?(?:(?:[;,–-]|à|to) ?(\d{1,3})|(\+|et plus|and over))? ?\]?$`)
	anySpaces  = regexp.MustCompile(`[\s\p{Zs}]+`)
)

// openEnded is the last age of a band that has none.
const openEnded = 1000

func parseBand(c table.Cell) (from, to int, err error) {
	parts := bandSyntax.FindStringSubmatch(anySpaces.ReplaceAllString(strings.ToLower(c.Text()), " "))
	if parts != nil {
		from, _ = strconv.Atoi(parts[1]) // both are digits
		to, _ = strconv.Atoi(cmp.Or(parts[2], parts[1]))
		if parts[3] != "" {
			to = openEnded
		}
	}
	if parts == nil || to < from {
		return 0, 0, c.Want(`a band of ages, such as "[16 ; 32]" or "[94 et plus]"`)
	}
	return from, to, nil
}

func readBands(name string, file io.Reader) ([]alm.AgeShift, error) {
	columns := []table.Column{{Name: "age"}, {Name: "shift", Numeric: true}, {Name: "âge"}, {Name: "décalage", Numeric: true}, {Name: "decalage", Numeric: true}}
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
		from, to, err := parseBand(rows.Cell(age))
		if err == nil && len(shifts) > 0 && from != next {
			err = rows.Cell(age).Want("a band that starts just after the one above it")
		}
		if err != nil {
			return nil, &Error{name, rows.Line(), columns[age].Name, err.Error()}
		}
		years, err := shiftYears.parse(rows.Cell(shift))
		if err != nil {
			return nil, &Error{name, rows.Line(), columns[shift].Name, err.Error()}
		}
		shifts, next = append(shifts, alm.AgeShift{From: from, Years: years}), to+1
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
