package ics

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A Bucket says how much of the spread on assets a liability may be discounted at (L2-66 to L2-71).
type Bucket string

// The buckets. French euro savings (fonds en euros) normally fall in the General one.
const (
	General Bucket = ""
	Middle  Bucket = "middle"
	Top     Bucket = "top"
)

// Spreads are those of one class of eligible assets in a portfolio, net of the risk correction.
type Spreads struct {
	Government bool        // such spreads are never stressed
	Rating     risk.Rating // of the others
	Weight     float64     // share of the portfolio's assets, cash aside
	Rates      []float64   // at 1, 2, ... years; the last holds for longer ones

	_ struct{}
}

// An Adjustment says which bucket some liabilities are in, and what its spread adjustment needs (L2-72 to L2-106).
type Adjustment struct {
	Bucket Bucket

	// Modulation is the factor on the General Bucket's spread, from 0 to 1: see
	// [Rules.Modulation]. The Middle Bucket needs MiddleModulation too.
	Modulation, MiddleModulation *float64

	// Own are the assets that back Middle or Top Bucket liabilities. In the Top Bucket each
	// class has one spread. A class below BBB, or unrated, counts as BBB in the Middle Bucket
	// and for no more than BBB in the Top one.
	Own []Spreads

	// For the Middle Bucket: the last year in which the cash test holds (see [Rules.CashTest]),
	// and the year of the last liability flow.
	Matched, Lifetime int

	_ struct{}
}

func (a *Adjustment) check() error {
	switch {
	case !slices.Contains([]Bucket{General, Middle, Top}, a.Bucket):
		return fmt.Errorf("unknown bucket %q: want middle, top, or nothing for the General Bucket", a.Bucket)
	case a.Bucket == General && len(a.Own) > 0:
		return errors.New("own spreads count only in the Middle and Top Buckets: state the bucket")
	case a.Bucket != Middle && (a.MiddleModulation != nil || a.Matched != 0):
		return errors.New("matched years and the middle modulation factor count only in the Middle Bucket")
	case a.Bucket != General && !(weight(a.Own) > 0):
		return fault.In("Adjustment.Own", "the %s bucket needs the weights and corrected spreads of its own assets", a.Bucket)
	case a.Bucket == Middle && (a.Matched < 0 || a.Lifetime < 1):
		return fmt.Errorf("the middle bucket has %d matched years and a lifetime of %d: want 0 or more, and 1 or more", a.Matched, a.Lifetime)
	case a.Bucket == Top && slices.ContainsFunc(a.Own, func(s Spreads) bool { return len(s.Rates) > 1 }):
		return fault.In("Adjustment.Own", "the top bucket takes one spread for each class of assets, not one by maturity")
	}
	for _, factor := range []*float64{a.Modulation, a.MiddleModulation} {
		if factor != nil && !(*factor >= 0 && *factor <= 1) {
			return fmt.Errorf("a modulation factor is %v: want 0 to 1", *factor)
		}
	}
	return checkSpreads("Own", a.Own)
}

func checkSpreads(field string, classes []Spreads) error {
	for i, s := range classes {
		err := risk.Security{Rating: s.Rating}.Check(risk.Debt)
		if !(s.Weight >= 0) || len(s.Rates) == 0 || slices.ContainsFunc(s.Rates, func(x float64) bool { return !(math.Abs(x) < 0.2) }) {
			err = fmt.Errorf("got the weight %v and the spreads %v: want a share, and decimals such as 0.004", s.Weight, s.Rates)
		}
		if err != nil {
			return fmt.Errorf("field %s[%d]: %w", field, i, err)
		}
	}
	if total := weight(classes); total > 1+1e-9 {
		return fmt.Errorf("the weights of field %s add up to %v: want 1 at most", field, total)
	}
	return nil
}

func weight(classes []Spreads) (sum float64) {
	for _, s := range classes {
		sum += s.Weight
	}
	return sum
}

// weighted returns Σ weight·spread at a year, with stress, unless it is nil, on all but governments.
func weighted(classes []Spreads, year int, stress func(float64) float64) (sum float64) {
	for _, s := range classes {
		spread := held(s.Rates, year)
		if stress != nil && !s.Government {
			spread = stress(spread)
		}
		sum += s.Weight * spread
	}
	return sum
}

// ownSpreads returns the own classes, with those below BBB brought to BBB.
func (a *Adjustment) ownSpreads(representative []Spreads) ([]Spreads, error) {
	own, known := slices.Clone(a.Own), slices.Concat(a.Own, representative)
	bbb := slices.IndexFunc(known, func(s Spreads) bool { return !s.Government && s.Rating == risk.BBB })
	for i, s := range own {
		switch {
		case s.Government || ratingRow(s.Rating) <= ratingRow(risk.BBB):
		case bbb < 0:
			return nil, fault.In("Adjustment.Own", "own assets below BBB, or unrated, take the BBB spread: give that class too, if only with a weight of 0")
		case a.Bucket == Middle || s.Rates[0] > known[bbb].Rates[0]:
			own[i].Rates = known[bbb].Rates
		}
	}
	return own, nil
}

// matchedShare is the total observed matching ratio (TOM).
func (a *Adjustment) matchedShare(lastObserved int) float64 {
	return min(1, float64(a.Matched)/float64(min(lastObserved, a.Lifetime)))
}

