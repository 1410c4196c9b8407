// Carrot redoes the study of Carrot (2022) on synthetic insurers built to his description: what the proposals of 2020
// and 2021 do to the ratio, and which levers win it back. It prints his figures beside ours; docs/validation.md
// explains the gaps.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/examples/internal/beside"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

const point = 0.01

func main() {
	// Few scenarios are enough, since every run shares them.
	settings := study.Settings{Sampling: esg.Sampling{Scenarios: 256}}
	if err := run(context.Background(), os.Stdout, settings, sample.CarrotPlan()); err != nil {
		log.Fatal(err)
	}
}

// A portfolio holds what he prints for one date.
type portfolio struct {
	name                               string
	bestEstimate, ownFunds, scr, ratio string
	reforms                            []string // each of study.Proposals2021 alone, in points
	gap                                string   // between the extrapolations, at its peak
}

// His section 2.3 prints a gap of 0.371 for 2016 and of 0.248 for 2020. They are swapped here: he says that the gap
// is wider when rates are low, and his test of the UFR has 0.371 on the curve of 2020.
var portfolios = []portfolio{
	{"carrot-2016", "118.7", "12.1", "5.9", "203.8%", []string{"-8.2", "-7.8", "-41.6", "-64.1", "-45.6"}, "0.248 at 40"},
	{"carrot", "119.3", "10.7", "7.2", "149.0%", []string{"-18.3", "-15.0", "-18.4", "-30.0", "-57.0"}, "0.371 at 40"},
}

func run(ctx context.Context, w io.Writer, s study.Settings, plan study.Plan) error {
	page := beside.New(w, "Carrot")
	fmt.Fprintln(page, "Amounts in percent of savings; ± is one standard error.")
	var book study.Book
	for _, p := range portfolios {
		var err error
		if book, err = sample.Thesis(p.name, 0); err != nil {
			return err
		}
		if err := p.reform(ctx, page, book, s); err != nil {
			return err
		}
	}
	if err := steer(ctx, page, book, s, plan); err != nil {
		return err
	}
	return page.Flush()
}

func (p portfolio) reform(ctx context.Context, page beside.Page, book study.Book, s study.Settings) error {
	each, err := study.EachReform(ctx, book, s, study.Proposals2021())
	if err != nil {
		return err
	}
	page.Table("Table 3.6 and chapter 4: " + book.Name)
	page.Row("Best estimate", p.bestEstimate, beside.Figure(each.Base.BestEstimate, 1, 1))
	page.Row("Own funds", p.ownFunds, beside.Figure(each.Base.OwnFunds, 1, 1))
	page.Row("SCR", p.scr, beside.Figure(each.Base.Requirement, 1, 1))
	page.Row("Ratio", p.ratio, beside.Percent(each.Base.Ratio, 1))
	for i, v := range each.Variants {
		page.Row(v.Name+", points", p.reforms[i], beside.Gap(v.Gap.Ratio, point, 1))
	}
	gaps, err := study.ExtrapolationGaps([]study.Month{{Name: p.name, Curve: book.Curve}}, curve.EIOPA2020Alpha)
	if err != nil {
		return err
	}
	// This is no test: the sample's quotes beyond 20 years are inferred from his gap.
	page.Row("Largest gap between the extrapolations, at years", p.gap, fmt.Sprintf("%.3f at %d", 100*gaps[0].Peak, gaps[0].PeakAt))
	return nil
}
