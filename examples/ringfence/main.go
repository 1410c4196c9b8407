// Ringfence moves an insurer's retirement business to a PACTE canton in three ways, and
// shows who gains and who loses, as Jonglez (2022) does. Its optional argument is a
// book's folder, whose first fund must hold retirement plans.
package main

import (
	"context"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

func main() {
	if err := run(context.Background(), os.Stdout, os.Args[1:], study.Settings{}); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, args []string, settings study.Settings) (err error) {
	book := sample.Jonglez()
	if len(args) > 0 {
		if book, err = input.Read(ctx, args[0]); err != nil {
			return err
		}
	}
	cantons, err := study.RingFencing{
		Conversion: new(study.ConvertToPER(0.6)), // 40% of the savings then leave as capital
		Splits:     []ringfence.Split{ringfence.FairShare, ringfence.Horizon, ringfence.Attractiveness},
		Situations: study.RatesDownAndUp(),
	}.Run(ctx, book, settings)
	if err != nil {
		return err
	}
	for _, warning := range cantons.Warnings {
		log.Println("warning:", warning)
	}
	return report.Cantons(cantons).WriteText(w)
}
