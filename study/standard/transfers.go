package standard

import (
	"context"

	"github.com/solvency/solvency/study"
)

// Transfers measures the transferability of savings contracts under the lapse laws of Chen (2024), on the
// book as it is and in each situation. If the book asks, it then seeks the tipping point: see [study.Transferability].
func Transfers(ctx context.Context, b study.Book, s study.Settings) (*study.Transfers, error) {
	x := study.Transferability{Situations: situationsOf(&b)}
	if err := tryEach(ctx, b, s, "Studies.Situations[].Name", x.Situations); err != nil {
		return nil, err
	}
	if !b.Studies.TippingPoint {
		assume(&b, "transfers_tipping_point: 0, so it is not sought")
		return x.Run(ctx, b, s)
	}
	t, err := x.Run(ctx, b, stage(s, 0, 2))
	if err != nil {
		return nil, err
	}
	if t.TippingPoint, err = x.TippingPoint(ctx, b, stage(s, 1, 2)); err != nil {
		return nil, err
	}
	include(&t.Basis, &t.TippingPoint.Basis)
	return t, nil
}
