// Own-model computes a Solvency II ratio over a projection model written here, in
// model.go, without package alm. The insurer is synthetic.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

var insurer = risk.Insurer{
	Currency: "EUR",
	TaxRate:  0.2583,
	Funds:    []risk.Fund{{Name: "general", BookEquity: 50}},
	Holdings: []risk.Holding{
		{ID: "state bonds", Class: risk.Debt, Value: 520, Duration: 8.7, MeanTerm: 9, Security: risk.Security{Kind: risk.Government}},
		{ID: "company bonds", Class: risk.Debt, Value: 330, Duration: 4.9, MeanTerm: 5, Security: risk.Security{Kind: risk.Corporate, Rating: risk.A, Diversified: true}},
		{ID: "shares", Class: risk.Equity, Value: 110, Security: risk.Security{Kind: risk.ListedEquity, Diversified: true}},
		{ID: "offices", Class: risk.Property, Value: 60, Security: risk.Security{Issuer: "Tower A"}},
		{ID: "cash", Class: risk.Cash, Value: 30, Security: risk.Security{Issuer: "Bank B", Rating: risk.A}},
	},
	Groups: []risk.Group{
		{ID: "no guaranteed rate", Line: risk.WithProfit, SurrenderValue: 800},
		{ID: "3.5% guaranteed", Line: risk.WithProfit, SurrenderValue: 200},
	},
}

var cohorts = []cohort{
	{reserve: 800, deaths: 0.015, lapses: 0.05},
	{reserve: 200, guaranteed: 0.035, deaths: 0.04, lapses: 0.02},
}

// Illustrative zero rates.
var quotes = []curve.Quote{{Maturity: 1, Rate: 0.021}, {Maturity: 5, Rate: 0.025}, {Maturity: 10, Rate: 0.029}, {Maturity: 20, Rate: 0.032, Weight: 1}}

func main() {
	log.SetFlags(0)
	if len(os.Args) > 1 {
		log.Fatal("own-model takes no argument: its insurer is written in main.go")
	}
	for _, rules := range []scr.Rules{scr.Current(), scr.Review2027()} {
		if err := run(os.Stdout, rules); err != nil {
			log.Fatal(err)
		}
	}
}

func run(out io.Writer, rules scr.Rules) error {
	set, err := curve.Recipe{Kind: curve.Zeros, Quotes: quotes, UFR: 0.033, LLP: 20, Method: rules.Extrapolation, Shocks: rules.RateShocks}.Build()
	if err != nil {
		return err
	}
	curves := scr.CurvesOf(set)
	result, err := rules.Assess(context.Background(), scr.Input{
		Insurer:             insurer,
		Valuer:              risk.ValuerFunc(model{insurer, cohorts, curves.Valuation}.value),
		Curves:              curves,
		SymmetricAdjustment: new(0.02),
		Premiums:            &scr.Premiums{Life: 70, LifeBefore: 65},
	})
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%-42s %8s %8s\n", rules.Name, "gross", "net")
	requirement, _ := result.Explain.Find("requirement")
	show(out, requirement, "")
	fmt.Fprintf(out, "Risk margin %.1f, own funds %.1f, ratio %.0f%%\n", result.RiskMargin.Value, result.OwnFunds.Value, 100*result.Ratio.Value)
	for _, w := range result.Warnings {
		fmt.Fprintln(out, "Warning:", w)
	}
	fmt.Fprintln(out)
	return nil
}

// show prints the tree down to the sub-modules.
func show(out io.Writer, n risk.Node, indent string) {
	if n.Net == nil {
		fmt.Fprintf(out, "%-42s %8.1f\n", indent+n.Label, n.Value)
	} else {
		fmt.Fprintf(out, "%-42s %8.1f %8.1f\n", indent+n.Label, n.Value, n.Net.Value)
	}
	switch n.Name {
	case "requirement", "bscr", "market", "life":
		for _, child := range n.Children {
			if child.Value != 0 {
				show(out, child, indent+"  ")
			}
		}
	}
}
