package scr

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/risk"
)

// Rules holds every parameter of the standard formula. Start from [Current] or
// [Review2027]: each call returns a fresh copy that you may change.
type Rules struct {
	Name string

	// Until is the last valuation date at which the rules apply, or zero if none is set.
	// This package knows no date: a closing of package study warns beyond it.
	Until time.Time

	// Unverified lists the parameters that were taken from a transcription of the law
	// and not from the Official Journal. Check them before any regulatory use.
	Unverified []string

	// Extrapolation and RateShocks go in the [curve.Recipe] of a closing under these
	// rules. This package takes its curves ready-made, and applies RateShocks to foreign ones alone.
	Extrapolation curve.Method
	RateShocks    curve.ShockRule

	Correlations  Correlations
	Equity        EquityRules
	Property      float64 // fall in value, Art. 174
	Spread        SpreadRules
	Concentration ConcentrationRules
	GroupingLimit float64            // most of the assets, unit-linked ones aside, that may be groupings, Art. 84(3)
	Currency      float64            // rise or fall of a foreign currency, Art. 188
	EuroPegs      map[string]float64 // the same between the euro and a currency pegged to it
	Default       DefaultRules
	Life          LifeRules
	Health        HealthRules
	NonLife       NonLifeRules
	Intangible    float64 // share of the value of intangible assets, Art. 203
	Operational   OperationalRules
	Margin        MarginRules
	Minimum       MinimumRules
	Tiers         TierRules

	_ struct{}
}

// Correlations holds the matrices, each with the order of its risks.
type Correlations struct {
	Basic risk.Correlation // market, default, life, health, non-life

	// For interest, equity, property, spread, concentration and currency, by the
	// interest scenario retained.
	MarketUp, MarketDown risk.Correlation

	Equity             risk.Correlation // type 1, type 2, infrastructure, infrastructure corporate
	Default            risk.Correlation // type 1, type 2
	Life               risk.Correlation // mortality, longevity, disability, expense, revision, lapse, catastrophe
	Health             risk.Correlation // non-SLT, SLT, catastrophe
	HealthSLT          risk.Correlation // as Life, without catastrophe
	HealthSegments     risk.Correlation // medical, income protection, workers' compensation, non-proportional
	NonLife            risk.Correlation // premium and reserve, catastrophe, lapse
	NonLifeCatastrophe risk.Correlation // natural, non-proportional property, man-made, other
	NonLifeSegments    risk.Correlation // motor liability to non-proportional property
	PremiumReserve     risk.Correlation // premium, reserve, within a segment

	_ struct{}
}

// EquityRules holds Art. 169 to 173.
type EquityRules struct {
	Type1, Type2, Infrastructure, InfrastructureCorporate EquityShock

	Reduced float64 // fall of strategic, long-term and duration-based equity

	// Programmes says whether equity under a legislative programme may take a lower
	// shock. ProgrammeShock is the one that your supervisor approved: the law gives
	// none. ProgrammeLimit is the most of it, as a share of eligible own funds.
	Programmes                     bool
	ProgrammeShock, ProgrammeLimit float64

	// The symmetric adjustment is Weight·(index/average - 1 - Drift), within ±Corridor.
	Weight, Drift, Corridor float64

	_ [0]func()
}

// An EquityShock is a fall of Base + Symmetric · the symmetric adjustment.
type EquityShock struct{ Base, Symmetric float64 }

// SpreadRules holds Art. 176 to 180. Where a table has no row for a step, a
// securitisation loses all and other debt takes the row of Bond.
type SpreadRules struct {
	Bond, Covered, Sovereign                SpreadTable
	Infrastructure, InfrastructureCorporate SpreadTable
	STSSenior, STSJunior                    SpreadTable
	Senior, Junior, Resecuritisation        SpreadTable

	// A credit derivative meets a rise of spreads by DerivativeRise, by row as in a SpreadTable,
	// and their fall by the share DerivativeFall (Art. 179).
	DerivativeRise [8]float64
	DerivativeFall float64

	MinDuration      float64 // years
	RegionalStep     int     // row of Sovereign for a regional authority that is not listed
	InsurerSteps     []Knot  // row of Bond by the solvency ratio of an unrated insurer
	BankRatio        float64 // solvency ratio that stands for an unrated bank
	CollateralRelief float64 // share of the stress that full collateral removes from unrated debt

	// EEACurrencies are those of the states of the EEA, and SharedCurrencies those among them
	// that another state also calls its own. They change no charge: they show the debt whose
	// kind may claim a treatment of Art. 180(2) or (3) that is not its own.
	EEACurrencies, SharedCurrencies []string

	_ struct{}
}

// A SpreadTable has a row of bands for each credit quality step 0 to 6, then one for
// unrated debt.
type SpreadTable [8][]Band

// unrated is the row of a SpreadTable for debt with no rating.
const unrated = 7

