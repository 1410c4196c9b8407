package scr_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// The worked cases are described in testdata/README.md.

var debtKinds = map[string]risk.Kind{
	"bond": risk.Corporate, "covered": risk.Covered, "sovereign_eu": risk.Government, "sovereign_other": risk.OtherGovernment,
	"regional_other": risk.Regional, "infrastructure": risk.Infrastructure, "infrastructure_corporate": risk.InfrastructureCorporate,
	"unrated_insurer": risk.Corporate, "unrated_bank": risk.Corporate, "collateralised": risk.Loan,
	"sts_senior": risk.STSSenior, "sts_nonsenior": risk.STSJunior, "nonsts_senior": risk.SecuritisationSenior,
	"nonsts_nonsenior": risk.SecuritisationJunior, "resecuritisation": risk.Resecuritisation,
}

func debtOf(row reference.Row, ratio string) risk.Holding {
	h := bond(debtKinds[row.Text("kind")], rating(row.Text("cqs")), 0)
	switch row.Text("kind") {
	case "unrated_insurer":
		h.Supervised, h.SolvencyRatio = risk.SupervisedInsurer, row.Float(ratio)
	case "unrated_bank":
		h.Supervised = risk.SupervisedBank
	case "collateralised":
		h.Collateral = row.Float(ratio)
	}
	return h
}

func TestSpreadCases(t *testing.T) {
	for _, row := range reference.CSV(t, "testdata/spread_cases.csv") {
		h := debtOf(row, "ratio")
		h.Duration = row.Float("duration")
		what := row.Text("kind") + " " + row.Text("cqs") + " " + row.Text("duration")
		near(t, what, must(scr.Current().SpreadStress(h)), row.Float("out_stress_current"), 1e-10)
		near(t, what+" in 2027", must(scr.Review2027().SpreadStress(h)), row.Float("out_stress_2027"), 1e-10)
	}
}

func TestEverySpreadBand(t *testing.T) {
	for regime, rules := range map[string]scr.Rules{"current": scr.Current(), "2027": scr.Review2027()} {
		for _, row := range reference.CSV(t, "testdata/spread_tables.csv") {
			if row.Text("regime") != "both" && row.Text("regime") != regime {
				continue
			}
			h := bond(debtKinds[row.Text("table")], rating(row.Text("cqs")), row.Float("duration_above")+1.5)
			near(t, regime+" "+row.Text("table")+" "+row.Text("cqs"), must(rules.SpreadStress(h)), min(1, row.Float("a")+1.5*row.Float("b")), 1e-12)
		}
	}
}

func TestConcentrationCases(t *testing.T) {
	books := make(map[string][]risk.Holding)
	for _, row := range reference.CSV(t, "testdata/concentration_positions.csv") {
		h := debtOf(row, "solvency_ratio")
		h.Issuer, h.Value = row.Text("name"), row.Float("value")
		switch kind := row.Text("kind"); kind {
		case "equity", "property", "cash":
			h.Class = risk.Class(kind)
		case "unit_linked":
			h.Class, h.UnitLinked = risk.Equity, true
		}
		books[row.Text("case")] = append(books[row.Text("case")], h)
	}
	for _, row := range reference.CSV(t, "testdata/concentration_expected.csv") {
		c, name := assetCharges(scr.Current(), books[row.Text("case")]...).Concentration, row.Text("name")
		if name == "TOTAL" {
			near(t, "assets", c.Assets, row.Float("exposure"), 1e-9)
			near(t, "charge", c.Charge, row.Float("out_charge"), 1e-8*c.Charge)
			continue
		}
		issuer, covered := strings.CutSuffix(name, " (covered)")
		covered = covered || name == "Bank F" // it issues covered bonds alone, so the file needs no suffix
		n := c.Names[slices.IndexFunc(c.Names, func(n scr.SingleName) bool { return n.Issuer == issuer && n.Covered == covered })]
		for column, got := range map[string]float64{"exposure": n.Exposure, "threshold": n.Threshold, "g": n.Factor, "out_charge": n.Charge} {
			near(t, name+" "+column, got, row.Float(column), 1e-9)
		}
		if !n.Building && n.Step != row.Int("cqs") {
			t.Errorf("%s has step %d, want %s", name, n.Step, row.Text("cqs"))
		}
	}
}

func TestDefaultCases(t *testing.T) {
	books := make(map[string][]risk.Holding)
	for _, row := range reference.CSV(t, "testdata/default_exposures.csv") {
		h := holding(risk.Class(row.Text("kind")), "", row.Text("name"), rating(row.Text("quality")), row.Float("value"))
		h.RiskMitigation, h.Collateral = row.Float("risk_mitigation"), row.Float("collateral")
		if kind, ok := map[string]risk.Kind{"type2_overdue": risk.Overdue, "type2_other": risk.OtherReceivable}[row.Text("kind")]; ok {
			h.Class, h.Kind = risk.Receivable, kind
		}
		switch ratio, insurer := strings.CutPrefix(row.Text("quality"), "sr="); {
		case insurer:
			h.Supervised, h.SolvencyRatio = risk.SupervisedInsurer, must(strconv.ParseFloat(ratio, 64))
		case ratio == "unrated_bank":
			h.Supervised = risk.SupervisedBank
		case ratio == "zero":
			h.Kind = risk.Government
		}
		books[row.Text("case")] = append(books[row.Text("case")], h)
	}
	for _, row := range reference.CSV(t, "testdata/default_expected.csv") {
		a := assetCharges(scr.Current(), books[row.Text("case")]...)
		d := a.Default
		for column, got := range map[string]float64{
			"total_lgd": d.LossGivenDefault, "sigma": d.Deviation, "out_type1": d.Type1, "out_type2": d.Type2, "out_scr_default": d.Charge,
		} {
			near(t, row.Text("case")+" "+column, got, row.Float(column), 1e-8*got)
		}
		near(t, "aggregated", aggregate(scr.Current(), a.Charges...).BSCR, d.Charge, 1e-12*d.Charge)
	}
}
