package alm

// Movements are a fund's flows and results in one year of one scenario, in about the
// order of computation. Every flow falls at the end of the year.
type Movements struct {
	Deflator          float64
	PolicyholderShare float64 // of book income: (reserves + PPB)/book value, at most 1
	RecurringIncome   float64 // coupons, amortisation, indexation, defaults, dividends, rents, interest
	HedgePayoffs      float64 // of the derivatives; RecurringIncome has them, less the amortisation of their premiums
	Wealth            float64 // market value of assets and units before any flow; derivatives count once they have paid

	Premiums           float64
	EuroInvested       float64 // premiums added to the euro reserves, net of loadings
	EuroBenefits       float64
	UnitBenefits       float64
	EuroPenalties      float64 // kept on surrenders
	Expenses           float64 // those of the policies, and the fixed ones
	Commissions        float64
	UnitFees           float64 // taken inside the unit funds, less what is rebated to the insurer
	InvestmentExpenses float64
	OwnExpenses        float64 // the part of them that is on shareholders' assets, and outside the best estimate
	ProtectionPaid     float64 // net of reinsurance; only in a year of [Advance]

	BondGain    float64 // realised by rebalancing
	IndexGain   float64
	ReserveMove float64 // the part of BondGain that the capitalisation reserve absorbs, before tax
	PDDChange   float64
	AutoGain    float64 // realised by normal turnover
	PREChange   float64

	FinancialIncome    float64 // before the gains realised as a lever
	TechnicalResult    float64 // of the euro fund: loadings, penalties and other provisions released, less costs
	AnnuityResult      float64 // the part of it that comes from annuitants' deaths and loadings
	UnitResult         float64 // the same on units; it is not shared
	ProtectionResult   float64 // booked in year 1; the legal account reads the three figures below instead
	CoverResult        float64 // technical result of the term-death and funeral covers, if they are shared
	CoverIncome        float64 // financial income on the funeral reserves, likewise
	CoverInterest      float64 // and their technical interest
	GuaranteedInterest float64 // gross of loadings, except for CreditedLoadings
	CreditedLoadings   float64 // loadings on net guarantees that profit sharing pays, under Rules.PPBLoading

	ExpectedRate float64
	TargetRate   float64
	ExitSharing  float64 // profit sharing paid to leavers, and on savings switched to units
	Need         float64 // profit sharing that would serve the target rate
	Forced       float64 // PPB credited in any case: at its deadline, or by the yearly release

	// The levers, in their usual order.
	GainsForGuarantees float64
	PPBDraw            float64
	GainsForTarget     float64
	MarginGiven        float64

	Account     float64 // balance of the legal profit-sharing account (compte de participation aux résultats)
	Contractual float64 // profit sharing that the contracts grant
	Budget      float64 // granted above the guarantees: credited now or put in the PPB
	TopUp       float64 // paid by shareholders for rates already promised to leavers, and for CreditedLoadings
	Credited    float64 // to leavers, to those who stay, and as CreditedLoadings

	Switched    float64 // from units to the euro fund, net: by savers, by glide paths and at retirement
	RetireesPPB float64 // PPB that leaves with those who retire

	Levies    float64
	Pretax    float64
	Tax       float64
	NetResult float64 // paid to shareholders or, if negative, by them

	Flow           float64 // best-estimate outflow
	GuaranteedFlow float64 // the same had only the guarantees been served

	// Drift is the change in deflated wealth over the year. It is 0 on average in
	// risk-neutral scenarios, and a scenario's leak is minus its sum over the years.
	Drift float64
}

// Final is the liquidation of a fund, or of a share of it, undiscounted.
type Final struct {
	Bonus         float64 // policyholders' share of the unrealised gains
	Policyholders float64 // reserves, units, PPB and bonus
	Guaranteed    float64 // guaranteed reserves and units
	Tax           float64
	Profit        float64 // unrealised gains less bonus and tax
	Shareholders  float64 // that, with capital, the capitalisation reserve and the other provisions
}
