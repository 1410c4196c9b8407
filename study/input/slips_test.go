package input

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/study"
)

// slipsFolder holds a small synthetic book, as CSV in base and as workbooks with one slip each.
const slipsFolder = "testdata/slips"

func slipped(t testing.TB, edits ...edit) fstest.MapFS {
	t.Helper()
	return editedFrom(t, slipsFolder+"/base", edits...)
}

// said returns the errors or the warnings of a book.
func said(b study.Book, err error) string {
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.Join(b.Warnings, "\n")
}

func readCharges(t *testing.T, text string) (*ChargesFile, error) {
	path := filepath.Join(t.TempDir(), "c.csv")
	check(os.WriteFile(path, []byte(strings.ReplaceAll(text, " / ", "\n")), 0o600))
	return ReadCharges(path)
}

func TestSlipsAreNamed(t *testing.T) {
	const b4 = "148,corporate,Société Témoin"
	issuer := func(name string) edit { return edit{"bonds", b4, "148,corporate," + name} }
	above := func(table, row, header string) edit { return edit{table, header, row + "\n" + header} }
	for _, c := range []struct {
		edit
		want string
	}{
		{above("parameters", "lapse_law,upper", "name,value"), "error: parameters.csv, row 1: this looks like a row of the table"},
		{above("parameters", "Tax,30%", "name,value"), "error: parameters.csv, row 1: this looks like a row"},
		{above("parameters", "currency,USD", "name,value"), "error: parameters.csv, row 1: this looks like a row"},
		{above("parameters", "Year,2025", "name,value"), "row 1 holds a number, but is above the header"},
		{above("mortality_tables", "Makeham TH00-02", "source"), "error: mortality_tables.csv, row 1: this looks like a row"},
		{edit{"correlation", "", "rate,equity,0.2\ndriver_1,driver_2,correlation\nrate,property,0\n"}, "error: correlation.csv, row 1: this looks like a row"},
		{edit{"funds", "", "name\ngeneral\nname\n"}, "error: funds.csv, row 3: this is a second header"},
		{edit{"lapse", "", "seniority,total,partial\n1,0.03,0.02\n"}, "error: lapse.csv, row 3: this is a second header"},

		{edit{"index_lines", "", "Total immobilier,property,30,35,,,Offices,1\n"}, `row 4, id: "Total immobilier" counts like any other row`},
		{edit{"index_lines", "", "equity Total,equity,80,100,,listed,Equity index,1\n"}, `row 4, id: "equity Total" counts like`},
		{edit{"index_lines", "", "SOUS-TOTAL (actions),equity,80,100,,listed,Equity index,1\n"}, "remove it if it is a subtotal"},
		{edit{"index_lines", "", "Ensemble,equity,110,135,,listed,Equity index,1\n"}, "row 4, cost: it is the sum of the rows from row 2 on"},
		{edit{"bonds", "", ",300,0.035,6,300,297,corporate,,A,\n"}, "row 6, nominal: it is the sum of the rows from row 4 on"},
		{edit{"bonds", "B1,", "All,900,0.03,12,880,859,,,,\nB1,"}, "row 2, nominal: it is the sum of the rows below"},
		{edit{"model_points", "", "All,20,57,7,20,900,300,0,0.85,0.025,0.006,0,0,0,0,0\n"}, "row 4, count: it is the sum of the rows from row 2 on"},

		{edit{"bonds", "Firm X,A,", "Firm X,A,nan"}, `error: bonds.csv, row 3, currency: got "nan", want an ISO 4217 code`},
		{edit{"bonds", "Firm X,A,", "Firm X,A,EUE"}, `error: bonds.csv, row 3, currency: got "EUE"`},
		{edit{"parameters", "", "bank_currency,UDS\n"}, `error: parameters.csv, row 23, bank_currency: got "UDS"`},

		{issuer("Societe Temoin"), `bonds.csv, row 5, issuer: "Societe Temoin" and "Société Témoin" count as two issuers`},
		{issuer("Société-Témoin."), "count as two issuers"},
		{edit{"parameters", "Bank Z", "Firm-X"}, `parameters.csv, row 19, bank: "Firm-X" and "Firm X" count as two`},
		{issuer("#N/A N/A"), `error: bonds.csv, row 5, issuer: got "#N/A N/A", which is a formula that failed`},
		{issuer("#NV"), "a formula that failed"},
		{issuer("#¡VALOR!"), "a formula that failed"},
		{issuer("Err:502"), "a formula that failed"},
		{edit{"parameters", "Bank Z", "#REF!"}, `error: parameters.csv, row 19, bank: got "#REF!", which is a formula`},
		{issuer("NULL"), `bonds.csv, row 5, issuer: "NULL" is taken for a name`},
		{issuer("nan"), `"nan" is taken for a name`},
		{issuer("#n/a"), "is taken for a name"},
		{issuer("#Ref!"), "is taken for a name"},
		{issuer("N.D."), "is taken for a name"},
		{issuer("--"), "is taken for a name"},
		{issuer("0"), "is taken for a name"},
		{issuer("SOCIETÉ TÈMOIN"), "count as two issuers"},
		{edit{"bonds", "", "B5,10,0.03,5,10,10,,Œuvre,,\nB6,10,0.03,6,10,10,,Oeuvre,,\n"}, "count as two issuers"},
		{issuer("Société Témoin S.A."), "count as two issuers"},
		{issuer("SociÃ©tÃ© TÃ©moin"), "count as two issuers"},
		{issuer("Soci?t? T?moin"), "count as two issuers"},
		{issuer("Soci\x8et\x8e T\x8emoin"), "count as two issuers"}, // Mac Roman
		{edit{"index_lines", "", ",property,30,35,,,Total immobilier,1\n"}, `row 4, issuer: "Total immobilier" counts like`},
		{issuer("Sous-total"), "remove it if it is a subtotal"},
		{edit{"bonds", "B2", "Somme de market"}, "remove it if it is a subtotal"},
		{edit{"index_lines", "80,100", "80,100000"}, "row 2, market: it is over 100 times the cost"},
		{edit{"bonds", "B2,100,0.0025,10,80,72,corporate,Firm X,A,\nB3,", "\"B2,100,0.0025,10,80,72,corporate,Firm X,A,\nB3\","},
			"bonds.csv: row 3 has quotes in column 1 that run over several lines"},
		{edit{"funeral", "", "age,sum_insured,premium,id\u202870,5,0,F1\u2028"}, "error: funeral.csv, row 1: the lines end in the character U+2028"},

		{edit{"model_points", ",0.0025,", ",0.25,"}, "row 2, tmg: got 25%, outside the usual -2% to 6%: if 0.25% is meant"},
		{edit{"model_points", ",0.0017,", ",0.17,"}, "row 2, exp_euro: got 17%"},
		{edit{"model_points", ",0.0017,0.002,", ",0.0017,0.2,"}, "row 2, exp_uc: got 20%"},
		{edit{"model_points", "0.002,0.01\n", "0.002,1\n"}, "row 2, penalty: got 100%"},
		{edit{"parameters", "", "invest_expense,0.05\n"}, "row 23, invest_expense: got 5%"},
		{edit{"parameters", "", "tax,0.25%\n"}, "row 23, tax: got 0.25%"},
		// The bond yields 35.42%, and 1.3542 / 1.03 is 1.3148.
		{edit{"bonds", ",0.0025,", ",0.25,"}, "row 3, market: with a coupon of 25%, it implies a spread of 31.5%"},
		{edit{"bonds", ",0.0025,", ",0.125,"}, "row 3, market: with a coupon of 12.5%, it implies a spread"},

		{edit{"annuities", "", "count,age,amount,pb_rate,last_rate\n1,65,1000,0,0\n"}, "so its capital is negative"},
		{edit{"funeral", "", "age,sum_insured,premium\n70,5000,0\n"}, "so its capital is negative"},
		{edit{"nonlife", "", "segment,best_estimate\nfire,5000\n"}, "so its capital is negative"},

		{edit{"bonds", ",0.0025,10,", ",0.0025,47848,"}, "give the cell the format of a date"},
		{edit{"curve", "5,0.03", "5,-"}, `error: curve.csv, row 3, swap_rate: got "-", want a number: if it is 0`},
		{edit{"swaptions", "", "expiry,5Y\n6M,0.0066\n"}, `error: swaptions.csv, row 2, expiry: got "6M"`},
		{edit{"swaptions", "", "expiry,5Y\n5.5,0.0066\n"}, "round it if a day count gave it"},
		{edit{"bonds", ",490,", ",11\xca363.91,"}, "another encoding, such as Mac Roman"},
	} {
		if got := said(ReadFS(t.Context(), slipped(t, c.edit))); !strings.Contains(got, c.want) {
			t.Errorf("%q: got %s\nwant %s", c.new, got, c.want)
		}
	}
}

