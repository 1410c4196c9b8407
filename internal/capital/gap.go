package capital

import (
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/label"
	"github.com/solvency/solvency/risk"
)

// A Gap counts the holdings or groups that call for one same warning, to give it once.
type Gap struct {
	count int
	first string
}

// Add counts the holding at position i.
func (g *Gap) Add(i int, h *risk.Holding) {
	id := h.ID
	if g.count == 0 && h.Within == "" { // only the first is named
		id = label.Holding(id)
	}
	g.add("holding", i, id)
}

// AddGroup counts the group of policies at position i.
func (g *Gap) AddGroup(i int, group *risk.Group) { g.add("group", i, group.ID) }

func (g *Gap) add(what string, i int, id string) {
	if g.count++; g.count == 1 {
		g.first = fmt.Sprintf("%q", id)
		if id == "" {
			g.first = fmt.Sprintf("%s %d", what, i)
		}
	}
}

// Say appends the text if anything was counted, with what was counted in place of its "%s".
func (g Gap) Say(warnings []string, text string) []string {
	if g.count == 0 {
		return warnings
	}
	names := g.first
	if g.count > 1 {
		names = fmt.Sprintf("%s and %d more", g.first, g.count-1)
	}
	return append(warnings, strings.Replace(text, "%s", names, 1))
}

// Warn appends one warning if any holding lacks a fact, with what was taken instead.
func (g Gap) Warn(warnings []string, fact, taken string) []string {
	return g.Say(warnings, "no "+fact+" for %s: "+taken)
}

// Findings gathers warnings on holdings. Each text is given once, in order of first appearance.
type Findings struct {
	texts []string
	gaps  []Gap
}

// On returns a function that files a text against the holding at position i, if it applies.
// The text has a "%s" where the holdings are to be named.
func (f *Findings) On(i int, h *risk.Holding) func(applies bool, text string) {
	return func(applies bool, text string) {
		if applies {
			f.add(i, h, text)
		}
	}
}

func (f *Findings) add(i int, h *risk.Holding, text string) {
	k := slices.Index(f.texts, text)
	if k < 0 {
		k = len(f.texts)
		f.texts = append(f.texts, text)
		f.gaps = append(f.gaps, Gap{})
	}
	f.gaps[k].Add(i, h)
}

// Say appends the warnings.
func (f *Findings) Say(warnings []string) []string {
	for k, text := range f.texts {
		warnings = f.gaps[k].Say(warnings, text)
	}
	return warnings
}
