package input

import (
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"iter"
	"slices"
	"strings"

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
		d.repeats(f)
	}
	l.doubtTariffs()
	l.doubtIssuers()
	l.doubtPortfolios()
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
	var units float64
	hasCovers := false
	for row := range f.PolicyRows() {
		if row.Account != nil {
			reserves += row.Account.Euro
			units += row.Account.Units
		}
		hasCovers = hasCovers || row.Cover != nil
	}
	assets, provisions := f.BookValue(), reserves+f.CapitalisationReserve+f.PRE+f.OtherProvisions
	for _, vintage := range f.PPB {
		provisions += vintage
	}
	otherAssets, owed := d.unprojected()

	// Covers hold much capital for little reserve.
	noCovers := reserves > 0 && !hasCovers
	const rounding = 1e-9
	problem := ""
	switch {
	case provisions+owed > (assets+otherAssets)*(1+rounding):
		problem = "negative"
	case noCovers && assets-provisions-owed > mostCapital*(assets+units):
		problem = "most of its balance sheet"
	default:
		return
	}
	items := []string{"reserves", "PPB", "rc", "pre"}
	if f.OtherProvisions > 0 {
		items = append(items, "other_provisions")
	}
	if len(d.book.OtherLiabilities) > 0 {
		items = append(items, "other liabilities")
	}
	liabilities := strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
	d.warn("fund %s has assets of %.6g at book value for %.6g of %s, so its capital is %s: "+
		"are the tables whole, and in the same unit?",
		table.Quote(f.Name), assets+otherAssets, provisions+owed, liabilities, problem)
}

// unprojected returns what the fund holds and owes outside the projection.
func (d doubter) unprojected() (assets, owed float64) {
	for _, h := range d.book.OtherAssets {
		if h.Fund == d.fund && h.Class != risk.Commitment {
			assets += h.Value
		}
	}
	for _, b := range d.book.SCR.NonLife {
		if d.fund == 0 {
			owed += b.BestEstimate + b.Ceded
		}
	}
	for _, x := range d.book.OtherLiabilities {
		if x.Fund == d.fund {
			owed += *cmp.Or(x.Book, &x.Value)
		}
	}
	return assets, owed
}

func (d doubter) policies(f *alm.Fund) {
	doubtCosts(d, modelPointsName, f.Savings, func(p *alm.ModelPoint) (float64, float64, *alm.Account) {
		return p.Count, p.Premium, &p.Account
	})
	doubtCosts(d, "retirement", f.Retirement, func(p *alm.RetirementPlan) (float64, float64, *alm.Account) {
		return p.Count, p.Premium, &p.Account
	})
	doubt(d, "annuities", f.Annuities, "unit_cost", "it costs more than the annuity pays: is amount the total for the group, in the same unit?",
		func(a *alm.Annuity) bool { return a.Amount > 0 && a.Count*a.ContractCost > a.Amount })

	const older = "it is above the age: are the two swapped?"
	doubt(d, modelPointsName, f.Savings, "seniority", older, func(p *alm.ModelPoint) bool { return p.Seniority > p.Age })
	doubt(d, "retirement", f.Retirement, "seniority", older, func(p *alm.RetirementPlan) bool { return p.Seniority > p.Age })

	doubt(d, "disability", f.Disability, "loss_ratio", "it is 0, so the premium brings no claim", func(c *alm.Disability) bool { return c.Premium > 0 && c.LossRatio == 0 })
}

