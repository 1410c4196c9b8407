package alm

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
)

// realYear runs and traces year 1 as it really happens: no bond defaults, new business
// comes in, and protection pays the year's flows and moves its reserve to closingReserve.
func (p *projection) realYear(central *shockedFund, e *economy, written []ModelPoint, closingReserve float64) error {
	f, shocked := p.fund, *central
	shocked.protection = protectionValue{shared: central.protection.shared, toCome: central.protection.toCome}
	p.shocked, p.economy, p.tally = &shocked, e, shocked.newTally()
	if err := p.open(); err != nil {
		return err
	}
	paid := central.protection.firstYear
	for j := range p.ledgers {
		p.ledgers[j].early.protection = f.protectionReserve - closingReserve - paid
	}
	p.outside = kernel.Flows{ProtectionPaid: kernel.Broadcast(paid)}
	for _, point := range written {
		addSinglePremiums(&p.outside, &point)
	}
	if err := p.year(); err != nil {
		return err
	}
	if !finite(sum(p.tally.sums) + p.ledgers[0].cash) {
		return fmt.Errorf("alm: the year of fund %q is not finite", f.Name)
	}
	p.trace.Years[0].ProtectionReserve = closingReserve
	return nil
}

// addSinglePremiums books the single premiums of new contracts, which earn nothing in their first year.
func addSinglePremiums(out *kernel.Flows, p *ModelPoint) {
	for j := range width {
		out.EuroPremiums[j] += p.Euro
		out.UnitPremiums[j] += p.Units
		out.PremiumLoadings[j] += p.PremiumLoading * p.Euro
		out.UnitIncome[j] += p.PremiumLoading * p.Units
		out.EuroCommissions[j] += p.PremiumCommission * p.Euro
		out.UnitCommissions[j] += p.PremiumCommission * p.Units
		out.ClosingEuro[j] += (1 - p.PremiumLoading) * p.Euro
		out.ClosingUnits[j] += (1 - p.PremiumLoading) * p.Units
		out.NewReserves[j] += (1 - p.PremiumLoading) * p.Euro
	}
}

// stepSource is the one scenario of a step.
type stepSource struct{ *Step }

func (s stepSource) index(t int) float64 { return math.Pow(1+s.Inflation, float64(t)) }

func (s stepSource) Describe() (esg.Description, error) {
	return esg.Description{Batches: []int{1}, RealWorld: true, ForwardIndex: s.index}, nil
}

func (s stepSource) Open(r esg.Request) (esg.Reader, error) {
	b := esg.NewBlock(r)
	b.Count = 1
	for t, c := range []func(float64) float64{s.Opening.Discount, s.Closing.Discount} {
		date := &b.Dates[t]
		date.Deflator, date.PriceIndex = kernel.Broadcast(s.Opening.Discount(float64(t))), kernel.Broadcast(s.index(t))
		for m := range date.Prices {
			price := c(float64(m))
			if !(price > 0 && finite(price)) {
				return nil, fmt.Errorf("alm: a curve of the step has the discount factor %v at %d years, want a positive number", price, m)
			}
			date.Prices[m] = kernel.Broadcast(price)
			if m < len(date.RealPrices) {
				date.RealPrices[m] = kernel.Broadcast(price * s.index(m))
			}
		}
	}
	for i, name := range r.Indices {
		k := slices.IndexFunc(s.Returns, func(r IndexReturn) bool { return r.Index == name })
		if k < 0 {
			return nil, fmt.Errorf("alm: the step has no return for index %q", name)
		}
		b.Dates[0].Returns[i], b.Dates[1].Returns[i] = kernel.Broadcast(1), kernel.Broadcast(1+s.Returns[k].Return)
	}
	return stepReader{b}, nil
}

type stepReader struct{ block *esg.Block }

func (s stepReader) Read(int, int) (*esg.Block, error) { return s.block, nil }
