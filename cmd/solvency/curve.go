package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
)

// curveYears is the length of EIOPA's curves.
const curveYears = 150

// curveFlags are the settings of a curve. Those not given leave a workbook's own.
type curveFlags struct {
	set          *flag.FlagSet
	regime, code string
	recipe       curve.Recipe
}

func curveCommand() command {
	return command{"curve", "FILE|BOOK", "a regulatory curve and its shocks, from quotes or from a book", func(flags *flag.FlagSet) action {
		f := &curveFlags{set: flags}
		flags.StringVar(&f.regime, "regime", "sii", "rules to apply: sii, sii-2027")
		flags.StringVar(&f.code, "code", "", "curve to take if FILE is EIOPA's workbook or archive, such as EUR")
		flags.Float64Var(&f.recipe.UFR, "ufr", 0, "ultimate forward rate, such as 0.033")
		flags.Float64Var(&f.recipe.LLP, "llp", 0, "last liquid point, in years (default: the last quote); the first smoothing point under sii-2027")
		flags.Float64Var(&f.recipe.Convergence, "convergence", 0, "convergence point, in years from today (default: LLP + 40, and at least 60)")
		flags.IntVar(&f.recipe.Coupons, "coupons", 0, "payments a year of the swaps (default 1)")
		flags.Float64Var(&f.recipe.CRA, "cra", 0, "credit risk adjustment, such as 0.001")
		flags.Float64Var(&f.recipe.VA, "va", 0, "volatility adjustment, such as 0.0014")
		flags.Float64Var(&f.recipe.Alpha, "alpha", 0, "speed of convergence (default: the law's)")
		flags.Float64Var(&f.recipe.Shift, "shift", 0, "added to every quote, such as -0.001")
		return f.run
	}}
}

func (f *curveFlags) run(ctx context.Context, c console, arguments []string) error {
	if len(arguments) != 1 {
		return usagef("want one FILE: a CSV or .xlsx file of quotes, EIOPA's workbook or archive, or a book")
	}
	review, published := strings.EqualFold(f.regime, "sii-2027"), input.IsPublication(arguments[0])
	switch {
	case !review && !strings.EqualFold(f.regime, "sii"):
		return usagef("-regime is %q, want sii or sii-2027", f.regime)
	case published && f.code == "":
		return usagef("%s holds many curves: choose one, as in -code EUR", arguments[0])
	case isBook(arguments[0]) && isWorkbook(arguments[0]) && given(f.set, "ufr"): // it is then a file of quotes like any other
		c.warn([]string{"with -ufr, only the workbook's sheet curve is read, and none of its parameters: leave out -ufr to take them"})
	case isBook(arguments[0]):
		return f.runBook(ctx, c, arguments[0])
	}
	file, err := input.ReadCurve(arguments[0], f.code)
	if err != nil {
		return err
	}
	r := &file.Recipe
	f.override(r)
	if !published && r.Kind == curve.Finished && r.UFR != 0 {
		r.Kind = curve.Zeros // with a UFR to reach, zero rates are quotes
	}
	if review {
		r.Method, r.Shocks = curve.Alternative, curve.Review2027Shocks()
	}
	switch {
	case f.recipe.Convergence == 0:
	case review:
		file.Warnings = append(file.Warnings, "-convergence is ignored: the 2027 extrapolation has no convergence point")
	case r.Alpha != 0 && r.UFR != 0:
		file.Warnings = append(file.Warnings, "-convergence is ignored: it only steers the search for alpha, which -alpha replaces")
	}
	if f.recipe.LLP != 0 && r.Kind == curve.Finished && r.UFR == 0 && r.VA == 0 {
		file.Warnings = append(file.Warnings, "-llp is ignored: a finished curve reads it only with -ufr or -va")
	}
	set, err := file.Build(curveYears)
	if e, ok := errors.AsType[*curve.SettingError](err); ok && f.set.Lookup(strings.ToLower(e.Field)) != nil {
		return flagFault(e)
	} else if err != nil {
		return err
	}
	c.warn(append(file.Warnings, set.Warnings...))
	return writeCurves(c.out, set, curveYears)
}

func flagFault(e *curve.SettingError) error {
	return usagef("-%s: %s", strings.ToLower(e.Field), e.Reason)
}

// runBook prints the curves of a book's closing. A flag replaces the book's parameter.
func (f *curveFlags) runBook(ctx context.Context, c console, path string) error {
	if f.code != "" {
		return usagef("-code is for EIOPA's files: a book states curve_code among its parameters")
	}
	file, err := input.ReadBook(ctx, path, nil)
	if err != nil {
		return err
	}
	regime, err := study.ParseRegime(f.regime)
	if err != nil {
		return err
	}
	b := file.Book
	f.override(&b.Curve)
	if given(f.set, "va") {
		b.Review.VA, b.Review.CSSR, b.Review.Settled = nil, nil, true
	}
	extrapolation := []string{"ufr", "llp", "convergence", "alpha"}
	if r := &b.Curve; r.Kind == curve.Finished && r.UFR != 0 && slices.ContainsFunc(extrapolation, func(name string) bool { return given(f.set, name) }) {
		r.Kind, r.Published = curve.Zeros, curve.PublishedVA{} // a finished curve would keep its long rates
	}
	if given(f.set, "alpha") && strings.EqualFold(f.regime, "sii-2027") {
		b.Curve.Method = curve.Alternative // else the regime takes its own speed
	}
	set, err := b.Curves(ctx, study.Settings{Regime: regime})
	if e, ok := errors.AsType[*curve.SettingError](err); ok && given(f.set, strings.ToLower(e.Field)) {
		return flagFault(e)
	} else if err != nil {
		return file.Place(err)
	}
	c.warn(set.Warnings)
	years := curveYears
	for years > 1 && set.Reaches(float64(years)) != nil { // a book's finished curve may be shorter than EIOPA's
		years--
	}
	return writeCurves(c.out, set, years)
}

// override copies the flags that were given into a recipe.
func (f *curveFlags) override(r *curve.Recipe) {
	f.set.Visit(func(given *flag.Flag) {
		switch given.Name {
		case "ufr":
			r.UFR = f.recipe.UFR
		case "llp":
			r.LLP = f.recipe.LLP
		case "convergence":
			r.Convergence = f.recipe.Convergence
		case "va":
			r.VA = f.recipe.VA
		case "coupons":
			r.Coupons = f.recipe.Coupons
		case "cra":
			r.CRA = f.recipe.CRA
		case "alpha":
			r.Alpha = f.recipe.Alpha
		case "shift":
			r.Shift = f.recipe.Shift
		}
	})
}

func writeCurves(w io.Writer, set curve.Set, years int) error {
	text := []byte("maturity")
	for name := range set.All() {
		text = append(text, ","+name...)
	}
	for year := 1; year <= years; year++ {
		text = fmt.Appendf(text, "\n%d", year)
		for _, c := range set.All() {
			text = strconv.AppendFloat(append(text, ','), curve.Spot(c, float64(year)), 'f', -1, 64)
		}
	}
	_, err := w.Write(append(text, '\n'))
	return err
}
