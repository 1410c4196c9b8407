package input

import (
	"sync"

	"github.com/solvency/solvency/study"
)

// A bookTable is one table of the format. Each has a file of its own in this package.
type bookTable struct {
	Table
	read  func(*loader)
	write func(*study.Book) sheet
}

// bookTables returns the tables in the order of reading. A table that refers to another comes after it.
func bookTables() []bookTable {
	return []bookTable{
		fundsTable(), tariffsTable(), modelPointsTable(), bondsTable(), indexLinesTable(), bankAccountsTable(),
		lookThroughTable(), tptTable(), inventoryTable(), unitSupportsTable(), derivativesTable(), reinvestmentTable(),
		retirementTable(), annuitiesTable(), termDeathTable(), funeralTable(), disabilityTable(), continuanceTable(),
		otherBusinessTable(), otherFlowsTable(),
		lapseTable(), mortalityTable(), mortalityListTable(), ageShiftsTable(),
		curveTable(), foreignCurvesTable(), allocationTable(), parametersTable(),
		indicesTable(), yearlyTable(), inflationTable(), forwardsTable(),
		swaptionsTable(), boundsTable(), optionsTable(), spreadsTable(), creditTable(), correlationTable(),
		otherAssetsTable(), revaluationsTable(), otherLiabilitiesTable(), subordinatedTable(), lendingTable(),
		nonLifeTable(), nonLifeRunOffTable(), chargesTable(),
		icsFactorsTable(), icsCurvesTable(), icsBucketsTable(), icsSpreadsTable(), icsChargesTable(),
		sensitivitiesTable(), reverseTable(), planTable(), newBusinessTable(), leversTable(),
		situationsTable(), cantonTable(), historyTable(),
	}
}

// sharedTables are the tables, built once for all readings. So a table keeps no state: that belongs to the loader.
var sharedTables = sync.OnceValue(bookTables)

// A Table describes one table of a book.
type Table struct {
	Name     string // that of its sheet; its file is Name + ".csv"
	Meaning  string
	Optional bool
	Columns  []Field
}

// A Field describes a column or a parameter.
type Field struct {
	Name     string
	Kind     Kind
	Meaning  string
	Required bool
	Default  string // what is taken if it is not stated
	ByFund   bool   // a parameter that each fund has

	// A rate beyond its Bounds is refused, and one that is neither Usual nor 0 draws a warning.
	// Both are zero for the other kinds.
	Bounds, Usual Range
}

// A Kind is the nature of a field's values.
type Kind string

// The kinds.
const (
	Amount Kind = "number"
	Rate   Kind = "rate" // a decimal, or a percentage with its sign
	Whole  Kind = "whole"
	Flag   Kind = "flag" // 1 or 0
	Text   Kind = "text"
	Date   Kind = "date"
	Time   Kind = "time"   // a number of years, a date, or "perpetual"
	Varied Kind = "varied" // the value of a parameter
)

// Tables describes the tables of a book.
func Tables() []Table {
	var all []Table
	for _, t := range bookTables() {
		all = append(all, t.Table)
	}
	return all
}

// tableNames returns a list that callers share, and must not change.
var tableNames = sync.OnceValue(func() (all []string) {
	for _, t := range bookTables() {
		all = append(all, t.Name)
	}
	return all
})

// Parameters describes the rows of the table "parameters".
func Parameters() []Field {
	all := describe(bookParameters())
	for _, f := range describe(fundParameters()) {
		f.ByFund = true
		all = append(all, f)
	}
	return all
}

func describe[T any](fields []field[T]) []Field {
	all := make([]Field, len(fields))
	for i := range fields {
		all[i] = fields[i].describe()
	}
	return all
}

func names(fields []Field) []string {
	all := make([]string, len(fields))
	for i, f := range fields {
		all[i] = f.Name
	}
	return all
}
