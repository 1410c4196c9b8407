package sample_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

func TestTransfersWarnOfALawThatTheySetAside(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "book")
	if err := input.Write(path, must(sample.Thesis("chen-2020", 2))(t)); err != nil {
		t.Fatal(err)
	}
	book := must(input.Read(t.Context(), path))(t)
	saved := book.ALM.LapseLaw.(*fuzzy.LapseLaw)
	hers := fuzzy.Chen{MedianWealth: book.ALM.MedianSavings()}
	edited := func(e *fuzzy.Engine, edit func(*fuzzy.Definition)) alm.LapseLaw {
		d := e.Definition()
		edit(&d)
		return must(fuzzy.NewLapseLaw(must(fuzzy.New(d))(t)))(t)
	}
	for name, c := range map[string]struct {
		law   alm.LapseLaw
		warns bool
	}{
		"as saved":       {saved, false},
		"hers, by name":  {hers, false},
		"hers, as rules": {edited(must(hers.Engine())(t), func(*fuzzy.Definition) {}), false},
		"a corridor":     {alm.UpperCorridor(), false},
		"another rule": {edited(saved.Engine(), func(d *fuzzy.Definition) {
			d.Blocks[0].Rules = append(d.Blocks[0].Rules, d.Blocks[0].Rules[0]+" with 0.5")
		}), true},
		"another operator": {edited(saved.Engine(), func(d *fuzzy.Definition) { d.Blocks[0].Implication = fuzzy.AlgebraicProduct }), true},
		"another name":     {edited(saved.Engine(), func(d *fuzzy.Definition) { d.Name = "ours" }), true}, // its knots are lost
		"a function":       {alm.LapseFunc(func(_, _, _, _, _ float64) float64 { return 0 }), true},
	} {
		book.ALM.LapseLaw = c.law
		got := must(study.Transferability{}.Run(t.Context(), book, certain))(t).Warnings
		if slices.ContainsFunc(got, func(w string) bool { return strings.Contains(w, "own lapse law is not used") }) != c.warns {
			t.Errorf("%s: got the warnings %q", name, got)
		}
	}
}

func TestACantonKeepsItsSaversListsItsRulesAndTiesItsGaps(t *testing.T) {
	t.Parallel()
	book := must(sample.Thesis("jonglez", 0))(t) // its savers are 57 and 68
	rules := book.ALM.Funds[0].Rules
	rules.FinancialShare = 0.97
	x := study.RingFencing{
		Canton: study.Canton{SavingsUnder: 58, Rules: &rules,
			Constrain: func(ringfence.Line) (ringfence.Pin, bool) { return ringfence.Free, true }},
		Situations: []study.Sensitivity{study.Profile("Older", 3, 0, 1), study.Profile("Younger", -11, 0, 1)},
	}
	r := must(x.Run(t.Context(), book, certain))(t)
	for _, c := range r.Cases {
		if points := c.Splits[0].ModelPoints; points[0].Fund != "canton" || points[1].Fund != "general" {
			t.Errorf("%s: got the savers in the funds %s and %s", c.Name, points[0].Fund, points[1].Fund)
		}
	}
	var shares []string
	for _, a := range r.Assumptions {
		if a.Name == "Legal profit sharing" {
			shares = append(shares, a.Fund+" "+strings.Fields(a.Value)[0])
		}
	}
	if want := []string{"general 85%", "canton 97%"}; !slices.Equal(shares, want) {
		t.Errorf("got the shares %q, want %q", shares, want)
	}

	// The report infers this line from the gaps; here it comes from the flows.
	rest := func(b study.Book) float64 {
		v := must(study.Value(t.Context(), b, certain))(t)
		return (v.Tax.Value + v.Shareholders.Value - v.PVFP.Value) / 1e6
	}
	want := fmt.Sprintf("Tax, and capital at the horizon %+.2f", rest(r.Cases[0].Splits[0].Book)-rest(book))
	if text := report.Cantons(r).String(); !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
		t.Errorf("no %q in:\n%s", want, text)
	}
}
