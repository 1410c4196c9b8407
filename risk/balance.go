package risk

import "context"

// A Valuer is all that a capital regime knows of a projection model. It is yours to
// implement, and will gain no method.
type Valuer interface {
	// Value returns one balance for each shock, in order. All shocks, in this call
	// and in any other, are valued on the same random numbers.
	Value(ctx context.Context, shocks []Shock) ([]Balance, error)
}

// ValuerFunc adapts a function that values one shock to the Valuer interface.
type ValuerFunc func(ctx context.Context, s Shock) (Balance, error)

// Value calls f on each shock in turn.
func (f ValuerFunc) Value(ctx context.Context, shocks []Shock) ([]Balance, error) {
	balances := make([]Balance, len(shocks))
	for i, s := range shocks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var err error
		if balances[i], err = f(ctx, s); err != nil {
			return nil, err
		}
	}
	return balances, nil
}

// A Balance is the economic balance sheet under one shock, before risk margin and
// deferred tax. A model fills what it has; Funds with their Assets and BestEstimate
// are the least.
type Balance struct {
	Funds    []FundBalance  `json:"funds"`              // in the order of Insurer.Funds
	Groups   []GroupBalance `json:"groups,omitempty"`   // in the order of Insurer.Groups
	Warnings []string       `json:"warnings,omitempty"` // doubts about this valuation

	_ struct{}
}

// A FundBalance is the balance sheet of one fund, unit-linked business included.
type FundBalance struct {
	// Assets is the market value of the investments and cash, before any mass surrender is paid.
	Assets Estimate `json:"assets"`
	// Recoverables is the reinsurers' share of the best estimate: an asset, not part of Assets.
	Recoverables Estimate `json:"recoverables"`
	// OtherLiabilities is the value of the holdings of class [Liability], as a positive amount.
	OtherLiabilities Estimate `json:"other_liabilities"`

	// BestEstimate is the present value of benefits and expenses less premiums, gross of reinsurance.
	BestEstimate Estimate `json:"best_estimate"`
	// Discretionary is the part of it that is future discretionary benefits
	// (FDB, participation aux bénéfices future).
	Discretionary Estimate `json:"discretionary"`
	// UnitLinked is the part of it where the policyholder bears the investment risk.
	UnitLinked Estimate `json:"unit_linked"`

	// ShareholderTransfers is the present value of the future profits that leave the fund, after tax.
	ShareholderTransfers Estimate `json:"shareholder_transfers"`

	// RunOff holds dates 0, 1, 2, ... to the end of the projection.
	RunOff []RunOffYear `json:"run_off,omitempty"`

	_ struct{}
}

// A RunOffYear holds the figures of one date t, each as its present value today:
// the mean of deflator(t) times the amount.
type RunOffYear struct {
	Flow     Estimate `json:"flow"`     // best-estimate outflow at t, net of reinsurance
	Benefits Estimate `json:"benefits"` // benefits within it
	Expenses Estimate `json:"expenses"` // expenses and commissions within it

	SurrenderValue Estimate `json:"surrender_value"` // of the policies still in force after that flow
	CapitalAtRisk  Estimate `json:"capital_at_risk"` // likewise: amount due on death, less the reserve

	_ struct{}
}

// A GroupBalance is the share of one group of policies. The groups of a fund add up to the fund.
type GroupBalance struct {
	BestEstimate Estimate `json:"best_estimate"`
	Recoverables Estimate `json:"recoverables"`

	_ struct{}
}

// Guaranteed returns the best estimate less its discretionary part.
func (f FundBalance) Guaranteed() Estimate { return f.BestEstimate.Sub(f.Discretionary) }

// NetAssets returns assets and recoverables less the best estimate and the other liabilities. Its fall under a
// shock is the net loss; the gross loss adds the fall in Discretionary.
func (f FundBalance) NetAssets() Estimate {
	return f.Assets.Add(f.Recoverables).Sub(f.BestEstimate).Sub(f.OtherLiabilities)
}

// Total returns the sum of the funds.
func (b Balance) Total() FundBalance {
	var sum FundBalance
	for _, f := range b.Funds {
		sum.Assets = sum.Assets.Add(f.Assets)
		sum.Recoverables = sum.Recoverables.Add(f.Recoverables)
		sum.OtherLiabilities = sum.OtherLiabilities.Add(f.OtherLiabilities)
		sum.BestEstimate = sum.BestEstimate.Add(f.BestEstimate)
		sum.Discretionary = sum.Discretionary.Add(f.Discretionary)
		sum.UnitLinked = sum.UnitLinked.Add(f.UnitLinked)
		sum.ShareholderTransfers = sum.ShareholderTransfers.Add(f.ShareholderTransfers)
		for t, y := range f.RunOff {
			if t == len(sum.RunOff) {
				sum.RunOff = append(sum.RunOff, RunOffYear{})
			}
			s := &sum.RunOff[t]
			s.Flow = s.Flow.Add(y.Flow)
			s.Benefits = s.Benefits.Add(y.Benefits)
			s.Expenses = s.Expenses.Add(y.Expenses)
			s.SurrenderValue = s.SurrenderValue.Add(y.SurrenderValue)
			s.CapitalAtRisk = s.CapitalAtRisk.Add(y.CapitalAtRisk)
		}
	}
	return sum
}
