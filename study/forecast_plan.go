package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
)

// A Plan is what the markets and the insurer do over the coming years.
type Plan struct {
	Years int
	Path  Path // at least that long

	NewBusiness NewBusiness
	Payout      float64 // share of each year's profit that is paid as a dividend

	// Payouts, if not empty, gives that share year by year, in place of Payout.
	Payouts []float64

	// RulesInForce closes the year ends that follow the last day of today's Solvency II under [SolvencyII2027].
	// Otherwise, and under any other regime, the rules stay the same throughout.
	RulesInForce bool

	// Levers steer the assets and the new business.
	Levers []Lever

	_ struct{}
}

// A Path is a real-world scenario, year by year.
type Path []PathYear

// A PathYear is the market in one year. The curve keeps its shape of today: it does not
// follow its own forward rates.
type PathYear struct {
	Swaps            float64 // level of the quotes at the year's end, less today's; the UFR stays
	Equity, Property float64 // total returns, of every index of the class
	Inflation        float64

	// Spreads is the level of credit spreads at the year's end, less today's: see [Sensitivity]. They move
	// once the year's accounts are closed, and later purchases earn the new level. The VA stays.
	Spreads float64

	// Lapses is the relative change from today's structural surrender rates, in that year and in the closing that ends it.
	// MassLapse is a further share of the savings contracts that surrender in that year alone.
	Lapses, MassLapse float64

	_ [0]func()
}

// SteadyPath returns years of unchanged rates, with one total return on equity and property.
func SteadyPath(years int, totalReturn, inflation float64) Path {
	return slices.Repeat(Path{{Equity: totalReturn, Property: totalReturn, Inflation: inflation}}, max(years, 0))
}

// A MarketShock strikes a path in one year. A return that is not 0 replaces that year's,
// and a move of swap rates, spreads or surrender rates stays in place afterwards. Its units are those of [PathYear].
type MarketShock struct {
	Year             int // from 1
	Equity, Property float64
	Swaps, Spreads   float64

	Lapses, MassLapse float64

	_ [0]func()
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
	p[s.Year-1].MassLapse += s.MassLapse
	for i := s.Year - 1; i < len(p); i++ {
		p[i].Swaps += s.Swaps
		p[i].Spreads += s.Spreads
		p[i].Lapses += s.Lapses
	}
	return p, nil
}

// NewBusiness is the savings that one fund writes at the end of each year
// (affaires nouvelles). The zero value is none.
type NewBusiness struct {
	Fund       string  // empty means the first
	Volume     float64 // premiums, as a share of that fund's euro and unit-linked savings today
	UnitShare  float64 // of the premiums
	GrossShare float64 // of the contracts, whose guarantee is gross of loadings

	// Volumes, if not empty, gives the premiums year by year, in place of Volume. See [Plan.SteadyVolumes].
	Volumes []float64

	// Terms are those of the contracts. The plan sets their ID, Count, Euro, Units and GrossGuarantee.
	Terms alm.ModelPoint

	// ContractSize is the premium of one contract. 0 means the fund's mean savings per contract today.
	ContractSize float64

	_ [0]func()
}

// Validate returns the fault that a forecast would find in the plan and its levers, before any closing.
func (p Plan) Validate(b Book) error {
	_, err := p.policies(&b)
	return err
}

// inYear returns the item of a list for year 1, 2, ..., or the constant if the list is empty.
func inYear(list []float64, constant float64, year int) float64 {
	if len(list) == 0 {
		return constant
	}
	return list[year-1]
}

func (p *Plan) writesBusiness() bool {
	return p.NewBusiness.Volume != 0 || slices.ContainsFunc(p.NewBusiness.Volumes, func(v float64) bool { return v != 0 })
}

func checkYearly(what string, list []float64, constant float64, years int) error {
	switch {
	case len(list) == 0:
		return nil
	case constant != 0:
		return fmt.Errorf("plan: got a %s for all years and one for each: keep one of the two", what)
	case len(list) < years:
		return fmt.Errorf("plan: the %s is given for %d years, fewer than the %d of the plan", what, len(list), years)
	}
	if i := slices.IndexFunc(list, func(x float64) bool { return !(x >= 0 && x <= 1) }); i >= 0 {
		return fmt.Errorf("plan: got a %s of %v in year %d, want 0 to 1", what, list[i], i+1)
	}
	return nil
}

func (y PathYear) check(b *alm.Book) error {
	switch {
	case !(math.Abs(y.Swaps) < 0.1 && math.Abs(y.Inflation) <= 0.25 && min(y.Equity, y.Property) >= -1 && max(y.Equity, y.Property) <= 3):
		return fmt.Errorf("is %+v, want decimals: Swaps within 0.1 of today's, returns of -1 to 3, and Inflation within 0.25", y)
	case !(math.Abs(y.Spreads) < 0.1):
		return fmt.Errorf("has spreads %v from today's, want a decimal within 0.1", y.Spreads)
	case !(y.Lapses >= -1 && y.Lapses <= 100 && y.MassLapse >= 0 && y.MassLapse <= 1):
		return fmt.Errorf("changes surrender rates by %v and has a mass lapse of %v, want -1 to 100 and 0 to 1", y.Lapses, y.MassLapse)
	case (y.Lapses != 0 || y.MassLapse != 0) && !hasSavings(b):
		return errors.New("changes surrenders, and the book has no savings contracts")
	}
	return nil
}

func (p *Plan) check(b *alm.Book) error {
	switch {
	case p.Years < 1 || p.Years > 100:
		return fmt.Errorf("plan: got %d years, want 1 to 100", p.Years)
	case len(p.Path) < p.Years:
		return fmt.Errorf("plan: the path has %d years, fewer than the %d of the plan", len(p.Path), p.Years)
	case !(p.Payout >= 0 && p.Payout <= 1):
		return fmt.Errorf("plan: got a payout of %v, want 0 to 1", p.Payout)
	case !(p.NewBusiness.ContractSize >= 0):
		return fmt.Errorf("plan: got a contract size of %v, want 0 or more", p.NewBusiness.ContractSize)
	case fundNamed(b, p.NewBusiness.Fund) < 0:
		return fmt.Errorf("plan: the book has no fund %q for new business", p.NewBusiness.Fund)
	}
	if err := cmp.Or(checkYearly("payout", p.Payouts, p.Payout, p.Years),
		checkYearly("volume", p.NewBusiness.Volumes, p.NewBusiness.Volume, p.Years)); err != nil {
		return err
	}
	for i, y := range p.Path[:p.Years] {
		if err := y.check(b); err != nil {
			return fmt.Errorf("plan: year %d of the path %w", i+1, err)
		}
	}
	for _, l := range p.Levers {
		if err := l.check(b, p); err != nil {
			return err
		}
	}
	return nil
}
