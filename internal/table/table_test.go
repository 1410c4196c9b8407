package table

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
)

var testColumns = []Column{{"name", false}, {"pm", true}, {"last_rate", true}}

// readAll returns the rows as "name pm rate;", or the first fault.
func readAll(r io.Reader) (string, error) {
	source, err := File("t.csv", r, "table", testColumns)
	if err != nil {
		return "", err
	}
	t, err := Open(source, testColumns)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	for t.Next() {
		if err := t.Check(); err != nil {
			return "", err
		}
		pm, err := t.Cell(1).Amount()
		if err != nil {
			return "", fmt.Errorf("row %d: %w", t.Line(), err)
		}
		rate, err := t.Cell(2).Rate()
		if err != nil {
			return "", fmt.Errorf("row %d: %w", t.Line(), err)
		}
		fmt.Fprintf(&out, "%s %v %v;", t.Cell(0).Text(), pm, rate)
	}
	return out.String(), t.Err()
}

func TestEveryFormReadsTheSame(t *testing.T) {
	const clean, french = "name,pm,last_rate\nÉté,1234.5,0.025\nB,2000,-0.001\n", "name;pm;last_rate\nÉté;1\u00a0234,5;2,5 %\nB;2 000 €;-0,1%\n"
	encode := func(e encoding.Encoding, text string) string {
		out, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	for name, text := range map[string]string{
		"clean":            clean,
		"french":           french,
		"byte-order mark":  "\ufeff" + clean,
		"UTF-16":           encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, ",", "\t")),
		"UTF-16 unmarked":  encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":     encode(charmap.Windows1252, french),
		"Windows lines":    strings.ReplaceAll(clean, "\n", "\r\n"),
		"old Mac lines":    strings.ReplaceAll(clean, "\n", "\r"),
		"sep":              "sep=:\n" + strings.ReplaceAll(clean, ",", ":"),
		"title":            "Book \"A\", in euros; name\n;;\n\n" + french + ";;\n",
		"order and case":   "Last Rate, note ,PM , NAME,\n2.5e-2,x,1234.5, Été ,\n,,,\n(0.001),y,2E3,B,\n",
		"English grouping": "name,pm,last_rate\nÉté,\"1,234.5\",0.025\nB,\"2,000\",\u22120.001\n",
		"German grouping":  "name;pm;last_rate\nÉté;1.234,5;0,025\nB;2.000;-0,001\n",
	} {
		if got, err := readAll(strings.NewReader(text)); err != nil || got != "Été 1234.5 0.025;B 2000 -0.001;" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	const header = "name,pm,last_rate\n"
	for text, want := range map[string]string{
		"":                                     "t.csv: the file is empty",
		"1,2,3\n":                              "no row is a header",
		"PK\x03\x04":                           "cut short",
		"pm,name,PM\n":                         "row 1, pm: columns 1 and 3 have the same name",
		header + "\nA,1,0,025\n":               "row 3: got 4 cells under a header of 3",
		header + "A,1\n":                       "row 2, last_rate: the row ends after 2 cells",
		header + "\"A,1,0\nB,2,0\n":            "row 2: a quote is misplaced",
		header + "\"A\nB\",1,0\nC,x,0\n":       `row 4: got "x", want a number`,
		header + "A,5%,0\n":                    "want a number with no % sign",
		header + "A,1e999,0\n":                 "want a finite number",
		header + "A,\"1,234\",0\n":             "write 1234 or 1,2340",
		"name;pm;last_rate\nA;1.234;0,02\n":    "decimals or thousands",
		header + strings.Repeat("x", 3*maxRow): "the row is longer than",
	} {
		if _, err := readAll(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
	for _, text := range []string{"NaN", "Inf", "0x10", "1_000", "1 2", "12,34,56", "1.2.3", "--", ".", "--1", "(-1)", "1e", "%", "1,234.5,6", "#N/A"} {
		if x, err := Literal(text).Rate(); err == nil {
			t.Errorf("%q reads as %v", text, x)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		x := rapid.Float64().Draw(t, "x")
		if got, err := Literal(Number(x)).Amount(); err != nil || got != x {
			t.Fatalf("%v is written %s and read %v, %v", x, Number(x), got, err)
		}
		text := rapid.StringMatching(`['=+@a-]{1,4}`).Draw(t, "text")
		if written := Protect(text); strings.ContainsAny(written[:1], "=+-@") || Literal(written).Text() != text {
			t.Fatalf("%q is written %q and read %q", text, written, Literal(written).Text())
		}
	})
}

func FuzzTable(f *testing.F) {
	f.Add("name,pm,last_rate\nA,1.5,2%\n")
	f.Add("sep=;\nname;pm;last_rate\n\"A\";1 234,5;(0,1)\n")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := readAll(strings.NewReader(text)); err != nil && strings.Contains(err.Error(), "\n") {
			t.Errorf("the error is not one line: %q", err)
		}
		if x, err := Literal(text).Rate(); err == nil && (math.IsNaN(x) || math.IsInf(x, 0)) {
			t.Errorf("%q reads as %v", text, x)
		}
	})
}

func TestShortNumbersReadAsStrconvReadsThem(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`-?[0-9]{1,9}(\.[0-9]{1,16})?`).Draw(t, "text")
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := Literal(text).Amount(); err != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Errorf("got %v and %v, want %v", got, err, want)
		}
	})
}
