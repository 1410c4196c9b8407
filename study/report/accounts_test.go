package report_test

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/accounts"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

func accountsOf(t *testing.T, regime study.Regime) (*accounts.Result, *report.Report) {
	b, err := sample.Mixed(3, 4)
	if err != nil {
		t.Fatal(err)
	}
	b.ALM.Funds[1].Name, b.ALM.Horizon = "=SUM(1,2)", 10
	a, err := accounts.Project(t.Context(), b, study.Settings{Regime: regime, Sampling: esg.Sampling{Scenarios: 16}}, accounts.Options{Scenario: 3})
	if err != nil {
		t.Fatal(err)
	}
	return a, report.Accounts(a)
}

// A spreadsheet engine computes each formula again. It must find the value stored beside it, and 0 for a check.
func TestTheFormulasOfTheAccountsHold(t *testing.T) {
	_, r := accountsOf(t, nil)
	var file bytes.Buffer
	if err := r.WriteXLSX(&file); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file, excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	for sheet, checks := range map[string]int{"Summary": 0, "Flows": 1, "Flows by line": 0, "Mean": 5, "Fund 2 Scenario": 5} {
		rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
		if err != nil {
			t.Fatal(err)
		}
		formulas := 0
		for i, row := range rows {
			isCheck := len(row) > 0 && strings.HasPrefix(row[0], "Check")
			if isCheck {
				checks--
			}
			for k, stored := range row[:min(len(row), 8)] {
				name, _ := excelize.CoordinatesToCellName(k+1, i+1)
				formula, _ := book.GetCellFormula(sheet, name)
				if (formula != "") && k == 0 || formula == "" && isCheck && k > 0 && stored != "" {
					t.Errorf("%s %s: got the formula %q", sheet, name, formula)
				}
				if formula == "" {
					continue
				}
				formulas++
				computed, err := book.CalcCellValue(sheet, name, excelize.Options{RawCellValue: true})
				got, _ := strconv.ParseFloat(computed, 64)
				want, _ := strconv.ParseFloat(stored, 64)
				if err != nil || math.Abs(got-want) > 0.01 || isCheck && want != 0 {
					t.Errorf("%s %s: %s gives %s (%v), and the cell holds %s", sheet, name, formula, computed, err, stored)
				}
			}
		}
		if formulas == 0 || checks != 0 {
			t.Errorf("%s: got %d formulas, and %d checks too few", sheet, formulas, checks)
		}
	}
}

// The ICS also has an adjustment to its curve, which must not take the key of the estimator's.
func TestTheKeysOfTheAccounts(t *testing.T) {
	a, r := accountsOf(t, study.ICS2024())
	var text bytes.Buffer
	if err := r.WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	type figure struct{ Value float64 }
	type view map[string]any
	var got struct {
		Years      []int
		Rules      string
		Adjustment figure
		Flows      struct{ Discounted map[string][]float64 }
		Accounts   struct{ Quantiles []view }
		Funds      []struct {
			Name       string
			Adjustment figure
		}
	}
	if err := json.Unmarshal(text.Bytes(), &got); err != nil {
		t.Fatal(err)
	}
	if got.Adjustment.Value != a.Adjustment.Value || got.Funds[1].Adjustment.Value != a.Funds[1].Adjustment.Value || got.Rules == "" ||
		len(got.Flows.Discounted["commissions"]) != len(got.Years) || got.Accounts.Quantiles[6]["level"] != 0.995 || len(got.Accounts.Quantiles[6]) != 6 {
		t.Errorf("got %.300v", got)
	}
	if page := r.HTML(); !strings.Contains(page, "no forecast") || strings.Count(page, "<svg") != 3 {
		t.Error("the page lacks its fans, or does not say that they are no forecast")
	}
}
