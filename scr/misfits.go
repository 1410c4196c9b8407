package scr

import (
	"cmp"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// misfits warns of the holdings whose kind claims a treatment that their other facts belie,
// and of the facts that are stated and that these rules do not count.
func (r *Rules) misfits(p Portfolio) []string {
	var f capital.Findings
	for i := range p.Holdings {
		h := &p.Holdings[i]
		if !capital.Described(h) {
			continue
		}
		warn := f.On(i, h)
		if h.Value > 0 {
			r.Spread.checkPublic(h, cmp.Or(h.Currency, p.Currency), warn)
		}
		warn(h.Guarantee > r.guarantee(h),
			"the guarantee has no effect on %s: Solvency II counts one on a qualifying mortgage whose guarantor is of "+
				"Art. 180(2), which state_protector marks; debt that such a guarantor covers in full is of kind government")
		// A mortgage states its property whatever the regime makes of it.
		warn(h.Collateral > 0 && !capital.IsMortgage(h.Kind) && !r.readsCollateral(h),
			"collateral has no effect on %s: these rules give no credit for it on that kind and rating")
		warn(h.Supervised != "" && !r.readsSupervision(h),
			"supervised has no effect on %s: it stands in for a missing rating, where a charge depends on one")
		warn(h.Purpose == risk.Programme && !r.Equity.Programmes,
			"the purpose programme has no effect on %s: these rules have no lower shock for legislative programmes")
	}
	return f.Say(nil)
}

// checkPublic compares the kind of a public exposure with its currency and rating. No input
// names the issuer's country, so these are the only signs of a wrong kind.
func (s *SpreadRules) checkPublic(h *risk.Holding, currency string, warn func(bool, string)) {
	public := isGovernment(h.Kind) || h.Kind == risk.Regional || h.Kind == risk.OtherGovernment
	if !public || len(s.EEACurrencies) == 0 {
		return
	}
	eea := slices.Contains(s.EEACurrencies, currency)
	outside := currency != "" && !eea
	switch h.Kind {
	case risk.Government:
		// The listed international bodies are exempt in any currency, and are mostly rated AAA.
		distressed := h.Rating == risk.B || h.Rating == risk.CCC || h.Rating == risk.Defaulted
		warn(outside && h.Rating != risk.AAA || distressed,
			"the kind government exempts %s, with a currency outside the EEA or a rating of B or worse: "+
				"the exemption is for EEA states in their own currency and listed international bodies (Art. 180(2)); "+
				"any other state is other_government or foreign_government")
	case risk.LocalAuthority:
		warn(outside,
			"the kind local_authority exempts %s, in a currency outside the EEA: "+
				"the exemption is for the authorities listed in Regulation 2015/2011, in their state's currency")
	case risk.Regional:
		warn(outside,
			"the kind regional lowers the charges of %s, in a currency outside the EEA: "+
				"Solvency II takes a region of any other state as corporate")
	case risk.OtherGovernment:
		warn(eea && !slices.Contains(s.SharedCurrencies, currency),
			"the kind other_government lowers the charges of %s, in a currency of the EEA: Art. 180(3) is for "+
				"a state's own currency, so state that currency, or the kind foreign_government")
	}
}

// takesUnratedStress reports whether a holding's spread stress is that of [SpreadRules.unratedStress].
func (r *Rules) takesUnratedStress(h *risk.Holding) bool {
	if h.Class != risk.Debt || r.defaultType(h) != 0 || spreadRow(h.Rating) != unrated {
		return false
	}
	if isGovernment(h.Kind) || h.Kind == risk.Regional || isSecuritisation(h.Kind) {
		return false
	}
	table := r.Spread.table(h.Kind)
	return table == &r.Spread.Bond || len(table[unrated]) == 0
}

func (r *Rules) readsCollateral(h *risk.Holding) bool {
	return capital.IsContract(h) || r.forborne(h) || h.Kind == risk.Repo && r.defaultType(h) == 1 ||
		r.takesUnratedStress(h) && h.Supervised == ""
}

func (r *Rules) readsSupervision(h *risk.Holding) bool {
	switch {
	case spreadRow(h.Rating) != unrated, isGovernment(h.Kind), h.Class == risk.Property,
		h.Kind == risk.Regional && r.Concentration.PublicByStep:
		return false
	case r.defaultType(h) == 1:
		return r.recovery(h).Probability == 0
	}
	return r.takesUnratedStress(h) || r.concentrates(h)
}
