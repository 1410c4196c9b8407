package input

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// withContracts returns a book that uses every term of a contract, and both ready rules.
func withContracts(t *testing.T) study.Book {
	b := mixed(t)
	general, canton := &b.ALM.Funds[0], &b.ALM.Funds[1]
	b.ALM.ExpectedRate = alm.CompetitorsRate{}
	b.ALM.Lapses, b.ALM.LapseBands = nil, []alm.LapseBand{
		{Table: "euro", Age: 60, Rates: b.ALM.Lapses},
		{Table: "Multi", Rates: []alm.LapseRates{{Total: 0.02}, {Total: 0.03, Partial: 0.01}}},
		{Table: "euro", Age: 18, Rates: []alm.LapseRates{{Total: 0.04}}},
	}
	p := &general.Savings[0]
	p.GuaranteeYears, p.GuaranteeAfter, p.UnitFee, p.UnitRebate = 3, 0.005, 0.015, 0.006
	p.LapseTable, p.SwitchToUnits, p.SwitchToEuro, p.DynamicSwitch = "Multi", 0.02, 0.01, 0.3
	general.Savings[1].UnitFee = 0.01
	plan := &canton.Retirement[0]
	plan.Premium, plan.PremiumYears, plan.PremiumToUnits, plan.PremiumLoading, plan.PremiumCommission = 900, 1, 0.4, 0.02, 0.01
	plan.Annuity.InAdvance, plan.UnitFee, plan.UnitRebate = true, 0.004, 0.004
	a := &general.Annuities[0]
	a.InAdvance, a.Deferral, a.Reserve = true, 2, 10*a.Amount
	r := &general.Rules
	r.ClauseAtOnce, r.MarginFirst, r.CashFirst, r.PPBRelease, general.OtherProvisions = true, true, true, 0.15, 1234.5
	general.Management.Target = alm.PPBTarget{Years: 8}
	canton.Management.Allocation = alm.BufferedEquity{Most: 0.13, Low: -0.01, High: 0.15, Pace: 0.02}

	flows := func(x float64) []alm.CashFlow { return []alm.CashFlow{{}, {Benefits: x, Premiums: 5, Expenses: 1}, {}} }
	other := alm.OtherBusiness{Reserve: 45, Central: flows(50), Mortality: flows(53), Longevity: flows(47),
		Catastrophe: flows(60), LapseUp: flows(51), LapseDown: flows(49), MassLapse: []alm.CashFlow{{Benefits: 18}}}
	other.ID = "loans"
	canton.OtherBusiness = []alm.OtherBusiness{other}
	other.Ceded, other.Outstanding, other.Reinsurer = 0.5, 2, risk.Security{Issuer: "Re", Rating: risk.A}
	general.OtherBusiness = []alm.OtherBusiness{other, {Cover: alm.Cover{ID: "nil flows"}, Central: []alm.CashFlow{{}}}}
	return b
}

func TestContractsSurviveWriting(t *testing.T) {
	want := withContracts(t)
	for _, name := range []string{"book", "book.xlsx"} {
		got := must(Read(t.Context(), saved(t, name, want)))
		if path, differ := deep.Diff(got.ALM, want.ALM); differ || len(got.Warnings) > 0 {
			t.Errorf("%s: the books differ at %q, with warnings %q", name, path, got.Warnings)
		}
	}
}

func TestPlainLapsesBesideBandsAndRulesByPointerAreSaved(t *testing.T) {
	b := withContracts(t)
	b.ALM.Lapses = []alm.LapseRates{{Total: 0.07}}
	b.ALM.Funds[0].Management.Target = &alm.PPBTarget{Level: 0.03, Years: 5}
	if got, want := bestEstimate(t, saveAndLoad(t, b)), bestEstimate(t, b); got != want {
		t.Errorf("got a best estimate of %v, want %v", got, want)
	}
}

// file replaces a table of the reference book by lines that end in " / ".
func file(name, text string) []edit {
	return []edit{{name, "", ""}, {name, "", strings.ReplaceAll(text, " / ", "\n") + "\n"}}
}

