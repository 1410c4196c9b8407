package report

import (
	"encoding/json"
	"io"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// ValuationText writes the best estimate, in all and by fund, where the assets go, and the durations.
func ValuationText(w io.Writer, v *study.Valuation) error {
	p := newPage(v.Basis, "valuation", v.Assets.Value)
	p.exact = v.Basis.Scenarios == 0
	p.section("Valuation")
	p.row(1, "Assets at market value", p.amount(v.Assets))
	if v.Recoverables.Value != 0 {
		p.row(1, "Reinsurance recoverables", p.amount(v.Recoverables))
	}
	p.row(1, "Best estimate", p.amount(v.BestEstimate))
	p.row(2, "Guaranteed benefits", p.amount(v.Guaranteed))
	p.row(2, "Future discretionary benefits", p.amount(v.Discretionary))
	p.row(1, "Present value of future profits", p.amount(v.PVFP))
	if v.Basis.Scenarios > 0 {
		p.row(1, "Certainty-equivalent best estimate", p.amount(v.CertaintyEquivalent))
		p.row(1, "Time value of options and guarantees", p.amount(v.TVFOG))
	}
	p.funds(v)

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

// funds gives the figures of each fund, with its best estimate by product, unless they
// would only repeat the totals.
func (p *page) funds(v *study.Valuation) {
	for _, f := range v.Funds {
		products, sums := byProduct(v.ModelPoints, f.Name)
		if len(v.Funds) == 1 && len(products) < 2 {
			return
		}
		p.section("Fund: " + f.Name)
		p.row(1, "Assets at market value", p.amount(f.Assets))
		if f.Recoverables.Value != 0 {
			p.row(1, "Reinsurance recoverables", p.amount(f.Recoverables))
		}
		p.row(1, "Best estimate", p.amount(f.BestEstimate))
		for _, product := range products {
			p.row(2, strings.ToUpper(product[:1])+strings.ReplaceAll(product[1:], "_", " "), p.amount(sums[product]))
		}
		p.row(1, "Future discretionary benefits in it", p.amount(f.Discretionary))
		p.row(1, "Present value of future profits", p.amount(f.PVFP))
	}
}

// byProduct returns the products of a fund, in order, and the best estimate of each.
func byProduct(points []study.ModelPointValue, fund string) (products []string, sums map[string]risk.Estimate) {
	sums = make(map[string]risk.Estimate)
	for _, point := range points {
		if point.Fund != fund {
			continue
		}
		if _, seen := sums[point.Product]; !seen {
			products = append(products, point.Product)
		}
		sums[point.Product] = sums[point.Product].Add(point.BestEstimate)
	}
	return products, sums
}

// ValuationJSON writes the valuation as one object. Its main keys are assets,
// best_estimate, guaranteed, discretionary, pvfp and leak. The list funds has the same for each
// fund, and model_points has the best estimate of each group of policies, with its id.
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
		CertaintyEquivalent risk.Estimate           `json:"certainty_equivalent"`
		TVFOG               risk.Estimate           `json:"tvfog"`
		LiabilityDuration   risk.Estimate           `json:"liability_duration"`
		AssetDuration       risk.Estimate           `json:"asset_duration"`
		BondDuration        risk.Estimate           `json:"bond_duration"`
		Funds               []fund                  `json:"funds"`
		ModelPoints         []study.ModelPointValue `json:"model_points"`
		study.Basis
	}{v.Figures, v.CertaintyEquivalent, v.TVFOG, v.LiabilityDuration, v.AssetDuration, v.BondDuration, funds, v.ModelPoints, v.Basis})
}

func writeJSON[T any](w io.Writer, object T) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(object)
}
