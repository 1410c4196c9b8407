package report_test

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/change"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

func TestChangeSaysWhatItRestsOn(t *testing.T) {
	from, err := sample.Savings(5, 5)
	if err != nil {
		t.Fatal(err)
	}
	for month, want := range map[time.Month]string{time.March: "there is no roll", time.December: "Unwinding of the discount"} {
		to := from.Clone()
		to.ALM.Year, to.ALM.Date, to.ALM.Tax = 0, time.Date(2026, month, 31, 0, 0, 0, 0, time.UTC), 0.3
		a, err := change.Analyse(t.Context(), from, to, study.Settings{CertaintyEquivalent: true})
		if err != nil {
			t.Fatal(err)
		}
		r := report.Change(a)
		var page strings.Builder
		if err := r.WriteHTML(&page); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{want, "the order of the steps changes the attribution", "New business",
			"2025-12-31 to " + to.ALM.Date.Format(time.DateOnly), "tax, old: 25%", "tax, new: 30%"} {
			if !strings.Contains(r.String(), want) || !strings.Contains(page.String(), want) {
				t.Errorf("the text or the page lacks %q:\n%s", want, r)
			}
		}
		if err := r.WriteXLSX(io.Discard); err != nil || len(r.Charts()) != 3 {
			t.Errorf("got %d charts and the error %v, want 3 and a workbook", len(r.Charts()), err)
		}
	}
}
