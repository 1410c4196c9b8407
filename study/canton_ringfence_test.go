package study_test

import (
	"slices"
	"testing"

	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// Jonglez (2022) prints net assets of 114.6 million and a ratio of 172.6%. The test logs the steps
// from this model's closing towards them. Each raises the ratio, and the last outweighs the others together.
func TestWhyJonglezsRatioIsHigher(t *testing.T) {
	book, settings := sample.Jonglez(), study.Settings{}
	c := closing(t, book, settings)
	t.Logf("Solvency II: own funds %v, risk margin %v, SCR %v, ratio %v; gross BSCR %v", c.OwnFunds, c.RiskMargin, c.Requirement, c.Ratio, c.SolvencyII.BSCR)
	ratios := []float64{c.Ratio.Value}
	his := func(step string, c *study.Closing) {
		net, bscr := c.Assets.Sub(c.BestEstimate), c.SolvencyII.NetBSCR
		ratio := risk.Jackknife(bscr.Batches(), func(k int) float64 {
			p := ringfence.Position{NetAssets: net.Sample(k), RiskMargin: 0.0115 * c.BestEstimate.Sample(k), Capital: 62.6e6, TaxRate: 0.30, NetBSCR: bscr.Sample(k)}
			return must(p.Indicators())(t).Ratio
		})
		t.Logf("%s: net assets %v, net BSCR %v, ratio %v", step, net, bscr, ratio)
		ratios = append(ratios, ratio.Value)
	}
	his("his indicator", c)

	rules := scr.Current()
	rules.Equity.Type1.Base = 0.22
	settings.Regime = study.SolvencyII{Rules: rules}
	his("equity shocked by 22%", closing(t, book, settings))

	for i := range book.ALM.Funds[0].Retirement {
		book.ALM.Funds[0].Retirement[i].AnnuityShare = 0
	}
	his("no annuity paid out", closing(t, book, settings))

	settings.CertaintyEquivalent = true
	his("no time value of options", closing(t, book, settings))
	if !slices.IsSorted(ratios) || ratios[4]-ratios[3] < ratios[3]-ratios[0] {
		t.Errorf("got the ratios %.3f", ratios)
	}
}
