package scr_test

import (
	"context"
	"math"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// Each case is a mistake seen in another implementation, a thesis or a question put to
// EIOPA. The figure wanted follows from the law; wrong is what the mistake gives.
func TestPitfalls(t *testing.T) {
	now := scr.Current()
	spread := func(kind risk.Kind, r risk.Rating, duration float64) float64 {
		return must(now.SpreadStress(bond(kind, r, duration)))
	}
	// firstName fills the assets up to 1000 with exempt bonds.
	firstName := func(holdings ...risk.Holding) scr.SingleName {
		rest := 1000.0
		for _, h := range holdings {
			rest -= h.Value
		}
		return assetCharges(now, append(holdings, state(rest))...).Concentration.Names[0]
	}
	strategic := holding(risk.Equity, risk.ListedEquity, "S", "", 100)
	strategic.Purpose = risk.Strategic
	bank := holding(risk.Debt, risk.Corporate, "Bank", risk.Unrated, 100)
	bank.Supervised = risk.SupervisedBank
	onNet := aggregate(now, both("interest_up", 2000, 500), both("interest_down", 1000, 600), gross("fdb", 750))
	equities := assetCharges(now, holding(risk.Equity, risk.ListedEquity, "L", "", 100), strategic)
	motor := []scr.Business{{Segment: risk.MotorLiability, Regions: []scr.RegionVolumes{{NextYear: 1}}}}

	for _, c := range []struct {
		name             string
		got, want, wrong float64
	}{
		{"scenario picked on gross (Q&A 1053)", onNet.BSCR, 1000, 2000},
		{"scenario picked on gross, adjustment", onNet.ProvisionsAdjustment, -400, -750},
		// With equity 5, "up" gives sqrt(61) = 7.8 and "down" sqrt(75) = 8.7.
		{"scenario picked on the final SCR (Q&A 3132)", aggregate(now, gross("interest_up", 6), gross("interest_down", 5), gross("equity", 5)).Total, math.Sqrt(61), math.Sqrt(75)},
		{"mortality-longevity sign lost", aggregate(now, gross("mortality", 100), gross("longevity", 100)).Total, 122.47449, 158.114},
		{"strategic type 1 put with type 2", find(t, aggregate(now, equities.Charges...).Explain, "equity").Value, 61, 57.376},
		{"the 2015 bond table", spread(risk.Corporate, risk.AA, 12), 0.095, 0.094},
		{"no duration floor", spread(risk.Corporate, risk.BBB, 0.25), 0.025, 0.00625},
		{"band found by floor(d/5)", spread(risk.OtherGovernment, risk.A, 10), 0.085, 0.084},
		{"five bands for unrated", spread(risk.Corporate, risk.Unrated, 17), 0.319, 0.258},
		{"any EU government bond exempt (Q&A 2409)", firstName(holding(risk.Debt, risk.ForeignGovernment, "Poland", risk.A, 100)).Factor, 0.21, 0},
		{"concentration per line", firstName(holding(risk.Debt, risk.Corporate, "G", risk.A, 40), holding(risk.Debt, risk.Corporate, "G", risk.BBB, 10)).Charge, 9.45, 2.1},
		{"issuer's rating used for its shares (Q&A 2084)", firstName(holding(risk.Debt, risk.Corporate, "G", risk.AA, 20), holding(risk.Equity, risk.ListedEquity, "G", risk.AA, 20)).Charge, 6.75, 1.2},
		{"3.82 treated as a factor (Q&A 2135)", firstName(bank).Factor, 0.73, 0.645},
		{"3% threshold for a building", firstName(holding(risk.Property, "", "Tower", "", 115)).Charge, 1.8, 10.2},
		{"0/0 in Vinter (Q&A 2530)", assetCharges(now, holding(risk.Cash, risk.Government, "ECB", "", 100)).Default.Charge, 0, math.NaN()},
		{"Vinter without i = k", assetCharges(now, holding(risk.Cash, "", "Bank", risk.A, 1000)).Default.Charge, 67.06527, 51.954},
		{"0.8 made conditional (Q&A 2322)", must(now.PremiumReserve(motor))[0].Gross / 3, 0.08, 0.10},
		{"0.8 kept unconditional in 2027", must(scr.Review2027().PremiumReserve(motor))[0].Gross / 3, 0.10, 0.08},
	} {
		t.Run(c.name, func(t *testing.T) {
			if !(math.Abs(c.got-c.want) <= 1e-5) {
				t.Errorf("got %v, want %v (the mistake gives %v)", c.got, c.want, c.wrong)
			}
		})
	}
}

// Q&A 2173: with best estimates of 90 and 115 for surrender values of 100, netting gives 0.
func TestPitfallLapseNettedAcrossPolicies(t *testing.T) {
	m, in := savings()
	m.insurer.Groups = []risk.Group{{Line: risk.OtherLife, SurrenderValue: 100}, {Line: risk.OtherLife, SurrenderValue: 100}}
	m.cost, m.sharing, in.Insurer = []float64{0.9, 1.15}, 0, m.insurer
	near(t, "mass lapse", find(t, assess(scr.Current(), in).Explain, "lapse_mass").Value, 4, 1e-9)
}

// expenseModel owes only the expenses of year 10: 100 today, of which 60 are fixed, with
// inflation at 2%. It reads shocks as package risk defines them. Leavers cost 200 in all.
func expenseModel(t *testing.T) (res *scr.Result, expenses map[string]float64) {
	expenses = make(map[string]float64)
	valuer := risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		var c risk.PolicyChange
		if len(s.Policies) > 0 {
			c = s.Policies[0]
		}
		inflation := 0.02
		if len(c.ExpenseInflation) > 0 {
			inflation += c.ExpenseInflation[len(c.ExpenseInflation)-1]
		}
		expenses[s.Name] = (60 + 40*(1-c.MassLapse)) * (1 + c.Expense) * math.Pow((1+inflation)/1.02, 10)
		return risk.Balance{Funds: []risk.FundBalance{{BestEstimate: risk.Estimate{Value: expenses[s.Name] + 200*c.MassLapse}}}}, nil
	})
	insurer := risk.Insurer{Funds: []risk.Fund{{}}, Groups: []risk.Group{{Line: risk.OtherLife}}}
	in := scr.Input{Insurer: insurer, Valuer: valuer, Curves: toyCurves(), Margin: scr.Margin{Method: scr.ByDuration, Duration: 10}}
	return must(scr.Current().Assess(t.Context(), in)), expenses
}

// Q&A 1678. The scenario asks for lapses and for no fall in expenses: 84 remain, not 60.
func TestPitfallFixedCostsFallWithMassLapse(t *testing.T) {
	res, expenses := expenseModel(t)
	near(t, "expenses after the mass lapse", expenses["lapse_mass"], 84, 1e-9)
	near(t, "charge", find(t, res.Explain, "lapse_mass").Value, 0.4*200-16, 1e-9)
}

// The extra point of inflation compounds: year 10 costs 1.2127 times as much, not 1.11.
func TestPitfallExpenseShockAsOneFactor(t *testing.T) {
	res, _ := expenseModel(t)
	near(t, "charge", find(t, res.Explain, "expense").Value, 21.27, 0.005)
}
