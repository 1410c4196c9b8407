package scr_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

func drawRules(t *rapid.T) scr.Rules {
	return rapid.SampledFrom([]func() scr.Rules{scr.Current, scr.Review2027}).Draw(t, "rules")()
}

func drawAmount(t *rapid.T, most int) float64 {
	return float64(rapid.IntRange(0, 100*most).Draw(t, "cents")) / 100
}

func drawHoldings(t *rapid.T) []risk.Holding {
	classes := []risk.Class{risk.Debt, risk.Debt, risk.Debt, risk.Equity, risk.Property, risk.Cash, risk.Reinsurance, risk.Derivative, risk.Receivable, risk.Intangible}
	kinds := []risk.Kind{
		"", risk.Government, risk.OtherGovernment, risk.Regional, risk.Corporate, risk.Covered, risk.Mortgage, risk.Forborne, risk.Repo,
		risk.STSSenior, risk.Infrastructure, risk.ListedEquity, risk.OtherEquity, risk.Pledged, risk.Margined, risk.Cleared, risk.OtherReceivable,
	}
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) risk.Holding {
		class := rapid.SampledFrom(classes).Draw(t, "class")
		fitting := slices.DeleteFunc(slices.Clone(kinds), func(k risk.Kind) bool { return !k.Fits(class) })
		h := holding(class, rapid.SampledFrom(fitting).Draw(t, "kind"), rapid.SampledFrom([]string{"", "A", "B", "C", "D"}).Draw(t, "issuer"),
			rapid.SampledFrom(ratings).Draw(t, "rating"), drawAmount(t, 100))
		h.Duration, h.Collateral, h.RiskMitigation = drawAmount(t, 30), drawAmount(t, 40), drawAmount(t, 20)
		h.Currency = rapid.SampledFrom([]string{"", "", "USD", "DKK"}).Draw(t, "currency")
		return h
	}), 1, 25).Draw(t, "holdings")
}

func TestOrderAndSplittingChangeNothing(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		rules, holdings := drawRules(t), drawHoldings(t)
		var parts []risk.Holding
		for _, h := range holdings {
			cut := float64(rapid.IntRange(1, 9).Draw(t, "tenths")) / 10
			for _, share := range []float64{cut, 1 - cut} {
				part := h
				part.Value, part.Collateral, part.RiskMitigation = share*h.Value, share*h.Collateral, share*h.RiskMitigation
				parts = append(parts, part)
			}
		}
		want := aggregate(rules, assetCharges(rules, holdings...).Charges...)
		got := aggregate(rules, assetCharges(rules, rapid.Permutation(parts).Draw(t, "order")...).Charges...)
		for _, item := range []string{"requirement", "equity", "property", "spread", "concentration", "currency", "default"} {
			near(t, item, find(t, got.Explain, item).Value, find(t, want.Explain, item).Value, 1e-9)
		}
	})
}

func TestHoldingSharesAddUp(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		rules := drawRules(t)
		a := assetCharges(rules, drawHoldings(t)...)
		q := aggregate(rules, append(a.Charges, gross("life", drawAmount(t, 100)))...)
		near(t, "sum of shares", floats.Sum(a.Allocate(q)), q.BSCR-find(t, q.Allocation, "life").Value, 1e-9)
	})
}

// An Euler share is the derivative of the SCR along the holding, where no threshold is in play.
func TestHoldingSharesAreDerivatives(t *testing.T) {
	holdings := []risk.Holding{
		holding(risk.Equity, risk.ListedEquity, "", "", 100), holding(risk.Equity, risk.OtherEquity, "", "", 50),
		holding(risk.Property, "", "", "", 80), holding(risk.Debt, risk.Corporate, "", risk.BBB, 900),
		holding(risk.Cash, "", "X", risk.A, 700), holding(risk.Cash, "", "Y", risk.BBB, 300), holding(risk.Receivable, risk.Overdue, "", "", 30),
	}
	for i := range holdings {
		holdings[i].Diversified = true
	}
	holdings[1].Currency = "USD"
	rules := scr.Current()
	a := assetCharges(rules, holdings...)
	for i, share := range a.Allocate(aggregate(rules, a.Charges...)) {
		scaled := func(factor float64) float64 {
			moved := slices.Clone(holdings)
			moved[i].Value *= factor
			return aggregate(rules, assetCharges(rules, moved...).Charges...).Total
		}
		near(t, fmt.Sprint("share of holding ", i), share, (scaled(1+1e-5)-scaled(1-1e-5))/2e-5, 1e-6)
	}
}

