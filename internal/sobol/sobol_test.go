package sobol

import (
	"math"
	"math/bits"
	"testing"

	"github.com/solvency/solvency/internal/reference"
	"pgregory.net/rapid"
)

func TestPointsMatchSciPy(t *testing.T) {
	for _, row := range reference.CSV(t, "testdata/sobol_points.csv") {
		d, n := row.Int("dimension"), row.Int("index")
		got := float64(bits.Reverse32(Get(d-1).Point(uint32(n)))) / (1 << 32)
		if want := row.Float("value"); math.Abs(got-want) > 1e-12 {
			t.Errorf("dimension %d, point %d: %v, want %v", d, n, got, want)
		}
	}
}

func TestEveryDimensionIsStratified(t *testing.T) {
	for d := range Dimensions {
		for k, v := range Get(d) {
			if bits.Len32(v) != k+1 {
				t.Fatalf("dimension %d: direction number %d is %b", d, k, v)
			}
		}
	}
}

// The first two dimensions are a (0, 2)-sequence: 64 points fill an 8 by 8 grid.
func TestScramblingKeepsNets(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		k := rapid.SliceOfN(rapid.Uint64(), 4, 4).Draw(t, "keys")
		var grid, line uint64
		for n := range uint32(64) {
			x, y := Scramble(Get(0).Point(n), k[0], k[1]), Scramble(Get(1).Point(n), k[2], k[3])
			grid |= 1 << (x&7<<3 | y&7)
			line |= 1 << (Scramble(Shuffle(n, k[0], k[1]), k[2], k[3]) & 63)
		}
		if grid != math.MaxUint64 || line != math.MaxUint64 {
			t.Fatalf("empty cells: grid %b, line %b", grid, line)
		}
	})
}
