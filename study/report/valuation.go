package report

import (
	"encoding/json"
	"io"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// ValuationText writes the best estimate, where the assets go, and the durations.
func ValuationText(w io.Writer, v *study.Valuation) error {
	p := newPage(v.Basis, "valuation", v.Assets.Value)
	p.exact = v.Basis.Scenarios == 0
	p.section("Valuation")
	p.row(1, "Assets at market value", p.amount(v.Assets))
	p.row(1, "Best estimate", p.amount(v.BestEstimate))
	p.row(2, "Guaranteed benefits", p.amount(v.Guaranteed))
	p.row(2, "Future discretionary benefits", p.amount(v.Discretionary))
	p.row(1, "Present value of future profits", p.amount(v.PVFP))
	if v.Basis.Scenarios > 0 {
		p.row(1, "Certainty-equivalent best estimate", p.amount(v.CertaintyEquivalent))
		p.row(1, "Time value of options and guarantees", p.amount(v.TVFOG))
	}
	if len(v.Funds) > 1 {
		p.section("Funds", "assets", "best est.")
		for _, f := range v.Funds {
			p.row(1, f.Name, p.amount(f.Assets), p.amount(f.BestEstimate))
		}
	}

	p.section("Where the assets go")
	p.row(1, "Policyholders and expenses (direct estimate)", p.amount(v.Direct))
	p.row(1, "Tax", p.amount(v.Tax))
	p.row(1, "Shareholders", p.amount(v.Shareholders))
	p.row(1, "Leak", p.amount(v.Leak))
	p.row(1, "Share of the first line paid at the horizon", percent(v.FinalShare))

	p.section("Durations, in years")
	p.row(1, "Best estimate, effective", years(v.LiabilityDuration))
	p.row(1, "Best estimate, Macaulay", years(v.MacaulayDuration))
	p.row(1, "Assets, effective", years(v.AssetDuration))
	p.row(1, "Bonds, Macaulay", years(v.BondDuration))
	return p.finish(w, v.Basis)
}

// ValuationJSON writes the valuation as one object. Its main keys are assets,
// best_estimate, guaranteed, discretionary, pvfp and leak.
func ValuationJSON(w io.Writer, v *study.Valuation) error {
	type fund struct {
		Name string `json:"name"`
		alm.Figures
	}
	funds := make([]fund, len(v.Funds))
	for i, f := range v.Funds {
		funds[i] = fund{f.Name, f.Figures}
	}
	return writeJSON(w, struct {
		alm.Figures
		CertaintyEquivalent risk.Estimate `json:"certainty_equivalent"`
		TVFOG               risk.Estimate `json:"tvfog"`
		LiabilityDuration   risk.Estimate `json:"liability_duration"`
		AssetDuration       risk.Estimate `json:"asset_duration"`
		BondDuration        risk.Estimate `json:"bond_duration"`
		Funds               []fund        `json:"funds"`
		study.Basis
	}{v.Figures, v.CertaintyEquivalent, v.TVFOG, v.LiabilityDuration, v.AssetDuration, v.BondDuration, funds, v.Basis})
}

func writeJSON[T any](w io.Writer, object T) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(object)
}
