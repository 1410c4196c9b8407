package lapse

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A Saver holds every input of a lapse law but the gap between the rate served and the rate expected.
type Saver struct {
	Age       float64 `json:"age"`
	Seniority float64 `json:"seniority"`
	Rate10    float64 `json:"rate10"`  // the 10-year rate, a decimal
	Savings   float64 `json:"savings"` // per contract, in the book's unit

	_ struct{}
}

// Operators is one book under each choice of operators for its fuzzy law.
type Operators struct {
	study.Basis
	Saver   Saver     `json:"saver"`
	Gaps    []float64 `json:"gaps"`    // rate served less rate expected, from -6% to 4%
	Choices []Choice  `json:"choices"` // the first is the usual one: Mamdani's implication, with the centroid
}

// A Choice is an implication and a defuzzifier, and what they give.
type Choice struct {
	Name string `json:"name"`

	Rates       []float64 `json:"rates"`        // the saver's dynamic surrender rate at each gap
	InCorridor  float64   `json:"in_corridor"`  // the share of them between the supervisor's two bounds
	LargestStep float64   `json:"largest_step"` // between two gaps 0.1 point apart

	BestEstimate risk.Estimate `json:"best_estimate"`
	Gap          risk.Estimate `json:"gap"` // to the first choice
}

// CompareOperators values a book, and draws its law for one saver, under the four choices of Chen (2024): the
// implications of Mamdani and of Larsen, each with the centroid and with the mean of maxima. They replace the law's own.
// The mean of maxima is many times slower than the centroid. Settings.Progress is told of each choice done.
func CompareOperators(ctx context.Context, b study.Book, s study.Settings, saver Saver) (*Operators, error) {
	const points = 101
	choices := []struct {
		name        string
		implication fuzzy.TNorm
		defuzzifier fuzzy.Defuzzifier
	}{
		{"Mamdani, centroid", fuzzy.Minimum, fuzzy.Centroid},
		{"Larsen, centroid", fuzzy.AlgebraicProduct, fuzzy.Centroid},
		{"Mamdani, mean of maxima", fuzzy.Minimum, fuzzy.MeanOfMaximum},
		{"Larsen, mean of maxima", fuzzy.AlgebraicProduct, fuzzy.MeanOfMaximum},
	}
	if !(saver.Age >= 0 && saver.Seniority >= 0 && saver.Savings >= 0 && math.Abs(saver.Rate10) <= 0.3) {
		return nil, fmt.Errorf("lapse operators: got a saver aged %v, with %v years of seniority, savings of %v "+
			"and a 10-year rate of %v: want nothing negative, and the rate as a decimal",
			saver.Age, saver.Seniority, saver.Savings, saver.Rate10)
	}
	o := &Operators{Saver: saver, Gaps: floats.Span(make([]float64, points), -0.06, 0.04)}
	for i, choice := range choices {
		law, err := changed(b.ALM.LapseLaw, func(d *fuzzy.Definition) error {
			for k := range d.Blocks {
				d.Blocks[k].Implication = choice.implication
			}
			d.Output.Defuzzifier = choice.defuzzifier
			return nil
		})
		if err == nil {
			err = o.add(ctx, b, s, choice.name, law)
		}
		if err != nil {
			return nil, fmt.Errorf("lapse operators: %w", err)
		}
		if s.Progress != nil {
			s.Progress(i+1, len(choices))
		}
	}
	return o, nil
}

// add measures one more choice.
func (o *Operators) add(ctx context.Context, b study.Book, s study.Settings, name string, law alm.LapseLaw) error {
	n := len(o.Gaps)
	rate10, savings := slices.Repeat([]float64{o.Saver.Rate10}, n), slices.Repeat([]float64{o.Saver.Savings}, n)
	var rates [3][]float64
	for i, l := range []alm.LapseLaw{law, alm.LowerCorridor(), alm.UpperCorridor()} {
		rates[i] = make([]float64, n)
		if err := l.Rates(rates[i], o.Saver.Age, o.Saver.Seniority, o.Gaps, rate10, savings); err != nil {
			return err
		}
	}
	c, inside := Choice{Name: name, Rates: rates[0]}, 0
	for j, rate := range c.Rates {
		const rounding = 1e-12
		if rate >= rates[1][j]-rounding && rate <= rates[2][j]+rounding {
			inside++
		}
		c.LargestStep = max(c.LargestStep, math.Abs(rate-c.Rates[max(j-1, 0)]))
	}
	c.InCorridor = float64(inside) / float64(n)

	estimate, basis, err := value(ctx, b, s, law)
	if err != nil {
		return err
	}
	c.BestEstimate = estimate
	if len(o.Choices) == 0 {
		o.Basis = basis
	} else {
		c.Gap = estimate.Sub(o.Choices[0].BestEstimate)
	}
	for _, w := range basis.Warnings {
		if !slices.Contains(o.Warnings, w) {
			o.Warnings = append(o.Warnings, name+": "+w)
		}
	}
	o.Choices = append(o.Choices, c)
	return nil
}
