package esg

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/fastmath"
	"gonum.org/v1/gonum/stat"
)

// A set is the Source that an [Import] gives. It never changes.
type set struct {
	name         string
	description  Description
	count, years int
	rows         []int // place in the columns of each scenario, in order
	starts       []int // first scenario of each batch
	variables    []Variable
	columns      map[Variable]column
	curve        curve.Curve
	extrapolate  bool
	realEstate   []string
	ownMeans     []Variable // the random indices whose forward is nothing but their mean
}

// A ladder is the prices of one kind, by rising term.
type ladder struct {
	terms   []float64
	columns []column
}

func (s *set) ladder(kind Kind, name string) (l ladder) {
	for _, v := range s.variables {
		if v.Kind == kind && v.Name == name {
			l.terms, l.columns = append(l.terms, v.Term), append(l.columns, s.columns[v])
		}
	}
	return l
}

// longest returns the longest whole term that needs no extrapolation.
func (l ladder) longest() int { return int(held(l.terms, len(l.terms))) }

// A blend is shorter^(1-weight)·longer^weight. A nil shorter stands for 1.
type blend struct {
	shorter, longer column
	weight          float64
}

func (l ladder) blend(m int) blend {
	i, exact := slices.BinarySearch(l.terms, float64(m))
	switch {
	case exact:
		return blend{nil, l.columns[i], 1}
	case i == 0:
		return blend{nil, l.columns[0], float64(m) / l.terms[0]}
	}
	return blend{l.columns[i-1], l.columns[i], (float64(m) - l.terms[i-1]) / (l.terms[i] - l.terms[i-1])}
}

func (b blend) at(t, row int) float64 {
	longer, shorter := b.longer.at(t, row), 1.0
	if b.weight == 1 {
		return longer
	}
	if b.shorter != nil {
		shorter = b.shorter.at(t, row)
	}
	return shorter * math.Exp(b.weight*math.Log(longer/shorter))
}

// discount reads the curve on which the scenarios were made.
func (s *set) discount(t int) (float64, error) {
	prices := s.ladder(KindPrice, "")
	switch {
	case s.curve != nil:
		return discount(s.curve, float64(t))
	case t > prices.longest():
		return 0, fmt.Errorf("esg: the scenarios' prices at year 0 end at %d years, short of the horizon plus the longest maturity that is read: give the curve on which they were made", prices.longest())
	}
	return prices.blend(t).at(0, 0), nil
}

func (s *set) Describe() (Description, error) {
	d := s.description
	d.imported, d.LastDate, d.Extrapolate = s, s.years, s.extrapolate
	d.Batches, d.Indices, d.Credit = slices.Clone(d.Batches), slices.Clone(d.Indices), slices.Clone(d.Credit)
	return d, nil
}

// setReader fills a block through one copier for each variable.
type setReader struct {
	*set
	Request
	block   *Block
	today   []float64 // the request's discount factors
	moved   []float64 // their ratio to the set's own
	lanes   [Width]int
	sampler *sampler
	copiers []func()
}

func (s *set) Open(r Request) (Reader, error) {
	today, err := r.discounts()
	if err != nil {
		return nil, err
	}
	if r.Years > s.years {
		return nil, &ShortError{Name: s.name, Held: s.years, Wanted: r.Years}
	}
	reader := &setReader{set: s, Request: r, block: newUnitBlock(r), today: today, sampler: newSampler(Sampling{Method: Antithetic}, nil, 0)}
	for t, p := range today {
		own, err := s.discount(t)
		if err != nil {
			return nil, err
		}
		reader.moved = append(reader.moved, p/own)
	}
	for _, plan := range []func() error{reader.planRates, reader.planIndices, reader.planInflation, reader.planCredit} {
		if err := plan(); err != nil {
			return nil, err
		}
	}
	return reader, nil
}

func (s *setReader) Read(batch, first int) (_ *Block, err error) {
	if s.block.Count, err = blockCount(s.description.Batches, batch, first); err != nil {
		return nil, err
	}
	for j := range s.lanes {
		s.lanes[j] = s.rows[s.starts[batch]+first+min(j, s.block.Count-1)]
	}
	s.sampler.seek(batch, first)
	for _, run := range s.copiers {
		run()
	}
	return s.block, nil
}

// plan has dst set to factor times a figure of year t, in every block.
func (s *setReader) plan(dst *Lanes, from blend, t int, factor float64) {
	s.copiers = append(s.copiers, func() {
		for j, row := range s.lanes {
			dst[j] = factor * from.at(t, row)
		}
	})
}

// planLadder plans the prices of one kind. forward gives today's, and moved their
// ratio to those on which the scenarios were made.
func (s *setReader) planLadder(v Variable, prices func(*Date) []Lanes, forward, moved func(int) float64) error {
	l := s.ladder(v.Kind, v.Name)
	longest, wanted := l.longest(), len(prices(&s.block.Dates[0]))-1
	if wanted > longest && (!s.extrapolate || longest == 0) {
		return &ShortError{s.name, v, longest, wanted}
	}
	for t := range s.block.Dates {
		dst := prices(&s.block.Dates[t])
		for m := 1; m <= wanted; m++ {
			if known := min(m, longest); t > 0 {
				s.plan(&dst[m], l.blend(known), t, moved(t+known)/moved(t)*(forward(t+m)/forward(t+known)))
			} else {
				dst[m] = same(forward(m))
			}
		}
	}
	return nil
}

func (s *setReader) nominal(t int) float64 { return s.today[t] }
func (s *setReader) move(t int) float64    { return s.moved[t] }

