package fuzzy

import (
	"math"
	"slices"
)

// An implied set is an output term under the strength of a rule.
type implied struct {
	term     *membership
	strength float64
	by       TNorm
}

func (s *implied) curved() bool { return s.term.curved() || s.by == EinsteinProduct }

// limits returns the set's heights just inside l and r, which have no cut between them.
func (s *implied) limits(l, r float64) (p, q float64) {
	p, q = s.term.limits(l, r)
	if s.by == Minimum && s.term.at((l+r)/2) >= s.strength && p+q > 0 {
		return s.strength, s.strength // a plateau, whatever the rounding of its ends
	}
	return s.by.apply(s.strength, p), s.by.apply(s.strength, q)
}

// An outline is the aggregate g of implied sets over the output's range.
type outline struct {
	sets        []implied
	aggregation SNorm
	from, to    float64
}

// A piece is g from l to r, with the heights p and q just inside its ends.
// It is highest at one of them, and straight unless it is bent.
type piece struct {
	l, r, p, q float64
	bent       bool
}

// A line is the heights of one set at the two ends of an interval.
type line struct{ p, q float64 }

func (n line) at(share float64) float64 { return n.p + float64((n.q-n.p)*share) }

// defuzzify returns false if g is 0 everywhere.
func (o *outline) defuzzify(method Defuzzifier) (float64, bool) {
	var cutBuffer [96]float64
	var pieceBuffer [48]piece
	cuts := o.appendCuts(cutBuffer[:0])
	curved := slices.ContainsFunc(o.sets, func(s implied) bool { return s.curved() })
	if curved && o.aggregation != Maximum {
		cuts = o.tidy(o.appendTurns(cuts))
	}
	pieces, peak := pieceBuffer[:0], 0.0
	for i, r := range cuts[1:] {
		pieces = o.appendPieces(pieces, cuts[i], r)
	}
	for _, c := range pieces {
		peak = max(peak, c.p, c.q)
	}
	if peak == 0 {
		return 0, false
	}
	var y float64
	switch method {
	case Centroid:
		y = o.centroid(pieces, peak)
	case Bisector:
		y = o.bisector(pieces, peak)
	default:
		y = o.maximum(pieces, peak, method, curved)
	}
	return clamp(y, o.from, o.to), finite(y)
}

// appendCuts appends, in order, the points between which every set is smooth and monotone.
func (o *outline) appendCuts(cuts []float64) []float64 {
	cuts = append(cuts, o.from, o.to)
	for i, s := range o.sets {
		if !slices.ContainsFunc(o.sets[:i], func(earlier implied) bool { return earlier.term == s.term }) {
			cuts = s.term.appendKnots(cuts)
		}
		switch s.by {
		case Minimum:
			cuts = s.term.appendCrossings(cuts, s.strength, o.from, o.to)
		case BoundedDifference:
			cuts = s.term.appendCrossings(cuts, 1-s.strength, o.from, o.to)
		}
	}
	return o.tidy(cuts)
}

