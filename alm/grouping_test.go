package alm_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// totals returns the amounts that a grouping must keep.
func totals(b alm.Book) (sums [16]float64) {
	add := func(amounts ...float64) {
		for i, x := range amounts {
			sums[i] += x
		}
	}
	account := func(a alm.Account, count float64, more ...float64) {
		add(append([]float64{count, a.Euro, a.Units, a.Euro * a.Guarantee, a.Euro * a.LastRate, a.Euro * (a.ProfitShare + 2*a.Bonus),
			a.Euro*a.EuroLoading + a.Units*a.UnitLoading, a.Euro*a.EuroExpense + a.Units*a.UnitExpense + count*a.ContractCost,
			a.Euro*a.EuroCommission + a.Units*a.UnitCommission}, more...)...)
	}
	for _, f := range b.Funds {
		for _, p := range f.Savings {
			premiums := p.Count * p.Premium
			account(p.Account, p.Count, p.Floor.AtDeath, p.Floor.AtTerm, p.Penalty*(p.Euro+p.Units), premiums, premiums*p.PremiumToUnits, premiums*(p.PremiumLoading+2*p.PremiumCommission))
		}
		for _, p := range f.Retirement {
			account(p.Account, p.Count)
		}
		for _, a := range f.Annuities {
			sums[0], sums[15] = sums[0]+a.Count, sums[15]+a.Amount
		}
	}
	return sums
}

func TestGroupingKeepsTotals(t *testing.T) {
	one := []float64{}
	coarse := alm.Grouping{Ages: one, Seniorities: one, Guarantees: one, Bonuses: one, UnitShares: one, Floors: one}
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book := d.book()
		f := &book.Funds[0]
		for range 6 {
			p := d.modelPoint(book.Horizon)
			p.Term, p.PremiumYears, p.Floor.AtTerm, p.Sex, p.Table, p.GrossGuarantee = 0, 3, 0, "", "", false
			p.GuaranteeYears, p.GuaranteeAfter, p.UnitFee, p.UnitRebate = 0, 0, 0, 0
			p.LapseTable, p.SwitchToUnits, p.SwitchToEuro, p.DynamicSwitch = "", 0, 0, 0
			f.Savings = append(f.Savings, p)
		}
		grouped, err := coarse.Group(book)
		if err != nil || len(grouped.Funds[0].Savings) > len(f.Savings)-4 {
			t.Fatalf("got %v, from %d points", err, len(f.Savings))
		}
		for i, want := range totals(book) {
			near(t, "total", totals(grouped)[i], want, 1e-12*(1+math.Abs(want)))
		}
	})
}

// Policies that differ only in size lose nothing by being merged.
func TestGroupingUndoesASplit(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		split := book
		split.Funds = slices.Clone(book.Funds)
		for i := range split.Funds {
			f := &split.Funds[i]
			label := "p"
			for k := range f.Savings {
				label += "p"
				f.Savings[k].ID = label
			}
			for k := range f.Retirement {
				label += "p"
				f.Retirement[k].ID = label
			}
			small, large := scaledPolicies(*f, 0.25), scaledPolicies(*f, 0.75)
			f.Savings, f.Retirement, f.Annuities = slices.Concat(small.Savings, large.Savings), slices.Concat(small.Retirement, large.Retirement), slices.Concat(small.Annuities, large.Annuities)
		}
		grouped, err := alm.Grouping{Key: func(id string) string { return id }}.Group(split)
		if err != nil {
			t.Fatal(err)
		}
		got, want := run(t, newModel(t, grouped, c, forward()), risk.Shock{}), run(t, newModel(t, book, c, forward()), risk.Shock{})
		near(t, "best estimate", got.BestEstimate.Value, want.BestEstimate.Value, 1e-9*(1+math.Abs(want.Assets.Value)))
		if len(got.Groups) > len(want.Groups) {
			t.Fatalf("got %d groups, want %d", len(got.Groups), len(want.Groups))
		}
	})
}

func TestGroupingBands(t *testing.T) {
	point := func(id string, age int, euro, guarantee float64) alm.ModelPoint {
		return alm.ModelPoint{ID: id, Count: 1, Life: alm.Life{Age: age}, Account: alm.Account{Euro: euro, Guarantee: guarantee}}
	}
	book := plainBook(5, 1000, point("a", 40, 300, 0.0075), point("b", 45, 50, 0.0075), point("c", 44, 100, 0.0095), point("d", 40, 50, 0.007))
	grouped, err := alm.Grouping{}.Group(book)
	if got := grouped.Funds[0].Savings; err != nil || len(got) != 3 || got[0].ID != "a+1" || got[0].Age != 41 || math.Abs(got[0].Guarantee-0.008) > 1e-15 || got[1] != book.Funds[0].Savings[1] {
		t.Errorf("got %+v and %v", got, err)
	}
	if _, err := (alm.Grouping{Ages: []float64{50, 40}}).Group(book); err == nil || !strings.Contains(err.Error(), "Ages") {
		t.Errorf("falling bands: got %v", err)
	}
}

