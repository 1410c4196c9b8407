package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// The notes of this file explain figures that are right, and that a reader could take for mistakes.

// visible reports whether an amount shows as other than 0.
func (r *Report) visible(x float64) bool {
	return math.Abs(x/r.scale) >= 0.5*math.Pow10(-r.decimals)
}

func (r *Report) negative(e risk.Estimate) bool { return e.Value < 0 && r.visible(e.Value) }

// above reports whether one amount is visibly more than another.
func (r *Report) above(a, b risk.Estimate) bool {
	return a.Value > b.Value && r.visible(a.Value-b.Value)
}

func (r *Report) explainLeak(leak risk.Estimate, assets float64) {
	if !r.visible(leak.Value) || assets <= 0 {
		return
	}
	size := fmt.Sprintf("%.2g%% of the assets", 100*math.Abs(leak.Value)/assets)
	if leak.StdErr > 0 {
		size += fmt.Sprintf(", and %.1f standard errors from 0", math.Abs(leak.Value)/leak.StdErr)
	}
	r.note("The leak is the assets less all that the projection pays out of them. Here it is %s.", size)
	if r.basis.Direct {
		r.note("On sound scenarios it is only sampling error. The direct estimator leaves it out of the best estimate.")
	} else {
		r.note("On sound scenarios it is only sampling error, which the best estimate corrects by including it.")
	}
}

func (r *Report) explainTimeValue(tvfog risk.Estimate) {
	switch {
	case !r.negative(tvfog):
	case -tvfog.Value < 2*tvfog.StdErr:
		r.note("The time value is negative, but within two standard errors of 0.")
	default:
		r.note("The time value is negative: policyholders get less on average than on the certainty equivalent. " +
			"Surrenders or management rules can do that, where guarantees cost little.")
	}
}

func (r *Report) explainDurations(effective, macaulay risk.Estimate) {
	const marked = 0.75 // model-chosen: a smaller gap surprises no one
	if effective.Value < marked*macaulay.Value {
		r.note("The effective duration is the shorter, since profit sharing and surrenders make the flows follow rates.")
	}
}

func (r *Report) explainRatio(c *study.Closing) {
	var excess risk.Estimate
	switch {
	case c.SolvencyII != nil:
		excess = c.SolvencyII.Excess
	case c.ICS != nil:
		excess = c.ICS.Excess
	}
	switch {
	case r.noRatio:
		r.note("There is no requirement, and so no ratio.")
	case r.above(c.OwnFunds, excess):
		r.note("Own funds exceed assets less liabilities, since subordinated debt or other own-fund items count in them.")
	case r.above(excess, c.OwnFunds):
		r.note("Own funds are below assets less liabilities, after deductions and the limits on each tier.")
	}
}

// explainCharges goes through the modules that a table lists, and says each thing once.
func (r *Report) explainCharges(modules []risk.Node) {
	var notes, netAbove []string
	var gains bool
	var visit func(n risk.Node)
	visit = func(n risk.Node) {
		if n.Net != nil { // a module, and no adjustment or total
			notes = append(notes, r.belowAPart(n))
			gains = gains || r.negative(n.Estimate) || r.negative(*n.Net)
		}
		before := len(netAbove)
		for _, part := range n.Children {
			visit(part)
		}
		// The part is named, and not each module above it. A scenario is known only by its module.
		if n.Net != nil && r.above(*n.Net, n.Estimate) {
			if strings.HasPrefix(n.Name, "interest") || len(netAbove) == before {
				netAbove = append(netAbove[:before], plainLabel(n))
			}
		}
	}
	for _, n := range modules {
		visit(n)
	}
	for _, note := range distinct(notes) {
		r.note("%s", note)
	}
	if len(netAbove) > 0 {
		r.note("Net is above gross where a shock raises the value of future profit sharing: %s.",
			strings.Join(distinct(netAbove), "; "))
	}
	if gains {
		r.note("A negative charge is a gain in that scenario.")
	}
}

// belowAPart says why a module is below one of its parts, if it is.
func (r *Report) belowAPart(module risk.Node) string {
	i := slices.IndexFunc(module.Children, func(part risk.Node) bool {
		return r.above(part.Estimate, module.Estimate) || part.Net != nil && r.above(*part.Net, *module.Net)
	})
	if i < 0 {
		return ""
	}
	has := func(test func(risk.Node) bool) bool { return slices.ContainsFunc(module.Children, test) }
	why := "its parts are combined with correlations, or offset each other"
	switch {
	case has(func(n risk.Node) bool { return strings.HasSuffix(n.Label, retainedMark) }):
		why = "the scenario retained is the worst net of profit sharing, for the insurer as a whole"
	case has(func(n risk.Node) bool { return r.negative(n.Estimate) || n.Net != nil && r.negative(*n.Net) }):
		why = "its scenarios are combined, and a gain in one offsets a loss in another"
	}
	return fmt.Sprintf("%s is below its part %q: %s.", plainLabel(module), plainLabel(module.Children[i]), why)
}

func plainLabel(n risk.Node) string { return strings.TrimSuffix(n.Label, retainedMark) }

// distinct returns the texts that are not empty, each once, in order.
func distinct(texts []string) (kept []string) {
	for _, text := range texts {
		if text != "" && !slices.Contains(kept, text) {
			kept = append(kept, text)
		}
	}
	return kept
}

// explainGaps names the variants whose ratio moves against their own funds.
func (r *Report) explainGaps(variants []study.Variant) {
	const shown = 0.0005 // half the last digit of a gap in points
	var names []string
	for _, v := range variants {
		if r.negative(v.Gap.OwnFunds) && v.Gap.Ratio.Value > shown && !ratioGap(v.Gap).isNone() && v.OwnFunds.Value > 0 {
			names = append(names, v.Name)
		}
	}
	if len(names) > 0 {
		r.note("The ratio rises although own funds fall where the requirement falls more, in proportion: %s.",
			strings.Join(names, "; "))
	}
}
