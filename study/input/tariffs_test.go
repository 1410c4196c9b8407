package input

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/study"
)

const tariffHeader = "tariff,tmg,pb_rate,last_rate,load_euro"

// tariffsWith returns a table of one sound tariff, euro, with more columns.
func tariffsWith(columns, values string) []edit {
	return file(tariffsName, tariffHeader+","+columns+" / euro,0,0.9,0.02,0.006,"+values)
}

// naming returns policies that have only their own columns, and name these tariffs.
func naming(tariffs ...string) []edit {
	rows := "count,age,seniority,pm,tariff"
	for _, name := range tariffs {
		rows += fmt.Sprint(" / 1,50,1,", 800/len(tariffs), ",", name)
	}
	return file(modelPointsName, rows)
}

func TestEveryTableOfPoliciesFitsAColumnSet(t *testing.T) {
	for _, table := range policyTables() {
		if len(table.Columns) > 64 {
			t.Errorf("%s has %d columns: widen columnSet", table.Name, len(table.Columns))
		}
	}
}

// Whichever cells are moved to a tariff, and whatever a tariff says of the others, the book is the same.
func TestTariffsSupplyWhatPoliciesLeaveOut(t *testing.T) {
	t.Parallel()
	want := withContracts(t)
	want.ALM.Funds[1].OtherBusiness = nil
	folder, whole := saved(t, "book", want), make(draft)
	for _, entry := range must(os.ReadDir(folder)) {
		text := string(must(os.ReadFile(filepath.Join(folder, entry.Name()))))
		whole = whole.with(strings.TrimSuffix(entry.Name(), ".csv"), strings.TrimPrefix(text, "\ufeff"))
	}
	rapid.Check(t, func(r *rapid.T) {
		name := rapid.SampledFrom(policyTables()).Draw(r, "table").Name
		d, rows := whole.with(tariffsName, "tariff / a"), whole[name]
		line := rapid.IntRange(2, len(rows)).Draw(r, "line")
		for k, column := range rows[0] {
			switch value := rows[line-1][k]; {
			case column == "id" || value == "":
			case rapid.Bool().Draw(r, column):
				d = d.cell(tariffsName, 2, column, value).cell(name, line, column, "")
			default:
				d = d.cell(tariffsName, 2, column, "not read")
			}
		}
		got, err := d.cell(name, line, tariffColumn, "A").read(t)
		if err != nil {
			r.Fatal(err)
		}
		if path, differ := deep.Diff(got.Book.ALM, want.ALM); differ || len(got.Book.Warnings) > 0 {
			r.Fatalf("the books differ at %q, with warnings %q", path, got.Book.Warnings)
		}
	})
}

func TestEachFaultOfATariffGivesOneLine(t *testing.T) {
	sound, two := tariffsWith("bonus", "0"), naming("euro", "euro")
	checkRefusals(t,
		refused(`model_points.csv, row 3, tariff: got "uero", want a tariff of tariffs.csv: the nearest is "euro"`,
			sound, naming("euro", "uero", "uero")),
		refused(`model_points.csv, row 2, tariff: got "euro", but the book has no table tariffs`, naming("euro", "multi")),
		refused(`tariffs.csv, row 2, bonus: got "x", want a number (for model_points.csv, row 2)`, tariffsWith("bonus", "x"), two),
		refused("tariffs.csv, row 2, penalty: got 3, want 0 to 1", tariffsWith("penalty", "3"), two),
		refused("tariffs.csv, row 2, tmg_after: got 0.01, but", tariffsWith("tmg_after", "0.01"), two),
		refused(`tariffs.csv, row 2, fund: got "PER"`, tariffsWith("fund", "PER"), two),
		refused(`tariffs.csv, row 2, lapse_table: the book has no lapse table "a"`, tariffsWith("lapse_table", "a"), two),
		refused(`tariffs.csv, row 2, table: no mortality table is named "TG"`, tariffsWith("table", "TG"), two),
		refused("tariffs.csv, row 1, penality: no table of policies has this column: did you mean penalty?", tariffsWith("penality", "0"), two),
		refused("tariffs.csv, row 2, id: the row has its name in tariff", tariffsWith("id", "7"), two),
		refused(`tariffs.csv, row 3, tariff: "EURO" is also on row 2`, tariffsWith("bonus", "0 / EURO,0,0,0,0,0"), two),
		refused("tariffs.csv, row 3, tariff: the row has no name", tariffsWith("bonus", "0 / ,0,0,0,0,0"), two),
		refused("model_points.csv, row 1, load_euro: the column is missing", file(tariffsName, "name,tmg,pb_rate,last_rate / euro,0,0,0"), two),
		refused(`model_points.csv, row 3, tmg: neither the row nor its tariff "b" gives a value`,
			tariffsWith("bonus", "0 / b,,0,0,0,0"), naming("euro", "b", "b")),
		refused("model_points.csv, row 3, pm: got -1", sound, file(modelPointsName, "count,age,seniority,pm,tariff / 1,50,1,9,euro / 1,50,1,-1,euro")),
	)
}

