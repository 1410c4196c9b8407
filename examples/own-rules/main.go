// Own-rules closes the synthetic sample under its usual management, then under a board's own policy.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// board is a model-chosen policy on crediting and investment.
func board() alm.Management {
	return alm.Management{
		// Serve 80% of the 10-year rate, but never half a point less than last year.
		Target: alm.TargetFunc(func(p alm.Position) float64 {
			return max(0.8*p.ZeroRate(10), min(p.Served(), 0.1)-0.005, 0)
		}),
		// Below 2% of the reserves, the PPB comes last, and little of it is used.
		Levers: alm.LeverFunc(func(p alm.Position) alm.Levers {
			levers := p.UsualLevers()
			if p.PPB() < 0.02*p.Reserves() {
				levers.PPBLimit = 0.1
				levers.Order = [3]alm.Lever{alm.RealiseGains, alm.GiveUpMargin, alm.DrawPPB}
			}
			return levers
		}),
		// A ready rule: from 5% to 13% of equity, as PPB and unrealised gains grow to 15% of the reserves.
		Allocation: alm.BufferedEquity{Least: 0.05, Most: 0.13, High: 0.15, Pace: 0.02},
	}
}

func run(ctx context.Context, out io.Writer, settings study.Settings) error {
	book, err := sample.Savings(100, 100)
	if err != nil {
		return err
	}
	usual, err := study.Close(ctx, book, settings)
	if err != nil {
		return err
	}
	book.ALM.Funds[0].Management = board()
	own, err := study.Close(ctx, book, settings)
	if err != nil {
		return err
	}
	// Both closings use the same scenarios, so their gap has a small error.
	gap := own.Ratio.Sub(usual.Ratio)
	_, err = fmt.Fprintf(out, "usual rules:   best estimate %.0f million, ratio %.0f%%\n"+
		"board's rules: best estimate %.0f million, ratio %.0f%% (%+.1f ± %.1f points)\n",
		usual.BestEstimate.Value/1e6, 100*usual.Ratio.Value,
		own.BestEstimate.Value/1e6, 100*own.Ratio.Value, 100*gap.Value, 100*gap.StdErr)
	return err
}

func main() {
	if err := run(context.Background(), os.Stdout, study.Settings{}); err != nil {
		log.Fatal(err)
	}
}
