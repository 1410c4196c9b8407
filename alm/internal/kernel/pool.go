package kernel

import (
	"cmp"
	"slices"
)

// A Pool is a fund's policies as profit sharing reads them: opening reserves by contractual
// clause, and staying reserves by guarantee. Groups with the same terms share an entry,
// so the fund's work grows with its tariffs, not its policies.
type Pool struct {
	Clauses []Clause
	Tiers   []Tier
	Ranks   []Rank // the tiers, by rising threshold
}

// A Place is a group's entries in the pool.
type Place struct{ Clause, Tier int32 }

// ClauseTerms grant (Share·yield - Hurdle)⁺ on each euro of opening reserves.
type ClauseTerms struct {
	Share    float64 // of the financial yield
	Hurdle   float64 // the guarantee, gross of the loading that is not Credited
	Loading  float64
	Credited float64 // the part of the loading that profit sharing pays
}

// A Clause holds the opening reserves that have the same terms.
type Clause struct {
	Opening Lanes
	ClauseTerms
	_ [4]float64 // fills a cache line
}

// A Tier holds the staying reserves that earn more than their guarantee once the
// common rate passes Threshold, which is that guarantee less the bonus.
type Tier struct {
	Staying   Lanes
	Threshold float64
	_         [7]float64 // fills a cache line
}

// A Rank points to a tier.
type Rank struct{ Tier int32 }

// NewPool returns an empty pool.
func NewPool(clauses []ClauseTerms, thresholds []float64) (p Pool) {
	for _, terms := range clauses {
		p.Clauses = append(p.Clauses, Clause{ClauseTerms: terms})
	}
	for i, threshold := range thresholds {
		p.Tiers = append(p.Tiers, Tier{Threshold: threshold})
		p.Ranks = append(p.Ranks, Rank{int32(i)})
	}
	slices.SortFunc(p.Ranks, func(a, b Rank) int { return cmp.Compare(thresholds[a.Tier], thresholds[b.Tier]) })
	return p
}

// Empty readies the pool for a year.
func (p *Pool) Empty() {
	for i := range p.Clauses {
		p.Clauses[i].Opening = Lanes{}
	}
	for i := range p.Tiers {
		p.Tiers[i].Staying = Lanes{}
	}
}

// PoolSums are the inputs and results of the pool's kernels.
type PoolSums struct {
	Yield       Lanes // in: financial yield on reserves and PPB
	Contractual Lanes // profit sharing that the clauses grant

	TargetRate Lanes // in
	Staying    Lanes
	Need       Lanes // profit sharing that takes the staying reserves to the target

	Amount     Lanes // in: profit sharing to credit
	Filled     Lanes // staying reserves up to the current tier
	CommonRate Lanes // in: an upper bound
}

// SumGuarantees adds up the loadings on reserves and the guaranteed interest.
//
//kernel:kernel
func SumGuarantees(out *Flows, clauses []Clause) {
	for i := range clauses {
		c := &clauses[i]
		for j := range Width {
			out.EuroLoadings[j] += float64(c.Opening[j] * c.Loading)
			out.CreditedLoadings[j] += float64(c.Opening[j] * c.Credited)
			out.GuaranteedInterest[j] += float64(c.Opening[j] * c.Hurdle)
		}
	}
}

// SumClauses adds up what the contracts grant at a given yield: Σ opening·(share·yield - hurdle)⁺.
//
//kernel:kernel
func SumClauses(s *PoolSums, clauses []Clause) {
	for i := range clauses {
		c := &clauses[i]
		for j := range Width {
			s.Contractual[j] += float64(c.Opening[j] * greater(float64(c.Share*s.Yield[j])-c.Hurdle, 0))
		}
	}
}

// SumNeed adds up the cost of serving the target rate: Σ staying·(target - threshold)⁺.
//
//kernel:kernel
func SumNeed(s *PoolSums, tiers []Tier) {
	for i := range tiers {
		t := &tiers[i]
		for j := range Width {
			s.Staying[j] += t.Staying[j]
			s.Need[j] += float64(t.Staying[j] * greater(s.TargetRate[j]-t.Threshold, 0))
		}
	}
}

// SolveCommonRate finds u such that Σ staying·(u - threshold)⁺ = amount. Spreading the
// amount over the lowest tiers alone can only overstate u, and the right set of
// tiers gives it exactly, so u is the least such rate.
//
//kernel:kernel
func SolveCommonRate(s *PoolSums, tiers []Tier, ranks []Rank) {
	for i := range ranks {
		rank := &ranks[i]
		t := &tiers[rank.Tier]
		for j := range Width {
			filled := s.Filled[j] + t.Staying[j]
			amount := s.Amount[j] + float64(t.Staying[j]*t.Threshold)
			s.Filled[j] = filled
			s.Amount[j] = amount
			s.CommonRate[j] = IfPositive(filled, lesser(s.CommonRate[j], amount/filled), s.CommonRate[j])
		}
	}
}