func TestOwnFormReplacesThatOfTheTariff(t *testing.T) {
	b := loadWith(t, stated("year,2025"), tariffsWith("seniority,fee_uc", "7,0.02"), file(modelPointsName,
		"count,age,pm,tariff,subscription_date,rebate_uc / 1,50,400,euro,2020-01-01,0.01 / 1,50,400,euro,,"))
	own, supplied := b.ALM.Funds[0].Savings[0], b.ALM.Funds[0].Savings[1]
	if own.Seniority != 5 || own.UnitFee != 0.02 || own.UnitRebate != 0.01 || supplied.Seniority != 7 {
		t.Errorf("got %+v and %+v", own, supplied)
	}
}

func TestDefaultsAndWarningsOfTariffs(t *testing.T) {
	b := loadWith(t, naming("euro", "euro", "b"), tariffsWith("penalty,bonus,transfer",
		"0.2,0,0.1 / b,0,0.9,0.02,0.006,,0,0 / unused,x,7,,,0.9,,0.1"))
	want := []string{
		"tariffs.csv, row 2, penalty: got 20%, outside the usual 0% to 5%: if 0.2% is meant, write it with its sign",
		"tariffs.csv, row 2, transfer: it has no effect, since the policies of this tariff are in model_points, with no such column",
	}
	if !slices.Equal(b.Warnings, want) {
		t.Errorf("got the warnings %q", b.Warnings)
	}
	listed := strings.Join(b.Defaults, "\n") + "\n"
	if !strings.Contains(listed, "model_points.penalty: 0, where the cell is blank (1)\n") ||
		!strings.Contains(listed, "model_points.load_uc: 0\n") || strings.Contains(listed, "model_points.bonus") {
		t.Errorf("got the defaults %q", b.Defaults)
	}
}

// byPolicy returns a book of single policies on some tariffs.
func byPolicy(t testing.TB, policies, tariffs int) study.Book {
	b := savings(t, tariffs)
	models, all := b.ALM.Funds[0].Savings, make([]alm.ModelPoint, policies)
	for i := range all {
		p := models[i%tariffs]
		share := float64(tariffs) / float64(policies) * (0.5 + float64(i%997)/997)
		cents := func(x float64) float64 { return float64(int(100*x*share)) / 100 }
		p.ID, p.Count, p.Euro, p.Units = fmt.Sprint("P", i), 1, cents(p.Euro), cents(p.Units)
		p.Age, p.Seniority, p.Sex = 30+i%61, i%23, []alm.Sex{alm.Male, alm.Female}[i/7%2]
		p.ContractCost = float64(i % tariffs)
		all[i] = p
	}
	b.ALM.Funds[0].Savings = all
	return b
}

func TestBookWrittenByTariffLoadsTheSame(t *testing.T) {
	for name, want := range map[string]study.Book{
		"policies": byPolicy(t, 300, 7), "policies.xlsx": byPolicy(t, 30, 7), "contracts": withContracts(t), "funds": twoFunds(t),
	} {
		path := filepath.Join(t.TempDir(), name)
		check(WriteByTariff(t.Context(), path, want))
		if at, differ := deep.Diff(must(Read(t.Context(), path)).ALM, want.ALM); differ {
			t.Errorf("%s: the books differ at %s", name, at)
		}
		if name != "policies" {
			continue
		}
		tariffs := string(must(os.ReadFile(filepath.Join(path, "tariffs.csv"))))
		rows := string(must(os.ReadFile(filepath.Join(path, "model_points.csv"))))
		if strings.Count(tariffs, "\n") != 1+7 || strings.Contains(rows, "tmg") {
			t.Errorf("got the tariffs\n%sfor\n%.200s", tariffs, rows)
		}
	}
}

func TestRowsOfMixedFundsKeepTheirOrderAndTheirLines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var store rowStore[int]
		want := make([][]int, 4)
		for line, fund := range rapid.SliceOf(rapid.IntRange(0, 3)).Draw(t, "funds") {
			store.add(&line, fund, line, 0)
			want[fund] = append(want[fund], line)
		}
		for fund, got := range store.split(len(want)) {
			if !slices.Equal(got.items, want[fund]) || !slices.Equal(got.lines, want[fund]) || cap(got.items) > len(got.items) {
				t.Fatalf("fund %d: got %v, want %v and no room that another fund uses", fund, got, want[fund])
			}
		}
	})
}

func TestProgressCoversTheReadingAndCanStopIt(t *testing.T) {
	for name, policies := range map[string]int{"book": 5000, "book.xlsx": 300} {
		path := saved(t, name, byPolicy(t, policies, 7))
		var shares []float64
		must(ReadBook(t.Context(), path, func(done, total int) { shares = append(shares, float64(done)/float64(total)) }))
		if n := len(shares); n < 8 || !slices.IsSorted(shares) || shares[0] > 0.2 || shares[n-1] != 1 {
			t.Errorf("%s: got the steps %v", name, shares)
		}
		ctx, cancel := context.WithCancel(t.Context())
		last := 0
		_, err := ReadBook(ctx, path, func(done, _ int) { last = done; cancel() })
		if cancel(); !errors.Is(err, context.Canceled) || last > allSteps/2 {
			t.Errorf("%s: got %v after step %d, want an early stop", name, err, last)
		}
	}
}