func stated(rows ...string) []edit {
	return []edit{{parametersName, "", strings.Join(rows, "\n") + "\n"}}
}

// policies are the required columns of savings, then some more.
func policies(columns string, rows ...string) []edit {
	return file(modelPointsName, "count,pm,tmg,pb_rate,last_rate,load_euro,"+columns+
		" / 1,850,0,0.9,0.02,0.006,"+strings.Join(rows, " / 1,1,0,0.9,0.02,0.006,"))
}

func loadWith(t *testing.T, edits ...[]edit) study.Book {
	t.Helper()
	return load(t, edited(t, slices.Concat(edits...)...))
}

// A refusal is some edits of the reference book, and a part of the one line of their error.
type refusal struct {
	want  string
	edits [][]edit
}

func refused(want string, edits ...[]edit) refusal { return refusal{want, edits} }

func checkRefusals(t *testing.T, cases ...refusal) {
	t.Helper()
	for _, c := range cases {
		_, err := ReadFS(t.Context(), edited(t, slices.Concat(c.edits...)...))
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v\nwant one line with %q", err, c.want)
		}
	}
}

func TestEachFaultOfAContractGivesOneLine(t *testing.T) {
	term := func(columns, values string) []edit { return policies("age,seniority,"+columns, "50,1,"+values) }
	annuity := func(columns, values string) []edit {
		return file("annuities", "count,age,pb_rate,last_rate,"+columns+" / 1,70,0,0,"+values)
	}
	lapses := func(rows string) []edit { return file(lapseName, "table,age,seniority,total,partial / "+rows) }
	business := file(otherBusinessName, "id,reserve / loans,4")
	flows := func(rows string) []edit { return file(otherFlowsName, "id,year,shock,benefits / "+rows) }
	equity := func(rows ...string) []edit { return stated(append(rows, "allocation_rule,buffered_equity")...) }
	checkRefusals(t,
		refused("model_points.csv, row 2, tmg_after: got 0.01, but the guarantee never ends", term("tmg_after", "0.01")),
		refused("model_points.csv, row 2, tmg_years: got -1", term("tmg_years", "-1")),
		refused("model_points.csv, row 2, rebate_uc: got 0.02, want at most the fee", term("fee_uc,rebate_uc", "0.01,0.02")),
		refused("model_points.csv, row 2, rebate_uc: got 0.02, want at most the fee", term("fee_uc,rebate_uc", "0,0.02")),
		refused("model_points.csv, row 2, rebate_uc: got 2, want 0 to 1", term("rebate_uc", "2")),
		refused("model_points.csv, row 2, fee_uc: got 0.9, which takes more", term("fee_uc,load_uc", "0.9,0.2")),
		refused("model_points.csv, row 2, switch_euro: got 1.5", term("switch_euro", "1.5")),
		refused("annuities.csv, row 2, deferral: got 60 years", annuity("amount,deferral", "1,60")),
		refused("annuities.csv, row 2, reserve: got 5 for an annuity of no amount", annuity("amount,reserve", "0,5")),
		refused("retirement.csv, row 2, premium_years: got 15, want at most the 14 years", file("retirement",
			"count,age,seniority,retirement_age,pm,tmg,pb_rate,last_rate,load_euro,annuity_share,premium,premium_years / "+
				"1,50,1,64,9,0,0,0,0,0,1,15")),

		refused(`row 2, lapse_table: the book has no lapse table "mutli": the nearest is "multi"`,
			term("lapse_table", "mutli"), lapses("euro,0,0,0.1,0 / multi,0,0,0.1,0")),
		refused("lapse.csv, row 4, seniority: 0 is also on row 2", lapses("a,60,0,0.1,0 / b,60,0,0.1,0 / A,60,0,0.2,0")),
		refused("lapse.csv, row 4, seniority: got 2, want a row for 1", lapses("a,0,0,0.1,0 / a,60,0,0.1,0 / a,60,2,0.2,0")),
		refused("lapse.csv, row 3, partial: got 7", lapses("a,0,0,0.1,0 / a,60,1,0.1,7 / a,60,0,0.2,0")),
		refused("lapse.csv, row 2, total: got 7", lapses(",,1,7,0 / ,,0,0.1,0")),
		refused(`lapse.csv, row 2, age: got "-5"`, term("lapse_table", "a"), lapses("a,-5,0,0.1,0")),

		refused("other_flows.csv: the file is missing", business),
		refused(`other_flows.csv, row 3, id: got "laons", want an id of other_business.csv: the nearest is "loans"`,
			business, flows("loans,1,,5 / laons,2,,5")),
		refused(`other_flows.csv, row 2, shock: got "expense", want nothing`, business, flows("loans,1,expense,5")),
		refused(`other_flows.csv, row 3, year: year 1 of the central flows of "loans" is also on row 2`,
			business, flows("loans,1,,5 / loans,1,central,5")),
		refused(`other_flows.csv, row 2, year: got "2026"`, business, flows("loans,2026,,5")),
		refused(`other_flows.csv, row 2, benefits: got "-5", want 0 or more`, business, flows("loans,1,,-5")),
		refused(`other_business.csv, row 2, id: "loans" has no central flow in other_flows.csv`, business, flows("loans,1,mortality,5")),
		refused(`other_business.csv, row 3, id: "loans" is also on row 2`,
			file(otherBusinessName, "id,reserve / loans,4 / loans,2"), flows("loans,1,,5")),
		refused(`other_flows.csv, row 2, fund: several funds have "loans"`, file(fundsName, "name / general / PER"),
			file(otherBusinessName, "id,reserve,fund / loans,4, / loans,2,PER"), flows("loans,1,,5")),

		refused(`expected_rate: got "rivals", want market or competitors`, stated("expected_rate,rivals")),
		refused("expected_memory: expected_rate is competitors", stated("expected_rate,competitors", "expected_memory,0.25")),
		refused("ppb_release: got 15", stated("ppb_release,15")),
		refused("other_provisions: got -1", stated("other_provisions,-1")),
		refused("ppb_level: it is for the rule ppb_target", stated("ppb_level,0.03")),
		refused("target_rule: ppb_target needs the parameter ppb_years", stated("target_rule,ppb_target", "ppb_level,0.03")),
		refused(`ppb_years: got "0", want 1 to 30`, stated("target_rule,ppb_target", "ppb_level,0.03", "ppb_years,0")),
		refused("equity_most: got 0.1, want at least equity_least", equity("equity_least,0.2", "equity_most,0.1", "buffer_high,0.1")),
		refused("buffer_high: got 0, want more than buffer_low", equity("equity_least,0", "equity_most,0.1", "buffer_high,0")),
	)
}

