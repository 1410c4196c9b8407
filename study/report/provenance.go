package report

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/solvency/solvency/internal/version"
	"github.com/solvency/solvency/study"
)

// A fact is one thing that it takes to get the same figures again.
type fact struct{ Name, Value string }

// stamp says what every form of a report states under its heading. An aggregation has no book, so only a version.
func (r *Report) stamp() string {
	if r.basis.Currency == "" && r.basis.Date == "" {
		return "Made by solvency " + version.String()
	}
	text := currencyAndDate(r.basis)
	return strings.ToUpper(text[:1]) + text[1:] + "; made by solvency " + version.String()
}

func currencyAndDate(b study.Basis) string {
	return "currency " + cmp.Or(b.Currency, "not stated") + "; valuation date " + cmp.Or(b.Date, "not stated")
}

// projection says how much was projected, where that is not what the book and the heading show.
func (r *Report) projection() (lines []string) {
	if n := r.basis.Classes; n > 0 {
		lines = append(lines, "Savings policies merged in classes: "+grouped(float64(n), 0))
	}
	if p := r.basis.Precision; p > 0 {
		lines = append(lines, fmt.Sprintf("Scenarios added for an error of %.4g point on the ratio; light shocks took fewer", 100*p))
	}
	return lines
}

// titled returns the title and all the lines under it.
func (r *Report) titled() []string {
	if len(r.heading) == 0 {
		return nil
	}
	return slices.Concat(r.heading, r.projection(), []string{r.stamp()})
}

func (r *Report) provenance() []fact {
	b := r.basis
	facts := []fact{{"Library", "solvency " + version.String()}, {"Built with", runtime.Version() + " for " + runtime.GOARCH}, {"Rules", b.Rules}}
	switch {
	case b.Imported:
		facts = append(facts, fact{"Scenarios", fmt.Sprint(b.Scenarios, ", imported")})
	case b.Scenarios > 0:
		facts = append(facts, fact{"Scenarios", fmt.Sprint(b.Scenarios, ", ", b.Sampling)}, fact{"Seed", strconv.FormatUint(b.Seed, 10)})
	}
	if b.Batches > 0 {
		facts = append(facts, fact{"Batches", strconv.Itoa(b.Batches)})
	}
	if b.Precision > 0 {
		facts = append(facts, fact{"Precision", fmt.Sprintf("%.4g point", 100*b.Precision)})
	}
	if b.MatchMoments {
		facts = append(facts, fact{"Moments", "matched"})
	}
	for _, s := range b.Sources {
		facts = append(facts, fact{"SHA-256 of " + s.Name, s.SHA256})
	}
	if len(b.Sources) == 0 {
		facts = append(facts, fact{"Input files", "none: the input was built by a program"})
	}
	return facts
}

// The titles of what ends every report.
const (
	defaultsTitle   = "Defaults used"
	unverifiedTitle = "Second-hand parameters, not read in the legal text"
	provenanceTitle = "To get these figures again"
)
