package alm

import (
	"fmt"

	"github.com/solvency/solvency/alm/internal/kernel"
)

// expect sets the rate that savers expect at the current date.
func (p *projection) expect() error {
	rule := p.model.book.ExpectedRate
	if rule == nil {
		for j := range p.ledgers {
			p.ledgers[j].expectedRate = max(p.economy.rate10[p.now][j]-p.fund.Rules.ExpectedSpread, 0)
		}
		return nil
	}
	err := p.ask("expected rate", func(at Position) error {
		l := at.ledger()
		if l.expectedRate = rule.Expected(at.Past()); !finite(l.expectedRate) {
			return fmt.Errorf("is %v, want a finite rate", l.expectedRate)
		}
		return nil
	})
	for j := p.economy.Count; j < width; j++ { // the lanes that only fill the block
		p.ledgers[j].expectedRate = p.ledgers[j-1].expectedRate
	}
	return err
}

// shareProfits decides the year's profit sharing (participation aux bénéfices) and the common
// rate. Management chooses the target and the levers; package statutory has the formulas.
func (p *projection) shareProfits() error {
	if err := p.chooseTargets(); err != nil {
		return err
	}
	if err := p.chooseLevers(); err != nil {
		return err
	}
	s := &p.sums
	*s = kernel.PoolSums{}
	for j := range p.ledgers {
		s.TargetRate[j] = p.ledgers[j].targetRate
	}
	p.kernels.SumNeed(s, p.pool.Tiers)
	for j := range p.ledgers {
		if p.fund.OtherProvisions > 0 {
			p.ledgers[j].ReleaseProvisions(s.Staying[j])
		}
		p.ledgers[j].Aim(s.Need[j])
		p.ledgers[j].CoverGuarantees(p.levers[j].GainLimit)
	}

	// Gains raise the budget, so it is set again for the levers that come after them.
	p.setBudgets()
	var pulled [width]int
	for j := range p.ledgers {
		pulled[j] = p.ledgers[j].pull(&p.levers[j], 0)
	}
	p.setBudgets()
	for j := range p.ledgers {
		p.ledgers[j].pull(&p.levers[j], pulled[j])
	}
	if p.fund.Rules.ClauseAtOnce {
		p.oweAtOnce()
	}
	for j := range p.ledgers {
		p.ledgers[j].Credit(s.Staying[j])
	}
	p.realiseGains()
	p.setCommonRate()
	return nil
}

func (p *projection) setBudgets() {
	s := &p.sums
	s.Contractual = lanes{}
	for j := range p.ledgers {
		s.Yield[j] = p.ledgers[j].ClauseYield()
	}
	p.kernels.SumClauses(s, p.pool.Clauses)
	for j := range p.ledgers {
		p.ledgers[j].SetBudget(s.Contractual[j])
	}
}

// oweAtOnce gives those who stay the floor max(g, pb_rate·yield - l), on the year's final yield.
func (p *projection) oweAtOnce() {
	s := &p.sums
	s.Need = lanes{}
	p.kernels.SumAtOnce(s, p.pool.Tiers, p.pool.Rates)
	for j := range p.ledgers {
		p.ledgers[j].OweAtOnce(s.AtOnce[j], s.Need[j])
	}
}

// pull uses the levers from position next on, stops after the gains, and returns the position reached.
func (l *ledger) pull(levers *Levers, next int) int {
	for ; next < len(levers.Order); next++ {
		switch levers.Order[next] {
		case DrawPPB:
			l.DrawPPB(levers.PPBLimit)
		case GiveUpMargin:
			l.GiveUpMargin(levers.MarginLimit)
		case RealiseGains:
			l.RealiseGains(levers.GainLimit)
			return next + 1
		}
	}
	return next
}

// noRate is above any common rate, and starts the search for it.
const noRate = 1e12

// setCommonRate finds the rate that spends what is credited to those who stay. They get at most their
// savings again (model-chosen), lest the last few inherit a whole PPB. The rest is paid in cash.
func (p *projection) setCommonRate() {
	s := &p.sums
	for j := range p.ledgers {
		forStayers := p.ledgers[j].Credited - p.ledgers[j].Owed()
		s.Amount[j] = min(forStayers, s.Staying[j])
		s.CommonRate[j] = noRate
		p.paidInCash[j] = forStayers - s.Amount[j]
	}
	if p.fund.Rules.ClauseAtOnce {
		p.raiseAboveClauses()
	} else if len(p.pool.Rates) > 0 {
		p.kernels.SolveCommonRate(s, p.pool.Tiers, p.pool.Ranks)
		p.pool.Rates[0].Rate = s.CommonRate
	}
}

// raiseAboveClauses finds u such that Σ staying·(u - least rate)⁺ spends what the clauses leave of the amount. The order of
// the least rates differs by scenario. So it spreads the amount over the tiers below u, which lowers u, until none drops out.
func (p *projection) raiseAboveClauses() {
	s := &p.sums
	var left lanes
	for j := range left {
		left[j] = max(s.Amount[j]-s.AtOnce[j], 0)
	}
	for before := (lanes{}); before != s.CommonRate && finite(sum(s.CommonRate[:])); {
		before, s.Filled, s.Amount = s.CommonRate, lanes{}, left
		p.kernels.SumTiersBelow(s, p.pool.Tiers, p.pool.Rates)
		for j, rate := range &before {
			s.CommonRate[j] = ifPositive(s.Filled[j], min(rate, s.Amount[j]/s.Filled[j]), rate)
		}
	}
	p.kernels.RaiseRates(s, p.pool.Rates)
}
