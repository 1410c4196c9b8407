package input

import (
	"errors"
	"iter"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

const chargesName = "charges"

func chargesLayout() layout[risk.Charge] {
	type charge = risk.Charge
	items := words(func(text string) (string, error) { return table.Key(text), nil })
	// Every figure is an amount, but for the ICS's tax rate.
	figure := func(in func(codec[float64]) access[charge]) access[charge] {
		either, amount, rate := in(amounts), in(amounts), in(bounded(0, 1).usually(0.05, 0.5))
		either.read = func(c *charge, cell table.Cell) error {
			if c.Item == "tax_rate" {
				return rate.read(c, cell)
			}
			if text := cell.Text(); len(text) == 3 && text[0] == '0' && strings.Trim(text, "0123456789") == "" {
				return cell.Want("an amount with no leading zero: has a comma between thousands cut the one before in two?")
			}
			return amount.read(c, cell)
		}
		return either
	}
	gross := figure(func(c codec[float64]) access[charge] { return at(c, func(c *charge) *float64 { return &c.Gross }) })
	net := figure(func(c codec[float64]) access[charge] { return behind(c, func(c *charge) **float64 { return &c.Net }) })
	return layout[charge]{name: chargesName, optional: true, isRow: isCharge,
		meaning: "Solvency II charges computed elsewhere, for what a closing does not reach: catastrophes, non-life lapse, credit derivatives, `add_on`. `solvency aggregate` reads the same layout.",
		columns: []field[charge]{
			{"item", "such as health_catastrophe; `go doc ./scr` lists them", at(items, func(c *charge) *string { return &c.Item }), required},
			{"gross", "with future profit sharing unchanged", gross, required},
			{"net", "once it has reacted", net, rarely("the gross charge")},
			{"fund", "the fund that bears it", at(texts, func(c *charge) *string { return &c.Fund }), rarely("the first")},
			{"currency", "for an item taken currency by currency", at(currencies, func(c *charge) *string { return &c.Currency }), rarely("none")},
		}}
}

// isCharge reports whether either regime knows an item, or it is a code of S.25.01.
func isCharge(c *risk.Charge) bool {
	if templateItems[c.Item] != "" || c.Item == benefitsCode || slices.Contains(templateTerms, c.Item) {
		return true
	}
	alone := []risk.Charge{{Item: c.Item}}
	_, inSolvency2 := scr.Current().Aggregate(scr.Figures{Charges: alone})
	_, inICS := ics.FieldTest2019().Aggregate(ics.Figures{Charges: alone})
	return slices.ContainsFunc([]error{inSolvency2, inICS}, func(err error) bool {
		e, faulty := errors.AsType[*risk.ChargeError](err)
		return !faulty || e.Field != "item"
	})
}

func chargesTable() bookTable {
	t := chargesLayout()
	return t.table(func(l *loader) {
		for line, c := range t.rows(l) {
			i, known := l.fund(t.name, line, c.Fund)
			if known && c.Fund != "" {
				c.Fund = l.book.ALM.Funds[i].Name
			}
			l.book.SCR.Charges = append(l.book.SCR.Charges, *c)
			l.note(t.name, shared, line)
		}
		if _, err := scr.Current().Aggregate(scr.Figures{Charges: l.book.SCR.Charges}); err != nil {
			if placed, ok := l.placeCharge(t.name, err).(*Error); ok {
				l.failIn(t.name, placed)
			}
		}
	}, func(b *study.Book) iter.Seq[risk.Charge] { return slices.Values(b.SCR.Charges) })
}

func (l *loader) placeCharge(name string, err error) error {
	if e, ok := errors.AsType[*risk.ChargeError](err); ok {
		return &Error{File: l.fileName(name), Row: l.line(name, shared, e.Index), Field: e.Field, Problem: table.Quote(e.Item) + ": " + e.Reason}
	}
	return err
}

// A ChargesFile is a list of charges read on its own, to be aggregated.
type ChargesFile struct {
	Charges  []risk.Charge
	Warnings []string
	Sources  []study.Source // the file, with its hash

	loader *loader
}

// ReadCharges reads a CSV or .xlsx file with the columns item and gross, and optionally net,
// fund and currency. Any name makes a fund, so it warns of two that are a slip apart.
//
// An item may be a row code of the template S.25.01, such as R0010. The template's totals are
// checked against its other rows.
func ReadCharges(path string) (*ChargesFile, error) {
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, sources := hashed(path, file)
	t, f := chargesLayout(), &ChargesFile{loader: loaderOf(path, content)}
	t.optional = false
	funds := []string{risk.GeneralFund}
	var template templateReader
	for line, c := range t.rows(f.loader) {
		if template.take(f.loader, line, c) {
			continue
		}
		// Letter case, the encoding of a letter or a final stop makes no second fund.
		c.Fund = norm.NFKC.String(c.Fund)
		if i := slices.IndexFunc(funds, func(name string) bool {
			return strings.EqualFold(strings.TrimSuffix(name, "."), strings.TrimSuffix(c.Fund, "."))
		}); i >= 0 {
			c.Fund = funds[i]
		} else if c.Fund != "" {
			f.doubtFund(line, c.Fund, funds)
			funds = append(funds, c.Fund)
		}
		f.Charges = append(f.Charges, *c)
		f.loader.note(t.name, shared, line)
	}
	if err := f.loader.err(); err != nil {
		return nil, err
	}
	template.finish(f)
	if f.Sources, err = sources(); err != nil {
		return nil, err
	}
	f.Warnings = f.loader.book.Warnings
	return f, nil
}

// serial ends the names of a series, such as "PER 2" or "Canton B".
var serial = regexp.MustCompile(`(?i)(\d+|[ _-][a-z]|[ _-][ivx]+)$`)

// doubtFund warns of a new fund whose name is nearly that of an earlier one.
func (f *ChargesFile) doubtFund(line int, name string, earlier []string) {
	const most = 100 // since the work grows as the square of their number
	others := slices.DeleteFunc(slices.Clone(earlier[:min(len(earlier), most)]), func(other string) bool {
		sameSeries := serial.MatchString(name) && serial.MatchString(other) && serial.ReplaceAllString(name, "") == serial.ReplaceAllString(other, "")
		return sameSeries && table.Key(name) != table.Key(other)
	})
	if nearest, slip := table.Nearest(name, others); slip {
		f.loader.warn("%v", &Error{File: f.loader.fileName(chargesName), Row: line, Field: "fund",
			Problem: table.Quote(name) + " is taken as a ring-fenced fund of its own: did you mean " + table.Quote(nearest) + "?"})
	}
}

// Place turns a regime's [*risk.ChargeError] into an [*Error] that names the row.
// It returns any other error as it is.
func (f *ChargesFile) Place(err error) error {
	if f.loader == nil {
		return err
	}
	return f.loader.placeCharge(chargesName, err)
}
