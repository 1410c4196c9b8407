// Package statutory keeps the French accounts of one fund in one scenario: the provisions,
// the profit sharing that the law and the contracts require, the result and its tax.
//
// It knows no asset, no policy and no market. Its caller enters in [Year] what the assets and the
// policies give, and calls the steps in turn. Whatever a management rule asks for, the
// legal minimum is granted and every euro is booked once. Articles are those of the Code des assurances.
//
// In the formulas, x⁺ is max(x, 0), and a quotient by 0 or less is 0.
package statutory

import "github.com/solvency/solvency/alm/internal/kernel"

// Rules are the legal shares, and the choices that hold in every year.
type Rules struct {
	TaxRate        float64
	FinancialShare float64 // policyholders' legal share of the financial balance
	TechnicalShare float64 // and of a technical profit
	PPBCap         float64 // PPB above this share of the staying reserves is credited at once
	PPBRelease     float64 // least share of the opening PPB that is credited
	ClauseCarry    bool    // the contractual clause carries financial losses forward
}

// Accounts are the balances of a fund, and its current year.
type Accounts struct {
	Rules *Rules
	Balances
	Year
}

// Balances are what one year hands to the next. The book value of the assets is
//
//	Reserves + PPB + CapitalisationReserve + PRE + OtherProvisions + Capital
type Balances struct {
	Reserves              float64 // of the policies, in euros: the opening ones until the year is closed
	PPB                   Vintages
	CapitalisationReserve float64
	PRE                   float64
	OtherProvisions       float64 // PAF and PGG
	Capital               float64

	Debit       float64 // of the legal account
	ClauseDebit float64 // financial losses that the clause carries forward
	TaxLosses   float64
}

// A Year holds a year's amounts. Those that alm.Movements also has mean the same.
type Year struct {
	PolicyholderShare float64 // π

	// From the assets.
	RecurringIncome, InvestmentExpenses float64
	BondGain, IndexGain                 float64 // realised by trades
	PDDChange, AutoGain                 float64
	UnrealisedGain                      float64 // net, on the assets that the PRE covers, after those two

	// From the policies.
	TechnicalResult, UnitResult, ProtectionResult float64
	GuaranteedInterest                            float64
	ExitSharing, CreditedLoadings                 float64
	Covers                                        Covers

	ProvisionsReleased float64 // into TechnicalResult

	// Set by Provide.
	ReserveMove, PREChange, FinancialIncome float64

	// Set by the steps of profit sharing.
	Need   float64 // what would serve the target rate
	Forced float64 // the PPB that is credited in any case
	AtOnce float64 // what the clauses owe this year to those who stay

	GainsForGuarantees, PPBDraw, GainsForTarget, MarginGiven float64

	Account     float64 // balance of the legal account (compte de participation aux résultats)
	Contractual float64 // what the contracts' clauses grant
	Budget      float64 // what must be granted above the guarantees
	TopUp       float64 // what shareholders add to pay what is owed
	Credited    float64

	// Set by Close.
	Pretax, Tax, NetResult float64
}

// ShareOfAssets returns π, the share of the book assets that backs reserves and PPB. Policyholders
// share in that part of the financial income; the rest is earned on the shareholders' funds (A132-13 and 14).
func (b *Balances) ShareOfAssets(bookValue float64) float64 {
	return min(1, kernel.Ratio(b.Reserves+b.PPB.Total(), bookValue))
}

// Provide moves the capitalisation reserve and the PRE, and sets the financial income. That is net of
// write-downs and of investment expenses, and leaves out the bond gains that the reserve takes.
func (a *Accounts) Provide() {
	// The capitalisation reserve takes bond gains, and losses up to its balance, net of tax (R343-14).
	a.ReserveMove = max(a.BondGain, -a.CapitalisationReserve)
	a.CapitalisationReserve += (1 - a.Rules.TaxRate) * a.ReserveMove

	// The PRE covers a net unrealised loss by thirds (R343-5).
	loss := max(-a.UnrealisedGain, 0)
	pre := min(loss, a.PRE+loss/3)
	a.PREChange = pre - a.PRE
	a.PRE = pre

	a.FinancialIncome = a.RecurringIncome + a.IndexGain + a.AutoGain + a.BondGain - a.ReserveMove - a.PDDChange - a.InvestmentExpenses
}

// ReleaseProvisions lets the other provisions run off with the reserves, into the technical result.
// staying is the part of the reserves that stays.
func (a *Accounts) ReleaseProvisions(staying float64) {
	a.ProvisionsReleased = a.OtherProvisions * (1 - kernel.Clamp(kernel.Ratio(staying, a.Reserves), 0, 1))
	a.OtherProvisions -= a.ProvisionsReleased
	a.TechnicalResult += a.ProvisionsReleased
}

// Close sets the year's result and its tax. The result is all that was earned, less all that
// policyholders were granted. Bond gains are taxed even when the capitalisation reserve takes
// them, and that reserve bears their tax. A taxable loss is carried forward.
func (a *Accounts) Close() {
	a.Pretax = a.FinancialIncome + a.LeverGains() + a.TechnicalResult + a.UnitResult + a.ProtectionResult - a.PREChange -
		a.GuaranteedInterest - a.Budget - a.MarginGiven - a.TopUp
	taxable := a.Pretax + a.ReserveMove - a.TaxLosses
	a.Tax = a.Rules.TaxRate * max(taxable, 0)
	a.TaxLosses = max(-taxable, 0)
	a.NetResult = a.Pretax + a.Rules.TaxRate*a.ReserveMove - a.Tax
}

// A Liquidation divides the unrealised gain of a fund that sells everything.
type Liquidation struct {
	Shared       float64 // to policyholders, on top of their reserves and PPB
	Tax          float64
	Profit       float64
	Shareholders float64 // that, with the capital, the capitalisation reserve and the other provisions
}

// Liquidate returns what a sale of all the assets would give. The PRE is released with the gain.
// Policyholders take their legal share of a gain, and no loss. Tax losses lower the tax.
func (a *Accounts) Liquidate(marketValue, bookValue float64) (l Liquidation) {
	gain := marketValue - bookValue + a.PRE
	l.Shared = a.Rules.FinancialShare * a.ShareOfAssets(bookValue) * max(gain, 0)
	l.Tax = a.Rules.TaxRate * max(gain-l.Shared-a.TaxLosses, 0)
	l.Profit = gain - l.Shared - l.Tax
	l.Shareholders = a.Capital + a.CapitalisationReserve + l.Profit + a.OtherProvisions
	return l
}

// Keep keeps a share of every balance but the reserves, which follow the policies.
func (b *Balances) Keep(share float64) {
	for _, x := range [...]*float64{&b.CapitalisationReserve, &b.PRE, &b.OtherProvisions, &b.Capital, &b.Debit, &b.ClauseDebit, &b.TaxLosses} {
		*x *= share
	}
	b.PPB.keep(share)
}
