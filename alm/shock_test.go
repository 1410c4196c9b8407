package alm_test

import (
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// Expected values in this file are closed forms, or the same change made in the book.

func TestValueShocksEqualTheShockedBook(t *testing.T) {
	book, c := referenceCase(t)
	m := newModel(t, book, c, forward())
	for class, unitShare := range map[risk.Class]float64{risk.Equity: 0.6, risk.Property: 0, risk.Debt: 0.4} {
		shocked, _ := referenceCase(t)
		f := &shocked.Funds[0]
		for i := range f.Savings {
			f.Savings[i].Units *= 1 - 0.3*unitShare
		}
		for i := range f.IndexLines {
			if string(f.IndexLines[i].Class) == string(class) || f.IndexLines[i].Class == alm.BondFund && class == risk.Debt {
				f.IndexLines[i].Market *= 0.7
			}
		}
		for i := range f.Bonds {
			if class == risk.Debt {
				f.Bonds[i].Market *= 0.7
			}
		}
		got, want := run(t, m, cut(m, class, -0.3)), run(t, newModel(t, shocked, c, forward()), risk.Shock{})
		near(t, string(class)+" assets", got.Assets.Value, want.Assets.Value, 1e-10)
		near(t, string(class)+" best estimate", got.BestEstimate.Value, want.BestEstimate.Value, 1e-9)
		near(t, string(class)+" discretionary", got.Discretionary.Value, want.Discretionary.Value, 1e-9)
	}
}

func TestValuationCurveKeepsMarketValues(t *testing.T) {
	book, c := referenceCase(t)
	got := run(t, newModel(t, book, c, forward()), risk.Shock{ValuationCurves: moved(c, 0.003)})
	want := run(t, newModel(t, book, curve.Shifted(c, 0.003), forward()), risk.Shock{})
	near(t, "assets", got.Assets.Value, 1115, 1e-10)
	near(t, "best estimate", got.BestEstimate.Value, want.BestEstimate.Value, 1e-9)
}

func TestCurveOfOneFundLeavesTheOtherAlone(t *testing.T) {
	book, c := referenceCase(t)
	book.Funds = append(book.Funds, book.Funds[0])
	book.Funds[1].Name = "canton"
	curves := moved(c, 0.001)
	curves[0].Fund = "canton"
	v := run(t, newModel(t, book, c, forward()), risk.Shock{MarketCurves: curves})
	near(t, "general", v.Funds[0].BestEstimate.Value, 1028.6091999, referenceTolerance)
	near(t, "canton", v.Funds[1].BestEstimate.Value, 1024.1518863, referenceTolerance)
	near(t, "total", v.BestEstimate.Value, 1028.6091999+1024.1518863, 2*referenceTolerance)
}

func TestDecrementShocks(t *testing.T) {
	point := alm.ModelPoint{Count: 100, Life: alm.Life{Age: 0}, Account: alm.Account{Euro: 100}}
	book := plainBook(3, 100, point, point)
	book.Mortality = []alm.MortalityTable{{Survivors: []float64{1000, 900, 90}}} // q = 0.1, 0.9, 1
	book.Lapses = []alm.LapseRates{{Total: 0.3, Partial: 0.3}}
	book.LapseLaw = alm.LapseFunc(func(_, _, _, _, _ float64) float64 { return 0.1 })
	m := newModel(t, book, curve.Flat(0), forward())
	for name, test := range map[string]struct {
		change       risk.PolicyChange
		lapse, count float64 // of year 1
		countAfter2  float64
	}{
		"central":     {risk.PolicyChange{}, 0.7, 100 * 0.9 * 0.6, 54 * 0.1 * 0.6},
		"mortality":   {risk.PolicyChange{Mortality: 0.15}, 0.7, 100 * 0.885 * 0.6, 0},
		"longevity":   {risk.PolicyChange{Mortality: -0.2}, 0.7, 100 * 0.92 * 0.6, 55.2 * 0.28 * 0.6},
		"catastrophe": {risk.PolicyChange{ExtraDeaths: 0.0015}, 0.7, 100 * 0.8985 * 0.6, 53.91 * 0.1 * 0.6},
		"up, capped":  {risk.PolicyChange{Lapse: 0.5}, 1, 0, 0},
		"down":        {risk.PolicyChange{Lapse: -0.5, LapseFallLimit: 0.25}, 0.45, 100 * 0.9 * 0.8, 72 * 0.1 * 0.8},
		"structural":  {risk.PolicyChange{StructuralLapse: -0.5}, 0.4, 100 * 0.9 * 0.75, 67.5 * 0.1 * 0.75},
		"mass":        {risk.PolicyChange{MassLapse: 0.4}, 0.7, 60 * 0.9 * 0.6, 32.4 * 0.1 * 0.6},
	} {
		test.change.Groups = []int{1}
		years := trace(t, m, risk.Shock{Policies: []risk.PolicyChange{test.change}}, 0)[0].Years
		near(t, name+": the other point", years[0].Points[0].Count, 54, 1e-12)
		near(t, name+": lapse rate", years[0].Points[1].LapseRate, test.lapse, 1e-12)
		near(t, name+": count", years[0].Points[1].Count, test.count, 1e-12)
		near(t, name+": count in year 2", years[1].Points[1].Count, test.countAfter2, 1e-12)
		near(t, name+": count at the end of the table", years[2].Count, 0, 0)
	}
}

// One more point on 2% inflation gives 1.1·(1.03/1.02)^10 = 1.2127 in year 10, and
// fixed expenses do not fall with a mass lapse (EIOPA Q&A 1678).
func TestExpenseShockAndFixedExpenses(t *testing.T) {
	book := plainBook(10, 5000, alm.ModelPoint{Count: 40, Account: alm.Account{Euro: 1000, ContractCost: 1, EuroCommission: 0.001}})
	book.Funds[0].FixedExpenses = 60
	m := newModel(t, book, curve.Flat(0), forward())
	year := func(c risk.PolicyChange, n int) alm.Year { return trace(t, m, onAll(c), 0)[0].Years[n-1] }
	shock := risk.PolicyChange{Expense: 0.1, ExpenseInflation: []float64{0.01}}
	near(t, "shocked expenses", year(shock, 10).Expenses, 100*1.1*math.Pow(1.03, 10), 1e-10)
	near(t, "commissions", year(shock, 1).Commissions, 1, 1e-12)
	near(t, "after a mass lapse", year(risk.PolicyChange{MassLapse: 0.4}, 1).Expenses, 84*1.02, 1e-10)
}

func TestEquityVolatilityRaisesTheCostOfGuarantees(t *testing.T) {
	book, c := referenceCase(t)
	v := runAll(t, newModel(t, book, c, generator(esg.Sampling{})), risk.Shock{}, risk.Shock{EquityVolatility: []float64{0.15}})
	if rise := v[1].BestEstimate.Sub(v[0].BestEstimate); rise.Value < 5*rise.StdErr {
		t.Errorf("the best estimate moves by %v, want a clear rise", rise)
	}
}

// Units with a yearly charge c and no exit are worth (1-c)^T of their value today, in any model.
func TestUnitLinkedClosedForm(t *testing.T) {
	book := plainBook(10, 0, alm.ModelPoint{Count: 1, Account: alm.Account{Units: 100, UnitLoading: 0.01}})
	v := run(t, newModel(t, book, curve.Flat(0.02), generator(esg.Sampling{})), risk.Shock{})
	near(t, "best estimate", v.BestEstimate.Value, 100*math.Pow(0.99, 10), 4*v.BestEstimate.StdErr)
	near(t, "its unit-linked part", v.UnitLinked.Value, v.BestEstimate.Value, 1e-10)
	near(t, "discretionary", v.Discretionary.Value, 0, 1e-10)
	if v.BestEstimate.StdErr > v.Direct.StdErr/3 {
		t.Errorf("errors: %v with the leak as a control, %v without", v.BestEstimate, v.Direct)
	}
}

func TestHoldingsDescribeTheBook(t *testing.T) {
	book, c := referenceCase(t)
	in := newModel(t, book, c, forward()).Insurer()
	if err := in.Check(); err != nil {
		t.Fatal(err)
	}
	total := 0.0
	for _, h := range in.Holdings {
		total += h.Value
	}
	near(t, "holdings", total, 1115, 1e-10)
	near(t, "book equity", in.Funds[0].BookEquity, 62+6, 1e-10)
	near(t, "PPB due", in.Funds[0].ProfitReserveDue, 18, 0)
	near(t, "surrender value", in.Groups[0].SurrenderValue, 600*0.99, 1e-10)

	// A par bond: modified duration (1 - 1.04^-10)/0.04, and a spread of 1.04/1.03 - 1.
	book = plainBook(1, 0)
	book.Funds[0].Bonds = []alm.Bond{{Nominal: 100, Coupon: 0.04, Maturity: 10, Book: 90, Market: 100}}
	book.Funds[0].Reinvestment = []alm.Reinvestment{{Weight: 1, Maturity: 1}}
	m := newModel(t, book, curve.Flat(0.03), forward())
	h, annuity := m.Insurer().Holdings[0], (1-math.Pow(1.04, -10))/0.04
	near(t, "duration", h.Duration, annuity, 1e-10)
	near(t, "spread", h.Spread, 1.04/1.03-1, 1e-12)
	near(t, "mean term", h.MeanTerm, (4*55+1000)/140.0, 1e-12)
	a, err := m.Analyse(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	near(t, "Macaulay duration", a.BondDuration.Value, 1.04*annuity, 1e-10)
}

// generous pays equity 3% a year above the risk-free rate, and claims not to.
type generous struct{ esg.Source }

func (g generous) Open(r esg.Request) (esg.Reader, error) {
	reader, err := g.Source.Open(r)
	return generousReader{reader, esg.NewBlock(r)}, err
}

type generousReader struct {
	esg.Reader
	own *esg.Block
}

func (g generousReader) Read(batch, first int) (*esg.Block, error) {
	b, err := g.Reader.Read(batch, first)
	if err != nil {
		return nil, err
	}
	g.own.Count = b.Count
	for t, date := range b.Dates {
		date.Returns = append(g.own.Dates[t].Returns[:0], date.Returns...)
		for j := range date.Returns[0] {
			date.Returns[0][j] *= 1.03
		}
		g.own.Dates[t] = date
	}
	return g.own, nil
}

func TestWarnings(t *testing.T) {
	book, c := referenceCase(t)
	warnings := func(s esg.Source) string {
		return strings.Join(run(t, newModel(t, book, c, s), risk.Shock{}).Warnings, "\n")
	}
	if got := warnings(generator(esg.Sampling{})); strings.Contains(got, "LEAK") || !strings.Contains(got, "horizon of 20 years") {
		t.Errorf("sound scenarios on a short horizon: %q", got)
	}
	if got := warnings(generous{generator(esg.Sampling{})}); !strings.Contains(got, "LEAK") {
		t.Errorf("scenarios that create money: %q", got)
	}
}

func TestRevaluedBookEqualsTheShock(t *testing.T) {
	book, c := referenceCase(t)
	book.Funds[0].Rules.Allocation = nil
	m := newModel(t, book, c, forward())
	shock := cut(m, risk.Equity, -0.3)
	shock.MarketCurves = moved(c, 0.01)
	revalued, err := m.Revalue(shock)
	if err != nil {
		t.Fatal(err)
	}
	got, want := run(t, newModel(t, revalued, curve.Shifted(c, 0.01), forward()), risk.Shock{}), run(t, m, shock)
	near(t, "assets", got.Assets.Value, want.Assets.Value, 1e-9)
	near(t, "best estimate", got.BestEstimate.Value, want.BestEstimate.Value, 1e-9)
	near(t, "the first book", book.Funds[0].MarketValue(), 915, 0)
	if _, err := m.Revalue(onAll(risk.PolicyChange{Lapse: 0.5})); err == nil {
		t.Error("a lapse shock was dropped")
	}
}
