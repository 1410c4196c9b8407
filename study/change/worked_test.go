package change

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// plainBook has cash alone, a flat curve, and no deaths, costs, tax, dynamic surrenders or profit sharing.
func plainBook(year int, cash, rate, surrenders float64, rows ...alm.ModelPoint) study.Book {
	rules := alm.DefaultRules()
	rules.FinancialShare, rules.TechnicalShare, rules.Levy, rules.InvestmentExpense = 0, 0, 0, 0
	rules.PPBLimit, rules.GainLimit, rules.MarginLimit, rules.ExitShare = 0, 0, 0, 0
	law := alm.MeanCorridor()
	law.Min, law.Max = 0, 0
	return study.Book{
		ALM: alm.Book{Horizon: 5, Year: year, LapseLaw: law, Lapses: []alm.LapseRates{{Total: surrenders}},
			Mortality: []alm.MortalityTable{{Name: "none", Survivors: slices.Repeat([]float64{1}, 100)}},
			Funds:     []alm.Fund{{Savings: rows, Cash: cash, Bank: risk.Security{Issuer: "bank", Rating: risk.A}, Rules: rules}}},
		Curve: curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(slices.Repeat([]float64{rate}, 150))},
	}
}

func guaranteed(id string, savings float64, term int) alm.ModelPoint {
	return alm.ModelPoint{ID: id, Count: 1, Life: alm.Life{Age: 40}, Term: term,
		Account: alm.Account{Euro: savings, Guarantee: 0.02, LastRate: 0.02}}
}

func workedCase() (from, to study.Book) {
	return plainBook(2025, 110, 0.03, 0.10, guaranteed("A", 100, 3)),
		plainBook(2026, 119, 0.025, 0.05, guaranteed("A", 88, 2), guaranteed("B", 20, 3))
}

// With x = 1.02/(1 + rate) and surrenders w, a unit of savings is worth wx + (1 - w)x² over two years, and
// wx + w(1 - w)x² + (1 - w)²x³ over three. The figures follow from that, by hand.
func TestWorkedCase(t *testing.T) {
	from, to := workedCase()
	want := []struct {
		name                 string
		assets, bestEstimate float64
	}{
		{"base", 110, 97.392611}, {"model", 110, 97.392611}, {"roll", 103.1, 90.114390}, {"experience", 99.3, 86.384164},
		{"new_business", 119.3, 105.862687}, {"assumptions", 119.3, 105.793154}, {"economy", 119.3, 106.887932},
		{"assets", 119, 106.887932}, {"capital", 119, 106.887932}, {"unexplained", 119, 106.887932},
	}
	for _, books := range [][2]study.Book{{from, to}, {reloaded(t, from), reloaded(t, to)}} {
		type figure struct{ Value float64 }
		type closing struct {
			Name         string
			Assets       figure
			BestEstimate figure `json:"best_estimate"`
		}
		var got struct {
			Base       closing
			Variants   []closing
			Cumulative bool
			Split      map[string]figure `json:"roll_split"`
		}
		if err := json.Unmarshal(must(json.Marshal(explained(t, books[0], books[1], certain)))(t), &got); err != nil {
			t.Fatal(err)
		}
		for i, c := range append([]closing{got.Base}, got.Variants...) {
			if w := want[i]; c.Name != w.name || math.Abs(c.Assets.Value-w.assets) > 1e-9 ||
				math.Abs(c.BestEstimate.Value-w.bestEstimate) > 1e-6 {
				t.Errorf("got %+v, want %+v", c, w)
			}
		}
		for name, value := range map[string]float64{"unwinding": 2.921778, "expected_flows": -10.2, "remainder": 0} {
			if part, found := got.Split[name]; !found || math.Abs(part.Value-value) > 1e-6 || !got.Cumulative {
				t.Errorf("%s: got %v, want %v", name, part, value)
			}
		}
	}
}

