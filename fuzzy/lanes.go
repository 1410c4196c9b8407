package fuzzy

//go:generate go -C ../tools run ./vectorize ../fuzzy

// A lapse law takes scenarios a block at a time, one in each lane.
//
// A function marked //fuzzy:kernel is a loop over lanes. Its Go text is the definition and
// the fallback; tools/vectorize translates it, operation for operation, to AVX2 and AVX-512,
// so that all three agree to the bit. float64(a*b) keeps a product from being fused into a sum.
const width = 16

type lanes = [width]float64

// forms holds the forms of the kernels that this processor runs, the fastest last.
var forms = append([]*kernels{portableKernels()}, vectorKernels()...)

// ifPositive returns then if x > 0, else otherwise.
func ifPositive(x, then, otherwise float64) float64 {
	if x > 0 {
		return then
	}
	return otherwise
}

// ratio returns a/b, or 0 unless b > 0.
func ratio(a, b float64) float64 { return ifPositive(b, a/b, 0) }

// lesser and greater are min and max without their care for NaN and signed zeros, which is slow.
// They return a if either is NaN.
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

// total adds up the lanes, in pairs so that no addition waits long for another.
func total(l *lanes) float64 {
	return ((l[0] + l[1]) + (l[2] + l[3])) + ((l[4] + l[5]) + (l[6] + l[7])) +
		(((l[8] + l[9]) + (l[10] + l[11])) + ((l[12] + l[13]) + (l[14] + l[15])))
}

// A scale takes values from the library's unit to a variable's, and into its range.
type scale struct{ factor, min, max float64 }

// rescale sets one input. It adds to doubt 0, or NaN where the value is not finite.
//
//fuzzy:kernel
func rescale(to, from *lanes, s *scale, doubt *lanes) {
	for j := range width {
		x := float64(from[j] * s.factor)
		to[j] = clamp(x, s.min, s.max)
		doubt[j] += x - x
	}
}

// A wedge is a plain condition as the lower of two lines, one through a and one through d.
type wedge struct {
	a, up, d, down  float64
	input, position int32
}

//fuzzy:kernel
func fuzzifyLanes(wedges []wedge, inputs, degrees []lanes) {
	for i := range wedges {
		t := &wedges[i]
		input, degree := &inputs[t.input], &degrees[t.position]
		for j := range width {
			x := input[j]
			degree[j] = clamp(lesser((x-t.a)*t.up, (t.d-x)*t.down), 0, 1)
		}
	}
}

// A union is a derived condition: the OR, by Maximum, of two others.
type union struct{ first, second, position int32 }

//fuzzy:kernel
func unite(unions []union, degrees []lanes) {
	for i := range unions {
		u := &unions[i]
		first, second, degree := &degrees[u.first], &degrees[u.second], &degrees[u.position]
		for j := range width {
			degree[j] = greater(first[j], second[j])
		}
	}
}

// A cell is a rule with its conditions on the saver left out.
type cell struct {
	weight            float64
	gap, rate10, term int32
}

// A saver holds the degree of a rule's conditions on age and seniority.
type saver struct{ degree float64 }

// fireByMinimum raises the strength of each output term to that of the cells which conclude on it.
//
//fuzzy:kernel
func fireByMinimum(s *saver, savings *lanes, cells []cell, degrees, strengths []lanes) {
	for i := range cells {
		c := &cells[i]
		gap, rate10, strength := &degrees[c.gap], &degrees[c.rate10], &strengths[c.term]
		for j := range width {
			strength[j] = greater(strength[j], c.weight*lesser(lesser(gap[j], rate10[j]), lesser(savings[j], s.degree)))
		}
	}
}

//fuzzy:kernel
func fireByProduct(s *saver, savings *lanes, cells []cell, degrees, strengths []lanes) {
	for i := range cells {
		c := &cells[i]
		gap, rate10, strength := &degrees[c.gap], &degrees[c.rate10], &strengths[c.term]
		for j := range width {
			strength[j] = greater(strength[j], c.weight*(gap[j]*rate10[j])*(savings[j]*s.degree))
		}
	}
}

// integrals are the area and the moment of the aggregated set.
type integrals struct{ area, moment lanes }

// integrateClipped and integrateScaled are the two cases of [tiling.integrate].
//
//fuzzy:kernel
func integrateClipped(sum *integrals, tiles []tile, strengths []lanes) {
	for i := range tiles {
		t := &tiles[i]
		own, next := &strengths[t.term], &strengths[t.next]
		for j := range width {
			s := own[j]
			overlap := clippedOverlap(lesser(lesser(s, next[j]), 0.5), t.shared)
			sum.area[j] += quadratic(s, t.area1, t.area2) - overlap
			sum.moment[j] += cubic(s, t.moment1, t.moment2, t.moment3) - float64(overlap*t.middle)
		}
	}
}

//fuzzy:kernel
func integrateScaled(sum *integrals, tiles []tile, strengths []lanes) {
	for i := range tiles {
		t := &tiles[i]
		own, next := &strengths[t.term], &strengths[t.next]
		for j := range width {
			s := own[j]
			share := ratio(s, s+next[j])
			overlap := scaledOverlap(share, next[j], t.shared)
			sum.area[j] += float64(s*t.area) - overlap
			sum.moment[j] += float64(s*t.moment) - float64(overlap*scaledMiddle(share, t.middle, t.shared))
		}
	}
}

// centroids sets each lane to its rate as a decimal. The rate is not finite if no rule fires,
// or if an input is in doubt: such a lane must be done again, alone. It leaves the sums at 0.
//
//fuzzy:kernel
func centroids(rates *lanes, sum *integrals, doubt *lanes) {
	for j := range width {
		area := ifPositive(sum.area[j]-leastArea, sum.area[j], 0)
		rates[j] = sum.moment[j]/(area*percent) + doubt[j]
		sum.area[j], sum.moment[j], doubt[j] = 0, 0, 0
	}
}
