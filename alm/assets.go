package alm

import (
	"iter"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// assetTables is the one list of asset classes, in the order of a fund's holdings. Cash is the
// ledger's, and unit-linked assets mirror the units. Classes trade in this order too.
func assetTables() []assetTable {
	return []assetTable{bondTable{}, indexLineTable{}, derivativeTable{}}
}

// An assetTable joins the rows of one asset class in a book to its projection, which is an [asset.Class].
// Its methods change no slice of a fund: they replace it.
type assetTable interface {
	// rows yields the rows in order, and reports whether yield wants more.
	rows(f *Fund, yield func(AssetRow) bool) bool

	// keep keeps a share of each row, and returns how many there were.
	keep(f *Fund, share func(row int) float64) (rows int)

	check(c *assetChecker, f *Fund)

	// longestMaturity bounds that of the longest price that the class reads from a scenario, in years.
	longestMaturity(f *Fund) int

	// prepare takes the rows of a valid fund. It may return nil if there is none.
	prepare(f *fundModel, m *asset.Market) (asset.Class, error)

	// revalue leaves the rows as a shock does.
	revalue(f *Fund, shocked asset.Shocked)

	// advance sets next year's rows, from the class's portfolio at the close of a real year.
	advance(next *rolling, closed asset.Portfolio, date *esg.Date)
}

// A heldClass is an asset class that a fund holds.
type heldClass struct {
	asset.Class
	table assetTable
}

// An assetChecker checks the assets of a fund against what its book holds.
type assetChecker struct {
	*checker
	book       *Book
	portfolios map[string]bool
}

// An AssetRow is one line of a fund's assets, of any class.
type AssetRow struct {
	Table string // as in a [FieldError], such as "bonds"
	Row   int    // position in that table's slice
	ID    string
	Class risk.Class // a bond fund is debt

	Book, Market float64        // with accrued interest; those of a derivative may be negative
	Security     *risk.Security // that of the row itself

	bucket asset.Bucket
}

// AssetRows yields the fund's lines, cash aside, in the order of its holdings: bonds, index lines, derivatives.
func (f *Fund) AssetRows() iter.Seq[AssetRow] {
	return func(yield func(AssetRow) bool) {
		for _, t := range assetTables() {
			if !t.rows(f, yield) {
				return
			}
		}
	}
}

// KeepAssets leaves the fund a share of each of its [Fund.AssetRows], numbered from 0. A line with no share goes,
// except that each class of index lines keeps one. It makes new slices, so a copy of the fund does not change.
func (f *Fund) KeepAssets(share func(line int) float64) {
	first := 0
	for _, t := range assetTables() {
		first += t.keep(f, func(row int) float64 { return share(first + row) })
	}
}

// MarketValue returns the market value of the fund's assets, unit-linked ones aside.
func (f *Fund) MarketValue() float64 {
	total := f.Cash
	for row := range f.AssetRows() {
		total += row.Market
	}
	return total
}

// BookValue returns the value of the same assets in the statutory accounts.
func (f *Fund) BookValue() float64 {
	total := f.Cash
	for row := range f.AssetRows() {
		total += row.Book
	}
	return total
}
