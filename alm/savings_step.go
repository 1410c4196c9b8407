package alm

import (
	"cmp"
	"fmt"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/internal/fault"
)

// savingsInForce are the savings contracts in force in each lane.
type savingsInForce struct {
	*savings
	p        *projection
	first    int // position of the first point in the projection
	state    []kernel.AccountState
	current  accountsInForce
	floored  []kernel.FloorState
	moved    switched
	carrying []kernel.FloorTerms // floors, without the premiums that a shock stops
	live     int                 // the points from this position on can no longer change

	gap, perSaver lanes
}

func (s *savingsInForce) open(o *opening) {
	s.live = len(s.state)
	s.current.open(&s.accounts)
	s.current.stopPremiums(s.p.shocked, s.first)
	s.carrying = append(s.carrying[:0], s.floors...)
	for i := range s.state {
		point := s.point(i)
		mass := s.p.shocked.change(s.first + i).MassLapse
		o.openAccount(&s.state[i], &point.Account, point.Count, s.p.shocked.units.factor, mass, point.Penalty, point.Penalty)
	}
	for i, terms := range s.floors {
		point, left := s.point(int(terms.Account)), 1-s.p.shocked.change(s.first+int(terms.Account)).MassLapse
		if s.p.shocked.change(s.first + int(terms.Account)).NoPremiums {
			s.carrying[i].PremiumYears = 0
		}
		s.floored[i] = kernel.FloorState{AtDeath: kernel.Broadcast(left * point.Floor.AtDeath), AtTerm: kernel.Broadcast(left * point.Floor.AtTerm)}
		o.atRisk += left * max(point.Floor.AtDeath-point.Units*s.p.shocked.units.factor, 0)
	}
}

func (s *savingsInForce) exits() error {
	p := s.p
	k, deaths, rows := p.kernels, p.assumptions().deaths, p.shocked.rows[s.first:]
	s.current.expire(p.now)
	k.PayFloors(&p.conditions, &p.flows, s.floors, s.floored, rows, s.state, deaths)
	s.dropEnded()
	carried, charged, lapses := 0, 0, p.assumptions().lapses
	s.moved = s.moved[:0]
	for lo := 0; lo < s.live; lo += kernel.Chunk {
		hi := min(lo+kernel.Chunk, s.live)
		if p.model.corridor != nil {
			k.CorridorLapses(&p.conditions, p.model.corridor, rows[lo:], s.state[lo:hi], p.surrenders[:], lapses)
		} else if err := s.askLaw(lo, hi); err != nil {
			return err
		} else {
			k.AddStructuralLapses(rows[lo:], s.state[lo:hi], p.surrenders[:], lapses)
		}
		if fees := s.accounts.fees[charged:]; len(fees) > 0 {
			n := leading(fees, hi, func(t *kernel.FeeTerms) int32 { return t.Account })
			k.PayFees(&p.conditions, &p.flows, fees[:n], s.state)
			charged += n
		}
		p.accountExits(s.current.terms[lo:], s.first+lo, s.state[lo:hi])
		if floors := s.carrying[carried:]; len(floors) > 0 {
			n := leading(floors, hi, func(t *kernel.FloorTerms) int32 { return t.Account })
			k.CarryFloors(&p.conditions, &p.flows, floors, s.floored[carried:carried+n], rows, s.state, deaths, p.surrenders[:])
			carried += n
		}
		s.moved.move(p, &s.current, s.state, hi)
	}
	for _, r := range s.raised {
		if r.switches < len(s.moved) {
			r.raise(&s.floored[r.floor], &s.moved[r.switches])
		}
	}
	k.PayPremiums(&p.conditions, &p.flows, s.current.payers, rows, s.state, p.assumptions().expenses)
	return nil
}

// dropEnded leaves out the points that hold nothing and have no key to the fund's flows.
// They would add only zeros. A trace keeps them, to show their rates.
func (s *savingsInForce) dropEnded() {
	ended := func(i int) bool { return min(int(s.ends[i]), s.p.model.book.Horizon) < s.p.now }
	for s.p.trace == nil && s.live > 0 && ended(s.live-1) && s.state[s.live-1].Key == (lanes{}) {
		s.live--
	}
}

// askLaw sets the dynamic surrender rates of points lo to hi from the book's law.
func (s *savingsInForce) askLaw(lo, hi int) error {
	p := s.p
	for i := lo; i < hi; i++ {
		state, point, rates := &s.state[i], s.point(i), &p.surrenders[i-lo].OnEuro
		if state.Euro == (lanes{}) {
			*rates = lanes{}
			continue
		}
		for j := range width {
			s.gap[j] = state.Served[j] - p.conditions.ExpectedRate[j]
			s.perSaver[j] = ratio(state.Euro[j], state.Count[j])
		}
		if err := s.callLaw(rates, point); err != nil {
			return fault.In("LapseLaw", "model point %q, year %d: %w", point.ID, p.now, err).After("alm: lapse law, ")
		}
	}
	return nil
}

func (s *savingsInForce) callLaw(rates *lanes, point *ModelPoint) (err error) {
	defer func() { err = cmp.Or(panicked(recover()), err) }()
	elapsed := s.p.now - 1
	err = s.p.model.book.LapseLaw.Rates(rates[:], float64(point.Age+elapsed), float64(point.Seniority+elapsed),
		s.gap[:], s.p.economy.rate10[elapsed][:], s.perSaver[:])
	if all := sum(rates[:]); err == nil && !finite(all) {
		return fmt.Errorf("got %v, want a finite rate", all)
	}
	return err
}

// credit goes backwards, so that a large book finds in the cache what exits left there, and leaves what it needs next.
func (s *savingsInForce) credit() {
	const stride = 256
	p := s.p
	for hi := s.live; hi > 0; hi -= stride {
		lo := max(0, hi-stride)
		p.kernels.CreditAccounts(&p.conditions, &p.flows, s.current.terms[lo:], s.state[lo:hi], p.pool.Rates)
	}
	p.kernels.InvestPremiums(&p.conditions, s.current.payers, s.state)
	s.moved.invest(p, &s.current, s.state)
}

func (s *savingsInForce) close() {}

func (s *savingsInForce) depart(d *departure) {
	for i := range s.state {
		d.payAccount(&s.state[i])
	}
	clear(s.floored)
}

func (s *savingsInForce) liquidate(l *liquidation, values []float64) {
	for i := range s.state {
		values[i] += l.payAccount(&s.state[i])
	}
}

func (s *savingsInForce) observe(lane int, points []PointYear) {
	for i := range s.state {
		points[s.order[i]].readAccount(&s.state[i], lane)
	}
	for i, terms := range s.floors {
		points[s.order[terms.Account]].Floor = UnitFloor{AtDeath: s.floored[i].AtDeath[lane], AtTerm: s.floored[i].AtTerm[lane]}
	}
}
