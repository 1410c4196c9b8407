package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// Supports is the best estimate of each group of policies, in euros and in units (par support).
type Supports struct {
	Basis
	ModelPoints []SupportValue `json:"model_points"`
}

// A SupportValue is one group's best estimate, and its two parts.
type SupportValue struct {
	ModelPointValue
	Euro  risk.Estimate `json:"euro"`  // what the group would be worth if nobody held or bought units
	Units risk.Estimate `json:"units"` // what the units add
}

// ValueBySupport values a book with and without its units, on the same random numbers. The results on units
// take no part in profit sharing, so the second run gives the euro part of each group.
//
// A cost per contract is divided by today's savings. Where money moves between euros and units, or fixed
// expenses are shared, the parts depend on that definition, and a warning says so.
func ValueBySupport(ctx context.Context, b Book, s Settings) (*Supports, error) {
	report := s.Progress
	value := func(run int, b Book) (*Valuation, error) {
		if report != nil {
			s.Progress = func(done, total int) { report(run*progressSteps+done*progressSteps/total, 2*progressSteps) }
		}
		return Value(ctx, b, s)
	}
	whole, err := value(0, b)
	if err != nil {
		return nil, err
	}
	b = b.Clone()
	result, linked := &Supports{Basis: whole.Basis}, false
	for i := range b.ALM.Funds {
		linked = removeUnits(&b.ALM.Funds[i]) || linked
	}
	if linked {
		result.Warnings = append(result.Warnings, "euros and units are linked by switches, glide paths, annuities bought "+
			"or fixed expenses: the part in units holds all that they add, wherever it is paid")
	}
	b.Revaluations, b.Lending = nil, nil // a valuation reads neither, and they may name a unit support
	euro, err := value(1, b)
	if err != nil {
		return nil, fmt.Errorf("without units: %w", err)
	}
	for i, p := range whole.ModelPoints {
		part := euro.ModelPoints[i].BestEstimate
		result.ModelPoints = append(result.ModelPoints, SupportValue{p, part, p.BestEstimate.Sub(part)})
	}
	return result, nil
}

// removeUnits leaves a fund its euro business, and reports whether that depended on the units.
func removeUnits(f *alm.Fund) (linked bool) {
	linked = needsSupports(f) && f.FixedExpenses > 0 || slices.ContainsFunc(f.Retirement, func(p alm.RetirementPlan) bool {
		return p.Units+p.PremiumToUnits > 0 && (p.AnnuityShare > 0 || p.Glide != alm.GlidePath{})
	})
	for i := range f.Savings {
		p := &f.Savings[i]
		linked = linked || p.SwitchToUnits+p.SwitchToEuro+p.DynamicSwitch > 0
		p.SwitchToUnits, p.SwitchToEuro, p.DynamicSwitch = 0, 0, 0
		p.Premium, p.PremiumToUnits = p.Premium*(1-p.PremiumToUnits), 0
		p.Floor = alm.UnitFloor{}
	}
	for i := range f.Retirement {
		p := &f.Retirement[i]
		p.Premium, p.PremiumToUnits = p.Premium*(1-p.PremiumToUnits), 0
	}
	for row := range f.PolicyRows() {
		if a := row.Account; a != nil && a.Units > 0 {
			a.ContractCost *= a.Euro / (a.Euro + a.Units)
			a.Units = 0
		}
	}
	f.UnitSupports = nil
	return linked
}
