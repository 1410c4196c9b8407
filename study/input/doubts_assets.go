package input

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
)

// Model-chosen bounds on what is usual for a bond.
const (
	lowestPrice, highestPrice = 0.05, 3 // for a nominal of 1

	// Spreads over the basic curve. The lowest leaves room for a foreign curve or a real coupon.
	lowestSpread    = -0.06
	investmentGrade = 0.08 // the highest for BBB or better, and for an EEA government
	speculative     = 0.25 // the highest for any other, down to B
)

func (d doubter) assets(f *alm.Fund) {
	odd := fmt.Sprintf("it is outside %v%% to %v%% of the nominal: want an amount in the same unit, and no price in percent", 100*lowestPrice, 100*highestPrice)
	isOdd := func(price float64) bool { return price < lowestPrice || price > highestPrice }
	doubt(d, "bonds", f.Bonds, "book", odd, func(b *alm.Bond) bool { return isOdd(b.Book / b.Nominal) })
	doubt(d, "bonds", f.Bonds, "market", odd, func(b *alm.Bond) bool { return isOdd(b.Market / b.Nominal) })
	d.spreads(f.Bonds, func(b *alm.Bond) bool { return isOdd(b.Market / b.Nominal) })
}

// spreads warns of the bonds whose coupon and price imply an absurd spread, as when a coupon of
// 0.125% is typed without its sign. It skips those that already have a warning.
func (d doubter) spreads(bonds []alm.Bond, warned func(*alm.Bond) bool) {
	if d.curve == nil {
		return
	}
	longest := 0
	for i := range bonds {
		longest = max(longest, bonds[i].Maturity)
	}
	lowest, middle, highest := d.pricesAt(lowestSpread, longest), d.pricesAt(investmentGrade, longest), d.pricesAt(speculative, longest)
	var rows suspectRows
	for i := range bonds {
		b := &bonds[i]
		limit := highest
		step, rated := b.Rating.Step()
		if rated && step <= 3 || !rated && b.Kind == risk.Government {
			limit = middle
		}
		distressed := rated && step > 5
		if (b.Market > lowest.of(b) || b.Market < limit.of(b) && !distressed) && !warned(b) {
			rows.add(d.line("bonds", d.fund, i), absurdSpread{d, b})
		}
	}
	d.warnOf("bonds", "market", rows)
}

// spreadPrices are P(t) / (1 + spread)^t by year t, and their sums from year 1 on.
type spreadPrices struct{ zero, annuity []float64 }

func (d doubter) pricesAt(spread float64, years int) spreadPrices {
	p := spreadPrices{make([]float64, years+1), make([]float64, years+1)}
	for t := 1; t <= years; t++ {
		p.zero[t] = d.curve.Discount(float64(t)) / math.Pow(1+spread, float64(t))
		p.annuity[t] = p.annuity[t-1] + p.zero[t]
	}
	return p
}

func (p spreadPrices) of(b *alm.Bond) float64 {
	return b.Nominal * (b.Coupon*p.annuity[b.Maturity] + p.zero[b.Maturity])
}

// An absurdSpread is solved only for the first row.
type absurdSpread struct {
	doubter
	bond *alm.Bond
}

func (a absurdSpread) Error() string {
	lo, hi := -0.9, 30.0 // wider than the usual prices allow
	for hi-lo > 1e-5 {
		if mid := (lo + hi) / 2; a.pricesAt(mid, a.bond.Maturity).of(a.bond) > a.bond.Market {
			lo = mid
		} else {
			hi = mid
		}
	}
	return fmt.Sprintf("with a coupon of %s, it implies a spread of %.1f%% a year over the curve: are coupon, maturity, market and rating right?",
		percent(a.bond.Coupon), 100*lo)
}

// doubtIssuers warns of names that differ only by accents or punctuation. They count as two
// issuers, which lowers the charges for concentration and default.
func (l *loader) doubtIssuers() {
	seed, first := maphash.MakeSeed(), make(map[uint64]*string) // by the hash of their letters
	var letters []byte
	var recent [1 << 12]string // spellings that need no second look
	check := func(rows *suspectRows, issuer *string, line func() int) {
		slot := &recent[maphash.String(seed, *issuer)%uint64(len(recent))]
		if *slot == *issuer {
			return
		}
		if letters = appendLetters(letters[:0], *issuer); len(letters) == 0 {
			return
		}
		hash := maphash.Bytes(seed, letters)
		switch other := first[hash]; {
		case other == nil:
			first[hash], *slot = issuer, *issuer
		case *other == *issuer || capital.IssuerKey(*other) == capital.IssuerKey(*issuer):
			*slot = *issuer
		default:
			rows.add(line(), fmt.Errorf("%s and %s count as two issuers: spell them alike if they are one", table.Quote(*issuer), table.Quote(*other)))
		}
	}
	inTable := func(name string, fund, count int, issuer func(i int) *string) {
		var rows suspectRows
		for i := range count {
			check(&rows, issuer(i), func() int { return l.line(name, fund, i) })
		}
		l.warnOf(name, "issuer", rows)
	}
	for k := range l.book.ALM.Funds {
		f := &l.book.ALM.Funds[k]
		var suspects suspectTables
		for r := range fundRows(f) {
			if r.security != nil {
				check(suspects.of(r.table), &r.security.Issuer, func() int { return l.line(r.table, k, r.row) })
			}
		}
		suspects.warn(l, "issuer")
		var bank suspectRows
		check(&bank, &f.Bank.Issuer, func() int { return cmp.Or(l.stated[parameterOf{"bank", k}], l.stated[parameterOf{"bank", shared}]) })
		l.warnOf(parametersName, "bank", bank)
	}
	others := l.book.OtherAssets
	inTable("other_assets", shared, len(others), func(i int) *string { return &others[i].Issuer })
}

// appendLetters appends the letters of a name, in lower case and without accents, and its
// numbers. It keeps "1.1" apart from "11".
func appendLetters(to []byte, name string) []byte {
	if !isASCII(name) {
		name = ligatures.Replace(norm.NFD.String(strings.ToLower(name)))
	}
	afterDigit, apart := false, false
	for _, r := range name {
		digit := r >= '0' && r <= '9'
		switch lower := r | 0x20; {
		case lower >= 'a' && lower <= 'z':
			to = append(to, byte(lower))
		case digit && afterDigit && apart:
			to = append(to, ' ', byte(r))
		case digit || r > unicode.MaxASCII && unicode.In(r, unicode.Letter, unicode.Number):
			to = utf8.AppendRune(to, r)
		default:
			apart = true
			continue
		}
		afterDigit, apart = digit, false
	}
	return to
}

var ligatures = strings.NewReplacer("œ", "oe", "æ", "ae", "ß", "ss", "ø", "o")
