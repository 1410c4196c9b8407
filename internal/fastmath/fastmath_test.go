package fastmath

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

func TestExpMatchesTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var x, one, two Lanes
	for range 20000 {
		for j := range x {
			x[j] = math.Ldexp(1398*random.Float64()-699, -random.IntN(20))
		}
		x[0] = 0
		Exp(&one, 3, -1, &x)
		Exp2(&two, 3, -0.5, &x, -0.5, &x)
		for j, x := range x {
			want := 3 * math.Exp(-x)
			if gap := max(math.Abs(one[j]/want-1), math.Abs(two[j]/want-1)); !(gap < 1e-15*(2+math.Abs(x))) || one[0] != 3 {
				t.Fatalf("3·exp(%v): %v and %v, want %v", -x, one[j], two[j], want)
			}
		}
	}
}

func TestNormalsMatchGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var u [16]uint32
	var z Lanes
	for range 20000 {
		for j := 0; j < len(u); j += 2 {
			u[j] = random.Uint32() >> random.IntN(33)
			u[j+1] = ^u[j]
		}
		Normals(&z, &u)
		for j := range u {
			if want := mathext.NormalQuantile((float64(u[j]) + 0.5) / (1 << 32)); !(math.Abs(z[j]-want) < 2e-9) || z[j] != -z[j^1] {
				t.Fatalf("quantile of %d: %v, want %v", u[j], z[j], want)
			}
		}
	}
}
