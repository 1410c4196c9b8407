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

// A scale takes values from the library's unit to a variable's, and into its range.
type scale struct{ factor, min, max float64 }

//fuzzy:kernel
func rescale(to, from *lanes, s *scale) {
	for j := range width {
		to[j] = clamp(float64(from[j]*s.factor), s.min, s.max)
	}
}

// fuzzifyLanes sets the degrees of the plain conditions on one input.
//
//fuzzy:kernel
func fuzzifyLanes(x *lanes, conditions []plainCondition, degrees []lanes) {
	for i := range conditions {
		t := &conditions[i]
		degree := &degrees[t.position]
		for j := range width {
			v := x[j]
			rise := ifPositive(t.b-v, float64((v-t.a)*t.up), 1)
			fall := ifPositive(v-t.c, float64((t.d-v)*t.down), 1)
			degree[j] = greater(lesser(rise, fall), 0)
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
// or if an input is not: such a lane must be done again, alone.
//
//fuzzy:kernel
func centroids(rates *lanes, sum *integrals, gap, rate10, savings *lanes) {
	for j := range width {
		area := ifPositive(sum.area[j]-leastArea, sum.area[j], 0)
		rates[j] = sum.moment[j]/(area*percent) + float64(0*(gap[j]+rate10[j]+savings[j]))
	}
}
