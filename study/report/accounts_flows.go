package report

import (
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/accounts"
)

// A labelled is a yearly series with its name in a table.
type labelled struct {
	label  string
	series []float64
}

func causes(c *accounts.Causes) []labelled {
	all := []labelled{{"Deaths", c.Deaths}, {"Surrenders", c.Surrenders}, {"Maturities", c.Maturities}, {"Annuities", c.Annuities},
		{"Protection", c.Protection}, {"Paid at the end of the projection", c.Final}, {"Social levies", c.Levies}, {"Expenses", c.Expenses},
		{"Commissions", c.Commissions}, {"Investment expenses", c.InvestmentExpenses}, {"Premiums", c.Premiums}}
	if c.Switches != nil {
		all = append(all, labelled{"Switches between euros and units", c.Switches})
	}
	return all
}

func allYears(series []float64) []int {
	years := make([]int, len(series))
	for t := range years {
		years[t] = t
	}
	return years
}

// block adds a heading and its series, and returns them as a term.
func (s *statement) block(heading string, lines []labelled) term {
	above := s.add(1, heading)
	for _, l := range lines {
		s.amounts(l.label, l.series)
	}
	return rows(above+1, above+len(lines))
}

// tieLines returns what leads from the flows to the best estimate, with the sign that it has there.
func tieLines(t *study.Tie) ([]string, []risk.Estimate) {
	return []string{"Non-life best estimate", "Estimator's adjustment (the leak)", "Less surplus funds"},
		[]risk.Estimate{t.NonLife, t.Adjustment, risk.Estimate{}.Sub(t.SurplusFunds)}
}

// tie shows each cause that has flows, and what leads from their sum to the best estimate.
func (r *Report) tie(discounted *accounts.Causes, t *study.Tie) {
	r.section("From the flows to the best estimate")
	r.row(1, "Discounted flows, gross of reinsurance", r.amount(t.Flows))
	for _, c := range causes(discounted) {
		var total float64
		for _, x := range c.series {
			total += x
		}
		if total != 0 && !slices.Equal(c.series, discounted.Switches) {
			r.row(2, c.label, r.amount(exactly(total)))
		}
	}
	labels, figures := tieLines(t)
	for i, e := range figures {
		if e.Value != 0 || i == 1 {
			r.row(1, labels[i], r.amount(e))
		}
	}
	r.total("Best estimate", r.amount(t.BestEstimate))
}

// tiedFlows starts the sheet of the discounted flows, year by year, down to the best estimate.
func (r *Report) tiedFlows(title, sheet string, discounted *accounts.Causes, t *study.Tie) *statement {
	s := r.statement(title, sheet, allYears(discounted.Deaths), true)
	flows := s.total("Discounted flows", s.block("Discounted: the mean of the deflator times the flow", causes(discounted)))
	labels, figures := tieLines(t)
	for i, e := range figures {
		s.add(2, labels[i], r.amount(e))
	}
	tied := s.total("Best estimate, from the flows", rows(flows, flows+len(figures)))
	stated := s.add(1, "Best estimate of the closing", r.amount(t.BestEstimate))
	s.table.rows[tied].cells = s.table.rows[tied].cells[:1]
	s.check("their gap", plus(tied), minus(stated))
	return s
}

// flows adds the sheets of a statement's flows. of names its fund, and prefix its sheets.
func (r *Report) flows(of, prefix string, a *accounts.Statement) {
	s := r.tiedFlows("Flows by cause"+of, prefix+"Flows", &a.Flows.Discounted, &a.Tie)
	s.total("Undiscounted flows", s.block("Undiscounted: the discounted flow over P(0, t)", causes(&a.Flows.Undiscounted)))
	s.numbers("P(0, t) on the valuation curve", a.Discount, factor)

	s = r.statement("Flows by line of business"+of, prefix+"Flows by line", s.years, true)
	for i, f := range []*accounts.Flows{a.Lines.WithProfit, a.Lines.UnitLinked, a.Lines.OtherLife, a.Lines.Health} {
		if name := []string{"With-profit", "Unit-linked", "Other life", "Health"}[i]; f != nil {
			s.total("Total", s.block(name+", discounted", causes(&f.Discounted)))
			s.total("Total", s.block(name+", undiscounted", causes(&f.Undiscounted)))
		}
	}
}

func factor(e risk.Estimate) cell { return figure(e, 4, "") }
