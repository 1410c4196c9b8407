package ringfence

import (
	"errors"
	"fmt"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/risk"
)

// A Pin ties a line to one fund.
type Pin string

// The pins.
const (
	Free      Pin = ""
	InCanton  Pin = "canton"
	InGeneral Pin = risk.GeneralFund
)

// BondFund is the class of bond funds (OPCVM obligataires). In the accounts they are no
// bonds: like equity and property they are cut pro rata, and count for the PRE.
const BondFund risk.Class = "bond_fund"

// A Line is one investment.
type Line struct {
	ID     string     `json:"id"`    // for messages and results
	Class  risk.Class `json:"class"` // [risk.Debt], [risk.Equity], [risk.Property] or [BondFund]
	Market float64    `json:"market"`
	Book   float64    `json:"book"`
	Pin    Pin        `json:"pin"`

	// For bonds only. Other lines that are not pinned are always cut pro rata.
	Duration  float64     `json:"duration"`  // see [Duration]
	Rating    risk.Rating `json:"rating"`    // scores 0 for AAA to 5 for B, and 6 if lower, unrated or not stated
	Divisible bool        `json:"divisible"` // the line may be cut between the funds
}

const worstScore = 6

func (l Line) score() float64 {
	if step, ok := l.Rating.Step(); ok {
		return float64(step)
	}
	return worstScore
}

func (l Line) check() error {
	if err := amount.Check(l); err != nil {
		return err
	}
	_, rated := l.Rating.Step()
	switch {
	case l.Class != risk.Debt && l.Class != risk.Equity && l.Class != risk.Property && l.Class != BondFund:
		return fmt.Errorf("field Class is %q: want debt, equity, property or bond_fund", l.Class)
	case l.Pin != Free && l.Pin != InCanton && l.Pin != InGeneral:
		return fmt.Errorf("field Pin is %q: want %q, %q or nothing", l.Pin, InCanton, InGeneral)
	case !rated && l.Rating != "" && l.Rating != risk.Unrated:
		return fmt.Errorf("field Rating is %q: want AAA to CCC, D or NR, with no notch (see risk.ParseRating)", l.Rating)
	}
	return nil
}

func checkLines(lines []Line) error {
	for i, l := range lines {
		if err := l.check(); err != nil {
			return fmt.Errorf("in Lines[%d] (%q): %w", i, l.ID, err)
		}
	}
	return nil
}

// Duration returns the Macaulay duration Σ t·P(t)·flow(t) / Σ P(t)·flow(t) on a risk-free
// curve, for a bond or for liabilities. flows[0] falls due in one year, flows[1] in two.
func Duration(c curve.Curve, flows []float64) (float64, error) {
	if c == nil {
		return 0, errors.New("ringfence: the curve is nil: want the risk-free curve")
	}
	var value, moment float64
	for i, flow := range flows {
		t := float64(i + 1)
		discounted := flow * c.Discount(t)
		if err := amount.Signed(fmt.Sprintf("flows[%d], discounted,", i), discounted); err != nil {
			return 0, fmt.Errorf("ringfence: %w", err)
		}
		value += discounted
		moment += t * discounted
	}
	if value <= 0 {
		return 0, fmt.Errorf("ringfence: the flows are worth %v: want more than 0", value)
	}
	return moment / value, nil
}

// A Sheet is a statutory balance sheet, with the market value of each line. It must balance:
//
//	book value of Lines and Hedges + Cash = PolicyReserves + PPB + CapitalisationReserve + PRE +
//		OtherProvisions + OtherLiabilities + Capital
type Sheet struct {
	Lines []Line  `json:"lines"`
	Cash  float64 `json:"cash"` // negative for an overdraft

	// Hedges are the derivatives, net: either value may be negative. Each is shared by the key.
	Hedges Value `json:"hedges,omitzero"`
	// OtherLiabilities are payables, deposits, repos and the like. They stay in the general fund.
	OtherLiabilities Value `json:"other_liabilities,omitzero"`

	PolicyReserves        float64 `json:"policy_reserves"`        // PM, provisions mathématiques
	PPB                   float64 `json:"ppb"`                    // provision pour participation aux bénéfices
	CapitalisationReserve float64 `json:"capitalisation_reserve"` // RC, réserve de capitalisation
	PRE                   float64 `json:"pre"`                    // provision pour risque d'exigibilité
	Capital               float64 `json:"capital"`                // shareholders' equity, RC aside; may be negative

	// OtherProvisions are the PAF and PGG. They follow the reserves that share in profits.
	OtherProvisions float64 `json:"other_provisions,omitzero"`
}

