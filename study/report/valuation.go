package report

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Valuation lays out the best estimate, in all and by fund, where the assets go, and the durations.
//
// The main keys of its JSON are assets, best_estimate, guaranteed, discretionary, pvfp and leak. The list
// funds has the same for each fund, and model_points has the best estimate of each group of policies.
func Valuation(v *study.Valuation) *Report {
	if absent(v) {
		return refused("Valuation")
	}
	r := newReport(valuationObject(v), v.Basis, "valuation", v.Assets.Value)
	r.headline("Best estimate", r.amount(v.BestEstimate))
	r.headline("Present value of future profits", r.amount(v.PVFP))
	r.section("Valuation")
	r.row(1, "Assets at market value", r.amount(v.Assets))
	if v.Recoverables.Value != 0 {
		r.row(1, "Reinsurance recoverables", r.amount(v.Recoverables))
	}
	r.row(1, "Best estimate", r.amount(v.BestEstimate))
	r.row(2, "Guaranteed benefits", r.amount(v.Guaranteed))
	r.row(2, "Future discretionary benefits", r.amount(v.Discretionary))
	r.row(1, "Present value of future profits", r.amount(v.PVFP))
	if v.Basis.Scenarios > 0 {
		r.row(1, "Certainty-equivalent best estimate", r.amount(v.CertaintyEquivalent))
		r.row(1, "Time value of options and guarantees", r.amount(v.TVFOG))
		r.explainTimeValue(v.TVFOG)
	}
	r.funds(v)

	r.section("Where the assets go")
	r.row(1, "Policyholders and expenses (direct estimate)", r.amount(v.Direct))
	r.row(1, "Tax", r.amount(v.Tax))
	r.row(1, "Shareholders", r.amount(v.Shareholders))
	if v.HedgeGap.Value != 0 {
		r.row(2, "Hedges: their value less their payoffs", r.amount(v.HedgeGap))
	}
	r.row(1, "Leak", r.amount(v.Leak))
	r.row(1, "Share of the first line paid at the horizon", percent(v.FinalShare))
	r.explainLeak(v.Leak, v.Assets.Value)

	r.section("Durations, in years")
	r.row(1, "Best estimate, effective", years(v.LiabilityDuration))
	r.row(1, "Best estimate, Macaulay", years(v.MacaulayDuration))
	r.row(1, "Assets, effective", years(v.AssetDuration))
	r.row(1, "Bonds, Macaulay", years(v.BondDuration))
	r.explainDurations(v.LiabilityDuration, v.MacaulayDuration)
	r.runOff(&v.Valuation)
	points := r.section("Best estimate by model point", "fund", "product", "best estimate", "recoverables")
	points.sheet, points.length, points.rowAt = "Model points", len(v.ModelPoints), func(i int) row {
		p := &v.ModelPoints[i]
		return row{depth: 1, label: p.ID, cells: []cell{{figure: p.Fund}, {figure: p.Product}, r.amount(p.BestEstimate), r.amount(p.Recoverables)}}
	}
	return r.finish()
}

// funds gives the figures of each fund, with its best estimate by product, unless they
// would only repeat the totals.
func (r *Report) funds(v *study.Valuation) {
	for _, f := range v.Funds {
		products, sums := byProduct(v.ModelPoints, f.Name)
		if len(v.Funds) == 1 && len(products) < 2 {
			return
		}
		r.section("Fund: " + f.Name)
		r.row(1, "Assets at market value", r.amount(f.Assets))
		if f.Recoverables.Value != 0 {
			r.row(1, "Reinsurance recoverables", r.amount(f.Recoverables))
		}
		r.row(1, "Best estimate", r.amount(f.BestEstimate))
		for _, product := range products {
			r.row(2, words(product), r.amount(sums[product]))
		}
		r.row(1, "Future discretionary benefits in it", r.amount(f.Discretionary))
		r.row(1, "Present value of future profits", r.amount(f.PVFP))
		if slices.ContainsFunc(products, func(product string) bool { return r.negative(sums[product]) }) {
			r.note("A best estimate is negative where future premiums are worth more than benefits and expenses.")
		}
	}
}

// byProduct returns the products of a fund, in order, and the best estimate of each.
func byProduct(points []study.ModelPointValue, fund string) (products []string, sums map[string]risk.Estimate) {
	var batches int
	for i := range points {
		batches = max(batches, points[i].BestEstimate.Batches())
	}
	samples := make(map[string][]float64) // added in place, since a book may have millions of points
	for i := range points {
		p := &points[i]
		if p.Fund != fund {
			continue
		}
		sum, seen := samples[p.Product]
		if !seen {
			sum = make([]float64, batches+1)
			products, samples[p.Product] = append(products, p.Product), sum
		}
		for k := range sum {
			sum[k] += p.BestEstimate.Sample(k)
		}
	}
	sums = make(map[string]risk.Estimate)
	for product, sum := range samples {
		sums[product] = risk.Jackknife(batches, func(k int) float64 { return sum[k] })
	}
	return products, sums
}

type fundJSON struct {
	Name string `json:"name"`
	alm.Figures
}

type valuationJSON struct {
	alm.Figures
	CertaintyEquivalent risk.Estimate           `json:"certainty_equivalent"`
	TVFOG               risk.Estimate           `json:"tvfog"`
	LiabilityDuration   risk.Estimate           `json:"liability_duration"`
	AssetDuration       risk.Estimate           `json:"asset_duration"`
	BondDuration        risk.Estimate           `json:"bond_duration"`
	Funds               []fundJSON              `json:"funds"`
	ModelPoints         []study.ModelPointValue `json:"model_points"`
	study.Basis
}

func valuationObject(v *study.Valuation) valuationJSON {
	funds := make([]fundJSON, len(v.Funds))
	for i, f := range v.Funds {
		funds[i] = fundJSON{f.Name, f.Figures}
	}
	return valuationJSON{v.Figures, v.CertaintyEquivalent, v.TVFOG, v.LiabilityDuration, v.AssetDuration, v.BondDuration, funds, v.ModelPoints, v.Basis}
}
