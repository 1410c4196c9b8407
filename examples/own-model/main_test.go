package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm/almtest"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// Shares of 110 fall by 39% + 2% and offices of 60 by 25%. Policyholders bear 70% of each loss.
func TestRun(t *testing.T) {
	for _, rules := range []scr.Rules{scr.Current(), scr.Review2027()} {
		var out strings.Builder
		if err := run(&out, rules); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{`Equity +45\.1 +13\.5`, `Property +15\.0 +4\.5`, `ratio \d+%\n\n$`} {
			if !regexp.MustCompile(want).MatchString(out.String()) {
				t.Errorf("no %s in:\n%s", want, &out)
			}
		}
	}
}

func TestTheModelIsSound(t *testing.T) {
	rates := curve.Flat(0.03)
	valuer := risk.ValuerFunc(model{insurer, cohorts, rates}.value)
	if err := almtest.CheckValuer(t.Context(), insurer, valuer, rates); err != nil {
		t.Error(err)
	}
}
