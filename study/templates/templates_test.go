package templates_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/templates"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func complete(t *testing.T, b study.Book, s study.Settings) (*study.Closing, *templates.Set) {
	t.Helper()
	c, err := study.Close(t.Context(), b, s)
	if err != nil {
		t.Fatal(err)
	}
	set, err := templates.Complete(t.Context(), b, s, c)
	if err != nil {
		t.Fatal(err)
	}
	return c, set
}

func wantCells(t *testing.T, s *templates.Set, tolerance float64, cells map[string]float64) {
	t.Helper()
	for side, want := range cells {
		if got, _ := evaluate(t, s, side); !(math.Abs(got-want) <= tolerance) {
			t.Errorf("%s: got %v, want %v", side, got, want)
		}
	}
}

// checkProjection sees that S.13.01 is all positive, and that its outflows less inflows are the undiscounted flows.
func checkProjection(t *testing.T, c *study.Closing, s *templates.Set) {
	var got, want float64
	for _, cell := range s.Templates[slices.IndexFunc(s.Templates, func(t scr.Template) bool { return t.Code == "S.13.01" })].Cells {
		column := must(strconv.Atoi(cell.Column[1:]))
		switch {
		case column == 290:
		case cell.Value < 0:
			t.Errorf("S.13.01 has %v", cell)
		case (column-10)%40 < 20:
			got += cell.Value
		default:
			got -= cell.Value
		}
	}
	rates := c.Curves[1].Rates
	for _, fund := range c.Central.Funds {
		for _, f := range fund.Flows {
			for _, series := range [][]float64{
				f.Deaths, f.Surrenders, f.Maturities, f.Annuities, f.Protection, f.Final,
				f.Levies, f.Expenses, f.Commissions, f.InvestmentExpenses, f.Premiums,
			} {
				for date, x := range series {
					want += x * math.Pow(1+rates[max(date-1, 0)], float64(date))
				}
			}
		}
	}
	if !(math.Abs(got-want) <= 1e-9*c.Assets.Value) {
		t.Errorf("S.13.01 adds up to %v, want %v", got, want)
	}
}

// plain returns one contract of two years on a flat 2%, with no death, surrender, profit sharing or tax.
// Its euro savings of 100 earn 1%, and its units of 50 pay a commission of 1%.
func plain() study.Book {
	rules := alm.DefaultRules()
	rules.InvestmentExpense, rules.Units, rules.Levy, rules.TargetMemory = 0, alm.UnitMix{}, 0, 1
	rules.FinancialShare, rules.TechnicalShare, rules.MarginLimit = 0, 0, 0
	point := alm.ModelPoint{Count: 1, Term: 2, Account: alm.Account{Euro: 100, Units: 50, Guarantee: 0.01, UnitCommission: 0.01}}
	return study.Book{
		Curve: curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(curve.Spots(curve.Flat(0.02), 150))},
		ALM: alm.Book{
			Year: 2025, Horizon: 5, Lapses: []alm.LapseRates{{}}, LapseLaw: alm.Corridor{Alpha: -0.05, Beta: -0.01, Gamma: 0.01, Delta: 0.03},
			Mortality: []alm.MortalityTable{{Survivors: []float64{1, 1, 1, 1, 1, 1}}},
			Funds:     []alm.Fund{{Cash: 120, Rules: rules, TargetRate: new(0.0), Savings: []alm.ModelPoint{point}}},
		},
	}
}

