package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/label"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// hedgesOf returns a closing's hedges, and what they take off its requirement together.
func hedgesOf(c *study.Closing) ([]risk.Hedge, float64) {
	switch {
	case c.ICS != nil:
		return c.ICS.Hedges, c.ICS.HedgeRelief
	case c.SolvencyII != nil:
		return c.SolvencyII.Hedges, c.SolvencyII.HedgeRelief
	}
	return nil, 0
}

func hedgeLabel(h risk.Hedge) string {
	return cmp.Or(label.Holding(h.ID), fmt.Sprint("holding ", h.Holding))
}

// scenarioLabel turns "equity_type1" into "equity type 1".
var scenarioLabel = strings.NewReplacer("_type", " type ", "_", " ").Replace

// hedges adds those that move the requirement most, and then a long table of them all.
func (r *Report) hedges(hedges []risk.Hedge, together float64) {
	const listed = 15
	if len(hedges) == 0 {
		return
	}
	largest := slices.SortedStableFunc(slices.Values(hedges), func(a, b risk.Hedge) int {
		return cmp.Compare(math.Abs(b.Relief), math.Abs(a.Relief))
	})
	r.section("Hedges", "value", "relief", "largest gain", "in")
	var value float64
	for i, h := range largest {
		value += h.Value
		if i >= listed {
			continue
		}
		cells := []cell{r.amount(exactly(h.Value)), r.amount(exactly(h.Relief)), {}, {}}
		var most float64
		for _, g := range h.Gains {
			if g.Amount > most {
				most = g.Amount
				cells[2], cells[3] = r.amount(exactly(most)), cell{figure: scenarioLabel(g.Scenario)}
			}
		}
		r.row(1, hedgeLabel(h), cells...)
	}
	r.total("All together", r.amount(exactly(value)), r.amount(exactly(together)))
	if len(hedges) > listed {
		r.note("These are the %d of %d that move the requirement most.", listed, len(hedges))
	}
	r.note("Relief: what a hedge takes off the requirement. Reliefs do not add up.")
	r.note("It is approximate: the charges are aggregated without its gains, and not projected again.")
	if slices.ContainsFunc(hedges, func(h risk.Hedge) bool { return r.negative(exactly(h.Relief)) }) {
		r.note("A relief is negative where the hedge loses value in the scenario that is retained.")
	}
	r.hedgeGains(hedges)
}

// hedgeGains has a column for each scenario that moves some hedge.
func (r *Report) hedgeGains(hedges []risk.Hedge) {
	var scenarios []string
	for _, h := range hedges {
		for _, g := range h.Gains {
			scenarios = append(scenarios, g.Scenario)
		}
	}
	slices.Sort(scenarios)
	scenarios = slices.Compact(scenarios)
	s := r.section("Gain of each hedge, by scenario", "value", "relief")
	for _, name := range scenarios {
		s.columns = append(s.columns, scenarioLabel(name))
	}
	s.sheet, s.length = "Hedges", len(hedges)
	s.rowAt = func(i int) row {
		h, gains := hedges[i], make([]cell, len(scenarios))
		for _, g := range h.Gains {
			gains[slices.Index(scenarios, g.Scenario)] = r.amount(exactly(g.Amount))
		}
		cells := append([]cell{r.amount(exactly(h.Value)), r.amount(exactly(h.Relief))}, gains...)
		return row{depth: 1, label: hedgeLabel(h), cells: cells}
	}
}
