package alm

import "slices"

// lineTerms are the constants of an index line.
type lineTerms struct {
	class int // position in indexClasses
	index int // position in Request.Indices, or bondFundIndex
	yield float64
}

const bondFundIndex = -1

// A line is an index line in one scenario.
type line struct {
	lineTerms
	cost, pdd, market float64
}

func (f *fundModel) prepareLines() {
	for i := range f.IndexLines {
		l := &f.IndexLines[i]
		terms := lineTerms{class: slices.Index(indexClasses[:], l.Class), index: bondFundIndex, yield: l.IncomeYield}
		if l.Class != BondFund {
			terms.index = position(&f.model.request.Indices, l.index())
		}
		f.lines = append(f.lines, terms)
	}
}

// indexLines are a fund's equity, property and bond funds in one scenario.
type indexLines []line

// values returns the book and market values of the lines.
func (lines indexLines) values() (book, market float64) {
	for i := range lines {
		book += lines[i].cost - lines[i].pdd
		market += lines[i].market
	}
	return book, market
}

// age applies a year's total returns and returns the income taken out of them.
func (lines indexLines) age(returns []lanes, lane int, bondFundReturn float64) (income float64) {
	for i := range lines {
		l := &lines[i]
		growth := bondFundReturn
		if l.index != bondFundIndex {
			growth = returns[l.index][lane]
		}
		value := l.market * growth
		paid := value * l.yield
		l.market = value - paid
		income += paid
	}
	return income
}

// rebalance takes each class to its goal in market value, and returns the cash
// raised and the gain realised. Lines are sold, and added to, pro rata.
func (lines indexLines) rebalance(goals [len(indexClasses)]float64) (cash, gain float64) {
	var held, count, factor [len(indexClasses)]float64
	for i := range lines {
		held[lines[i].class] += lines[i].market
		count[lines[i].class]++
	}
	for class := range held {
		factor[class] = ratio(goals[class], held[class])
	}
	for i := range lines {
		l := &lines[i]
		before, kept := l.market, factor[l.class]
		switch {
		case held[l.class] <= 0: // equal parts, so that the order of the lines never matters
			l.market = goals[l.class] / count[l.class]
			l.cost += l.market
		case kept < 1:
			gain += (1 - kept) * (l.market - l.cost + l.pdd)
			l.cost, l.pdd, l.market = l.cost*kept, l.pdd*kept, l.market*kept
		default:
			l.market *= kept
			l.cost += l.market - before
		}
		cash += before - l.market
	}
	return cash, gain
}

// writeDown sets each line's PDD and returns the change: the whole loss beyond the
// threshold, and short of it no more than is already provided for.
func (lines indexLines) writeDown(threshold float64) (change float64) {
	for i := range lines {
		l := &lines[i]
		pdd := max(l.cost-l.market, 0)
		if l.market >= (1-threshold)*l.cost {
			pdd = min(pdd, l.pdd)
		}
		change += pdd - l.pdd
		l.pdd = pdd
	}
	return change
}

// turnOver realises a share of each equity line's gain and returns their sum.
func (lines indexLines) turnOver(share float64) (gain float64) {
	for i := range lines {
		if l := &lines[i]; indexClasses[l.class] == Equity {
			realised := share * max(l.market-l.cost, 0)
			l.cost += realised
			gain += realised
		}
	}
	return gain
}

// realise sells and buys back enough of the lines in gain, pro rata, to book that gain.
func (lines indexLines) realise(gain float64) {
	if gain <= 0 {
		return
	}
	var available float64
	for i := range lines {
		available += max(lines[i].market-lines[i].cost, 0)
	}
	share := ratio(gain, available)
	for i := range lines {
		lines[i].cost += share * max(lines[i].market-lines[i].cost, 0)
	}
}
