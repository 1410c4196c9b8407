package alm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
)

// rolling builds the next state of one fund.
type rolling struct {
	Fund
	from *fundModel
	step *Step
}

func (r *rolling) run() (RolledYear, error) {
	f, book := r.from, &r.from.model.book
	assets, err := f.shockAssets(&risk.Shock{})
	if err != nil {
		return RolledYear{}, err
	}
	central, err := f.shock(&risk.Shock{}, assets)
	if err != nil {
		return RolledYear{}, err
	}
	p, e, err := f.model.tracing(central, 0, 0)
	if err != nil {
		return RolledYear{}, err
	}
	r.Fund = *f.Fund // what the year does not change goes on
	r.KeepPolicies(func(PolicyRow) bool { return false })
	for _, cover := range f.covers {
		cover.advance(book, &r.Fund)
	}
	written := r.newBusiness()
	if err := p.realYear(central, e, written, r.protectionReserve()); err != nil {
		return RolledYear{}, err
	}
	year := RolledYear{Fund: f.Name, Year: p.trace.Years[0]}
	year.Dividend = r.step.Payout * max(year.NetResult, 0)
	retained := year.NetResult - year.Dividend
	year.Cash, year.Capital = year.Cash+retained, year.Capital+retained

	points := year.Points
	for _, product := range f.products {
		product.advance(r, points)
		points = points[product.size():]
	}
	for _, point := range written {
		point.Euro, point.Units = point.Euro*(1-point.PremiumLoading), point.Units*(1-point.PremiumLoading)
		year.Count, year.Euro, year.Guaranteed, year.Units = year.Count+point.Count, year.Euro+point.Euro, year.Guaranteed+point.Euro, year.Units+point.Units
		r.Savings = append(r.Savings, point)
	}
	r.carryAccounts(&year.Year)
	for i, class := range f.classes {
		class.table.advance(r, p.assets[i], &e.Dates[1])
	}
	r.scaleSupports(ratio(year.Units, r.supportsValue()))
	return year, nil
}

func (r *rolling) newBusiness() (points []ModelPoint) {
	for _, n := range r.step.NewBusiness {
		if n.Fund == r.from.Name || n.Fund == "" && r.from.position == 0 {
			points = append(points, n.ModelPoint)
		}
	}
	return points
}

// protectionReserve returns that of the covers already advanced, at the closing date.
func (r *rolling) protectionReserve() float64 {
	return r.later().protectionReserve(&r.Fund)
}

// later returns the book at the closing date, for its tables.
func (r *rolling) later() *Book {
	later := r.from.model.book
	later.aYearLater()
	return &later
}

// carryAccounts copies the provisions, and restarts the clock of the rules.
func (r *rolling) carryAccounts(y *Year) {
	f := r.from
	r.setCash(y.Cash)
	r.PPB, r.CapitalisationReserve, r.PRE = slices.Clone(y.PPB), y.CapitalisationReserve, y.PRE
	r.Debit, r.TaxLosses, r.TargetRate = y.Debit, y.TaxLosses, new(plausibleRate(y.TargetRate))
	r.ClauseDebit, r.OtherProvisions = y.ClauseDebit, y.OtherProvisions
	r.FixedExpenses = f.FixedExpenses * (1 + r.step.Inflation)
	r.Rules.ExpenseLevel *= 1 + f.Rules.ExpenseDrift
	r.Rules.Allocation = slices.Clone(f.allocation[min(1, len(f.allocation)-1):])
}

// rowID names a row that a year adds, with that year if the book has one.
func rowID(b *Book, from, what string) string {
	if year := b.calendarYear(); year != 0 {
		what += fmt.Sprint(" ", year+1)
	}
	return strings.TrimSpace(from + " " + what)
}

// plausibleRate bounds a rate served. The last savers of a fund can be served far more
// when its PPB is released, and beyond the bound the rate changes nothing that follows.
func plausibleRate(rate float64) float64 { return clamp(rate, -maxRate, maxRate) }

// carry sets an account to its closing state, and reports whether anything is left.
func (r *rolling) carry(a *Account, closed PointYear) bool {
	a.Euro, a.Units, a.LastRate = closed.Euro, closed.Units, plausibleRate(closed.ServedRate)
	a.ContractCost *= 1 + r.step.Inflation
	if a.GuaranteeYears == 1 {
		*a = a.afterExpiry()
	}
	a.GuaranteeYears = max(a.GuaranteeYears-1, 0)
	return closed.Euro+closed.Units+closed.Count > 0 || closed.Floor != UnitFloor{}
}

// addAnnuity carries an annuity in payment. The survivors of the annuitants who died
// get a row of their own, and the reversion of the others is scaled to the spouses left.
// booked is the booked reserve over the computed one, which stays.
func (r *rolling) addAnnuity(a Annuity, closed PointYear, booked float64) {
	book := &r.from.model.book
	own := 1 - book.checkedDeathRates(a.Life, 0)[0]
	a.Amount, a.LastRate = closed.Annuity, plausibleRate(closed.ServedRate)
	widowed := a
	a.Count, a.Amount = a.Count*own, a.Amount*own
	if a.Reversion == 0 {
		r.addAged(a, booked)
		return
	}
	widowed.Life = a.cohort().spouse
	spouse := 1 - book.checkedDeathRates(widowed.Life, 0)[0]
	widowed.ID = rowID(book, a.ID, "survivors")
	widowed.Count, widowed.Amount = widowed.Count*(1-own)*spouse, widowed.Amount*(1-own)*spouse*a.Reversion
	widowed.Reversion, a.Reversion = 0, a.Reversion*spouse
	r.addAged(a, booked)
	r.addAged(widowed, booked)
}

// addAged adds an annuity a year older, unless it has ended.
func (r *rolling) addAged(a Annuity, booked float64) {
	if a.Amount == 0 {
		return
	}
	a.Age, a.Spouse.Age, a.ContractCost = a.Age+1, a.Spouse.Age+1, a.ContractCost*(1+r.step.Inflation)
	if a.Reversion == 0 {
		a.Spouse = Life{}
	}
	a.Deferral = max(a.Deferral-1, 0)
	if a.Reserve > 0 || a.Deferral > 0 {
		basis := r.later().newAnnuityBasis(a.cohort())
		if a.Deferral > 0 && basis.price() == 0 { // a survivor who will not outlive the deferral
			return
		}
		a.Reserve = ifPositive(a.Reserve, booked*a.reserve(basis.price()), 0)
	}
	r.Annuities = append(r.Annuities, a)
}