func (o *outline) tidy(cuts []float64) []float64 {
	for i, x := range cuts {
		cuts[i] = clamp(x, o.from, o.to)
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}

// appendPieces appends g between two neighbouring cuts, unless it is 0 there.
func (o *outline) appendPieces(pieces []piece, l, r float64) []piece {
	var buffer [fewTerms]line
	var total line
	lines, sloping, curved := buffer[:0], 0, false
	for i := range o.sets {
		p, q := o.sets[i].limits(l, r)
		if p == 0 && q == 0 {
			continue
		}
		lines, total = append(lines, line{p, q}), line{o.unbounded().apply(total.p, p), o.unbounded().apply(total.q, q)}
		if p != q {
			sloping, curved = sloping+1, curved || o.sets[i].curved()
		}
	}
	switch {
	case len(lines) == 0:
		return pieces
	case curved || o.aggregation == AlgebraicSum && sloping > 1 || o.aggregation == EinsteinSum && sloping > 0:
		// With lines, g has no peak inside. Under AlgebraicSum 1 - g is a product of lines, which is
		// log-concave; under EinsteinSum atanh(g) is a sum of convex functions.
		return append(pieces, piece{l, r, o.bound(total.p), o.bound(total.q), true})
	case o.aggregation == Maximum:
		return appendEnvelope(pieces, lines, l, r)
	case o.aggregation == BoundedSum && (total.p-1)*(total.q-1) < 0:
		x := l + float64((r-l)*((1-total.p)/(total.q-total.p)))
		return append(pieces, piece{l: l, r: x, p: lesser(total.p, 1), q: 1}, piece{l: x, r: r, p: 1, q: lesser(total.q, 1)})
	}
	return append(pieces, piece{l: l, r: r, p: o.bound(total.p), q: o.bound(total.q)})
}

// unbounded and bound split the aggregation in two, to show where a bounded sum passes 1.
func (o *outline) unbounded() SNorm {
	if o.aggregation == BoundedSum {
		return UnboundedSum
	}
	return o.aggregation
}

func (o *outline) bound(height float64) float64 {
	if o.aggregation == BoundedSum {
		return lesser(height, 1)
	}
	return height
}

// appendEnvelope appends the highest of some lines. It follows the top one until
// another, which ends higher, overtakes it.
func appendEnvelope(pieces []piece, lines []line, l, r float64) []piece {
	top := lines[0]
	for _, n := range lines {
		if n.p > top.p {
			top = n
		}
	}
	for start, x := 0.0, l; ; {
		end, next := 1.0, top
		for _, n := range lines {
			if lead := greater(top.p-n.p, 0); n.q > top.q {
				if crossing := lead / (lead + (n.q - top.q)); crossing <= end {
					end, next = crossing, n
				}
			}
		}
		if next == top {
			return append(pieces, piece{l: x, r: r, p: top.at(start), q: top.q})
		}
		if end > start {
			to := lesser(l+float64((r-l)*end), r)
			pieces = append(pieces, piece{l: x, r: to, p: top.at(start), q: top.at(end)})
			start, x = end, to
		}
		top = next
	}
}

// integrals returns the area of a piece and its moment about 0. Heights are taken as shares
// of the peak, so that the weakest rule loses nothing to underflow.
func (o *outline) integrals(c piece, peak float64) (area, moment float64) {
	if c.bent {
		return o.quadrature(c.l, c.r, peak)
	}
	p, q := c.p/peak, c.q/peak
	return (c.r - c.l) * (p + q) / 2, (c.r - c.l) * (float64(p*(2*c.l+c.r)) + float64(q*(c.l+2*c.r))) / 6
}

func (o *outline) centroid(pieces []piece, peak float64) float64 {
	var area, moment float64
	for _, c := range pieces {
		a, m := o.integrals(c, peak)
		area, moment = area+a, moment+m
	}
	return moment / area
}

// tie is the relative difference under which two heights, or two areas, are equal.
const tie = 1e-12

// bisector looks for half of the area from each end. The two points differ only across a gap.
func (o *outline) bisector(pieces []piece, peak float64) float64 {
	var buffer [48]float64
	areas, half := room(buffer[:], len(pieces)), 0.0
	for i, c := range pieces {
		areas[i], _ = o.integrals(c, peak)
		half += areas[i] / 2
	}
	search := func(i, step int) float64 {
		needed := half
		for ; i+step >= 0 && i+step < len(pieces) && areas[i] < needed-tie*half; i += step {
			needed -= areas[i]
		}
		c := pieces[i]
		start, end, p, q := c.l, c.r, c.p/peak, c.q/peak
		if step < 0 {
			start, end, p, q = end, start, q, p
		}
		switch {
		case areas[i] <= needed+tie*half:
			return end
		case c.bent:
			return boundary(start, end, func(y float64) bool {
				area, _ := o.quadrature(min(start, y), max(start, y), peak)
				return area < needed
			})
		}
		slope := (q - p) / (c.r - c.l)
		return start + float64(step)*2*needed/(p+math.Sqrt(greater(float64(p*p)+float64(2*slope*needed), 0)))
	}
	return (search(0, 1) + search(len(pieces)-1, -1)) / 2
}

// maximum returns the mean, the smallest or the largest of the points where g is at its peak.
func (o *outline) maximum(pieces []piece, peak float64, method Defuzzifier, curved bool) float64 {
	// Rounding can widen a point into a plateau this narrow: more so on the flat top of a curve.
	speck := 1e-11 * (o.to - o.from)
	if curved {
		speck *= 1e5
	}
	level, first, last := peak*(1-tie), math.Inf(1), math.Inf(-1)
	var length, moment, count, sum float64
	visit := func(y float64) {
		if y-last > speck {
			count, sum = count+1, sum+y
		}
		first, last = min(first, y), y
	}
	for _, c := range pieces {
		if c.p >= level {
			visit(c.l)
		}
		if c.q >= level {
			visit(c.r)
		}
		if middle := (c.l + c.r) / 2; c.p >= level && c.q >= level && (!c.bent || o.bound(o.height(middle)) >= level) {
			length, moment = length+(c.r-c.l), moment+float64((c.r-c.l)*middle)
		}
	}
	switch {
	case method == SmallestOfMaximum:
		return first
	case method == LargestOfMaximum:
		return last
	case length > speck*count:
		return moment / length
	}
	return sum / count
}
