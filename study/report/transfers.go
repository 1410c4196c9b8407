package report

import (
	"errors"
	"io"

	"github.com/solvency/solvency/study"
)

// TransfersText writes, for each case, the closings before and after transferability and their gap.
func TransfersText(w io.Writer, t *study.Transfers) error {
	if len(t.Cases) == 0 {
		return errors.New("report: the study of transferability has no case")
	}
	p := newPage(t.Basis, "transferability", t.Cases[0].Before.Assets.Value)
	columns := []string{"best estimate", "risk margin", "own funds", "requirement", "TVFOG", "PVFP/BE", "ratio"}
	cells := func(o study.Outcome, unit string) []cell {
		return []cell{p.amount(o.BestEstimate), p.amount(o.RiskMargin), p.amount(o.OwnFunds), p.amount(o.Requirement), p.amount(o.TVFOG),
			figure(o.Return.Scale(100), 2, unit), figure(o.Ratio.Scale(100), 1, unit)}
	}
	p.section("Before", columns...)
	for _, c := range t.Cases {
		p.named(c.Name, cells(c.Before, "%")...)
	}
	p.section("After", columns...)
	for _, c := range t.Cases {
		p.named(c.Name, cells(c.After, "%")...)
	}
	p.section("After less before, ratios in points", columns...)
	for _, c := range t.Cases {
		gaps := cells(c.Gap, "")
		for i := range gaps {
			gaps[i] = signed(gaps[i])
		}
		p.named(c.Name, gaps...)
	}
	return p.finish(w, t.Basis)
}
