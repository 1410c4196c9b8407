package standard

import (
	"context"

	"github.com/solvency/solvency/study"
)

// Fill returns the book with the standard choice for each setting of a study that it does not state.
// Under Solvency II, the studies give the same figures on both books.
func Fill(ctx context.Context, b study.Book) (study.Book, error) {
	if err := b.Validate(); err != nil {
		return study.Book{}, err
	}
	filled := b
	plan, err := planOf(ctx, &filled, study.Settings{})
	if err != nil {
		return study.Book{}, err
	}
	leversOf(&filled, plan)
	sensitivitiesOf(&filled)
	situationsOf(&filled)
	cantonOf(&filled)
	if err := reverseOf(&filled); err != nil {
		return study.Book{}, err
	}
	if !valuationDate(&b).IsZero() { // else its months have no date
		historyOf(&filled)
	}
	b.Studies = filled.Studies
	return b, nil
}
