package scr_test

import (
	"context"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// Art. 260(4): a homogeneous group that loses on its premiums offsets no other.
func TestExpectedProfitInFuturePremiums(t *testing.T) {
	m, in := savings()
	withCanton(m, &in)
	in.RingFencing, m.seed = scr.RingFenced, 1
	before := assess(scr.Current(), in)
	if _, written := before.Templates[1].Value("R0790", "C0060"); written {
		t.Error("an EPIFP is reported for a valuer that names no product")
	}
	profits := []float64{7, -2, -3, -4} // the first two share a product and a fund
	for i, product := range []string{"savings", "savings", "funeral", "savings"} {
		in.Insurer.Groups[i].Product, in.Insurer.Groups[i].Premiums = product, 10
	}
	var runs int
	in.Valuer = risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		b := m.value(s)
		for _, c := range s.Policies {
			if !c.NoPremiums {
				continue
			}
			if runs++; !s.TotalsOnly {
				t.Errorf("%s asks for groups", s.Name)
			}
			for _, g := range c.Groups {
				f := &b.Funds[in.Insurer.Groups[g].Fund]
				f.BestEstimate = f.BestEstimate.Add(m.noisy(profits[g]))
			}
		}
		return b, nil
	})
	after, want := assess(scr.Current(), in), m.noisy(7-2)
	near(t, "EPIFP", after.EPIFP.Value, want.Value, 1e-9)
	near(t, "its error", after.EPIFP.StdErr, want.StdErr, 1e-9)
	near(t, "R0770", cell(t, after.Templates, "S.23.01:R0770:C0060"), want.Value, 1e-9)
	near(t, "R0790", cell(t, after.Templates, "S.23.01:R0790:C0060"), want.Value, 1e-9)
	if runs != 2 || !after.Ratio.Equal(before.Ratio) {
		t.Errorf("%d runs and a ratio of %v, want 2 and %v", runs, after.Ratio, before.Ratio)
	}
}
