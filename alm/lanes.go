package alm

import "github.com/solvency/solvency/esg"

//go:generate go -C ../tools run ./vectorize ../alm

// Scenarios go through the years a block at a time, one in each lane.
//
// A function marked //alm:kernel is a loop over model points and lanes. Its Go text
// is the definition and the fallback; tools/vectorize translates it, operation for
// operation, to AVX2 and AVX-512, so that all three agree to the bit. In a kernel,
// float64(a*b) keeps the compiler from fusing the product into an addition.
const width = esg.Width

type lanes = esg.Lanes

// chunk is the number of model points handed to a kernel at once. Their state stays
// in the first-level cache from one kernel to the next.
const chunk = 16

// ifPositive returns then if x > 0, else otherwise.
func ifPositive(x, then, otherwise float64) float64 {
	if x > 0 {
		return then
	}
	return otherwise
}

// ratio returns a/b, or 0 if b <= 0.
func ratio(a, b float64) float64 { return ifPositive(b, a/b, 0) }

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

func clamp(x, lo, hi float64) float64 { return lesser(greater(x, lo), hi) }

// spread returns x in every lane.
func spread(x float64) (l lanes) {
	for j := range l {
		l[j] = x
	}
	return l
}

func fastestKernels() *kernels {
	if forms := vectorKernels(); len(forms) > 0 {
		return forms[len(forms)-1]
	}
	return portableKernels()
}