func TestWhatOnlyLooksLikeASlipGetsNoWarning(t *testing.T) {
	for _, e := range []edit{
		{"bonds", "Firm X", "TotalEnergies"},
		{"bonds", "Firm X", "Total SE"},
		{"bonds", "", "R 40,81.35,0.03,5,81.35,81,,,,\nR 50,142.37,0.03,6,142.37,142,,,,\nR 60,223.72,0.03,7,223.72,223,,,,\n"},
		{"bonds", "Firm X", "Total"},
		{"bonds", "B2", "Total SE 0.25% 2035"},
		{"bonds", "B2", "TotalEnergies 2035"},
		{"bonds", "B2", "#2"},
		{"bonds", "B2", "Total Capital International"},
		{"bonds", "B2", "TOTAL 0.25% 07/2035"},
		{"bonds", "Firm X", "Total Gabon"},
		{"bonds", "Firm X", "Département de la Somme"},
		{"bonds", "Firm X", "\"Firm X, Y\nand Z\""},
		{"bonds", "", "B5,10,0.03,5,10,10,,Müller,,\nB6,10,0.03,6,10,10,,Möller,,\n"},
		{"indices", "", "name\nother\n"},
		{"bonds", "148,corporate,Société Témoin", "148,corporate,SOCIÉTÉ  TÉMOIN\u200b"},
		{"bonds", "0.0025,10,80,72,corporate,Firm X,A", "0.11,10,80,72,corporate,Firm X,B"},
		{"bonds", "", "B5,100,0.03,5,100,100,,,,\nB6,100,0.03,6,100,100,,,,\nB7,200,0.03,7,200,200,,,,\n"},
		{"bonds", "id,", "Bonds at 31/12/2025,in EUR\nid,"},
		{"index_lines", "shares", "Pimco Total Return"},
		{"model_points", ",0.0025,", ",0.045,"},
		{"parameters", "name,value", "Assumptions,closing of 2025\nname,value"},
		{"parameters", "name,value", "Title\nname,value"},
		{"parameters", "name,value", "Title,My parameters\nCurrency,EUR\nname,value"},
		{"curve", "maturity,", "2025\nmaturity,"},
		{"annuities", "", "count,age,amount,pb_rate,last_rate\n1,65,1,0,0\n"},
	} {
		if got := said(ReadFS(t.Context(), slipped(t, e))); got != "" {
			t.Errorf("%q: got %s", e.new, got)
		}
	}
}

