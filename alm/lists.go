package alm

import (
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
)

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

// atYear returns the entry of year t = 1, 2, ... in a list whose last entry repeats.
func atYear[T any](list []T, t int) T {
	if len(list) == 0 {
		return *new(T)
	}
	return list[min(max(t, 1), len(list))-1]
}

// position returns where an item stands in a list, adding it if it is new.
func position[T comparable](list *[]T, item T) int {
	i := slices.Index(*list, item)
	if i < 0 {
		i, *list = len(*list), append(*list, item)
	}
	return i
}

func firstPositive(xs []float64) int {
	for i, x := range xs {
		if x > 0 {
			return i
		}
	}
	return len(xs)
}

// interned numbers distinct keys in order of first appearance.
type interned[K comparable] struct {
	keys []K
	ids  map[K]int32
}

func (n *interned[K]) id(key K) int32 {
	id, ok := n.ids[key]
	if !ok {
		if n.ids == nil {
			n.ids = map[K]int32{}
		}
		id = int32(len(n.keys))
		n.ids[key] = id
		n.keys = append(n.keys, key)
	}
	return id
}

// The short names of what every step uses.
const width = kernel.Width

type lanes = kernel.Lanes

// ratio returns a/b, or 0 if b <= 0.
func ratio(a, b float64) float64 { return kernel.Ratio(a, b) }

// ifPositive returns then if x > 0, else otherwise.
func ifPositive(x, then, otherwise float64) float64 { return kernel.IfPositive(x, then, otherwise) }

func clamp(x, lo, hi float64) float64 { return kernel.Clamp(x, lo, hi) }
