package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/label"
	"github.com/solvency/solvency/risk"
)

// words turns a keyword into a label.
func words[T ~string](keyword T) string {
	text := strings.ReplaceAll(string(keyword), "_", " ")
	if text == "" {
		return "Kind not stated"
	}
	if rest, ok := strings.CutPrefix(text, "sts "); ok {
		return "STS " + rest
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// holdingLabel names a holding. One that is seen by look-through keeps the name that its fund's manager gave it.
func holdingLabel(h *risk.Holding) string {
	if h.Within != "" {
		return fmt.Sprintf("%s, in %s", h.ID, label.Holding(h.Within))
	}
	return label.Holding(h.ID)
}

// otherLiabilities adds them to a balance sheet, by kind, if there are any.
func (r *Report) otherLiabilities(total risk.Estimate, holdings []risk.Holding) {
	if total.Value == 0 {
		return
	}
	r.row(1, "Other liabilities", r.amount(total))
	owed := make(map[risk.Kind]float64)
	for i := range holdings {
		if h := &holdings[i]; h.Class == risk.Liability {
			owed[h.Kind] -= h.Value
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(owed)) {
		r.row(2, words(kind), r.amount(exactly(owed[kind])))
	}
}

// The columns of the assets after look-through.
const (
	heldDirectly = iota
	throughFunds
	unitLinked
	exposure
)

// amounts is one row of that table.
type amounts [exposure + 1]float64

func (a *amounts) add(b amounts) {
	for k := range a {
		a[k] += b[k]
	}
}

// assetClasses are those that add up to the assets, in the order shown.
var assetClasses = []risk.Class{
	risk.Debt, risk.Equity, risk.Property, risk.Cash, risk.Derivative, risk.Receivable, risk.Commitment, risk.Intangible,
}

// An assetRow is a kind of asset or, for a forward, a currency.
type assetRow struct {
	class    risk.Class
	kind     risk.Kind
	currency string
}

func (a assetRow) label() string {
	if a.currency != "" {
		return "Forwards on " + a.currency
	}
	return words(a.kind)
}

// sumAssets adds up the holdings by row. It also reports whether any is seen through a fund or is an exposure.
func sumAssets(holdings []risk.Holding) (sums map[assetRow]*amounts, seenThrough bool) {
	sums = make(map[assetRow]*amounts)
	for i := range holdings {
		h := &holdings[i]
		seenThrough = seenThrough || h.Within != "" || h.Notional
		row, column, value := assetRow{class: h.Class, kind: h.Kind}, heldDirectly, h.Value
		if h.Class == risk.Cash && h.Kind != risk.Government {
			row.kind = "at_bank"
		}
		switch {
		case value == 0, h.Notional && (h.UnitLinked || h.Class == risk.Cash && h.Currency == ""):
			continue
		case h.Notional && h.Class == risk.Cash:
			row, column = assetRow{class: risk.Cash, currency: h.Currency}, exposure
		case h.Notional && h.Class == risk.Derivative:
			row.kind, column, value = "on_rates,_gross", exposure, math.Abs(value)
		case h.Notional && h.Class == risk.Debt:
			row.kind, column = "credit_protection_sold", exposure
		case h.Notional:
			column = exposure
		case h.UnitLinked:
			column = unitLinked
		case h.Within != "":
			column = throughFunds
		}
		if sums[row] == nil {
			sums[row] = new(amounts)
		}
		sums[row][column] += value
	}
	return sums, seenThrough
}

// lookThrough adds the assets by class and kind, as the regime saw them, if it saw more than the lines held.
func (r *Report) lookThrough(holdings []risk.Holding) {
	sums, seenThrough := sumAssets(holdings)
	if !seenThrough {
		return
	}
	add := func(depth int, name string, a amounts) {
		cells := make([]cell, len(a))
		for k, x := range a {
			if x != 0 {
				cells[k] = r.amount(exactly(x))
			}
		}
		r.row(depth, name, cells...)
	}
	rows := slices.SortedFunc(maps.Keys(sums), func(a, b assetRow) int {
		return cmp.Or(cmp.Compare(a.currency, b.currency), cmp.Compare(a.kind, b.kind))
	})
	r.section("Assets after look-through", "held directly", "through funds", "unit-linked", "exposures")
	var all amounts
	for _, class := range assetClasses {
		own := slices.DeleteFunc(slices.Clone(rows), func(a assetRow) bool { return a.class != class })
		if len(own) == 0 {
			continue
		}
		var total amounts
		for _, row := range own {
			total.add(*sums[row])
		}
		add(1, words(class), total)
		for _, row := range own {
			if len(own) > 1 || row != (assetRow{class: class}) {
				add(2, row.label(), *sums[row])
			}
		}
		all.add(total)
	}
	all[exposure] = 0
	add(1, "All assets", all)
	r.note("Exposures: the signed nominals of derivatives, unit-linked ones aside. They are not assets.")
}
