package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/warning"
	"github.com/solvency/solvency/risk"
)

// An Outcome holds the headline figures of a closing, or their gaps between two closings.
type Outcome struct {
	Assets       risk.Estimate `json:"assets"`
	BestEstimate risk.Estimate `json:"best_estimate"`
	RiskMargin   risk.Estimate `json:"risk_margin"`
	OwnFunds     risk.Estimate `json:"own_funds"`
	Requirement  risk.Estimate `json:"requirement"`
	Ratio        risk.Estimate `json:"ratio"`
	PVFP         risk.Estimate `json:"pvfp"`
	Return       risk.Estimate `json:"return"` // PVFP over the best estimate
	TVFOG        risk.Estimate `json:"tvfog"`

	// NoRatio is set if the closing has no requirement or, in a gap, if either has none. Ratio then holds 0, which is no figure.
	NoRatio bool `json:"no_ratio,omitempty"`
}

// Outcome returns the closing's headline figures.
func (c *Closing) Outcome() Outcome {
	return Outcome{c.Assets, c.BestEstimate, c.RiskMargin, c.OwnFunds, c.Requirement, c.Ratio, c.Central.PVFP, quotient(c.Central.PVFP, c.BestEstimate), c.TVFOG, !c.HasRatio()}
}

// quotient returns a/b, or 0 where b is not above 0.
func quotient(a, b risk.Estimate) risk.Estimate {
	return risk.Jackknife(a.Batches(), func(k int) float64 {
		if b.Sample(k) <= 0 {
			return 0
		}
		return a.Sample(k) / b.Sample(k)
	})
}

// Sub returns each figure of o less that of from. On shared random numbers, the
// standard errors are those of the gaps.
func (o Outcome) Sub(from Outcome) Outcome {
	gap := Outcome{o.Assets.Sub(from.Assets), o.BestEstimate.Sub(from.BestEstimate), o.RiskMargin.Sub(from.RiskMargin),
		o.OwnFunds.Sub(from.OwnFunds), o.Requirement.Sub(from.Requirement), o.Ratio.Sub(from.Ratio),
		o.PVFP.Sub(from.PVFP), o.Return.Sub(from.Return), o.TVFOG.Sub(from.TVFOG), o.NoRatio || from.NoRatio}
	if gap.NoRatio {
		gap.Ratio = risk.Estimate{}
	}
	return gap
}

// A Variant is one closing of a study, and its gap to another.
type Variant struct {
	Name string `json:"name"`
	Outcome
	Gap Outcome `json:"gap"`
}

// A Comparison is a closing and its variants, all on the same random numbers.
type Comparison struct {
	Title string `json:"title"`
	Basis        // of the base, with the warnings of every variant

	Base     Variant   `json:"base"`
	Variants []Variant `json:"variants"`

	// Cumulative is set if each variant builds on the one before, to which its gap then
	// is. Otherwise gaps are to the base.
	Cumulative bool `json:"cumulative"`
}

// A series runs the closings of one study on the same settings, and gathers their
// progress and warnings.
type series struct {
	settings    Settings
	done, total int // closings
	basis       Basis
	curves      []NamedCurve // of the first closing: the basic one, and that of valuation
	prefix      string       // of the names of the closings to come
}

func newSeries(s Settings, closings int) *series {
	return &series{settings: s, total: closings}
}

// close runs one closing under the series' regime, or another if one is given.
func (s *series) close(ctx context.Context, name string, b Book, regime Regime) (*Closing, error) {
	settings := s.settings
	name = s.prefix + name
	if regime != nil {
		settings.Regime = regime
	}
	if report := settings.Progress; report != nil {
		settings.Progress = func(done, total int) {
			report(min(s.done*progressSteps+done*progressSteps/total, s.total*progressSteps), s.total*progressSteps)
		}
	}
	settings.memory.next()
	c, err := Close(ctx, b, settings)
	if err != nil && s.done > 0 {
		return nil, fmt.Errorf("%s: %w", name, err)
	} else if err != nil {
		return nil, err
	}
	if s.done++; s.done == 1 {
		s.basis = c.Basis
		s.basis.Warnings, s.curves = slices.Clone(c.Warnings), c.Curves[:2]
	}
	if c.Imported && !slices.EqualFunc(s.curves, c.Curves[:2], NamedCurve.isNear) {
		s.warn(name, "the imported scenarios are moved to this closing's curve, and keep the volatilities that they were made with")
	}
	for _, name := range c.Unverified {
		if !slices.Contains(s.basis.Unverified, name) {
			s.basis.Unverified = append(slices.Clip(s.basis.Unverified), name)
		}
	}
	s.warn(name, c.Warnings...)
	return c, nil
}

// warn adds a variant's warnings, but for those that an earlier closing gave.
func (s *series) warn(name string, warnings ...string) {
	s.basis.Warnings = warning.Merge(s.basis.Warnings, name+": ", warnings)
}

// finish reports the end of a study that took fewer closings than it might have, and returns its basis.
func (s *series) finish() Basis {
	if report := s.settings.Progress; report != nil && s.done < s.total {
		report(s.total*progressSteps, s.total*progressSteps)
	}
	return s.basis
}

// A variation is a book under a regime, and its name in a comparison. A nil regime is that of the settings.
type variation struct {
	name   string
	book   Book
	regime Regime
}

// compare closes n variations, the first being the base. They are built one at a
// time, so that only one copy of a large book is held.
func compare(ctx context.Context, title string, s Settings, cumulative bool, n int, build func(i int) (variation, error)) (*Comparison, error) {
	runs := newSeries(s, n)
	c := &Comparison{Title: title, Cumulative: cumulative}
	var from Outcome
	for i := range n {
		v, err := build(i)
		if err != nil {
			return nil, err
		}
		closing, err := runs.close(ctx, v.name, v.book, v.regime)
		if err != nil {
			return nil, err
		}
		outcome := closing.Outcome()
		if i == 0 {
			c.Base = Variant{Name: v.name, Outcome: outcome}
		} else {
			c.Variants = append(c.Variants, Variant{v.name, outcome, outcome.Sub(from)})
		}
		if i == 0 || cumulative {
			from = outcome
		}
	}
	c.Basis = runs.finish()
	return c, nil
}
