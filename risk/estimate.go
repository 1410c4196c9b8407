package risk

import (
	"fmt"
	"math"
	"slices"
)

// An Estimate is a figure with its Monte Carlo standard error. An exact figure is
// written Estimate{Value: x}.
//
// A simulated one also keeps its jackknife samples: the figure recomputed with each
// batch of scenarios left out in turn. Figures derived from estimates on the same
// scenarios thus get an error that allows for their correlation. JSON keeps only
// the value and the error.
type Estimate struct {
	Value  float64 `json:"value"`
	StdErr float64 `json:"stderr"`

	leftOut []float64 // never changed once set
}

// Mean returns the mean over independent batches of scenarios, given the sum of the
// figure and the number of scenarios in each batch. With one batch the error cannot
// be measured and is 0.
func Mean(sums []float64, counts []int) Estimate {
	var sum, count float64
	for b := range sums {
		sum += sums[b]
		count += float64(counts[b])
	}
	if count == 0 {
		return Estimate{}
	}
	if len(sums) == 1 {
		return Estimate{Value: sum / count}
	}
	return Jackknife(len(sums), func(k int) float64 {
		if k == 0 {
			return sum / count
		}
		return (sum - sums[k-1]) / (count - float64(counts[k-1]))
	})
}

// Jackknife returns the estimate whose sample k is f(k), for k = 0..batches.
// Write f in terms of [Estimate.Sample]. With B batches and x the samples 1..B,
//
//	StdErr² = (B-1)/B · Σ (x - mean(x))²
func Jackknife(batches int, f func(k int) float64) Estimate {
	e := Estimate{Value: f(0)}
	if batches < 2 {
		return e
	}
	samples := make([]float64, batches)
	var shift float64 // mean less Value: keeps the error of an exact figure at 0
	for b := range samples {
		samples[b] = f(b + 1)
		shift += (samples[b] - e.Value) / float64(batches)
	}
	var squares float64
	for _, x := range samples {
		gap := x - e.Value - shift
		squares += gap * gap
	}
	e.StdErr = math.Sqrt(squares * float64(batches-1) / float64(batches))
	e.leftOut = samples
	return e
}

// Batches returns the number of batches behind e, 0 if it keeps none.
func (e Estimate) Batches() int { return len(e.leftOut) }

// Sample returns jackknife sample k: the value for k = 0, and the value without
// batch k for k = 1..Batches. Beyond that, and for an exact figure, it is the value.
func (e Estimate) Sample(k int) float64 {
	if k < 1 || k > len(e.leftOut) {
		return e.Value
	}
	return e.leftOut[k-1]
}

// Add returns e + o. Two estimates with the same number of batches are taken to
// share their scenarios; any other two are taken as independent.
func (e Estimate) Add(o Estimate) Estimate {
	if !e.pairs(o) {
		return Estimate{Value: e.Value + o.Value, StdErr: math.Hypot(e.StdErr, o.StdErr)}
	}
	return Jackknife(max(e.Batches(), o.Batches()), func(k int) float64 { return e.Sample(k) + o.Sample(k) })
}

// Sub returns e - o, on the terms of [Estimate.Add].
func (e Estimate) Sub(o Estimate) Estimate { return e.Add(o.Scale(-1)) }

// Scale returns factor · e.
func (e Estimate) Scale(factor float64) Estimate {
	scaled := Estimate{factor * e.Value, math.Abs(factor) * e.StdErr, slices.Clone(e.leftOut)}
	for b := range scaled.leftOut {
		scaled.leftOut[b] *= factor
	}
	return scaled
}

// pairs reports whether the samples of e and o can be matched one to one.
func (e Estimate) pairs(o Estimate) bool {
	exact := func(x Estimate) bool { return x.Batches() == 0 && x.StdErr == 0 }
	switch {
	case exact(e):
		return exact(o) || o.Batches() > 0
	case exact(o):
		return e.Batches() > 0
	}
	return e.Batches() > 0 && e.Batches() == o.Batches()
}

// Equal reports whether e and o are the same, sample for sample.
func (e Estimate) Equal(o Estimate) bool {
	return e.Value == o.Value && e.StdErr == o.StdErr && slices.Equal(e.leftOut, o.leftOut)
}

// String returns "value ± error", or the value alone if it is exact.
func (e Estimate) String() string {
	if e.StdErr == 0 {
		return fmt.Sprintf("%.7g", e.Value)
	}
	return fmt.Sprintf("%.7g ± %.2g", e.Value, e.StdErr)
}
