package capitaltest

import (
	"context"
	"errors"
	"math"

	"github.com/solvency/solvency/risk"
)

// Each fund of a [Model] owes these amounts, and each curve is flat at its rate.
const (
	Guaranteed, Discretionary = 500, 200
	HomeRate, ForeignRate     = 0.02, 0.04
)

// A Model is a valuer and a pricer whose figures can be worked out by hand. A holding moves like a zero-coupon
// bond of its duration, at the one-year rate. Guaranteed benefits never move. Discretionary ones take the share
// Sharing of what the assets gain, revaluations aside.
type Model struct {
	Insurer risk.Insurer
	Sharing float64
	Listed  string // the foreign currency that has its own curve

	// Contracts are the derivatives that are priced, by position. Each is followed by one notional holding.
	Contracts map[int]Contract
}

// A Contract gains what its notional holding does, unless it is a put.
type Contract struct {
	Strike  float64 // if above 0, it is a put that gains its intrinsic value
	Counted float64 // if above 0, the share of a gain that counts pro rata
}

// Gains implements [risk.Pricer].
func (m *Model) Gains(s risk.Shock) (gains []risk.Gain, err error) {
	if s.Revaluations != nil {
		return nil, errors.New("a pricer is sent no revaluation")
	}
	changes := m.changes(s)
	for i := range m.Insurer.Holdings {
		if _, ok := m.Contracts[i]; ok {
			gains = append(gains, risk.Gain{Holding: i, Amount: m.gain(i, s, changes)})
		}
	}
	return gains, nil
}

func (m *Model) changes(s risk.Shock) []float64 {
	changes := make([]float64, len(m.Insurer.Holdings))
	for _, v := range s.Values {
		changes[v.Holding] = v.Change
	}
	return changes
}

func (m *Model) gain(i int, s risk.Shock, changes []float64) float64 {
	h := &m.Insurer.Holdings[i]
	if c, ok := m.Contracts[i]; ok {
		exposure, change := m.Insurer.Holdings[i+1].Value, changes[i+1]
		gain := exposure * change
		if c.Strike > 0 {
			gain = -exposure * max(0, c.Strike-1-change)
		}
		if s.ProRata && gain > 0 && c.Counted > 0 {
			gain *= c.Counted
		}
		return gain + h.Value*changes[i]
	}
	growth := 1.0
	switch foreign := m.Listed != "" && h.Currency == m.Listed; {
	case foreign && s.ForeignCurves != nil:
		growth = (1 + s.ForeignCurves[0].Rates[0]) / (1 + ForeignRate)
	case !foreign && s.MarketCurves != nil:
		growth = (1 + s.MarketCurves[0].Rates[0]) / (1 + HomeRate)
	}
	return h.Value * (math.Pow(growth, -h.Duration)*(1+changes[i]) - 1)
}

// Value implements [risk.Valuer].
func (m *Model) Value(_ context.Context, shocks []risk.Shock) (balances []risk.Balance, err error) {
	for _, s := range shocks {
		balances = append(balances, risk.Balance{Funds: m.funds(s), Groups: make([]risk.GroupBalance, len(m.Insurer.Groups))})
	}
	return balances, nil
}

func (m *Model) funds(s risk.Shock) []risk.FundBalance {
	funds, changes := make([]risk.FundBalance, len(m.Insurer.Funds)), m.changes(s)
	for i, h := range m.Insurer.Holdings {
		if h.Notional {
			continue
		}
		f, gain, sharing := &funds[h.Fund], m.gain(i, s, changes), m.Sharing
		for _, g := range s.Revaluations {
			if g.Holding == i {
				gain, sharing = g.Amount, 0
			}
		}
		if h.Class == risk.Liability {
			f.OtherLiabilities.Value -= h.Value + gain
			continue
		}
		f.Assets.Value += h.Value + gain
		f.Discretionary.Value += sharing * gain
	}
	for i := range funds {
		f := &funds[i]
		f.Discretionary.Value += Discretionary
		f.BestEstimate.Value = Guaranteed + f.Discretionary.Value
		f.RunOff = []risk.RunOffYear{{}, {Flow: f.BestEstimate, Benefits: f.BestEstimate}}
	}
	return funds
}

// NewModel returns a model of one with-profit fund in euros, which holds 1000 of state debt with
// no duration, and then the holdings. Each derivative that a notional holding follows is priced.
func NewModel(holdings ...risk.Holding) *Model {
	state := risk.Holding{ID: "state", Class: risk.Debt, Value: 1000, Security: security{Kind: risk.Government, Rating: risk.AA}}
	m := &Model{Contracts: make(map[int]Contract), Insurer: risk.Insurer{
		Currency: "EUR",
		Funds:    []risk.Fund{{Name: risk.GeneralFund}},
		Groups:   []risk.Group{{Line: risk.WithProfit}},
		Holdings: append([]risk.Holding{state}, holdings...),
	}}
	for i, h := range holdings {
		if h.Notional {
			m.Contracts[i] = Contract{}
		}
	}
	return m
}

// Shares returns a diversified line of listed equity.
func Shares(value float64, currency string) risk.Holding {
	return risk.Holding{ID: "shares", Class: risk.Equity, Value: value,
		Security: security{Kind: risk.ListedEquity, Diversified: true, Currency: currency}}
}

// Derivative returns a bilateral contract with a bank rated A, with two years left.
func Derivative(id string, value float64) risk.Holding {
	return risk.Holding{ID: id, Class: risk.Derivative, Value: value, MeanTerm: 2,
		Security: security{Kind: risk.Bilateral, Issuer: "Bank", Rating: risk.A}}
}

// Exposure returns a notional holding. One to equity is listed.
func Exposure(class risk.Class, value float64, currency string) risk.Holding {
	h := risk.Holding{Class: class, Value: value, Notional: true, Security: security{Currency: currency}}
	if class == risk.Equity {
		h.Kind = risk.ListedEquity
	}
	return h
}

// Liability returns another liability, of a positive amount.
func Liability(kind risk.Kind, amount float64) risk.Holding {
	return risk.Holding{ID: string(kind), Class: risk.Liability, Value: -amount, Security: security{Kind: kind}}
}
