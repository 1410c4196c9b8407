package report

import (
	"fmt"
	"runtime"
	"strconv"

	"github.com/solvency/solvency/internal/version"
)

// A fact is one thing that it takes to get the same figures again.
type fact struct{ Name, Value string }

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

// unverifiedTitle heads the list of [study.Basis.Unverified].
const unverifiedTitle = "Second-hand parameters, not read in the legal text"
