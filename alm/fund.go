package alm

import (
	"slices"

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

	products       []product
	pool           poolLayout
	groups         []risk.Group
	sizes          []float64        // by group: its reserves or, for protection, reserves and premiums
	cohorts        []assumptionRows // by projected group: positions in the lists below
	order          []int32          // the first groups, in the order of their projection; the others keep theirs
	deathCohorts   interned[deathCohort]
	lapseCohorts   interned[lapseCohort]
	annuityCohorts interned[annuityCohort]
	annuityBases   []annuityBasis

	covers     []protection // the last groups
	treaties   []int        // by cover: position in reinsurers, or none
	reinsurers []risk.Security

	ladderKinds []ladderKind
	bonds       []bondTerms
	purchases   []purchaseTerms
	lines       []lineTerms

	// Where the fund's entries stand in the insurer's lists.
	firstGroup int
	holdings   holdingPositions
}

// newFund prepares fund i and adds it to the model's request and to its insurer.
func (m *Model) newFund(i, horizon int, prices []float64) (*fundModel, error) {
	f := &fundModel{Fund: &m.book.Funds[i], model: m, position: i, horizon: horizon}
	f.pool.ppbLoading = f.Rules.PPBLoading
	groups := len(f.Savings) + len(f.Retirement) + len(f.Annuities)
	f.groups, f.cohorts, f.sizes = make([]risk.Group, 0, groups+len(f.Fund.covers())), make([]assumptionRows, 0, groups), make([]float64, 0, groups)
	f.products = []product{newSavings(f, f.Savings), newRetirement(f, f.Retirement), newAnnuities(f, f.Annuities)}
	f.products = slices.DeleteFunc(f.products, func(p product) bool { return p.size() == 0 })
	f.addCovers()
	f.overheadYears = f.lastYear()

	f.lastServed = ratio(f.lastServed, f.euro)
	f.protectionReserve = m.book.protectionReserve(f.Fund)
	f.capital = f.BookValue() - f.euro - f.protectionReserve - sum(f.PPB) - f.CapitalisationReserve - f.PRE
	f.lastTarget = f.lastServed
	if f.TargetRate != nil {
		f.lastTarget = *f.TargetRate
	}
	f.allocation = f.Rules.Allocation
	if len(f.allocation) == 0 {
		f.allocation = []Weights{f.MarketWeights()}
	}

	f.prepareLines()
	if err := f.prepareBonds(prices); err != nil {
		return nil, err
	}
	return f, f.describe(prices)
}

// addGroup registers the next projected group and the cohorts that it belongs to.
func (f *fundModel) addGroup(g risk.Group, cohorts assumptionRows) {
	g.Fund = f.position
	f.groups, f.cohorts = append(f.groups, g), append(f.cohorts, cohorts)
}

// groupAt returns the group that is projected at a position.
func (f *fundModel) groupAt(position int) int {
	if position < len(f.order) {
		return int(f.order[position])
	}
	return position
}

// addReserves adds a group's reserves, and the rate that it was served last year.
func (f *fundModel) addReserves(euro, units, served float64) {
	f.sizes = append(f.sizes, euro+units)
	f.euro, f.units, f.lastServed = f.euro+euro, f.units+units, f.lastServed+euro*served
}
