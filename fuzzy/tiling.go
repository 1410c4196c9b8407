package fuzzy

import (
	"cmp"
	"slices"
)

// A tiling gives the centroid under Maximum in closed form, when the output's terms are
// trapezoids that meet their neighbours edge to edge or not at all. As max(f, g) = f + g - min(f, g),
// the set is the sum of the terms less the overlap of each with the next.
type tiling []tile

// A tile is one term a b c d, with P = b - a and Q = d - c. Clipped at s, it has
//
//	area   = s (d-a) - s² (P+Q)/2
//	moment = s (d²-a²)/2 - s² (aP+dQ)/2 + s³ (Q²-P²)/6
type tile struct {
	area1, area2              float64 // coefficients of s and s²
	moment1, moment2, moment3 float64
	area, moment              float64 // at s = 1
	shared, middle            float64 // width and middle of the edge shared with the next term
	term, next                int32
}

// leastArea is the area below which the closed form would lose digits to underflow.
const leastArea = 1e-200

// newTiling returns nil if the closed form does not apply to the engine.
func newTiling(e *Engine) tiling {
	out, implies := &e.definition.Output, e.rules[0].implies
	if out.Aggregation != Maximum || out.Defuzzifier != Centroid || implies > AlgebraicProduct ||
		slices.ContainsFunc(e.rules, func(r rule) bool { return r.implies != implies }) {
		return nil
	}
	shapes, tiles := make([]trapezoid, len(e.terms)), make(tiling, len(e.terms))
	for i, m := range e.terms {
		t := m.trapezoid
		if t.b <= out.Min && out.Min <= t.c { // the range cuts a shoulder
			t.a, t.b = out.Min, out.Min
		}
		if t.b <= out.Max && out.Max <= t.c {
			t.c, t.d = out.Max, out.Max
		}
		if m.shape != Trapezoid || m.height != 1 || t.a < out.Min || t.d > out.Max {
			return nil
		}
		shapes[i], tiles[i] = t, newTile(t, int32(i))
	}
	slices.SortFunc(tiles, func(x, y tile) int {
		s, t := shapes[x.term], shapes[y.term]
		return cmp.Or(cmp.Compare(s.a, t.a), cmp.Compare(s.b, t.b))
	})
	for i := range tiles[1:] {
		tile := &tiles[i]
		tile.next = tiles[i+1].term
		if t, next := shapes[tile.term], shapes[tile.next]; t.c == next.a && t.d == next.b {
			tile.shared, tile.middle = t.d-t.c, (t.c+t.d)/2
		} else if t.d > next.a {
			return nil
		}
	}
	return tiles
}

func newTile(t trapezoid, term int32) tile {
	p, q := t.b-t.a, t.d-t.c
	x := tile{area1: t.d - t.a, area2: -(p + q) / 2, term: term, next: term,
		moment1: (t.d - t.a) * (t.d + t.a) / 2, moment2: -(float64(t.a*p) + float64(t.d*q)) / 2, moment3: (q - p) * (q + p) / 6}
	x.area, x.moment = x.area1+x.area2, x.moment1+x.moment2+x.moment3
	return x
}

// integrate returns the area and the moment of the set, given the strength of each term.
func (tiles tiling) integrate(strengths []float64, implies TNorm) (area, moment float64) {
	for i := range tiles {
		t := &tiles[i]
		s, next := strengths[t.term], strengths[t.next]
		switch {
		case s == 0:
		case implies == Minimum:
			overlap := clippedOverlap(lesser(lesser(s, next), 0.5), t.shared)
			area += quadratic(s, t.area1, t.area2) - overlap
			moment += cubic(s, t.moment1, t.moment2, t.moment3) - float64(overlap*t.middle)
		default:
			share := ratio(s, s+next)
			overlap := scaledOverlap(share, next, t.shared)
			area += float64(s*t.area) - overlap
			moment += float64(s*t.moment) - float64(overlap*scaledMiddle(share, t.middle, t.shared))
		}
	}
	return area, moment
}

func quadratic(s, c1, c2 float64) float64 { return float64(s * (c1 + float64(s*c2))) }

func cubic(s, c1, c2, c3 float64) float64 { return float64(s * (c1 + quadratic(s, c2, c3))) }

// clippedOverlap is the area under two crossing edges and under the height h, which is at most 1/2.
func clippedOverlap(h, width float64) float64 { return float64(width * h * (1 - h)) }

// scaledOverlap is the area of the triangle under two edges of heights s and next,
// which cross at share = s / (s + next) of the width.
func scaledOverlap(share, next, width float64) float64 { return float64(0.5 * width * share * next) }

// scaledMiddle is the centroid of that triangle.
func scaledMiddle(share, middle, width float64) float64 {
	return middle + float64(width*(share-0.5)*(1.0/3))
}
