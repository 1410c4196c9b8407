package input

import (
	"context"
	"slices"
	"strconv"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// WriteByTariff is [WriteContext] for a book of single policies. It writes each distinct set of rates and charges
// of the savings once, in the table tariffs, and leaves each policy its life, its dates and its amounts.
// A book with more tariffs than that table may hold is written in full.
func WriteByTariff(ctx context.Context, path string, b study.Book) error {
	return write(ctx, path, b, sheetsByTariff)
}

// personalColumns are those of a model point that no tariff takes. [tariffOf] clears their fields.
var personalColumns = []string{"id", "count", "age", "sex", "table", "seniority", "term", "pm", "uc",
	"unit_cost", "premium", "premium_years", "floor_death", "floor_term", "fund"}

func tariffOf(p alm.ModelPoint) alm.ModelPoint {
	p.ID, p.Life, p.Floor = "", alm.Life{}, alm.UnitFloor{}
	p.Seniority, p.Term, p.PremiumYears = 0, 0, 0
	p.Count, p.Euro, p.Units, p.Premium, p.ContractCost = 0, 0, 0, 0, 0
	return p
}

// sheetsByTariff is [sheetsOf], with the model points split in two tables.
func sheetsByTariff(b *study.Book) []namedSheet {
	type row = inFund[alm.ModelPoint]
	policies := fundRowsOf(b, ofFunds(func(f *alm.Fund) *[]alm.ModelPoint { return &f.Savings }))
	var tariffs []row
	var named []int // by policy
	positions, hasPremiums := make(map[alm.ModelPoint]int), false
	for p := range policies {
		t := tariffOf(p.item)
		i, known := positions[t]
		if !known {
			i = len(tariffs)
			positions[t], tariffs = i, append(tariffs, row{item: t})
		}
		if len(tariffs) > mostRows(tariffsName, false) {
			return sheetsOf(b)
		}
		named, hasPremiums = append(named, i), hasPremiums || p.item.Premium != 0 || p.item.PremiumYears != 0
	}
	if len(tariffs) == 0 {
		return sheetsOf(b)
	}
	var own, common layout[row]
	for _, c := range withFund(modelPointsLayout()).columns {
		idle := !hasPremiums && (c.name == "premium" || c.name == "premium_years")
		if slices.Contains(personalColumns, c.name) && !idle {
			own.columns = append(own.columns, c)
		} else {
			common.columns = append(common.columns, c)
		}
	}
	labels := make([]string, len(tariffs))
	for i := range labels {
		labels[i] = "T" + strconv.Itoa(i+1)
	}
	var all []namedSheet
	for _, t := range bookTables() {
		var s sheet
		switch t.Name {
		case tariffsName:
			s = common.sheet(slices.Values(tariffs)).with(0, tariffColumn, func(i int) string { return labels[i] })
		case modelPointsName:
			s = own.sheet(policies)
			s = s.with(len(s.header), tariffColumn, func(i int) string { return labels[named[i]] })
		default:
			s = t.write(b)
		}
		all = appendUsed(all, t, s)
	}
	return all
}

// with returns the sheet with one more column of plain text, at a position. text gives that of each row.
func (s sheet) with(position int, name string, text func(row int) string) sheet {
	rows := s.rows
	s.header = slices.Insert(s.header, position, name)
	s.formats = slices.Insert(s.formats, position, table.Format{Show: table.AsText})
	s.rows = func(yield func([]string) bool) {
		var wider []string
		i := 0
		for cells := range rows {
			wider = slices.Insert(append(wider[:0], cells...), position, text(i))
			if i++; !yield(wider) {
				return
			}
		}
	}
	return s
}
