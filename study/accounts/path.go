package accounts

import "github.com/solvency/solvency/alm"

// A path is the accounts of one fund in one scenario, from year 0 to the year of its final sale.
type path struct {
	years []year
	debit float64 // of the legal account, at the last close
}

// A fundPaths holds the paths of one fund, and what completes them past its end.
type fundPaths struct {
	scenarios []path
	discount  []float64
}

// paths are by fund.
type paths []fundPaths

// newPaths makes room for so many years in each fund.
func newPaths(scenarios int, lengths []int) paths {
	all := make(paths, len(lengths))
	for i, n := range lengths {
		all[i].scenarios = make([]path, scenarios)
		room := make([]year, scenarios*n)
		for k := range scenarios {
			all[i].scenarios[k].years = room[k*n : k*n : (k+1)*n]
		}
	}
	return all
}

func (p paths) lengths() (years []int) {
	for _, f := range p {
		years = append(years, len(f.scenarios[0].years))
	}
	return years
}

// record is an [alm.Recorder]. No line is found as a remainder, so the identities of the accounts test the projection.
func (p paths) record(fund, scenario, t int, y *alm.Year) {
	path := &p[fund].scenarios[scenario]
	path.years = append(path.years, year{})
	now := &path.years[t]
	now.setStocks(y)
	if t > 0 {
		before := &path.years[t-1]
		now.setIncome(y, before)
		now.setSharing(y, (1-y.Departed.Share)*path.debit, before[ppb])
	}
	path.debit = y.Debit
}

func (a *year) setStocks(y *alm.Year) {
	a[bonds], a[indexLines], a[cash], a[units], a[otherAssets] = y.BondBook, y.IndexBook, y.Cash, y.Units, y.HedgeBook
	a[euroReserves], a[unitReserves], a[pre], a[capitalisationReserve] = y.Euro, y.Units, y.PRE, y.CapitalisationReserve
	a[capital], a[otherLiabilities] = y.Capital, y.OtherProvisions+y.ProtectionReserve
	for _, vintage := range y.PPB {
		a[ppb] += vintage
	}
	a[marketValue] = y.BondMarket + y.IndexMarket + y.Cash + y.Units + y.HedgeBook
	a[unrealisedGains] = y.BondMarket - y.BondBook + y.IndexMarket - y.IndexBook
	a[rateServed], a[targetRate], a[deflator] = y.ServedRate, y.TargetRate, y.Deflator
}

// setIncome adds to the year's own income the sale that came just before it. In that sale,
// the other provisions and the capitalisation reserve go to shareholders with the capital.
func (a *year) setIncome(y *alm.Year, before *year) {
	sale, kept := &y.Departed, 1-y.Departed.Share
	realised := sale.Bonus + sale.Tax + sale.Profit - sale.Share*before[pre]
	a[premiums] = y.Premiums
	a[financialIncome] = y.FinancialIncome + y.GainsForGuarantees + y.GainsForTarget + realised
	a[unitGains] = y.UnitGain - y.UnitFees
	a[benefits] = -y.EuroBenefits - y.UnitBenefits - sale.Policyholders
	a[levies], a[expenses], a[commissions] = -y.Levies, -y.Expenses, -y.Commissions
	a[reserveChange] = before[euroReserves] - a[euroReserves] + before[unitReserves] - a[unitReserves]
	a[ppbChange], a[preChange] = before[ppb]-a[ppb], before[pre]-a[pre]
	taxOnReserve := y.ReserveMove - (a[capitalisationReserve] - kept*before[capitalisationReserve])
	a[otherIncome] = y.ProtectionResult + y.ProvisionsReleased + taxOnReserve
	a[tax] = -y.Tax - sale.Tax
	a[netResult] = y.NetResult + sale.Profit
}

// setSharing takes last year's PPB as it was before any sale.
func (a *year) setSharing(y *alm.Year, debit, lastPPB float64) {
	a[financialShare], a[technicalShare], a[debitBrought], a[account] = y.FinancialShare, y.TechnicalShare, debit, y.Account
	a[guaranteedInterest], a[contractual] = y.GuaranteedInterest+y.CoverInterest, y.Contractual
	a[granted], a[credited] = y.Budget+y.MarginGiven+y.TopUp, y.Credited
	departed := y.Departed.Share * lastPPB
	fromPPB := min(y.Credited, lastPPB-departed)
	a[ppbAdded], a[ppbReleased] = a[granted]-(y.Credited-fromPPB), fromPPB+y.RetireesPPB+departed
}

// complete gives year 0 the market value of the derivatives, which the paths do not price.
func (f *fundPaths) complete(assets float64, discount []float64) {
	f.discount = discount
	for _, path := range f.scenarios {
		opening := &path.years[0]
		opening[unrealisedGains] += assets - opening[marketValue]
		opening[marketValue] = assets
	}
}

// lastYear returns the last that the fund is projected.
func (f *fundPaths) lastYear() int { return len(f.scenarios[0].years) - 2 }

// at sets y to the sum of the funds in one year of a scenario. The deflator is that of the first fund that is
// still projected, or else the last one known, rolled on the curve.
func (p paths) at(scenario, t int, y *year) {
	if len(p) == 1 && t <= p[0].lastYear() {
		*y = p[0].scenarios[scenario].years[t]
		return
	}
	*y = year{}
	lead := &p[0]
	for i := range p {
		if min(p[i].lastYear(), t) > min(lead.lastYear(), t) {
			lead = &p[i]
		}
		if years := p[i].scenarios[scenario].years; t < len(years) {
			own := &years[t]
			for line, x := range own[:rateServed] {
				y[line] += x
			}
			y[rateServed] += own[euroReserves] * own[rateServed]
			y[targetRate] += own[euroReserves] * own[targetRate]
		}
	}
	known := min(lead.lastYear(), t)
	last := &lead.scenarios[scenario].years[known]
	y[deflator] = last[deflator] * lead.discount[t] / lead.discount[known]
	if reserves := y[euroReserves]; reserves > 0 {
		y[rateServed], y[targetRate] = y[rateServed]/reserves, y[targetRate]/reserves
	} else if known == t {
		y[rateServed], y[targetRate] = last[rateServed], last[targetRate]
	}
}

func (p paths) view(scenario int) View {
	years := make([]year, len(p[0].discount))
	for t := range years {
		p.at(scenario, t, &years[t])
	}
	return newView(years)
}
