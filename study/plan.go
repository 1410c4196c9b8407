package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// A Plan is what the markets and the insurer do over the coming years.
type Plan struct {
	Years int
	Path  Path // at least that long

	NewBusiness NewBusiness
	Payout      float64 // share of each year's profit that is paid as a dividend

	// Levers steer the first fund and the new business.
	Levers []Lever
}

// A Path is a real-world scenario, year by year.
type Path []PathYear

// A PathYear is the market in one year. The curve keeps its shape of today: it does not
// follow its own forward rates.
type PathYear struct {
	Swaps            float64 // level of the quotes at the year's end, less today's; the UFR stays
	Equity, Property float64 // total returns, of every index of the class
	Inflation        float64
}

// SteadyPath returns years of unchanged rates, with one total return on equity and property.
func SteadyPath(years int, totalReturn, inflation float64) Path {
	return slices.Repeat(Path{{Equity: totalReturn, Property: totalReturn, Inflation: inflation}}, max(years, 0))
}

// A MarketShock strikes a path in one year. A return that is not 0 replaces that year's,
// and a move of the swap rates stays in place afterwards.
type MarketShock struct {
	Year             int // from 1
	Equity, Property float64
	Swaps            float64
}

// Shocked returns the path with a shock on it.
func (p Path) Shocked(s MarketShock) (Path, error) {
	if s.Year < 1 || s.Year > len(p) {
		return nil, fmt.Errorf("got a shock in year %d, want 1 to %d", s.Year, len(p))
	}
	p = slices.Clone(p)
	if s.Equity != 0 {
		p[s.Year-1].Equity = s.Equity
	}
	if s.Property != 0 {
		p[s.Year-1].Property = s.Property
	}
	for i := s.Year - 1; i < len(p); i++ {
		p[i].Swaps += s.Swaps
	}
	return p, nil
}

// NewBusiness is the savings that the first fund writes at the end of each year
// (affaires nouvelles). The zero value is none.
type NewBusiness struct {
	Volume     float64 // premiums, as a share of that fund's euro and unit-linked savings today
	UnitShare  float64 // of the premiums
	GrossShare float64 // of the contracts, whose guarantee is gross of loadings

	// Terms are those of the contracts. The plan sets their ID, Count, Euro, Units and GrossGuarantee.
	Terms alm.ModelPoint

	// ContractSize is the premium of one contract. 0 means the fund's mean savings per contract today.
	ContractSize float64
}

func (p *Plan) check() error {
	switch {
	case p.Years < 1 || p.Years > 100:
		return fmt.Errorf("plan: got %d years, want 1 to 100", p.Years)
	case len(p.Path) < p.Years:
		return fmt.Errorf("plan: the path has %d years, fewer than the %d of the plan", len(p.Path), p.Years)
	case !(p.NewBusiness.ContractSize >= 0):
		return fmt.Errorf("plan: got a contract size of %v, want 0 or more", p.NewBusiness.ContractSize)
	}
	for _, l := range p.Levers {
		if err := l.check(); err != nil {
			return err
		}
	}
	return nil
}

// A policy is what management does in one year.
type policy struct {
	allocation   []alm.Weights // from that year on
	reinvestment []alm.Reinvestment
	NewBusiness
}

// policy returns that of a year, given the first fund as it is today.
func (p *Plan) policy(f *alm.Fund, year int) (policy, error) {
	allocation := f.Rules.Allocation
	if len(allocation) == 0 {
		allocation = []alm.Weights{f.MarketWeights()}
	}
	y := policy{slices.Clone(allocation[min(year, len(allocation))-1:]), slices.Clone(f.Reinvestment), p.NewBusiness}
	moves := map[Setting]float64{}
	for _, l := range p.Levers {
		moves[l.Setting] += l.move(year)
	}
	for _, s := range settings() {
		s.move(&y, moves[s.Setting])
	}
	if err := y.check(); err != nil {
		return y, fmt.Errorf("plan, year %d: %w", year, err)
	}
	return y, nil
}

func (y *policy) check() error {
	const rounding = 1e-9
	for _, w := range y.allocation {
		if others := w.Equity + w.Property + w.BondFunds; w.Bonds < -rounding {
			return fmt.Errorf("the levers leave no room for bonds: the weights of equity, property, bond funds and cash add up to %.4g, want at most 1", 1-w.Bonds)
		} else if min(w.Equity, w.Property, w.BondFunds) < -rounding || math.IsNaN(others) {
			return fmt.Errorf("the levers give weights of %.4g, %.4g and %.4g to equity, property and bond funds, want 0 or more", w.Equity, w.Property, w.BondFunds)
		}
	}
	for i := range y.allocation {
		w := &y.allocation[i]
		*w = alm.Weights{Bonds: max(w.Bonds, 0), Equity: max(w.Equity, 0), Property: max(w.Property, 0), BondFunds: max(w.BondFunds, 0)}
	}
	for _, share := range []struct {
		setting Setting
		value   *float64
	}{{Volume, &y.Volume}, {UnitShare, &y.UnitShare}, {GrossShare, &y.GrossShare}} {
		if !(*share.value >= -rounding && *share.value <= 1+rounding) {
			return fmt.Errorf("new business gets a %s of %.4g, want 0 to 1", share.setting, *share.value)
		}
		*share.value = min(max(*share.value, 0), 1)
	}
	return nil
}

// written returns the year's new model points: those with a gross guarantee, and the others.
func (y *policy) written(today *alm.Fund, year int) (points []alm.NewBusiness) {
	var savings, contracts float64
	for _, p := range today.Savings {
		savings, contracts = savings+p.Euro+p.Units, contracts+p.Count
	}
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
		points = append(points, alm.NewBusiness{ModelPoint: p})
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
