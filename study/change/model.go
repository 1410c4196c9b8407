package change

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/study"
)

// takeModel takes the new book's methods and management rules.
func (p *path) takeModel() {
	p.at.ALM.Horizon = p.new.ALM.Horizon
	p.takeGenerator()
	for f := range p.funds() {
		rules := f.new.Rules
		rules.Units = f.old.Rules.Units
		copyCostsAndClauses(&rules, &f.old.Rules)
		if p.rolls {
			rules.Allocation = allocationBeforeRoll(f)
		}
		f.at.Rules, f.at.Management, f.at.Reinvestment = rules, f.new.Management, f.new.Reinvestment
	}
	p.at.SCR.Margin, p.at.SCR.SurplusFunds = p.new.SCR.Margin, p.new.SCR.SurplusFunds
	p.takeRingFencing()
	p.takeBuckets(func(at, to ics.Adjustment) bool { return at.Bucket != to.Bucket })
}

// allocationBeforeRoll returns the new target weights, as they stand a year before the new book.
// Targets that have only moved on by a year are no change of model.
func allocationBeforeRoll(f match) []alm.Weights {
	before, after := f.old.Rules.Allocation, f.new.Rules.Allocation
	followed := before
	if len(before) == 0 {
		followed = []alm.Weights{f.old.MarketWeights()}
	}
	switch {
	case slices.Equal(followed[min(1, len(followed)-1):], after):
		return before
	case len(after) == 0 || len(after) == 1 && len(followed) == 1:
		return after
	}
	return slices.Concat(followed[:1], after)
}

// takeGenerator takes the kinds of models, with their parameters where the kind differs, and the way they are fitted.
func (p *path) takeGenerator() {
	g, fit := &p.at.Generator, &p.at.Calibration
	toG, toFit := &p.new.Generator, &p.new.Calibration
	otherRates, otherInflation := rateKind(p.old) != rateKind(p.new), inflationKind(g) != inflationKind(toG)
	fitted := len(fit.Swaptions) > 0 && len(toFit.Swaptions) > 0
	if otherRates || fitted {
		g.Rates, fit.BasicAnchor = toG.Rates, toFit.BasicAnchor
		fit.Model, fit.Absolute, fit.Bounds = toFit.Model, toFit.Absolute, toFit.Bounds
	}
	if otherRates && !fitted {
		fit.Swaptions = toFit.Swaptions
	}
	if otherInflation {
		g.Inflation = toG.Inflation
	}
	if len(fit.Options) > 0 && len(toFit.Options) > 0 {
		fit.ByExpiry = toFit.ByExpiry
	}
	fit.Repair = cmp.Or(toFit.Repair, fit.Repair) // the old matrix may need one
	drivers := func(g *esg.Generator) []string { return slices.Sorted(slices.Values(g.Correlation.Drivers)) }
	if (otherRates || otherInflation) && !slices.Equal(drivers(g), drivers(toG)) {
		g.Correlation = toG.Correlation
	}
}

// rateKind returns the type of the rate model that a book runs, or nil.
func rateKind(b *study.Book) reflect.Type {
	if len(b.Calibration.Swaptions) == 0 {
		return reflect.TypeOf(b.Generator.Rates)
	}
	return reflect.TypeOf(cmp.Or[esg.RateModel](b.Calibration.Model, b.Generator.Rates, esg.HullWhite{}))
}

// inflationKind returns the type of a random model of inflation. Any other is only a figure of the market.
func inflationKind(g *esg.Generator) reflect.Type {
	switch g.Inflation.(type) {
	case esg.ConstantInflation, esg.InflationCurve:
		return nil
	}
	return reflect.TypeOf(g.Inflation)
}

// takeRingFencing leaves their treatment to the funds that the new book lacks.
func (p *path) takeRingFencing() {
	in := &p.at.SCR
	if p.new.SCR.RingFencing != "" || !slices.Contains(p.partners, none) {
		in.RingFencing = p.new.SCR.RingFencing
	}
	in.Unrestricted = inNamedFunds(p, in.Unrestricted, p.new.SCR.Unrestricted, func(name *string) *string { return name })
}

// bucketsOf returns the ICS bucket of every fund of a book.
func bucketsOf(b *study.Book) []ics.Adjustment {
	buckets := make([]ics.Adjustment, len(b.ALM.Funds))
	copy(buckets, b.ICS.Buckets)
	return buckets
}

// takeBuckets takes those that wanted accepts, each with its spreads and factors.
func (p *path) takeBuckets(wanted func(at, to ics.Adjustment) bool) {
	buckets, to := bucketsOf(&p.at), bucketsOf(p.new)
	for i, k := range p.partners {
		if k != none && wanted(buckets[i], to[k]) {
			buckets[i] = to[k]
		}
	}
	p.at.ICS.Buckets = buckets
}
