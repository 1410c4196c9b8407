package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"reflect"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A closing to a stated precision lengthens its batches by blocks of scenarios, and runs the regime again after each
// round on all that has been valued so far. Two things make it cheaper than one long run. A shocked figure is the central
// one on all N blocks, plus its gap to the central one on its own first n blocks, and a shock that weighs little on the
// ratio's error takes few. And where grouping leaves a much cheaper book, that one takes the long runs, and the gap between
// the two books is added from a few blocks. Every run uses the start of each batch, so the jackknife holds.

const (
	mostScenarios    = 1 << 16
	loosestPrecision = 0.1

	// shareFactor sets a shock's blocks to N·min(1, shareFactor·e_s/e), where e is the ratio's
	// error and e_s that which comes from the shock's gap alone. It is model-chosen.
	shareFactor = 4
)

func (s *Settings) checkPrecision(closing bool) error {
	switch {
	case s.Precision == 0:
		return nil
	case !(s.Precision > 0 && s.Precision <= loosestPrecision):
		return fmt.Errorf("got a precision of %v, or %v points of ratio: want up to %v points", s.Precision, 100*s.Precision, 100*loosestPrecision)
	case !closing:
		return errors.New("a precision is that of the ratio, so it goes with a closing")
	case s.CertaintyEquivalent || s.Imported != nil || s.MatchMoments:
		return errors.New("a precision adds scenarios from the book's generator: " +
			"it goes with neither the certainty equivalent, imported scenarios nor matched moments")
	case s.Sampling.Batches != 0 && s.Sampling.Batches < fewestBatches:
		return fmt.Errorf("a precision rests on the standard error, which needs %d batches at least: got %d", fewestBatches, s.Sampling.Batches)
	}
	return nil
}

// A refinement is the state of a closing to a stated precision.
type refinement struct {
	settings Settings
	coarse   *coarseBook // nil if grouping saves too little

	blocks   int     // N: in each batch, for the central case
	ofFull   float64 // the share of them that the full book takes, beside a coarse one
	central  *stream
	streams  []*stream
	choices  []choice
	perturbs bool // the valuations given to the regime are those of [refinement.weigh]
}

// A stream is one shock on one model, valued on the first blocks of each batch.
type stream struct {
	source *windows
	shock  risk.Shock
	base   *stream // to which its gap is taken; nil for the central case
	share  float64 // of the central case's blocks

	full, coarse prefixes
}

// A choice is what the chooser of some run has answered.
type choice struct {
	source   *windows
	shocks   []risk.Shock
	balances []risk.Balance
}

// nextLength returns the next number of blocks at which a run may stop. There are eight to each doubling.
func nextLength(blocks int) int { return blocks + 1<<max(bits.Len(uint(blocks))-4, 0) }

// lengthFor returns the first of those that reaches a number of blocks.
func lengthFor(blocks float64) int {
	length := 1
	for float64(length) < blocks {
		length = nextLength(length)
	}
	return length
}

func (p *refinement) batches() int { return cmp.Or(p.settings.Sampling.Batches, esg.DefaultBatches) }

func (p *refinement) scenarios() int { return p.blocks * esg.Width * p.batches() }

func (p *refinement) fullBlocks() int { return lengthFor(p.ofFull * float64(p.blocks)) }

// blocksOf returns a stream's, which are at least those of every stream that rests on it.
func (p *refinement) blocksOf(s *stream) int {
	blocks := max(lengthFor(s.share*float64(p.blocks)), p.fullBlocks())
	for _, other := range p.streams {
		if other.base == s {
			blocks = max(blocks, p.blocksOf(other))
		}
	}
	return blocks
}

// refine runs the regime in rounds, each on more scenarios, until the ratio's error is small enough.
func (r *run) refine(ctx context.Context, c *Closing) error {
	p := &refinement{settings: r.settings, blocks: 1}
	r.refinement = p
	var err error
	if p.coarse, err = r.coarseBook(); err != nil {
		return err
	}
	assess := func(c *Closing) error {
		r.central = nil
		return r.settings.Regime.assess(ctx, r, c)
	}
	target, perBlock := p.settings.Precision, float64(esg.Width*p.batches())
	least, most := lengthFor(float64(p.settings.Sampling.Scenarios)/perBlock), lengthFor(mostScenarios/perBlock)
	for {
		if err := assess(c); err != nil {
			return err
		}
		needed := max(float64(least), float64(p.blocks)*math.Pow(c.Ratio.StdErr/target, 2))
		if needed <= float64(p.blocks) || p.blocks >= max(least, most) {
			break
		}
		r.meter.reach(int((progressSteps - 1) * float64(p.blocks) / min(needed, float64(max(least, most)))))
		if p.blocks == 1 {
			if err := p.weigh(c.Ratio.StdErr, assess); err != nil {
				return err
			}
		}
		p.blocks = min(lengthFor(min(needed, 2*float64(p.blocks))), max(least, most))
	}
	if c.Ratio.StdErr > target {
		c.Warnings = append(c.Warnings, fmt.Sprintf("the ratio's standard error is still %.2g point at the limit of %d scenarios, for a precision of %.2g",
			100*c.Ratio.StdErr, p.scenarios(), 100*target))
	}
	r.settings.Sampling.Scenarios = p.scenarios()
	r.Scenarios = r.scenarios(r.settings.Sampling)
	r.Model, err = r.Model.On(r.Scenarios, nil)
	return err
}

