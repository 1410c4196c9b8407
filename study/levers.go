package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// A Lever (levier de pilotage) moves one decision away from where the book and the plan have it.
type Lever struct {
	Decision Decision `json:"decision"`
	By       float64  `json:"by"` // the whole move, in the decision's unit

	// Fund names the fund whose assets the lever steers; empty means the first. A lever on new business takes none.
	Fund string `json:"fund,omitempty"`

	// PerYear, if above 0, is the size of each year's step towards it, and First, if above
	// 0, that of the first year's. Otherwise the whole move is made in year 1.
	PerYear float64 `json:"per_year,omitempty"`
	First   float64 `json:"first,omitempty"`

	_ struct{}
}

// A Decision is something that management sets.
type Decision string

// The decisions. Shares and rates are decimals.
const (
	// Target weights; bonds take up the difference.
	EquityWeight   Decision = "equity weight"
	PropertyWeight Decision = "property weight"
	BondFundWeight Decision = "bond fund weight"

	// The bonds that the fund buys.
	PurchaseMaturity Decision = "maturity" // whole years
	PurchaseRating   Decision = "rating"   // whole credit quality steps: -1 takes A to AA, at the same spread
	PurchaseSpread   Decision = "spread"

	// New business only. No lever changes what savers buy or when they leave.
	Volume     Decision = "volume"
	UnitShare  Decision = "unit-linked share"
	GrossShare Decision = "gross-guarantee share"
	Loading    Decision = "euro loading"
	Penalty    Decision = "surrender penalty"
	EntryAge   Decision = "entry age" // whole years
)

// A setter applies a decision's move to a year's policy.
type setter struct {
	Decision
	whole bool // moves by whole units

	// One of the two is set.
	invest func(m *mandate, by float64)
	write  func(n *NewBusiness, by float64)
}

func settings() []setter {
	weight := func(class func(*alm.Weights) *float64) func(*mandate, float64) {
		return func(m *mandate, by float64) {
			for i := range m.allocation {
				*class(&m.allocation[i]) += by
				m.allocation[i].Bonds -= by
			}
		}
	}
	bought := func(change func(r *alm.Reinvestment, by float64)) func(*mandate, float64) {
		return func(m *mandate, by float64) {
			for i := range m.reinvestment {
				change(&m.reinvestment[i], by)
			}
		}
	}
	round := func(x float64) int { return int(math.Round(x)) }
	return []setter{
		{Decision: EquityWeight, invest: weight(func(w *alm.Weights) *float64 { return &w.Equity })},
		{Decision: PropertyWeight, invest: weight(func(w *alm.Weights) *float64 { return &w.Property })},
		{Decision: BondFundWeight, invest: weight(func(w *alm.Weights) *float64 { return &w.BondFunds })},
		{Decision: PurchaseMaturity, whole: true, invest: bought(func(r *alm.Reinvestment, by float64) { r.Maturity += round(by) })},
		{Decision: PurchaseRating, whole: true, invest: bought(func(r *alm.Reinvestment, by float64) { r.Rating = notched(r.Rating, round(by)) })},
		{Decision: PurchaseSpread, invest: bought(func(r *alm.Reinvestment, by float64) { r.Spread += by })},
		{Decision: Volume, write: func(n *NewBusiness, by float64) { n.Volume += by }},
		{Decision: UnitShare, write: func(n *NewBusiness, by float64) { n.UnitShare += by }},
		{Decision: GrossShare, write: func(n *NewBusiness, by float64) { n.GrossShare += by }},
		{Decision: Loading, write: func(n *NewBusiness, by float64) { n.Terms.EuroLoading += by }},
		{Decision: Penalty, write: func(n *NewBusiness, by float64) { n.Terms.Penalty += by }},
		{Decision: EntryAge, whole: true, write: func(n *NewBusiness, by float64) { n.Terms.Age += round(by) }},
	}
}

func (s Decision) setter() (setter, bool) {
	all := settings()
	i := slices.IndexFunc(all, func(x setter) bool { return x.Decision == s })
	return all[max(i, 0)], i >= 0
}

