package eiopa

import (
	"fmt"
	"math"
	"time"

	"github.com/solvency/solvency/curve"
)

// The layout of the two SW_Qb sheets. Each vector has its dates to its left.
const qbCodeRow, qbFirstColumn, qbColumnStep = 10, 4, 3

// rounding is the most by which a published rate differs from the unrounded one.
const rounding = 0.051e-4

// readVector returns the curve of t's calibration vector, after checking it against
// the published rates. position is t's rank in the main workbook.
func readVector(s sheet, t TermStructure, position int, alpha float64, rates []float64) (*curve.SmithWilsonCurve, error) {
	// Older Qb workbooks spell some codes their own way, but keep the order.
	column := qbFirstColumn + position*qbColumnStep
	for k := qbFirstColumn; k <= maxColumns && canonical(s.text(qbCodeRow, column)) != canonical(t.Code); k += qbColumnStep {
		if canonical(s.text(qbCodeRow, k)) == canonical(t.Code) {
			column = k
		}
	}
	c := &cursor{sheet: s}
	var dates, qb []float64
	for row := qbCodeRow + 1; len(qb) == 0 || c.text(row, column) != ""; row++ {
		dates = append(dates, c.number(row, column-1, "payment date of "+t.Code, 0, years))
		qb = append(qb, c.number(row, column, "Qb of "+t.Code, -1e12, 1e12))
	}
	if c.err != nil {
		return nil, c.err
	}
	exact, err := curve.FromQb(t.UFR, alpha, dates, qb)
	if err != nil {
		return nil, fmt.Errorf("%s: sheet %s: vector of %s: %w", s.file, s.name, t.Code, err)
	}
	for i, rate := range curve.Spots(exact, years) {
		if !(math.Abs(rate-rates[i]) <= rounding) {
			return nil, fmt.Errorf("%s: sheet %s: the vector of %s gives %.7f at %d years, expected the %g published for %s: "+
				"give the Qb workbook of the same month, or the Term_Structures workbook alone",
				s.file, s.name, t.Code, rate, i+1, rates[i], t.Date.Format(time.DateOnly))
		}
	}
	return exact, nil
}
