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

	capital    float64 // residual of the statutory balance sheet
	units      float64 // unit-linked savings
	lastServed float64
	lastTarget float64
	allocation []Weights

	products     []product
	pool         poolLayout
	groups       []risk.Group
	cohorts      []assumptionRows // by group: positions in the two lists below
	deathCohorts interned[deathCohort]
	lapseCohorts interned[lapseCohort]

	ladderKinds []ladderKind
	bonds       []bondTerms
	purchases   []purchaseTerms
	lines       []lineTerms

	// Where the fund's entries stand in the insurer's lists.
	firstGroup int
	holdings   holdingPositions
}

// newFund prepares fund i and adds it to the model's request and to its insurer.
func (m *Model) newFund(i int, prices []float64) (*fundModel, error) {
	f := &fundModel{Fund: &m.book.Funds[i], model: m, position: i}
	var euro float64
	euro, f.units, f.lastServed = f.reserves()
	f.capital = f.BookValue() - euro - sum(f.PPB) - f.CapitalisationReserve - f.PRE
	f.lastTarget = f.lastServed
	if f.TargetRate != nil {
		f.lastTarget = *f.TargetRate
	}
	f.allocation = f.Rules.Allocation
	if len(f.allocation) == 0 {
		f.allocation = []Weights{f.MarketWeights()}
	}

	f.products = []product{newSavings(f, f.Savings)}
	f.products = slices.DeleteFunc(f.products, func(p product) bool { return p.size() == 0 })
	f.prepareLines()
	if err := f.prepareBonds(prices); err != nil {
		return nil, err
	}
	return f, f.describe(prices)
}

// addGroup registers the next group of policies and the decrements that it follows.
func (f *fundModel) addGroup(g risk.Group, deaths deathCohort, lapses lapseCohort) {
	g.Fund = f.position
	f.groups = append(f.groups, g)
	f.cohorts = append(f.cohorts, assumptionRows{death: f.deathCohorts.id(deaths), lapse: f.lapseCohorts.id(lapses)})
}
