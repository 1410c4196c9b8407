package grid

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study/sample"
)

func TestManagementRulesTravel(t *testing.T) {
	own := Management{
		Name:       "board",
		TargetRule: alm.TargetFunc(func(p alm.Position) float64 { return p.ZeroRate(30) }),
		LeverRule:  alm.LeverFunc(func(alm.Position) alm.Levers { return alm.Levers{PPBLimit: 1} }),
	}
	with := func(m alm.Management) parcel {
		book := must(sample.Savings(4, 4))
		book.ALM.Funds[0].Management = m
		return parcel{Book: book.ALM, Curve: curve.Flat(0.03), Scenarios: book.Generator}
	}
	figures := func(p parcel) string { return must(firstBatch(t.Context(), p.projection().Model, risk.Shock{})) }
	usual := figures(with(alm.Management{}))
	for name, m := range map[string]alm.Management{
		"named": own.Rules(),
		"ready": {Target: alm.PPBTarget{Level: 0.04, Years: 4}, Allocation: &alm.BufferedEquity{Most: 0.2, High: 0.2}},
	} {
		sent := with(m)
		want := figures(sent)
		got := must(firstBatch(t.Context(), must(deliver(t, sent, Worker{Management: []Management{own}})), risk.Shock{}))
		if got != want || got == usual {
			t.Errorf("%s rules: the worker finds %s, the caller %s, and the usual rules %s", name, got, want, usual)
		}
	}
	for want, m := range map[string]alm.Management{
		"Book.Funds[0].Management.Target is a alm.TargetFunc, which cannot travel: it is Go code of your own": {Target: own.TargetRule},
		`"board" is not registered: build a worker that passes it to Grid.Work in Worker.Management`:          own.Rules(),
	} {
		if _, err := deliver(t, with(m), Worker{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
	if _, err := with(alm.Management{Allocation: own}).witness(t.Context()); err == nil || !strings.Contains(err.Error(), "board has no AllocationRule") {
		t.Errorf("got error %v", err)
	}
}
