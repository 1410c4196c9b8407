package alm

import (
	"cmp"
	"slices"
)

// Profit sharing reads the model points only through two sums: opening reserves by
// contractual clause, and staying reserves by guarantee. Points with the same terms
// share an entry, so the fund's work grows with its products, not its policies.
type pool struct {
	clauses []clause
	floors  []floor
	order   []floorRank
}

// A clause grants reserves · (share·yield - hurdle), if that is positive.
type clause struct {
	reserves      lanes
	share, hurdle float64 // hurdle: guaranteed rate gross of loadings
	loading       float64
	credited      float64    // the part of the loading that profit sharing pays, and that hurdle leaves out
	_             [4]float64 // fills a cache line
}

// A floor holds the reserves that earn more than their guarantee once the common
// rate passes level, which is that guarantee less the bonus.
type floor struct {
	staying lanes
	level   float64
	_       [7]float64 // fills a cache line
}

// A floorRank points to a floor. A list of them gives the floors by rising level.
type floorRank struct{ floor int32 }

// poolLayout assigns the entries of a pool while a fund is built.
type poolLayout struct {
	ppbLoading bool
	clauses    interned[[4]float64]
	levels     interned[float64]
}

func (l *poolLayout) clause(share, floor, loading float64, gross bool) int32 {
	if l.ppbLoading && !gross {
		return l.clauses.id([4]float64{share, floor, loading, loading})
	}
	return l.clauses.id([4]float64{share, floor + loading, loading, 0})
}

func (l *poolLayout) level(level float64) int32 { return l.levels.id(level) }

func (l *poolLayout) newPool() pool {
	var p pool
	for _, c := range l.clauses.keys {
		p.clauses = append(p.clauses, clause{share: c[0], hurdle: c[1], loading: c[2], credited: c[3]})
	}
	for i, level := range l.levels.keys {
		p.floors = append(p.floors, floor{level: level})
		p.order = append(p.order, floorRank{int32(i)})
	}
	slices.SortFunc(p.order, func(a, b floorRank) int { return cmp.Compare(p.floors[a.floor].level, p.floors[b.floor].level) })
	return p
}

func (p *pool) empty() {
	for i := range p.clauses {
		p.clauses[i].reserves = lanes{}
	}
	for i := range p.floors {
		p.floors[i].staying = lanes{}
	}
}

// poolSums are the inputs and results of the pool's kernels.
type poolSums struct {
	yield       lanes // in: financial yield on reserves and PPB
	contractual lanes // profit sharing that the clauses grant

	target  lanes // in: target rate
	staying lanes
	need    lanes // profit sharing that takes the staying reserves to the target

	amount     lanes // in: profit sharing to credit
	filled     lanes // staying reserves up to the current floor
	commonRate lanes // in: an upper bound
}

// sumGuarantees adds up the loadings on reserves and the guaranteed interest, gross of them.
//
//alm:kernel
func sumGuarantees(out *flows, clauses []clause) {
	for i := range clauses {
		c := &clauses[i]
		for j := range width {
			out.euroLoadings[j] += float64(c.reserves[j] * c.loading)
			out.creditedLoadings[j] += float64(c.reserves[j] * c.credited)
			out.guaranteedInterest[j] += float64(c.reserves[j] * c.hurdle)
		}
	}
}

// sumClauses adds up what the contracts grant at a given yield.
//
//alm:kernel
func sumClauses(s *poolSums, clauses []clause) {
	for i := range clauses {
		c := &clauses[i]
		for j := range width {
			s.contractual[j] += float64(c.reserves[j] * greater(float64(c.share*s.yield[j])-c.hurdle, 0))
		}
	}
}

// sumNeed adds up the cost of serving the target rate.
//
//alm:kernel
func sumNeed(s *poolSums, floors []floor) {
	for i := range floors {
		f := &floors[i]
		for j := range width {
			s.staying[j] += f.staying[j]
			s.need[j] += float64(f.staying[j] * greater(s.target[j]-f.level, 0))
		}
	}
}

// solveCommonRate finds u such that Σ staying·max(u - level, 0) = amount. Spreading the
// amount over the lowest floors alone can only overstate u, and the right set of
// floors gives it exactly, so u is the least such rate.
//
//alm:kernel
func solveCommonRate(s *poolSums, floors []floor, order []floorRank) {
	for i := range order {
		rank := &order[i]
		f := &floors[rank.floor]
		for j := range width {
			filled, amount := s.filled[j]+f.staying[j], s.amount[j]+float64(f.staying[j]*f.level)
			s.filled[j], s.amount[j] = filled, amount
			s.commonRate[j] = ifPositive(filled, lesser(s.commonRate[j], amount/filled), s.commonRate[j])
		}
	}
}
