package esg

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
)

// An Import gathers scenarios made elsewhere, one figure at a time and in any order.
// Set its fields, call [Import.Add] for each figure, then [Import.Source].
//
// Only zero-coupon prices are required, at any terms. Every variable that is given must
// be given for every scenario and year. Year 0 may be left out for deflators, returns,
// survivors and the price index, which are then 1. With no deflator, D(t+1) = D(t)·P(t, 1).
type Import struct {
	// Name, such as that of a file, heads the errors of a request that the scenarios cannot meet.
	Name string

	// Curve is the curve on which the scenarios were made, and their prices at year 0
	// must agree with it. If nil, those prices are the curve, which then ends at their
	// longest term.
	Curve curve.Curve

	// Extrapolate prolongs each date's prices beyond their longest term at today's
	// forward rates. Without it, asking for a longer bond is an error. It also lets a study
	// continue the paths past their last date: see [Description.Extrapolate].
	Extrapolate bool

	// Inflation, if not nil, gives the forward price index, which is also the index
	// itself if the scenarios have none. Otherwise the forward comes from the real prices
	// at year 0, and beyond them from the scenarios' mean.
	Inflation Inflation

	// Credit gives the loss given default of each rating that has survivors.
	// A nil Survival is worked out as the forward price index is.
	Credit []CreditTerms

	// Batches splits the scenarios, in order, into independent batches. Nil means up to
	// 16 equal ones, which suits independent scenarios and antithetic pairs.
	Batches []int

	RealEstate []string // indices, besides [Property], that are no equity
	RealWorld  bool

	rows    map[int]int // place of each scenario number in a column
	columns map[Variable]*column
	years   int

	formulas bool // the figures are those of a Path, which may be anything
}

// A column holds one variable by year, block of scenarios and lane. 0 marks a gap.
type column [][]Lanes

func (c column) at(t, row int) float64 {
	if t >= len(c) || row/Width >= len(c[t]) {
		return 0
	}
	return c[t][row/Width][row%Width]
}

func (c *column) set(t, row int, x float64) {
	*c = append(*c, make(column, max(0, t+1-len(*c)))...)
	year := &(*c)[t]
	*year = append(*year, make([]Lanes, max(0, row/Width+1-len(*year)))...)
	(*year)[row/Width][row%Width] = x
}

// Add records one figure. Scenarios must be numbered consecutively, from any start.
func (im *Import) Add(scenario, year int, v Variable, value float64) error {
	err := v.check()
	switch {
	case err != nil:
	case year < 0 || year > maxYears:
		err = fmt.Errorf("want a year from 0 to %d", maxYears)
	case !(value >= 1e-300 && value <= 1e100):
		err = fmt.Errorf("the value is %v, want a positive price or factor (a return of -5%% is 0.95)", value)
	case (v.Kind == KindSurvivors || v.Kind == KindSurvival) && value > 1+1e-9:
		err = fmt.Errorf("the value is %v, want a share of at most 1", value)
	case year == 0 && (v.Kind == KindDeflator || v.Kind == KindSurvivors || v.Kind == KindReturn) && math.Abs(value-1) > 1e-9:
		err = fmt.Errorf("the value is %v, want 1 at year 0", value)
	default:
		row, c := im.place(scenario, v)
		if c.at(year, row) == 0 {
			c.set(year, row, value)
			im.years = max(im.years, year)
			return nil
		}
		err = errors.New("it is given twice")
	}
	return errorf("scenario %d, year %d, %v: %w", scenario, year, v, err)
}

func (im *Import) place(scenario int, v Variable) (int, *column) {
	if im.rows == nil {
		im.rows, im.columns = map[int]int{}, map[Variable]*column{}
	}
	row, ok := im.rows[scenario]
	if !ok {
		row = len(im.rows)
		im.rows[scenario] = row
	}
	c := im.columns[v]
	if c == nil {
		c = new(column)
		im.columns[v] = c
	}
	return row, c
}

