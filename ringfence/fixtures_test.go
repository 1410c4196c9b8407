package ringfence

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/solvency/solvency/risk"
)

var byScore = []risk.Rating{risk.AAA, risk.AA, risk.A, risk.BBB, risk.BB, risk.B, risk.Unrated}

func near(t testing.TB, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %g", name, got, want, tolerance)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// thesis returns the pooled insurer of Jonglez (2022), table 3.11, with the bonds given or
// with one line that stands for them.
func thesis(bonds ...Line) (Sheet, Liabilities, Options) {
	if bonds == nil {
		bonds = []Line{{ID: "bonds", Class: risk.Debt, Market: 583.7, Book: 505.4, Duration: 7.47, Rating: risk.BBB, Divisible: true}}
	}
	pool := Sheet{
		Lines: append(bonds,
			Line{ID: "equity", Class: risk.Equity, Market: 86.6, Book: 72.2},
			Line{ID: "property", Class: risk.Property, Market: 119.1, Book: 108.3}),
		Cash: 36.1, PolicyReserves: 625, PPB: 21.9, CapitalisationReserve: 12.5, Capital: 62.6,
	}
	l := Liabilities{RetirementReserves: 80, RetirementBestEstimate: 86, TotalBestEstimate: 718.8, TotalValue: 825.6, RetirementDuration: 17.2, OtherDuration: 14.4}
	return pool, l, Options{Mix: Mix{0.70, 0.10, 0.15, 0}}
}

// synthetic returns bonds with the thesis's totals and mix of ratings. Sizes are lognormal,
// and the gain rises with the duration.
func synthetic(n int, seed uint64) []Line {
	random := rand.New(rand.NewPCG(seed, 7))
	lines := make([]Line, n)
	var market, book float64
	for i := range lines {
		score := 0
		for u := random.IntN(99); u >= []int{3, 9, 41, 73, 79, 80, 99}[score]; {
			score++
		}
		l := Line{ID: fmt.Sprint(i + 1), Class: risk.Debt, Rating: byScore[score], Market: math.Exp(0.6 * random.NormFloat64())}
		l.Duration = 0.3 + 14.4*random.Float64()
		l.Book = l.Market * (1 - l.Duration*(0.018+0.007*random.NormFloat64()))
		lines[i], market, book = l, market+l.Market, book+l.Book
	}
	for i := range lines {
		lines[i].Market *= 583.7 / market
		lines[i].Book *= 505.4 / book
	}
	return lines
}

// attractive returns the choice of synthetic bonds under the third split.
func attractive(n int, seed uint64) Problem {
	pool, l, o := thesis(synthetic(n, seed)...)
	o.Split = Attractiveness
	t := must(NewTargets(pool, l, o))
	return Problem{Lines: pool.Lines[:n], Target: t.CantonBonds, MaxBook: new(t.Bonds.Book + t.Cash)}
}

// fourteen returns model-chosen lines, whose optima were found apart from this package, by
// enumeration and by a mixed-integer solver.
func fourteen(duration, gainRate float64) Problem {
	market := []float64{12, 7, 15, 9, 18, 6, 14, 10, 20, 5, 11, 8, 13, 4}
	book := []float64{11.8, 6.6, 13.9, 8.1, 16.2, 5.1, 12.0, 8.9, 16.4, 4.6, 8.8, 6.9, 10.1, 4.2}
	durations := []float64{0.9, 1.8, 2.7, 3.6, 4.8, 5.9, 7.1, 8.2, 9.5, 10.8, 12.3, 14.0, 16.5, 19.0}
	p := Problem{Target: Profile{Market: 45, Duration: duration, Score: 2.5, GainRate: gainRate}}
	for i, score := range []int{1, 2, 3, 2, 3, 6, 2, 3, 1, 4, 3, 6, 0, 3} {
		p.Lines = append(p.Lines, Line{ID: fmt.Sprint(i + 1), Class: risk.Debt, Market: market[i], Book: book[i], Duration: durations[i], Rating: byScore[score]})
	}
	return p
}

func solve(t testing.TB, a Allocator, p Problem) ([]float64, Fit) {
	t.Helper()
	shares := must(a.Allocate(t.Context(), p))
	return shares, must(p.Fit(shares))
}
