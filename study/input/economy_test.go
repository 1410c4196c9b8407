package input

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

var (
	noRates      = edit{"parameters", "rate_reversion,0.05\nrate_volatility,0.008\n", ""}
	sixSwaptions = edit{"swaptions", "", "expiry;tenor;volatility\n1Y;5Y;0,70 %\n24M;10;0,68 %\n5;5;0,69 %\n5;10;0,66 %\n10;10;0,62 %\n20;10;0,55 %\n"}
	threeSpreads = edit{"spreads", "", "rating,maturity,spread\nA+,1,0.005\nA,5,0.007\nA,10,0.008\n"}
)

func stating(rows ...string) edit { return edit{"parameters", "", strings.Join(rows, "\n") + "\n"} }

func TestEveryModelSurvivesWriting(t *testing.T) {
	swaps := esg.InflationCurve{0.03, 0.025, 0.022}
	swaptions := []esg.SwaptionQuote{{Expiry: 5, Tenor: 5, Volatility: 0.007, Offset: -0.01, Weight: 2},
		{Expiry: 10, Tenor: 5, Volatility: 0.15, Convention: esg.Convention{Lognormal: true, Shift: 0.02}}}
	for name, change := range map[string]func(*esg.Generator, *study.Calibration){
		"none": func(g *esg.Generator, _ *study.Calibration) { *g = esg.Generator{Inflation: swaps} },
		"g2": func(g *esg.Generator, c *study.Calibration) {
			g.Rates, g.Inflation = esg.G2{A: 0.5, Sigma: 0.01, Eta: 0.008, Rho: -0.7}, esg.ElasticInflation{Curve: swaps}
			g.Correlation = esg.Correlation{Drivers: []string{esg.RateX, esg.RateY, esg.Equity}, Matrix: [][]float64{{1, -0.7, 0.9}, {-0.7, 1, 0.9}, {0.9, 0.9, 1}}}
			c.Repair = study.Nearest
		},
		"lmm": func(g *esg.Generator, _ *study.Calibration) {
			g.Rates = esg.LMM{Shift: 0.2, A: -0.01, B: 0.004, C: 0.3, D: 0.03, Beta: 0.05, Factors: 3, Scales: []float64{1.2, 0}, Anchor: []float64{0.02, 0, 0.03}}
			g.Inflation = esg.RealRates{Curve: swaps[:1], Rates: esg.HullWhite{Reversion: 0.1, Volatility: 0.005}, IndexVolatility: 0.01}
			g.Correlation.Drivers[2] = esg.RealRate
			g.Indices = []esg.Index{{Name: esg.Equity, Volatilities: []float64{0.2, 0}}, {Name: esg.Property}, {Name: "offices", RealEstate: true, Volatilities: []float64{0.1}}}
			g.Credit = []esg.Credit{{Rating: risk.BB, LossGivenDefault: 0.6, Reversion: 0.1, Level: 0.03, Volatility: 0.1}}
		},
		"quotes": func(g *esg.Generator, c *study.Calibration) {
			g.Rates, g.Indices, g.Credit = nil, g.Indices[1:], []esg.Credit{{Rating: risk.A, LossGivenDefault: 0.5}}
			*c = study.Calibration{Swaptions: swaptions, Absolute: true, ByExpiry: true, Model: esg.LMM{Shift: 0.3, Scales: []float64{2}},
				Bounds:  []esg.Bound{{Parameter: "A + D", Max: 0.5}, {Parameter: "Beta"}},
				Options: []esg.IndexQuote{{IndexOption: esg.IndexOption{Index: esg.Equity, Expiry: 3, Strike: 0.9, Yield: 0.02, Put: true}, Volatility: 0.2}}}
			for years := range 3 {
				c.Spreads = append(c.Spreads, study.Spread{Rating: risk.A, SpreadQuote: esg.SpreadQuote{Maturity: float64(years) + 0.5, Spread: 0.01}})
			}
		},
		"both": func(_ *esg.Generator, c *study.Calibration) { c.Swaptions = swaptions },
	} {
		want, folder := savings(t, 3), t.TempDir()
		change(&want.Generator, &want.Calibration)
		if err := Write(folder, want); err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		got, err := Read(t.Context(), folder)
		got.Defaults, got.Warnings = nil, nil
		got.Sources = nil
		if path, differ := deep.Diff(got, want); err != nil || differ {
			t.Errorf("%s: got %v, and the books differ at %s", name, err, path)
		}
	}
}

