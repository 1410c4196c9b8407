package alm

import "github.com/solvency/solvency/alm/internal/asset"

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

	// MarginFirst gives up margin before it realises gains for the target rate.
	MarginFirst bool

	// CashFirst sells bonds that are above their target weight only as far as cash is lacking.
	CashFirst bool

	PPBRelease  float64 // least share of the opening PPB that is credited each year, oldest first
	PPBCap      float64 // PPB above this share of the reserves is credited at once
	PPBDeadline int     // years within which a vintage is credited: 8, or 15 in a pension canton (A132-16)
	AutoGain    float64 // share of equity gains that normal turnover realises each year

	// ClauseCarry makes the contractual clause carry financial losses forward, as the
	// legal account does: contracts then share no income until Fund.ClauseDebit is made good.
	ClauseCarry bool

	// ClauseAtOnce credits each contract its own contractual share in the year that earns it.
	// Otherwise that share is pooled, and may wait in the PPB.
	ClauseAtOnce bool

	// PPBLoading counts the loading on a net guarantee as profit sharing, which the PPB may
	// pay, and not as guaranteed interest. A guarantee that never binds is then worth the same, net or gross.
	PPBLoading bool

	// StructuralUnitLapses spares units the dynamic surrenders, which answer to the rate served on euro savings.
	StructuralUnitLapses bool

	InvestmentExpense     float64     // yearly, as a share of opening market value
	InvestmentExpenseBase ExpenseBase // the assets whose expenses enter the best estimate
	ExpenseLevel          float64     // multiplies all expenses
	ExpenseDrift          float64     // yearly growth of that multiplier

	// FixedRunOff is the share of today's business below which Fund.FixedExpenses run off with
	// it. With 1 they do so from the start, as new business takes them over. Nil means 0.05, model-chosen.
	FixedRunOff *float64

	FinancialShare float64 // policyholders' legal share of the financial balance (A132-11)
	TechnicalShare float64 // and of a technical profit
	PDDThreshold   float64 // loss beyond which a line is written down
	Levy           float64 // social levy on euro interest (prélèvements sociaux)

	// ProtectionUnshared keeps the results of term-death and funeral covers out of the
	// legal account, into which A132-11 brings them.
	ProtectionUnshared bool

	// PremiumRetention is the least share of term-death premiums that the insurer keeps
	// out of the legal account. Nil means 0.045 (A132-11).
	PremiumRetention *float64

	_ struct{}
}

// An ExpenseBase says whose assets bear the investment expenses of the best estimate.
// Shareholders pay the rest.
type ExpenseBase string

// The bases of investment expenses. The empty one means PolicyholderAssets.
const (
	PolicyholderAssets ExpenseBase = "policyholders" // those behind reserves and PPB (Regulation 2015/35, Art. 31)
	AllAssets          ExpenseBase = "all"           // a simplification that EIOPA's guideline 28A allows
)

// The values of the rules that may be left nil.
const (
	defaultFixedRunOff    = 0.05
	legalPremiumRetention = 0.045
)

func (r *Rules) fixedRunOff() float64      { return valueOr(r.FixedRunOff, defaultFixedRunOff) }
func (r *Rules) premiumRetention() float64 { return valueOr(r.PremiumRetention, legalPremiumRetention) }

func (r *Rules) bondFund() asset.BondFund { return asset.BondFund{Maturity: r.BondFundMaturity} }

func (r *Rules) lineRules() asset.LineRules {
	return asset.LineRules{BondFund: r.bondFund(), PDDThreshold: r.PDDThreshold, AutoGain: r.AutoGain}
}

func valueOr(stated *float64, otherwise float64) float64 {
	if stated == nil {
		return otherwise
	}
	return *stated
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

// MarketRules returns [DefaultRules] with three choices that are usual on the French market: the
// clause carries losses forward, the PPB bears the loading, and units take no dynamic surrender.
func MarketRules() Rules {
	r := DefaultRules()
	r.ClauseCarry, r.PPBLoading, r.StructuralUnitLapses = true, true, true
	return r
}
