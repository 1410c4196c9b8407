package ics

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// creditLosses sets the credit charges: Σ exposure · factor, with no diversification. The loss
// on unit-linked holdings is a scenario, in which the insurer loses only fees (L2-251).
func (r *Rules) creditLosses(e *exposures, holdings []risk.Holding) {
	var own, linked []int
	for i := range holdings {
		switch h := &holdings[i]; {
		case creditExposure(h) == 0:
		case h.UnitLinked:
			linked = append(linked, i)
		default:
			own = append(own, i)
		}
	}
	losses := make([]float64, len(holdings))
	var debt, other [defaulted + 1]float64
	for j, maturity := range maturities(holdings, own) {
		i := own[j]
		h, byRating := &holdings[i], &other
		if h.Class == risk.Debt {
			byRating = &debt
		}
		losses[i] = r.Credit.loss(h, maturity)
		byRating[ratingRow(h.Rating)] += losses[i]
	}
	for j, maturity := range maturities(holdings, linked) {
		if h := &holdings[linked[j]]; h.Value > 0 {
			e.add("credit_unit_linked", "", linked[j], -r.Credit.loss(h, maturity)/h.Value)
		}
	}
	e.credit = factorCharge{"credit", []risk.Node{creditNode("credit_debt", debt), creditNode("credit_counterparty", other)}, losses}
	e.warnings = append(e.warnings, r.Credit.gaps(holdings)...)
}

// complete sets the terms that follow from a holding's nature, where it states none.
func (c *CreditRules) complete(e *exposures, holdings []risk.Holding) {
	var recalled, computed capital.Gap
	for i := range holdings {
		switch h := &holdings[i]; {
		case h.Notional && h.Class == risk.Debt: // credit protection sold is corporate debt to its maturity
			h.Kind, h.MeanTerm = risk.Corporate, cmp.Or(h.MeanTerm, h.Duration)
		case h.Notional:
		case h.Kind == risk.Lent && h.MeanTerm == 0:
			h.MeanTerm = 1
			recalled.Add(i, h)
		case h.Class == risk.Derivative && h.Nominal == 0:
			if underlyings := capital.Underlyings(holdings, i); len(underlyings) > 0 {
				h.Nominal = c.equivalent(h, underlyings)
				computed.Add(i, h)
			}
		}
	}
	e.defaults = recalled.Say(e.defaults, "term of the lent securities %s: one year, as they can be recalled")
	e.defaults = computed.Say(e.defaults,
		"credit equivalent amount of %s: its value if positive, plus Basel's add-on on its notional")
}

// equivalent returns a derivative's credit equivalent amount, by Basel's current exposure method:
//
//	max(0, value) + add-on · |notional|
//
// With several underlyings, the largest add-on counts. With no term, that of the longest does.
func (c *CreditRules) equivalent(h *risk.Holding, underlyings []risk.Holding) float64 {
	band, _ := slices.BinarySearch(c.AddOnTerms[:], cmp.Or(h.MeanTerm, math.Inf(1)))
	var future float64
	for i := range underlyings {
		u := &underlyings[i]
		future = max(future, c.AddOns[u.Class][band]*math.Abs(u.Value))
	}
	return max(0, h.Value) + future
}

// loss returns a holding's charge. The part whose protection is recognised takes its protector's factor, if that is lower (L2-308).
func (c *CreditRules) loss(h *risk.Holding, maturity float64) float64 {
	factor, _ := c.factor(h, maturity)
	loss := factor * creditExposure(h)
	if h.Protector != "" {
		loss -= recognised(h) * max(0, factor-c.Corporate.at(h.Protector, maturity))
	}
	return loss
}

// secured returns the exposure under collateral or a guarantee. A mortgage's collateral sets its factor instead.
func secured(h *risk.Holding) float64 {
	if capital.IsMortgage(h.Kind) {
		return 0
	}
	return min(creditExposure(h), h.Collateral+h.Guarantee)
}

// recognised returns the secured exposure whose protection is eligible. Securities held as
// collateral are if they are rated BBB or better (L2-292), and a guarantor if it is rated
// (L2-307). A state is in any case.
func recognised(h *risk.Holding) float64 {
	step, rated := h.Protector.Step()
	switch {
	case h.StateProtector, rated && step <= ratingRow(risk.BBB):
		return secured(h)
	case rated:
		return min(secured(h), h.Guarantee)
	}
	return 0
}

