package alm_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// Expected values in this file come from the independent transcriptions described in
// testdata/README.md.

const referenceTolerance = 1e-7

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

func yearColumns(t int, y alm.Year) map[string]float64 {
	columns := map[string]float64{
		"year": float64(t), "deflator": y.Deflator, "pi": y.PolicyholderShare, "recurring_income": y.RecurringIncome,
		"lapse_rate_mp1": y.Points[0].LapseRate, "premiums": y.Premiums, "benefits_euro": y.EuroBenefits, "benefits_uc": y.UnitBenefits,
		"expenses": y.Expenses, "commissions": y.Commissions, "invest_expenses": y.InvestmentExpenses,
		"bond_gain": y.BondGain, "index_gain": y.IndexGain, "auto_gain": y.AutoGain, "pdd_change": y.PDDChange,
		"fi0": y.FinancialIncome, "tr": y.TechnicalResult, "it": y.GuaranteedInterest, "uc_result": y.UnitResult,
		"expected_rate": y.ExpectedRate, "target_rate": y.TargetRate, "xpb": y.ExitSharing, "need": y.Need, "forced": y.Forced,
		"g1": y.GainsForGuarantees, "draw": y.PPBDraw, "g2": y.GainsForTarget, "account": y.Account, "contractual": y.Contractual,
		"budget": y.Budget, "margin_given": y.MarginGiven, "top_up": y.TopUp, "credited": y.Credited,
		"levies": y.Levies, "pretax": y.Pretax, "tax": y.Tax, "net_result": y.NetResult, "be_flow": y.Flow, "beg_flow": y.GuaranteedFlow,
		"count": y.Count, "pm": y.Euro, "pm_guaranteed": y.Guaranteed, "uc": y.Units, "ppb": sum(y.PPB),
		"rc": y.CapitalisationReserve, "pre": y.PRE, "pdd": y.PDD, "cash": y.Cash, "bond_book": y.BondBook, "bond_market": y.BondMarket,
		"index_book": y.IndexBook, "index_market": y.IndexMarket, "eps": y.Drift,
	}
	for i, p := range y.Points {
		columns[fmt.Sprint("rate_mp", i+1)] = p.ServedRate
	}
	return columns
}

func compare(t *testing.T, where string, got map[string]float64, want reference.Row) {
	t.Helper()
	for _, name := range want.Columns() {
		if x, ok := got[name]; ok {
			near(t, where+" "+name, x, want.Float(name), referenceTolerance)
		} else if name != "run" {
			t.Errorf("column %s is not compared", name)
		}
	}
}

func TestReferenceRuns(t *testing.T) {
	for _, totals := range reference.CSV(t, "testdata/expected_totals.csv") {
		name := totals.Text("run")
		t.Run(name, func(t *testing.T) {
			book, c := referenceCase(t)
			scenarios, shock := forward(), risk.Shock{}
			switch name {
			case "mass":
				shock = onAll(risk.PolicyChange{MassLapse: 0.4})
			case "guarantee":
				book.Funds[0].Savings[1].Guarantee, book.Funds[0].PPB = 0.025, nil
				fallthrough
			case "stress":
				scenarios = stressPath(t)
			}
			m := newModel(t, book, c, scenarios)
			got := trace(t, m, shock, 0)[0]
			for i, want := range reference.CSV(t, "testdata/expected_"+name+".csv") {
				if compare(t, fmt.Sprint("year ", i+1), yearColumns(i+1, got.Years[i]), want); t.Failed() {
					return
				}
			}
			v := run(t, m, shock)
			compare(t, "total", map[string]float64{
				"mv0": v.Assets.Value, "equity0": got.Years[0].Capital, "be": v.BestEstimate.Value, "beg": v.Guaranteed.Value,
				"fdb": v.Discretionary.Value, "pv_tax": v.Tax.Value, "pv_shareholder": v.Shareholders.Value, "pvfp": v.PVFP.Value,
				"leak": v.Leak.Value, "final_policyholder": got.Final.Policyholders, "final_bonus": got.Final.Bonus,
				"final_tax": got.Final.Tax, "final_shareholder": got.Final.Shareholders, "macaulay": v.MacaulayDuration.Value,
			}, totals)
		})
	}
}

func TestReferenceBondsAndPoints(t *testing.T) {
	book, c := referenceCase(t)
	m := newModel(t, book, c, forward())
	for i, want := range reference.CSV(t, "testdata/expected_bonds.csv") {
		yield, survival := m.BondFactors(i)
		near(t, "yield", yield, want.Float("yield"), 1e-11)
		near(t, "survival", survival, want.Float("survival"), 1e-11)
	}
	groups := run(t, m, risk.Shock{}).Groups
	for i, want := range []float64{583.4635403, 292.7760135, 103.8622266, 48.5074194} {
		near(t, "best estimate of a point", groups[i].BestEstimate.Value, want, referenceTolerance)
	}
}

func TestReferenceRateShocks(t *testing.T) {
	book, c := referenceCase(t)
	m := newModel(t, book, c, forward())
	for _, want := range []struct{ shift, bestEstimate, assets float64 }{
		{0.001, 1024.1518863, 1109.5302897}, {-0.001, 1032.3755024, 1120.5212608},
	} {
		v := run(t, m, risk.Shock{MarketCurves: moved(c, want.shift)})
		near(t, "best estimate", v.Direct.Value, want.bestEstimate, referenceTolerance)
		near(t, "assets", v.Assets.Value, want.assets, referenceTolerance)
		near(t, "leak", v.Leak.Value, 0, 1e-12*want.assets)
	}
	a, err := m.Analyse(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	near(t, "liability duration", a.LiabilityDuration.Value, (1032.3755024-1024.1518863)/(0.002*1028.6091999), 1e-6)
	near(t, "asset duration", a.AssetDuration.Value, (1120.5212608-1109.5302897)/(0.002*1115), 1e-6)
	near(t, "TVFOG", a.TVFOG.Value, 0, 1e-9)
}

// The reference rests on 100,000 antithetic scenarios. Tolerance: 4 combined standard errors.
func TestReferenceStochastic(t *testing.T) {
	book, c := referenceCase(t)
	for _, method := range []esg.Method{esg.Sobol, esg.Antithetic} {
		a, err := newModel(t, book, c, generator(esg.Sampling{Scenarios: 16384, Method: method})).Analyse(context.Background())
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range []struct {
			name        string
			got         risk.Estimate
			want, error float64
		}{
			{"direct", a.Direct, 1034.37, 0.14}, {"best estimate", a.BestEstimate, 1034.39, 0.03},
			{"direct guaranteed", a.Direct.Sub(a.Discretionary), 886.10, 0.13}, {"discretionary", a.Discretionary, 148.27, 0.06},
			{"tax", a.Tax, 11.367, 0.006}, {"shareholders", a.Shareholders, 69.243, 0.024}, {"PVFP", a.PVFP, 34.481, 0.033},
			{"leak", a.Leak, 0.02, 0.14}, {"TVFOG", a.TVFOG, 1034.39 - 1028.6092, 0.03},
		} {
			t.Logf("%s %s: %v", method, f.name, f.got)
			near(t, f.name, f.got.Value, f.want, 4*math.Hypot(f.error, f.got.StdErr))
		}
	}
}