// Euro savings pay 100·1.01² in year 2. Units earn the curve, so they are worth 50 and each year's commission 0.5.
func TestProvisionsAndFlowsOfOneContract(t *testing.T) {
	b := plain()
	b.SCR.Transitional.Base = 16
	c, s := complete(t, b, study.Settings{CertaintyEquivalent: true})
	euro := 102.01 / 1.02 / 1.02
	wantCells(t, s, 1e-9, map[string]float64{
		"S.12.01:R0030:C0020": euro, "S.12.01:R0240:C0020": euro, "S.12.01:R0250:C0020": 0,
		"S.12.01:R0230:C0030": 50, "S.12.01:R0030:C0040 - S.12.01:R0260:C0030": 50, "S.12.01:R0030:C0050": 0,
		"S.12.01:R0300:C0020": 100, "S.12.01:R0300:C0030": 50,
		"S.12.01:R0120:C0020 + S.12.01:R0130:C0020": -6, "S.12.01:R0340:C0150 - S.12.01:R0200:C0150": 6,
		"S.13.01:R0010:C0010": 0, "S.13.01:R0020:C0010": 102.01, "S.13.01:R0020:C0050": 50 * 1.02 * 1.02,
		"S.22.01:R0010:C0030": 6, "S.22.01:R0020:C0030": -6, "S.22.01:R0010:C0070": 0,
		"S.26.01:R0120:C0020": 170, "S.26.01:R0120:C0030": c.BestEstimate.Value,
		"S.26.03:R0430:C0020 - S.26.03:R0430:C0040": 0, "S.26.02:R0110:C0050": 120,
	})
	b.ALM.Funds[0].Savings[0].Floor.AtDeath = 50
	_, s = complete(t, b, study.Settings{CertaintyEquivalent: true})
	wantCells(t, s, 1e-9, map[string]float64{"S.12.01:R0030:C0040": 0, "S.12.01:R0030:C0050 - S.12.01:R0260:C0030": 50})
}

// Savings of 101 switch a tenth to units in year 1. Others are paid in years 40 and 41, on either side of a decade.
// A reinsurer pays 40% of a claim of 10 in the middle of year 2, and the template carries it to the end.
func TestProjectionOfSwitchesDecadesAndRecoveries(t *testing.T) {
	b := plain()
	b.ALM.Horizon, b.ALM.Mortality[0].Survivors = 45, slices.Repeat([]float64{1}, 50)
	f := &b.ALM.Funds[0]
	f.Savings[0].SwitchToUnits = 0.1
	f.Savings = append(f.Savings, alm.ModelPoint{Count: 1, Term: 40, Account: alm.Account{Euro: 3}},
		alm.ModelPoint{Count: 1, Term: 41, Account: alm.Account{Euro: 5}})
	f.OtherBusiness = []alm.OtherBusiness{{Cover: alm.Cover{Ceded: 0.4}, Central: []alm.CashFlow{{}, {}, {Benefits: 10}}}}
	_, s := complete(t, b, study.Settings{CertaintyEquivalent: true})
	wantCells(t, s, 1e-9, map[string]float64{
		"S.13.01:R0010:C0010": 10.1, "S.13.01:R0310:C0010": 3, "S.13.01:R0320:C0010": 5,
		"S.13.01:R0020:C0290": 4 * math.Sqrt(1.02),
	})
}

// With no savings there is no with-profit line, whatever the fund spends or shares.
func TestAFundOfProtectionAlone(t *testing.T) {
	b := plain()
	b.ALM.Mortality[0].Survivors = []float64{1, 0.9, 0.7, 0.4, 0.2, 0}
	f := &b.ALM.Funds[0]
	f.Rules, f.FixedExpenses = alm.DefaultRules(), 0.5
	f.Savings, f.Funeral = nil, []alm.Funeral{{SumInsured: 100, Premium: 10}}
	c, s := complete(t, b, study.Settings{CertaintyEquivalent: true})
	if c.Discretionary.Value <= 0 || checkRules(t, c, s) == 0 {
		t.Errorf("got discretionary benefits of %v", c.Discretionary)
	}
	wantCells(t, s, 1e-9, map[string]float64{"S.12.01:R0240:C0020": 0, "S.12.01:R0250:C0020": 0, "S.12.01:R0260:C0020": 0,
		"S.28.01:R0220:C0050": 0, "S.28.01:R0240:C0050": c.BestEstimate.Value})
}

