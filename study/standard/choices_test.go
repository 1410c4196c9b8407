package standard

import (
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// The means are worked by hand: each rate on its own base.
func TestNewBusinessTakesTheMeanTermsOfRecentSavings(t *testing.T) {
	row := func(age, seniority int, count, euro, units, euroLoading, unitLoading, cost float64, gross bool) point {
		return point{Count: count, Life: alm.Life{Age: age}, Seniority: seniority, Account: alm.Account{Euro: euro, Units: units,
			Guarantee: 0.01, EuroLoading: euroLoading, UnitLoading: unitLoading, ContractCost: cost, GrossGuarantee: gross}}
	}
	b := study.Book{ALM: alm.Book{Funds: []alm.Fund{{Savings: []point{row(30, 0, 1, 50, 0, 0, 0, 0, false)}}, {Name: "large", Savings: []point{
		row(40, 2, 3, 300, 100, 0.01, 0.02, 10, true),
		row(60, 6, 1, 100, 500, 0.006, 0.008, 50, false),
		row(80, 7, 9, 900, 0, 0.1, 0.1, 99, false), // five years older than the newest
		row(20, 0, 1, 0, 0, 0.1, 0.1, 99, false),   // empty
	}}}}}
	n, err := newBusinessOf(&b)
	want := point{Life: alm.Life{Age: 52}, Account: alm.Account{EuroLoading: 0.009, UnitLoading: 0.01, ContractCost: 20}}
	if err != nil || n.Terms != want || n.Fund != "large" || n.UnitShare != 0.6 || n.GrossShare != 0.75 || n.ContractSize != 250 {
		t.Errorf("got %+v and %v", n, err)
	}
}

func TestPurchasesKeepWhatTheirRowStates(t *testing.T) {
	class := func(k risk.Kind, r risk.Rating) risk.Security { return risk.Security{Kind: k, Rating: r} }
	many := func(s risk.Security) risk.Security { s.Diversified = true; return s }
	named := risk.Security{Kind: risk.Covered, Rating: risk.AAA, Issuer: "Bank"}
	b := study.Book{ALM: alm.Book{Funds: []alm.Fund{{
		Bonds: []alm.Bond{
			{Market: 50, Security: class(risk.Government, risk.AA)}, {Market: 20, Security: class(risk.Corporate, risk.BBB)},
			{Market: 15, Security: class(risk.Corporate, risk.A)}, {Market: 15, Security: class(risk.Corporate, risk.A)},
		},
		Reinvestment: []alm.Reinvestment{{}, {Spread: 0.005}, {Security: class("", risk.BBB)}, {Security: named}},
	}}}}
	before := b
	completePurchases(&b)
	for i, want := range []risk.Security{many(class(risk.Government, risk.AA)), many(class(risk.Corporate, risk.A)),
		many(class(risk.Corporate, risk.BBB)), named} {
		if got := b.ALM.Funds[0].Reinvestment[i].Security; got != want {
			t.Errorf("row %d: got %+v, want %+v", i+1, got, want)
		}
	}
	if len(b.Defaults) != 6 || before.ALM.Funds[0].Reinvestment[0].Kind != "" {
		t.Errorf("got the defaults %q, or the caller's book has changed", b.Defaults)
	}
}

func TestTheYoungestTenthStandsInForPlans(t *testing.T) {
	at := func(age int, euro float64) point {
		return point{Life: alm.Life{Age: age}, Account: alm.Account{Euro: euro}}
	}
	if got := youngSavers([]point{at(70, 85), at(40, 6), at(30, 5), at(41, 4)}); got != 41 {
		t.Errorf("got savers under %d, want 41, who hold 11%%", got)
	}
	if got := youngSavers([]point{at(70, 95), at(30, 5)}); got != 0 {
		t.Errorf("got savers under %d, want none, since a tenth takes them all", got)
	}
}