// Source checks that nothing is missing and that the dates are a year apart, and returns
// the scenarios, which it takes out of the Import. They are held in memory, at 8 bytes a figure.
//
// Missing terms are interpolated linearly in ln P. On a request's curve P', with
// q = P'/Curve, deflators are multiplied by q(t), prices by q(t+m)/q(t) and returns by
// q(t-1)/q(t); the prices at year 0 are those of P'. A rise in equity volatility is
// added as independent noise. [Description.Martingale] is false.
func (im *Import) Source() (Source, error) {
	numbers := slices.Sorted(maps.Keys(im.rows))
	if len(numbers) == 0 {
		return nil, errorf("there are no scenarios to import")
	}
	s := &set{name: im.Name, count: len(numbers), years: im.years, columns: map[Variable]column{}, extrapolate: im.Extrapolate, realEstate: slices.Clone(im.RealEstate)}
	for _, n := range numbers[:len(numbers)-1] {
		if _, ok := im.rows[n+1]; !ok {
			return nil, errorf("scenario %d is missing, between %d and %d", n+1, numbers[0], numbers[len(numbers)-1])
		}
	}
	for _, n := range numbers {
		s.rows = append(s.rows, im.rows[n])
	}
	s.variables = slices.SortedFunc(maps.Keys(im.columns), func(a, b Variable) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Term, b.Term))
	})
	for _, v := range s.variables {
		if err := s.take(v, im.columns[v], numbers); err != nil {
			return nil, err
		}
	}
	for _, step := range []func(*Import) error{s.setBatches, s.setCurve, s.setIndices, s.checkUnits, s.setInflation, s.setCredit} {
		if err := step(im); err != nil {
			return nil, err
		}
	}
	im.rows, im.columns, im.years = nil, nil, 0
	return s, nil
}

// take checks a column for gaps, and for scenarios that start from different markets.
func (s *set) take(v Variable, c *column, numbers []int) error {
	startsAtOne := v.Term == 0 && v.Kind != KindLevel && (len(*c) == 0 || len((*c)[0]) == 0)
	for i, row := range s.rows {
		if startsAtOne {
			c.set(0, row, 1)
		}
		for t := range s.years + 1 {
			if c.at(t, row) == 0 {
				return errorf("scenario %d has no %v at year %d", numbers[i], v, t)
			}
		}
		if x, first := c.at(0, row), c.at(0, s.rows[0]); math.Abs(x/first-1) > 1e-9 {
			return errorf("at year 0 the %v is %v in scenario %d but %v in scenario %d, want one market today", v, x, numbers[i], first, numbers[0])
		}
	}
	s.columns[v] = *c
	return nil
}

func (s *set) setBatches(im *Import) error {
	s.description = Description{Batches: slices.Clone(im.Batches), RealWorld: im.RealWorld}
	if len(im.Batches) == 0 {
		s.description.Batches = split(s.count, DefaultBatches)
		if s.count >= 2*DefaultBatches { // keep pairs together
			s.description.Batches = split(s.count/2, DefaultBatches)
			for b := range s.description.Batches {
				s.description.Batches[b] *= 2
			}
			s.description.Batches[DefaultBatches-1] += s.count % 2
		}
	}
	total := 0
	for _, size := range s.description.Batches {
		s.starts, total = append(s.starts, total), total+size
	}
	if total != s.count || slices.Min(s.description.Batches) < 1 {
		return errorf("the batches hold %v scenarios, want at least 1 each and %d in all", im.Batches, s.count)
	}
	return nil
}

// setCurve settles the curve of the scenarios, and derives the deflator if there is none.
func (s *set) setCurve(im *Import) error {
	prices := s.ladder(KindPrice, "")
	if prices.longest() < 1 {
		return errorf("the scenarios have no zero-coupon price with a term of a year or more")
	}
	s.curve = im.Curve
	for i, term := range prices.terms {
		if im.Curve == nil || term < 1 {
			continue
		}
		want, err := discount(im.Curve, term)
		if err != nil {
			return err
		}
		got := prices.columns[i].at(0, 0)
		if gap := math.Log(want/got) / term; math.Abs(gap) > 1e-4 {
			return errorf("at year 0 the %v-year price is %.6g in the scenarios but %.6g on the curve, a gap of %.1f basis points: they were made on another curve", term, got, want, gap*1e4)
		}
	}
	if v := (Variable{Kind: KindDeflator}); s.columns[v] == nil {
		var c column
		for row := range s.count {
			deflator := 1.0
			for t := range s.years + 1 {
				c.set(t, row, deflator)
				deflator *= prices.blend(1).at(t, row)
			}
		}
		s.columns[v] = c
	}
	return nil
}

