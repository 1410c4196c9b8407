package study

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A Revaluation is what one of the other assets gains in a market scenario, as computed elsewhere.
// It replaces the change that a closing would compute, outside profit sharing.
type Revaluation struct {
	ID       string  // of one of Book.OtherAssets
	Scenario string  // as a closing's explanation names it, such as "interest_up" or "currency_down_USD"
	Change   float64 // after any pro rata; a loss is negative
	Regime   string  // "sii", "sii-2027" or "ics"; empty means all those that have the scenario

	_ struct{}
}

// goesTo reports whether the revaluation is for a regime.
func (v Revaluation) goesTo(r Regime) bool {
	return (v.Regime == "" || v.Regime == r.family()) && r.hasScenario(v.Scenario)
}

// ambiguous is the position of an ID that several of the other assets have.
const ambiguous = -1

// otherAssetPositions returns the position of each ID among the other assets.
func (b *Book) otherAssetPositions() map[string]int {
	positions := make(map[string]int, len(b.OtherAssets))
	for i, h := range b.OtherAssets {
		if _, taken := positions[h.ID]; taken {
			i = ambiguous
		}
		positions[h.ID] = i
	}
	return positions
}

func (b *Book) checkRevaluations() error {
	if len(b.Revaluations) == 0 {
		return nil
	}
	positions, all := b.otherAssetPositions(), slices.Collect(maps.Values(regimes()))
	families := make(map[[2]string][]string) // already stated, by ID and scenario
	for i, v := range b.Revaluations {
		wrong := func(field fault.Field, text, format string, args ...any) error {
			return fault.Is("Revaluations[]."+field, strconv.Quote(text), format, args...).At(i)
		}
		position, known := positions[v.ID]
		key := [2]string{v.ID, v.Scenario}
		switch stated := families[key]; {
		case !known || v.ID == "":
			return wrong("ID", v.ID, "want the id of one row of %s", fault.Field("OtherAssets"))
		case position == ambiguous:
			return wrong("ID", v.ID, "which several rows of %s have: want the id of one", fault.Field("OtherAssets"))
		case v.Regime != "" && !slices.ContainsFunc(all, func(r Regime) bool { return r.family() == v.Regime }):
			return wrong("Regime", v.Regime, "want sii, sii-2027, ics, or none for all")
		case !slices.ContainsFunc(all, v.goesTo):
			return wrong("Scenario", v.Scenario, "want a market scenario of %s, as a closing's explanation names it, such as %s",
				v.regimeName(), "interest_up or currency_down_USD")
		case len(stated) > 0 && (v.Regime == "" || slices.Contains(stated, "") || slices.Contains(stated, v.Regime)):
			return wrong("Scenario", v.Scenario, "in which an earlier row revalues %q: want one row for each regime", v.ID)
		}
		families[key] = append(families[key], v.Regime)

		switch h := b.OtherAssets[position]; {
		case amount.Signed("", v.Change) != nil:
			return fault.Is("Revaluations[].Change", v.Change, "want a finite amount").At(i)
		case turnsSign(h, v.Change):
			return fault.Is("Revaluations[].Change", v.Change, "which takes the value of %q past 0, to %v", v.ID, h.Value+v.Change).At(i)
		}
	}
	return nil
}

func (v Revaluation) regimeName() string {
	if v.Regime == "" {
		return "some regime"
	}
	return "the regime " + v.Regime
}

// revaluations returns those of the run's regime, once the insurer is described.
func (r *run) revaluations() (own []risk.Revaluation) {
	if len(r.book.Revaluations) == 0 {
		return nil
	}
	positions := r.book.otherAssetPositions()
	r.noteUnreadRevaluations(positions)
	for _, v := range r.book.Revaluations {
		if v.goesTo(r.settings.Regime) {
			own = append(own, risk.Revaluation{Holding: r.outside.first + positions[v.ID], Scenario: v.Scenario, Change: v.Change})
		}
	}
	return own
}

// riskOf returns the risk that a scenario belongs to, under any regime: "equity", "interest" or "currency USD".
func riskOf(scenario string) string {
	words := strings.Split(scenario, "_")
	if words[0] == "currency" && len(words) > 2 { // its direction, then its code
		return "currency " + words[len(words)-1]
	}
	return words[0]
}

// noteUnreadRevaluations warns of each risk for which an asset has a row, and none that the run's regime reads.
// A row that names another regime counts only on a derivative that is revalued here too, and so draws no other warning.
func (r *run) noteUnreadRevaluations(positions map[string]int) {
	regime, revalued, covered := r.settings.Regime, map[string]bool{}, map[[2]string]bool{}
	for _, v := range r.book.Revaluations {
		if v.goesTo(regime) {
			revalued[v.ID], covered[[2]string{v.ID, riskOf(v.Scenario)}] = true, true
		}
	}
	for i, v := range r.book.Revaluations {
		key := [2]string{v.ID, riskOf(v.Scenario)}
		meant := v.Regime == "" || revalued[v.ID] && r.book.OtherAssets[positions[v.ID]].Class == risk.Derivative
		if meant && !covered[key] {
			covered[key] = true
			r.book.warn(fmt.Sprintf("revaluations, row %d below the header: these rules do not read the change of %q in %s, "+
				"and no other row revalues it for %s risk: add one for their own scenario", i+1, v.ID, v.Scenario, key[1]))
		}
	}
}

// placeRevaluation gives a regime's fault in a revaluation its position among all the book's. It returns any other error as it is.
func (r *run) placeRevaluation(err error) error {
	e := fault.Find(err)
	if e == nil || !strings.HasPrefix(string(e.Field), "Revaluations[]") || len(e.Index) != 1 {
		return err
	}
	before := e.Index[0]
	for i, v := range r.book.Revaluations {
		if !v.goesTo(r.settings.Regime) {
			continue
		}
		if before == 0 {
			return fault.In(e.Field, "%s", fault.Problem(e, func(f fault.Field) string { return string(f) })).At(i)
		}
		before--
	}
	return err
}

// limitRevaluations keeps each stated loss within what its asset is worth once the market has moved.
func (b *Book) limitRevaluations() {
	positions := b.otherAssetPositions()
	b.Revaluations = slices.Clone(b.Revaluations)
	for i, v := range b.Revaluations {
		if h := b.OtherAssets[positions[v.ID]]; turnsSign(h, v.Change) {
			b.Revaluations[i].Change = -h.Value
		}
	}
}

// turnsSign reports whether a change takes a holding past 0, where its class does not allow that.
func turnsSign(h risk.Holding, change float64) bool {
	after := h
	after.Value += change
	return after.Check() != nil && h.Check() == nil
}
