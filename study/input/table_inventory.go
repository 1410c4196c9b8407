package input

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/calendar"
	"github.com/solvency/solvency/internal/currency"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const inventoryName = "inventory"

// The columns of the template that only the inventory reads.
const (
	nominalColumn    = "19_nominal_amount"
	quotedColumn     = "22_market_valuation_in_quotation_currency"
	dirtyValueColumn = "24_market_valuation_in_portfolio_currency"
	cleanValueColumn = "25_clean_market_valuation_in_portfolio_currency"
	marginColumn     = "37_interest_rate_margin"
	callDateColumn   = "43_call_put_date"
	callPriceColumn  = "45_strike_price"
)

// An inventoryRow is one asset that the insurer holds directly.
type inventoryRow struct {
	tptLine
	name string

	value                  float64
	nominal, quoted, clean *float64
	book, pdd, incomeYield float64

	hasCoupon bool   // if only one of 0
	inPercent bool   // its cell shows that it is
	reference string // the index of its rate

	marginPercent, callPercent float64
	sinkable, callable         bool
	callDate                   time.Time
}

func inventoryColumns() []field[inventoryRow] {
	type row = inventoryRow
	redemptions := map[string]bool{"sinkable": true, "bullet": false, "perpetual": false}
	options := map[string]bool{"cal": true, "call": true, "put": false, "cap": false, "flr": false, "floor": false, "n": false}
	return byNumber(slices.Concat(inventoryLineColumns(), []field[row]{
		{"17_instrument_name", "names a line that has no code",
			at(plainTexts, func(r *row) *string { return &r.name }), rarely("none")},
		{nominalColumn, "of debt, in its own currency; of an indexed bond, indexed up to today",
			behind(amounts, func(r *row) **float64 { return &r.nominal }), rarely("required for debt; of a deposit, its value")},
		{quotedColumn, "it gives the exchange rate of that nominal",
			behind(amounts, func(r *row) **float64 { return &r.quoted }), rarely("required for debt in another currency")},
		{dirtyValueColumn, "in the book's currency, with accrued interest",
			at(amounts, func(r *row) *float64 { return &r.value }), required},
		{cleanValueColumn, "the same without it",
			behind(amounts, func(r *row) **float64 { return &r.clean }), rarely("none has accrued")},
		{"34_interest_rate_reference_identification", "the index of a Variable rate, which makes it a floater",
			at(plainTexts, func(r *row) *string { return &r.reference }), rarely("none")},
		{marginColumn, "of a floater, in percent",
			inPercent(func(r *row) *float64 { return &r.marginPercent }), rarely("0")},
		{"40_redemption_type", "Sinkable for equal payments of principal",
			coded("Bullet or Sinkable", redemptions, nil, func(r *row) *bool { return &r.sinkable }), rarely("Bullet")},
		{"42_callable_putable", "Cal if the issuer may call it; other options are left out",
			coded("Cal, Put, Cap or Flr", options, nil, func(r *row) *bool { return &r.callable }), rarely("no call")},
		{callDateColumn, "the next call", at(tptDates, func(r *row) *time.Time { return &r.callDate }), rarely("no call")},
		{callPriceColumn, "of that call, in percent",
			inPercent(func(r *row) *float64 { return &r.callPercent }), rarely("100")},
		{"book", "book value, without accrued interest and net of `pdd`",
			at(amounts, func(r *row) *float64 { return &r.book }), required},
		{"pdd", "write-down of equity, property or a fund",
			at(sizes, func(r *row) *float64 { return &r.pdd }), defaultsTo("0")},
		{"income_yield", "their dividends or rents",
			at(charges.usually(0, 0.12), func(r *row) *float64 { return &r.incomeYield }), defaultsTo("0")},
	}))
}

// inventoryLineColumns also note how a row states its coupon.
func inventoryLineColumns() []field[inventoryRow] {
	columns := within(func(r *inventoryRow) *tptLine { return &r.tptLine }, lineColumns())
	for k := range columns {
		switch c, read := &columns[k], columns[k].read; c.name {
		case rateTypeColumn:
			c.read = func(r *inventoryRow, cell table.Cell) error {
				r.hasCoupon = r.hasCoupon || strings.HasPrefix(table.Key(cell.Raw()), "zero")
				return read(r, cell)
			}
		case couponColumn:
			c.absence = "required for debt, except bills, money-market paper and deposits"
			c.read = func(r *inventoryRow, cell table.Cell) error {
				r.hasCoupon, r.inPercent = true, cell.InPercent() || strings.HasSuffix(cell.Raw(), "%")
				return read(r, cell)
			}
		}
	}
	return columns
}

