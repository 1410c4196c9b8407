package alm_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Fatal(...any)
	Errorf(string, ...any)
}

func near(t failer, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.13g, want %.13g within %.2g", what, got, want, tolerance)
	}
}

func newModel(t failer, b alm.Book, c curve.Curve, s esg.Source) *alm.Model {
	t.Helper()
	m, err := alm.New(b, c, s, alm.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func runAll(t failer, m *alm.Model, shocks ...risk.Shock) []alm.Valuation {
	t.Helper()
	v, err := m.Run(context.Background(), shocks)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func run(t failer, m *alm.Model, s risk.Shock) alm.Valuation {
	t.Helper()
	return runAll(t, m, s)[0]
}

func trace(t failer, m *alm.Model, s risk.Shock, scenario int) []alm.Trace {
	t.Helper()
	traces, err := m.Trace(context.Background(), s, scenario)
	if err != nil {
		t.Fatal(err)
	}
	return traces
}

func onAll(c risk.PolicyChange) risk.Shock {
	c.All = true
	return risk.Shock{Policies: []risk.PolicyChange{c}}
}

// generator is that of the reference case.
func generator(s esg.Sampling) esg.Generator {
	return esg.Generator{
		Rates:     esg.HullWhite{Reversion: 0.05, Volatility: 0.008},
		Indices:   []esg.Index{{Name: esg.Equity, Volatility: 0.18}, {Name: esg.Property, Volatility: 0.10}},
		Inflation: esg.ConstantInflation(0.02),
		Sampling:  s,
	}
}

func forward() esg.Source { return esg.CertaintyEquivalent(generator(esg.Sampling{})) }

// path is one scenario that leaves the forward curve by a shift of continuous rates
// and by factors on the indices, each given for years 1, 2, ...
type path struct{ shift, equity, property []float64 }

func (path) Describe() (esg.Description, error) {
	d, err := forward().Describe()
	d.Martingale = false
	return d, err
}

func (p path) Open(r esg.Request) (esg.Reader, error) {
	reader, err := forward().Open(r)
	if err != nil {
		return nil, err
	}
	b, err := reader.Read(0, 0)
	for t := 1; t < len(b.Dates) && err == nil; t++ {
		before, date := &b.Dates[t-1], &b.Dates[t]
		for j := range esg.Width {
			for _, prices := range [][]esg.Lanes{date.Prices, date.RealPrices} {
				for m := range prices {
					prices[m][j] *= math.Exp(-p.shift[t-1] * float64(m))
				}
			}
			date.Deflator[j] = before.Deflator[j] * before.Prices[1][j]
			date.Returns[0][j], date.Returns[1][j] = p.equity[t-1]/before.Prices[1][j], p.property[t-1]/before.Prices[1][j]
		}
	}
	return reader, err // it hands out the block just changed
}

func column(t testing.TB, file, name string) (values []float64) {
	for _, row := range reference.CSV(t, "testdata/"+file) {
		values = append(values, row.Float(name))
	}
	return values
}

func stressPath(t testing.TB) path {
	const file = "stress_path.csv"
	return path{column(t, file, "shift"), column(t, file, "equity_factor"), column(t, file, "property_factor")}
}

func moved(c curve.Curve, by float64) []risk.FundCurve {
	return []risk.FundCurve{{Rates: curve.Spots(curve.Shifted(c, by), 200)}}
}

// cut returns the shock that changes the value of every holding of a class.
func cut(m *alm.Model, class risk.Class, change float64) (s risk.Shock) {
	for i, h := range m.Insurer().Holdings {
		if h.Class == class {
			s.Values = append(s.Values, risk.ValueChange{Holding: i, Change: change})
		}
	}
	return s
}

// referenceCase returns the book of testdata and its curve.
func referenceCase(t testing.TB) (alm.Book, curve.Curve) {
	rules := alm.DefaultRules()
	rules.InvestmentExpenseBase = alm.AllAssets
	rules.Allocation = []alm.Weights{{Bonds: 0.77, Equity: 0.1, Property: 0.07, BondFunds: 0.04}}
	f := alm.Fund{Name: "general", Cash: 22, CapitalisationReserve: 6, PPB: []float64{3, 3, 3, 2, 2, 2, 2, 18}, TargetRate: new(0.021), Rules: rules,
		Reinvestment: []alm.Reinvestment{{Weight: 0.6, Maturity: 10}, {Weight: 0.4, Maturity: 7, Spread: 0.008}}}
	for _, r := range reference.CSV(t, "testdata/book/model_points.csv") {
		f.Savings = append(f.Savings, alm.ModelPoint{ID: r.Text("id"), Count: r.Float("count"), Life: alm.Life{Age: r.Int("age")},
			Seniority: r.Int("seniority"), Term: r.Int("term"), Penalty: r.Float("penalty"),
			Premium: r.Float("premium"), PremiumYears: r.Int("premium_years"), PremiumToUnits: r.Float("premium_uc"),
			PremiumLoading: r.Float("load_premium"), PremiumCommission: r.Float("comm_premium"),
			Account: alm.Account{Euro: r.Float("pm"), Units: r.Float("uc"), Guarantee: r.Float("tmg"), GrossGuarantee: r.Int("tmg_gross") == 1,
				ProfitShare: r.Float("pb_rate"), Bonus: r.Float("bonus"), LastRate: r.Float("last_rate"),
				EuroLoading: r.Float("load_euro"), UnitLoading: r.Float("load_uc"), EuroExpense: r.Float("exp_euro"), UnitExpense: r.Float("exp_uc"),
				EuroCommission: r.Float("comm_euro"), UnitCommission: r.Float("comm_uc"), ContractCost: r.Float("unit_cost")}})
	}
	for _, r := range reference.CSV(t, "testdata/book/bonds.csv") {
		f.Bonds = append(f.Bonds, alm.Bond{ID: r.Text("id"), Nominal: r.Float("nominal"), Coupon: r.Float("coupon"),
			Maturity: r.Int("maturity"), Indexed: r.Int("indexed") == 1, Book: r.Float("book"), Market: r.Float("market")})
	}
	for _, r := range reference.CSV(t, "testdata/book/index_lines.csv") {
		f.IndexLines = append(f.IndexLines, alm.IndexLine{ID: r.Text("id"), Class: alm.IndexClass(r.Text("class")),
			Cost: r.Float("cost"), PDD: r.Float("pdd"), Market: r.Float("market"), IncomeYield: r.Float("income_yield")})
	}
	b := alm.Book{Horizon: 20, Tax: 0.25, Funds: []alm.Fund{f},
		Mortality: []alm.MortalityTable{{Survivors: column(t, "book/mortality.csv", "lx")}}}
	for _, r := range reference.CSV(t, "testdata/book/lapse.csv") {
		b.Lapses = append(b.Lapses, alm.LapseRates{Total: r.Float("total"), Partial: r.Float("partial")})
	}
	c, err := curve.Annual(column(t, "book/curve.csv", "zero_rate"))
	if err != nil {
		t.Fatal(err)
	}
	return b, c
}

// plainBook is a fund of cash behind the given policies, who neither die nor lapse.
func plainBook(horizon int, cash float64, points ...alm.ModelPoint) alm.Book {
	rules := alm.DefaultRules()
	rules.InvestmentExpense, rules.Levy = 0, 0
	return alm.Book{Horizon: horizon, Funds: []alm.Fund{{Savings: points, Cash: cash, Rules: rules}},
		Mortality: []alm.MortalityTable{{Survivors: slices.Repeat([]float64{1}, 200)}},
		Lapses:    []alm.LapseRates{{}},
		LapseLaw:  alm.Corridor{Alpha: -0.05, Delta: 0.05}}
}