// drawClosing returns an insurer with any holdings, lines, funds and options.
func drawClosing(t *rapid.T) scr.Input {
	m, in := savings()
	withCanton(m, &in)
	for _, h := range drawHoldings(t) {
		h.Fund = rapid.IntRange(0, 1).Draw(t, "fund")
		m.insurer.Holdings = append(m.insurer.Holdings, h)
	}
	for i := range m.insurer.Groups {
		g := &m.insurer.Groups[i]
		g.Line = rapid.SampledFrom([]risk.Line{risk.WithProfit, risk.OtherLife, risk.HealthIncome, risk.HealthMedical}).Draw(t, "line")
		g.GroupPension, g.Disability, g.Revisable = rapid.Bool().Draw(t, "non-retail"), rapid.Bool().Draw(t, "disability"), rapid.Bool().Draw(t, "revisable")
	}
	m.insurer.Funds[0].TaxLosses = drawAmount(t, 400)
	in.Insurer, in.SurplusFunds = m.insurer, rapid.Bool().Draw(t, "surplus funds")
	in.RingFencing = rapid.SampledFrom([]scr.RingFencing{scr.NotRingFenced, scr.Immaterial, scr.RingFenced, scr.Approved}).Draw(t, "mode")
	in.Margin.Method = scr.MarginMethod(rapid.IntRange(0, 2).Draw(t, "method"))
	in.TaxAsset, in.FutureProfitsTax = drawAmount(t, 20), drawAmount(t, 10)
	in.OwnFunds = scr.OwnFunds{
		Restricted: drawAmount(t, 30), Tier2: drawAmount(t, 30), Tier3: drawAmount(t, 10), Ancillary: drawAmount(t, 10),
		Dividends: drawAmount(t, 5), OwnShares: drawAmount(t, 5), Participations: drawAmount(t, 5), ShareCapital: drawAmount(t, 20),
	}
	in.Charges = []risk.Charge{gross("add_on", drawAmount(t, 5))}
	if rapid.Bool().Draw(t, "composite") {
		in.NonLife = []scr.Business{
			{Segment: risk.Fire, Regions: []scr.RegionVolumes{{NextYear: 30, Claims: 15}}, BestEstimate: 20, Ceded: 2, WrittenPremiums: 30},
			{Segment: risk.MedicalExpense, Regions: []scr.RegionVolumes{{NextYear: 10}}, BestEstimate: 3},
		}
		in.NonLifeRunOff, in.Charges = []float64{23, 10, 4}, append(in.Charges, gross("natural_flood", 3), gross("health_pandemic", 1))
	}
	return in
}

func TestClosingsReconcile(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		rules, in := drawRules(t), drawClosing(t)
		res := assess(rules, in)
		recompute(t, rules, res.Retained, res.Explain)
		recompute(t, rules, res.Retained, res.ExplainMCR)
		near(t, "allocated", res.Allocation.Value, res.Requirement.Value, 1e-9)
		addsUp(t, res.Allocation)
		checkTemplates(t, res)
		if res.Requirement.Value < res.DiversifiedSCR.Value-1e-9 && in.RingFencing != scr.RingFenced {
			t.Errorf("SCR %v below the diversified %v", res.Requirement, res.DiversifiedSCR)
		}
	})
}

func addsUp(t tester, n risk.Node) {
	var sum float64
	for _, c := range n.Children {
		sum += c.Value
		addsUp(t, c)
	}
	if n.Children != nil {
		near(t, "shares of "+n.Name, sum, n.Value, 1e-9)
	}
}

