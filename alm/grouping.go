package alm

import (
	"fmt"
	"math"
	"slices"
)

// A Grouping (agrégation) merges policies into model points, so that a book of single
// contracts runs in a fraction of the time. The zero value is a model-chosen default.
//
// Savings contracts merge if they fall in the same band of each list below, and share their
// sex, table, region, kind of holder, kind of guarantee, term, years of premiums, lapse table, expiry of
// guarantee, fees and switches. Retirement
// plans merge on the same bands but at their exact age and terms, and annuities only if nothing but their
// size differs. Protection is left alone: it is not projected by scenario.
//
// Counts, savings, premiums, floors, annuities and booked reserves are added up. Each rate is averaged on its own
// base, so the first year's guaranteed interest, loadings and expenses are kept too. Where that
// base is empty, the money that will enter it stands in. Age and seniority are averaged on savings, then rounded.
type Grouping struct {
	// Each list holds the rising values at which a new band starts. Nil takes the default
	// given here, and an empty list makes one band.
	Ages        []float64 // every 5 years, and wherever a lapse table changes
	Seniorities []float64 // every year up to 12, then 15, 20 and 30
	Guarantees  []float64 // net of loadings: every quarter of a point from -1% to 5%
	Bonuses     []float64 // every quarter of a point from -2% to 2%
	UnitShares  []float64 // of savings: any, a third, two thirds and all
	Sizes       []float64 // savings per contract, for a law that reads them: one band
	Floors      []float64 // each floor over the units: any, then every tenth from 0.5 to 1.5

	// Key, if set, keeps apart the policies whose IDs it tells apart, such as by product.
	Key func(id string) string

	_ struct{}
}

// anyAtAll starts the band of values above 0.
const anyAtAll = 1e-12

func steps(from, to, step float64) (edges []float64) {
	for k := math.Round(from / step); k <= math.Round(to/step); k++ {
		edges = append(edges, k*step)
	}
	return edges
}

func (g Grouping) withDefaults(b *Book) (Grouping, error) {
	ages := steps(5, 120, 5)
	for _, band := range b.LapseBands {
		ages = append(ages, float64(min(max(band.Age, 0), maxAge)))
	}
	slices.Sort(ages)
	for _, list := range []struct {
		name     string
		edges    *[]float64
		lo, hi   float64
		standard []float64
	}{
		{"Ages", &g.Ages, 0, maxAge, ages},
		{"Seniorities", &g.Seniorities, 0, maxAge, append(steps(1, 12, 1), 15, 20, 30)},
		{"Guarantees", &g.Guarantees, -maxRate, maxRate, steps(-0.01, 0.05, 0.0025)},
		{"Bonuses", &g.Bonuses, -maxRate, maxRate, steps(-0.02, 0.02, 0.0025)},
		{"UnitShares", &g.UnitShares, 0, 1, []float64{anyAtAll, 1.0 / 3, 2.0 / 3, 1}},
		{"Sizes", &g.Sizes, 0, maxAmount, nil},
		{"Floors", &g.Floors, 0, maxAmount, append([]float64{anyAtAll}, steps(0.5, 1.5, 0.1)...)},
	} {
		if *list.edges == nil {
			*list.edges = list.standard
		}
		outside := func(x float64) bool { return !(x >= list.lo && x <= list.hi) }
		if !slices.IsSorted(*list.edges) || slices.ContainsFunc(*list.edges, outside) {
			return g, fmt.Errorf("alm: grouping, %s: got %v, want rising decimals from %g to %g", list.name, *list.edges, list.lo, list.hi)
		}
	}
	if g.Key == nil {
		g.Key = func(string) string { return "" }
	}
	return g, nil
}

// band returns how many edges x reaches, to within rounding.
func band(edges []float64, x float64) int16 {
	n, _ := slices.BinarySearch(edges, x+anyAtAll/2*max(x, 1))
	return int16(min(n, math.MaxInt16))
}

// Group returns the book with its policies merged, fund by fund. A model point takes the ID of
// its first policy, followed by the number of the others. The new book shares the rest with b.
func (g Grouping) Group(b Book) (Book, error) {
	grouped, _, err := g.Assign(b)
	return grouped, err
}

// Assign is Group, and also gives the model point of each policy. Both are positions among the groups of [Model.Insurer].
func (g Grouping) Assign(b Book) (grouped Book, points []int, err error) {
	g, err = g.withDefaults(&b)
	if err == nil {
		err = b.Validate()
	}
	if err != nil {
		return Book{}, nil, err
	}
	b.Funds = slices.Clone(b.Funds)
	first := 0
	for i := range b.Funds {
		for _, t := range productTables() {
			for _, place := range t.group(&g, &b.Funds[i]) {
				points = append(points, first+place)
			}
			first += t.size(&b.Funds[i])
		}
	}
	return b, points, b.Validate()
}

