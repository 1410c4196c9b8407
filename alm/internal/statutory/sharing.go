package statutory

import "github.com/solvency/solvency/alm/internal/kernel"

// Profit sharing (participation aux bénéfices) has two sides. What is granted in a year is set by
// the law and the contracts, and goes into the PPB. What is credited to the policies comes out of
// the PPB, and aims at the insurer's target rate. The steps, in order:
//
//	Aim              what the target rate needs
//	CoverGuarantees  gains, if income does not pay the guaranteed interest
//	SetBudget        what must be granted; again after any further gains
//	DrawPPB, RealiseGains, GiveUpMargin    the levers, in the order that management chooses
//	Credit           what is credited, and the roll of the PPB

// Covers are what term-death and funeral covers bring to the legal account of a year, net of
// reinsurance (A132-11 and 15). V is their reserve, i its technical rate, and f the curve's forward rate.
type Covers struct {
	Result   float64 // Q = premiums - benefits + (1 + i)·V(t-1) - V(t), less expenses
	Income   float64 // Y = f·V(t-1)
	Interest float64 // J = i·V(t-1)
	Retained float64 // the least that the insurer keeps: its share of gross term-death premiums
	InForce  bool
}

// LeverGains returns the gains realised so far for the guarantees and for the target rate.
func (y *Year) LeverGains() float64 { return y.GainsForGuarantees + y.GainsForTarget }

// Owed returns the profit sharing that is credited whatever the year brings: leavers
// have been paid theirs, and a net guarantee cannot bear its loading.
func (y *Year) Owed() float64 { return y.ExitSharing + y.CreditedLoadings }

// sharedIncome returns F, the policyholders' part of the financial income, the levers' gains included.
func (y *Year) sharedIncome() float64 {
	return y.PolicyholderShare * (y.FinancialIncome + y.LeverGains())
}

// sharedTechnicalResult returns T + Q: the technical result of the euro fund, and that of the death
// covers. The PRE is a technical provision, so the policyholders' part of its change counts in T.
func (y *Year) sharedTechnicalResult() float64 {
	return y.TechnicalResult + y.Covers.Result - y.PolicyholderShare*y.PREChange
}

// margin returns what the policyholders' side earns above the guarantees, before any profit sharing.
func (y *Year) margin() float64 {
	return y.sharedIncome() + y.Covers.Income + y.sharedTechnicalResult() - y.GuaranteedInterest - y.Covers.Interest
}

// shortfall returns what the target rate still lacks.
func (y *Year) shortfall() float64 { return max(y.Need-y.Budget-y.Forced-y.PPBDraw-y.MarginGiven, 0) }

// usableGains returns the most that the year may realise, for guarantees and target together.
func (y *Year) usableGains(limit float64) float64 { return limit * max(y.UnrealisedGain, 0) }

// Aim sets the profit sharing to aim at, given what takes those who stay to the target rate.
func (a *Accounts) Aim(forStayers float64) {
	a.Need = a.Owed() + forStayers
	a.Forced = a.PPB[len(a.PPB)-1] // the vintage at its deadline
	if a.Rules.PPBRelease > 0 {
		a.Forced = max(a.Forced, a.Rules.PPBRelease*a.PPB.Total())
	}
}

// OweAtOnce makes the clauses' share due in the year, once the levers have been pulled. forStayers
// replaces that of [Accounts.Aim], and includes it.
func (a *Accounts) OweAtOnce(share, forStayers float64) {
	a.AtOnce = share
	a.Need = a.Owed() + forStayers
}

// CoverGuarantees realises gains if income does not pay the guaranteed interest, which the PPB
// may never pay. Only π of a gain reaches policyholders, hence the quotient.
func (a *Accounts) CoverGuarantees(gainLimit float64) {
	a.GainsForGuarantees = min(a.usableGains(gainLimit), kernel.Ratio(max(-a.margin(), 0), a.PolicyholderShare))
}

// ClauseYield returns the yield that the contracts share: (F - clause's debit)/(reserves + PPB).
func (a *Accounts) ClauseYield() float64 {
	return kernel.Ratio(a.sharedIncome()-a.ClauseDebit, a.Reserves+a.PPB.Total())
}

// SetBudget sets what must be granted above the guarantees, on the gains realised so far. It is
// the legal minimum (A132-11 to 15) or what the contracts grant at ClauseYield, whichever is more:
//
//	kept    = max((1 - TechnicalShare)·(T + Q)⁺, covers' retained premiums)
//	account = FinancialShare·(F + Y) + T + Q - kept - last year's debit
//	budget  = max(account - guaranteed interest - J, contractual, 0)
//
// The insurer keeps a part of a technical profit, while a technical loss is shared whole (A132-11). Interest
// already credited to the reserves counts towards the minimum (A132-12). With nobody to share with, there is no budget.
func (a *Accounts) SetBudget(contractual float64) {
	technical := a.sharedTechnicalResult()
	a.Account = a.financialShare() + technical - a.kept(technical) - a.Debit
	a.Contractual = contractual
	a.Budget = 0
	if a.Reserves > 0 || a.Covers.InForce {
		a.Budget = max(a.Account-a.GuaranteedInterest-a.Covers.Interest, contractual, 0)
	}
}

func (a *Accounts) financialShare() float64 {
	return a.Rules.FinancialShare * (a.sharedIncome() + a.Covers.Income)
}

func (a *Accounts) kept(technical float64) float64 {
	return max((1-a.Rules.TechnicalShare)*max(technical, 0), a.Covers.Retained)
}

// LegalShares returns the two credits of the legal account: FinancialShare·(F + Y), and T + Q - kept.
func (a *Accounts) LegalShares() (financial, technical float64) {
	technical = a.sharedTechnicalResult()
	return a.financialShare(), technical - a.kept(technical)
}

// DrawPPB draws on the PPB for the target rate. The limit is a share of what could wait.
func (a *Accounts) DrawPPB(limit float64) {
	a.PPBDraw = min(a.shortfall(), limit*(a.PPB.Total()-a.Forced))
}

// RealiseGains realises more gains for the target rate. Each euro of them adds FinancialShare·π
// to the legal account, hence the quotient. SetBudget must follow.
func (a *Accounts) RealiseGains(limit float64) {
	wanted := kernel.Ratio(a.shortfall(), a.Rules.FinancialShare*a.PolicyholderShare)
	a.GainsForTarget = min(a.usableGains(limit)-a.GainsForGuarantees, wanted)
}

// GiveUpMargin grants, for the target rate, up to a share of what the budget leaves to the insurer.
func (a *Accounts) GiveUpMargin(limit float64) {
	a.MarginGiven = min(a.shortfall(), limit*max(a.margin()-a.Budget, 0))
}

// Credit sets the amount credited, rolls the PPB and carries the debits forward.
// staying is the reserves that stay to be credited.
func (a *Accounts) Credit(staying float64) {
	a.Debit = max(-a.Account, 0)
	if a.Rules.ClauseCarry {
		a.ClauseDebit = max(a.ClauseDebit-a.sharedIncome(), 0)
	}
	granted := a.Budget + a.MarginGiven
	available := a.PPB.Total() + granted
	a.Credited = max(
		a.Owed()+a.AtOnce,                       // already promised
		a.Forced,                                // the vintage at its deadline, or the yearly release
		min(a.Need, granted+a.Forced+a.PPBDraw), // the target rate, as far as the levers reach
		available-a.Rules.PPBCap*staying,        // what would leave the PPB above its cap
	)
	a.TopUp = max(a.Credited-available, 0) // shareholders make up what is owed and not there
	a.PPB.roll(granted+a.TopUp, a.Credited)
}
