package scr

import (
	"time"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// Current returns the rules for valuation dates up to 29 January 2027: Delegated
// Regulation (EU) 2015/35 as amended by 2019/981.
func Current() Rules {
	return Rules{
		Name:  "Solvency II",
		Until: time.Date(2027, time.January, 29, 0, 0, 0, 0, time.UTC),
		Unverified: []string{
			"Spread.RegionalStep", "Spread.Infrastructure (unrated)", "Spread.InfrastructureCorporate (unrated)",
			"Concentration.BankStep", "Concentration.RegionalFactor",
			"Default.PledgedReinsurance", "Default.Cleared", "Default.ClearedWeakly", "Default.Margined",
			"Default.Bilateral", "Default.MortgageCollateral", "Default.Reinsurance (F)",
			"Health.Injured", "NonLife.LongTermShare", "NonLife.Segments (deviations amended in 2019)",
		},
		Extrapolation: curve.SmithWilson,
		RateShocks:    curve.CurrentShocks(),
		Correlations:  currentCorrelations(),
		Equity: EquityRules{
			Type1: EquityShock{0.39, 1}, Type2: EquityShock{0.49, 1},
			Infrastructure: EquityShock{0.30, 0.77}, InfrastructureCorporate: EquityShock{0.36, 0.92},
			Reduced: 0.22,
			Weight:  0.5, Drift: 0.08, Corridor: 0.10,
		},
		Property: 0.25,
		Spread:   currentSpread(),
		Concentration: ConcentrationRules{
			Threshold:       [7]float64{0.03, 0.03, 0.03, 0.015, 0.015, 0.015, 0.015},
			Factor:          [7]float64{0.12, 0.12, 0.21, 0.27, 0.73, 0.73, 0.73},
			SovereignFactor: [7]float64{0, 0, 0.12, 0.21, 0.27, 0.73, 0.73},
			RegionalFactor:  0.12,

			CoveredThreshold: 0.15, PropertyThreshold: 0.10, PropertyFactor: 0.12,
			UnratedStep: 5, BankStep: 3.82,
			InsurerSteps: []Knot{{0.95, 5}, {1, 3.82}, {1.22, 3}, {1.75, 2}, {1.96, 1}},
		},
		GroupingLimit: 0.20,
		Currency:      0.25,
		// Implementing Regulation (EU) 2015/2017.
		EuroPegs: map[string]float64{"DKK": 0.0039, "BGN": 0.0181, "XOF": 0.0218, "XAF": 0.0196, "KMF": 0.02},
		Default:  currentDefault(),
		Life: LifeRules{
			Mortality: 0.15, Longevity: -0.20, Catastrophe: 0.0015,
			Inception: []float64{0.35, 0.25}, Recovery: -0.20,
			Expense: 0.10, ExpenseInflation: 0.01, Revision: 0.03,
			LapseUp: 0.5, LapseDown: -0.5, LapseFallLimit: 0.20,
			MassLapse: 0.40, NonRetailMassLapse: 0.70,
		},
		Health: HealthRules{
			Revision: 0.04, MedicalCosts: 0.05, MedicalInflation: 0.01,
			Persistency: 0.20, PersistencyLimit: 0.50,
			Injured:        Injuries{Death: 0.10, PermanentDisability: 0.035, YearDisability: 0.165, Treatment: 0.30},
			PandemicIncome: 0.000075, PandemicShare: 0.4,
			PandemicCare: Care{Hospital: 0.01, Consultation: 0.20, Informal: 0.79},
		},
		NonLife:    NonLifeRules{Segments: currentSegments(), Multiple: 3, RegionalCredit: 0.25, LongTermShare: 0.30},
		Intangible: 0.8,
		Operational: OperationalRules{
			LifePremiums: 0.04, NonLifePremiums: 0.03, Growth: 1.2,
			LifeProvisions: 0.0045, NonLifeProvisions: 0.03,
			Cap: 0.3, UnitLinkedExpenses: 0.25,
		},
		Margin: MarginRules{
			CostOfCapital: 0.06, Decay: 1, DecayFloor: 1,
			Methods: []MarginMethod{ByDrivers, ByBestEstimate, ByDuration, ByPercentage},
		},
		Minimum: MinimumRules{
			Guaranteed: 0.037, Discretionary: -0.052, UnitLinked: 0.007, OtherLife: 0.021, CapitalAtRisk: 0.0007,
			Floor: 0.25, Cap: 0.45,
		},
		Tiers: TierRules{Restricted: 0.20, Lower: 0.50, Tier3: 0.15, MinimumTier2: 0.20, ReserveYears: 8},
	}
}

// Review2027 returns the rules from 30 January 2027: Directive (EU) 2025/2 and
// Delegated Regulation (EU) 2026/269. Many of its changes are second-hand.
func Review2027() Rules {
	r := Current()
	r.Name, r.Until = "Solvency II, 2027 review", time.Time{}
	r.Unverified = append(r.Unverified,
		"Margin.Decay", "Equity.ProgrammeLimit",
		"Spread.STSSenior", "Spread.STSJunior", "Spread.Senior", "Spread.Junior",
		"Concentration.PublicByStep", "Concentration.LongOnly",
		"Default.ForborneFloor", "Default.MortgageFloor", "Default.RepoType1",
		"NonLife.CoverRequired", "NonLife.Segments (Alpha, Beta, Regional)")

	r.Extrapolation, r.RateShocks = curve.Alternative, curve.Review2027Shocks()
	r.Correlations.MarketDown = marketCorrelation(0.5, 0.25)
	r.Equity.Corridor, r.Equity.Programmes, r.Equity.ProgrammeLimit = 0.13, true, 0.10
	r.Spread = reviewSpread()
	r.Concentration.PublicByStep, r.Concentration.RegionalStep, r.Concentration.LongOnly = true, 1, true

	d := &r.Default
	d.PledgedReinsurance.F = d.Bilateral.F
	d.ClearingMember = d.Cleared
	d.MortgageFloor = 0.05
	d.ForborneType2, d.ForborneFloor, d.ForborneWeight = true, 0.36, 1
	d.RepoType1 = true

	r.NonLife.CoverRequired, r.NonLife.AdverseDevelopment = true, true
	for segment, factors := range map[risk.Segment][2]float64{
		risk.MedicalExpense: {0.054, 0.047}, risk.IncomeProtection: {0.131, 0.08}, risk.WorkersCompensation: {0.103, 0.09},
		risk.Credit: {0.16, 0.177}, risk.LegalExpenses: {0.052, 0.078}, risk.Assistance: {0.203, 0.06},
		risk.NonProportionalHealth: {0.159, 0.159},
	} {
		s := r.NonLife.Segments[segment]
		s.Alpha, s.Beta = factors[0], factors[1]
		r.NonLife.Segments[segment] = s
	}
	property := r.NonLife.Segments[risk.NonProportionalProperty]
	property.Regional = true
	r.NonLife.Segments[risk.NonProportionalProperty] = property

	// The two cruder methods cannot carry the decay.
	r.Margin = MarginRules{CostOfCapital: 0.0475, Decay: 0.96, DecayFloor: 0.5, Methods: []MarginMethod{ByDrivers, ByBestEstimate}}
	return r
}

func currentCorrelations() Correlations {
	const q, h = 0.25, 0.5
	life := func() risk.Correlation { // Art. 136
		return risk.Correlation{{-q}, {q, 0}, {q, q, h}, {0, q, 0, h}, {0, q, 0, h, 0}, {q, 0, q, q, 0, q}}
	}
	return Correlations{
		Basic:              risk.Correlation{{q}, {q, q}, {q, q, q}, {q, h, 0, 0}}, // Directive, Annex IV
		MarketUp:           marketCorrelation(0, 0),
		MarketDown:         marketCorrelation(h, h),
		Equity:             risk.Correlation{{0.75}, {0.75, 1}, {0.75, 1, 1}}, // Art. 168
		Default:            risk.Correlation{{0.75}},                          // Art. 189
		Life:               life(),
		Health:             risk.Correlation{{h}, {q, q}},            // Art. 144
		HealthSLT:          life()[:5],                               // Art. 151
		HealthSegments:     risk.Correlation{{h}, {h, h}, {h, h, h}}, // Annex XV
		NonLife:            risk.Correlation{{q}, {0, 0}},            // Art. 114
		NonLifeCatastrophe: risk.Correlation{{1}, {0, 0}, {0, 0, 0}}, // Art. 119
		PremiumReserve:     risk.Correlation{{h}},                    // Art. 117
		NonLifeSegments: risk.Correlation{ // Annex IV
			{h},
			{h, q},
			{q, q, q},
			{h, q, q, q},
			{q, q, q, q, h},
			{h, h, q, q, h, h},
			{q, h, h, h, q, q, q},
			{h, h, h, h, h, h, h, h},
			{q, q, q, q, h, h, h, q, q},
			{q, q, h, h, q, q, q, q, h, q},
			{q, q, q, h, q, q, q, h, q, q, q},
		},
	}
}

// marketCorrelation is the matrix of Art. 164, given the correlation of interest with
// equity and property, and with spread.
func marketCorrelation(a, spread float64) risk.Correlation {
	return risk.Correlation{{a}, {a, 0.75}, {spread, 0.75, 0.5}, {0, 0, 0, 0}, {0.25, 0.25, 0.25, 0.25, 0}}
}

func currentDefault() DefaultRules {
	bilateral := Recovery{Loss: 0.9, Mitigation: 1, Collateral: 1, F: 0.9}
	return DefaultRules{
		Probability: [7]float64{0.00002, 0.0001, 0.0005, 0.0024, 0.012, 0.042, 0.042},
		InsurerProbability: []Knot{
			{0.75, 0.042}, {0.95, 0.012}, {1, 0.005}, {1.22, 0.0024}, {1.25, 0.002}, {1.5, 0.001}, {1.75, 0.0005}, {1.96, 0.0001},
		},
		BankProbability: 0.005, OtherProbability: 0.042,

		Reinsurance:        Recovery{Loss: 0.5, Mitigation: 0.5, Collateral: 1, F: 0.5},
		PledgedReinsurance: Recovery{Loss: 0.9, Mitigation: 0.5, Collateral: 1, F: 0.18},
		Cleared:            Recovery{Loss: 0.18, Mitigation: 0.5, Collateral: 0.5, F: 0.18, Probability: 0.00002},
		ClearedWeakly:      Recovery{Loss: 0.16, Mitigation: 0.5, Collateral: 0.5, F: 0.16, Probability: 0.0001},
		Margined:           Recovery{Loss: 0.9, Mitigation: 0.5, Collateral: 0.5, F: 0.9},
		ClearingMember:     bilateral,
		Bilateral:          bilateral,
		MortgageCollateral: 0.8,

		LowLimit: 0.07, LowMultiple: 3, HighLimit: 0.20, HighMultiple: 5, Gamma: 0.25,
		OverdueWeight: 0.9, OtherWeight: 0.15,
	}
}

// currentSegments holds Annexes II, XIV and XIX.
func currentSegments() map[risk.Segment]SegmentRules {
	return map[risk.Segment]SegmentRules{
		risk.MotorLiability:          {0.10, 0.09, 0.8, true, 0.085, 0.094},
		risk.OtherMotor:              {0.08, 0.08, 1, true, 0.075, 0.075},
		risk.Marine:                  {0.15, 0.11, 1, true, 0.103, 0.14},
		risk.Fire:                    {0.08, 0.10, 0.8, true, 0.094, 0.075},
		risk.GeneralLiability:        {0.14, 0.11, 0.8, true, 0.103, 0.131},
		risk.Credit:                  {0.19, 0.172, 1, false, 0.177, 0.113},
		risk.LegalExpenses:           {0.083, 0.055, 1, true, 0.113, 0.066},
		risk.Assistance:              {0.064, 0.22, 1, true, 0.186, 0.085},
		risk.Miscellaneous:           {0.13, 0.20, 1, true, 0.186, 0.122},
		risk.NonProportionalCasualty: {0.17, 0.20, 1, false, 0.186, 0.159},
		risk.NonProportionalMarine:   {0.17, 0.20, 1, false, 0.186, 0.159},
		risk.NonProportionalProperty: {0.17, 0.20, 1, false, 0.186, 0.159},
		risk.MedicalExpense:          {0.05, 0.057, 1, true, 0.047, 0.047},
		risk.IncomeProtection:        {0.085, 0.14, 1, true, 0.131, 0.085},
		risk.WorkersCompensation:     {0.096, 0.11, 1, true, 0.107, 0.075},
		risk.NonProportionalHealth:   {0.17, 0.17, 1, false, 0.186, 0.159},
	}
}
