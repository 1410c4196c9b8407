package templates_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/templates"
)

var cellName = regexp.MustCompile(`(S\.\d\d\.\d\d):(R\d{4}):(C\d{4})`)

// evaluate computes one side of a rule. It reports false if the set lacks one of its templates.
func evaluate(t *testing.T, s *templates.Set, side string) (x float64, applies bool) {
	applies = true
	numbers := cellName.ReplaceAllStringFunc(side, func(name string) string {
		codes := strings.Split(name, ":")
		applies = applies && slices.ContainsFunc(s.Templates, func(t scr.Template) bool { return t.Code == codes[0] })
		return fmt.Sprintf("(%v)", s.Value(codes[0], codes[1], codes[2]))
	})
	return compute(t, must(parser.ParseExpr(numbers))), applies
}

func compute(t *testing.T, e ast.Expr) float64 {
	switch e := e.(type) {
	case *ast.BasicLit:
		return must(strconv.ParseFloat(e.Value, 64))
	case *ast.ParenExpr:
		return compute(t, e.X)
	case *ast.UnaryExpr:
		return -compute(t, e.X)
	case *ast.BinaryExpr:
		x, y := compute(t, e.X), compute(t, e.Y)
		if z, known := map[token.Token]float64{token.ADD: x + y, token.SUB: x - y, token.MUL: x * y}[e.Op]; known {
			return z
		}
	case *ast.CallExpr:
		x, y := compute(t, e.Args[0]), compute(t, e.Args[len(e.Args)-1])
		results := map[string]float64{"max": max(x, y), "min": min(x, y), "abs": math.Abs(x), "sqrt": math.Sqrt(x)}
		if z, known := results[fmt.Sprint(e.Fun)]; known {
			return z
		}
	}
	t.Fatalf("cannot compute %#v", e)
	return 0
}

// checkRules also holds those "with one fund" where cantons are not ring-fenced.
func checkRules(t *testing.T, c *study.Closing, s *templates.Set) (applied int) {
	tolerance := 1e-9 * c.Assets.Value
	for _, rule := range reference.CSV(t, "testdata/rules.csv") {
		left, hasLeft := evaluate(t, s, rule.Text("left"))
		right, hasRight := evaluate(t, s, rule.Text("right"))
		if !hasLeft || !hasRight || strings.Contains(rule.Text("origin"), "with one fund") && len(c.SolvencyII.Funds) > 0 {
			continue
		}
		applied++
		above, below := left >= right-tolerance, left <= right+tolerance
		if holds := map[string]bool{"=": above && below, ">=": above, "<=": below}; !holds[rule.Text("relation")] {
			t.Errorf("%s: got %v for %s, want %s %v = %s",
				rule.Text("origin"), left, rule.Text("left"), rule.Text("relation"), right, rule.Text("right"))
		}
	}
	return applied
}

// checkCodes sees that each cell is written once, under known codes, and that its column has a heading.
func checkCodes(t *testing.T, s *templates.Set) {
	for _, template := range s.Templates {
		list, err := os.ReadFile("testdata/" + template.Code + ".csv")
		seen := make(map[string]bool)
		for _, c := range template.Cells {
			listed := err != nil || strings.Contains(string(list), c.Row+",") && strings.Contains(string(list), c.Column+",")
			if !listed || seen[c.Row+c.Column] || template.Columns[c.Column] == "" || math.IsNaN(c.Value) {
				t.Errorf("%s: the cell %v is unknown, repeated, not a number or under no heading", template.Code, c)
			}
			seen[c.Row+c.Column] = true
		}
	}
}

func addNonLife(b *study.Book, size float64) {
	volumes := []scr.RegionVolumes{{NextYear: size, LastYear: size, Claims: size}}
	b.SCR.NonLife = []scr.Business{
		{Segment: risk.Fire, Regions: volumes, BestEstimate: size, Ceded: size / 4, WrittenPremiums: size},
		{Segment: risk.MedicalExpense, Regions: volumes, BestEstimate: size / 2, WrittenPremiums: size},
	}
	b.SCR.NonLifeRunOff = []float64{3, 2, 1}
	b.SCR.MinimumFloor = &scr.Floor{Life: size / 10, NonLife: size / 20}
	b.OtherAssets = append(b.OtherAssets, risk.Holding{
		ID: "treaty", Class: risk.Reinsurance, Value: size / 4, Security: risk.Security{Issuer: "Re", Rating: risk.A},
	})
}

// The relations are EIOPA's validation rules, and others that follow from the definitions: see testdata/README.md.
func TestRulesHoldOnEverySample(t *testing.T) {
	const surplusFunds, ringFenced, nonLife, deduction = 1, 2, 4, 8
	everyRule := len(reference.CSV(t, "testdata/rules.csv"))
	for name, book := range map[string]study.Book{
		"savings": must(sample.Savings(3, 4)), "mixed": must(sample.Mixed(3, 4)), "full": must(sample.Full(3, 4)),
		"policies": must(sample.Policies(40)),
		"Carrot":   sample.Carrot(), "Jonglez": sample.Jonglez(), "Chen": must(sample.Chen(2022, 3)),
	} {
		var size float64
		for _, f := range book.ALM.Funds {
			size += f.BookValue() / 100
		}
		for options := range 16 {
			// Each option is on and off beside each other on scenarios, and the full sample has every mix without them.
			settings := study.Settings{Sampling: esg.Sampling{Scenarios: 16, Batches: 1}}
			if !slices.Contains([]int{0, 7, 11, 13, 14}, options) {
				if settings.CertaintyEquivalent = true; name != "full" {
					continue
				}
			}
			b := book.Clone()
			if options != 13 {
				b = studytest.Brief(book)
			}
			if options == 7 && b.Review.VA != nil {
				settings.Regime = study.SolvencyII2027()
			}
			b.SCR.SurplusFunds = options&surplusFunds != 0
			if b.SCR.RingFencing = scr.NotRingFenced; options&ringFenced != 0 {
				b.SCR.RingFencing = scr.RingFenced
			}
			if options&nonLife != 0 {
				addNonLife(&b, size)
			}
			if options&deduction != 0 { // beyond the risk margin with surplus funds, and within it without
				b.SCR.Transitional.Base = size / 100
				if b.SCR.SurplusFunds {
					b.SCR.Transitional.Base = 20 * size
				}
			}
			t.Run(fmt.Sprintf("%s %04b", name, options), func(t *testing.T) {
				t.Parallel()
				c, s := complete(t, b, settings)
				if n := checkRules(t, c, s); options == 13 && n != everyRule {
					t.Errorf("%d rules apply, want all %d", n, everyRule)
				}
				checkCodes(t, s)
				checkProjection(t, c, s)
			})
		}
	}
}
