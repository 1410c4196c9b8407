package study

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// An OtherLiability is one that is neither a technical provision nor own funds: a payable, a reinsurer's
// deposit, a repo. It is not projected, and the assets behind it stay invested.
type OtherLiability struct {
	ID   string
	Fund int       // position in the book's funds
	Kind risk.Kind // one of class [risk.Liability]

	Value    float64  // on the economic balance sheet, 0 or more
	Book     *float64 // in the statutory accounts; nil means Value
	Duration float64  // modified, from 0 to 50 years
	Currency string   // ISO 4217; empty for the book's

	_ struct{}
}

const longestDuration = 50

func (l OtherLiability) bookValue() float64 { return *cmp.Or(l.Book, &l.Value) }

func (l OtherLiability) holding() risk.Holding {
	return risk.Holding{ID: cmp.Or(l.ID, string(l.Kind)), Fund: l.Fund, Class: risk.Liability, Value: -l.Value,
		Duration: l.Duration, Security: risk.Security{Kind: l.Kind, Currency: l.Currency}}
}

func (l OtherLiability) check(b *Book) error {
	switch {
	case l.Kind == "":
		return fault.In("Kind", "it is missing: want a kind of liability, such as %s", risk.Payable)
	case !l.Kind.Fits(risk.Liability):
		return fault.In("Kind", "%w", risk.Security{Kind: l.Kind}.Check(risk.Liability))
	case !(l.Duration >= 0 && l.Duration <= longestDuration):
		return fault.Is("Duration", l.Duration, "want 0 to %d years", longestDuration)
	}
	return cmp.Or(b.checkFund(l.Fund), amount.Positive("Value", l.Value), amount.Positive("Book", l.bookValue()),
		risk.Security{Currency: l.Currency}.Check(risk.Liability))
}

// A SecuritiesLoan is securities lent or put in repo (prêt de titres, pension livrée). They stay among the
// assets with their market charges, and the borrower is a counterparty for their value less the collateral.
type SecuritiesLoan struct {
	Fund       int    // position in the book's funds
	Issuer     string // the borrower
	Rating     risk.Rating
	Value      float64
	Collateral float64

	_ struct{}
}

// holding returns the exposure to the borrower, which is off the balance sheet
// (EIOPA's guideline 8 on market and counterparty risk exposures).
func (l SecuritiesLoan) holding() risk.Holding {
	return risk.Holding{ID: strings.TrimSpace("securities lent " + l.Issuer), Fund: l.Fund, Class: risk.Commitment,
		Security: risk.Security{Kind: risk.Lent, Issuer: l.Issuer, Rating: l.Rating, Nominal: max(l.Value-l.Collateral, 0)}}
}

func (l SecuritiesLoan) check(b *Book) error {
	if err := (risk.Security{Rating: l.Rating}).Check(risk.Cash); err != nil {
		return fault.In("Rating", "%w", err)
	}
	return cmp.Or(b.checkFund(l.Fund), amount.Positive("Value", l.Value), amount.Positive("Collateral", l.Collateral))
}

func (b *Book) checkFund(fund int) error {
	if fund < 0 || fund >= len(b.ALM.Funds) {
		return fault.Is("Fund", fund, "want the position of one of the book's %d funds", len(b.ALM.Funds))
	}
	return nil
}

// checkRows checks each row of one of the book's lists. A row's check returns a fault of one
// of its fields, to which this gives its whole path and its position.
func checkRows[T interface{ check(*Book) error }](b *Book, list fault.Field, rows []T) error {
	for i, row := range rows {
		if e := fault.Find(row.check(b)); e != nil {
			e.Field = list + "[]." + e.Field
			return fmt.Errorf("field %w", fault.Inner(e).(*fault.Error).At(i))
		}
	}
	return nil
}
