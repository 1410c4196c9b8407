// Package shape stands for what kernels take from another package.
package shape

const Width, Half = 16, 0.5

type Lanes = [Width]float64

type Band struct {
	hidden float64
	Top    float64
}
