package esg

import (
	"math"
	"math/bits"
)

const (
	// runOff is the time in years over which a shock's effect on a savings book falls
	// by a factor e. It steers the bridge and has no bearing on the law of the paths.
	runOff = 20.0

	// span is the number of years that the bridge splits off at a time.
	span = 8
)

// A bridge is a Brownian bridge on the walk Σ exp(-t/runOff)·z(t), whose end value is
// close to what a book in run-off feels of the shocks z. Node 0 is that end value.
// Each further node splits the sum over some years into an earlier and a later part:
// first the next span of years from all that follow, then that span by halves.
//
// A split is a rotation of two standard normals, so the yearly shocks come out
// independent and standard. The walk has no last date, so the shock of a year does
// not depend on the horizon.
type bridge struct {
	splits [span]rotation // the same in every span; splits[n] has the children 2n and 2n+1
}

type rotation struct {
	early, late float64 // square roots of the two parts' shares of the variance
	variance    float64 // of the sum that is split, in the first span
}

func newBridge() (b bridge) {
	after := func(t int) float64 { return math.Exp(-2 * float64(t) / runOff) }
	split := func(from, middle, to float64) rotation {
		return rotation{math.Sqrt((from - middle) / (from - to)), math.Sqrt((middle - to) / (from - to)), from - to}
	}
	b.splits[0] = split(1, after(span), 0)
	for n := 1; n < span; n++ {
		length := span >> (bits.Len(uint(n)) - 1)
		start := n*length - span
		b.splits[n] = split(after(start), after(start+length/2), after(start+length))
	}
	return b
}

// bridgeNodes returns the number of normals that make the shocks of so many years.
func bridgeNodes(years int) int { return 1 + (years+span-1)/span*span }

// weight says how much a node matters. Node 0 has weight 1.
func (b *bridge) weight(node int) float64 {
	if node == 0 {
		return 1
	}
	start, r := (node-1)/span*span, b.splits[(node-1)%span]
	return r.variance / 2 * math.Exp(-float64(start)/runOff)
}

// increments turns the normals of the nodes into yearly shocks.
func (b *bridge) increments(dst, nodes []Lanes) {
	var sums [2 * span]Lanes // a heap whose leaves are the years of a span
	sums[0] = nodes[0]       // all the years still to come
	for start := 0; start < len(dst); start += span {
		z := nodes[1+start:]
		b.splits[0].apply(&sums[1], &sums[0], &sums[0], &z[0])
		for n := 1; n < span; n++ {
			b.splits[n].apply(&sums[2*n], &sums[2*n+1], &sums[n], &z[n])
		}
		copy(dst[start:], sums[span:])
	}
}

func (r rotation) apply(early, late, sum, z *Lanes) {
	for j := range Width {
		s, z := sum[j], z[j]
		early[j], late[j] = r.early*s+r.late*z, r.late*s-r.early*z
	}
}
