package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
)

// A Sensitivity is a change to a book at its valuation date. A zero field changes
// nothing, and several may be set at once. Book values and target weights stay.
type Sensitivity struct {
	Name string

	// Market moves: bonds, funds, hedges, other assets and other liabilities are repriced at constant spreads.
	// The curves of other currencies stay.
	Curve *curve.Recipe // the quotes and parameters of another date
	Swaps float64       // added to every quote; the UFR stays

	// Changes of the valuation curve: assets keep their market values. The ICS reads none, and warns.
	UFR, VA float64 // added
	Alpha   float64 // added to the speed of convergence, which is then no longer searched

	Equity, Property float64 // relative change in value, in units, funds and hedges too; the symmetric adjustment stays
	Spreads          float64 // added to the yield of all debt but EEA governments' and local authorities'; the VA stays

	// Lapses is the relative change of the structural surrender rates of savings, in every
	// table and band of age, at seniorities of LapsesFrom years and more.
	Lapses     float64
	LapsesFrom int

	// Edit is any other change, made last on a copy of the book. size is 1, except in a
	// reverse stress test.
	Edit func(b *Book, size float64) error

	_ struct{}
}

// StandardSensitivities returns a usual, model-chosen list. Append your own.
func StandardSensitivities() []Sensitivity {
	return []Sensitivity{
		{Name: "Swap rates +50 bp", Swaps: 0.005},
		{Name: "Swap rates -50 bp", Swaps: -0.005},
		{Name: "UFR -15 bp", UFR: -0.0015},
		{Name: "Alpha +0.05", Alpha: 0.05},
		{Name: "VA -10 bp", VA: -0.001},
		{Name: "Equity -25%", Equity: -0.25},
		{Name: "Property -25%", Property: -0.25},
		{Name: "Credit spreads +50 bp", Spreads: 0.005},
		{Name: "Surrenders +25%", Lapses: 0.25},
	}
}

// Sensitivities closes a book as it is, and then under each change.
func Sensitivities(ctx context.Context, b Book, s Settings, changes []Sensitivity) (*Comparison, error) {
	return compare(ctx, "Sensitivities", s, false, 1+len(changes), func(i int) (variation, error) {
		if i == 0 {
			return variation{name: "Base", book: b}, nil
		}
		changed, err := changes[i-1].Apply(ctx, b, s)
		return variation{name: changes[i-1].Name, book: changed}, err
	})
}

// Apply returns the changed book. Of the settings it reads the regime, on whose
// curve assets are repriced, and any imported scenarios, for their inflation.
func (x Sensitivity) Apply(ctx context.Context, b Book, s Settings) (Book, error) {
	return x.apply(ctx, b, s, 1)
}

// changesNothing reports whether x has no change at all.
func (x Sensitivity) changesNothing() bool {
	return x.Curve == nil && x.Edit == nil && [...]float64{x.Swaps, x.UFR, x.VA, x.Alpha, x.Equity, x.Property, x.Spreads, x.Lapses} == [8]float64{}
}

// apply makes size times the change.
func (x Sensitivity) apply(ctx context.Context, b Book, s Settings, size float64) (Book, error) {
	if err := s.resolve(); err != nil {
		return Book{}, err
	}
	b, err := b.Clone().anchored(s.Regime)
	if err != nil {
		return Book{}, fmt.Errorf("sensitivity %q: %w", x.Name, err)
	}
	for _, w := range s.Regime.unreadChanges(x, &b) {
		b.warn(w)
	}
	if x.Lapses != 0 && hasOtherBusiness(&b.ALM) {
		b.warn("business given as cash flows keeps its flows when surrender rates change")
	}
	stated, deducted := b.SCR.OwnFunds.Participations, b.Deducted()
	for _, step := range []func() error{
		func() error { return x.moveMarket(ctx, &b, s, size) },
		func() error { return x.moveValuationCurve(ctx, &b, s, size) },
		func() error { return scaleLapses(&b.ALM, x.LapsesFrom, 1+size*x.Lapses) },
		func() error {
			if x.Edit == nil {
				return nil
			}
			return x.Edit(&b, size)
		},
	} {
		if err := step(); err != nil {
			return Book{}, fmt.Errorf("sensitivity %q: %w", x.Name, err)
		}
	}
	if b.SCR.OwnFunds.Participations == stated { // else Edit has set it
		b.followDeducted(deducted)
	}
	return b, nil
}