func (c *CurveRules) modulation(a *Adjustment) (general, middle float64, err error) {
	if !c.Modulated {
		return 1, 1, nil
	}
	if a.Modulation == nil || a.Bucket == Middle && a.MiddleModulation == nil {
		return 0, 0, errors.New("a modulation factor is missing: measure it with Rules.Modulation")
	}
	return *a.Modulation, *cmp.Or(a.MiddleModulation, new(1.0)), nil
}

// BasisPoint returns the two curves between which the liabilities' PVBP is measured:
// the General Bucket's without modulation, and the same 1 bp higher up to the last observed term.
func (r Rules) BasisPoint(in Recipe) (before, after curve.Curve, err error) {
	in.Adjustment = Adjustment{Modulation: new(1.0)}
	b, err := r.newBuilder(&in)
	if err != nil {
		return nil, nil, err
	}
	after, err = b.adjusted([]float64{0.0001}, 0, nil)
	return b.central.Valuation, after, err
}

// Modulation returns the recipe's adjustment with the modulation factors that it does not
// state. assets is what the spread-sensitive assets lose if spreads rise by 1 bp (their PVBP),
// and liabilities what the best estimate loses between the curves of [Rules.BasisPoint].
//
//	factor = assets / (liabilities · share of a spread that the adjustment passes on), within 0 and 1
//
// So it is 0 if the best estimate rises, as a negative one can (L2-106). It is 1 if nothing is passed on.
func (r Rules) Modulation(in Recipe, assets, liabilities float64) (Adjustment, error) {
	if err := r.Check(); err != nil {
		return Adjustment{}, err
	}
	if err := cmp.Or(in.check(), amount.Signed("assets", assets), amount.Signed("liabilities", liabilities)); err != nil {
		return Adjustment{}, fmt.Errorf("ics: %w", err)
	}
	factor := func(passed float64) *float64 {
		if liabilities*passed == 0 {
			return new(1.0)
		}
		return new(clamp(assets/(liabilities*passed), 0, 1))
	}
	a, general := in.Adjustment, r.Curve.General*weight(in.Representative)
	a.Modulation = cmp.Or(a.Modulation, factor(general))
	if a.Bucket == Middle {
		share := a.matchedShare(in.LastObserved)
		a.MiddleModulation = cmp.Or(a.MiddleModulation, factor(r.Curve.Middle*share*weight(a.Own)+(1-share)*general))
	}
	return a, nil
}

// CashTest returns the last year, up to the last observed term, to which the assets' flows
// meet the liabilities'. Flows are undiscounted, at 1, 2, ... years. A shortfall may be met from
// earlier surplus cash, until the cash so used exceeds a share of the liability flows to that term.
func (r Rules) CashTest(assets, liabilities []float64, lastObserved int) (int, error) {
	if err := r.Check(); err != nil {
		return 0, err
	}
	if err := amount.Check(struct{ Assets, Liabilities []float64 }{assets, liabilities}, "Assets", "Liabilities"); err != nil {
		return 0, fmt.Errorf("ics: %w", err)
	}
	liabilities = liabilities[:max(0, min(lastObserved, len(liabilities)))]
	var cash, carried float64
	limit := r.Curve.Carry * floats.Sum(liabilities)
	for i, due := range liabilities {
		net := -due
		if i < len(assets) {
			net += assets[i]
		}
		if cash, carried = cash+net, carried-min(0, net); cash < 0 || carried > max(0, limit) {
			return i, nil
		}
	}
	return len(liabilities), nil
}

// Eligibility holds the facts that decide the bucket of a portfolio of liabilities.
type Eligibility struct {
	AnnuitiesInPayment bool // it holds nothing else
	ManagedSeparately  bool // its assets are identified and managed apart

	FuturePremiums   bool // some are due
	OptionalPremiums bool // their amount is the policyholder's choice, and they are not unbundled

	Assets         float64 // at market value
	SurrenderValue float64 // today
	LaterSurrender bool    // a surrender value may exceed the assets at a later date

	// The best estimate on the base curve and on the General Bucket's, and the lapse charge.
	BaseEstimate, GeneralEstimate, LapseCharge float64

	// AssetFlows and LiabilityFlows are as in [Rules.CashTest].
	AssetFlows, LiabilityFlows []float64

	// Established says that it was in the Middle Bucket three years running and is
	// substantially unchanged, so that it survives a breach this year.
	Established bool

	_ struct{}
}

// Bucket returns the highest bucket whose tests a portfolio passes.
func (r Rules) Bucket(e Eligibility, lastObserved int) (Bucket, error) {
	matched, err := r.CashTest(e.AssetFlows, e.LiabilityFlows, lastObserved)
	if err != nil {
		return General, err
	}
	if err := amount.Check(e, "BaseEstimate", "GeneralEstimate", "AssetFlows", "LiabilityFlows"); err != nil {
		return General, fmt.Errorf("ics: %w", err)
	}
	covered := e.ManagedSeparately && e.SurrenderValue <= e.Assets
	replicated := matched > 0 && matched == min(lastObserved, len(e.LiabilityFlows))
	switch {
	case covered && e.AnnuitiesInPayment && !e.FuturePremiums && !e.LaterSurrender && replicated:
		return Top, nil
	case e.Established, covered && !e.OptionalPremiums && e.LapseCharge <= r.Curve.LapseLimit*e.BaseEstimate && e.Assets > e.GeneralEstimate:
		return Middle, nil
	}
	return General, nil
}
