package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func chargesFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "charges.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func aggregated(t *testing.T, regime, text string) (requirement, bscr float64) {
	t.Helper()
	var got struct {
		Requirement, BSCR risk.Estimate
		Explain           risk.Node
	}
	if err := json.Unmarshal([]byte(succeed(t, "aggregate", "-json", "-regime", regime, chargesFile(t, text))), &got); err != nil || len(got.Explain.Children) == 0 {
		t.Fatalf("got %+v and error %v", got, err)
	}
	return got.Requirement.Value, got.BSCR.Value
}

// The figures are those that insurers published, in thousands of euros.
func TestAggregatePublishedReports(t *testing.T) {
	for _, r := range reference.CSV(t, "../../scr/testdata/sfcr_scr.csv") {
		text := "item,gross\n"
		for _, item := range []string{"market", "default", "life", "health", "nonlife", "operational", "adj_tp", "adj_dt", "add_on"} {
			text += item + "," + r.Text(item) + "\n"
		}
		if scr, bscr := aggregated(t, "sii", text); math.Abs(scr-r.Float("out_scr")) > 2 || math.Abs(bscr-r.Float("out_bscr")) > 2 {
			t.Errorf("%s: got an SCR of %v and a BSCR of %v", r.Text("case"), scr, bscr)
		}
	}
}

// So are these. A module given alone is the whole basic SCR.
func TestAggregatePublishedSubModules(t *testing.T) {
	parts := map[string]string{
		"market":      "interest_up equity property spread concentration currency",
		"life":        "mortality longevity disability expense revision lapse_mass life_catastrophe",
		"equity":      "equity_type1 equity_type2 equity_infrastructure equity_infrastructure_corporate",
		"nonlife":     "nonlife_premium_reserve nonlife_catastrophe nonlife_lapse",
		"health":      "health_nslt health_slt health_catastrophe",
		"health_nslt": "health_premium_reserve health_nslt_lapse",
		"health_cat":  "health_mass_accident health_accident_concentration health_pandemic",
		"bscr":        "market default life health nonlife",
	}
	for _, r := range reference.CSV(t, "../../scr/testdata/sfcr_submodules.csv") {
		text := "item,gross\n"
		for i, item := range strings.Fields(parts[r.Text("module")]) {
			text += item + "," + r.Text(fmt.Sprint("x", i+1)) + "\n"
		}
		if _, got := aggregated(t, "sii", text); math.Abs(got-r.Float("out_total")) > 2 {
			t.Errorf("%s, %s: got %v, want %s", r.Text("case"), r.Text("module"), got, r.Text("out_total"))
		}
	}
}

// A worked case, computed apart from this code, as a French spreadsheet would save it.
func TestAggregateUnderBothRegimes(t *testing.T) {
	const text = "Item;Gross;Net\ninterest_up;300;70\ninterest_down;220;110\nequity;400;130\nproperty;120;40\nspread;350;120\nconcentration;20;8\n" +
		"currency;40;15\nmortality;30;12\nlongevity;50;35\nexpense;80;60\nlapse_up;90;30\nlapse_down;60;45\nLapse mass;260;100\n" +
		"life_catastrophe;10;6\ndefault;25;\nfdb;900;\noperational;48,0;\nadj_dt;-60;\n"
	for regime, want := range map[string][2]float64{"sii": {405.3276, 1079.5514}, "sii-2027": {396.2539, 1059.8370}} {
		if scr, bscr := aggregated(t, regime, text); math.Abs(scr-want[0]) > 1e-4 || math.Abs(bscr-want[1]) > 1e-4 {
			t.Errorf("%s: got %v and %v, want %v", regime, scr, bscr, want)
		}
	}
	if got := succeed(t, "aggregate", chargesFile(t, text)); !strings.Contains(got, "405.33") || !strings.Contains(got, "Mass lapse *") {
		t.Errorf("got:\n%s", got)
	}
	if scr, _ := aggregated(t, "sii", "item,gross,fund\nmarket,30,General\nlife,20,PER\nmarket,0,per\n"); math.Abs(scr-50) > 1e-9 {
		t.Errorf("a ring-fenced fund: got %v, want the plain sum", scr)
	}
}

// Split over two funds, these charges would not diversify: sqrt(30² + 20² + 2 x 0.25 x 30 x 20) is 40.
func TestAggregateKeepsAFundWholeAcrossSpellings(t *testing.T) {
	for _, names := range [][2]string{{"general", "general."}, {"general", "\uff47eneral"}, {"\u00e9pargne", "e\u0301pargne"}} {
		if scr, _ := aggregated(t, "sii", "item,gross,fund\nmarket,30,"+names[0]+"\nlife,20,"+names[1]+"\n"); math.Abs(scr-40) > 1e-9 {
			t.Errorf("%q: got %v, want 40", names, scr)
		}
	}
}

