package alm

// Rules are a fund's management actions and the legal limits on them. Start from
// [DefaultRules]: the zero value is refused. Articles are those of the Code des assurances.
type Rules struct {
	// Allocation is the target by year; the last entry repeats. Empty means today's market weights.
	Allocation []Weights

	Units            UnitMix
	BondFundMaturity int // years

	ExpectedSpread float64 // savers expect the 10-year rate less this
	TargetMemory   float64 // weight of last year's target rate in this year's; the expected rate has the rest
	ExitShare      float64 // share of last year's rate that leavers earn

	// The share of each resource that one year may use to reach the target rate, in
	// the order of use. A limit of 0 switches the lever off.
	PPBLimit    float64
	GainLimit   float64 // unrealised gains on index lines
	MarginLimit float64 // the insurer's margin

	PPBCap      float64 // PPB above this share of the reserves is credited at once
	PPBDeadline int     // years within which a vintage is credited: 8, or 15 in a pension canton (A132-16)
	AutoGain    float64 // share of equity gains that normal turnover realises each year

	InvestmentExpense float64 // yearly, as a share of opening market value
	ExpenseLevel      float64 // multiplies all expenses
	ExpenseDrift      float64 // yearly growth of that multiplier

	FinancialShare float64 // policyholders' legal share of the financial balance (A132-11)
	TechnicalShare float64 // and of a technical profit
	PDDThreshold   float64 // loss beyond which a line is written down
	Levy           float64 // social levy on euro interest (prélèvements sociaux)

	_ struct{}
}

// DefaultRules returns the legal shares and, for the rest, model-chosen values
// that follow French practice as Carrot (2022) and Jonglez (2022) describe it.
func DefaultRules() Rules {
	return Rules{
		Units:             UnitMix{Equity: 0.6, BondFunds: 0.4},
		BondFundMaturity:  5,
		ExpectedSpread:    0.003,
		TargetMemory:      0.5,
		ExitShare:         1,
		PPBLimit:          0.5,
		GainLimit:         0.5,
		MarginLimit:       0.5,
		PPBCap:            0.08,
		PPBDeadline:       8,
		AutoGain:          0.1,
		InvestmentExpense: 0.001,
		ExpenseLevel:      1,
		FinancialShare:    0.85,
		TechnicalShare:    0.9,
		PDDThreshold:      0.2,
		Levy:              0.172,
	}
}
