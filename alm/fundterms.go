package alm

import (
	"errors"
	"fmt"
	"math"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/internal/label"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

// FundTerms say what an investment fund (OPCVM) holds.
type FundTerms struct {
	// Duration is the modified duration of a bond fund, from 0 to 30: about 0.1 for a money-market
	// fund. Nil means that of Rules.BondFundMaturity. SpreadDuration sets its spread charge; nil means Duration.
	Duration, SpreadDuration *float64

	// Contents is the ID of one of Book.Portfolios. The accounts and the allocation keep the line whole,
	// and a capital regime sees what it holds (transparisation).
	Contents string

	_ struct{}
}

func (c *assetChecker) fundTerms(t *FundTerms, class IndexClass, s *risk.Security) {
	for i, duration := range [...]*float64{t.Duration, t.SpreadDuration} {
		switch field := [...]string{"duration", "spread_duration"}[i]; {
		case duration == nil:
		case t.Contents != "":
			c.fail(field, "got %v beside the contents %q, which give their own: want one of the two", *duration, t.Contents)
		case class != BondFund:
			c.fail(field, "got %v for class %s: a duration is for class %s", *duration, class, BondFund)
		default:
			c.between(field, *duration, 0, asset.LongestMix)
		}
	}
	switch {
	case t.Contents == "":
	case !c.portfolios[t.Contents]:
		c.fail("contents", "the book has no portfolio %q", t.Contents)
	case s.Purpose == risk.Deducted || s.Purpose == risk.Short:
		c.fail("purpose", "got %q, which a fund that is looked through cannot be", s.Purpose)
	}
}

// portfolios checks those of the book, and returns their IDs.
func (c *checker) portfolios(b *Book) map[string]bool {
	ids := make(map[string]bool, len(b.Portfolios))
	for i := range b.Portfolios {
		ids[b.Portfolios[i].ID] = true
	}
	if err := lookthrough.Check(b.Portfolios); err != nil {
		c.goTo("tpt", -1)
		if e, ok := errors.AsType[*lookthrough.Error](err); ok {
			c.at.Row = e.Portfolio
		}
		c.failWith(err)
	}
	return ids
}

// longestMaturity bounds that of the bond which the fund earns.
func (t *FundTerms) longestMaturity() int {
	switch {
	case t.Contents != "":
		return asset.LongestMix
	case t.Duration != nil:
		return min(int(math.Ceil((1+maxRate)**t.Duration)), asset.LongestMix)
	}
	return 0
}

// contents returns the parts of each portfolio of a valid book.
func (b *Book) contents() (map[string][]lookthrough.Part, error) {
	if len(b.Portfolios) == 0 {
		return nil, nil
	}
	return lookthrough.Contents(b.Portfolios, b.currency())
}

// line returns a holding with the terms of a fund, as the projection takes it.
func (m *Model) line(h risk.Holding, t *FundTerms) asset.Line {
	foreign := h.Currency != "" && h.Currency != m.book.currency()
	if t.Contents != "" && (h.Kind != "" || h.Rating != "" || foreign || h.Diversified) {
		m.noteOnce("contents", fmt.Sprintf("%s, and perhaps others, has contents, "+
			"so its own kind, rating, currency and diversified are not read", label.Holding(h.ID)))
	}
	return asset.Line{Holding: h, Duration: t.Duration, SpreadDuration: t.SpreadDuration, Contents: m.contents[t.Contents],
		Pooled: t.Duration != nil || t.Contents != ""}
}
