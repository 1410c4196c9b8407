package alm

import (
	"cmp"
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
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

	LapseTable string // the Table of some of Book.LapseBands; empty means the book's first

	Account
	Floor UnitFloor

	Penalty float64 // share of a surrender that the insurer keeps

	// Yearly shares of their euro savings and of their units that those who stay move to the other side (arbitrages).
	// DynamicSwitch is the share of a positive dynamic surrender rate that adds to the first.
	SwitchToUnits, SwitchToEuro, DynamicSwitch float64

	// Under Solvency II, premiums that the saver is free to stop lie outside the
	// contract boundary: leave Premium at 0 unless the insurer is committed.
	Premium           float64 // per contract, at the end of years 1..PremiumYears
	PremiumYears      int
	PremiumToUnits    float64 // share invested in units
	PremiumLoading    float64
	PremiumCommission float64

	NonRetail bool // held by an institution
	Region    risk.Region

	GroupPension bool // the management of a group pension fund: see [risk.Group]

	_ struct{}
}

func savingsTable() productTable {
	return productOf[ModelPoint]{
		name: "savings", table: "model_points",
		rows: func(f *Fund) *[]ModelPoint { return &f.Savings },
		describe: func(p *ModelPoint) PolicyRow {
			return PolicyRow{ID: p.ID, Life: &p.Life, Account: &p.Account, buysUnits: p.PremiumToUnits != 0 || p.switchesToUnits()}
		},
		checkRow: (*ModelPoint).check,
		merge: func(g *Grouping, rows []ModelPoint) ([]ModelPoint, []int) {
			return merge(rows, g.savingsKey, mergeSavings)
		},
		project: newSavings,
	}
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
	c.lapseTable(p.LapseTable)
	c.share("switch_uc", p.SwitchToUnits)
	c.share("switch_euro", p.SwitchToEuro)
	c.share("switch_dynamic", p.DynamicSwitch)
	p.premiums().check(c.checker)
}

func (p *ModelPoint) premiums() premiums {
	return premiums{p.Premium, p.PremiumYears, p.PremiumToUnits, p.PremiumLoading, p.PremiumCommission}
}

func (p *ModelPoint) switchesToUnits() bool { return p.SwitchToUnits+p.DynamicSwitch > 0 }

// note reports inputs that are valid and probably not meant.
const oldestSaver = 115

func (p *ModelPoint) note(m *Model) {
	m.noteCount(p.ID, p.Count, p.Euro+p.Units, p.ContractCost+p.Premium)
	p.premiums().note(m, p.ID)
	if p.Age > oldestSaver {
		m.noteGroup(p.ID, "has a saver older than 115: a date of birth such as 1 January 1900 may stand for none")
	}
	if p.Floor != (UnitFloor{}) && p.Units == 0 && p.Premium*p.PremiumToUnits == 0 && !p.switchesToUnits() {
		m.noteGroup(p.ID, "has a floor and no units, so the whole floor is paid on top of its euro savings")
	}
}

func (p *ModelPoint) group() risk.Group {
	g := risk.Group{ID: p.ID, Line: risk.UnitLinked, Product: "savings", Region: p.Region, NonRetail: p.NonRetail, GroupPension: p.GroupPension,
		SurrenderValue: (p.Euro + p.Units) * (1 - p.Penalty), CapitalAtRisk: max(p.Floor.AtDeath-p.Units, 0)}
	if p.Euro > 0 || p.Premium > 0 && p.PremiumToUnits < 1 || p.SwitchToEuro > 0 {
		g.Line = risk.WithProfit
	}
	g.Premiums = p.premiums().nextYear() * p.Count
	g.UnitSurrenderValue, g.Floored = p.Units*(1-p.Penalty), p.Floor != UnitFloor{}
	return g
}

// tariff returns the point's terms as the kernels take them.
func (p *ModelPoint) tariff(f *fundModel) *tariff {
	t := newTariff(&f.pool, &p.Account, p.Penalty, f.Rules.Levy)
	t.switches = kernel.SwitchTerms{ToUnits: p.SwitchToUnits, ToEuro: p.SwitchToEuro, Dynamic: p.DynamicSwitch}
	f.hasSwitches = f.hasSwitches || t.switches != kernel.SwitchTerms{}
	return &t
}

// savings is the product of the euro and unit-linked savings contracts that are not merged. It projects the
// points that last longest first, so that those which have ended form a tail that it can leave out.
type savings struct {
	points []ModelPoint // all of them, in the order of the book

	// In the order of projection.
	order    []int32 // positions in points
	ends     []int16 // the year by which every contract has died or matured
	accounts accountTable
	floors   []kernel.FloorTerms // the points with a floor on their units
	raised   []raisedFloor       // those of them whose savers switch to units
}

// newSavings must come first among a fund's products.
func newSavings(f *fundModel, points []ModelPoint) product {
	cohorts := make([]kernel.Rows, len(points))
	for i := range points {
		p := &points[i]
		p.note(f.model)
		cohorts[i] = kernel.Rows{Death: f.deathCohort(p.Life, p.Term), Lapse: f.lapseCohortOf(p), Annuity: none}
		f.addGroup(p.group())
		f.addReserves(p.Euro, p.Units, p.LastRate)
	}
	ends := make([]int16, len(f.deathCohorts.keys))
	for i, c := range f.deathCohorts.keys {
		ends[i] = int16(f.model.book.finalYearOf(c))
	}
	s := &savings{points: points, order: f.mergeSavings(points, cohorts)}
	end := func(point int32) int16 { return ends[cohorts[point].Death] }
	slices.SortFunc(s.order, func(a, b int32) int { return cmp.Or(cmp.Compare(end(b), end(a)), cmp.Compare(a, b)) })
	s.accounts.terms = make([]kernel.AccountTerms, 0, len(s.order))
	for i, point := range s.order {
		p := &points[point]
		f.project(int(point), cohorts[point])
		s.ends = append(s.ends, end(point))
		if p.Floor != (UnitFloor{}) {
			if p.switchesToUnits() {
				s.raised = append(s.raised, raisedFloor{len(s.floors), len(s.accounts.switches), p.Floor.AtDeath > 0, p.Floor.AtTerm > 0})
			}
			s.floors = append(s.floors, newFloorTerms(i, p))
		}
		s.accounts.add(p.tariff(f), p.premiums())
	}
	s.accounts.close()
	return s
}

// point returns the model point that is projected at position i.
func (s *savings) point(i int) *ModelPoint { return &s.points[s.order[i]] }

func (s *savings) size() int { return len(s.order) }

func (s *savings) start(p *projection, first int) inForce {
	return &savingsInForce{savings: s, p: p, first: first,
		state: make([]kernel.AccountState, len(s.order)), floored: make([]kernel.FloorState, len(s.floors))}
}

func (s *savings) advance(next *rolling, closed []PointYear) {
	for i, p := range s.points {
		p.Count, p.Floor, p.Age, p.Seniority = closed[i].Count, closed[i].Floor, p.Age+1, min(p.Seniority+1, maxAge)
		p.Term = max(p.Term-1, 0)
		p.Premium, p.PremiumYears = p.premiums().aged()
		if next.carry(&p.Account, closed[i]) {
			next.Savings = append(next.Savings, p)
		}
	}
}
