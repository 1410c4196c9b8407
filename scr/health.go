package scr

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/risk"
)

// Injuries holds a figure for each event that an accident can bring (Annex XVI).
type Injuries struct{ Death, PermanentDisability, YearDisability, Treatment float64 }

func (a Injuries) dot(b Injuries) float64 {
	return a.Death*b.Death + a.PermanentDisability*b.PermanentDisability + a.YearDisability*b.YearDisability + a.Treatment*b.Treatment
}

// Care holds a figure for each kind of care in a pandemic.
type Care struct{ Hospital, Consultation, Informal float64 }

// A HealthExposure is what the insurer covers in one country, before reinsurance.
type HealthExposure struct {
	// Struck is the share of the insured whom a mass accident reaches: Annex XVI
	// gives it by country, 0.0005 for France.
	Struck   float64
	Benefits Injuries // total insured for each event

	// Crowd is the largest number of people in one building under group income
	// protection or workers' compensation, and MeanBenefits what each would get.
	Crowd        float64
	MeanBenefits Injuries

	IncomeInsured float64 // income protection benefits due on a permanent disability
	Persons       float64 // insured for medical expenses
	CareCosts     Care    // for one person

	_ [0]func()
}

// HealthCatastrophe returns the items "health_mass_accident", "health_accident_concentration"
// and "health_pandemic" (Art. 161 to 163), before reinsurance.
func (r Rules) HealthCatastrophe(countries []HealthExposure) ([]risk.Charge, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	h := r.Health
	var mass, crowd, pandemic float64
	for i, c := range countries {
		if err := amount.Check(c); err != nil {
			return nil, fmt.Errorf("scr: country %d: %w", i, err)
		}
		if c.Struck > 1 || c.Struck == 0 && c.Benefits != (Injuries{}) {
			return nil, fmt.Errorf("scr: country %d: field Struck is %v: want the share of Annex XVI, such as 0.0005", i, c.Struck)
		}
		mass = math.Hypot(mass, c.Struck*h.Injured.dot(c.Benefits))
		crowd = math.Hypot(crowd, c.Crowd*h.Injured.dot(c.MeanBenefits))
		cost := h.PandemicCare.Hospital*c.CareCosts.Hospital + h.PandemicCare.Consultation*c.CareCosts.Consultation + h.PandemicCare.Informal*c.CareCosts.Informal
		pandemic += h.PandemicIncome*c.IncomeInsured + h.PandemicShare*c.Persons*cost
	}
	return []risk.Charge{
		{Item: "health_mass_accident", Gross: mass},
		{Item: "health_accident_concentration", Gross: crowd},
		{Item: "health_pandemic", Gross: pandemic},
	}, nil
}
