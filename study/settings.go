package study

import (
	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
)

// Settings say how to run a book. The zero value is today's Solvency II on 1,024 Sobol
// scenarios, over all cores.
type Settings struct {
	Regime   Regime // nil means [SolvencyII] under today's rules
	Sampling esg.Sampling

	// CertaintyEquivalent replaces the scenarios by the one that follows today's forward
	// prices (équivalent certain). It leaves out the time value of options and guarantees.
	CertaintyEquivalent bool

	// Imported, if set, are scenarios made elsewhere. They replace the book's generator,
	// its calibration and Sampling, and they also choose the groups to shock. Nothing shows
	// that they are martingales, so the best estimate is the direct one.
	Imported esg.Source

	// MatchMoments adjusts the scenarios as [esg.MatchMoments] does, on every curve.
	// The best estimate is then the direct one too.
	MatchMoments bool

	// Precision, if above 0, is the standard error wanted on the ratio of a closing, as a decimal: 0.0025
	// is a quarter of a point. Scenarios are added until it is reached, up to 65,536; Sampling.Scenarios is
	// then the least number. It needs the book's own generator.
	Precision float64

	// NoMerging projects every savings policy on its own: see [alm.Settings].
	NoMerging bool

	// Workers is the number of goroutines; 0 means one for each core. It changes no result.
	Workers int

	// Progress, if set, is told how much of the whole run is done. done never falls,
	// total never changes, and calls do not overlap.
	Progress func(done, total int)

	// Valuer, if set, supplies what values the shocks of a closing in place of the
	// projection's own model, such as a pool of machines. Progress does not follow it.
	// The choice of the groups to shock stays local. So does one more central run, for the
	// figures that a [risk.Balance] lacks, unless the valuer also has the method Run of [alm.Model].
	// A closing with a VA sends it the risk margin's shocks too, on the basic curve. If the generator
	// is fitted to the curve, Valuer is called a second time, with the projection for those.
	// Under a Precision it is called for each run of scenarios added, and its valuer must have Run.
	Valuer func(Projection) (risk.Valuer, error)

	memory *memory // set by a study, for as long as its book stays the same
}

// resolve gives the settings a regime, and replaces pointers to a regime or to scenarios by their values.
func (s *Settings) resolve() error {
	if s.Regime == nil {
		s.Regime = currentRegime()
	}
	return deep.Direct(s)
}

// A Projection is a model, with the arguments that [alm.New] built it from.
type Projection struct {
	Model     *alm.Model
	Book      alm.Book
	Curve     curve.Curve
	Scenarios esg.Source
	NoMerging bool // of its settings
}

// Basis says how a result was reached, and what to keep in mind when reading it.
type Basis struct {
	Book      string     `json:"book,omitempty"` // its name
	Rules     string     `json:"rules"`
	Currency  string     `json:"currency,omitempty"`
	Date      string     `json:"date,omitempty"` // of the valuation, as 2025-12-31; empty if the book has neither date nor year
	Scenarios int        `json:"scenarios"`      // 0 for the certainty equivalent
	Sampling  esg.Method `json:"sampling,omitempty"`
	Seed      uint64     `json:"seed"`
	Batches   int        `json:"sampling_batches,omitempty"` // if the caller set their number, which changes the random numbers
	Imported  bool       `json:"imported,omitempty"`         // then with no sampling and no seed

	MatchMoments bool `json:"match_moments,omitempty"`

	// Direct is set if the best estimate is the plain mean of the deflated flows,
	// without the leak as a control variate.
	Direct bool `json:"direct_estimator,omitempty"`

	// Precision is the standard error that was asked of the ratio, if any. Scenarios is
	// then the number of the central case, and lighter shocks had fewer.
	Precision float64 `json:"precision,omitempty"`

	// Classes is the number of classes in which savings policies were merged in the central case.
	Classes int `json:"classes,omitempty"`

	// VA is the volatility adjustment used. Adjustment unfolds it if it is the insurer's
	// own or, under the ICS, unfolds the spread adjustment.
	VA         float64    `json:"va"`
	Adjustment *risk.Node `json:"adjustment,omitempty"`

	Fits []Fit `json:"calibration,omitempty"`

	// Unverified names the parameters of the rules that come from a transcription, and not
	// from the legal text. Check them before any regulatory use.
	Unverified []string `json:"unverified,omitempty"`

	// Assumptions are the book's main ones, and its management rules.
	Assumptions []Assumption `json:"assumptions,omitempty"`

	Sources  []Source `json:"sources,omitempty"`  // the book's files
	Defaults []string `json:"defaults,omitempty"` // what was not stated, and what was taken
	Warnings []string `json:"warnings,omitempty"`
}
