package alm

import (
	"cmp"
	"slices"
)

// LapseRates are the structural surrender rates (rachats structurels) of one year of seniority.
type LapseRates struct {
	Total   float64 // the contract ends
	Partial float64 // a share of savings is withdrawn
}

// A LapseBand holds the rates of one table for the savers of some ages. A year reads the last band
// of its table that starts at or below their age at its opening, or else the first.
type LapseBand struct {
	Table string
	Age   int          // at which the band starts
	Rates []LapseRates // by seniority, from 0; the last one repeats

	_ struct{}
}

// A lapseTable is the bands of one name, by rising age.
type lapseTable []LapseBand

func (b *Book) lapseTables() (tables []lapseTable) {
	if len(b.Lapses) > 0 {
		tables = []lapseTable{{{Rates: b.Lapses}}}
	}
	for _, band := range b.LapseBands {
		i := slices.IndexFunc(tables, func(t lapseTable) bool { return t[0].Table == band.Table })
		if i < 0 {
			i, tables = len(tables), append(tables, nil)
		}
		tables[i] = append(tables[i], band)
	}
	for _, t := range tables {
		slices.SortStableFunc(t, func(a, b LapseBand) int { return cmp.Compare(a.Age, b.Age) })
	}
	return tables
}

// lapseTableNamed returns the position of a table, or -1. No name means the first.
func lapseTableNamed(tables []lapseTable, name string) int {
	return slices.IndexFunc(tables, func(t lapseTable) bool { return name == "" || t[0].Table == name })
}

func (t lapseTable) rates(age, seniority int) LapseRates {
	band := len(t) - 1
	for band > 0 && t[band].Age > age {
		band--
	}
	return atYear(t[band].Rates, seniority+1)
}

// A lapseCohort is the contracts that have the same structural surrenders.
type lapseCohort struct {
	table          int // position among the book's, or none
	age, seniority int
	own            LapseRates // the rates, with no table
}

// lapseCohortOf leaves out what the point's table cannot tell apart.
func (f *fundModel) lapseCohortOf(p *ModelPoint) int32 {
	c := lapseCohort{table: lapseTableNamed(f.model.lapseTables, p.LapseTable)}
	table := f.model.lapseTables[c.table]
	if len(table) > 1 {
		c.age = min(p.Age, table[len(table)-1].Age)
	}
	for i := range table {
		c.seniority = max(c.seniority, min(p.Seniority, len(table[i].Rates)-1))
	}
	return f.lapseCohorts.id(c)
}

// lapses checks the book's rates. In the table lapse_bands, a fault's Row is the band and its Column the seniority.
func (c *checker) lapses(b *Book) {
	if len(b.Lapses)+len(b.LapseBands) == 0 && slices.ContainsFunc(b.Funds, func(f Fund) bool { return len(f.Savings) > 0 }) {
		c.goTo("lapse", -1)
		c.fail("", "savings need surrender rates, even if they are 0")
	}
	check := func(l LapseRates) {
		c.share("total", l.Total)
		c.share("partial", l.Partial)
	}
	for row, l := range b.Lapses {
		c.goTo("lapse", row)
		check(l)
	}
	for row, band := range b.LapseBands {
		c.goTo("lapse_bands", row)
		c.whole("age", band.Age, 0, maxAge)
		same := func(o LapseBand) bool { return o.Table == band.Table && o.Age == band.Age }
		if slices.ContainsFunc(b.LapseBands[:row], same) || len(b.Lapses) > 0 && same(LapseBand{}) {
			c.fail("age", "table %q has two bands that start at age %d", band.Table, band.Age)
		}
		if len(band.Rates) == 0 {
			c.fail("", "the band has no rates")
		}
		for seniority, l := range band.Rates {
			c.at.Column = seniority
			check(l)
		}
	}
}

func (c *lifeChecker) lapseTable(name string) {
	if name != "" && lapseTableNamed(c.lapseTables, name) < 0 {
		c.fail("lapse_table", "the book has no lapse table %q", name)
	}
}