func TestAggregateFaults(t *testing.T) {
	for text, want := range map[string]string{
		"item,gross\nequity,1\nequty,2\n":  `row 3, item: "equty"`,
		"item,gross\nmarket,5\nequity,2\n": "row ",
		"item,gross\nequity,abc\n":         "row 2, gross",
		"item,gross\nmarket,-5\n":          "row 2, gross",
		"item,gross\nadj_tp,5\n":           "row 2, gross",
		"item,net\nequity,1\n":             "gross: the column is missing",
		"item,gross\n":                     "no row",
	} {
		status, stdout, stderr := solvency(t.Context(), "aggregate", chargesFile(t, text))
		if status != exitBadInput || stdout != "" || !strings.Contains(stderr, "charges.csv") || !strings.Contains(stderr, want) || strings.Count(stderr, "\n") != 1 {
			t.Errorf("%q: got status %d and %q, want %q", text, status, stderr, want)
		}
	}
	if status, _, _ := solvency(t.Context(), "aggregate"); status != exitBadUsage {
		t.Errorf("with no file: got status %d", status)
	}
}

func TestRunUnder2027WithEverySolvencyTable(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "book")
	succeed(t, "init", "-points", "10", "-bonds", "10", folder)
	ratio := func() float64 {
		return figures(t, succeed(t, "run", "-json", "-scenarios", "0", "-regime", "sii-2027", folder), "ratio")["ratio"].Value
	}
	before := ratio()
	for name, text := range map[string]string{
		"other_assets":    "class,value,kind\nintangible,1e7,\nreceivable,5e7,overdue\n",
		"nonlife":         "segment,best_estimate,premiums_next_year,claims\nfire,4e7,3e7,4e7\nfire,2e7,1e7,2e7\n",
		"nonlife_run_off": "year,best_estimate\n0,6e7\n1,2e7\n",
		"charges":         "item,gross\nnonlife_catastrophe,2e7\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name+".csv"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if after := ratio(); after >= before {
		t.Errorf("more risk and no more own funds: the ratio goes from %v to %v", before, after)
	}
	got := succeed(t, "run", "-json", "-scenarios", "0", "-regime", "sii-2027", folder)
	for _, key := range []string{"adjustment", "templates", "allocation", "largest_holdings", "mcr"} {
		if !strings.Contains(got, fmt.Sprintf("%q", key)) {
			t.Errorf("no key %s", key)
		}
	}
}

// The first figure is Corda's corrected total, and the second a case worked apart from the library.
func TestAggregateUnderTheICS(t *testing.T) {
	const corda = "item,gross\nmortality,1043672\nmorbidity,6633\nlapse,672180\nexpense,687830\ninterest,3091365\nspread_up,1046389\nspread_down,464739\n" +
		"equity,11303208\nproperty,2102394\ncurrency,1559065\nconcentration,2158484\ncredit,664496\noperational,56105\n"
	if got, _ := aggregated(t, "ics", corda); math.Abs(got-15908542) > 2 {
		t.Errorf("got %v", got)
	}
	const modules = "item,gross\nlife,400\nnonlife,100\ncatastrophe,50\nmarket,900\ncredit,200\noperational,122\ntax_rate,25%\n"
	if got, _ := aggregated(t, "ics", modules); math.Abs(got-1053.4243) > 0.0001 {
		t.Errorf("got %v", got)
	}
	if status, _, stderr := solvency(t.Context(), "aggregate", "-regime", "ics", chargesFile(t, modules+"equity,5\n")); status != 1 || !strings.Contains(stderr, "row 9, item") {
		t.Errorf("got status %d and %s", status, stderr)
	}
}

// Market and life have a correlation of 0.25 (Directive 2009/138/EC, Annex IV): the basic SCR is the root of 3,100.
func TestAggregateReadsTheCodesOfTheTemplate(t *testing.T) {
	const rows = "item,gross\nR0010,30\nR0030,40\nR0060,-14.3\nR0130,5\nR0140,-10\nR0150,-3\nR0160,0\n"
	status, stdout, stderr := solvency(t.Context(), "aggregate", "-json", chargesFile(t, rows+"R0100,55.7\nR0220,47.7\n"))
	var got struct{ Requirement struct{ Value float64 } }
	if err := json.Unmarshal([]byte(stdout), &got); err != nil || status != 0 || stderr != "" {
		t.Fatalf("got status %d, %q and %v", status, stderr, err)
	}
	if want := math.Sqrt(3100) + 5 - 10 - 3; math.Abs(got.Requirement.Value-want) > 1e-12 {
		t.Errorf("got an SCR of %v, want %v", got.Requirement.Value, want)
	}
	for row, want := range map[string]string{
		"R0220,57.7": "row 9, gross: R0220 is 57.7, but the other rows give 47.67",
		"R0120,4":    "row 9, gross: got 4, want 0",
		"R0460,900":  "R0460 of S.25.01 are for information",
		"R0999,1":    `row 9, item: "r0999": unknown item "r0999": want one of`,
	} {
		if _, _, stderr := solvency(t.Context(), "aggregate", chargesFile(t, rows+row+"\n")); !strings.Contains(stderr, want) {
			t.Errorf("%s: got %q, want %q", row, stderr, want)
		}
	}
}