func checkTemplates(t tester, res *scr.Result) {
	cell := func(template, row, column int) float64 {
		x, ok := res.Templates[template].Value(fmt.Sprintf("R%04d", row), fmt.Sprintf("C%04d", column))
		if !ok {
			t.Fatalf("%s has no row %d, column %d", res.Templates[template].Code, row, column)
		}
		return x
	}
	sum := func(template, column int, rows ...int) (total float64) {
		for _, row := range rows {
			total += cell(template, row, column)
		}
		return total
	}
	for what, pair := range map[string][2]float64{
		"excess":          {cell(0, 1000, 10), res.Excess.Value},
		"excess again":    {cell(1, 700, 60), res.Excess.Value},
		"best estimate":   {sum(0, 10, 540, 580, 630, 670, 710), res.BestEstimate.Value},
		"risk margin":     {sum(0, 10, 550, 590, 640, 680, 720), res.RiskMargin.Value},
		"other assets":    {cell(0, 420, 10), 0},
		"reserve":         {cell(1, 700, 60) - sum(1, 60, 710, 720, 730, 740), cell(1, 130, 10)},
		"basic own funds": {sum(1, 10, 10, 30, 40, 70, 130, 140, 160) - cell(1, 230, 10), cell(1, 290, 10)},
		"available":       {sum(1, 10, 290, 400), cell(1, 500, 10)},
		"eligible":        {cell(1, 540, 10), res.OwnFunds.Value},
		"ratio":           {cell(1, 620, 10), res.Ratio.Value},
		"BSCR":            {sum(2, 110, 10, 20, 30, 40, 50, 60, 70), res.BSCR.Value},
		"SCR":             {cell(2, 100, 110) + sum(2, 100, 130, 140, 150, 210), res.Requirement.Value},
		"tax":             {sum(2, 130, 650, 660), res.TaxAdjustment.Value},
		"linear life":     {0.037*cell(3, 210, 50) - 0.052*cell(3, 220, 50) + 0.007*cell(3, 230, 50) + 0.021*cell(3, 240, 50) + 0.0007*cell(3, 250, 60), cell(3, 200, 40)},
		"MCR":             {max(cell(3, 340, 70), cell(3, 350, 70)), res.MCR.Value},
	} {
		near(t, what, pair[0], pair[1], 1e-9)
	}
	if notional := sum(2, 100, 410, 420, 430); notional > 0 {
		diversified, _ := res.Templates[2].Value("R0440", "C0100")
		near(t, "notional SCRs", notional-diversified, res.Requirement.Value, 1e-9)
	}
	if fire := cell(3, 80, 20); fire != 0 && fire != 20 || cell(2, 60, 110) > 1e-9 {
		t.Errorf("fire provisions %v, diversification %v", fire, cell(2, 60, 110))
	}
}

// recompute checks that each node follows from its children by its own Formula.
func recompute(t tester, rules scr.Rules, retained map[string]string, n risk.Node) {
	for _, c := range n.Children {
		recompute(t, rules, retained, c)
	}
	if n.Children == nil {
		return
	}
	c := rules.Correlations
	matrices := map[string]risk.Correlation{
		"bscr": c.Basic, "market": c.MarketDown, "equity": c.Equity, "default": c.Default, "counterparties": c.Default, "life": c.Life,
		"health": c.Health, "health_slt": c.HealthSLT, "nonlife": c.NonLife, "nonlife_catastrophe": c.NonLifeCatastrophe,
	}
	if retained["interest"] == "interest_up" {
		matrices["market"] = c.MarketUp
	}
	net := func(n risk.Node) float64 {
		if n.Net == nil {
			return n.Value
		}
		return n.Net.Value
	}
	for i, read := range []func(risk.Node) float64{func(n risk.Node) float64 { return n.Value }, net} {
		if i == 1 && n.Net == nil {
			break
		}
		var x []float64
		named := make(map[string]float64)
		for _, child := range n.Children {
			x, named[child.Name] = append(x, read(child)), read(child)
		}
		named["sum"] = floats.Sum(x)
		var want float64
		switch formula := strings.TrimPrefix(n.Formula, "largest net loss: "); formula {
		case "root of the sum of squares":
			want = floats.Norm(x, 2)
		case "aggregated by correlation":
			want = matrices[n.Name].Aggregate(x...)
		case "aggregated by correlation, plus intangible":
			want = matrices[n.Name].Aggregate(x[:len(x)-1]...) + named["intangible"]
		default:
			want = evaluate(must(parser.ParseExpr(formula)), named)
		}
		near(t, n.Name+" = "+n.Formula, read(n), want, 1e-9)
	}
}

func evaluate(e ast.Expr, named map[string]float64) float64 {
	switch e := e.(type) {
	case *ast.BasicLit:
		return must(strconv.ParseFloat(e.Value, 64))
	case *ast.Ident:
		if x, ok := named[e.Name]; ok {
			return x
		}
	case *ast.UnaryExpr:
		return -evaluate(e.X, named)
	case *ast.BinaryExpr:
		x, y := evaluate(e.X, named), evaluate(e.Y, named)
		return map[token.Token]float64{token.ADD: x + y, token.SUB: x - y, token.MUL: x * y, token.QUO: x / y}[e.Op]
	case *ast.CallExpr:
		f := map[string]func(x, y float64) float64{"min": math.Min, "max": math.Max}[e.Fun.(*ast.Ident).Name]
		return f(evaluate(e.Args[0], named), evaluate(e.Args[1], named))
	}
	return math.NaN()
}
