package study

import (
	"math"
	"reflect"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// The ratio is all but linear in each run's best estimate and discretionary benefits, by fund. One more pass of
// the regime gives all its slopes: in place of jackknife samples, the valuations carry one small move each.
// That move is the error of the figure's gap, so that a kink counts at the scale that matters.

// moved returns the two figures of a fund that are moved.
func moved(f *alm.FundValuation) [2]*risk.Estimate {
	return [...]*risk.Estimate{&f.BestEstimate, &f.Discretionary}
}

// sample returns the number of the pass's sample that moves a figure, from 1.
func (p *refinement) sample(s *stream, funds, fund, figure int) int {
	return 1 + 2*(slices.Index(p.streams, s)*funds+fund) + figure
}

// perturb leaves the valuation of a stream exact, but for the moves of its own gap and of those that it rests on.
func (p *refinement) perturb(s *stream, v *alm.Valuation) {
	dropSamples(reflect.ValueOf(v).Elem())
	moves := make([][2]map[int]float64, len(v.Funds))
	for link := s; link != nil; link = link.base {
		gap := combine(p.gap(link))
		for i := range gap.Funds {
			for k, figure := range moved(&gap.Funds[i]) {
				if moves[i][k] == nil {
					moves[i][k] = map[int]float64{}
				}
				moves[i][k][p.sample(link, len(v.Funds), i, k)] = figure.StdErr
			}
		}
	}
	for i := range v.Funds {
		for k, figure := range moved(&v.Funds[i]) {
			value := figure.Value
			*figure = risk.Jackknife(2*len(p.streams)*len(v.Funds), func(sample int) float64 { return value + moves[i][k][sample] })
		}
	}
}

// weigh sets the share of the blocks that each stream takes, and that the full book does, from the ratio's error.
func (p *refinement) weigh(total float64, assess func(*Closing) error) error {
	var c Closing
	known := len(p.streams)
	p.perturbs = true
	err := assess(&c)
	if p.perturbs = false; err != nil || total == 0 {
		return err
	}
	var toFull risk.Estimate // what the gap between the two books adds to the ratio
	for _, s := range p.streams[:known] {
		gap := combine(p.gap(s))
		var own risk.Estimate
		for i := range gap.Funds {
			for k, figure := range moved(&gap.Funds[i]) {
				if figure.StdErr == 0 {
					continue
				}
				slope := (c.Ratio.Sample(p.sample(s, len(gap.Funds), i, k)) - c.Ratio.Value) / figure.StdErr
				own = own.Add(figure.Scale(slope))
				if p.coarse != nil {
					toFull = toFull.Add(p.gapToFull(s, i, k).Scale(slope))
				}
			}
		}
		if s != p.central {
			s.share = min(1, shareFactor*own.StdErr/total)
		}
	}
	if p.coarse != nil { // each part of an error is best given scenarios in proportion to it, over the root of their cost
		p.ofFull = min(1, toFull.StdErr/total*math.Sqrt(p.coarse.cost))
	}
	return nil
}

// gapToFull returns what the full book adds to one figure of a stream's gap.
func (p *refinement) gapToFull(s *stream, fund, figure int) risk.Estimate {
	at := func(s *stream) risk.Estimate {
		v := combine(p.toFull(s))
		return *moved(&v.Funds[fund])[figure]
	}
	if s.base == nil {
		return at(s)
	}
	return at(s).Sub(at(s.base))
}
