// Chen redoes the study of Chen (2024) on a synthetic insurer with her assets: what does it cost if savers may move
// their contracts to another insurer? It prints her figures beside ours; docs/validation.md explains the gaps.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/examples/internal/beside"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/lapse"
	"github.com/solvency/solvency/study/sample"
)

const million, point = 1e6, 0.01

func main() {
	// The study takes some fifty closings, so her 735 model points become 49, but for the check of the law.
	settings := study.Settings{Sampling: esg.Sampling{Scenarios: 256}}
	if err := run(context.Background(), os.Stdout, settings, 49, sample.ChenPoints); err != nil {
		log.Fatal(err)
	}
}

// A date holds what she prints for one year end.
type date struct {
	year                                    int
	bestEstimate, margin, scr, ratio        string
	fuzzyGap                                string // table 5.3
	bestEstimateGap, ownFundsGap, returnGap string // after transferability
	marketGap, lifeGap, absorptionGap       string
	ratioGap, tipping                       string
	situations                              []string // tables 5.7 and 5.8: in 2021 the ratio, in 2022 the change in PVFP/BE
}

var dates = []date{
	{2020, "940.1", "1.5", "28.5", "335%", "-0.001%", "0.0", "0.0", "0.00", "0.0", "0.0", "0.0", "0.0", "none", nil},
	{2021, "898.2", "1.7", "32.3", "252%", "0.000%", "0.0", "0.0", "0.00", "0.0", "0.0", "0.0", "0.0", "6.75",
		[]string{"282%", "211%", "238%", "243%", "248%", "257%"}},
	{2022, "671.7", "3.1", "54.3", "135%", "0.006%", "+4.7", "-4.7", "-0.68", "-4.3", "-2.0", "+5.4", "-9.4", "1.52",
		[]string{"-0.46", "-1.61", "-1.18", "-0.77", "-0.68", "-0.67"}},
}

// situations have her shifts of age and seniority, rounded. She gives no figure for the wealth of active savers.
func situations() []study.Sensitivity {
	return []study.Sensitivity{
		study.Profile("Passive savers", 3, -2, 1), study.Profile("Active savers", -3, 2, 2),
		study.PPBLevel(0), study.PPBLevel(0.02), study.PPBLevel(0.04), study.PPBLevel(0.08),
	}
}

func run(ctx context.Context, w io.Writer, s study.Settings, points, fitted int) error {
	page := beside.New(w, "Chen")
	fmt.Fprintln(page, "Synthetic insurer on the assets of Chen (2024)\nAmounts in millions; ± is one standard error.")
	var book study.Book
	for _, d := range dates {
		var err error
		if book, err = sample.Thesis(fmt.Sprint("chen-", d.year), points); err != nil {
			return err
		}
		if err := d.transfers(ctx, page, book, s); err != nil {
			return err
		}
		if err := d.calibration(ctx, page, s, fitted); err != nil {
			return err
		}
	}
	if err := operators(ctx, page, book, s); err != nil {
		return err
	}
	return page.Flush()
}

