package sample

import (
	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
)

// jonglezAsStated returns the insurer of [Jonglez] under the rules of his sections 2.3 to 2.5.
func jonglezAsStated() (study.Book, error) {
	b := Jonglez()
	b.Name = "Synthetic insurer under the rules of Jonglez (2022), at 2020-12-31"
	b.ALM.ExpectedRate = alm.CompetitorsRate{}
	b.Studies = jonglezStudies()
	f := &b.ALM.Funds[0]
	r := &f.Rules

	// Each contract gets its clause at once, and 15% of the PPB is released. To reach the
	// competitors' rate he then spends the rest of the PPB, the margin, and last the gains.
	r.ClauseAtOnce = true
	r.PPBRelease = 0.15
	r.TargetMemory = 0
	r.PPBLimit, r.MarginLimit, r.GainLimit = 1, 1, 1
	r.MarginFirst = true

	// He shares 90% of a technical profit in section 2.4.2, and none in 2.5.3. The first is kept: he finds
	// that the legal minimum binds in the canton nearly every year, which beside a clause of 90% needs it.
	r.TechnicalShare = 0.9

	// He caps no PPB and writes no asset down.
	r.PPBCap = 1
	r.PDDThreshold = 1

	// His best estimate bears the expenses on the assets of own funds too.
	r.InvestmentExpenseBase = alm.AllAssets

	// His surrender table is lost. As in [Jonglez], the rate is that which gives the savings his duration of 14.4 years.
	b.ALM.Lapses = []alm.LapseRates{{Total: 0.02, Partial: 0.02}}

	// He projects no annuity: the savings leave at retirement.
	b.ALM.Mortality = b.ALM.Mortality[:1]
	for i := range f.Retirement {
		f.Retirement[i].AnnuityShare = 0
		f.Retirement[i].Annuity = alm.AnnuityTerms{}
	}
	return b, nil
}
