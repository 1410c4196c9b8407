package scr

import (
	"fmt"
	"maps"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// A sheet is the central balance sheet of a scope in one jackknife sample, before risk
// margin and tax.
type sheet struct {
	assets, recoverables, otherLiabilities  float64
	bestEstimate, discretionary, unitLinked float64 // of the projected business
	nonLife                                 float64 // gross best estimate of the rest
	transfers, taxBase                      float64 // to shareholders; book equity and tax losses
}

func (s sheet) netAssets() float64 {
	return s.assets + s.recoverables - s.bestEstimate - s.nonLife - s.otherLiabilities
}

func (a *assessment) sheet(sc *scope, k int) sheet {
	var s sheet
	for _, i := range sc.funds {
		f, book := &a.runs[capital.Central].Funds[i], a.in.Insurer.Funds[i]
		s.assets += f.Assets.Sample(k)
		s.recoverables += f.Recoverables.Sample(k)
		s.otherLiabilities += f.OtherLiabilities.Sample(k)
		s.bestEstimate += f.BestEstimate.Sample(k)
		s.discretionary += f.Discretionary.Sample(k)
		s.unitLinked += f.UnitLinked.Sample(k)
		s.transfers += f.ShareholderTransfers.Sample(k)
		s.taxBase += book.BookEquity + book.TaxLosses
	}
	if sc.funds[0] == 0 {
		net, ceded := a.in.nonLifeProvisions()
		s.nonLife = net + ceded
	}
	return s
}

// A closing is the whole calculation in one jackknife sample.
type closing struct {
	sheet
	margin      margin
	deferredTax float64 // net liability; negative for a net asset
	surplus     float64 // taken out of the best estimate
	deductions  []float64

	transitional float64 // deduction from technical provisions
	lines        lines   // the provisions by line of business

	whole       part   // the undivided insurer
	counted     []part // those whose SCRs add up to the insurer's
	tax         *Tax
	requirement *Requirement
	provisions  Provisions
	minimum     *Minimum

	excess                    float64 // of assets over liabilities
	available, forSCR, forMCR Tiers
}

func (c *closing) ratio() float64    { return c.cover(c.forSCR, c.requirement.Total) }
func (c *closing) mcrRatio() float64 { return c.cover(c.forMCR, c.minimum.MCR) }

func (c *closing) cover(ownFunds Tiers, requirement float64) float64 {
	if c.negligible(requirement) {
		return 0
	}
	return ownFunds.Total() / requirement
}

// negligible reports whether an amount is 0, or is only the rounding of the balance sheet.
func (s sheet) negligible(x float64) bool {
	return capital.Negligible(x, s.assets, s.bestEstimate)
}

func (c *closing) deduction() (sum float64) {
	for _, d := range c.deductions {
		sum += d
	}
	return sum
}

// close computes sample k, without and with the profit-sharing reserve as surplus funds.
// The risk margin, the transitional deduction and deferred tax are the same in both.
func (a *assessment) close(k int, transitional float64) (without, with *closing, err error) {
	whole, parts := a.charges(k)
	without = &closing{sheet: a.sheet(a.whole, k), transitional: transitional}
	referenceWhole, referenceParts := whole, parts
	if a.reference != a {
		referenceWhole, referenceParts = a.reference.charges(k)
	}
	if without.margin, err = a.reference.margin(referenceWhole, k); err != nil {
		return nil, nil, fmt.Errorf("risk margin: %w", err)
	}
	gain := without.netAssets() - without.margin.node.Value - without.taxBase + transitional
	without.deferredTax = max(a.in.Insurer.TaxRate*gain, 0-a.in.TaxAsset)
	with = new(*without)
	net := a.netAssets(without, referenceParts, k)

	surplus := make([]float64, len(parts))
	if err := a.capitalise(without, whole, parts, net, surplus, k); err != nil {
		return nil, nil, err
	}
	for i, s := range a.parts {
		surplus[i] = a.surplusFunds(s, k)
		with.surplus += surplus[i]
	}
	if with.surplus == 0 {
		return without, without, nil
	}
	return without, with, a.capitalise(with, whole, parts, net, surplus, k)
}

// charges returns the charges and volumes of the whole and of each part.
func (a *assessment) charges(k int) (whole part, parts []part) {
	var life, linked []float64
	for _, s := range a.parts {
		sh := a.sheet(s, k)
		life, linked = append(life, sh.bestEstimate-sh.unitLinked), append(linked, sh.unitLinked)
	}
	lifeKeys, linkedKeys := capital.Keys(life), capital.Keys(linked)
	build := func(s *scope, lifeKey, linkedKey float64) part {
		sh := a.sheet(s, k)
		p := part{name: s.name, table: a.table(s, k), volumes: &Volumes{
			LifeProvisions: sh.bestEstimate - sh.unitLinked, NonLifeProvisions: sh.nonLife,
			UnitLinkedExpenses: linkedKey * a.unitLinkedExpenses(k),
		}}
		p.table["fdb"] = capital.Entry{Gross: sh.discretionary}
		if e := a.in.Premiums; e != nil {
			p.volumes.Premiums = &Premiums{Life: lifeKey * e.Life, LifeBefore: lifeKey * e.LifeBefore}
			if s.funds[0] == 0 {
				p.volumes.Premiums.NonLife, p.volumes.Premiums.NonLifeBefore = e.NonLife, e.NonLifeBefore
			}
		}
		return p
	}
	whole = build(a.whole, 1, 1)
	if len(a.parts) == 1 {
		return whole, []part{whole}
	}
	for i, s := range a.parts {
		parts = append(parts, build(s, lifeKeys[i], linkedKeys[i]))
	}
	return whole, parts
}

func (a *assessment) unitLinkedExpenses(k int) float64 {
	if stated := a.in.UnitLinkedExpenses; stated != nil {
		return *stated
	}
	all, yearly := a.sheet(a.whole, k), a.pattern(a.whole.funds, k, expenses)
	if len(yearly) < 2 {
		return 0
	}
	return max(0, yearly[1]) * min(1, capital.Share(max(0, all.unitLinked), all.bestEstimate))
}

// surplusFunds returns the value of a scope's profit-sharing reserves. It cannot exceed
// the discretionary benefits that it is taken from.
func (a *assessment) surplusFunds(s *scope, k int) (sum float64) {
	for _, i := range s.funds {
		f := a.in.Insurer.Funds[i]
		value := a.rules.surplusFunds(max(0, f.ProfitReserve-f.ProfitReserveDue), a.pattern([]int{i}, k, benefits), a.valuation)
		sum += min(value, max(0, a.runs[capital.Central].Funds[i].Discretionary.Sample(k)))
	}
	return sum
}

// netAssets returns each part's assets less liabilities. The parts share the life risk
// margin by their underwriting SCR in the reference undertaking, whose parts are given, and
// the deferred tax by their taxable gains.
func (a *assessment) netAssets(c *closing, parts []part, k int) []float64 {
	n := len(parts)
	net, risks, gains := make([]float64, n), make([]float64, n), make([]float64, n)
	for i, p := range parts {
		life, _ := a.referenceTables(p.table)
		life["fdb"] = p.table["fdb"]
		risks[i] = a.rules.beforeTax(a.formula, part{table: life, volumes: p.volumes}, a.rules.choose(a.formula, life)).Total
	}
	net[0] = c.transitional - c.margin.nonLife
	for i, key := range capital.Keys(risks) {
		s := a.sheet(a.parts[i], k)
		net[i] += s.netAssets() - key*c.margin.life
		gains[i] = net[i] - s.taxBase
	}
	for i, key := range capital.Keys(gains) {
		net[i] -= key * max(0, c.deferredTax)
	}
	return net
}

// capitalise completes a closing from its SCR on, with the surplus funds of each part
// taken out of its best estimate.
func (a *assessment) capitalise(c *closing, whole part, parts []part, net, surplus []float64, k int) error {
	in, r := a.in, a.rules
	c.bestEstimate -= c.surplus
	c.discretionary -= c.surplus
	parts = slices.Clone(parts)
	for i := range parts {
		parts[i] = parts[i].less(surplus[i])
	}
	whole = whole.less(c.surplus)
	c.lines = a.lines(c, k)
	_, offEstimate := c.transitionalParts()
	whole, parts[0] = whole.lessVolume(offEstimate), parts[0].lessVolume(offEstimate)
	c.whole = whole
	if c.counted = parts; a.mode != RingFenced {
		c.counted = []part{whole}
	}
	c.tax = &Tax{Rate: in.Insurer.TaxRate, NetLiability: c.deferredTax, FutureProfits: in.FutureProfitsTax}
	c.requirement = r.aggregate(a.formula, whole, parts, c.tax, a.mode)
	c.provisions = a.provisions(c.sheet, k)
	c.provisions.Guaranteed -= offEstimate
	c.minimum = r.minimum(c.provisions, c.requirement.Total)

	c.deductions = make([]float64, len(parts))
	for i, s := range a.parts {
		var err error
		if c.deductions[i], err = c.requirement.Deduction(s.name, net[i]+surplus[i], a.sheet(s, k).transfers); err != nil {
			return err
		}
	}
	own, taxAsset := in.OwnFunds, max(0, -c.deferredTax)
	c.excess = c.netAssets() - c.margin.node.Value - c.deferredTax - own.subordinated() + c.transitional
	c.available = Tiers{
		Unrestricted: c.excess - taxAsset - own.OwnShares - own.Dividends - own.Participations - c.deduction(),
		Restricted:   own.Restricted, Tier2: own.Tier2, Ancillary: own.Ancillary, Tier3: own.Tier3 + taxAsset,
	}
	c.forSCR, c.forMCR = r.Tiers.eligible(c.available, c.requirement.Total, c.minimum.MCR)
	return nil
}

// less returns the part with surplus funds taken out of its provisions.
func (p part) less(surplus float64) part {
	if surplus == 0 {
		return p
	}
	p.table = maps.Clone(p.table)
	p.table["fdb"] = capital.Entry{Gross: p.table["fdb"].Gross - surplus}
	return p.lessVolume(surplus)
}

// lessVolume returns the part with an amount taken off the life provisions of its operational risk.
func (p part) lessVolume(amount float64) part {
	p.volumes = new(*p.volumes)
	p.volumes.LifeProvisions -= amount
	return p
}

func (a *assessment) provisions(s sheet, k int) Provisions {
	other := a.sums[k].unshared
	p := Provisions{Discretionary: s.discretionary - a.sums[k].discretionary, UnitLinked: s.unitLinked, NonLife: a.in.NonLife}
	p.OtherLife, p.CapitalAtRisk = other.bestEstimate-other.recoverables, a.census.capitalAtRisk
	p.Guaranteed = s.bestEstimate - s.recoverables - p.Discretionary - p.UnitLinked - p.OtherLife
	_, notLife := a.in.nonLifeProvisions()
	p.Guaranteed += notLife // those recoverables are not on life policies
	if a.in.MinimumFloor != nil {
		p.Floor = *a.in.MinimumFloor
	}
	return p
}

// explain returns the trees of the two ratios. owes says that the insurer has other liabilities.
func (c *closing) explain(in *Input, owes bool) (ratio, mcrRatio risk.Node) {
	own, figure := in.OwnFunds, capital.Figure
	gain := c.netAssets() - c.surplus - c.margin.node.Value - c.taxBase + c.transitional
	tax := capital.Cite(figure("deferred_tax", "Net deferred tax liability", c.deferredTax,
		capital.Rate("tax_rate", "Tax rate", in.Insurer.TaxRate),
		figure("taxable_gain", "Net assets above the accounts' equity and tax losses", gain),
		figure("justified_asset", "Most net asset justified", in.TaxAsset)),
		"max(tax_rate * taxable_gain, -justified_asset)", "Art. 15")
	bestEstimate := capital.Total("best_estimate", "Best estimate",
		figure("guaranteed", "Guaranteed benefits", c.bestEstimate+c.nonLife-c.discretionary),
		figure("discretionary", "Future discretionary benefits", c.discretionary))
	excess := capital.Cite(figure("excess_of_assets", "Assets less liabilities", c.excess,
		figure("assets", "Assets", c.assets), figure("recoverables", "Reinsurance recoverables", c.recoverables),
		capital.Cite(bestEstimate, "", "Directive, Art. 77"), c.margin.node, tax,
		figure("subordinated", "Subordinated debt", own.subordinated())),
		"assets + recoverables - best_estimate - risk_margin - deferred_tax - subordinated", "Directive, Art. 88")
	if owes {
		excess = capital.LessOtherLiabilities(excess, c.otherLiabilities)
	}
	if in.Transitional.Base > 0 {
		excess.Children = append(excess.Children, in.Transitional.node())
		excess.Formula += " + transitional_deduction"
	}
	unrestricted := capital.Cite(figure("tier1_unrestricted", "Unrestricted tier 1", c.available.Unrestricted, excess,
		figure("tax_asset", "Net deferred tax asset, in tier 3", max(0, -c.deferredTax)),
		figure("deductions", "Own shares, dividends and participations", own.OwnShares+own.Dividends+own.Participations),
		capital.Cite(figure("ring_fencing", "Restricted own funds of ring-fenced funds", c.deduction()), "", "Art. 81")),
		"excess_of_assets - tax_asset - deductions - ring_fencing", "Art. 70")

	eligible := func(t Tiers, tier1 risk.Node) risk.Node {
		return capital.Cite(capital.Total("own_funds", "Eligible own funds", tier1,
			figure("tier1_restricted", "Restricted tier 1", t.Restricted),
			figure("tier2", "Tier 2", t.Tier2+t.Ancillary), figure("tier3", "Tier 3", t.Tier3)), "", "Art. 82")
	}
	ratio = capital.Rate("ratio", "Solvency ratio", c.ratio(), eligible(c.forSCR, unrestricted), c.requirement.Explain)
	tier1 := figure(unrestricted.Name, unrestricted.Label, unrestricted.Value)
	mcrRatio = capital.Rate("mcr_ratio", "Cover of the MCR", c.mcrRatio(), eligible(c.forMCR, tier1), c.minimum.Explain)
	return capital.Cite(ratio, "own_funds / requirement", "Directive, Art. 100"), capital.Cite(mcrRatio, "own_funds / mcr", "Directive, Art. 128")
}