func TestBookWithQuotesIsCalibrated(t *testing.T) {
	for word, want := range map[string]string{"Hull-White": "Hull-White", "G2++": "G2++", "lmm": "LMM"} {
		book := load(t, edited(t, noRates, sixSwaptions, threeSpreads, stating("rate_model,"+word),
			edit{"parameters", "equity_volatility,0.18\n", ""},
			edit{"index_options", "", "index,expiry,volatility\nEquity,5,20%\n"},
			edit{"credit", "", "rating,loss_given_default,volatility\nA,60%,0.05\n"}))
		if book.Generator.Rates != nil || slices.Contains(book.Defaults, "lmm_shift: 0.3") != (word == "lmm") {
			t.Errorf("%s: got the model %v before any calibration, and the defaults %q", word, book.Generator.Rates, book.Defaults)
		}
		v, err := study.Value(t.Context(), book, study.Settings{Sampling: esg.Sampling{Scenarios: 32}})
		if err != nil {
			t.Fatal(err)
		}
		if fits := v.Basis.Fits; len(fits) != 3 || fits[0].Model != want || len(fits[0].Residuals) != 6 || fits[0].RMS > 0.03 {
			t.Errorf("%s: got %+v", word, fits)
		}
	}
}

// Between swaps of 1% at 1 year and 2% at 3, the index grows at a constant rate.
func TestInflationSwapsWithAGap(t *testing.T) {
	book := load(t, edited(t, edit{"parameters", "inflation,0.02\n", ""}, edit{"inflation_curve", "", "maturity,rate\n3,0.02\n1,0.01\n"}))
	swaps := book.Generator.Inflation.(esg.InflationCurve)
	if got, want := math.Pow(1+swaps[1], 2), math.Sqrt(1.01*1.02*1.02*1.02); len(swaps) != 3 || math.Abs(got-want) > 1e-15 {
		t.Errorf("got the swaps %v, want an index of %v at 2 years", swaps, want)
	}
}

func TestEconomyFaults(t *testing.T) {
	swaption := func(row string) edit {
		return edit{"swaptions", "", "expiry,tenor,volatility,weight\n5,5,0.007,\n" + row + "\n"}
	}
	for want, edits := range map[string][]edit{
		`swaptions.csv, row 3, expiry: got "6M", want 1 to 100 whole`: {swaption("6M,5,0.007,")},
		"swaptions.csv, row 3, volatility: swaption 1 x 5: ":          {swaption("1,5,0.30,")},
		"swaptions.csv, row 3, volatility: swaption 2 x 5":            {swaption("2,5,0,")},
		"swaptions.csv, row 3, expiry: row 2 is for the same":         {swaption("5Y,5,0.006,")},
		`swaptions.csv, row 3, weight: got "0"`:                       {swaption("1,5,0.007,0")},
		"swaptions.csv, row 3, tenor: the swap ends after the curve":  {swaption("40,30,0.007,")},
		`rate_model: got "cir"`:                                       {stating("rate_model,cir")},
		"g2_a: it goes with rate_model g2":                            {stating("g2_a,0.5")},
		"rate_volatility: got 0.8, want 0 to":                         {{"parameters", "volatility,0.008", "volatility,0.8"}},
		"lmm_shift: got 10, want 0 to 0.999":                          {noRates, sixSwaptions, stating("rate_model,lmm", "lmm_shift,10")},
		"g2_rho: the parameter is missing":                            {noRates, stating("rate_model,g2", "g2_a,0.5", "g2_b,0.1", "g2_sigma,0.01", "g2_eta,0.01")},
		"equity_volatility: the parameter is missing":                 {{"parameters", "equity_volatility,0.18\n", ""}},
		"inflation: the parameter is missing":                         {{"parameters", "inflation,0.02\n", ""}},
		"inflation_curve.csv also gives inflation":                    {{"inflation_curve", "", "maturity,rate\n1,0.02\n"}},
		"inflation_elasticity: the parameter is missing":              {stating("inflation_model,elastic")},
		"inflation_elasticity: got 80, want 0 to 1":                   {stating("inflation_model,elastic", "inflation_elasticity,80")},
		"lmm_forwards.csv: the table goes with rate_model lmm":        {{"lmm_forwards", "", "year,scale\n0,1\n"}},
		`calibration_bounds.csv, row 2, parameter: got "g2_a"`:        {sixSwaptions, {"calibration_bounds", "", "parameter,min,max\ng2_a,0,1\n"}},
		`index_options.csv, row 2, index: got "gold"`:                 {{"index_options", "", "index,expiry,volatility\ngold,1,0.2\n"}},
		"indices.csv, row 2, volatility: world has none":              {{"indices", "", "name\nworld\n"}, {"correlation", "", "driver_1,driver_2,correlation\nworld,rate,0.1\n"}},
		"equity also has a constant volatility":                       {{"index_volatilities", "", "index,year,volatility\nequity,1,0.2\n"}},
		"spreads.csv, row 2, rating: A has no row in credit.csv":      {threeSpreads},
		"credit.csv, row 2, intensity: the value is missing":          {{"credit", "", "rating,loss_given_default,volatility,reversion,level\nA,0.6,0.1,0.1,0.01\n"}},
		"rate_x and rate_y go with rate_model g2":                     {{"correlation", "", "driver_1,driver_2,correlation\nrate_x,equity,0.1\n"}},
	} {
		expectFault(t, want, edits...)
	}
}
