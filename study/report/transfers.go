package report

import (
	"io"

	"github.com/solvency/solvency/study"
)

// TransfersText writes, for each case, the closing before transferability and what it changes.
func TransfersText(w io.Writer, t *study.Transfers) error {
	p := newPage(t.Basis, "transferability", t.Cases[0].Before.Assets.Value)
	p.section("Before", "best estimate", "own funds", "requirement", "TVFOG", "PVFP/BE", "ratio")
	for _, c := range t.Cases {
		o := c.Before
		p.named(c.Name, p.amount(o.BestEstimate), p.amount(o.OwnFunds), p.amount(o.Requirement), p.amount(o.TVFOG), figure(o.Return.Scale(100), 2, "%"), percent(o.Ratio))
	}
	p.section("After, less before", "best estimate", "own funds", "requirement", "TVFOG", "points", "points")
	for _, c := range t.Cases {
		g := c.Gap
		p.named(c.Name, signed(p.amount(g.BestEstimate)), signed(p.amount(g.OwnFunds)), signed(p.amount(g.Requirement)), signed(p.amount(g.TVFOG)),
			signed(figure(g.Return.Scale(100), 2, "")), signed(points(g.Ratio)))
	}
	return p.finish(w, t.Basis)
}
