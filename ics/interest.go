package ics

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
)

// RateLosses are the losses in one currency under each rate scenario. A gain is negative, and is not floored.
type RateLosses struct {
	MeanReversion, Up, Down float64
	Twist1, Twist2          float64
}

// InterestCharge aggregates the rate scenarios over currencies (L2-204 to L2-215):
//
//	max(0, Σ mean reversion + quantile of Σ (up·max(X,0) - down·min(X,0)) / z)
//
// where each currency's X is a standard normal and z its quantile. Twists add a like term.
// One currency is exact. Several are simulated on a fixed stream, with a standard error.
func (r Rules) InterestCharge(currencies ...RateLosses) (risk.Estimate, error) {
	if err := r.Check(); err != nil {
		return risk.Estimate{}, err
	}
	for i, l := range currencies {
		if err := amount.Check(struct{ Losses RateLosses }{l}, "Losses"); err != nil {
			return risk.Estimate{}, fmt.Errorf("ics: currency %d: %w", i, err)
		}
		if l.twisted() && !r.Interest.Twists {
			return risk.Estimate{}, fmt.Errorf("ics: currency %d has a twist, and %s has no such scenario", i, r.Name)
		}
	}
	return r.interest(currencies), nil
}

func (l RateLosses) twisted() bool { return l.Twist1 != 0 || l.Twist2 != 0 }

func (r *Rules) interest(currencies []RateLosses) risk.Estimate {
	var reversion float64
	var moving []RateLosses
	for _, l := range currencies {
		if reversion += l.MeanReversion; l.Up != 0 || l.Down != 0 || l.twisted() {
			moving = append(moving, l)
		}
	}
	var tail risk.Estimate
	switch {
	case len(moving) == 0:
	case len(moving) == 1 && r.Interest.ClosedForm:
		l := moving[0]
		tail.Value = math.Hypot(max(0, l.Up, l.Down), max(0, l.Twist1, l.Twist2))
	case len(moving) == 1 && !moving[0].twisted():
		tail.Value = r.levelQuantile(moving[0].Up, moving[0].Down)
	default:
		tail = r.simulateQuantile(moving)
	}
	if tail.Value += reversion; tail.Value <= 0 {
		return risk.Estimate{}
	}
	return tail
}

// levelQuantile returns the quantile of the level loss in one currency. If the two
// scenarios lie on the same side of 0, both tails of X count.
func (r *Rules) levelQuantile(up, down float64) float64 {
	worse, better := max(up, down), min(up, down)
	if worse >= 0 && better <= 0 {
		return worse
	}
	// beyond is the chance that a scenario of this size takes the loss further from 0 than x·|worse|/z.
	beyond := func(x, size float64) float64 { return distuv.UnitNormal.Survival(x * worse / size) }
	target := 1 - r.Confidence
	if worse < 0 {
		target = r.Confidence
	}
	const far = 10
	x, _ := solve.Root(func(x float64) float64 { return beyond(x, worse) + beyond(x, better) - target }, 0, far, 1e-13) // 0 and far bracket it
	return x * worse / r.normalQuantile()
}

// simulateQuantile draws X = sqrt(ρ)·Z0 + sqrt(1-ρ)·Z for each currency, and twists apart.
// The standard error is half the gap between the draws one binomial deviation either side.
func (r *Rules) simulateQuantile(currencies []RateLosses) risk.Estimate {
	currencies = slices.SortedFunc(slices.Values(currencies), func(a, b RateLosses) int { // their order then changes nothing
		return slices.Compare([]float64{a.Up, a.Down, a.Twist1, a.Twist2}, []float64{b.Up, b.Down, b.Twist1, b.Twist2})
	})
	random := rand.New(rand.NewPCG(0x696373, 0x7261746573)) // "ics", "rates"
	common, own := math.Sqrt(r.Interest.Correlation), math.Sqrt(1-r.Interest.Correlation)
	draw := func(losses func(*RateLosses) (up, down float64)) (sum float64) {
		shared := common * random.NormFloat64()
		for i := range currencies {
			up, down := losses(&currencies[i])
			x := shared + own*random.NormFloat64()
			sum += up*max(x, 0) - down*min(x, 0)
		}
		return sum
	}
	beyond := float64(r.Interest.Draws) * (1 - r.Confidence)
	rank, deviation := int(math.Round(beyond)), int(math.Round(math.Sqrt(beyond*r.Confidence)))
	kept, twisted := rank+deviation+1, slices.ContainsFunc(currencies, RateLosses.twisted)

	gains, bar := make([]float64, 0, 2*kept), math.Inf(1) // the worst draws so far, as gains
	for range r.Interest.Draws {
		loss := draw(func(l *RateLosses) (float64, float64) { return l.Up, l.Down })
		if twisted {
			loss += draw(func(l *RateLosses) (float64, float64) { return l.Twist1, l.Twist2 })
		}
		if -loss >= bar {
			continue
		}
		if gains = append(gains, -loss); len(gains) == cap(gains) {
			slices.Sort(gains)
			gains, bar = gains[:kept], gains[kept-1]
		}
	}
	slices.Sort(gains)
	z := r.normalQuantile()
	return risk.Estimate{Value: -gains[rank] / z, StdErr: (gains[rank+deviation] - gains[rank-deviation]) / (2 * z)}
}
