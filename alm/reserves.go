package alm

// ComputedReserves returns the statutory reserves of a fund of the book beside its savings:
// those of its annuities, booked or else computed, and those of its protection and other business, net of reinsurance.
// Its error is that of [Book.Validate], for that protection, the first annuity or funeral cover
// of each cohort, and the tables that they follow.
func (b *Book) ComputedReserves(f *Fund) (float64, error) {
	if f.Groups() == len(f.Savings) {
		return 0, nil
	}
	// The reserves of a cohort are linear in its amounts, so one row is priced for them all.
	priced := f.Policies(func(row PolicyRow) bool { return row.Cover != nil && row.Product != "funeral" })
	others := priced
	var funerals interned[Funeral]
	for i := range f.Funeral {
		funerals.id(f.Funeral[i].cohort())
	}
	priced.Funeral = funerals.keys
	var amounts []float64
	var booked float64
	cohorts := make(map[annuityCohort]int)
	for i := range f.Annuities {
		a := &f.Annuities[i]
		if a.Reserve > 0 {
			booked += a.Reserve
			continue
		}
		cohort := a.cohort()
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
	reserves := b.protectionReserve(&others) + b.funeralReserves(f.Funeral, &funerals) + booked
	for k, a := range priced.Annuities {
		basis := b.newAnnuityBasis(a.cohort())
		reserves += amounts[k] * basis.price()
	}
	return reserves, nil
}

// cohort returns the cover with only what its reserve depends on, amounts aside.
func (f *Funeral) cohort() Funeral {
	return Funeral{Life: f.Life, Revaluation: f.Revaluation, TechnicalRate: f.TechnicalRate}
}

// funeralReserves is protectionReserve for funeral covers, whose cohorts are known.
func (b *Book) funeralReserves(covers []Funeral, cohorts *interned[Funeral]) (reserves float64) {
	perSum, perPremium := make([]float64, len(cohorts.keys)), make([]float64, len(cohorts.keys))
	for k, unit := range cohorts.keys {
		unit.SumInsured = 1
		perSum[k] = unit.reserve(b)
		unit.SumInsured, unit.Premium = 0, -1 // premiums lower the reserve, which is floored at 0
		perPremium[k] = unit.reserve(b)
	}
	for i := range covers {
		c := &covers[i]
		k := cohorts.id(c.cohort())
		reserves += c.netReserve(max(c.SumInsured*perSum[k]-c.Premium*perPremium[k], 0))
	}
	return reserves
}

// reserve returns the statutory reserve of a group, given the price of an annuity of 1.
func (a *Annuity) reserve(price float64) float64 { return a.Amount * (1 + a.Loading) * price }
