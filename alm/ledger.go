package alm

// A ledger is a fund's accounts in one scenario.
type ledger struct {
	Movements // of the current year
	rules     *Rules
	taxRate   float64

	cash                 float64
	bondBook, bondMarket float64
	lines                indexLines

	euro, units float64 // policy reserves: at the opening until the year is closed
	ppb         vintages
	rc, pre     float64
	capital     float64
	debit       float64 // of the profit-sharing account
	clauseDebit float64 // financial losses that the clause carries forward
	taxLosses   float64
	target      float64

	openingMarket float64
	runOffBase    float64 // the size of the business below which fixed expenses run off
	fixedExpenses float64 // of the year
	unrealised    float64 // net gain on index lines, after provisions
	keys          float64 // sum of the groups' keys

	// early holds the results of date 0, which the accounts meet in year 1.
	early struct{ bondGain, indexGain, technical, units, protection float64 }

	worth presentValues
}

// presentValues are the deflated sums of one scenario so far.
type presentValues struct {
	outflows, guaranteed, units float64
	tax, profit                 float64
	shareholders                float64 // their flows other than profits
	final                       float64 // outflows paid in a liquidation
	coverSharing                float64 // profit sharing paid to death covers, in years with no euro reserves
	injections                  float64 // losses that shareholders make good
	dated                       float64 // outflows times their dates
	unowned                     float64 // pooled amounts of a fund in which no group has savings
}

func (l *ledger) bookValue() float64 {
	book, _ := l.lines.values()
	return l.cash + l.bondBook + book
}

func (l *ledger) marketValue() float64 {
	_, market := l.lines.values()
	return l.cash + l.bondMarket + market
}

// policyholderShare returns the share of the book assets that backs reserves and PPB.
func (l *ledger) policyholderShare() float64 {
	return min(1, ratio(l.euro+sum(l.ppb), l.bookValue()))
}

// rebalance restores the target allocation, which also makes the forced sales that
// benefits call for. It leaves due in cash, and returns the share of the bonds kept
// and the amount bought.
func (l *ledger) rebalance(w Weights, due float64) (kept, bought float64) {
	invested := max(l.marketValue()-due, 0)
	goals := w.ofIndexClasses()
	for class := range goals {
		goals[class] *= invested
	}
	raised, gain := l.lines.rebalance(goals)
	l.IndexGain += gain

	goal := w.Bonds * invested
	kept, bought = 1, goal-l.bondMarket
	l.cash += raised - bought
	if bought < 0 {
		kept, bought = goal/l.bondMarket, 0
		l.BondGain += (1 - kept) * (l.bondMarket - l.bondBook)
	}
	l.bondBook, l.bondMarket = l.bondBook*kept+bought, goal
	return kept, bought
}

// provide moves the accounting provisions and sets the financial income.
func (l *ledger) provide() {
	// The capitalisation reserve takes bond gains, and losses up to its balance, net of tax (R343-14).
	l.ReserveMove = max(l.BondGain, -l.rc)
	l.rc += (1 - l.taxRate) * l.ReserveMove

	l.PDDChange = l.lines.writeDown(l.rules.PDDThreshold)
	l.AutoGain = l.lines.turnOver(l.rules.AutoGain)

	// The PRE covers a net loss on index lines by thirds (R343-5).
	book, market := l.lines.values()
	l.unrealised = market - book
	loss := max(-l.unrealised, 0)
	pre := min(loss, l.pre+loss/3)
	l.PREChange, l.pre = pre-l.pre, pre

	l.FinancialIncome = l.RecurringIncome + l.IndexGain + l.AutoGain + l.BondGain - l.ReserveMove - l.PDDChange - l.InvestmentExpenses
}

// payOut sets the year's result and pays the levies, the tax and the dividend. The
// whole result is paid out and a loss is refunded, so capital does not move.
func (l *ledger) payOut() {
	l.Pretax = l.FinancialIncome + l.leverGains() + l.TechnicalResult + l.UnitResult + l.ProtectionResult - l.PREChange -
		l.GuaranteedInterest - l.Budget - l.MarginGiven - l.TopUp
	taxable := l.Pretax + l.ReserveMove - l.taxLosses
	l.Tax, l.taxLosses = l.taxRate*max(taxable, 0), max(-taxable, 0)
	l.NetResult = l.Pretax + l.taxRate*l.ReserveMove - l.Tax
	l.cash -= l.Levies + l.Tax + l.NetResult
}

// liquidate sells everything. Policyholders share in a gain and not in a loss.
// The guaranteed reserves are left for the caller to add.
func (l *ledger) liquidate() (f Final) {
	gain := l.marketValue() - l.bookValue() + l.pre
	f.Bonus = l.rules.FinancialShare * l.policyholderShare() * max(gain, 0)
	f.Policyholders = l.euro + l.units + sum(l.ppb) + f.Bonus
	f.Guaranteed = l.units
	f.Tax = l.taxRate * max(gain-f.Bonus-l.taxLosses, 0)
	f.Profit = gain - f.Bonus - f.Tax
	f.Shareholders = l.capital + l.rc + f.Profit
	return f
}

// addLiquidation adds the present value of a liquidation at a date. units is the part paid on units.
func (w *presentValues) addLiquidation(f *Final, units, deflator float64, date int) {
	paid := deflator * f.Policyholders
	w.outflows += paid
	w.final += paid
	w.dated += paid * float64(date)
	w.guaranteed += deflator * f.Guaranteed
	w.units += deflator * units
	w.tax += deflator * f.Tax
	w.profit += deflator * f.Profit
	w.shareholders += deflator * (f.Shareholders - f.Profit)
	w.injections += deflator * max(-f.Shareholders, 0)
}

// vintages are the PPB by age, the newest first. The last must be credited this year.
type vintages []float64

// take removes an amount from all vintages in proportion.
func (v vintages) take(amount float64) {
	left := max(1-ratio(amount, sum(v)), 0)
	for age := range v {
		v[age] *= left
	}
}

// roll adds a new vintage, takes out what is credited, oldest first, and ages the rest.
func (v vintages) roll(granted, credited float64) {
	credited = max(credited-v[len(v)-1], 0)
	for age := len(v) - 1; age > 0; age-- {
		taken := min(credited, v[age-1])
		v[age], credited = v[age-1]-taken, credited-taken
	}
	v[0] = max(granted-credited, 0)
}
