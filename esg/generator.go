package esg

import (
	"errors"
	"slices"
)

// A Generator is a [Source] of risk-neutral scenarios (générateur de scénarios
// économiques). It is a plain value that holds no curve and no scenario: each block is
// drawn when it is read, on the curve of the request. Only Rates is required.
type Generator struct {
	Rates       RateModel
	Indices     []Index     // a projection usually asks for [Equity] and [Property]
	Inflation   Inflation   // nil means none
	Correlation Correlation // the zero value makes the drivers independent
	Sampling    Sampling
}

// A RateModel is a model of nominal interest rates that fits any curve.
type RateModel interface {
	check() error

	// drivers returns the correlations between the model's Brownian motions and
	// [Rate], which is the first.
	drivers() Correlation

	// exposure describes ln D(years), on the discount factors p.
	exposure(p []float64, years int) exposure

	// start returns the process that fills deflators and nominal prices.
	start(*run) (process, error)
}

// A process fills its part of a block from the shocks that were just drawn, and from
// what earlier processes have filled.
type process func(*Block) error

// A run is what the models share while a request is opened.
type run struct {
	Request
	generator   Generator
	discounts   []float64   // at 0..Years+Maturities
	correlation Correlation // between all the drivers
	noise       *noise
}

// Describe checks the generator's parameters and describes its scenarios.
func (g Generator) Describe() (Description, error) {
	if _, err := g.check(); err != nil {
		return Description{}, err
	}
	sizes, err := g.Sampling.sizes()
	if err != nil {
		return Description{}, err
	}
	d := Description{Batches: sizes, Martingale: true}
	if g.Inflation != nil {
		d.ForwardIndex = g.Inflation.forward
	}
	for _, x := range g.Indices {
		d.Indices = append(d.Indices, x.Name)
	}
	return d, nil
}

// check checks the models and returns the correlations between all their drivers.
func (g Generator) check() (Correlation, error) {
	if g.Rates == nil {
		return Correlation{}, errors.New("esg: the generator has no rate model: set Rates, to a HullWhite for instance")
	}
	if err := g.Rates.check(); err != nil {
		return Correlation{}, err
	}
	if g.Inflation != nil {
		if err := g.Inflation.check(); err != nil {
			return Correlation{}, err
		}
	}
	names, err := checkIndices(g.Indices)
	if err != nil {
		return Correlation{}, err
	}
	return g.Correlation.complete(g.Rates.drivers(), slices.Concat(names, []string{RealRate, PriceIndex}))
}

// Open returns a reader of the scenarios on the request's curve.
func (g Generator) Open(r Request) (Reader, error) {
	run := &run{Request: r, generator: g, noise: &noise{years: r.Years}}
	var err error
	if run.correlation, err = g.check(); err != nil {
		return nil, err
	}
	if run.discounts, err = r.discounts(); err != nil {
		return nil, err
	}
	reader := &generated{noise: run.noise, block: newUnitBlock(r)}
	if reader.sizes, err = g.Sampling.sizes(); err != nil {
		return nil, err
	}
	inflation := g.Inflation
	if inflation == nil {
		inflation = ConstantInflation(0)
	}
	for _, start := range []starter{g.Rates.start, startIndices, inflation.start, startCredit} {
		p, err := start(run)
		if err != nil {
			return nil, err
		}
		reader.processes = append(reader.processes, p)
	}
	run.noise.prepare(run.correlation, g.Sampling)
	return reader, nil
}

type starter func(*run) (process, error)

func startCredit(r *run) (process, error) {
	if len(r.Ratings) > 0 {
		return nil, errors.New("esg: the scenarios have no defaults for rating " + string(r.Ratings[0]))
	}
	return func(*Block) error { return nil }, nil
}

// generated is the reader of a [Generator].
type generated struct {
	sizes     []int
	noise     *noise
	processes []process
	block     *Block
}

func (g *generated) Read(batch, first int) (_ *Block, err error) {
	if g.block.Count, err = blockCount(g.sizes, batch, first); err != nil {
		return nil, err
	}
	g.noise.draw(batch, first)
	for _, fill := range g.processes {
		if err := fill(g.block); err != nil {
			return nil, err
		}
	}
	return g.block, nil
}
