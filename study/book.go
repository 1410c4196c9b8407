package study

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// A Book is an insurer and its market at one date. It is a plain value, and no run changes it.
type Book struct {
	Name string // heads the reports

	// ALM holds the policies, assets and management rules.
	ALM alm.Book

	// Curve holds the quotes and their parameters. The regime supplies the rate shocks,
	// and its own extrapolation unless the recipe names another than Smith-Wilson.
	Curve curve.Recipe

	// Generator holds the models of the economy; [Settings] supply its sampling.
	// With no rate model and no swaptions, only the certainty equivalent and imported
	// scenarios can run.
	Generator esg.Generator

	// Calibration holds the quotes that Generator is fitted to before a run.
	// To wire the packages by hand, take the generator from [Book.Calibrate].
	Calibration Calibration

	// SCR holds what Solvency II needs beyond the projection. A closing supplies its
	// Insurer, its valuers, choosers and pricer, its curves and its Revaluations.
	SCR scr.Input

	// Review holds what Solvency II needs besides from 2027.
	Review Review

	// ICS holds what the Insurance Capital Standard needs.
	ICS ICSInput

	// OtherAssets are not projected and take no part in profit sharing. A closing adds
	// them to the balance sheet and to the charges. Each moves with rates by its RateDuration or, without
	// one, its Duration, unless one of the Revaluations says what it gains in that scenario.
	OtherAssets  []risk.Holding
	Revaluations []Revaluation

	// The rest of the balance sheet. A tier of subordinated debt is stated here or in SCR.OwnFunds, not in both.
	OtherLiabilities []OtherLiability
	Subordinated     []SubordinatedDebt
	Lending          []SecuritiesLoan

	Studies Studies

	// Defaults lists what the book's files did not state, and what was taken instead.
	// Warnings are the doubts of their reader. Every result repeats both.
	Defaults, Warnings []string

	// Sources are the files that the book was read from, in the order of reading.
	// They say nothing of changes made to it since.
	Sources []Source

	_ struct{}
}

// A Source is a file that was read.
type Source struct {
	Name   string `json:"name"`   // of a workbook, or within the book's folder
	SHA256 string `json:"sha256"` // of its bytes, in hexadecimal
}

// Clone returns a book that can be changed at any depth without touching b.
// Only what lies behind an interface, such as a lapse law, is shared.
func (b Book) Clone() Book { return deep.Copy(b) }

// Validate returns the fault that any run would find in the book's policies, assets and liabilities, or nil.
// A fault in its curve, its economy or what one regime alone reads shows only in a run.
func (b Book) Validate() error { return b.check() }

// check refuses a faulty book. It replaces pointers to models and laws by their values.
func (b *Book) check() error {
	if err := deep.Direct(b); err != nil {
		return err
	}
	for i, h := range b.OtherAssets {
		if h.Fund < 0 || h.Fund >= len(b.ALM.Funds) || h.UnitLinked {
			return fmt.Errorf("other asset %d (%q): want one of the book's %d funds, and no unit-linked holding", i, h.ID, len(b.ALM.Funds))
		}
		switch {
		case h.Class == risk.Liability:
			return fault.Is("OtherAssets[].Class", h.Class, "want an asset: list it in %s", fault.Field("OtherLiabilities")).At(i)
		case h.Notional:
			return fault.In("OtherAssets[].Notional", "an exposure has no place among the other assets: "+
				"list its contract among a fund's derivatives, or say what it gains in %s", fault.Field("Revaluations")).At(i)
		}
	}
	return cmp.Or(b.ALM.Validate(), checkRows(b, "OtherLiabilities", b.OtherLiabilities),
		checkRows(b, "Subordinated", b.Subordinated), checkRows(b, "Lending", b.Lending), b.checkRevaluations())
}

// date returns the day of the valuation: the book's own, else the end of its year.
func (b *Book) date() time.Time {
	year, month, day := b.ALM.Year, time.December, 31
	if !b.ALM.Date.IsZero() {
		year, month, day = b.ALM.Date.Date()
	}
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// longestCurve is the last maturity of the shocked curves that a regime sends, in years.
const longestCurve = 200

// checkReach refuses a book that reads rates beyond the end of a closing's shocked curves.
func (b *Book) checkReach() error {
	length := b.ALM.CurveLength()
	if length <= longestCurve {
		return nil
	}
	var field fault.Field
	var longest, fund, row int
	try := func(f fault.Field, maturity, i, k int) {
		if maturity > longest {
			field, longest, fund, row = f, maturity, i, k
		}
	}
	for i, f := range b.ALM.Funds {
		for k := range f.Bonds {
			try("ALM.Funds[].Bonds[].Maturity", lastYear(&f.Bonds[k]), i, k)
		}
		for k, r := range f.Reinvestment {
			try("ALM.Funds[].Reinvestment[].Maturity", r.Maturity, i, k)
		}
	}
	const tooLong = "want at most %d: with the %d years projected (%s) it makes %d, and the curves of a closing end at %d years"
	years, cause := length-longest, any(fault.Field("ALM.Horizon"))
	if years > b.ALM.Horizon {
		cause = "up to the last annuity"
	}
	return fault.Is(field, longest, tooLong, longestCurve-years, years, cause, length, longestCurve).At(fund, row)
}

// lastYear returns the year of the projection in which a bond matures.
func lastYear(b *alm.Bond) int { return int(math.Ceil(b.Years())) }

func (b *Book) modelPoints() (n int) {
	for _, f := range b.ALM.Funds {
		n += f.Groups()
	}
	return n
}

// hasNonLife reports whether the book states non-life business, for either regime.
func (b *Book) hasNonLife() bool { return len(b.SCR.NonLife)+len(b.ICS.Closing.NonLife) > 0 }
