package risk

// A Shock is an instantaneous change at the valuation date. It is plain data and
// names no regime. The zero value is the central case.
//
// Its parts apply in the order of the fields. Book values never change: the accounts
// meet the shock in the first projected year.
type Shock struct {
	// Name labels the shock in messages. It has no effect on the result.
	Name string `json:"name,omitempty"`

	// TotalsOnly says that the caller will not read Balance.Groups, which a valuer may then
	// leave empty. It changes no other figure, and saves memory on a large book.
	TotalsOnly bool `json:"totals_only,omitempty"`

	// ByCause asks for the flows by cause, from a valuer that has them. It changes no other figure.
	ByCause bool `json:"by_cause,omitempty"`

	// ValuationCurves replace the curve of valuation (volatility adjustment, UFR,
	// extrapolation). Assets keep their market values, so their spreads take up the change.
	ValuationCurves []FundCurve `json:"valuation_curves,omitempty"`

	// MarketCurves are moves of the market: the curve is replaced, and bonds and bond
	// funds are repriced at constant spreads.
	MarketCurves []FundCurve `json:"market_curves,omitempty"`

	// ForeignCurves are moves of the market in other currencies. An asset in a currency that has a
	// curve of its own is repriced by these alone, and keeps its value under MarketCurves.
	ForeignCurves []CurrencyCurve `json:"foreign_curves,omitempty"`

	// Values change the market value of holdings. Unit-linked liabilities follow their assets,
	// and a derivative its notional holdings.
	Values []ValueChange `json:"values,omitempty"`

	// Revaluations replace all that the rest of the shock does to some holdings that are not projected.
	Revaluations []Gain `json:"revaluations,omitempty"`

	// ProRata counts a hedge that gains in proportion to the time that it has left, if that is
	// under a year and it is not rolled (Art. 209(2) and (3)). Losses count whole.
	ProRata bool `json:"pro_rata,omitempty"`

	// EquityVolatility is the rise in the implied volatility of equity, as a decimal,
	// for options of 1, 2, ... years. The last entry holds for longer ones.
	EquityVolatility []float64 `json:"equity_volatility,omitempty"`

	// Policies change decrements and expenses. A group may appear in several entries
	// only if they change different things.
	Policies []PolicyChange `json:"policies,omitempty"`

	_ struct{}
}

// A FundCurve is a whole curve, as a table.
type FundCurve struct {
	// Fund is the fund concerned. Empty means every fund without an entry of its own.
	Fund string `json:"fund,omitempty"`

	// Rates are the annually compounded zero rates at 1, 2, ... years.
	Rates []float64 `json:"rates"`

	_ struct{}
}

// A CurrencyCurve is the risk-free curve of a foreign currency.
type CurrencyCurve struct {
	Currency string `json:"currency"` // ISO 4217

	// Rates are the annually compounded zero rates at 1, 2, ... years. The last one holds for longer terms.
	Rates []float64 `json:"rates"`

	_ struct{}
}

// A Gain is the change in the value of one holding, as an amount. A loss is negative.
type Gain struct {
	Holding int     `json:"holding"` // position in Insurer.Holdings
	Amount  float64 `json:"amount"`
}

// A Pricer revalues derivatives without any projection.
type Pricer interface {
	// Gains returns what a shock adds to the value of the derivatives that it prices, in the order of the holdings.
	// It lists them even where that is 0. A regime sends it no Revaluations.
	Gains(s Shock) ([]Gain, error)
}

// A Revaluation is what a holding gains in one market scenario of a regime, as computed elsewhere.
type Revaluation struct {
	Holding  int     // position in Insurer.Holdings
	Scenario string  // as the regime's explanation names it, such as "interest_up" or "currency_down_USD"
	Change   float64 // after any pro rata; a loss is negative

	_ struct{}
}

// A ValueChange multiplies the market value of one holding by 1 + Change.
type ValueChange struct {
	Holding int     `json:"holding"` // position in Insurer.Holdings
	Change  float64 `json:"change"`  // at least -1
}

// A PolicyChange alters the assumptions of some groups of policies. A zero field
// changes nothing. In a list by year, the last entry holds for all later years.
type PolicyChange struct {
	All    bool  `json:"all,omitempty"`    // every group
	Groups []int `json:"groups,omitempty"` // else these positions in Insurer.Groups

	// Mortality is the relative change of every death rate. Rates are capped at 1.
	Mortality float64 `json:"mortality,omitempty"`
	// ExtraDeaths is added to the death rate of the first year.
	ExtraDeaths float64 `json:"extra_deaths,omitempty"`

	// Lapse is the relative change of the whole surrender rate (rachat), structural
	// plus dynamic. Rates are capped at 1.
	Lapse float64 `json:"lapse,omitempty"`
	// LapseFallLimit, if above 0, is the most that Lapse may take off a rate.
	LapseFallLimit float64 `json:"lapse_fall_limit,omitempty"`
	// StructuralLapse is the relative change of the structural rate alone.
	StructuralLapse float64 `json:"structural_lapse,omitempty"`
	// MassLapse is the share of policies that surrender at once.
	MassLapse float64 `json:"mass_lapse,omitempty"`

	// NoPremiums says that no future premium is received. The policies stay in force without penalty,
	// with the cover that they have paid for.
	NoPremiums bool `json:"no_premiums,omitempty"`

	// Expense is the relative change of expenses, commissions aside.
	Expense float64 `json:"expense,omitempty"`
	// Commission is the relative change of commissions, on savings and on premiums.
	Commission float64 `json:"commission,omitempty"`
	// ExpenseInflation is added to the yearly inflation of expenses, by year.
	ExpenseInflation []float64 `json:"expense_inflation,omitempty"`

	// Inception is the relative change of the rate of new disability claims, by year.
	Inception []float64 `json:"inception,omitempty"`
	// Recovery is the relative change of the rate at which disability claims end.
	Recovery float64 `json:"recovery,omitempty"`
	// Persistency takes the place of Recovery in the years in which no more than the share
	// PersistencyLimit of the claims go on. It is the relative change of that share.
	Persistency      float64 `json:"persistency,omitempty"`
	PersistencyLimit float64 `json:"persistency_limit,omitempty"`
	// Revision is the relative change of annuities in payment.
	Revision float64 `json:"revision,omitempty"`

	// MedicalCosts is the relative change of medical payments, and MedicalInflation is
	// added to their yearly inflation. They go to groups of line HealthMedical only.
	MedicalCosts     float64 `json:"medical_costs,omitempty"`
	MedicalInflation float64 `json:"medical_inflation,omitempty"`

	_ struct{}
}
