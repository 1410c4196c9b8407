package scr

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/risk"
)

// SpreadStress returns the share of its value that a debt holding loses in the spread
// scenario (Art. 176 to 180). It is 0 for a loan that the default module covers.
// A kind that is not stated is taken as corporate, and a rating as unrated. A notional holding
// is credit protection sold, and takes the rise of Art. 179.
func (r Rules) SpreadStress(h risk.Holding) (float64, error) {
	if err := r.Check(); err != nil {
		return 0, err
	}
	if err := h.Check(); err != nil {
		return 0, fmt.Errorf("scr: holding %q: %w", h.ID, err)
	}
	if h.Class != risk.Debt {
		return 0, fmt.Errorf("scr: holding %q is %s: want debt", h.ID, h.Class)
	}
	_, stress := r.stress(&h, 0)
	return stress, nil
}

// isGovernment reports whether a kind is exempt under Art. 180(2), as a listed local authority is.
func isGovernment(k risk.Kind) bool { return k == risk.Government || k == risk.LocalAuthority }

func isSecuritisation(k risk.Kind) bool {
	switch k {
	case risk.STSSenior, risk.STSJunior, risk.SecuritisationSenior, risk.SecuritisationJunior, risk.Resecuritisation:
		return true
	}
	return false
}

// spreadRow returns the row of a SpreadTable for a rating.
func spreadRow(rating risk.Rating) int {
	if step, rated := rating.Step(); rated {
		return step
	}
	return unrated
}

func (r *Rules) spreadStress(h *risk.Holding) float64 {
	s := &r.Spread
	duration, row := max(s.MinDuration, h.Duration), spreadRow(h.Rating)
	switch h.Kind {
	case risk.Government, risk.LocalAuthority:
		return 0
	case risk.Regional:
		return bandStress(s.Sovereign[s.RegionalStep], duration)
	}
	switch bands := s.table(h.Kind)[row]; {
	case isSecuritisation(h.Kind) && len(bands) == 0:
		return 1
	case len(bands) > 0 && s.table(h.Kind) != &s.Bond:
		return bandStress(bands, duration)
	case row == unrated:
		return s.unratedStress(h, duration)
	}
	return bandStress(s.Bond[row], duration)
}

func (s *SpreadRules) table(k risk.Kind) *SpreadTable {
	switch k {
	case risk.Covered:
		return &s.Covered
	case risk.OtherGovernment:
		return &s.Sovereign
	case risk.Infrastructure:
		return &s.Infrastructure
	case risk.InfrastructureCorporate:
		return &s.InfrastructureCorporate
	case risk.STSSenior:
		return &s.STSSenior
	case risk.STSJunior:
		return &s.STSJunior
	case risk.SecuritisationSenior:
		return &s.Senior
	case risk.SecuritisationJunior:
		return &s.Junior
	case risk.Resecuritisation:
		return &s.Resecuritisation
	}
	return &s.Bond
}

// unratedStress covers Art. 176(4) and (5), and Art. 180(4) to (8).
func (s *SpreadRules) unratedStress(h *risk.Holding, duration float64) float64 {
	if h.Supervised != "" {
		ratio := h.SolvencyRatio // 0 for an insurer in breach: the worst row
		if h.Supervised == risk.SupervisedBank || h.Supervised == risk.EquivalentInsurer {
			ratio = s.BankRatio
		}
		step := interpolate(s.InsurerSteps, ratio)
		better, worse := bandStress(s.Bond[int(step)], duration), bandStress(s.Bond[int(math.Ceil(step))], duration)
		return better + (worse-better)*(step-math.Floor(step))
	}
	stress := bandStress(s.Bond[unrated], duration)
	if h.Collateral == 0 || h.Value == 0 {
		return stress
	}
	uncovered := min(stress, max(0, 1-h.Collateral/h.Value))
	return stress - s.CollateralRelief*(stress-uncovered)
}

// bandStress applies the last band that starts below the duration.
func bandStress(bands []Band, duration float64) float64 {
	var in Band
	for _, b := range bands {
		if b.Above < duration {
			in = b
		}
	}
	return min(1, in.Base+in.Slope*(duration-in.Above))
}
