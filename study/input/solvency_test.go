package input_test

import (
	"path/filepath"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

// Write reads its files back, and fails if they do not give the same book.
func TestSolvencyInputsSurviveWriting(t *testing.T) {
	b, err := sample.Mixed(10, 10)
	if err != nil {
		t.Fatal(err)
	}
	b.Review = study.Review{VA: &curve.VolatilityAdjustment{Spread: 0.004, CountrySpread: 0.01, CountryDebt: 0.7}, CSSR: new(0.0), PhaseInYear: 2028}
	b.OtherAssets = []risk.Holding{
		{ID: "swap", Fund: 1, Class: risk.Derivative, Value: -3, Duration: 8, Security: risk.Security{Kind: risk.Cleared, RiskMitigation: 5, Collateral: 1}},
		{Class: risk.Commitment, Security: risk.Security{Nominal: 7, Rating: risk.A}},
		{Class: risk.Debt, Value: 3, Duration: 2, MeanTerm: 2.1, Spread: 0.01},
	}
	b.SCR.NonLife = []scr.Business{
		{Segment: risk.Fire, BestEstimate: 9, Ceded: 1, WrittenPremiums: 4, NonProportionalCover: true, AdverseDevelopment: 0.9,
			Regions: []scr.RegionVolumes{{NextYear: 1, LastYear: 2, Claims: 3}, {Existing: 4, FutureShort: 5, FutureLong: 6}}},
		{Segment: risk.MedicalExpense, Regions: []scr.RegionVolumes{{NextYear: 1}}},
	}
	b.SCR.NonLifeRunOff, b.SCR.Premiums.NonLife, b.SCR.Premiums.NonLifeBefore, b.SCR.MinimumFloor.NonLife = []float64{9, 3}, 4, 3, 2.7e6
	b.SCR.Charges = append(b.SCR.Charges, risk.Charge{Item: "nonlife_lapse", Fund: b.ALM.Funds[1].Name, Gross: 2, Net: new(0.0)})
	b.ALM.Year, b.SCR.Transitional = 2025, scr.Transitional{Base: 160, Share: new(0.25), Cap: new(0.0)}
	if err := input.Write(filepath.Join(t.TempDir(), "book"), b); err != nil {
		t.Error(err)
	}
}