// streamOf returns that of a shock, which it starts if the shock is new.
func (p *refinement) streamOf(source *windows, shock risk.Shock, base *stream) *stream {
	for _, s := range p.streams {
		if s.source == source && s.shock.Name == shock.Name && reflect.DeepEqual(s.shock, shock) {
			return s
		}
	}
	s := &stream{source: source, shock: shock, base: base, share: 1}
	p.streams = append(p.streams, s)
	return s
}

// Run implements runner. The first shock that it ever gets is the central case. The others are measured against
// the first of their own call, which for a risk margin is the central case on another curve.
func (w *windows) Run(ctx context.Context, shocks []risk.Shock) ([]alm.Valuation, error) {
	p := w.refinement
	streams, base := make([]*stream, len(shocks)), p.central
	for i, shock := range shocks {
		streams[i] = p.streamOf(w, shock, base)
		if i == 0 {
			base, p.central = streams[0], cmp.Or(p.central, streams[0])
		}
	}
	if !p.perturbs {
		if err := p.extend(ctx); err != nil {
			return nil, err
		}
	}
	valuations := make([]alm.Valuation, len(shocks))
	for i, s := range streams {
		valuations[i] = p.valuation(s)
	}
	return valuations, nil
}

// extend values each stream on the blocks that it lacks.
func (p *refinement) extend(ctx context.Context) error {
	for _, onCoarse := range slices.Compact([]bool{false, p.coarse != nil}) {
		for from := 0; from < p.blocks; from = nextLength(from) {
			var sources []*windows
			due := map[*windows][]*stream{}
			for _, s := range p.streams {
				wanted := p.blocksOf(s)
				if p.coarse != nil && !onCoarse {
					wanted = p.fullBlocks()
				}
				if s.on(onCoarse).blocks() == from && from < wanted {
					if due[s.source] = append(due[s.source], s); !slices.Contains(sources, s.source) {
						sources = append(sources, s.source)
					}
				}
			}
			for _, source := range sources {
				if err := source.value(ctx, due[source], onCoarse, from); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (s *stream) on(coarse bool) *prefixes {
	if coarse {
		return &s.coarse
	}
	return &s.full
}

// gap returns what a stream adds to its base, on the book that takes the long runs.
func (p *refinement) gap(s *stream) []term {
	blocks, long := p.blocksOf(s), p.coarse != nil
	terms := []term{{1, s.on(long).upTo(blocks)}}
	if s.base != nil {
		terms = append(terms, term{-1, s.base.on(long).upTo(blocks)})
	}
	return terms
}

// toFull returns what takes a stream from the coarse book to the full one.
func (p *refinement) toFull(s *stream) []term {
	if p.coarse == nil {
		return nil
	}
	return []term{{1, s.full.upTo(p.fullBlocks())}, {-1, s.coarse.upTo(p.fullBlocks())}}
}

func (p *refinement) valuation(s *stream) alm.Valuation {
	terms := p.toFull(s)
	for link := s; link != nil; link = link.base {
		terms = append(terms, p.gap(link)...)
	}
	v, first := combine(terms), s.full.upTo(1)
	v.Groups, v.Warnings = s.source.spreadOverGroups(first, &v), first.Warnings
	if s == p.central && len(s.shock.ValuationCurves) == 0 {
		v.Warnings = s.source.full.Model.Warnings(v.Figures)
	}
	if p.perturbs {
		p.perturb(s, &v)
	}
	return v
}

// Value implements the chooser of a run: its answers hold for every round.
func (w *windows) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	p := w.refinement
	for _, c := range p.choices {
		if c.source == w && reflect.DeepEqual(c.shocks, shocks) {
			return c.balances, nil
		}
	}
	balances, err := w.chooser.Value(ctx, shocks)
	p.choices = append(p.choices, choice{w, shocks, balances})
	return balances, err
}
