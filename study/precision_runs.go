package study

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// windows values the shocks of one run on any blocks of its batches.
type windows struct {
	*refinement
	full, grouped Projection
	generator     esg.Generator
	chooser       risk.Valuer
	groups        []risk.Group // of the full book
}

// windows returns those of the run, which it makes the first time.
func (r *run) windows() (_ *windows, err error) {
	if r.refined != nil {
		return r.refined, nil
	}
	w := &windows{refinement: r.refinement, full: r.Projection, grouped: r.Projection, generator: r.economy.Generator, groups: r.Model.Insurer().Groups}
	if w.chooser, err = r.Model.On(r.scenarios(choiceSampling()), nil); err != nil {
		return nil, err
	}
	if c := r.refinement.coarse; c != nil {
		w.grouped.Book = c.book
		w.grouped.Model, err = alm.New(c.book, r.Curve, r.Scenarios, alm.Settings{Workers: r.settings.Workers, NoMerging: r.NoMerging})
	}
	r.refined = w
	return w, err
}

// value adds to some streams the window that starts at a block.
func (w *windows) value(ctx context.Context, streams []*stream, onCoarse bool, from int) (err error) {
	p, to := w.full, nextLength(from)
	shocks := make([]risk.Shock, len(streams))
	for i, s := range streams {
		if shocks[i] = s.shock; onCoarse {
			p, shocks[i].Policies = w.grouped, w.coarse.changes(s.shock.Policies, w.groups)
		}
	}
	g := w.generator
	g.Sampling = w.settings.Sampling
	g.Sampling.Scenarios, g.Sampling.Skip = (to-from)*esg.Width*w.batches(), g.Sampling.Skip+from*esg.Width
	p.Scenarios = g
	if p.Model, err = p.Model.On(g, nil); err != nil {
		return err
	}
	var valuer runner = p.Model
	if w.settings.Valuer != nil {
		own, err := w.settings.Valuer(p)
		if err != nil {
			return err
		}
		var whole bool
		if valuer, whole = own.(runner); !whole {
			return errors.New("a precision needs a valuer with the method Run of alm.Model")
		}
	}
	valuations, err := valuer.Run(ctx, shocks)
	for i := 0; err == nil && i < len(streams); i++ {
		streams[i].on(onCoarse).add(valuations[i], to)
	}
	return err
}

// prefixes are the valuations of a stream on its first blocks, at each length reached.
type prefixes struct {
	lengths    []int
	valuations []alm.Valuation // only the first keeps its groups
}

func (p *prefixes) blocks() int {
	if len(p.lengths) == 0 {
		return 0
	}
	return p.lengths[len(p.lengths)-1]
}

// add takes the valuation of the window that ends at a length.
func (p *prefixes) add(window alm.Valuation, length int) {
	if before := p.blocks(); before > 0 {
		old := float64(before) / float64(length)
		window = combine([]term{{old, p.upTo(before)}, {1 - old, &window}})
	}
	p.lengths, p.valuations = append(p.lengths, length), append(p.valuations, window)
}

func (p *prefixes) upTo(length int) *alm.Valuation {
	return &p.valuations[slices.Index(p.lengths, length)]
}

// spreadOverGroups returns the groups of the first block, which share by their size what the
// other blocks add to their fund. Protection takes none unless it is alone, since its value is exact.
func (w *windows) spreadOverGroups(first, all *alm.Valuation) []risk.GroupBalance {
	groups := slices.Clone(first.Groups)
	weight := func(i int) float64 {
		if e := groups[i].BestEstimate; e.StdErr > 0 {
			return math.Abs(e.Value)
		}
		return 0
	}
	totals, added := make([]float64, len(all.Funds)), make([]risk.Estimate, len(all.Funds))
	for i := range groups {
		totals[w.groups[i].Fund] += weight(i)
	}
	for i := range added {
		added[i] = all.Funds[i].BestEstimate.Sub(first.Funds[i].BestEstimate)
	}
	for i := range groups {
		if share, fund := weight(i), w.groups[i].Fund; share > 0 {
			groups[i].BestEstimate = groups[i].BestEstimate.Add(added[fund].Scale(share / totals[fund]))
		}
	}
	return groups
}

// A coarseBook is a few model points that move with the scenarios as the full book does.
type coarseBook struct {
	book   alm.Book
	points []int   // by group of the full book
	cost   float64 // of a scenario, as a share of the full book's
}

// coarseBook returns nil if grouping would not divide the work by three. The bands are model-chosen.
func (r *run) coarseBook() (*coarseBook, error) {
	one := []float64{}
	bands := alm.Grouping{Ages: []float64{60, 75}, Seniorities: []float64{8}, Guarantees: []float64{0, 0.0025, 0.0125, 0.025},
		Bonuses: one, UnitShares: []float64{1}, Floors: []float64{1e-9}}
	grouped, points, err := bands.Assign(r.Book)
	if err != nil {
		return nil, err
	}
	model, err := alm.New(grouped, r.Curve, r.Scenarios, alm.Settings{NoMerging: r.NoMerging})
	if err != nil {
		return nil, err
	}
	// The assets and the accounts of a fund cost about as much as this many model points.
	overhead := 50 * len(grouped.Funds)
	c := &coarseBook{grouped, points, float64(model.Accounts()+overhead) / float64(r.Model.Accounts()+overhead)}
	if c.cost > 1.0/3 {
		return nil, nil
	}
	return c, nil
}

// changes gives each model point the change that most of its policies take, by surrender value.
func (c *coarseBook) changes(full []risk.PolicyChange, groups []risk.Group) (coarse []risk.PolicyChange) {
	weight := func(group int) float64 { return groups[group].SurrenderValue + math.SmallestNonzeroFloat64 }
	for _, change := range full {
		if !change.All {
			lead := make([]float64, slices.Max(c.points)+1) // of those that take it, over the others
			for group, point := range c.points {
				lead[point] -= weight(group)
			}
			for _, group := range change.Groups {
				lead[c.points[group]] += 2 * weight(group)
			}
			change.Groups = nil
			for point := range lead {
				if lead[point] > 0 {
					change.Groups = append(change.Groups, point)
				}
			}
		}
		coarse = append(coarse, change)
	}
	return coarse
}