// check refuses a lever that is faulty, or that could move nothing in a book and a plan.
func (l Lever) check(b *alm.Book, p *Plan) error {
	s, ok := l.Decision.setter()
	if !ok {
		return fmt.Errorf("lever: unknown setting %q", l.Decision)
	}
	fail := func(format string, args ...any) error {
		return fmt.Errorf("lever on the %s: %s", l.Decision, fmt.Sprintf(format, args...))
	}
	fund := fundNamed(b, l.Fund)
	switch {
	case !(math.Abs(l.By) <= 100 && l.PerYear >= 0 && l.First >= 0) || math.IsInf(l.PerYear+l.First, 0):
		return fail("got a move of %v in steps of %v then %v, want a finite move and steps of 0 or more", l.By, l.First, l.PerYear)
	case s.whole && math.Abs(l.By-math.Round(l.By)) > 1e-6:
		return fail("got a move of %v, want a whole number", l.By)
	case s.write != nil && l.Fund != "":
		return fail("got the fund %q, want none: new business goes to that of the plan", l.Fund)
	case s.write != nil && !p.writesBusiness() && !slices.ContainsFunc(p.Levers, func(l Lever) bool { return l.Decision == Volume }):
		return fail("the plan has no new business")
	case fund < 0:
		return fail("the book has no fund %q", l.Fund)
	}
	bought := b.Funds[fund].Reinvestment
	rated := func(r alm.Reinvestment) bool { _, ok := r.Rating.Step(); return ok }
	switch {
	case (l.Decision == PurchaseMaturity || l.Decision == PurchaseSpread) && len(bought) == 0:
		return fail("the fund buys no bonds")
	case l.Decision == PurchaseRating && !slices.ContainsFunc(bought, rated):
		return fail("the fund buys no rated bonds")
	}
	return nil
}

// fundNamed returns the position of a fund, the first for an empty name, or -1.
func fundNamed(b *alm.Book, name string) int {
	if name == "" {
		return 0
	}
	i := slices.IndexFunc(b.Funds, func(f alm.Fund) bool { return f.Name == name })
	if i < 0 && name == risk.GeneralFund {
		return 0
	}
	return i
}

// move returns how far the setting has moved in year 1, 2, ...
func (l Lever) move(year int) float64 {
	if l.PerYear == 0 && (l.First == 0 || year > 1) {
		return l.By
	}
	made := l.PerYear * float64(year)
	if l.First > 0 {
		made += l.First - l.PerYear
	}
	return math.Copysign(min(made, math.Abs(l.By)), l.By)
}

// String gives the setting and its move, such as "unit-linked share +18% by 3% a year".
func (l Lever) String() string {
	format := func(verb string, x float64) string { return fmt.Sprintf(verb+"%%", 100*x) }
	if s, _ := l.Decision.setter(); s.whole {
		format = func(verb string, x float64) string { return fmt.Sprintf(verb, x) }
	}
	text := fmt.Sprint(l.Decision, " ", format("%+.3g", l.By))
	if l.Fund != "" {
		text += " in " + l.Fund
	}
	switch {
	case l.First > 0 && l.PerYear > 0:
		return text + ", " + format("%.3g", l.First) + " at once, then by " + format("%.3g", l.PerYear) + " a year"
	case l.First > 0:
		return text + ", " + format("%.3g", l.First) + " at once, the rest a year later"
	case l.PerYear > 0:
		return text + " by " + format("%.3g", l.PerYear) + " a year"
	}
	return text
}

// A Package is levers that are pulled together. Their effects do not add up, so it is run as a whole.
type Package struct {
	Name   string  `json:"name"` // empty: the levers describe themselves
	Levers []Lever `json:"levers"`

	_ struct{}
}

// String gives the package's name or, failing that, its levers.
func (p Package) String() string {
	var levers []string
	for _, l := range p.Levers {
		levers = append(levers, l.String())
	}
	return cmp.Or(p.Name, strings.Join(levers, "; "), "No lever")
}
