package report

import (
	"errors"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func TestText(t *testing.T) {
	book, err := sample.Savings(20, 100)
	if err != nil {
		t.Fatal(err)
	}
	cantons := book.Clone()
	cantons.Name, cantons.ALM.Funds = "Two\x1b[2J\nfunds", append(cantons.ALM.Funds, book.ALM.Funds[0])
	cantons.ALM.Funds[1].Name = "canton"
	for name, run := range map[string]struct {
		book     study.Book
		settings study.Settings
	}{
		"sample":  {book, study.Settings{Sampling: esg.Sampling{Scenarios: 256}}},
		"ics":     {book, study.Settings{Sampling: esg.Sampling{Scenarios: 256}, Regime: study.ICS{Rules: ics.Adopted2024()}}},
		"cantons": {cantons, study.Settings{CertaintyEquivalent: true}},
	} {
		c, errClose := study.Close(t.Context(), run.book, run.settings)
		v, errValue := study.Value(t.Context(), run.book, run.settings)
		if err := errors.Join(errClose, errValue); err != nil {
			t.Fatal(err)
		}
		reference.Golden(t, "testdata/"+name+".txt", Closing(c).String()+"\n"+Valuation(v).String())
	}
}

func TestGrouped(t *testing.T) {
	for x, want := range map[float64]string{-0.04: "0.0", 999.96: "1,000.0", -1234567.8: "-1,234,567.8", 123: "123.0"} {
		if got := grouped(x, 1); got != want {
			t.Errorf("%v: got %s, want %s", x, got, want)
		}
	}
}
