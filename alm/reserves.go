package alm

// ComputedReserves returns the statutory reserves of a fund of the book that no input states:
// those of its annuities in payment, and those of its protection, net of reinsurance.
// Its error is that of [Book.Validate], for those policies and the tables that they follow.
func (b *Book) ComputedReserves(f *Fund) (float64, error) {
	if len(f.Annuities)+len(f.covers()) == 0 {
		return 0, nil
	}
	part := *b
	part.Funds = []Fund{f.Policies(func(row PolicyRow) bool { return row.Account == nil })}
	if err := part.Validate(); err != nil {
		return 0, err
	}
	reserves, prices := b.protectionReserve(f), make(map[annuityCohort]float64)
	for i := range f.Annuities {
		a := &f.Annuities[i]
		cohort := a.cohort(a.Life, 0)
		price, known := prices[cohort]
		if !known {
			basis := b.newAnnuityBasis(cohort)
			price = basis.price()
			prices[cohort] = price
		}
		reserves += a.reserve(price)
	}
	return reserves, nil
}

// reserve returns the statutory reserve of a group, given the price of an annuity of 1.
func (a *Annuity) reserve(price float64) float64 { return a.Amount * (1 + a.Loading) * price }
