package ringfence

import "github.com/solvency/solvency/risk"

// A Result is a balance sheet split in two.
type Result struct {
	Lines   []Placement `json:"lines"` // in the order of the pool's lines
	Canton  Fund        `json:"canton"`
	General Fund        `json:"general"`
	Targets Targets     `json:"targets"`

	Fit   Fit     `json:"fit"`   // of the bonds
	Bound float64 `json:"bound"` // on Fit.Distance; above 0 the targets are out of reach: see [Problem.Bound]

	Warnings []string  `json:"warnings"` // those of Targets included
	Explain  risk.Node `json:"explain"`
}

// A Placement is the share of one line that each fund holds. The two add up to 1.
type Placement struct {
	ID      string  `json:"id"`
	Canton  float64 `json:"canton"`
	General float64 `json:"general"`
}

// A Fund is one side of a split. Its Lines are its part of the pool's, in the same order,
// without those of which it holds nothing.
type Fund struct {
	Sheet

	// Criteria are bond_value, bond_duration, bond_score, bond_gain_rate, equity_value,
	// property_value, bond_fund_value if the pool has any, cash and gains, in that order.
	// Values are market values.
	Criteria []Criterion `json:"criteria"`

	Ladder []Rung `json:"ladder"` // if Options.Ladder concerns the fund
}

// A Criterion sets what a fund has against what was aimed at.
type Criterion struct {
	Name  string    `json:"name"`  // stable key
	Label string    `json:"label"` // for people
	Unit  risk.Unit `json:"unit"`

	Target  float64 `json:"target"`
	Reached float64 `json:"reached"`
	Gap     float64 `json:"gap"` // Reached - Target
}

// A Rung is one year of a fund's [Ladder].
type Rung struct {
	Year  int     `json:"year"`
	Share float64 `json:"share"` // of the fund's bonds, with a duration in [Year, Year+1)
	Met   bool    `json:"met"`
}

type namedFund struct {
	*Fund
	name, label string
}

func (r *Result) funds() []namedFund {
	return []namedFund{{&r.Canton, string(InCanton), "Canton"}, {&r.General, risk.GeneralFund, "General fund"}}
}

// aims are the targets of one fund.
type aims struct {
	bonds                                   Profile
	equity, property, bondFunds, cash, gain float64
}

func (r *Result) measure(pool Sheet, ladder Ladder) {
	t := r.Targets
	c := aims{t.CantonBonds, t.Equity.Market, t.Property.Market, t.BondFunds.Market, t.Cash + r.Canton.PRE, t.Gain()}
	bondFunds := pool.class(BondFund).Market
	r.Canton.compare(c, bondFunds > 0)
	r.General.compare(aims{
		t.GeneralBonds, pool.class(risk.Equity).Market - c.equity, pool.class(risk.Property).Market - c.property,
		bondFunds - c.bondFunds, pool.Cash - c.cash, pool.invested().Gain() - c.gain,
	}, bondFunds > 0)
	if ladder.Canton {
		r.Canton.climb(ladder.withDefaults())
	}
	if ladder.General {
		r.General.climb(ladder.withDefaults())
	}
}

func (f *Fund) compare(a aims, bondFunds bool) {
	add := func(name, label string, unit risk.Unit, target, reached float64) {
		f.Criteria = append(f.Criteria, Criterion{name, label, unit, target, reached, reached - target})
	}
	bonds := profile(f.Lines)
	add("bond_value", "Bonds", risk.Amount, a.bonds.Market, bonds.Market)
	add("bond_duration", "Duration of bonds", risk.Years, a.bonds.Duration, bonds.Duration)
	add("bond_score", "Rating score of bonds", risk.Amount, a.bonds.Score, bonds.Score)
	add("bond_gain_rate", "Gain rate of bonds", risk.Rate, a.bonds.GainRate, bonds.GainRate)
	add("equity_value", "Equity", risk.Amount, a.equity, f.class(risk.Equity).Market)
	add("property_value", "Property", risk.Amount, a.property, f.class(risk.Property).Market)
	if bondFunds {
		add("bond_fund_value", "Bond funds", risk.Amount, a.bondFunds, f.class(BondFund).Market)
	}
	add("cash", "Cash", risk.Amount, a.cash, f.Cash)
	add("gains", "Unrealised gains", risk.Amount, a.gain, f.invested().Gain())
}

func (f *Fund) climb(ladder Ladder) {
	bonds := f.class(risk.Debt).Market
	for year := range ladder.Years {
		var held float64
		for _, l := range f.Lines {
			if l.onRung(year) {
				held += l.Market
			}
		}
		share := ratio(held, bonds)
		f.Ladder = append(f.Ladder, Rung{year, share, share >= ladder.Min-rounding && share <= ladder.Max+rounding})
	}
}

func (r *Result) explain() risk.Node {
	node := func(name, label string, unit risk.Unit, value float64, formula string, children ...risk.Node) risk.Node {
		return risk.Node{Name: name, Label: label, Unit: unit, Estimate: risk.Estimate{Value: value}, Formula: formula, Children: children}
	}
	root := node("split", "Book value of the pool", risk.Amount, r.Canton.BookValue()+r.General.BookValue(), "canton + general",
		node("key", "Sharing key", risk.Rate, r.Targets.Key, r.Targets.keyFormula))
	root.Source = "Code des assurances, L142-4; Jonglez (2022)"
	for _, f := range r.funds() {
		fund := node(f.name, f.label, risk.Amount, f.BookValue(), "policy_reserves + ppb + capitalisation_reserve + pre + capital",
			node("policy_reserves", "Policy reserves", risk.Amount, f.PolicyReserves, "follow the contracts"),
			node("ppb", "Profit-sharing reserve", risk.Amount, f.PPB, "shared by the key"),
			node("capitalisation_reserve", "Capitalisation reserve", risk.Amount, f.CapitalisationReserve, "shared by the key"),
			node("pre", "PRE", risk.Amount, f.PRE, "follows the net losses on all lines but bonds"),
			node("capital", "Capital", risk.Amount, f.Capital, "stays in the general fund"))
		if f.OtherProvisions != 0 {
			fund.Formula += " + other_provisions"
			fund.Children = append(fund.Children,
				node("other_provisions", "PAF and PGG", risk.Amount, f.OtherProvisions, "follow the reserves that share in profits"))
		}
		if owed := f.OtherLiabilities.Book; owed != 0 {
			fund.Formula += " + other_liabilities"
			fund.Children = append(fund.Children,
				node("other_liabilities", "Other liabilities", risk.Amount, owed, "stay in the general fund"))
		}
		if f.Hedges != (Value{}) {
			fund.Children = append(fund.Children, node("hedge_value", "Hedges", risk.Amount, f.Hedges.Market, "shared by the key"))
		}
		for _, c := range f.Criteria {
			fund.Children = append(fund.Children, node(c.Name, c.Label, c.Unit, c.Reached, "target + gap",
				node("target", "Target", c.Unit, c.Target, ""), node("gap", "Gap", c.Unit, c.Gap, "")))
		}
		root.Children = append(root.Children, fund)
	}
	return root
}
