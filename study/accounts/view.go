package accounts

// Views are the accounts as the scenarios give them.
type Views struct {
	Mean                View       `json:"mean"` // the plain mean, with no deflator
	Quantiles           []Quantile `json:"quantiles"`
	CertaintyEquivalent View       `json:"certainty_equivalent"`
	Scenario            *Scenario  `json:"scenario,omitempty"`
}

// A Quantile holds, in each cell, the value of rank ceil(Level·N) among N scenarios. Its cells
// come from different scenarios, so they do not add up.
type Quantile struct {
	Level float64 `json:"level"`
	View
}

// A Scenario is one path.
type Scenario struct {
	Number int `json:"number"` // from 1
	View
}

// A View holds yearly accounts. Stocks are those of the year's close, and year 0 has the opening stocks and no income.
// They cover what is projected: other assets, other liabilities and non-life business are outside them.
//
// What is sold because a projection ends is sold after that year's close. If some business goes on, such as annuities
// past the book's horizon or another fund, the next year's income has that sale and those benefits.
type View struct {
	Assets        Assets        `json:"assets"`
	Liabilities   Liabilities   `json:"liabilities"`
	Income        Income        `json:"income"`
	ProfitSharing ProfitSharing `json:"profit_sharing"`
	Indicators    Indicators    `json:"indicators"`
}

// Assets (actif) are at book value.
type Assets struct {
	Bonds      []float64 `json:"bonds"`
	IndexLines []float64 `json:"index_lines"` // net of PDD
	Cash       []float64 `json:"cash"`
	Units      []float64 `json:"units"`
	Other      []float64 `json:"other"` // premiums of derivatives not yet amortised
}

// Liabilities (passif) add up to the assets.
type Liabilities struct {
	EuroReserves          []float64 `json:"euro_reserves"` // of savings, plans and annuities
	UnitReserves          []float64 `json:"unit_reserves"`
	PPB                   []float64 `json:"ppb"`
	PRE                   []float64 `json:"pre"`
	CapitalisationReserve []float64 `json:"capitalisation_reserve"`
	Capital               []float64 `json:"capital"` // each year's result is paid out, and a loss refunded
	Other                 []float64 `json:"other"`   // PAF and PGG; in year 0, also the reserves of protection
}

// Income (compte de résultat) adds up to the net result. Gains are positive.
type Income struct {
	Premiums        []float64 `json:"premiums"`
	FinancialIncome []float64 `json:"financial_income"` // net of investment expenses, PDD and the capitalisation reserve
	UnitGains       []float64 `json:"unit_gains"`       // ajustements ACAV, net of the fees inside the unit funds
	Benefits        []float64 `json:"benefits"`
	Levies          []float64 `json:"levies"`
	ReserveChange   []float64 `json:"reserve_change"` // in euros and in units
	PPBChange       []float64 `json:"ppb_change"`
	PREChange       []float64 `json:"pre_change"`
	Expenses        []float64 `json:"expenses"`
	Commissions     []float64 `json:"commissions"`

	// Other is the PAF and PGG released, and the tax that the capitalisation reserve bears. Year 1 also has
	// the whole result of protection: its reserves less its best estimate, net of reinsurance.
	Other []float64 `json:"other"`
	Tax   []float64 `json:"tax"`
}

// ProfitSharing follows the legal account (compte de participation aux résultats), then the PPB.
type ProfitSharing struct {
	FinancialShare     []float64 `json:"financial_share"`
	TechnicalShare     []float64 `json:"technical_share"`
	DebitBrought       []float64 `json:"debit_brought"`
	Account            []float64 `json:"account"`             // the first two, less the third
	GuaranteedInterest []float64 `json:"guaranteed_interest"` // counts towards the account
	Contractual        []float64 `json:"contractual"`         // what the clauses grant above the guarantees
	Granted            []float64 `json:"granted"`             // above the guarantees: by law, by clause or by choice
	Credited           []float64 `json:"credited"`
	PPBAdded           []float64 `json:"ppb_added"`    // what is granted, and not credited in the year
	PPBReleased        []float64 `json:"ppb_released"` // the oldest is credited first
}

// Indicators are the figures that management follows.
type Indicators struct {
	NetResult []float64 `json:"net_result"`

	// RateServed (taux servi) is net of loadings, and weighted by the reserves that stay; it is 0 if there are none.
	// Across funds, both rates are weighted by closing euro reserves.
	RateServed []float64 `json:"rate_served"`
	TargetRate []float64 `json:"target_rate"`

	// MarketValue is that of the assets. After year 0, derivatives are not priced and count at book value.
	MarketValue     []float64 `json:"market_value"`
	UnrealisedGains []float64 `json:"unrealised_gains"`
	Deflator        []float64 `json:"deflator"` // past a fund's last year, it follows the curve
}

// The positions of the lines in a year.
const (
	bonds = iota
	indexLines
	cash
	units
	otherAssets

	euroReserves
	unitReserves
	ppb
	pre
	capitalisationReserve
	capital
	otherLiabilities

	premiums
	financialIncome
	unitGains
	benefits
	levies
	reserveChange
	ppbChange
	preChange
	expenses
	commissions
	otherIncome
	tax

	financialShare
	technicalShare
	debitBrought
	account
	guaranteedInterest
	contractual
	granted
	credited
	ppbAdded
	ppbReleased

	netResult
	marketValue
	unrealisedGains
	rateServed // this and the next two do not add up across funds
	targetRate
	deflator

	lineCount
)

// A year holds every line at one date.
type year [lineCount]float64

func newView(years []year) (v View) {
	a, l, i, s, x := &v.Assets, &v.Liabilities, &v.Income, &v.ProfitSharing, &v.Indicators
	for line, series := range [lineCount]*[]float64{
		bonds: &a.Bonds, indexLines: &a.IndexLines, cash: &a.Cash, units: &a.Units, otherAssets: &a.Other,

		euroReserves: &l.EuroReserves, unitReserves: &l.UnitReserves, ppb: &l.PPB, pre: &l.PRE,
		capitalisationReserve: &l.CapitalisationReserve, capital: &l.Capital, otherLiabilities: &l.Other,

		premiums: &i.Premiums, financialIncome: &i.FinancialIncome, unitGains: &i.UnitGains, benefits: &i.Benefits,
		levies: &i.Levies, reserveChange: &i.ReserveChange, ppbChange: &i.PPBChange, preChange: &i.PREChange,
		expenses: &i.Expenses, commissions: &i.Commissions, otherIncome: &i.Other, tax: &i.Tax,

		financialShare: &s.FinancialShare, technicalShare: &s.TechnicalShare, debitBrought: &s.DebitBrought, account: &s.Account,
		guaranteedInterest: &s.GuaranteedInterest, contractual: &s.Contractual, granted: &s.Granted, credited: &s.Credited,
		ppbAdded: &s.PPBAdded, ppbReleased: &s.PPBReleased,

		netResult: &x.NetResult, marketValue: &x.MarketValue, unrealisedGains: &x.UnrealisedGains,
		rateServed: &x.RateServed, targetRate: &x.TargetRate, deflator: &x.Deflator,
	} {
		*series = make([]float64, len(years))
		for t := range years {
			(*series)[t] = years[t][line] + 0 // which turns -0 to 0
		}
	}
	return v
}
