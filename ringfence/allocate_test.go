package ringfence

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
)

func TestKnownOptima(t *testing.T) {
	for _, c := range []struct {
		duration, gainRate, distance float64
		lines                        []int
	}{
		{7.7, 0.13, 11.5556, []int{1, 6, 9, 12}},
		{9.7, 0.13, 3.9556, []int{6, 8, 9, 10, 14}},
		{9.7, 0.16, 7.4222, []int{2, 9, 11, 12}},
	} {
		p := fourteen(c.duration, c.gainRate)
		want := make([]float64, len(p.Lines))
		for _, n := range c.lines {
			want[n-1] = 1
		}
		shares, fit := solve(t, Search{}, p)
		near(t, "J", fit.Distance, c.distance, 1e-4)
		near(t, "bound", must(p.Bound(t.Context())), 0, 0)
		if local := must(Search{}.iterate(t.Context(), newProgram(p))); !slices.Equal(shares, want) || !slices.Equal(local, want) {
			t.Errorf("enumeration gives %v and local search %v, want %v", shares, local, want)
		}
	}
}

func TestSearchBeatsGenetic(t *testing.T) {
	for seed := range uint64(20) {
		p := attractive(94, seed)
		near(t, "bound", must(p.Bound(t.Context())), 0, 0)
		_, search := solve(t, Search{}, p)
		p.MaxBook = nil // as in the thesis; the limit would only hinder the genetic algorithm
		_, genetic := solve(t, Genetic{}, p)
		_, early := solve(t, Genetic{Generations: 10}, p)
		t.Logf("portfolio %d: J = %.2f, genetic %.2f", seed, search.Distance, genetic.Distance)
		if search.Distance >= 1 || search.Distance >= genetic.Distance || genetic.Distance >= early.Distance {
			t.Errorf("portfolio %d: J = %v; genetic %v, and %v early on", seed, search.Distance, genetic.Distance, early.Distance)
		}
	}
}

func TestManyLines(t *testing.T) {
	p := attractive(10_000, 1)
	_, fit := solve(t, Search{Rounds: 100}, p)
	near(t, "J", fit.Distance, 0, 0.1)
	p.Target.Duration = 16 // above every line's
	_, fit = solve(t, Search{Rounds: 100}, p)
	if bound := must(p.Bound(t.Context())); bound < 1 || fit.Distance < bound || fit.Distance > bound+1 {
		t.Errorf("J = %v with a bound of %v", fit.Distance, bound)
	}
}

// drawProblem draws targets in and out of reach, with pins, twin lines, a limit and ladders.
func drawProblem(t *rapid.T, most int) Problem {
	p := Problem{Lines: synthetic(rapid.IntRange(1, most).Draw(t, "lines"), rapid.Uint64().Draw(t, "seed"))}
	var pinned float64
	for i := range p.Lines {
		if i > 0 && rapid.IntRange(0, 5).Draw(t, "twin") == 5 {
			p.Lines[i] = p.Lines[i-1]
		}
		l := &p.Lines[i]
		l.Pin = rapid.SampledFrom([]Pin{Free, Free, Free, Free, Free, Free, InGeneral, InCanton}).Draw(t, "pin")
		l.Divisible = rapid.Bool().Draw(t, "divisible")
		if l.Pin == InCanton {
			pinned += l.Book
		}
	}
	step := func(name string, from, to int) float64 { return float64(rapid.IntRange(from, to).Draw(t, name)) }
	p.Target = Profile{step("market", 20, 500), step("duration", 4, 13), step("score", 2, 4), step("gain", 5, 25) / 100}
	if rapid.Bool().Draw(t, "limit") {
		p.MaxBook = new(pinned + step("room", 0, 300))
	}
	p.Ladder = Ladder{Canton: rapid.Bool().Draw(t, "canton"), General: rapid.Bool().Draw(t, "general")}
	return p
}

