package ics

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A Business is what the insurer writes in one non-life segment and region. Amounts are net of reinsurance.
type Business struct {
	Segment risk.Segment
	Region  risk.Region

	LastYear, NextYear float64 // premiums earned in the last 12 months, and to be earned in the next 12
	Claims             float64 // best estimate of claims outstanding

	BestEstimate float64 // of premiums and claims
	Ceded        float64 // what makes the best estimate gross of reinsurance

	_ struct{}
}

// PremiumReserve returns premium and claims reserve risk (L2-173 to L2-180), as the items "nonlife",
// "credit_insurance" and "mortgage_insurance", each only if some segment belongs to it.
func (r Rules) PremiumReserve(business []Business) ([]risk.Charge, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	charges, err := r.NonLife.charges(business)
	if err != nil {
		return nil, fmt.Errorf("ics: %w", err)
	}
	return charges, nil
}

func (n *NonLifeRules) charges(business []Business) (charges []risk.Charge, err error) {
	segments := make(map[risk.Region]map[Category][]float64)
	apart := make(map[string]float64)
	for i, b := range business {
		f, err := n.factors(b, business[:i])
		if err != nil {
			return nil, fault.In("NonLife[].Segment", "%w", err).At(i).After("business %d (%q): ", i, b.Segment)
		}
		premium, reserve := f.Premium*max(b.LastYear, b.NextYear), f.Reserve*max(0, b.Claims)
		if f.Category == CreditLike || f.Category == MortgageLike {
			apart[string(f.Category)+"_insurance"] += premium + reserve
			continue
		}
		if segments[b.Region] == nil {
			segments[b.Region] = make(map[Category][]float64)
		}
		segments[b.Region][f.Category] = append(segments[b.Region][f.Category], evenly(n.PremiumReserve, premium, reserve))
	}
	var byRegion []float64
	for _, region := range slices.Sorted(maps.Keys(segments)) {
		var categories []float64
		for _, c := range slices.Sorted(maps.Keys(segments[region])) {
			categories = append(categories, evenly(n.Within[c], segments[region][c]...))
		}
		byRegion = append(byRegion, evenly(n.Categories, categories...))
	}
	if byRegion != nil {
		apart["nonlife"] = evenly(n.Regions, byRegion...)
	}
	for _, item := range slices.Sorted(maps.Keys(apart)) {
		charges = append(charges, risk.Charge{Item: item, Gross: apart[item]})
	}
	return charges, nil
}

func (n *NonLifeRules) factors(b Business, earlier []Business) (SegmentFactors, error) {
	f, known := n.Segments[b.Region][b.Segment]
	_, correlated := n.Within[f.Category]
	switch {
	case !slices.Contains(regions, b.Region):
		return f, unknownRegion(b.Region)
	case n.Segments[b.Region] == nil:
		return f, fmt.Errorf("no non-life factors for the region %s: supply them from the IAIS's table, in Rules.NonLife.Segments", regionName(b.Region))
	case !known:
		return f, fmt.Errorf("unknown segment: want one of %v", slices.Sorted(maps.Keys(n.Segments[b.Region])))
	case !correlated && f.Category != CreditLike && f.Category != MortgageLike:
		return f, fmt.Errorf("its category %q has no correlation in Rules.NonLife.Within", f.Category)
	case slices.ContainsFunc(earlier, func(o Business) bool { return o.Segment == b.Segment && o.Region == b.Region }):
		return f, errors.New("the segment is given twice for its region")
	}
	return f, amount.Check(b, "Claims", "BestEstimate", "Ceded")
}

// evenly aggregates charges with the same correlation between every pair.
func evenly(correlation float64, charges ...float64) float64 {
	sum := floats.Sum(charges)
	return math.Sqrt(max(0, correlation*sum*sum+(1-correlation)*floats.Dot(charges, charges)))
}

// A Blast holds the sums insured around a point, net of protection. The point is the largest
// concentration within 500 m, found separately for property and for people.
type Blast struct {
	Property   [3]float64 // within 200 m, from there to 400 m, and from there to 500 m
	Death      [2]float64 // within 200 m, and from there to 500 m
	Disability [2]float64
}

// Terrorism returns the item "terrorism" (L2-189 to L2-193).
func (r Rules) Terrorism(exposed Blast) (risk.Charge, error) {
	if err := r.Check(); err != nil {
		return risk.Charge{}, err
	}
	if err := amount.Check(exposed); err != nil {
		return risk.Charge{}, fmt.Errorf("ics: %w", err)
	}
	return risk.Charge{Item: "terrorism", Gross: r.Catastrophe.Blast.loss(exposed)}, nil
}

func (b Blast) loss(exposed Blast) float64 {
	return floats.Dot(b.Property[:], exposed.Property[:]) + floats.Dot(b.Death[:], exposed.Death[:]) + floats.Dot(b.Disability[:], exposed.Disability[:])
}
