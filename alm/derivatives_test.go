package alm_test

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func hedged(hedges ...alm.Derivative) alm.Book {
	b := plainBook(15, 100)
	b.Funds[0].Derivatives = hedges
	return b
}

func gain(t failer, m *alm.Model, s risk.Shock) float64 {
	t.Helper()
	gains, err := m.Gains(s)
	if err != nil || len(gains) != 1 {
		t.Fatal(gains, err)
	}
	near(t, "gain against the assets' value", gains[0].Amount, assetsUnder(t, m, s)-assetsUnder(t, m, risk.Shock{}), 1e-9)
	return gains[0].Amount
}

func TestReferenceDerivatives(t *testing.T) {
	c, up, down := assetsMarket(t)
	for _, r := range reference.CSV(t, "testdata/assets/derivatives.csv") {
		h := alm.Derivative{Type: alm.DerivativeType(r.Text("type")), Nominal: r.Float("nominal"), Strike: stated(r, "strike"),
			Maturity: r.Float("maturity"), Market: r.Float("market"), Start: stated(r, "start"), Tenor: int(stated(r, "tenor")),
			IncomeYield: stated(r, "income_yield"), Rolled: stated(r, "rolled") == 1}
		m, id := newModel(t, hedged(h), c, forward()), r.Text("id")
		solved, volatility := m.HedgeFit(0)
		if volatility > 0 {
			solved = volatility
		}
		crash := cut(m, risk.Equity, -0.39)
		crash.ProRata = true
		near(t, id+": strike or volatility", solved, r.Float("out_solved"), 1e-8)
		near(t, id+": rates up", gain(t, m, up), r.Float("out_up"), 1e-6)
		near(t, id+": rates down", gain(t, m, down), r.Float("out_down"), 1e-6)
		near(t, id+": equity", gain(t, m, crash), r.Float("out_equity"), 1e-6)
	}
}

// Each contract's payoff is worked out on its own, and their sum is what the projection reads by bisection.
func TestPayoffsAddUp(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		c, p, book := d.curve(), d.path(), hedged()
		for range d.whole(1, 12) {
			book.Funds[0].Derivatives = append(book.Funds[0].Derivatives, d.derivative(book.Horizon))
		}
		m := newModel(t, book, c, p)
		spot := d.number(0, 1.5)
		years := trace(t, m, cut(m, risk.Equity, spot-1), 0)[0].Years
		price := func(date, maturity int) float64 {
			price := c.Discount(float64(date+maturity)) / c.Discount(float64(date))
			if date > 0 {
				price *= math.Exp(-p.shift[date-1] * float64(maturity))
			}
			return price
		}
		levels := []float64{spot}
		for k := range years {
			levels = append(levels, levels[k]*p.equity[k]/price(k, 1))
		}
		want := make([]float64, len(years)+1)
		for i, h := range book.Funds[0].Derivatives {
			strike, _ := m.HedgeFit(i)
			pays := func(x float64) float64 {
				return h.Nominal * map[alm.DerivativeType]float64{alm.Payer: x - strike, alm.Future: x - strike, alm.Receiver: strike - x,
					alm.RateCap: max(x-strike, 0), alm.Call: max(x-strike, 0), alm.RateFloor: max(strike-x, 0), alm.Put: max(strike-x, 0)}[h.Type]
			}
			for k := range want {
				switch date := float64(k); h.Type {
				case alm.FXForward:
					want[k] += h.Market * max(1-date, 0)
				case alm.Put, alm.Call, alm.Future:
					want[k] += max(1-math.Abs(h.Maturity-date), 0) * pays(levels[k]*math.Pow(1-h.IncomeYield, date))
				default:
					if part := min(date, h.Maturity) - max(date-1, h.Start); part > 0 {
						annuity, n := 0.0, max(h.Tenor, 1)
						for j := 1; j <= n; j++ {
							annuity += price(k-1, j)
						}
						want[k] += part * pays((1-price(k-1, n))/annuity)
					}
				}
			}
		}
		want[1] += want[0] / price(0, 1)
		for k, y := range years {
			near(t, "payoffs", y.HedgePayoffs, want[k+1], 1e-9*(1+levels[k+1])*size(&book.Funds[0]))
		}
	})
}

func TestPremiumIsAmortisedAndTimeValueGoesToShareholders(t *testing.T) {
	book := hedged(alm.Derivative{Type: alm.Put, Nominal: 100, Strike: 1.1, Maturity: 2.5, Market: 16, Book: 10})
	m := newModel(t, book, curve.Flat(0), forward())
	years := trace(t, m, risk.Shock{}, 0)[0].Years
	for k, want := range []float64{-4, 5 - 4, 5 - 2, 0} {
		near(t, "income", years[k].RecurringIncome, want, 1e-9)
	}
	v := run(t, m, risk.Shock{})
	near(t, "time value", v.HedgeGap.Value, 16-10, 1e-9)
	near(t, "shareholders", v.Shareholders.Value, 116, 1e-9)
	if len(v.Warnings) > 0 {
		t.Errorf("got the warnings %q", v.Warnings)
	}
}

