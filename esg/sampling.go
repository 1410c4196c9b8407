package esg

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/solvency/solvency/internal/fastmath"
	"github.com/solvency/solvency/internal/sobol"
)

// A Method is a way of drawing random numbers.
type Method string

// The sampling methods.
const (
	Sobol      Method = "sobol"      // scrambled Sobol points through a Brownian bridge
	Antithetic Method = "antithetic" // scenarios 2i and 2i+1 of a batch have opposite shocks
	Plain      Method = "plain"      // independent scenarios
)

// The defaults of [Sampling].
const (
	DefaultScenarios = 1024
	DefaultBatches   = 16
)

// Sampling says how many scenarios are drawn, and how. The zero value is 1,024 Sobol
// scenarios in 16 batches. Sobol points are at their best when a batch holds a power of 2.
//
// The random numbers of scenario i of batch b depend on the seed, the method, b and i,
// and on nothing in a [Request].
type Sampling struct {
	Scenarios int    // 0 means DefaultScenarios
	Seed      uint64 // every value is a seed of its own, and 0 is the default
	Method    Method // empty means Sobol
	Batches   int    // 0 means DefaultBatches; never more than one for each scenario

	// Skip leaves out the first scenarios of each batch, so that a later run goes on where one stopped.
	// It is a multiple of [Width].
	Skip int

	_ struct{}
}

// sizes returns the number of scenarios in each batch.
func (s Sampling) sizes() ([]int, error) {
	switch {
	case s.Scenarios < 0 || s.Scenarios > math.MaxInt32:
		return nil, fmt.Errorf("esg: Sampling.Scenarios is %d, want 1 to %d, or 0 for the default", s.Scenarios, math.MaxInt32)
	case s.Batches < 0:
		return nil, fmt.Errorf("esg: Sampling.Batches is %d, want at least 1, or 0 for the default", s.Batches)
	case s.Skip < 0 || s.Skip%Width != 0 || s.Skip > math.MaxInt32-s.Scenarios:
		return nil, fmt.Errorf("esg: Sampling.Skip is %d, want a multiple of %d, from 0", s.Skip, Width)
	case !slices.Contains([]Method{"", Sobol, Antithetic, Plain}, s.Method):
		return nil, fmt.Errorf("esg: Sampling.Method is %q, want %s, %s or %s", s.Method, Sobol, Antithetic, Plain)
	}
	return split(cmp.Or(s.Scenarios, DefaultScenarios), cmp.Or(s.Batches, DefaultBatches)), nil
}

// split shares scenarios between batches as equally as possible.
func split(scenarios, batches int) []int {
	sizes := make([]int, min(batches, scenarios))
	for b := range sizes {
		sizes[b] = scenarios / len(sizes)
		if b < scenarios%len(sizes) {
			sizes[b]++
		}
	}
	return sizes
}

// blockCount returns the number of scenarios in the block that starts at first.
func blockCount(sizes []int, batch, first int) (int, error) {
	switch {
	case batch < 0 || batch >= len(sizes):
		return 0, fmt.Errorf("esg: no batch %d: the source has batches 0 to %d", batch, len(sizes)-1)
	case first < 0 || first >= sizes[batch] || first%Width != 0:
		return 0, fmt.Errorf("esg: no block starts at scenario %d of batch %d: want a multiple of %d below %d", first, batch, Width, sizes[batch])
	}
	return min(Width, sizes[batch]-first), nil
}