// isRatedMortgage reports whether a commercial mortgage has a rating of its own, which
// makes it a corporate exposure (L2-247).
func isRatedMortgage(h *risk.Holding) bool {
	return h.Kind == risk.IncomeMortgage && ratingRow(h.Rating) < unrated
}

// gaps returns one warning for each fact that the credit charge needs and that some holding does not state.
func (c *CreditRules) gaps(holdings []risk.Holding) []string {
	var kind, rating, term, equivalent, mitigation, protector, property capital.Gap
	for i := range holdings {
		h := &holdings[i]
		if !capital.Described(h) {
			continue
		}
		count := func(gap *capital.Gap, lacking bool) {
			if lacking {
				gap.Add(i, h)
			}
		}
		count(&equivalent, h.Class == risk.Derivative && h.Nominal == 0 && len(capital.Underlyings(holdings, i)) == 0)
		count(&mitigation, h.Class == risk.Reinsurance && h.RiskMitigation == 0)
		if creditExposure(h) == 0 {
			continue
		}
		_, byTable := c.factor(h, h.MeanTerm)
		count(&kind, h.Class == risk.Debt && h.Kind == "")
		count(&rating, byTable && h.Rating == "")
		count(&term, byTable && h.MeanTerm == 0)
		count(&protector, secured(h) > 0 && h.Protector == "")
		count(&property, capital.IsMortgage(h.Kind) && !isRatedMortgage(h) && h.Collateral == 0)
	}
	warnings := kind.Warn(nil, "kind", "debt is taken as corporate")
	warnings = rating.Warn(warnings, "rating", "taken as unrated")
	warnings = term.Warn(warnings, "mean term", "the credit charge takes the longest maturity")
	warnings = equivalent.Warn(warnings, "credit equivalent amount (nominal)", "the credit charge rests on the value alone, and may be too low")
	warnings = mitigation.Warn(warnings, "risk-mitigating effect", "the credit charge rests on the value alone, and may be too low")
	warnings = protector.Warn(warnings, "rating of the protection (protector)", "the credit charge ignores it")
	return property.Warn(warnings, "value of the property (collateral)", "the mortgage takes the factor of an unknown or of the highest loan-to-value")
}

func creditNode(item string, byRating [defaulted + 1]float64) risk.Node {
	var parts []risk.Node
	for row, rating := range []risk.Rating{risk.AAA, risk.AA, risk.A, risk.BBB, risk.BB, risk.B, risk.CCC, risk.Unrated, risk.Defaulted} {
		if loss := byRating[row]; loss > 0 {
			n := capital.Charge("rated_"+strings.ToLower(string(rating)), "Rated "+string(rating), loss, loss)
			parts = append(parts, capital.Cite(n, "sum of exposure x factor", "L2-280, L2-281"))
		}
	}
	return capital.Total(item, "", parts...)
}

// creditExposure returns what a holding has at stake, 0 if it bears no credit charge.
func creditExposure(h *risk.Holding) float64 {
	switch {
	case h.Notional && h.Class != risk.Debt:
		return 0
	case isSovereign(h) || h.Kind == risk.Hybrid || h.Kind == risk.PolicyLoan:
		return 0
	case h.Class == risk.Reinsurance:
		return max(0, h.Value+h.RiskMitigation)
	case h.Class == risk.Derivative:
		return cmp.Or(h.Nominal, max(0, h.Value))
	case h.Class == risk.Commitment:
		return h.Nominal
	case h.Class == risk.Debt || h.Class == risk.Cash || h.Class == risk.Receivable:
		return max(0, h.Value)
	}
	return 0
}