// forwardModel returns a book's model on the certainty equivalent, and its valuation curve.
func forwardModel(ctx context.Context, b *Book, s Settings) (*alm.Model, curve.Curve, error) {
	r, err := prepare(ctx, b, Settings{Regime: s.Regime, Imported: s.Imported, CertaintyEquivalent: true, Workers: s.Workers}, false)
	if err != nil {
		return nil, nil, err
	}
	return r.Model, r.Curve, nil
}

func (x Sensitivity) moveMarket(ctx context.Context, b *Book, s Settings, size float64) error {
	movesRates := x.Curve != nil || x.Swaps != 0
	if !movesRates && x.Equity == 0 && x.Property == 0 && x.Spreads == 0 {
		return nil
	}
	if max(math.Abs(size*x.Swaps), math.Abs(size*x.Spreads)) > 0.2 {
		return errors.New("rates or spreads move by more than 0.2: want decimals, such as 0.005 for 50 bp")
	}
	model, base, err := forwardModel(ctx, b, s)
	if err != nil {
		return err
	}
	var shock risk.Shock
	var rates []float64 // the moved valuation curve, if it moves
	if movesRates {
		moved := *b
		if x.Curve != nil {
			moved.Curve = deep.Copy(*x.Curve)
		}
		moved.Curve.Shift += size * x.Swaps
		if rates, err = marketMove(b, &moved, s.Regime, base); err != nil {
			return err
		}
		b.Curve, shock.MarketCurves = moved.Curve, []risk.FundCurve{{Rates: rates[:b.ALM.CurveLength()]}}
	}
	insurer := model.Insurer()
	for i, h := range insurer.Holdings {
		if change := x.valueChange(h, size); change != 0 {
			shock.Values = append(shock.Values, risk.ValueChange{Holding: i, Change: change})
		}
	}
	hedged := hasEquityHedges(&b.ALM)
	switch b.ALM, err = model.Revalue(shock); {
	case err != nil && hedged && size*x.Equity < -deepestHedgedFall:
		return fmt.Errorf("equity falls by %.4g%%, which leaves too little of it to state the hedges on: "+
			"with equity derivatives, want a fall of at most %v%%", -100*size*x.Equity, 100*deepestHedgedFall)
	case err != nil:
		return err
	}
	for i, h := range b.OtherAssets {
		change := x.valueChange(h, size)
		if !(change >= -1) {
			return fmt.Errorf("other asset %d (%q): got a change in value of %v, want -1 or more", i, h.ID, change)
		}
		b.OtherAssets[i].Value *= b.rateEffect(h, base, rates) * (1 + change)
	}
	b.repriceLiabilities(base, rates)
	if len(b.Revaluations) > 0 {
		b.limitRevaluations()
		b.warn("revaluations stay as they are stated: a move of the market changes their assets by class and duration alone")
	}
	if movesRates && b.hasNonLife() {
		b.warn("non-life provisions and recoverables keep their stated value when rates move")
	}
	return nil
}

// deepestHedgedFall is about the most that equity can lose before a strike, which is a share of its level, is out of range.
const deepestHedgedFall = 0.9

func hasSavings(b *alm.Book) bool {
	return slices.ContainsFunc(b.Funds, func(f alm.Fund) bool { return len(f.Savings) > 0 })
}

func hasOtherBusiness(b *alm.Book) bool {
	return slices.ContainsFunc(b.Funds, func(f alm.Fund) bool { return len(f.OtherBusiness) > 0 })
}

func hasEquityHedges(b *alm.Book) bool {
	onEquity := func(d alm.Derivative) bool { return d.Type == alm.Put || d.Type == alm.Call || d.Type == alm.Future }
	return slices.ContainsFunc(b.Funds, func(f alm.Fund) bool { return slices.ContainsFunc(f.Derivatives, onEquity) })
}

// rateEffect returns what a move of the market from a curve to other zero rates leaves of a holding that is not projected.
// Recoverables on non-life provisions stay, as those provisions do.
func (b *Book) rateEffect(h risk.Holding, from curve.Curve, to []float64) float64 {
	if h.Class == risk.Reinsurance && b.hasNonLife() {
		return 1
	}
	return b.repriced(h, from, &risk.Shock{MarketCurves: []risk.FundCurve{{Rates: to}}})
}