// A feasible point whose cost equals a dual bound is optimal.
func TestLinearOptimumMeetsItsBound(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		g := newProgram(drawProblem(t, 150))
		shares := g.start()
		bound := must(g.relax(t.Context(), shares, g.free()))
		if cost := g.candidate(shares).cost; math.Abs(cost-bound) > negligible {
			t.Fatalf("cost %v, bound %v", cost, bound)
		}
	})
}

func TestBoundAgainstGonum(t *testing.T) {
	for seed := range uint64(10) {
		p := attractive(30, seed)
		p.Target.Duration += float64(seed) / 2
		p.MaxBook = nil
		g, n := newProgram(p), len(p.Lines)
		// Columns: the shares, their slacks, then the two parts of each residual.
		a, b, c := mat.NewDense(n+criteria, 2*n+2*criteria, nil), make([]float64, n+criteria), make([]float64, 2*n+2*criteria)
		for i := range n {
			a.Set(i, i, 1)
			a.Set(i, n+i, 1)
			b[i] = 1
			for k := range criteria {
				a.Set(n+k, i, g.columns[i][k])
			}
		}
		for k := range criteria {
			j := 2 * (n + k)
			a.Set(n+k, j, 1)
			a.Set(n+k, j+1, -1)
			b[n+k], c[j], c[j+1] = -g.origin[k], 1, 1
		}
		want, _, err := lp.Simplex(c, a, b, 1e-9, nil)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "bound", must(p.Bound(t.Context())), want, 1e-6)
	}
}

func TestSmallMixedCasesAreExact(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 8)
		g, want := newProgram(p), math.Inf(1)
		for choice := range 1 << len(g.whole) {
			shares := g.start()
			for n, i := range g.whole {
				shares[i] = float64(choice >> n & 1)
			}
			must(g.relax(t.Context(), shares, g.divisible))
			want = min(want, g.candidate(shares).cost)
		}
		if fit := must(p.Fit(must(Search{}.Allocate(t.Context(), p)))); math.Abs(fit.Distance+fit.Ladder-want) > 2*negligible {
			t.Fatalf("%+v, want a cost of %v", fit, want)
		}
	})
}

func TestSearchKeepsToConstraints(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 80)
		fit, err := p.Fit(must(Search{Rounds: 10}.Allocate(t.Context(), p)))
		if bound := must(p.Bound(t.Context())); err != nil || fit.Distance < bound-negligible {
			t.Fatalf("%+v, bound %v, error %v", fit, bound, err)
		}
	})
}

func TestDivisibleLinesCloseTheGap(t *testing.T) {
	p := attractive(94, 1)
	for i := range 20 {
		p.Lines[i].Divisible = true
	}
	_, fit := solve(t, Search{}, p)
	near(t, "J", fit.Distance, 0, negligible)
}

func TestCashLimitBinds(t *testing.T) {
	for _, a := range []Allocator{Search{}, Genetic{}} {
		p := attractive(94, 2)
		p.MaxBook = new(50.0) // the targets need 55
		shares, _ := solve(t, a, p)
		var book float64
		for i, l := range p.Lines {
			book += shares[i] * l.Book
		}
		if book > 50 || book < 45 || must(p.Bound(t.Context())) == 0 {
			t.Errorf("%T moves a book value of %v", a, book)
		}
	}
}

func TestSeeds(t *testing.T) {
	p := Problem{Lines: synthetic(200, 3), Target: Profile{66, 9, 3, 0.16}}
	for _, pair := range [][2]Allocator{{Search{Rounds: 50}, Search{Rounds: 50, Seed: 1}}, {Genetic{Generations: 50}, Genetic{Generations: 50, Seed: 1}}} {
		first, _ := solve(t, pair[0], p)
		again, _ := solve(t, pair[0], p)
		other, _ := solve(t, pair[1], p)
		if !slices.Equal(first, again) || slices.Equal(first, other) {
			t.Errorf("%T: want the same shares for the same seed only", pair[0])
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, a := range []Allocator{Search{}, Genetic{}} {
		for _, n := range []int{14, 94} {
			if _, err := a.Allocate(ctx, attractive(n, 1)); !errors.Is(err, context.Canceled) {
				t.Errorf("%T on %d lines: error %v", a, n, err)
			}
		}
	}
}
