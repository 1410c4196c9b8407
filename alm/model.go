package alm

import (
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

// Settings say how a [Model] runs. None of them changes a result, but for the last digits under NoMerging.
type Settings struct {
	// Workers is the number of goroutines. Each holds about 1 kB for each model point that is not merged.
	// 0 means one for each core, but no more than fit in 2 GB, and at least one.
	Workers int

	// Portable runs the Go form of the inner loops even where a vector form exists.
	Portable bool

	// NoMerging projects every savings policy on its own. Otherwise those that share a tariff are projected
	// together, which gives each its own best estimate within about 1e-7, at the cost of three policies.
	NoMerging bool

	// Progress, if set, is told how much of the current call is done. Calls do not overlap.
	Progress func(done, total int)

	_ struct{}
}

// A Model values a book on a curve and a set of scenarios. It implements
// [risk.Valuer] and is safe for concurrent use.
type Model struct {
	book        Book
	funds       []*fundModel
	insurer     risk.Insurer // without its holdings
	holdings    int          // their number
	contents    map[string][]lookthrough.Part
	curve       curve.Curve
	scenarios   esg.Source
	facts       esg.Description
	request     esg.Request      // without its curve
	corridor    *kernel.Corridor // nil under any other lapse law
	lapseTables []lapseTable
	curveLength int
	notes       []string // doubts about the book
	subjects    []string // of the notes that are made only once
	settings    Settings
	kernels     *kernel.Set
}

// New checks a book and prepares its valuation. c is the valuation curve, volatility
// adjustment included. The model shares the book's slices: do not change them while it is in use.
func New(book Book, c curve.Curve, scenarios esg.Source, s Settings) (*Model, error) {
	switch {
	case c == nil:
		return nil, errors.New("alm: no curve")
	case scenarios == nil:
		return nil, errors.New("alm: no scenarios")
	case s.Workers < 0:
		return nil, fmt.Errorf("alm: got %d workers, want 0 or more", s.Workers)
	}
	if err := book.Validate(); err != nil {
		return nil, err
	}
	m, err := newModel(book, c, scenarios, s, book.horizons())
	if err == nil && m.facts.RealWorld {
		return nil, errors.New("alm: the scenarios are real-world ones, and a best estimate needs risk-neutral ones")
	}
	return m, err
}

// newModel prepares a valid book, whose funds are projected over the given numbers of years.
func newModel(book Book, c curve.Curve, scenarios esg.Source, s Settings, horizons []int) (*Model, error) {
	facts, err := describe(scenarios)
	if err != nil {
		return nil, err
	}
	m := &Model{book: book, curve: c, scenarios: scenarios, facts: facts, settings: s, kernels: kernel.Fastest()}
	if s.Portable {
		m.kernels = kernel.Portable()
	}
	switch law := book.LapseLaw.(type) {
	case nil:
		m.corridor = new(MeanCorridor().ramps())
	case Corridor:
		m.corridor = new(law.ramps())
	}
	m.lapseTables, m.curveLength = book.lapseTables(), book.curveLength(horizons)
	m.request = esg.Request{Years: slices.Max(horizons), Maturities: book.longestRate(), Indices: []string{esg.Equity, esg.Property}}
	if m.contents, err = book.contents(); err != nil {
		return nil, fmt.Errorf("alm: %w", err)
	}
	m.request.Unused = book.unusedIndices(m.contents)
	market := &asset.Market{Facts: &m.facts, Request: &m.request, Foreign: byCurrency(book.ForeignCurves)}
	if market.Prices, err = m.discounts(c); err != nil {
		return nil, err
	}
	if step, real := scenarios.(stepSource); real {
		if market.Closing, err = m.discounts(step.Closing); err != nil {
			return nil, err
		}
	}
	m.insurer = risk.Insurer{Currency: book.currency(), TaxRate: book.Tax}
	for i := range book.Funds {
		f, err := m.newFund(i, horizons[i], market)
		if err != nil {
			return nil, err
		}
		m.funds = append(m.funds, f)
	}
	if s.Workers == 0 {
		m.settings.Workers = m.defaultWorkers()
	}
	return m, nil
}

// On returns the same model on other scenarios, and with another Progress. It shares all that has been prepared
// if they imply the same inflation and defaults, as those of one generator and their certainty equivalent do.
func (m *Model) On(scenarios esg.Source, progress func(done, total int)) (*Model, error) {
	if scenarios == nil {
		return nil, errors.New("alm: no scenarios")
	}
	facts, err := describe(scenarios)
	if err != nil {
		return nil, err
	}
	other := *m
	other.scenarios, other.facts, other.settings.Progress = scenarios, facts, progress
	if facts.RealWorld || !m.sameEconomy(&facts) {
		return New(m.book, m.curve, scenarios, other.settings)
	}
	return &other, nil
}

// sameEconomy reports whether other scenarios agree with the model's on all that it read of them.
func (m *Model) sameEconomy(other *esg.Description) bool {
	same := func(a, b func(int) float64, last int) bool {
		for t := range last + 1 {
			if a(t) != b(t) {
				return false
			}
		}
		return true
	}
	return same(m.facts.ForwardIndex, other.ForwardIndex, m.curveLength) &&
		slices.EqualFunc(m.facts.Credit, other.Credit, func(a, b esg.CreditTerms) bool {
			return a.Rating == b.Rating && a.LossGivenDefault == b.LossGivenDefault && same(a.Survival, b.Survival, m.request.CreditMaturities)
		})
}

// unmerged returns the model with every policy projected on its own, for what reads their state.
func (m *Model) unmerged() (*Model, error) {
	if !slices.ContainsFunc(m.funds, func(f *fundModel) bool { return len(f.merged.members) > 0 }) {
		return m, nil
	}
	s := m.settings
	s.NoMerging = true
	return newModel(m.book, m.curve, m.scenarios, s, m.book.horizons())
}

func (m *Model) defaultWorkers() int {
	const budget = 2 << 30
	return max(1, min(runtime.GOMAXPROCS(0), int(budget/m.workerMemory())))
}

// workerMemory returns about how many bytes one worker holds.
func (m *Model) workerMemory() int64 {
	const perAccount = 1 << 10
	accounts := 1
	for _, f := range m.funds {
		accounts += len(f.projected) + len(f.Retirement) + 2*classAccounts*len(f.merged.tariffs) // a shock may split each in two
	}
	return perAccount * int64(accounts)
}

func describe(scenarios esg.Source) (esg.Description, error) {
	facts, err := scenarios.Describe()
	if err != nil {
		return facts, err
	}
	if len(facts.Batches) == 0 || slices.Min(facts.Batches) < 1 {
		return facts, fmt.Errorf("alm: the scenarios come in batches of %v, want at least one scenario in each", facts.Batches)
	}
	if facts.ForwardIndex == nil {
		facts.ForwardIndex = func(int) float64 { return 1 }
	}
	return facts, nil
}

// noteOnce adds a note, unless one has been made on its subject.
func (m *Model) noteOnce(subject, note string) {
	if !slices.Contains(m.subjects, subject) {
		m.subjects, m.notes = append(m.subjects, subject), append(m.notes, note)
	}
}

// noteGroup adds a note about a group, unless another group already has that note.
func (m *Model) noteGroup(id, note string) {
	if !slices.Contains(m.subjects, note) {
		m.noteOnce(note, fmt.Sprintf("group %q, and perhaps others, %s", id, note))
	}
}

// noteCount notes a group whose amounts per contract count for nothing.
func (m *Model) noteCount(id string, count, reserves, perContract float64) {
	if count == 0 && reserves > 0 && perContract > 0 {
		m.noteGroup(id, "has a count of 0, so its unit_cost and any premium count for nothing")
	}
}

// noteTables adds a note for each approximate table that these lives follow.
func (m *Model) noteTables(lives ...Life) {
	for _, l := range lives {
		if table, err := m.book.tableOf(l); err == nil && table.Approximate {
			position(&m.notes, fmt.Sprintf("the result rests on mortality table %q, an approximation that is fit for no filing", table.Name))
		}
	}
}

// discounts returns P(0, t) at every whole year that the model reads.
func (m *Model) discounts(c curve.Curve) ([]float64, error) {
	prices := make([]float64, m.curveLength+1)
	for t := range prices {
		prices[t] = c.Discount(float64(t))
		if !(prices[t] > 1e-100 && prices[t] < 1e100) {
			return nil, fmt.Errorf("alm: the discount factor at %d years is %v, want a positive number up to %d years", t, prices[t], len(prices)-1)
		}
	}
	return prices, nil
}

// Request returns the figures that the central valuation reads from its scenarios.
// A file that holds them can stand for those scenarios under any shock.
func (m *Model) Request() esg.Request {
	r := m.request
	r.Curve, r.Indices, r.Ratings = m.curve, slices.Clone(r.Indices), slices.Clone(r.Ratings)
	r.Unused = slices.Clone(r.Unused)
	return r
}