// repriceLiabilities moves the other liabilities from a curve to other zero rates. Their book values stay.
func (b *Book) repriceLiabilities(from curve.Curve, to []float64) {
	b.OtherLiabilities = slices.Clone(b.OtherLiabilities)
	for i := range b.OtherLiabilities {
		l := &b.OtherLiabilities[i]
		if effect := b.rateEffect(l.holding(), from, to); effect != 1 {
			l.Book = new(l.bookValue())
			l.Value *= effect
		}
	}
}

// warn adds a warning that every result on the book will repeat.
func (b *Book) warn(text string) {
	if !slices.Contains(b.Warnings, text) {
		b.Warnings = append(slices.Clip(b.Warnings), text)
	}
}

// marketMove returns the zero rates of the valuation curve, moved as the basic curve moves from one
// book to the other. A change of VA alone thus reprices nothing.
func marketMove(from, to *Book, regime Regime, valuation curve.Curve) ([]float64, error) {
	before, err := regime.curves(from, false)
	if err != nil {
		return nil, err
	}
	after, err := regime.curves(to, false)
	if err != nil {
		return nil, err
	}
	rates := curve.Spots(valuation, max(from.ALM.CurveLength(), durationReach(longestDuration)))
	for i := range rates {
		rates[i] += curve.Spot(after.Basic, float64(i+1)) - curve.Spot(before.Basic, float64(i+1))
	}
	return rates, nil
}

// valueChange returns the relative change of a holding. Debt is repriced as a zero-coupon
// bond of its duration, or as the lesser of two if it is callable: see [risk.Holding.SpreadEffect].
func (x Sensitivity) valueChange(h risk.Holding, size float64) float64 {
	switch {
	case h.Class == risk.Equity:
		return size * x.Equity
	case h.Class == risk.Property:
		return size * x.Property
	case h.Class == risk.Debt && followsSpreads(h.Kind):
		return h.SpreadEffect(size * x.Spreads)
	}
	return 0
}

// followsSpreads reports whether a move of credit spreads reaches a kind of debt.
func followsSpreads(k risk.Kind) bool { return k != risk.Government && k != risk.LocalAuthority }

func (x Sensitivity) moveValuationCurve(ctx context.Context, b *Book, s Settings, size float64) (err error) {
	if x.VA != 0 {
		// An insurer's own VA is computed, moved, and then no longer computed.
		defaults, warnings := b.Defaults, b.Warnings
		if *b, _, err = s.Regime.settle(ctx, *b, s); err != nil {
			return err
		}
		b.Curve.VA += size * x.VA
		b.Defaults, b.Warnings = defaults, warnings
	}
	if x.UFR == 0 && x.Alpha == 0 {
		return nil
	}
	if err := reopen(&b.Curve); err != nil {
		return err
	}
	if x.Alpha != 0 {
		curves, err := s.Regime.curves(b, false)
		if err != nil {
			return err
		}
		if b.Curve.Alpha = curves.Alpha + size*x.Alpha; curves.LLFR != 0 {
			b.Curve.Method = curve.Alternative // else the regime would take its own speed
			b.Review.PhaseInYear = 0           // the speed holds it
		}
	}
	b.Curve.UFR += size * x.UFR
	return nil
}

// scaleLapses multiplies the structural rates from a seniority on, up to 100%.
func scaleLapses(b *alm.Book, from int, factor float64) error {
	if factor == 1 {
		return nil
	}
	if len(b.Lapses)+len(b.LapseBands) == 0 || !hasSavings(b) {
		return errors.New("the book has no savings with surrender rates to change: use Edit for the exits of other products")
	}
	if !(factor >= 0) || from < 0 || from > 130 {
		return fmt.Errorf("got surrenders times %v from seniority %d, want 0 or more of both", factor, from)
	}
	b.Lapses = scaledRates(b.Lapses, from, factor)
	for i := range b.LapseBands {
		band := &b.LapseBands[i]
		band.Rates = scaledRates(band.Rates, from, factor)
	}
	return nil
}

// scaledRates first repeats the last rates up to the seniority from which they change.
func scaledRates(rates []alm.LapseRates, from int, factor float64) []alm.LapseRates {
	if len(rates) == 0 {
		return rates
	}
	rates = slices.Concat(rates, slices.Repeat(rates[len(rates)-1:], max(from+1-len(rates), 0)))
	for i := from; i < len(rates); i++ {
		l := &rates[i]
		l.Total, l.Partial = min(l.Total*factor, 1), min(l.Partial*factor, 1)
	}
	return rates
}