func (d date) transfers(ctx context.Context, page beside.Page, book study.Book, s study.Settings) error {
	var chen study.Transferability // with no law given, it takes hers
	if d.situations != nil {
		chen.Situations = situations()
	}
	t, err := chen.Run(ctx, book, s)
	if err != nil {
		return err
	}
	tipping, err := chen.TippingPoint(ctx, book, s)
	if err != nil {
		return err
	}
	static := book
	static.ALM.LapseLaw = alm.LapseFunc(func(_, _, _, _, _ float64) float64 { return 0 })
	v, err := study.Value(ctx, static, s)
	if err != nil {
		return err
	}

	c := t.Cases[0]
	page.Table(fmt.Sprintf("End of %d, table 5.4: before transferability", d.year))
	page.Row("Best estimate", d.bestEstimate, beside.Figure(c.Before.BestEstimate, million, 1))
	page.Row("  with no dynamic surrender", "", beside.Figure(v.BestEstimate, million, 1))
	page.Row("Risk margin", d.margin, beside.Figure(c.Before.RiskMargin, million, 1))
	page.Row("SCR", d.scr, beside.Figure(c.Before.Requirement, million, 1))
	page.Row("Ratio", d.ratio, beside.Percent(c.Before.Ratio, 0))

	page.Table(fmt.Sprintf("End of %d, tables 5.4 and 5.6: after less before", d.year))
	page.Row("Best estimate", d.bestEstimateGap, beside.Gap(c.Gap.BestEstimate, million, 1))
	page.Row("Own funds", d.ownFundsGap, beside.Gap(c.Gap.OwnFunds, million, 1))
	for i, m := range c.ModulesBefore {
		if hers, ok := map[string]string{"market": d.marketGap, "life": d.lifeGap, "adj_tp": d.absorptionGap}[m.Name]; ok {
			page.Row(m.Label, hers, beside.Gap(c.ModulesAfter[i].Gross.Sub(m.Gross), million, 1))
		}
	}
	page.Row("PVFP/BE, points", d.returnGap, beside.Gap(c.Gap.Return, point, 2))
	page.Row("Ratio, points", d.ratioGap, beside.Gap(c.Gap.Ratio, point, 1))
	multiplier := "none"
	if tipping.Found {
		multiplier = beside.Figure(tipping.Size, 1, 2)
	}
	page.Row("Tipping multiplier; 1 if under 100% already", d.tipping, multiplier)

	for i, hers := range d.situations {
		if i == 0 {
			page.Table(fmt.Sprintf("End of %d, tables 5.7 and 5.8: other savers, and other PPBs", d.year))
		}
		if c := t.Cases[1+i]; d.year == 2021 {
			page.Row(c.Name+": ratio before", hers, beside.Percent(c.Before.Ratio, 0))
		} else {
			page.Row(c.Name+": change in PVFP/BE, points", hers, beside.Gap(c.Gap.Return, point, 2))
		}
	}
	return nil
}

// calibration checks the book's law, which was fitted to her 735 model points on another seed.
func (d date) calibration(ctx context.Context, page beside.Page, s study.Settings, points int) error {
	book, err := sample.Thesis(fmt.Sprint("chen-", d.year), points)
	if err != nil {
		return err
	}
	var values [3]risk.Estimate
	for i, law := range []alm.LapseLaw{alm.MeanCorridor(), fuzzy.Chen{MedianWealth: 300_000}, book.ALM.LapseLaw} {
		book.ALM.LapseLaw = law
		v, err := study.Value(ctx, book, s)
		if err != nil {
			return err
		}
		values[i] = v.BestEstimate
	}
	over := func(e risk.Estimate) string { return beside.Percent(beside.Quotient(e.Sub(values[0]), values[0]), 3) }
	page.Table(fmt.Sprintf("End of %d, table 5.3: best estimate under her first law, against the mean corridor", d.year))
	page.Row("With the knots as reconstructed", "", over(values[1]))
	page.Row("With the book's calibrated knots", d.fuzzyGap, over(values[2]))
	return nil
}

func operators(ctx context.Context, page beside.Page, book study.Book, s study.Settings) error {
	book.ALM.LapseLaw = fuzzy.Chen{MedianWealth: 300_000, Transferable: true}
	o, err := lapse.CompareOperators(ctx, book, s, lapse.Saver{Age: 58, Seniority: 12, Rate10: 0.022, Savings: 300_000})
	if err != nil {
		return err
	}
	page.Table("Section 4.3.2: the operators, for her average saver after transferability, with the knots as reconstructed")
	for i, hers := range [][3]string{
		{"inside", "smooth", ""}, {"inside", "smooth", "no effect"}, {"not always", "in steps", ""}, {"not always", "in steps", ""},
	} {
		c := o.Choices[i]
		page.Row(c.Name+": share in the corridor", hers[0], fmt.Sprintf("%.0f%%", 100*c.InCorridor))
		page.Row("  largest step for 0.1 point of gap, points", hers[1], fmt.Sprintf("%.1f", 100*c.LargestStep))
		page.Row("  change in the best estimate of 2022", hers[2], beside.Gap(c.Gap, million, 1))
	}
	return nil
}
