package study_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
)

func quickCanton() study.Canton {
	return study.Canton{Options: ringfence.Options{Allocator: ringfence.Search{Rounds: 50}}}
}

func splitBook(t *testing.T, c study.Canton, b study.Book, s study.Settings) (study.Book, ringfence.Result) {
	t.Helper()
	split, r, err := c.Split(t.Context(), b, s)
	if err != nil {
		t.Fatal(err)
	}
	return split, r
}

// mixedPool returns the mixed insurer with a copy of its canton's plans in the general fund.
func mixedPool(t *testing.T) study.Book {
	b := must(sample.Mixed(5, 40))(t)
	f := &b.ALM.Funds[0]
	f.Retirement, f.Cash = slices.Clone(b.ALM.Funds[1].Retirement), f.Cash+800e6
	return b
}

// totals lists the amounts of some funds that a split must keep.
func totals(funds ...alm.Fund) map[string]float64 {
	sums := map[string]float64{}
	for _, f := range funds {
		for name, x := range map[string]float64{"book": f.BookValue(), "market": f.MarketValue(), "cash": f.Cash, "RC": f.CapitalisationReserve,
			"PRE": f.PRE, "debit": f.Debit, "tax losses": f.TaxLosses, "fixed expenses": f.FixedExpenses} {
			sums[name] += x
		}
		for i, vintage := range f.PPB {
			sums[fmt.Sprint("PPB ", i)] += vintage
		}
		for _, b := range f.Bonds {
			sums["nominal "+b.ID] += b.Nominal
			sums["collateral"] += b.Collateral
		}
		for _, l := range f.IndexLines {
			sums["PDD "+l.ID] += l.PDD
		}
		for _, p := range f.Retirement {
			sums["plans"] += p.Euro + p.Units
		}
		for _, a := range f.Annuities {
			sums["annuities"] += a.Amount
		}
	}
	return sums
}

func TestSplitBooksAddUpAndBalance(t *testing.T) {
	pooled := studytest.Brief(mixedPool(t))
	var drawn, divided int
	reference.Check(t, func(t *rapid.T) {
		b := pooled.Clone()
		f := &b.ALM.Funds[0]
		millions := func(name string) float64 { return 1e6 * float64(rapid.IntRange(0, 20).Draw(t, name)) }
		f.PRE, f.Debit, f.TaxLosses, f.IndexLines[2].PDD, f.Bonds[3].Collateral = millions("PRE"), millions("debit"), millions("losses"), millions("PDD"), millions("collateral")
		f.IndexLines[0].Market *= float64(rapid.IntRange(2, 10).Draw(t, "equity")) / 10
		c := quickCanton()
		c.Options.Split = rapid.SampledFrom([]ringfence.Split{ringfence.FairShare, ringfence.Horizon, ringfence.Attractiveness}).Draw(t, "split")
		c.Options.Key = rapid.SampledFrom([]ringfence.Key{ringfence.BestEstimateKey, ringfence.LiabilityKey, ringfence.ReserveKey, ringfence.HorizonKey}).Draw(t, "key")
		c.Policies = rapid.SampledFrom([][]string{nil, {"PER002", "A001"}, {"A002"}}).Draw(t, "policies")
		divisible, pin := rapid.Bool().Draw(t, "divisible"), rapid.SampledFrom([]ringfence.Pin{ringfence.Free, ringfence.InGeneral}).Draw(t, "pin")
		c.Constrain = func(l ringfence.Line) (ringfence.Pin, bool) {
			if l.Class == risk.Property {
				return pin, false
			}
			return ringfence.Free, divisible
		}
		before := b.Clone()
		split, r, err := c.Split(t.Context(), b, certain)
		if drawn++; errors.Is(err, ringfence.ErrInfeasible) {
			return
		}
		if path, differ := deep.Diff(b, before); err != nil || differ {
			t.Fatalf("error %v, or the book changed at %q", err, path)
		}
		divided++
		same := func(name string, got, want float64) {
			if !(math.Abs(got-want) <= 1e-12*f.BookValue()) {
				t.Fatalf("%s: %v, want %v", name, got, want)
			}
		}
		got := totals(split.ALM.Funds...)
		for name, want := range totals(b.ALM.Funds...) {
			same(name, got[name], want)
		}
		// The projection finds each fund's capital as the residual of its own balance sheet.
		funds := mustModel(t, split).Insurer().Funds
		same("canton's capital", funds[2].BookEquity-r.Canton.CapitalisationReserve, 0)
		same("general fund's equity", funds[0].BookEquity+funds[2].BookEquity, mustModel(t, b).Insurer().Funds[0].BookEquity)
		same("canton's market value", split.ALM.Funds[2].MarketValue(), r.Canton.MarketValue())
		same("canton's debit", split.ALM.Funds[2].Debit, r.Targets.Key*f.Debit)
	})
	if divided < drawn/2 {
		t.Errorf("only %d of %d books could be split", divided, drawn)
	}
}

