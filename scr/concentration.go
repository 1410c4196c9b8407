package scr

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// Concentration is the market risk concentration sub-module (Art. 182 to 187).
type Concentration struct {
	Charge float64      // root of the sum of the squares of the names' charges
	Assets float64      // what the thresholds apply to
	Names  []SingleName // largest charge first

	losses itemLoss
}

// A SingleName is a corporate group, a state or a building. The covered bonds of a group
// form a name of their own, whatever their rating (Art. 187(1); EIOPA Q&A 1506).
type SingleName struct {
	Issuer            string
	Covered, Building bool

	Exposure  float64
	Step      int // mean credit quality step, rounded up; 0 for a building
	Threshold float64
	Factor    float64
	Charge    float64 // Factor · max(0, Exposure - Threshold · Assets)

	holdings []int
}

// The categories that split the holdings of an issuer into names.
const (
	ordinaryName = iota
	coveredName
	buildingName
)

// inConcentrationBase reports whether a holding is among the assets of Art. 184(2).
func (r *Rules) inConcentrationBase(h *risk.Holding) bool {
	if h.Notional || h.Purpose == risk.Deducted {
		return false
	}
	switch h.Class {
	case risk.Debt:
		return r.defaultType(h) == 0
	case risk.Equity:
		return h.Value >= 0 || !r.Concentration.LongOnly
	}
	return h.Class == risk.Property
}

// concentrates reports whether a holding counts towards its name's exposure.
func (r *Rules) concentrates(h *risk.Holding) bool {
	if h.Diversified || h.Value <= 0 || !r.inConcentrationBase(h) {
		return false
	}
	if step, rated := h.Rating.Step(); h.Kind == risk.OtherGovernment && rated {
		return r.Concentration.SovereignFactor[step] > 0
	}
	return !isGovernment(h.Kind) && h.Kind != risk.GuaranteedDeposit
}

func nameCategory(h *risk.Holding) int {
	switch {
	case h.Class == risk.Property:
		return buildingName
	case h.Kind == risk.Covered:
		return coveredName
	}
	return ordinaryName
}

func (r *Rules) concentration(holdings []risk.Holding, own []int) Concentration {
	c := Concentration{losses: itemLoss{item: "concentration"}}
	exposed := make([]int, 0, len(own))
	for _, i := range own {
		h := &holdings[i]
		if r.inConcentrationBase(h) {
			c.Assets += h.Value
		}
		if r.concentrates(h) {
			exposed = append(exposed, i)
		}
	}
	c.Assets = max(0, c.Assets)
	names := capital.ByIssuer(holdings, exposed, nameCategory)
	c.Names = slices.Grow(c.Names, len(names))
	for _, name := range names {
		n := r.Concentration.singleName(holdings, name)
		if n.Covered && len(r.Spread.Covered[n.Step]) > 0 {
			n.Threshold = r.Concentration.CoveredThreshold
		}
		n.Charge = n.Factor * max(0, n.Exposure-n.Threshold*c.Assets)
		c.Names, c.Charge = append(c.Names, n), math.Hypot(c.Charge, n.Charge)
	}
	slices.SortFunc(c.Names, func(a, b SingleName) int {
		return cmp.Or(cmp.Compare(b.Charge, a.Charge), cmp.Compare(b.Exposure, a.Exposure))
	})
	for _, n := range c.Names {
		if n.Charge == 0 {
			break
		}
		for _, i := range n.holdings {
			c.losses.add(i, n.Charge*capital.Share(n.Charge, c.Charge)*holdings[i].Value/n.Exposure)
		}
	}
	return c
}

func (c *ConcentrationRules) singleName(holdings []risk.Holding, name capital.Name) SingleName {
	n := SingleName{Issuer: name.Issuer, Covered: name.Category == coveredName, Building: name.Category == buildingName, holdings: name.Holdings}
	var steps, sovereign, regional float64
	for _, i := range name.Holdings {
		h := &holdings[i]
		n.Exposure += h.Value
		steps += h.Value * c.step(h)
		switch {
		case c.PublicByStep:
		case h.Kind == risk.OtherGovernment:
			sovereign += h.Value
		case h.Kind == risk.Regional:
			regional += h.Value
		}
	}
	if n.Building {
		n.Threshold, n.Factor = c.PropertyThreshold, c.PropertyFactor
		return n
	}
	const noise = 1e-9 // keeps rounding from turning a mean of 2 into 3
	n.Step = min(worstStep, int(math.Ceil(steps/n.Exposure-noise)))
	n.Threshold, n.Factor = c.Threshold[n.Step], c.Factor[n.Step]
	// A name that mixes public and other debt takes the mean of their factors.
	n.Factor += (sovereign*(c.SovereignFactor[n.Step]-n.Factor) + regional*(c.RegionalFactor-n.Factor)) / n.Exposure
	return n
}

// step returns what a holding counts in the mean step of its name. Shares are unrated
// whatever their issuer's rating (EIOPA Q&A 2084).
func (c *ConcentrationRules) step(h *risk.Holding) float64 {
	step, rated := h.Rating.Step()
	switch {
	case c.PublicByStep && h.Kind == risk.Regional:
		return c.RegionalStep
	case c.PublicByStep && h.Kind == risk.OtherGovernment && rated:
		return float64(max(0, step-1))
	case rated && h.Class != risk.Equity:
		return float64(step)
	case rated || h.Supervised == "":
		return c.UnratedStep
	case h.Supervised == risk.SupervisedInsurer:
		return interpolate(c.InsurerSteps, h.SolvencyRatio)
	case h.Supervised == risk.InsurerInBreach:
		return worstStep
	}
	return c.BankStep
}

// node explains the charge by the names that exceed their threshold.
func (c Concentration) node() risk.Node {
	n := capital.Cite(capital.Figure("names", "Names above their threshold", c.Charge), "root of the sum of squares", "Art. 183")
	for i, name := range c.Names {
		if name.Charge == 0 {
			break
		}
		label := cmp.Or(name.Issuer, "Issuer not stated")
		if name.Covered {
			label += " (covered bonds)"
		}
		formula := fmt.Sprintf("%.4g * (%.7g - %g * %.7g)", name.Factor, name.Exposure, name.Threshold, c.Assets)
		n.Children = append(n.Children, capital.Cite(capital.Figure(fmt.Sprint("name_", i+1), label, name.Charge), formula, "Art. 184"))
	}
	return n
}
