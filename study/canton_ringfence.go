package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/scr"
)

// RingFencing is the study of Jonglez (2022): who gains and who loses when retirement
// business moves to a canton of its own (cantonnement)?
type RingFencing struct {
	Canton Canton

	// Splits are compared in turn, each in place of Canton.Options.Split. None means that one alone.
	Splits []ringfence.Split

	// Conversion, such as [ConvertToPER], is a change of terms that comes before the
	// split and is measured apart. Nil means none.
	Conversion *Sensitivity

	// Situations are variants of the book, such as [RatesDownAndUp]. Each is converted and split anew.
	// Canton.SavingsUnder reads the ages of the book as it is, so the same savers move in each.
	Situations []Sensitivity

	Years int // of rates served; 0 means 10

	_ struct{}
}

// RatesDownAndUp returns the two moves of Jonglez (2022), here on the swap rates.
func RatesDownAndUp() []Sensitivity {
	return []Sensitivity{{Name: "Swap rates -30 bp", Swaps: -0.003}, {Name: "Swap rates +50 bp", Swaps: 0.005}}
}

// NoGuarantees sets the guaranteed rate of all euro savings, in savings contracts and retirement plans, to 0%.
// As a situation it shows how much of a canton's gain comes from no longer paying for the others' guarantees
// (Jonglez, 2022). Annuities keep their technical rate.
func NoGuarantees() Sensitivity {
	return Sensitivity{Name: "Guarantees at 0%", Edit: func(b *Book, _ float64) error {
		for i := range b.ALM.Funds {
			for row := range b.ALM.Funds[i].PolicyRows() {
				if a := row.Account; a != nil {
					a.Guarantee, a.GuaranteeAfter, a.GuaranteeYears = 0, 0, 0
				}
			}
		}
		return nil
	}}
}

// Run closes the book and each situation as they are, converted, and under each split and
// each Solvency II treatment of the canton, all on the same random numbers.
// See [Canton.Split] for how a book is split.
func (x RingFencing) Run(ctx context.Context, b Book, s Settings) (*Cantons, error) {
	if x.Years = cmp.Or(x.Years, 10); x.Years < 1 || x.Years > 100 {
		return nil, fmt.Errorf("ring-fencing: got %d years of rates served, want 1 to 100", x.Years)
	}
	if len(x.Splits) == 0 {
		x.Splits = []ringfence.Split{x.Canton.Options.Split}
	}
	situations := append([]Sensitivity{{Name: "The book"}}, x.Situations...)
	closings := 1 + len(x.Splits)*len(treatments())
	if x.Conversion != nil {
		closings++
	}
	if len(b.ALM.Funds) > 1 {
		closings += len(treatments())
	}
	if err := s.resolve(); err != nil {
		return nil, err
	}
	runs, result := newSeries(s, len(situations)*closings), new(Cantons)
	if _, ok := s.Regime.standardFormula(); !ok {
		return nil, fmt.Errorf("ring-fencing compares treatments under Solvency II, and the settings ask for %s", s.Regime.title())
	}
	for i, situation := range situations {
		book, err := situation.Apply(ctx, b, s)
		if err != nil {
			return nil, err
		}
		c, err := x.runCase(ctx, runs, situation.Name, book, &b.ALM)
		if err != nil && i > 0 {
			return nil, fmt.Errorf("%s: %w", situation.Name, err)
		} else if err != nil {
			return nil, err
		}
		result.Cases = append(result.Cases, c)
	}
	result.Basis = runs.finish()

	// The general fund keeps the pool's rules, so those of the split book cover both sides of each gap.
	rules := fundRules(&result.Cases[0].Splits[0].Book.ALM)
	isRule := func(a Assumption) bool {
		return slices.ContainsFunc(rules, func(rule Assumption) bool { return rule.Name == a.Name })
	}
	result.Assumptions = append(slices.DeleteFunc(slices.Clone(result.Assumptions), isRule), rules...)
	return result, nil
}

func treatments() []scr.RingFencing {
	return []scr.RingFencing{scr.NotRingFenced, scr.Immaterial, scr.RingFenced}
}

func (x RingFencing) runCase(ctx context.Context, runs *series, name string, b Book, asIs *alm.Book) (c CantonCase, err error) {
	converted, horizon := b, 0
	if x.Conversion != nil {
		model, _, err := forwardModel(ctx, new(b), runs.settings)
		if err != nil {
			return c, err
		}
		horizon = model.Request().Years // the conversion may end the annuities that set it
		if converted, err = x.Conversion.Apply(ctx, b, runs.settings); err != nil {
			return c, err
		}
	}
	p, err := x.Canton.pool(ctx, converted, runs.settings, horizon, asIs)
	if err != nil {
		return c, err
	}
	c = CantonCase{Name: name, Splits: make([]CantonSplit, len(x.Splits))}
	for i, kind := range x.Splits { // first, so that faulty options are refused before any closing
		split := &c.Splits[i]
		split.Split = cmp.Or(kind, ringfence.FairShare)
		if split.Book, split.Division, err = p.split(ctx, x.options(kind)); err != nil {
			return c, fmt.Errorf("split %s: %w", split.Split, err)
		}
	}
	before, err := p.before(ctx, runs, name, x.Years)
	if err != nil {
		return c, err
	}
	runs.warn(name, p.warnings...)
	c.Initial, c.Pooled = before.closing.Outcome(), before.closing.Outcome()
	if x.Conversion != nil {
		b.ALM.Horizon = p.book.ALM.Horizon
		initial, err := runs.close(ctx, name+", before conversion", b, nil)
		if err != nil {
			return c, err
		}
		c.Initial = initial.Outcome()
		c.Conversion = &Variant{x.Conversion.Name, c.Pooled, c.Pooled.Sub(c.Initial)}
	}
	for i := range c.Splits {
		if err := c.Splits[i].compare(ctx, runs, fmt.Sprintf("%s, %s", name, c.Splits[i].Split), before); err != nil {
			return c, err
		}
	}
	return c, nil
}

// options returns those of one split. A fair share ignores the extra duration meant for the others.
func (x RingFencing) options(split ringfence.Split) ringfence.Options {
	o := x.Canton.Options
	if o.Split = cmp.Or(split, ringfence.FairShare); o.Split == ringfence.FairShare && len(x.Splits) > 1 {
		o.ExtraDuration = 0
	}
	return o
}

// closeEach closes a book under each treatment. They share nearly all their shocks, which are valued once
// unless a precision is asked.
func closeEach(ctx context.Context, runs *series, name string, b Book) (closings []*Closing, err error) {
	runs.settings.memory = new(memory)
	defer func() { runs.settings.memory = nil }()
	for _, b.SCR.RingFencing = range treatments() {
		c, err := runs.close(ctx, name, b, nil)
		if err != nil {
			return nil, err
		}
		closings = append(closings, c)
	}
	return closings, nil
}
