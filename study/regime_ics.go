package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// ICS is the standard method of the Insurance Capital Standard under a rule set, such as [ics.Adopted2024].
type ICS struct {
	Rules ics.Rules

	_ struct{}
}

// ICS2024 returns the standard adopted in December 2024.
func ICS2024() ICS { return ICS{Rules: ics.Adopted2024()} }

// ICSInput holds what only the ICS reads. The quotes are those of the book's curve.
type ICSInput struct {
	// These are as in [ics.Recipe]. A LastObserved of 0 is the curve's last liquid point.
	LTFR           float64
	LastObserved   int
	Representative []ics.Spreads
	Model          *ics.NelsonSiegel
	Stressed       *ics.StressedRates

	// Buckets place the funds, in order. A fund with no entry is in the General Bucket.
	// A modulation factor that is not stated is measured on the book.
	Buckets []ics.Adjustment

	// Closing holds the rest. A closing supplies its Insurer, Valuer, Chooser, Pricer, Revaluations and home curves.
	// Its premiums, non-life business, subordinated debt and own shares, if it states none, are those of [Book.SCR].
	Closing ics.Input

	_ struct{}
}

func (in *ICSInput) bucket(fund int) ics.Adjustment {
	if fund < len(in.Buckets) {
		return in.Buckets[fund]
	}
	return ics.Adjustment{}
}

// apart reports whether a fund is valued on another curve than the first.
func (in *ICSInput) apart(fund int) bool {
	own, first := in.bucket(fund), in.bucket(0)
	return fund > 0 && (own.Bucket != ics.General || first.Bucket != ics.General ||
		own.Modulation != nil && (first.Modulation == nil || *own.Modulation != *first.Modulation))
}

func (s ICS) title() string { return s.Rules.Name }

func (ICS) family() string { return "ics" }

func (s ICS) hasScenario(name string) bool { return s.Rules.HasScenario(name) }

func (s ICS) unverified() []string { return slices.Clone(s.Rules.Unverified) }

func (ICS) standardFormula() (SolvencyII, bool) { return SolvencyII{}, false }

func (s ICS) compared() Regime { return s }

func (s ICS) overTime(*Book) Regime { return s }

func (ICS) ownCurve(b *Book, fund int) bool { return b.ICS.apart(fund) }

func (ICS) nonLifeRise(b *Book, before, after curve.Curve) float64 {
	if len(b.ICS.Closing.NonLife) > 0 {
		return b.ICS.Closing.NonLifeRise(before, after)
	}
	return b.SCR.NonLifeRise(before, after)
}

func (s ICS) aggregate(charges []risk.Charge, a *Aggregation) (err error) {
	if a.ICS, err = s.Rules.Aggregate(ics.Figures{Charges: charges}); err == nil {
		a.Warnings = a.ICS.Warnings
	}
	return err
}

func (s ICS) recipe(b *Book, fund int) (ics.Recipe, error) {
	in := &b.ICS
	r := ics.Recipe{
		Currency: cmp.Or(b.ALM.Currency, "EUR"), Market: b.Curve, RiskFree: b.Curve.CRA == 0,
		LastObserved: cmp.Or(in.LastObserved, int(math.Round(b.Curve.LLP))), LTFR: in.LTFR,
		Representative: in.Representative, Adjustment: in.bucket(fund), Model: in.Model, Stressed: in.Stressed,
	}
	var missing []error
	lack := func(lacking bool, field fault.Field, what string) {
		if lacking {
			missing = append(missing, fault.In(field, "the ICS needs %s", what))
		}
	}
	lack(r.LTFR == 0, "ICS.LTFR", "the long-term forward rate, which was 0.038 for the euro when the standard was adopted")
	lack(r.LastObserved == 0, "ICS.LastObserved", "the last observed term, since the curve has no last liquid point")
	lack(len(r.Representative) == 0, "ICS.Representative", "the corrected spreads of the currency's representative portfolio, if only one of 0")
	lack(len(in.Buckets) > len(b.ALM.Funds), "ICS.Buckets", "no more buckets than funds")
	return r, errors.Join(missing...)
}

