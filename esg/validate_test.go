package esg

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
)

func TestEveryModelPassesOver50Years(t *testing.T) {
	for name, m := range models {
		for _, inflation := range inflations {
			g, r := complete(t, m, inflation)
			report := must(Validation{Curve: r.Curve, RealMaturities: 10, CreditMaturities: 10}.Run(t.Context(), g))
			if must(json.Marshal(report)); !report.Passed || len(report.Tests) < 900 {
				t.Errorf("%s with %T: %v", name, inflation, report)
			}
		}
	}
}

// spoiled is a source whose blocks are altered.
type spoiled struct {
	Source
	reader Reader
	spoil  func(t int, d *Date)
}

func (s spoiled) Open(r Request) (_ Reader, err error) {
	s.reader, err = s.Source.Open(r)
	return s, err
}

func (s spoiled) Read(batch, first int) (*Block, error) {
	b := must(s.reader.Read(batch, first))
	for t := 1; t < len(b.Dates); t++ {
		s.spoil(t, &b.Dates[t])
	}
	return b, nil
}

// onCurve is a source that ignores the request's curve.
type onCurve struct {
	Source
	curve curve.Curve
}

func (s onCurve) Open(r Request) (Reader, error) {
	r.Curve = s.curve
	return s.Source.Open(r)
}

func TestValidationFindsFaults(t *testing.T) {
	g, c := usual(), svensson(t, "POS")
	inflate := func(index int, yearly float64) Source {
		return spoiled{Source: g, spoil: func(_ int, d *Date) { scale(&d.Returns[index], math.Exp(yearly), &d.Returns[index]) }}
	}
	noConvexity := spoiled{Source: g, spoil: func(t int, d *Date) {
		scale(&d.Deflator, math.Exp(g.Rates.(HullWhite).engine().variance(float64(t))/2), &d.Deflator)
	}}
	for _, fault := range []struct {
		what, test string
		source     Source
		v          Validation
	}{
		{"an index drift of r - v² for r - v²/2", "property", inflate(1, -0.005), Validation{}},
		{"a rate drift with no convexity", "deflator", noConvexity, Validation{}},
		{"dividends counted twice", "equity", inflate(0, 0.02), Validation{}},
		{"a curve 50 bp off", "deflator", onCurve{g, curve.Func(func(t float64) float64 { return c.Discount(t) * math.Exp(-0.005*t) })}, Validation{}},
		{"a wrong correlation", "equity with rate", g, Validation{Correlation: pair(Rate, Equity, 0.25)}},
		{"a rate volatility too low", "swaption 5 x 5", g, Validation{Swaptions: []SwaptionQuote{{Expiry: 5, Tenor: 5, Volatility: 0.01}}}},
		{"an index volatility too low", "equity option", g, Validation{IndexOptions: []IndexQuote{{IndexOption: IndexOption{Index: Equity, Expiry: 5}, Volatility: 0.28}}}},
	} {
		fault.v.Curve = c
		report := must(fault.v.Run(t.Context(), fault.source))
		if report.Passed || !slices.ContainsFunc(report.Failures(), func(t Test) bool { return strings.HasPrefix(t.Name, fault.test) }) {
			t.Errorf("%s: no failure of %q: %v", fault.what, fault.test, report)
		}
	}
}

func TestStrongCorrelationsPass(t *testing.T) {
	for name, m := range models {
		g, r := complete(t, m, inflations[2])
		g.Credit, g.Correlation = nil, triple(0.5, -0.4, 0.3, Rate, Equity, PriceIndex)
		g.Sampling.Scenarios = 4096
		if report := must(Validation{Curve: r.Curve, Years: 10, RealMaturities: 2}.Run(t.Context(), g)); !report.Passed {
			t.Errorf("%s: %v", name, report)
		}
	}
}

func TestValidationEdges(t *testing.T) {
	v := Validation{Curve: flat3, Years: 20}
	if report := must(v.Run(t.Context(), Generator{Rates: HullWhite{}, Indices: []Index{{Name: Equity}}})); !report.Passed {
		t.Errorf("no volatility: %v", report)
	}
	if report := must(v.Run(t.Context(), Generator{Rates: LMM{Shift: 0.03, D: 0.15}})); report.Exploding < 0.01 {
		t.Errorf("a small shift: %v of the scenarios explode", report.Exploding)
	}
	_, err := v.Run(t.Context(), CertaintyEquivalent(usual()))
	wantError(t, err, "at least 2")
}
