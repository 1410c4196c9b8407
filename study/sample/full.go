package sample

import (
	"fmt"
	"math"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Full returns the insurer of [Mixed] with the balance sheet of a real one, in model-chosen proportions:
// dated, floating, callable and amortising bonds, some in dollars; investment funds for a quarter of its
// assets, most of them looked through; supports for its units; hedges; other liabilities, subordinated debt, lent
// securities and a deducted participation. It counts its PPB as surplus funds.
//
// Its contracts have guarantees that expire, surrenders by product and age, switches, and premiums on plans. Some of its
// annuities are deferred, paid in advance or booked, and a cover on loans is given as cash flows.
//
// points and bonds are as in [Mixed], but each fund holds at least one bond of each of its five styles.
// The portfolios of the investment funds grow with bonds, up to 200 lines each.
func Full(points, bonds int) (study.Book, error) {
	b, err := Mixed(points, bonds)
	if err != nil {
		return study.Book{}, err
	}
	m, err := newMarket(b.Curve)
	if err != nil {
		return study.Book{}, err
	}
	b.Name = "Synthetic French insurer with a full balance sheet at 2025-12-31, on approximate mortality (Makeham)"
	b.ALM.Date = valuationDate()
	b.ALM.Portfolios = portfolios(min(max(bonds/5, 8), 200), m)
	b.ALM.ForeignCurves = []risk.CurrencyCurve{{Currency: dollar, Rates: dollarRates(0)}}
	b.ICS.Closing.ForeignRates = []ics.ForeignRates{
		{Currency: dollar, MeanReversion: dollarRates(-0.001), Up: dollarRates(0.012), Down: dollarRates(-0.012)},
	}
	b.SCR.SurplusFunds = true
	if err := addUnprojected(&b, m); err != nil {
		return study.Book{}, err
	}
	if err := addContractTerms(&b.ALM); err != nil {
		return study.Book{}, err
	}

	general, plans := &b.ALM.Funds[0], &b.ALM.Funds[1]
	assets := general.BookValue()
	for _, l := range b.OtherLiabilities { // what is owed has been invested
		assets += l.Value
	}
	general.Derivatives, plans.Derivatives = generalHedges(m), cantonHedges(m)
	invest(general, "B", assets, bonds, m)
	invest(plans, "PB", cantonAssets, bonds/5, m)
	return b, nil
}

func valuationDate() time.Time { return time.Date(2025, time.December, 31, 0, 0, 0, 0, time.UTC) }

const dollar = "USD"

// dollarRates returns illustrative zero rates at 1 to 30 years, from 3.5% to 4.1%, plus a shift.
func dollarRates(shift float64) []float64 {
	rates := make([]float64, 30)
	for i := range rates {
		rates[i] = round(0.042-0.007*math.Exp(-float64(i)/15)+shift, 5)
	}
	return rates
}

// A market holds the curves on which the full sample is priced.
type market struct {
	swaps     curve.Curve // for bonds in euros
	valuation curve.Curve // for hedges, since the scenarios follow it
}

func newMarket(r curve.Recipe) (m market, err error) {
	if m.swaps, err = liquid(r); err == nil {
		m.valuation, err = r.Curve()
	}
	return m, err
}

// invest replaces a fund's assets, but its hedges, by others with a total book value, and gives its units supports.
// Bonds take what the rest leaves, and the target weights are those reached.
func invest(f *alm.Fund, prefix string, total float64, bonds int, m market) {
	f.Bonds, f.IndexLines, f.Cash = nil, fundLines(total), math.Round(0.01*total)
	f.BankAccounts = []alm.BankAccount{
		{ID: "custody account", Amount: math.Round(0.3 * f.Cash), Security: bank("custodian", risk.AA)},
	}
	f.Bonds = datedBonds(prefix, bonds, total-f.BookValue(), m)
	for i := range f.Reinvestment { // purchases are spread over many names
		r := &f.Reinvestment[i]
		r.Security = diversified(fmt.Sprint(r.Kind, " purchases"), r.Kind, r.Rating)
	}

	w := f.MarketWeights()
	f.Rules.Allocation = []alm.Weights{
		{Bonds: round(w.Bonds, 3), Equity: round(w.Equity, 3), Property: round(w.Property, 3), BondFunds: round(w.BondFunds, 3)},
	}
	var units float64
	for row := range f.PolicyRows() {
		if row.Account != nil {
			units += row.Account.Units
		}
	}
	f.UnitSupports, f.Rules.Units = unitSupports(units, f.Bank), alm.MarketRules().Units
}

func bank(name string, rating risk.Rating) risk.Security {
	return risk.Security{Issuer: "Synthetic " + name, Rating: rating}
}
