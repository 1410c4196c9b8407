package alm

// ComputedReserves returns the statutory reserves of a fund of the book that no input states:
// those of its annuities in payment, and those of its protection, net of reinsurance.
// Its error is that of [Book.Validate], for that protection, the first annuity of each cohort
// and the tables that they follow.
func (b *Book) ComputedReserves(f *Fund) (float64, error) {
	if len(f.Annuities)+len(f.covers()) == 0 {
		return 0, nil
	}
	// One row stands for each cohort, with the loaded amounts of them all.
	priced := Fund{Rules: DefaultRules(), TermDeath: f.TermDeath, Funeral: f.Funeral, Disability: f.Disability}
	var amounts []float64
	cohorts := make(map[annuityCohort]int)
	for i := range f.Annuities {
		a := &f.Annuities[i]
		cohort := a.cohort(a.Life, 0)
		k, known := cohorts[cohort]
		if !known {
			k = len(amounts)
			cohorts[cohort] = k
			priced.Annuities = append(priced.Annuities, *a)
			amounts = append(amounts, 0)
		}
		amounts[k] += a.reserve(1)
	}
	part := *b
	part.Funds = []Fund{priced}
	if err := part.Validate(); err != nil {
		return 0, err
	}
	reserves := b.protectionReserve(f)
	for k, a := range priced.Annuities {
		basis := b.newAnnuityBasis(a.cohort(a.Life, 0))
		reserves += amounts[k] * basis.price()
	}
	return reserves, nil
}

// reserve returns the statutory reserve of a group, given the price of an annuity of 1.
func (a *Annuity) reserve(price float64) float64 { return a.Amount * (1 + a.Loading) * price }
