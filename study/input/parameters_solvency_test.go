package input

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
)

func TestFaultsOfTheTransitionalDeduction(t *testing.T) {
	checkRefusals(t,
		refused("transitional_base: it goes with year or date", stated("transitional_base,10")),
		refused("transitional_cap: it goes with transitional_base", stated("transitional_cap,10")),
		refused(`transitional_share: got "25"`, stated("year,2025", "transitional_base,10", "transitional_share,25")),
	)
	f := must(shortDraft().set("year=2025", "transitional_base=10", "transitional_share=0.9").read(t))
	_, err := study.Close(t.Context(), f.Book, study.Settings{CertaintyEquivalent: true})
	if err = f.Place(err); err == nil || unplaced(err) != nil || !strings.Contains(err.Error(), ", transitional_share: ") {
		t.Errorf("got %v, want the row of a share above the law's", err)
	}
}
