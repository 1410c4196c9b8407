package change

import (
	"context"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

var (
	certain   = study.Settings{CertaintyEquivalent: true}
	simulated = study.Settings{Sampling: esg.Sampling{Scenarios: 32, Batches: 2, Seed: 1}}
)

var savingsBook, mixedBook, fullBook = brief(sample.Savings), brief(sample.Mixed), brief(sample.Full)

// brief returns a function that gives a small sample. It builds it once.
func brief(build func(points, bonds int) (study.Book, error)) func(*testing.T) study.Book {
	once := sync.OnceValues(func() (study.Book, error) { return build(6, 8) })
	return func(t *testing.T) study.Book { return studytest.Brief(must(once())(t)) }
}

// reloaded returns a book as its files give it.
func reloaded(t *testing.T, b study.Book) study.Book {
	t.Helper()
	path := filepath.Join(t.TempDir(), "book")
	if err := input.Write(path, b); err != nil {
		t.Fatal(err)
	}
	return must(input.Read(context.Background(), path))(t)
}

func figures(o study.Outcome) []risk.Estimate {
	return []risk.Estimate{o.Assets, o.BestEstimate, o.RiskMargin, o.OwnFunds, o.Requirement, o.PVFP, o.TVFOG, o.Ratio, o.Return}
}

// isZero reports whether a gap is within 1e-9 of the assets, and within 1e-7 for the two ratios.
func isZero(gap study.Outcome, assets float64) bool {
	all := figures(gap)
	beyond := func(limit float64) func(risk.Estimate) bool {
		return func(e risk.Estimate) bool { return !(math.Abs(e.Value) <= limit && e.StdErr <= limit) }
	}
	return !slices.ContainsFunc(all[:7], beyond(1e-9*assets)) && !slices.ContainsFunc(all[7:], beyond(1e-7))
}

// moving returns the names of the steps whose gap is not 0.
func moving(a *Analysis) string {
	var names []string
	for _, v := range a.Variants {
		if !isZero(v.Gap, a.Base.Assets.Value) {
			names = append(names, v.Name)
		}
	}
	return strings.Join(names, " ")
}

// analyse checks what holds of any analysis: the gaps lead from the closing of one book to that of the other, and
// the split adds up to the roll. It also returns the warnings that neither book draws alone, whatever their figures.
func analyse(t *testing.T, from, to study.Book, s study.Settings) (a *Analysis, added []string) {
	t.Helper()
	fromCopy, toCopy := from.Clone(), to.Clone()
	a = must(Analyse(t.Context(), from, to, s))(t)
	if same(from, from) && !same(from, fromCopy) || same(to, to) && !same(to, toCopy) {
		t.Error("the analysis changed a book")
	}
	first, final := must(study.Close(t.Context(), from, s))(t), must(study.Close(t.Context(), to, s))(t)
	left := final.Outcome().Sub(first.Outcome())
	for _, v := range a.Variants {
		left = left.Sub(v.Gap)
	}
	size := first.Assets.Value
	if len(a.Variants) != 9 || !isZero(left, size) ||
		!same(a.Base.Outcome, first.Outcome()) || !same(a.Variants[8].Outcome, final.Outcome()) {
		t.Errorf("the %d steps do not lead from one closing to the other: they miss %+v", len(a.Variants), left)
	}
	split := a.RollSplit
	gap := split.Unwinding.Add(split.ExpectedFlows).Add(split.Remainder).Sub(a.Variants[roll].Gap.BestEstimate)
	if math.Abs(gap.Value) > 1e-9*size {
		t.Errorf("the split misses the roll by %v", gap)
	}
	for _, w := range slices.Concat(first.Warnings, final.Warnings) {
		if !slices.Contains(a.Warnings, w) && !slices.Contains(a.Warnings, "new book: "+w) {
			t.Errorf("the analysis lacks the warning %q", w)
		}
	}
	for _, w := range a.Warnings {
		repeats := func(own string) bool { return strings.HasSuffix(withoutFigures(w), withoutFigures(own)) }
		if !slices.ContainsFunc(slices.Concat(first.Warnings, final.Warnings), repeats) {
			added = append(added, w)
		}
	}
	return a, added
}

var number = regexp.MustCompile(`-?[0-9][0-9.]*(e[-+][0-9]+)?`)

func withoutFigures(text string) string { return number.ReplaceAllString(text, "") }

// explained is analyse for books that match: nothing is unexplained, and no step makes a warning of its own.
func explained(t *testing.T, from, to study.Book, s study.Settings) *Analysis {
	t.Helper()
	a, added := analyse(t, from, to, s)
	// These two doubt a formula on a step's own figures, as they may on any book's.
	added = slices.DeleteFunc(added, func(w string) bool {
		return strings.Contains(w, "the concentration formula supposes") || strings.Contains(w, "mass lapse is over half")
	})
	if len(added) > 0 || strings.Contains(moving(a), "unexplained") {
		t.Errorf("got the warnings %q and gaps in %q, want no warning and nothing unexplained", added, moving(a))
	}
	return a
}
