// Package refused holds kernels that vectorize must refuse, each below the message that it must give.
package refused

type lanes = [16]float64

type distant struct{ far float64 }

type row struct {
	*distant
	rate    float64
	index   int32
	wide    int
	next    *row
	slice   []float64
	pointer *lanes
	narrow  [16]float32
}

var (
	global float64
	cursor int
)

func (r *row) method() float64 { return r.rate }

func square(x float64) float64 { return x * x }

func endless(x float64) float64 { return endless(x) }

func long(x float64) float64 {
	x++
	return x
}

// want a kernel with no result
//
//refused:kernel
func result(x *lanes) float64 { return x[0] }

// a product may be fused into this sum: wrap it in float64()
//
//refused:kernel
func fusedSum(x *lanes, r *row) {
	for j := range 16 {
		x[j] = x[j]*r.rate + 1
	}
}

// a product may be fused into this sum: wrap it in float64()
//
//refused:kernel
func fusedThroughVariable(x *lanes, r *row) {
	for j := range 16 {
		y := x[j] * r.rate
		x[j] -= y
	}
}

// a product may be fused into this sum: wrap it in float64()
//
//refused:kernel
func fusedThroughHelper(x *lanes, r *row) {
	for j := range 16 {
		x[j] = square(x[j]) + 1
	}
}

// want a float64
//
//refused:kernel
func integer(x *lanes, r *row) {
	for j := range 16 {
		x[j] = float64(r.index)
	}
}

// unsupported expression
//
//refused:kernel
func negation(x *lanes, r *row) {
	for j := range 16 {
		x[j] = -x[j]
	}
}

// unsupported expression
//
//refused:kernel
func readsGlobal(x *lanes, r *row) {
	for j := range 16 {
		x[j] = global
	}
}

// want a variable of the lane loop
//
//refused:kernel
func writesGlobal(x *lanes, r *row) {
	for j := range 16 {
		global = x[j]
	}
}

// unsupported assignment
//
//refused:kernel
func division(x *lanes, r *row) {
	for j := range 16 {
		x[j] /= 2
	}
}

// want a variable or a lane
//
//refused:kernel
func writesScalar(x *lanes, r *row) {
	for j := range 16 {
		r.rate = x[j]
	}
}

// want a range loop or an assignment
//
//refused:kernel
func branch(x *lanes, r *row) {
	for j := range 16 {
		if x[j] > 0 {
			x[j] = 0
		}
	}
}

// want a function that only returns an expression
//
//refused:kernel
func longHelper(x *lanes, r *row) {
	for j := range 16 {
		x[j] = long(x[j])
	}
}

// want a function that is neither recursive nor variadic
//
//refused:kernel
func recursion(x *lanes, r *row) {
	for j := range 16 {
		x[j] = endless(x[j])
	}
}

// want a plain name
//
//refused:kernel
func method(x *lanes, r *row) {
	for j := range 16 {
		x[j] = r.method()
	}
}

// want a pointer, one of its fields, or the current lane of either
//
//refused:kernel
func otherLane(x *lanes, rows []row) {
	for i := range rows {
		for j := range 16 {
			x[j] = x[i]
		}
	}
}

// want a pointer, one of its fields, or the current lane of either
//
//refused:kernel
func pointerField(x *lanes, r *row) {
	for j := range 16 {
		x[j] = r.next.rate
	}
}

// want a field that lies in its struct, not behind a pointer
//
//refused:kernel
func embeddedPointer(x *lanes, r *row) {
	for j := range 16 {
		x[j] = r.far
	}
}

// want an array with one float64 for each lane
//
//refused:kernel
func sliceField(x *lanes, r *row) {
	for j := range 16 {
		x[j] = r.slice[j]
	}
}

// want an array with one float64 for each lane
//
//refused:kernel
func lanesBehindPointer(x *lanes, r *row) {
	for j := range 16 {
		x[j] = r.pointer[j]
	}
}

// want an array with one float64 for each lane
//
//refused:kernel
func narrowLanes(x *lanes, r *row) {
	for j := range 16 {
		r.narrow[j] = 1
	}
}

// want an array with one float64 for each lane
//
//refused:kernel
func tooManyLanes(x *lanes, r *row) {
	for j := range 24 {
		x[j] = 1
	}
}

// want a number of lanes that is a multiple of 8
//
//refused:kernel
func partOfVector(x *lanes, r *row) {
	for j := range 12 {
		x[j] = 1
	}
}

// want a loop on an index, outside the lane loop
//
//refused:kernel
func loopInLanes(x *lanes, r *row) {
	for j := range 16 {
		for k := range 16 {
			x[j] = x[k]
		}
	}
}

// want a loop on an index, outside the lane loop
//
//refused:kernel
func loopOnValues(rows []row) {
	for _, r := range rows {
		_ = r
	}
}

// want a slice that is a parameter
//
//refused:kernel
func loopOnArray(x *lanes) {
	for i := range x {
		p := &x[i]
		for j := range 16 {
			x[j] = *p
		}
	}
}

// want &slice[index]
//
//refused:kernel
func copiesElement(rows []row, r *row) {
	for i := range rows {
		p := rows[i]
		_ = p
	}
}

// want an index of type int32
//
//refused:kernel
func wideIndex(rows []row, r *row) {
	for i := range rows {
		p, q := &rows[i], &rows[r.wide]
		_, _ = p, q
	}
}

// want an index that is a loop counter or a field
//
//refused:kernel
func globalIndex(rows []row, r *row) {
	for i := range rows {
		p, q := &rows[i], &rows[cursor]
		_, _ = p, q
	}
}

// want name := &slice[index] outside the lane loop
//
//refused:kernel
func movesPointer(rows []row, r *row) {
	for i := range rows {
		r = &rows[i]
	}
}

// want a new name for each pointer
//
//refused:kernel
func redeclaresPointer(rows []row, r *row) {
	for i := range rows {
		p := &rows[i]
		p, q := &rows[i], &rows[i]
		_, _ = p, q
	}
}

// want parameters that are pointers or slices
//
//refused:kernel
func scalarParameter(x *lanes, y float64) {
	for j := range 16 {
		x[j] = y
	}
}

// a kernel keeps more than 16 values alive: reorder its statements
//
//refused:kernel
func crowded(x *lanes) {
	for j := range 16 {
		a, b, c, d, e, f, g, h, i, k, l, m, n, o, p, q, s := x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j], x[j]
		x[j] = a + b + c + d + e + f + g + h + i + k + l + m + n + o + p + q + s
	}
}
