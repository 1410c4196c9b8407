package input

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/solvency/solvency/internal/table"
)

// labels refuse the row of sums that spreadsheets end on, which would count twice, and
// suspect a subtotal.
var labels = texts.where(noTotals, func(s string) bool { return !isTotal(s) }).suspecting(subtotalLabel)

const noTotals = "a single item: remove the row of totals"

// isTotal knows the labels that spreadsheets give their sums, in English and French.
// It takes no prefix, since issuers have names such as TotalEnergies.
func isTotal(label string) bool {
	const longest = len("total général :")
	return len(label) <= longest && !strings.ContainsAny(label, "0123456789") && slices.Contains([]string{"total", "totals", "totaux", "grand_total", "total_général", "total_general",
		"subtotal", "sub_total", "sous_total", "sum", "somme"}, table.Key(strings.TrimSuffix(label, ":")))
}

var (
	// subtotalWords match "subtotal" and its like, and the headings of a pivot table.
	subtotalWords = regexp.MustCompile(`(?i)(^|[^\pL])(sous|sub|ss|s/|grand)[ _-]?tota(ls?|ux)($|[^\pL])|^(somme des?|sum of) `)

	// bondLabel matches the coupon and the maturity in a label such as "Total 1.5% 2030".
	bondLabel = regexp.MustCompile(`\d ?%.*\d`)
)

