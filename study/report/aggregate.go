package report

import (
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

const icsTitle = "ICS capital requirement"

// aggregateJSON holds the keys that both regimes have.
type aggregateJSON struct {
	Requirement risk.Estimate     `json:"requirement"`
	Operational risk.Estimate     `json:"operational"`
	Rules       string            `json:"rules"`
	Retained    map[string]string `json:"retained"`
	Warnings    []string          `json:"warnings,omitempty"`
	Explain     risk.Node         `json:"explain"`
	Unverified  []string          `json:"unverified,omitempty"`
}

func newAggregate[T any](object T, common *aggregateJSON, title, total string, sources []study.Source) *Report {
	basis := study.Basis{Rules: common.Rules, Unverified: common.Unverified, Warnings: common.Warnings, Sources: sources}
	r := newReport(object, basis, "", 100)
	r.heading = []string{common.Rules + ": aggregation, in the unit of the file"}
	r.decimals = decimalsFor(common.Requirement.Value, r.decimals)
	r.headline("Capital requirement", r.amount(common.Requirement))
	r.requirement(title, total, common.Explain, common.Retained)
	r.section("The requirement, unfolded").tree = &common.Explain
	return r
}

// Aggregation lays out the result of [study.Aggregate] as [SCR] or [ICS] does, with the warnings
// and the sources of its basis.
func Aggregation(a *study.Aggregation) *Report {
	if a == nil || absent(a.ICS) && absent(a.SolvencyII) {
		return refused("Aggregation")
	}
	if a.ICS != nil {
		q := *a.ICS
		q.Warnings = a.Warnings
		return ICS(a.Rules, &q, a.Sources...)
	}
	q := *a.SolvencyII
	q.Warnings = a.Warnings
	return SCR(a.Rules, &q, a.Sources...)
}

// SCR lays out a Solvency II requirement aggregated from charges, under the named rules.
// sources are the files that they came from, if any. Its JSON has the keys requirement, bscr and explain.
func SCR(rules string, q *scr.Requirement, sources ...study.Source) *Report {
	if absent(q) {
		return refused("SCR")
	}
	common := aggregateJSON{exactly(q.Total), exactly(q.Operational), rules, q.Retained, q.Warnings, q.Explain, q.Unverified}
	r := newAggregate(struct {
		BSCR    risk.Estimate `json:"bscr"`
		NetBSCR risk.Estimate `json:"net_bscr"`
		AdjTP   risk.Estimate `json:"adj_tp"`
		AdjDT   risk.Estimate `json:"adj_dt"`
		aggregateJSON
		Allocation risk.Node `json:"allocation"`
	}{exactly(q.BSCR), exactly(q.NetBSCR), exactly(q.ProvisionsAdjustment), exactly(q.TaxAdjustment), common, q.Allocation},
		&common, "Solvency capital requirement", "SCR", sources)
	r.allocation(q.Allocation)
	return r
}

// ICS is [SCR] for the Insurance Capital Standard. Its JSON has the keys requirement and explain.
func ICS(rules string, q *ics.Requirement, sources ...study.Source) *Report {
	if absent(q) {
		return refused("ICS")
	}
	common := aggregateJSON{q.Total, exactly(q.Operational), rules, q.Retained, q.Warnings, q.Explain, q.Unverified}
	return newAggregate(struct {
		Diversified risk.Estimate `json:"diversified"`
		TaxEffect   risk.Estimate `json:"tax_effect"`
		aggregateJSON
	}{exactly(q.Diversified), exactly(q.TaxEffect), common}, &common, icsTitle, "Requirement", sources)
}
