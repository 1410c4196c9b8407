package esg

import (
	"cmp"
	"slices"
)

// gives reports whether the set holds the prices of a term, and does not make them from other terms.
// The real prices of a certain index follow the nominal ones.
func (s *set) gives(prices Variable, term int) bool {
	if prices.Kind == KindRealPrice && s.derivesRealPrices() {
		prices.Kind = KindPrice
	}
	prices.Term = float64(term)
	return s.columns[prices] != nil
}

// longest returns the longest whole term that the set holds for nominal or real prices.
func (s *set) longest(kind Kind) int { return s.ladder(kind, "").longest() }

// longestSurvival returns the longest term that the set holds for all of some ratings.
func (s *set) longestSurvival(credit []CreditTerms) (longest int) {
	for i, c := range credit {
		if term := s.ladder(KindSurvival, string(c.Rating)).longest(); i == 0 || term < longest {
			longest = term
		}
	}
	return longest
}

// reaches reports whether the set's own curve and the validation's both go as far as a date.
func (v *trial) reaches(s *set, date int) bool {
	_, own := s.discount(date)
	_, other := discount(v.Curve, float64(date))
	return own == nil && other == nil
}

// defaultToWholeSet makes the validation cover all that an imported set holds, where it states no limit.
func (v *trial) defaultToWholeSet(s *set) {
	v.Years = cmp.Or(v.Years, s.years)
	if v.Maturities != 0 {
		return
	}
	v.Maturities = max(s.longest(KindPrice), v.RealMaturities, v.CreditMaturities)
	for v.Maturities > 1 && !v.reaches(s, v.Years+v.Maturities) {
		v.Maturities--
	}
	if v.Maturities < s.longest(KindPrice) {
		v.reserve("terms beyond %d years were not tested: today's curve ends too soon", v.Maturities)
	}
	v.RealMaturities = cmp.Or(v.RealMaturities, min(s.longest(KindRealPrice), v.Maturities))
	v.CreditMaturities = cmp.Or(v.CreditMaturities, min(s.longestSurvival(v.description.Credit), v.Maturities))
}

// readMoreOf widens the request to what the set holds and a test needs: the dates and terms of the
// quotes, and the shortest real and risky bonds, which show the drift and the shocks of their index.
func (v *trial) readMoreOf(s *set) {
	r := &v.request
	widen := func(expiry, tenor int) {
		years, maturities := max(r.Years, expiry), max(r.Maturities, tenor)
		if expiry <= s.years && tenor <= s.longest(KindPrice) && v.reaches(s, years+maturities) {
			r.Years, r.Maturities = years, maturities
		}
	}
	for _, q := range v.Swaptions {
		widen(q.Expiry, q.Tenor)
	}
	for _, q := range v.IndexOptions {
		widen(q.Expiry, 1)
	}
	r.RealMaturities = max(r.RealMaturities, min(2, s.longest(KindRealPrice), r.Maturities))
	r.CreditMaturities = max(r.CreditMaturities, min(1, s.longestSurvival(v.description.Credit)))

	if slices.Contains(s.ownMeans, Variable{Kind: KindPriceIndex}) {
		v.reserve("the price index was not tested: the scenarios give no forward for it")
	}
	for _, rating := range r.Ratings {
		if slices.Contains(s.ownMeans, Variable{Kind: KindSurvivors, Name: string(rating)}) {
			v.reserve("the defaults of %s were not tested: the scenarios give no forward for them", rating)
		}
	}
}