// A trace projects every point to the horizon, where a run leaves out those that have ended.
func TestEndedPointsAreLeftOutExactly(t *testing.T) {
	var points []alm.ModelPoint
	for i := range 40 {
		points = append(points, alm.ModelPoint{Count: 1, Life: alm.Life{Age: 50 + i}, Term: i % 7, Account: alm.Account{Euro: 10, Units: 5, Guarantee: 0.01}})
	}
	m := newModel(t, plainBook(12, 450, points...), curve.Flat(0.02), forward())
	var want float64
	traced := trace(t, m, risk.Shock{}, 0)[0]
	for _, y := range traced.Years {
		want += y.Deflator * y.Flow
	}
	want += traced.Years[11].Deflator * traced.Final.Policyholders
	near(t, "best estimate", run(t, m, risk.Shock{}).Direct.Value, want, 1e-11)
}

func TestShocksThatChangeNothingAreNotRun(t *testing.T) {
	book, c := referenceCase(t)
	var projected int
	m, err := alm.New(book, c, forward(), alm.Settings{Progress: func(_, total int) { projected = total }})
	if err != nil {
		t.Fatal(err)
	}
	idle := onAll(risk.PolicyChange{Inception: []float64{0.3}, Revision: 0.03, MedicalCosts: 0.05})
	idle.TotalsOnly = true
	got := runAll(t, m, idle, risk.Shock{}, onAll(risk.PolicyChange{}), risk.Shock{EquityVolatility: []float64{0}})
	if projected != 1 || got[0].Groups != nil || len(got[1].Groups) != len(book.Funds[0].Savings) || got[1].Groups[0].BestEstimate.Value == 0 {
		t.Errorf("%d projections, and the groups %v and %v", projected, got[0].Groups, got[1].Groups)
	}
}

func TestGroupingEdges(t *testing.T) {
	sized := func(euro float64) alm.ModelPoint { return alm.ModelPoint{Count: 1, Account: alm.Account{Euro: euro}} }
	book := plainBook(5, 1e6, sized(99_999), sized(100_000), sized(100_001))
	grouped, err := alm.Grouping{Sizes: []float64{100_000}}.Group(book)
	if err != nil || grouped.Funds[0].Savings[0].Euro != 99_999 {
		t.Errorf("a contract on an edge must start the next band: got %+v and %v", grouped.Funds, err)
	}
	if _, err := (alm.Grouping{Guarantees: []float64{1, 2.5}}).Group(book); err == nil || !strings.Contains(err.Error(), "Guarantees") {
		t.Errorf("guarantees in percent: got %v", err)
	}
}

// A rate on savings that are still to come is weighed on them, not on the number of contracts.
func TestGroupingWeights(t *testing.T) {
	book := plainBook(5, 1000,
		alm.ModelPoint{Count: 1, Seniority: 20, Account: alm.Account{Euro: 10, UnitLoading: 0.01}, Premium: 5, PremiumYears: 3, PremiumToUnits: 1},
		alm.ModelPoint{Count: 1, Seniority: 28, Account: alm.Account{Euro: 30}, Premium: 5, PremiumYears: 3})
	book.Funds[0].Retirement = []alm.RetirementPlan{{Count: 1, RetirementAge: 5, Account: alm.Account{Units: 90, EuroLoading: 0.01}},
		{Count: 1, RetirementAge: 5, Account: alm.Account{Units: 10}}}
	grouped, err := alm.Grouping{}.Group(book)
	if err != nil {
		t.Fatal(err)
	}
	f := grouped.Funds[0]
	near(t, "seniority", float64(f.Savings[0].Seniority), 26, 0)
	near(t, "loading on the units to be bought", f.Savings[0].UnitLoading, 0.01, 1e-15)
	near(t, "loading on the units to be switched", f.Retirement[0].EuroLoading, 0.009, 1e-15)
}

// Weights by group add up to 1 only within rounding, so a shock that changes nothing must not split the groups.
func TestIdleShocksLeaveTheCentralCaseToTheBit(t *testing.T) {
	book := plainBook(5, 1, alm.ModelPoint{Account: alm.Account{Euro: 0.1}}, alm.ModelPoint{Account: alm.Account{Euro: 0.2}}, alm.ModelPoint{Account: alm.Account{Euro: 0.35}})
	book.Funds[0].FixedExpenses, book.Funds[0].Rules.ExpenseDrift = 1, 0.013
	m := newModel(t, book, curve.Flat(0.02), forward())
	want := run(t, m, risk.Shock{}).Funds[0].RunOff
	for group := range 3 {
		idle := risk.Shock{Policies: []risk.PolicyChange{{Groups: []int{group}, Revision: 0.03}}}
		for date, y := range runAll(t, m, idle, risk.Shock{})[1].Funds[0].RunOff {
			near(t, "expenses", y.Expenses.Value, want[date].Expenses.Value, 0)
		}
	}
}
