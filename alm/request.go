package alm

import (
	"slices"

	"github.com/solvency/solvency/esg"
)

// Request returns the figures that the central valuation reads from its scenarios.
// A file that holds them can stand for those scenarios under any shock.
func (m *Model) Request() esg.Request {
	r := m.request
	r.Curve, r.Indices, r.Ratings = m.curve, slices.Clone(r.Indices), slices.Clone(r.Ratings)
	return r
}
