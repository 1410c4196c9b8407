package alm

import (
	"fmt"

	"github.com/solvency/solvency/internal/fault"
)

// savingsCohorts are the savings contracts in force in each lane.
type savingsCohorts struct {
	*savings
	p       *projection
	first   int // position of the first point among the fund's groups
	state   []accountState
	floored []floorState
	live    int // the points from this position on can no longer change

	gap, perSaver lanes
}

func (s *savingsCohorts) open(o *opening) {
	s.live = len(s.state)
	for i := range s.state {
		point := s.point(i)
		mass := s.p.plan.change(s.first + i).MassLapse
		s.state[i].open(o, &point.Account, point.Count, s.p.plan.unitFactor, mass, point.Penalty, point.Penalty)
	}
	for i, terms := range s.floors {
		point, left := s.point(int(terms.point)), 1-s.p.plan.change(s.first+int(terms.point)).MassLapse
		s.floored[i] = floorState{spread(left * point.Floor.AtDeath), spread(left * point.Floor.AtTerm)}
		o.atRisk += left * max(point.Floor.AtDeath-point.Units*s.p.plan.unitFactor, 0)
	}
}

func (s *savingsCohorts) exits() error {
	p := s.p
	k, deaths, rows := p.kernels, p.plan.years[p.now-1].deaths, p.plan.rows[s.first:]
	k.payFloors(&p.conditions, &p.flows, s.floors, s.floored, rows, s.state, deaths)
	s.dropEnded()
	carried, lapses := 0, p.plan.years[p.now-1].lapses
	for lo := 0; lo < s.live; lo += chunk {
		hi := min(lo+chunk, s.live)
		if p.model.corridor != nil {
			k.corridorLapses(&p.conditions, p.model.corridor, rows[lo:], s.state[lo:hi], p.surrenders[:], lapses)
		} else if err := s.askLaw(lo, hi); err != nil {
			return err
		} else {
			k.addStructuralLapses(rows[lo:], s.state[lo:hi], p.surrenders[:], lapses)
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
	k.premiumsPaid(&p.conditions, &p.flows, s.payers, rows, s.state, p.plan.years[p.now-1].expenses)
	return nil
}

// dropEnded leaves out the points that hold nothing and have no key to the fund's flows.
// They would add only zeros. A trace keeps them, to show their rates.
func (s *savingsCohorts) dropEnded() {
	ended := func(i int) bool { return min(int(s.ends[i]), s.p.model.book.Horizon) < s.p.now }
	for s.p.trace == nil && s.live > 0 && ended(s.live-1) && s.state[s.live-1].key == (lanes{}) {
		s.live--
	}
}

// askLaw sets the dynamic surrender rates of points lo to hi from the book's law.
func (s *savingsCohorts) askLaw(lo, hi int) error {
	p := s.p
	elapsed := p.now - 1
	for i := lo; i < hi; i++ {
		state, point, rates := &s.state[i], s.point(i), &p.surrenders[i-lo].onAmounts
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
		if all := sum(rates[:]); err == nil && !finite(all) {
			err = fmt.Errorf("got %v, want a finite rate", all)
		}
		if err != nil {
			return fault.In("LapseLaw", "model point %q, year %d: %w", point.ID, p.now, err).After("alm: lapse law, ")
		}
	}
	return nil
}

// credit goes backwards, so that a large book finds in the cache what exits left there, and leaves what it needs next.
func (s *savingsCohorts) credit() {
	const stride = 256
	p := s.p
	for hi := s.live; hi > 0; hi -= stride {
		lo := max(0, hi-stride)
		p.kernels.creditAccounts(&p.conditions, &p.flows, s.terms[lo:], s.state[lo:hi])
	}
	p.kernels.premiumsInvested(&p.conditions, s.payers, s.state)
}

func (s *savingsCohorts) close() {}

func (s *savingsCohorts) depart(d *departure) {
	for i := range s.state {
		s.state[i].depart(d)
	}
	clear(s.floored)
}

func (s *savingsCohorts) liquidate(l *liquidation, values []float64) {
	for i := range s.state {
		values[s.order[i]] += s.state[i].liquidate(l)
	}
}

func (s *savingsCohorts) observe(lane int, points []PointYear) {
	for i := range s.state {
		s.state[i].observe(lane, &points[s.order[i]])
	}
	for i, terms := range s.floors {
		points[s.order[terms.point]].Floor = UnitFloor{AtDeath: s.floored[i].atDeath[lane], AtTerm: s.floored[i].atTerm[lane]}
	}
}