// settle measures the modulation factors that the book does not state.
func (s ICS) settle(ctx context.Context, b Book, settings Settings) (Book, *risk.Node, error) {
	recipe, err := s.recipe(&b, 0)
	if err != nil {
		return b, nil, err
	}
	b.Defaults = slices.Concat(b.Defaults, s.curveDefaults(&b, recipe))
	b.Curve.VA, b.ICS.LastObserved = 0, recipe.LastObserved
	buckets := make([]ics.Adjustment, len(b.ALM.Funds))
	copy(buckets, b.ICS.Buckets)
	b.ICS.Buckets = buckets
	for i, a := range buckets { // a fund that shares the first one's curve never has its own built, and so checked
		if a.Bucket == ics.General && (len(a.Own) > 0 || a.Matched != 0 || a.MiddleModulation != nil) {
			return b, nil, fmt.Errorf("fund %q is in the General Bucket, and has own spreads, matched years or a middle modulation: state its bucket", b.ALM.Funds[i].Name)
		}
	}
	if !s.Rules.Curve.Modulated {
		if slices.ContainsFunc(buckets, func(a ics.Adjustment) bool { return a.Modulation != nil || a.MiddleModulation != nil }) {
			b.Warnings = append(slices.Clip(b.Warnings), s.Rules.Name+" has no modulation: the factors stated are not used")
		}
		for i := range buckets {
			buckets[i].Modulation, buckets[i].MiddleModulation = nil, nil
		}
		return b, nil, nil
	}
	factors, err := s.modulate(buckets, recipe, sync.OnceValues(func() ([]spreadFall, error) { return s.basisPoint(ctx, b, recipe, settings) }))
	if err != nil {
		return b, nil, err
	}
	curves, err := s.curves(&b, false)
	if err != nil {
		return b, nil, err
	}
	node := risk.Node{Name: "spread_adjustment", Label: "Spread adjustment at 10 years", Unit: risk.Rate, Formula: "adjusted less base rate of the first fund", Source: "L2-72 to L2-106"}
	node.Value = curve.Spot(curves.BasicVA, 10) - curve.Spot(curves.Basic, 10)
	for i, factor := range factors {
		if buckets[i].Bucket != ics.Top && (i == 0 || b.ICS.apart(i)) {
			factor.Name, factor.Label = fmt.Sprint("modulation_", i), "Modulation factor, "+cmp.Or(b.ALM.Funds[i].Name, risk.GeneralFund)
			node.Children = append(node.Children, factor)
		}
	}
	return b, &node, nil
}

// curveDefaults says where the ICS reads the book's curve otherwise than it is written.
func (s ICS) curveDefaults(b *Book, r ics.Recipe) (notes []string) {
	if b.ICS.LastObserved == 0 {
		notes = append(notes, fmt.Sprintf("ics_lot: %d, the last liquid point", r.LastObserved))
	}
	switch cra := s.Rules.Curve.CRA; {
	case b.Curve.Kind == curve.Finished:
		notes = append(notes, fmt.Sprintf("ICS base curve: the finished curve up to %d years, extrapolated again to ics_ltfr", r.LastObserved))
	case r.RiskFree:
		notes = append(notes, "ICS base curve: the quotes are taken as risk free, since cra is 0")
	case b.Curve.CRA != cra:
		notes = append(notes, fmt.Sprintf("ICS base curve: the credit risk adjustment is %v, and not the book's %v", cra, b.Curve.CRA))
	}
	return notes
}

// modulate fills in the factors that the buckets lack, and explains the one that each fund applies.
// The General Bucket is measured whole, and each Middle Bucket portfolio alone. The factor of the
// first fund in the General Bucket holds for every fund that states none: it floors the Middle Bucket (L2-96).
func (s ICS) modulate(buckets []ics.Adjustment, recipe ics.Recipe, measure func() ([]spreadFall, error)) ([]risk.Node, error) {
	factors := make([]risk.Node, len(buckets))
	fill := func(i int) error {
		a := &buckets[i]
		factors[i] = risk.Node{Unit: risk.Rate, Formula: "as stated", Source: "L2-106"}
		if a.Modulation == nil || a.Bucket == ics.Middle && a.MiddleModulation == nil {
			falls, err := measure()
			if err != nil {
				return err
			}
			var fall spreadFall
			for k, other := range buckets {
				if k == i || a.Bucket == ics.General && other.Bucket == ics.General {
					fall = fall.add(falls[k])
				}
			}
			recipe.Adjustment = *a
			if *a, err = s.Rules.Modulation(recipe, fall.assets, fall.liabilities.Value); err != nil {
				return err
			}
			factors[i].Formula = "assets_fall / (best_estimate_fall x share of a spread passed on), within 0 and 1"
			factors[i].Children = []risk.Node{
				{Name: "assets_fall", Label: "Fall in bonds and bond funds for 1 bp", Estimate: risk.Estimate{Value: fall.assets}},
				{Name: "best_estimate_fall", Label: "Fall in the best estimate for 1 bp", Estimate: fall.liabilities},
			}
		}
		factors[i].Value = *cmp.Or(a.MiddleModulation, a.Modulation)
		return nil
	}
	general := slices.IndexFunc(buckets, func(a ics.Adjustment) bool { return a.Bucket == ics.General })
	if general >= 0 {
		if err := fill(general); err != nil {
			return nil, err
		}
	}
	for i, a := range buckets {
		if i == general || a.Bucket == ics.Top {
			continue
		}
		if general >= 0 && a.Modulation == nil {
			if buckets[i].Modulation = buckets[general].Modulation; a.Bucket == ics.General {
				factors[i] = factors[general]
				continue
			}
		}
		if err := fill(i); err != nil {
			return nil, err
		}
	}
	return factors, nil
}