// inventoryColumn returns the column of the inventory behind one of the table that a row joined.
func inventoryColumn(name, column string) string {
	if name == bondsName && column == "market" {
		return cleanValueColumn
	}
	return cmp.Or(map[string]string{
		"id": codeColumn, "contents": codeColumn, "nominal": nominalColumn, "coupon": couponColumn, "maturity": maturityDate,
		"market": dirtyValueColumn, "amount": dirtyValueColumn, "accrued": cleanValueColumn, "cost": "book", "margin": marginColumn,
		"call_date": callDateColumn, "call_price": callPriceColumn, "issuer": issuerColumn, "currency": currencyColumn,
		"kind": cicColumn, "class": cicColumn,
	}[column], column)
}

func inventoryTable() bookTable {
	t := byFund(layout[inventoryRow]{name: inventoryName, optional: true, template: true, columns: inventoryColumns(),
		meaning: "The assets held directly, in the columns of the TPT. Debt joins `bonds`, cash `bank_accounts`, " +
			"and the rest `index_lines`, where a saved book has them."},
		func(l *loader, line, fund int, r *inventoryRow) { l.inventoryReader.take(line, fund, r) },
		func(*study.Book) iter.Seq2[int, inventoryRow] { return slices.All([]inventoryRow(nil)) })
	read := t.read
	t.read = func(l *loader) {
		reader := &inventoryReader{loader: l, loaded: make(map[string]bool)}
		l.inventoryReader = reader
		for _, p := range l.book.ALM.Portfolios {
			reader.loaded[p.ID] = true
		}
		read(l)
		for _, d := range reader.doubts {
			l.warnOf(inventoryName, d.column, d.rows)
		}
		if !reader.hasPercents {
			l.warnOf(inventoryName, couponColumn, reader.tinyCoupons)
		}
	}
	return t
}

// An inventoryReader shares the rows of the inventory among the other tables.
type inventoryReader struct {
	*loader
	loaded map[string]bool // the portfolios
	doubts []inventoryDoubt

	tinyCoupons suspectRows
	hasPercents bool // some coupon can only be in percent
}

type inventoryDoubt struct {
	column, problem string
	rows            suspectRows
}

func (r *inventoryReader) doubt(line int, column, problem string) {
	i := slices.IndexFunc(r.doubts, func(d inventoryDoubt) bool { return d.column == column && d.problem == problem })
	if i < 0 {
		i, r.doubts = len(r.doubts), append(r.doubts, inventoryDoubt{column: column, problem: problem})
	}
	r.doubts[i].rows.add(line, errors.New(problem))
}

func (r *inventoryReader) take(line, fund int, row *inventoryRow) {
	if !currency.Known(row.Currency) {
		r.fail(inventoryName, line, currencyColumn, "got %s, want an ISO 4217 code, such as USD", table.Quote(row.Currency))
		return
	}
	class, kind, cause := row.Classify()
	security := risk.Security{Kind: kind, Issuer: row.Issuer, Rating: row.Rating}
	if row.Currency != r.earlyParameters().currency {
		security.Currency = row.Currency
	}
	lookedThrough := row.IsFund() && r.loaded[row.Code]
	if cause != "" && !lookedThrough {
		r.doubt(line, cmp.Or(causeColumns[cause], cicColumn), string(cause))
	}
	if class == risk.Debt || class == risk.Cash {
		if row.pdd != 0 {
			r.doubt(line, "pdd", "it has no effect on debt or cash")
		}
		if row.incomeYield != 0 {
			r.doubt(line, "income_yield", "it has no effect on debt or cash")
		}
	}
	row.value = row.signed(row.value)
	id, f := cmp.Or(row.Code, row.name), &r.book.ALM.Funds[fund]
	switch {
	case class == risk.Derivative:
		r.fail(inventoryName, line, cicColumn, "got %s, which is a derivative: enter it in the table %s",
			table.Quote(row.CIC), derivativesName)
	case class == risk.Cash:
		if math.Abs(row.signed(row.book)-row.value) > 0.01*math.Abs(row.value) {
			r.doubt(line, "book", "cash is booked at its value, and this differs from it by over 1%")
		}
		f.BankAccounts = append(f.BankAccounts, alm.BankAccount{ID: id, Amount: row.value, Security: security})
		r.inventoryCash[fund] += row.value
		r.note(bankAccountsName, fund, -line)
	case row.value < 0:
		r.fail(inventoryName, line, dirtyValueColumn, "got %v, want 0 or more: enter what is owed in the table %s",
			row.value, otherLiabilitiesName)
	case class == risk.Debt:
		if bond, ok := r.bond(line, row, security); ok {
			bond.ID = id
			f.Bonds = append(f.Bonds, bond)
			r.note(bondsName, fund, -line)
		}
	default:
		x := row.indexLine(class, security, lookedThrough)
		x.ID = id
		f.IndexLines = append(f.IndexLines, x)
		r.note(indexLinesName, fund, -line)
	}
}