// hash derives a random word from a key and a counter, by the mixing function of
// SplitMix64 (Steele, Lea and Flood, 2014).
func hash(key uint64, n int) uint64 {
	x := key + uint64(n+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// A sampler draws streams of independent standard normals, one a year, for a block.
type sampler struct {
	method Method
	seed   uint64
	bridge bridge
	ranked [][rankedNodes]*coordinate // by stream and node of the bridge

	key   uint64 // of the current batch
	first int    // first scenario of the current block
	nodes []Lanes
}

// A coordinate is a Sobol dimension with its first points.
type coordinate struct {
	*sobol.Dimension
	lanes [Width]uint32
}

// rankedNodes is the number of leading nodes of a stream's bridge that compete for
// Sobol dimensions: those of 64 years. Later nodes, and those that find the table
// empty, get a shuffled copy of the first dimension, which stratifies each alone.
const rankedNodes = 1 + 64

// newSampler hands out the Sobol dimensions, best first, by the weight of the stream
// times that of the node.
func newSampler(s Sampling, weights []float64, years int) *sampler {
	p := &sampler{method: cmp.Or(s.Method, Sobol), seed: hash(s.Seed, 0), bridge: newBridge()}
	if p.method != Sobol {
		return p
	}
	type claim struct {
		stream, node int
		weight       float64
	}
	var claims []claim
	for stream, w := range weights {
		for node := range rankedNodes {
			claims = append(claims, claim{stream, node, w * p.bridge.weight(node)})
		}
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(b.weight, a.weight) })
	p.nodes = make([]Lanes, bridgeNodes(years))
	p.ranked = make([][rankedNodes]*coordinate, len(weights))
	for d, c := range claims[:min(len(claims), sobol.Dimensions)] {
		at := &coordinate{Dimension: sobol.Get(d)}
		for j := range at.lanes {
			at.lanes[j] = at.Point(uint32(j))
		}
		p.ranked[c.stream][c.node] = at
	}
	return p
}

// seek moves to a block.
func (p *sampler) seek(batch, first int) { p.key, p.first = hash(p.seed, batch), first }

// draw fills dst with the shocks of years 1, 2, ... of a stream.
func (p *sampler) draw(dst []Lanes, stream int) {
	key := hash(p.key, stream)
	if p.method != Sobol {
		for t := range dst {
			p.pseudoRandom(&dst[t], hash(key, t), p.method == Antithetic)
		}
		return
	}
	nodes := p.nodes[:bridgeNodes(len(dst))]
	for node := range nodes {
		var at *coordinate
		if node < rankedNodes {
			at = p.ranked[stream][node]
		}
		p.quasiRandom(&nodes[node], at, hash(key, node))
	}
	p.bridge.increments(dst, nodes)
}

// drawMinor fills dst with normals that matter too little, and are too many, to be
// given streams. Unless sampling is plain they come in antithetic pairs.
func (p *sampler) drawMinor(dst []Lanes, year int) {
	key := hash(hash(p.key, minorStream), year)
	for i := range dst {
		p.pseudoRandom(&dst[i], hash(key, i), p.method != Plain)
	}
}

// private returns the seed of a scenario's own generator, for draws that are not normal.
func (p *sampler) private(owner, year, lane int) (uint64, uint64) {
	key := hash(hash(hash(hash(p.key, privateStream), owner), year), p.first+lane)
	return key, hash(key, 0)
}

// Streams that no shock has.
const minorStream, privateStream = -2, -3

func (p *sampler) pseudoRandom(dst *Lanes, key uint64, antithetic bool) {
	var u [Width]uint32
	for j := 0; j < Width; j += 2 {
		word := hash(key, p.first+j)
		u[j], u[j+1] = uint32(word), uint32(word>>32)
		if antithetic {
			u[j+1] = ^u[j]
		}
	}
	fastmath.Normals(dst, &u)
}

func (p *sampler) quasiRandom(dst *Lanes, at *coordinate, key uint64) {
	var u [Width]uint32
	if at != nil {
		start := at.Point(uint32(p.first))
		for j := range u {
			u[j] = start ^ at.lanes[j]
		}
	} else {
		a, b := hash(key, 2), hash(key, 3)
		for j := range u {
			u[j] = sobol.Shuffle(uint32(p.first+j), a, b)
		}
	}
	a, b := hash(key, 0), hash(key, 1)
	for j := range u {
		u[j] = bits.Reverse32(sobol.Scramble(u[j], a, b))
	}
	fastmath.Normals(dst, &u)
}
