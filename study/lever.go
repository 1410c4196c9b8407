package study

import (
	"fmt"
	"math"
	"slices"
)

// A Lever (levier de pilotage) moves one setting away from where the book and the plan have it.
type Lever struct {
	Setting Setting `json:"setting"`
	By      float64 `json:"by"` // the whole move, in the setting's unit

	// PerYear, if above 0, is the size of each year's step towards it, and First, if above
	// 0, that of the first year's. Otherwise the whole move is made in year 1.
	PerYear float64 `json:"per_year,omitempty"`
	First   float64 `json:"first,omitempty"`
}

// A Setting is something that management decides.
type Setting string

// The settings. Shares and rates are decimals.
const (
	// Target weights; bonds take up the difference.
	EquityWeight   Setting = "equity weight"
	PropertyWeight Setting = "property weight"
	BondFundWeight Setting = "bond fund weight"

	// The bonds that the fund buys.
	PurchaseMaturity Setting = "maturity" // whole years
	PurchaseRating   Setting = "rating"   // whole credit quality steps: -1 takes A to AA, at the same spread
	PurchaseSpread   Setting = "spread"

	// New business only. No lever changes what savers buy or when they leave.
	Volume     Setting = "volume"
	UnitShare  Setting = "unit-linked share"
	GrossShare Setting = "gross-guarantee share"
	Loading    Setting = "euro loading"
	Penalty    Setting = "surrender penalty"
	EntryAge   Setting = "entry age" // whole years
)

// A setter applies a setting's move to a year's policy.
type setter struct {
	Setting
	whole bool
	move  func(y *policy, by float64)
}

func settings() []setter {
	weight := func(class func(y *policy, year int) *float64) func(*policy, float64) {
		return func(y *policy, by float64) {
			for i := range y.allocation {
				*class(y, i) += by
				y.allocation[i].Bonds -= by
			}
		}
	}
	bought := func(change func(y *policy, entry int, by float64)) func(*policy, float64) {
		return func(y *policy, by float64) {
			for i := range y.reinvestment {
				change(y, i, by)
			}
		}
	}
	round := func(x float64) int { return int(math.Round(x)) }
	return []setter{
		{EquityWeight, false, weight(func(y *policy, i int) *float64 { return &y.allocation[i].Equity })},
		{PropertyWeight, false, weight(func(y *policy, i int) *float64 { return &y.allocation[i].Property })},
		{BondFundWeight, false, weight(func(y *policy, i int) *float64 { return &y.allocation[i].BondFunds })},
		{PurchaseMaturity, true, bought(func(y *policy, i int, by float64) { y.reinvestment[i].Maturity += round(by) })},
		{PurchaseRating, true, bought(func(y *policy, i int, by float64) {
			y.reinvestment[i].Rating = notched(y.reinvestment[i].Rating, round(by))
		})},
		{PurchaseSpread, false, bought(func(y *policy, i int, by float64) { y.reinvestment[i].Spread += by })},
		{Volume, false, func(y *policy, by float64) { y.Volume += by }},
		{UnitShare, false, func(y *policy, by float64) { y.UnitShare += by }},
		{GrossShare, false, func(y *policy, by float64) { y.GrossShare += by }},
		{Loading, false, func(y *policy, by float64) { y.Terms.EuroLoading += by }},
		{Penalty, false, func(y *policy, by float64) { y.Terms.Penalty += by }},
		{EntryAge, true, func(y *policy, by float64) { y.Terms.Age += round(by) }},
	}
}

func (s Setting) setter() (setter, bool) {
	all := settings()
	i := slices.IndexFunc(all, func(x setter) bool { return x.Setting == s })
	return all[max(i, 0)], i >= 0
}

func (l Lever) check() error {
	if _, ok := l.Setting.setter(); !ok {
		return fmt.Errorf("lever: unknown setting %q", l.Setting)
	}
	if !(math.Abs(l.By) <= 100 && l.PerYear >= 0 && l.First >= 0) {
		return fmt.Errorf("lever on the %s: got a move of %v in steps of %v then %v, want a finite move and steps of 0 or more", l.Setting, l.By, l.First, l.PerYear)
	}
	return nil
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
	if s, _ := l.Setting.setter(); s.whole {
		format = func(verb string, x float64) string { return fmt.Sprintf(verb, x) }
	}
	text := fmt.Sprint(l.Setting, " ", format("%+.3g", l.By))
	if l.First > 0 {
		text += ", " + format("%.3g", l.First) + " at once, then"
	}
	if l.PerYear > 0 {
		text += " by " + format("%.3g", l.PerYear) + " a year"
	}
	return text
}

// A Package is levers that are pulled together. Their effects do not add up, so it is run as a whole.
type Package struct {
	Name   string  `json:"name"` // empty: the levers describe themselves
	Levers []Lever `json:"levers"`
}

func (p Package) String() string {
	name := p.Name
	for i, l := range p.Levers {
		if p.Name == "" && i > 0 {
			name += "; "
		}
		if p.Name == "" {
			name += l.String()
		}
	}
	return name
}