// A Band gives the stress Base + Slope·(duration - Above), up to the next band included.
type Band struct{ Above, Base, Slope float64 }

// A Knot is a point of a function of a solvency ratio, linear between knots and flat
// outside them. Knots go by increasing ratio.
type Knot struct{ Ratio, Value float64 }

// ConcentrationRules holds Art. 182 to 187. Arrays go by credit quality step.
type ConcentrationRules struct {
	Threshold, Factor [7]float64
	SovereignFactor   [7]float64 // of other states in their own currency
	RegionalFactor    float64

	CoveredThreshold                  float64 // of covered bonds, at the steps that Spread.Covered has a row for
	PropertyThreshold, PropertyFactor float64

	UnratedStep, BankStep float64
	InsurerSteps          []Knot

	// PublicByStep replaces SovereignFactor and RegionalFactor: a state gains one step,
	// a region counts RegionalStep, and the ordinary factors apply.
	PublicByStep bool
	RegionalStep float64
	// LongOnly leaves short positions out of the assets that thresholds apply to.
	LongOnly bool

	_ struct{}
}

// DefaultRules holds Art. 189 to 202.
type DefaultRules struct {
	Probability        [7]float64 // by credit quality step
	InsurerProbability []Knot
	BankProbability    float64
	OtherProbability   float64

	Reinsurance, PledgedReinsurance                             Recovery
	Cleared, ClearedWeakly, ClearingMember, Margined, Bilateral Recovery

	MortgageCollateral float64 // share of the property's value that counts
	MortgageFloor      float64 // least loss, as a share of the loan less its guarantee

	ForborneType2 bool    // forborne and defaulted loans are type 2 exposures and bear no spread risk
	ForborneFloor float64 // their least loss given default, as a share of the loan
	RepoType1     bool    // repurchase agreements are type 1 exposures, net of collateral, and not type 2

	// The type 1 charge is LowMultiple standard deviations while one is at most
	// LowLimit of the total loss given default, HighMultiple up to HighLimit, then that total.
	LowLimit, LowMultiple, HighLimit, HighMultiple float64
	Gamma                                          float64 // γ = 0.25 gives the 1.25, 1.5 and 2.5 of Art. 201

	OverdueWeight, ForborneWeight, OtherWeight float64 // type 2 charge by unit of loss given default

	_ struct{}
}

// A Recovery gives the loss given default of a treaty or a derivative:
//
//	Loss·(value + Mitigation·risk mitigation) - Collateral·F·collateral
//
// where F is 1 if the collateral is held apart.
type Recovery struct {
	Loss, Mitigation, Collateral, F float64
	Probability                     float64 // of default, if the law sets it; else 0
}

// LifeRules holds Art. 137 to 143, which health run like life insurance shares.
// Changes are relative, as in [risk.PolicyChange].
type LifeRules struct {
	Mortality, Longevity, Catastrophe  float64
	Inception                          []float64 // by year
	Recovery                           float64
	Expense, ExpenseInflation          float64
	Revision                           float64
	LapseUp, LapseDown, LapseFallLimit float64
	MassLapse, NonRetailMassLapse      float64 // the second for a [risk.Group] marked GroupPension

	_ struct{}
}

// HealthRules holds what Art. 151 to 163 add to [LifeRules].
type HealthRules struct {
	Revision                       float64
	MedicalCosts, MedicalInflation float64 // up or down

	// Persistency is the rise in the rates of persistency of PersistencyLimit or less.
	// Elsewhere recovery falls, as in life (Art. 156).
	Persistency, PersistencyLimit float64

	Injured        Injuries // share of those struck by an accident who suffer each event
	PandemicIncome float64  // share of the income protection sums insured
	PandemicShare  float64  // share of the insured who fall ill
	PandemicCare   Care     // share of them who need each kind of care

	_ [0]func()
}

// NonLifeRules holds Art. 115 to 117 and 146 to 148, and the factors of Annex XIX.
type NonLifeRules struct {
	Segments map[risk.Segment]SegmentRules

	Multiple       float64 // standard deviations in the charge
	RegionalCredit float64 // share of a volume that spreading over regions can remove
	LongTermShare  float64 // share that counts of the later premiums of future multi-year contracts

	CoverRequired      bool // SegmentRules.Cover needs non-proportional reinsurance in place
	AdverseDevelopment bool // an adverse development cover may lower the reserve deviation

	_ struct{}
}

// SegmentRules holds the parameters of one segment. Replace a deviation to use an
// undertaking-specific parameter.
type SegmentRules struct {
	Premium, Reserve float64 // standard deviations
	Cover            float64 // factor on Premium for non-proportional reinsurance
	Regional         bool    // geographical diversification counts
	Alpha, Beta      float64 // MCR factors on the best estimate and on written premiums
}

// OperationalRules holds Art. 204.
type OperationalRules struct {
	LifePremiums, NonLifePremiums     float64
	Growth                            float64 // premiums above this multiple of the year before count twice
	LifeProvisions, NonLifeProvisions float64
	Cap                               float64 // share of the basic SCR
	UnitLinkedExpenses                float64

	_ [0]func()
}

