package scr_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// toy is a small valuer with closed forms. A group's guaranteed best estimate is its
// surrender value times its cost, moved linearly by each change. Discretionary benefits
// are a share of the assets above the guarantees and the book equity.
type toy struct {
	insurer risk.Insurer
	cost    []float64 // by group; below 1, a surrender is a loss
	sharing float64
	seed    uint64 // 0 for exact figures
	calls   [][]risk.Shock
}

const (
	toyRate    = 0.02
	toyTerm    = 8 // duration of the guarantees
	toyYears   = 20
	toyBatches = 16
)

func (m *toy) Value(_ context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	m.calls = append(m.calls, shocks)
	var balances []risk.Balance
	for _, s := range shocks {
		balances = append(balances, m.value(s))
	}
	return balances, nil
}

func (m *toy) value(s risk.Shock) risk.Balance {
	rate := toyRate
	if s.MarketCurves != nil {
		rate = s.MarketCurves[0].Rates[0]
	}
	repriced := func(duration float64) float64 { return math.Pow((1+toyRate)/(1+rate), duration) }
	funds := len(m.insurer.Funds)
	assets, ceded, linked, guaranteed := make([]float64, funds), make([]float64, funds), make([]float64, funds), make([]float64, funds)
	for i, h := range m.insurer.Holdings {
		value := h.Value * repriced(h.Duration)
		for _, c := range s.Values {
			if c.Holding == i {
				value *= 1 + c.Change
			}
		}
		switch {
		case h.Class == risk.Reinsurance:
			ceded[h.Fund] += value
		case h.UnitLinked:
			linked[h.Fund] += value
			fallthrough
		default:
			assets[h.Fund] += value
		}
	}
	var b risk.Balance
	for i, g := range m.insurer.Groups {
		be := m.groupEstimate(i, s) * repriced(toyTerm)
		guaranteed[g.Fund] += be
		b.Groups = append(b.Groups, risk.GroupBalance{BestEstimate: risk.Estimate{Value: be}})
	}
	for i, f := range m.insurer.Funds {
		fdb := m.noisy(m.sharing * max(0, assets[i]+ceded[i]-linked[i]-guaranteed[i]-f.BookEquity))
		be := fdb.Add(risk.Estimate{Value: guaranteed[i] + 0.95*linked[i]})
		fund := risk.FundBalance{
			Assets: risk.Estimate{Value: assets[i]}, Recoverables: risk.Estimate{Value: ceded[i]},
			BestEstimate: be, Discretionary: fdb, UnitLinked: risk.Estimate{Value: 0.95 * linked[i]},
			RunOff: []risk.RunOffYear{{SurrenderValue: be}},
		}
		for t := 1; t <= toyYears; t++ { // equal present values
			each := be.Scale(1.0 / toyYears)
			fund.RunOff = append(fund.RunOff, risk.RunOffYear{Flow: each, Benefits: each.Scale(0.98), Expenses: each.Scale(0.02), SurrenderValue: each.Scale(float64(toyYears - t))})
		}
		b.Funds = append(b.Funds, fund)
	}
	return b
}

func (m *toy) groupEstimate(i int, s risk.Shock) float64 {
	g := m.insurer.Groups[i]
	be := g.SurrenderValue * m.cost[i]
	strain := g.SurrenderValue - be
	for _, c := range s.Policies {
		if c.All || slices.Contains(c.Groups, i) {
			be += strain*(c.MassLapse+0.2*c.Lapse) + g.CapitalAtRisk*(0.05*c.Mortality+c.ExtraDeaths) +
				g.SurrenderValue*(0.02*c.Expense-0.1*c.Recovery+c.Revision+c.MedicalCosts)
		}
	}
	return be
}

// noisy returns x times a mean of random numbers, the same in every run.
func (m *toy) noisy(x float64) risk.Estimate {
	if m.seed == 0 {
		return risk.Estimate{Value: x}
	}
	random := rand.New(rand.NewPCG(m.seed, 0))
	sums, counts := make([]float64, toyBatches), make([]int, toyBatches)
	for b := range sums {
		sums[b], counts[b] = x*(1+0.02*random.NormFloat64()), 1
	}
	return risk.Mean(sums, counts)
}

func toyCurves() scr.Curves {
	return scr.Curves{Basic: curve.Flat(toyRate), Valuation: curve.Flat(toyRate), Up: curve.Flat(0.03), Down: curve.Flat(0.01)}
}

// savings returns a with-profit insurer that states everything.
func savings() (*toy, scr.Input) {
	debt := func(h risk.Holding, duration float64) risk.Holding { h.Duration = duration; return h }
	index := func(h risk.Holding, linked bool) risk.Holding { h.Diversified, h.UnitLinked = true, linked; return h }
	m := &toy{sharing: 0.7, cost: []float64{0.8, 1.05, 0.85}, insurer: risk.Insurer{
		Currency: "EUR", TaxRate: 0.25,
		Funds: []risk.Fund{{Name: "general", BookEquity: 60, ProfitReserve: 40, ProfitReserveDue: 5}},
		Holdings: []risk.Holding{
			debt(state(700), 6),
			debt(holding(risk.Debt, risk.Corporate, "Bank A", risk.A, 200), 4),
			index(holding(risk.Equity, risk.ListedEquity, "", "", 120), false),
			index(holding(risk.Property, "", "", "", 60), false),
			holding(risk.Cash, "", "Bank B", risk.A, 40),
			index(holding(risk.Equity, risk.ListedEquity, "", "", 100), true),
		},
		Groups: []risk.Group{
			{ID: "young", Line: risk.WithProfit, SurrenderValue: 500, CapitalAtRisk: 300},
			{ID: "guaranteed", Line: risk.WithProfit, SurrenderValue: 300, CapitalAtRisk: -200},
			{ID: "old", Line: risk.WithProfit, SurrenderValue: 150},
		},
	}}
	return m, scr.Input{
		Insurer: m.insurer, Valuer: m, Curves: toyCurves(),
		SymmetricAdjustment: new(0.0), Premiums: &scr.Premiums{Life: 80, LifeBefore: 80},
		UnitLinkedExpenses: new(1.0), MinimumFloor: &scr.Floor{Life: 4},
	}
}

// withCanton adds a second fund, whose guarantees are dear and whose bonds are long.
func withCanton(m *toy, in *scr.Input) {
	long := holding(risk.Debt, risk.Corporate, "Utility C", risk.AA, 300)
	long.Fund, long.Duration = 1, 14
	m.insurer.Funds = append(m.insurer.Funds, risk.Fund{Name: "canton"})
	m.insurer.Holdings = append(m.insurer.Holdings, long)
	m.insurer.Groups = append(m.insurer.Groups, risk.Group{ID: "pensions", Fund: 1, Line: risk.WithProfit, SurrenderValue: 100, CapitalAtRisk: -400})
	m.cost = append(m.cost, 1.1)
	in.Insurer = m.insurer
}

func assess(r scr.Rules, in scr.Input) *scr.Result { return must(r.Assess(context.Background(), in)) }

func shockNames(shocks []risk.Shock) []string {
	var names []string
	for _, s := range shocks {
		names = append(names, s.Name)
	}
	return names
}