// merge joins the policies that have the same key, in order of first appearance. One that is alone stays as it is.
func merge[T any, K comparable](policies []T, key func(*T) K, join func(members[T]) T) (points []T, places []int) {
	var keys interned[K]
	var groups []members[T]
	for i := range policies {
		k := keys.id(key(&policies[i]))
		if int(k) == len(groups) {
			groups = append(groups, nil)
		}
		groups[k], places = append(groups[k], &policies[i]), append(places, int(k))
	}
	for _, m := range groups {
		if len(m) == 1 {
			points = append(points, *m[0])
		} else {
			points = append(points, join(m))
		}
	}
	return points, places
}

// members are the policies of one model point.
type members[T any] []*T

func (m members[T]) id(first string) string { return fmt.Sprintf("%s+%d", first, len(m)-1) }

func (m members[T]) sum(of func(*T) float64) (total float64) {
	for _, p := range m {
		total += of(p)
	}
	return total
}

// mean weighs a value, or returns the first if nothing has weight. Rounding never takes it outside the values.
func (m members[T]) mean(of, weight func(*T) float64) float64 {
	first, lo, hi := of(m[0]), math.Inf(1), math.Inf(-1)
	var shift, total float64
	for _, p := range m {
		x, w := of(p), weight(p)
		shift, total, lo, hi = shift+w*(x-first), total+w, min(lo, x), max(hi, x)
	}
	return clamp(first+ratio(shift, total), lo, hi)
}

// A key decides which policies merge. It holds a policy's bands, and the policy itself without the
// fields that merging adds up or averages. So a field that merging does not know keeps policies apart.

// accountBands place an account.
type accountBands struct {
	label                                    string
	seniority, guarantee, bonus, units, size int16
}

func (g *Grouping) accountBands(id string, a *Account, count float64, seniority int) accountBands {
	return accountBands{g.Key(id), band(g.Seniorities, float64(seniority)), band(g.Guarantees, a.netGuarantee()),
		band(g.Bonuses, a.Bonus), band(g.UnitShares, ratio(a.Units, a.Euro+a.Units)), band(g.Sizes, ratio(a.Euro+a.Units, count))}
}

// terms returns the account without the fields that mergeAccounts sets.
func (a Account) terms() Account {
	a.Euro, a.Units, a.ContractCost = 0, 0, 0
	a.Guarantee, a.ProfitShare, a.Bonus, a.LastRate = 0, 0, 0, 0
	a.EuroLoading, a.EuroExpense, a.EuroCommission = 0, 0, 0
	a.UnitLoading, a.UnitExpense, a.UnitCommission = 0, 0, 0
	return a
}

// A holder is the account of one policy. toEuro and toUnits measure what will flow into each side of it.
type holder struct {
	*Account
	count, toEuro, toUnits float64
}

// mergeAccounts adds up the accounts of some policies, and returns their count.
func mergeAccounts[T any](policies members[T], of func(*T) holder) (Account, float64) {
	m := make(members[holder], len(policies))
	for i, p := range policies {
		m[i] = new(of(p))
	}
	count := func(h *holder) float64 { return h.count }
	euro, units := func(h *holder) float64 { return h.Euro }, func(h *holder) float64 { return h.Units }
	merged := *m[0].Account
	merged.Euro, merged.Units = m.sum(euro), m.sum(units)
	if merged.Euro == 0 {
		euro = func(h *holder) float64 { return h.toEuro }
	}
	if merged.Units == 0 {
		units = func(h *holder) float64 { return h.toUnits }
	}
	merged.Guarantee = m.mean(func(h *holder) float64 { return h.Guarantee }, euro)
	merged.ProfitShare = m.mean(func(h *holder) float64 { return h.ProfitShare }, euro)
	merged.Bonus = m.mean(func(h *holder) float64 { return h.Bonus }, euro)
	merged.LastRate = m.mean(func(h *holder) float64 { return h.LastRate }, euro)
	merged.EuroLoading = m.mean(func(h *holder) float64 { return h.EuroLoading }, euro)
	merged.EuroExpense = m.mean(func(h *holder) float64 { return h.EuroExpense }, euro)
	merged.EuroCommission = m.mean(func(h *holder) float64 { return h.EuroCommission }, euro)
	merged.UnitLoading = m.mean(func(h *holder) float64 { return h.UnitLoading }, units)
	merged.UnitExpense = m.mean(func(h *holder) float64 { return h.UnitExpense }, units)
	merged.UnitCommission = m.mean(func(h *holder) float64 { return h.UnitCommission }, units)
	merged.ContractCost = m.mean(func(h *holder) float64 { return h.ContractCost }, count)
	return merged, m.sum(count)
}

