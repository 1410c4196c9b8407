package alm

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/risk"
)

// A ModelPoint is a group of similar savings contracts. Amounts are totals for the
// group unless said otherwise, and rates are yearly.
type ModelPoint struct {
	ID    string
	Count float64 // contracts
	Life
	Seniority int // whole years since subscription
	Term      int // year at whose end the contracts mature; 0 for none

	Account

	Penalty float64 // share of a surrender that the insurer keeps

	// Under Solvency II, premiums that the saver is free to stop lie outside the
	// contract boundary: leave Premium at 0 unless the insurer is committed.
	Premium           float64 // per contract, at the end of years 1..PremiumYears
	PremiumYears      int
	PremiumToUnits    float64 // share invested in units
	PremiumLoading    float64
	PremiumCommission float64

	NonRetail bool // held by an institution
	Region    risk.Region
}

// An Account is the savings of a group of contracts and the terms on which they grow.
type Account struct {
	Euro  float64 // reserve of the euro fund (PM, provision mathématique)
	Units float64 // unit-linked savings (UC, unités de compte)

	Guarantee      float64 // minimum rate on euro savings (TMG, taux minimum garanti)
	GrossGuarantee bool    // the guarantee is before EuroLoading, so savings can shrink
	ProfitShare    float64 // contractual share of the financial yield
	Bonus          float64 // offset from the fund's common rate
	LastRate       float64 // net rate served last year

	// Shares of savings: the insurer's charges (chargements sur encours), its real
	// expenses (frais), and what it pays to distributors.
	EuroLoading, UnitLoading       float64
	EuroExpense, UnitExpense       float64
	EuroCommission, UnitCommission float64

	ContractCost float64 // expenses per contract, at today's prices
}

// floor returns the guaranteed rate net of loadings.
func (a *Account) floor() float64 {
	if a.GrossGuarantee {
		return a.Guarantee - a.EuroLoading
	}
	return a.Guarantee
}

func (a *Account) check(c *checker) {
	c.amount("pm", a.Euro)
	c.amount("uc", a.Units)
	c.rate("tmg", a.Guarantee)
	c.share("pb_rate", a.ProfitShare)
	c.rate("bonus", a.Bonus)
	c.rate("last_rate", a.LastRate)
	c.charge("load_euro", a.EuroLoading)
	c.charge("load_uc", a.UnitLoading)
	c.charge("exp_euro", a.EuroExpense)
	c.charge("exp_uc", a.UnitExpense)
	c.charge("comm_euro", a.EuroCommission)
	c.charge("comm_uc", a.UnitCommission)
	c.amount("unit_cost", a.ContractCost)
}

func (p *ModelPoint) check(c *checker) {
	c.amount("count", p.Count)
	c.whole("seniority", p.Seniority, 0, maxAge)
	c.whole("term", p.Term, 0, maxYears)
	p.Account.check(c)
	c.share("penalty", p.Penalty)
	c.amount("premium", p.Premium)
	c.whole("premium_years", p.PremiumYears, 0, maxYears)
	c.share("premium_uc", p.PremiumToUnits)
	c.share("load_premium", p.PremiumLoading)
	c.share("comm_premium", p.PremiumCommission)
}

// savings is the product of euro and unit-linked savings contracts.
type savings struct {
	points []ModelPoint
	terms  []accountTerms
	payers []premiumTerms // the points with premiums to come
}

func newSavings(f *fundModel, points []ModelPoint) *savings {
	s := &savings{points: points, terms: make([]accountTerms, len(points))}
	for i := range points {
		p := &points[i]
		s.terms[i] = newAccountTerms(&f.pool, &p.Account, p.Penalty)
		line := risk.UnitLinked
		if p.Euro > 0 || p.Premium > 0 && p.PremiumToUnits < 1 {
			line = risk.WithProfit
		}
		group := risk.Group{ID: p.ID, Line: line, Region: p.Region, NonRetail: p.NonRetail,
			SurrenderValue: (p.Euro + p.Units) * (1 - p.Penalty)}
		if p.Premium > 0 && p.PremiumYears > 0 {
			group.Premiums = p.Premium * p.Count
			s.payers = append(s.payers, premiumTerms{point: int32(i), years: float64(p.PremiumYears),
				euro: p.Premium * (1 - p.PremiumToUnits), units: p.Premium * p.PremiumToUnits,
				loading: p.PremiumLoading, commission: p.PremiumCommission})
		}
		f.addGroup(group, deathCohort{Life: p.Life, term: p.Term}, f.seniorityCohort(p.Seniority))
	}
	return s
}

