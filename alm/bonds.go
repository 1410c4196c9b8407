package alm

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A Bond is one line of bonds or loans. Its flows fall at its maturity, and every 1/Frequency years before.
type Bond struct {
	ID       string
	Nominal  float64 // outstanding; of an indexed bond, indexed up to today
	Coupon   float64 // yearly rate on the nominal; of a floater, the running one, margin included
	Maturity int     // whole years left, at least 1; or 0 with a Term
	Term     float64 // years left, if they are not whole
	Indexed  bool    // on inflation
	Book     float64 // value of the whole line in the statutory accounts
	Market   float64 // and on the market: an amount, not a price in percent
	Accrued  float64 // interest (coupon couru), added to both; 0 if they include it
	risk.Security

	Frequency  int // coupons a year: 1, 2, 4 or 12; 0 means 1
	Redemption Redemption

	Floating bool    // the coupons after the next follow the short rate (taux variable)
	Margin   float64 // over that rate

	Call      float64 // years to the issuer's next call; 0 for none
	CallPrice float64 // as a share of the nominal; 0 means 1

	_ struct{}
}

// Years returns the time left to maturity: Maturity or Term.
func (b *Bond) Years() float64 { return float64(b.Maturity) + b.Term }

// A Redemption says how the nominal of a bond is repaid. The empty one means Bullet.
type Redemption string

// The redemptions.
const (
	Bullet         Redemption = "bullet"  // at maturity (in fine)
	EqualPrincipal Redemption = "linear"  // in equal parts, with each coupon
	EqualPayments  Redemption = "annuity" // so that coupon and principal add up to the same each time
)

// A Reinvestment is one kind of par bond that the fund buys.
type Reinvestment struct {
	Weight   float64 // share of each purchase; the weights add up to 1
	Maturity int     // years
	Spread   float64 // over the valuation curve
	risk.Security

	_ struct{}
}

// bondTable is the asset class of a fund's bonds and of its reinvestments.
type bondTable struct{}

func (bondTable) rows(f *Fund, yield func(AssetRow) bool) bool {
	for i := range f.Bonds {
		b := &f.Bonds[i]
		row := AssetRow{Table: "bonds", Row: i, ID: b.ID, Class: risk.Debt,
			Book: b.Book + b.Accrued, Market: b.Market + b.Accrued, Security: &b.Security, bucket: asset.Bonds}
		if !yield(row) {
			return false
		}
	}
	return true
}

func (bondTable) keep(f *Fund, share func(row int) float64) (rows int) {
	all := f.Bonds
	f.Bonds = nil
	for i, b := range all {
		if k := share(i); k > 0 {
			b.Nominal, b.Book, b.Market, b.Accrued = k*b.Nominal, k*b.Book, k*b.Market, k*b.Accrued
			b.Security = b.Security.Part(k)
			f.Bonds = append(f.Bonds, b)
		}
	}
	return len(all)
}

func (bondTable) longestMaturity(f *Fund) (longest int) {
	for i := range f.Bonds {
		longest = max(longest, int(math.Ceil(f.Bonds[i].Years())))
	}
	for i := range f.Reinvestment {
		longest = max(longest, f.Reinvestment[i].Maturity)
	}
	return longest
}

func (b *Bond) projected() asset.Bond {
	p := asset.Bond{ID: b.ID, Nominal: b.Nominal, Coupon: b.Coupon, Term: b.Years(), Frequency: max(b.Frequency, 1),
		Indexed: b.Indexed, Floating: b.Floating, Margin: b.Margin, Call: b.Call, CallPrice: cmp.Or(b.CallPrice, 1),
		Book: b.Book + b.Accrued, Market: b.Market + b.Accrued, Security: &b.Security}
	switch b.Redemption {
	case EqualPrincipal:
		p.Redemption = asset.EqualPrincipal
	case EqualPayments:
		p.Redemption = asset.EqualPayments
	}
	return p
}

func (bondTable) prepare(f *fundModel, m *asset.Market) (asset.Class, error) {
	bonds, purchases := make([]asset.Bond, len(f.Bonds)), make([]asset.Purchase, len(f.Reinvestment))
	for i := range f.Bonds {
		bonds[i] = f.Bonds[i].projected()
	}
	for i := range f.Reinvestment {
		r := &f.Reinvestment[i]
		purchases[i] = asset.Purchase{Weight: r.Weight, Spread: r.Spread, Maturity: r.Maturity, Security: &r.Security}
	}
	return asset.NewBonds(m, bonds, purchases)
}

// setValues takes values with their accrued interest, which stays apart as long as it is the lesser part of both.
func (b *Bond) setValues(book, market, accrued float64) {
	if 2*math.Abs(accrued) >= min(book, market) {
		accrued = 0
	}
	b.Book, b.Market, b.Accrued = book-accrued, market-accrued, accrued
}

func (bondTable) revalue(f *Fund, shocked asset.Shocked) {
	f.Bonds = slices.Clone(f.Bonds)
	for i, value := range shocked.Values() {
		b := &f.Bonds[i]
		b.setValues(b.Book+b.Accrued, value, b.Accrued)
	}
}

// aged returns the bond a year later, when the same part of a coupon has accrued.
func (b Bond) aged(to *asset.Bond, kept float64) Bond {
	accrued := b.Accrued * to.Nominal / b.Nominal
	if b.Floating {
		periods := to.Term * float64(to.Frequency)
		elapsed := max(math.Ceil(periods-leastTime)-periods, 0) / float64(to.Frequency)
		accrued = ifPositive(math.Abs(accrued), to.Nominal*to.Coupon*elapsed, 0)
	}
	b.setValues(to.Book, to.Market, accrued)
	b.Nominal, b.Coupon, b.Security = to.Nominal, to.Coupon, b.Security.Part(kept)
	if b.Term > 0 {
		b.Term = to.Term
	} else {
		b.Maturity--
	}
	if b.Call = to.Call; b.Call == 0 {
		b.CallPrice = 0
	}
	return b
}

// advance ages each bond, keeps the share that was not sold, and adds the bonds bought.
func (bondTable) advance(next *rolling, closed asset.Portfolio, date *esg.Date) {
	ladders := closed.(*asset.Ladders)
	next.Bonds, next.Reinvestment = nil, slices.Clone(next.Reinvestment)
	aged, kept := ladders.Aged(date)
	for i, b := range next.from.Bonds {
		if aged[i].Nominal > 0 {
			next.Bonds = append(next.Bonds, b.aged(&aged[i], kept))
		}
	}
	for i, kind := range next.Reinvestment {
		if amount, coupon := ladders.Bought(i, date); amount > 0 {
			next.Bonds = append(next.Bonds, Bond{ID: rowID(&next.from.model.book, "", fmt.Sprint("bought ", i+1)),
				Nominal: amount, Book: amount, Market: amount, Coupon: coupon, Maturity: kind.Maturity, Security: kind.Security})
		}
	}
}
