package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/solvency/solvency/esg"
)

// A Diagnosis holds the tests of a set of scenarios, and their spread.
type Diagnosis struct {
	Basis      Basis
	Validation esg.Report
	Fans       []Fan
}

// String gives the verdict.
func (d *Diagnosis) String() string { return "the scenarios " + d.Validation.String() }

// A Fan is the spread of one variable over the scenarios.
type Fan struct {
	Name string `json:"name"`
	Rate bool   `json:"rate"` // a decimal; otherwise an index that starts at 1

	// Years holds, for dates 0, 1, 2, ..., the percentiles 5, 25, 50, 75 and 95.
	Years [][5]float64 `json:"years"`
}

// Diagnose validates the scenarios, and draws the fans of the 1-year and 10-year rates and of each
// index. The fans rest on 4,096 scenarios at most. It fails on the nil Economy of a certainty equivalent.
func (s *Scenarios) Diagnose(ctx context.Context) (*Diagnosis, error) {
	if s == nil {
		return nil, errors.New("no scenarios to diagnose: a certainty equivalent has none")
	}
	validation, err := s.Validate(ctx)
	if err != nil {
		return nil, err
	}
	fans, err := s.fans(ctx)
	if err != nil {
		return nil, err
	}
	return &Diagnosis{s.Basis, validation, fans}, nil
}

func (s *Scenarios) fans(ctx context.Context) ([]Fan, error) {
	const most = 4096
	request := esg.Request{Curve: s.Request.Curve, Years: s.Request.Years, Maturities: min(10, s.Request.Maturities), Indices: s.Request.Indices}
	facts, err := s.Source.Describe()
	if err != nil {
		return nil, err
	}
	reader, err := s.Source.Open(request)
	if err != nil {
		return nil, err
	}
	var fans []Fan
	terms := slices.Compact([]int{1, request.Maturities})
	for _, term := range terms {
		fans = append(fans, Fan{Name: fmt.Sprintf("%d-year rate", term), Rate: true})
	}
	for _, name := range request.Indices {
		fans = append(fans, Fan{Name: name})
	}
	dates := request.Years + 1
	draws := make([][]float64, len(fans)*dates)
	for batch, size := range facts.Batches {
		for first := 0; first < size && len(draws[0]) < most; first += esg.Width {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			block, err := reader.Read(batch, first)
			if err != nil {
				return nil, err
			}
			for lane := range block.Count {
				for k := range fans {
					value := 1.0
					for t := range dates {
						if date := &block.Dates[t]; k < len(terms) {
							value = math.Pow(date.Prices[terms[k]][lane], -1/float64(terms[k])) - 1
						} else {
							value *= date.Returns[k-len(terms)][lane]
						}
						draws[k*dates+t] = append(draws[k*dates+t], value)
					}
				}
			}
		}
	}
	for i, values := range draws {
		slices.Sort(values)
		var percentiles [5]float64
		for j, p := range [...]float64{0.05, 0.25, 0.5, 0.75, 0.95} {
			percentiles[j] = stat.Quantile(p, stat.Empirical, values, nil)
		}
		fans[i/dates].Years = append(fans[i/dates].Years, percentiles)
	}
	return fans, nil
}
