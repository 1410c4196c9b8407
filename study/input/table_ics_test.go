package input

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study/sample"
)

// Write reads its files back, and fails if they do not give the same book.
func TestICSInputsSurviveWriting(t *testing.T) {
	b, err := sample.Mixed(10, 10)
	if err != nil {
		t.Fatal(err)
	}
	flat := func(rate float64) []float64 { return slices.Repeat([]float64{rate}, 20) }
	b.ICS.Model, b.ICS.Stressed = nil, &ics.StressedRates{Central: flat(0), MeanReversion: flat(0.001), Up: flat(0.01), Down: flat(-0.01), Twist1: flat(0), Twist2: flat(0)}
	b.ICS.Representative[1].Rates = []float64{0.001, 0.002, 0.003}
	b.ICS.Buckets = []ics.Adjustment{{Modulation: new(0.0)}, {Bucket: ics.Middle, Matched: 9, Lifetime: 50, MiddleModulation: new(0.7),
		Own: []ics.Spreads{{Rating: risk.BBB, Weight: 0.9, Rates: []float64{0.01}}}}}
	c := &b.ICS.Closing
	c.ConcentrationThreshold, c.TaxLimit, c.OwnFunds = new(5.0), &ics.TaxLimit{}, ics.OwnFunds{Mutual: true, LossAbsorbing: 2}
	c.Charges = append(c.Charges, risk.Charge{Item: "interest_up", Currency: "USD", Gross: -3})
	if err := Write(filepath.Join(t.TempDir(), "book"), b); err != nil {
		t.Error(err)
	}
}

// failsOnce checks that each set of edits gives one line, which starts as its key says.
func failsOnce(t *testing.T, cases map[string][]edit) {
	t.Helper()
	for want, edits := range cases {
		if _, err := ReadFS(t.Context(), edited(t, edits...)); err == nil || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestICSFaults(t *testing.T) {
	const header, level = "factor,reversion,mean,today,sigma_level,sigma_slope,sigma_curvature\n", "level,0.1,0.03,0.02,0.006,0,0\n"
	const others = "slope,0.4,0,0,0,0.004,0\ncurvature,0.8,0,0,0,0,0.01\n"
	lambda := edit{"parameters", "", "ics_lambda,0.4\n"}
	failsOnce(t, map[string][]edit{
		"parameters.csv, ics_lambda: the parameter is missing":         {{"ics_factors", "", header + level + others}},
		"ics_factors.csv, factor: no row for the slope":                {lambda, {"ics_factors", "", header + level}},
		"ics_factors.csv, row 2, sigma_slope: got 0.01, want 0":        {lambda, {"ics_factors", "", header + "level,0.1,0.03,0.02,0.006,0.01,0\n" + others}},
		"ics_factors.csv, row 2, mean: got":                            {lambda, {"ics_factors", "", header + "level,0.1,3.5,0.02,0.006,0,0\n" + others}},
		"ics_curves.csv, row 3, maturity: got 3, want a row for 2":     {{"ics_curves", "", "maturity,central,mean_reversion,level_up,level_down\n1,0,0,0,0\n3,0,0,0,0\n"}},
		"ics_spreads.csv, row 3, weight: the weights of this":          {{"ics_spreads", "", "rating,weight,spread\nA,0.6,0.01\nBBB,0.6,0.01\n"}},
		"ics_spreads.csv, row 2, fund: only a fund that ics_buckets":   {{"ics_spreads", "", "fund,weight,spread\ngeneral,0.6,0.01\n"}},
		"ics_buckets.csv, row 2, lifetime: the Middle Bucket needs it": {{"ics_buckets", "", "bucket\nmiddle\n"}},
		`ics_charges.csv, row 2, item: "terror": unknown item`:         {{"ics_charges", "", "item,gross\nterror,1\n"}},
	})
}