// basisPoint revalues the book in full for 1 bp, on the General Bucket's curve without modulation.
func (s ICS) basisPoint(ctx context.Context, b Book, recipe ics.Recipe, settings Settings) ([]spreadFall, error) {
	_, after, err := s.Rules.BasisPoint(recipe)
	if err != nil {
		return nil, err
	}
	s.Rules.Curve.Modulated, b.ICS.Buckets = false, nil
	settings.Regime = s
	return spreadFalls(ctx, b, settings, 0.0001, after)
}

func (s ICS) curves(b *Book, _ bool) (curve.Set, error) {
	recipe, err := s.recipe(b, 0)
	if err != nil {
		return curve.Set{}, err
	}
	if a := &recipe.Adjustment; s.Rules.Curve.Modulated && a.Bucket != ics.Top {
		// A market move or a year of a plan comes before the factors are measured, and takes them as 1.
		if a.Modulation = cmp.Or(a.Modulation, new(1.0)); a.Bucket == ics.Middle {
			a.MiddleModulation = cmp.Or(a.MiddleModulation, new(1.0))
		}
	}
	c, err := s.Rules.CentralCurves(recipe)
	return curve.Set{Basic: c.Basic, BasicVA: c.Valuation}, err
}

// input returns the book's own figures for a closing.
func (s ICS) input(b *Book) (in ics.Input, err error) {
	if b.ICS.Model == nil && b.ICS.Stressed == nil {
		return in, fault.In("ICS.Stressed", "the ICS needs rate scenarios: give these stressed curves, "+
			"or the dynamic Nelson-Siegel model in %s", fault.Field("ICS.Model"))
	}
	in = b.ICS.Closing
	in.FundCurves = make(map[string]ics.Curves)
	for i, f := range b.ALM.Funds {
		if i > 0 && !b.ICS.apart(i) {
			continue
		}
		recipe, err := s.recipe(b, i)
		if err != nil {
			return in, err
		}
		c, err := s.Rules.Curves(recipe)
		switch {
		case err != nil:
			return in, err
		case i == 0:
			in.Curves = c
		default:
			in.FundCurves[f.Name] = c
		}
	}

	if p := b.SCR.Premiums; p != nil && in.Premiums == nil {
		in.Premiums = &ics.Premiums{Life: p.Life, LifeBefore: p.LifeBefore, NonLife: p.NonLife, NonLifeBefore: p.NonLifeBefore}
	}
	own, theirs := &in.OwnFunds, b.SCR.OwnFunds
	if own.Limited+own.Tier2+own.Unqualified == 0 {
		own.Limited, own.Tier2, own.Unqualified = theirs.Restricted, theirs.Tier2, theirs.Tier3
	}
	own.NonPaidUp, own.Deductions = cmp.Or(own.NonPaidUp, theirs.Ancillary), cmp.Or(own.Deductions, theirs.OwnShares)
	if len(in.NonLife) == 0 && len(b.SCR.NonLife) > 0 && len(in.NonLifeRunOff) == 0 {
		in.NonLifeRunOff = b.SCR.NonLifeRunOff
	}
	in.NonLife = icsNonLife(b)
	return in, nil
}

