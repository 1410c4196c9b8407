package scr

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

var (
	nonLifeSegments = []risk.Segment{
		risk.MotorLiability, risk.OtherMotor, risk.Marine, risk.Fire, risk.GeneralLiability, risk.Credit, risk.LegalExpenses, risk.Assistance,
		risk.Miscellaneous, risk.NonProportionalCasualty, risk.NonProportionalMarine, risk.NonProportionalProperty,
	}
	healthSegments = []risk.Segment{risk.MedicalExpense, risk.IncomeProtection, risk.WorkersCompensation, risk.NonProportionalHealth}
)

// A Business is what the insurer writes in one segment. Amounts are net of reinsurance.
type Business struct {
	Segment risk.Segment

	// Regions has one entry for each geographical region of Annex III, for premium and
	// reserve risk. A single entry claims no diversification.
	Regions []RegionVolumes

	// NonProportionalCover says that such reinsurance is in place.
	NonProportionalCover bool
	// AdverseDevelopment is the factor on the reserve deviation that an adverse
	// development cover earns, if the rules allow one. 0 means no cover.
	AdverseDevelopment float64

	BestEstimate    float64 // of premiums and claims
	Ceded           float64 // what makes the best estimate gross of reinsurance
	WrittenPremiums float64 // in the last 12 months

	_ struct{}
}

// RegionVolumes are the volumes of a segment in one region (Art. 116).
type RegionVolumes struct {
	NextYear, LastYear float64 // premiums earned in the next 12 months, and in the last 12

	// Present values of premiums earned later: on existing contracts, after the next
	// 12 months; on contracts that start in the next 12 months, after their own first
	// 12 if their term is a year or less (FutureShort), else after the next 12 (FutureLong).
	Existing, FutureShort, FutureLong float64

	Claims float64 // best estimate of claims outstanding

	_ struct{}
}

func (r *Rules) checkBusiness(list []Business) error {
	for i, b := range list {
		err := amount.Check(b, "Claims", "BestEstimate", "Ceded", "WrittenPremiums")
		_, known := r.NonLife.Segments[b.Segment]
		switch all := slices.Concat(nonLifeSegments, healthSegments); {
		case !known || !slices.Contains(all, b.Segment):
			err = fmt.Errorf("unknown segment: want one of %v", all)
		case slices.ContainsFunc(list[:i], func(o Business) bool { return o.Segment == b.Segment }):
			err = errors.New("the segment is given twice")
		case b.AdverseDevelopment > 1:
			err = fault.Is("NonLife[].AdverseDevelopment", b.AdverseDevelopment, "want a factor of at most 1").At(i)
		}
		if err != nil {
			return fmt.Errorf("business %d (%q): %w", i, b.Segment, err)
		}
	}
	return nil
}

// PremiumReserve returns the items "nonlife_premium_reserve" (Art. 115) and
// "health_premium_reserve" (Art. 146), each only if some segment belongs to it.
func (r Rules) PremiumReserve(business []Business) ([]risk.Charge, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	charges, err := r.premiumReserve(business)
	if err != nil {
		return nil, fmt.Errorf("scr: %w", err)
	}
	return charges, nil
}

func (r *Rules) premiumReserve(business []Business) ([]risk.Charge, error) {
	if err := r.checkBusiness(business); err != nil {
		return nil, err
	}
	var charges []risk.Charge
	for _, side := range []struct {
		item     string
		segments []risk.Segment
		matrix   risk.Correlation
	}{
		{"nonlife_premium_reserve", nonLifeSegments, r.Correlations.NonLifeSegments},
		{"health_premium_reserve", healthSegments, r.Correlations.HealthSegments},
	} {
		deviations, written := make([]float64, len(side.segments)), false
		for i, b := range business {
			if len(b.Regions) == 0 {
				return nil, fmt.Errorf("business %d (%q): no region: want its premium and claim volumes", i, b.Segment)
			}
			if s := slices.Index(side.segments, b.Segment); s >= 0 {
				deviations[s], written = r.segmentDeviation(b), true
			}
		}
		if written {
			charges = append(charges, risk.Charge{Item: side.item, Gross: r.NonLife.Multiple * side.matrix.Aggregate(deviations...)})
		}
	}
	return charges, nil
}

// segmentDeviation returns the standard deviation of a segment times its volume.
func (r *Rules) segmentDeviation(b Business) float64 {
	n, s := r.NonLife, r.NonLife.Segments[b.Segment]
	var next, last, later, claims, volume, squares float64
	for _, v := range b.Regions {
		future := v.Existing + v.FutureShort + n.LongTermShare*v.FutureLong
		next, last, later, claims = next+v.NextYear, last+v.LastYear, later+future, claims+v.Claims
		local := max(v.NextYear, v.LastYear) + future + max(0, v.Claims)
		volume, squares = volume+local, squares+local*local
	}
	diversification := 1.0
	if s.Regional {
		diversification = capital.Share(squares, volume*volume)
	}
	if b.NonProportionalCover || !n.CoverRequired {
		s.Premium *= s.Cover
	}
	if n.AdverseDevelopment {
		s.Reserve *= cmp.Or(b.AdverseDevelopment, 1)
	}
	deviation := r.Correlations.PremiumReserve.Aggregate(s.Premium*(max(next, last)+later), s.Reserve*max(0, claims))
	return deviation * (1 - n.RegionalCredit*(1-diversification))
}
