package alm_test

import (
	"math"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func causesOf(f alm.Flows) [][]float64 {
	return [][]float64{f.Deaths, f.Surrenders, f.Maturities, f.Annuities, f.Protection, f.Final,
		f.Levies, f.Expenses, f.Commissions, f.InvestmentExpenses, f.Premiums, f.Switches}
}

// The run-off and the direct estimate are summed apart from the causes.
func TestFlowsAddUpToTheDirectEstimate(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c, scenarios := d.book(), d.curve(), d.path()
		d.policies(&book, 0)
		direct := run(t, unmerged(t, book, c, scenarios), risk.Shock{ByCause: true})
		for i, f := range run(t, newModel(t, book, c, scenarios), risk.Shock{ByCause: true}).Funds {
			tolerance := 1e-10 * (size(&book.Funds[i]) + math.Abs(f.Direct.Value))
			byDate := make([]float64, len(f.RunOff))
			var total, onUnits float64
			for k, line := range f.Flows {
				for cause, series := range causesOf(line.Flows) {
					near(t, "merged against direct", sum(series), sum(causesOf(direct.Funds[i].Flows[k].Flows)[cause]), tolerance)
					for date, flow := range series {
						byDate[date] += flow
					}
					if total += sum(series); line.Line == risk.UnitLinked {
						onUnits += sum(series)
					}
				}
				for date, recovered := range line.Recoverables {
					byDate[date] -= recovered
				}
			}
			near(t, "all flows", total, f.Direct.Value, tolerance)
			near(t, "those on units", onUnits, f.UnitLinked.Value, tolerance)
			for date, y := range f.RunOff {
				near(t, "net flow of a date", byDate[date], y.Flow.Value, tolerance)
			}
		}
	})
}

// Of 100, a fifth dies and a tenth of the rest surrenders, less 5%. Then 37.5% die and the others mature.
func TestFlowsByCause(t *testing.T) {
	c := worked(2)
	c.saver.Life, c.saver.Penalty, c.book.Lapses[0].Total, c.curve = shortLife, 0.05, 0.1, curve.Flat(0)
	c.Annuities = []alm.Annuity{{Life: shortLife, Amount: 10}}
	flows := c.value(t, risk.Shock{ByCause: true}).Funds[0].Flows
	if len(flows) != 1 || flows[0].Line != risk.WithProfit {
		t.Fatalf("got %+v", flows)
	}
	f := flows[0]
	got, want := slices.Concat(f.Deaths[1:3], f.Surrenders[1:3], f.Maturities[1:3], f.Annuities[1:3]), []float64{20, 27, 7.6, 0, 0, 45, 8, 5}
	for i := range want {
		near(t, "flow", got[i], want[i], 1e-12)
	}
}

func TestFollowGivesTheYearsOfTheTraces(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		m := newModel(t, book, c, d.scenarios())
		followed := d.whole(0, m.Scenarios()-1)
		traces := trace(t, m, risk.Shock{}, followed)
		var lock sync.Mutex
		calls := 0
		_, err := m.Follow(t.Context(), nil, func(fund, scenario, year int, y *alm.Year) {
			lock.Lock()
			defer lock.Unlock()
			if calls++; scenario == followed && year > 0 && year <= len(traces[fund].Years) {
				want, tolerance := &traces[fund].Years[year-1], 1e-10*(size(&book.Funds[fund])+math.Abs(y.Wealth))
				near(t, "result", y.NetResult, want.NetResult, tolerance)
				near(t, "savings", y.Euro+y.Units, want.Euro+want.Units, tolerance)
				near(t, "book value", y.BondBook+y.IndexBook+y.HedgeBook, want.BondBook+want.IndexBook+want.HedgeBook, tolerance)
			}
		})
		for _, tr := range traces {
			calls -= m.Scenarios() * (len(tr.Years) + 2) // with the opening and the sale
		}
		if err != nil || calls != 0 {
			t.Fatal(err, calls)
		}
	})
}
