package alm

import "github.com/solvency/solvency/alm/internal/statutory"

// A ledger is a fund in one scenario: its French accounts, and what a valuation needs beside them.
type ledger struct {
	statutory.Accounts
	cashFlows // of the current year

	cash  float64
	units float64 // the opening ones until the year is closed, like Reserves

	expectedRate, targetRate float64 // the latest

	openingMarket, openingBook float64 // of the assets

	departed   Departure
	runOffBase float64 // the size of the business below which fixed expenses run off
	keys       float64 // sum of the groups' allocation keys
	early      earlyResults
	present    presentValues
}

// cashFlows are the amounts of [Movements] that the French accounts do not read.
type cashFlows struct {
	deflator, wealth, drift, hedgePayoffs float64

	premiums, euroInvested                    float64
	euroBenefits, unitBenefits, euroPenalties float64
	expenses, fixedExpenses, ownExpenses      float64 // the first includes the second
	commissions, levies, unitFees             float64
	protectionPaid, annuityResult             float64
	switched, retireesPPB, unitGain           float64
	outflow, guaranteedOutflow                float64
}

// earlyResults are those of date 0, which the accounts meet in year 1.
type earlyResults struct{ bondGain, indexGain, technical, units, protection float64 }

// presentValues are the deflated sums of one scenario so far.
type presentValues struct {
	outflows, guaranteed, units float64
	tax, profit                 float64
	shareholders                float64 // their flows other than profits
	final                       float64 // outflows paid in a liquidation
	coverSharing                float64 // profit sharing paid to death covers, in years with no euro reserves
	injections                  float64 // losses that shareholders make good
	dated                       float64 // outflows times their dates
	hedgeGap                    float64 // today's value of the derivatives, less their payoffs
	unowned                     float64 // the fund's own flows, while no group has an allocation key
}

// bookValue returns that of the assets in a lane.
func (p *projection) bookValue(lane int) float64 {
	total := p.ledgers[lane].cash
	for _, w := range p.worths {
		total += w.Book[lane]
	}
	return total
}

// marketValue returns that of the assets in a lane, units and derivatives aside.
func (p *projection) marketValue(lane int) float64 {
	total := p.ledgers[lane].cash
	for _, w := range p.worths {
		total += w.Market[lane]
	}
	return total
}

// perKey returns an amount per unit of allocation key, or sets it aside if no group has one.
func (l *ledger) perKey(amount float64) float64 {
	l.present.unowned += ifPositive(l.keys, 0, amount)
	return ratio(amount, l.keys)
}

// movements returns the year just closed.
func (l *ledger) movements() Movements {
	return Movements{
		Deflator: l.deflator, PolicyholderShare: l.PolicyholderShare, RecurringIncome: l.RecurringIncome, Wealth: l.wealth,
		HedgePayoffs: l.hedgePayoffs,

		Premiums: l.premiums, EuroInvested: l.euroInvested,
		EuroBenefits: l.euroBenefits, UnitBenefits: l.unitBenefits, EuroPenalties: l.euroPenalties,
		Expenses: l.expenses, Commissions: l.commissions, UnitFees: l.unitFees,
		InvestmentExpenses: l.InvestmentExpenses, OwnExpenses: l.ownExpenses, ProtectionPaid: l.protectionPaid,

		BondGain: l.BondGain, IndexGain: l.IndexGain, ReserveMove: l.ReserveMove,
		PDDChange: l.PDDChange, AutoGain: l.AutoGain, PREChange: l.PREChange,

		FinancialIncome: l.FinancialIncome, TechnicalResult: l.TechnicalResult, AnnuityResult: l.annuityResult,
		UnitResult: l.UnitResult, ProtectionResult: l.ProtectionResult,
		CoverResult: l.Covers.Result, CoverIncome: l.Covers.Income, CoverInterest: l.Covers.Interest,
		GuaranteedInterest: l.GuaranteedInterest, CreditedLoadings: l.CreditedLoadings,

		ExpectedRate: l.expectedRate, TargetRate: l.targetRate, ExitSharing: l.ExitSharing, Need: l.Need, Forced: l.Forced,
		GainsForGuarantees: l.GainsForGuarantees, PPBDraw: l.PPBDraw, GainsForTarget: l.GainsForTarget, MarginGiven: l.MarginGiven,
		Account: l.Account, Contractual: l.Contractual, Budget: l.Budget, TopUp: l.TopUp, Credited: l.Credited,

		Switched: l.switched, RetireesPPB: l.retireesPPB,
		Levies: l.levies, Pretax: l.Pretax, Tax: l.Tax, NetResult: l.NetResult,
		Flow: l.outflow, GuaranteedFlow: l.guaranteedOutflow, Drift: l.drift,
	}
}