// BookValue returns the book value of the lines, the hedges and the cash.
func (s Sheet) BookValue() float64 { return s.invested().Book + s.Hedges.Book + s.Cash }

// MarketValue returns the market value of the lines, the hedges and the cash.
func (s Sheet) MarketValue() float64 { return s.invested().Market + s.Hedges.Market + s.Cash }

// Reserves returns all the liabilities but the capital.
func (s Sheet) Reserves() float64 {
	return s.PolicyReserves + s.PPB + s.CapitalisationReserve + s.PRE + s.OtherProvisions + s.OtherLiabilities.Book
}

// NextPRE returns the PRE of the next closing if prices stay as they are: min(L, PRE + L/3),
// with L the net unrealised loss on all lines but bonds (Code des assurances, R343-5).
func (s Sheet) NextPRE() float64 {
	loss := s.nonBondLoss()
	return min(loss, s.PRE+loss/3)
}

func (s Sheet) nonBondLoss() float64 {
	return max(0, -s.nonBonds().Gain())
}

func (s Sheet) nonBonds() Value {
	return s.class(risk.Equity).plus(s.class(risk.Property)).plus(s.class(BondFund))
}

func (s Sheet) class(c risk.Class) (v Value) {
	for _, l := range s.Lines {
		if l.Class == c {
			v = v.plus(Value{l.Market, l.Book})
		}
	}
	return v
}

func (s Sheet) invested() Value { return s.class(risk.Debt).plus(s.nonBonds()) }

// rounding is the relative size below which a difference of amounts is taken for 0.
const rounding = 1e-9

func (s Sheet) check() error {
	if err := checkLines(s.Lines); err != nil {
		return err
	}
	book, market := s.BookValue(), s.MarketValue()
	s.Lines = nil
	if err := amount.Check(s, "Cash", "Capital", "Hedges"); err != nil {
		return err
	}
	if book <= 0 || market <= 0 {
		return fmt.Errorf("the assets are worth %v at book and %v at market value: want more than 0", book, market)
	}
	if capital := book - s.Reserves(); math.Abs(capital-s.Capital) > rounding*book {
		return fmt.Errorf("field Capital is %v: want %.12g, the book value of assets (%.12g) less the reserves (%.12g), for the sheet to balance",
			s.Capital, capital, book, s.Reserves())
	}
	return nil
}

// A Value is what some assets are worth.
type Value struct {
	Market float64 `json:"market"`
	Book   float64 `json:"book"`
}

// Gain returns the unrealised gain, negative for a loss.
func (v Value) Gain() float64 { return v.Market - v.Book }

func (v Value) plus(o Value) Value    { return Value{v.Market + o.Market, v.Book + o.Book} }
func (v Value) scale(f float64) Value { return Value{v.Market * f, v.Book * f} }

// A Profile describes a portfolio of bonds. The last three fields are means weighted by
// market value, and 0 for an empty portfolio.
type Profile struct {
	Market   float64 `json:"market"`
	Duration float64 `json:"duration"`
	Score    float64 `json:"score"` // of the ratings: see [Line]
	GainRate float64 `json:"gain_rate"`
}

// profile describes the bonds among lines.
func profile(lines []Line) Profile {
	var p Profile
	for _, l := range lines {
		if l.Class == risk.Debt {
			p.Market += l.Market
			p.Duration += l.Market * l.Duration
			p.Score += l.Market * l.score()
			p.GainRate += l.Market - l.Book
		}
	}
	return Profile{p.Market, ratio(p.Duration, p.Market), ratio(p.Score, p.Market), ratio(p.GainRate, p.Market)}
}

// without describes what is left of p once part has gone.
func (p Profile) without(part Profile) Profile {
	left := p.Market - part.Market
	if left <= rounding*p.Market {
		return Profile{}
	}
	mean := func(whole, gone float64) float64 { return (p.Market*whole - part.Market*gone) / left }
	return Profile{left, mean(p.Duration, part.Duration), mean(p.Score, part.Score), mean(p.GainRate, part.GainRate)}
}

// ratio returns a/b, or 0 if b is too small to divide by.
func ratio(a, b float64) float64 {
	if r := a / b; math.Abs(r) <= 1e100 {
		return r
	}
	return 0
}
