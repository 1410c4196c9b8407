package scr_test

import (
	"fmt"
	"testing"

	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// The figures are those that insurers published: see testdata/README.md.
const rounding = 2

func TestPublishedSCR(t *testing.T) {
	for _, row := range reference.CSV(t, "testdata/sfcr_scr.csv") {
		var charges []risk.Charge
		var modules float64
		for i, item := range []string{"market", "default", "life", "health", "nonlife", "operational", "adj_tp", "adj_dt", "add_on"} {
			charges = append(charges, gross(item, row.Float(item)))
			if i < 5 {
				modules += row.Float(item)
			}
		}
		q, name := aggregate(scr.Current(), charges...), row.Text("case")
		near(t, name+" BSCR", q.BSCR, row.Float("out_bscr"), rounding)
		near(t, name+" diversification", q.BSCR-modules, row.Float("out_diversification"), rounding)
		near(t, name+" SCR", q.Total, row.Float("out_scr"), rounding)
	}
}

func TestPublishedSubModules(t *testing.T) {
	parts := map[string][]string{
		"market":      {"interest_up", "equity", "property", "spread", "concentration", "currency"},
		"life":        {"mortality", "longevity", "disability", "expense", "revision", "lapse", "life_catastrophe"},
		"equity":      {"equity_type1", "equity_type2", "equity_infrastructure", "equity_infrastructure_corporate"},
		"nonlife":     {"nonlife_premium_reserve", "nonlife_catastrophe", "nonlife_lapse"},
		"health":      {"health_nslt", "health_slt", "health_catastrophe"},
		"health_nslt": {"health_premium_reserve", "health_nslt_lapse"},
		"health_cat":  {"health_mass_accident", "health_accident_concentration", "health_pandemic"},
		"bscr":        {"market", "default", "life", "health", "nonlife"},
	}
	for _, row := range reference.CSV(t, "testdata/sfcr_submodules.csv") {
		var charges []risk.Charge
		for i, item := range parts[row.Text("module")] {
			charges = append(charges, gross(item, row.Float(fmt.Sprint("x", i+1))))
		}
		near(t, row.Text("case")+" "+row.Text("module"), aggregate(scr.Current(), charges...).BSCR, row.Float("out_total"), rounding)
	}
}

// The published adjustment is the gap between the gross and the net basic SCR.
func TestPublishedAdjustment(t *testing.T) {
	checked := 0
	for _, net := range reference.CSV(t, "testdata/sfcr_submodules.csv") {
		for _, row := range reference.CSV(t, "testdata/sfcr_scr.csv") {
			if net.Text("module") != "bscr" || net.Text("case") != row.Text("case") {
				continue
			}
			charges := []risk.Charge{gross("fdb", 1e9)}
			for i, item := range []string{"market", "default", "life", "health", "nonlife"} {
				charges = append(charges, both(item, row.Float(item), net.Float(fmt.Sprint("x", i+1))))
			}
			near(t, row.Text("case"), aggregate(scr.Current(), charges...).ProvisionsAdjustment, row.Float("adj_tp"), rounding)
			checked++
		}
	}
	if checked != 3 {
		t.Errorf("checked %d cases, want 3", checked)
	}
}

func TestPublishedMCR(t *testing.T) {
	annexXIX := []risk.Segment{
		risk.MedicalExpense, risk.IncomeProtection, risk.WorkersCompensation, risk.MotorLiability, risk.OtherMotor, risk.Marine,
		risk.Fire, risk.GeneralLiability, risk.Credit, risk.LegalExpenses, risk.Assistance, risk.Miscellaneous,
	}
	nonLife := make(map[string][]scr.Business)
	for _, row := range reference.CSV(t, "testdata/sfcr_mcr_nonlife.csv") {
		nonLife[row.Text("case")] = append(nonLife[row.Text("case")], scr.Business{
			Segment: annexXIX[row.Int("mcr_segment")-1], BestEstimate: row.Float("net_best_estimate"), WrittenPremiums: row.Float("net_written_premium"),
		})
	}
	for _, row := range reference.CSV(t, "testdata/sfcr_mcr.csv") {
		name := row.Text("case")
		m := must(scr.Current().MCR(scr.Provisions{
			Guaranteed: row.Float("tp_guaranteed"), Discretionary: row.Float("tp_discretionary"), UnitLinked: row.Float("tp_unit_linked"),
			OtherLife: row.Float("tp_other"), CapitalAtRisk: row.Float("capital_at_risk"),
			NonLife: nonLife[name], Floor: scr.Floor{Life: row.Float("absolute_floor")},
		}, row.Float("scr")))
		near(t, name+" life", m.Life, row.Float("out_linear_life"), rounding)
		near(t, name+" non-life", m.NonLife, row.Float("out_linear_nonlife"), rounding)
		near(t, name+" MCR", m.MCR, row.Float("out_mcr"), rounding)
	}
}

func TestPublishedOwnFunds(t *testing.T) {
	for _, row := range reference.CSV(t, "testdata/sfcr_own_funds.csv") {
		forSCR, forMCR, err := scr.Current().Eligible(scr.Tiers{
			Unrestricted: row.Float("t1_unrestricted"), Restricted: row.Float("t1_restricted"),
			Tier2: row.Float("t2_basic"), Ancillary: row.Float("t2_ancillary"), Tier3: row.Float("t3"),
		}, row.Float("scr"), row.Float("mcr"))
		if err != nil {
			t.Fatal(err)
		}
		near(t, row.Text("case")+" for the SCR", forSCR.Total(), row.Float("out_eligible_scr"), rounding)
		near(t, row.Text("case")+" for the MCR", forMCR.Total(), row.Float("out_eligible_mcr"), rounding)
	}
}

func TestPublishedFrenchDiversification(t *testing.T) {
	for _, row := range reference.CSV(t, "testdata/sfcr_french.csv") {
		var charges []risk.Charge
		var modules float64
		for _, item := range []string{"market", "default", "life", "health", "nonlife"} {
			charges = append(charges, gross(item, row.Float(item)))
			modules += row.Float(item)
		}
		q := aggregate(scr.Current(), charges...)
		near(t, row.Text("case"), q.BSCR-modules, row.Float("out_diversification"), rounding)
	}
}

// MAIF Vie's report for 2022 goes from gross and net modules to eligible own funds, surplus funds among them.
func TestPublishedFrenchClosing(t *testing.T) {
	row, rules := reference.CSV(t, "testdata/sfcr_french.csv")[0], scr.Current()
	charges := []risk.Charge{gross("fdb", row.Float("tp_discretionary"))}
	for _, item := range []string{"market", "default", "life"} {
		charges = append(charges, both(item, row.Float(item), row.Float(item+"_net")))
	}
	q := aggregate(rules, append(charges, gross("operational", row.Float("operational")), gross("adj_dt", row.Float("adj_dt")))...)
	near(t, "net BSCR", q.NetBSCR, row.Float("out_bscr_net"), rounding)
	near(t, "adjustment", q.ProvisionsAdjustment, row.Float("out_adj_tp"), rounding)
	near(t, "SCR", q.Total, row.Float("out_scr"), rounding)

	m := must(rules.MCR(scr.Provisions{
		Guaranteed: row.Float("tp_guaranteed"), Discretionary: row.Float("tp_discretionary"),
		UnitLinked: row.Float("tp_unit_linked"), OtherLife: row.Float("tp_other"),
		CapitalAtRisk: row.Float("capital_at_risk"), Floor: scr.Floor{Life: row.Float("absolute_floor")},
	}, q.Total))
	near(t, "linear MCR", m.Life, row.Float("out_linear"), rounding)
	near(t, "MCR", m.MCR, row.Float("out_mcr"), rounding)

	available := scr.Tiers{Unrestricted: row.Float("t1_unrestricted"), Tier3: row.Float("t3")}
	forSCR, forMCR, err := rules.Eligible(available, q.Total, m.MCR)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "eligible for the SCR", forSCR.Total(), row.Float("out_eligible_scr"), rounding)
	near(t, "eligible for the MCR", forMCR.Total(), row.Float("out_eligible_mcr"), rounding)
}

// Corda's thesis on the ICS has the only published case where rates fall. It prints
// 16,368,018, which its own charges do not give to the last two digits.
func TestRatesDown(t *testing.T) {
	q := aggregate(scr.Current(), gross("interest_down", 1744039), gross("equity", 12272213), gross("property", 2102394),
		gross("spread", 1253182), gross("concentration", 1813126), gross("currency", 1330324))
	near(t, "market", q.BSCR, 16368028, 1)
}