func TestOrdinaryFormsGiveTheSameBook(t *testing.T) {
	quotes := edit{"swaptions", "", "expiry,tenor,volatility\n5,5,0.0066\n5,10,0.0061\n10,10,0.006\n"}
	want := load(t, slipped(t, quotes))
	bonds := string(slipped(t)["bonds.csv"].Data)
	lines := strings.Split(strings.TrimSpace(bonds), "\n")
	for _, e := range []edit{
		{"bonds", bonds, strings.Join(lines, "\r") + "\n"},
		{"bonds", "\nB3", "\rB3"},
		{"bonds", "", "\x1a"},
		{"bonds", bonds, "OUTPUT_FORMAT,x\nNUMLINES,4\n!," + lines[0] + "\nVARIABLE_TYPES,T2\n*," + strings.Join(lines[1:], "\n*,") + "\n##END##\nmade by Prophet\n"},
		{"bonds", ",18,", ",18Y,"},
		{"curve", "\n1,0.03,\n5,0.03,\n10,", "\n0,,\n12M,300 bp,\n5Yr,3 %,\n10Y,"},
		{"parameters", "llp,20", "llp,20Y"},
		{"parameters", "va,0", "va,-"},
		{"model_points", "0.002,0\n", "0.002, -   \n"},
		{"swaptions", quotes.new, "expiry,5Y,10Y\n5Y,0.0066,0.0061\n10Y,,0.006\n"},
		{"swaptions", quotes.new, "Normal volatilities;31\n;5 ans;10 ans\n5 ans;66 bp;61pb\n10 ans;-;0,60%\n"},
		{"swaptions", quotes.new, "Expiry \\ Tenor,5,10,convention\n5.0722,0.0066,0.0061,normal\n10.0055,,0.006,\n"},
	} {
		got, err := ReadFS(t.Context(), slipped(t, quotes, e))
		got.Sources, got.Defaults = nil, want.Defaults
		if path, differ := deep.Diff(got, want); err != nil || differ {
			t.Errorf("%q: got %s, and a book that differs at %s", e.new, said(got, err), path)
		}
	}
}

