package alm

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/risk"
)

// A fundModel is all that is known of a fund before any shock or scenario.
type fundModel struct {
	*Fund
	model    *Model
	position int

	horizon           int
	overheadYears     int     // for which fixed expenses are paid
	euro, units       float64 // reserves that share in profits, and unit-linked savings
	protectionReserve float64
	capital           float64 // residual of the statutory balance sheet
	lastServed        float64
	lastTarget        float64
	allocation        []Weights
	longestRate       int // that its management rules may read

	products       []product
	pool           poolLayout
	groups         []risk.Group
	sizes          []float64      // by group: its reserves or, for protection, reserves and premiums
	projected      []int32        // the groups that are projected one by one, in that order
	assumptions    []kernel.Rows  // theirs: cohorts, as positions in the lists below
	merged         mergedPolicies // the other groups that depend on the scenario
	deathCohorts   interned[deathCohort]
	deathRates     [][]float64 // theirs
	lapseCohorts   interned[lapseCohort]
	annuityCohorts interned[annuityCohort]
	annuityBases   []annuityBasis

	covers     []protection // the last groups
	firstCover int
	treaties   []int // by cover: position in reinsurers, or none
	reinsurers []risk.Security

	classes      []heldClass // in the order of assetTables
	canBuy       [asset.Buckets]bool
	cash         []risk.Holding
	unitAssets   unitAssets
	recoverables []risk.Holding // by reinsurer

	// Whether a shock on disability, on revision or on premiums can matter.
	hasDisability, paysAnnuities, hasPremiums bool

	hasSwitches bool

	unshocked func() (*shockedPolicies, error) // the tables of every shock that leaves the policies alone

	// Where the fund's entries stand in the insurer's lists.
	firstGroup int
	holdings   holdingPositions
}

// newFund prepares fund i and adds it to the model's request and to its insurer.
func (m *Model) newFund(i, horizon int, market *asset.Market) (*fundModel, error) {
	f := &fundModel{Fund: &m.book.Funds[i], model: m, position: i, horizon: horizon}
	f.pool.ppbLoading, f.pool.atOnce = f.Rules.PPBLoading, f.Rules.ClauseAtOnce
	groups := f.Groups()
	f.groups, f.sizes = make([]risk.Group, 0, groups), make([]float64, 0, groups)
	for _, t := range productTables() {
		if p := t.prepare(f); p != nil {
			f.products = append(f.products, p)
		}
	}
	f.firstCover = len(f.groups)
	f.addCovers()
	f.overheadYears = f.finalYear()

	f.lastServed = ratio(f.lastServed, f.euro)
	f.protectionReserve = m.book.protectionReserve(f.Fund)
	f.capital = f.BookValue() - f.euro - f.protectionReserve - sum(f.PPB) - f.CapitalisationReserve - f.PRE - f.OtherProvisions
	f.lastTarget = f.lastServed
	if f.TargetRate != nil {
		f.lastTarget = *f.TargetRate
	}
	f.longestRate = f.Management.longestRate()
	if f.Management.LongestRate > 0 && f.Management.Reach() == 0 {
		position(&m.notes, "Management.LongestRate is not used in a fund that has no rule of your own")
	}
	f.allocation = f.Rules.Allocation
	if len(f.allocation) == 0 {
		f.allocation = []Weights{f.MarketWeights()}
	}

	f.paysAnnuities = len(f.annuityBases)+len(f.covers) > 0
	f.hasDisability = slices.ContainsFunc(f.groups, func(g risk.Group) bool { return g.Disability || g.Line == risk.HealthIncome })

	f.hasPremiums = slices.ContainsFunc(f.groups, func(g risk.Group) bool { return g.Premiums > 0 })

	if err := f.prepareAssets(market); err != nil {
		return nil, err
	}
	f.unshocked = sync.OnceValues(func() (*shockedPolicies, error) { return f.shockPolicies(nil) })
	f.describe(market.Prices)
	return f, nil
}

func (f *fundModel) prepareAssets(market *asset.Market) error {
	for _, t := range assetTables() {
		class, err := t.prepare(f, market)
		if err != nil {
			return err
		}
		if class != nil {
			f.classes = append(f.classes, heldClass{class, t})
		}
	}
	for row := range f.AssetRows() {
		if row.bucket < asset.Buckets {
			f.canBuy[row.bucket] = true
		}
	}
	f.canBuy[asset.Bonds] = len(f.Reinvestment) > 0
	f.cash, f.unitAssets = f.cashHoldings(), f.newUnitAssets(market)
	return nil
}

// note adds a doubt about the fund.
func (f *fundModel) note(format string, args ...any) {
	f.model.notes = append(f.model.notes, fmt.Sprintf("fund %q: ", cmp.Or(f.Name, risk.GeneralFund))+fmt.Sprintf(format, args...))
}

// addGroup registers the fund's next group, and returns its position among them.
func (f *fundModel) addGroup(g risk.Group) int {
	g.Fund = f.position
	f.groups = append(f.groups, g)
	return len(f.groups) - 1
}

// project gives a group the next position in the projection, with the cohorts that it belongs to.
func (f *fundModel) project(group int, cohorts kernel.Rows) {
	f.projected, f.assumptions = append(f.projected, int32(group)), append(f.assumptions, cohorts)
}

// addReserves adds a group's reserves, and the rate that it was served last year.
func (f *fundModel) addReserves(euro, units, served float64) {
	f.sizes = append(f.sizes, euro+units)
	f.euro, f.units, f.lastServed = f.euro+euro, f.units+units, f.lastServed+euro*served
}

// poolLayout assigns the entries of a pool while a fund is built.
type poolLayout struct {
	ppbLoading, atOnce bool
	clauses            interned[kernel.ClauseTerms]
	tiers              interned[kernel.TierTerms]
}

// place returns the entries of reserves with these terms. The guarantee is net of the loading.
func (l *poolLayout) place(share, guarantee, loading, bonus float64, statedGross bool) kernel.Place {
	clause := kernel.ClauseTerms{Share: share, Hurdle: guarantee + loading, Loading: loading}
	if l.ppbLoading && !statedGross {
		clause.Hurdle, clause.Credited = guarantee, loading
	}
	place, tier := kernel.Place{Clause: l.clauses.id(clause)}, kernel.TierTerms{Threshold: guarantee - bonus}
	if l.atOnce {
		tier.Share, tier.Offset = share, loading+bonus
		place.Common = l.tiers.id(tier)
	}
	place.Tier = l.tiers.id(tier)
	return place
}
