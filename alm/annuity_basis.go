package alm

import "github.com/solvency/solvency/alm/internal/kernel"

// An annuityCohort is the annuities that are paid and reserved alike, per unit of amount.
type annuityCohort struct {
	life, spouse    Life // with their best-estimate tables, at today's ages
	pricingTable    string
	reversion, rate float64
	early           float64 // (m-1)/(2m) for m payments a year in arrears, (m+1)/(2m) in advance
	start           int     // date at which the annuity is bought; the first payment is a year later
	deferral        int     // years after that without payment
}

func (t *AnnuityTerms) cohort(l Life, start int) annuityCohort {
	m := float64(max(t.Payments, 1))
	c := annuityCohort{life: l, pricingTable: t.PricingTable, reversion: t.Reversion, rate: t.TechnicalRate, early: (m - 1) / (2 * m), start: start}
	if t.InAdvance {
		c.early = (m + 1) / (2 * m)
	}
	if t.Reversion > 0 {
		c.spouse = t.Spouse
		if c.spouse.Table == "" {
			c.spouse.Table = l.Table
		}
	}
	return c
}

// priced returns a life as the price sees it.
func (c annuityCohort) priced(l Life) Life {
	if c.pricingTable != "" {
		l.Table = c.pricingTable
	}
	return l
}

// An annuityBasis is what a cohort reads from the tables, by years since its start.
type annuityBasis struct {
	annuityCohort
	deaths, spouseDeaths []float64 // best estimate
	own, widowed, joint  []float64 // a(x), a(y) and a(xy) on the pricing table
}

// newAnnuityBasis takes a cohort of a valid book.
func (b *Book) newAnnuityBasis(c annuityCohort) annuityBasis {
	basis := annuityBasis{annuityCohort: c, deaths: b.checkedDeathRates(c.life, c.start)}
	priced := b.checkedDeathRates(c.priced(c.life), c.start)
	basis.own = c.factors(priced)
	if c.reversion > 0 {
		spouse := b.checkedDeathRates(c.priced(c.spouse), c.start)
		basis.spouseDeaths = b.checkedDeathRates(c.spouse, c.start)
		basis.widowed, basis.joint = c.factors(spouse), c.factors(priced, spouse)
	}
	return basis
}

// factors returns, for each year, Σ over k >= 1 of survival(k)/(1+i)^k + early, while all the lives with these
// death rates survive. Before the end of a deferral it is the factor at that date, times survival and discount.
func (c annuityCohort) factors(lives ...[]float64) []float64 {
	years := len(lives[0])
	for _, deaths := range lives {
		years = min(years, len(deaths))
	}
	factors := make([]float64, years)
	next := 0.0
	for k := len(factors) - 1; k >= 0; k-- {
		survival := 1.0
		for _, deaths := range lives {
			survival *= 1 - deaths[k]
		}
		if k >= c.deferral {
			next = survival * (1 + next) / (1 + c.rate)
			factors[k] = next + c.early
		} else if k+1 < years {
			factors[k] = survival * factors[k+1] / (1 + c.rate)
		}
	}
	return factors
}

// reserve returns the reserve of a unit amount k years after the start, when the
// shares own and spouse of the two lives survive.
func (b *annuityBasis) reserve(k int, own, spouse float64) float64 {
	at := func(factors []float64) float64 {
		if k < len(factors) {
			return factors[k]
		}
		return 0
	}
	return own*at(b.own) + b.reversion*spouse*(at(b.widowed)-own*at(b.joint))
}

func (b *annuityBasis) price() float64 { return b.reserve(0, 1, 1) }

// end returns the date by which both lives have died.
func (b *annuityBasis) end() int { return b.start + max(len(b.deaths), len(b.spouseDeaths)) }

// tabulate calls set with the row of each year of payment.
func (b *annuityBasis) tabulate(change *policyChange, set func(t int, row kernel.AnnuityRow)) {
	own, spouse := 1.0, ifPositive(b.reversion, 1, 0)
	paid, alive := 1.0, 1.0
	for t := b.start + 1; t <= b.end(); t++ {
		k := t - b.start
		own *= 1 - shockedDeathRate(b.deaths, k, t, change)
		spouse *= 1 - shockedDeathRate(b.spouseDeaths, k, t, change)
		row := kernel.AnnuityRow{Advance: b.early * paid, OpeningAlive: alive, ClosingReserve: b.reserve(k, own, spouse)}
		paid, alive = own+b.reversion*spouse*(1-own), own+spouse*(1-own)
		row.Payment, row.ClosingAlive = (1-b.early)*paid, alive
		if k <= b.deferral {
			row.Payment, row.Advance = 0, 0
		}
		set(t, row)
	}
}

// annuityCohort returns the position of a cohort in the fund's list.
func (f *fundModel) annuityCohort(c annuityCohort) int32 {
	id := f.annuityCohorts.id(c)
	if int(id) == len(f.annuityBases) {
		f.annuityBases = append(f.annuityBases, f.model.book.newAnnuityBasis(c))
		f.model.noteTables(c.life, c.priced(c.life))
		if c.reversion > 0 {
			f.model.noteTables(c.spouse, c.priced(c.spouse))
		}
	}
	return id
}
