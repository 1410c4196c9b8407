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
	Floor UnitFloor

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

func (p *ModelPoint) check(c *lifeChecker) {
	c.check(ownColumns, p.Life, 0)
	c.amount("count", p.Count)
	c.whole("seniority", p.Seniority, 0, maxAge)
	c.whole("term", p.Term, 0, maxYears)
	p.Account.check(c.checker)
	c.amount("floor_death", p.Floor.AtDeath)
	c.amount("floor_term", p.Floor.AtTerm)
	if p.Floor.AtTerm > 0 && (p.Term < 1 || p.Term > c.book.Horizon) {
		c.fail("term", "got %d, want 1 to %d: a floor at term must fall within the horizon", p.Term, c.book.Horizon)
	}
	c.region(p.Region)
	c.share("penalty", p.Penalty)
	c.amount("premium", p.Premium)
	c.whole("premium_years", p.PremiumYears, 0, maxYears)
	c.share("premium_uc", p.PremiumToUnits)
	c.share("load_premium", p.PremiumLoading)
	c.share("comm_premium", p.PremiumCommission)
}

// note reports inputs that are valid and probably not meant.
func (p *ModelPoint) note(m *Model) {
	m.noteCount(p.ID, p.Count, p.Euro+p.Units, p.ContractCost+p.Premium)
	if p.Premium > 0 && p.PremiumYears == 0 {
		m.noteGroup(p.ID, "has a premium and no premium_years, so it pays none")
	}
	if p.Floor != (UnitFloor{}) && p.Units == 0 && p.Premium*p.PremiumToUnits == 0 {
		m.noteGroup(p.ID, "has a floor and no units, so the whole floor is paid on top of its euro savings")
	}
}

// savings is the product of euro and unit-linked savings contracts.
type savings struct {
	points []ModelPoint
	terms  []accountTerms
	payers []premiumTerms // the points with premiums to come
	floors []floorTerms   // those with a floor on their units
}

func newSavings(f *fundModel, points []ModelPoint) *savings {
	s := &savings{points: points, terms: make([]accountTerms, len(points))}
	for i := range points {
		p := &points[i]
		s.terms[i] = newAccountTerms(&f.pool, &p.Account, p.Penalty, f.Rules.Levy)
		p.note(f.model)
		line := risk.UnitLinked
		if p.Euro > 0 || p.Premium > 0 && p.PremiumToUnits < 1 {
			line = risk.WithProfit
		}
		group := risk.Group{ID: p.ID, Line: line, Region: p.Region, NonRetail: p.NonRetail,
			SurrenderValue: (p.Euro + p.Units) * (1 - p.Penalty), CapitalAtRisk: max(p.Floor.AtDeath-p.Units, 0)}
		if p.Floor != (UnitFloor{}) {
			s.floors = append(s.floors, newFloorTerms(i, p))
		}
		if p.Premium > 0 && p.PremiumYears > 0 {
			group.Premiums = p.Premium * p.Count
			s.payers = append(s.payers, premiumTerms{point: int32(i), years: float64(p.PremiumYears),
				euro: p.Premium * (1 - p.PremiumToUnits), units: p.Premium * p.PremiumToUnits,
				loading: p.PremiumLoading, commission: p.PremiumCommission})
		}
		f.addGroup(group, assumptionRows{death: f.deathCohort(p.Life, p.Term), lapse: f.seniorityCohort(p.Seniority), annuity: none})
		f.addReserves(p.Euro, p.Units, p.LastRate)
	}
	return s
}

func (s *savings) size() int { return len(s.points) }

func (s *savings) start(p *projection, first int) cohorts {
	return &savingsCohorts{savings: s, p: p, first: first, state: make([]accountState, len(s.points)), floored: make([]floorState, len(s.floors))}
}

func (s *savings) advance(next *rolling, closed []PointYear) {
	for i, p := range s.points {
		p.Count, p.Floor, p.Age, p.Seniority = closed[i].Count, closed[i].Floor, p.Age+1, min(p.Seniority+1, maxAge)
		p.Term, p.PremiumYears = max(p.Term-1, 0), max(p.PremiumYears-1, 0)
		if p.PremiumYears == 0 {
			p.Premium = 0
		}
		if next.carry(&p.Account, closed[i]) {
			next.Savings = append(next.Savings, p)
		}
	}
}

// savingsCohorts are the savings contracts in force in each lane.
type savingsCohorts struct {
	*savings
	p       *projection
	first   int // position of the first point among the fund's groups
	state   []accountState
	floored []floorState

	gap, perSaver lanes
}

func (s *savingsCohorts) open(o *opening) {
	for i := range s.points {
		point := &s.points[i]
		mass := s.p.plan.change(s.first + i).MassLapse
		s.state[i].open(o, &point.Account, point.Count, s.p.plan.unitFactor, mass, point.Penalty, point.Penalty)
	}
	for i, terms := range s.floors {
		point, left := &s.points[terms.point], 1-s.p.plan.change(s.first+int(terms.point)).MassLapse
		s.floored[i] = floorState{spread(left * point.Floor.AtDeath), spread(left * point.Floor.AtTerm)}
		o.atRisk += left * max(point.Floor.AtDeath-point.Units*s.p.plan.unitFactor, 0)
	}
}

func (s *savingsCohorts) exits() error {
	p := s.p
	k, deaths, rows := p.kernels, p.plan.years[p.now-1].deaths, p.plan.rows[s.first:]
	k.payFloors(&p.conditions, &p.flows, s.floors, s.floored, rows, s.state, deaths)
	carried := 0
	for lo := 0; lo < len(s.state); lo += chunk {
		hi := min(lo+chunk, len(s.state))
		if p.model.corridor != nil {
			k.corridorLapses(&p.conditions, p.model.corridor, s.state[lo:hi], p.surrenders[:])
		} else if err := s.askLaw(lo, hi); err != nil {
			return err
		}
		p.accountExits(s.terms[lo:], s.first+lo, s.state[lo:hi])
		from := carried
		for carried < len(s.floors) && int(s.floors[carried].point) < hi {
			carried++
		}
		if carried > from {
			k.carryFloors(&p.conditions, &p.flows, s.floors[from:], s.floored[from:carried], rows, s.state, deaths, p.surrenders[:])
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
		state, point, rates := &s.state[i], &s.points[i], &p.surrenders[i-lo].onAmounts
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

func (s *savingsCohorts) close() {}

func (s *savingsCohorts) liquidate(l *liquidation, values []float64) {
	for i := range s.state {
		values[i] += s.state[i].liquidate(l)
	}
}

func (s *savingsCohorts) observe(lane int, points []PointYear) {
	for i := range s.state {
		s.state[i].observe(lane, &points[i])
	}
	for i, terms := range s.floors {
		points[terms.point].Floor = UnitFloor{s.floored[i].atDeath[lane], s.floored[i].atTerm[lane]}
	}
}