func mustModel(t *rapid.T, b study.Book) *alm.Model {
	c, err := b.ValuationCurve(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	m, err := alm.New(b.ALM, c, b.Generator, alm.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Cutting a fund into two scaled copies under the same rules changes neither the best estimate nor the SCR.
func TestScaledCopiesChangeNothing(t *testing.T) {
	b := sample.Jonglez()
	f := &b.ALM.Funds[0]
	f.Savings, f.Rules.PPBDeadline = nil, 15
	f.Retirement[0].Euro, f.Retirement[0].Units = 0.7*687.6e6, 0.7*100e6 // no capital
	f.Retirement[1].Euro, f.Retirement[1].Units = 0.3*687.6e6, 0.3*100e6
	f.Debit, f.TaxLosses, f.FixedExpenses, b.ALM.Horizon = 2e6, 3e6, 1e5, 70
	f.Bank = risk.Security{Issuer: "Synthetic bank", Rating: risk.AAA}
	for i := range f.Bonds {
		f.Bonds[i].Diversified = true
	}
	c := study.Canton{Policies: []string{"Madelin"}, Options: ringfence.Options{Key: ringfence.ReserveKey},
		Constrain: func(ringfence.Line) (ringfence.Pin, bool) { return ringfence.Free, true }}
	s := must(study.RingFencing{Canton: c}.Run(t.Context(), b, few))(t).Cases[0].Splits[0]
	for _, x := range s.Treatments {
		within(t, "best estimate", x.Gap.BestEstimate.Value, 0, 1e-2)
		within(t, "PVFP", x.Gap.PVFP.Value, 0, 1e-2)
		within(t, string(x.RingFencing)+": SCR", x.Gap.Requirement.Value, 0, 1e-2)
	}
	for _, p := range s.ModelPoints {
		within(t, p.ID, p.BestEstimate.Gap.Value, 0, 1e-2)
	}
	for _, year := range s.Funds[1].Served {
		within(t, "rate served", year.Gap.Value, 0, 1e-12)
	}
}

func TestTreatmentsAreTheClosingsOfTheSavedBook(t *testing.T) {
	var last, total int
	settings := few
	settings.Progress = func(done, of int) {
		if done < last {
			t.Errorf("progress falls from %d to %d", last, done)
		}
		last, total = done, of
	}
	x := study.RingFencing{Canton: quickCanton(), Conversion: new(study.ConvertToPER(0.6))}
	c := must(x.Run(t.Context(), sample.Jonglez(), settings))(t).Cases[0]
	lengthened := sample.Jonglez()
	lengthened.ALM.Horizon = c.Splits[0].Book.ALM.Horizon
	if path, differ := deep.Diff(c.Initial, closing(t, lengthened, few).Outcome()); differ || last != total {
		t.Errorf("progress ends at %d of %d, or the start differs from the closing at %q", last, total, path)
	}
	s, folder := c.Splits[0], t.TempDir()
	if err := input.Write(folder, s.Book); err != nil {
		t.Fatal(err)
	}
	saved := must(input.Read(t.Context(), folder))(t)
	for _, treatment := range s.Treatments {
		saved.SCR.RingFencing = treatment.RingFencing
		got := closing(t, saved, few)
		within(t, string(treatment.RingFencing), got.Ratio.Value, treatment.Ratio.Value, 1e-9)
		within(t, "deduction", got.SolvencyII.RingFenceDeduction.Value, treatment.Deduction.Value, 1e-3)
	}
	none, full := s.Treatments[0], s.Treatments[2]
	within(t, "notional SCRs", s.Funds[0].NotionalSCR.Value+s.Funds[1].NotionalSCR.Value, full.Requirement.Value, 1e-3)
	within(t, "lost diversification", s.LostDiversification.Value, full.Requirement.Value-none.Requirement.Value, 1e-3)
	var points risk.Estimate
	for _, p := range s.ModelPoints {
		points = points.Add(p.BestEstimate.Gap)
	}
	within(t, "sum of the model points", points.Value, none.Gap.BestEstimate.Value, 1e-3)
	within(t, "its error", points.StdErr, none.Gap.BestEstimate.StdErr, 1e-3)
	if gap := none.Gap.BestEstimate; gap.StdErr == 0 || gap.StdErr > none.BestEstimate.StdErr/3 || s.Book.ALM.Funds[1].Rules.PPBDeadline != 15 {
		t.Errorf("got a gap of %v on a best estimate of %v", gap, none.BestEstimate)
	}
	// The lines do not depend on the seed.
	settings = few
	settings.Sampling.Seed = 7
	_, other := splitBook(t, quickCanton(), must(x.Conversion.Apply(t.Context(), sample.Jonglez(), few))(t), settings)
	if !slices.Equal(other.Lines, s.Division.Lines) {
		t.Error("another seed moves other lines")
	}
}

// A canton that the book already has keeps out of the gaps, and out of the model points.
func TestSecondCanton(t *testing.T) {
	b, c := studytest.Brief(mixedPool(t)), quickCanton()
	b.SCR.SurplusFunds, c.Policies = true, []string{"PER002", "A001"}
	s := must(study.RingFencing{Canton: c}.Run(t.Context(), b, certain))(t).Cases[0].Splits[0]
	var moved []string
	var gap float64
	for _, p := range s.ModelPoints {
		if gap += p.BestEstimate.Gap.Value; p.Fund == "canton" {
			moved = append(moved, p.ID)
		}
		within(t, p.ID, p.BestEstimate.After.Value, p.BestEstimate.Before.Value, 0.2*math.Abs(p.BestEstimate.Before.Value))
	}
	within(t, "sum of the model points", gap, s.Funds[0].BestEstimate.Gap.Value+s.Funds[1].BestEstimate.Gap.Value, 1e-2)
	b.ALM.Horizon, b.SCR.RingFencing = s.Book.ALM.Horizon, scr.Immaterial
	before, after := closing(t, b, certain), s.Treatments[1]
	within(t, "gap in own funds", after.Gap.OwnFunds.Value, after.OwnFunds.Value-before.OwnFunds.Value, 1e-2)
	if !slices.Equal(moved, c.Policies) || s.Restricted.Value <= 0 {
		t.Errorf("%v moved, with restricted own funds of %v", moved, s.Restricted)
	}
}

func TestARetirementInsurerKeepsNoPPBOutsideItsCanton(t *testing.T) {
	b := sample.Jonglez()
	f := &b.ALM.Funds[0]
	f.Savings, f.Retirement[0].Euro = nil, 500e6
	got := must(study.RingFencing{Canton: quickCanton()}.Run(t.Context(), b, certain))(t)
	s := got.Cases[0].Splits[0]
	if slices.Max(s.Book.ALM.Funds[0].PPB) > 0 || len(s.Funds[0].Served) > 0 || !strings.Contains(strings.Join(got.Warnings, "\n"), "whole PPB") {
		t.Errorf("the general fund keeps %v; warnings %q", s.Book.ALM.Funds[0].PPB, got.Warnings)
	}
}

func TestConversionToPER(t *testing.T) {
	b := sample.Jonglez()
	b.ALM.Funds[0].Retirement[1].TransferFee = 0.05
	plans := must(study.ConvertToPER(0.6, "Madelin").Apply(t.Context(), b, certain))(t).ALM.Funds[0].Retirement
	if p := plans[1]; plans[0] != b.ALM.Funds[0].Retirement[0] || p.AnnuityShare != 0.6 || p.Annuity.TechnicalRate != 0 || p.TransferFee != 0.01 {
		t.Errorf("got %+v", plans)
	}
	// With no annuity left, the savers must still be projected as far as before.
	x := study.RingFencing{Canton: quickCanton(), Conversion: new(study.ConvertToPER(0))}
	if horizon := must(x.Run(t.Context(), b, certain))(t).Cases[0].Splits[0].Book.ALM.Horizon; horizon != 121-55 {
		t.Errorf("got a horizon of %d years, want the end of the table", horizon)
	}
}

func TestExtraDurationSparesTheFairShare(t *testing.T) {
	x := study.RingFencing{Canton: quickCanton(), Splits: []ringfence.Split{"", ringfence.Horizon}}
	x.Canton.Options.ExtraDuration = 1
	splits := must(x.Run(t.Context(), sample.Jonglez(), certain))(t).Cases[0].Splits
	within(t, "extra duration", splits[1].Division.Targets.CantonBonds.Duration-splits[0].Division.Targets.CantonBonds.Duration, 1, 1e-12)
}

func TestFaultyCantons(t *testing.T) {
	options := func(o ringfence.Options) study.RingFencing {
		return study.RingFencing{Canton: study.Canton{Options: o}}
	}
	for want, x := range map[string]study.RingFencing{
		`no retirement plan or annuity "PERP"`: {Canton: study.Canton{Policies: []string{"PERP"}}},
		`the name "general" is taken`:          {Canton: study.Canton{Name: "general"}},
		`the name "General" is taken`:          {Canton: study.Canton{Name: " General"}},
		"annuity share of 60, want":            {Conversion: new(study.ConvertToPER(60))},
		"got -1 years":                         {Years: -1},
		`Split is "3"`:                         {Splits: []ringfence.Split{"3"}},
		"infeasible targets":                   options(ringfence.Options{Mix: ringfence.Mix{Property: 1}}),
	} {
		_, err := x.Run(t.Context(), sample.Jonglez(), certain)
		fails(t, err, want)
	}
	for _, x := range []study.RingFencing{{}, {Conversion: new(study.ConvertToPER(0.6))}} {
		if _, err := x.Run(t.Context(), sample.Carrot(), certain); !errors.Is(err, ringfence.ErrNoRetirement) {
			t.Errorf("got %v for a book of savings", err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := study.RingFencing{Canton: quickCanton()}.Run(ctx, sample.Jonglez(), study.Settings{Progress: func(int, int) { cancel() }})
	if cancel(); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v once cancelled", err)
	}
}

// What the pool would work out for itself must not be worked out again by each part of it.
func TestSplitKeepsWhatWasThePools(t *testing.T) {
	b := savings(t, 2, 10)
	f := &b.ALM.Funds[0]
	f.Retirement, f.Cash = must(sample.Mixed(5, 5))(t).ALM.Funds[1].Retirement, f.Cash+800e6
	b.ALM.Mortality = must(sample.Mixed(5, 5))(t).ALM.Mortality
	f.TargetRate, f.Bank.Guarantee, f.Bank.Protector = nil, 1e6, risk.AA
	b.ICS.Buckets = []ics.Adjustment{{Bucket: ics.Middle}}
	var reserves, interest float64
	for i := range f.Savings {
		f.Savings[i].LastRate = 0.01
		reserves, interest = reserves+f.Savings[i].Euro, interest+0.01*f.Savings[i].Euro
	}
	for i := range f.Retirement {
		f.Retirement[i].LastRate = 0.03
		reserves, interest = reserves+f.Retirement[i].Euro, interest+0.03*f.Retirement[i].Euro
	}
	split, _ := splitBook(t, quickCanton(), b, certainty)
	var guarantee float64
	for i, part := range split.ALM.Funds {
		within(t, "target rate of "+part.Name, *part.TargetRate, interest/reserves, 1e-15)
		if guarantee += part.Bank.Guarantee; split.ICS.Buckets[i].Bucket != ics.Middle {
			t.Errorf("fund %q has left the Middle Bucket", part.Name)
		}
	}
	within(t, "guarantee on the cash", guarantee, 1e6, 1e-6)
	if f.TargetRate != nil || len(b.ICS.Buckets) != 1 {
		t.Error("the split changed the caller's book")
	}
}

func TestAMixBesideAnAllocationRuleIsFlagged(t *testing.T) {
	b, c := mixedPool(t), quickCanton()
	c.Options.Mix = ringfence.Mix{Bonds: 0.7, Equity: 0.1}
	for _, rule := range []alm.AllocationRule{nil, alm.BufferedEquity{Most: 0.2, High: 0.1}} {
		b.ALM.Funds[0].Management.Allocation = rule
		_, r := splitBook(t, c, b, certain)
		if warns(study.Basis{Warnings: r.Warnings}, "own allocation rule") != (rule != nil) {
			t.Errorf("with the rule %v, got the warnings %q", rule, r.Warnings)
		}
	}
}