func TestFeeIsTheRebateUnlessStated(t *testing.T) {
	b := loadWith(t, policies("age,seniority,fee_uc,rebate_uc", "50,1,,0.006", "50,1,0.015,0.006", "50,1,,"))
	var fees []float64
	for _, p := range b.ALM.Funds[0].Savings {
		fees = append(fees, p.UnitFee)
	}
	listed := slices.Contains(b.Defaults, "model_points.fee_uc: equal to rebate_uc, where it is not stated (1)")
	if !slices.Equal(fees, []float64{0.006, 0.015, 0}) || !listed {
		t.Errorf("got fees of %v, and the defaults %q", fees, b.Defaults)
	}
}

func TestLapseTablesComeInAnyOrderAndLetterCase(t *testing.T) {
	b := loadWith(t, policies("age,seniority,lapse_table", "50,1,EURO", "50,1,"), file(lapseName,
		"table,age,seniority,total,partial / Multi,,1,0.02,0 / euro,60,0,0.03,0 / multi,0,0,0.01,0"))
	want := []alm.LapseBand{
		{Table: "Multi", Rates: []alm.LapseRates{{Total: 0.01}, {Total: 0.02}}},
		{Table: "euro", Age: 60, Rates: []alm.LapseRates{{Total: 0.03}}},
	}
	if _, differ := deep.Diff(b.ALM.LapseBands, want); differ || b.ALM.Lapses != nil || b.ALM.Funds[0].Savings[0].LapseTable != "euro" {
		t.Errorf("got %v for %+v", b.ALM.LapseBands, b.ALM.Funds[0].Savings[0])
	}
	if !slices.Contains(b.Defaults, `model_points.lapse_table: the first, "Multi", where none is named (1)`) {
		t.Errorf("got the defaults %q", b.Defaults)
	}
}

