package ics

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// creditLosses sets the credit charges: Σ exposure · factor, with no diversification.
func (r *Rules) creditLosses(e *exposures, holdings []risk.Holding) {
	var exposed []int
	for i := range holdings {
		if h := &holdings[i]; !h.UnitLinked && creditExposure(h) > 0 {
			exposed = append(exposed, i)
		}
	}
	e.creditLosses = make([]float64, len(holdings))
	var debt, other [defaulted + 1]float64
	var kind, rating, term, equivalent, protector capital.Gap
	for j, maturity := range maturities(holdings, exposed) {
		i := exposed[j]
		h := &holdings[i]
		factor, byTable := r.Credit.factor(h, maturity)
		exposure := creditExposure(h)
		loss := factor * exposure
		if secured := min(exposure, h.Collateral+h.Guarantee); secured > 0 && !isMortgage(h.Kind) {
			if h.Protector == "" {
				protector.Add(i, h)
			} else {
				loss -= secured * max(0, factor-r.Credit.Corporate.at(h.Protector, maturity))
			}
		}
		byRating := &other
		if h.Class == risk.Debt {
			byRating = &debt
		}
		e.creditLosses[i] = loss
		byRating[ratingRow(h.Rating)] += loss

		for gap, lacking := range map[*capital.Gap]bool{
			&kind: h.Class == risk.Debt && h.Kind == "", &rating: byTable && h.Rating == "",
			&term: byTable && h.MeanTerm == 0, &equivalent: h.Class == risk.Derivative && h.Nominal == 0,
		} {
			if lacking {
				gap.Add(i, h)
			}
		}
	}
	e.credit = []risk.Node{creditNode("credit_debt", debt), creditNode("credit_counterparty", other)}
	e.warnings = kind.Warn(e.warnings, "kind", "debt is taken as corporate")
	e.warnings = rating.Warn(e.warnings, "rating", "taken as unrated")
	e.warnings = term.Warn(e.warnings, "mean term", "the credit charge takes the longest maturity")
	e.warnings = equivalent.Warn(e.warnings, "credit equivalent amount (nominal)", "the credit charge rests on the value alone, and may be too low")
	e.warnings = protector.Warn(e.warnings, "rating of the protection (protector)", "the credit charge ignores it")
}

func creditNode(item string, byRating [defaulted + 1]float64) risk.Node {
	var parts []risk.Node
	for row, rating := range []risk.Rating{risk.AAA, risk.AA, risk.A, risk.BBB, risk.BB, risk.B, risk.CCC, risk.Unrated, risk.Defaulted} {
		if loss := byRating[row]; loss > 0 {
			n := capital.Charge("rated_"+strings.ToLower(string(rating)), "Rated "+string(rating), loss, loss)
			parts = append(parts, capital.Cite(n, "sum of exposure x factor", "L2-245 to L2-295"))
		}
	}
	return capital.Total(item, "", parts...)
}

// creditExposure returns what a holding has at stake, 0 if it bears no credit charge.
func creditExposure(h *risk.Holding) float64 {
	switch {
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
		if terms[i] = cmp.Or(h.MeanTerm, math.Inf(1)); h.MeanTerm > 0 && !h.Diversified && strings.TrimSpace(h.Issuer) != "" {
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
	case risk.Regional:
		table = &c.PublicSector
	case risk.Infrastructure, risk.InfrastructureCorporate:
		table = &c.Infrastructure
	case risk.STSSenior, risk.STSJunior, risk.SecuritisationSenior, risk.SecuritisationJunior:
		table = &c.Securitisation
	case risk.Resecuritisation:
		table = &c.Resecuritisation
	}
	switch {
	case h.Class == risk.Cash, h.Kind == risk.Deposit && h.MeanTerm > 0 && h.MeanTerm < c.DepositTerm:
		return c.Deposit, false
	case h.Kind == risk.Overdue:
		return c.Intermediary, false
	case h.Class == risk.Receivable && h.Kind != risk.CedantDeposit:
		return c.OtherAssets, false
	case h.Kind == risk.Forborne, isMortgage(h.Kind) && h.Rating == risk.Defaulted:
		return c.NonPerforming, false
	case isMortgage(h.Kind):
		return c.mortgage(h, maturity), h.Kind == risk.CommercialMortgage
	}
	return table.at(h.Rating, maturity), true
}

func isMortgage(k risk.Kind) bool {
	return k == risk.Mortgage || k == risk.RentalMortgage || k == risk.CommercialMortgage || k == risk.IncomeMortgage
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
