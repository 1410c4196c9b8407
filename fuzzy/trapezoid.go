package fuzzy

// A trapezoid rises from a to b, is 1 from b to c, and falls from c to d.
type trapezoid struct{ a, b, c, d float64 }

func (t trapezoid) at(x float64) float64 {
	switch {
	case x >= t.b && x <= t.c:
		return 1
	case x <= t.a || x >= t.d:
		return 0
	case x < t.b:
		return (x - t.a) / (t.b - t.a)
	}
	return (t.d - x) / (t.d - t.c)
}

// A partition lists in order terms that sum to 1 over their range.
type partition []trapezoid

// locate clamps x and returns the memberships of terms i and i+1; the others are 0.
func (p partition) locate(x float64) (i int, membership [2]float64) {
	x = min(max(x, p[0].a), p[len(p)-1].d)
	for i < len(p)-2 && x >= p[i].d {
		i++
	}
	return i, [2]float64{p[i].at(x), p[i+1].at(x)}
}

// centroid returns the centre of gravity of the union of the terms, each clipped at
// its strength: the terms' own areas, less the overlaps of neighbours.
func (p partition) centroid(strengths []float64) float64 {
	var area, moment float64
	for i, s := range strengths {
		if s == 0 {
			continue
		}
		t := p[i]
		rise, fall := t.b-t.a, t.d-t.c
		area += s * (t.d - t.a - s*(rise+fall)/2)
		moment += s * ((t.d*t.d-t.a*t.a)/2 - s*(t.a*rise+t.d*fall)/2 + s*s*(fall*fall-rise*rise)/6)
		if i+1 < len(p) {
			h := min(s, strengths[i+1], 0.5)
			overlap := fall * h * (1 - h)
			area -= overlap
			moment -= overlap * (t.c + t.d) / 2
		}
	}
	return moment / area
}