type savingsKey struct {
	accountBands
	age, atDeath, atTerm int16
	terms                ModelPoint
}

func (g *Grouping) savingsKey(p *ModelPoint) savingsKey {
	terms := *p
	terms.ID, terms.Count, terms.Account = "", 0, p.Account.terms()
	terms.Age, terms.Seniority, terms.Penalty = 0, 0, 0
	terms.Floor.AtDeath, terms.Floor.AtTerm = 0, 0
	terms.Premium, terms.PremiumToUnits, terms.PremiumLoading, terms.PremiumCommission = 0, 0, 0, 0
	floor := func(amount float64) int16 { return band(g.Floors, ifPositive(amount, amount/p.Units, 0)) }
	return savingsKey{g.accountBands(p.ID, &p.Account, p.Count, p.Seniority),
		band(g.Ages, float64(p.Age)), floor(p.Floor.AtDeath), floor(p.Floor.AtTerm), terms}
}

func mergeSavings(m members[ModelPoint]) ModelPoint {
	type point = ModelPoint
	p := *m[0]
	p.ID = m.id(p.ID)
	count, premiums := func(p *point) float64 { return p.Count }, func(p *point) float64 { return p.Count * p.Premium }
	p.Account, p.Count = mergeAccounts(m, func(p *point) holder {
		return holder{&p.Account, p.Count, premiums(p)*(1-p.PremiumToUnits) + p.SwitchToEuro*p.Units,
			premiums(p)*p.PremiumToUnits + (p.SwitchToUnits+p.DynamicSwitch)*p.Euro}
	})
	savings := func(p *point) float64 { return p.Euro + p.Units }
	if p.Euro+p.Units == 0 {
		savings = count
	}
	p.Age = int(math.Round(m.mean(func(p *point) float64 { return float64(p.Age) }, savings)))
	p.Seniority = int(math.Round(m.mean(func(p *point) float64 { return float64(p.Seniority) }, savings)))
	p.Penalty = m.mean(func(p *point) float64 { return p.Penalty }, savings)
	p.Floor.AtDeath = m.sum(func(p *point) float64 { return p.Floor.AtDeath })
	p.Floor.AtTerm = m.sum(func(p *point) float64 { return p.Floor.AtTerm })
	p.Premium = m.mean(func(p *point) float64 { return p.Premium }, count)
	p.PremiumToUnits = m.mean(func(p *point) float64 { return p.PremiumToUnits }, premiums)
	p.PremiumLoading = m.mean(func(p *point) float64 { return p.PremiumLoading }, premiums)
	p.PremiumCommission = m.mean(func(p *point) float64 { return p.PremiumCommission }, premiums)
	return p
}

type planKey struct {
	accountBands
	terms RetirementPlan
}

func (g *Grouping) planKey(p *RetirementPlan) planKey {
	terms := *p
	terms.ID, terms.Count, terms.Account, terms.Seniority = "", 0, p.Account.terms(), min(p.Seniority, feeYears)
	terms.Premium = 0
	return planKey{g.accountBands(p.ID, &p.Account, p.Count, 0), terms}
}

func mergePlans(m members[RetirementPlan]) RetirementPlan {
	p := *m[0]
	p.ID = m.id(p.ID)
	p.Account, p.Count = mergeAccounts(m, func(p *RetirementPlan) holder {
		premiums := p.Count * p.Premium
		return holder{&p.Account, p.Count, p.Units + premiums*(1-p.PremiumToUnits), premiums * p.PremiumToUnits}
	})
	p.Premium = m.mean(func(p *RetirementPlan) float64 { return p.Premium }, func(p *RetirementPlan) float64 { return p.Count })
	return p
}

func (g *Grouping) annuityKey(a *Annuity) Annuity {
	terms := *a
	terms.ID, terms.Count, terms.Amount = g.Key(a.ID), 0, 0
	terms.Reserve = ifPositive(a.Reserve, 1, 0)
	return terms
}

func mergeAnnuities(m members[Annuity]) Annuity {
	a := *m[0]
	a.ID, a.Count, a.Amount = m.id(a.ID), m.sum(func(a *Annuity) float64 { return a.Count }), m.sum(func(a *Annuity) float64 { return a.Amount })
	a.Reserve = m.sum(func(a *Annuity) float64 { return a.Reserve })
	return a
}
