package almtest_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/alm/almtest"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study/sample"
)

var rates = curve.Flat(0.03)

func mixed() (alm.Book, esg.Source) {
	book, err := sample.Mixed(4, 4)
	if err != nil {
		log.Fatal(err)
	}
	book.Generator.Sampling = esg.Sampling{Scenarios: 32, Batches: 8}
	return book.ALM, book.Generator
}

func ExampleCheckRules() {
	book, scenarios := mixed()
	book.Funds[0].Management.Target = alm.TargetFunc(func(p alm.Position) float64 { return 0.02 + p.PPB()/p.Reserves()/8 })
	fmt.Println(almtest.CheckRules(context.Background(), book, rates, scenarios))
	// Output: <nil>
}

func ExampleCheckValuer() {
	book, scenarios := mixed()
	model, err := alm.New(book, rates, scenarios, alm.Settings{}) // stands for your own model
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(almtest.CheckValuer(context.Background(), model.Insurer(), model, rates))
	// Output: <nil>
}

func TestFaultyRulesAreFound(t *testing.T) {
	var previous float64
	for want, m := range map[string]alm.Management{
		"changes when it is run alone": {Target: alm.TargetFunc(func(p alm.Position) float64 { // reset in year 1, so every run repeats
			if p.Year() == 1 {
				previous = 0.02
			}
			previous = (previous + p.ExpectedRate()) / 2
			return previous
		})},
		"the allocation rule returned bonds 0.7, equity NaN": {Allocation: alm.AllocationFunc(func(p alm.Position) alm.Weights {
			return alm.Weights{Bonds: 0.7, Equity: min(p.PPB()/p.Reserves(), 0.2)}
		})},
	} {
		book, scenarios := mixed()
		book.Funds[0].Management, book.Funds[0].Annuities = m, nil
		if err := almtest.CheckRules(t.Context(), book, rates, scenarios); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func TestFaultyValuersAreFound(t *testing.T) {
	book, scenarios := mixed()
	model, err := alm.New(book, rates, esg.CertaintyEquivalent(scenarios), alm.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	calls := 0.0
	for want, fault := range map[string]struct {
		in  func(*risk.Shock)
		out func(*risk.Balance)
	}{
		"down 10%: the assets move by 0": {in: func(s *risk.Shock) { s.Values = nil }},
		"needs Shock.ValuationCurves":    {in: func(s *risk.Shock) { s.ValuationCurves = nil }},
		"0.5 point: the assets move by -": {in: func(s *risk.Shock) {
			s.MarketCurves, s.ValuationCurves = append(s.MarketCurves, s.ValuationCurves...), nil
		}},
		"the same random numbers":       {out: func(b *risk.Balance) { calls++; b.Funds[0].UnitLinked.Value += calls }},
		"and holdings of":               {out: func(b *risk.Balance) { b.Funds[1].Assets.Value *= 1.01 }},
		"its groups add up to":          {out: func(b *risk.Balance) { b.Funds[0].BestEstimate.Value *= 1.01 }},
		"the flows of the run-off miss": {out: func(b *risk.Balance) { b.Funds[0].RunOff = b.Funds[0].RunOff[:9] }},
	} {
		valuer := risk.ValuerFunc(func(ctx context.Context, s risk.Shock) (risk.Balance, error) {
			if fault.in != nil {
				fault.in(&s)
			}
			balances, err := model.Value(ctx, []risk.Shock{s})
			if err != nil {
				return risk.Balance{}, err
			}
			if fault.out != nil {
				fault.out(&balances[0])
			}
			return balances[0], nil
		})
		if err := almtest.CheckValuer(t.Context(), model.Insurer(), valuer, rates); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}
