package grid

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study/sample"
)

const library = "github.com/solvency/solvency"

// version is what a caller and its workers must share: the library's release, the
// architecture, the layout of all that travels, and the figures of a fixed valuation.
// The last two tell apart builds of a checkout, which may have no release to show.
var version = sync.OnceValues(func() (string, error) {
	figures, err := referenceFigures(referenceShock())
	if err != nil {
		return "", err
	}
	info, _ := debug.ReadBuildInfo()
	layout := newCodec(0, Worker{}).Layout(reflect.TypeFor[parcel](), reflect.TypeFor[[]risk.Shock](), reflect.TypeFor[alm.Batch]())
	return fmt.Sprintf("%s %s layout-%x figures-%.12s", release(info), runtime.GOARCH, layout[:6], figures), nil
})

// referenceShock moves all that a shock can in the full sample. Its sizes mean nothing.
func referenceShock() risk.Shock {
	flat := func(rate float64) []risk.FundCurve {
		return []risk.FundCurve{{Rates: slices.Repeat([]float64{rate}, 200)}}
	}
	return risk.Shock{ValuationCurves: flat(0.03), MarketCurves: flat(0.04), EquityVolatility: []float64{0.05},
		ForeignCurves: []risk.CurrencyCurve{{Currency: "USD", Rates: []float64{0.05}}}, ProRata: true,
		Policies: []risk.PolicyChange{{All: true, Mortality: 0.1, ExtraDeaths: 0.001, Lapse: -0.4, LapseFallLimit: 0.01,
			StructuralLapse: 0.2, MassLapse: 0.1, Expense: 0.1, Commission: 0.1, ExpenseInflation: []float64{0.01},
			Inception: []float64{0.3, 0.2}, Recovery: -0.2, Persistency: 0.2, PersistencyLimit: 0.5, Revision: 0.03,
			NoPremiums: true}}}
}

// referenceFigures returns a digest of a small book of every product and asset class, valued on one block
// of scenarios with no shock, then with the shock and a fall of every holding and of the equity behind each hedge.
func referenceFigures(shock risk.Shock) (string, error) {
	book, err := sample.Full(8, 8)
	if err != nil {
		return "", err
	}
	for _, row := range book.ALM.Continuance {
		row.Remaining[0] *= 3 // most claims then end in their first year, so that a shock on persistency counts
	}
	f := &book.ALM.Funds[0]
	f.Savings = append(f.Savings, slices.Repeat(f.Savings[2:3], 4)...) // enough of one tariff to be merged
	model, err := alm.New(book.ALM, curve.Flat(0.025), firstBlock{book.Generator}, alm.Settings{Workers: 1})
	if err != nil {
		return "", err
	}
	for i, h := range model.Insurer().Holdings {
		if h.Notional && h.Class == risk.Equity || !h.Notional && h.Value > 0 {
			shock.Values = append(shock.Values, risk.ValueChange{Holding: i, Change: -0.1})
		}
	}
	withPremiums := shock // next year's claims go with them, and with those a shock on inception
	withPremiums.Policies = slices.Clone(shock.Policies)
	withPremiums.Policies[0].NoPremiums = false
	return firstBatch(context.Background(), model, risk.Shock{}, shock, withPremiums)
}

// release returns the library's module version or, in a build of its own checkout, the
// commit. It is "devel" where the Go tool records neither.
func release(info *debug.BuildInfo) string {
	if info == nil {
		return "devel"
	}
	for _, m := range info.Deps {
		if m.Path != library {
			continue
		}
		if m.Replace != nil {
			m = m.Replace
		}
		if m.Version != "" && m.Version != "(devel)" {
			return m.Version
		}
	}
	commit, changed := "devel", ""
	for _, s := range info.Settings {
		switch {
		case info.Main.Path != library+"/grid": // the commit is that of the caller's own code
		case s.Key == "vcs.revision":
			commit = s.Value
		case s.Key == "vcs.modified" && s.Value == "true":
			changed = "+dirty"
		}
	}
	return commit + changed
}

// program identifies the running executable. Finished batches serve only the program that
// asked for them, since a rebuilt one may hold other code under the same version and the
// same names of laws. A program that cannot read itself reuses nothing after a restart.
var program = sync.OnceValue(func() string {
	path, err := os.Executable()
	if err != nil {
		return rand.Text()
	}
	file, err := os.Open(path)
	if err != nil {
		return rand.Text()
	}
	defer file.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return rand.Text()
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
})
