package alm

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A Derivative is a contract that the fund holds to its expiry (instrument financier à terme).
type Derivative struct {
	ID   string
	Type DerivativeType

	// Nominal is negative for a contract sold. For equity and currency it is today's value of the underlying.
	Nominal float64
	// Strike is a rate or, for equity, a share of today's level. A future and a forward have none.
	Strike float64

	Maturity float64 // years left, at most the book's horizon
	Start    float64 // years before a rate contract starts
	Tenor    int     // of the par rate that a rate contract observes, in years; 0 means 1

	Market float64 // negative if the insurer owes it
	Book   float64 // premium not yet amortised; negative if it was received

	// For equity: the scenario index, its dividends, and the kind that sets its shock.
	// Empty means [esg.Equity] and [risk.ListedEquity].
	Index       string
	IncomeYield float64
	Underlying  risk.Kind

	// Rolled says that the contract is renewed as Art. 209(3) asks. It then counts whole with under a year left.
	Rolled bool

	// Security describes the counterparty. Its Currency is the one that an FXForward buys.
	// A RiskMitigation of 0 means the contract's largest gain in a market scenario.
	risk.Security

	_ struct{}
}

// A DerivativeType says what a [Derivative] pays.
type DerivativeType string

// The types. Rate contracts pay at the end of each year, on the par rate at its start.
const (
	Payer     DerivativeType = "payer"    // a swap that pays the strike and receives the rate
	Receiver  DerivativeType = "receiver" // the opposite
	RateCap   DerivativeType = "cap"
	RateFloor DerivativeType = "floor"
	Put       DerivativeType = "put" // European, on equity
	Call      DerivativeType = "call"
	Future    DerivativeType = "future" // on equity
	FXForward DerivativeType = "fx_forward"
)

// contract returns what the type says of a contract, and false if it is unknown.
func (t DerivativeType) contract() (c asset.Contract, known bool) {
	c.Side, c.Option = 1, t == RateCap || t == RateFloor || t == Put || t == Call
	if t == Receiver || t == RateFloor || t == Put {
		c.Side = -1
	}
	switch t {
	case Payer, Receiver, RateCap, RateFloor:
		c.On = asset.OnRates
	case Put, Call, Future:
		c.On = asset.OnEquity
	case FXForward:
		c.On = asset.OnCurrency
	default:
		return c, false
	}
	return c, true
}

func (d *Derivative) on(underlying asset.Underlying) bool {
	c, _ := d.Type.contract()
	return c.On == underlying
}

func (d *Derivative) index() string { return cmp.Or(d.Index, esg.Equity) }

func (d *Derivative) projected() asset.Contract {
	c, _ := d.Type.contract()
	c.Nominal, c.Strike, c.Start, c.Maturity, c.Book, c.Rolled = d.Nominal, d.Strike, d.Start, d.Maturity, d.Book, d.Rolled
	c.Tenor, c.Index, c.IncomeYield = max(d.Tenor, 1), d.index(), d.IncomeYield
	name := strings.TrimSpace(fmt.Sprint(d.Type, " ", d.ID))
	c.Holding = risk.Holding{ID: name, Class: risk.Derivative, Security: d.Security, Value: d.Market, MeanTerm: d.Maturity}
	c.Holding.Currency = ""
	c.Exposure = risk.Holding{ID: "underlying of " + name, Class: risk.Derivative, Value: c.Side * d.Nominal, Notional: true}
	switch c.On {
	case asset.OnEquity:
		c.Exposure.Class, c.Exposure.Kind = risk.Equity, cmp.Or(d.Underlying, risk.ListedEquity)
	case asset.OnCurrency:
		c.Exposure.Class, c.Exposure.Currency = risk.Cash, d.Currency
	}
	return c
}

// derivativeTable is the asset class of a fund's hedges.
type derivativeTable struct{}