func (s *savings) size() int { return len(s.points) }

func (s *savings) start(p *projection, first int) cohorts {
	return &savingsCohorts{savings: s, p: p, first: first, state: make([]accountState, len(s.points))}
}

// savingsCohorts are the savings contracts in force in each lane.
type savingsCohorts struct {
	*savings
	p     *projection
	first int // position of the first point among the fund's groups
	state []accountState

	rates         [chunk]lanes // dynamic surrender rates of a chunk, then its whole rates
	gap, perSaver lanes
}

func (s *savingsCohorts) open(o *opening) {
	for i := range s.points {
		point := &s.points[i]
		mass := s.p.plan.change(s.first + i).MassLapse
		s.state[i].open(o, &point.Account, point.Count, s.p.plan.unitFactor, mass, point.Penalty)
	}
}

func (s *savingsCohorts) exits() error {
	p := s.p
	k, year, rows := p.kernels, p.plan.years[p.now-1], p.plan.rows[s.first:]
	for lo := 0; lo < len(s.state); lo += chunk {
		hi := min(lo+chunk, len(s.state))
		if p.model.corridor != nil {
			k.corridorLapses(&p.conditions, p.model.corridor, s.state[lo:hi], s.rates[:])
		} else if err := s.askLaw(lo, hi); err != nil {
			return err
		}
		k.savingsExits(&p.conditions, &p.flows, s.terms[lo:hi], rows[lo:hi], s.state[lo:hi], s.rates[:],
			year.deaths, year.lapses, year.expenses, p.pool.clauses, p.pool.floors)
		if p.trace != nil {
			for i := lo; i < hi; i++ {
				p.trace.points[s.first+i].LapseRate = s.rates[i-lo][p.trace.lane]
			}
		}
	}
	k.premiumsPaid(&p.conditions, &p.flows, s.payers, s.state)
	return nil
}

// askLaw sets the dynamic surrender rates of points lo to hi from the book's law.
func (s *savingsCohorts) askLaw(lo, hi int) error {
	p := s.p
	elapsed := p.now - 1
	for i := lo; i < hi; i++ {
		state, point, rates := &s.state[i], &s.points[i], &s.rates[i-lo]
		if state.euro == (lanes{}) {
			*rates = lanes{}
			continue
		}
		for j := range width {
			s.gap[j] = state.served[j] - p.conditions.expected[j]
			s.perSaver[j] = ratio(state.euro[j], state.count[j])
		}
		err := p.model.book.LapseLaw.Rates(rates[:], float64(point.Age+elapsed), float64(point.Seniority+elapsed),
			s.gap[:], p.economy.rate10[elapsed][:], s.perSaver[:])
		if all := total(rates, width); err == nil && (math.IsNaN(all) || math.IsInf(all, 0)) {
			err = fmt.Errorf("got %v, want a finite rate", all)
		}
		if err != nil {
			return fmt.Errorf("alm: lapse law, model point %q, year %d: %w", point.ID, p.now, err)
		}
	}
	return nil
}

func (s *savingsCohorts) credit() {
	p := s.p
	p.kernels.creditAccounts(&p.conditions, &p.flows, s.terms, s.state)
	p.kernels.premiumsInvested(&p.conditions, s.payers, s.state)
}

func (s *savingsCohorts) liquidate(l *liquidation, values []float64) {
	for i := range s.state {
		values[i] += s.state[i].liquidate(l)
	}
}

func (s *savingsCohorts) observe(lane int, points []PointYear) {
	for i := range s.state {
		s.state[i].observe(lane, &points[i])
	}
}