// icsNonLife returns the business that the book states for the ICS, else that of Solvency II.
func icsNonLife(b *Book) (business []ics.Business) {
	if len(b.ICS.Closing.NonLife) > 0 {
		return b.ICS.Closing.NonLife
	}
	for _, written := range b.SCR.NonLife {
		all := ics.Business{Segment: written.Segment, BestEstimate: written.BestEstimate, Ceded: written.Ceded}
		for _, r := range written.Regions {
			all.LastYear, all.NextYear, all.Claims = all.LastYear+r.LastYear, all.NextYear+r.NextYear, all.Claims+r.Claims
		}
		business = append(business, all)
	}
	return business
}

// checkForeignRates refuses a book that holds a currency with a curve of its own and lacks that
// currency's rate scenarios, since nothing would shock it, or that has scenarios and no curve.
func (b *Book) checkForeignRates(holdings []risk.Holding) error {
	const field = "ICS.Closing.ForeignRates"
	stated := b.ICS.Closing.ForeignRates
	for _, r := range stated {
		if currencyRates(b.ALM.ForeignCurves, r.Currency) == nil {
			return fault.In(field, "%s has rate scenarios, and no curve in %s", r.Currency, fault.Field("ALM.ForeignCurves"))
		}
	}
	for _, c := range b.ALM.ForeignCurves {
		if slices.ContainsFunc(stated, func(r ics.ForeignRates) bool { return r.Currency == c.Currency }) {
			continue
		}
		for i := range holdings {
			if h := &holdings[i]; h.Currency == c.Currency {
				return fault.In(field, "%q is in %s, which has a curve of its own: the ICS needs its zero rates "+
					"in the scenarios mean_reversion, level_up and level_down", h.ID, c.Currency)
			}
		}
	}
	return nil
}

func (s ICS) assess(ctx context.Context, r *run, c *Closing) error {
	in, err := s.input(r.book)
	if err != nil {
		return err
	}
	var nonLife, ceded float64
	for _, b := range in.NonLife {
		nonLife, ceded = nonLife+b.BestEstimate, ceded+b.Ceded
	}
	in.Insurer = r.insurer(nonLife + ceded)
	if err := r.book.checkForeignRates(in.Insurer.Holdings); err != nil {
		return err
	}
	in.Pricer, in.Revaluations = r.pricer(), r.revaluations()
	r.addSubordinated(&in.Insurer, &in.OwnFunds.Limited, &in.OwnFunds.Tier2, &in.OwnFunds.Unqualified)
	if own := &in.OwnFunds; own.LossAbsorbing <= r.book.restrictedNominal() { // issues below par absorb no more than their value
		own.LossAbsorbing = min(own.LossAbsorbing, own.Limited)
	}
	if in.Valuer, in.Chooser, err = r.valuers(ceded); err != nil {
		return err
	}
	result, err := s.Rules.Assess(ctx, in)
	if _, ok := errors.AsType[*risk.ChargeError](err); ok { // the book has two lists of charges
		return fault.In("ICS.Closing", "%w", err)
	} else if err != nil {
		return err
	}
	r.unshocked = result.Shocks[0]
	c.ICS, c.Explain, c.Holdings = result, result.Explain, in.Insurer.Holdings
	c.Curves = []NamedCurve{named("base", in.Curves.Basic), named("valuation", in.Curves.Valuation), named("level up", in.Curves.Up), named("level down", in.Curves.Down), named("mean reversion", in.Curves.MeanReversion)}
	c.BestEstimate, c.Guaranteed, c.Discretionary = result.BestEstimate, result.Guaranteed, result.Discretionary
	c.Assets, c.Recoverables, c.RiskMargin = result.Assets, result.Recoverables, result.RiskMargin
	c.DeferredTax, c.OwnFunds, c.Requirement, c.Ratio = result.DeferredTax, result.OwnFunds, result.Requirement, result.Ratio
	c.Defaults, c.Warnings = result.Defaults, result.Warnings
	if len(in.NonLife) > 0 && len(r.book.ICS.Closing.NonLife) == 0 {
		c.Defaults = append(c.Defaults, "non-life business: in Europe, at its Solvency II best estimate")
	}
	if own := r.book.SCR; own.OwnFunds.Dividends+own.OwnFunds.Participations+r.book.Deducted() > 0 {
		c.Defaults = append(c.Defaults, "own funds: the ICS deducts neither foreseeable dividends nor participations")
	}
	if r.book.SCR.Transitional.Base > 0 {
		c.Defaults = append(c.Defaults, "provisions: the ICS has no transitional deduction")
	}
	return nil
}
