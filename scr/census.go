package scr

import (
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// A census holds what a closing reads of the groups of policies. It is taken in one pass,
// since a book may have millions. Its lists are positions in Insurer.Groups, in order.
type census struct {
	life, disability, revisable              []int // the last two are among the first
	health, income, medical, revisableHealth []int // the last three are among the first
	unshared                                 []int // other life and health: neither with-profit nor unit-linked

	payers      []product   // the groups that pay premiums
	hasProducts bool        // some group names its product
	unmeasured  capital.Gap // those that pay premiums and name none

	withProfit, withProfitFirst bool // some group shares in profits; one of the first fund does

	sharedFunds []int // those with a group that is with-profit or unit-linked

	capitalAtRisk float64
	surrender     surrenderValues
}

// surrenderValues go by line of business.
type surrenderValues struct {
	withProfit, otherLife, health float64
	units, flooredUnits           float64 // the second is part of the first
}

// A product is the groups that share a [risk.Group.Product].
type product struct {
	name   string
	groups []int
}

func isHealth(g *risk.Group) bool { return g.Line == risk.HealthIncome || g.Line == risk.HealthMedical }

// newCensus takes an insurer that describes no group as one group of life policies.
func newCensus(groups []risk.Group) *census {
	if len(groups) == 0 {
		return &census{life: []int{0}, withProfit: true, withProfitFirst: true}
	}
	c := &census{life: make([]int, 0, len(groups))}
	for i := range groups {
		g := &groups[i]
		list := func(list *[]int, belongs bool) {
			if belongs {
				*list = append(*list, i)
			}
		}
		health := isHealth(g)
		list(&c.life, !health)
		list(&c.disability, !health && g.Disability)
		list(&c.revisable, !health && g.Revisable)
		list(&c.health, health)
		list(&c.income, g.Line == risk.HealthIncome)
		list(&c.medical, g.Line == risk.HealthMedical)
		list(&c.revisableHealth, health && g.Revisable)
		list(&c.unshared, health || g.Line == risk.OtherLife)
		if g.Line == risk.WithProfit {
			c.withProfit, c.withProfitFirst = true, c.withProfitFirst || g.Fund == 0
		}
		if !health && g.Line != risk.OtherLife && !slices.Contains(c.sharedFunds, g.Fund) {
			c.sharedFunds = append(c.sharedFunds, g.Fund)
		}
		c.addPremiums(i, g)
		c.capitalAtRisk += max(0, g.CapitalAtRisk)
		c.surrender.add(g)
	}
	return c
}

func (c *census) addPremiums(i int, g *risk.Group) {
	c.hasProducts = c.hasProducts || g.Product != ""
	switch {
	case g.Premiums == 0:
	case g.Product == "":
		c.unmeasured.AddGroup(i, g)
	default:
		k := slices.IndexFunc(c.payers, func(p product) bool { return p.name == g.Product })
		if k < 0 {
			k = len(c.payers)
			c.payers = append(c.payers, product{name: g.Product})
		}
		c.payers[k].groups = append(c.payers[k].groups, i)
	}
}

func (s *surrenderValues) add(g *risk.Group) {
	var units float64
	switch g.Line {
	case risk.UnitLinked:
		units = g.SurrenderValue
	case risk.WithProfit:
		units = g.UnitSurrenderValue
		s.withProfit += g.SurrenderValue - units
	case risk.OtherLife:
		s.otherLife += g.SurrenderValue
	default:
		s.health += g.SurrenderValue
	}
	s.units += units
	if g.Floored {
		s.flooredUnits += units
	}
}
