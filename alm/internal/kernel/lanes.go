// Package kernel holds the inner loops of the projection, with the layout of all that they read.
//
// Scenarios go through the years a block at a time, one in each lane. A function marked
// //kernel:kernel is a loop over groups of policies and over lanes. Its Go text is the definition and
// the fallback. tools/vectorize translates it, operation for operation, to AVX2 and AVX-512, so that
// all three agree to the bit. Call it through a [Set]: the vector forms check no bounds.
//
// In a kernel, float64(a*b) keeps the compiler from fusing the product into an addition.
package kernel

import "github.com/solvency/solvency/esg"

//go:generate go -C ../../../tools run ./vectorize ../alm/internal/kernel

// Width is the number of scenarios in a block.
const Width = esg.Width

// Lanes is one figure in each scenario of a block.
type Lanes = esg.Lanes

// Chunk is the number of groups handed to a kernel at once. Their state stays
// in the first-level cache from one kernel to the next.
const Chunk = 16

// A Set is one form of every kernel.
type Set = kernels

// Portable returns the Go form.
func Portable() *Set { return portableKernels() }

// Vector returns the vector forms that this processor runs, the fastest last.
func Vector() []*Set { return vectorKernels() }

// Fastest returns the best form that this processor runs.
func Fastest() *Set {
	if forms := Vector(); len(forms) > 0 {
		return forms[len(forms)-1]
	}
	return Portable()
}

// IfPositive returns then if x > 0, else otherwise.
func IfPositive(x, then, otherwise float64) float64 {
	if x > 0 {
		return then
	}
	return otherwise
}

// Ratio returns a/b, or 0 if b <= 0.
func Ratio(a, b float64) float64 { return IfPositive(b, a/b, 0) }

// lesser and greater are min and max without their care for NaN and signed zeros, which is slow.
func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func greater(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// Clamp returns x, kept from lo to hi.
func Clamp(x, lo, hi float64) float64 { return lesser(greater(x, lo), hi) }

// Broadcast returns x in every lane.
func Broadcast(x float64) (l Lanes) {
	for j := range l {
		l[j] = x
	}
	return l
}
