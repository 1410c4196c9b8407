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

	// Rates has one entry or, if clauses are credited at once, one for each tier.
	Rates []CommonRate
}

// A Place is a group's entries in the pool.
type Place struct{ Clause, Tier, Common int32 }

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

// TierTerms tell the tiers apart. Share and Offset do so only if clauses are credited at once:
// the common rate is then at least Share·yield - Offset, where Offset is the loading plus the bonus.
type TierTerms struct{ Threshold, Share, Offset float64 }

// A CommonRate is the rate that groups earn before their bonus, if it is above their guarantee.
type CommonRate struct {
	Rate Lanes
	TierTerms
	_ [5]float64 // fills a cache line
}

// A Rank points to a tier.
type Rank struct{ Tier int32 }

// NewPool returns an empty pool.
func NewPool(clauses []ClauseTerms, tiers []TierTerms, atOnce bool) (p Pool) {
	for _, terms := range clauses {
		p.Clauses = append(p.Clauses, Clause{ClauseTerms: terms})
	}
	for i, terms := range tiers {
		p.Tiers = append(p.Tiers, Tier{Threshold: terms.Threshold})
		p.Ranks = append(p.Ranks, Rank{int32(i)})
		if atOnce || i == 0 {
			p.Rates = append(p.Rates, CommonRate{TierTerms: terms})
		}
	}
	slices.SortFunc(p.Ranks, func(a, b Rank) int { return cmp.Compare(tiers[a.Tier].Threshold, tiers[b.Tier].Threshold) })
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
	AtOnce     Lanes // the part of it that the clauses owe to those reserves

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

// SumAtOnce sets each tier's rate to the least that its clause allows, and adds up what that and the target
// rate cost above the guarantees. No clause more than doubles savings in a year.
//
//kernel:kernel
func SumAtOnce(s *PoolSums, tiers []Tier, rates []CommonRate) {
	for i := range tiers {
		t, r := &tiers[i], &rates[i]
		for j := range Width {
			least := Clamp(float64(r.Share*s.Yield[j])-r.Offset, t.Threshold, t.Threshold+1)
			r.Rate[j] = least
			s.AtOnce[j] += float64(t.Staying[j] * (least - t.Threshold))
			s.Need[j] += float64(t.Staying[j] * (greater(least, s.TargetRate[j]) - t.Threshold))
		}
	}
}

// SumTiersBelow adds to Filled the staying reserves whose least rate is under CommonRate, and to Amount what they earn at it.
//
//kernel:kernel
func SumTiersBelow(s *PoolSums, tiers []Tier, rates []CommonRate) {
	for i := range tiers {
		t, r := &tiers[i], &rates[i]
		for j := range Width {
			below := IfPositive(s.CommonRate[j]-r.Rate[j], t.Staying[j], 0)
			s.Filled[j] += below
			s.Amount[j] += float64(below * r.Rate[j])
		}
	}
}

// RaiseRates takes each tier's rate up to CommonRate.
//
//kernel:kernel
func RaiseRates(s *PoolSums, rates []CommonRate) {
	for i := range rates {
		r := &rates[i]
		for j := range Width {
			r.Rate[j] = greater(r.Rate[j], s.CommonRate[j])
		}
	}
}
