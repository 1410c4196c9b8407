package alm

// CurveLength returns the maturity, in years, that a curve must reach to value the
// book: the last year projected plus the longest maturity in use, or the last year of a
// protection cover. The book must be valid.
func (b *Book) CurveLength() int { return b.curveLength(b.horizons()) }

func (b *Book) horizons() (years []int) {
	for i := range b.Funds {
		years = append(years, b.horizon(&b.Funds[i]))
	}
	return years
}

func (b *Book) curveLength(horizons []int) (length int) {
	longest := b.longestMaturity()
	for i, horizon := range horizons {
		_, lastRate := b.Funds[i].lastHedge()
		length = max(length, horizon+longest, b.lastCover(&b.Funds[i]), lastRate)
	}
	return length
}

// longestRate returns that of the rates that savers and management look at.
func (b *Book) longestRate() int {
	longest := benchmarkMaturity
	for i := range b.Funds {
		longest = max(longest, b.Funds[i].Management.longestRate())
	}
	return longest
}

func (b *Book) longestMaturity() int {
	longest := b.longestRate()
	for i := range b.Funds {
		for _, t := range assetTables() {
			longest = max(longest, t.longestMaturity(&b.Funds[i]))
		}
	}
	return longest
}

// horizon returns the years over which a fund of a valid book is projected: the
// book's horizon or, if it comes later, the last payment of an annuity. A fund that has
// only protection stops with it, or with its last derivative.
func (b *Book) horizon(f *Fund) int {
	if covers := len(f.covers()); covers > 0 && covers == f.Groups() {
		expiry, _ := f.lastHedge()
		return min(b.Horizon, max(b.lastCover(f), expiry))
	}
	_, lastPayment := b.LastAnnuity(f)
	return max(b.Horizon, lastPayment)
}

// finalYear returns the year by which every policy of the fund has ended, whatever the
// surrenders. It is the horizon if the fund has none.
func (f *fundModel) finalYear() (last int) {
	if len(f.groups) == 0 {
		return f.horizon
	}
	book := &f.model.book
	for _, c := range f.deathCohorts.keys {
		last = max(last, book.finalYearOf(c))
	}
	for i := range f.annuityBases {
		last = max(last, f.annuityBases[i].end())
	}
	return max(last, book.lastCover(f.Fund))
}

// finalYearOf returns the year by which a cohort has died or matured, under any shock.
func (b *Book) finalYearOf(c deathCohort) int {
	end := len(b.checkedDeathRates(c.Life, 0))
	if c.term > 0 {
		return min(end, c.term)
	}
	return end
}

// lastCover returns the last year of a fund's protection.
func (b *Book) lastCover(f *Fund) (last int) {
	for _, cover := range f.covers() {
		last = max(last, cover.years(b))
	}
	return last
}
