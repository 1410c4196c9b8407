package esg

// scale sets dst to a·x.
func scale(dst *Lanes, a float64, x *Lanes) {
	for j := 0; j < Width; j += 4 {
		dst[j], dst[j+1], dst[j+2], dst[j+3] = a*x[j], a*x[j+1], a*x[j+2], a*x[j+3]
	}
}

// addScaled adds a·x to dst.
func addScaled(dst *Lanes, a float64, x *Lanes) {
	for j := 0; j < Width; j += 4 {
		dst[j] += a * x[j]
		dst[j+1] += a * x[j+1]
		dst[j+2] += a * x[j+2]
		dst[j+3] += a * x[j+3]
	}
}

// multiply sets dst to x·y.
func multiply(dst, x, y *Lanes) {
	for j := range Width {
		dst[j] = x[j] * y[j]
	}
}

// divide sets dst to x/y.
func divide(dst, x, y *Lanes) {
	for j := range Width {
		dst[j] = x[j] / y[j]
	}
}
