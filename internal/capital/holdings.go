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

// HoldingWarnings returns the warnings that hold under every regime: holdings that escape
// their market shocks, and facts stated on a holding where no regime reads them.
func HoldingWarnings(holdings []risk.Holding) []string {
	var f Findings
	for i := range holdings {
		h := &holdings[i]
		warn := f.On(i, h)
		warn(h.Class == risk.Derivative,
			"no market shock reaches what underlies the derivative %s: it moves by its duration and currency alone, "+
				"so a hedge earns nothing and an open position is undercharged")
		warn(h.Kind == risk.Repo && h.Value > 0,
			"no market shock reaches the securities behind the repo %s, which is charged as a claim on its counterparty: "+
				"lent securities keep their own market risk, so list them under their own class and kind")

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
