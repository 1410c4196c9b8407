package alm_test

import (
	"fmt"
	"math"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// dice draws the parts of a book.
type dice struct{ *rapid.T }

// number draws from a grid that includes both ends, so that edge cases come often.
func (d dice) number(lo, hi float64) float64 {
	return lo + (hi-lo)*float64(d.whole(0, 200))/200
}

func (d dice) whole(lo, hi int) int { return rapid.IntRange(lo, hi).Draw(d.T, "n") }

func (d dice) often() bool { return d.whole(0, 3) > 0 }

// maybe draws a number or, sometimes, 0.
func (d dice) maybe(lo, hi float64) float64 {
	if d.often() {
		return d.number(lo, hi)
	}
	return 0
}

func (d dice) curve() curve.Curve {
	short, long := d.number(-0.01, 0.05), d.number(0, 0.05)
	return curve.Func(func(t float64) float64 { return math.Exp(-t * (long + (short-long)*math.Exp(-t/5))) })
}

// rarely draws a number or, more often, 0.
func (d dice) rarely(lo, hi float64) float64 {
	if d.whole(0, 2) > 0 {
		return 0
	}
	return d.number(lo, hi)
}

func (d dice) account() alm.Account {
	a := alm.Account{Euro: d.maybe(10, 300), Units: d.maybe(10, 100), Guarantee: d.maybe(0, 0.045), GrossGuarantee: d.often(),
		ProfitShare: d.maybe(0.8, 1), Bonus: d.maybe(-0.005, 0.005), LastRate: d.number(0, 0.04),
		EuroLoading: d.number(0, 0.01), UnitLoading: d.number(0, 0.012), EuroExpense: d.number(0, 0.005), UnitExpense: d.number(0, 0.005),
		EuroCommission: d.number(0, 0.004), UnitCommission: d.number(0, 0.004), ContractCost: d.number(0, 0.05)}
	if !d.often() {
		a.GuaranteeYears, a.GuaranteeAfter = d.whole(1, 8), d.maybe(0, 0.03)
	}
	a.UnitRebate = d.rarely(0, 0.01)
	a.UnitFee = a.UnitRebate + d.rarely(0, 0.02)
	return a
}

func (d dice) modelPoint(horizon int) alm.ModelPoint {
	p := alm.ModelPoint{Count: d.maybe(1, 10), Life: alm.Life{Age: d.whole(20, 115)}, Seniority: d.whole(0, 15),
		Account: d.account(), Penalty: d.maybe(0, 0.05), Premium: d.maybe(0, 3), PremiumYears: d.whole(0, 10),
		PremiumToUnits: d.number(0, 1), PremiumLoading: d.number(0, 0.04), PremiumCommission: d.number(0, 0.03)}
	p.SwitchToUnits, p.SwitchToEuro, p.DynamicSwitch = d.rarely(0, 1), d.rarely(0, 1), d.rarely(0, 1)
	p.LapseTable = oneOf(d, "", "by age")
	if !d.often() {
		p.Term = d.whole(1, 12)
	}
	if !d.often() {
		p.Floor.AtDeath = d.number(0, 150)
	}
	if p.Term > 0 && p.Term <= horizon {
		p.Floor.AtTerm = d.maybe(0, 150)
	}
	return p
}

func (d dice) annuityTerms() alm.AnnuityTerms {
	t := alm.AnnuityTerms{TechnicalRate: d.maybe(0, 0.035), Loading: d.maybe(0, 0.04), Payments: []int{0, 4, 12}[d.whole(0, 2)], PaymentExpense: d.maybe(0, 0.02)}
	t.InAdvance = !d.often()
	if d.often() {
		t.PricingTable = "long-lived"
	}
	if !d.often() {
		t.Reversion, t.Spouse = d.number(0.5, 1), alm.Life{Age: d.whole(50, 90)}
	}
	return t
}

func (d dice) annuity() alm.Annuity {
	a := alm.Annuity{Count: d.number(0, 10), Life: alm.Life{Age: d.whole(60, 112)}, Amount: d.maybe(1, 15), AnnuityTerms: d.annuityTerms(),
		ProfitShare: d.maybe(0.8, 1), Bonus: d.maybe(-0.005, 0.005), LastRate: d.number(0, 0.04),
		EuroLoading: d.number(0, 0.01), EuroExpense: d.number(0, 0.005), ContractCost: d.number(0, 0.05)}
	if a.Age < 95 {
		a.Deferral, a.Reserve = int(d.rarely(0, 10)), a.Amount*d.rarely(5, 20)
	}
	return a
}

func (d dice) plan() alm.RetirementPlan {
	age := d.whole(50, 70)
	p := alm.RetirementPlan{Count: d.number(0, 10), Life: alm.Life{Age: age}, Seniority: d.whole(0, 8), RetirementAge: age + d.whole(1, 14), Account: d.account(),
		Glide:      []alm.GlidePath{alm.BalancedGlide(), alm.PrudentGlide(), {}}[d.whole(0, 2)],
		EarlyExits: d.maybe(0, 0.03), Transfers: d.maybe(0, 0.05), TransferFee: d.maybe(0, 0.01), TransferCut: d.maybe(0, 0.15),
		AnnuityShare: d.maybe(0, 1), Annuity: d.annuityTerms()}
	if d.often() {
		p.Premium, p.PremiumYears, p.PremiumToUnits = d.number(0, 3), d.whole(1, p.RetirementAge-age), d.number(0, 1)
		p.PremiumLoading, p.PremiumCommission = d.number(0, 0.04), d.number(0, 0.03)
	}
	return p
}

func (d dice) flows() (flows []alm.CashFlow) {
	for range d.whole(1, 8) {
		flows = append(flows, alm.CashFlow{Benefits: d.maybe(0, 10), Premiums: d.rarely(0, 5), Expenses: d.maybe(0, 1)})
	}
	return flows
}

func (d dice) cover() alm.Cover {
	return alm.Cover{Outstanding: d.maybe(0, 2), OtherCosts: d.maybe(0, 1), Ceded: d.maybe(0, 1), Reinsurer: risk.Security{Rating: ratings[d.whole(0, 1)]}}
}

func (d dice) protection(f *alm.Fund) {
	for range d.whole(0, 1) {
		f.TermDeath = append(f.TermDeath, alm.TermDeath{Cover: d.cover(), Life: alm.Life{Age: d.whole(20, 70)},
			SumInsured: d.number(0, 1000), Premium: d.number(0, 10), ClaimsExpense: d.number(0, 0.2)})
	}
	for range d.whole(0, 1) {
		f.Funeral = append(f.Funeral, alm.Funeral{Cover: d.cover(), Life: alm.Life{Age: d.whole(50, 112)}, SumInsured: d.number(0, 50),
			Revaluation: d.maybe(0, 0.02), Premium: d.maybe(0, 2), TechnicalRate: d.maybe(0, 0.02), LapseRate: d.maybe(0, 0.05), ClaimsExpense: d.number(0, 0.1)})
	}
	for range d.whole(0, 1) {
		term := d.whole(1, 9)
		f.Disability = append(f.Disability, alm.Disability{Cover: d.cover(), EntryAge: 35, Term: term, Annuity: d.maybe(0, 3), Elapsed: d.whole(0, term-1),
			Revaluation: d.maybe(0, 0.02), TechnicalRate: d.maybe(0, 0.02), Premium: d.maybe(0, 10), LossRatio: d.number(0, 1),
			PremiumExpense: d.number(0, 0.2), ClaimsExpense: d.number(0, 0.05)})
	}
	if !d.often() {
		f.OtherBusiness = append(f.OtherBusiness, alm.OtherBusiness{Cover: d.cover(), Reserve: d.number(0, 30),
			Central: d.flows(), Mortality: d.flows(), MassLapse: d.flows()})
	}
}

func (d dice) rules() alm.Rules {
	r := alm.DefaultRules()
	for range d.whole(0, 2) {
		r.Allocation = append(r.Allocation, alm.Weights{Bonds: d.maybe(0.3, 0.7), Equity: d.maybe(0, 0.15), Property: d.maybe(0, 0.1), BondFunds: d.maybe(0, 0.05)})
	}
	r.Units = alm.UnitMix{Equity: d.number(0, 0.6), Property: d.number(0, 0.1), BondFunds: d.number(0, 0.3)}
	r.BondFundMaturity, r.PPBDeadline = d.whole(1, 12), []int{8, 15, 1}[d.whole(0, 2)]
	r.TargetMemory, r.ExitShare, r.AutoGain = d.number(0, 1), d.number(0, 1), d.number(0, 0.5)
	r.PPBLimit, r.GainLimit, r.MarginLimit, r.PPBCap = d.number(0, 1), d.number(0, 1), d.number(0, 1), d.number(0, 0.15)
	r.ClauseCarry, r.PPBLoading, r.StructuralUnitLapses, r.ProtectionUnshared = d.often(), d.often(), d.often(), !d.often()
	r.ClauseAtOnce, r.MarginFirst, r.CashFirst, r.PPBRelease = !d.often(), !d.often(), !d.often(), d.rarely(0, 1)
	if !d.often() {
		r.InvestmentExpenseBase, r.FixedRunOff, r.PremiumRetention = alm.AllAssets, new(d.maybe(0, 1)), new(d.maybe(0, 0.1))
	}
	return r
}

var ratings = []risk.Rating{risk.AA, risk.BBB, ""}

func (d dice) fund(name string, horizon int) alm.Fund {
	f := alm.Fund{Name: name, Cash: d.number(-10, 100), CapitalisationReserve: d.maybe(0, 10), PRE: d.maybe(0, 5),
		Debit: d.maybe(0, 5), TaxLosses: d.maybe(0, 5), FixedExpenses: d.maybe(0, 1), OtherProvisions: d.rarely(0, 5), Rules: d.rules()}
	if f.Rules.ClauseCarry {
		f.ClauseDebit = d.maybe(0, 5)
	}
	reserves := 0.0
	for range d.whole(0, 2) {
		p := d.plan()
		f.Retirement, reserves = append(f.Retirement, p), reserves+p.Euro
	}
	for range d.whole(0, 2) {
		a := d.annuity()
		f.Annuities, reserves = append(f.Annuities, a), reserves+a.Amount
	}
	d.protection(&f)
	for i := range d.whole(1-min(len(f.Retirement)+len(f.Annuities)+len(f.Funeral), 1), 4) {
		p := d.modelPoint(horizon)
		p.ID = fmt.Sprint(name, i)
		f.Savings, reserves = append(f.Savings, p), reserves+p.Euro
	}
	for range f.Rules.PPBDeadline {
		f.PPB = append(f.PPB, reserves*d.maybe(0, 0.01))
	}
	for range d.whole(0, 5) {
		nominal := d.number(20, 300)
		f.Bonds = append(f.Bonds, alm.Bond{Nominal: nominal, Coupon: d.number(-0.005, 0.06), Maturity: d.whole(1, 25), Indexed: !d.often(),
			Book: nominal * d.number(0.85, 1.15), Market: nominal * d.number(0.7, 1.3), Security: risk.Security{Rating: ratings[d.whole(0, 2)]}})
	}
	for _, class := range []alm.IndexClass{alm.Equity, alm.Equity, alm.Property, alm.BondFund} {
		cost := d.maybe(10, 80)
		f.IndexLines = append(f.IndexLines, alm.IndexLine{Class: class, Cost: cost, PDD: cost * d.maybe(0, 0.3),
			Market: cost * d.number(0.5, 1.6), IncomeYield: d.number(0, 0.05)})
	}
	if d.often() {
		d.realAssets(&f, horizon)
	}
	if !d.often() {
		f.Management = d.management()
	}
	weight := d.number(0, 1)
	f.Reinvestment = []alm.Reinvestment{{Weight: weight, Maturity: d.whole(1, 20)},
		{Weight: 1 - weight, Maturity: d.whole(1, 20), Spread: d.number(-0.005, 0.02), Security: risk.Security{Rating: ratings[d.whole(0, 2)]}}}
	return f
}

// management draws rules that follow the state of the fund, with the levers in any order.
func (d dice) management() alm.Management {
	levers := alm.Levers{PPBLimit: d.number(0, 1), GainLimit: d.number(0, 1), MarginLimit: d.number(0, 1)}
	copy(levers.Order[:], rapid.Permutation([]alm.Lever{alm.DrawPPB, alm.RealiseGains, alm.GiveUpMargin}).Draw(d.T, "order"))
	return alm.Management{
		Target:      alm.PPBTarget{Level: d.number(0, 0.08), Years: d.number(1, 8)},
		Levers:      alm.LeverFunc(func(alm.Position) alm.Levers { return levers }),
		Allocation:  alm.BufferedEquity{Least: d.number(0, 0.1), Most: d.number(0.1, 0.3), High: d.number(0.1, 0.3), Pace: d.maybe(0, 0.05)},
		LongestRate: 10,
	}
}

// gompertz is a table with the given modal age at death, that ends 22 years later.
func gompertz(name string, mode int) alm.MortalityTable {
	table := alm.MortalityTable{Name: name}
	for age := range mode + 23 {
		table.Survivors = append(table.Survivors, math.Exp(-math.Exp(float64(age-mode)/10)))
	}
	return table
}

func (d dice) book() alm.Book {
	b := alm.Book{Horizon: d.whole(1, 45), Tax: d.maybe(0.2, 0.35), Continuance: continuance(),
		Mortality: []alm.MortalityTable{gompertz("usual", 88), gompertz("long-lived", 92)}}
	b.Portfolios = d.portfolios()
	b.ForeignCurves = []risk.CurrencyCurve{{Currency: "USD", Rates: []float64{d.number(0, 0.06), d.number(0.02, 0.04), 0.03}}}
	for range d.whole(1, 9) {
		b.Lapses = append(b.Lapses, alm.LapseRates{Total: d.maybe(0, 0.1), Partial: d.maybe(0, 0.05)})
	}
	for _, age := range []int{70, 50} {
		b.LapseBands = append(b.LapseBands, alm.LapseBand{Table: "by age", Age: age, Rates: []alm.LapseRates{{Total: d.number(0, 0.1)}, {Partial: 0.03}}})
	}
	if d.whole(0, 20) == 20 {
		b.Lapses[len(b.Lapses)-1].Total = 1
	}
	for _, name := range []string{"general", "canton"}[:d.whole(1, 2)] {
		b.Funds = append(b.Funds, d.fund(name, b.Horizon))
	}
	return b
}

// path draws a violent scenario that is not risk-neutral.
func (d dice) path() (p path) {
	shift := 0.0
	for range 70 {
		shift = min(max(shift+d.number(-0.025, 0.025), -0.05), 0.1)
		p.shift, p.equity, p.property = append(p.shift, shift), append(p.equity, d.number(0.5, 1.5)), append(p.property, d.number(0.7, 1.3))
	}
	return p
}

func (d dice) scenarios() esg.Source {
	return generator(esg.Sampling{Scenarios: d.whole(1, 40), Seed: uint64(d.whole(0, 1000)), Batches: d.whole(1, 3)})
}

// shock draws every kind of change at once, each present or not.
func (d dice) shock(m *alm.Model, c curve.Curve) (s risk.Shock) {
	if !d.often() {
		s.ValuationCurves = moved(c, d.number(-0.005, 0.005))
	}
	if !d.often() {
		s.MarketCurves = moved(c, d.number(-0.02, 0.02))
	}
	if !d.often() {
		s.ForeignCurves = []risk.CurrencyCurve{{Currency: "USD", Rates: []float64{d.number(0, 0.06)}}}
	}
	s.ProRata = d.often()
	insurer := m.Insurer()
	for range d.whole(0, 3) {
		s.Values = append(s.Values, risk.ValueChange{Holding: d.whole(0, len(insurer.Holdings)-1), Change: d.number(-1, 0.25)})
	}
	s.Policies = []risk.PolicyChange{
		{All: true, Expense: d.maybe(0, 0.1), Commission: d.maybe(0, 0.1), ExpenseInflation: []float64{d.maybe(0, 0.02), 0.01}, Mortality: d.maybe(-0.3, 0.3), Revision: d.maybe(0, 0.04), Recovery: d.maybe(-0.2, 0), ExtraDeaths: d.maybe(0, 0.01)},
		{Groups: []int{d.whole(0, len(insurer.Groups)-1)}, Lapse: d.maybe(-0.5, 0.5), LapseFallLimit: d.maybe(0, 0.2), StructuralLapse: d.maybe(-0.4, 0.4)},
		{All: d.often(), NoPremiums: !d.often(), MassLapse: d.maybe(0, 1)},
	}
	return s
}
