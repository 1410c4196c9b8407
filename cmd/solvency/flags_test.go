package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// A flag that is accepted changes what is printed, or a message names it.
func TestEveryFlagCountsOrIsNamed(t *testing.T) {
	finished := "maturity,zero_rate\n"
	for year := 1; year <= curveYears; year++ {
		finished += fmt.Sprintf("%d,%.4f\n", year, 0.02+float64(year)/10000)
	}
	swaps := fileOf(t, "maturity,swap_rate,llfr_weight\n1,0.02,\n10,0.025,\n20,0.03,1\n")
	ofCurves := []string{"-ufr 0.04", "-llp 10", "-convergence 80", "-coupons 2", "-cra 0.001", "-va 0.001", "-alpha 0.2", "-shift 0.001"}
	for _, c := range []struct{ command, flags []string }{
		{[]string{"curve", fileOf(t, finished)}, ofCurves},
		{[]string{"curve", "-ufr", "0.033", swaps}, ofCurves},
		{[]string{"curve", "-regime", "sii-2027", "-llp", "20", "-ufr", "0.033", swaps}, ofCurves},
		{[]string{"value", "-scenarios", "0", referenceBook}, []string{"-seed 1", "-match-moments"}},
	} {
		plain := succeed(t, c.command...)
		for _, flag := range c.flags {
			words := strings.Fields(flag)
			_, stdout, stderr := solvency(t.Context(), slices.Concat(c.command, words)...)
			if stdout == plain && !strings.Contains(stderr, words[0][1:]) {
				t.Errorf("%v: %s changes nothing, and the messages are %q", c.command, flag, stderr)
			}
		}
	}
}
