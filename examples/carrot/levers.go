package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/examples/internal/beside"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// steer runs chapter 5 on his second baseline: swaps on €STR, the alternative extrapolation and the Commission's shocks.
func steer(ctx context.Context, page beside.Page, book study.Book, s study.Settings, plan study.Plan) (err error) {
	regime := study.SolvencyII{Rules: scr.Current()}
	for _, reform := range study.Proposals2021()[:3] {
		if book, err = reform.Apply(ctx, book, s); err != nil {
			return err
		}
		if reform.Rules != nil {
			reform.Rules(&regime)
		}
	}
	s.Regime = regime
	if err := levers(ctx, page, book, s, plan); err != nil {
		return err
	}
	return shocks(ctx, page, book, s, plan)
}

func levers(ctx context.Context, page beside.Page, book study.Book, s study.Settings, plan study.Plan) error {
	pull := func(name string, levers ...study.Lever) study.Package {
		return study.Package{Name: name, Levers: levers}
	}
	move := func(d study.Decision, by, perYear float64) study.Lever {
		return study.Lever{Decision: d, By: by, PerYear: perYear}
	}
	tried := []struct {
		study.Package
		his string
	}{
		{pull("Equity +1 and property +2.5", move(study.EquityWeight, 0.01, 0), move(study.PropertyWeight, 0.025, 0)), "+5.8"},
		{pull("Equity +1 and property +3.5", move(study.EquityWeight, 0.01, 0), move(study.PropertyWeight, 0.035, 0)), "about +8"},
		{pull("Property +5", move(study.PropertyWeight, 0.05, 0)), "admissible"},
		{pull("Equity +5", move(study.EquityWeight, 0.05, 0)), "a loss"},
		{pull("Purchases of 5 years", move(study.PurchaseMaturity, -5, 0)), "+5.4"},
		{pull("Purchases rated AA", move(study.PurchaseRating, -1, 0)), "+6.7"},
		{pull("Units up to 40%", move(study.UnitShare, 0.18, 0.03)), "+7.6"},
		{pull("Gross guarantees +10 a year", move(study.GrossShare, 0.5, 0.1)), "+14.8"},
		{pull("Loading of 1%", move(study.Loading, 0.002, 0)), "+3.3"},
		{pull("Penalty of 2%", move(study.Penalty, 0.02, 0)), "+3.2"},
		{pull("Entry age up to 65", move(study.EntryAge, 5, 1)), "+3.5"},
		{pull("Volume down to 2%", move(study.Volume, -0.01, 0.001)), "+5.8"},
		{study.StandardPackage(), "+41.5"},
		{study.ExtremePackage(), "+61"},
	}
	var packages []study.Package
	for _, t := range tried {
		packages = append(packages, t.Package)
	}
	r, err := study.FollowLevers(ctx, book, s, plan, packages)
	if err != nil {
		return err
	}
	base := r.Paths[0].Years
	page.Table(fmt.Sprint("Section 5.2: the ratio on his second baseline, and each lever's points in year ", plan.Years))
	page.Row("Today", "104.5%", beside.Percent(base[0].Ratio, 1))
	page.Row("In the last year", "117%", beside.Percent(base[plan.Years].Ratio, 1))
	for i, t := range tried {
		page.Row(t.Name, t.his, beside.Gap(r.Paths[1+i].Years[plan.Years].Ratio.Sub(base[plan.Years].Ratio), point, 1))
	}

	// His charts of these are lost. solvency levers gives them for every lever.
	first := r.Paths[1]
	fmt.Fprintf(page, "\n%s, less the plan, by year; charges are net of profit sharing\n", first.Package)
	const line = "  %4v %8v %8v %9v %8v %8v %12v %17v\n"
	fmt.Fprintf(page, line, "year", "interest", "equity", "property", "spread", "PPB", "rate served", "unrealised gains")
	for year, y := range first.Years {
		was := base[year]
		gap := func(x float64) string { return fmt.Sprintf("%+.2f", x) }
		charge := func(name string) string { return gap(net(y.Modules, name).Value - net(was.Modules, name).Value) }
		fmt.Fprintf(page, line, year, charge("interest"), charge("equity"), charge("property"), charge("spread"),
			gap(y.PPB-was.PPB), gap(100*(*y.RateServed-*was.RateServed)), gap(y.UnrealisedGains-was.UnrealisedGains))
	}
	return nil
}

// net returns the net charge of a sub-module.
func net(modules []study.Module, name string) risk.Estimate {
	for _, m := range modules {
		if i := slices.IndexFunc(m.Parts, func(part study.Module) bool { return part.Name == name }); i >= 0 {
			return m.Parts[i].Net
		}
	}
	return risk.Estimate{}
}

// shocks puts each in year 7 of the standard package. He runs none on spreads or surrenders.
func shocks(ctx context.Context, page beside.Page, book study.Book, s study.Settings, plan study.Plan) error {
	plan.Years, plan.Levers = min(plan.Years, 7), study.StandardPackage().Levers
	ratio := func(shock study.MarketShock) (_ risk.Estimate, err error) {
		shocked := plan
		shock.Year = plan.Years
		if shocked.Path, err = plan.Path.Shocked(shock); err != nil {
			return risk.Estimate{}, err
		}
		f, err := study.Project(ctx, book, s, shocked)
		if err != nil {
			return risk.Estimate{}, err
		}
		return f.Years[len(f.Years)-1].Ratio, nil
	}
	calm, err := ratio(study.MarketShock{})
	if err != nil {
		return err
	}
	page.Table(fmt.Sprintf("Section 5.3: a shock in year %d, under the standard package, in points of that year", plan.Years))
	for _, c := range []struct {
		name, his string
		shock     study.MarketShock
	}{
		{"Equity -30%", "-36", study.MarketShock{Equity: -0.3}},
		{"Property -30%", "-19", study.MarketShock{Property: -0.3}},
		{"Swaps -50 bp", "-48", study.MarketShock{Swaps: -0.005}},
		{"Swaps +50 bp", "+28", study.MarketShock{Swaps: 0.005}},
		{"Spreads +50 bp", "", study.MarketShock{Spreads: 0.005}},
		{"Surrender rates halved", "", study.MarketShock{Lapses: -0.5}},
	} {
		shocked, err := ratio(c.shock)
		if err != nil {
			return err
		}
		page.Row(c.name, c.his, beside.Gap(shocked.Sub(calm), point, 0))
	}
	return nil
}
