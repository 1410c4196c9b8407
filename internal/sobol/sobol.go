// Package sobol gives Sobol points in Gray-code order, and scrambles them.
//
// The direction numbers are the first 4,096 dimensions of S. Joe and F. Y. Kuo's
// new-joe-kuo-6.21201 (2008), under the terms of LICENSE-joe-kuo.txt.
package sobol

import (
	_ "embed"
	"math/bits"
	"strconv"
	"strings"
	"sync"
)

// Dimensions is the number of dimensions in the table.
const Dimensions = 4096

//go:embed joe_kuo.csv
var joeKuo string

// table holds the direction numbers of each dimension, worked out on first use.
var table = sync.OnceValue(func() []func() *Dimension {
	rows := strings.Split(joeKuo, "\n")[:Dimensions] // the header stands in for dimension 0
	t := make([]func() *Dimension, Dimensions)
	for d, row := range rows {
		t[d] = sync.OnceValue(func() *Dimension { return newDimension(initialNumbers(d, row)) })
	}
	return t
})

// A Dimension holds the direction numbers of one coordinate. Here and in [Scramble]
// a point is a binary fraction written backwards: bit 0 is worth 1/2, bit 1 is worth
// 1/4, and so on, so that carries run from coarse digits to fine ones.
type Dimension [32]uint32

// Get returns dimension d, from 0 to Dimensions-1. It must not be changed.
func Get(d int) *Dimension { return table()[d]() }

// initialNumbers reads a row "dimension,degree,coefficients,m1 m2 ...".
func initialNumbers(d int, row string) (coefficients uint32, m []uint32) {
	if d == 0 {
		return 0, nil
	}
	for _, field := range strings.Fields(strings.ReplaceAll(row, ",", " "))[2:] {
		n, _ := strconv.ParseUint(field, 10, 32) // the embedded table is tested
		m = append(m, uint32(n))
	}
	return m[0], m[1:]
}

// newDimension extends m by the recurrence of its primitive polynomial.
func newDimension(coefficients uint32, m []uint32) *Dimension {
	var v Dimension
	degree := len(m)
	for k := range v {
		if k >= degree {
			next := uint32(1)
			if degree > 0 {
				next = m[k-degree] ^ m[k-degree]<<degree
			}
			for j := 1; j < degree; j++ {
				next ^= (coefficients >> (degree - 1 - j) & 1) * (m[k-j] << j)
			}
			m = append(m, next)
		}
		v[k] = bits.Reverse32(m[k] << (31 - k))
	}
	return &v
}

// Point returns the coordinate of point n. Point(a ^ b) is Point(a) ^ Point(b).
func (v *Dimension) Point(n uint32) (x uint32) {
	for gray := n ^ n>>1; gray != 0; gray &= gray - 1 {
		x ^= v[bits.TrailingZeros32(gray)]
	}
	return x
}

// Scramble permutes a point by two random words. Whether a digit flips depends only
// on the coarser digits, as in Owen's nested scrambling (1995), here by hashing after
// Laine and Karras (2011). Each point becomes uniform and the set stays a net. Unlike
// a linear scrambling it leaves errors close to normal, so that a few batches
// suffice to estimate them.
func Scramble(x uint32, a, b uint64) uint32 {
	x += uint32(a)
	x ^= x * (uint32(a>>32) << 1)
	x = x*(uint32(b)|1) + uint32(b>>32)
	return x ^ x*0x9e3779b6
}

// Shuffle permutes the index of a point, so that a dimension can be used again as if
// it were a new one (Burley, 2020). The first 2^k indices go to an aligned run of
// 2^k, whose points are as evenly spread. It returns the shuffled point of dimension 0.
func Shuffle(n uint32, a, b uint64) uint32 {
	return bits.Reverse32(Scramble(bits.Reverse32(n), a, b))
}
