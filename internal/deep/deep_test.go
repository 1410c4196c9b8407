package deep

import "testing"

type item struct {
	Rows   [][]float64
	Rate   *float64
	ByName map[string][]int
	Law    error
}

func TestCopyIsEqualAndSharesNothing(t *testing.T) {
	fresh := func() []item {
		return []item{{Rows: [][]float64{{1, 2}}, Rate: new(0.5), ByName: map[string][]int{"a": {1}}}}
	}
	for want, change := range map[string]func(*item){
		"[0].Rows[0][1]":   func(x *item) { x.Rows[0][1] = 3 },
		"[0].Rate":         func(x *item) { *x.Rate = 1 },
		"[0].ByName[a][0]": func(x *item) { x.ByName["a"][0] = 2 },
	} {
		original := fresh()
		own := Copy(original)
		change(&own[0])
		if path, differ := Diff(original, fresh()); differ {
			t.Errorf("changing the copy changed the original at %s", path)
		}
		if path, _ := Diff(original, own); path != want {
			t.Errorf("got a difference at %q, want %q", path, want)
		}
	}
}
