package scr

import (
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// formula is the tree of the standard formula. The names of its items are part of the API.
type formula struct {
	root       *capital.Module // every item that can be given
	basic      *capital.Module // the five modules under the square root
	market     *capital.Module
	intangible *capital.Module
}

type module = capital.Module

// module returns that of an item which the formula has.
func (f formula) module(item string) *module {
	path := f.root.Path(item)
	return path[len(path)-1]
}

var scenario, factor = capital.Scenario, capital.Factor

func correlated(m *module, matrix risk.Correlation, parts ...*module) *module {
	m.Matrix, m.Parts = matrix, parts
	return m
}

func summed(m *module, parts ...*module) *module {
	m.Rule, m.Parts = capital.Sum, parts
	return m
}

func worst(m *module, rivals ...*module) *module {
	m.Rule, m.Parts = capital.Worst, rivals
	return m
}

// currencies lists those that have interest charges, and the foreign ones, in order.
type currencies struct{ interest, foreign []string }

func addSorted(list []string, code string) []string {
	if i, found := slices.BinarySearch(list, code); !found {
		return slices.Insert(list, i, code)
	}
	return list
}

func (r *Rules) formula(c currencies) formula {
	f := formula{market: r.marketModule(c), intangible: factor("intangible", "Intangible assets", "Art. 203")}
	f.basic = correlated(factor("bscr", "Basic SCR", "Art. 87"), r.Correlations.Basic,
		f.market,
		correlated(factor("default", "Counterparty default", "Art. 189"), r.Correlations.Default,
			factor("default_type1", "Type 1 exposures", "Art. 200"),
			factor("default_type2", "Type 2 exposures", "Art. 202")),
		r.lifeModule(), r.healthModule(), r.nonLifeModule())
	f.root = summed(&module{}, slices.Concat(f.basic.Parts, []*module{
		f.intangible,
		factor("operational", "", ""),
		summed(scenario("adj_tp", "", ""), factor("fdb", "", "")),
		scenario("adj_dt", "", ""),
		factor("add_on", "", ""),
	})...)
	return f
}

func (r *Rules) marketModule(c currencies) *module {
	rates := func(item, label, source string) *module {
		m := summed(scenario(item, label, source))
		for _, code := range c.interest {
			m.Parts = append(m.Parts, scenario(capital.Qualified(item, code), code, source))
		}
		return m
	}
	interest := worst(scenario("interest", "Interest rate", "Art. 165"),
		rates("interest_down", "Rates down", "Art. 167"), rates("interest_up", "Rates up", "Art. 166"))
	interest.Derived = true // the direction sets the correlations

	currency := summed(scenario("currency", "Currency", "Art. 188"))
	for _, code := range c.foreign {
		currency.Parts = append(currency.Parts, worst(scenario(capital.Qualified("currency", code), code, "Art. 188"),
			scenario(capital.Qualified("currency_down", code), code+" down", "Art. 188(4)"),
			scenario(capital.Qualified("currency_up", code), code+" up", "Art. 188(3)")))
	}
	return correlated(factor("market", "Market", "Art. 164"), r.Correlations.MarketDown,
		interest,
		correlated(scenario("equity", "Equity", "Art. 168"), r.Correlations.Equity,
			scenario("equity_type1", "Type 1", "Art. 169(1)"),
			scenario("equity_type2", "Type 2", "Art. 169(2)"),
			scenario("equity_infrastructure", "Infrastructure", "Art. 169(3)"),
			scenario("equity_infrastructure_corporate", "Infrastructure companies", "Art. 169(4)")),
		scenario("property", "Property", "Art. 174"),
		summed(scenario("spread", "Spread", "Art. 175"),
			scenario("spread_bonds", "Bonds and loans", "Art. 176"),
			scenario("spread_securitisations", "Securitisations", "Art. 178"),
			worst(scenario("spread_derivatives", "Credit derivatives", "Art. 179"),
				scenario("spread_derivatives_down", "Spreads down", "Art. 179(1)"),
				scenario("spread_derivatives_up", "Spreads up", "Art. 179(1)"))),
		factor("concentration", "Concentration", "Art. 183"),
		currency)
}

func lapseModule(item, source string) *module {
	return worst(scenario(item, "Lapse", source),
		scenario(item+"_mass", "Mass lapse", source),
		scenario(item+"_up", "Lapses up", source),
		scenario(item+"_down", "Lapses down", source))
}

func (r *Rules) lifeModule() *module {
	return correlated(factor("life", "Life", "Art. 136"), r.Correlations.Life,
		scenario("mortality", "Mortality", "Art. 137"),
		scenario("longevity", "Longevity", "Art. 138"),
		scenario("disability", "Disability", "Art. 139"),
		scenario("expense", "Expense", "Art. 140"),
		scenario("revision", "Revision", "Art. 141"),
		lapseModule("lapse", "Art. 142"),
		scenario("life_catastrophe", "Catastrophe", "Art. 143"))
}

func (r *Rules) healthModule() *module {
	return correlated(factor("health", "Health", "Art. 144"), r.Correlations.Health,
		correlated(factor("health_nslt", "Run like non-life", "Art. 145"), nil,
			factor("health_premium_reserve", "Premium and reserve", "Art. 146"),
			scenario("health_nslt_lapse", "Lapse", "Art. 150")),
		correlated(factor("health_slt", "Run like life", "Art. 151"), r.Correlations.HealthSLT,
			scenario("health_mortality", "Mortality", "Art. 152"),
			scenario("health_longevity", "Longevity", "Art. 153"),
			summed(scenario("health_disability", "Disability", "Art. 154"),
				worst(scenario("health_medical", "Medical expenses", "Art. 155"),
					scenario("health_medical_down", "Payments down", "Art. 155(3)"),
					scenario("health_medical_up", "Payments up", "Art. 155(2)")),
				scenario("health_income", "Income protection", "Art. 156")),
			scenario("health_expense", "Expense", "Art. 157"),
			scenario("health_revision", "Revision", "Art. 158"),
			lapseModule("health_lapse", "Art. 159")),
		correlated(factor("health_catastrophe", "Catastrophe", "Art. 160"), nil,
			factor("health_mass_accident", "Mass accident", "Art. 161"),
			factor("health_accident_concentration", "Accident concentration", "Art. 162"),
			factor("health_pandemic", "Pandemic", "Art. 163")))
}

func (r *Rules) nonLifeModule() *module {
	return correlated(factor("nonlife", "Non-life", "Art. 114"), r.Correlations.NonLife,
		factor("nonlife_premium_reserve", "Premium and reserve", "Art. 115"),
		correlated(factor("nonlife_catastrophe", "Catastrophe", "Art. 119"), r.Correlations.NonLifeCatastrophe,
			correlated(factor("natural", "Natural", "Art. 120"), nil,
				factor("natural_windstorm", "Windstorm", "Art. 121"),
				factor("natural_earthquake", "Earthquake", "Art. 122"),
				factor("natural_flood", "Flood", "Art. 123"),
				factor("natural_hail", "Hail", "Art. 124"),
				factor("natural_subsidence", "Subsidence", "Art. 125")),
			factor("nonproportional_property", "Non-proportional property", "Art. 127"),
			correlated(factor("manmade", "Man-made", "Art. 128"), nil,
				factor("manmade_motor", "Motor", "Art. 129"),
				factor("manmade_marine", "Marine", "Art. 130"),
				factor("manmade_aviation", "Aviation", "Art. 131"),
				factor("manmade_fire", "Fire", "Art. 132"),
				factor("manmade_liability", "Liability", "Art. 133"),
				factor("manmade_credit", "Credit and suretyship", "Art. 134")),
			factor("other_catastrophe", "Other", "Art. 135")),
		scenario("nonlife_lapse", "Lapse", "Art. 118"))
}

// choose picks the rival scenarios for all the tables together, and sets the market
// correlations that go with the direction of rates.
func (r *Rules) choose(f formula, tables ...capital.Table) capital.Choices {
	choices := capital.Choose(f.basic, tables...)
	f.market.Matrix = r.Correlations.MarketDown
	if f.market.Parts[0].Parts[choices["interest"]].Item == "interest_up" {
		f.market.Matrix = r.Correlations.MarketUp
	}
	return choices
}
