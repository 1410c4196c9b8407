package input

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func savings(t testing.TB, points int) study.Book {
	t.Helper()
	b, err := sample.Savings(points, 10)
	if err != nil {
		t.Fatal(err)
	}
	b.ALM.Mortality[0].Name = ""
	return b
}

// twoFunds uses what the sample does not.
func twoFunds(t *testing.T) study.Book {
	b := savings(t, 10)
	canton := b.Clone().ALM.Funds[0]
	canton.Name, canton.TargetRate, canton.Cash, canton.Debit = "=Retraite, été", nil, -1.0/3, 1e-12
	canton.Rules.PPBDeadline, canton.PPB = 15, append(canton.PPB, 0, 0, 7)
	canton.Rules.Allocation = []alm.Weights{{Bonds: 0.9}, {Bonds: 0.8, Equity: 0.1}}
	canton.Savings[0].ID, canton.Savings[0].NonRetail, canton.Savings[0].Region = "@SUM(A1)", true, risk.Japan
	canton.Savings[0].GroupPension = true
	canton.Bonds[0].Issuer, canton.Bonds[1].Supervised = "-\"A\";\nB", risk.SupervisedBank
	canton.IndexLines[0].Index, canton.IndexLines[0].Purpose = "world", risk.LongTerm
	b.ALM.Funds[0].Rules.Allocation, b.ALM.LapseLaw = nil, nil
	b.ALM.Funds = append(b.ALM.Funds, canton)
	b.Generator.Rates = esg.HullWhite{}
	b.Generator.Indices = append(b.Generator.Indices, esg.Index{Name: "world", Volatility: 0.2})
	b.SCR.SymmetricAdjustment, b.SCR.RingFencing, b.SCR.Unrestricted = new(0.0), scr.Approved, []string{canton.Name}
	b.SCR.OwnFunds.Tier2, b.SCR.SurplusFunds, b.Curve.Alpha = 5e7, true, 0.1
	return b
}

func TestWrittenBookLoadsTheSame(t *testing.T) {
	for name, want := range map[string]study.Book{"sample": savings(t, 40), "reference": load(t, edited(t)), "two funds": twoFunds(t)} {
		folder := filepath.Join(t.TempDir(), "new", "book")
		if err := Write(folder, want); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		got, err := Read(t.Context(), folder)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		got.Sources = nil
		if name != "sample" { // which leaves nothing to a default
			got.Defaults, want.Defaults = nil, nil
		}
		if path, differ := deep.Diff(got, want); differ {
			t.Errorf("%s: the books differ at %s", name, path)
		}
	}
}

func TestTextIsNoFormula(t *testing.T) {
	folder := t.TempDir()
	if err := Write(folder, twoFunds(t)); err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "*"))
	protected := 0
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range rows {
			for _, cell := range row {
				if strings.HasPrefix(cell, "=") || strings.HasPrefix(cell, "@") || strings.HasPrefix(cell, `-"`) {
					t.Errorf("%s holds the formula %q", path, cell)
				}
				protected += strings.Count(cell, "'@SUM")
			}
		}
	}
	if protected != 1 {
		t.Errorf("found the protected label %d times, want once", protected)
	}
}

func TestWriteOverwritesNothingAndLeavesNoHalf(t *testing.T) {
	folder, book := t.TempDir(), savings(t, 3)
	custom := book.Clone()
	custom.ALM.LapseLaw = alm.LapseFunc(func(_, _, _, _, _ float64) float64 { return 0 })
	if err := Write(filepath.Join(folder, "book"), custom); err == nil || !strings.Contains(err.Error(), "Book.ALM.LapseLaw") {
		t.Errorf("got %v, want a refusal of the lapse law", err)
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("the refusal left %v", left)
	}
	mine := filepath.Join(folder, "bonds.csv")
	if err := os.WriteFile(mine, []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{folder, mine} {
		err := Write(path, book)
		if data, _ := os.ReadFile(mine); err == nil || string(data) != "mine" {
			t.Errorf("%s: got %v, and the file now holds %.20q", path, err, data)
		}
	}
}

// BenchmarkRead loads savings policies, against the floor of splitting their file into cells.
func BenchmarkRead(b *testing.B) {
	for _, points := range []int{100_000, 1_000_000, 5_000_000} {
		b.Run(strconv.Itoa(points), func(b *testing.B) { benchmarkRead(b, longBook(b, points), points) })
	}
	b.Run("by tariff", func(b *testing.B) {
		const policies = 1_000_000
		folder := b.TempDir()
		check(WriteByTariff(b.Context(), folder, byPolicy(b, policies, 40)))
		benchmarkRead(b, folder, policies)
	})
}

func benchmarkRead(b *testing.B, folder string, points int) {
	b.Run("book", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if n := len(must(Read(b.Context(), folder)).ALM.Funds[0].Savings); n != points {
				b.Fatalf("got %d model points", n)
			}
		}
	})
	b.Run("split", func(b *testing.B) {
		for b.Loop() {
			f, err := os.Open(filepath.Join(folder, "model_points.csv"))
			r := csv.NewReader(f)
			for r.ReuseRecord = true; err == nil; {
				_, err = r.Read()
			}
			f.Close()
		}
	})
}

// longBook writes a book whose model points are a thousand of the sample's, repeated under new ids.
func longBook(b *testing.B, points int) (folder string) {
	folder = b.TempDir()
	check(Write(folder, savings(b, 1000)))
	path := filepath.Join(folder, "model_points.csv")
	lines := slices.Collect(strings.Lines(string(must(os.ReadFile(path)))))
	file := must(os.Create(path))
	w := bufio.NewWriter(file)
	w.WriteString(lines[0])
	for i := range points {
		_, rest, _ := strings.Cut(lines[1+i%1000], ",")
		fmt.Fprintf(w, "MP%d,%s", i, rest)
	}
	check(errors.Join(w.Flush(), file.Close()))
	return folder
}
