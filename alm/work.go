package alm

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// work is a list of shocks as the shocked funds that value them. The funds that a shock
// leaves alone share their central case.
type work struct {
	model     *Model
	shocks    []risk.Shock
	shocked   []*shockedFund
	shockedOf [][]int // by shock and fund
	central   []int   // by fund; -1 if no shock needs it
	unmoved   []unmovedAssets
	record    Recorder // may be nil
}

// unmovedAssets are those of a fund on one valuation curve, under any shock that moves no market.
type unmovedAssets struct {
	fund  *fundModel
	rates []float64
	*shockedAssets
}

// assets shares the work on a fund's lines between the shocks on its policies.
func (w *work) assets(f *fundModel, s *risk.Shock) (*shockedAssets, error) {
	if f.movedBy(s) {
		return f.shockAssets(s)
	}
	rates := f.ratesFor(s.ValuationCurves)
	for _, known := range w.unmoved {
		if known.fund == f && slices.Equal(known.rates, rates) {
			return known.shockedAssets, nil
		}
	}
	assets, err := f.shockAssets(s)
	w.unmoved = append(w.unmoved, unmovedAssets{f, rates, assets})
	return assets, err
}

func (m *Model) newWork(shocks []risk.Shock) (*work, error) {
	w := &work{model: m, shocks: shocks, shockedOf: make([][]int, len(shocks)), central: slices.Repeat([]int{-1}, len(m.funds))}
	for i := range shocks {
		if err := w.add(i); err != nil {
			return nil, fmt.Errorf("alm: %s: %w", w.name(i), err)
		}
	}
	return w, nil
}

func (w *work) add(shock int) error {
	s := &w.shocks[shock]
	if err := w.model.checkShock(s); err != nil {
		return err
	}
	for k, f := range w.model.funds {
		touched := f.touchedBy(s)
		if !touched && w.central[k] >= 0 {
			w.shockedOf[shock] = append(w.shockedOf[shock], w.central[k])
			central := w.shocked[w.central[k]]
			central.byGroup, central.byCause = central.byGroup || !s.TotalsOnly, central.byCause || keepsFlows(s)
			continue
		}
		applied := s
		if !touched { // the central case must not depend on which shock asks for it first
			w.central[k], applied = len(w.shocked), &risk.Shock{}
		}
		assets, err := w.assets(f, applied)
		if err != nil {
			return err
		}
		p, err := f.shock(applied, assets)
		if err != nil {
			return err
		}
		p.byGroup, p.byCause = !s.TotalsOnly, keepsFlows(s)
		w.shockedOf[shock] = append(w.shockedOf[shock], len(w.shocked))
		w.shocked = append(w.shocked, p)
	}
	return nil
}

func (w *work) name(shock int) string {
	if name := w.shocks[shock].Name; name != "" {
		return fmt.Sprintf("shock %q", name)
	}
	return fmt.Sprint("shock ", shock)
}

// under tells the fault of a management rule which shock it met.
func (w *work) under(shocked int, err error) error {
	if e, ok := errors.AsType[*ruleError](err); ok && !slices.Contains(w.central, shocked) {
		e.shock = w.name(slices.IndexFunc(w.shockedOf, func(funds []int) bool { return slices.Contains(funds, shocked) }))
	}
	return err
}

// A job is some shocked funds on the same market, over one batch. Each block is generated
// once for all of them. A tally is filled by one job, block after block, so the
// number of workers cannot change it.
type job struct {
	batch   *Batch
	market  int
	shocked []int
}

// jobs cuts the work finely enough to keep every worker busy to the end.
func (w *work) jobs(batches []Batch) (jobs []job, markets []market) {
	var shockedOn [][]int
	for i, p := range w.shocked {
		k := slices.IndexFunc(markets, p.market.equal)
		if k < 0 {
			k, markets, shockedOn = len(markets), append(markets, p.market), append(shockedOn, nil)
		}
		shockedOn[k] = append(shockedOn[k], i)
	}
	size := max(1, len(w.shocked)*len(batches)/(8*w.model.settings.Workers))
	for k := range markets {
		for shocked := range slices.Chunk(shockedOn[k], size) {
			for b := range batches {
				jobs = append(jobs, job{&batches[b], k, shocked})
			}
		}
	}
	return jobs, markets
}

func (w *work) run(ctx context.Context, numbers []int) ([]Batch, error) {
	m := w.model
	batches := make([]Batch, len(numbers))
	progress := &progress{report: m.settings.Progress}
	for i, number := range numbers {
		batches[i].Number = number
		for _, p := range w.shocked {
			batches[i].Sums = append(batches[i].Sums, p.newTally().sums)
			progress.total += m.facts.Batches[number]
		}
	}
	jobs, markets := w.jobs(batches)
	var next atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(m.settings.Workers, len(jobs)) {
		group.Go(func() error {
			me := worker{work: w, markets: markets, market: -1, progress: progress, projections: make([]*projection, len(m.funds))}
			for i := int(next.Add(1)) - 1; i < len(jobs); i = int(next.Add(1)) - 1 {
				if err := me.do(ctx, jobs[i]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := group.Wait()
	if m.workerMemory() > 256<<20 {
		runtime.GC() // else the collector, which still counts the workers' memory, lets the heap reach twice that
	}
	return batches, err
}

// A worker owns the memory of one goroutine.
type worker struct {
	*work
	progress    *progress
	markets     []market
	market      int // the one that reader is open on
	reader      esg.Reader
	economy     economy
	projections []*projection // by fund
}

func (w *worker) do(ctx context.Context, j job) (err error) {
	if j.market != w.market {
		if w.reader, err = w.model.open(w.markets[j.market]); err != nil {
			return err
		}
		w.market = j.market
	}
	for first := 0; first < w.model.facts.Batches[j.batch.Number]; first += width {
		if err := w.economy.read(w.model, w.reader, j.batch.Number, first); err != nil {
			return err
		}
		for _, i := range j.shocked {
			f := w.shocked[i].fund
			if w.projections[f.position] == nil {
				w.projections[f.position] = w.model.newProjection(f)
				w.projections[f.position].record = w.record
			}
			if err := w.projections[f.position].run(ctx, w.shocked[i], &w.economy, tally{j.batch.Sums[i], f.horizon}); err != nil {
				return w.under(i, err)
			}
			w.progress.add(w.economy.Count)
		}
	}
	return nil
}

type progress struct {
	sync.Mutex
	report      func(done, total int)
	done, total int
}

func (p *progress) add(n int) {
	if p.report != nil {
		p.Lock()
		defer p.Unlock()
		p.done += n
		p.report(p.done, p.total)
	}
}
