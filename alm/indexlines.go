package alm

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// An IndexLine is a holding whose total return is that of an index.
type IndexLine struct {
	ID    string
	Class IndexClass

	// Index names the scenario index that an equity or property line follows.
	// Empty means [esg.Equity] or [esg.Property].
	Index string

	Cost        float64 // the book value is Cost - PDD
	PDD         float64 // write-down (provision pour dépréciation durable)
	Market      float64
	IncomeYield float64 // dividends or rents, taken out of the total return
	risk.Security
	FundTerms

	// Pooled lets the line be projected together with others of its class, as one with a Duration or
	// Contents always is. A long inventory then costs no more than a short one.
	Pooled bool

	_ struct{}
}

// An IndexClass is the asset class of an [IndexLine].
type IndexClass string

// The classes of index lines.
const (
	Equity   IndexClass = "equity"
	Property IndexClass = "property"
	BondFund IndexClass = "fund" // OPCVM obligataire: a zero-coupon bond of constant maturity

	CashSupport IndexClass = "cash" // only for a [UnitSupport]
)

var indexClasses = [...]IndexClass{Equity, Property, BondFund}

// index returns the name of the scenario index that the line follows.
func (l *IndexLine) index() string {
	switch {
	case l.Index != "":
		return l.Index
	case l.Class == Property:
		return esg.Property
	}
	return esg.Equity
}

// bucket returns the part of the allocation that the class is in.
func (c IndexClass) bucket() asset.Bucket {
	switch c {
	case Equity:
		return asset.Equity
	case Property:
		return asset.Property
	}
	return asset.BondFunds
}

func (c IndexClass) holdingClass() risk.Class {
	switch c {
	case Equity:
		return risk.Equity
	case Property:
		return risk.Property
	case CashSupport:
		return risk.Cash
	}
	return risk.Debt
}

// indexLineTable is the asset class of a fund's equity, property and bond funds.
type indexLineTable struct{}

func (indexLineTable) rows(f *Fund, yield func(AssetRow) bool) bool {
	for i := range f.IndexLines {
		l := &f.IndexLines[i]
		row := AssetRow{Table: "index_lines", Row: i, ID: l.ID, Class: l.Class.holdingClass(),
			Book: l.Cost - l.PDD, Market: l.Market, Security: &l.Security, bucket: l.Class.bucket()}
		if !yield(row) {
			return false
		}
	}
	return true
}

// keep leaves an empty line in a class of which the fund gets nothing, to invest in later.
func (indexLineTable) keep(f *Fund, share func(row int) float64) (rows int) {
	all, held := f.IndexLines, map[IndexClass]bool{}
	for i, l := range all {
		held[l.Class] = held[l.Class] || share(i) > 0
	}
	f.IndexLines = nil
	for i, l := range all {
		if k := share(i); k > 0 || !held[l.Class] {
			l.Cost, l.PDD, l.Market = k*l.Cost, k*l.PDD, k*l.Market
			l.Security = l.Security.Part(k)
			f.IndexLines = append(f.IndexLines, l)
			held[l.Class] = true
		}
	}
	return len(all)
}

func (indexLineTable) check(c *assetChecker, f *Fund) {
	for row := range f.IndexLines {
		l := &f.IndexLines[row]
		c.goTo("index_lines", row)
		if !slices.Contains(indexClasses[:], l.Class) {
			c.fail("class", "got %q, want equity, property or fund", l.Class)
			continue
		}
		if l.Class == BondFund && l.Index != "" {
			c.fail("index", "got %q, but a bond fund follows the curve and no index", l.Index)
		} else if l.Index != "" && (l.Pooled || l.Contents != "") {
			c.fail("index", "got %q, but a line that is pooled or has contents follows the standard indices", l.Index)
		}
		c.amount("cost", l.Cost)
		c.amount("pdd", l.PDD)
		if l.PDD > l.Cost && l.Cost >= 0 {
			c.outOfRange("pdd", "got %v, want at most the cost, %v", l.PDD, l.Cost)
		}
		c.amount("market", l.Market)
		c.charge("income_yield", l.IncomeYield)
		c.security(l.Class.holdingClass(), l.Security)
		c.fundTerms(&l.FundTerms, l.Class, &l.Security)
	}
}

func (indexLineTable) longestMaturity(f *Fund) int {
	longest := f.Rules.BondFundMaturity
	for i := range f.IndexLines {
		longest = max(longest, f.IndexLines[i].longestMaturity())
	}
	for i := range f.UnitSupports {
		longest = max(longest, f.UnitSupports[i].longestMaturity())
	}
	return longest
}

func (indexLineTable) prepare(f *fundModel, m *asset.Market) (asset.Class, error) {
	lines := make([]asset.Line, len(f.IndexLines))
	for i := range f.IndexLines {
		l := &f.IndexLines[i]
		holding := risk.Holding{ID: fmt.Sprint(l.Class, " ", l.ID), Class: l.Class.holdingClass(), Security: l.Security, Value: l.Market}
		line := f.model.line(holding, &l.FundTerms)
		line.Bucket, line.Index, line.Pooled = l.Class.bucket(), l.index(), line.Pooled || l.Pooled
		line.Cost, line.PDD, line.IncomeYield = l.Cost, l.PDD, l.IncomeYield
		lines[i] = line
	}
	return asset.NewLines(m, lines, f.Rules.lineRules()), nil
}

func (indexLineTable) revalue(f *Fund, shocked asset.Shocked) {
	f.IndexLines = slices.Clone(f.IndexLines)
	for i, value := range shocked.Values() {
		f.IndexLines[i].Market = value
	}
}

func (indexLineTable) advance(next *rolling, closed asset.Portfolio, _ *esg.Date) {
	next.IndexLines = slices.Clone(next.from.IndexLines)
	for i := range next.IndexLines {
		l := &next.IndexLines[i]
		l.Cost, l.PDD, l.Market = closed.(*asset.Lines).Line(i)
	}
}
