package capital

import "github.com/solvency/solvency/risk"

// IsContract reports whether a holding is a reinsurance treaty or a derivative.
func IsContract(h *risk.Holding) bool {
	return h.Class == risk.Reinsurance || h.Class == risk.Derivative
}

// IsMortgage reports whether a kind is a loan secured on property, whose value is then its collateral.
func IsMortgage(k risk.Kind) bool {
	return k == risk.Mortgage || k == risk.RentalMortgage || k == risk.CommercialMortgage || k == risk.IncomeMortgage
}

// Described reports whether a regime asks a holding for the facts that its charges need. A notional
// holding has none of its own, and a fund's manager does not report those of its derivatives.
func Described(h *risk.Holding) bool {
	return !h.Notional && (h.Class != risk.Derivative || h.Within == "")
}

// BearsCurrencyRisk reports whether a holding moves with a currency other than the reporting one.
func BearsCurrencyRisk(h *risk.Holding, reporting string) bool {
	return h.Currency != "" && h.Currency != reporting && h.Value != 0 && (!h.Notional || h.Class == risk.Cash)
}

// HoldingWarnings returns the warnings that hold under every regime: holdings that escape
// their market shocks, and facts stated on a holding where no regime reads them.
func HoldingWarnings(holdings []risk.Holding, gains Gains) []string {
	var f Findings
	for i := range holdings {
		h := &holdings[i]
		if !Described(h) {
			continue
		}
		warn := f.On(i, h)
		warn(h.Class == risk.Derivative && !gains.Knows(i) && len(Underlyings(holdings, i)) == 0,
			"no market shock reaches what underlies the derivative %s: it moves by its duration and currency alone, "+
				"so a hedge earns nothing and an open position is undercharged: give its revaluations")
		warn(h.Kind == risk.Repo && h.Value > 0,
			"no market shock reaches the securities behind the repo %s, which is charged as a claim on its counterparty: "+
				"lent securities keep their own market risk, so list them under their own class and kind, "+
				"and their borrower in lending")

		warn(h.RiskMitigation > 0 && !IsContract(h),
			"risk_mitigation has no effect on %s: it is for treaties and derivatives")
		warn(h.Nominal > 0 && h.Class != risk.Commitment && h.Class != risk.Derivative,
			"nominal has no effect on %s: it is for commitments and derivatives")
		warn(h.DebtCover > 0 && h.Kind != risk.IncomeMortgage,
			"debt_cover has no effect on %s: it is for the kind income_mortgage")
		warn(h.CollateralApart && !(IsContract(h) && h.Collateral > 0),
			"collateral_apart has no effect on %s: it is for treaties and derivatives with collateral")
		warn((h.Protector != "" || h.StateProtector) && h.Collateral+h.Guarantee == 0,
			"the protector has no effect on %s: state the amount of the collateral or of the guarantee")
	}
	return f.Say(nil)
}