// With no option and no profit sharing, a best estimate a year on is (1 + r) times today's, less the year's flows.
func TestARollOfCertainFlowsLeavesNoRemainder(t *testing.T) {
	for name, edit := range map[string]func(*study.Book){
		"rising rates and inflation": func(b *study.Book) {
			for i := range b.Curve.Quotes {
				b.Curve.Quotes[i].Rate = 0.05 - 0.02/float64(i+1)
			}
			b.Generator.Inflation, b.ALM.Funds[0].Savings[0].ContractCost = esg.InflationCurve{0.01, 0.02, 0.025}, 0.5
		},
		"units in shares": func(b *study.Book) {
			b.ALM.Funds[0].Savings[0].Units, b.ALM.Funds[0].Rules.Units = 50, alm.UnitMix{Equity: 1}
		},
		"reinsured protection": func(b *study.Book) {
			flows := []alm.CashFlow{{Benefits: 1}, {Benefits: 3, Premiums: 1, Expenses: 0.2}, {Benefits: 2}, {Benefits: 1}}
			b.ALM.Funds[0].OtherBusiness = []alm.OtherBusiness{{Cover: alm.Cover{ID: "flows", Ceded: 0.4}, Reserve: 5, Central: flows}}
		},
	} {
		from, to := workedCase()
		edit(&from)
		a, _ := analyse(t, from, to, certain)
		if s := a.RollSplit; math.Abs(s.Remainder.Value) > 1e-9 || math.Abs(s.Unwinding.Value-0.03*a.Base.BestEstimate.Value) > 1e-9 {
			t.Errorf("%s: got %+v, want the unwinding of %v at 3%% and no remainder", name, s, a.Base.BestEstimate)
		}
	}
}

// The basic curve is at 2%, and the market at 3% after its credit risk adjustment. A quote of 30 years then holds
// 20 years of the first and 10 of the second, and is not adjusted a second time.
func TestLongQuotesRollAlongTheMarket(t *testing.T) {
	quotes := curve.AnnualQuotes(slices.Repeat([]float64{0.031}, 40))
	r := must(forwardQuotes(curve.Recipe{Kind: curve.Zeros, Quotes: quotes, CRA: 0.001, LLP: 20}, curve.Flat(0.02)))(t)
	want := math.Pow(1.02, 2.0/3)*math.Pow(1.03, 1.0/3) - 1
	if got := r.Quotes[29].Rate - r.CRA; math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v at 30 years, want %v", got, want)
	}
}

// Between any two such books, cash follows the savings, and each step moves the best estimate as the closed form
// above says: the sum over years k of x^k times the share that leaves in k.
func TestPlainBooksFollowTheClosedForm(t *testing.T) {
	type market struct{ rate, surrenders float64 }
	worth := func(m market, rows []alm.ModelPoint) (total float64) {
		for _, p := range rows {
			left := p.Euro
			for range p.Term {
				left *= 1.02 / (1 + m.rate)
				total, left = total+left*m.surrenders, left*(1-m.surrenders)
			}
			total += left
		}
		return total
	}
	reference.Check(t, func(r *rapid.T) {
		draw := func(year int) (study.Book, market, []alm.ModelPoint) {
			m := market{rapid.Float64Range(0.001, 0.05).Draw(r, "rate"), rapid.Float64Range(0, 0.3).Draw(r, "surrenders")}
			var rows []alm.ModelPoint
			for _, id := range rapid.Permutation([]string{"A", "B", "C", "D", "E"}).Draw(r, "ids")[:3] {
				rows = append(rows, guaranteed(id, rapid.Float64Range(1, 50).Draw(r, "savings"), rapid.IntRange(1, 5).Draw(r, "term")))
			}
			return plainBook(year, 200, m.rate, m.surrenders, rows...), m, rows
		}
		from, before, oldRows := draw(2025)
		to, after, newRows := draw(rapid.IntRange(2025, 2026).Draw(r, "year"))
		stayed := kept(newRows, func(p alm.ModelPoint) bool {
			return slices.ContainsFunc(oldRows, func(o alm.ModelPoint) bool { return o.ID == p.ID })
		})
		a, err := Analyse(t.Context(), from, to, certain)
		if err != nil {
			r.Fatal(err)
		}
		for s, want := range map[step]float64{experience: worth(before, stayed), newBusiness: worth(before, newRows),
			assumptions: worth(market{before.rate, after.surrenders}, newRows), economy: worth(after, newRows)} {
			if got := a.Variants[s].BestEstimate.Value; math.Abs(got-want) > 1e-9 {
				r.Errorf("%s: got a best estimate of %v, want %v", s, got, want)
			}
		}
		written := worth(market{rate: 0.02}, newRows) - worth(market{rate: 0.02}, stayed) // at the guarantee, savings are at par
		if got := a.Variants[newBusiness].Gap.Assets.Value; math.Abs(got-written) > 1e-9 || math.Abs(a.RollSplit.Remainder.Value) > 1e-9 {
			r.Errorf("got %v of new assets and the split %+v, want %v and no remainder", got, a.RollSplit, written)
		}
	})
}