func TestABookOfCashNeedsNothingForOtherAssets(t *testing.T) {
	files := slipped(t, edit{"reinvestment", "", ""}, edit{"parameters", "cash,30", "cash,1000"},
		edit{"parameters", "equity_volatility,0.18\nproperty_volatility,0.1\n", ""},
		edit{"model_points", ",600,200,", ",600,0,"}, edit{"model_points", ",300,100,", ",300,0,"})
	for _, name := range []string{"bonds.csv", "index_lines.csv"} {
		header, _, _ := strings.Cut(string(files[name].Data), "\n")
		files[name].Data = []byte(header)
	}
	b, err := ReadFS(t.Context(), files)
	if got := said(b, err); got != "" {
		t.Fatal(got)
	}
	if _, err := study.Close(t.Context(), b, study.Settings{Sampling: esg.Sampling{Scenarios: 16}}); err != nil {
		t.Error(err)
	}
}

func TestCellsThatAreNotWhatTheyStore(t *testing.T) {
	for file, want := range map[string]string{
		"error_cell":    "which is a formula that failed",
		"date_in_count": "row 2, count: got the date 2025-12-31, want a number",
		"merged_across": `row 2, uc: the cells "F2:G2" are merged`,
		"unfinished":    `"model_points": the workbook was saved before its calculation was complete`,
	} {
		if got := said(Read(t.Context(), filepath.Join(slipsFolder, file+".xlsx"))); !strings.Contains(got, want) {
			t.Errorf("%s: got %s\nwant %s", file, got, want)
		}
	}
	for _, file := range []string{"almost_whole", "merged_below", "utf16"} {
		got, err := Read(t.Context(), filepath.Join(slipsFolder, file+".xlsx"))
		got.Sources = nil
		if path, differ := deep.Diff(got, load(t, slipped(t))); err != nil || differ {
			t.Errorf("%s: got %s, and a book that differs at %s", file, said(got, err), path)
		}
	}
}

func TestSlipsInAFileOfCharges(t *testing.T) {
	for text, want := range map[string]string{
		"equity,500, / item,gross,net / life,800, / operational,40,":              "row 1: this looks like a row of the table",
		"item,gross / equity,500 / life,800 / item,gross,net / operational,40,40": "row 2: this row is between two headers, on rows 1 and 4",
		"R0010,500, / item,gross,net / life,800,":                                 "row 1: this looks like a row of the table",
		"item,gross,net / life,800, / item,gross / operational,40":                "row 3: this is a second header",
		"item,gross / market,1234 %":                                              `row 2, gross: got "1234 %", want a number with no % sign`,
		"item;gross / market;3,000 / health;800":                                  `row 2 holds "3,000", read with ',' as its decimal mark`,
		"item\tgross / market\t3.000 / health\t800":                               `row 2 holds "3.000", read with '.' as its decimal mark`,
		"item,gross,fund / market,3,NULL":                                         `"NULL" is taken for a name`,

		"item;gross / market;3,125 / health;800,5":                "",
		"item,gross / market,3.125 / tax_rate,25%":                "",
		"SCR,2025, / Market / item,gross,net / market,800,-   € ": "",
	} {
		f, err := readCharges(t, text)
		got := fmt.Sprint(err)
		if err == nil {
			got = strings.Join(f.Warnings, "\n")
		}
		if !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%q: got %s\nwant %s", text, got, want)
		}
	}
}

func TestTextTooLongForACellIsPlaced(t *testing.T) {
	b := load(t, slipped(t, edit{"bonds", "B2", strings.Repeat("x", 40_000)}))
	got := fmt.Sprint(WriteWorkbookTo(io.Discard, b))
	if !strings.HasPrefix(got, `sheet "bonds", row 3, id: `) || !strings.Contains(got, "40000 characters, but a cell holds at most 32767") {
		t.Errorf("got %s", got)
	}
}
