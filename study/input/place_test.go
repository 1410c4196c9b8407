package input

import (
	"fmt"
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
)

func closeDraft(t *testing.T, d draft, regime string) (*BookFile, *study.Closing, error) {
	t.Helper()
	f, err := d.read(t)
	if err != nil {
		t.Fatal(err)
	}
	c, err := study.Close(t.Context(), f.Book, study.Settings{Regime: must(study.ParseRegime(regime)), CertaintyEquivalent: true})
	return f, c, err
}

func (d draft) flat(rate string) draft {
	for line := 2; line <= len(d[curveName]); line++ {
		d = d.cell(curveName, line, "swap_rate", rate)
	}
	return d
}

// Each of these books is read without fault, and fails only at a closing.
func TestAFaultOfAClosingNamesTheGoFieldOrTheCell(t *testing.T) {
	short := shortDraft()
	last := func(d draft, name string) string {
		return fmt.Sprintf("parameters.csv, row %d, %s: ", len(d[parametersName]), name)
	}
	wide := short.set("symmetric_adjustment=0.12")
	country := short.set("va_country_spread=0.02", "va_country_debt=0.8", "va_spread=0")
	for _, c := range []struct {
		draft
		regime, inGo, inFiles string
	}{
		{wide, "sii", "SymmetricAdjustment is 0.12", last(wide, "symmetric_adjustment") + "got 0.12, want"},
		{country, "sii-2027", "give Review.CSSR", "va_spread: got 0, so the notional VA is 0 and measures no sensitivity ratio for the rest of the VA: give the parameter va_cssr"},
		{short.flat("-0.025"), "sii-2027", "Curve.Quotes", "curve.csv: the one-year rate of -0.026 is under the down shock's floor"},
		{short.flat("-0.04"), "sii-2027", "Curve.Quotes", "curve.csv: the one-year rate of -0.041 is under the down shock's floor"},
		{short.flat("-0.04"), "ics", "Market.Quotes", "curve.csv: a spread or a stress takes the"},
		{short.set("horizon=150").cell(reinvestmentName, 3, "maturity", "51"), "sii", "ALM.Funds[0].Reinvestment[1].Maturity is 51",
			"reinvestment.csv, row 3, maturity: got 51, want at most 50: with the 150 years projected (the parameter horizon) it makes 201"},
		{short.set("horizon=110").cell("bonds", 2, "maturity", "100"), "ics", "Bonds[0].Maturity", "bonds.csv, row 2, maturity: got 100, want at most 90"},
		{short.set("risk_margin_method=4"), "sii", "Margin.Percentage", "parameters.csv, risk_margin_share: got 0"},
		{short.set("risk_margin_method=3"), "sii-2027", "Margin.Method", "risk_margin_method: method 3 is not allowed"},
		{short.set("ics_ltfr"), "ics", "ICS.LTFR", "parameters.csv, ics_ltfr: the ICS needs"},
		{short.set("ics_lot=99"), "ics", "LastObserved", "ics_lot: no quote at 99 years"},
		{short.set("ics_loss_absorbing=5"), "ics", "OwnFunds.Limited", "ics_loss_absorbing: got 5, want it within the parameter restricted_tier1"},
		{short.with(chargesName, "item,gross / health_catastrophe,1 / operational,1"), "sii", "charge 1", "charges.csv, row 3, item"},
		{short.with("ics_charges", "item,gross / operational,1"), "ics", "ICS.Closing", "ics_charges.csv, row 2, item"},
		{short.with("nonlife_run_off", "year,best_estimate / 0,1"), "sii", "NonLifeRunOff", "nonlife_run_off.csv: it is given and the table nonlife is empty"},
	} {
		f, _, err := closeDraft(t, c.draft, c.regime)
		if err == nil || !strings.Contains(err.Error(), c.inGo) || strings.Contains(err.Error(), "_") {
			t.Errorf("a Go caller reads %q, want %q and no column", err, c.inGo)
		} else if placed := f.Place(err); unplaced(placed) != nil || !strings.Contains(placed.Error(), c.inFiles) {
			t.Errorf("got %q, want %q", placed, c.inFiles)
		}
	}
}

// The VA is 85% of the spread times a ratio (Directive 2009/138/EC, Art. 77d), so 0 whatever that ratio.
func TestASpreadOfZeroGivesNoVA(t *testing.T) {
	none := shortDraft().set("va_country_spread", "va_country_debt", "va_spread=0")
	_, got, err := closeDraft(t, none, "sii-2027")
	if err != nil {
		t.Fatal(err)
	}
	if _, want, _ := closeDraft(t, none.set("va_cssr=0.5"), "sii-2027"); got.VA != 0 || got.Ratio.Value != want.Ratio.Value {
		t.Errorf("got a VA of %v and a ratio of %v, want 0 and %v", got.VA, got.Ratio, want.Ratio)
	}
}

func TestARateUnderTheFloorDrawsAWarning(t *testing.T) {
	_, c, err := closeDraft(t, shortDraft().flat("-0.015"), "sii-2027")
	if err != nil || !strings.Contains(strings.Join(c.Warnings, "\n"), "under the down shock's floor") {
		t.Errorf("got the error %v, or no warning", err)
	}
}