// MarginRules holds Art. 37 and 39. Year t weighs max(Decay^t, DecayFloor).
type MarginRules struct {
	CostOfCapital, Decay, DecayFloor float64
	Methods                          []MarginMethod // those allowed

	_ struct{}
}

// MinimumRules holds Art. 248 and 251.
type MinimumRules struct {
	Guaranteed, Discretionary, UnitLinked, OtherLife, CapitalAtRisk float64
	Floor, Cap                                                      float64 // shares of the SCR

	_ [0]func()
}

// TierRules holds Art. 82, and the French rule on the profit-sharing reserve.
type TierRules struct {
	Restricted   float64 // most restricted tier 1, as a share of all tier 1
	Lower, Tier3 float64 // most of tiers 2 and 3, and of tier 3, as shares of the SCR
	MinimumTier2 float64 // most of tier 2, as a share of the MCR
	ReserveYears int     // years before the profit-sharing reserve must be credited

	_ [0]func()
}

// Check returns an error that names the first parameter that makes no sense.
// Every function of a rule set calls it.
func (r Rules) Check() error {
	if err := r.check(); err != nil {
		return fmt.Errorf("scr: rules: %w", err)
	}
	return nil
}

func (r *Rules) check() error {
	c := r.Correlations
	if c.Basic == nil {
		return errors.New("empty rule set: start from Current or Review2027")
	}
	for _, m := range []struct {
		name   string
		matrix risk.Correlation
		risks  int
	}{
		{"Basic", c.Basic, 5}, {"MarketUp", c.MarketUp, 6}, {"MarketDown", c.MarketDown, 6},
		{"Equity", c.Equity, 4}, {"Default", c.Default, 2}, {"Life", c.Life, 7},
		{"Health", c.Health, 3}, {"HealthSLT", c.HealthSLT, 6}, {"HealthSegments", c.HealthSegments, len(healthSegments)},
		{"NonLife", c.NonLife, 3}, {"NonLifeCatastrophe", c.NonLifeCatastrophe, 4},
		{"NonLifeSegments", c.NonLifeSegments, len(nonLifeSegments)}, {"PremiumReserve", c.PremiumReserve, 2},
	} {
		if err := m.matrix.Check(m.risks); err != nil {
			return fmt.Errorf("field Correlations.%s: %w", m.name, err)
		}
	}
	for step, row := range r.Spread.Bond {
		if len(row) == 0 {
			return fmt.Errorf("field Spread.Bond has no row %d", step)
		}
	}
	for _, knots := range [][]Knot{r.Spread.InsurerSteps, r.Concentration.InsurerSteps, r.Default.InsurerProbability} {
		if err := checkKnots(knots); err != nil {
			return err
		}
	}
	if s := r.Spread.RegionalStep; s < 0 || s > worstStep {
		return fmt.Errorf("field Spread.RegionalStep is %d: want 0 to %d", s, worstStep)
	}
	if r.Default.ForborneType2 && r.Default.ForborneWeight == 0 {
		return errors.New("field Default.ForborneWeight is 0 and ForborneType2 is set: such loans would bear no charge at all")
	}
	if r.Tiers.Restricted >= 1 || r.Tiers.ReserveYears < 0 {
		return fmt.Errorf("field Tiers is %+v: want Restricted below 1 and ReserveYears of 0 or more", r.Tiers)
	}
	own := *r
	own.RateShocks = curve.ShockRule{} // package curve checks it
	return cmp.Or(
		amount.Check(own, "Correlations", "Longevity", "Recovery", "LapseDown", "Discretionary"),
		amount.CheckShares(own, "Above", "MinDuration", "InsurerSteps", "Ratio", "BankRatio", "UnratedStep", "BankStep", "RegionalStep",
			"LowMultiple", "HighMultiple", "Multiple", "Growth", "LapseUp", "Inception", "Mortality"))
}

// worstStep is the last credit quality step.
const worstStep = 6

func checkKnots(knots []Knot) error {
	if len(knots) == 0 {
		return errors.New("a table by solvency ratio has no knot")
	}
	for i, k := range knots {
		if k.Value > worstStep || i > 0 && k.Ratio <= knots[i-1].Ratio {
			return fmt.Errorf("knots %v: want increasing ratios and values of at most %d", knots, worstStep)
		}
	}
	return nil
}

func interpolate(knots []Knot, ratio float64) float64 {
	if ratio <= knots[0].Ratio {
		return knots[0].Value
	}
	for i, hi := range knots[1:] {
		if lo := knots[i]; ratio < hi.Ratio {
			return lo.Value + (hi.Value-lo.Value)*(ratio-lo.Ratio)/(hi.Ratio-lo.Ratio)
		}
	}
	return knots[len(knots)-1].Value
}
