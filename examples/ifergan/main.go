// Ifergan redoes the study of Ifergan (2013), and prints his figures beside ours: how far the time step and the number
// of scenarios take a best estimate from the true one, and how steady a ratio is on a smoothed curve and under Solvency I.
// The example accuracy measures both errors on a book of your own.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math"
	"os"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/examples/internal/beside"
	"github.com/solvency/solvency/study"
)

func main() {
	log.SetFlags(0)
	if err := run(context.Background(), os.Stdout, on(1024), on(256)); err != nil {
		log.Fatal(err)
	}
}

func on(scenarios int) study.Settings {
	return study.Settings{Sampling: esg.Sampling{Scenarios: scenarios}}
}

// run values under the settings s, and closes under the others.
func run(ctx context.Context, w io.Writer, s, closings study.Settings) error {
	page := beside.New(w, "Ifergan")
	if err := bondStudy(page); err != nil {
		return err
	}
	if err := fundStudy(ctx, page, s); err != nil {
		return err
	}
	if err := smoothingStudy(ctx, page, closings); err != nil {
		return err
	}
	return page.Flush()
}

// curve2011 is Ifergan's Svensson fit to EIOPA's curve of 31 December 2011.
var curve2011 = curve.Func(func(t float64) float64 {
	slope := func(tau float64) float64 { return -tau * math.Expm1(-t/tau) }
	hump := func(tau float64) float64 { return slope(tau) - t*math.Exp(-t/tau) }
	return math.Exp(-0.02619842*t + 0.01767412*slope(0.7483335) + 3.598536*hump(0.7483335) - 3.571408*hump(0.7411634))
})

// hisRates has about six times the market's volatility.
var hisRates = esg.HullWhite{Reversion: 0.12, Volatility: 0.05}

// bondStudy is all in closed form.
func bondStudy(w beside.Page) error {
	w.Table("Tables I.2 to I.4: a 10-year zero-coupon bond, with the short rate summed at the end of each step")
	for _, his := range []struct {
		steps            int
		bias, dispersion string
		needed           string
	}{{1, "-0.649%", "0.718", ""}, {12, "-0.071%", "0.675", ""}, {52, "-0.017%", "0.672", ""}, {365, "-0.0024%", "0.671", "70000"}} {
		a, err := esg.Stepped{HullWhite: hisRates, StepsPerYear: his.steps, Rule: esg.Right}.Accuracy(curve2011, 10, 10)
		if err != nil {
			return err
		}
		needed, err := a.Scenarios(0.005)
		if err != nil {
			return err
		}
		w.Row(fmt.Sprint("Steps a year, ", his.steps, ": bias"), his.bias, fmt.Sprintf("%.4f%%", 100*a.Bias))
		w.Row("  standard deviation over the mean", his.dispersion, fmt.Sprintf("%.3f", a.Variation))
		w.Row("  scenarios for an error of 0.5%", his.needed, fmt.Sprint(needed))
	}
	fmt.Fprintln(w, "\nbudget in steps   best steps a year   scenarios    error")
	for _, budget := range []float64{1e4, 1e5, 1e6, 1e7} {
		best, scenarios, err := esg.Stepped{HullWhite: hisRates, Rule: esg.Right}.BestStep(curve2011, 10, budget, 0)
		if err != nil {
			return err
		}
		a, err := best.Accuracy(curve2011, 10, 10)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%15.0f %19d %11d %7.3f%%\n", budget, best.StepsPerYear, scenarios, 100*a.RMS(scenarios))
	}
	return nil
}
