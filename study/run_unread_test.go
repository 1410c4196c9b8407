package study_test

import (
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

func TestInputWithoutEffectDrawsAWarning(t *testing.T) {
	type book = study.Book
	today := study.Settings{CertaintyEquivalent: true, Regime: study.SolvencyII{Rules: scr.Current(), PhaseInYear: 2027}}
	for want, c := range map[string]struct {
		settings study.Settings
		edit     func(*book)
	}{
		"duration is not used":      {certainty, func(b *book) { b.SCR.Margin = scr.Margin{Method: 2, Duration: 8} }},
		"percentage is not used":    {certainty, func(b *book) { b.SCR.Margin = scr.Margin{Method: 3, Percentage: 0.01} }},
		"va_cssr is not used":       {under2027(certainty), func(b *book) { b.Review = study.Review{CSSR: new(0.5)} }},
		"va_own says":               {under2027(certainty), func(b *book) { b.Review.Settled = true }},
		"PhaseInYear is not used":   {today, func(*book) {}},
		"sampling of the book":      {fewest, func(b *book) { b.Generator.Sampling.Seed = 7 }},
		"phase_in_year is not used": {under2027(certainty), func(b *book) { b.Review.PhaseInYear, b.Curve.Method, b.Curve.Alpha = 2027, curve.Alternative, 0.11 }},
	} {
		b := savings(t, 3, 5)
		c.edit(&b)
		if got := closing(t, b, c.settings).Basis; !warns(got, want) {
			t.Errorf("got %q, want a warning that has %q", got.Warnings, want)
		}
	}
}

// Each standard sensitivity moves the ratio, or says why it does not.
func TestSensitivityMovesOrWarns(t *testing.T) {
	b := savings(t, 3, 10)
	b.ALM.Horizon, b.Review.PhaseInYear = 25, 2028
	for _, s := range []study.Settings{certainty, under2027(certainty), underICS(certainty)} {
		for _, x := range study.StandardSensitivities() {
			c := must(study.Sensitivities(t.Context(), b, s, []study.Sensitivity{x}))(t)
			if gap := c.Variants[0].Gap.Ratio.Value; (gap == 0) != warns(c.Basis, "no effect") || warns(c.Basis, "not used") {
				t.Errorf("%s, %s: got a gap of %v and the warnings %q", c.Rules, x.Name, gap, c.Warnings)
			}
		}
	}
}

func TestLeverMovesOrWarns(t *testing.T) {
	b := savings(t, 3, 10)
	b.ALM.Horizon = 15
	for i := range b.ALM.Funds[0].Reinvestment {
		b.ALM.Funds[0].Reinvestment[i].Rating = risk.AAA
	}
	packages := []study.Package{{Levers: []study.Lever{{Decision: study.PurchaseRating, By: -1}}}}
	for decision, by := range map[study.Decision]float64{
		study.EquityWeight: 0.01, study.PropertyWeight: 0.01, study.BondFundWeight: 0.01, study.PurchaseMaturity: 2,
		study.PurchaseRating: 2, study.PurchaseSpread: 0.002, study.Volume: 0.01, study.UnitShare: 0.1,
		study.GrossShare: 0.1, study.Loading: 0.001, study.Penalty: 0.01, study.EntryAge: 5,
	} {
		packages = append(packages, study.Package{Levers: []study.Lever{{Decision: decision, By: by}}})
	}
	for i, k := range packages {
		r := must(study.RankLevers(t.Context(), b, certainty, shortPlan(2), []study.Package{k}))(t)
		if gap, idle := r.Variants[0].Gap.Ratio.Value, i == 0; (gap == 0) != idle || warns(r.Basis, "changes no decision") != idle {
			t.Errorf("%v: got a gap of %v and the warnings %q", k, gap, r.Warnings)
		}
	}
}

func TestEachInputOfAClosingMovesItsFigure(t *testing.T) {
	type book = study.Book
	ownFunds := func(c *study.Closing) float64 { return c.OwnFunds.Value }
	requirement := func(c *study.Closing) float64 { return c.Requirement.Value }
	margin := func(c *study.Closing) float64 { return c.RiskMargin.Value }
	mcr := func(c *study.Closing) float64 { return c.SolvencyII.MCR.Value }
	va := func(c *study.Closing) float64 { return c.VA }
	today, next := []study.Settings{certainty}, []study.Settings{under2027(certainty)}
	both := []study.Settings{certainty, under2027(certainty)}
	all := []study.Settings{certainty, under2027(certainty), underICS(certainty)}
	other := func(class risk.Class) func(*book) {
		return func(b *book) {
			b.OtherAssets = []risk.Holding{{Class: class, Value: 1e8, Duration: 5, MeanTerm: 5, Security: risk.Security{Rating: risk.BBB}}}
		}
	}
	before, closed := savings(t, 3, 10), map[string]*study.Closing{} // by rule set
	before.ALM.Funds[0].TaxLosses = 1e9                              // so that there is a deferred tax asset to justify
	before.ALM.Horizon = 30
	for _, s := range all {
		c := closing(t, before, s)
		closed[c.Rules] = c
	}
	for name, c := range map[string]struct {
		under  []study.Settings
		figure func(*study.Closing) float64
		edit   func(*book)
	}{
		"symmetric adjustment": {both, requirement, func(b *book) { b.SCR.SymmetricAdjustment = new(-0.05) }},
		"premiums":             {all, requirement, func(b *book) { b.SCR.Premiums = &scr.Premiums{Life: 3e9, LifeBefore: 3e9} }},
		"non-life premiums":    {all, requirement, func(b *book) { b.SCR.Premiums.NonLife = 3e9 }},
		"unit-linked expenses": {both, margin, func(b *book) { b.SCR.UnitLinkedExpenses = new(2e7) }},
		"floor":                {both, mcr, func(b *book) { b.SCR.MinimumFloor = &scr.Floor{Life: 1e9} }},
		"non-life floor":       {both, mcr, func(b *book) { b.SCR.MinimumFloor = &scr.Floor{NonLife: 1e9} }},
		"method":               {both, margin, func(b *book) { b.SCR.Margin.Method = scr.ByDrivers }},
		"duration":             {today, margin, func(b *book) { b.SCR.Margin = scr.Margin{Method: 3, Duration: 2} }},
		"tax asset":            {both, ownFunds, func(b *book) { b.SCR.TaxAsset = 1e7 }},
		"future profits":       {both, requirement, func(b *book) { b.SCR.FutureProfitsTax = 1e7 }},
		"surplus funds":        {both, ownFunds, func(b *book) { b.SCR.SurplusFunds = true }},
		"tier 3":               {all, ownFunds, func(b *book) { b.SCR.OwnFunds.Tier3 = 3e8 }},
		"tier 2":               {both, ownFunds, func(b *book) { b.SCR.OwnFunds.Tier2 = 6e8 }},
		"restricted":           {both, ownFunds, func(b *book) { b.SCR.OwnFunds.Restricted = 8e8 }},
		"ancillary":            {both, ownFunds, func(b *book) { b.SCR.OwnFunds.Ancillary = 1e7 }},
		"own shares":           {all, ownFunds, func(b *book) { b.SCR.OwnFunds.OwnShares = 1e7 }},
		"dividends":            {both, ownFunds, func(b *book) { b.SCR.OwnFunds.Dividends = 1e7 }},
		"participations":       {both, ownFunds, func(b *book) { b.SCR.OwnFunds.Participations = 1e7 }},
		"add-on":               {both, requirement, func(b *book) { b.SCR.Charges = []risk.Charge{{Item: "add_on", Gross: 1e7}} }},
		"catastrophe":          {both, margin, func(b *book) { b.SCR.Charges = []risk.Charge{{Item: "health_catastrophe", Gross: 1e7}} }},
		"other debt":           {all, requirement, other(risk.Debt)},
		"other equity":         {all, requirement, other(risk.Equity)},
		"other property":       {all, requirement, other(risk.Property)},
		"other recoverable":    {both, margin, other(risk.Reinsurance)},
		"other receivable":     {both, margin, other(risk.Receivable)},
		"spread":               {next, va, func(b *book) { b.Review.VA.Spread *= 2 }},
		"sensitivity ratio":    {next, va, func(b *book) { b.Review.CSSR = new(0.1) }},
		"specific adjustment":  {next, va, func(b *book) { b.Review.VA.Specific = 0.5 }},
		"country":              {next, va, func(b *book) { b.Review.VA.CountrySpread, b.Review.VA.CountryDebt = 0.02, 0.7 }},
		"phase-in":             {next, ownFunds, func(b *book) { b.Review.PhaseInYear = 2027 }},
	} {
		after := before.Clone()
		c.edit(&after)
		for _, s := range c.under {
			if got := closing(t, after, s); c.figure(got) == c.figure(closed[got.Rules]) {
				t.Errorf("%s, under %s: its figure stays at %v", name, got.Rules, c.figure(got))
			}
		}
	}
}

func TestForecastAgesThePremiumsOfTheICS(t *testing.T) {
	b := savings(t, 3, 5)
	b.ICS.Closing.Premiums = &ics.Premiums{Life: 1, LifeBefore: 2}
	later := must(study.Project(t.Context(), b, underICS(certainty), shortPlan(1)))(t).Book
	if got := later.ICS.Closing.Premiums; got.LifeBefore != 1 || got.Life != later.SCR.Premiums.Life || b.ICS.Closing.Premiums.Life != 1 {
		t.Errorf("got %+v a year later", got)
	}
}