func (derivativeTable) rows(f *Fund, yield func(AssetRow) bool) bool {
	for i := range f.Derivatives {
		d := &f.Derivatives[i]
		row := AssetRow{Table: "derivatives", Row: i, ID: d.ID, Class: risk.Derivative,
			Book: d.Book, Market: d.Market, Security: &d.Security, bucket: asset.Buckets}
		if !yield(row) {
			return false
		}
	}
	return true
}

func (derivativeTable) keep(f *Fund, share func(row int) float64) (rows int) {
	all := f.Derivatives
	f.Derivatives = nil
	for i, d := range all {
		if k := share(i); k > 0 {
			d.Nominal, d.Market, d.Book, d.Security = k*d.Nominal, k*d.Market, k*d.Book, d.Security.Part(k)
			f.Derivatives = append(f.Derivatives, d)
		}
	}
	return len(all)
}

func (derivativeTable) longestMaturity(f *Fund) (longest int) {
	for i := range f.Derivatives {
		longest = max(longest, f.Derivatives[i].Tenor)
	}
	return longest
}

// lastHedge returns the year in which the fund's last derivative expires, and the end of the last rate that one observes.
func (f *Fund) lastHedge() (expiry, rate int) {
	for i := range f.Derivatives {
		d := &f.Derivatives[i]
		year := int(math.Ceil(d.Maturity))
		expiry, rate = max(expiry, year), max(rate, year-1+max(d.Tenor, 1))
	}
	return expiry, rate
}

// The most that draws no warning: the move of a swap's fixed rate that its market value implies, and the
// value of a future or a forward as a share of its nominal. Both are model-chosen.
const swapGap, forwardGap = 0.005, 0.4

func (derivativeTable) prepare(f *fundModel, m *asset.Market) (asset.Class, error) {
	if len(f.Derivatives) == 0 {
		return nil, nil
	}
	contracts := make([]asset.Contract, len(f.Derivatives))
	for i := range contracts {
		contracts[i] = f.Derivatives[i].projected()
	}
	class := asset.NewHedges(m, contracts)
	for i := range contracts {
		c := &contracts[i]
		switch strike, _, ok := class.Fit(i); {
		case !ok:
			f.note("no volatility gives %s its market value of %.6g, so its shocks are taken with none: check its terms", c.Holding.ID, c.Holding.Value)
		case c.On != asset.OnRates && !c.Option && math.Abs(c.Holding.Value) > forwardGap*math.Abs(c.Nominal):
			f.note("%s is worth %.6g for a nominal of %.6g: its market value is the gain since it was entered into, not its underlying",
				c.Holding.ID, c.Holding.Value, c.Nominal)
		case c.On == asset.OnRates && math.Abs(strike-c.Strike) > swapGap:
			f.note("the market value of %s implies a fixed rate of %.4g, which is projected in place of its strike of %v: "+
				"check its terms and the sign of its value", c.Holding.ID, strike, c.Strike)
		}
	}
	return class, nil
}

// restate takes what a shock or a year can change in a contract.
func (d Derivative) restate(c *asset.Contract) Derivative {
	d.Nominal, d.Strike, d.Start, d.Maturity, d.Market, d.Book = c.Nominal, c.Strike, c.Start, c.Maturity, c.Holding.Value, c.Book
	return d
}

func (derivativeTable) revalue(f *Fund, shocked asset.Shocked) {
	f.Derivatives = slices.Clone(f.Derivatives)
	for i, d := range f.Derivatives {
		f.Derivatives[i] = d.restate(new(shocked.(*asset.ShockedHedges).Contract(i)))
	}
}

// advance lets contracts expire, and renews none.
func (derivativeTable) advance(next *rolling, closed asset.Portfolio, _ *esg.Date) {
	next.Derivatives = nil
	for i, d := range next.from.Derivatives {
		if aged, runs := closed.(*asset.Hedges).Aged(i); runs {
			next.Derivatives = append(next.Derivatives, d.restate(&aged))
		}
	}
}