func TestReadyRulesByFund(t *testing.T) {
	b := loadWith(t, file(fundsName, "name / general / PER"), []edit{{parametersName, "name,value", "name,value,fund"}},
		file(allocationName, "fund,year,w_bond,w_equity,w_property,w_fund / PER,1,0,0,0,0"),
		stated("target_rule,PPB target", "ppb_level,3%", "ppb_years,5", "target_rule,none,PER"))
	funds := b.ALM.Funds
	if funds[0].Management.Target != (alm.PPBTarget{Level: 0.03, Years: 5}) || funds[1].Management.Target != nil || len(b.Warnings) > 0 {
		t.Errorf("got %v and %v, with warnings %q", funds[0].Management, funds[1].Management, b.Warnings)
	}
}

func TestReplacedRulesDrawAWarning(t *testing.T) {
	got := loadWith(t, stated("target_rule,ppb_target", "ppb_level,0.03", "ppb_years,5", "expected_rate,competitors")).Warnings
	if len(got) != 2 || !strings.Contains(got[0], "expected_spread: it has no effect") ||
		!strings.Contains(got[1], "target_memory: it has no effect") {
		t.Errorf("got the warnings %q", got)
	}
}

// Each of these reserves is far above the capital of the reference book.
func TestEveryReserveCountsAgainstTheCapital(t *testing.T) {
	for name, edits := range map[string][][]edit{
		"other provisions": {stated("other_provisions,500")},
		"a booked reserve": {file("annuities", "count,age,pb_rate,last_rate,amount,reserve / 1,70,0,0,0.001,500")},
		"other business":   {file(otherBusinessName, "id,reserve / a,500"), file(otherFlowsName, "id,year,benefits / a,1,5")},
	} {
		if got := loadWith(t, edits...).Warnings; len(got) != 1 || !strings.Contains(got[0], "its capital is negative") {
			t.Errorf("%s: got the warnings %q", name, got)
		}
	}
}

func TestSmallPoliciesDrawNoWarningUnlessAllAre(t *testing.T) {
	for cost, warnings := range map[string]int{"0.5": 0, "500": 1} {
		if got := loadWith(t, policies("age,seniority,unit_cost", "50,1,"+cost, "50,1,"+cost)).Warnings; len(got) != warnings {
			t.Errorf("a cost of %s: got the warnings %q", cost, got)
		}
	}
}

func TestDatesGiveCompletedYears(t *testing.T) {
	dated := policies("age,birth_date,subscription_date", ",14/07/1960,2025-03-01", ",1960-12-31,29/02/2016", "40,,20100401")
	spouse := file("annuities", "count,birth_date,amount,pb_rate,last_rate,reversion,spouse_birth_date / 1,1/1/1950,0.1,0,0,0.6,30/6/1955")
	for parameter, want := range map[string][]int{
		"year,2025":       {65, 0, 65, 9, 40, 15, 75, 70},
		"date,2026-02-28": {65, 0, 65, 9, 40, 15, 76, 70},
		"date,2026-07-14": {66, 1, 65, 10, 40, 16, 76, 71},
	} {
		b := loadWith(t, dated, spouse, stated(parameter))
		var got []int
		for _, p := range b.ALM.Funds[0].Savings {
			got = append(got, p.Age, p.Seniority)
		}
		a := b.ALM.Funds[0].Annuities[0]
		if got = append(got, a.Age, a.Spouse.Age); !slices.Equal(got, want) || len(b.Warnings) > 0 {
			t.Errorf("%s: got %v, want %v; warnings %q", parameter, got, want, b.Warnings)
		}
	}
}

