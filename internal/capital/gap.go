package capital

import (
	"fmt"
	"strings"

	"github.com/solvency/solvency/risk"
)

// A Gap counts the holdings or groups that call for one same warning, to give it once.
type Gap struct {
	count int
	first string
}

// Add counts the holding at position i.
func (g *Gap) Add(i int, h *risk.Holding) { g.add("holding", i, h.ID) }

// AddGroup counts the group of policies at position i.
func (g *Gap) AddGroup(i int, group risk.Group) { g.add("group", i, group.ID) }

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
