package grid

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/grid/internal/wire"
)

// A LapseLaw is a caller's own law under a name. Go code cannot travel, so only the name
// does: put the value in the book, and the same value in each worker's [Worker.LapseLaws].
// Give a new name to each change of the law's code or parameters.
type LapseLaw struct {
	Name string
	Law  alm.LapseLaw

	_ struct{}
}

// Rates implements [alm.LapseLaw].
func (l LapseLaw) Rates(dst []float64, age, seniority float64, gap, rate10, savings []float64) error {
	if l.Law == nil {
		return fmt.Errorf("grid: the lapse law %q has no Law", l.Name)
	}
	return l.Law.Rates(dst, age, seniority, gap, rate10, savings)
}

// An ExpectedRate is a caller's own expected rate (taux attendu) under a name. It travels
// as a [LapseLaw] does, to workers that have it in [Worker.ExpectedRates].
type ExpectedRate struct {
	Name string
	Law  alm.ExpectedRate

	_ struct{}
}

// Expected implements [alm.ExpectedRate]. With no Law it makes the valuation fail.
func (r ExpectedRate) Expected(p alm.Past) float64 {
	if r.Law == nil {
		return math.NaN()
	}
	return r.Law.Expected(p)
}

// A namedLaw is a law that travels by its name.
type namedLaw interface {
	name() string
	empty() bool
}

func (l LapseLaw) name() string     { return l.Name }
func (l LapseLaw) empty() bool      { return l.Law == nil }
func (r ExpectedRate) name() string { return r.Name }
func (r ExpectedRate) empty() bool  { return r.Law == nil }

// checkLaws checks the list that a field of [Worker] holds.
func checkLaws[T namedLaw](field string, laws []T) error {
	for i, law := range laws {
		switch {
		case law.name() == "" || law.empty():
			return fmt.Errorf("grid: Worker.%s[%d] needs a Name, and a law or a rule", field, i)
		case slices.ContainsFunc(laws[:i], func(other T) bool { return other.name() == law.name() }):
			return fmt.Errorf("grid: Worker.%s has two laws named %q", field, law.name())
		}
	}
	return nil
}

// byName sends a law as its name, and finds it again in a field of [Worker].
func byName[T namedLaw](field string, laws []T) wire.Proxy {
	return wire.NewProxy(T.name, func(name string) (none T, err error) {
		i := slices.IndexFunc(laws, func(law T) bool { return law.name() == name })
		if i < 0 {
			return none, fmt.Errorf("the law %q is not registered: build a worker that passes it to Grid.Work in Worker.%s", name, field)
		}
		return laws[i], nil
	})
}