// Someone is n years old from their nth birthday to the eve of the next.
func TestAgeLiesBetweenTwoBirthdays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		today := time.Date(2020, 1, rapid.IntRange(1, 4000).Draw(t, "today"), 0, 0, 0, 0, time.UTC)
		born := today.AddDate(0, 0, -rapid.IntRange(0, 40_000).Draw(t, "days"))
		l := &loader{early: &earlyParameters{date: today}}
		form := rapid.SampledFrom([]string{time.DateOnly, "02/01/2006", "2/1/2006"}).Draw(t, "form")
		age := must(must(l.yearsSince(table.Literal(born.Format(form)))).Whole())
		if born.AddDate(age, 0, 0).After(today) || !born.AddDate(age+1, 0, 0).After(today) {
			t.Fatalf("born on %v: got %d on %v", born, age, today)
		}
	})
}

func TestWorkbookDatesGiveAges(t *testing.T) {
	b := savings(t, 1)
	b.ALM.Year = 2025
	pages := must(pagesOf(new(asWritten(&b)), sheetsOf))
	page := &pages[slices.IndexFunc(pages, func(p table.Page) bool { return p.Name == modelPointsName })]
	k, rows := slices.Index(page.Header, "age"), page.Rows
	page.Header[k], page.Rows = "birth_date", func(yield func([]string) bool) {
		rows(func(row []string) bool { row[k] = "1960-07-14"; return yield(row) })
	}
	var data bytes.Buffer
	check(table.WriteWorkbook(&data, pages))
	if got := must(ReadWorkbookFrom(t.Context(), "book.xlsx", &data)).ALM.Funds[0].Savings[0].Age; got != 65 {
		t.Errorf("got the age %d, want 65", got)
	}
}

func TestEachFaultOfADateGivesOneLine(t *testing.T) {
	year := stated("year,2025")
	born := func(dates ...string) []edit { return policies("birth_date,seniority", dates...) }
	const place = "model_points.csv, row 2, birth_date: "
	checkRefusals(t,
		refused(place+"got the date 1960-07-14, and the book has no valuation date to count it from: state the parameter date or year",
			born("14/07/1960,1", "14/07/1961,1")),
		refused(place+`got "31/02/1960", want a date of the calendar`, year, born("31/02/1960,1")),
		refused(place+`got "07/14/1960", want a date of the calendar`, year, born("07/14/1960,1")),
		refused(place+`got "14/07/60", want a year of four digits`, year, born("14/07/60,1")),
		refused(place+`got "01/01/2026", want a day no later than the valuation date, 2025-12-31`, year, born("01/01/2026,1")),
		refused(place+`got "65", want a date`, year, born("65,1")),
		refused(place+`got "1060-01-01", want a day within a lifetime`, year, born("1060-01-01,1")),
		refused(place+"as age, got 135, want 0 to 130", year, born("01/01/1890,1")),
		refused(place+"the row also gives age", year, policies("age,birth_date,seniority", "65,14/07/1960,1")),
		refused("model_points.csv, row 2, age: the row has no value, here or in birth_date", year, born(",1")),
	)
}

// By hand: 50 at mid-year under a flat 2% is 50/1.02^0.5.
func TestOtherFlowsAreValued(t *testing.T) {
	curve := "maturity,zero_rate"
	for year := 1; year <= 60; year++ {
		curve += fmt.Sprint(" / ", year, ",0.02")
	}
	b := loadWith(t, file(curveName, curve), file(otherBusinessName, "id,reserve / a,0"),
		file(otherFlowsName, "id,year,benefits / a,1,50"))
	b.ALM.Funds[0] = b.ALM.Funds[0].Policies(func(r alm.PolicyRow) bool { return r.Cover != nil })
	b.ALM.Funds[0].Cash, b.ALM.Funds[0].Rules.InvestmentExpense = 100, 0
	if got, want := bestEstimate(t, b), 50/math.Sqrt(1.02); math.Abs(got-want) > 1e-9 {
		t.Errorf("got %v, want %v", got, want)
	}
}
