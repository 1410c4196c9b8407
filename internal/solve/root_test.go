package solve

import (
	"errors"
	"math"
	"testing"
)

// The expected roots are closed forms.
func TestRoot(t *testing.T) {
	for name, c := range map[string]struct {
		f            func(float64) float64
		lo, hi, want float64
		calls        int
	}{
		"square":      {func(x float64) float64 { return x*x - 2 }, 0, 2, math.Sqrt2, 12},
		"reversed":    {math.Cos, 3, 0, math.Pi / 2, 12},
		"at low end":  {math.Sin, 0, 1, 0, 2},
		"at high end": {math.Sin, -1, 0, 0, 2},
		"infinite":    {math.Log, 0, 5, 1, 15},
		"flat":        {func(x float64) float64 { return math.Pow(x-1, 9) }, -3, 4, 1, 200},
		"jump":        {func(x float64) float64 { return math.Copysign(1, x-0.3) }, 0, 1, 0.3, 60},
	} {
		calls := 0
		got, err := Root(func(x float64) float64 { calls++; return c.f(x) }, c.lo, c.hi, 1e-14)
		if err != nil || math.Abs(got-c.want) > 2e-14 || calls > c.calls {
			t.Errorf("%s: got %v, %v in %d calls; want %v in at most %d", name, got, err, calls, c.want, c.calls)
		}
	}
}

func TestRootRefuses(t *testing.T) {
	if _, err := Root(math.Exp, 0, 1, 0); !errors.Is(err, ErrNoBracket) {
		t.Errorf("same sign: got %v", err)
	}
	if _, err := Root(math.Log, -1, 2, 0); err == nil {
		t.Error("a NaN value is accepted")
	}
	if _, err := Root(math.Sin, -1, math.Inf(1), 0); err == nil {
		t.Error("an infinite bound is accepted")
	}
}
