package wire

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
)

type label string

func (l label) String() string { return string(l) }

type sample struct {
	Rate    *float64
	Rows    [][]float64
	ByName  map[string][2]int16
	Set     map[uint8]struct{}
	Narrow  float32
	On      bool
	Held    fmt.Stringer `json:"-"`
	private []int64
}

var codec = Codec{Types: []reflect.Type{reflect.TypeFor[label]()}}

func trip[T any](t interface{ Fatal(...any) }, v T) (T, []byte) {
	data, err := Encode(codec, v)
	if err != nil {
		t.Fatal(err)
	}
	back, err := Decode[T](codec, data)
	if err != nil {
		t.Fatal(err)
	}
	return back, data
}

func draw(t *rapid.T) sample {
	return sample{
		Rate:    rapid.Ptr(rapid.Float64(), true).Draw(t, "rate"),
		Rows:    rapid.SliceOf(rapid.SliceOf(rapid.Float64())).Draw(t, "rows"),
		ByName:  rapid.Make[map[string][2]int16]().Draw(t, "by name"),
		Set:     rapid.Make[map[uint8]struct{}]().Draw(t, "set"),
		Narrow:  rapid.Float32().Draw(t, "narrow"),
		On:      rapid.Bool().Draw(t, "on"),
		Held:    rapid.SampledFrom([]fmt.Stringer{nil, label("\xff"), new(label("a")), (*label)(nil)}).Draw(t, "held"),
		private: rapid.SliceOf(rapid.Int64()).Draw(t, "private"),
	}
}

func TestValuesComeBackAndGiveTheSameBytes(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		v := draw(t)
		back, data := trip(t, v)
		if _, again := trip(t, back); !reflect.DeepEqual(v, back) || !bytes.Equal(data, again) {
			t.Fatalf("sent %#v, got %#v", v, back)
		}
	})
}

func TestEveryBitOfAFloatSurvives(t *testing.T) {
	for _, x := range []float64{0, math.Copysign(0, -1), math.Inf(-1), math.Float64frombits(0x7ff8000000000abc), 5e-324} {
		if back, _ := trip(t, &x); back == nil || math.Float64bits(*back) != math.Float64bits(x) {
			t.Errorf("%v did not come back", x)
		}
	}
}

func TestDamagedDataNeverPanics(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		_, data := trip(t, draw(t))
		at := rapid.IntRange(0, len(data)-1).Draw(t, "at")
		for _, wrong := range [][]byte{data[:at], append(bytes.Clone(data), 0)} {
			if _, err := Decode[sample](codec, wrong); !errors.Is(err, errDamaged) {
				t.Fatalf("%d bytes in place of %d: got %v", len(wrong), len(data), err)
			}
		}
		data[at] = rapid.Byte().Draw(t, "byte")
		_, _ = Decode[sample](codec, data) // it may be another valid value
	})
}

func TestWhatCannotTravelIsLocated(t *testing.T) {
	type holder struct {
		Law  fmt.Stringer
		hook func()
		Next *holder
	}
	cycle := new(holder)
	cycle.Next = cycle
	for want, v := range map[string]holder{
		"[0].Law is a *bytes.Buffer, which cannot travel": {Law: new(bytes.Buffer)},
		"[0].Next.hook is a func(), which cannot travel":  {Next: &holder{hook: func() {}}},
		errDepth.Error(): *cycle,
	} {
		if _, err := Encode(codec, []holder{v}); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestLayoutFollowsTheFields(t *testing.T) {
	seen := map[[32]byte]bool{}
	for _, root := range []reflect.Type{
		func() reflect.Type { type row struct{ A, B float64 }; return reflect.TypeFor[[]row]() }(),
		func() reflect.Type { type row struct{ B, A float64 }; return reflect.TypeFor[[]row]() }(),
		func() reflect.Type { type row struct{ A, B, C float64 }; return reflect.TypeFor[[]row]() }(),
		func() reflect.Type { type row struct{ A, B int }; return reflect.TypeFor[[]row]() }(),
	} {
		seen[codec.Layout(root)] = true
	}
	if len(seen) != 4 {
		t.Errorf("four types of one name have %d layouts", len(seen))
	}
}
