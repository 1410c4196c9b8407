package study

import (
	"errors"
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// A policy is what management does in one year.
type policy struct {
	mandates []mandate // by fund
	NewBusiness
}

// A mandate is how a fund invests.
type mandate struct {
	allocation   []alm.Weights // from that year on
	reinvestment []alm.Reinvestment
}

// policies returns that of each year, so that a faulty lever is refused before any run.
func (p *Plan) policies(today *Book) (policies []policy, err error) {
	if err := today.check(); err != nil {
		return nil, err
	}
	if err := p.check(&today.ALM); err != nil {
		return nil, err
	}
	policies = make([]policy, p.Years)
	for i := range policies {
		policies[i] = p.policy(&today.ALM, i+1)
		if err := policies[i].check(&today.ALM, i+1); err != nil {
			return nil, fmt.Errorf("plan, year %d: %w", i+1, err)
		}
	}
	return policies, nil
}

// policy returns that of a year, given the book as it is today.
func (p *Plan) policy(today *alm.Book, year int) policy {
	y := policy{NewBusiness: p.NewBusiness}
	y.Volume = inYear(y.Volumes, y.Volume, year)
	for _, f := range today.Funds {
		allocation := f.Rules.Allocation
		if len(allocation) == 0 {
			allocation = []alm.Weights{f.MarketWeights()}
		}
		y.mandates = append(y.mandates, mandate{slices.Clone(allocation[min(year, len(allocation))-1:]), slices.Clone(f.Reinvestment)})
	}
	if year > 1 {
		for _, m := range y.mandates {
			widen(m.reinvestment, p.Path[year-2].Spreads)
		}
	}
	for _, s := range settings() {
		moves := make([]float64, len(today.Funds))
		for _, l := range p.Levers {
			if l.Decision == s.Decision {
				moves[fundNamed(today, l.Fund)] += l.move(year)
			}
		}
		if s.write != nil {
			s.write(&y.NewBusiness, moves[0])
			continue
		}
		for fund, by := range moves {
			s.invest(&y.mandates[fund], by)
		}
	}
	return y
}

// leverRounding is how far past its limit rounding may take a setting, which is then put back.
const leverRounding = 1e-9

// check tries the policy on today's book.
func (y *policy) check(today *alm.Book, year int) error {
	for fund := range y.mandates {
		if err := y.mandates[fund].check(); err != nil && fund > 0 {
			return fmt.Errorf("fund %q: %w", today.Funds[fund].Name, err)
		} else if err != nil {
			return err
		}
	}
	for _, share := range []struct {
		setting Decision
		value   *float64
	}{{Volume, &y.Volume}, {UnitShare, &y.UnitShare}, {GrossShare, &y.GrossShare}, {Loading, &y.Terms.EuroLoading}, {Penalty, &y.Terms.Penalty}} {
		if !(*share.value >= -leverRounding && *share.value <= 1+leverRounding) {
			return fmt.Errorf("new business gets a %s of %.4g, want 0 to 1", share.setting, *share.value)
		}
		if *share.value = min(*share.value, 1); *share.value < leverRounding {
			*share.value = 0
		}
	}
	trial, written := y.applied(*today), y.written(today, year)
	switch err := trial.Validate(); {
	case err != nil || y.Volume == 0:
		return err
	case len(written) == 0:
		return errors.New("the volume of new business is a share of the fund's savings, and it has none")
	case y.Terms.Age == 0:
		return errors.New("new business has no Terms: want at least the savers' age, and the contracts' loadings and expenses")
	}
	trial.Funds = []alm.Fund{{Savings: []alm.ModelPoint{written[0].ModelPoint}, Rules: alm.DefaultRules()}}
	if err := trial.Validate(); err != nil {
		return fmt.Errorf("new business: %w", err)
	}
	return nil
}

func (m *mandate) check() error {
	for i, w := range m.allocation {
		switch {
		case w.Bonds < -leverRounding:
			return fmt.Errorf("the levers leave no room for bonds: the weights of equity, property, bond funds and cash add up to %.4g, want at most 1", 1-w.Bonds)
		case min(w.Equity, w.Property, w.BondFunds) < -leverRounding:
			return fmt.Errorf("the levers give weights of %.4g, %.4g and %.4g to equity, property and bond funds, want 0 or more", w.Equity, w.Property, w.BondFunds)
		}
		m.allocation[i] = alm.Weights{Bonds: max(w.Bonds, 0), Equity: max(w.Equity, 0), Property: max(w.Property, 0), BondFunds: max(w.BondFunds, 0)}
	}
	return nil
}

// applied returns a book whose funds invest as the policy says.
func (y *policy) applied(b alm.Book) alm.Book {
	b.Funds = slices.Clone(b.Funds)
	for i, m := range y.mandates {
		b.Funds[i].Rules.Allocation, b.Funds[i].Reinvestment = m.allocation, m.reinvestment
	}
	return b
}

// written returns the year's new model points: those with a gross guarantee, and the others.
func (y *policy) written(today *alm.Book, year int) (points []alm.NewBusiness) {
	fund := &today.Funds[fundNamed(today, y.Fund)]
	savings, contracts := savingsOf(fund)
	for _, part := range []struct {
		name  string
		share float64
	}{{"gross", y.GrossShare}, {"net", 1 - y.GrossShare}} {
		premiums := y.Volume * savings * part.share
		if premiums == 0 {
			continue
		}
		p := y.Terms
		p.ID, p.GrossGuarantee = fmt.Sprintf("new %d %s", year, part.name), part.name == "gross"
		p.Euro, p.Units, p.Count = premiums*(1-y.UnitShare), premiums*y.UnitShare, premiums*contracts/savings
		if y.ContractSize > 0 {
			p.Count = premiums / y.ContractSize
		}
		points = append(points, alm.NewBusiness{Fund: fund.Name, ModelPoint: p})
	}
	return points
}

// notched returns a rating some credit quality steps lower. One with no step stays.
func notched(r risk.Rating, steps int) risk.Rating {
	scale := []risk.Rating{risk.AAA, risk.AA, risk.A, risk.BBB, risk.BB, risk.B, risk.CCC}
	if step, ok := r.Step(); ok && steps != 0 {
		return scale[min(max(step+steps, 0), len(scale)-1)]
	}
	return r
}
