package alm

import (
	"context"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// An Analysis is the central valuation, with the figures that need other runs.
type Analysis struct {
	Valuation

	// CertaintyEquivalent is the best estimate on today's forward prices alone. TVFOG,
	// the time value of options and guarantees, is what the scenarios add to it.
	CertaintyEquivalent risk.Estimate `json:"certainty_equivalent"`
	TVFOG               risk.Estimate `json:"tvfog"`

	// Effective durations are (X(-h) - X(+h))/(2h·X) for a move h of 0.1 point in all
	// zero rates. That of the liabilities is far below their Macaulay duration,
	// because the rates served follow the market.
	LiabilityDuration risk.Estimate `json:"liability_duration"`
	AssetDuration     risk.Estimate `json:"asset_duration"`

	// BondDuration is the Macaulay duration of today's bonds, on their risk-neutralised flows.
	BondDuration risk.Estimate `json:"bond_duration"`
}

// durationShift is the move in zero rates behind the effective durations.
const durationShift = 0.001

// Analyse values the central case, the two moves of the curve behind the effective
// durations, and the certainty equivalent.
func (m *Model) Analyse(ctx context.Context) (Analysis, error) {
	runs, err := m.Run(ctx, []risk.Shock{{}, m.parallelMove("rates down", -durationShift), m.parallelMove("rates up", durationShift)})
	if err != nil {
		return Analysis{}, err
	}
	forward, err := m.On(esg.CertaintyEquivalent(m.scenarios), nil)
	if err != nil {
		return Analysis{}, err
	}
	certain, err := forward.Run(ctx, []risk.Shock{{TotalsOnly: true}})
	if err != nil {
		return Analysis{}, err
	}
	central, down, up := runs[0], runs[1], runs[2]
	a := Analysis{Valuation: central, CertaintyEquivalent: certain[0].BestEstimate}
	a.TVFOG = central.BestEstimate.Sub(a.CertaintyEquivalent)
	a.LiabilityDuration = quotient(down.BestEstimate.Sub(up.BestEstimate), central.BestEstimate.Scale(2*durationShift))
	a.AssetDuration = quotient(down.Assets.Sub(up.Assets), central.Assets.Scale(2*durationShift))
	a.BondDuration.Value = m.bondDuration()
	return a, nil
}

func (m *Model) parallelMove(name string, by float64) risk.Shock {
	rates := make([]float64, m.curveLength)
	for i := range rates {
		rates[i] = curve.Spot(m.curve, float64(i+1)) + by
	}
	return risk.Shock{Name: name, TotalsOnly: true, MarketCurves: []risk.FundCurve{{Rates: rates}}}
}

func (m *Model) bondDuration() float64 {
	var dated, value float64
	for _, f := range m.funds {
		for _, class := range f.classes {
			if bonds, ok := class.Class.(*asset.BondClass); ok {
				bonds.AddDatedFlows(&dated, &value)
			}
		}
	}
	return ratio(dated, value)
}