// A quarter of a three-month put counts where it gains. The rest pays its value of today.
func TestProRataReachesThePayoffs(t *testing.T) {
	m := newModel(t, hedged(alm.Derivative{Type: alm.Put, Nominal: 100, Strike: 1, Maturity: 0.25, Market: 4}), curve.Flat(0), forward())
	crash := cut(m, risk.Equity, -0.4)
	near(t, "whole", trace(t, m, crash, 0)[0].Years[0].HedgePayoffs, 40, 1e-9)
	crash.ProRata = true
	near(t, "pro rata", trace(t, m, crash, 0)[0].Years[0].HedgePayoffs, 0.25*40+0.75*4, 1e-9)
}

func TestCurrencyForward(t *testing.T) {
	sold := alm.Derivative{Type: alm.FXForward, Nominal: -100, Maturity: 0.5, Market: 1, Security: risk.Security{Currency: "USD"}}
	m := newModel(t, hedged(sold), curve.Flat(0.02), forward())
	for change, want := range map[float64]float64{-0.25: 12.5, 0.25: -25} {
		s := risk.Shock{Values: []risk.ValueChange{{Holding: 1, Change: change}}, ProRata: true}
		near(t, "gain", gain(t, m, s), want, 1e-12)
		near(t, "paid in a year", trace(t, m, s, 0)[0].Years[0].HedgePayoffs, (1+want)*1.02, 1e-9)
	}
}

// Black and Scholes give 7.9655674554 for an option at the money, of one year, at 20% and no interest; 9.9476449660 at 25%.
func TestVolatilityShockRaisesAnOption(t *testing.T) {
	m := newModel(t, hedged(alm.Derivative{Type: alm.Put, Nominal: 100, Strike: 1, Maturity: 1, Market: 7.9655674554}), curve.Flat(0), forward())
	near(t, "gain", gain(t, m, risk.Shock{EquityVolatility: []float64{0.05, 0.01}}), 9.9476449660-7.9655674554, 1e-8)
}

func TestHedgeWarnings(t *testing.T) {
	c, scenarios := curve.Flat(0.02), generator(esg.Sampling{Scenarios: 256})
	fair, _, err := scenarios.IndexOption(c, esg.IndexOption{Index: esg.Equity, Expiry: 3, Strike: 0.9, Put: true})
	if err != nil {
		t.Fatal(err)
	}
	for want, h := range map[string]alm.Derivative{
		"":                     {Type: alm.Put, Nominal: 100, Strike: 0.9, Maturity: 3, Market: 100 * fair},
		"misprice the hedges":  {Type: alm.Put, Nominal: 100, Strike: 0.9, Maturity: 3, Market: 200 * fair},
		"no volatility gives":  {Type: alm.Put, Nominal: 100, Strike: 1.5, Maturity: 3, Market: 1},
		"gives cap":            {Type: alm.RateCap, Nominal: 100, Strike: 0.005, Maturity: 5, Market: 1},
		"not its underlying":   {Type: alm.Future, Nominal: 100, Maturity: 0.5, Market: 100},
		"implies a fixed rate": {Type: alm.Payer, Nominal: 100, Strike: 0.03, Maturity: 10, Market: 9},
	} {
		book := hedged(h)
		book.Funds[0].Savings = []alm.ModelPoint{{Count: 1, Term: 10, Account: alm.Account{Euro: 95}}}
		got := strings.Join(run(t, newModel(t, book, c, scenarios), risk.Shock{}).Warnings, "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("got the warnings %q, want %q", got, want)
		}
	}
}

func TestHedgesThroughARealYear(t *testing.T) {
	book := hedged(
		alm.Derivative{ID: "long", Type: alm.Put, Nominal: 100, Strike: 0.8, Maturity: 2, Market: 3.0890, Book: 4},
		alm.Derivative{ID: "short", Type: alm.Put, Nominal: 50, Strike: 1, Maturity: 1, Market: 4, Book: 2},
		alm.Derivative{ID: "swap", Type: alm.Payer, Nominal: 100, Maturity: 3.5, Start: 1.5})
	_, volatility := newModel(t, book, curve.Flat(0), forward()).HedgeFit(0)
	roll := advance(t, book, step(curve.Flat(0), curve.Flat(0), -0.2, 0))
	near(t, "income", roll.Funds[0].RecurringIncome, 0.2*50-2-2, 1e-9)
	next := roll.Book.Funds[0].Derivatives
	if len(next) != 2 || next[1].Start != 0.5 || next[1].Maturity != 2.5 {
		t.Fatalf("got %+v", next)
	}
	near(t, "underlying", next[0].Nominal, 80, 1e-9)
	near(t, "strike", next[0].Strike, 1, 1e-12)
	near(t, "premium left", next[0].Book, 2, 1e-12)
	near(t, "value at the money", next[0].Market, 80*math.Erf(volatility/2/math.Sqrt2), 1e-9)
}

func TestRevaluedAssetsEqualTheShock(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		for i := range book.Funds {
			f := &book.Funds[i]
			f.IndexLines = f.IndexLines[:4] // pooled lines may change pools
		}
		m, by := newModel(t, book, c, forward()), d.number(-0.01, 0.01)
		shock := cut(m, risk.Equity, d.number(-0.5, 0.2))
		shock.MarketCurves = moved(c, by)
		revalued, err := m.Revalue(shock)
		if err != nil {
			t.Fatal(err)
		}
		got, want := run(t, newModel(t, revalued, curve.Shifted(c, by), forward()), risk.Shock{}), run(t, m, shock)
		for i := range got.Funds {
			near(t, "best estimate", got.Funds[i].BestEstimate.Value, want.Funds[i].BestEstimate.Value, 1e-9*size(&book.Funds[i]))
		}
	})
}
