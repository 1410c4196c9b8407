package input

import (
	"errors"
	"fmt"
	"hash/maphash"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
)

// Model-chosen bounds on what is usual. A book beyond them is valued, with a warning.
const (
	mostCapital  = 0.8 // share of the assets, at book value
	mostUnitCost = 0.1 // share of a contract's savings
)

// noteDoubts warns of what can be valued and is more likely a slip: a row pasted twice,
// a table in another unit, a column forgotten. The book must be sound.
func (l *loader) noteDoubts() {
	for i := range l.book.ALM.Funds {
		d := doubter{l, i}
		f := &l.book.ALM.Funds[i]
		d.balanceSheet(f)
		d.policies(f)
		d.assets(f)
	}
	l.doubtIssuers()
	l.listDefaultMortality()
}

// A doubter reviews one fund.
type doubter struct {
	*loader
	fund int
}

// balanceSheet checks the capital, which no file states: it is what the assets leave.
func (d doubter) balanceSheet(f *alm.Fund) {
	reserves, err := d.book.ALM.ComputedReserves(f)
	if err != nil {
		return // the book is sound
	}
	for i := range f.Savings {
		reserves += f.Savings[i].Euro
	}
	for i := range f.Retirement {
		reserves += f.Retirement[i].Euro
	}
	assets, provisions := f.BookValue(), reserves+f.CapitalisationReserve+f.PRE
	for _, vintage := range f.PPB {
		provisions += vintage
	}
	otherAssets, nonLife := d.unprojected()

	// Covers hold much capital for little reserve.
	noCovers := reserves > 0 && len(f.TermDeath)+len(f.Funeral)+len(f.Disability) == 0
	const rounding = 1e-9
	problem := ""
	switch {
	case provisions+nonLife > (assets+otherAssets)*(1+rounding):
		problem = "negative"
	case noCovers && assets-provisions-nonLife > mostCapital*(assets+unitSavings(f)):
		problem = "most of its balance sheet"
	default:
		return
	}
	d.warn("fund %s has assets of %.6g at book value for %.6g of reserves, PPB, rc and pre, so its capital is %s: are the tables whole, and in the same unit?",
		table.Quote(f.Name), assets+otherAssets, provisions+nonLife, problem)
}

// unprojected returns what the fund holds and owes outside the projection.
func (d doubter) unprojected() (assets, nonLife float64) {
	for _, h := range d.book.OtherAssets {
		if h.Fund == d.fund && h.Class != risk.Commitment {
			assets += h.Value
		}
	}
	for _, b := range d.book.SCR.NonLife {
		if d.fund == 0 {
			nonLife += b.BestEstimate + b.Ceded
		}
	}
	return assets, nonLife
}

func unitSavings(f *alm.Fund) (units float64) {
	for i := range f.Savings {
		units += f.Savings[i].Units
	}
	for i := range f.Retirement {
		units += f.Retirement[i].Units
	}
	return units
}

func (d doubter) policies(f *alm.Fund) {
	const costly = "it takes over a tenth of the savings each year: are count, unit_cost and pm in matching units?"
	isCostly := func(count float64, a *alm.Account) bool {
		return a.Euro+a.Units > 0 && count*a.ContractCost > mostUnitCost*(a.Euro+a.Units)
	}
	doubt(d, modelPointsName, f.Savings, "unit_cost", costly, func(p *alm.ModelPoint) bool { return p.Premium == 0 && isCostly(p.Count, &p.Account) })
	doubt(d, "retirement", f.Retirement, "unit_cost", costly, func(p *alm.RetirementPlan) bool { return isCostly(p.Count, &p.Account) })
	doubt(d, "annuities", f.Annuities, "unit_cost", "it costs more than the annuity pays: is amount the total for the group, in the same unit?",
		func(a *alm.Annuity) bool { return a.Amount > 0 && a.Count*a.ContractCost > a.Amount })

	const older = "it is above the age: are the two swapped?"
	doubt(d, modelPointsName, f.Savings, "seniority", older, func(p *alm.ModelPoint) bool { return p.Seniority > p.Age })
	doubt(d, "retirement", f.Retirement, "seniority", older, func(p *alm.RetirementPlan) bool { return p.Seniority > p.Age })

	doubt(d, "disability", f.Disability, "loss_ratio", "it is 0, so the premium brings no claim", func(c *alm.Disability) bool { return c.Premium > 0 && c.LossRatio == 0 })

	repeats(d, modelPointsName, f.Savings, func(p *alm.ModelPoint) string { return p.ID })
	repeats(d, "retirement", f.Retirement, func(p *alm.RetirementPlan) string { return p.ID })
	repeats(d, "annuities", f.Annuities, func(a *alm.Annuity) string { return a.ID })
	repeats(d, "term_death", f.TermDeath, func(c *alm.TermDeath) string { return c.ID })
	repeats(d, "funeral", f.Funeral, func(c *alm.Funeral) string { return c.ID })
	repeats(d, "disability", f.Disability, func(c *alm.Disability) string { return c.ID })
}