// maturities returns the maturity of each exposure: the mean term over its counterparty group
// and rating. The text weights it by undiscounted flows; a holding gives only its value.
// One that states no term takes the longest.
func maturities(holdings []risk.Holding, exposed []int) []float64 {
	terms := make([]float64, len(holdings))
	var named []int
	for _, i := range exposed {
		h := &holdings[i]
		if terms[i] = cmp.Or(h.MeanTerm, math.Inf(1)); h.MeanTerm > 0 && isNamed(h) {
			named = append(named, i)
		}
	}
	for _, name := range capital.ByIssuer(holdings, named, func(h *risk.Holding) int { return ratingRow(h.Rating) }) {
		var sum, total float64
		for _, i := range name.Holdings {
			sum, total = sum+terms[i]*creditExposure(&holdings[i]), total+creditExposure(&holdings[i])
		}
		for _, i := range name.Holdings {
			terms[i] = sum / total
		}
	}
	list := make([]float64, len(exposed))
	for j, i := range exposed {
		list[j] = terms[i]
	}
	return list
}

// isNamed reports whether a holding is a claim on one known counterparty. The issuer of a notional
// holding may be the other party to the contract, and not the name protected.
func isNamed(h *risk.Holding) bool {
	return !h.Diversified && !h.Notional && strings.TrimSpace(h.Issuer) != ""
}

// at returns the factor of a rating. A maturity on a boundary goes to the lower bucket.
func (t *CreditTable) at(rating risk.Rating, maturity float64) float64 {
	const rounding = 1e-9
	row := t[ratingRow(rating)]
	return row[int(clamp(math.Ceil(maturity-rounding)-1, 0, float64(len(row)-1)))]
}

// factor returns a holding's factor, and whether it depends on rating and maturity.
func (c *CreditRules) factor(h *risk.Holding, maturity float64) (factor float64, byTable bool) {
	table := &c.Corporate
	switch h.Kind {
	case risk.Regional, risk.LocalAuthority:
		table = &c.PublicSector
	case risk.Infrastructure, risk.InfrastructureCorporate:
		table = &c.Infrastructure
	case risk.STSSenior, risk.STSJunior, risk.SecuritisationSenior, risk.SecuritisationJunior:
		table = &c.Securitisation
	case risk.Resecuritisation:
		table = &c.Resecuritisation
	}
	switch {
	case h.Rating == risk.Defaulted && !capital.IsMortgage(h.Kind), h.Kind == risk.Overdue: // 90 days late is a default (L2-327)
		return table.at(risk.Defaulted, maturity), false
	case h.Class == risk.Cash, h.Kind == risk.Deposit && h.MeanTerm > 0 && h.MeanTerm < c.DepositTerm:
		return c.Deposit, false
	case h.Class == risk.Receivable && h.Kind != risk.CedantDeposit:
		return c.OtherAssets, false
	case h.Kind == risk.Forborne, capital.IsMortgage(h.Kind) && h.Rating == risk.Defaulted:
		return c.NonPerforming, false
	case capital.IsMortgage(h.Kind) && !isRatedMortgage(h):
		return c.mortgage(h, maturity), h.Kind == risk.CommercialMortgage
	}
	return table.at(h.Rating, maturity), true
}

// mortgage returns the factor of a performing loan. With no collateral stated, its
// loan-to-value is taken as the highest.
func (c *CreditRules) mortgage(h *risk.Holding, maturity float64) float64 {
	loanToValue := h.Value / h.Collateral
	banded := func(bands []Band) float64 {
		for _, b := range bands {
			if loanToValue <= b.UpTo {
				return b.Factor
			}
		}
		return bands[len(bands)-1].Factor
	}
	reached := func(steps []float64, x float64) int {
		n, found := slices.BinarySearch(steps, x)
		if found {
			n++
		}
		return n
	}
	switch {
	case h.Kind == risk.Mortgage:
		return banded(c.Residential)
	case h.Kind == risk.RentalMortgage:
		return banded(c.Rental)
	case h.Kind == risk.CommercialMortgage && loanToValue <= c.CommercialCap.UpTo:
		return min(c.Corporate.at(h.Rating, maturity), c.CommercialCap.Factor)
	case h.Kind == risk.CommercialMortgage:
		return c.Corporate.at(h.Rating, maturity)
	case h.Collateral == 0:
		return c.OtherAssets
	case h.DebtCover == 0:
		return c.Classes[reached(c.PlainRatios, loanToValue)]
	}
	return c.Classes[c.ClassOf[reached(c.Covers, h.DebtCover)][reached(c.Ratios, loanToValue)]-1]
}