func (s *setReader) planRates() error {
	for t := 1; t <= s.Years; t++ {
		s.plan(&s.block.Dates[t].Deflator, blend{nil, s.columns[Variable{Kind: KindDeflator}], 1}, t, s.moved[t])
	}
	return s.planLadder(Variable{Kind: KindPrice}, func(d *Date) []Lanes { return d.Prices }, s.nominal, s.move)
}

// growth returns the total-return factor of an index, by year and row.
func (s *set) growth(name string) func(t, row int) float64 {
	if levels := s.columns[Variable{Kind: KindLevel, Name: name}]; levels != nil {
		return func(t, row int) float64 { return levels.at(t, row) / levels.at(t-1, row) }
	}
	return s.columns[Variable{Kind: KindReturn, Name: name}].at
}

func (s *setReader) planIndices() error {
	for i, name := range s.Indices {
		stream := slices.Index(s.description.Indices, name)
		if stream < 0 && slices.Contains(s.Unused, name) {
			continue
		}
		if stream < 0 {
			return fmt.Errorf("%s: the scenarios have no index %q, only %q: supply its %s or its %s",
				cmp.Or(s.name, "esg"), name, s.description.Indices, KindReturn, KindLevel)
		}
		growth := s.growth(name)
		s.copiers = append(s.copiers, func() {
			for t := 1; t <= s.Years; t++ {
				dst, factor := &s.block.Dates[t].Returns[i], s.moved[t-1]/s.moved[t]
				for j, row := range s.lanes {
					dst[j] = factor * growth(t, row)
				}
			}
		})
		index := Index{Name: name, RealEstate: slices.Contains(s.realEstate, name)}
		if s.raisesVolatility() && index.isEquity() && s.count > 1 {
			if err := s.planNoise(i, stream, growth); err != nil {
				return err
			}
		}
	}
	return nil
}

// planNoise raises the implied volatilities of index i, taken from the variance of its
// logarithm over the scenarios, by independent lognormal noise of mean 1.
func (s *setReader) planNoise(i, stream int, growth func(t, row int) float64) error {
	if slices.Min(s.EquityVolatility) < 0 {
		return errors.New("esg: the equity volatility of imported scenarios can be raised but not lowered")
	}
	logs, added, z := make([]float64, s.count), make([]float64, s.Years+1), make([]Lanes, s.Years)
	for t := 1; t <= s.Years; t++ {
		for n, row := range s.rows {
			logs[n] += math.Log(growth(t, row))
		}
		rise := held(s.EquityVolatility, t-1) * math.Sqrt(float64(t))
		added[t] = max(added[t-1], rise*(rise+2*stat.StdDev(logs, nil)))
	}
	s.copiers = append(s.copiers, func() {
		s.sampler.draw(z, stream)
		for t := range z {
			variance, dst := added[t+1]-added[t], &s.block.Dates[t+1].Returns[i]
			fastmath.Exp(&z[t], math.Exp(-variance/2), math.Sqrt(variance), &z[t])
			multiply(dst, dst, &z[t])
		}
	})
	return nil
}

// varies reports whether the set holds a variable that differs between scenarios.
func (s *set) varies(v Variable) bool {
	c := s.columns[v]
	for t := range c {
		for row := range s.count {
			if math.Abs(c.at(t, row)/c.at(t, 0)-1) >= 1e-9 {
				return true
			}
		}
	}
	return false
}

// derivesRealPrices reports whether real prices are nominal ones times the growth of a certain index.
func (s *set) derivesRealPrices() bool {
	return s.longest(KindRealPrice) == 0 && !s.varies(Variable{Kind: KindPriceIndex})
}

func (s *setReader) planInflation() error {
	forward, index := s.description.ForwardIndex, s.columns[Variable{Kind: KindPriceIndex}]
	if forward == nil {
		forward = ConstantInflation(0).forward
	}
	for t := range s.block.Dates {
		if index == nil {
			s.block.Dates[t].PriceIndex = same(forward(t))
			continue
		}
		s.plan(&s.block.Dates[t].PriceIndex, blend{nil, index, 1}, t, 1/index.at(0, 0))
	}
	if !s.derivesRealPrices() {
		return s.planLadder(Variable{Kind: KindRealPrice}, func(d *Date) []Lanes { return d.RealPrices },
			func(t int) float64 { return s.today[t] * forward(t) }, s.move)
	}
	for t := range s.block.Dates {
		d := &s.block.Dates[t]
		for m := 1; m < len(d.RealPrices); m++ {
			factor := forward(t+m) / forward(t)
			s.copiers = append(s.copiers, func() { scale(&d.RealPrices[m], factor, &d.Prices[m]) })
		}
	}
	return nil
}

func (s *setReader) planCredit() error {
	for i, rating := range s.Ratings {
		k := slices.IndexFunc(s.description.Credit, func(c CreditTerms) bool { return c.Rating == rating })
		if k < 0 {
			return errNoRating(rating)
		}
		for t := 1; t <= s.Years; t++ {
			s.plan(&s.block.Dates[t].Credit[i].Survivors, blend{nil, s.columns[Variable{Kind: KindSurvivors, Name: string(rating)}], 1}, t, 1)
		}
		err := s.planLadder(Variable{Kind: KindSurvival, Name: string(rating)}, func(d *Date) []Lanes { return d.Credit[i].Survival },
			s.description.Credit[k].Survival, func(int) float64 { return 1 })
		if err != nil {
			return err
		}
	}
	return nil
}