// doubt gives one warning for the rows of a table that are suspect.
func doubt[T any](d doubter, name string, rows []T, field, problem string, suspect func(*T) bool) {
	first, count := 0, 0
	for i := len(rows) - 1; i >= 0; i-- {
		if suspect(&rows[i]) {
			first, count = i, count+1
		}
	}
	d.warnAt(name, first, count, field, problem)
}

// warnAt warns of count rows, if there are any, by way of the first.
func (d doubter) warnAt(name string, first, count int, field, problem string) {
	d.warnOf(name, field, suspectRows{count, d.line(name, d.fund, first), errors.New(problem)})
}

// repeats warns of the rows whose id is that of an earlier one.
func repeats[T any](d doubter, name string, rows []T, id func(*T) string) {
	// Sorted hashes clear a long table in a fraction of the memory that a map of it takes.
	seed, hashes := maphash.MakeSeed(), make([]uint64, 0, len(rows))
	for i := range rows {
		if label := id(&rows[i]); label != "" {
			hashes = append(hashes, maphash.String(seed, label))
		}
	}
	if slices.Sort(hashes); len(slices.Compact(hashes)) == len(hashes) {
		return
	}
	seen, first, count := make(map[string]int), 0, 0
	for i := range rows {
		label := id(&rows[i])
		if _, again := seen[label]; !again || label == "" {
			seen[label] = i
		} else if count++; count == 1 {
			first = i
		}
	}
	label := id(&rows[first])
	d.warnAt(name, first, count, "id", fmt.Sprintf("%s is also on row %d, and both rows count", table.Quote(label), d.line(name, d.fund, seen[label])))
}

// listDefaultMortality says which policies take the first table, if there was a choice.
func (l *loader) listDefaultMortality() {
	tables := l.book.ALM.Mortality
	if !slices.ContainsFunc(tables, func(m alm.MortalityTable) bool { return m.Name != tables[0].Name }) {
		return
	}
	unnamed := make(map[string]int)
	for _, f := range l.book.ALM.Funds {
		unnamed[modelPointsName] += countRows(f.Savings, func(p *alm.ModelPoint) bool { return p.Table == "" })
		unnamed["retirement"] += countRows(f.Retirement, func(p *alm.RetirementPlan) bool { return p.Table == "" })
		unnamed["annuities"] += countRows(f.Annuities, func(a *alm.Annuity) bool { return a.Table == "" })
		unnamed["term_death"] += countRows(f.TermDeath, func(c *alm.TermDeath) bool { return c.Table == "" })
		unnamed["funeral"] += countRows(f.Funeral, func(c *alm.Funeral) bool { return c.Table == "" })
	}
	for _, t := range bookTables() {
		if n := unnamed[t.Name]; n > 0 {
			l.assume("%s.table: the first, %s, where none is named (%d)", t.Name, table.Quote(tables[0].Name), n)
		}
	}
}

func countRows[T any](rows []T, counts func(*T) bool) (n int) {
	for i := range rows {
		if counts(&rows[i]) {
			n++
		}
	}
	return n
}
