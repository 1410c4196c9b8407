package fuzzy

import (
	"fmt"
	"sync"
)

// Chen is the surrender-and-transfer law of Chen (2024). It satisfies alm.LapseLaw,
// is safe for concurrent use, and is wholly described by its fields.
//
// The rules are her table 4.2. Her membership functions are partly reconstructed, with
// model-chosen knots, so the outputs are not her figures. They lie between -4.24% and 28.71%,
// and are not monotone in the gap: clipping moves the centroid of a lopsided term.
type Chen struct {
	Transferable bool    // contracts of 8 years or more may move to another insurer
	MedianWealth float64 // median savings per contract, in the book's unit; required
}

// Rates is [LapseLaw.Rates] for her law. The rate is exactly 0 for a gap from -1% to 1%.
func (c Chen) Rates(dst []float64, age, seniority float64, gap, rate10, savings []float64) error {
	if err := c.check(); err != nil {
		return err
	}
	compiled := chenBefore
	if c.Transferable {
		compiled = chenAfter
	}
	law, err := compiled()
	if err != nil {
		return err
	}
	return law.rates(forms[len(forms)-1], c.MedianWealth, dst, age, seniority, &[varying][]float64{gap, rate10, savings})
}

// The two laws with wealth counted in medians, so that they serve every median.
var (
	chenBefore = sync.OnceValues(Chen{MedianWealth: 1}.law)
	chenAfter  = sync.OnceValues(Chen{MedianWealth: 1, Transferable: true}.law)
)

func (c Chen) law() (*LapseLaw, error) {
	e, err := c.Engine()
	if err != nil {
		return nil, err
	}
	return NewLapseLaw(e)
}

func (c Chen) check() error {
	if !(c.MedianWealth >= 1e-12 && c.MedianWealth <= 1e18) {
		return fmt.Errorf("fuzzy: MedianWealth is %v, want a positive amount, from 1e-12 to 1e18", c.MedianWealth)
	}
	return nil
}

// Engine returns her law as an engine. It takes spread and oat in percent, seniority and age in
// years, then wealth, and gives lapse in percent. To replace a knot or a cell, change its
// [Engine.Definition], or the file that [Engine.WriteFLL] writes.
func (c Chen) Engine() (*Engine, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	d := Definition{Name: "chen_before", Inputs: chenInputs(c.MedianWealth), Output: chenOutput(),
		Description: "Surrender-and-transfer law of Chen (2024), with partly reconstructed terms. Rates are in percent."}
	blocks := [...]*chenBlock{&under8, &over8Before}
	if c.Transferable {
		d.Name, blocks[1] = "chen_after", &over8After
	}
	spread, oat, seniority, age, wealth := d.Inputs[0].Terms, d.Inputs[1].Terms, d.Inputs[2].Terms, d.Inputs[3].Terms, d.Inputs[4].Terms
	var rules []string
	for i, block := range blocks {
		for row, cells := range block {
			for column, cell := range cells {
				rules = append(rules, fmt.Sprintf("if spread is %s and oat is %s and seniority is %s and age is %s and wealth is %s then lapse is %s",
					spread[row%len(spread)].Name, oat[row/len(spread)].Name, seniority[i].Name,
					age[column%len(age)].Name, wealth[column/len(age)].Name, d.Output.Terms[cell].Name))
			}
		}
	}
	d.Blocks = []RuleBlock{{Name: "decision_matrix", Rules: rules}}
	return New(d)
}

// chenInputs keeps the knots that her text states. Model-chosen: -2, -17/15, 1.5 and 2.5 on the
// spread, and 7 on seniority. -17/15 follows from her example, where -1.1 is 75% weak_neg.
func chenInputs(median float64) []Variable {
	return []Variable{
		partition("spread", []string{"strong_neg", "weak_neg", "negligible", "weak_pos", "strong_pos"}, -6, -2.5, -2, -17.0/15, -1, 1, 1.5, 2.5, 3, 4),
		partition("oat", []string{"low", "medium", "high"}, -1, 0.75, 2.5, 2.5, 3.69, 5),
		partition("seniority", []string{"under8", "over8"}, 0, 7, 8, 40),
		partition("age", []string{"adult", "retired"}, 3, 60, 67, 110),
		partition("wealth", []string{"small", "moderate", "large"}, 0, 2*median/5, 3*median/5, 2*median, 3*median, 60*median),
	}
}

// chenOutput has three model-chosen knots: 2, 5 and 15.
func chenOutput() Output {
	return Output{Variable: partition("lapse", []string{"very_neg", "neg", "zero", "pos", "very_pos", "excess_pos"}, -6, -3, -2, -2, -1, 1, 2, 5, 10, 15, 20, 40)}
}

// partition returns a clamped variable whose terms sum to 1. Term i is 1 from tops[2i] to tops[2i+1].
func partition(name string, terms []string, tops ...float64) Variable {
	last := len(tops) - 1
	v := Variable{Name: name, Min: tops[0], Max: tops[last], Clamp: true}
	for i, term := range terms {
		v.Terms = append(v.Terms, Term{Name: term, Shape: Trapezoid, Parameters: []float64{tops[max(2*i-1, 0)], tops[2*i], tops[2*i+1], tops[min(2*i+2, last)]}})
	}
	return v
}
