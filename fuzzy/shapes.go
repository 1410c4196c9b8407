package fuzzy

import (
	"math"
	"slices"
)

// This file holds the curved shapes, by FuzzyLite's definitions. They come in three families:
//
//   - a hill is one curve about a centre: Gaussian, Bell, Sigmoid, Concave and Spike;
//   - an eased shape is a trapezoid whose edges are bent: ZShape, SShape, PiShape and Cosine;
//   - a compound is made of two hills: GaussianProduct, SigmoidProduct and SigmoidDifference.

func (m *membership) curved() bool   { return m.shape >= Gaussian }
func (m *membership) eased() bool    { return m.shape >= ZShape && m.shape <= Cosine }
func (m *membership) compound() bool { return m.shape >= GaussianProduct }

// A hill places a curve. Its width is the distance over which the curve changes markedly.
type hill struct{ centre, width, slope float64 }

func sigmoid(centre, slope float64) hill { return hill{centre, 1 / math.Abs(slope), slope} }

func (h hill) gaussian(x float64) float64 {
	z := (x - h.centre) / h.width
	return math.Exp(-z * z / 2)
}

// logistic returns a sigmoid's degree, or with a side of -1 what it lacks to reach 1.
func (h hill) logistic(x, side float64) float64 {
	return 1 / (1 + math.Exp(-side*h.slope*(x-h.centre)))
}

// appendKnots appends the centre and points at doubling distances, so that no quadrature
// steps over a narrow curve.
func (h hill) appendKnots(xs []float64) []float64 {
	xs = append(xs, h.centre)
	for step := h.width; step <= 32*h.width; step *= 2 {
		xs = append(xs, h.centre-step, h.centre+step)
	}
	return xs
}

// setCurve takes the parameters of a curved shape. If they are not valid, it says what it wants.
func (m *membership) setCurve(p []float64) (valid bool, want string) {
	const inOrder = "knots that never decrease"
	switch inf := math.Inf(1); m.shape {
	case ZShape:
		return m.setTrapezoid(-inf, -inf, p[0], p[1]), inOrder
	case SShape:
		return m.setTrapezoid(p[0], p[1], inf, inf), inOrder
	case PiShape:
		return m.setTrapezoid(p[0], p[1], p[2], p[3]), inOrder
	case Cosine:
		return p[1] > 0 && m.setTrapezoid(p[0]-p[1]/2, p[0], p[0], p[0]+p[1]/2), "a positive width"
	case Gaussian:
		m.hill = hill{centre: p[0], width: p[1]}
		return m.width > 0, "a positive deviation"
	case Bell:
		m.hill = hill{p[0], p[1], p[2]}
		return m.width > 0 && m.slope > 0, "a positive width and slope"
	case Sigmoid:
		m.hill = sigmoid(p[0], p[1])
		return m.slope != 0, "a slope other than 0"
	case Concave:
		m.hill = hill{p[1], math.Abs(p[1] - p[0]), math.Copysign(1, p[1]-p[0])}
		return m.width > 0, "an inflection that differs from the end"
	case Spike:
		m.hill = hill{centre: p[0], width: p[1] / 10}
		return m.width > 0, "a positive width"
	case GaussianProduct:
		m.hill = hill{centre: p[0], width: p[1]}
		m.second = hill{centre: p[2], width: p[3]}
		valid, want = p[1] > 0 && p[3] > 0, "positive deviations"
	default:
		m.hill = sigmoid(p[0], p[1])
		m.second = sigmoid(p[3], p[2])
		valid, want = p[1] != 0 && p[2] != 0, "slopes other than 0"
	}
	if valid {
		m.findTurns()
	}
	return valid, want
}

// curve returns the degree of x in a curved shape, before the height.
func (m *membership) curve(x float64) float64 {
	switch m.shape {
	case Gaussian:
		return m.gaussian(x)
	case Bell:
		return 1 / (1 + math.Pow(math.Abs((x-m.centre)/m.width), 2*m.slope))
	case Sigmoid:
		return m.logistic(x, 1)
	case Concave:
		return m.width / (m.width + greater(0, float64(m.slope*(m.centre-x))))
	case Spike:
		return math.Exp(-math.Abs(x-m.centre) / m.width)
	case GaussianProduct:
		return m.gaussian(lesser(x, m.centre)) * m.second.gaussian(greater(x, m.second.centre))
	case SigmoidProduct:
		return m.logistic(x, 1) * m.second.logistic(x, 1)
	case SigmoidDifference:
		// a - b as a(1-b) - b(1-a), which keeps its digits where both are close to 1.
		a := float64(m.logistic(x, 1) * m.second.logistic(x, -1))
		b := float64(m.second.logistic(x, 1) * m.logistic(x, -1))
		return math.Abs(a - b)
	}
	if x <= m.a { // FuzzyLite gives 0 on a vertical left edge too
		return 0
	}
	return m.ease(m.trapezoid.at(x))
}

// ease bends the degree u of a straight edge: into two parabolas that meet at 1/2, or half a wave.
func (m *membership) ease(u float64) float64 {
	if m.shape == Cosine {
		s := math.Sin(math.Pi / 2 * u)
		return s * s
	}
	return parabolas(u)
}

func parabolas(u float64) float64 {
	if u <= 0.5 {
		return 2 * u * u
	}
	return 1 - float64(2*(1-u)*(1-u))
}

// straighten is the inverse of ease.
func (m *membership) straighten(y float64) float64 {
	switch {
	case m.shape == Cosine:
		return math.Asin(math.Sqrt(y)) / (math.Pi / 2)
	case y <= 0.5:
		return math.Sqrt(y / 2)
	}
	return 1 - math.Sqrt((1-y)/2)
}

// findTurns cuts a compound into monotone stretches: at the knots of its two hills, where a
// difference changes sign, and at the peaks between those.
func (m *membership) findTurns() {
	a, b := m.hill, m.second
	knots := b.appendKnots(a.appendKnots(nil))
	if m.shape == SigmoidDifference && a.slope != b.slope {
		knots = append(knots, (float64(a.slope*a.centre)-float64(b.slope*b.centre))/(a.slope-b.slope))
	}
	slices.Sort(knots)
	knots = slices.Compact(knots)
	m.turns = slices.Clone(knots)
	for i := 1; i < len(knots)-1; i++ {
		if y := m.curve(knots[i]); y >= max(m.curve(knots[i-1]), m.curve(knots[i+1])) {
			if x := climb(knots[i-1], knots[i+1], m.curve); m.curve(x) > y {
				m.turns = append(m.turns, x)
			}
		}
	}
	slices.Sort(m.turns)
}

// appendChanges appends the points from l to r where a test on a compound's degree changes its answer.
func (m *membership) appendChanges(xs []float64, l, r float64, holds func(x float64) bool) []float64 {
	for i := range len(m.turns) + 1 {
		next := r
		if i < len(m.turns) {
			next = clamp(m.turns[i], l, r)
		}
		if before := holds(l); before != holds(next) {
			xs = append(xs, boundary(l, next, func(x float64) bool { return holds(x) == before }))
		}
		l = next
	}
	return xs
}