func TestImpactIsThatOfClosingsWithoutEachMeasure(t *testing.T) {
	b, settings := studytest.Brief(must(sample.Mixed(3, 4))), study.Settings{Sampling: esg.Sampling{Scenarios: 16, Batches: 2}}
	b.SCR.Transitional.Base = 800e6
	with, s := complete(t, b, settings)
	b.SCR.Transitional.Base = 0
	withoutDeduction := must(study.Close(t.Context(), b, settings))
	b.Curve.VA = 0
	withoutVA := must(study.Close(t.Context(), b, settings))
	if withoutVA.BestEstimate.Value <= with.BestEstimate.Value || math.Abs(withoutVA.Assets.Value-with.Assets.Value) > 1e-3 {
		t.Error("without the VA, want a higher best estimate and the same assets")
	}
	for column, c := range map[string]*study.Closing{"C0010": with, "C0020": withoutDeduction, "C0060": withoutVA, "C0080": withoutVA} {
		provisions := c.BestEstimate.Value + c.RiskMargin.Value - c.SolvencyII.TransitionalDeduction.Value
		wantCells(t, s, 1e-3, map[string]float64{
			"S.22.01:R0010:" + column: provisions, "S.22.01:R0050:" + column: c.OwnFunds.Value,
			"S.22.01:R0090:" + column: c.Requirement.Value, "S.22.01:R0110:" + column: c.SolvencyII.MCR.Value,
		})
	}
	wantCells(t, s, 1e-3, map[string]float64{
		"S.12.01:R0340:C0150 + S.12.01:R0340:C0210 - S.22.01:R0010:C0060": 0,
		"S.12.01:R0330:C0150 + S.12.01:R0330:C0210":                       with.BestEstimate.Value,
	})
	if _, added := with.SolvencyII.Templates[4].Value("R0340", "C0150"); added {
		t.Error("the closing's own templates have changed")
	}
}

func TestTemplatesOfAClosingToAPrecision(t *testing.T) {
	c, s := complete(t, must(sample.Savings(3, 4)), study.Settings{Precision: 0.02})
	checkRules(t, c, s)
	checkProjection(t, c, s)
}

func TestFlatFile(t *testing.T) {
	_, s := complete(t, plain(), study.Settings{CertaintyEquivalent: true})
	var text strings.Builder
	if err := s.WriteCSV(&text); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(text.String()), "\n")
	var cells int
	for _, template := range s.Templates {
		cells += len(template.Cells)
	}
	if lines[0] != "template,row,column,value" || len(lines) != cells+1 || !slices.IsSorted(lines[1:]) {
		t.Errorf("got the header %q and %d lines, want %d sorted cells", lines[0], len(lines), cells)
	}
	for _, line := range lines[1:] {
		f := strings.Split(line, ",")
		if must(strconv.ParseFloat(f[3], 64)) != s.Value(f[0], f[1], f[2]) || strings.Contains(f[3], "e") || f[3] == "-0" {
			t.Errorf("line %s is not its cell, in plain digits", line)
		}
	}
}

func TestICSHasNoTemplates(t *testing.T) {
	c := &study.Closing{}
	if _, err := templates.Complete(t.Context(), study.Book{}, study.Settings{}, c); err == nil || templates.Of(c).Templates != nil {
		t.Errorf("got the error %v, and %v", err, templates.Of(c))
	}
}

func ExampleComplete() {
	ctx, settings := context.Background(), study.Settings{CertaintyEquivalent: true}
	book := must(sample.Savings(10, 10))
	book.SCR.Transitional.Base = 160e6 // the book is at the end of 2025, so 6/16 of it is deducted
	closing := must(study.Close(ctx, book, settings))

	set := must(templates.Complete(ctx, book, settings, closing))
	fmt.Printf("provisions without the deduction: %+.0f million\n", set.Value("S.22.01", "R0010", "C0030")/1e6)
	// set.Save(ctx, "templates.csv") would write the flat file.

	// Output: provisions without the deduction: +60 million
}

func ExampleOf() {
	closing := must(study.Close(context.Background(), must(sample.Savings(10, 10)), study.Settings{CertaintyEquivalent: true}))
	for _, t := range templates.Of(closing).Templates {
		fmt.Print(t.Code, " ")
	}
	// Output: S.02.01 S.23.01 S.25.01 S.28.01 S.12.01 S.26.01 S.26.02 S.26.03 S.26.06 S.13.01
}
