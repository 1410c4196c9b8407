package esg

import (
	"slices"
	"strings"
	"testing"
)

func TestEveryUsualBoundSaysWhatFollows(t *testing.T) {
	for _, b := range slices.Concat(hullWhiteBounds(), g2Bounds(), lmmBounds(), indexBounds(), creditBounds(0.1)) {
		if b.Min < b.Max && (b.atMin == "" || b.atMax == "") {
			t.Errorf("%s has no consequence on one of its bounds", b.Parameter)
		}
	}
}

// Volatilities that rise with the expiry are beyond a model that reverts.
func TestAFitOnABoundSaysWhatFollows(t *testing.T) {
	c := Calibration{Curve: flat3, Quotes: []SwaptionQuote{
		{Expiry: 1, Tenor: 5, Volatility: 0.004}, {Expiry: 5, Tenor: 5, Volatility: 0.006}, {Expiry: 10, Tenor: 10, Volatility: 0.008}}}
	for want, bounds := range map[string][]Bound{
		"at its lowest, 0.0001, rates do not revert":    nil,
		"at its lowest, 0.05, the stated bound sets it": {{"Reversion", 0.05, 1}},
	} {
		c.Bounds = bounds
		_, fit, err := c.HullWhite(t.Context())
		if err != nil || len(fit.Consequences) != 1 || !strings.HasPrefix(fit.Consequences[0], want) {
			t.Errorf("got %q, %v, want %q", fit.Consequences, err, want)
		}
	}
	c.Bounds = []Bound{{"Reversion", 0, 1}, {"Reversion", 0, 2}}
	_, _, err := c.HullWhite(t.Context())
	wantError(t, err, "two ranges")
}
