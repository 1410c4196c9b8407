package alm

import (
	"fmt"
	"slices"
)

func (c *checker) mortality(tables []MortalityTable) {
	for i, m := range tables {
		c.goTo("mortality", -1)
		c.at.Column = i
		c.sex("sex", m.Sex)
		if slices.ContainsFunc(tables[:i], func(o MortalityTable) bool { return o.Name == m.Name && o.Sex == m.Sex }) {
			c.fail("table", "two tables have the name %q and the same sex", m.Name)
		}
		for k, s := range m.Shifts {
			c.whole("shift", s.Years, -30, 30)
			if k > 0 && s.From <= m.Shifts[k-1].From {
				c.fail("shift", "bands start at ages %d then %d, want rising ages", m.Shifts[k-1].From, s.From)
			}
		}
		switch {
		case len(m.Generations) == 0:
			c.survivors("lx", m.Survivors)
		case len(m.Survivors) > 0:
			c.fail("lx", "table %q is both a period and a generational table", m.Name)
		}
		for g, column := range m.Generations {
			c.survivors(fmt.Sprint(m.FirstGeneration+g), column)
		}
	}
}

func (c *checker) survivors(field string, alive []float64) {
	first := firstPositive(alive)
	if first == len(alive) {
		c.at.Row = -1
		c.fail(field, "the table has no survivors")
	}
	for age, l := range alive {
		c.at.Row = age
		before := len(c.faults)
		c.amount(field, l)
		if len(c.faults) == before && age > first && l > alive[age-1] {
			c.fail(field, "survivors rise from %v at age %d to %v at age %d", alive[age-1], age-1, l, age)
		}
		if len(c.faults) > before {
			return
		}
	}
}

func (c *checker) sex(field string, s Sex) bool {
	ok := s == "" || s == Male || s == Female
	if !ok {
		c.fail(field, "got %q, want M, F or nothing", s)
	}
	return ok
}

func (c *checker) continuance(rows []Continuance) {
	for i, row := range rows {
		c.goTo("continuance", i)
		c.whole("entry_age", row.EntryAge, 0, maxAge)
		if slices.ContainsFunc(rows[:i], func(o Continuance) bool { return o.EntryAge == row.EntryAge }) {
			c.fail("entry_age", "two rows are for entry age %d", row.EntryAge)
		}
		if firstPositive(row.Remaining) != 0 || len(row.Remaining) == 0 {
			c.fail("y0", "want the number who become disabled, above 0")
			continue
		}
		for k, n := range row.Remaining {
			before := len(c.faults)
			if c.amount(fmt.Sprint("y", k), n); len(c.faults) == before && k > 0 && n > row.Remaining[k-1] {
				c.fail(fmt.Sprint("y", k), "the number still disabled rises from %v to %v", row.Remaining[k-1], n)
			}
			if len(c.faults) > before {
				break
			}
		}
	}
}

// A lifeChecker checks that lives are covered by the book's tables.
type lifeChecker struct {
	*checker
	book         *Book
	tablesSound  bool
	lapseTables  []lapseTable
	known        map[laterLife]error
	lastPayments map[annuityCohort]lastPayments
}

// A laterLife is a life read from some years after today.
type laterLife struct {
	Life
	after int
}

// lifeColumns name the fields of a life in a table of the book.
type lifeColumns struct{ age, sex, table string }

var ownColumns = lifeColumns{"age", "sex", "table"}

// check reports whether the tables cover a life from a given date on.
func (c *lifeChecker) check(columns lifeColumns, l Life, after int) bool {
	if l.Age < 0 || l.Age > maxAge {
		c.whole(columns.age, l.Age, 0, maxAge)
		return false
	}
	if !c.sex(columns.sex, l.Sex) || !c.tablesSound {
		return false
	}
	err, ok := c.known[laterLife{l, after}]
	if !ok {
		if c.known == nil {
			c.known = map[laterLife]error{}
		}
		_, err = c.book.deathRates(l, after)
		c.known[laterLife{l, after}] = err
	}
	if err != nil {
		field := columns.age
		if _, missing := c.book.tableOf(l); missing != nil {
			field = columns.table
		}
		c.fail(field, "%v", err)
	}
	return err == nil
}
