package esg

import (
	"cmp"
	"errors"
	"slices"

	"github.com/solvency/solvency/curve"
)

// A Generator is a [Source] of simulated scenarios (générateur de scénarios
// économiques). It is a plain value that holds no curve and no scenario: each block is
// drawn when it is read, on the curve of the request. Only Rates is required.
type Generator struct {
	Rates       RateModel
	Indices     []Index     // a projection usually asks for [Equity] and [Property]
	Inflation   Inflation   // nil means none
	Credit      []Credit    // one for each rating whose defaults are simulated
	Correlation Correlation // the zero value makes the drivers independent
	Sampling    Sampling

	// RatePremium is a drift added to the driver [Rate], in standard deviations a year:
	// the Hull-White factor gains RatePremium·Volatility dt. Below 0, long bonds earn more
	// than cash. Any but 0, like an [Index.Premium], makes the scenarios real-world ones
	// (monde réel), which a best estimate refuses.
	RatePremium float64

	_ struct{}
}

// A RateModel is a model of nominal interest rates that fits any curve:
// [HullWhite], [G2] or [LMM]. Its exported methods give prices in closed form. Only this
// package implements it: bring a model of your own as a [Source].
type RateModel interface {
	BondOption(curve.Curve, BondOption) (float64, error)
	Cap(curve.Curve, Cap) (float64, error)
	Swaption(curve.Curve, Swaption) (float64, error)

	check() error

	// drivers returns the correlations between the model's Brownian motions and
	// [Rate], which is the first.
	drivers() Correlation

	// exposure describes ln D(years), on the discount factors p.
	exposure(p []float64, years int) (exposure, error)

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

	// damped is set by the rate model. It returns the process that fills the price index
	// and real prices, if real bonds start at p and take a share of nominal bonds' shocks.
	damped func(share float64, p []float64) (process, error)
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
	d := Description{Batches: sizes, RealWorld: g.RatePremium != 0}
	if g.Inflation != nil {
		d.ForwardIndex = g.Inflation.forward
	}
	for _, x := range g.Indices {
		d.Indices = append(d.Indices, x.Name)
		d.RealWorld = d.RealWorld || x.Premium != 0
	}
	for _, c := range g.Credit {
		d.Credit = append(d.Credit, c.terms())
	}
	d.Martingale = !d.RealWorld
	if m, ok := g.Rates.(interface{ biased() bool }); ok && m.biased() {
		d.Martingale = false
	}
	return d, nil
}

// check checks the models and returns the correlations between all their drivers.
func (g Generator) check() (Correlation, error) {
	if g.Rates == nil {
		return Correlation{}, errors.New("esg: the generator has no rate model: set Rates, to a HullWhite for instance")
	}
	if err := cmp.Or(g.Rates.check(), checkCredit(g.Credit), within("Generator", limit{"RatePremium", g.RatePremium, -1, 1})); err != nil {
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
	others := slices.Concat(names, []string{RealRate, PriceIndex})
	for _, name := range []string{Equity, Property} { // a usual matrix also serves a generator without them
		if !slices.Contains(names, name) && slices.Contains(g.Correlation.Drivers, name) {
			others = append(others, name)
		}
	}
	return g.Correlation.complete(g.Rates.drivers(), others)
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
	reader := &generated{skip: g.Sampling.Skip, noise: run.noise, block: newUnitBlock(r)}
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
	rates := g.Rates.drivers()
	for _, s := range run.noise.shocks {
		s.mean = g.RatePremium * rates.Between(Rate, s.driver) * s.overlap(&shock{})
	}
	run.noise.prepare(run.correlation, g.Sampling)
	return reader, nil
}

type starter func(*run) (process, error)

// generated is the reader of a [Generator].
type generated struct {
	sizes     []int
	skip      int
	noise     *noise
	processes []process
	block     *Block
}

func (g *generated) Read(batch, first int) (_ *Block, err error) {
	if g.block.Count, err = blockCount(g.sizes, batch, first); err != nil {
		return nil, err
	}
	g.noise.draw(batch, g.skip+first)
	for _, fill := range g.processes {
		if err := fill(g.block); err != nil {
			return nil, err
		}
	}
	return g.block, nil
}
