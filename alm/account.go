package alm

// An Account is the savings of a group of contracts and the terms on which they grow.
type Account struct {
	Euro  float64 // reserve of the euro fund (PM, provision mathématique)
	Units float64 // unit-linked savings (UC, unités de compte)

	Guarantee      float64 // minimum rate on euro savings (TMG, taux minimum garanti)
	GrossGuarantee bool    // the guarantee is before EuroLoading, so savings can shrink

	// After GuaranteeYears, GuaranteeAfter takes the place of Guarantee. 0 years means for ever.
	GuaranteeYears int
	GuaranteeAfter float64

	ProfitShare float64 // contractual share of the financial yield
	Bonus       float64 // offset from the fund's common rate
	LastRate    float64 // net rate served last year

	// Shares of savings: the insurer's charges (chargements sur encours), its real
	// expenses (frais), and what it pays to distributors.
	EuroLoading, UnitLoading       float64
	EuroExpense, UnitExpense       float64
	EuroCommission, UnitCommission float64

	// UnitFee is taken each year inside the unit funds, as a share of the units. UnitRebate is the
	// part of it that their managers pass to the insurer (rétrocessions), likewise.
	UnitFee, UnitRebate float64

	ContractCost float64 // expenses per contract, at today's prices

	_ struct{}
}

// netGuarantee returns the guaranteed rate net of loadings.
func (a *Account) netGuarantee() float64 {
	if a.GrossGuarantee {
		return a.Guarantee - a.EuroLoading
	}
	return a.Guarantee
}

// afterExpiry returns the account once its guarantee has ended.
func (a Account) afterExpiry() Account {
	a.Guarantee, a.GuaranteeYears, a.GuaranteeAfter = a.GuaranteeAfter, 0, 0
	return a
}

// unitCharge returns all that is taken off the units each year.
func (a *Account) unitCharge() float64 { return a.UnitLoading + a.UnitFee }

func (a *Account) check(c *checker) {
	c.amount("pm", a.Euro)
	c.amount("uc", a.Units)
	c.rate("tmg", a.Guarantee)
	c.whole("tmg_years", a.GuaranteeYears, 0, maxYears)
	c.rate("tmg_after", a.GuaranteeAfter)
	if a.GuaranteeAfter != 0 && a.GuaranteeYears == 0 {
		c.fail("tmg_after", "got %v, but the guarantee never ends: give the years for which it holds", a.GuaranteeAfter)
	}
	c.share("pb_rate", a.ProfitShare)
	c.rate("bonus", a.Bonus)
	c.rate("last_rate", a.LastRate)
	c.charge("load_euro", a.EuroLoading)
	c.charge("load_uc", a.UnitLoading)
	c.charge("exp_euro", a.EuroExpense)
	c.charge("exp_uc", a.UnitExpense)
	c.charge("comm_euro", a.EuroCommission)
	c.charge("comm_uc", a.UnitCommission)
	c.amount("unit_cost", a.ContractCost)
	before := len(c.faults)
	c.share("rebate_uc", a.UnitRebate)
	c.share("fee_uc", a.UnitFee)
	switch {
	case len(c.faults) > before:
	case a.UnitRebate > a.UnitFee:
		c.fail("rebate_uc", "got %v, want at most the fee that it comes from, %v", a.UnitRebate, a.UnitFee)
	case a.UnitFee > 0 && a.unitCharge() > 1:
		c.fail("fee_uc", "got %v, which takes more than all the units with their loading of %v", a.UnitFee, a.UnitLoading)
	}
}