func (row *inventoryRow) indexLine(class risk.Class, security risk.Security, lookedThrough bool) alm.IndexLine {
	x := alm.IndexLine{Class: alm.Equity, Cost: row.book + row.pdd, PDD: row.pdd, Market: row.value,
		IncomeYield: row.incomeYield, Pooled: true}
	switch {
	case lookedThrough:
		x.Contents = row.Code
		x.Class = cmp.Or(map[string]alm.IndexClass{"41": alm.Equity, "45": alm.Property}[row.Category()], alm.BondFund)
	case class == risk.Property:
		x.Class, x.Security = alm.Property, security
		x.Issuer = cmp.Or(x.Issuer, row.Code, row.name)
	default:
		x.Security = security
	}
	return x
}

// bond returns the bond of a row of debt, or reports what it lacks.
func (r *inventoryReader) bond(line int, row *inventoryRow, security risk.Security) (b alm.Bond, ok bool) {
	fail := func(column string, err error) (alm.Bond, bool) {
		if !errors.Is(err, errNoDate) || !r.unread[inventoryName] { // every other row would repeat it
			r.fail(inventoryName, line, column, "%v", err)
		}
		return b, false
	}
	b = alm.Bond{Coupon: row.CouponPercent / 100, Book: row.book, Market: *cmp.Or(row.clean, &row.value), Security: security,
		Indexed: row.RateType == lookthrough.InflationLinked, Floating: row.RateType == lookthrough.Floating}
	b.Accrued = row.value - b.Market
	switch {
	case row.nominal == nil && security.Kind == risk.Deposit:
		b.Nominal = b.Market
	case row.nominal == nil:
		return fail(nominalColumn, errors.New("it is missing: debt needs its nominal"))
	case row.quoted != nil && *row.quoted > 0:
		b.Nominal = *row.nominal * (row.value / *row.quoted)
	case security.Currency == "":
		b.Nominal = *row.nominal
	default:
		return fail(quotedColumn, errors.New("want a value above 0, to convert the nominal of debt in another currency"))
	}
	if !row.hasCoupon && !slices.Contains([]string{"15", "23", "24", "73", "74"}, row.Category()) {
		return fail(couponColumn, errors.New("it is missing: debt needs its coupon, or 0 if it has none"))
	}
	if row.Maturity.IsZero() {
		return fail(maturityDate, errors.New("it is missing: debt needs its maturity, or 9999-12-31 for a perpetual"))
	}
	years, err := r.yearsTo(row.Maturity)
	if err != nil {
		return fail(maturityDate, err)
	}
	if years <= 0 {
		return fail(maturityDate, errors.New("got "+table.Date(row.Maturity)+", want a day after the valuation date"))
	}
	const longest = 150 // years; some hybrids are issued for 1,000
	if years > longest {
		years = calendar.Perpetual
		r.doubt(line, maturityDate, "it is over 150 years away, so the line counts as a perpetual")
	}
	setYears(&b, years)
	r.schedule(line, row, &b)
	r.settleRate(line, row, &b)
	return b, true
}

// schedule completes a bond with what sets its flows.
func (r *inventoryReader) schedule(line int, row *inventoryRow, b *alm.Bond) {
	if isFrequency(row.Frequency) {
		b.Frequency = row.Frequency
	}
	if row.sinkable {
		b.Redemption = alm.EqualPrincipal
	}
	if !row.callable {
		return
	}
	if call, err := r.yearsTo(row.callDate); err == nil && call > 0 && call < b.Years() {
		b.Call, b.CallPrice = call, row.callPercent/100
	} else if !row.callDate.Equal(row.Maturity) {
		r.doubt(line, callDateColumn, "it is missing, or not between the valuation date and maturity, so the call is left out")
	}
}

var errTinyCoupons = errors.New("every coupon is below 0.1%: this column is in percent, so write 3.38 for 3.38%")

// settleRate says whether a bond floats, once its call is known.
func (r *inventoryReader) settleRate(line int, row *inventoryRow, b *alm.Bond) {
	const leastUsual = 0.1 // percent
	if row.CouponPercent >= leastUsual || row.inPercent {
		r.hasPercents = true
	} else if row.CouponPercent > 0 {
		r.tinyCoupons.add(line, errTinyCoupons)
	}
	variable := row.RateType == lookthrough.Variable
	if variable && b.Call == 0 { // a callable one is as a rule fixed until its call
		b.Floating = row.marginPercent != 0 || row.reference != ""
	}
	switch {
	case b.Floating:
		b.Margin = row.marginPercent / 100
	case variable:
		r.doubt(line, rateTypeColumn, "a Variable rate with a call, or with neither a margin nor an index, "+
			"is taken as fixed at its running coupon: write Fixed or Floating")
	case row.marginPercent != 0:
		r.doubt(line, marginColumn, "it has no effect, since the rate is not Floating")
	}
}
