// Package solvency1 gives the solvency margin of a life insurer under Solvency I (marge de solvabilité), which Ifergan
// (2013) sets against Solvency II. Pension funds (FRPS) still hold such a margin (Code des assurances, R385-2).
//
// It is a formula on the statutory accounts, so it needs no scenario, and it follows the size of the business and
// not its risks. It leaves out the guarantee fund, the stress tests of an FRPS, and the items that a supervisor
// deducts or admits case by case.
package solvency1

import (
	"context"
	"errors"
	"fmt"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/warning"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A Margin is the margin that an insurer must hold, and the one that it has.
type Margin struct {
	// The parts of Required, each after reinsurance.
	OnReserves      float64 `json:"on_reserves"`
	OnUnits         float64 `json:"on_units"`
	OnCapitalAtRisk float64 `json:"on_capital_at_risk"`
	OnDisability    float64 `json:"on_disability"`
	Required        float64 `json:"required"` // exigence de marge

	// The parts of Available.
	Equity          float64 `json:"equity"` // statutory, with the capitalisation reserve, less deducted participations
	Subordinated    float64 `json:"subordinated"`
	UnrealisedGains float64 `json:"unrealised_gains"`
	Available       float64 `json:"available"` // marge constituée

	// Cover is Available / Required: 1.8 is 180%.
	Cover             float64 `json:"cover"`
	CoverWithoutGains float64 `json:"cover_without_gains"`

	Warnings []string `json:"warnings,omitempty"` // about the book
}

const (
	reserveRate, unitRate         = 0.04, 0.01
	atRiskRate, oneYearRate       = 0.003, 0.001
	premiumRate, claimsRate       = 0.18, 0.26
	leastReserves, leastRetention = 0.85, 0.5 // reinsurance counts no further
	subordinatedLimit, datedLimit = 0.5, 0.25
)

// Assess returns the margin of a book, over all its funds:
//
//	on reserves          4% of euro reserves, and of units that have a floor, times max(85%, net/gross)
//	on units             1% of the other units, times the same
//	on capital at risk   0.3%, or 0.1% for one-year death covers, times max(50%, net/gross)
//	on disability        the larger of 18% of premiums and 26% of expected claims, times max(50%, net/gross)
//
// The PPB and outstanding claims are no policy reserves, and the PAF and PGG count as such.
// The lower non-life rates on a large volume are not
// applied, since the book's unit is not known. The 1% on units supposes that their loadings are fixed for over five
// years, which a book does not say. If they are not, the law asks instead for 25% of last year's net expenses on
// them (Directive 2002/83/EC, Art. 28(7); Code des assurances, R334-13).
//
// Subordinated debt counts at its nominal, up to 50% of the lesser of the two margins, and dated debt up to 25% of
// it (Art. 27(3); R334-11). A book does not say which debt is dated, so all of tiers 2 and 3 is taken to be. The
// reduction of a dated loan over its last five years is not applied, since a book gives only its first call.
//
// Unrealised gains count if their total is above 0; the law asks for the supervisor's consent. Assets outside the
// funds have no book value, so Equity holds them at market value: any gain on them is in CoverWithoutGains too.
//
// A book with non-life business, or with nothing that needs a margin, is an error.
func Assess(ctx context.Context, b study.Book) (*Margin, error) {
	m, err := assess(ctx, b)
	if err != nil {
		return nil, fmt.Errorf("solvency I margin: %w", err)
	}
	return m, nil
}

func assess(ctx context.Context, b study.Book) (*Margin, error) {
	if err := b.Validate(); err != nil {
		return nil, err
	}
	if len(b.SCR.NonLife)+len(b.ICS.Closing.NonLife) > 0 {
		return nil, errors.New("the book has non-life business, whose margin needs its past claims: " +
			"leave it out to get that of the life business")
	}
	valuation, err := b.ValuationCurve(ctx, nil)
	if err != nil {
		return nil, err
	}
	economy := esg.Generator{Rates: esg.HullWhite{}} // a model needs one, though nothing is projected
	for _, name := range b.ALM.Indices() {
		economy.Indices = append(economy.Indices, esg.Index{Name: name})
	}
	m := &Margin{Warnings: b.Warnings}
	describe := func(book alm.Book) (risk.Insurer, error) {
		model, err := alm.New(book, valuation, esg.CertaintyEquivalent(economy), alm.Settings{})
		if err != nil {
			return risk.Insurer{}, err
		}
		m.Warnings = warning.Merge(m.Warnings, "", model.Warnings(alm.Figures{}))
		return model.Insurer(), nil
	}
	whole := b.ALM
	whole.Funds = nil
	for _, f := range b.ALM.Funds {
		whole.Funds = append(whole.Funds, unceded(f))
	}
	insurer, err := describe(b.ALM)
	if err != nil {
		return nil, err
	}
	gross, err := describe(whole)
	if err != nil {
		return nil, err
	}

	var e exposures
	var group int
	for i := range b.ALM.Funds {
		f := &b.ALM.Funds[i]
		for row := range f.PolicyRows() {
			e.addRow(f, row, gross.Groups[group].CapitalAtRisk)
			group++
		}
		if err := e.addReserves(b.ALM, f); err != nil {
			return nil, err
		}
		m.Equity += insurer.Funds[i].BookEquity
		m.UnrealisedGains += f.MarketValue() - f.BookValue()
	}
	retained := e.reserves.retention(leastReserves)
	m.OnReserves = reserveRate * (e.reserves.gross - e.units) * retained
	m.OnUnits = unitRate * e.units * retained
	m.OnCapitalAtRisk = (atRiskRate*(e.atRisk.gross-e.oneYear) + oneYearRate*e.oneYear) * e.atRisk.retention(leastRetention)
	m.OnDisability = max(premiumRate*e.premiums, claimsRate*e.claims.gross) * e.claims.retention(leastRetention)
	if m.Required = m.OnReserves + m.OnUnits + m.OnCapitalAtRisk + m.OnDisability; m.Required <= 0 {
		return nil, errors.New("the book has no reserve, capital at risk or premium that needs a margin")
	}
	m.setAvailable(&b)
	return m, nil
}

// setAvailable takes the funds' equity and gains on to the available margin.
func (m *Margin) setAvailable(b *study.Book) {
	bookValue := func(stated *float64, otherwise float64) float64 {
		if stated != nil {
			return *stated
		}
		return otherwise
	}
	for _, h := range b.OtherAssets {
		if h.Class != risk.Intangible {
			m.Equity += h.Value
		}
	}
	for _, l := range b.OtherLiabilities {
		m.Equity -= bookValue(l.Book, l.Value)
	}
	own := b.SCR.OwnFunds
	undated, dated := own.Restricted, own.Tier2+own.Tier3 // the funds' equity holds the money that they raised
	m.Equity -= undated + dated + own.OwnShares + own.Dividends + max(own.Participations, b.Deducted())
	for _, d := range b.Subordinated {
		m.Equity -= bookValue(d.Book, d.Nominal)
		if d.Tier == 1 {
			undated += d.Nominal
		} else {
			dated += d.Nominal
		}
	}
	m.UnrealisedGains = max(0, m.UnrealisedGains)

	// An item within a share of the available margin is within share/(1-share) of the rest of that margin.
	limit := func(share, rest float64) float64 { return max(0, min(share*m.Required, share/(1-share)*rest)) }
	admitted := func(rest float64) float64 {
		return min(undated+min(dated, limit(datedLimit, rest+undated)), limit(subordinatedLimit, rest))
	}
	m.Subordinated = admitted(m.Equity + m.UnrealisedGains)
	m.Available = m.Equity + m.Subordinated + m.UnrealisedGains
	m.Cover = m.Available / m.Required
	m.CoverWithoutGains = (m.Equity + admitted(m.Equity)) / m.Required
}
