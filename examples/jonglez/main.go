// Jonglez redoes the study of Jonglez (2022) on a synthetic insurer under his rules: who gains and who loses when
// retirement plans move to a PACTE canton? It prints his figures beside ours; docs/validation.md explains the gaps.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/examples/internal/beside"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

const million, point = 1e6, 0.01

func main() {
	if err := run(context.Background(), os.Stdout, study.Settings{}, ringfence.Search{}); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, s study.Settings, allocator ringfence.Allocator) error {
	book, err := sample.Thesis("jonglez", 0)
	if err != nil {
		return err
	}
	rules := scr.Current()
	rules.Name, rules.Equity.Type1.Base = "Solvency II with equity shocked by 22%", 0.22 // as he has it
	s.Regime = study.SolvencyII{Rules: rules}

	page := beside.New(w, "Jonglez")
	fmt.Fprintf(page, "%s\nAmounts in millions; ± is one standard error.\n", book.Name)
	for _, table := range []func(context.Context, beside.Page, study.Book, study.Settings) error{closing, supports, conversion} {
		if err := table(ctx, page, book, s); err != nil {
			return err
		}
	}
	if err := splits(ctx, page, book, s, study.Canton{Options: ringfence.Options{Allocator: allocator}}); err != nil {
		return err
	}
	return page.Flush()
}

// hisMeasures are his value of future profits and his ratio (section 3.1). They take a risk margin of 1.15% of the
// best estimate, tax at 30% and the net basic SCR. The first is what the best estimate leaves, so unlike our PVFP
// it holds the capitalisation reserve, and ignores the tax that is projected.
type hisMeasures struct{ profits, ratio risk.Estimate }

func measure(c *study.Closing) (m hisMeasures, err error) {
	net, bscr := c.Assets.Sub(c.BestEstimate), c.SolvencyII.NetBSCR
	sample := func(k int) ringfence.Indicators {
		indicators, failed := ringfence.Position{
			NetAssets: net.Sample(k), RiskMargin: 0.0115 * c.BestEstimate.Sample(k),
			Capital: 62.6e6, TaxRate: 0.30, NetBSCR: bscr.Sample(k),
		}.Indicators()
		if failed != nil {
			err = failed
		}
		return indicators
	}
	m.profits = risk.Jackknife(bscr.Batches(), func(k int) float64 { return sample(k).PVFP })
	m.ratio = risk.Jackknife(bscr.Batches(), func(k int) float64 { return sample(k).Ratio })
	return m, err
}

// hisGaps returns what a split does to his measures. He does not ring-fence the SCR.
func hisGaps(ctx context.Context, pool, split study.Book, s study.Settings) (hisMeasures, error) {
	split.SCR.RingFencing = scr.NotRingFenced
	var m [2]hisMeasures
	for i, book := range []study.Book{pool, split} {
		c, err := study.Close(ctx, book, s)
		if err == nil {
			m[i], err = measure(c)
		}
		if err != nil {
			return hisMeasures{}, err
		}
	}
	return hisMeasures{m[1].profits.Sub(m[0].profits), m[1].ratio.Sub(m[0].ratio)}, nil
}

func closing(ctx context.Context, page beside.Page, book study.Book, s study.Settings) error {
	for _, certain := range []bool{s.CertaintyEquivalent, true} {
		s.CertaintyEquivalent = certain
		c, err := study.Close(ctx, book, s)
		if err != nil {
			return err
		}
		his, err := measure(c)
		if err != nil {
			return err
		}
		if certain {
			page.Table("Table 3.4 against our certainty equivalent, which has no time value of options")
		} else {
			page.Table("Table 3.4: the pooled insurer, with charges net of profit sharing")
		}
		for _, m := range []struct{ module, item, his string }{
			{"market", "interest", "3.7"}, {"market", "equity", "8.2"}, {"market", "property", "19.3"}, {"market", "spread", "26.7"},
			{"life", "mortality", "1.2"}, {"life", "longevity", "10.7"}, {"life", "expense", "5.3"}, {"life", "lapse", "4.1"},
		} {
			if n, ok := c.Explain.Find("requirement", "bscr", m.module, m.item); ok && n.Net != nil {
				page.Row(n.Label, m.his, beside.Figure(*n.Net, million, 1))
			}
		}
		page.Row("Basic SCR", "53.2", beside.Figure(c.SolvencyII.NetBSCR, million, 1))
		page.Row("Assets less best estimate", "114.6", beside.Figure(c.Assets.Sub(c.BestEstimate), million, 1))
		page.Row("His ratio", "172.6%", beside.Percent(his.ratio, 1))
	}
	return nil
}

