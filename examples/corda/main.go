// Corda redoes chapter 7 of Corda's thesis on a synthetic protection insurer: the capital of each cover, then of
// each module, under Solvency II and under the ICS as tested in 2019. It prints his figures beside ours.
// The insurer's size is inferred from his ICS charges; docs/validation.md says how, and explains the gaps.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/examples/internal/beside"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// A charge holds what he prints for one module, in thousands: under Solvency II, then under the ICS.
type charge struct {
	module string
	his    [2]float64
}

func run(ctx context.Context, w io.Writer) error {
	book, err := sample.Thesis("corda", 0)
	if err != nil {
		return err
	}
	book.ICS.Closing.Equity.Adjustment = *book.SCR.SymmetricAdjustment // he borrows it from Solvency II
	page := beside.New(w, "Corda")
	fmt.Fprintf(page, "%s\nAmounts in thousands, net of reinsurance: Solvency II / ICS.\n", book.Name)
	for _, cover := range []struct {
		title, product string
		estimate       [2]float64 // gross of reinsurance
		charges        []charge
	}{
		{"Figure 7.2: term death", "term_death", [2]float64{569, 570},
			[]charge{{"mortality", [2]float64{49.3, 41.1}}, {"expense", [2]float64{7.8, 4.7}}}},
		{"Figure 7.4: funeral", "funeral", [2]float64{6299, 6304},
			[]charge{{"mortality", [2]float64{1354.9, 1002.5}}, {"expense", [2]float64{944.5, 676}},
				{"lapse", [2]float64{896.4, 672.2}}}},
		{"Figure 7.6: disability", "disability", [2]float64{295, 295},
			[]charge{{"disability", [2]float64{13.7, 6.6}}, {"expense", [2]float64{13.7, 7.1}}}},
	} {
		alone := book.Clone()
		alone.ALM.Funds[0].KeepPolicies(func(row alm.PolicyRow) bool { return row.Product == cover.product })
		page.Table(cover.title)
		c, err := compare(ctx, page, alone, cover.charges)
		if err != nil {
			return err
		}
		row(page, "Best estimate, gross", cover.estimate, c.Base.BestEstimate, c.Variants[0].BestEstimate)
	}

	page.Table("Figures 7.13 to 7.31: the whole insurer")
	c, err := compare(ctx, page, book, []charge{
		{"interest", [2]float64{1744, 1733.8}}, {"equity", [2]float64{12272.2, 11303.2}}, {"property", [2]float64{2102.4, 2102.4}},
		{"bonds", [2]float64{1253.2, 1046.4 + 634.1}}, {"currency", [2]float64{1330.3, 1559.1}},
		{"concentration", [2]float64{1813.1, 2158.5}}, {"counterparty", [2]float64{0, 30.4}}, {"operational", [2]float64{56.1, 56.1}},
	})
	if err != nil {
		return err
	}
	row(page, "Capital requirement", [2]float64{17144.3, 15393.1}, c.Base.Requirement, c.Variants[0].Requirement)
	return page.Flush()
}

// compare closes a book under both regimes, and prints some of its charges.
func compare(ctx context.Context, page beside.Page, book study.Book, charges []charge) (*study.RegimeComparison, error) {
	settings := study.Settings{CertaintyEquivalent: true} // no flow depends on the scenario
	c, err := study.CompareRegimes(ctx, book, settings, study.SolvencyII{Rules: scr.Current()}, study.ICS{Rules: ics.FieldTest2019()})
	if err != nil {
		return nil, err
	}
	for _, charge := range charges {
		for _, m := range c.Modules {
			if m.Name == charge.module {
				row(page, m.Label, charge.his, m.Charges[0].Net, m.Charges[1].Net)
			}
		}
	}
	return c, nil
}

func row(page beside.Page, label string, his [2]float64, solvencyII, standard risk.Estimate) {
	const pair = "%.0f / %.0f"
	page.Row(label, fmt.Sprintf(pair, his[0], his[1]), fmt.Sprintf(pair, solvencyII.Value/1000, standard.Value/1000))
}
