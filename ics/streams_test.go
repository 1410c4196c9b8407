package ics_test

import (
	"testing"

	"github.com/solvency/solvency/ics"
)

// These figures must never change: an auditor must get last year's charge again. They were
// recorded from this package, so they show that the stream did not move, not that it is right.
func TestSimulatedQuantileIsPinned(t *testing.T) {
	levels := must(adopted.InterestCharge(ics.RateLosses{Up: 1, Down: -0.8}, ics.RateLosses{Up: -0.3, Down: 0.5}))(t)
	twists := must(fieldTest.InterestCharge(ics.RateLosses{Up: 1, Down: -0.8, Twist1: 0.4, Twist2: -0.3}, ics.RateLosses{Up: -0.3, Down: 0.5}))(t)
	near(t, "levels", levels.Value, 0.80231178078587, 1e-12)
	near(t, "their error", levels.StdErr, 0.00144095911233, 1e-12)
	near(t, "with twists", twists.Value, 0.89850272573933, 1e-12)
	near(t, "their error", twists.StdErr, 0.00162555058266, 1e-12)
}
