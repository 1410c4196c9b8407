package lookthrough

import "math"

// Funds of funds multiply their parts and their weights. These limits keep both within reach.
const (
	mostNestedParts = 2_000_000 // in all the portfolios together
	mostLeverage    = 1e12
)

// A nesting tells which portfolios are inside which.
type nesting struct {
	portfolios []Portfolio
	position   map[string]int // by ID

	order    []int     // each portfolio comes after those inside it
	sizes    []int     // by portfolio: the number of its parts
	leverage []float64 // and the largest factor on the weights of those inside it; 0 until it is resolved
	entered  []bool
	nested   int // parts that are copies of another portfolio's
}

func newNesting(portfolios []Portfolio) *nesting {
	n := &nesting{portfolios: portfolios, position: make(map[string]int, len(portfolios))}
	for i := len(portfolios) - 1; i >= 0; i-- {
		n.position[portfolios[i].ID] = i
	}
	return n
}

// inner returns the position of the portfolio that a line holds, or -1. A fund sold short is not looked through.
func (n *nesting) inner(l *Line) int {
	if l.IsFund() && l.Weight > 0 {
		if i, known := n.position[l.Code]; known {
			return i
		}
	}
	return -1
}

// resolve orders and sizes the portfolios, which are sound in themselves. It stops at the first fault.
func (n *nesting) resolve(c *checker) {
	count := len(n.portfolios)
	n.sizes, n.leverage, n.entered = make([]int, count), make([]float64, count), make([]bool, count)
	for i := range n.portfolios {
		if !n.entered[i] && !n.enter(c, i) {
			return
		}
	}
}

func (n *nesting) enter(c *checker, i int) bool {
	n.entered[i] = true
	p := &n.portfolios[i]
	size, leverage := count(p.hasGap()), 1.0
	for k := range p.Lines {
		l := &p.Lines[k]
		j := n.inner(l)
		if j < 0 {
			size += l.size()
			continue
		}
		if !n.entered[j] && !n.enter(c, j) {
			return false
		}
		size += n.sizes[j]
		n.nested += n.sizes[j]
		leverage = math.Max(leverage, l.Weight*n.leverage[j])
		switch c.at.Portfolio, c.at.Line = i, k; {
		case n.leverage[j] == 0:
			c.fail("Code", "portfolio %q is inside itself", l.Code)
		case n.nested > mostNestedParts:
			c.fail("Code", "with %q, the funds inside other funds come to more than %d lines, the limit: "+
				"leave out the portfolios that are not held, or group their lines", l.Code, mostNestedParts)
		case leverage > mostLeverage:
			c.fail("Weight", "got %v, which with the weights inside %q makes a leverage above %g", l.Weight, l.Code, mostLeverage)
		default:
			continue
		}
		return false
	}
	n.order = append(n.order, i)
	n.sizes[i], n.leverage[i] = size, leverage
	return true
}
