package grid

import (
	"bytes"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/grid/internal/wire"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// Whatever the database holds, reading it as a book, shocks or a batch gives an error or a value
// that travels again unchanged. Shocks and batches, which no hash guards, are then used.
func FuzzWire(f *testing.F) {
	b := must(sample.Savings(1, 1))
	b.ALM.Horizon = 2
	s := must(study.PrepareScenarios(f.Context(), b, study.Settings{Sampling: esg.Sampling{Scenarios: 2, Batches: 1}}))
	p := parcel{Book: b.ALM, Curve: s.Request.Curve, Scenarios: s.Source}
	model := p.projection().Model
	shocks := []risk.Shock{{}, {Name: "fall", Values: []risk.ValueChange{{Holding: 1}}}}
	f.Add(must(p.pack()))
	f.Add(must(wire.Encode(wire.Codec{}, shocks)))
	f.Add(must(wire.Encode(wire.Codec{}, must(model.RunBatch(f.Context(), shocks, 0)))))
	f.Fuzz(func(t *testing.T, data []byte) {
		travels[parcel](t, newCodec(b.ALM.CurveLength(), Worker{}), data)
		if batch, ok := travels[alm.Batch](t, wire.Codec{}, data); ok {
			_, _ = model.Merge(shocks, []alm.Batch{batch})
		}
		if others, ok := travels[[]risk.Shock](t, wire.Codec{}, data); ok {
			_, _ = model.RunBatch(t.Context(), others, 0)
		}
	})
}

func travels[T any](t *testing.T, codec wire.Codec, data []byte) (v T, ok bool) {
	v, err := wire.Decode[T](codec, data)
	if err != nil {
		return v, false
	}
	sent := must(wire.Encode(codec, v))
	if again := must(wire.Encode(codec, must(wire.Decode[T](codec, sent)))); !bytes.Equal(sent, again) {
		t.Errorf("a %T changes on its way", v)
	}
	return v, true
}
