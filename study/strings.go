package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
)

// Each result prints in short. Package study/report prints it in full.

func inPercent(e risk.Estimate) string { return scaled("%.1f%%", e) }
func inPoints(e risk.Estimate) string {
	if math.Abs(100*e.Value) < 0.05 { // it has no sign to show
		e.Value = 0
		return scaled("%.1f", e) + " points"
	}
	return scaled("%+.1f", e) + " points"
}

func scaled(format string, e risk.Estimate) string {
	if e.StdErr == 0 {
		return fmt.Sprintf(format, 100*e.Value)
	}
	return fmt.Sprintf(format+" ± %.1f", 100*e.Value, 100*e.StdErr)
}

// HasRatio reports whether the closing has a requirement, and so a ratio. If it has none, Ratio
// holds 0, which is no figure.
func (c *Closing) HasRatio() bool {
	return c.Ratio.Value != 0 || c.OwnFunds.Value == 0 && c.Requirement.Value > 0
}

// ratioText gives the ratio in percent, or "none".
func (o Outcome) ratioText() string {
	if o.NoRatio {
		return "none"
	}
	return inPercent(o.Ratio)
}

// gapText gives the gap between two ratios in points, or "none".
func (o Outcome) gapText() string { return either(o.NoRatio, "none", inPoints(o.Ratio)) }

// listed gives a first line, then one for each item.
func listed[T any](first string, items []T, line func(T) string) string {
	var text strings.Builder
	text.WriteString(first)
	for _, item := range items {
		text.WriteString("\n  " + line(item))
	}
	return text.String()
}

// String gives the book's name and size.
func (b Book) String() string {
	var bonds int
	for _, f := range b.ALM.Funds {
		bonds += len(f.Bonds)
	}
	return fmt.Sprintf("book %q (funds: %d, model points: %d, bonds: %d)", b.Name, len(b.ALM.Funds), b.modelPoints(), bonds)
}

// String gives the ratio and its two terms.
func (c *Closing) String() string {
	return fmt.Sprintf("%s: ratio %s (own funds %v, requirement %v)", c.Rules, c.Outcome().ratioText(), c.OwnFunds, c.Requirement)
}

// String gives the number of scenarios, their length and their indices.
func (s *Scenarios) String() string {
	return fmt.Sprintf("%d scenarios over %d years, with the indices %q", max(1, s.Basis.Scenarios), s.Request.Years, s.Request.Indices)
}

// String gives the base ratio, then each variant's gap.
func (c *Comparison) String() string {
	return listed(c.Base.Name+": "+c.Base.ratioText(), c.Variants, func(v Variant) string { return v.Name + ": " + v.Gap.gapText() })
}

// String gives the base ratio, each package's gap, and any failure on the way.
func (r *Ranking) String() string { return withFailures(r.Comparison.String(), r.Failures) }

func withFailures(text string, all []Failure) string {
	return listed(text, all, func(f Failure) string { return fmt.Sprintf("%s: the insurer fails in year %d", f.Package, f.Year) })
}

// String gives the ratio's mean and volatility for each window.
func (h *History) String() string {
	return listed(fmt.Sprint(len(h.Months), " months"), h.Series, func(s Smoothed) string {
		if slices.ContainsFunc(s.Outcomes, func(o Outcome) bool { return o.NoRatio }) {
			return fmt.Sprintf("window of %d: mean ratio none, volatility none", s.Window)
		}
		return fmt.Sprintf("window of %d: mean ratio %s, volatility %s points", s.Window, inPercent(s.MeanRatio), scaled("%.1f", s.Volatility))
	})
}

// String gives the package, whether it holds the floor, its cost, and any failure on the way.
func (s *Steering) String() string {
	text := fmt.Sprintf("%v (floor of %.4g%% held: %t, on fresh random numbers: %t; cost %v)", s.Package, 100*s.Floor, s.Found, s.Confirmed, s.Cost)
	return withFailures(text, s.Failures)
}

// String gives the effect on the ratio in each case.
func (t *Transfers) String() string {
	return listed("Transferability", t.Cases, func(c TransferCase) string {
		return fmt.Sprintf("%s: %s from %s", c.Name, c.Gap.gapText(), c.Before.ratioText())
	})
}

// String gives the effect of each split on the ratio, with the canton ring-fenced in full.
func (c *Cantons) String() string {
	return listed("Ring-fencing", c.Cases, func(x CantonCase) string {
		text := x.Name + ": " + x.Pooled.ratioText() + " pooled"
		for _, s := range x.Splits {
			text += fmt.Sprintf("; %s %s", s.Split, s.Treatments[len(s.Treatments)-1].Gap.gapText())
		}
		return text
	})
}
