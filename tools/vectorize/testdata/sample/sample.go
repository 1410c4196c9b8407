// Package sample uses every construct that vectorize translates.
package sample

import "sample/shape"

const width = shape.Width

type lanes = shape.Lanes

const (
	base   = 0.25
	offset = 3 * base
)

const unread = 7

type bounds struct{ low, high float64 }

type fees struct{ fixed, share float64 }

type term struct {
	closed bool
	rate   float64
	bounds
	fees  fees
	extra struct{ bonus, malus float64 }
	band  shape.Band
	row   int32
}

type totals struct{ paid, kept lanes }

type account struct {
	reserve lanes
	totals
}

func ifPositive(x, then, otherwise float64) float64 {
	if x > 0 {
		return then
	}
	return otherwise
}

func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func Greater(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

func clamp(x, lo, hi float64) float64 { return lesser(Greater(x, lo), hi) }

func shifted(x float64) float64 { return clamp(x+offset, -1, 1) }

// arithmetic has no outer loop.
//
//sample:kernel
func arithmetic(out *totals, x *lanes, b *bounds) {
	for j := range width {
		u, v := x[j]+b.low, (x[j]-b.high)/3
		u, v = v, u
		u += float64(v * shape.Half)
		v -= shifted(u)
		v *= 2
		v = float64(v)
		out.paid[j] = min(u, v, 0.75) - max(u, x[j])
		out.kept[j] -= ifPositive(x[j], u, v) + ifPositive(u-u, 1, x[j])
	}
}

// credit has nested loops, and takes elements by a counter and by a field.
//
//sample:kernel
func credit(terms []term, accounts []account, rates []lanes) {
	for i := range terms {
		t := &terms[i]
		a := &accounts[t.row]
		for k := range rates {
			rate := &rates[k]
			for j := range width {
				served := clamp(rate[j]*t.rate, t.low, t.bounds.high)
				a.reserve[j] *= 1 + served
				a.paid[j] += float64(a.reserve[j]*t.fees.share) + t.fees.fixed
				a.totals.kept[j], a.paid[j] = a.paid[j]-t.extra.malus, a.kept[j]+t.band.Top
			}
		}
	}
}