// doubtCosts warns of unit costs that are out of scale with the savings. Any list of single
// policies has some very small ones, so those are judged together.
func doubtCosts[T any](d doubter, name string, rows []T, parts func(*T) (count, premium float64, a *alm.Account)) {
	var costs, savings float64 // of the single policies
	for i := range rows {
		if count, _, a := parts(&rows[i]); count == 1 {
			costs, savings = costs+a.ContractCost, savings+a.Euro+a.Units
		}
	}
	const costly = "it takes over a tenth of the savings each year: are count, unit_cost and pm in matching units?"
	doubt(d, name, rows, "unit_cost", costly, func(row *T) bool {
		count, premium, a := parts(row)
		isCostly := premium == 0 && a.Euro+a.Units > 0 && count*a.ContractCost > mostUnitCost*(a.Euro+a.Units)
		return isCostly && (count != 1 || costs > mostUnitCost*savings)
	})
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

// A fundRow is a row of a fund's policies or assets.
type fundRow struct {
	table    string
	row      int
	id       string
	security *risk.Security // of the asset or the reinsurer, or nil
}

// withoutSavings returns a copy of a fund that leaves out its longest table.
func withoutSavings(f *alm.Fund) *alm.Fund {
	rest := *f
	rest.Savings = nil
	return &rest
}

// fundRows yields a fund's assets, then its policies, table by table.
func fundRows(f *alm.Fund) iter.Seq[fundRow] {
	return func(yield func(fundRow) bool) {
		for a := range f.AssetRows() {
			if !yield(fundRow{a.Table, a.Row, a.ID, a.Security}) {
				return
			}
		}
		for i := range f.BankAccounts {
			if a := &f.BankAccounts[i]; !yield(fundRow{bankAccountsName, i, "", &a.Security}) { // one id may serve each currency
				return
			}
		}
		for i := range f.UnitSupports {
			if s := &f.UnitSupports[i]; !yield(fundRow{unitSupportsName, i, s.ID, &s.Security}) {
				return
			}
		}
		for p := range f.PolicyRows() {
			row := fundRow{table: p.Table, row: p.Row, id: p.ID}
			if p.Cover != nil {
				row.security = &p.Cover.Reinsurer
			}
			if !yield(row) {
				return
			}
		}
	}
}

// suspectTables gathers the suspect rows of several tables, in the order in which they come.
type suspectTables struct {
	names []string
	rows  []suspectRows
}

func (s *suspectTables) of(name string) *suspectRows {
	if n := len(s.names); n == 0 || s.names[n-1] != name {
		s.names, s.rows = append(s.names, name), append(s.rows, suspectRows{})
	}
	return &s.rows[len(s.rows)-1]
}

func (s *suspectTables) warn(l *loader, field string) {
	for i, name := range s.names {
		l.warnOf(name, field, s.rows[i])
	}
}

// repeats warns of the rows whose id is that of an earlier one in their table.
func (d doubter) repeats(f *alm.Fund) {
	type label struct{ table, id string }

	// Sorted hashes clear long tables in a fraction of the memory that a map of them takes.
	seed, hashes := maphash.MakeSeed(), make([]uint64, 0, f.Groups())
	for i := range f.Savings {
		if id := f.Savings[i].ID; id != "" {
			hashes = append(hashes, maphash.String(seed, id))
		}
	}
	for r := range fundRows(withoutSavings(f)) {
		if r.id != "" {
			hashes = append(hashes, maphash.Comparable(seed, label{r.table, r.id}))
		}
	}
	if slices.Sort(hashes); len(slices.Compact(hashes)) == len(hashes) {
		return
	}
	var suspects suspectTables
	seen := make(map[label]int)
	for r := range fundRows(f) {
		earlier, again := seen[label{r.table, r.id}]
		if !again || r.id == "" {
			seen[label{r.table, r.id}] = r.row
			continue
		}
		first, line := d.line(r.table, d.fund, earlier), d.line(r.table, d.fund, r.row)
		place := fmt.Sprint("row ", max(first, -first))
		if first > 0 && line < 0 {
			place += " of " + d.fileName(r.table)
		}
		suspects.of(r.table).add(line, fmt.Errorf("%s is also on %s, and both rows count", table.Quote(r.id), place))
	}
	suspects.warn(d.loader, "id")
}

// listDefaultMortality says which policies take the first table, if there was a choice.
func (l *loader) listDefaultMortality() {
	tables := l.book.ALM.Mortality
	if !slices.ContainsFunc(tables, func(m alm.MortalityTable) bool { return m.Name != tables[0].Name }) {
		return
	}
	unnamed := make(map[string]int)
	for _, f := range l.book.ALM.Funds {
		for row := range f.PolicyRows() {
			if row.Life != nil && row.Life.Table == "" {
				unnamed[row.Table]++
			}
		}
	}
	for _, t := range policyTables() {
		if n := unnamed[t.Name]; n > 0 {
			l.assume("%s.table: the first, %s, where none is named (%d)", t.Name, table.Quote(tables[0].Name), n)
		}
	}
}
