package scr

import (
	"math"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// Default is the counterparty default module (Art. 189 to 202).
type Default struct {
	Charge float64
	Type1  float64 // cash at bank, reinsurance, derivatives, commitments, lent securities, deposits with cedants
	Type2  float64 // receivables, qualifying mortgages

	LossGivenDefault float64 // total of the type 1 exposures
	Deviation        float64 // standard deviation of their loss

	losses  itemLoss
	exposed []int // the holdings of type 1
}

// defaultType returns 1 or 2 for a holding that the module covers, else 0.
func (r *Rules) defaultType(h *risk.Holding) int {
	if h.Notional {
		return 0
	}
	switch h.Class {
	case risk.Cash, risk.Reinsurance, risk.Derivative, risk.Commitment:
		return 1
	case risk.Receivable:
		if h.Kind == risk.CedantDeposit {
			return 1
		}
		return 2
	case risk.Debt:
		switch {
		case h.Kind == risk.Repo && r.Default.RepoType1:
			return 1
		case h.Kind == risk.Repo, h.Kind == risk.Mortgage, r.forborne(h):
			return 2
		}
	}
	return 0
}

// forborne reports whether a holding is a loan that the rules charge as defaulted or forborne
// (Art. 176(1), as replaced in 2027). A bond in default stays in the spread module.
func (r *Rules) forborne(h *risk.Holding) bool {
	return r.Default.ForborneType2 && (h.Kind == risk.Forborne || h.Rating == risk.Defaulted && isLoan(h.Kind))
}

func isLoan(k risk.Kind) bool { return k == risk.Loan || k == risk.PolicyLoan || capital.IsMortgage(k) }

// guarantee returns the part of a holding's guarantee that counts: that of a counterparty
// of Art. 180(2), on a qualifying mortgage (Art. 192(4)).
func (r *Rules) guarantee(h *risk.Holding) float64 {
	if h.Kind != risk.Mortgage || !h.StateProtector || r.forborne(h) {
		return 0
	}
	return h.Guarantee
}

// recovery returns the terms of a treaty or a derivative, and zero for anything else.
func (r *Rules) recovery(h *risk.Holding) Recovery {
	d := &r.Default
	switch {
	case h.Kind == risk.Pledged:
		return d.PledgedReinsurance
	case h.Class == risk.Reinsurance:
		return d.Reinsurance
	case h.Kind == risk.Cleared:
		return d.Cleared
	case h.Kind == risk.ClearedWeakly:
		return d.ClearedWeakly
	case h.Kind == risk.ClearingMember:
		return d.ClearingMember
	case h.Kind == risk.Margined:
		return d.Margined
	case h.Class == risk.Derivative:
		return d.Bilateral
	}
	return Recovery{}
}

// lossGivenDefault follows Art. 192.
func (r *Rules) lossGivenDefault(h *risk.Holding) float64 {
	d, loss := &r.Default, h.Value
	switch {
	case capital.IsContract(h):
		terms := r.recovery(h)
		if h.CollateralApart {
			terms.F = 1
		}
		loss = terms.Loss*(h.Value+terms.Mitigation*h.RiskMitigation) - terms.Collateral*terms.F*h.Collateral
	case h.Class == risk.Commitment:
		loss = h.Nominal + h.Value
	case r.forborne(h):
		loss = max(h.Value-h.Collateral, d.ForborneFloor*h.Value)
	case h.Kind == risk.Mortgage:
		unguaranteed := h.Value - r.guarantee(h)
		loss = max(unguaranteed-d.MortgageCollateral*h.Collateral, d.MortgageFloor*unguaranteed)
	case h.Kind == risk.Repo && d.RepoType1: // as a type 2 exposure it counts at its value
		loss = h.Value - h.Collateral
	}
	return max(0, loss)
}

// probability follows Art. 199.
func (r *Rules) probability(h *risk.Holding) float64 {
	d := &r.Default
	step, rated := h.Rating.Step()
	switch set := r.recovery(h).Probability; {
	case isGovernment(h.Kind):
		return 0
	case set > 0:
		return set
	case rated:
		return d.Probability[step]
	case h.Supervised == risk.SupervisedInsurer:
		return interpolate(d.InsurerProbability, h.SolvencyRatio)
	case h.Supervised == risk.SupervisedBank, h.Supervised == risk.EquivalentInsurer:
		return d.BankProbability
	}
	return d.OtherProbability
}

// type2Weight follows Art. 202.
func (r *Rules) type2Weight(h *risk.Holding) float64 {
	switch {
	case isOverdue(h):
		return r.Default.OverdueWeight
	case r.forborne(h):
		return r.Default.ForborneWeight
	}
	return r.Default.OtherWeight
}

// isOverdue reports whether a type 2 exposure is owed by an intermediary for over 3 months, as one of no kind is taken to be.
func isOverdue(h *risk.Holding) bool { return h.Kind == risk.Overdue || h.Kind == "" }

func (r *Rules) counterparty(holdings []risk.Holding, own []int) Default {
	var first []int
	var second itemLoss
	for _, i := range own {
		switch h := &holdings[i]; r.defaultType(h) {
		case 1:
			if r.lossGivenDefault(h) > 0 {
				first = append(first, i)
			}
		case 2:
			second.add(i, r.type2Weight(h)*r.lossGivenDefault(h))
		}
	}
	d, firstLosses := r.type1(holdings, first)
	d.Type2, d.exposed = second.total(), first
	d.Charge = r.Correlations.Default.Aggregate(d.Type1, d.Type2)
	d.losses.item = "default"
	shares := r.Correlations.Default.Allocate(d.Type1, d.Type2)
	for t, l := range []itemLoss{firstLosses, second} {
		total := l.total()
		for j, i := range l.holdings {
			d.losses.add(i, shares[t]*capital.Share(l.amounts[j], total))
		}
	}
	return d
}

// defaultWithout returns the charge once some type 1 exposures, in order, are gone.
func (r *Rules) defaultWithout(d Default, holdings []risk.Holding, removed []int) float64 {
	rest := slices.DeleteFunc(slices.Clone(d.exposed), func(i int) bool {
		_, found := slices.BinarySearch(removed, i)
		return found
	})
	if len(rest) == len(d.exposed) {
		return d.Charge
	}
	first, _ := r.type1(holdings, rest)
	return r.Correlations.Default.Aggregate(first.Type1, d.Type2)
}

// A singleName is the type 1 exposures to one counterparty, with their loss given default and their mean probability.
type singleName struct {
	capital.Name
	loss, probability float64
}

func (r *Rules) singleNames(holdings []risk.Holding, exposed []int) []singleName {
	issuers := capital.ByIssuer(holdings, exposed, nil)
	names := make([]singleName, len(issuers))
	for n, issuer := range issuers {
		name := &names[n]
		name.Name = issuer
		for _, i := range issuer.Holdings {
			lgd := r.lossGivenDefault(&holdings[i])
			name.loss += lgd
			name.probability += lgd * r.probability(&holdings[i])
		}
		name.probability /= name.loss
	}
	return names
}

// type1 follows Art. 200 and 201. It also returns weights in proportion to the
// holdings' Euler shares.
func (r *Rules) type1(holdings []risk.Holding, exposed []int) (Default, itemLoss) {
	var d Default
	names := r.singleNames(holdings, exposed)
	loss, probability := make([]float64, len(names)), make([]float64, len(names))
	for n, name := range names {
		loss[n], probability[n] = name.loss, name.probability
		d.LossGivenDefault += loss[n]
	}
	weights := varianceShares(loss, probability, r.Default.Gamma)
	for _, v := range weights {
		d.Deviation += v
	}
	d.Deviation = math.Sqrt(max(0, d.Deviation))
	switch rules := &r.Default; {
	case d.Deviation <= rules.LowLimit*d.LossGivenDefault:
		d.Type1 = rules.LowMultiple * d.Deviation
	case d.Deviation <= rules.HighLimit*d.LossGivenDefault:
		d.Type1 = rules.HighMultiple * d.Deviation
	default:
		d.Type1, weights = d.LossGivenDefault, loss
	}
	var shares itemLoss
	for n, name := range names {
		for _, i := range name.Holdings {
			shares.add(i, weights[n]*r.lossGivenDefault(&holdings[i])/loss[n])
		}
	}
	return d, shares
}

// varianceShares returns each name's part of Vinter + Vintra. With L the loss given
// default, p the probability and g = 1 + γ,
//
//	Vinter = Σ over all pairs (i, k) of p(1-p)L[i] · p(1-p)L[k] / (g·(p[i] + p[k]) - p[i]·p[k])
//	Vintra = Σ (1 + 2γ)·p(1-p) / (2g - p) · L²
//
// The first denominator equals a[i]·a[k]·(x[i] + x[k]), with a = g - p/2 and x = p/a.
func varianceShares(loss, probability []float64, gamma float64) []float64 {
	const negligible = 1e-30 // a probability below this counts 0, and bounds the work
	var risky []int
	var x, w []float64
	for i, p := range probability {
		if a := 1 + gamma - p/2; p > negligible {
			risky, x, w = append(risky, i), append(x, p/a), append(w, p*(1-p)*loss[i]/a)
		}
	}
	shares := make([]float64, len(loss))
	for j, sum := range cauchySums(x, w) {
		i := risky[j]
		p := probability[i]
		shares[i] = w[j]*sum + (1+2*gamma)*p*(1-p)/(2+2*gamma-p)*loss[i]*loss[i]
	}
	return shares
}

// cauchySums returns Σ w[k] / (x[i] + x[k]) over k, for each i, in linear time.
//
// Mean probabilities can all differ, so the plain double sum is quadratic. Instead,
// 1/s = ∫ exp(u - s·e^u) du, in which the terms in i and k separate. The trapezoid rule
// on that integral errs by about exp(-π²/step): under 1e-14 here, like the two tails.
func cauchySums(x, w []float64) []float64 {
	if len(x) == 0 {
		return nil
	}
	const step, lowTail, highTail = 0.25, 1e-15, 36
	sums, decay := make([]float64, len(x)), make([]float64, len(x))
	first, last := math.Floor(math.Log(lowTail/(2*slices.Max(x)))), math.Log(highTail/(2*slices.Min(x)))
	for u := first; u < last+step; u += step {
		t := math.Exp(u)
		var all float64
		for k := range x {
			decay[k] = math.Exp(-t * x[k])
			all += w[k] * decay[k]
		}
		for i := range x {
			sums[i] += step * t * all * decay[i]
		}
	}
	return sums
}

func (d Default) node() risk.Node {
	first := capital.Cite(capital.Figure("default_type1", "Type 1 exposures", d.Type1), "", "Art. 200")
	second := capital.Cite(capital.Figure("default_type2", "Type 2 exposures", d.Type2), "", "Art. 202")
	return capital.Cite(capital.Figure("counterparties", "Loss on counterparties", d.Charge, first, second), "aggregated by correlation", "Art. 189")
}
