package scr

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// noteValuer warns where the valuer's balances disagree with the insurer, or with
// themselves. Each such slip in a model gives a figure that looks right.
func (a *assessment) noteValuer() {
	_, ceded := a.in.nonLifeProvisions()
	a.warnings = append(a.warnings, a.runs.Doubts(a.in.Insurer, a.shocks, a.in.Curves.Valuation, ceded)...)
	a.noteRunOff()
	groups := a.in.Insurer.Groups
	if len(groups) > 1 && len(a.runs[capital.Central].Groups) == 0 && len(a.census.unshared) > 0 {
		a.warn("the valuer leaves Balance.Groups empty: the MCR and the templates take all policies as sharing in profits")
	}
}

// noteRunOff checks that the flows add up to the best estimate. They do not if they are
// undiscounted or stop early.
func (a *assessment) noteRunOff() {
	central := a.runs[capital.Central].Total()
	var sum risk.Estimate
	var size float64
	for _, y := range central.RunOff {
		sum, size = sum.Add(y.Flow), size+math.Abs(y.Flow.Value)
	}
	net := central.BestEstimate.Sub(central.Recoverables)
	_, ceded := a.in.nonLifeProvisions()
	net = net.Add(risk.Estimate{Value: ceded})
	const tolerance, deviations = 0.05, 3 // a best estimate may be corrected for the leak
	if gap := sum.Sub(net); size > 0 && math.Abs(gap.Value) > tolerance*size+deviations*gap.StdErr {
		a.warn(fmt.Sprintf("the run-off's flows add up to %.7g and the net best estimate is %.7g: the risk margin wants every flow, at its present value", sum.Value, net.Value))
	}
}
