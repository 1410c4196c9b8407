package alm

import (
	"fmt"

	"github.com/solvency/solvency/internal/deep"
)

// A readyRule is one of this package's. It checks its own fields, and reads no rate beyond 10 years.
type readyRule interface{ check(c *checker) }

// asReady returns nil for any other rule, even one that embeds a ready rule.
func asReady(rule any) readyRule {
	switch rule := deep.ByValue(rule).(type) {
	case PPBTarget, BufferedEquity:
		return rule.(readyRule)
	}
	return nil
}

// refuse makes the valuation fail on a faulty ready rule. [Book.Validate] cannot see one that a caller's rule calls.
func (p Position) refuse(rule readyRule) {
	c := &checker{at: FieldError{Fund: -1, Row: -1}}
	rule.check(c)
	p.of.misuse = fmt.Errorf("called a faulty %T: %w", rule, c.err())
}

// A PPBTarget is a [TargetRule] that serves more than savers expect while the PPB is high, and
// rebuilds it when it is low. It is model-chosen, and takes the place of Rules.TargetMemory:
//
//	target = max(expected rate + (PPB/reserves - Level)/Years, 0)
//
// The target stops at 25%.
type PPBTarget struct {
	Level float64 // the PPB aimed at, as a share of the reserves
	Years float64 // over which a gap to that level is closed, at least 1

	_ struct{}
}

// Target implements [TargetRule].
func (t PPBTarget) Target(p Position) float64 {
	if !(t.Level >= 0 && t.Level <= maxRate && t.Years >= 1) {
		p.refuse(t)
	}
	return clamp(p.ExpectedRate()+(p.PPB()/p.Reserves()-t.Level)/t.Years, 0, maxRate)
}

func (t PPBTarget) check(c *checker) {
	c.charge("Management.Target.Level", t.Level)
	c.between("Management.Target.Years", t.Years, 1, 30)
}

// A BufferedEquity is an [AllocationRule] that holds more equity when the fund can bear a fall.
// It is model-chosen. With buffers = (PPB + unrealised gains on index lines)/reserves, the weight of equity
// is Least up to buffers of Low, Most from High, and on a straight line between.
//
// Bonds make room for it, and then cash. The other weights are those of the fund's [Rules], as
// they all are once the fund has no reserves. The fund needs an equity line, which may be empty.
type BufferedEquity struct {
	Least, Most float64 // weights of equity
	Low, High   float64 // buffers, as shares of the reserves

	// Pace is the most by which a year's trades move the weight of equity. 0 sets no limit.
	Pace float64

	_ struct{}
}

// Weights implements [AllocationRule].
func (b BufferedEquity) Weights(p Position) Weights {
	if !(b.Least >= 0 && b.Least <= b.Most && b.Most <= 1 && b.Low < b.High && b.High <= 1 && b.Pace >= 0 && b.Pace <= 1) {
		p.refuse(b)
	}
	w := p.UsualWeights()
	if p.Reserves() <= 0 {
		return w
	}
	buffers := (p.PPB() + p.UnrealisedGains()) / p.Reserves()
	equity := b.Least + (b.Most-b.Least)*clamp((buffers-b.Low)/(b.High-b.Low), 0, 1)
	if b.Pace > 0 {
		held := p.Weights().Equity
		equity = clamp(equity, held-b.Pace, held+b.Pace)
	}
	equity = min(equity, 1-w.Property-w.BondFunds)
	if w.Bonds > 0 {
		w.Bonds = max(w.Bonds+w.Equity-equity, 0)
	}
	w.Equity = equity
	return w
}

func (b BufferedEquity) check(c *checker) {
	before := len(c.faults)
	c.share("Management.Allocation.Least", b.Least)
	c.share("Management.Allocation.Most", b.Most)
	c.between("Management.Allocation.Low", b.Low, -1, 1)
	c.between("Management.Allocation.High", b.High, -1, 1)
	c.share("Management.Allocation.Pace", b.Pace)
	switch {
	case len(c.faults) > before:
	case b.Most < b.Least:
		c.fail("Management.Allocation.Most", "got %v, want at least Least, %v", b.Most, b.Least)
	case b.High <= b.Low:
		c.fail("Management.Allocation.High", "got %v, want more than Low, %v", b.High, b.Low)
	}
}