// totalBeside returns the word next to "total", if that is the first or the last of a label.
func totalBeside(label string) (word string, first, found bool) {
	words := strings.FieldsFunc(strings.ReplaceAll(strings.ToLower(label), "s.a", "sa"), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	isSum := func(word string) bool { return word == "total" || word == "totals" || word == "totaux" }
	switch n := len(words); {
	case n > 0 && isSum(words[n-1]):
		return words[max(0, n-2)], false, true
	case n > 1 && isSum(words[0]):
		return words[1], true, true
	}
	return "", false, false
}

// mayBeSum is a quick test that clears nearly every label.
func mayBeSum(label string) bool {
	return strings.Contains(label, "ota") || strings.Contains(label, "OTA") ||
		strings.HasPrefix(label, "Somme ") || strings.HasPrefix(label, "Sum ")
}

// subtotalLabel suspects a label whose first or last word is "total", unless it starts the
// name of the oil company, of one of its bonds or of a total return fund.
func subtotalLabel(label string) error {
	if !mayBeSum(label) {
		return nil
	}
	word, first, found := totalBeside(label)
	companies := []string{"se", "sa", "energies", "énergies", "capital", "return"}
	name := first && (slices.Contains(companies, word) || bondLabel.MatchString(label))
	if found && !name || subtotalWords.MatchString(label) {
		return likelySubtotal(label)
	}
	return nil
}

// subtotalIssuer is subtotalLabel for a column in which "Total" is a company. It asks for a class of assets beside it.
func subtotalIssuer(name string) error {
	if !mayBeSum(name) {
		return nil
	}
	word, _, _ := totalBeside(name)
	classes := []string{"général", "general", "des", "actif", "actifs", "assets", "portefeuille", "portfolio", "placements",
		"actions", "equity", "equities", "immobilier", "immeubles", "property", "obligations", "obligataire", "bonds", "opcvm", "funds"}
	if slices.Contains(classes, word) || subtotalWords.MatchString(name) {
		return likelySubtotal(name)
	}
	return nil
}

func likelySubtotal(label string) error {
	return fmt.Errorf("%s counts like any other row: remove it if it is a subtotal", table.Quote(label))
}

// A sumWatch looks for the rows of a table of assets or policies whose required amounts are
// each the sum of the rows just above, whatever their label.
type sumWatch[T any] struct {
	columns  []*field[T]
	id       *field[T]
	previous T
	found    suspectRows

	row, first []float64
	firstLine  int

	// running is the sum of the rows that are no totals. starts are its values before the rows
	// at which a sum may start: the first ones, and the one after the last total.
	running []float64
	starts  []sumStart
	rows    int
}

type sumStart struct {
	sums       []float64
	rows, line int
}

// watchedRows bounds the search for a sum that starts anywhere, which in a long table would meet one by chance.
const watchedRows = 200

// newSumWatch returns nil for a table whose rows have no id, and so are no items to add up.
func newSumWatch[T any](columns []field[T]) *sumWatch[T] {
	w := new(sumWatch[T])
	for k, c := range columns {
		if c.kind == Amount && c.required && c.amount != nil {
			w.columns = append(w.columns, &columns[k])
		}
	}
	id := slices.IndexFunc(columns, func(c field[T]) bool { return c.name == "id" })
	if len(w.columns) == 0 || id < 0 {
		return nil
	}
	w.id = &columns[id]
	w.row, w.running = make([]float64, len(w.columns)), make([]float64, len(w.columns))
	return w
}

func (w *sumWatch[T]) add(line int, item *T) {
	for k, c := range w.columns {
		w.row[k], _ = c.amount(item)
	}
	for _, start := range w.starts {
		if w.isSum(w.row, start) && (w.rows-start.rows > 2 || !w.inSeries(item)) {
			w.found.add(line, fmt.Errorf("it is the sum of the rows from row %d on, and counts like any other: remove it if it is a subtotal", start.line))
			w.starts = w.starts[:1]
			return
		}
	}
	if w.rows == 0 {
		w.first, w.firstLine = slices.Clone(w.row), line
	}
	if w.rows == watchedRows {
		w.starts = w.starts[:min(2, len(w.starts))]
	}
	if w.rows < watchedRows || len(w.starts) == 1 {
		w.starts = append(w.starts, sumStart{slices.Clone(w.running), w.rows, line})
	}
	for k, x := range w.row {
		w.running[k] += x
	}
	w.rows++
	w.previous = *item
}

// inSeries reports whether a row's id is that of the row above but for a number, as in "age 50" and "age 60".
// Such a row is often the sum of two others, where a total was spread by round shares.
func (w *sumWatch[T]) inSeries(item *T) bool {
	stem := func(id string) string { return strings.TrimRight(id, "0123456789") }
	id, above := w.id.text(item), w.id.text(&w.previous)
	return id != above && stem(id) == stem(above) && stem(id) != id && stem(above) != above
}

// finish returns the suspect rows, the first among them if it is the sum of all the others.
func (w *sumWatch[T]) finish() suspectRows {
	if w.found.count == 0 && w.rows > 0 && w.isSum(w.first, sumStart{sums: w.first, rows: 1}) {
		w.found.add(w.firstLine, errors.New("it is the sum of the rows below, and counts like any other: remove it if it is a total"))
	}
	return w.found
}

// isSum reports whether a row is the sum of those from a start on, and hardly by chance. Round
// amounts often add up, as in 100, 100 and 200, so several digits must agree.
func (w *sumWatch[T]) isSum(row []float64, start sumStart) bool {
	const rounding = 1e-6 // of amounts saved as they were shown
	if w.rows-start.rows < 2 {
		return false
	}
	for k, x := range row {
		if math.Abs(w.running[k]-start.sums[k]-x) > rounding*math.Abs(x) {
			return false
		}
	}
	// The digits that had to agree. Equal amounts, as of a bond at par, agree only once.
	digits := 0
	for _, x := range slices.Compact(slices.Sorted(slices.Values(row))) {
		mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', 6, 64), "e")
		digits += len(strings.TrimRight(strings.Replace(mantissa, ".", "", 1), "0"))
	}
	const telling = 4
	if start.rows == 0 && len(row) > 1 && slices.Min(row) < slices.Max(row) {
		digits += 2 // few sums start at the top
	}
	return digits >= telling
}

// noSum keeps a column from being searched for subtotals, where its rows are not parts of a whole.
func noSum[T any](a access[T]) access[T] {
	a.amount = nil
	return a
}
