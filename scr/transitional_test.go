package scr_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// cell returns a figure written "S.25.01:R0220:C0100".
func cell(t *testing.T, templates []scr.Template, name string) float64 {
	t.Helper()
	codes := strings.Split(name, ":")
	for _, template := range templates {
		if x, ok := template.Value(codes[1], codes[2]); ok && template.Code == codes[0] {
			return x
		}
	}
	t.Fatalf("no cell %s", name)
	return 0
}

// Under R351-17 of the Code des assurances the share falls by 1/16 at each year end, to 0 on 1 January 2032.
func TestTransitionalDeduction(t *testing.T) {
	for _, c := range []struct {
		scr.Transitional
		want float64
	}{
		{scr.Transitional{Base: 160, Year: 2014}, 160},
		{scr.Transitional{Base: 160, Year: 2016}, 150},
		{scr.Transitional{Base: 160, Year: 2025}, 60},
		{scr.Transitional{Base: 160, Year: 2031}, 0},
		{scr.Transitional{Base: 160, Year: 2040}, 0},
		{scr.Transitional{Base: 160, Year: 2025, Share: new(7.0 / 16)}, 70},
		{scr.Transitional{Base: 160, Year: 2025, Share: new(0.0)}, 0},
		{scr.Transitional{Base: 160, Year: 2025, Cap: new(25.0)}, 25},
		{scr.Transitional{Base: 160, Year: 2025, Cap: new(0.0)}, 0},
	} {
		m, in := savings()
		m.seed = 1
		before := assess(scr.Current(), in)
		in.Transitional = c.Transitional
		after, name := assess(scr.Current(), in), fmt.Sprint(c)
		if before.DeferredTax.Value <= 0 {
			t.Fatal("the case needs a net deferred tax liability")
		}
		near(t, name, after.TransitionalDeduction.Value, c.want, 1e-12)
		near(t, name+" own funds, after tax at 25%", after.OwnFunds.Value-before.OwnFunds.Value, 0.75*c.want, 1e-9)
		same := after.BestEstimate.Equal(before.BestEstimate) && after.RiskMargin.Equal(before.RiskMargin) &&
			after.BSCR.Equal(before.BSCR) && after.RatioWithoutTransitional.Equal(before.Ratio)
		if !same {
			t.Errorf("%s moves the best estimate, the risk margin, the basic SCR or the ratio without it", name)
		}
		near(t, name+" excess without it", cell(t, after.TemplatesWithoutTransitional, "S.02.01:R1000:C0010"), before.Excess.Value, 1e-9)
		near(t, name+" excess", cell(t, after.Templates, "S.02.01:R1000:C0010"), after.Excess.Value, 1e-9)
	}
}

func TestTransitionalComesOffTheMarginFirst(t *testing.T) {
	_, in := savings()
	before := assess(scr.Current(), in).Templates
	margin := cell(t, before, "S.12.01:R0100:C0020")
	for _, beyond := range []float64{-margin / 2, 30} {
		in.Transitional = scr.Transitional{Base: margin + beyond, Year: 2015}
		after := assess(scr.Current(), in).Templates
		offMargin, offEstimate := min(margin, margin+beyond), max(0, beyond)
		for name, fall := range map[string]float64{
			"S.12.01:R0130:C0020": offMargin, "S.02.01:R0680:C0010": offMargin, "S.12.01:R0100:C0020": 0,
			"S.12.01:R0120:C0020": offEstimate, "S.02.01:R0670:C0010": offEstimate, "S.12.01:R0030:C0020": 0,
			"S.26.06:R0100:C0020": offEstimate, "S.28.01:R0210:C0050": offEstimate, "S.02.01:R0690:C0010": 0,
		} {
			near(t, name, cell(t, before, name)-cell(t, after, name), fall, 1e-9)
		}
	}
}

func TestTransitionalBelongsToTheFirstFund(t *testing.T) {
	m, in := savings()
	withCanton(m, &in)
	in.RingFencing, in.Insurer.TaxRate = scr.Immaterial, 0
	before := assess(scr.Current(), in)
	in.Transitional = scr.Transitional{Base: 160, Year: 2025}
	after := assess(scr.Current(), in)
	if before.RingFenceDeduction.Value == 0 {
		t.Fatal("the case needs restricted own funds")
	}
	near(t, "restricted own funds", after.RingFenceDeduction.Value, before.RingFenceDeduction.Value, 1e-9)
	near(t, "own funds", after.OwnFunds.Value, before.OwnFunds.Value+60, 1e-9)
}

func TestTransitionalFaults(t *testing.T) {
	for words, bad := range map[string]scr.Transitional{
		"depends on the year":    {Base: 160},
		"Transitional.Base":      {Base: -1, Year: 2025},
		"Transitional.Cap":       {Base: 160, Year: 2025, Cap: new(-1.0)},
		"want at most 0.4375":    {Base: 160, Year: 2025, Share: new(0.44)},
		"want at most 0,":        {Base: 160, Year: 2032, Share: new(0.01)},
		"with-profit provisions": {Base: 160e3, Year: 2025},
	} {
		_, in := savings()
		in.Transitional = bad
		_, err := scr.Current().Assess(t.Context(), in)
		wantError(t, err, words)
	}
	_, in := savings()
	for i := range in.Insurer.Groups {
		in.Insurer.Groups[i].Line = risk.OtherLife
	}
	in.Transitional = scr.Transitional{Base: 160, Year: 2025}
	_, err := scr.Current().Assess(t.Context(), in)
	wantError(t, err, "with-profit policies")
}

func TestWarnsWhenTheCoverRestsOnTheTransitional(t *testing.T) {
	for _, addOn := range []float64{0, 500} {
		_, in := savings()
		in.Transitional, in.Charges = scr.Transitional{Base: 160, Year: 2025}, []risk.Charge{gross("add_on", addOn)}
		res := assess(scr.Current(), in)
		warned := slices.ContainsFunc(res.Warnings, func(w string) bool { return strings.Contains(w, "progress report") })
		if uncovered := res.RatioWithoutTransitional.Value < 1; warned != uncovered || uncovered != (addOn > 0) {
			t.Errorf("ratio of %v without it, and warnings %q", res.RatioWithoutTransitional, res.Warnings)
		}
	}
}

func ExampleTransitional_NextYear() {
	t := scr.Transitional{Base: 160, Year: 2025, Share: new(0.3)}
	for range 3 {
		t = t.NextYear()
		fmt.Println(t.Year, *t.Share)
	}
	// Output:
	// 2026 0.3
	// 2027 0.25
	// 2028 0.1875
}
