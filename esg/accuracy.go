package esg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// z95 is the half-width of a 95% normal interval, in standard deviations.
const z95 = 1.959963984540054

// An Accuracy gives the two errors of a price simulated with plain sampling, relative
// to that price, after Ifergan (2013). Its methods count fewer than one scenario as one.
type Accuracy struct {
	Bias      float64 // from the time step (biais de discrétisation)
	Variation float64 // standard deviation of one scenario over the mean
}

// Accuracy returns, in closed form, the errors in the simulated price of a zero-coupon
// bond that is sold at some year. A bond held to maturity is the deflator itself.
func (m Stepped) Accuracy(c curve.Curve, year, maturity int) (Accuracy, error) {
	if err := cmp.Or(m.check(), within("accuracy", limit{"the year", float64(year), 0, maxYears})); err != nil {
		return Accuracy{}, err
	}
	bond, err := m.Bond(c, float64(year), float64(maturity), 0)
	if err != nil {
		return Accuracy{}, err
	}
	drifts, err := m.drifts(c, year)
	if err != nil {
		return Accuracy{}, err
	}
	move := kernel{speed: m.Reversion}.at
	own, cross := m.overlap(m.at, m.at), m.overlap(m.at, move)
	var variance float64
	for left := range year { // what a year's move goes on adding, to the sum and to the bond
		later := m.carried(float64(left*m.StepsPerYear)) + move(float64(left))*decay(m.Reversion, float64(maturity-year))
		variance += m.volatility() * m.volatility() * (own + 2*later*cross + later*later*decay(2*m.Reversion, 1))
	}
	if variance > maxLogVariance {
		return Accuracy{}, errTooVolatile(maturity, variance)
	}
	return Accuracy{
		Bias:      math.Expm1(math.Log(bond/c.Discount(float64(maturity))) - drifts[year] + variance/2),
		Variation: math.Sqrt(math.Expm1(variance)),
	}, nil
}

// HalfWidth returns that of the 95% interval of the sampling error.
func (a Accuracy) HalfWidth(scenarios int) float64 {
	return z95 * a.Variation / math.Sqrt(float64(max(scenarios, 1)))
}

// Bound returns the total error that is not exceeded with a probability of 95%.
func (a Accuracy) Bound(scenarios int) float64 {
	return a.HalfWidth(scenarios)*(1+a.Bias) + math.Abs(a.Bias)
}

// RMS returns the root mean square of the total error.
func (a Accuracy) RMS(scenarios int) float64 {
	return math.Hypot(a.Bias, a.HalfWidth(scenarios)/z95*(1+a.Bias))
}

// Scenarios returns the number at which [Accuracy.HalfWidth] falls to a target.
func (a Accuracy) Scenarios(halfWidth float64) (int, error) { return needed(a.Variation, halfWidth) }

func needed(deviation, halfWidth float64) (int, error) {
	n := math.Ceil(math.Pow(z95*deviation/halfWidth, 2))
	if !(halfWidth > 0 && n <= math.MaxInt32) {
		return 0, fmt.Errorf("esg: a half-width of %v is out of reach: want a positive one that takes at most %d scenarios", halfWidth, math.MaxInt32)
	}
	return max(int(n), 1), nil
}

// ScenariosNeeded returns how many scenarios bring the 95% interval of any simulated
// figure down to a half-width, in the figure's unit, given its estimate on so many
// scenarios. It takes the error to fall as 1/√n; with Sobol points it tends to fall faster.
func ScenariosNeeded(e risk.Estimate, scenarios int, halfWidth float64) (int, error) {
	if scenarios < 2 {
		return 0, fmt.Errorf("esg: an estimate on %d scenarios says nothing of its error, want at least 2", scenarios)
	}
	return needed(e.StdErr*math.Sqrt(float64(scenarios)), halfWidth)
}

// BestStep shares a budget of work between steps and scenarios, so that the deflator of
// a year has the smallest [Accuracy.RMS]. A scenario costs 1 for each step, plus the
// overhead of the rest of the projection. It ignores m.StepsPerYear.
func (m Stepped) BestStep(c curve.Curve, year int, budget, overhead float64) (best Stepped, scenarios int, err error) {
	if err := within("BestStep", limit{"the year", float64(year), 1, maxYears}, limit{"the overhead", overhead, 0, 1e15},
		limit{"the budget", budget, float64(year) + overhead, math.MaxInt32 * (float64(year) + overhead)}); err != nil {
		return Stepped{}, 0, err
	}
	least := math.Inf(1)
	for m.StepsPerYear = 1; m.StepsPerYear <= 365; m.StepsPerYear++ {
		n := int(budget / (float64(year*m.StepsPerYear) + overhead))
		a, err := m.Accuracy(c, year, year)
		if err != nil {
			return Stepped{}, 0, err
		}
		if n < 1 || a.HalfWidth(n)/z95 > 2*least { // sampling alone now loses, and will only grow
			break
		}
		if a.RMS(n) < least {
			best, scenarios, least = m, n, a.RMS(n)
		}
	}
	return best, scenarios, nil
}

// each hands every block of a source to visit, in order.
func each(ctx context.Context, s Source, r Request, visit func(batch int, b *Block) error) error {
	d, err := s.Describe()
	if err != nil {
		return err
	}
	reader, err := s.Open(r)
	if err != nil {
		return err
	}
	for batch, size := range d.Batches {
		for first := 0; first < size; first += Width {
			b, err := reader.Read(batch, first)
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if err := visit(batch, b); err != nil {
				return err
			}
		}
	}
	return nil
}

// Mean returns the mean over a source's scenarios of a figure, such as a deflated
// payoff, which is read from one lane of a block's dates.
func Mean(ctx context.Context, s Source, r Request, figure func(dates []Date, lane int) float64) (risk.Estimate, error) {
	d, err := s.Describe()
	if err != nil {
		return risk.Estimate{}, err
	}
	sums := make([]float64, len(d.Batches))
	err = each(ctx, s, r, func(batch int, b *Block) error {
		for j := range b.Count {
			sums[batch] += figure(b.Dates, j)
		}
		if math.IsNaN(sums[batch]) || math.IsInf(sums[batch], 0) {
			return errors.New("esg: the figure is not finite in some scenario")
		}
		return nil
	})
	if err != nil {
		return risk.Estimate{}, err
	}
	return risk.Mean(sums, d.Batches), nil
}
