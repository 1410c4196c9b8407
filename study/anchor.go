package study

import (
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
)

// statedLMM returns the book's rate model, if it is an LMM that no swaption replaces.
func (b *Book) statedLMM() (esg.LMM, bool) {
	m, ok := b.Generator.Rates.(esg.LMM)
	return m, ok && len(b.Calibration.Swaptions) == 0
}

// anchored returns the book with a stated LMM anchored on today's curve, unless it has an anchor.
// A study calls it before it moves that curve, which then leaves normal volatilities as they are.
// The anchor is on the basic curve, so that it brings no VA into the risk margin.
func (b Book) anchored(regime Regime) (Book, error) {
	if err := deep.Direct(&b); err != nil {
		return b, err
	}
	m, ok := b.statedLMM()
	if !ok || len(m.Anchor) > 0 {
		return b, nil
	}
	curves, err := regime.curves(&b, false)
	if err != nil {
		return b, err
	}
	b.Generator.Rates, b.Calibration.BasicAnchor = m.AnchoredOn(curves.Basic), true
	return b, nil
}

// withAdjustedAnchor returns the book with an anchor on the basic curve moved to a valuation curve:
// each of its forwards gains what that curve's has above the basic one's.
func (b Book) withAdjustedAnchor(basic, valuation curve.Curve) Book {
	m, ok := b.statedLMM()
	if !ok || !b.Calibration.BasicAnchor {
		return b
	}
	from, to := m.AnchoredOn(basic).Anchor, m.AnchoredOn(valuation).Anchor
	m.Anchor = slices.Clone(m.Anchor)
	for k := range min(len(m.Anchor), len(from), len(to)) {
		m.Anchor[k] = to[k] + (m.Anchor[k] - from[k]) // exactly to[k] if the basic curve has not moved
	}
	b.Generator.Rates = m
	return b
}