func (s *set) setIndices(*Import) error {
	for _, v := range s.variables {
		if v.Kind != KindReturn && v.Kind != KindLevel {
			continue
		}
		if slices.Contains(s.description.Indices, v.Name) {
			return errorf("index %q is given both as returns and as levels, want one of them", v.Name)
		}
		s.description.Indices = append(s.description.Indices, v.Name)
	}
	for _, name := range s.realEstate {
		if !slices.Contains(s.description.Indices, name) {
			return errNoIndex(name, s.description.Indices)
		}
	}
	return nil
}

func (s *set) setInflation(im *Import) error {
	index, indexed := s.columns[Variable{Kind: KindPriceIndex}], s.ladder(KindRealPrice, "")
	switch {
	case index == nil && indexed.longest() > 0:
		return errorf("the scenarios have real prices but no price index")
	case im.Inflation != nil:
		s.description.ForwardIndex = im.Inflation.forward
		return im.Inflation.check()
	case index != nil:
		known := []float64{1}
		for m := 1; m <= indexed.longest(); m++ {
			nominal, err := s.discount(m)
			if err != nil {
				break
			}
			known = append(known, indexed.blend(m).at(0, 0)/nominal)
		}
		s.description.ForwardIndex = s.forward(known, Variable{Kind: KindPriceIndex})
	}
	return nil
}

func (s *set) setCredit(im *Import) error {
	for _, terms := range im.Credit {
		name := string(terms.Rating)
		survivors, survival := s.columns[Variable{Kind: KindSurvivors, Name: name}], s.ladder(KindSurvival, name)
		if survivors == nil {
			return errorf("Credit lists the rating %q, but the scenarios have no survivors for it", name)
		}
		if err := (Credit{Rating: terms.Rating, LossGivenDefault: terms.LossGivenDefault}).check(); err != nil {
			return err
		}
		if terms.Survival == nil {
			known := []float64{1}
			for m := 1; m <= survival.longest(); m++ {
				known = append(known, survival.blend(m).at(0, 0))
			}
			terms.Survival = s.forward(known, Variable{Kind: KindSurvivors, Name: name})
		}
		s.description.Credit = append(s.description.Credit, terms)
	}
	for _, v := range s.variables {
		if (v.Kind == KindSurvivors || v.Kind == KindSurvival) && !slices.ContainsFunc(im.Credit, func(c CreditTerms) bool { return string(c.Rating) == v.Name }) {
			return errorf("the scenarios have defaults for the rating %q, but no loss given default is stated for it", v.Name)
		}
	}
	return nil
}

// forward prolongs the known forward values of an index by the growth of its deflated
// mean over the scenarios, and after their horizon by the last year's growth.
func (s *set) forward(known []float64, v Variable) func(int) float64 {
	if len(known) == 1 && s.varies(v) {
		s.ownMeans = append(s.ownMeans, v)
	}
	index, deflator := s.columns[v], s.columns[Variable{Kind: KindDeflator}]
	mean := func(t int) float64 {
		var sum, weight float64
		for _, row := range s.rows {
			sum, weight = sum+deflator.at(t, row)*index.at(t, row), weight+deflator.at(t, row)
		}
		return sum / weight
	}
	for t := len(known); t <= s.years; t++ {
		known = append(known, known[t-1]*mean(t)/mean(t-1))
	}
	last := len(known) - 1
	return func(t int) float64 {
		return known[min(max(t, 0), last)] * math.Pow(known[last]/known[max(last-1, 0)], float64(max(t-last, 0)))
	}
}
