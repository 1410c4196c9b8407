package input

import (
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const leversName = "levers"

// A leverSize says how far a decision can move, and how far it usually does.
type leverSize struct {
	study.Decision
	most, usual float64 // a decision that can move by more than 1 is in years or steps, and the others are rates
}

func leverSizes() []leverSize {
	return []leverSize{
		{study.EquityWeight, 1, 0.2}, {study.PropertyWeight, 1, 0.2}, {study.BondFundWeight, 1, 0.2},
		{study.PurchaseMaturity, 100, 100}, {study.PurchaseRating, 6, 6}, {study.PurchaseSpread, 0.25, 0.03},
		{study.Volume, 1, 0.2}, {study.UnitShare, 1, 1}, {study.GrossShare, 1, 1},
		{study.Loading, 0.25, 0.02}, {study.Penalty, 1, 0.05}, {study.EntryAge, 100, 100},
	}
}

// leverMove gives access to a move, in the unit of the row's decision.
func leverMove(signed bool, place func(*study.TriedLever) *float64) access[study.TriedLever] {
	a := at(amounts, place)
	a.read = func(r *study.TriedLever, c table.Cell) error {
		x, err := c.Rate()
		i := slices.IndexFunc(leverSizes(), func(s leverSize) bool { return s.Decision == r.Decision })
		if *place(r) = x; err != nil || i < 0 {
			return err
		}
		switch size := leverSizes()[i]; {
		case x < 0 && !signed:
			return c.Want("0 or more: a step has the sign of its move")
		case size.most > 1 && (math.Abs(x) > size.most || c.InPercent() || strings.HasSuffix(c.Text(), "%") || signed && x != math.Trunc(x)):
			return c.Want("a whole number of years or steps, within " + table.Number(size.most))
		case math.Abs(x) > size.most:
			return c.Want("a decimal within " + table.Number(size.most) + ", or a percentage with its sign")
		case math.Abs(x) > size.usual:
			return suspicion{unusualRate{x, Range{-size.usual, size.usual}}}
		}
		return nil
	}
	return a
}

// inUnitsOfLevers returns the page of the levers, with each move shown in percent if its decision is a rate.
func inUnitsOfLevers(p table.Page) table.Page {
	for k := range p.Formats {
		if p.Formats[k].Show == table.AsAmount {
			p.Formats[k].Show = table.AsItComes
		}
	}
	p.FormatOf = func(row []string) table.Format {
		if slices.ContainsFunc(leverSizes(), func(s leverSize) bool { return string(s.Decision) == row[0] && s.most <= 1 }) {
			return table.Format{Show: table.AsPercent}
		}
		return table.Format{}
	}
	return p
}

func leversTable() bookTable {
	type row = study.TriedLever
	known := make(map[string]study.Decision)
	var spelt []string
	for _, s := range leverSizes() {
		known[table.Key(string(s.Decision))], spelt = s.Decision, append(spelt, string(s.Decision))
	}
	choice := strings.Join(spelt[:len(spelt)-1], ", ") + " or " + spelt[len(spelt)-1]
	t := layout[row]{name: leversName, optional: true, ofStudy: true,
		meaning: "For `solvency levers`: what management may change in the plan (leviers de pilotage). " +
			"A move is in whole years for a maturity or an age, in credit quality steps for a rating, and else a rate.",
		columns: []field[row]{
			{"decision", choice + ". The first six steer the assets, and the others new business",
				at(keywords(choice, known), func(r *row) *study.Decision { return &r.Decision }), required},
			{"by", "the move to rank, from where the book and the plan have it",
				leverMove(true, func(r *row) *float64 { return &r.By }), rarely("the lever is not ranked")},
			{"bound", "the furthest move that the search may make",
				leverMove(true, func(r *row) *float64 { return &r.Bound }), rarely("the search does not use the lever")},
			{"per_year", "the size of each year's step", leverMove(false, func(r *row) *float64 { return &r.PerYear }), rarely("all in year 1")},
			{"first", "the size of the first year's step", leverMove(false, func(r *row) *float64 { return &r.First }), rarely("`per_year`")},
			{"package", "rows with the same name are ranked together", at(labels, func(r *row) *string { return &r.Package }), rarely("alone")},
			{"fund", "the fund whose assets it steers", at(texts, func(r *row) *string { return &r.Fund }), rarely("the first")},
		}}
	return t.table(func(l *loader) {
		for line, r := range t.rows(l) {
			if r.By == 0 && r.Bound == 0 {
				l.fail(t.name, line, "by", "the lever has neither a move nor a bound: give one, or remove the row")
			}
			r.Fund = l.fundName(t.name, line, r.Fund)
			l.book.Studies.Levers = append(l.book.Studies.Levers, *r)
			l.note(t.name, shared, line)
		}
	}, func(b *study.Book) iter.Seq[row] { return slices.Values(b.Studies.Levers) })
}
