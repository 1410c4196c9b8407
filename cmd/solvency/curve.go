package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/solvency/solvency/curve"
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
	return command{"curve", "FILE", "build a regulatory curve and its shocks", func(flags *flag.FlagSet) action {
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

func (f *curveFlags) run(_ context.Context, c console, arguments []string) error {
	if len(arguments) != 1 {
		return usagef("want one FILE: a CSV or .xlsx file of quotes, or EIOPA's workbook or archive")
	}
	review, published := strings.EqualFold(f.regime, "sii-2027"), input.IsPublication(arguments[0])
	switch {
	case !review && !strings.EqualFold(f.regime, "sii"):
		return usagef("-regime is %q, want sii or sii-2027", f.regime)
	case published && f.code == "":
		return usagef("%s holds many curves: choose one, as in -code EUR", arguments[0])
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
		return usagef("-%s: %s", strings.ToLower(e.Field), e.Reason)
	} else if err != nil {
		return err
	}
	c.warn(append(file.Warnings, set.Warnings...))
	return writeCurves(c.out, set)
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
		}
	})
	r.Coupons, r.CRA, r.Alpha, r.Shift = f.recipe.Coupons, f.recipe.CRA, f.recipe.Alpha, f.recipe.Shift // no file gives these
}

func writeCurves(w io.Writer, set curve.Set) error {
	text := []byte("maturity")
	for name := range set.All() {
		text = append(text, ","+name...)
	}
	for year := 1; year <= curveYears; year++ {
		text = fmt.Appendf(text, "\n%d", year)
		for _, c := range set.All() {
			text = strconv.AppendFloat(append(text, ','), curve.Spot(c, float64(year)), 'f', -1, 64)
		}
	}
	_, err := w.Write(append(text, '\n'))
	return err
}