func supports(ctx context.Context, page beside.Page, book study.Book, s study.Settings) error {
	v, err := study.ValueBySupport(ctx, book, s)
	if err != nil {
		return err
	}
	page.Table("Table 3.8: best estimate of each model point")
	for i, his := range [][2]string{{"557.7", "149.9"}, {"68.3", "10.4"}, {"42.0", "11.2"}, {"42.0", "11.2"}} {
		p := v.ModelPoints[i]
		page.Row(p.ID+", in euros", his[0], beside.Figure(p.Euro, million, 1))
		page.Row(p.ID+", in units", his[1], beside.Figure(p.Units, million, 1))
	}
	return nil
}

// conversion needs annuities. He books a profit on each one bought and projects none; here they are paid for life.
func conversion(ctx context.Context, page beside.Page, book study.Book, s study.Settings) error {
	book, paying := book.Clone(), sample.Jonglez().ALM
	book.ALM.Mortality, book.ALM.Funds[0].Retirement = paying.Mortality, paying.Funds[0].Retirement
	c, err := study.Sensitivities(ctx, book, s, []study.Sensitivity{study.ConvertToPER(0.6)})
	if err != nil {
		return err
	}
	page.Table("Tables 3.9 and 3.10: conversion to PER terms, with annuities paid for life")
	page.Row("Best estimate", "+2.3", beside.Gap(c.Variants[0].Gap.BestEstimate, million, 1))
	page.Row("Ratio, points", "+1.8", beside.Gap(c.Variants[0].Gap.Ratio, point, 1))
	return nil
}

func splits(ctx context.Context, page beside.Page, book study.Book, s study.Settings, canton study.Canton) error {
	all := study.RingFencing{Canton: canton, Splits: []ringfence.Split{ringfence.FairShare, ringfence.Horizon, ringfence.Attractiveness}}
	r, err := all.Run(ctx, book, s)
	if err != nil {
		return err
	}
	for i, his := range []struct{ table, total, savings, retirement, profits, ratio, served string }{
		{"3.21", "+0.08", "-0.15", "+0.18", "-0.06", "-1.2", ""},
		{"3.23", "+0.22", "+0.38", "-0.19", "-0.17", "-0.2", ""},
		{"3.25", "+0.52", "-0.83", "+1.33", "-0.37", "-2.0", "about +0.25"},
	} {
		split := r.Cases[0].Splits[i]
		gap := split.Treatments[0].Gap
		measured, err := hisGaps(ctx, book, split.Book, s)
		if err != nil {
			return err
		}
		page.Table(fmt.Sprintf("Table %s: the split %q less the pool", his.table, split.Split))
		page.Row("Best estimate", his.total, beside.Gap(gap.BestEstimate, million, 2))
		page.Row("  of savings", his.savings, beside.Gap(split.Funds[0].BestEstimate.Gap, million, 2))
		page.Row("  of retirement plans", his.retirement, beside.Gap(split.Funds[1].BestEstimate.Gap, million, 2))
		page.Row("His value of future profits", his.profits, beside.Gap(measured.profits, million, 2))
		page.Row("  our PVFP, which is another measure", "", beside.Gap(gap.PVFP, million, 2))
		page.Row("His ratio, points", his.ratio, beside.Gap(measured.ratio, point, 1))
		page.Row("Rate served to the plans, points a year", his.served, beside.Gap(split.Funds[1].MeanServed.Gap, point, 2))
	}

	canton.Options.Split = ringfence.Attractiveness
	third := study.RingFencing{Canton: canton, Situations: append(study.RatesDownAndUp(), study.NoGuarantees())}
	if r, err = third.Run(ctx, book, s); err != nil {
		return err
	}
	page.Table("Table 3.26 and figure 3.16: the third split less the pool, in other situations")
	for i, his := range []string{"-0.50", "-0.11"} {
		c := r.Cases[1+i]
		moved, err := third.Situations[i].Apply(ctx, book, s)
		if err != nil {
			return err
		}
		measured, err := hisGaps(ctx, moved, c.Splits[0].Book, s)
		if err != nil {
			return err
		}
		page.Row(c.Name+": his future profits", his, beside.Gap(measured.profits, million, 2))
	}
	c := r.Cases[3]
	page.Row(c.Name+": rate served to the plans", "about +0.15", beside.Gap(c.Splits[0].Funds[1].MeanServed.Gap, point, 2))
	return nil
}
