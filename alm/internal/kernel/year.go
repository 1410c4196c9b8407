package kernel

// Conditions are what policies read of the fund and of the economy in a year.
type Conditions struct {
	Deflator   Lanes
	PriceIndex Lanes
	UnitGrowth Lanes // total-return factor of units
	CashGrowth Lanes
	UnitDrift  Lanes // gain in deflated value of 1 held in units; 0 if the leak is not used as a control

	// At the opening.
	MarketToBook    Lanes // market value of the assets over their book value
	ExpectedRate    Lanes // that savers look for
	TargetRate      Lanes // that the insurer aims at
	OpeningReserves Lanes // in euros, for the whole fund

	// Known only after profit sharing.
	PerKey   Lanes // present value of the fund's own flows, per unit of allocation key
	PPBShare Lanes // PPB per unit of reserves, once they are credited

	Elapsed   float64 // years before this one
	ExitShare float64 // share of last year's rate that leavers earn
}

// Flows sum the movements of a fund's policies in a year.
type Flows struct {
	EuroPremiums, UnitPremiums       Lanes
	EuroBenefits, UnitBenefits       Lanes
	EuroExpenses, UnitExpenses       Lanes
	EuroCommissions, UnitCommissions Lanes

	EuroLoadings, PremiumLoadings, EuroPenalties Lanes

	UnitIncome    Lanes // loadings, rebates and penalties on units, less the cost of floors
	UnitFees      Lanes // taken inside the unit funds, and not rebated
	AnnuityResult Lanes // reserve released beyond the annuities paid
	DueAtClose    Lanes // estimate of the cash that the closing moves will take

	GuaranteedInterest Lanes // gross of loadings, except for CreditedLoadings
	CreditedLoadings   Lanes // loadings on net guarantees that profit sharing pays
	ExitSharing        Lanes // profit sharing paid to leavers
	GuaranteedFlow     Lanes // euro benefits, levies and change in costs, had only the guarantees been served

	Interest, Levies Lanes // on the savings that stay

	SwitchedToUnits, SwitchedToEuro Lanes // by savers

	// Parts of the benefits. Those of accounts are summed only in a run that keeps its flows by cause.
	EuroDeaths, UnitDeaths         Lanes
	EuroMaturities, UnitMaturities Lanes
	AnnuityPayments                Lanes

	// Closing moves.
	Switched    Lanes // from units to the euro fund
	RetireesPPB Lanes // taken along at retirement
	LumpSums    Lanes // paid at retirement

	// At the close.
	ClosingEuro, ClosingUnits Lanes
	ClosingAnnuities          Lanes // the reserves of annuities, within ClosingEuro
	ClosingAtRisk             Lanes // capital at risk

	// Only in a real year.
	ProtectionPaid, NewReserves Lanes
}

// Rows point to a group's row in each table of a year. Decrements and expense levels do
// not depend on the scenario, so the groups that share them share a row.
type Rows struct{ Death, Lapse, Annuity, Expense int32 }

// A DeathRow gives the shares of the contracts that die, mature and remain.
type DeathRow struct{ Die, Mature, Remain float64 }

// A LapseRow gives the structural surrender rates, and what a shock does to the whole ones.
type LapseRow struct {
	OnAmounts, OnCounts float64 // total and partial surrenders, and total ones alone
	Factor, FallLimit   float64 // see [ShockedLapse]
	DynamicOnUnits      float64 // share of the dynamic rate that units take: 1 or 0
}

// An ExpenseRow multiplies a year's expenses and its commissions.
type ExpenseRow struct{ Level, Commission float64 }

// An AnnuityRow is one year of an annuity of 1.
type AnnuityRow struct {
	// With m payments a year, the share (m-1)/(2m) is as if due at the opening, or (m+1)/(2m) if they are in advance.
	// That Advance is paid at the close with the year's interest, beside the Payment.
	Payment, Advance float64

	ClosingReserve             float64 // before the loading
	OpeningAlive, ClosingAlive float64 // share of the annuities in force
}
