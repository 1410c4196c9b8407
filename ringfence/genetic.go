package ringfence

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
)

// Genetic is the binary genetic algorithm of Jonglez (2022), as an [Allocator] to compare
// with: [Search] does better. It has one bit a line, so it never cuts one. Parents are drawn
// by rank, 80% of pairs cross at one point, 10% of children have one bit flipped, and the best
// 5% survive. The thesis uses the defaults of R's GA package; these settings are not checked
// against it. The fitness is that of the [Problem], since the thesis gives its gaps no scale.
type Genetic struct {
	Generations int    // 0 means 1,000
	Population  int    // 0 means 50
	Seed        uint64 // 0 is a seed like any other
}

const (
	crossoverRate = 0.8
	mutationRate  = 0.1
	eliteShare    = 0.05
	maxPopulation = 10_000
)

// Allocate implements [Allocator].
func (a Genetic) Allocate(ctx context.Context, p Problem) ([]float64, error) {
	if a.Generations < 0 {
		return nil, fmt.Errorf("ringfence: field Generations is %d: want 0 or more", a.Generations)
	}
	size := cmp.Or(a.Population, 50)
	if size < 2 || size > maxPopulation {
		return nil, fmt.Errorf("ringfence: field Population is %d: want 2 to %d, or 0 for the default", size, maxPopulation)
	}
	g, err := p.compile()
	if err != nil {
		return nil, err
	}
	b := breeder{program: g, genes: g.free(), random: rand.New(rand.NewPCG(a.Seed, 0))}
	if len(b.genes) == 0 {
		return g.start(), nil
	}
	population := b.found(size)
	for range cmp.Or(a.Generations, 1000) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		population = b.breed(population)
	}
	if g.overdrawn(g.residuals(population[0].shares)) {
		return nil, fmt.Errorf("ringfence: the genetic algorithm found no allocation with a book value within %.6g: raise Generations, or use Search", *p.MaxBook)
	}
	return population[0].shares, nil
}

// A breeder makes populations, each ranked best first.
type breeder struct {
	*program
	genes  []int // the lines free to move
	random *rand.Rand
}

func (b breeder) found(size int) []candidate {
	population := make([]candidate, size)
	for n := range population {
		shares := b.start()
		for _, i := range b.genes {
			shares[i] = float64(b.random.IntN(2))
		}
		population[n] = b.candidate(shares)
	}
	return ranked(population)
}

func (b breeder) breed(parents []candidate) []candidate {
	size := len(parents)
	// The better of two draws is chosen with a probability linear in its rank.
	pick := func() []float64 { return slices.Clone(parents[min(b.random.IntN(size), b.random.IntN(size))].shares) }
	next := slices.Clone(parents[:max(1, int(eliteShare*float64(size)))])
	for len(next) < size {
		x, y := pick(), pick()
		if b.random.Float64() < crossoverRate {
			for _, i := range b.genes[b.random.IntN(len(b.genes)):] {
				x[i], y[i] = y[i], x[i]
			}
		}
		next = append(next, b.mutate(x), b.mutate(y))
	}
	return ranked(next[:size])
}

func (b breeder) mutate(shares []float64) candidate {
	if b.random.Float64() < mutationRate {
		i := b.genes[b.random.IntN(len(b.genes))]
		shares[i] = 1 - shares[i]
	}
	return b.candidate(shares)
}

func ranked(population []candidate) []candidate {
	slices.SortStableFunc(population, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
	return population
}
